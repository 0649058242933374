"""The built-in domains in floating point, for many points at once.

The NumPy engine plays with these. The regret module only searches with them, and certifies exactly.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..arithmetic.exact import to_float, to_numpy
from ..errors import InputError
from ..setting.domains import Ball, Box, Simplex
from ..setting.game import Domain

Array: TypeAlias = NDArray[Any]


class FloatBox:
    """The box from `lower` to `upper`. Each array that its methods take has one point a row."""

    keeps_sum = False  # Whether a step must leave the sum of the coordinates unchanged.

    def __init__(self, lower: Array, upper: Array) -> None:
        self.lower = lower
        self.upper = upper
        # NumPy clips to the two ends of a cube's side far more quickly than to two rows of bounds.
        is_cube = (lower == lower[0]).all() and (upper == upper[0]).all()
        self._side = (np.array(lower[0]), np.array(upper[0])) if is_cube else None

    def project(self, Y: Array) -> Array:
        """For each row y, the nearest point of the domain."""
        # An overflow would pass for a step to the boundary. The first test is only a quick one.
        if np.vdot(Y, Y) == np.inf and np.isinf(Y).any():
            raise FloatingPointError
        if self._side:
            return Y.clip(*self._side)
        result: Array = np.minimum(np.maximum(Y, self.lower), self.upper)
        return result

    def least(self, G: Array) -> Array:
        """For each row g, the least g·x on the domain."""
        result: Array = np.minimum(G * self.lower, G * self.upper).sum(axis=1)
        return result

    def newton_steps(self, X: Array, G: Array, H: Array) -> Array:
        """For each row, the p with x + p in the domain and the least g·p + pᵀHp/2.

        This is an active-set method, on all unfinished rows at once. A coordinate is `held` while
        it stays at one of its bounds.
        """
        result = np.zeros_like(X)
        rows = np.arange(len(X))  # The unfinished ones.
        P = np.zeros_like(X)
        lower, upper = self.lower - X, self.upper - X  # The bounds on p.
        held = (lower >= 0) | (upper <= 0)
        slope = G
        for _ in range(10 * X.shape[1] + 20):  # Rounding could otherwise make it cycle.
            # Move toward the least point of the current face, but stop at the first bound.
            step, multiplier = self._steps_on_faces(H, slope, ~held)
            bound = np.where(step > 0, upper, lower)
            reach = np.divide(bound - P, step, out=np.full_like(P, np.inf), where=step != 0)
            shortest = reach.min(axis=1, keepdims=True)
            stopped = (reach <= shortest) & (shortest < 1)
            P = np.where(stopped, bound, P + np.clip(shortest, 0, 1) * step)
            result[rows] = P
            slope = G + (H @ P[:, :, None])[:, :, 0]

            # After a whole step, free the held coordinate that is pulled inward the most.
            has_room = np.where(slope + multiplier > 0, P > lower, P < upper)
            pull = np.where(held & has_room & (shortest >= 1), np.abs(slope + multiplier), 0)
            freed = (pull > 0) & (pull == pull.max(axis=1, keepdims=True))
            freed &= freed.cumsum(axis=1) == 1  # Of equals, only the first.
            held = (held | stopped) & ~freed

            unfinished = (stopped | freed).any(axis=1)
            if not unfinished.any():
                break
            parts = (rows, P, held, lower, upper, G, H, slope)
            rows, P, held, lower, upper, G, H, slope = (part[unfinished] for part in parts)
        return result

    def _steps_on_faces(self, H: Array, slope: Array, free: Array) -> tuple[Array, Any]:
        """Newton's step in the `free` coordinates, and the Lagrange multiplier of their sum."""
        # A held coordinate gets a row of the identity, and so does not move.
        faces = np.where(free[:, :, None] & free[:, None, :], H, np.eye(H.shape[1], dtype=H.dtype))
        solved = np.linalg.solve(faces, np.stack([slope * free, free], axis=2))
        uphill, normal = solved[:, :, 0], solved[:, :, 1]
        if not self.keeps_sum:
            return -uphill, 0
        multiplier = -uphill.sum(axis=1, keepdims=True) / normal.sum(axis=1, keepdims=True)
        step = -uphill - multiplier * normal
        # Rounding leaves the step's sum a little off 0.
        drift = step.sum(axis=1, keepdims=True) / free.sum(axis=1, keepdims=True, dtype=H.dtype)
        return step - drift * free, multiplier


class FloatSimplex(FloatBox):
    """The simplex: the points of a large enough box whose coordinates sum to 1."""

    keeps_sum = True

    def project(self, Y: Array) -> Array:
        """For each row y, the nearest point: y less a threshold, and cut off at 0."""
        sums = np.cumsum(-np.sort(-Y, axis=1), axis=1)
        counts = np.arange(1, Y.shape[1] + 1, dtype=Y.dtype)
        threshold = ((sums - 1) / counts).max(axis=1, keepdims=True)
        result: Array = np.maximum(Y - threshold, 0)
        return result

    def least(self, G: Array) -> Array:
        """For each row g, the least g·x on the domain."""
        result: Array = G.min(axis=1)
        return result


class FloatBall:
    """The ball of this `radius` around `center`, with the methods of `FloatBox`."""

    def __init__(self, center: Array, radius: float) -> None:
        self.center = center
        self.radius = radius
        self._is_shifted = bool(center.any())

    def project(self, Y: Array) -> Array:
        """For each row y, the nearest point of the domain. If all are inside, that is Y itself."""
        offsets = Y - self.center if self._is_shifted else Y
        squares = np.vecdot(offsets, offsets)
        radius_squared = self.radius * self.radius
        largest = squares.item(squares.argmax())  # argmax is quicker than max.
        if largest == np.inf:  # That point would be pulled to the centre.
            raise FloatingPointError
        if largest <= radius_squared:
            return Y
        factors = np.sqrt(radius_squared / np.maximum(squares, radius_squared))
        pulled: Array = offsets * factors[:, None]
        return pulled + self.center if self._is_shifted else pulled

    def least(self, G: Array) -> Array:
        """For each row g, the least g·x on the domain."""
        result: Array = G @ self.center - self.radius * np.sqrt(np.vecdot(G, G))
        return result

    def newton_steps(self, X: Array, G: Array, H: Array) -> Array:
        """For each row, the p with x + p in the domain and the least g·p + pᵀHp/2."""
        return np.array(list(map(self._newton_step, X, G, H)))

    def _newton_step(self, x: Array, g: Array, H: Array) -> Array:
        """That p for one row, by Newton's method on the Lagrange multiplier μ of the radius."""
        rounding = np.finfo(H.dtype).eps
        curvatures, axes = np.linalg.eigh(H)  # Along these axes, H is diagonal.
        curvatures = np.maximum(curvatures, curvatures[-1] * rounding)
        offset = (x - self.center) @ axes
        slope = g @ axes
        mu = 0
        for _ in range(100):
            p = -(slope + mu * offset) / (curvatures + mu)
            z = offset + p
            excess = np.sqrt(z @ z) / self.radius - 1
            if excess <= 2 * rounding:
                break
            mu += excess * (z @ z) / (z @ (z / (curvatures + mu)))
        result: Array = axes @ p
        return result


FloatDomain: TypeAlias = FloatBox | FloatBall


def float_domain(domain: Domain, dtype: Any = np.float64) -> FloatDomain:
    """A built-in domain in the nearest floats of type `dtype`."""
    if isinstance(domain, Box):
        return FloatBox(to_numpy(domain.lower, dtype), to_numpy(domain.upper, dtype))
    if isinstance(domain, Ball):
        return FloatBall(to_numpy(domain.center, dtype), to_float(domain.radius))
    if isinstance(domain, Simplex):
        return FloatSimplex(np.zeros(domain.dimension, dtype), np.full(domain.dimension, 2, dtype))
    raise InputError("only a box, a ball or a simplex can be used in floating point")
