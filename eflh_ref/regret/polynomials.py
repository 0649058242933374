"""Sums of linear, quadratic and squared losses, which prefix sums can hold."""

from typing import NamedTuple

from ..arithmetic.rationals import ZERO, Matrix, Number, Vector
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import apply, dot, matrix_sum, minus, norm_squared, outer, plus, scaled
from ..setting.losses import Linear, Loss, Quadratic, Squared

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


def as_polynomial(loss: Loss) -> Polynomial | None:
    """None for any other loss, and for a subclass, whose formula may differ."""
    if type(loss) is Linear:
        return Polynomial(ZERO, (), loss.g, ZERO)
    if type(loss) is Quadratic:
        half = loss.lambda_ / 2
        return Polynomial(half, (), scaled(-loss.lambda_, loss.z), half * norm_squared(loss.z))
    if type(loss) is Squared and loss.dimension <= _MATRIX_DIMENSION:
        b, c = scaled(-2 * loss.y, loss.a), loss.y**2
        if loss.dimension == 1:
            return Polynomial(loss.a[0] ** 2, (), b, c)
        return Polynomial(ZERO, outer(loss.a, loss.a), b, c)
    return None
