"""The verdicts as a table, and as JSON."""

from collections.abc import Sequence
from typing import Any

from ..claims import PAPER
from ..evidence.verdicts import Claim, Outcome, Proved
from ..facts import FACTS
from ..model import BASIC, EXP_CONCAVE, MODEL
from ..surrogate_model import SURROGATE_MODEL
from .dependencies import builds_on
from .writing import escaped

_HEADER = ("claim", "in plain words", "as printed", "repaired", "finding")
_FOOTNOTE = (
    "† for the repaired Algorithm 1 or 3. The rows from theorem-3-sharp on are not the paper's."
)


def title(claim: Claim) -> str:
    return claim.id.replace("-", " ").capitalize().replace("Ons", "ONS")


def repaired_algorithm(claim: Claim) -> int | None:
    """The algorithm whose repair a claim needs, though the claim itself needs none."""
    hypotheses = claim.printed.statements[0].hypotheses if isinstance(claim.printed, Proved) else ()
    return 1 if BASIC in hypotheses else 3 if EXP_CONCAVE in hypotheses else None


def _row(outcome: Outcome) -> tuple[str, ...]:
    claim = outcome.claim
    printed = outcome.printed + " †" * bool(repaired_algorithm(claim))
    return (claim.id, claim.words, printed, outcome.repaired or "-", claim.finding)


def table(outcomes: Sequence[Outcome]) -> list[str]:
    rows = [_HEADER, *map(_row, outcomes)]
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = [*("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows), _FOOTNOTE]
    for outcome in outcomes:
        if not outcome.as_recorded:
            why = "; ".join(outcome.failures) or f"{outcome.claim.expected} was recorded"
            lines.append(f"NOT AS RECORDED: {outcome.claim.id}: {why}")
    return lines


def markdown_table(outcomes: Sequence[Outcome]) -> str:
    rows = [
        (f"[{row[0]}](proofs/{row[0]}.md)", *map(escaped, row[1:])) for row in map(_row, outcomes)
    ]
    lines = (f"| {' | '.join(row)} |" for row in [_HEADER, ("---",) * len(_HEADER), *rows])
    return "\n".join([*lines, "", _FOOTNOTE])


def assumed(outcome: Outcome) -> dict[str, list[str]]:
    kinds = {"facts": FACTS, "the model": (*MODEL, *SURROGATE_MODEL)}
    return {"hypotheses": [given.name for given in outcome.givens]} | {
        kind: [one.name for one in among if one in outcome.assumes] for kind, among in kinds.items()
    }


def as_json(outcome: Outcome) -> dict[str, Any]:
    claim, names = outcome.claim, assumed(outcome)
    return {
        "id": claim.id,
        "printed": outcome.printed,
        "repaired": outcome.repaired,
        "finding": claim.finding,
        "in_the_paper": claim in PAPER,
        "repaired_algorithm": repaired_algorithm(claim),
        "assumes": [name for some in names.values() for name in some],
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
