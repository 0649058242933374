"""The pruning rules: who is born in round t, and who is alive in round t.

`alive` costs O(levels). It looks at the four latest multiples of each level's period, since every
lifespan is four periods.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ..arithmetic.enclosures import Enclosing, decide, floor
from ..arithmetic.rationals import Number


class Life(NamedTuple):
    """One expert's place in a schedule. It is alive in rounds born, …, born + lifespan − 1."""

    born: int
    level: int
    lifespan: int
    l: int  # the length that its step and its rate are tuned to

    def covers(self, t: int) -> bool:
        return self.born <= t < self.born + self.lifespan


class Schedule(Protocol):
    """Both answers are ordered by birth, then by level."""

    def born(self, t: int) -> list[Life]: ...

    def alive(self, t: int) -> list[Life]: ...


def period(k: Number) -> Number:
    """Algorithm 1, line 3. Level k is born at multiples of 1, 2, 8, 128, 32768, …"""
    return 2 ** (2**k - 1)


def latest_multiples(n: int, step: int) -> range:
    """The four largest multiples of `step` that are at most n, less any below 0."""
    last = n - n % step
    return range(max(0, last - 3 * step), last + 1, step)


class BasicSchedule:
    """Algorithm 1, line 3. One expert a round, at the largest level whose period divides t.

    Repair: the printed rule gives no lifespan in rounds 32, 64, 96, 160, …
    """

    def born(self, t: int) -> list[Life]:
        k = 0
        while t % period(k + 1) == 0:
            k += 1
        lifespan = 4 * period(k)
        return [Life(t, k, lifespan, lifespan)]

    def alive(self, t: int) -> list[Life]:
        lives, k = [], 0
        while (h := period(k)) <= t:
            births = [i for i in latest_multiples(t, h) if i % period(k + 1)]
            lives += [Life(i, k, 4 * h, 4 * h) for i in births]
            k += 1
        return sorted(lives)


def level_size(epsilon: Number, k: Number, arithmetic: Enclosing) -> Number:
    """Algorithms 2 and 3, line 2: 2^((1+ε)^k)/2. It is irrational, so its floor can be decided."""
    return arithmetic.power(2, arithmetic.power(1 + epsilon, k)) / 2


def level_length(epsilon: Number, k: int) -> int:
    """l_k."""
    return decide(lambda reals: floor(level_size(epsilon, k, reals)), most_bits=2**20) + 1


def levels_up_to(T: int, epsilon: Number, distinct: bool = False) -> dict[int, int]:
    """Each level k with its l_k. `distinct` keeps only the largest k of each length."""
    levels, k = {}, 1
    while (l := level_length(epsilon, k)) <= T:  # the same as 2^((1+ε)^k)/2 <= T
        levels[k] = l
        k += 1
    return {k: l for k, l in levels.items() if not distinct or levels.get(k + 1) != l}


@dataclass(frozen=True)
class FullSchedule:
    """Algorithm 2, lines 2 and 8. One expert for each level whose l_k divides t − 1."""

    levels: dict[int, int]

    def born(self, t: int) -> list[Life]:
        return [Life(t, k, 4 * l, l) for k, l in self.levels.items() if (t - 1) % l == 0]

    def alive(self, t: int) -> list[Life]:
        return sorted(
            Life(n + 1, k, 4 * l, l)
            for k, l in self.levels.items()
            for n in latest_multiples(t - 1, l)
        )


class ExpConcaveSchedule(FullSchedule):
    """Algorithm 3, lines 2 and 3. As Algorithm 2, but after round 1 only the largest level."""

    def born(self, t: int) -> list[Life]:
        return _largest_of_each_round(super().born(t))

    def alive(self, t: int) -> list[Life]:
        # A larger level lives longer, so it is still there to displace the smaller ones.
        return _largest_of_each_round(super().alive(t))


def _largest_of_each_round(lives: list[Life]) -> list[Life]:
    largest = {life.born: life for life in lives}
    return [life for life in lives if life.born == 1 or life is largest[life.born]]
