"""Coordinates in which a domain fits the unit ball, and the way between them and floats.

Floats would lose a small domain that lies far from 0, and overflow on a huge one. So every
computation in floats uses these coordinates, and the change of coordinates itself is exact.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from gmpy2 import mpq

from ..arithmetic.rationals import ONE, ZERO, Number, Vector, magnitude
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import minus, plus, scaled
from ..errors import InputError
from ..fast.domains import Array, FloatDomain, float_domain
from ..setting.domains import Ball, Box
from ..setting.game import Domain

# The ways in which a computation in floats gives up. `to_float` raises InputError on overflow.
FLOAT_FAILURES = (InputError, ArithmeticError, MemoryError, np.linalg.LinAlgError)


@dataclass(frozen=True)
class Normalized:
    """A domain as the points x = origin + unit·z, for z in `floats`, where ‖z‖ <= 1."""

    origin: Vector
    unit: Number
    floats: FloatDomain

    @cached_property
    def is_centred(self) -> bool:
        """Whether the origin is 0."""
        return not any(self.origin)

    def original(self, z: Array) -> Vector:
        """The point x that the floats z stand for, exactly."""
        return plus(self.origin, scaled(self.unit, to_rationals(z)))


def normalize(domain: Domain) -> Normalized:
    """Centre a box or a ball at 0, and scale it by a power of 2. A simplex stays as it is."""
    zeros = (ZERO,) * domain.dimension
    unit = mpq(2) ** magnitude(domain.diameter(Unrounded()))  # more than half the diameter
    if isinstance(domain, Box):
        corner = scaled(1 / unit, minus(domain.upper, domain.middle))
        return Normalized(domain.middle, unit, float_domain(Box(scaled(-1, corner), corner)))
    if isinstance(domain, Ball):
        return Normalized(domain.center, unit, float_domain(Ball(zeros, domain.radius / unit)))
    return Normalized(zeros, ONE, float_domain(domain))


def quiet_floats() -> np.errstate:
    """A context that ignores floating-point flags, so the results must be checked for overflow.

    The flags cannot be trusted: some builds of BLAS raise none, and others raise false ones.
    """
    return np.errstate(all="ignore")


def check_finite(*arrays: Any) -> None:
    """Raise FloatingPointError if any entry is infinite or NaN."""
    if not all(np.isfinite(array).all() for array in arrays):
        raise FloatingPointError


def to_rationals(floats: Array) -> Vector:
    """The exact values of some floats. It raises FloatingPointError if one is infinite or NaN."""
    check_finite(floats)
    return tuple(map(mpq, floats.tolist()))
