"""Rationals: how a caller's values become them, and how they are written out."""

import re
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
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
from functools import cache
from numbers import Rational, Real
from typing import Any, TypeAlias

from gmpy2 import mpq, mpz

from ..errors import InputError, quote
from ..limits import MAX_DIGITS, MAX_DIMENSION

# Anything with + - * /: a rational, a ball, or a symbol in a proof.
Number: TypeAlias = Any
Vector: TypeAlias = tuple[Number, ...]
Matrix: TypeAlias = tuple[Vector, ...]

ZERO, HALF, ONE = mpq(0), mpq(1, 2), mpq(1)

_PLAIN = re.compile(r"-?[0-9]{1,200}(\.[0-9]{1,200}|/[1-9][0-9]{0,200})?")  # safe for GMP to read
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_FRACTION = re.compile(r"([+-]?[0-9]+) */ *([0-9]+)")
_SKETCHED = 4
_MAX_BITS = 7 * MAX_DIGITS  # room for the most digits times the largest exponent


def rational(value: object, name: str = "number") -> Number:
    """The exact value of an int, Fraction, Decimal, str, float or NumPy scalar.

    A float means the shortest decimal that prints as it, so 0.1 is 1/10, as in a scenario file.
    """
    if isinstance(value, str):
        return mpq(value) if _PLAIN.fullmatch(value) else _parse(value.strip(), name)
    if isinstance(value, Rational) and not isinstance(value, bool):
        q = value if type(value) is mpq else mpq(int(value.numerator), int(value.denominator))
        if size(q) > _MAX_BITS:
            raise InputError(f"{name} is past the limit of {MAX_DIGITS:,} digits")
        return q
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return _parse(str(value), name)
    raise InputError(f"{name} must be a number, not {quote(value)}")


def _parse(text: str, name: str) -> Number:
    if max(map(len, text.split("/"))) > MAX_DIGITS + 16:
        raise InputError(f"{name} is past the limit of {MAX_DIGITS:,} digits")
    if match := _DECIMAL.fullmatch(text):
        sign, whole, part, exponent = match.groups("")
        shift = mpz(exponent or "0", 10)
        if abs(shift) > MAX_DIGITS:
            raise InputError(f"{name} {quote(text)} is past the exponent limit of {MAX_DIGITS:,}")
        return mpz(sign + whole + part, 10) * mpq(10) ** (shift - len(part))
    if match := _FRACTION.fullmatch(text):
        if not mpz(match[2], 10):
            raise InputError(f"{name} {quote(text)} divides by zero")
        return mpq(mpz(match[1], 10), mpz(match[2], 10))
    raise InputError(f"{name} must be a finite number such as 0.25 or 1/4, not {quote(text)}")


def positive(value: object, name: str) -> Number:
    q = rational(value, name)
    if q <= 0:
        raise InputError(f"{name} must be positive, not {brief(q)}")
    return q


def not_negative(value: object, name: str) -> Number:
    if (q := rational(value, name)) < 0:
        raise InputError(f"{name} must not be negative, not {brief(q)}")
    return q


def proper(value: object, name: str) -> Number:
    if not 0 < (q := rational(value, name)) < 1:
        raise InputError(f"{name} must lie strictly between 0 and 1, not {brief(q)}")
    return q


def integer(value: object, name: str, least: int, most: int) -> int:
    q = rational(value, name)
    if q.denominator != 1:
        raise InputError(f"{name} must be a whole number, not {brief(q)}")
    if q < least:
        raise InputError(f"{name} must be at least {brief(least)}, not {brief(q)}")
    if q > most:
        raise InputError(f"{name} must be at most {brief(most)}, not {brief(q)}")
    return int(q)


def vector(values: object, name: str = "vector") -> Vector:
    if not isinstance(values, list | tuple) and (
        isinstance(values, str | bytes | Mapping | Set)
        or not isinstance(values, Iterable)
        or getattr(values, "ndim", 1) != 1
    ):
        raise InputError(f"{name} must be a list of numbers, not {quote(values)}")
    items = list(values)
    if not 1 <= len(items) <= MAX_DIMENSION:
        raise InputError(f"{name} must have 1 to {MAX_DIMENSION:,} entries, not {len(items):,}")
    with suppress(InputError):  # naming each entry costs more than reading it
        return tuple(map(rational, items))
    return tuple(rational(item, f"{name}[{i}]") for i, item in enumerate(items))


def size(q: Number) -> int:
    """The bits in the longer of numerator and denominator."""
    return int(max(q.numerator.bit_length(), q.denominator.bit_length()))


def magnitude(q: Number) -> int:
    """log2 |q|, to within 1."""
    return int(q.numerator.bit_length() - q.denominator.bit_length())


def fraction_text(q: Number) -> str:
    """The form "p/q" of all JSON output. GMP prints it, so Python's digit limit does not apply."""
    text = str(mpq(q))
    return text if "/" in text else f"{text}/1"


def to_digits(q: Number, digits: int, direction: int = 0) -> Decimal:
    """q to so many significant digits: rounded up (+1), down (-1) or to nearest (0)."""
    q = mpq(q)
    nearest = ROUND_HALF_UP if q > 0 else ROUND_HALF_DOWN
    context = _decimals(digits, (nearest, ROUND_CEILING, ROUND_FLOOR)[direction])
    # GMP writes the integers out, since Decimal would take quadratic time over a long one.
    top, bottom = Decimal(str(q.numerator)), Decimal(str(q.denominator))
    return context.normalize(context.divide(top, bottom))


@cache
def _decimals(digits: int, rounding: str) -> Context:
    return Context(digits, rounding, MIN_EMIN, MAX_EMAX, clamp=0, traps=[])


def brief(q: Number, digits: int = 12, direction: int = 0) -> str:
    """A short decimal for people."""
    rounded = to_digits(q, digits, direction)
    return format(rounded, "f" if -6 <= rounded.adjusted() < max(digits, 12) else "e")


def exact_text(q: Number) -> str:
    """q without loss: a plain decimal if it has one, otherwise "p/q"."""
    q = mpq(q)
    places = q.denominator.bit_length()
    scaled = q * mpz(10) ** places
    if scaled.denominator != 1:
        return fraction_text(q)
    digits = str(abs(scaled.numerator)).rjust(places + 1, "0")
    text = f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")
    return "-" + text if q < 0 else text


def sketch(value: object) -> str:
    """For a repr: a rational to six digits, and only the start of a long list."""
    if type(value) in (tuple, list):
        items = list(value)  # type: ignore[call-overload]
        rest = [f"… {len(items) - _SKETCHED} more"] if len(items) > _SKETCHED else []
        return f"[{', '.join([*map(sketch, items[:_SKETCHED]), *rest])}]"
    return brief(value, 6) if isinstance(value, mpq) else repr(value)


def short_repr(owner: object, **fields: object) -> str:
    """Without `fields`, those of a NamedTuple or a dataclass."""
    names = getattr(owner, "_fields", None) or getattr(owner, "__dataclass_fields__", ())
    fields = fields or {name: getattr(owner, name) for name in names if name != "name"}
    shown = (f"{name}={sketch(value)}" for name, value in fields.items() if value is not None)
    return f"{type(owner).__name__}({', '.join(shown)})"
