"""Adversaries that react to the plays, and `assert_regret`, which sets them on any learner."""
