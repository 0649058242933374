"""The built-in losses in floating point, at many points at once."""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from ..arithmetic.exact import to_float
from ..errors import InputError
from ..setting.game import Loss
from ..setting.losses import BuiltInLoss, Labelled, Pinball, Quadratic
from .domains import Array
from .ranges import ADVICE


class BatchLoss(Protocol):
    """A loss as the engine uses it. X has one point in each row."""

    def value(self, x: Array) -> Any:
        """The loss of the play x."""

    def values(self, X: Array) -> tuple[Any, Any]:
        """The loss of each point, and whatever of that work `gradients` can use again."""

    def gradients(self, X: Array, work: Any, scales: Array) -> Any:
        """A new array with the gradient at each point, times that point's entry of `scales`."""


@dataclass(slots=True)
class FloatLoss:
    """A built-in loss, as a `BatchLoss`. Its formula is in `setting/losses.py`."""

    name: str
    vector: Array  # The formula's g, z, a or r.
    scalar: float = 0.0  # The formula's λ or y.
    ridge: float = 0.0
    quantile: float = 0.0

    def value(self, x: Array) -> Any:
        """The loss of the one point x."""
        return self.values(x)[0]

    def values(self, X: Array) -> tuple[Any, Any]:
        """The loss of each point, and the part of that work from which its gradient follows."""
        if self.name == "quadratic":
            work = X - self.vector
            values = self.scalar / 2 * _squared_norms(work)
        else:
            values, work = self._phi(X.dot(self.vector))
        if self.ridge:
            values = values + self.ridge / 2 * _squared_norms(X)
        return values, work

    def gradients(self, X: Array, work: Array, scales: Array) -> Any:
        """The gradient at each point, times that point's entry of `scales`."""
        if self.name == "quadratic":
            scaled = (self.scalar * scales)[:, None] * work
        else:  # This is an outer product, which `dot` makes more quickly than `*`.
            scaled = (scales * work)[:, None].dot(self.vector[None])
        if self.ridge:
            scaled += (self.ridge * scales)[:, None] * X
        return scaled

    def _phi(self, u: Any) -> tuple[Any, Any]:
        """φ(u) and φ′(u), for a loss of the form φ(a·x)."""
        y = self.scalar
        match self.name:
            case "squared":
                residuals = u - y
                return residuals * residuals, residuals + residuals
            case "linear":
                return u, 1.0
            case "absolute":
                residuals = u - y
                return abs(residuals), np.sign(residuals)
            case "pinball":
                residuals = u - y
                slopes = np.heaviside(residuals, self.quantile) - self.quantile
                return slopes * residuals, slopes
            case "logistic":
                values = np.logaddexp(0.0, -y * u)
                return values, y * np.expm1(-values)
            case _:  # log_wealth
                return -np.log(u), -1.0 / u


def _squared_norms(X: Array) -> Any:
    """‖x‖² for each row of X, or for the one point X."""
    return X.dot(X) if X.ndim == 1 else np.vecdot(X, X)


def float_loss(loss: Loss, dtype: Any = None) -> FloatLoss:
    """A built-in loss in the nearest floats. Its vector has the type `dtype`, if that is given."""
    if not isinstance(loss, BuiltInLoss):
        raise InputError("only a built-in loss has a formula in floating point")
    try:
        floats = FloatLoss(loss.name, loss.stored_row.floats)
        if isinstance(loss, Labelled):
            floats.scalar = loss.stored_label.nearest_float
        elif isinstance(loss, Quadratic):
            floats.scalar = to_float(loss.lambda_)
        if isinstance(loss, Pinball):
            floats.quantile = to_float(loss.quantile)
        if loss.ridge:
            floats.ridge = to_float(loss.ridge)
    except InputError as error:
        raise InputError(f"in the loss, {error}; {ADVICE}") from None
    if dtype is not None:
        floats.vector = floats.vector.astype(dtype)
    return floats
