"""How rationals are written out: exactly, or to a number of digits."""

from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_CEILING,
    ROUND_FLOOR,
    ROUND_HALF_DOWN,
    ROUND_HALF_UP,
    Context,
    Decimal,
)
from functools import cache, lru_cache

from gmpy2 import mpq, mpz, remove

from .rationals import Number


def fraction_text(q: Number) -> str:
    """The form "p/q" of all JSON output. GMP prints it, so Python's digit limit does not apply."""
    text = str(mpq(q))
    return text if "/" in text else f"{text}/1"


def to_digits(q: Number, digits: int, direction: int = 0) -> Decimal:
    """q to so many significant digits: rounded up (+1), down (-1) or to nearest (0)."""
    q = mpq(q)
    nearest = ROUND_HALF_UP if q > 0 else ROUND_HALF_DOWN
    rounding = {0: nearest, +1: ROUND_CEILING, -1: ROUND_FLOOR}[direction]
    context = _decimal_context(digits, rounding)
    # GMP writes the integers out, since Decimal would take quadratic time over a long one.
    top, bottom = Decimal(str(q.numerator)), Decimal(str(q.denominator))
    return context.normalize(context.divide(top, bottom))


@cache
def _decimal_context(digits: int, rounding: str) -> Context:
    return Context(digits, rounding, MIN_EMIN, MAX_EMAX, clamp=0, traps=[])


def brief(q: Number, digits: int = 12, direction: int = 0) -> str:
    """q as a short decimal for people, rounded up if `direction` is +1, and down if it is −1."""
    rounded = to_digits(q, digits, direction)
    return format(rounded, "f" if -6 <= rounded.adjusted() < max(digits, 12) else "e")


def exact_text(q: Number) -> str:
    """q without loss: a plain decimal if it has one, otherwise "p/q"."""
    denominator = q.denominator
    if denominator == 1:
        return str(mpz(q))
    shift = _decimal_shift(denominator)
    if shift is None:
        return fraction_text(q)
    places, factor = shift
    digits = str(abs(q.numerator) * factor).rjust(places + 1, "0")
    sign = "-" if q < 0 else ""
    return f"{sign}{digits[:-places]}.{digits[-places:]}"


@lru_cache(maxsize=256)  # A table's numbers share a few denominators.
def _decimal_shift(denominator: Number) -> tuple[int, Number] | None:
    """The least n for which the denominator divides 10ⁿ, and that quotient. None if none does."""
    without_twos, twos = remove(denominator, 2)
    rest, fives = remove(without_twos, 5)
    if rest != 1:
        return None
    places = max(twos, fives)
    return places, mpz(10) ** places // denominator
