"""The setting of the paper's section 2, as every algorithm and expert sees it."""

from dataclasses import dataclass

from ..arithmetic.rationals import Number, Vector, short_repr
from ..arithmetic.rounding import Arithmetic
from .domains import Domain


@dataclass(frozen=True, slots=True)
class Game:
    """T rounds in a domain of diameter at most D, with gradients no longer than G."""

    domain: Domain
    G: Number
    D: Number
    T: int
    start: Vector
    arithmetic: Arithmetic

    def __repr__(self) -> str:
        return short_repr(self, domain=self.domain, G=self.G, D=self.D, T=self.T)

    def project(self, y: Vector) -> Vector:
        """The nearest point of the domain. Rounding comes first, so the result is inside."""
        return self.domain.project(self.arithmetic.point(y), self.arithmetic)
