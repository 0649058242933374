"""The worst of many intervals, without solving for each of them.

Every interval gets a cheap ceiling on its regret. Only those whose ceiling is above the best regret
found so far are solved exactly, and the rest bound the answer from above.
"""

from collections.abc import Callable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import accumulate, count
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosure
from ..arithmetic.exact import to_numpy
from ..arithmetic.rationals import ZERO, Number
from ..arithmetic.vectors import scaled
from ..fast.domains import Array
from ..progress import Progress
from ..setting.domains import Domain
from .frame import frame_of
from .polynomials import Polynomial

Solve: TypeAlias = Callable[[int, int], Enclosure]
# Of the regret on [s, t], with a hint that a neighbouring interval can start from.
Ceiling: TypeAlias = Callable[[int, int, Any], tuple[Number, Any]]

# Beyond so many near-ties, the rest are covered by their ceilings, which are a little high.
_TIES_IN_ALL, _TIES_PER_LENGTH, _TIES_IN_BLOCKS = 50_000, 8, 2_000
_FAINT = mpq(1, 2**70)


class Worst(NamedTuple):
    """`regret` encloses the largest regret. The interval [s, t] reaches its lower end."""

    s: int
    t: int
    regret: Enclosure


def _higher(best: Worst | None, s: int, t: int, regret: Enclosure) -> Worst:
    if best is None:
        return Worst(s, t, regret)
    top = max(best.regret.upper, regret.upper)
    s, t, regret = (s, t, regret) if regret.lower > best.regret.lower else best
    return Worst(s, t, Enclosure(regret.lower, top))


class Screen:
    """Ceilings from floats and a bound on their error, where the sums are A·‖x‖² + b·x + c."""

    def __init__(
        self, solve: Solve, played: Sequence[Number], sums: Sequence[Polynomial], domain: Domain
    ) -> None:
        origin, unit, self.domain = frame_of(domain)
        rows = [
            (total - F.value(origin), F.A * unit**2, *scaled(unit, F.gradient(origin)))
            for total, F in zip(played, sums)
        ]
        self.solve, self.size = solve, max(abs(entry) for row in rows for entry in row)
        table = np.array([to_numpy(scaled(1 / (self.size or mpq(1)), row)) for row in rows])
        self.excess, self.A, self.b = table[:, 0].copy(), table[:, 1].copy(), table[:, 2:].copy()
        # All entries are at most 1 in size. A ceiling is a sum of about d + 10 roundings of terms
        # whose sizes add up to less than 10 + 4d, and 32·(d + 4)² units of 2^-53 covers that.
        self.error = mpq((domain.dimension + 4) ** 2, 2**48)

    def ceilings(self, n: int) -> Array:
        """For the intervals of length n. The tangent plane at any z gives a valid ceiling."""
        A, b = (self.A[n:] - self.A[:-n])[:, None], self.b[n:] - self.b[:-n]
        z = np.clip(self.domain.project(b / np.minimum(-2 * A, -1e-30)), -1, 1)
        bend = (A * z * z).sum(axis=1)
        result: Array = self.excess[n:] - self.excess[:-n] + bend - self.domain.least(2 * A * z + b)
        return result

    def exact(self, ceiling: float) -> Number:
        return (mpq(float(ceiling)) + self.error) * self.size

    def refine(self, n: int, best: Worst | None, budget: int) -> tuple[Worst, int]:
        """The worse of `best` and the worst interval of length n, and the budget that is left."""
        ceilings = self.ceilings(n)
        while True:
            s = int(np.argmax(ceilings)) + 1
            if best is not None:
                spent = ceilings[s - 1] == -np.inf
                if spent or (top := self.exact(ceilings[s - 1])) <= best.regret.lower:
                    return best, budget
                if budget <= 0:
                    return _higher(best, s, s, Enclosure(best.regret.lower, top)), 0
            best, budget = _higher(best, s, s + n - 1, self.solve(s, s + n - 1)), budget - 1
            ceilings[s - 1] = -np.inf

    def by_length(self) -> Iterator[Worst]:
        return (self.refine(n, None, _TIES_PER_LENGTH)[0] for n in range(1, len(self.A)))

    def overall(self, lengths: Iterator[int]) -> Worst:
        tops = sorted(((self.ceilings(n).max(), n) for n in lengths), key=lambda top: -top[0])
        best, budget = self.refine(tops[0][1], None, _TIES_IN_ALL)
        for top, n in tops[1:]:
            if self.exact(top) <= best.regret.lower:
                break
            best, budget = self.refine(n, best, budget)
        return best


class _Block(NamedTuple):
    """The intervals from a round in [s, last_s] to one in [first_t, t]. They all hold its core."""

    priority: Number  # less its ceiling
    s: int
    last_s: int
    first_t: int
    t: int


def by_blocks(solve: Solve, ceiling: Ceiling, singles: Sequence[Number], watch: Progress) -> Worst:
    """The worst of all intervals. `singles` bounds each round's own regret.

    The best loss is superadditive. So in a block of intervals that share a core, no regret passes
    the core's plus that of the single rounds around it. The highest block is halved, until it is
    one interval.
    """
    T, sums = len(singles), list(accumulate((max(one, ZERO) for one in singles), initial=ZERO))
    cores: dict[tuple[int, int], tuple[Number, Any]] = {}

    def block(s: int, last_s: int, first_t: int, t: int, near: Any) -> _Block:
        top = sums[t] - sums[s - 1]
        if last_s <= first_t:
            if (last_s, first_t) not in cores:
                cores[last_s, first_t] = ceiling(last_s, first_t, near)
            top += min(cores[last_s, first_t][0] - (sums[first_t] - sums[last_s - 1]), ZERO)
        return _Block(-top, s, last_s, first_t, t)

    best, budget = Worst(1, T, solve(1, T)), _TIES_IN_BLOCKS
    heap = [block(1, T, 1, T, None)]
    for _ in watch(count(), None, "block"):
        if not heap or (top := -heap[0].priority) <= best.regret.upper:
            break
        _, s, last_s, first_t, t = heappop(heap)
        edges = sums[last_s - 1] - sums[s - 1] + sums[t] - sums[first_t]
        if last_s <= first_t and edges <= _FAINT * sums[-1]:
            if not (budget := budget - 1):
                return _higher(best, s, t, Enclosure(best.regret.lower, top))
            core = solve(last_s, first_t)
            best = _higher(best, last_s, first_t, Enclosure(core.lower, core.upper + edges))
            continue
        i, j = (s + last_s) // 2, (first_t + t) // 2
        if last_s > first_t:  # no core: all intervals within [s, t]
            parts = [(s, i, s, i), (s, i, i + 1, t), (i + 1, t, i + 1, t)]
        elif 2 * (sums[t] - sums[first_t]) < edges:
            parts = [(s, i, first_t, t), (i + 1, last_s, first_t, t)]
        else:
            parts = [(s, last_s, first_t, j), (s, last_s, j + 1, t)]
        for part in parts:
            heappush(heap, block(*part, cores.get((last_s, first_t), (0, None))[1]))
    return best


def by_splitting(solve: Solve, ceiling: Ceiling, singles: Sequence[Number]) -> Iterator[Worst]:
    """The worst interval of each length. A ceiling is one round's regret plus that of the rest."""
    T, ceilings, near = len(singles), list(singles), None
    for n in range(1, T + 1):
        if n > 1:
            ceilings = [
                min(ceilings[i] + singles[i + n - 1], singles[i] + ceilings[i + 1])
                for i in range(T - n + 1)
            ]
        heap, best, asked = [(-top, i) for i, top in enumerate(ceilings)], None, set()
        heapify(heap)
        while heap and (best is None or -heap[0][0] > best.regret.lower):
            if (i := heappop(heap)[1]) in asked:
                regret = solve(i + 1, i + n)
                ceilings[i], best = regret.upper, _higher(best, i + 1, i + n, regret)
            else:
                top, near = ceiling(i + 1, i + n, near)
                ceilings[i] = min(ceilings[i], top)
                asked.add(i)
                heappush(heap, (-ceilings[i], i))
        assert best is not None
        yield best
