"""Schedules: which experts are born, and which are alive, in any round, without playing up to it.

The experts of a level are born at multiples of its period, and live a few periods. So `alive` need
only look at the latest multiples, however large the round is. Every lifespan comes from the
algorithm's own `born`.
"""

from dataclasses import dataclass
from typing import Any, ClassVar, Protocol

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


def peak_experts(schedule: Schedule, T: int, window: int = 16) -> int:
    """The most experts alive in any of the last `window` rounds up to T."""
    return max(len(schedule.alive(t)) for t in range(max(1, T - window + 1), T + 1))


def live_repeats(first: Life, step: int, t: int) -> list[Life]:
    """Those of `first`, and of its repeats every `step` rounds, that are alive in round t."""
    latest = t - (t - first.born) % step
    too_early = max(first.born - 1, t - first.lifespan)
    return [Life(i, first.level, first.lifespan, first.l) for i in range(latest, too_early, -step)]


class PapersSchedule(Schedule):
    """The schedule of one of the paper's algorithms, which covers every interval with experts."""

    algorithm: ClassVar[Any]
    one_birth_a_round: ClassVar[bool]  # at most, from round 2 on

    def born(self, t: int) -> list[Life]:
        # The algorithm's rule reads nothing but `lengths`, so the schedule can stand in for it.
        lives: list[Life] = self.algorithm.born(self, t)
        return lives

    def first_lives(self, t: int) -> list[Life]:
        """The first expert of each level that has had one by round t."""
        raise NotImplementedError

    def births_before(self, t: int) -> int:
        """At least the number of experts that are born before round t."""
        raise NotImplementedError

    def covering_expert(self, s: int, t: int) -> Life | None:
        """The expert that the proofs follow at the end of [s, t], if there is one.

        It is born in the interval, and alive in round t.
        """
        raise NotImplementedError

    def chain(self, s: int, t: int) -> list[tuple[Life, int]]:
        """The covering experts that the proofs follow through [s, t], from its end backward.

        Each comes with the last round in which it is followed.
        """
        pieces = []
        while t >= s and (life := self.covering_expert(s, t)):
            pieces.append((life, t))
            t = life.born - 1
        return pieces


class BasicSchedule(PapersSchedule):
    """The schedule of Algorithm 1."""

    algorithm = Algorithm1
    one_birth_a_round = True

    def first_lives(self, t: int) -> list[Life]:
        lives: list[Life] = []
        k = 0
        while period(k) <= t:
            lives += self.born(period(k))
            k += 1
        return lives

    def births_before(self, t: int) -> int:
        return t - 1

    def alive(self, t: int) -> list[Life]:
        lives = []
        for first in self.first_lives(t):
            repeats = live_repeats(first, period(first.level), t)
            # A multiple of the next period belongs to a higher level.
            lives += [life for life in repeats if life.born % period(first.level + 1) != 0]
        return sorted(lives)

    def covering_expert(self, s: int, t: int) -> Life:
        """The expert of Lemma 4."""
        length = t - s + 1
        if length < 4:
            return self.born(max(s, t - 1))[0]
        # Take the longest period h that fits four times, and its latest odd multiple up to t − 2h.
        k = 0
        while 4 * period(k + 1) <= length:
            k += 1
        h = period(k)
        return self.born(t - 2 * h - (t - h) % (2 * h))[0]


@dataclass(frozen=True)
class FullSchedule(PapersSchedule):
    """The schedule of Algorithm 2. `levels` gives each level k its length l_k."""

    algorithm: ClassVar[Any] = Algorithm2
    one_birth_a_round: ClassVar[bool] = False
    levels: dict[int, int]

    @property
    def lengths(self) -> dict[int, int]:
        """`levels`, under the name that the algorithms give it."""
        return self.levels

    def first_lives(self, t: int) -> list[Life]:
        return self.born(1)

    def births_before(self, t: int) -> int:
        return sum((t - 2) // l + 1 for l in self.levels.values())

    def alive(self, t: int) -> list[Life]:
        return sorted(life for first in self.born(1) for life in live_repeats(first, first.l, t))

    def covering_expert(self, s: int, t: int) -> Life | None:
        """The expert of Lemma 15, which needs three rounds or more."""
        length = t - s + 1
        if length < 3:
            return None
        # Take the longest level that fits twice, and its latest birth that is l rounds back.
        l = max(l for l in self.levels.values() if 2 * l <= max(length, 4))
        latest = t - 1 if length == 3 else t - l
        born = latest - (latest - 1) % l
        return next(life for life in self.born(born) if life.l >= l)


class ExpConcaveSchedule(FullSchedule):
    """The schedule of Algorithm 3: Algorithm 2's, with only the largest level of a later round."""

    algorithm = Algorithm3
    one_birth_a_round = True

    def alive(self, t: int) -> list[Life]:
        # The largest level of a round outlives the others, so it is among these whenever they are.
        lives = super().alive(t)
        largest = {life.born: life for life in lives}
        return [life for life in lives if life.born == 1 or life is largest[life.born]]
