"""Adversaries. In each round one chooses a target, and that round's loss pulls the play toward it.

Targets and plays are given as positions along a diameter of the domain, from −1 to 1. The first
target is 1, unless the adversary moves it.
"""

from dataclasses import dataclass
from math import floor
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from ..arithmetic.rationals import ONE, Number
from ..paper.schedules import Schedule


class View(NamedTuple):
    """What an adversary knows when it chooses the target of round t."""

    t: int
    play: Number  # the position of the learner's play in this round
    target: Number  # the target of the round before
    schedule: Schedule
    random: Random


class Adversary:
    """By default the target stays at an end of the diameter, and changes ends when told to."""

    seed = 0  # of `View.random`

    def __str__(self) -> str:
        parameters = ", ".join(f"{name}={value}" for name, value in vars(self).items())
        return f"{type(self).__name__}({parameters})"

    def target(self, view: View) -> Number:
        """The position of this round's target."""
        return -view.target if self.switches(view) else view.target

    def switches(self, view: View) -> bool:
        """Whether the target changes ends in this round."""
        return False


@dataclass(frozen=True)
class Steady(Adversary):
    """The same loss in every round."""


@dataclass(frozen=True)
class Switching(Adversary):
    """Switches once in `every` rounds."""

    every: int

    def switches(self, view: View) -> bool:
        return view.t % self.every == 0


@dataclass(frozen=True)
class CrossingOnce(Adversary):
    """Waits for `after` rounds, drifts to the other end in `crossing` rounds, and stays there."""

    after: int
    crossing: int = 1

    def target(self, view: View) -> Number:
        rounds_moved = min(max(view.t - self.after, 0), self.crossing)
        return _position(1 - mpq(rounds_moved, self.crossing))


@dataclass(frozen=True)
class Drifting(Adversary):
    """Moves the target from end to end and back, taking `crossing` rounds each way."""

    crossing: int

    def target(self, view: View) -> Number:
        rounds_from_the_low_end = abs(view.t % (2 * self.crossing) - self.crossing)
        return _position(mpq(rounds_from_the_low_end, self.crossing))


@dataclass(frozen=True)
class RandomSigns(Adversary):
    """Tosses a coin in every round."""

    seed: int

    def switches(self, view: View) -> bool:
        return view.random.random() < 0.5


@dataclass(frozen=True)
class AtDeaths(Adversary):
    """Switches as the oldest expert dies, and takes the longest memory with it."""

    def switches(self, view: View) -> bool:
        if view.t == 1:
            return False
        oldest = view.schedule.alive(view.t - 1)[0]
        return not oldest.covers(view.t)


@dataclass(frozen=True)
class BetweenLevels(Adversary):
    """Switches at a pace that suits no expert: midway between two levels' lengths.

    `gap` chooses among the gaps between the live lengths, counted cyclically from the shortest.
    """

    gap: int

    def switches(self, view: View) -> bool:
        lengths = [1, *sorted({life.l for life in view.schedule.alive(view.t)})]
        n = self.gap % (len(lengths) - 1)
        pace = (lengths[n] + lengths[n + 1]) // 2
        return view.t % pace == 0


@dataclass(frozen=True)
class Contrary(Adversary):
    """Switches as soon as the play is past the middle by `margin`, on the target's side."""

    margin: Number

    def switches(self, view: View) -> bool:
        return bool(view.play * view.target > self.margin)


@dataclass(frozen=True)
class Threshold(Adversary):
    """Pulls the play down whenever it is above `position`, and up otherwise."""

    position: Number

    def target(self, view: View) -> Number:
        return -ONE if view.play > self.position else ONE


def _position(fraction: Number) -> Number:
    """The position at that fraction of the way from −1 to 1.

    It is rounded down to a multiple of 1/64, so that a long game has few distinct losses.
    """
    return mpq(floor(128 * fraction), 64) - 1


def lineup(T: int, random: Random) -> list[Adversary]:
    """Every kind of adversary, at slow and fast paces, for games of T rounds."""

    def up_to(fraction: float) -> int:
        """A number of rounds, between half of this fraction of the game and all of it."""
        return max(1, round(random.uniform(0.5, 1) * fraction * T))

    return [
        Steady(),
        CrossingOnce(after=T // 2),
        CrossingOnce(after=T - up_to(1 / 8)),
        Switching(up_to(1 / 4)),
        Switching(up_to(1 / 32)),
        Switching(1),
        Drifting(up_to(1 / 2)),
        RandomSigns(random.randrange(10**6)),
        AtDeaths(),
        BetweenLevels(random.randrange(100)),
        Contrary(mpq(0)),
        Contrary(mpq(random.randint(8, 15), 16)),
        Threshold(mpq(random.randint(1, 15), 16)),
    ]
