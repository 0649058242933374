"""The setting of the paper's section 2, as every algorithm and expert sees it."""

from dataclasses import dataclass
from typing import Any

from ..arithmetic.rationals import Matrix, Number, Vector, integer, short_repr
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import minus, scaled
from .domains import Domain
from .shortcuts import rounded_projection, rounded_step


@dataclass(frozen=True, slots=True)
class Game:
    """All that an algorithm or an expert is told before round 1."""

    domain: Domain  # the convex set K in which the plays lie
    G: Number  # a bound on the norm of every gradient
    D: Number  # a bound on the domain's diameter
    T: int  # the horizon: the number of rounds
    start: Vector  # the point at which every expert begins
    arithmetic: Arithmetic

    def __repr__(self) -> str:
        return short_repr(self, domain=self.domain, G=self.G, D=self.D, T=self.T)

    def project(self, y: Vector) -> Vector:
        """The point of the domain nearest to y. y is rounded first, so the result is inside."""
        return self.domain.project(self.arithmetic.point(y), self.arithmetic)

    def descend_in_norm(self, x: Vector, size: Number, g: Vector, A: Matrix) -> Vector:
        """x − size·A⁻¹g, rounded. A is symmetric and positive definite."""
        arithmetic = self.arithmetic
        y = rounded_step(x, size, g, A, arithmetic)
        if y is not None:
            return y
        return arithmetic.point(minus(x, scaled(size, arithmetic.solve(A, g))))

    def project_in_norm(self, y: Vector, A: Matrix) -> Vector:
        """The point x of the domain with the least (x − y)ᵀA(x − y), rounded."""
        domain: Any = self.domain
        x = rounded_projection(domain, y, A, self.arithmetic)
        if x is None:
            x = domain.project_in_norm(y, A, self.arithmetic)
        return self.project(x)


def checked_interval(s: object, t: object, last: int) -> tuple[int, int]:
    """A caller's interval [s, t] as whole numbers, with 1 <= s <= t <= last."""
    first = integer(s, "the interval's first round", 1, last)
    return first, integer(t, "the interval's last round", first, last)
