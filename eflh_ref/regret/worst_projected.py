"""The worst interval, where each interval's total loss is A·‖x‖² + b·x + c.

Then a projection gives the best point, and prefix sums give A, b and c. So NumPy can bound the
regret of all intervals of one length at once. A bound on the floats' error is added to each result
before it is compared with anything.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from gmpy2 import mpq

from ..arithmetic.exact import to_numpy
from ..arithmetic.rationals import ONE, Number
from ..arithmetic.vectors import scaled
from ..fast.domains import Array
from ..setting.game import Domain
from .normalized import normalize, strict_floats
from .polynomials import Polynomial
from .worst import RegretOn, Worst, widened, worse

# Many intervals may have the same regret, or nearly. After so many have been solved, the rest are
# covered by their upper bounds, which widens the answer a little.
_MAX_SOLVED_IN_ALL = 50_000
_MAX_SOLVED_PER_LENGTH = 8
_SOLVED = -np.inf  # replaces the estimate of an interval that has been solved


class ProjectedIntervals:
    """All intervals of such a game.

    For t from 0, `played[t]` is at least the plays' total loss in the first t rounds, and `sums[t]`
    is the sum of those rounds' losses.
    """

    def __init__(
        self,
        regret_on: RegretOn,
        played: Sequence[Number],
        sums: Sequence[Polynomial],
        domain: Domain,
    ) -> None:
        self._regret_on = regret_on
        normalized = normalize(domain)
        self._domain = normalized.floats
        rows = []
        for total, polynomial in zip(played, sums):
            F = polynomial.substituted(normalized.origin, normalized.unit)
            rows.append((total - F.c, F.A, *F.b))
        # After an exact division by the largest entry, nothing can overflow.
        self._scale = max(abs(entry) for row in rows for entry in row)
        factor = ONE / self._scale if self._scale else ONE
        table = np.array([to_numpy(scaled(factor, row)) for row in rows])
        self._played = table[:, 0].copy()  # copies are contiguous, and so faster to read
        self._A = table[:, 1].copy()
        self._b = table[:, 2:].copy()
        # No entry passes 1 in size. An estimate takes about d + 10 roundings of terms whose sizes
        # add up to less than 10 + 5d, and 32·(d + 4)² units of 2^-53 cover that. This error is
        # absolute, so it also covers cancellation and underflow.
        self._error = mpq(32 * (domain.dimension + 4) ** 2, 2**53)

    def worst(self, lengths: Iterable[int]) -> Worst:
        """The worst of all intervals that have one of these lengths."""
        highest = {n: self._estimates(n).max() for n in lengths}
        first, *others = sorted(highest, key=lambda n: -highest[n])
        worst, solves_left = self._with_length(first, None, _MAX_SOLVED_IN_ALL)
        for n in others:
            if self._upper_bound(highest[n]) <= worst.regret.lower:
                break
            worst, solves_left = self._with_length(n, worst, solves_left)
        return worst

    def by_length(self) -> Iterator[Worst]:
        """The worst interval of length 1, of length 2, and so on."""
        for n in range(1, len(self._A)):
            worst, _ = self._with_length(n, None, _MAX_SOLVED_PER_LENGTH)
            yield worst

    def _estimates(self, n: int) -> Array:
        """For each interval of length n, an upper bound on its regret, but for rounding.

        At any point z, A·‖w‖² + b·w lies above its tangent plane (2·A·z + b)·w − A·‖z‖². The
        projected minimiser makes that bound tight, but an inaccurate z leaves it valid.
        """
        played = self._played[n:] - self._played[:-n]
        A = (self._A[n:] - self._A[:-n])[:, None]
        b = self._b[n:] - self._b[:-n]
        with strict_floats():
            unconstrained = b / np.minimum(-2 * A, -1e-30)  # A is 0 for linear losses
            z = np.clip(self._domain.project(unconstrained), -1, 1)
            estimates: Array = played + (A * z * z).sum(axis=1) - self._domain.least(2 * A * z + b)
        return estimates

    def _upper_bound(self, estimate: float) -> Number:
        """A rational that is at least the regret of every interval with at most this estimate."""
        return (mpq(float(estimate)) + self._error) * self._scale

    def _with_length(self, n: int, worst: Worst | None, solves_left: int) -> tuple[Worst, int]:
        """The worse of `worst` and the worst interval of length n, and how many solves are left."""
        estimates = self._estimates(n)
        while True:
            index = int(np.argmax(estimates))
            if worst is not None:
                if estimates[index] == _SOLVED:
                    return worst, solves_left
                bound = self._upper_bound(estimates[index])
                if bound <= worst.regret.lower:
                    return worst, solves_left
                if solves_left <= 0:
                    return widened(worst, bound), 0
            s, t = index + 1, index + n
            worst = worse(worst, Worst(s, t, self._regret_on(s, t)))
            estimates[index] = _SOLVED
            solves_left -= 1
