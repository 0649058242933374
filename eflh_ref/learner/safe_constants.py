"""Quick bounds on a built-in loss's constants, computed in floats with a margin for rounding.

The exact constants of one loss cost as much as several rounds of the NumPy engine. These bounds
err only to the safe side: G is too large, and α and λ are too small. So a loss whose bounds fit a
game needs no exact work. Any other loss gets that work: a bound never refuses a loss, and never
becomes a derived value.
"""

import math
import sys
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..arithmetic.exact import to_float, to_numpy
from ..arithmetic.rationals import Number
from ..arithmetic.rows import euclidean_norm
from ..arithmetic.vectors import minus
from ..errors import InputError
from ..setting.domains import Ball, Box, Simplex
from ..setting.game import Domain
from ..setting.losses import (
    Absolute,
    Labelled,
    Linear,
    Logistic,
    LogWealth,
    Pinball,
    Quadratic,
    Squared,
)

SafeValues: TypeAlias = tuple[float, float, Number]  # G, α and λ, in the order of `Constants`.

# Between these sizes, no formula below overflows or underflows.
_TINY, _HUGE = 1e-30, 1e30
_LARGEST_EXPONENT = 400


class SafeConstants:
    """Bounds the constants of built-in losses on one domain."""

    def __init__(self, domain: Domain) -> None:
        self._kind = type(domain)
        self._dimension = domain.dimension
        # A sum of d products errs by at most d·2⁻⁵³ of its terms' total size. This relative margin
        # is 32 times that, and has as much to spare for 16 further roundings.
        self._margin = (domain.dimension + 16) * 2.0**-48
        try:
            self._measure(domain)
        except InputError:  # The domain is too large for floats.
            self._largest_norm = math.inf

    def _measure(self, domain: Domain) -> None:
        """Note the domain's shape in floats, and a bound on the norm of its points."""
        if type(domain) is Simplex:
            self._largest_norm = 1.0
            return
        if type(domain) is Ball:
            self._radius = to_float(domain.radius)
        elif type(domain) is Box:
            self._half_sides = to_numpy(minus(domain.upper, domain.middle))
            self._radius = euclidean_norm(self._half_sides)
        else:
            self._largest_norm = math.inf
            return
        self._middle = to_numpy(domain.middle)
        self._is_centred = not self._middle.any()
        self._largest_norm = (euclidean_norm(self._middle) + self._radius) * (1 + self._margin)

    def of(self, loss: Any) -> SafeValues | None:
        """Safe values of the loss's G, α and λ. If there are any, it is defined on the domain.

        There are none for a user's own loss or domain, or for numbers of extreme size.
        """
        is_directional = type(loss) in _PHI_BOUNDS
        if not (is_directional or type(loss) is Quadratic):
            return None
        if not _TINY < self._largest_norm < _HUGE or loss.stored_row.dimension != self._dimension:
            return None
        try:
            if loss.ridge and not _TINY < to_float(loss.ridge) < _HUGE:
                return None
            return self._of_directional(loss) if is_directional else self._of_quadratic(loss)
        except InputError:  # One of its numbers is too large for floats.
            return None
        except FloatingPointError:  # The caller has told NumPy to raise on underflow.
            return None

    def _of_quadratic(self, loss: Quadratic) -> SafeValues | None:
        """As in `Quadratic.constants`."""
        z, norm, exact_lambda = loss.stored_row.floats, loss.stored_row.norm, loss.lambda_
        if not norm < _HUGE:
            return None
        if loss.ridge:
            exact_lambda += loss.ridge
            z = z * to_float(loss.lambda_ / exact_lambda)
            norm = euclidean_norm(z)
        lambda_ = to_float(exact_lambda)
        if not _TINY < lambda_ < _HUGE:
            return None
        if self._kind is Simplex:
            reach = math.sqrt(norm * norm + 1 - 2 * z.min())
        elif self._kind is Ball:
            distance = norm if self._is_centred else euclidean_norm(z - self._middle)
            reach = distance + self._radius
        else:
            reach = euclidean_norm(np.abs(z - self._middle) + self._half_sides)
        reach += self._margin * (norm + self._largest_norm)
        return lambda_ * reach, 1 / (lambda_ * reach * reach), exact_lambda

    def _of_directional(self, loss: Any) -> SafeValues | None:
        """As in `Directional.constants`, for a loss φ(a·x), on a slightly wider range of a·x."""
        a, norm = loss.stored_row.floats, loss.stored_row.norm
        y = loss.stored_label.nearest_float if isinstance(loss, Labelled) else 0.0
        if not norm + abs(y) < _HUGE:
            return None
        norm_above = norm * (1 + self._margin) + _TINY
        error = self._margin * (norm_above * self._largest_norm + abs(y))
        low, high = self._extent(a, norm)
        of_phi = _PHI_BOUNDS[type(loss)](loss, low - error, high + error, y)
        if of_phi is None:
            return None
        slope, alpha, curvature = of_phi
        G = norm_above * slope
        lambda_: Number = loss.ridge or 0.0
        if curvature and self._dimension == 1 and norm > _TINY:
            lambda_ = (curvature * norm * norm + to_float(loss.ridge)) * (1 - self._margin)
        if loss.ridge:
            ridge = to_float(loss.ridge)
            G = (G + ridge * self._largest_norm) * (1 + self._margin)
            alpha_of_sum = alpha / (1 + alpha * ridge * self._largest_norm**2)
            alpha = max(alpha_of_sum, ridge / (G * G)) * (1 - self._margin)
        return G, alpha, lambda_

    def _extent(self, a: NDArray[Any], norm: float) -> tuple[float, float]:
        """The least and the greatest a·x on the domain, up to rounding. `norm` is ‖a‖."""
        if self._kind is Simplex:
            return a.item(a.argmin()), a.item(a.argmax())
        middle = 0.0 if self._is_centred else float(a.dot(self._middle))
        if self._kind is Ball:
            spread = self._radius * norm
        else:
            spread = float(np.abs(a).dot(self._half_sides))
        return middle - spread, middle + spread


# Each function below mirrors the `phi_constants` of its loss: it bounds max |φ′|, min φ″/φ′² and
# min φ″ on [low, high]. The margin in that range covers the rounding in its few operations.
_PhiBounds = tuple[float, float, float] | None


def _unit_slope(loss: Linear | Absolute, low: float, high: float, y: float) -> _PhiBounds:
    return 1.0, 0.0, 0.0


def _squared(loss: Squared, low: float, high: float, y: float) -> _PhiBounds:
    residual = max(high - y, y - low)
    return 2 * residual, 1 / (2 * residual * residual), 2.0


def _pinball(loss: Pinball, low: float, high: float, y: float) -> _PhiBounds:
    q = to_float(loss.quantile)
    below = q if low <= y else 0.0
    above = 1 - q + sys.float_info.epsilon if high >= y else 0.0  # Near 1, q's rounding matters.
    return max(below, above, _TINY), 0.0, 0.0


def _logistic(loss: Logistic, low: float, high: float, y: float) -> _PhiBounds:
    alpha = _exp_or_less(low if y > 0 else -high)
    tail = _exp_or_less(-max(abs(low), abs(high)))
    return 1 / (1 + alpha), alpha, tail / (1 + tail) ** 2


def _exp_or_less(u: float) -> float:
    """exp(u), or a smaller number where that would come near the ends of the floats' range."""
    return math.exp(min(u, _LARGEST_EXPONENT / 4)) if u > -_LARGEST_EXPONENT else 0.0


def _log_wealth(loss: LogWealth, low: float, high: float, y: float) -> _PhiBounds:
    return (1 / low, 1.0, 1 / (high * high)) if low > _TINY else None


_PHI_BOUNDS: dict[type, Any] = {
    Linear: _unit_slope,
    Absolute: _unit_slope,
    Squared: _squared,
    Pinball: _pinball,
    Logistic: _logistic,
    LogWealth: _log_wealth,
}
