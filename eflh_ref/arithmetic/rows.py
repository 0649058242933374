"""The vector of a loss, which exact code reads as rationals and the NumPy engine as floats."""

from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..limits import MAX_DIMENSION
from .exact import to_numpy
from .rationals import Vector, entries_of, vector

_FLOATS = {float, np.float64}


class Row:
    """A checked vector that never changes. Each of its two forms is made when it is first read.

    Turning 100 floats into rationals costs several rounds of the NumPy engine, so a row that
    arrives as floats stays so until something exact asks for it.
    """

    _given: NDArray[Any]  # A copy of the caller's floats or integers, if it gave those.
    _exact: Vector | None = None
    _floats: NDArray[np.float64] | None = None

    def __init__(self, values: object, name: str) -> None:
        """Check `values`, which an error calls `name`."""
        if type(values) is not np.ndarray or values.ndim != 1:
            values = entries_of(values, name)
            if _FLOATS.issuperset(map(type, values)):
                values = np.array(values)
        if isinstance(values, np.ndarray) and _is_ordinary(values):
            self._given = values.copy()
        else:
            self._exact = vector(values, name)

    @classmethod
    def unchecked(cls, entries: Vector) -> Self:
        """A row of exactly these entries."""
        row = cls.__new__(cls)
        row._exact = entries
        return row

    def __len__(self) -> int:
        return len(self._given if self._exact is None else self._exact)

    @property
    def exact(self) -> Vector:
        """The entries as rationals. A float means the shortest decimal that prints as it."""
        if self._exact is None:
            self._exact = vector(self._given)
        return self._exact

    @property
    def floats(self) -> NDArray[np.float64]:
        """The float nearest to each entry of `exact`. The array is shared, so do not change it."""
        if self._floats is None:
            if self._exact is not None:
                self._floats = to_numpy(self._exact)
            elif self._given.dtype.kind == "f" and self._given.itemsize < 8:
                # The float32 that prints as 0.1 means 1/10, and not its own binary value.
                self._floats = np.array([float(str(entry)) for entry in self._given])
            else:
                self._floats = self._given.astype(np.float64, copy=False)
        return self._floats


def _is_ordinary(array: NDArray[Any]) -> bool:
    """Whether the array holds only finite numbers of up to 64 bits, and not too many of them."""
    return (
        array.dtype.kind in "fiu"
        and array.itemsize <= 8
        and 1 <= len(array) <= MAX_DIMENSION
        and np.count_nonzero(np.isfinite(array)) == len(array)
    )
