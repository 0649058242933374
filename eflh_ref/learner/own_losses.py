"""The checks on a loss of the user's own, which cannot be checked on the whole domain at once."""

from dataclasses import dataclass

from ..arithmetic.formatting import brief
from ..arithmetic.parsing import rational, vector
from ..arithmetic.rationals import Number, Vector
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import norm_squared
from ..errors import InputError
from ..setting.game import Loss


@dataclass(frozen=True)
class CheckedLoss:
    """`loss`, with each answer checked and made exact. G, if given, bounds the gradient's norm."""

    loss: Loss
    G: Number | None = None

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        """The loss at x, as a rational."""
        return rational(self.loss.value(x, arithmetic), "the loss's value")

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        """The gradient at x, as rationals. One of the wrong dimension, or above G, is refused."""
        g = vector(self.loss.gradient(x, arithmetic), "the gradient")
        if len(g) != len(x):
            raise InputError(f"the gradient has dimension {len(g)}, but the domain has {len(x)}")
        if self.G is not None and norm_squared(g) > self.G**2:
            norm = brief(arithmetic.sqrt(norm_squared(g)), direction=+1)
            raise InputError(f"G = {brief(self.G)} is below a gradient of norm {norm}")
        return g
