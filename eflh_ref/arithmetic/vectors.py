"""Vectors as tuples. These run on any kind of number.

In one dimension a loop costs more than the arithmetic, so the busiest functions skip it.
"""

from collections.abc import Sequence
from functools import reduce
from operator import add, mul, sub

from .rationals import Matrix, Number, Vector


def dot(a: Sequence[Number], b: Sequence[Number]) -> Number:
    """The inner product a·b."""
    return a[0] * b[0] if len(a) == 1 else reduce(add, map(mul, a, b))


def plus(a: Vector, b: Vector) -> Vector:
    """a + b."""
    return tuple(map(add, a, b))


def minus(a: Vector, b: Vector) -> Vector:
    """a − b."""
    return (a[0] - b[0],) if len(a) == 1 else tuple(map(sub, a, b))


def scaled(c: Number, a: Sequence[Number]) -> Vector:
    """The vector a times the number c."""
    return (c * a[0],) if len(a) == 1 else tuple([c * entry for entry in a])


def weighted_sum(weights: Sequence[Number], points: Sequence[Vector]) -> Vector:
    """The sum of each point times its weight."""
    return tuple([dot(weights, coordinates) for coordinates in zip(*points)])


def norm_squared(a: Vector) -> Number:
    """‖a‖², in the Euclidean norm."""
    return a[0] * a[0] if len(a) == 1 else dot(a, a)


def apply(A: Matrix, x: Vector) -> Vector:
    """The matrix A times the vector x."""
    return tuple(dot(row, x) for row in A)


def diagonal(c: Number, d: int) -> Matrix:
    """c times the d × d identity matrix."""
    return tuple(tuple(c if i == j else 0 for j in range(d)) for i in range(d))


def outer(a: Vector, b: Vector) -> Matrix:
    """The outer product a·bᵀ."""
    return tuple(scaled(entry, b) for entry in a)


def matrix_sum(A: Matrix, B: Matrix) -> Matrix:
    """A + B."""
    return tuple(map(plus, A, B))
