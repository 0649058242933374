"""The types that the algorithms compute with, and the sizes of a rational."""

from typing import Any, TypeAlias

from gmpy2 import mpq

# Anything with + - * /: a rational, an enclosure, or a symbol in a proof.
Number: TypeAlias = Any
Vector: TypeAlias = tuple[Number, ...]
Matrix: TypeAlias = tuple[Vector, ...]

ZERO, HALF, ONE = mpq(0), mpq(1, 2), mpq(1)


def size(q: Number) -> int:
    """The number of bits in the longer of q's numerator and denominator."""
    return int(max(q.numerator.bit_length(), q.denominator.bit_length()))


def magnitude(q: Number) -> int:
    """log₂ |q|, to within 1."""
    return int(q.numerator.bit_length() - q.denominator.bit_length())
