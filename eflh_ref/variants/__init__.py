"""Learners that are not the paper's: three baselines, and the surrogate learner."""
