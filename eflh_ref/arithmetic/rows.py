"""The data of a loss, which exact code reads as rationals and the NumPy engine as floats.

Turning one float into a rational costs as much as a round of plain gradient descent. So data is
kept in the form in which it was given, and the other form is made only when it is first read.
"""

import math
from functools import cached_property
from operator import attrgetter
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..limits import MAX_DIMENSION
from .exact import to_float
from .parsing import as_array, entries_of, rational, vector
from .rationals import Number, Vector

_FLOAT64 = np.dtype(np.float64)
_WHOLE_TYPES = {int, np.int64}
_PLAIN_TYPES = {float, np.float64, *_WHOLE_TYPES}
_POWERS_OF_10 = np.array([[float(10**places)] for places in range(13)])
_LARGEST = 1e15  # Up to here, every whole number is a float.


class Row:
    """A checked vector that never changes."""

    def __init__(self, values: Any, name: str) -> None:
        """Check `values`, which an error calls `name`."""
        if type(values) is not np.ndarray:
            values = as_array(values)
        is_numeric = type(values) is np.ndarray and not values.dtype.hasobject
        if is_numeric and values.ndim == 1 and 0 < len(values) <= MAX_DIMENSION:
            floats = values.copy() if values.dtype == _FLOAT64 else _widened(values)
        else:
            values = entries_of(values, name)
            kinds = set(map(type, values))
            has_floats = kinds <= _PLAIN_TYPES and not kinds <= _WHOLE_TYPES
            floats = _widened(np.array(values)) if has_floats else None
        if floats is not None:
            norm = euclidean_norm(floats)
            if norm < _LARGEST:  # This is false for NaN and infinity.
                self.dimension = len(floats)
                self.floats = floats
                self.norm = norm
                return
        self.exact = vector(values, name)
        self.dimension = len(self.exact)

    @classmethod
    def unchecked(cls, entries: Vector) -> Self:
        """A row of exactly these entries."""
        row = cls.__new__(cls)
        row.dimension, row.exact = len(entries), entries
        return row

    @cached_property
    def exact(self) -> Vector:
        """The entries as rationals. A float means the shortest decimal that prints as it."""
        return vector(self.floats.tolist())

    @cached_property
    def floats(self) -> NDArray[np.float64]:
        """The float nearest to each entry of `exact`. The array is shared, so do not change it."""
        return np.array(list(map(to_float, self.exact)))

    @cached_property
    def norm(self) -> float:
        """The `euclidean_norm` of `floats`."""
        return euclidean_norm(self.floats)


class Label:
    """A checked number that never changes. `given` is the float or the rational that it is."""

    def __init__(self, value: Any, name: str) -> None:
        """Check `value`, which an error calls `name`."""
        if type(value) in _PLAIN_TYPES and -_LARGEST < value < _LARGEST:
            self.given = self.nearest_float = float(value)
        else:
            self.given = self.exact = rational(value, name)

    @classmethod
    def unchecked(cls, value: Number) -> Self:
        """A label of exactly this value."""
        label = cls.__new__(cls)
        label.given = label.exact = value
        return label

    @cached_property
    def exact(self) -> Number:
        """The value as a rational. A float means the shortest decimal that prints as it."""
        return rational(self.nearest_float)

    @cached_property
    def nearest_float(self) -> float:
        """The float nearest to `exact`."""
        return to_float(self.exact)


def exact_row() -> Any:
    """A property of a loss, such as `a`, that reads and sets its `stored_row` as rationals."""

    def set_row(loss: Any, entries: Vector) -> None:
        loss.stored_row = Row.unchecked(entries)

    return property(attrgetter("stored_row.exact"), set_row, doc="The loss's vector, as rationals.")


def exact_label() -> Any:
    """A property of a loss that reads and sets its `stored_label` as a rational."""

    def set_label(loss: Any, value: Number) -> None:
        loss.stored_label = Label.unchecked(value)

    return property(
        attrgetter("stored_label.exact"), set_label, doc="The loss's label, as a rational."
    )


def euclidean_norm(floats: NDArray[Any]) -> float:
    """‖floats‖. It is infinite if the squares overflow, and `vdot` gives no warning of that."""
    return math.sqrt(np.vdot(floats, floats))


def _widened(values: NDArray[Any]) -> NDArray[np.float64] | None:
    """An array of integers, float32 or float64, as float64. It is None for any other."""
    if values.dtype.kind in "iu" or values.dtype.char == "d":
        return values.astype(_FLOAT64)
    if values.dtype.char != "f" or not np.isfinite(values).all():
        return None
    # The float32 nearest to 0.1 means 1/10, and not its own binary value. So each entry is rounded
    # to the fewest decimal places from which it comes back. These products are exact.
    decimals = np.rint(values * _POWERS_OF_10) / _POWERS_OF_10
    comes_back = decimals.astype(np.float32) == values
    widened: NDArray[np.float64] = decimals[comes_back.argmax(axis=0), np.arange(len(values))]
    # A tiny entry needs more places, and a huge one may need fewer digits than it has.
    for i in np.flatnonzero(~comes_back[-1] | (np.abs(values) >= 2**23)):
        widened[i] = to_float(values[i])
    return widened
