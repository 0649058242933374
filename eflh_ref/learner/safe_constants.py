"""Quick bounds on a built-in loss's constants, computed in floats with a margin for rounding.

The exact constants of one loss cost as much as several rounds of the NumPy engine. These bounds
err only to the safe side: G is too large, and α and λ are too small. So a loss whose bounds fit a
game needs no exact work. Any other loss gets that work: a bound never refuses a loss, and never
becomes a derived value.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..arithmetic.exact import to_float, to_numpy
from ..arithmetic.rationals import Number
from ..arithmetic.rows import euclidean_norm
from ..arithmetic.vectors import minus
from ..errors import InputError
from ..setting.domains import Ball, Box, Simplex
from ..setting.float_forms import HUGE, TINY, FloatQuadratic, float_form, float_label
from ..setting.game import Domain
from ..setting.losses import BUILT_IN_LOSSES, Directional, Quadratic

SafeValues: TypeAlias = tuple[float, float, Number]  # G, α and λ, in the order of `Constants`.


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
        if type(loss) not in BUILT_IN_LOSSES:
            return None
        if not TINY < self._largest_norm < HUGE or loss.stored_row.dimension != self._dimension:
            return None
        try:
            if loss.ridge and not TINY < to_float(loss.ridge) < HUGE:
                return None
            if isinstance(loss, Directional):
                return self._of_directional(loss)
            return self._of_quadratic(loss) if type(loss) is Quadratic else None
        except InputError:  # One of its numbers is too large for floats.
            return None
        except FloatingPointError:  # The caller has told NumPy to raise on underflow.
            return None

    def _of_quadratic(self, loss: Quadratic) -> SafeValues | None:
        """As in `Quadratic.constants`."""
        z, norm, exact_lambda = loss.stored_row.floats, loss.stored_row.norm, loss.lambda_
        if not norm < HUGE:
            return None
        if loss.ridge:
            exact_lambda += loss.ridge
            z = z * to_float(loss.lambda_ / exact_lambda)
            norm = euclidean_norm(z)
        lambda_ = to_float(exact_lambda)
        if not TINY < lambda_ < HUGE:
            return None
        if self._kind is Simplex:
            reach = math.sqrt(norm * norm + 1 - 2 * z.min())
        elif self._kind is Ball:
            distance = norm if self._is_centred else euclidean_norm(z - self._middle)
            reach = distance + self._radius
        else:
            reach = euclidean_norm(np.abs(z - self._middle) + self._half_sides)
        reach += self._margin * (norm + self._largest_norm)
        return *FloatQuadratic(lambda_).bounds(reach), exact_lambda

    def _of_directional(self, loss: Any) -> SafeValues | None:
        """As in `Directional.constants`, for a loss φ(a·x), on a slightly wider range of a·x."""
        a, norm = loss.stored_row.floats, loss.stored_row.norm
        y = float_label(loss)
        if not norm + abs(y) < HUGE:
            return None
        norm_above = norm * (1 + self._margin) + TINY
        error = self._margin * (norm_above * self._largest_norm + abs(y))
        form = float_form(loss)
        sign, shift = form.argument(y)
        low, high = self._extent(a, norm)
        if sign < 0:
            low, high = -high, -low
        of_phi = form.bounds(low - error - shift, high + error - shift)
        if of_phi is None:
            return None
        slope, alpha, curvature = of_phi
        G = norm_above * slope
        lambda_: Number = loss.ridge or 0.0
        if curvature and self._dimension == 1 and norm > TINY:
            lambda_ = (curvature * norm * norm + to_float(loss.ridge)) * (1 - self._margin)
        if loss.ridge:
            ridge = to_float(loss.ridge)
            G = (G + ridge * self._largest_norm) * (1 + self._margin)
            alpha_of_sum = alpha / (1 + alpha * ridge * self._largest_norm**2)
            alpha = max(alpha_of_sum, ridge / (G * G)) * (1 - self._margin)
        return G, alpha, lambda_

    def _extent(self, a: NDArray[Any], norm: float) -> tuple[float, float]:
        """The least and the greatest a·x on the domain, up to rounding. `norm` is ‖a‖.

        Nothing can overflow here, and `vdot`, unlike `dot`, raises no false alarm that it did.
        """
        if self._kind is Simplex:
            return a.item(a.argmin()), a.item(a.argmax())
        middle = 0.0 if self._is_centred else float(np.vdot(a, self._middle))
        if self._kind is Ball:
            spread = self._radius * norm
        else:
            spread = float(np.vdot(np.abs(a), self._half_sides))
        return middle - spread, middle + spread
