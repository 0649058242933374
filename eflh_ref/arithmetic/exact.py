"""The numbers of the public interface: what a caller may pass, and what comes back."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, SupportsIndex, TypeAlias

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from ..errors import InputError
from .enclosures import lower, upper
from .formatting import brief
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


def to_fraction(q: Exact | int | Fraction) -> Fraction:
    """q as a Fraction. `Fraction(q)` would keep gmpy2's integers inside, and fail later."""
    return Fraction(int(q.numerator), int(q.denominator))


def to_float(q: Exact | int | Fraction) -> float:
    """The float nearest to q, whatever gmpy2's context is."""
    try:
        return float(q) if type(q) is mpq else int(q.numerator) / int(q.denominator)
    except OverflowError:
        raise InputError(f"{brief(q)} is too large for floating point") from None


def to_numpy(values: Iterable[Any], dtype: Any = np.float64) -> NDArray[Any]:
    """A point, or a list of points, as an array of the nearest floats, of type `dtype`."""
    floats = [to_numpy(v) if isinstance(v, (tuple, list)) else to_float(v) for v in values]
    return np.array(floats, dtype)


def from_float(x: float) -> Exact:
    """The binary value of a finite float, exactly."""
    exact: Exact = mpq(*x.as_integer_ratio())  # This is three times as quick as mpq(x).
    return exact
