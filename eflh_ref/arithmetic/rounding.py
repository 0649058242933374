"""What the algorithms need beyond + - * /, and the exact arithmetic that supplies it.

The methods of `Arithmetic` are the only places where a number is ever rounded.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, Protocol, TypeAlias

import gmpy2
from flint import fmpq, fmpq_mat
from gmpy2 import is_square, isqrt, mpfr, mpq, mpz

from ..errors import InputError
from ..limits import MAX_UNROUNDED_BITS
from .rationals import HALF, ONE, ZERO, Matrix, Number, Vector, magnitude, size
from .vectors import scaled

DEFAULT_BITS = 128
_GUARD_BITS = 32  # extra bits, so that a function's own error stays below the precision
_UNIT_WEIGHT = mpfr(1)
_NEGLIGIBLE = 2**16  # e^-x counts as 0 once x is this far past the precision

# An expert's weight. It is positive, and can be far too small to write as a fraction.
Weight: TypeAlias = Any


class Arithmetic(Protocol):
    """The square root, logarithm, exponential and rounding that an algorithm runs with.

    The same code then runs on rounded rationals, on unrounded ones, or on enclosures.
    """

    bits: int  # the precision

    def sqrt(self, x: Number) -> Number:
        """The square root of x. It is exact if it is rational, and is never rounded up."""

    def log(self, x: Number) -> Number:
        """The natural logarithm of x."""

    def exp(self, x: Number) -> Number:
        """e to the power x."""

    def min(self, a: Number, b: Number) -> Number:
        """The smaller of a and b. Unlike Python's `min`, it works on enclosures that overlap."""

    def max(self, a: Number, b: Number) -> Number:
        """The larger of a and b. Unlike Python's `max`, it works on enclosures that overlap."""

    def descending(self, values: Iterable[Number]) -> list[Number]:
        """The values, sorted from the largest to the smallest."""

    def solve(self, A: Matrix, b: Vector) -> Vector:
        """The x with A·x = b. Raises ZeroDivisionError if A is singular."""

    def point(self, x: Vector) -> Vector:
        """Round a point that an expert carries to the next round."""

    def round_gradient(self, g: Vector) -> Vector:
        """Round a gradient that ONS adds to its matrix, and so carries to the next round."""

    def gradient(self, g: Vector) -> Vector:
        """Another name for `round_gradient`, which users' experts may call."""
        return self.round_gradient(g)

    def weight(self, x: Number) -> Weight:
        """The positive number x, as a weight."""

    def times(self, w: Weight, factor: Number) -> Weight:
        """The weight w·factor."""

    def total(self, weights: Sequence[Weight]) -> Number:
        """The sum of the weights, as an ordinary number."""

    def shares(self, weights: Sequence[Weight]) -> Vector:
        """Each weight divided by the sum of them all. The shares are positive, and sum to 1."""


def rational_root(x: Number) -> Number | None:
    """The square root of x if it is rational, and otherwise None."""
    if is_square(x.denominator) and is_square(x.numerator):
        return mpq(isqrt(x.numerator), isqrt(x.denominator))
    return None


def to_flint(q: Number) -> Any:
    """The rational q, in the type that the FLINT library computes with."""
    return fmpq(int(q.numerator), int(q.denominator))


class Unrounded(Arithmetic):
    """Rationals, with only √, ln and exp rounded, to `bits`. `GD` is the game's G·D.

    The numbers grow from round to round, until they pass a limit and the game is refused.
    """

    def __init__(self, bits: int = DEFAULT_BITS, GD: Number = ONE) -> None:
        self.bits, self._GD = bits, GD
        # A difference of losses is divided by G·D, so a small G·D needs finer logarithms.
        bits_for_scale = max(0, -magnitude(GD))
        self._fine = gmpy2.context(precision=bits + _GUARD_BITS + bits_for_scale)

    def __reduce__(self) -> tuple[Any, ...]:
        return Unrounded, (self.bits, self._GD)  # a gmpy2 context cannot be pickled

    def sqrt(self, x: Number) -> Number:
        if (root := rational_root(x)) is not None:
            return root
        # The root is rounded down to a multiple of this unit, which is below root/2^bits.
        unit = mpq(2) ** (magnitude(x) // 2 - self.bits - 1)
        return unit * isqrt(x // (unit * unit))

    def log(self, x: Number) -> Number:
        fine = self._fine
        if x > HALF:  # rounding x itself would lose a logarithm near 0
            return mpq(fine.log1p(mpfr(mpq(x - 1), fine.precision, fine)))
        return mpq(fine.log(mpfr(x, fine.precision, fine)))

    def exp(self, x: Number) -> Number:
        fine = self._fine
        if x < -fine.precision - _NEGLIGIBLE:
            return ZERO
        return mpq(fine.exp(mpfr(mpq(x), fine.precision + _GUARD_BITS, fine)))

    def min(self, a: Number, b: Number) -> Number:
        return a if a < b else b

    def max(self, a: Number, b: Number) -> Number:
        return a if a > b else b

    def descending(self, values: Iterable[Number]) -> list[Number]:
        return sorted(values, reverse=True)

    def solve(self, A: Matrix, b: Vector) -> Vector:
        if len(b) == 1:
            return (mpq(b[0]) / A[0][0],)
        matrix = fmpq_mat([[to_flint(entry) for entry in row] for row in A])
        solution = matrix.solve(fmpq_mat([[to_flint(entry)] for entry in b]))
        return tuple(mpq(int(entry.p), int(entry.q)) for entry in solution.entries())

    def point(self, x: Vector) -> Vector:
        _refuse_growth(x, MAX_UNROUNDED_BITS // 16, "an expert's point")
        return x

    def round_gradient(self, g: Vector) -> Vector:
        return g

    def weight(self, x: Number) -> Weight:
        return x

    def times(self, w: Weight, factor: Number) -> Weight:
        return w * factor

    def total(self, weights: Sequence[Weight]) -> Number:
        return sum(weights)

    def shares(self, weights: Sequence[Weight]) -> Vector:
        _refuse_growth(weights, MAX_UNROUNDED_BITS, "the weights")
        W = sum(weights)
        return tuple(w / W for w in weights)


def _refuse_growth(numbers: Sequence[Number], limit: int, what: str) -> None:
    """Raise InputError if the numbers take more than `limit` bits in all."""
    if sum(map(size, numbers)) > limit:
        raise InputError(
            f"with precision null, {what} grew past the limit of {limit:,} bits; "
            "use fewer rounds, or a precision such as 128"
        )


class Rounded(Unrounded):
    """Rationals, with the points and weights rounded too, so that every round costs the same.

    `start`, G and D are the game's. They place and scale the grids that numbers are rounded to.
    """

    def __init__(self, bits: int, start: Vector, G: Number, D: Number) -> None:
        super().__init__(bits, G * D)
        self.start = start
        self._scales = (G, D)
        self.point_grid = mpq(2) ** (magnitude(D) - bits - 1)  # at most D/2^bits
        self._gradient_grid = mpq(2) ** (magnitude(G) - bits - 1)
        self._weights = gmpy2.context(precision=bits)
        self._share_denominator = mpz(2) ** bits
        # Every birth asks for ln T and a few roots again.
        self.sqrt = lru_cache(256)(self.sqrt)  # type: ignore[method-assign]
        self.log = lru_cache(256)(self.log)  # type: ignore[method-assign]

    def __reduce__(self) -> tuple[Any, ...]:
        return Rounded, (self.bits, self.start, *self._scales)

    def point(self, x: Vector) -> Vector:
        # The grid passes through the start, so shifting a problem shifts its plays exactly.
        return tuple(map(self._down_to_grid, x, self.start))

    def _down_to_grid(self, entry: Number, origin: Number) -> Number:
        h = self.point_grid
        if not origin:  # the usual case, which is quicker without the shift
            return entry // h * h
        return origin + (entry - origin) // h * h

    def round_gradient(self, g: Vector) -> Vector:
        h = self._gradient_grid
        return tuple(mpz(entry / h) * h for entry in g)  # toward 0, so that |g| <= G still

    def weight(self, x: Number) -> Weight:
        return self._weights.mul(_UNIT_WEIGHT, x)

    def times(self, w: Weight, factor: Number) -> Weight:
        return self._weights.mul(w, factor)

    def total(self, weights: Sequence[Weight]) -> Number:
        return mpq(self._weights.fsum(weights))

    def shares(self, weights: Sequence[Weight]) -> Vector:
        context, denominator = self._weights, self._share_denominator
        scale = context.div(denominator, context.fsum(weights))
        rounded_down = [mpz(context.floor(context.mul(w, scale))) for w in weights]
        numerators = [max(numerator, 1) for numerator in rounded_down]
        # The largest share takes up what rounding has left over, so that the sum is exactly 1.
        largest = numerators.index(max(numerators))
        numerators[largest] += denominator - sum(numerators)
        return scaled(ONE / denominator, numerators)
