"""Random inputs for the samplers, and a little algebra apart from the code under test."""

from collections.abc import Iterator
from random import Random
from typing import TypeAlias

from gmpy2 import mpq

from eflh_ref.arithmetic.rationals import Matrix, Number, Vector
from eflh_ref.setting.domains import Ball, Box, Simplex

Properties: TypeAlias = Iterator[tuple[str, bool]]
BuiltInDomain: TypeAlias = Box | Ball | Simplex


def vector(random: Random, d: int, size: Number = 1) -> Vector:
    """A vector with entries between −size and size, which no binary grid holds."""
    return tuple(size * mpq(random.randint(-998, 998), 999) for _ in range(d))


def matrix(random: Random, d: int) -> Matrix:
    """A positive definite matrix that is far from diagonal: I/100 + B·Bᵀ."""
    B = [[random.randint(-3, 3) for _ in range(d)] for _ in range(d)]
    return tuple(tuple(mpq(i == j, 100) + inner(B[i], B[j]) for j in range(d)) for i in range(d))


def domains(random: Random, d: int) -> list[BuiltInDomain]:
    """Each kind of domain, off centre and with positive coordinates. A box may have a flat side."""
    corner = [2 + entry for entry in vector(random, d)]
    sides = [mpq(random.randint(1, 9), 7) * (i != 2) for i in range(d)]
    box = Box(corner, [low + side for low, side in zip(corner, sides)])
    return [box, Ball(corner, mpq(6, 7)), *([Simplex(d)] if d > 1 else [])]


def targets(random: Random, domain: BuiltInDomain) -> list[Vector]:
    """Points to project: the middle, points from near to far, and one whose entries have ties."""
    d = domain.dimension
    offsets = [vector(random, d, size) for size in (0, mpq(1, 50), mpq(1, 2), 1, 1, 3, 10**4)]
    offsets.append(tuple(random.choice([-1, 0, 1]) for _ in range(d)))
    return [toward(domain.middle, offset) for offset in offsets]


def inner(a: Vector | list[int], b: Vector | list[int]) -> Number:
    """The inner product."""
    return sum(p * q for p, q in zip(a, b, strict=True))


def toward(x: Vector, v: Vector, step: Number = 1) -> Vector:
    """x + step·v."""
    return tuple(p + step * q for p, q in zip(x, v, strict=True))
