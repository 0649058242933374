"""Measuring regret, as enclosures that are certified to hold the true value."""
