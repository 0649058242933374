"""Schedules: which experts are born, and which are alive, in any round, without playing up to it.

A level's births are one period apart or more, and its lifespan is four periods. So `alive` need
only look at the four latest multiples of each level's period, however large the round is.
"""

from dataclasses import dataclass
from typing import Protocol

from .algorithm_1 import Algorithm1
from .algorithm_2 import Algorithm2
from .algorithm_3 import Algorithm3
from .lifespans import Life, period


class Schedule(Protocol):
    """An algorithm's pruning rule. Both answers are ordered by birth, and then by level."""

    def born(self, t: int) -> list[Life]:
        """The experts that are born in round t."""

    def alive(self, t: int) -> list[Life]:
        """The experts that are alive in round t: the paper's S_t."""


def latest_multiples(n: int, step: int) -> range:
    """The four largest multiples of `step` that are at most n, leaving out any below 0."""
    last = n - n % step
    return range(max(0, last - 3 * step), last + 1, step)


class BasicSchedule(Schedule):
    """The schedule of Algorithm 1."""

    def born(self, t: int) -> list[Life]:
        return Algorithm1.born(t)

    def alive(self, t: int) -> list[Life]:
        lives = []
        k = 0
        while period(k) <= t:
            lifespan = 4 * period(k)
            # A multiple of the next period belongs to a higher level.
            births = [i for i in latest_multiples(t, period(k)) if i % period(k + 1) != 0]
            lives += [Life(i, k, lifespan, lifespan) for i in births]
            k += 1
        return sorted(lives)


@dataclass(frozen=True)
class FullSchedule(Schedule):
    """The schedule of Algorithm 2. `levels` gives each level k its length l_k."""

    levels: dict[int, int]

    def born(self, t: int) -> list[Life]:
        return Algorithm2.born(t, self.levels)

    def alive(self, t: int) -> list[Life]:
        return sorted(
            Life(multiple + 1, k, 4 * l, l)
            for k, l in self.levels.items()
            for multiple in latest_multiples(t - 1, l)
        )


class ExpConcaveSchedule(FullSchedule):
    """The schedule of Algorithm 3: Algorithm 2's, with only the largest level of a later round."""

    def born(self, t: int) -> list[Life]:
        return Algorithm3.born(t, self.levels)

    def alive(self, t: int) -> list[Life]:
        # The largest level of a round outlives the others, so it is among these whenever they are.
        lives = super().alive(t)
        largest = {life.born: life for life in lives}
        return [life for life in lives if life.born == 1 or life is largest[life.born]]
