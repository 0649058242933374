"""The interval with the highest ratio of regret to a bound. For the worst one, that bound is 1.

A game of T rounds has about T²/2 intervals, too many to solve. So each gets a ceiling, and only
those whose ceiling beats the highest ratio so far are solved. Intervals that are alike share one
search for their ceilings. If that does not rule them out, they are halved, and searched again.
"""

from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import combinations_with_replacement, count
from math import isqrt
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from ..arithmetic.exact import Enclosure
from ..arithmetic.rationals import ONE, Number
from ..fast.domains import Array
from ..progress import Progress
from .ceilings import Ceilings, rounded_up_to_float
from .normalized import quiet_floats

# Many intervals may tie for the highest ratio, and floats cannot part them. They are solved if that
# takes at most so many rounds. Otherwise their ceilings widen the answer, by a rounding error.
MAX_TIED_ROUNDS = 20_000
_TINY = 1e-300  # It keeps a positive ratio from underflowing to 0.


class Worst(NamedTuple):
    """`regret` encloses the largest regret. The interval [s, t] reaches its lower end."""

    s: int
    t: int
    regret: Enclosure


class Family(NamedTuple):
    """Some intervals [s[i], t[i]], each with its bound and its ceiling."""

    s: Array
    t: Array
    bounds: Array
    ceilings: Array

    @property
    def ratios(self) -> Array:
        """For each interval, at least its ratio. A ceiling has room for this division's error."""
        return np.asarray(self.ceilings / self.bounds + _TINY * (self.ceilings > 0))

    def where(self, mask: Array) -> "Family":
        """Those of the intervals that `mask` picks."""
        return Family(*(column[mask] for column in self))

    def halves(self) -> list["Family"]:
        """Two families, parted by the starts or by the ends, whichever are the more spread out."""
        rounds = max(self.s, self.t, key=np.ptp)
        is_early = 2 * rounds <= rounds.min() + rounds.max()
        return [self.where(is_early), self.where(~is_early)]


class Search:
    """One search, over the intervals that are added to it.

    `bound(s, t)` is positive and exact. The floats that stand for it are in units of `bound_unit`.
    """

    def __init__(
        self,
        ceilings: Ceilings,
        bound: Callable[[int, int], Number] = lambda s, t: ONE,
        bound_unit: Number = ONE,
    ) -> None:
        self._ceilings = ceilings
        self.bound = bound
        self._unit = ceilings.unit / bound_unit  # of the ratios in floats
        self._highest: tuple[int, int, Enclosure] | None = None
        self._threshold = -np.inf  # An interval whose ratio is at most this is ruled out.
        self._unsolved = -np.inf  # This is at least the ratio of any interval that is left out.
        self._ties = Family(*np.zeros((4, 0), int))

    def squares(
        self, by_length: Array, watch: Progress, can_skip: bool = True
    ) -> Iterator[tuple[Array, Array]]:
        """The starts and the ends of all intervals, a square at a time, for the caller to add.

        `by_length[n − 1]` is the bound on n rounds, and the likeliest squares by that come first.
        If it holds wherever the rounds start, `can_skip` leaves out those that it rules out.
        """
        T = len(by_length)
        side = max(32, 2 * isqrt(T))
        blocks = [np.arange(first, min(first + side, T + 1)) for first in range(1, T + 1, side)]
        pairs = list(combinations_with_replacement(blocks, 2))
        squares = []
        for starts, ends in watch(pairs, len(pairs), "square"):
            middle, ceiling = self._square_ceilings(starts, ends)
            bounds = by_length[max(0, ends[0] - starts[-1]) : ends[-1] - starts[0] + 1]
            ratio = max(ceiling, 0) / bounds.min() + _TINY
            squares.append((middle / bounds[len(bounds) // 2], ratio, starts, ends))
        squares.sort(key=lambda square: -square[0])
        for _, ratio, starts, ends in watch(squares, len(squares), "square"):
            if ratio > self._threshold or not can_skip:
                i, j = np.nonzero(starts[:, None] <= ends)
                yield starts[i], ends[j]

    def add(self, s: Array, t: Array, bounds: Array) -> None:
        """Search the intervals [s[i], t[i]], whose bounds are these floats."""
        if not len(s):
            return
        family = Family(s, t, bounds, self._ceilings.without_search(s, t))
        if self._ceilings.are_tight:
            self.solve(family)
            return
        order = count()
        heap = [(-np.inf, next(order), family)]
        while heap:
            family = self._contenders(heappop(heap)[-1])
            if not len(family.s):
                continue
            family = self._lowered(family)
            if len(family.s) == 1:
                self.solve(family)
                continue
            for half in family.halves():
                heappush(heap, (-half.ratios.max(), next(order), half))

    def solve(self, family: Family) -> None:
        """Solve the intervals from the highest ratio down, until the rest are ruled out."""
        while len((family := self._contenders(family)).s):
            best = family.ratios.argmax()
            self._solve(int(family.s[best]), int(family.t[best]))
            family = family.where(np.arange(len(family.s)) != best)

    def leave_out(self, ratio: float) -> None:
        """Let the answer cover intervals that are not added, whose ratios are at most this."""
        self._unsolved = max(self._unsolved, ratio)

    def highest(self) -> tuple[int, int, Enclosure]:
        """s, t and an enclosure of the highest ratio, whose lower end [s, t] reaches."""
        if self._unsolved <= self._threshold:
            ties = self._ties.where(self._ties.ratios > self._threshold)
            for s, t in zip(ties.s.tolist(), ties.t.tolist()):
                self._solve(s, t)
        else:
            self.leave_out(self._ties.ratios.max(initial=-np.inf))
        assert self._highest is not None
        s, t, ratio = self._highest
        if self._unsolved > self._threshold:
            ratio = Enclosure(ratio.lower, max(ratio.upper, mpq(self._unsolved) * self._unit))
        return s, t, ratio

    def _square_ceilings(self, starts: Array, ends: Array) -> tuple[float, float]:
        """The ceiling of the middle one of the intervals from `starts` to `ends`, and one of all.

        Each of them is some rounds before the last start, the rounds up to the first end, and some
        rounds after it. Regret is subadditive, so the highest ceilings of those parts add up.
        """
        if starts[-1] >= ends[0]:
            whole = int(starts[0]), int(ends[-1])
            return self._ceilings.with_search(starts[:1], ends[-1:], whole)[0], np.inf
        last_start, first_end = int(starts[-1]), int(ends[0])
        middle = int(starts[len(starts) // 2]), int(ends[len(ends) // 2])
        s = np.concatenate([[middle[0], last_start], starts, np.full_like(ends, first_end + 1)])
        t = np.concatenate([[middle[1], first_end], np.full_like(starts, last_start - 1), ends])
        ceilings = self._ceilings.with_search(s, t, (last_start, first_end))
        before, after = np.split(ceilings[2:], [len(starts)])
        return ceilings[0], ceilings[1] + before.max() + after.max()

    def _lowered(self, family: Family) -> Family:
        """The family with lower ceilings, from a search on the rounds that its members share."""
        shared = int(family.s.max()), int(family.t.min())
        if shared[0] > shared[1]:  # They share none, so take one of the members.
            middle = len(family.s) // 2
            shared = int(family.s[middle]), int(family.t[middle])
        ceilings = self._ceilings.with_search(family.s, family.t, shared)
        return family._replace(ceilings=np.minimum(family.ceilings, ceilings))

    def _contenders(self, family: Family) -> Family:
        """The members that may beat the threshold by more than rounding. Ties are put aside."""
        family = family.where(family.ratios > self._threshold)
        is_tie = family.ceilings - 8 * self._ceilings.error <= self._threshold * family.bounds
        if not is_tie.any():
            return family
        earlier = self._ties.where(self._ties.ratios > self._threshold)
        self._ties = Family(*map(np.append, earlier, family.where(is_tie)))
        # A single round is quick to solve. With tight ceilings, so is any interval.
        rounds = self._ties.t - self._ties.s
        work = np.count_nonzero(rounds) if self._ceilings.are_tight else rounds.sum()
        if work > MAX_TIED_ROUNDS:
            self.leave_out(self._ties.ratios.max())
            self._ties = self._ties.where(np.zeros(0, int))
        return family.where(~is_tie)

    def _solve(self, s: int, t: int) -> None:
        """Find the ratio on [s, t] exactly, and keep it if it is the highest."""
        regret, bound = self._ceilings.regret_on(s, t), self.bound(s, t)
        low, high = regret.lower / bound, regret.upper / bound
        if self._highest is not None:
            *interval, so_far = self._highest
            high = max(high, so_far.upper)
            if so_far.lower >= low:
                (s, t), low = interval, so_far.lower
        self._highest = s, t, Enclosure(low, high)
        self._threshold = -rounded_up_to_float(-high / self._unit)


def worst_of_length(ceilings: Ceilings, n: int, T: int) -> Worst:
    """The worst interval of n rounds, in a game of T rounds."""
    search = Search(ceilings)
    starts = np.arange(1, T - n + 2)
    with quiet_floats():
        search.add(starts, starts + n - 1, np.ones(len(starts)))
        return Worst(*search.highest())
