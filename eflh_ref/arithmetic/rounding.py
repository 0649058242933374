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
_GUARD_BITS = 32
_UNIT_WEIGHT = mpfr(1)
_NEGLIGIBLE = 2**16  # e^-x counts as 0 once x is this far past the precision

# A positive number that can be far too small to write as a fraction.
Weight: TypeAlias = Any


class Arithmetic(Protocol):
    """The parameter of the one algorithm text."""

    bits: int

    def sqrt(self, x: Number) -> Number:
        """Exact where the root is rational. If rounded, then down."""

    def log(self, x: Number) -> Number: ...

    def exp(self, x: Number) -> Number: ...

    def min(self, a: Number, b: Number) -> Number: ...

    def max(self, a: Number, b: Number) -> Number: ...

    def descending(self, values: Iterable[Number]) -> list[Number]: ...

    def solve(self, A: Matrix, b: Vector) -> Vector:
        """A⁻¹b. Raises ZeroDivisionError if A is singular."""

    def point(self, x: Vector) -> Vector:
        """Round a point that is carried to the next round."""

    def gradient(self, g: Vector) -> Vector:
        """Round a gradient that is carried to the next round, in ONS's matrix."""

    def weight(self, x: Number) -> Weight: ...

    def times(self, w: Weight, factor: Number) -> Weight: ...

    def total(self, weights: Sequence[Weight]) -> Number: ...

    def shares(self, weights: Sequence[Weight]) -> Vector:
        """Each weight over their sum. Positive, and they sum to 1."""


def rational_root(x: Number) -> Number | None:
    if is_square(x.denominator) and is_square(x.numerator):
        return mpq(isqrt(x.numerator), isqrt(x.denominator))
    return None


def to_flint(q: Number) -> Any:
    return fmpq(int(q.numerator), int(q.denominator))


class Unrounded:
    """Rationals, with only √, ln and exp rounded. The numbers grow until they are refused."""

    def __init__(self, bits: int = DEFAULT_BITS, GD: Number = ONE) -> None:
        self.bits, self._GD = bits, GD
        # A difference of losses is divided by G·D, so a small G·D needs finer logarithms.
        self._fine = gmpy2.context(precision=bits + _GUARD_BITS + max(0, -magnitude(GD)))

    def __reduce__(self) -> tuple[Any, ...]:
        return Unrounded, (self.bits, self._GD)  # a gmpy2 context cannot be pickled

    def sqrt(self, x: Number) -> Number:
        if (root := rational_root(x)) is not None:
            return root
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

    def gradient(self, g: Vector) -> Vector:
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
    if sum(map(size, numbers)) > limit:
        raise InputError(
            f"with precision null, {what} grew past the limit of {limit:,} bits; "
            "use fewer rounds, or a precision such as 128"
        )


class Rounded(Unrounded):
    """Rationals, with the carried state rounded too, so that every round costs the same."""

    def __init__(self, bits: int, start: Vector, G: Number, D: Number) -> None:
        super().__init__(bits, G * D)
        self.start, self._scales = start, (G, D)
        self.point_grid = mpq(2) ** (magnitude(D) - bits - 1)  # at most D/2^bits
        self._gradient_grid = mpq(2) ** (magnitude(G) - bits - 1)
        self._weights = gmpy2.context(precision=bits)
        self._whole = mpz(2) ** bits
        # Every birth asks for ln T and a few roots again.
        self.sqrt, self.log = lru_cache(256)(self.sqrt), lru_cache(256)(self.log)  # type: ignore[method-assign]

    def __reduce__(self) -> tuple[Any, ...]:
        return Rounded, (self.bits, self.start, *self._scales)

    def point(self, x: Vector) -> Vector:
        # The grid passes through the start, so shifting a problem shifts its plays exactly.
        start = self.start
        return (self._snap(x[0], start[0]),) if len(x) == 1 else tuple(map(self._snap, x, start))

    def _snap(self, entry: Number, origin: Number) -> Number:
        h = self.point_grid
        return origin + (entry - origin) // h * h if origin else entry // h * h

    def gradient(self, g: Vector) -> Vector:
        h = self._gradient_grid
        return tuple(mpz(entry / h) * h for entry in g)  # toward 0, so that |g| <= G still

    def weight(self, x: Number) -> Weight:
        return self._weights.mul(_UNIT_WEIGHT, x)

    def times(self, w: Weight, factor: Number) -> Weight:
        return self._weights.mul(w, factor)

    def total(self, weights: Sequence[Weight]) -> Number:
        return mpq(self._weights.fsum(weights))

    def shares(self, weights: Sequence[Weight]) -> Vector:
        context, whole = self._weights, self._whole
        per_unit = context.div(whole, context.fsum(weights))
        parts = [mpz(context.floor(context.mul(w, per_unit))) or 1 for w in weights]
        parts[parts.index(max(parts))] += whole - sum(parts)
        return scaled(ONE / whole, parts)
