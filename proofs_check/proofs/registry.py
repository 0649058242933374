"""How a proof is written, and where it is filed under its statement.

A proof is a function that adds steps to its argument `proof`. `proof.have(goal, *reasons)` shows a
goal and returns the step, and `proof.qed(*reasons)` shows the statement's conclusion. A reason is
an earlier step, a definition's equation such as `rate.unfold(j)`, the induction hypothesis
`proof.earlier(t=t - 1)`, or another statement. `lemma(x=y)` is that lemma with y for its variable
x, and with each other variable standing for itself.

Most steps with products of unknowns need no help. Where z3 or cvc5 does, the step is first stated
with `direct`, about plain numbers such as a, b and x, and then used with the run's quantities in
their places.
"""

from collections.abc import Callable, Sequence

from ..checker.logic import Proof, Reason, Statement
from ..checker.terms import Term

PROOFS: dict[Statement, Proof] = {}


def proves(
    statement: Statement, induction: Term | None = None
) -> Callable[[Callable[[Proof], None]], Statement]:
    """A decorator for the function that writes the proof of `statement`.

    The function's name then stands for the statement. `induction` is the integer that a strong
    induction runs on, if the proof is one.
    """

    def record(write: Callable[[Proof], None]) -> Statement:
        """Write the proof's steps, and file them in `PROOFS`."""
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
    """Like `proves`, for a lemma that is stated on the spot, with the fields of a `Statement`."""
    return proves(Statement(name, hypotheses, conclusion, given), induction)


def direct(
    name: str,
    hypotheses: Sequence[Term],
    conclusion: Term,
    *uses: Reason,
    given: Sequence[Statement] = (),
) -> Statement:
    """State a lemma, and prove it in one step from the reasons in `uses`."""
    return lemma(name, hypotheses, conclusion, given=given)(lambda proof: proof.qed(*uses))
