"""The claim record, and how a verdict is computed from its evidence."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from eflh_ref.arithmetic.enclosures import Undecided

from ..checker.kernel import Checker, Rejected
from ..checker.logic import Statement
from .counterexamples import Finding
from .evaluate import Evaluator
from .twins import Twin

Verdict = Literal["proved", "conditional", "cited", "bounded", "refuted", "undefined", "open"]


@dataclass(frozen=True)
class Proved:
    """Statements with proofs. The first is the claim itself, and the rest belong with it."""

    statements: Sequence[Statement]
    twin: Twin


@dataclass(frozen=True)
class Refuted:
    """A counterexample, and any statements that it needs to be proved."""

    case: Callable[[], Finding]
    statements: Sequence[Statement] = ()


class Undefined(Refuted):
    """A case in which the text has no meaning."""


@dataclass(frozen=True)
class Cited:
    statement: Statement


Evidence = Proved | Refuted | Cited


@dataclass(frozen=True)
class Claim:
    id: str
    words: str
    method: str
    expected: tuple[Verdict, Verdict | None]  # recorded, so that any change is a failure
    printed: Evidence
    repaired: Evidence | None = None
    says: str = ""  # the printed statement, in our words
    repair: str = ""
    notes: Sequence[str] = ()
    slips: Sequence[Callable[[], Finding]] = ()  # steps of the printed proof that fail


@dataclass
class Outcome:
    claim: Claim
    printed: Verdict = "open"
    repaired: Verdict | None = None
    counterexample: str = ""
    slips: list[str] = field(default_factory=list)
    proved: list[Statement] = field(default_factory=list)
    assumes: set[Statement] = field(default_factory=set)
    lemmas: set[Statement] = field(default_factory=set)
    failures: list[str] = field(default_factory=list)

    @property
    def as_recorded(self) -> bool:
        return (self.printed, self.repaired) == self.claim.expected and not self.failures


def judge(claim: Claim, checker: Checker, cited: Sequence[Statement]) -> Outcome:
    outcome = Outcome(claim)

    def verdict(evidence: Evidence) -> Verdict:
        try:
            return _weigh(evidence, checker, cited, outcome)
        except (Rejected, Undecided) as failure:
            outcome.failures.append(str(failure))
            return "open"

    outcome.printed = verdict(claim.printed)
    outcome.repaired = verdict(claim.repaired) if claim.repaired else None
    for shown, text in (slip() for slip in claim.slips):
        (outcome.slips if shown else outcome.failures).append(text)
    return outcome


def _weigh(
    evidence: Evidence, checker: Checker, cited: Sequence[Statement], outcome: Outcome
) -> Verdict:
    if isinstance(evidence, Cited):
        outcome.assumes.add(evidence.statement)
        return "cited"
    for statement in evidence.statements:
        theorem = checker.check(statement)
        outcome.proved.append(statement)
        outcome.assumes |= theorem.assumes
        outcome.lemmas |= theorem.lemmas
    if isinstance(evidence, Refuted):
        shown, outcome.counterexample = evidence.case()
        if not shown:
            raise Rejected(f"the counterexample does not work: {outcome.counterexample}")
        return "undefined" if isinstance(evidence, Undefined) else "refuted"
    if evidence.twin.of not in evidence.statements:
        raise Rejected("the false twin belongs to another statement")
    check_twin(evidence.twin, checker)
    borrowed = {g for statement in evidence.statements for g in statement.given if g in cited}
    outcome.assumes |= borrowed
    return "conditional" if borrowed else "proved"


def check_twin(twin: Twin, checker: Checker) -> None:
    if Evaluator(twin.world()).judge(twin.false, **twin.values) != (True, False):
        raise Rejected(f"the twin '{twin.change}' was not shown to be false")
    try:
        checker.follow(checker.proofs[twin.of], twin.false)
    except Rejected:
        return
    raise Rejected(f"the checker accepts the false twin '{twin.change}'")
