"""Edits `eflh_ref/paper/` in every small way, and counts what `python -m proofs_check` notices."""

from docs.experiments.mutation import HEADING, table_row

# The part of the command that runs the code. The other proofs cannot change.
CHECK = """
from proofs_check.claims import CHECKER
from proofs_check.evidence.sampling import take_samples
from proofs_check.link.check import check_link, failures_of
from proofs_check.statements.shipped import SHIPPED
for statement in SHIPPED: CHECKER.check(statement)
assert not failures_of(check_link(CHECKER))
assert not take_samples().failures
"""

print(HEADING)
for name in (
    "lifespans",
    "schedules",
    "experts",
    "state",
    "algorithm_1",
    "algorithm_2",
    "algorithm_3",
    "guarantees",
):
    print(table_row(CHECK, f"eflh_ref/paper/{name}.py"), flush=True)
