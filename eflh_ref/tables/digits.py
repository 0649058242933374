"""How far rounding in print can have moved the numbers of a log."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from gmpy2 import mpq

from ..arithmetic.rationals import HALF, ZERO, Number, Vector, size, to_digits
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import minus, norm_squared
from ..setting.domains import Domain

_ENDLESS = 40
_FEWEST_PLACES, _FEWEST_DIGITS = 2, 3  # 0.5 and 50 are more likely exact than so coarse
_SINGLE_PRECISION = mpq(1, 10**6)


class Printed:
    """The most decimal places, and the most significant digits, that any of the numbers has."""

    def __init__(self, numbers: Iterable[Number] = ()) -> None:
        self.places, self.digits = _FEWEST_PLACES, _FEWEST_DIGITS
        self.see(numbers)

    def see(self, numbers: Iterable[Number]) -> None:
        for q in numbers:
            if self.places >= _ENDLESS:
                return
            short: Decimal = to_digits(q, _ENDLESS) if size(q) < 2000 else Decimal(0)
            if mpq(*short.as_integer_ratio()) != q:  # a fraction, or every bit of a float
                self.places = self.digits = _ENDLESS
            else:
                _, digits, exponent = short.as_tuple()
                self.places = max(self.places, -int(exponent))
                self.digits = max(self.digits, len(digits))

    def slack(self, q: Number) -> Number:
        """Half a unit of the last place. The numbers may have had fixed places, or fixed digits."""
        if self.places >= _ENDLESS:
            return ZERO
        last_digit = to_digits(q, self.digits).adjusted() + 1 - self.digits if q else -self.places
        return HALF * mpq(10) ** max(-self.places, last_digit)


def first_outside(domain: Domain, points: Sequence[Vector]) -> int | None:
    """The first round whose point is outside by more than printing or single precision explains."""
    printed, exact = Printed(entry for x in points for entry in x), Unrounded()
    D = domain.diameter(exact)
    for t, x in enumerate(points, 1):
        if not domain.contains(x):
            slacks = tuple(
                min(printed.slack(q) + _SINGLE_PRECISION * (abs(q) + D), D / 100) for q in x
            )
            if norm_squared(minus(x, domain.project(x, exact))) > norm_squared(slacks):
                return t
    return None
