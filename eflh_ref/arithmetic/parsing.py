"""How a caller's values become rationals, or are refused with the cause."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence, Set, Sized
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from numbers import Rational, Real
from typing import Any

import numpy as np
from gmpy2 import mpq, mpz

from ..errors import InputError, quote
from ..limits import MAX_DIGITS, MAX_DIMENSION
from .formatting import brief
from .rationals import Number, Vector

# GMP can read a number of this form as it stands, which is the quickest way.
_PLAIN = re.compile(r"-?\d{1,200}+(?:/[1-9]\d{0,200}+|(?:\.\d{1,200}+)?+(?:e[+-]\d\d)?+)", re.A)
_PLAIN_LIST = re.compile(f"{_PLAIN.pattern}(?:,{_PLAIN.pattern})*+", re.A)
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_FRACTION = re.compile(r"([+-]?[0-9]+) */ *([0-9]+)")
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
    if isinstance(value, np.floating):  # `str` would obey the caller's print options.
        return _parse(np.format_float_scientific(value, unique=True), name)
    if type(value) is np.ndarray and value.ndim == 0:  # `np.where` makes one of numbers.
        return rational(value[()], name)
    if not isinstance(value, bool | np.timedelta64):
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


def checked_interval(s: object, t: object, last: int) -> tuple[int, int]:
    """A caller's interval [s, t] as whole numbers, with 1 <= s <= t <= last."""
    first = integer(s, "the interval's first round", 1, last)
    return first, integer(t, "the interval's last round", first, last)


def vector(values: object, name: str = "vector") -> Vector:
    """A list, a tuple or a one-dimensional array of numbers, as a tuple of rationals."""
    entries = entries_of(values, name)
    try:
        if are_plain_numerals(entries):
            return tuple(map(mpq, entries))
        return tuple(map(rational, entries))
    except InputError:
        # Naming each entry costs more than reading it, so that is done only to report an error.
        return tuple(rational(entry, f"{name}[{i}]") for i, entry in enumerate(entries))


def are_plain_numerals(entries: Sequence[Any]) -> bool:
    """Whether GMP can read every entry as it stands. One match for all of them saves time."""
    if not isinstance(entries[0], str):
        return False
    try:
        text = ",".join(entries)
    except TypeError:  # Not all are strings.
        return False
    return text.count(",") == len(entries) - 1 and _PLAIN_LIST.fullmatch(text) is not None


def as_array(values: Any) -> Any:
    """The array inside a pandas Series, a memory map or the like. Anything else stays as it is."""
    is_array = hasattr(values, "__array__") and getattr(values, "ndim", 0) > 0
    is_masked = hasattr(type(values), "filled")  # Its mask would be lost.
    return values.__array__() if is_array and not is_masked else values


def entries_of(values: Any, name: str) -> Sequence[object]:
    """The entries of a caller's vector. Their number is checked, but not yet their values."""
    if isinstance(values, (list, tuple)):
        _check_length(len(values), name)
        return values
    values = as_array(values)
    ndim = getattr(values, "ndim", 1)
    if ndim > 1:
        raise InputError(f"{name} must be a list of numbers, not an array of {ndim} dimensions")
    is_list = isinstance(values, Iterable) and not isinstance(values, str | bytes | Mapping | Set)
    if not is_list or ndim == 0:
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
