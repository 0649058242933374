"""The one comparison behind every check: where does a candidate first leave the reference?"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import isqrt
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from ..arithmetic.formatting import brief, fraction_text
from ..arithmetic.rationals import ONE, ZERO, Number, Vector
from ..arithmetic.vectors import minus
from ..learner.learner import ExpertState
from ..learner.setup import Setup
from ..protocol.digits import Printed
from ..protocol.replies import Reply
from ..scenario.run import Round
from .tolerances import FLOAT32_TOLERANCE

# Whether an expected value and a candidate's differ by too much, given the unit of the tolerance.
_Differs: TypeAlias = Callable[[Number, Number, Number], bool]

# Where the paper has each step that can be at fault. It leaves the experts' own steps open.
_PAPERS_LINES = {
    "basic": {
        "schedule": "Algorithm 1, line 3",
        "first round's weight": "Algorithm 1, line 2",
        "newborn's weight": "Algorithm 1, line 10",
        "weight's update": "Algorithm 1, line 8",
        "play": "Algorithm 1, line 6",
    },
    "full": {
        "schedule": "Algorithm 2, line 2 or 8",
        "first round's weight": "Algorithm 2, line 3",
        "newborn's weight": "Algorithm 2, line 8",
        "weight's update": "Algorithm 2, line 7",
        "play": "Algorithm 2, line 6",
    },
    "exp-concave": {
        "schedule": "Algorithm 3, line 2",
        "first round's weight": "Algorithm 3, line 3",
        "newborn's weight": "Algorithm 3, line 7",
        "weight's update": "Algorithm 3, line 6",
        "play": "Algorithm 3, line 5",
    },
}

_A_FEW_ROUNDINGS = mpq(1, 10**6)  # in single precision, relative to the number
_TINY, _FINER_THAN_SINGLE = mpq(1, 10**25), mpq(1, 10**14)

# The coarser name that a report gives to each step.
_FAULTS = {
    "schedule": "schedule",
    "expert's start": "expert",
    "expert's step": "expert",
    "first round's weight": "weight",
    "newborn's weight": "weight",
    "weight's update": "weight",
    "sum of the shares": "weight",
    "play": "play",
    "step or weight": "unknown",
    "unknown": "unknown",
}


class _Difference(NamedTuple):
    """A quantity that differs, and the step of the algorithm that computes it."""

    step: str
    quantity: str
    expected: Any
    got: Any
    gap: Number = ONE  # in the units of the tolerance; 1 for a difference that is not a rounding


@dataclass(frozen=True)
class Divergence:
    """The first difference between a candidate and the reference."""

    round: int
    quantity: str
    expected: Any
    got: Any
    gap: Number  # between those two, in the units of the tolerance
    step: str  # the step that went wrong, which is "unknown" if only plays were shown
    line: str  # where the paper or the spec has that step

    @property
    def fault(self) -> str:
        """One of "schedule", "expert", "weight", "play" and "unknown"."""
        return _FAULTS[self.step]

    def as_json(self) -> dict[str, Any]:
        """The `divergence` of the JSON reports."""

        def written(value: Any) -> Any:
            return fraction_text(value) if isinstance(value, mpq) else value

        return {
            "round": self.round,
            "quantity": self.quantity,
            "expected": written(self.expected),
            "got": written(self.got),
            "fault": self.fault,
            "line": self.line,
            "saw_experts": self.step != "unknown",
        }

    def __str__(self) -> str:
        def written(value: Any) -> str:
            return value if isinstance(value, str) else brief(value, 15)

        return (
            f"round {self.round}: {self.quantity} should be {written(self.expected)}, "
            f"but is {written(self.got)}"
        )


def distance(a: Vector, b: Vector) -> Number:
    """The largest difference between two points in any one coordinate."""
    return max(map(abs, minus(a, b)))


def largest_difference(one: Round, other: Round, D: Number) -> Number:
    """The least tolerance at which two rounds that have the same experts agree."""
    largest = distance(one.x, other.x) / D
    for a, b in zip(one.experts, other.experts, strict=True):
        largest = max(largest, distance(a.x, b.x) / D, abs(a.share - b.share))
    return largest


def divergence(
    setup: Setup, ours: Round, reply: Reply, tolerance: Number, printed: Printed | None = None
) -> Divergence | None:
    """How a candidate's `reply` differs from `ours`, the reference's round, if it does.

    With `printed`, a gap counts only if the rounding of those digits cannot explain it.
    """
    if _agrees(ours, reply, tolerance, setup.D):
        return None

    def differs(expected: Number, got: Number, unit: Number) -> bool:
        excess = abs(expected - got) - tolerance * unit
        return bool(excess > 0 and (printed is None or excess > printed.slack(got)))

    first = next(_differences(ours, reply, differs, setup.D), None)
    if first is None:
        return None
    line = _line(setup, first.step)
    return Divergence(
        ours.t, first.quantity, first.expected, first.got, first.gap, first.step, line
    )


def _agrees(ours: Round, reply: Reply, tolerance: Number, D: Number) -> bool:
    """The quick test that nearly every round passes. It does not say what differs."""
    allowed = tolerance * D
    if distance(ours.x, reply.x) > allowed:
        return False
    if reply.experts is None:
        return True
    return len(ours.experts) == len(reply.experts) and all(
        (mine.born, mine.level, mine.lifespan) == (other.born, other.level, other.lifespan)
        and abs(mine.share - other.share) <= tolerance
        and distance(mine.x, other.x) <= allowed
        for mine, other in zip(ours.experts, sorted(reply.experts))
    )


def _line(setup: Setup, step: str) -> str:
    """Where a reader finds this step of the setup's algorithm."""
    name = setup.algorithm.name
    if step == "unknown":
        return step
    if name not in _PAPERS_LINES:
        return name
    if step == "sum of the shares":
        return "the shares do not sum to 1"
    if step == "expert's start":
        return "a newborn's start"
    if step == "expert's step":
        return f"the step of {setup.playing_expert.name}"
    return _PAPERS_LINES[name][step]


def _differences(ours: Round, reply: Reply, differs: _Differs, D: Number) -> Iterator[_Difference]:
    """Causes come before effects: the schedule, the experts' points, their shares, the play."""

    def coordinates(step: str, whose: str, mine: Vector, other: Vector) -> Iterator[_Difference]:
        for i, (expected, got) in enumerate(zip(mine, other)):
            if differs(expected, got, D):
                yield _Difference(step, f"x[{i}]{whose}", expected, got, abs(expected - got) / D)

    if reply.experts is None:
        # Any step at all can be behind a wrong play.
        yield from coordinates("unknown", "", ours.x, reply.x)
        return
    theirs = sorted(reply.experts)
    yield from _schedule_differences(ours.experts, theirs)
    pairs = list(zip(ours.experts, theirs))
    for mine, other in pairs:
        step = "expert's start" if mine.born == ours.t else "expert's step"
        yield from coordinates(step, f" of {_named(mine)}", mine.x, other.x)
    yield from _share_differences(ours.t, pairs, differs)
    yield from coordinates("play", "", ours.x, reply.x)


def _named(expert: ExpertState) -> str:
    return f"the expert born in round {brief(expert.born)} at level {brief(expert.level)}"


def _schedule_differences(
    ours: Sequence[ExpertState], theirs: Sequence[ExpertState]
) -> Iterator[_Difference]:
    """The experts that only one side has, or that have another lifespan."""
    mine = {(expert.born, expert.level): expert for expert in ours}
    other = {(expert.born, expert.level): expert for expert in theirs}
    for key in sorted(mine | other):
        if key not in other:
            yield _Difference("schedule", _named(mine[key]), "alive", "absent")
        elif key not in mine:
            yield _Difference("schedule", _named(other[key]), "absent", "alive")
        elif mine[key].lifespan != other[key].lifespan:
            quantity = f"the lifespan of {_named(mine[key])}"
            yield _Difference("schedule", quantity, mine[key].lifespan, other[key].lifespan)
    if len(ours) != len(theirs):
        yield _Difference("schedule", "the number of experts", len(ours), len(theirs))


def _share_differences(
    t: int, pairs: list[tuple[ExpertState, ExpertState]], differs: _Differs
) -> Iterator[_Difference]:
    """A wrong share in round t, if there is one. Each pair is our expert and the candidate's."""
    wrong = [(mine, other) for mine, other in pairs if differs(mine.share, other.share, ONE)]
    if not wrong:
        return
    # One wrong weight moves every share. If the older experts are in proportion, the update held.
    older = [(mine.share, other.share) for mine, other in pairs if mine.born < t]
    our_total = sum((expected for expected, _ in older), ZERO)
    their_total = sum((got for _, got in older), ZERO)
    if any(differs(expected * their_total / our_total, got, ONE) for expected, got in older):
        step = "weight's update"
        mine, other = wrong[0]
    else:
        step = "first round's weight" if t == 1 else "newborn's weight"
        mine, other = wrong[-1]
    if differs(ONE, sum(other.share for _, other in pairs), ONE * len(pairs)):
        step = "sum of the shares"
    gap = abs(mine.share - other.share)
    yield _Difference(step, f"the share of {_named(mine)}", mine.share, other.share, gap)


def first_divergence(
    setup: Setup,
    ours: Iterable[Round],
    replies: Iterable[Reply],
    tolerance: Number,
    printed: Printed | None = None,
) -> Divergence | None:
    """The `divergence` of the first round that has one."""
    for reply, record in zip(replies, ours):
        found = divergence(setup, record, reply, tolerance, printed)
        if found:
            return found
    return None


class Judgement(NamedTuple):
    """What the comparison of one game found."""

    # The first gap that the printed digits do not explain, or else the first gap.
    found: Divergence | None = None
    # "digits" or "single", if too few digits or single precision could explain every gap.
    rounding: str | None = None
    # Whether the reference's play left its start by more than the tolerance.
    moved: bool = False


def judge(
    setup: Setup, pairs: Iterable[tuple[Reply, Round]], tolerance: Number, printed: Printed
) -> Judgement:
    """Compare a game's replies, each paired with the reference's round.

    It reads no further than it must. `printed` learns from the replies how many digits they have.
    """
    first = None
    beyond_digits = None
    could_be_single = True
    first_move = None  # the first round in which the reference has left its start
    strayed = ZERO  # the sum over the rounds of the largest gap in an expert's point
    for reply, ours in pairs:
        printed.see(reply.x)
        if first_move is None and distance(ours.x, setup.start) > tolerance * setup.D:
            first_move = ours.t
        found = divergence(setup, ours, reply, tolerance)
        if not found:
            # Single precision leaves a larger gap than this after a step, or else none at all.
            if first_move and _TINY < distance(ours.x, reply.x) / setup.D < _FINER_THAN_SINGLE:
                could_be_single = False
            experts = zip(ours.experts, sorted(reply.experts or ()))
            strayed += max((distance(mine.x, other.x) for mine, other in experts), default=ZERO)
            continue
        if first is None:
            first = found
            # Single precision shows as soon as there is any arithmetic, and is then still small.
            came_late = first_move is not None and first.round > first_move + 2
            size = 1 + max(map(abs, ours.x)) / setup.D
            is_small = first.gap <= tolerance + _A_FEW_ROUNDINGS * size
            could_be_single = could_be_single and is_small and not came_late
        beyond_digits = beyond_digits or divergence(setup, ours, reply, tolerance, printed)
        if divergence(setup, ours, reply, FLOAT32_TOLERANCE):
            could_be_single = False
        if beyond_digits and not could_be_single:
            break
    moved = first_move is not None
    if first is None:
        return Judgement(moved=moved)
    if beyond_digits is None:
        return Judgement(first, "digits", moved)
    if beyond_digits.fault == "weight" and beyond_digits.gap <= strayed * _sensitivity(setup):
        beyond_digits = replace(beyond_digits, step="step or weight", line="unknown")
    return Judgement(beyond_digits, "single" if could_be_single else None, moved)


def _sensitivity(setup: Any) -> Number:
    """About how far a share can move in one round, for each unit of error in a coordinate."""
    # The error changes a loss by up to G·√d, and a weight by its rate times that.
    rate = 1 / (setup.G * setup.D)
    if setup.algorithm.needs_curvature and not setup.algorithm.is_reduction:
        rate = setup.algorithm.alpha
    return rate * setup.G * (isqrt(setup.domain.dimension) + 1)
