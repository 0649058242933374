"""The verdicts as a table, in detail, as JSON and as Markdown."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from ..checker.logic import Statement, Step
from ..claims import CHECKER, CITED, CLAIMS
from ..evidence.verdicts import Cited, Outcome, Proved
from ..facts import FACTS
from ..model import MODEL
from .printing import definitions_in, show, show_statement

_HEADER = ("claim", "in plain words", "as printed", "repaired", "method")


def _row(outcome: Outcome) -> tuple[str, ...]:
    claim = outcome.claim
    return (claim.id, claim.words, outcome.printed, outcome.repaired or "-", claim.method)


def table(outcomes: Sequence[Outcome]) -> list[str]:
    rows = [_HEADER, *map(_row, outcomes)]
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    for outcome in outcomes:
        if not outcome.as_recorded:
            why = "; ".join(outcome.failures) or f"{outcome.claim.expected} was recorded"
            lines.append(f"NOT AS RECORDED: {outcome.claim.id}: {why}")
    return lines


def _names(outcome: Outcome, among: Sequence[Statement]) -> list[str]:
    return [statement.name for statement in among if statement in outcome.assumes]


def _builds_on(outcome: Outcome) -> list[str]:
    """The other claims whose main statement its proofs use."""
    return [
        claim.id
        for claim in CLAIMS
        for evidence in (claim.printed, claim.repaired)
        if claim is not outcome.claim
        and isinstance(evidence, Proved)
        and evidence.statements[0] in outcome.lemmas
    ]


def as_json(outcome: Outcome) -> dict[str, Any]:
    return {
        "id": outcome.claim.id,
        "printed": outcome.printed,
        "repaired": outcome.repaired,
        "assumes": _names(outcome, [*FACTS, *CITED]),
        "model": _names(outcome, MODEL),
        "uses": _builds_on(outcome),
        "method": outcome.claim.method,
        "counterexample": outcome.counterexample or None,
        "repair": outcome.claim.repair or None,
        "as_recorded": outcome.as_recorded,
        "failures": outcome.failures,
    }


def _story(outcome: Outcome) -> Iterator[tuple[str, str]]:
    claim = outcome.claim
    twins = [e.twin.change for e in (claim.printed, claim.repaired) if isinstance(e, Proved)]
    parts = [
        ("Statement", claim.says),
        ("Counterexample" if outcome.printed == "refuted" else "The case", outcome.counterexample),
        ("Repair", claim.repair),
        *(("Note", note) for note in claim.notes),
        *(("Slip in the printed proof", slip) for slip in outcome.slips),
        ("False twin, rejected", "" if outcome.failures else "; ".join(twins)),
        ("Builds on", ", ".join(_builds_on(outcome))),
        ("Assumes", "; ".join(_names(outcome, [*FACTS, *CITED]))),
        *(("FAILED", failure) for failure in outcome.failures),
    ]
    return ((label, text) for label, text in parts if text)


def _wrapped(text: str, indent: int = 0) -> str:
    return textwrap.fill(
        text, 100, initial_indent=" " * indent, subsequent_indent=" " * (indent + 4)
    )


def _steps(statement: Statement) -> Iterator[str]:
    proof = CHECKER.proofs[statement]
    if proof.measure is not None:
        yield f"By induction on {show(proof.measure)}."
    for position, step in enumerate(proof.steps, 1):
        sources = dict.fromkeys(
            f"step {proof.steps.index(use) + 1}"
            if isinstance(use, Step)
            else (use.statement.name if use.statement else "the induction hypothesis")
            for use in step.uses
        )
        goal = "the conclusion" if step.goal is None else show(step.goal)
        source = f", from: {'; '.join(sources)}" if sources else ""
        yield f"{position}. {goal}  [{'sympy' if step.identity else 'z3'}{source}]"


def _proof(statement: Statement) -> Iterator[str]:
    yield f"\nProved: {statement.name}"
    for given in statement.given:
        yield _wrapped(f"Given that {given.name}: {show_statement(given)}", 2)
    if statement.hypotheses:
        yield _wrapped(f"If {', '.join(map(show, statement.hypotheses))}, then:", 2)
    conclusion = statement.conclusion
    for part in conclusion.args if conclusion.head == "and" else [conclusion]:
        yield _wrapped(f"- {show(part)}", 2)
    yield "  Steps:"
    yield from (_wrapped(line, 4) for line in _steps(statement))


def details(outcome: Outcome, with_lemmas: bool) -> Iterator[str]:
    claim = outcome.claim
    yield f"{claim.id}: {claim.words}"
    yield f"As printed: {outcome.printed}. Repaired: {outcome.repaired or 'no repair is needed'}.\n"
    yield from (_wrapped(f"{label}: {text}") for label, text in _story(outcome))
    if isinstance(claim.repaired, Cited):
        yield _wrapped(f"Cited: {show_statement(claim.repaired.statement)}")
    for statement in outcome.proved:
        yield from _proof(statement)
    if definitions := definitions_in([statement.formula for statement in outcome.proved]):
        yield "\nDefinitions (proofs_check/model.py explains the other symbols):"
        yield from (_wrapped(show(d.equation.conclusion), 2) for d in definitions)
    helpers = [s for s in CHECKER.proofs if s in outcome.lemmas and s not in outcome.proved]
    if with_lemmas:
        for statement in helpers:
            yield from _proof(statement)
    elif helpers:
        yield f"\n{len(helpers)} lemmas beneath these were checked too; --lemmas prints them."


def _plain(text: str) -> str:
    return text.replace("|", "\\|").replace("_", "\\_").replace("<", "&lt;").replace("*", "\\*")


def markdown_table(outcomes: Sequence[Outcome]) -> str:
    rows = [_HEADER, ("---",) * len(_HEADER), *map(_row, outcomes)]
    return "\n".join(f"| {' | '.join(map(_plain, row))} |" for row in rows)


def markdown_claims(outcomes: Sequence[Outcome]) -> str:
    return "\n\n".join(
        f"### {outcome.claim.id}\n\n"
        + "\n".join(f"- **{label}:** {_plain(text)}" for label, text in _story(outcome))
        for outcome in outcomes
    )


def markdown_facts() -> str:
    return "\n".join(f"- {_plain(fact.name)}" for fact in FACTS)
