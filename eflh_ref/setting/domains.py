"""The convex sets K in which a game is played."""

from dataclasses import dataclass
from functools import reduce
from itertools import accumulate
from typing import ClassVar

from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, Undecided, Unsupported, rounded_up
from ..arithmetic.exact import NumberLike, VectorLike
from ..arithmetic.formatting import brief
from ..arithmetic.parsing import integer, positive, vector
from ..arithmetic.rationals import ONE, ZERO, Matrix, Number, Vector
from ..arithmetic.reprs import short_repr
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import diagonal, dot, minus, norm_squared, plus, scaled
from ..errors import InputError
from ..limits import MAX_DIMENSION
from .game import Domain
from .projections import onto_ball, onto_polytope, simplex_bounds


def extent(domain: Domain, a: Vector, arithmetic: Arithmetic) -> tuple[Number, Number]:
    """The least and the greatest value of a·x, over the points x of the domain."""
    if type(domain) is Simplex:
        return min(a), max(a)
    if type(domain) is Ball:
        middle = dot(a, domain.center)
        spread = domain.radius * arithmetic.sqrt(norm_squared(a))
        return middle - spread, middle + spread
    lowest = domain.lowest(a, arithmetic)
    highest = domain.lowest(scaled(-1, a), arithmetic)
    return dot(a, lowest), dot(a, highest)


def bounding_box(domain: Domain, arithmetic: Arithmetic) -> "Box":
    """The least box that holds the domain, with any irrational side rounded outward."""
    d = domain.dimension
    if isinstance(domain, Box):
        return domain
    if isinstance(domain, Simplex):
        return Box([0] * d, [1] * d)
    if isinstance(domain, Ball):
        radii = (domain.radius,) * d
        return Box(minus(domain.center, radii), plus(domain.center, radii))
    ends = [extent(domain, axis, arithmetic) for axis in diagonal(ONE, d)]
    return Box([-rounded_up(-low) for low, _ in ends], [rounded_up(high) for _, high in ends])


class BuiltIn(Domain):
    """The three built-in domains. Their extra methods give the losses' constants, and serve ONS."""

    name: ClassVar[str]
    __repr__ = short_repr

    @property
    def freedom(self) -> int:
        """The number of independent directions in which a point can move."""
        return self.dimension

    def along(self, v: Vector) -> Vector:
        """The projection of the vector v on the directions in which a point can move."""
        return v

    def reach_squared(self, z: Vector, arithmetic: Arithmetic) -> Number:
        """The largest squared distance from z to a point of the domain."""
        raise NotImplementedError

    def _project_from_outside(self, y: Vector, A: Matrix, arithmetic: Arithmetic) -> Vector:
        """`project_in_norm`, for a y that is known to lie outside."""
        raise NotImplementedError

    def project_in_norm(self, y: Vector, A: Matrix, arithmetic: Arithmetic) -> Vector:
        """The x in the domain with the least (x − y)ᵀA(x − y), for a positive definite A."""
        if self.dimension == 1:
            return self.project(y, arithmetic)
        try:
            if self.contains(y):
                return y
        except Undecided:
            raise Undecided("an ONS projection in more than one dimension may be active") from None
        if isinstance(arithmetic, Enclosing):
            raise Unsupported("an ONS projection in more than one dimension is active")
        return self._project_from_outside(y, A, arithmetic)


@dataclass(init=False, repr=False)
class Box(BuiltIn):
    """The points x with lower[i] <= x[i] <= upper[i] in every coordinate i."""

    name: ClassVar[str] = "box"
    lower: Vector
    upper: Vector

    def __init__(self, lower: VectorLike, upper: VectorLike) -> None:
        self.lower = vector(lower, "lower")
        self.upper = vector(upper, "upper")
        if len(self.lower) != len(self.upper):
            raise InputError(
                f"lower has dimension {len(self.lower)}, but upper has dimension {len(self.upper)}"
            )
        for i, (low, high) in enumerate(zip(self.lower, self.upper)):
            if low > high:
                raise InputError(
                    f"the box is empty: lower[{i}] = {brief(low)} is above "
                    f"upper[{i}] = {brief(high)}"
                )
        if self.lower == self.upper:
            raise InputError("lower equals upper, so the diameter is 0")

    @property
    def dimension(self) -> int:
        """The number of coordinates."""
        return len(self.lower)

    @property
    def middle(self) -> Vector:
        """The centre of the box, which is the default start."""
        return tuple((low + high) / 2 for low, high in zip(self.lower, self.upper))

    @property
    def freedom(self) -> int:
        """The number of sides that have a positive length."""
        return sum(low < high for low, high in zip(self.lower, self.upper))

    def diameter(self, arithmetic: Arithmetic) -> Number:
        """The length of the diagonal."""
        return arithmetic.sqrt(norm_squared(minus(self.upper, self.lower)))

    def contains(self, x: Vector) -> bool:
        """Whether every coordinate of x is within its bounds."""
        return all(low <= entry <= high for low, entry, high in zip(self.lower, x, self.upper))

    def project(self, y: Vector, arithmetic: Arithmetic) -> Vector:
        """The nearest point to y, which has each coordinate clipped to its bounds."""
        raised = map(arithmetic.max, y, self.lower)
        return tuple(map(arithmetic.min, raised, self.upper))

    def lowest(self, g: Vector, arithmetic: Arithmetic) -> Vector:
        """A corner x with the least g·x."""
        return tuple(low if c > 0 else high for c, low, high in zip(g, self.lower, self.upper))

    def along(self, v: Vector) -> Vector:
        """The vector v, with 0 in each coordinate that the box holds fixed."""
        return tuple(c if low < high else ZERO for c, low, high in zip(v, self.lower, self.upper))

    def reach_squared(self, z: Vector, arithmetic: Arithmetic) -> Number:
        """The squared distance from z to the farthest corner."""
        to_the_far_corner = map(arithmetic.max, minus(z, self.lower), minus(self.upper, z))
        return norm_squared(tuple(to_the_far_corner))

    def _project_from_outside(self, y: Vector, A: Matrix, arithmetic: Arithmetic) -> Vector:
        first = self.project(y, arithmetic)
        return onto_polytope(
            y, A, first, self.lower, self.upper, keep_sum=False, arithmetic=arithmetic
        )


@dataclass(init=False, repr=False)
class Ball(BuiltIn):
    """The points x with ‖x − center‖ <= radius, in the Euclidean norm."""

    name: ClassVar[str] = "ball"
    center: Vector
    radius: Number

    def __init__(self, center: VectorLike, radius: NumberLike) -> None:
        self.center = vector(center, "center")
        self.radius = positive(radius, "radius")

    @property
    def dimension(self) -> int:
        """The number of coordinates."""
        return len(self.center)

    @property
    def middle(self) -> Vector:
        """The centre, which is the default start."""
        return self.center

    def diameter(self, arithmetic: Arithmetic) -> Number:
        """Twice the radius."""
        return 2 * self.radius

    def contains(self, x: Vector) -> bool:
        """Whether x is within the radius of the centre."""
        return bool(norm_squared(minus(x, self.center)) <= self.radius**2)

    def project(self, y: Vector, arithmetic: Arithmetic) -> Vector:
        """The nearest point to y: y itself, or y pulled toward the centre until it is inside."""
        offset = minus(y, self.center)
        radius_squared = self.radius * self.radius
        # Unlike a comparison, `max` also works for an enclosure that straddles the boundary.
        distance_squared = arithmetic.max(norm_squared(offset), radius_squared)
        if distance_squared is radius_squared:
            return y
        # The root is rounded down, so the point stays inside.
        shrink = arithmetic.sqrt(radius_squared / distance_squared)
        return plus(self.center, scaled(shrink, offset))

    def lowest(self, g: Vector, arithmetic: Arithmetic) -> Vector:
        """A point x with the least g·x. It lies on the boundary, opposite to g."""
        if not any(g):
            return self.center
        to_the_boundary = arithmetic.sqrt(self.radius * self.radius / norm_squared(g))
        return minus(self.center, scaled(to_the_boundary, g))

    def reach_squared(self, z: Vector, arithmetic: Arithmetic) -> Number:
        """The squared distance from z to the far side of the ball."""
        reach = arithmetic.sqrt(norm_squared(minus(z, self.center))) + self.radius
        return reach * reach

    def _project_from_outside(self, y: Vector, A: Matrix, arithmetic: Arithmetic) -> Vector:
        offset = onto_ball(minus(y, self.center), A, self.radius, arithmetic)
        return self.project(plus(self.center, offset), arithmetic)


@dataclass(init=False, repr=False)
class Simplex(BuiltIn):
    """The probability vectors with `dimension` coordinates: x >= 0, and the sum of x is 1."""

    name: ClassVar[str] = "simplex"
    dimension: int = 2

    def __init__(self, dimension: NumberLike) -> None:
        self.dimension = integer(dimension, "dimension", 1, MAX_DIMENSION)
        if self.dimension == 1:
            raise InputError("a simplex of dimension 1 is a single point, so the diameter is 0")

    @property
    def middle(self) -> Vector:
        """The uniform distribution, which is the default start."""
        return (mpq(1, self.dimension),) * self.dimension

    @property
    def freedom(self) -> int:
        """One less than the dimension, since the sum is fixed."""
        return self.dimension - 1

    def diameter(self, arithmetic: Arithmetic) -> Number:
        """√2, the distance between two vertices."""
        return arithmetic.sqrt(mpq(2))

    def contains(self, x: Vector) -> bool:
        """Whether x is a probability vector."""
        # An enclosure has no ==, so equality is asked as two inequalities.
        return bool(1 <= sum(x) <= 1) and all(entry >= 0 for entry in x)

    def project(self, y: Vector, arithmetic: Arithmetic) -> Vector:
        """The nearest probability vector to y."""
        # Lower every coordinate by the one amount that leaves the positive parts summing to 1.
        sums = accumulate(arithmetic.descending(y))
        drop = reduce(arithmetic.max, ((total - ONE) / k for k, total in enumerate(sums, 1)))
        return tuple(arithmetic.max(entry - drop, ZERO) for entry in y)

    def lowest(self, g: Vector, arithmetic: Arithmetic) -> Vector:
        """A vertex x with the least g·x."""
        best = g.index(min(g))
        return tuple(ONE if i == best else ZERO for i in range(self.dimension))

    def along(self, v: Vector) -> Vector:
        """The vector v less its mean, so that its coordinates sum to 0."""
        mean = sum(v) / self.dimension
        return tuple(entry - mean for entry in v)

    def reach_squared(self, z: Vector, arithmetic: Arithmetic) -> Number:
        """The squared distance from z to the farthest vertex."""
        return norm_squared(z) + 1 - 2 * reduce(arithmetic.min, z)

    def _project_from_outside(self, y: Vector, A: Matrix, arithmetic: Arithmetic) -> Vector:
        first = self.project(y, arithmetic)
        lower, upper = simplex_bounds(self.dimension)
        return onto_polytope(y, A, first, lower, upper, keep_sum=True, arithmetic=arithmetic)


BUILT_IN_DOMAINS = (Box, Ball, Simplex)
