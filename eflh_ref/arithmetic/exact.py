"""The numbers of the public interface: what a caller may pass, and what comes back."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, SupportsIndex, TypeAlias

import numpy as np
from gmpy2 import mpq, mpz
from numpy.typing import NDArray

from ..errors import InputError, quote
from .enclosures import Real, lower, upper
from .formatting import brief
from .parsing import as_array, rational
from .rationals import Number

_Operand: TypeAlias = "Exact | int | Fraction"


class Exact(Protocol):
    """The type of an exact result. It is a gmpy2 rational, and gmpy2 ships no type annotations."""

    @property
    def numerator(self) -> SupportsIndex:
        """The numerator, in lowest terms."""

    @property
    def denominator(self) -> SupportsIndex:
        """The denominator, in lowest terms. It is positive."""

    def __float__(self) -> float: ...
    def __int__(self) -> int: ...
    def __neg__(self) -> "Exact": ...
    def __abs__(self) -> "Exact": ...
    def __pow__(self, n: int, /) -> "Exact": ...
    def __add__(self, other: _Operand, /) -> "Exact": ...
    def __radd__(self, other: _Operand, /) -> "Exact": ...
    def __sub__(self, other: _Operand, /) -> "Exact": ...
    def __rsub__(self, other: _Operand, /) -> "Exact": ...
    def __mul__(self, other: _Operand, /) -> "Exact": ...
    def __rmul__(self, other: _Operand, /) -> "Exact": ...
    def __truediv__(self, other: _Operand, /) -> "Exact": ...
    def __rtruediv__(self, other: _Operand, /) -> "Exact": ...
    def __lt__(self, other: "_Operand | float", /) -> bool: ...
    def __le__(self, other: "_Operand | float", /) -> bool: ...
    def __gt__(self, other: "_Operand | float", /) -> bool: ...
    def __ge__(self, other: "_Operand | float", /) -> bool: ...


Point: TypeAlias = tuple[Exact, ...]
NumberLike: TypeAlias = (
    Exact | int | float | str | Fraction | Decimal | np.integer[Any] | np.floating[Any]
)
VectorLike: TypeAlias = Iterable[NumberLike]


@dataclass(frozen=True)
class Enclosure:
    """Two rationals, with lower <= the true value <= upper. They are equal if it is exact."""

    lower: Exact
    upper: Exact

    def __repr__(self) -> str:
        low = brief(self.lower, 10, direction=-1)
        high = brief(self.upper, 10, direction=+1)
        return f"Enclosure(lower={low}, upper={high})"

    @staticmethod
    def of(x: Number) -> "Enclosure":
        """The enclosure of a number that `Arithmetic` computed."""
        return Enclosure(lower(x), upper(x))

    def __add__(self, other: "Enclosure") -> "Enclosure":
        return Enclosure(self.lower + other.lower, self.upper + other.upper)

    def __sub__(self, other: "Enclosure") -> "Enclosure":
        return Enclosure(self.lower - other.upper, self.upper - other.lower)


def to_fraction(q: NumberLike) -> Fraction:
    """q as a Fraction. `Fraction(q)` would keep gmpy2's integers inside, and fail later.

    A float means the shortest decimal that prints as it, as it does everywhere else.
    """
    exact = _exact(q)
    return Fraction(int(exact.numerator), int(exact.denominator))


def to_float(q: NumberLike) -> float:
    """The float nearest to q, whatever gmpy2's context is."""
    exact = q if type(q) in (mpq, Real) else _exact(q)  # An enclosure refuses by itself.
    try:
        return float(exact)
    except OverflowError:
        raise InputError(f"{brief(exact)} is too large for floating point") from None


def _exact(q: Any) -> Number:
    """q as our own kind of rational. One that is already exact may have any number of digits."""
    if isinstance(q, int | Fraction | mpq | mpz):
        return mpq(int(q.numerator), int(q.denominator))
    return rational(q, "the value")


def to_numpy(values: Iterable[Any], dtype: Any = np.float64) -> NDArray[Any]:
    """A point, or a list of points, as an array of the nearest floats, of type `dtype`."""
    values = as_array(values)
    if type(values) is np.ndarray and values.dtype == np.float64:
        return values.astype(dtype)
    if not _is_sequence(values):
        raise InputError(f"expected a point or a list of points, not {quote(values)}")
    floats = [to_float(v) if type(v) is mpq or not _is_sequence(v) else to_numpy(v) for v in values]
    try:
        return np.array(floats, dtype)
    except ValueError:
        raise InputError("the points differ in dimension") from None


def _is_sequence(value: object) -> bool:
    is_scalar = isinstance(value, str) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not is_scalar


def from_float(x: float) -> Exact:
    """The binary value of a finite float, exactly."""
    exact: Exact = mpq(*x.as_integer_ratio())  # This is three times as quick as mpq(x).
    return exact
