"""Quick lower bounds on the least loss of an interval, from floats and a bound on their error.

For any slope σ, a convex φ has φ(u) >= σ·u − φ*(σ), where φ* is its convex conjugate. And for any
point z, ‖w‖² >= 2·z·w − ‖z‖². Adding these up gives a plane below the total loss, whose least value
on the domain has a closed form. A search chooses z and the slopes, but any choice gives a bound.

The bound is evaluated with + − × ÷ and √ alone, whose errors IEEE 754 fixes: each result is off by
at most 2^-53 of itself, or by 2^-1022 if it underflows. An overflow makes the bound give up.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from ..arithmetic.exact import to_float
from ..arithmetic.rationals import ZERO, Number
from ..fast.domains import Array
from ..setting.game import Domain, Loss
from .float_losses import FloatRounds
from .normalized import FLOAT_FAILURES, strict_floats, to_rationals
from .point_search import Objective, descend

_LN_2 = 0.6931471805599453
_SMALLEST_SLOPE = 1e-300  # it must be positive, since its logarithm is taken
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
        self._term_counts = np.cumsum([0, *self._rounds.has_term])
        with strict_floats():
            # No coordinate passes 1 in size, so these bound each polynomial and each argument u.
            terms = self._rounds.terms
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
        their_terms = slice(self._term_counts[s - 1], self._term_counts[t])
        terms = self._rounds.terms.sliced(their_terms)
        domain = self._rounds.domain.floats
        ones = np.ones(t - s + 1)  # a product with it sums the rounds faster than `sum` does
        A = ones @ self._rounds.A[rounds]
        b = ones @ self._rounds.b[rounds]
        d = len(b)

        objective = Objective(b, 2 * A * np.eye(d), terms, domain)
        _, z, slopes = descend(objective, start, self._accuracy)
        z = np.clip(z, -1, 1)  # the error bound assumes it
        conjugates = np.zeros_like(slopes)
        logarithms = 0
        for name, mask in objective.masks.items():
            slopes[mask], conjugates[mask] = _conjugate(name, slopes[mask])
            if name in ("logistic", "log_wealth"):
                logarithms += mask.sum()

        gradient = b + 2 * A * z + slopes @ terms.rows
        intercept = slopes @ terms.offsets - conjugates.sum() - A * (z @ z)
        bound = intercept + domain.least(gradient[None])[0]

        # The bound is a sum of products whose sizes add up to at most `size`. Each of them meets
        # fewer than `roundings` relative errors of 2^-53, and the allowance is eight times that.
        size = 3 * d * self._polynomial_sizes[rounds].sum()
        size += np.abs(slopes) @ self._argument_sizes[their_terms]
        size += np.abs(conjugates).sum() + logarithms
        roundings = len(ones) + d + 128
        error = roundings * 2.0**-50 * size
        # An entry that underflowed when it became a float is multiplied by its slope.
        error += _UNDERFLOW * (1 + np.abs(slopes).sum())

        exact_bound, exact_error = to_rationals(np.array([bound, error]))
        constant = self._constant_sums[t] - self._constant_sums[s - 1]
        return constant + self._rounds.scale * (exact_bound - exact_error), z


def logarithm(x: Array) -> Any:
    """ln x to within 2^-47·(1 + |ln x|). NumPy's own logarithm promises no accuracy.

    With x = m·2^e and z = (m − 1)/(m + 1), ln x = e·ln 2 + 2·(z + z³/3 + z⁵/5 + …), and |z| <= 1/3.
    """
    mantissa, exponent = np.frexp(x)
    z = (mantissa - 1) / (mantissa + 1)
    coefficients = 1 / np.arange(31.0, 0, -2)
    return exponent * _LN_2 + 2 * z * np.polyval(coefficients, z * z)


def _conjugate(name: str, slopes: Array) -> tuple[Array, Any]:
    """The slopes, moved to where the conjugate φ* is finite, and the values of φ* there."""
    if name == "squared":
        return slopes, slopes * slopes / 4
    if name == "absolute":
        return np.clip(slopes, -1, 1), np.zeros_like(slopes)
    if name == "logistic":
        p = np.clip(-slopes, _SMALLEST_SLOPE, 1 - 2.0**-53)
        both = np.stack([p, 1 - p])
        return -p, (both * logarithm(both)).sum(axis=0)
    p = np.maximum(-slopes, _SMALLEST_SLOPE)
    return -p, -1 - logarithm(p)
