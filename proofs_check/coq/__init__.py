"""The paper's theorems in Coq, and the check that builds them. docs/coq.md explains both.

A sceptic reads `Algorithms.v`, `Setting.v` and `Statements.v`. The proofs are in `proofs/`, and
`Binary64.v` lets the same algorithms play the stored vectors.
"""

from .confirmation import Report, check
from .theorems import CONFIRMS

__all__ = ["CONFIRMS", "Report", "check"]
