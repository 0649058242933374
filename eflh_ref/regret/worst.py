"""The worst of many intervals, without solving for each of them.

Every interval gets a cheap ceiling on its regret. Only those whose ceiling is above the best regret
found so far are solved exactly, and the rest bound the answer from above.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosure
from ..arithmetic.exact import to_numpy
from ..arithmetic.rationals import Number
from ..arithmetic.vectors import scaled
from ..fast.domains import Array
from ..setting.domains import Domain
from .frame import frame_of
from .polynomials import Polynomial

Solve: TypeAlias = Callable[[int, int], Enclosure]

# Beyond so many near-ties, the rest are covered by their ceilings, some 10^-13 too high.
_TIES_IN_ALL, _TIES_PER_LENGTH = 50_000, 8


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


def by_splitting(solve: Solve, T: int, overall: bool) -> Iterator[Worst]:
    """The worst interval of each length; or, if `overall`, the worst so far after each length.

    Regret is subadditive, so an interval's ceiling is one round's regret plus that of the rest.
    """
    singles = [solve(t, t).upper for t in range(1, T + 1)]
    ceilings = list(singles)
    best = Worst(1, T, solve(1, T)) if overall else None
    for n in range(1, T + 1):
        if n > 1:
            ceilings = [
                min(ceilings[i] + singles[i + n - 1], singles[i] + ceilings[i + 1])
                for i in range(T - n + 1)
            ]
        best = best if overall else None
        for i in sorted(range(len(ceilings)), key=ceilings.__getitem__, reverse=True):
            if best is not None and ceilings[i] <= best.regret.lower:
                break
            regret = solve(i + 1, i + n)
            ceilings[i], best = regret.upper, _higher(best, i + 1, i + n, regret)
        assert best is not None
        yield best
