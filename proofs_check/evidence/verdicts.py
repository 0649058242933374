"""The claim record, and how a verdict is computed from its evidence."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..checker.kernel import Checker, Rejected
from ..checker.logic import Statement
from .counterexamples import Case
from .evaluate import Evaluator
from .examples import example_of, meets
from .negative_controls import TWINS, Twin

Verdict = Literal["proved", "conditional", "refuted", "undefined", "open"]
Finding = Literal["none", "typo", "edge case", "proof gap", "defect"]
# Evidence runs `eflh_ref`, and an edit there can make it divide by zero or lose an expert.
_FAILURES = (Rejected, ArithmeticError, LookupError, ValueError)


@dataclass(frozen=True)
class Proved:
    """Statements with proofs. The first is the claim itself, and the rest belong with it."""

    statements: Sequence[Statement]


@dataclass(frozen=True)
class Refuted:
    """A counterexample, and any statements that it needs to be proved."""

    case: Callable[[], Case]
    statements: Sequence[Statement] = ()


class Undefined(Refuted):
    """A case in which the text has no meaning."""


@dataclass(frozen=True)
class Open:
    why: str
    statements: Sequence[Statement] = ()


Evidence = Proved | Refuted | Open


@dataclass(frozen=True)
class Claim:
    id: str
    words: str
    method: str
    expected: tuple[Verdict, Verdict | None]  # recorded, so that any change is a failure
    finding: Finding  # a referee's judgement, and the one thing here that is not computed
    printed: Evidence
    repaired: Evidence | None = None
    says: str = ""  # the printed statement, in our words
    repair: str = ""
    idea: str = ""
    hypotheses: Sequence[Statement] = ()  # the givens that `says` or `repair` states
    letters: Mapping[str, str] = field(default_factory=dict)  # the paper's, for our variables
    notes: Sequence[str] = ()
    checked_notes: Sequence[Callable[[], Case]] = ()

    @property
    def statements(self) -> list[Statement]:
        return [*self.printed.statements, *(self.repaired.statements if self.repaired else ())]


@dataclass
class Outcome:
    claim: Claim
    printed: Verdict = "open"
    repaired: Verdict | None = None
    counterexample: str = ""
    checked_notes: list[str] = field(default_factory=list)
    proved: list[Statement] = field(default_factory=list)
    examples: dict[Statement, str] = field(default_factory=dict)
    assumes: set[Statement] = field(default_factory=set)  # facts and rules of the model
    lemmas: set[Statement] = field(default_factory=set)
    failures: list[str] = field(default_factory=list)

    @property
    def givens(self) -> list[Statement]:
        return list(dict.fromkeys(given for one in self.proved for given in one.given))

    @property
    def as_recorded(self) -> bool:
        return (self.printed, self.repaired) == self.claim.expected and not self.failures


def judge(claim: Claim, checker: Checker) -> Outcome:
    outcome = Outcome(claim)

    def verdict(evidence: Evidence) -> Verdict:
        try:
            return _weigh(evidence, checker, outcome)
        except _FAILURES as failure:
            outcome.failures.append(str(failure))
            return "open"

    outcome.printed = verdict(claim.printed)
    outcome.repaired = verdict(claim.repaired) if claim.repaired else None
    for note in claim.checked_notes:
        try:
            shown, text = note()
        except _FAILURES as failure:
            shown, text = False, str(failure)
        (outcome.checked_notes if shown else outcome.failures).append(text)
    return outcome


def _weigh(evidence: Evidence, checker: Checker, outcome: Outcome) -> Verdict:
    if isinstance(evidence, Open):
        return "open"
    for statement in evidence.statements:
        theorem = checker.check(statement)
        outcome.proved.append(statement)
        outcome.assumes |= theorem.assumes
        outcome.lemmas |= theorem.lemmas
    if any(g not in outcome.claim.hypotheses for one in evidence.statements for g in one.given):
        return "conditional"
    for statement in evidence.statements:
        if statement.hypotheses or statement.given:
            if (example := example_of(statement)) is None:
                raise Rejected(f"no values were found that meet '{statement.name}'")
            outcome.examples[statement] = example
        if statement in TWINS:
            check_twin(TWINS[statement], checker)
    if isinstance(evidence, Refuted):
        shown, outcome.counterexample = evidence.case()
        if not shown:
            raise Rejected(f"the counterexample does not work: {outcome.counterexample}")
        return "undefined" if isinstance(evidence, Undefined) else "refuted"
    if evidence.statements[0] not in TWINS:
        raise Rejected(f"'{evidence.statements[0].name}' has no false twin")
    return "proved"


def check_twin(twin: Twin, checker: Checker) -> None:
    world, false = twin.world(), twin.false
    holds = Evaluator(world).at(false.conclusion, **twin.values)
    if holds is not False or not meets(false, world, twin.values):
        raise Rejected(f"the twin '{twin.change}' was not shown to be false")
    try:
        checker.follow(checker.proofs[twin.of], false)
    except Rejected:
        return
    raise Rejected(f"the checker accepts the false twin '{twin.change}'")
