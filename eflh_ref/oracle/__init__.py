"""Checking another implementation against the reference.

`suite` chooses the cases, `conformance` plays them against one of the `candidates`, and `compare`
finds the first difference. `diagnosis` makes a failure small, and `report` puts it in words.
"""
