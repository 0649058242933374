"""Scenarios, traces, tables and logs: all that is read from a file or written to one."""
