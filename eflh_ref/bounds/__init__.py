"""The bounds that a measured regret is held against."""
