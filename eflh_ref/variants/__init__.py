"""Learners that are not the paper's, built from its parts."""
