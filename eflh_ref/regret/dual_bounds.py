"""Quick lower bounds on the least loss of an interval, from floats and a bound on their error.

For any slope σ, a convex φ has φ(u) >= σ·u − φ*(σ), where φ* is its convex conjugate. And for any
point z, ‖w‖² >= 2·z·w − ‖z‖². Adding these up gives a plane below the total loss, whose least value
on the domain has a closed form. A search chooses z and the slopes, but any choice gives a bound.

The bound is evaluated with + − × ÷ and √ alone, whose errors IEEE 754 fixes: each result is off by
at most 2^-53 of itself, or by 2^-1022 if it underflows. An overflow makes the bound give up.
"""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from ..arithmetic.exact import to_float
from ..arithmetic.rationals import ZERO, Number
from ..fast.domains import Array
from ..setting.game import Domain, Loss
from .float_losses import FloatRounds
from .normalized import FLOAT_FAILURES, strict_floats, to_rationals
from .point_search import Objective, descend

# A norm whose squares underflow is off by up to √(d·2^-1022). That is the worst effect of
# underflow, and this allowance covers it in any game that fits in memory.
_UNDERFLOW = 2.0**-400


class DualBounds:
    """Lower bounds on the least total loss of any interval, for built-in losses and domains.

    The searches stop within about `accuracy` of the least loss. The constructor raises InputError
    if the losses differ in size by more than floats can hold.
    """

    def __init__(self, losses: Sequence[Loss], domain: Domain, accuracy: Number) -> None:
        self._rounds = FloatRounds(losses, domain)
        self._accuracy = to_float(accuracy / self._rounds.scale)
        self._constant_sums = list(accumulate(self._rounds.constants, initial=ZERO))
        with strict_floats():
            # No coordinate passes 1 in size, so these bound each polynomial and each argument u.
            terms = self._rounds.term_of_each_round
            self._polynomial_sizes = self._rounds.A + np.abs(self._rounds.b).sum(axis=1)
            self._argument_sizes = np.abs(terms.rows).sum(axis=1) + np.abs(terms.offsets)

    def lower_bound(self, s: int, t: int, start: Array | None) -> tuple[Number, Array] | None:
        """A lower bound on [s, t], and the search's last point. None if floats cannot find one.

        `start` is such a point from a similar interval, or None.
        """
        try:
            with strict_floats():
                return self._lower_bound(s, t, start)
        except FLOAT_FAILURES:
            return None

    def _lower_bound(self, s: int, t: int, start: Array | None) -> tuple[Number, Array]:
        """The work of `lower_bound`, which may fail in floating point."""
        rounds = slice(s - 1, t)
        terms = self._rounds.term_of_each_round.sliced(rounds)
        domain = self._rounds.domain.floats
        ones = np.ones(t - s + 1)  # a product with it sums the rounds faster than `sum` does
        A = ones @ self._rounds.A[rounds]
        b = ones @ self._rounds.b[rounds]
        d = len(b)

        objective = Objective(b, 2 * A * np.eye(d), terms, domain)
        _, z, slopes = descend(objective, start, self._accuracy)
        z = np.clip(z, -1, 1)  # the error bound assumes it
        slopes, conjugates, conjugate_sizes = terms.conjugates(slopes)

        gradient = b + 2 * A * z + slopes @ terms.rows
        intercept = slopes @ terms.offsets - conjugates.sum() - A * (z @ z)
        bound = intercept + domain.least(gradient[None])[0]

        # The bound is a sum of products whose sizes add up to at most `size`. Each of them meets
        # fewer than `roundings` relative errors of 2^-53, and the allowance is eight times that.
        size = 3 * d * self._polynomial_sizes[rounds].sum()
        size += np.abs(slopes) @ self._argument_sizes[rounds]
        size += conjugate_sizes.sum()
        roundings = len(ones) + d + 128
        error = roundings * 2.0**-50 * size
        # An entry that underflowed when it became a float is multiplied by its slope.
        error += _UNDERFLOW * (1 + np.abs(slopes).sum())

        exact_bound, exact_error = to_rationals(np.array([bound, error]))
        constant = self._constant_sums[t] - self._constant_sums[s - 1]
        return constant + self._rounds.scale * (exact_bound - exact_error), z
