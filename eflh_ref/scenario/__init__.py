"""Scenarios: the file format, and `run` and `certify`, which play one."""
