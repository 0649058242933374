"""The built-in losses in floating point, at many points at once."""

from typing import Any, NamedTuple

import numpy as np

from ..arithmetic.exact import to_float, to_numpy
from ..errors import InputError
from ..setting.losses import Directional, Loss, Quadratic
from .domains import Array


class FloatLoss(NamedTuple):
    """A loss's name, its vector (g, z, a or r) and its scalar (λ or y). X is a point, or rows."""

    name: str
    vector: Array
    scalar: float = 0.0
    ridge: float = 0.0
    quantile: float = 0.0

    def values_and_slopes(self, X: Array) -> tuple[Any, Any]:
        """A slope is φ′(a·x), for `gradients`."""
        values, slopes = self._bare(X)
        return values + self.ridge / 2 * np.vecdot(X, X) if self.ridge else values, slopes

    def gradients(self, X: Array, slopes: Array | None, scales: Array) -> Any:
        """Each row's gradient, times its scale."""
        if slopes is None:
            bare = (self.scalar * scales)[:, None] * (X - self.vector)
        else:
            bare = (scales * slopes)[:, None].dot(self.vector[None])
        return bare + (self.ridge * scales)[:, None] * X if self.ridge else bare

    def _bare(self, X: Array) -> tuple[Any, Any]:
        name, y = self.name, self.scalar
        if name == "quadratic":
            offsets = X - self.vector
            return y / 2 * np.vecdot(offsets, offsets), None
        u = X.dot(self.vector)
        if name == "squared":
            r = u - y
            return r * r, r + r
        if name == "linear":
            return u, np.ones_like(u)
        if name == "absolute":
            return np.abs(u - y), np.sign(u - y)
        if name == "pinball":
            sign = np.sign(u - y)
            slopes = sign / 2 + (0.5 - self.quantile) * np.abs(sign)
            return slopes * (u - y), slopes
        if name == "logistic":
            return np.logaddexp(0, -y * u), -y * np.exp(-np.logaddexp(0, y * u))
        return -np.log(u), -1 / u


def float_loss(loss: Loss, dtype: Any = np.float64) -> FloatLoss:
    if isinstance(loss, Quadratic):
        vector, scalar = loss.z, loss.lambda_
    elif isinstance(loss, Directional):
        vector, scalar = loss.direction, getattr(loss, "y", 0)
    else:
        raise InputError("the NumPy engine runs only the built-in losses")
    scalars = map(to_float, (scalar, loss.ridge, getattr(loss, "quantile", 0)))
    return FloatLoss(loss.name, to_numpy(vector, dtype), *scalars)
