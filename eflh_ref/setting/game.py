"""The setting of the paper's section 2, as every algorithm and expert sees it."""

from dataclasses import dataclass
from typing import Any, Protocol

from ..arithmetic.rationals import Matrix, Number, Vector
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import minus, scaled


class Loss(Protocol):
    """A convex function. It may also have the method `constants`, as the built-in losses do."""

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        """The loss of the point x."""

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        """A subgradient at the point x."""


class Domain(Protocol):
    """A closed, bounded, convex set. ONS also needs a method `project_in_norm`, as on `Box`."""

    @property
    def dimension(self) -> int:
        """The number of coordinates of a point."""

    @property
    def middle(self) -> Vector:
        """A point of the set, at which the experts begin unless the game has its own `start`."""

    def diameter(self, arithmetic: Arithmetic) -> Number:
        """The largest Euclidean distance between two of its points."""

    def contains(self, x: Vector) -> bool:
        """Whether the point x lies in the set."""

    def project(self, y: Vector, arithmetic: Arithmetic) -> Vector:
        """The point of the set that is nearest to y. Any rounding must keep it inside."""

    def lowest(self, g: Vector, arithmetic: Arithmetic) -> Vector:
        """A point x of the set at which g·x is least."""


@dataclass(frozen=True, slots=True)
class Game:
    """All that an algorithm or an expert is told before its first round."""

    domain: Domain  # the convex set K in which the plays lie
    G: Number  # a bound on the norm of every gradient
    D: Number  # a bound on the domain's diameter
    T: int  # the horizon: the number of rounds
    start: Vector  # the point at which an expert begins
    arithmetic: Arithmetic
    warm_start: bool = False  # whether an expert that is born later begins at the last play

    def project(self, y: Vector) -> Vector:
        """The point of the domain nearest to y. y is rounded first, so the result is inside."""
        return self.domain.project(self.arithmetic.point(y), self.arithmetic)

    def descend_in_norm(self, x: Vector, size: Number, g: Vector, A: Matrix) -> Vector:
        """x − size·A⁻¹g, rounded. A is symmetric and positive definite."""
        return self.arithmetic.point(minus(x, scaled(size, self.arithmetic.solve(A, g))))

    def project_in_norm(self, y: Vector, A: Matrix) -> Vector:
        """The point x of the domain with the least (x − y)ᵀA(x − y), rounded."""
        domain: Any = self.domain  # Only a domain that is used with ONS has this method.
        return self.project(domain.project_in_norm(y, A, self.arithmetic))
