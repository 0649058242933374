"""The interval with the highest ratio of regret to a bound. For the worst one, that bound is 1.

A game of T rounds has about T²/2 intervals, too many to solve. So each gets a ceiling, and only
those whose ceiling beats the highest ratio so far are solved. Intervals that are alike share one
search for their ceilings. If that does not rule them out, they are halved, and searched again.
In a few dimensions, `cells` has a quicker way.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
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
from .ceilings import MAX_TIED_ROUNDS, TINY, Ceilings, Family, rounded_up_to_float
from .cells import Cells, cells_of
from .normalized import quiet_floats


class Worst(NamedTuple):
    """`regret` encloses the largest regret. The interval [s, t] reaches its lower end."""

    s: int
    t: int
    regret: Enclosure


class Search:
    """One search, over the intervals that are added to it.

    `bound(s, t)` is positive and exact. The floats that stand for it are in units of `bound_unit`.
    Searches of one game may share their `cells`. Ties are solved up to `tied_rounds` in all.
    """

    def __init__(
        self,
        ceilings: Ceilings,
        bound: Callable[[int, int], Number] = lambda s, t: ONE,
        bound_unit: Number = ONE,
        cells: Cells | None = None,
        tied_rounds: int = MAX_TIED_ROUNDS,
    ) -> None:
        self._ceilings = ceilings
        self._cells = cells or cells_of(ceilings)
        self._tied_rounds = tied_rounds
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

        The single rounds come first. `by_length[n − 1]` is the bound on n rounds, and the squares
        follow from the likeliest by that bound. If it is the same wherever the rounds start,
        `can_skip` leaves out the squares that it rules out.
        """
        T = len(by_length)
        yield np.arange(1, T + 1), np.arange(1, T + 1)
        side = max(32, 2 * isqrt(T))
        blocks = [np.arange(first, min(first + side, T + 1)) for first in range(1, T + 1, side)]
        pairs = list(combinations_with_replacement(blocks, 2))
        squares = []
        for starts, ends in watch(pairs, len(pairs), "square"):
            length, typical, ceiling = self._square_ceilings(starts, ends)
            bounds = by_length[max(0, ends[0] - starts[-1]) : ends[-1] - starts[0] + 1]
            ratio = max(ceiling, 0) / bounds.min() + TINY
            squares.append((typical / by_length[length - 1], ratio, starts, ends))
        squares.sort(key=lambda square: -square[0])
        for _, ratio, starts, ends in watch(squares, len(squares), "square"):
            if ratio > self._threshold or not can_skip:
                i, j = np.nonzero(starts[:, None] < ends)
                yield starts[i], ends[j]

    def add(self, s: Array, t: Array, bounds: Array) -> None:
        """Search the intervals [s[i], t[i]], which have these bounds."""
        if not len(s):
            return
        family = Family(s, t, bounds, self._ceilings.without_search(s, t))
        if self._solved_at_once(family):
            return
        order = count()
        heap = [(-np.inf, next(order), family)]
        while heap:
            family = self._contenders(heappop(heap)[-1])
            if not len(family.s):
                continue
            family = self._lowered(family)
            if len(family.s) == 1:
                self._solve_all(family)
                continue
            for half in family.halves():
                heappush(heap, (-half.ratios.max(), next(order), half))

    def add_length(self, n: int, known: Array) -> None:
        """Search all intervals of n rounds. `known` has their ceilings by start, and is lowered.

        These intervals share few rounds, so the highest one is searched alone, and then solved.
        """
        s = np.arange(1, len(known) + 1)
        t = s + n - 1
        np.minimum(known, self._ceilings.without_search(s, t), out=known)
        family = Family(s, t, np.ones(len(s)), known)
        if self._solved_at_once(family):
            return
        searched = set()
        while len((family := self._contenders(family)).s):
            is_highest = family.s == family.s[family.ratios.argmax()]
            highest = family.where(is_highest)
            (start,) = highest.s
            if start in searched:
                self._solve_all(highest)
                family = family.where(~is_highest)
            else:
                searched.add(start)
                (known[start - 1],) = self._lowered(highest).ceilings
                family = family._replace(ceilings=known[family.s - 1])

    def add_all(self, T: int, watch: Progress) -> None:
        """Search all the intervals of a game of T rounds, for the bound 1."""
        if self._cells is not None:
            with suppress(FloatingPointError):
                contenders, self._unsolved = self._cells.contenders(watch)
                self._solve_all(contenders)
                return
        for s, t in self.squares(np.ones(T), watch):
            self.add(s, t, np.ones(len(s)))

    def highest(self) -> tuple[int, int, Enclosure]:
        """s, t and an enclosure of the highest ratio, whose lower end [s, t] reaches."""
        if self._unsolved <= self._threshold:
            ties = self._ties.where(self._ties.ratios > self._threshold)
            for s, t in zip(ties.s.tolist(), ties.t.tolist()):
                self._solve(s, t)
        else:
            self._leave_out_ties()
        assert self._highest is not None
        s, t, ratio = self._highest
        if self._unsolved > self._threshold:
            ratio = Enclosure(ratio.lower, max(ratio.upper, mpq(self._unsolved) * self._unit))
        return s, t, ratio

    def _square_ceilings(self, starts: Array, ends: Array) -> tuple[int, float, float]:
        """The length and the ceiling of one interval of a square, and a ceiling of all of them.

        Each of them is some rounds before the last start, the rounds up to the first end, and some
        rounds after it. Regret is subadditive, so the highest ceilings of those parts add up.
        """
        if starts[-1] >= ends[0]:
            whole = int(starts[0]), int(ends[-1])
            return len(starts), self._ceilings.with_search(starts[:1], ends[-1:], whole)[0], np.inf
        last_start, first_end = int(starts[-1]), int(ends[0])
        s = np.concatenate([[last_start], starts, np.full_like(ends, first_end + 1)])
        t = np.concatenate([[first_end], np.full_like(starts, last_start - 1), ends])
        ceilings = self._ceilings.with_search(s, t, (last_start, first_end))
        (shared,), before, after = np.split(ceilings, [1, 1 + len(starts)])
        return first_end - last_start + 1, shared, shared + before.max() + after.max()

    def _solved_at_once(self, family: Family) -> bool:
        """Solve the family if tight ceilings are to be had without a search, and say if so."""
        if self._ceilings.are_tight:
            self._solve_all(family)
            return True
        if self._cells is not None and self._cells.freedom == 1:
            with suppress(FloatingPointError):
                self._solve_all(self._cells.lowered(family, self._threshold))
                return True
        return False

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
        if work > self._tied_rounds:
            self._leave_out_ties()
        return family.where(~is_tie)

    def _leave_out_ties(self) -> None:
        """Let the ties widen the answer, in place of solving them."""
        self._unsolved = self._ties.ratios.max(initial=self._unsolved)
        self._ties = self._ties.where(np.zeros(0, int))

    def _solve_all(self, family: Family) -> None:
        """Solve the intervals from the highest ratio down, until the rest are ruled out."""
        while len((family := self._contenders(family)).s):
            best = family.ratios.argmax()
            self._solve(int(family.s[best]), int(family.t[best]))
            family = family.where(np.arange(len(family.s)) != best)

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


def worst_of_each_length(ceilings: Ceilings, T: int) -> Iterator[Worst]:
    """The worst interval of 1 round, of 2 rounds, and so on, in a game of T rounds."""
    cells = cells_of(ceilings)
    rounds = np.arange(1, T + 1)
    with quiet_floats():
        known = ceilings.without_search(rounds, rounds)  # for the current length, by start
    singles = known.copy()
    for n in range(1, T + 1):
        search = Search(ceilings, cells=cells, tied_rounds=MAX_TIED_ROUNDS // T)
        with quiet_floats():
            search.add_length(n, known)
            worst = Worst(*search.highest())
            # The next length has one more round, at the end or at the start.
            longer = np.minimum(known[:-1] + singles[n:], singles[: T - n] + known[1:])
            known = np.nextafter(longer, np.inf)
        yield worst
