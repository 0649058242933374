"""One record for each built-in loss, with all that is known of it in floating point.

The exact definitions are in `losses.py`. The NumPy engine, the safe constants, the searches for the
best comparators and the dual bounds all read these records, and have no formula of their own.
"""

import math
import sys
from dataclasses import dataclass
from typing import Any, ClassVar, TypeAlias

import numpy as np

from ..arithmetic.exact import to_float
from .losses import Absolute, Labelled, Linear, Logistic, LogWealth, Pinball, Quadratic, Squared

PhiBounds: TypeAlias = tuple[float, float, float]  # G, α and λ, in the order of `Constants`.

_LN_2 = 0.6931471805599453
_LARGEST_EXPONENT = 400
_SMALLEST_SLOPE = 1e-300  # It must be positive, since its logarithm is taken.
TINY, HUGE = 1e-30, 1e30  # Between these sizes, no bound on a constant overflows or underflows.


def squared_norms(X: Any) -> Any:
    """‖x‖² for each row of X, or for the one point X."""
    return X.dot(X) if X.ndim == 1 else np.vecdot(X, X)


def logarithm(x: Any) -> Any:
    """ln x to within 2^-47·(1 + |ln x|). NumPy's own logarithm promises no accuracy.

    With x = m·2^e and z = (m − 1)/(m + 1), ln x = e·ln 2 + 2·(z + z³/3 + z⁵/5 + …), and |z| <= 1/3.
    """
    mantissa, exponent = np.frexp(x)
    z = (mantissa - 1) / (mantissa + 1)
    coefficients = 1 / np.arange(31.0, 0, -2)
    return exponent * _LN_2 + 2 * z * np.polyval(coefficients, z * z)


def prediction(y: Any) -> tuple[Any, Any]:
    """The sign and the shift of v = a·x."""
    return 1, 0


def residual(y: Any) -> tuple[Any, Any]:
    """The sign and the shift of v = a·x − y."""
    return 1, y


def margin(y: Any) -> tuple[Any, Any]:
    """The sign and the shift of v = y·a·x, where y is 1 or −1."""
    return y, 0


@dataclass(frozen=True)
class FloatQuadratic:
    """(λ/2)·‖x − z‖². It is the one loss that is not a function of some a·x."""

    lambda_: float
    argument = staticmethod(prediction)

    def values(self, X: Any, z: Any, shift: float) -> tuple[Any, Any]:
        """The loss of each row of X, and the work from which its gradient follows."""
        offsets = X - z
        return self.lambda_ / 2 * squared_norms(offsets), offsets

    def gradients(self, z: Any, offsets: Any, scales: Any) -> Any:
        """The gradient at each point, times that point's entry of `scales`."""
        return (self.lambda_ * scales)[:, None] * offsets

    def bounds(self, reach: float) -> tuple[float, float]:
        """G and α, if no point is farther than `reach` from z."""
        return self.lambda_ * reach, 1 / (self.lambda_ * reach * reach)


@dataclass(frozen=True)
class FloatPhi:
    """A `Directional` loss as φ(v), where v = sign·a·x − shift.

    A record's fields are the loss's further numbers, such as `quantile`, under their own names.
    `Regret` needs `curvature` and `conjugate` only of a loss that `bare_parts` leaves whole.
    """

    argument: ClassVar[Any]  # `prediction`, `residual` or `margin`, which says what v is.
    # The next two let `Regret` bring a loss of extreme size near 1. Neither is needed otherwise.
    degree: ClassVar[int | None] = None  # It is 1 or 2, if φ(c·v) = c^degree·φ(v) for all c > 0.
    is_logarithm: ClassVar[bool] = False  # Whether φ(c·v) = φ(v) − ln c.

    def phi(self, v: Any) -> tuple[Any, Any]:
        """φ(v) and φ′(v), for a number or for each entry of an array."""
        raise NotImplementedError(f"{self} has no phi")

    def bounds(self, low: float, high: float) -> PhiBounds | None:
        """Max |φ′|, min φ″/φ′² and min φ″ on [low, high]. None leaves them to exact arithmetic.

        The range has been widened by a margin that covers the rounding of a few operations.
        """
        raise NotImplementedError(f"{self} has no bounds")

    def curvature(self, v: Any, slopes: Any) -> Any:
        """φ″(v), given the slopes φ′(v)."""
        raise NotImplementedError(f"{self} has no curvature")

    def conjugate(self, slopes: Any) -> tuple[Any, Any, Any]:
        """Slopes σ near these, the convex conjugate φ*(σ) = max (σ·v − φ(v)), and its sizes.

        Certified bounds rest on this. Each φ*(σ) must be finite, no larger than its size, and
        within 2^-46 of its size from the truth. So use only + − × ÷ √ and `logarithm`.
        """
        raise NotImplementedError(f"{self} has no conjugate")

    def values(self, X: Any, a: Any, shift: float) -> tuple[Any, Any]:
        """The loss of each row of X, and its slope. `a` already has the sign."""
        return self.phi(X.dot(a) - shift if shift else X.dot(a))

    def gradients(self, a: Any, slopes: Any, scales: Any) -> Any:
        """The gradient at each point, times that point's entry of `scales`."""
        # This is an outer product, which `dot` makes more quickly than `*`.
        return (scales * slopes)[:, None].dot(a[None])


class FloatLinear(FloatPhi):
    """φ(v) = v."""

    argument = staticmethod(prediction)

    def phi(self, v: Any) -> tuple[Any, Any]:
        return v, 1.0

    def bounds(self, low: float, high: float) -> PhiBounds:
        return 1.0, 0.0, 0.0


class FloatSquared(FloatPhi):
    """φ(v) = v²."""

    argument = staticmethod(residual)
    degree = 2

    def phi(self, v: Any) -> tuple[Any, Any]:
        return v * v, v + v

    def bounds(self, low: float, high: float) -> PhiBounds:
        largest = max(high, -low)
        return 2 * largest, 1 / (2 * largest * largest), 2.0

    def curvature(self, v: Any, slopes: Any) -> Any:
        return 2.0

    def conjugate(self, slopes: Any) -> tuple[Any, Any, Any]:
        conjugates = slopes * slopes / 4
        return slopes, conjugates, conjugates


class FloatAbsolute(FloatPhi):
    """φ(v) = |v|. Each search smooths the kink in its own way."""

    argument = staticmethod(residual)
    degree = 1

    def phi(self, v: Any) -> tuple[Any, Any]:
        return abs(v), np.sign(v)

    def bounds(self, low: float, high: float) -> PhiBounds:
        return 1.0, 0.0, 0.0

    def curvature(self, v: Any, slopes: Any) -> Any:
        return 0.0

    def conjugate(self, slopes: Any) -> tuple[Any, Any, Any]:
        return np.clip(slopes, -1, 1), 0.0, 0.0


@dataclass(frozen=True)
class FloatPinball(FloatPhi):
    """φ(v) = max((1 − q)·v, −q·v), where q is the quantile."""

    quantile: float
    argument = staticmethod(residual)

    def phi(self, v: Any) -> tuple[Any, Any]:
        slopes = np.heaviside(v, self.quantile) - self.quantile
        return slopes * v, slopes

    def bounds(self, low: float, high: float) -> PhiBounds:
        below = self.quantile if low <= 0 else 0.0
        # Near 1, the quantile's own rounding matters.
        above = 1 - self.quantile + sys.float_info.epsilon if high >= 0 else 0.0
        return max(below, above, TINY), 0.0, 0.0


class FloatLogistic(FloatPhi):
    """φ(v) = ln(1 + exp(−v))."""

    argument = staticmethod(margin)

    def phi(self, v: Any) -> tuple[Any, Any]:
        values = np.logaddexp(0.0, -v)
        return values, np.expm1(-values)

    def bounds(self, low: float, high: float) -> PhiBounds:
        alpha = _exp_or_less(low)
        tail = _exp_or_less(-max(abs(low), abs(high)))
        return 1 / (1 + alpha), alpha, tail / (1 + tail) ** 2

    def curvature(self, v: Any, slopes: Any) -> Any:
        return -slopes * (1 + slopes)

    def conjugate(self, slopes: Any) -> tuple[Any, Any, Any]:
        p = np.clip(-slopes, _SMALLEST_SLOPE, 1 - 2.0**-53)
        both = np.stack([p, 1 - p])
        conjugates = (both * logarithm(both)).sum(axis=0)
        return -p, conjugates, 1 + abs(conjugates)


def _exp_or_less(v: float) -> float:
    """exp(v), or a smaller number where that would come near the ends of the floats' range."""
    return math.exp(min(v, _LARGEST_EXPONENT / 4)) if v > -_LARGEST_EXPONENT else 0.0


class FloatLogWealth(FloatPhi):
    """φ(v) = −ln v."""

    argument = staticmethod(prediction)
    is_logarithm = True

    def phi(self, v: Any) -> tuple[Any, Any]:
        return -np.log(v), -1.0 / v

    def bounds(self, low: float, high: float) -> PhiBounds | None:
        return (1 / low, 1.0, 1 / (high * high)) if low > TINY else None

    def curvature(self, v: Any, slopes: Any) -> Any:
        return slopes * slopes

    def conjugate(self, slopes: Any) -> tuple[Any, Any, Any]:
        p = np.maximum(-slopes, _SMALLEST_SLOPE)
        conjugates = -1 - logarithm(p)
        return -p, conjugates, 2 + abs(conjugates)


FLOAT_FORMS: dict[type, Any] = {
    Linear: FloatLinear,
    Quadratic: FloatQuadratic,
    Squared: FloatSquared,
    Absolute: FloatAbsolute,
    Logistic: FloatLogistic,
    LogWealth: FloatLogWealth,
    Pinball: FloatPinball,
}
# A record without fields serves every loss of its kind. Making it anew would slow each round.
_SHARED = {kind: form() for kind, form in FLOAT_FORMS.items() if not form.__match_args__}


def float_form(loss: Any) -> Any:
    """The record of a built-in loss, with the nearest floats in its fields."""
    kind = type(loss)
    if kind in _SHARED:
        return _SHARED[kind]
    if kind not in FLOAT_FORMS:
        raise NotImplementedError(f"FLOAT_FORMS has no record of the loss {kind.__name__}")
    form = FLOAT_FORMS[kind]
    return form(*[to_float(getattr(loss, name)) for name in form.__match_args__])


def is_regression(loss: Any) -> bool:
    """Whether a built-in loss, apart from its ridge, depends only on the residual a·x − y."""
    return FLOAT_FORMS[type(loss)].argument is residual


def float_label(loss: Any) -> float:
    """The float nearest to a built-in loss's label y, or 0 if it has none."""
    return loss.stored_label.nearest_float if isinstance(loss, Labelled) else 0.0
