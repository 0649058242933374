"""One claim in full, the index with its graph, and what is assumed."""

from collections.abc import Iterator, Sequence

from ..checker.logic import Statement
from ..claims import CHECKER, CLAIMS, PAPER
from ..evidence.negative_controls import TWINS
from ..evidence.verdicts import Claim, Open, Outcome
from ..facts import FACTS
from ..model import MODEL
from ..statements.shipped import SHIPPED
from ..surrogate_model import SURROGATE_MODEL
from .dependencies import OWNER, builds_on, edges, helpers
from .glossary import SETTING
from .table import assumed, repaired_algorithm, title
from .writing import Writer

_GENERATED = "<!-- Generated from the checked proofs by docs/generate.py. -->"


def _link(claim: Claim) -> str:
    return f"[{title(claim)}]({claim.id}.md)"


def _story(outcome: Outcome) -> Iterator[tuple[str, str]]:
    claim, number = outcome.claim, repaired_algorithm(outcome.claim)
    verdict = (
        f"{outcome.printed} as printed"
        if claim in PAPER
        else f"{outcome.printed}. It is not in the paper"
    )
    verdict += f", and {outcome.repaired} once repaired" if outcome.repaired else ""
    verdict += f", for the repaired Algorithm {number}" if number else ""
    yield "Statement", claim.says
    yield "Verdict", f"{verdict}. Finding: {claim.finding}."
    yield "Why it is open", claim.printed.why if isinstance(claim.printed, Open) else ""
    yield "Counterexample" if outcome.printed == "refuted" else "The case", outcome.counterexample
    yield "Repair", claim.repair
    yield "The idea", claim.idea
    yield from (("FAILED", failure) for failure in outcome.failures)


def _evidence(outcome: Outcome) -> Iterator[tuple[str, str]]:
    yield from (("Note", note) for note in outcome.claim.notes)
    yield from (("Checked note", note) for note in outcome.checked_notes)
    for statement in outcome.proved if not outcome.failures else ():
        if statement in TWINS and OWNER[statement] is outcome.claim:
            yield "False twin, rejected", f"{statement.name}, but {TWINS[statement].change}."


def _assumes(outcome: Outcome, write: Writer) -> str:
    names = assumed(outcome)
    if not write.markdown:
        lines = [f"\n- {kind}: {'; '.join(some)}" for kind, some in names.items() if some]
        return "".join(lines) or "nothing."
    return (
        f"the hypotheses above, and [{len(names['facts'])} facts and {len(names['the model'])} "
        f"rules of the model](assumed.md). `python -m proofs_check {outcome.claim.id}` lists them."
    )


def _in_full(outcome: Outcome, write: Writer, with_lemmas: bool) -> Iterator[str]:
    claim = outcome.claim
    heading = f"{title(claim)}: {write.words(claim.words)}"
    yield f"{_GENERATED}\n\n# {heading}" if write.markdown else f"{claim.id}: {claim.words}"
    yield from (write.labelled(label, write.words(text)) for label, text in _story(outcome) if text)
    if others := [_link(c) if write.markdown else c.id for c in builds_on(claim)]:
        yield write.labelled("Builds on", ", ".join(others) + ".")
    if outcome.assumes - set(FACTS):
        yield write.words(SETTING)
    for statement in outcome.proved:
        if OWNER[statement] is not claim:
            yield f"This row includes {write.link(statement)}."
            continue
        if statement in SHIPPED:
            yield f"{statement.name}: its code, run on symbols, is proved equal to these formulas."
            continue
        yield write.heading(statement, 2)
        yield from write.statement(statement)
        if statement in outcome.examples:
            yield f"Its hypotheses are met by {write.words(outcome.examples[statement])}."
        yield from write.proof(statement)
    yield "## Notes" if write.markdown else "== Notes =="
    yield from (
        write.labelled(label, write.words(text)) for label, text in _evidence(outcome) if text
    )
    yield write.labelled("Assumes", _assumes(outcome, write))
    lemmas = [one for one in CHECKER.proofs if one in outcome.lemmas and one not in outcome.proved]
    if write.markdown:
        yield from _lemmas_in_outline(helpers(claim), write, claim.id)
    elif with_lemmas:
        for statement in lemmas:
            yield from (
                write.heading(statement, 2),
                *write.statement(statement),
                *write.proof(statement),
            )
    elif lemmas:
        yield f"{len(lemmas)} lemmas beneath these were checked too; --lemmas prints them."


def _lemmas_in_outline(lemmas: Sequence[Statement], write: Writer, claim_id: str) -> Iterator[str]:
    if lemmas:
        yield "## Lemmas"
        yield f"`python -m proofs_check {claim_id} --lemmas` prints their steps, and the algebra."
    for statement in lemmas:
        yield from (write.heading(statement, 3), *write.statement(statement))
        yield from (write.outline(statement), *write.definitions())


def details(outcome: Outcome, with_lemmas: bool = False, markdown: bool = False) -> str:
    write = Writer(markdown, outcome.claim.letters)
    return write.text(_in_full(outcome, write, with_lemmas))


def _index() -> str:
    nodes = [f'  {c.id}["{title(c)}"]\n  click {c.id} "{c.id}.md"' for c in CLAIMS]
    arrows = [f"  {below.id} --> {above.id}" for below, above in edges()]
    rows = [f"| {_link(c)} | {', '.join(map(_link, builds_on(c)))} |" for c in CLAIMS]
    return "\n".join(
        [
            f"{_GENERATED}\n\n# The proofs\n",
            "Each page is written from the statements and steps that the checker accepted. An "
            "arrow "
            "leads from a result to one that uses it. Beneath them all is "
            "[what is assumed](assumed.md).\n",
            *("```mermaid", "flowchart LR", *nodes, *arrows, "```\n"),
            *("| page | builds on |", "|---|---|", *rows, ""),
        ]
    )


def _assumptions(write: Writer) -> Iterator[str]:
    yield f"{_GENERATED}\n\n# What is assumed"
    yield write.words("A set is closed, convex and not empty. A matrix is positive definite.")
    parts = {"Textbook facts": FACTS, "The model": MODEL, "The surrogate": SURROGATE_MODEL}
    for heading, statements in parts.items():
        yield f"## {heading}"
        yield from [write.words(SETTING)] * (statements is MODEL)
        for statement in statements:
            yield from (write.heading(statement, 3), *write.statement(statement))


def pages(outcomes: Sequence[Outcome]) -> dict[str, str]:
    """The files of docs/proofs."""
    write = Writer(markdown=True)
    shared = {"README.md": _index(), "assumed.md": write.text(_assumptions(write))}
    return shared | {f"{one.claim.id}.md": details(one, markdown=True) for one in outcomes}
