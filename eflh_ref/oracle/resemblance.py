"""Which known mistakes give the plays that were seen?"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..arithmetic.rationals import Number, Vector
from ..paper.state import OnlineAlgorithm
from ..protocol.digits import Printed
from ..scenario.format import Scenario
from .mistakes.catalogue import MISTAKES


class Observation(NamedTuple):
    """A candidate's plays in the first rounds of one game."""

    scenario: Scenario
    plays: Sequence[Vector]
    tolerance: Number
    aimed_at: str | None = None  # a mistake that the game is known to catch


class Resemblance(NamedTuple):
    """The mistakes that fit every game that was compared, and how many games were left out."""

    mistakes: Sequence[str] = ()
    games_left_out: int = 0  # for lack of time


class _OutOfTime(Exception):
    """The time for comparing is up."""


def resemblance(
    failures: Sequence[Observation], others: Sequence[Observation], in_time: Callable[[], bool]
) -> Resemblance:
    """The mistakes that explain `failures`, and that give the plays of the `others` too.

    The failures must all be compared while `in_time()` holds. The others are compared for as long
    as it does, beginning with those that are most likely to rule a mistake out.
    """
    printed = Printed(entry for seen in (*failures, *others) for x in seen.plays for entry in x)

    def fits(running: OnlineAlgorithm, seen: Observation) -> bool:
        try:
            return _gives_the_plays(running, seen, printed, in_time)
        except (ArithmeticError, ValueError):  # A wrong learner may leave the loss's domain.
            return False

    def those_that_fit(names: Sequence[str], seen: Observation) -> list[str]:
        """The mistakes among `names` whose learners give the plays of this game."""
        setup = seen.scenario.setup
        # Where a mistake cannot be made, its learner is the reference.
        idle = [name for name in names if not MISTAKES[name].applies(setup)]
        reference_fits = bool(idle) and fits(setup.start_playing(), seen)
        return [
            name
            for name in names
            if (reference_fits if name in idle else fits(MISTAKES[name].start_playing(setup), seen))
        ]

    names = list(MISTAKES)
    try:
        # A failure that shows only in the listed experts cannot tell one mistake from another.
        if all(fits(seen.scenario.setup.start_playing(), seen) for seen in failures):
            return Resemblance()
        for seen in failures:
            names = those_that_fit(names, seen)
    except _OutOfTime:
        return Resemblance()

    def priority(seen: Observation) -> tuple[bool, int]:
        return seen.aimed_at not in names, len(seen.plays) * seen.scenario.setup.domain.dimension

    for compared, seen in enumerate(sorted(others, key=priority)):
        try:
            names = those_that_fit(names, seen)
        except _OutOfTime:
            return Resemblance(names, games_left_out=len(others) - compared)
    return Resemblance(names)


def _gives_the_plays(
    running: OnlineAlgorithm, seen: Observation, printed: Printed, in_time: Callable[[], bool]
) -> bool:
    """Whether the learner's plays are those seen, up to the tolerance and the printed digits."""
    allowed = seen.tolerance * seen.scenario.setup.D
    for t, x in enumerate(seen.plays, 1):
        if not in_time():
            raise _OutOfTime
        for expected, got in zip(running.predict(), x):
            excess = abs(expected - got) - allowed
            if excess > 0 and excess > printed.slack(got):
                return False
        if t < len(seen.plays):
            running.update(seen.scenario.losses[t - 1])
    return True
