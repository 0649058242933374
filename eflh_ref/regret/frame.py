"""Coordinates in which a domain fits the unit ball, so that floats lose nothing to its position."""

from typing import NamedTuple

from gmpy2 import mpq

from ..arithmetic.rationals import ONE, ZERO, Number, Vector, magnitude
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import minus, scaled
from ..fast.domains import FloatDomain, float_domain
from ..setting.domains import Ball, Box, Domain


class Frame(NamedTuple):
    """x = origin + unit·z, where z lies in `domain`."""

    origin: Vector
    unit: Number
    domain: FloatDomain


def frame_of(domain: Domain) -> Frame:
    zeros = (ZERO,) * domain.dimension
    unit = mpq(2) ** magnitude(domain.diameter(Unrounded()))  # more than half the diameter
    if isinstance(domain, Box):
        half = scaled(1 / unit, minus(domain.upper, domain.middle))
        return Frame(domain.middle, unit, float_domain(Box(scaled(-1, half), half)))
    if isinstance(domain, Ball):
        return Frame(domain.center, unit, float_domain(Ball(zeros, domain.radius / unit)))
    return Frame(zeros, ONE, float_domain(domain))
