"""Rationals: how a caller's values become them, and how they are written out."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence, Set, Sized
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
from itertools import islice
from numbers import Rational, Real
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq, mpz, remove

from ..errors import InputError, quote
from ..limits import MAX_DIGITS, MAX_DIMENSION

# Anything with + - * /: a rational, an enclosure, or a symbol in a proof.
Number: TypeAlias = Any
Vector: TypeAlias = tuple[Number, ...]
Matrix: TypeAlias = tuple[Vector, ...]

ZERO, HALF, ONE = mpq(0), mpq(1, 2), mpq(1)

# GMP can read a number of this form as it stands, which is the quickest way.
_PLAIN = re.compile(r"-?[0-9]{1,200}(?:\.[0-9]{1,200}|/[1-9][0-9]{0,200})?")
_PLAIN_LIST = re.compile(f"{_PLAIN.pattern}(?:,{_PLAIN.pattern})*+")
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_FRACTION = re.compile(r"([+-]?[0-9]+) */ *([0-9]+)")
_ENTRIES_IN_A_REPR = 4
_MAX_BITS = 7 * MAX_DIGITS  # This has room for the most digits times the largest exponent.


def rational(value: object, name: str = "number") -> Number:
    """The exact value of an int, Fraction, Decimal, str, float or NumPy scalar.

    A float means the shortest decimal that prints as it, so 0.1 is 1/10, as in a scenario file.
    Here and below, `name` is what an error calls the value.
    """
    if type(value) is mpq:
        return _within_limit(value, name)
    if isinstance(value, str):
        return mpq(value) if _PLAIN.fullmatch(value) else _parse(value.strip(), name)
    if isinstance(value, float) and math.isfinite(value):
        return _shortest_decimal(value)
    if not isinstance(value, bool):
        if isinstance(value, Rational):
            return _within_limit(mpq(int(value.numerator), int(value.denominator)), name)
        if isinstance(value, Real | Decimal):
            return _parse(str(value), name)
    raise InputError(f"{name} must be a number, not {quote(value)}")


@lru_cache(maxsize=16)  # A stream of losses repeats its ridge, quantile or lambda.
def _shortest_decimal(x: float) -> Number:
    return mpq(float.__repr__(x))  # NumPy's own repr would add the name of its type.


def _within_limit(q: Number, name: str) -> Number:
    """q, unless it has too many digits."""
    if q.numerator.bit_length() > _MAX_BITS or q.denominator.bit_length() > _MAX_BITS:
        raise InputError(f"{name} is past the limit of {MAX_DIGITS:,} digits")
    return q


def _parse(text: str, name: str) -> Number:
    """The value of a decimal, such as "-1.5e3", or of a fraction, such as "1 / 3"."""
    numerator, _, denominator = text.partition("/")
    # The 16 further characters leave room for a sign, a point and an exponent.
    if max(len(numerator), len(denominator)) > MAX_DIGITS + 16:
        raise InputError(f"{name} is past the limit of {MAX_DIGITS:,} digits")
    if match := _DECIMAL.fullmatch(text):
        sign, whole, decimals, exponent = match.groups("")
        shift = mpz(exponent or "0", 10)
        if abs(shift) > MAX_DIGITS:
            raise InputError(f"{name} {quote(text)} is past the exponent limit of {MAX_DIGITS:,}")
        return mpz(sign + whole + decimals, 10) * mpq(10) ** (shift - len(decimals))
    if match := _FRACTION.fullmatch(text):
        if not mpz(match[2], 10):
            raise InputError(f"{name} {quote(text)} divides by zero")
        return mpq(mpz(match[1], 10), mpz(match[2], 10))
    raise InputError(f"{name} must be a finite number such as 0.25 or 1/4, not {quote(text)}")


def positive(value: object, name: str) -> Number:
    """The value as a rational, which must be above 0."""
    q = rational(value, name)
    if q <= 0:
        raise InputError(f"{name} must be positive, not {brief(q)}")
    return q


def not_negative(value: object, name: str) -> Number:
    """The value as a rational, which must be at least 0."""
    q = rational(value, name)
    if q < 0:
        raise InputError(f"{name} must not be negative, not {brief(q)}")
    return q


def proper(value: object, name: str) -> Number:
    """The value as a proper fraction: a rational strictly between 0 and 1."""
    q = rational(value, name)
    if not 0 < q < 1:
        raise InputError(f"{name} must lie strictly between 0 and 1, not {brief(q)}")
    return q


def integer(value: object, name: str, least: int, most: int) -> int:
    """The value as a whole number, which must lie from `least` to `most`."""
    q = rational(value, name)
    if q.denominator != 1:
        raise InputError(f"{name} must be a whole number, not {brief(q)}")
    if q < least:
        raise InputError(f"{name} must be at least {brief(least)}, not {brief(q)}")
    if q > most:
        raise InputError(f"{name} must be at most {brief(most)}, not {brief(q)}")
    return int(q)


def vector(values: object, name: str = "vector") -> Vector:
    """A list, a tuple or a one-dimensional array of numbers, as a tuple of rationals."""
    entries = entries_of(values, name)
    try:
        if _are_plain_numerals(entries):
            return tuple(map(mpq, entries))
        return tuple(map(rational, entries))
    except InputError:
        # Naming each entry costs more than reading it, so that is done only to report an error.
        return tuple(rational(entry, f"{name}[{i}]") for i, entry in enumerate(entries))


def _are_plain_numerals(entries: Sequence[Any]) -> bool:
    """Whether GMP can read every entry as it stands. One match for all of them saves time."""
    if not isinstance(entries[0], str):
        return False
    try:
        text = ",".join(entries)
    except TypeError:  # Not all are strings.
        return False
    return text.count(",") == len(entries) - 1 and _PLAIN_LIST.fullmatch(text) is not None


def entries_of(values: object, name: str) -> Sequence[object]:
    """The entries of a caller's vector. Their number is checked, but not yet their values."""
    if isinstance(values, (list, tuple)):
        _check_length(len(values), name)
        return values
    if (
        isinstance(values, str | bytes | Mapping | Set)
        or not isinstance(values, Iterable)
        or getattr(values, "ndim", 1) != 1
    ):
        raise InputError(f"{name} must be a list of numbers, not {quote(values)}")
    if isinstance(values, Sized):
        _check_length(len(values), name)
    entries = list(islice(values, MAX_DIMENSION + 1))  # An iterator may never end.
    if len(entries) > MAX_DIMENSION:
        raise InputError(f"{name} must have 1 to {MAX_DIMENSION:,} entries, but has more")
    _check_length(len(entries), name)
    return entries


def _check_length(length: int, name: str) -> None:
    if not 1 <= length <= MAX_DIMENSION:
        raise InputError(f"{name} must have 1 to {MAX_DIMENSION:,} entries, not {length:,}")


def size(q: Number) -> int:
    """The number of bits in the longer of q's numerator and denominator."""
    return int(max(q.numerator.bit_length(), q.denominator.bit_length()))


def magnitude(q: Number) -> int:
    """log₂ |q|, to within 1."""
    return int(q.numerator.bit_length() - q.denominator.bit_length())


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


def sketch(value: object) -> str:
    """A value for a repr: a number to six digits, and only the start of a long list."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, float):
        return f"{value:.6g}"
    if type(value) is tuple or type(value) is list:
        shown = [sketch(entry) for entry in value[:_ENTRIES_IN_A_REPR]]
        if len(value) > _ENTRIES_IN_A_REPR:
            shown.append(f"… {len(value) - _ENTRIES_IN_A_REPR} more")
        return f"[{', '.join(shown)}]"
    return brief(value, 6) if isinstance(value, mpq) else repr(value)


def short_repr(owner: object, **fields: object) -> str:
    """A repr of `owner` that shows a sketch of each of `fields` that is not None.

    The fields default to its own, if it is a NamedTuple or a dataclass.
    """
    if not fields:
        names = getattr(owner, "_fields", None) or getattr(owner, "__dataclass_fields__", ())
        fields = {name: getattr(owner, name) for name in names if name != "name"}
    shown = (f"{name}={sketch(value)}" for name, value in fields.items() if value is not None)
    return f"{type(owner).__name__}({', '.join(shown)})"
