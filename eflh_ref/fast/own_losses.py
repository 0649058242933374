"""A loss of the user's own in the NumPy engine: it is asked point by point, and checked."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import gmpy2
import numpy as np
from numpy import ndarray

from ..arithmetic.exact import to_float
from ..arithmetic.parsing import rational
from ..arithmetic.rows import Row
from ..errors import InputError
from ..learner.own_losses import FLOAT_ARITHMETIC
from .domains import Array
from .ranges import quietly

_FLOAT64 = np.dtype(np.float64)


@dataclass(slots=True)
class EvaluatedLoss:
    """A loss's answers at one round's points, as a `BatchLoss`. It is good for no other points."""

    play_loss: float
    point_losses: Array
    gradient_rows: Array

    def value(self, x: Array) -> float:
        """The loss of the play."""
        return self.play_loss

    def values(self, X: Array) -> tuple[Array, None]:
        """The loss of each point."""
        return self.point_losses, None

    def gradients(self, X: Array, work: None, scales: Array) -> Any:
        """The gradient at each point, times that point's entry of `scales`."""
        return self.gradient_rows * scales[:, None]

    def check(self, G: float, D: float, slack: float) -> None:
        """Refuse answers that G and D contradict. A norm may pass G by the fraction `slack`."""
        largest_norm = G * (1 + slack)
        # No two values can differ by more than G·D. From twice that, a weight could turn negative.
        largest_difference = 2 * G * D
        if quietly(self._is_clearly_within, largest_norm, largest_difference):
            return
        for value, gradient in zip(self.point_losses.tolist(), self.gradient_rows):
            norm = math.hypot(*Row(gradient, "the gradient").floats)
            if norm > largest_norm:
                raise InputError(f"G = {G:.12g} is below a gradient of norm {norm:.12g}")
            difference = abs(_checked_value(value) - self.play_loss)
            if difference >= largest_difference:
                raise InputError(
                    f"the loss's values at two points differ by {difference:.6g}, but its "
                    f"gradients allow at most G·D = {G * D:.6g}; check that the two agree"
                )

    def _is_clearly_within(self, largest_norm: float, largest_difference: float) -> bool:
        """A quick form of `check`. It is false for NaN, and if the squares are out of range."""
        squares = np.vecdot(self.gradient_rows, self.gradient_rows)
        differences = np.abs(self.point_losses - self.play_loss)
        return bool(
            math.sqrt(squares[squares.argmax()]) <= largest_norm
            and 1e-100 < largest_norm < 1e100
            and differences[differences.argmax()] < largest_difference
        )


def evaluate(loss: Any, play: Array, X: Array, rows: Iterable[int]) -> EvaluatedLoss:
    """Ask `loss` for its value at the play, and for its value and gradient at these rows of X.

    Any other row gets the play's value and a gradient of 0, which change nothing.
    """
    # Each call gets a copy of its point, which it may therefore keep or change.
    points, same_points = X.copy(), X.copy()
    gradients = np.zeros(X.shape)
    shape = play.shape
    with gmpy2.context():  # The caller's would change how a rational and a float combine.
        play_loss = _checked_value(loss.value(play.copy(), FLOAT_ARITHMETIC))
        values = [play_loss] * len(X)
        for row in rows:
            value = loss.value(points[row], FLOAT_ARITHMETIC)
            values[row] = value if isinstance(value, float) else _checked_value(value)
            g = loss.gradient(same_points[row], FLOAT_ARITHMETIC)
            if type(g) is not ndarray or g.dtype != _FLOAT64 or g.shape != shape:
                g = _checked_gradient(g, len(play))
            gradients[row] = g
    return EvaluatedLoss(play_loss, np.fromiter(values, _FLOAT64, len(X)), gradients)


def _checked_value(value: object) -> float:
    """A loss's value as a finite float."""
    if isinstance(value, float) and math.isfinite(value):
        return value
    exact = rational(value, "the loss's value")
    try:
        return to_float(exact)
    except InputError as error:
        raise InputError(f"the loss's value {error}") from None


def _checked_gradient(gradient: object, dimension: int) -> Array:
    """Any vector that `Learner` would take as a gradient, in floats."""
    row = Row(gradient, "the gradient")
    if row.dimension != dimension:
        raise InputError(
            f"the gradient has dimension {row.dimension}, but the domain has {dimension}"
        )
    try:
        return row.floats
    except InputError as error:
        raise InputError(f"in the gradient, {error}") from None
