"""How far rounding in print can have moved the numbers of a log."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from gmpy2 import mpq

from ..arithmetic.formatting import to_digits
from ..arithmetic.rationals import HALF, ZERO, Number, Vector, size
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import minus, norm_squared
from ..setting.game import Domain

_EXACT = 40  # A number with this many digits or places was not rounded in print.
# 0.5 and 50 are more likely exact than rounded so coarsely.
_FEWEST_PLACES = 2
_FEWEST_DIGITS = 3
_SINGLE_PRECISION = mpq(1, 10**6)


class Printed:
    """The most decimal places, and the most significant digits, that any of the numbers has."""

    def __init__(self, numbers: Iterable[Number] = ()) -> None:
        self.places, self.digits = _FEWEST_PLACES, _FEWEST_DIGITS
        self.see(numbers)

    def see(self, numbers: Iterable[Number]) -> None:
        """Take these numbers into account too."""
        for q in numbers:
            if self.places >= _EXACT:
                return
            decimal = to_digits(q, _EXACT) if size(q) < 2000 else Decimal(0)
            if mpq(*decimal.as_integer_ratio()) == q:
                _, digits, exponent = decimal.as_tuple()
                self.places = max(self.places, -int(exponent))
                self.digits = max(self.digits, len(digits))
            else:  # It is a fraction, or has every bit of a float.
                self.places = self.digits = _EXACT

    def slack(self, q: Number) -> Number:
        """How far printing can have moved q: half a unit of its last place.

        The numbers may have been printed with a fixed number of places, or of significant digits.
        """
        if self.places >= _EXACT:
            return ZERO
        last_place = -self.places
        if q:
            leading_place = to_digits(q, self.digits).adjusted()
            last_place = max(last_place, leading_place + 1 - self.digits)
        return HALF * mpq(10) ** last_place


def first_outside(domain: Domain, points: Sequence[Vector]) -> int | None:
    """The first round whose point is outside by more than printing or single precision explains."""
    printed = Printed(entry for x in points for entry in x)
    exact = Unrounded()
    D = domain.diameter(exact)
    for t, x in enumerate(points, 1):
        if not domain.contains(x):
            slacks = tuple(
                min(printed.slack(q) + _SINGLE_PRECISION * (abs(q) + D), D / 100) for q in x
            )
            if norm_squared(minus(x, domain.project(x, exact))) > norm_squared(slacks):
                return t
    return None
