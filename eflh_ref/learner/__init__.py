"""What a caller names, the checks on it, and `Learner`."""
