"""Sums of linear, quadratic and squared losses, which prefix sums can hold."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from ..arithmetic.rationals import HALF, ZERO, Matrix, Number, Vector
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import apply, dot, matrix_sum, minus, norm_squared, outer, plus, scaled
from ..setting.domains import Ball, Box, Domain, Simplex
from ..setting.losses import (
    Absolute,
    Linear,
    Logistic,
    LogWealth,
    Pinball,
    Quadratic,
    Squared,
)

DIRECTIONAL = (Squared, Absolute, Logistic, LogWealth)  # what the searches know
_MATRIX_DIMENSION = 8  # above it, d² sums a round cost more than a search


class Polynomial(NamedTuple):
    """A·‖x‖² + xᵀMx + b·x + c. M is empty if it is not needed."""

    A: Number
    M: Matrix
    b: Vector
    c: Number

    def value(self, x: Vector, arithmetic: Arithmetic | None = None) -> Number:
        bent = dot(x, apply(self.M, x)) if self.M else 0
        return self.A * norm_squared(x) + bent + dot(self.b, x) + self.c

    def gradient(self, x: Vector, arithmetic: Arithmetic | None = None) -> Vector:
        g = plus(scaled(2 * self.A, x), self.b)
        return plus(g, scaled(2, apply(self.M, x))) if self.M else g

    def plus(self, other: "Polynomial") -> "Polynomial":
        M = matrix_sum(self.M, other.M) if self.M and other.M else self.M or other.M
        return Polynomial(self.A + other.A, M, plus(self.b, other.b), self.c + other.c)

    def since(self, earlier: "Polynomial") -> "Polynomial":
        """This prefix sum less an earlier one."""
        M = tuple(map(minus, self.M, earlier.M)) if earlier.M else self.M
        return Polynomial(self.A - earlier.A, M, minus(self.b, earlier.b), self.c - earlier.c)


def zero(d: int) -> Polynomial:
    return Polynomial(ZERO, (), (ZERO,) * d, ZERO)


def split(loss: Any) -> tuple[Polynomial | None, Any]:
    """A loss as A·‖x‖² + b·x + c, plus a loss with no ridge that is not a pinball.

    Either part may be None. A subclass stays whole, since its formula may differ.
    """
    kind = type(loss)
    if kind not in (Linear, Quadratic, Pinball) and not (kind in DIRECTIONAL and loss.ridge):
        return None, loss
    A = loss.ridge / 2
    if kind is Linear:
        return Polynomial(A, (), loss.g, ZERO), None
    if kind is Quadratic:
        half = loss.lambda_ / 2
        b, c = scaled(-loss.lambda_, loss.z), half * norm_squared(loss.z)
        return Polynomial(A + half, (), b, c), None
    if kind is Pinball:
        tilt = loss.quantile - HALF
        kink = Absolute(scaled(HALF, loss.a), loss.y / 2)
        return Polynomial(A, (), scaled(-tilt, loss.a), tilt * loss.y), kink
    return zero(loss.dimension)._replace(A=A), loss.but(ridge=ZERO)


def can_search(domain: Domain, rest: Iterable[Any]) -> bool:
    """Whether floats know this domain, and each loss that `split` left over."""
    known = all(loss is None or type(loss) in DIRECTIONAL for loss in rest)
    return known and type(domain) in (Box, Ball, Simplex)


def as_polynomial(loss: Any) -> Polynomial | None:
    """None for any other loss."""
    if type(loss) in (Linear, Quadratic):
        return split(loss)[0]
    if type(loss) is Squared and loss.dimension <= _MATRIX_DIMENSION:
        A, b, c = loss.ridge / 2, scaled(-2 * loss.y, loss.a), loss.y**2
        if loss.dimension == 1:
            return Polynomial(A + loss.a[0] ** 2, (), b, c)
        return Polynomial(A, outer(loss.a, loss.a), b, c)
    return None
