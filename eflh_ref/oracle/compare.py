"""The one comparison behind every way in: where do a candidate's rounds first leave ours?"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from ..arithmetic.rationals import (
    ZERO,
    Number,
    brief,
    fraction_text,
    rational,
)
from ..errors import InputError
from ..files.replies import Reply
from ..files.scenario import Scenario
from ..files.trace import Round, rounds_of
from ..learner.learner import ExpertState
from ..learner.setup import Setup
from .mistakes.catalogue import MISTAKES

# In units of D. docs/oracle.md derives them from measured error.
TOLERANCE = mpq(1, 10**9)
FLOAT32_TOLERANCE = mpq(1, 10**4)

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


def divergence(setup: Setup, ours: Round, reply: Reply, tolerance: Number) -> Divergence | None:
    """Causes come before effects: the schedule, the experts' points, the shares, the play."""
    for part, quantity, expected, got in _differences(ours, reply, tolerance, setup.D):
        number, lines = _LINES.get(setup.algorithm.name, (0, {}))
        line = f"Algorithm {number}, line {lines[part]}" if number else setup.algorithm.name
        fault = "weight" if part == "newborn" else part
        return Divergence(ours.t, quantity, expected, got, fault, line, reply.experts is not None)
    return None


def _differences(
    ours: Round, reply: Reply, tolerance: Number, D: Number
) -> Iterator[tuple[str, str, Any, Any]]:
    if reply.experts is not None:
        theirs = sorted(reply.experts)
        yield from _schedule_differences(ours.experts, theirs)
        pairs = list(zip(ours.experts, theirs))
        for mine, other in pairs:
            for i, (expected, got) in enumerate(zip(mine.x, other.x)):
                if abs(expected - got) > tolerance * D:
                    yield "expert", f"x[{i}] of {_named(mine)}", expected, got
        yield from _share_differences(ours.t, pairs, tolerance)
    for i, (expected, got) in enumerate(zip(ours.x, reply.x)):
        if abs(expected - got) > tolerance * D:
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
    t: int, pairs: list[tuple[ExpertState, ExpertState]], tolerance: Number
) -> Iterator[tuple[str, str, Any, Any]]:
    wrong = [pair for pair in pairs if abs(pair[0].share - pair[1].share) > tolerance]
    if not wrong:
        return
    # One wrong weight moves every share. If the older experts are in proportion, the update held.
    older = [(mine.share, other.share) for mine, other in pairs if mine.born < t]
    ours, theirs = (sum((pair[side] for pair in older), ZERO) for side in (0, 1))
    updated_well = all(abs(a * theirs - b * ours) <= tolerance * ours for a, b in older)
    mine, other = wrong[-1 if updated_well else 0]
    part = "newborn" if updated_well else "weight"
    yield part, f"the share of {_named(mine)}", mine.share, other.share


def first_divergence(
    setup: Setup, ours: Iterable[Round], replies: Iterable[Reply], tolerance: Number
) -> Divergence | None:
    found = (divergence(setup, record, reply, tolerance) for reply, record in zip(replies, ours))
    return next(filter(None, found), None)


def largest_gap(setup: Setup, ours: Iterable[Round], replies: Iterable[Reply]) -> Number:
    """The largest difference between two plays' coordinates, in units of D."""
    gaps = (abs(a - b) for reply, record in zip(replies, ours) for a, b in zip(record.x, reply.x))
    return max(gaps, default=ZERO) / setup.D


def plays_like(scenario: Scenario, replies: Sequence[Reply], tolerance: Number) -> list[str]:
    """The known mistakes that give these plays, if the reference does not."""
    setup, plays = scenario.setup, [Reply(reply.x) for reply in replies]

    def matches(rounds: Iterable[Round]) -> bool:
        try:
            return not first_divergence(setup, rounds, plays, tolerance)
        except (ArithmeticError, ValueError):  # a wrong learner may leave the losses' domain
            return False

    if matches(rounds_of(setup.committee(), scenario.losses)):
        return []
    return [
        name
        for name, mistake in MISTAKES.items()
        if mistake.applies(setup) and matches(rounds_of(mistake.committee(setup), scenario.losses))
    ]
