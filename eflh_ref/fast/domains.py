"""The built-in domains in floating point, for many points at once.

The NumPy engine plays with these. The regret module only searches with them, and certifies exactly.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..arithmetic.exact import to_float, to_numpy
from ..errors import InputError
from ..setting.domains import Ball, Box, Domain, Simplex

Array: TypeAlias = NDArray[Any]


class FloatBox:
    keeps_sum = False

    def __init__(self, lower: Array, upper: Array) -> None:
        self.lower, self.upper = lower, upper

    def project(self, Y: Array) -> Array:
        """Each row's nearest point."""
        result: Array = np.minimum(np.maximum(Y, self.lower), self.upper)
        return result

    def least(self, G: Array) -> Array:
        """Each row g's least g·x."""
        result: Array = np.minimum(G * self.lower, G * self.upper).sum(axis=1)
        return result

    def newton_steps(self, X: Array, G: Array, H: Array) -> Array:
        """For each row, the p with x + p in the domain and the least g·p + pᵀHp/2.

        An active-set method, which takes one step for all unfinished rows at a time.
        """
        lower, upper, P = self.lower - X, self.upper - X, np.zeros_like(X)
        held, rows, result = (lower >= 0) | (upper <= 0), np.arange(len(X)), np.zeros_like(X)
        slope = G
        for _ in range(10 * X.shape[1] + 20):  # rounding could otherwise make it cycle
            step, price = self._steps_on_faces(H, slope, ~held)
            wall = np.where(step > 0, upper, lower)
            reach = np.divide(wall - P, step, out=np.full_like(P, np.inf), where=step != 0)
            shortest = reach.min(axis=1, keepdims=True)
            stopped = (reach <= shortest) & (shortest < 1)
            P = np.where(stopped, wall, P + np.clip(shortest, 0, 1) * step)
            result[rows], slope = P, G + (H @ P[:, :, None])[:, :, 0]
            can_go = held & np.where(slope + price > 0, P > lower, P < upper) & (shortest >= 1)
            pull = np.where(can_go, np.abs(slope + price), 0)
            freed = (pull > 0) & (pull == pull.max(axis=1, keepdims=True))
            freed &= freed.cumsum(axis=1) == 1
            held, going = (held | stopped) & ~freed, (stopped | freed).any(axis=1)
            if not going.any():
                break
            parts = (rows, P, held, lower, upper, G, H, slope)
            rows, P, held, lower, upper, G, H, slope = (part[going] for part in parts)
        return result

    def _steps_on_faces(self, H: Array, slope: Array, free: Array) -> tuple[Array, Any]:
        """A held coordinate gets a row of the identity, and so does not move."""
        faces = np.where(free[:, :, None] & free[:, None, :], H, np.eye(H.shape[1], dtype=H.dtype))
        solved = np.linalg.solve(faces, np.stack([slope * free, free], axis=2))
        downhill, level = solved[:, :, 0], solved[:, :, 1]
        if not self.keeps_sum:
            return -downhill, 0
        price = -downhill.sum(axis=1, keepdims=True) / level.sum(axis=1, keepdims=True)
        step = -downhill - price * level
        drift = step.sum(axis=1, keepdims=True) / free.sum(axis=1, keepdims=True, dtype=H.dtype)
        return step - drift * free, price


class FloatSimplex(FloatBox):
    keeps_sum = True

    def project(self, Y: Array) -> Array:
        sums = np.cumsum(-np.sort(-Y, axis=1), axis=1)
        drop = ((sums - 1) / np.arange(1, Y.shape[1] + 1, dtype=Y.dtype)).max(axis=1, keepdims=True)
        result: Array = np.maximum(Y - drop, 0)
        return result

    def least(self, G: Array) -> Array:
        result: Array = G.min(axis=1)
        return result


class FloatBall:
    def __init__(self, center: Array, radius: float) -> None:
        self.center, self.radius, self._shifted = center, radius, bool(center.any())

    def project(self, Y: Array) -> Array:
        offsets = Y - self.center if self._shifted else Y
        squares, inside = np.vecdot(offsets, offsets), self.radius * self.radius
        if squares[squares.argmax()] <= inside:  # argmax is the quicker of the two
            return Y
        pulled: Array = offsets * np.sqrt(inside / np.maximum(squares, inside))[:, None]
        return pulled + self.center if self._shifted else pulled

    def least(self, G: Array) -> Array:
        result: Array = G @ self.center - self.radius * np.sqrt(np.vecdot(G, G))
        return result

    def newton_steps(self, X: Array, G: Array, H: Array) -> Array:
        """As for a box."""
        return np.array(list(map(self._newton_step, X, G, H)))

    def _newton_step(self, x: Array, g: Array, H: Array) -> Array:
        """By Newton's method on the multiplier μ, in the eigenvectors of H."""
        curvatures, axes = np.linalg.eigh(H)
        curvatures = np.maximum(curvatures, curvatures[-1] * np.finfo(H.dtype).eps)
        offset, slope, mu = (x - self.center) @ axes, g @ axes, 0
        for _ in range(100):
            p = -(slope + mu * offset) / (curvatures + mu)
            z = offset + p
            excess = np.sqrt(z @ z) / self.radius - 1
            if excess <= 2 * np.finfo(H.dtype).eps:
                break
            mu += excess * (z @ z) / (z @ (z / (curvatures + mu)))
        result: Array = axes @ p
        return result


FloatDomain: TypeAlias = FloatBox | FloatBall


def float_domain(domain: Domain, dtype: Any = np.float64) -> FloatDomain:
    if isinstance(domain, Box):
        return FloatBox(to_numpy(domain.lower, dtype), to_numpy(domain.upper, dtype))
    if isinstance(domain, Ball):
        return FloatBall(to_numpy(domain.center, dtype), to_float(domain.radius))
    if isinstance(domain, Simplex):
        return FloatSimplex(np.zeros(domain.dimension, dtype), np.full(domain.dimension, 2, dtype))
    raise InputError("only a box, a ball or a simplex can be used in floating point")
