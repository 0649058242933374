"""How a loss of the user's own is called, and how its answers are checked.

It may be written for a tuple of rationals, or for an array of floats. Unlike a built-in loss, it
cannot be checked on the whole domain at once.
"""

from collections.abc import Callable, Iterable
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpq

from ..arithmetic.enclosures import Result
from ..arithmetic.exact import to_numpy
from ..arithmetic.formatting import brief
from ..arithmetic.parsing import entries_of, rational, vector
from ..arithmetic.rationals import Number, Vector
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import norm_squared
from ..errors import InputError
from ..setting.game import Loss


class _WrongDimension(InputError):
    """A gradient of the wrong length. A loss for arrays gives one if it doubles a tuple."""


class FloatArithmetic:
    """The `arithmetic` that comes with an array. It takes numbers, or arrays entry by entry."""

    bits = 53

    def sqrt(self, x: Any) -> Any:
        """√x."""
        return np.sqrt(np.float64(x))

    def log(self, x: Any) -> Any:
        """ln x."""
        return np.log(np.float64(x))

    def exp(self, x: Any) -> Any:
        """eˣ."""
        return np.exp(np.float64(x))

    def min(self, a: Any, b: Any) -> Any:
        """The smaller of a and b."""
        return np.minimum(np.float64(a), np.float64(b))

    def max(self, a: Any, b: Any) -> Any:
        """The larger of a and b."""
        return np.maximum(np.float64(a), np.float64(b))

    def descending(self, values: Iterable[Any]) -> list[Any]:
        """The values, from the largest to the smallest."""
        return sorted(values, reverse=True)

    def solve(self, A: Any, b: Any) -> Any:
        """A⁻¹b."""
        return np.linalg.solve(np.asarray(A, float), np.asarray(b, float))


FLOAT_ARITHMETIC = FloatArithmetic()


class CheckedLoss:
    """`loss`, with each answer checked and made exact. G, if given, bounds the gradient's norm.

    Where the loss mixes rationals with floats, gmpy2's context says how they round. So it runs in
    the default context, and not in the caller's.
    """

    def __init__(self, loss: Loss, G: Number | None = None) -> None:
        self.loss = loss
        self._G = G
        self._takes_arrays = False
        self.has_used_float32 = False

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        """The loss at x, as a rational."""
        with gmpy2.context():
            value = self._answer(self.loss.value, x, arithmetic)
            self.has_used_float32 |= type(value) is np.float32
            # A rational is kept as it is. With no rounding, it may outgrow the limit on input.
            return value if type(value) is mpq else rational(value, "the loss's value")

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        """The gradient at x, as rationals. One of the wrong dimension, or above G, is refused."""
        with gmpy2.context():
            entries = entries_of(self._answer(self.loss.gradient, x, arithmetic), "the gradient")
            kinds = set(map(type, entries))
            self.has_used_float32 |= np.float32 in kinds
            g = tuple(entries) if kinds == {mpq} else vector(entries, "the gradient")
        if len(g) != len(x):
            raise _WrongDimension(
                f"the gradient has dimension {len(g)}, but the domain has {len(x)}"
            )
        if self._G is not None and norm_squared(g) > self._G**2:
            norm = brief(arithmetic.sqrt(norm_squared(g)), direction=+1)
            raise InputError(f"G = {brief(self._G)} is below a gradient of norm {norm}")
        return g

    def in_either_form(self, work: Callable[[], Result]) -> Result:
        """Do some work that calls this loss, with tuples or else with arrays.

        If one form does not suit the loss, all the work is done again in the other, which is kept.
        """
        try:
            return work()
        except Exception as error:
            if not _may_be_the_wrong_form(error):
                raise
            first_error = error
        self._takes_arrays = not self._takes_arrays
        try:
            return work()
        except Exception as error:
            self._takes_arrays = not self._takes_arrays
            if _may_be_the_wrong_form(error):
                raise first_error from error
            raise

    def _answer(self, method: Callable[..., Any], x: Vector, arithmetic: Arithmetic) -> Any:
        if self._takes_arrays:
            return method(to_numpy(x), FLOAT_ARITHMETIC)
        return method(x, arithmetic)


def _may_be_the_wrong_form(error: Exception) -> bool:
    """Whether a right loss could cause this error, if it got a tuple in place of an array."""
    if isinstance(error, InputError):
        return isinstance(error, _WrongDimension)
    return isinstance(error, TypeError | AttributeError | ValueError)
