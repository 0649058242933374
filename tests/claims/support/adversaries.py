"""Adversaries. In each round one chooses a target, and that round's loss is least at the target.

Targets and plays are given as positions along a diameter of the domain, from −1 to 1. The learner
starts at −1, and the first target is 1 unless the adversary moves it.
"""

from dataclasses import dataclass
from math import floor
from random import Random
from typing import NamedTuple

from hypothesis import strategies as st

from eflh_ref.paper.schedules import Schedule

from .reals import Q


class View(NamedTuple):
    """What an adversary knows when it chooses the target of round t."""

    t: int
    play: Q  # the position of the learner's play in this round
    target: Q  # the target of the round before
    schedule: Schedule
    random: Random


class Adversary:
    """By default the target stays at an end of the diameter, and changes ends when told to."""

    seed = 0  # of `View.random`

    def target(self, view):
        """The position of this round's target."""
        return -view.target if self.switches(view) else view.target

    def switches(self, view):
        """Whether the target changes ends in this round."""
        raise NotImplementedError


@dataclass(frozen=True)
class Steady(Adversary):
    """The same loss in every round."""

    def switches(self, view):
        return False


@dataclass(frozen=True)
class Switching(Adversary):
    """Switches once in `every` rounds."""

    every: int

    def switches(self, view):
        return view.t % self.every == 0


@dataclass(frozen=True)
class CrossingOnce(Adversary):
    """Waits for `after` rounds, drifts to the other end in `crossing` rounds, and stays there."""

    after: int
    crossing: int = 1

    def target(self, view):
        rounds_moved = min(max(view.t - self.after, 0), self.crossing)
        return _position(1 - Q(rounds_moved, self.crossing))


@dataclass(frozen=True)
class RandomSigns(Adversary):
    """Tosses a coin in every round."""

    seed: int

    def switches(self, view):
        return view.random.random() < 0.5


@dataclass(frozen=True)
class AtDeaths(Adversary):
    """Switches as the oldest expert dies, and takes the longest memory with it."""

    def switches(self, view):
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

    def switches(self, view):
        lengths = sorted({1} | {life.l for life in view.schedule.alive(view.t)})
        n = self.gap % (len(lengths) - 1)
        pace = (lengths[n] + lengths[n + 1]) // 2
        return view.t % pace == 0


@dataclass(frozen=True)
class Contrary(Adversary):
    """Switches as soon as the play is past the middle by `margin`, on the target's side."""

    margin: Q

    def switches(self, view):
        return view.play * view.target > self.margin


@dataclass(frozen=True)
class Threshold(Adversary):
    """Pulls the play down whenever it is above `position`, and up otherwise."""

    position: Q

    def target(self, view):
        return Q(-1) if view.play > self.position else Q(1)


@dataclass(frozen=True)
class Drifting(Adversary):
    """Moves the target from end to end and back, taking `crossing` rounds each way."""

    crossing: int

    def target(self, view):
        rounds_from_the_low_end = abs(view.t % (2 * self.crossing) - self.crossing)
        return _position(Q(rounds_from_the_low_end, self.crossing))


def _position(fraction):
    """The position at that fraction of the way from −1 to 1.

    It is rounded down to a multiple of 1/64, so that a long game has few distinct losses.
    """
    return Q(floor(128 * fraction), 64) - 1


def adversaries(slowest):
    """Any adversary, with any parameters. `slowest` is the most rounds between two switches."""
    paces = st.integers(1, slowest)
    return st.one_of(
        st.builds(Switching, paces),
        st.builds(Drifting, paces),
        st.builds(CrossingOnce, paces, paces),
        st.builds(Threshold, st.integers(-7, 7).map(lambda n: Q(n, 8))),
        st.builds(Contrary, st.integers(0, 7).map(lambda n: Q(n, 8))),
        st.builds(RandomSigns, st.integers(0, 1000)),
        st.builds(BetweenLevels, st.integers(0, 40)),
        st.just(AtDeaths()),
        st.just(Steady()),
    )


def slow_adversaries(T):
    """Those whose target crosses the domain at most twice in T rounds, and does move.

    A longer path would make a bound on the dynamic regret vacuous.
    """
    up_to_half = st.integers(1, T // 2)
    return st.one_of(
        st.builds(Drifting, st.integers(T // 2, 4 * T)),
        st.builds(CrossingOnce, up_to_half, up_to_half),
        st.builds(Switching, st.integers(T // 3 + 1, T - 1)),
    )
