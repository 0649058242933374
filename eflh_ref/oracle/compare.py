"""The one comparison behind every way in: where do a candidate's rounds first leave ours?"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from ..arithmetic.rationals import (
    ONE,
    ZERO,
    Number,
    brief,
    fraction_text,
    rational,
)
from ..errors import InputError
from ..learner.learner import ExpertState
from ..learner.setup import Setup
from ..paper.state import OnlineAlgorithm
from ..scenario.format import Scenario
from ..scenario.run import Round, rounds_of
from ..tables.digits import Printed
from ..tables.replies import Reply
from .mistakes.catalogue import MISTAKES

# In units of D. docs/oracle.md derives them from measured error.
TOLERANCE = mpq(1, 10**9)
FLOAT32_TOLERANCE = mpq(1, 10**4)

_Differs: TypeAlias = Callable[[Number, Number, Number], bool]

# The paper's line for each part that can be at fault.
_LINES = {
    "basic": (1, {"schedule": 3, "expert": 6, "newborn": 10, "weight": 8, "play": 6}),
    "full": (2, {"schedule": 2, "expert": 6, "newborn": 8, "weight": 7, "play": 6}),
    "exp-concave": (3, {"schedule": 2, "expert": 5, "newborn": 7, "weight": 6, "play": 5}),
}


@dataclass(frozen=True)
class Divergence:
    """The first difference. `fault` is "schedule", "expert", "weight" or "play"."""

    round: int
    quantity: str
    expected: Any
    got: Any
    fault: str
    line: str
    saw_experts: bool

    def as_json(self) -> dict[str, Any]:
        exact = {k: fraction_text(v) for k, v in vars(self).items() if isinstance(v, mpq)}
        return vars(self) | exact

    def __str__(self) -> str:
        expected, got = (
            v if isinstance(v, str) else brief(v, 15) for v in (self.expected, self.got)
        )
        return f"round {self.round}: {self.quantity} should be {expected}, but is {got}"


def checked_tolerance(given: object, float32: bool) -> Number:
    if given is None:
        return FLOAT32_TOLERANCE if float32 else TOLERANCE
    if not 0 <= (tolerance := rational(given, "tolerance")) < 1:
        raise InputError(
            f"tolerance is in units of D, so it must lie in [0, 1), not {brief(tolerance)}"
        )
    return tolerance


def divergence(
    setup: Setup, ours: Round, reply: Reply, tolerance: Number, printed: Printed | None = None
) -> Divergence | None:
    """Causes come before effects: the schedule, the experts' points, the shares, the play.

    With `printed`, a gap counts only if the rounding of those digits cannot explain it.
    """

    def differs(expected: Number, got: Number, unit: Number) -> bool:
        excess = abs(expected - got) - tolerance * unit
        return bool(excess > 0 and (printed is None or excess > printed.slack(got)))

    for part, quantity, expected, got in _differences(ours, reply, differs, setup.D):
        number, lines = _LINES.get(setup.algorithm.name, (0, {}))
        line = f"Algorithm {number}, line {lines[part]}" if number else setup.algorithm.name
        fault = "weight" if part == "newborn" else part
        return Divergence(ours.t, quantity, expected, got, fault, line, reply.experts is not None)
    return None


def _differences(
    ours: Round, reply: Reply, differs: _Differs, D: Number
) -> Iterator[tuple[str, str, Any, Any]]:
    if reply.experts is not None:
        theirs = sorted(reply.experts)
        yield from _schedule_differences(ours.experts, theirs)
        pairs = list(zip(ours.experts, theirs))
        for mine, other in pairs:
            for i, (expected, got) in enumerate(zip(mine.x, other.x)):
                if differs(expected, got, D):
                    yield "expert", f"x[{i}] of {_named(mine)}", expected, got
        yield from _share_differences(ours.t, pairs, differs)
    for i, (expected, got) in enumerate(zip(ours.x, reply.x)):
        if differs(expected, got, D):
            yield "play", f"x[{i}]", expected, got


def _named(expert: ExpertState) -> str:
    return f"the expert born in round {brief(expert.born)} at level {brief(expert.level)}"


def _schedule_differences(
    ours: Sequence[ExpertState], theirs: Sequence[ExpertState]
) -> Iterator[tuple[str, str, Any, Any]]:
    mine, other = ({expert[:2]: expert for expert in side} for side in (ours, theirs))
    for key in sorted(mine | other):
        if key not in other:
            yield "schedule", _named(mine[key]), "alive", "absent"
        elif key not in mine:
            yield "schedule", _named(other[key]), "absent", "alive"
        elif (lifespans := (mine[key].lifespan, other[key].lifespan))[0] != lifespans[1]:
            yield "schedule", f"the lifespan of {_named(mine[key])}", *lifespans
    if len(ours) != len(theirs):
        yield "schedule", "the number of experts", len(ours), len(theirs)


def _share_differences(
    t: int, pairs: list[tuple[ExpertState, ExpertState]], differs: _Differs
) -> Iterator[tuple[str, str, Any, Any]]:
    wrong = [pair for pair in pairs if differs(pair[0].share, pair[1].share, ONE)]
    if not wrong:
        return
    # One wrong weight moves every share. If the older experts are in proportion, the update held.
    older = [(mine.share, other.share) for mine, other in pairs if mine.born < t]
    ours, theirs = (sum((pair[side] for pair in older), ZERO) for side in (0, 1))
    updated_well = not any(differs(a * theirs / ours, b, ONE) for a, b in older)
    mine, other = wrong[-1 if updated_well else 0]
    part = "newborn" if updated_well else "weight"
    yield part, f"the share of {_named(mine)}", mine.share, other.share


def first_divergence(
    setup: Setup,
    ours: Iterable[Round],
    replies: Iterable[Reply],
    tolerance: Number,
    printed: Printed | None = None,
) -> Divergence | None:
    pairs = zip(replies, ours)
    found = (divergence(setup, record, reply, tolerance, printed) for reply, record in pairs)
    return next(filter(None, found), None)


def largest_gap(setup: Setup, ours: Iterable[Round], replies: Iterable[Reply]) -> Number:
    """The largest difference between two plays' coordinates, in units of D."""
    gaps = (abs(a - b) for reply, record in zip(replies, ours) for a, b in zip(record.x, reply.x))
    return max(gaps, default=ZERO) / setup.D


class Judgement(NamedTuple):
    """One game. `found` is the first gap that printing does not explain, or else the first gap."""

    found: Divergence | None = None
    rounding: str | None = None  # "digits" or "single", if that could explain every gap
    rounds: int = 0  # that were compared
    most_experts: int = 0
    moved: bool = False  # whether the reference left its start by more than the tolerance


def judge(
    setup: Setup, pairs: Iterable[tuple[Reply, Round]], tolerance: Number, printed: Printed
) -> Judgement:
    """It reads no further than it must. `printed` learns from the replies."""
    first = beyond_digits = None
    could_be_single, moved, rounds, most = True, 0, 0, 0
    for rounds, (reply, ours) in enumerate(pairs, 1):
        printed.see(reply.x)
        most = max(most, len(ours.experts))
        if not moved and any(abs(a - b) > tolerance * setup.D for a, b in zip(ours.x, setup.start)):
            moved = rounds
        if not (found := divergence(setup, ours, reply, tolerance)):
            continue
        first = first or found
        beyond_digits = beyond_digits or divergence(setup, ours, reply, tolerance, printed)
        # Single precision shows as soon as there is any arithmetic, and stays small.
        could_be_single &= first.round <= (moved or rounds) + 2 and not divergence(
            setup, ours, reply, FLOAT32_TOLERANCE
        )
        if beyond_digits and not could_be_single:
            break
    rounding = "digits" if not beyond_digits else "single" if could_be_single else None
    return Judgement(beyond_digits or first, rounding if first else None, rounds, most, bool(moved))


def plays_like(
    scenario: Scenario,
    replies: Sequence[Reply],
    tolerance: Number,
    in_time: Callable[[], bool] = lambda: True,
) -> list[str]:
    """The known mistakes that give these plays, if the reference does not."""
    setup, plays = scenario.setup, [Reply(reply.x) for reply in replies]
    printed = Printed(entry for reply in replies for entry in reply.x)

    def matches(running: Callable[[], OnlineAlgorithm]) -> bool:
        try:
            rounds = takewhile(lambda _: in_time(), rounds_of(running(), scenario.losses))
            return not first_divergence(setup, rounds, plays, tolerance, printed) and in_time()
        except (ArithmeticError, ValueError):  # a wrong learner may leave the losses' domain
            return False

    if matches(setup.start_playing):
        return []
    return [
        name
        for name, mistake in MISTAKES.items()
        if mistake.applies(setup) and matches(partial(mistake.start_playing, setup))
    ]
