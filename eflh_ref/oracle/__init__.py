"""Checking other implementations: vectors, conformance, wrong learners and certification."""
