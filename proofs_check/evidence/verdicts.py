"""The record of a claim, and how its verdict is computed from its evidence."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..checker.kernel import Checker, Rejected
from ..checker.logic import Statement
from ..link import check as link
from .counterexamples import Case
from .evaluate import Evaluator
from .examples import example_of, meets
from .negative_controls import NEGATIVE_CONTROLS, NegativeControl
from .time_limit import time_limit

Verdict = Literal["proved", "model only", "conditional", "refuted", "undefined", "open"]
Finding = Literal["none", "typo", "edge case", "proof gap", "defect"]


@dataclass(frozen=True)
class Proved:
    """Statements with proofs. The first is the claim itself, and the rest belong with it."""

    statements: Sequence[Statement]


class Linked(Proved):
    """Every obligation of the link between the code and the model, and these statements."""


@dataclass(frozen=True)
class Refuted:
    """A counterexample, and any statements that must be proved for it to be one."""

    case: Callable[[], Case]
    statements: Sequence[Statement] = ()


class Undefined(Refuted):
    """A case in which the text has no meaning."""


Evidence = Proved | Refuted


@dataclass(frozen=True)
class Claim:
    """One row of the table of verdicts, with the evidence that decides it."""

    id: str
    words: str  # What it claims, in a few words.
    method: str  # How it is settled, in a few words.
    expected: tuple[Verdict, Verdict | None]  # As printed, and repaired. Any other result fails.
    finding: Finding  # This is our judgement, and is not computed.
    printed: Evidence  # The evidence about the claim as the paper prints it.
    repaired: Evidence | None = None  # The evidence about the claim after `repair`.
    repair: str = ""
    hypotheses: Sequence[Statement] = ()  # The givens that are the claim's own hypotheses.
    letters: Mapping[str, str] = field(default_factory=dict)  # The paper's, for our variables.
    notes: Sequence[str] = ()  # Remarks on the paper's text.
    checked_notes: Sequence[Callable[[], Case]] = ()  # Remarks that a computation confirms.

    @property
    def statements(self) -> list[Statement]:
        """Every statement of its evidence, as printed and then as repaired."""
        if self.repaired is None:
            return list(self.printed.statements)
        return [*self.printed.statements, *self.repaired.statements]


@dataclass
class Outcome:
    """What checking a claim's evidence established. A verdict is "open" until that succeeds."""

    claim: Claim
    printed: Verdict = "open"
    repaired: Verdict | None = None
    counterexample: str = ""
    checked_notes: list[str] = field(default_factory=list)
    proved: list[Statement] = field(default_factory=list)
    examples: dict[Statement, str] = field(default_factory=dict)  # Values that meet hypotheses.
    assumes: set[Statement] = field(default_factory=set)  # Facts, and rules of the model.
    lemmas: set[Statement] = field(default_factory=set)
    failures: list[str] = field(default_factory=list)

    @property
    def givens(self) -> list[Statement]:
        """The "for all" hypotheses of the proved statements, each listed once."""
        return list(dict.fromkeys(given for one in self.proved for given in one.given))

    @property
    def as_recorded(self) -> bool:
        """Whether every check succeeded, and gave the verdicts that the claim expects."""
        return (self.printed, self.repaired) == self.claim.expected and not self.failures


def judge(claim: Claim, checker: Checker) -> Outcome:
    """Check all of the claim's evidence. Whatever fails is reported in the outcome, not raised."""
    outcome = Outcome(claim)

    def verdict_or_open(evidence: Evidence) -> Verdict:
        try:
            return _verdict(evidence, checker, outcome)
        except Exception as failure:
            # Evidence runs `eflh_ref`, which an edit can break in any way.
            outcome.failures.append(_in_words(failure))
            return "open"

    outcome.printed = verdict_or_open(claim.printed)
    if claim.repaired:
        outcome.repaired = verdict_or_open(claim.repaired)
    for note in claim.checked_notes:
        try:
            with time_limit():
                shown, text = note()
        except Exception as failure:
            shown, text = False, _in_words(failure)
        if shown:
            outcome.checked_notes.append(text)
        else:
            outcome.failures.append(text)
    return outcome


def _in_words(failure: Exception) -> str:
    """Why some evidence failed. An error that is not the checker's is named too."""
    return str(failure) if isinstance(failure, Rejected) else f"{type(failure).__name__}: {failure}"


def _verdict(evidence: Evidence, checker: Checker, outcome: Outcome) -> Verdict:
    """The verdict that the evidence supports. What it rests on is added to `outcome`."""
    for statement in evidence.statements:
        theorem = checker.check(statement)
        outcome.proved.append(statement)
        outcome.assumes |= theorem.assumes
        outcome.lemmas |= theorem.lemmas
    givens = {given for statement in evidence.statements for given in statement.given}
    if not givens <= set(outcome.claim.hypotheses):
        return "conditional"
    if isinstance(evidence, Linked):
        return _verdict_on_the_link(checker, outcome)
    broken = [result for one in evidence.statements for result in link.broken_links(one, checker)]
    if broken and isinstance(evidence, Proved):
        outcome.failures.append(f"the code is not shown to be its model, at {broken[0].line}")
        return "model only"
    for statement in evidence.statements:
        if statement.hypotheses or statement.given:
            with time_limit():
                example = example_of(statement)
            if example is None:
                raise Rejected(f"no values were found that meet '{statement.name}'")
            outcome.examples[statement] = example
        if statement in NEGATIVE_CONTROLS:
            check_negative_control(NEGATIVE_CONTROLS[statement], checker)
    if isinstance(evidence, Refuted):
        with time_limit():
            shown, outcome.counterexample = evidence.case()
        if not shown:
            raise Rejected(f"the counterexample does not work: {outcome.counterexample}")
        return "undefined" if isinstance(evidence, Undefined) else "refuted"
    if evidence.statements[0] not in NEGATIVE_CONTROLS:
        raise Rejected(f"'{evidence.statements[0].name}' has no negative control")
    return "proved"


def _verdict_on_the_link(checker: Checker, outcome: Outcome) -> Verdict:
    """The verdict that the code is the model. Its obligations join the outcome's lemmas."""
    results = link.check_link(checker)
    if failures := link.failures_of(results):
        raise Rejected("\n".join(failures))
    for statement in (one for result in results for one in result.proved):
        theorem = checker.check(statement)
        outcome.assumes |= theorem.assumes
        outcome.lemmas |= {statement, *theorem.lemmas}
    if not link.rejects_the_wrong_expert(checker):
        raise Rejected("the link accepts its negative control")
    return "proved"


def check_negative_control(control: NegativeControl, checker: Checker) -> None:
    """Raise `Rejected` unless the control is false, and the true statement's proof fails for it."""
    with time_limit():
        interpretation = control.interpretation()
        holds = Evaluator(interpretation).at(control.false.conclusion, **control.values)
        if holds is not False or not meets(control.false, interpretation, control.values):
            raise Rejected(f"the negative control '{control.change}' was not shown to be false")
    try:
        checker.follow(checker.proofs[control.of], control.false)
    except Rejected:
        return
    raise Rejected(f"the checker accepts the negative control '{control.change}'")
