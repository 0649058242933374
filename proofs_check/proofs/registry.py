"""Where each proof is filed under its statement."""

from collections.abc import Callable, Sequence

from ..checker.logic import Proof, Reason, Statement
from ..checker.terms import Term

PROOFS: dict[Statement, Proof] = {}


def proves(
    statement: Statement, induction: Term | None = None
) -> Callable[[Callable[[Proof], None]], Statement]:
    """Decorates a function that writes the steps. Its name then stands for the statement."""

    def record(write: Callable[[Proof], None]) -> Statement:
        PROOFS[statement] = Proof(induction)
        write(PROOFS[statement])
        return statement

    return record


def lemma(
    name: str,
    hypotheses: Sequence[Term],
    conclusion: Term,
    induction: Term | None = None,
    given: Sequence[Statement] = (),
) -> Callable[[Callable[[Proof], None]], Statement]:
    """As `proves`, for a helper that is stated on the spot."""
    return proves(Statement(name, hypotheses, conclusion, given), induction)


def direct(
    name: str,
    hypotheses: Sequence[Term],
    conclusion: Term,
    *uses: Reason,
    given: Sequence[Statement] = (),
) -> Statement:
    """A helper that takes one step."""
    return lemma(name, hypotheses, conclusion, given=given)(lambda proof: proof.qed(*uses))
