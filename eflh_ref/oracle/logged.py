"""A log of plays, held against the reference."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..arithmetic.rationals import Number, brief, fraction_text
from ..learner.setup import Setup
from ..progress import Progress
from ..scenario.format import Scenario
from ..scenario.run import Round, run
from ..tables.digits import Printed
from ..tables.replies import Reply
from .compare import first_divergence, judge, largest_gap, plays_like
from .diagnosis import budget
from .report import ROUNDING, TESTS_NOTHING, explain
from .shrink import truncated
from .vectors.cases import is_steady

_ROUNDS_PAST = 200  # that are compared with the known mistakes
_SHIFTS = {
    1: "The log is one round ahead: each row is the next round's play. Log each play before its "
    "round's loss, not after the update.",
    -1: "The log is one round behind: each row is the play of the round before.",
}


def compare_log(
    scenario: Scenario, replies: Sequence[Reply], tolerance: Number, watch: Progress
) -> tuple[dict[str, Any], Iterator[str]]:
    """The fields for a program, and the lines for a person. Reading those fills in `plays_like`."""
    setup, printed = scenario.setup, Printed(entry for reply in replies for entry in reply.x)
    ours = [
        record if reply.experts is not None else record._replace(experts=[])
        for record, reply in zip(watch(run(scenario), len(replies), "round"), replies)
    ]
    found, rounding, _, _, moved = judge(setup, zip(replies, ours), tolerance, printed)
    gap = largest_gap(setup, ours, replies)
    shift = _shift(setup, ours, replies, tolerance, printed) if found and not rounding else 0
    fields: dict[str, Any] = {
        "divergence": found and found.as_json(),
        "rounds": len(replies),
        "largest_gap": fraction_text(gap),
        "tolerance": fraction_text(tolerance),
        "plays_like": [],
        "rounds_ahead": shift,
        "may_be_rounding": bool(rounding),
        "tests_nothing": not found and not moved,
    }

    def lines() -> Iterator[str]:
        if not found:
            agree = f"all {len(replies)} plays agree; the largest gap is {brief(gap, 2, +1)}·D."
            yield f"PASS: {agree}" if moved else f"NOTHING TESTED: {agree}\n{TESTS_NOTHING}"
            return
        yield f"FAIL: {found}."
        if shift or rounding == "digits":
            yield _SHIFTS.get(shift, ROUNDING)
            return
        seen = replies[: found.round + _ROUNDS_PAST]
        fields["plays_like"] = mistakes = plays_like(scenario, seen, tolerance, budget())
        yield from explain(found, mistakes, is_steady(truncated(scenario, found.round)))
        fields["may_be_rounding"] &= not mistakes
        if fields["may_be_rounding"]:
            yield ROUNDING

    return fields, lines()


def _shift(
    setup: Setup, ours: list[Round], replies: Sequence[Reply], tolerance: Number, printed: Printed
) -> int:
    plays = [Reply(reply.x) for reply in replies]
    for shift, (mine, theirs) in {1: (ours[1:], plays), -1: (ours, plays[1:])}.items():
        pairs = list(zip(mine, theirs))
        # Plays that all stand at the start would match at any shift.
        says_something = any(reply.x != setup.start for _, reply in pairs)
        if says_something and not first_divergence(setup, mine, theirs, tolerance, printed):
            return shift
    return 0
