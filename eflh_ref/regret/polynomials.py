"""The polynomial part of a loss, which can be summed over many rounds exactly and in advance.

Types are compared with `type`, not `isinstance`, since a subclass may change the formula.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ..arithmetic.rationals import ZERO, Matrix, Number, Vector
from ..arithmetic.vectors import apply, dot, matrix_sum, minus, norm_squared, plus, scaled
from ..setting.domains import BUILT_IN_DOMAINS
from ..setting.game import Domain
from ..setting.losses import BUILT_IN_LOSSES, Directional, Squared

_MAX_MATRIX_DIMENSION = 8  # above it, adding a d × d matrix every round costs more than a search


class Polynomial(NamedTuple):
    """The convex function A·‖x‖² + xᵀMx + b·x + c. An empty M stands for the zero matrix."""

    A: Number
    M: Matrix
    b: Vector
    c: Number

    def value(self, x: Vector) -> Number:
        """The polynomial's value at x."""
        value = self.A * norm_squared(x) + dot(self.b, x) + self.c
        if self.M:
            value += dot(x, apply(self.M, x))
        return value

    def gradient(self, x: Vector) -> Vector:
        """The polynomial's gradient at x."""
        g = plus(scaled(2 * self.A, x), self.b)
        if self.M:
            g = plus(g, scaled(2, apply(self.M, x)))
        return g

    def plus(self, other: "Polynomial") -> "Polynomial":
        """The sum of the two polynomials."""
        M = matrix_sum(self.M, other.M) if self.M and other.M else self.M or other.M
        return Polynomial(self.A + other.A, M, plus(self.b, other.b), self.c + other.c)

    def since(self, earlier: "Polynomial") -> "Polynomial":
        """This prefix sum less an earlier one, which leaves the sum of the rounds between them."""
        M = tuple(map(minus, self.M, earlier.M)) if earlier.M else self.M
        return Polynomial(self.A - earlier.A, M, minus(self.b, earlier.b), self.c - earlier.c)

    def substituted(self, origin: Vector, unit: Number) -> "Polynomial":
        """The same function as a polynomial in z, where x = origin + unit·z."""
        M = tuple(scaled(unit**2, row) for row in self.M)
        b = scaled(unit, self.gradient(origin))
        return Polynomial(self.A * unit**2, M, b, self.value(origin))


def zero(dimension: int) -> Polynomial:
    """The polynomial that is 0 everywhere."""
    return Polynomial(ZERO, (), (ZERO,) * dimension, ZERO)


def split(loss: Any) -> tuple[Polynomial | None, Any]:
    """Write a loss as a polynomial with no matrix, plus a remainder. Either may be None.

    The remainder of a built-in loss is a `Directional` loss that stays whole, with no ridge. A loss
    of the user's own is all remainder.
    """
    if type(loss) not in BUILT_IN_LOSSES:
        return None, loss
    parts = loss.bare_parts()
    if parts is not None:
        return Polynomial(parts.A + loss.ridge / 2, (), parts.b, parts.c), parts.rest
    if not loss.ridge:
        return None, loss
    return zero(loss.dimension)._replace(A=loss.ridge / 2), loss.but(ridge=ZERO)


def is_bare_directional(loss: Any) -> bool:
    """Whether this is a built-in loss φ(a·x), with no ridge."""
    return type(loss) in BUILT_IN_LOSSES and isinstance(loss, Directional) and not loss.ridge


def is_small_squared(loss: Any) -> bool:
    """Whether this is a squared loss in so few dimensions that its matrix is worth writing out."""
    return type(loss) is Squared and loss.dimension <= _MAX_MATRIX_DIMENSION


def sum_of_squared(losses: Sequence[Squared]) -> Polynomial:
    """The sum of some squared losses, with M = Σ a·aᵀ. In one dimension, M goes into A."""
    columns = list(zip(*(loss.a for loss in losses)))
    labels = [loss.y for loss in losses]
    A = sum(loss.ridge for loss in losses) / 2
    b = tuple(-2 * dot(labels, column) for column in columns)
    c = dot(labels, labels)
    d = len(columns)
    triangle = [[dot(columns[i], columns[j]) for j in range(i + 1)] for i in range(d)]
    if d == 1:
        return Polynomial(A + triangle[0][0], (), b, c)
    M = tuple(tuple(triangle[max(i, j)][min(i, j)] for j in range(d)) for i in range(d))
    return Polynomial(A, M, b, c)


def as_polynomial(loss: Any) -> Polynomial | None:
    """A loss that is all polynomial, or a squared one in a few dimensions. None for any other."""
    if is_small_squared(loss):
        return sum_of_squared([loss])
    polynomial, remainder = split(loss)
    return polynomial if remainder is None else None


def can_search(domain: Domain, losses: Iterable[Any]) -> bool:
    """Whether the searches in floats have formulas for this domain and all of these losses."""
    are_known = all(type(loss) in BUILT_IN_LOSSES for loss in losses)
    return are_known and type(domain) in BUILT_IN_DOMAINS
