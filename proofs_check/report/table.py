"""The verdicts as a table, for a terminal or in Markdown, and as JSON."""

from collections.abc import Sequence
from typing import Any

from ..claims import ADDED, PAPER
from ..coq import CONFIRMS
from ..evidence.verdicts import Claim, Outcome, Proved
from ..facts import FACTS
from ..model import BASIC, EXP_CONCAVE, MODEL, MULTIPLICATIVE
from ..surrogate_model import SURROGATE, SURROGATE_MODEL
from .prose import builds_on
from .steps import escaped

_HEADER = ("claim", "in plain words", "as printed", "repaired", "finding")
_FOOTNOTE = (
    "† holds once Algorithm 1 or 3 is repaired. "
    f"From {ADDED[0].id} on, the results are not in the paper."
)
# The hypotheses that admit a run of each repaired algorithm. The surrogate runs Algorithm 3.
_REPAIRED = {1: {BASIC, MULTIPLICATIVE}, 3: {EXP_CONCAVE, SURROGATE}}
_FINDINGS = "A finding is our judgement of the printed text, from none and typo up to defect."


def title(claim: Claim) -> str:
    """A claim's name in a sentence, such as "Lemma 4"."""
    return claim.id.replace("-", " ").capitalize().replace("Ons", "ONS")


def repaired_algorithms(claim: Claim) -> list[int]:
    """The repaired algorithms that a claim's statements are about, if it needs no repair itself."""
    if not isinstance(claim.printed, Proved):
        return []
    hypotheses = {one for statement in claim.statements for one in statement.hypotheses}
    return [number for number, runs_it in _REPAIRED.items() if hypotheses & runs_it]


def _row(outcome: Outcome) -> tuple[str, ...]:
    """The cells of one claim, in the order of the header."""
    claim = outcome.claim
    printed = f"{outcome.printed} †" if repaired_algorithms(claim) else outcome.printed
    return (claim.id, claim.words, printed, outcome.repaired or "-", claim.finding)


def table(outcomes: Sequence[Outcome]) -> list[str]:
    """The lines of the table for a terminal, and then one for each claim whose check failed."""
    rows = [_HEADER, *(_row(outcome) for outcome in outcomes)]
    widths = [max(len(cell) for cell in column) for column in zip(*rows)]
    lines = []
    for row in rows:
        cells = (cell.ljust(width) for cell, width in zip(row, widths))
        lines.append("  ".join(cells).rstrip())
    lines += [_FOOTNOTE, _FINDINGS]
    lines += [failure_line(outcome) for outcome in outcomes if not outcome.as_recorded]
    return lines


def footer(outcomes: Sequence[Outcome]) -> str:
    """The line that says how to see more: of the first claim whose own evidence failed, if any."""
    for outcome in outcomes:
        if not outcome.as_recorded and "model only" not in (outcome.printed, outcome.repaired):
            return f"To see the claim that failed: python -m proofs_check {outcome.claim.id}"
    return "To read a proof: python -m proofs_check theorem-3"


def failure_line(outcome: Outcome) -> str:
    """The line that says why a claim's check did not come out as recorded."""
    recorded = " and ".join(verdict for verdict in outcome.claim.expected if verdict)
    why = "; ".join(outcome.failures) or f"the recorded verdict is {recorded}"
    return f"NOT AS RECORDED: {outcome.claim.id}: {why}"


def markdown_table(outcomes: Sequence[Outcome]) -> str:
    """The table for a page in docs/, with links to the proofs, and the rows that Coq confirms."""
    header = [*_HEADER, "Coq"]
    rows = [header, ["---" for _ in header]]
    for outcome in outcomes:
        claim_id, *cells = _row(outcome)
        cells.append("confirms" if claim_id in CONFIRMS else "-")
        rows.append([f"[{claim_id}](proofs/{claim_id}.md)", *(escaped(cell) for cell in cells)])
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join([*lines, "", _FOOTNOTE])


def assumed(outcome: Outcome) -> dict[str, list[str]]:
    """The titles of all that a claim's proof takes for granted, by kind."""
    rules = (*MODEL, *SURROGATE_MODEL)
    return {
        "hypotheses": [given.name for given in outcome.givens],
        "facts": [fact.name for fact in FACTS if fact in outcome.assumes],
        "the model": [rule.name for rule in rules if rule in outcome.assumes],
    }


def as_json(outcome: Outcome) -> dict[str, Any]:
    """One claim's entry in the output of `--json`."""
    claim = outcome.claim
    names = assumed(outcome)
    return {
        "id": claim.id,
        "printed": outcome.printed,
        "repaired": outcome.repaired,
        "finding": claim.finding,
        "in_the_paper": claim in PAPER,
        "repaired_algorithm": next(iter(repaired_algorithms(claim)), None),
        "repaired_algorithms": repaired_algorithms(claim),
        "assumes": [*names["hypotheses"], *names["facts"], *names["the model"]],
        "given": names["hypotheses"],
        "model": names["the model"],
        "uses": [other.id for other in builds_on(claim)],
        "method": claim.method,
        "counterexample": outcome.counterexample or None,
        "repair": claim.repair or None,
        "notes": [*claim.notes, *outcome.checked_notes],
        "as_recorded": outcome.as_recorded,
        "failures": outcome.failures,
    }
