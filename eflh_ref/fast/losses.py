"""The built-in losses in floating point, at many points at once."""

from typing import Any, NamedTuple, Protocol

import numpy as np

from ..errors import InputError
from ..setting.losses import BuiltInLoss, Labelled, Loss, Pinball, Quadratic
from .domains import Array
from .ranges import ADVICE, as_float


class BatchLoss(Protocol):
    """A loss as the engine uses it. X has one point in each row."""

    def value(self, x: Array) -> Any:
        """The loss of the play x."""

    def values_and_slopes(self, X: Array) -> tuple[Any, Any]:
        """The loss of each point, and whatever of that work `gradients` can use again."""

    def gradients(self, X: Array, slopes: Any, scales: Array) -> Any:
        """A new array with the gradient at each point, times that point's entry of `scales`."""


class FloatLoss(NamedTuple):
    """A built-in loss, as a `BatchLoss`. Its formula is in `setting/losses.py`."""

    name: str
    vector: Array  # The formula's g, z, a or r.
    scalar: float = 0.0  # The formula's λ or y.
    ridge: float = 0.0
    quantile: float = 0.0

    def value(self, x: Array) -> Any:
        """The loss of the one point x."""
        return self.values_and_slopes(x)[0]

    def values_and_slopes(self, X: Array) -> tuple[Any, Any]:
        """The loss of each point, and its φ′(a·x). A quadratic loss has None for the latter."""
        if self.name == "quadratic":
            offsets = X - self.vector
            values = self.scalar / 2 * np.vecdot(offsets, offsets)
            slopes = None
        else:
            values, slopes = self._phi_and_slope(X.dot(self.vector))
        if self.ridge:
            values = values + self.ridge / 2 * np.vecdot(X, X)
        return values, slopes

    def gradients(self, X: Array, slopes: Array | None, scales: Array) -> Any:
        """The gradient at each point, times that point's entry of `scales`."""
        if slopes is None:
            scaled = (self.scalar * scales)[:, None] * (X - self.vector)
        else:  # This is an outer product, which `dot` makes more quickly than `*`.
            scaled = (scales * slopes)[:, None].dot(self.vector[None])
        if self.ridge:
            scaled += (self.ridge * scales)[:, None] * X
        return scaled

    def _phi_and_slope(self, u: Any) -> tuple[Any, Any]:
        """φ(u) and φ′(u), for a loss of the form φ(a·x)."""
        y = self.scalar
        match self.name:
            case "squared":
                residuals = u - y
                return residuals * residuals, residuals + residuals
            case "linear":
                return u, np.ones_like(u)
            case "absolute":
                return np.abs(u - y), np.sign(u - y)
            case "pinball":
                signs = np.sign(u - y)
                slopes = signs / 2 + (0.5 - self.quantile) * np.abs(signs)
                return slopes * (u - y), slopes
            case "logistic":
                return np.logaddexp(0, -y * u), -y * np.exp(-np.logaddexp(0, y * u))
            case _:  # log_wealth
                return -np.log(u), -1 / u


def float_loss(loss: Loss, dtype: Any = np.float64) -> FloatLoss:
    """A built-in loss in the nearest floats of type `dtype`."""
    if not isinstance(loss, BuiltInLoss):
        raise InputError("only a built-in loss has a formula in floating point")
    try:
        vector = loss.row.floats.astype(dtype, copy=False)
    except InputError as error:
        raise InputError(f"in the loss's {loss.row_name}, {error}; {ADVICE}") from None
    scalar = 0.0
    if isinstance(loss, Labelled):
        scalar = as_float(loss.y, "the label y")
    elif isinstance(loss, Quadratic):
        scalar = as_float(loss.lambda_, "the loss's lambda")
    ridge = as_float(loss.ridge, "the ridge") if loss.ridge else 0.0
    quantile = as_float(loss.quantile, "the quantile") if isinstance(loss, Pinball) else 0.0
    return FloatLoss(loss.name, vector, scalar, ridge, quantile)
