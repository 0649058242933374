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

    def newton_step(self, x: Array, g: Array, H: Array) -> Array:
        """The p with x + p in the domain and the least g·p + pᵀHp/2, by an active-set method."""
        lower, upper, p = self.lower - x, self.upper - x, np.zeros_like(x)
        held = (lower >= 0) | (upper <= 0)
        for _ in range(10 * len(x) + 20):  # rounding could otherwise make it cycle
            step, price = self._step_on_face(H, g + H @ p, ~held)
            wall = np.where(step > 0, upper, lower)
            reach = np.divide(wall - p, step, out=np.full_like(p, np.inf), where=step != 0)
            first = int(np.argmin(reach))
            p += min(max(reach[first], 0), 1) * step
            if reach[first] < 1:
                p[first], held[first] = wall[first], True
                continue
            slope = g + H @ p + price
            pull = np.where(held & np.where(slope > 0, p > lower, p < upper), np.abs(slope), 0)
            if not pull.any():
                break
            held[np.argmax(pull)] = False
        return p

    def _step_on_face(self, H: Array, slope: Array, free: Array) -> tuple[Array, Any]:
        step, price = np.zeros_like(slope), 0
        if free.any():
            right = np.stack([slope[free], np.ones_like(slope[free])], axis=1)
            downhill, level = np.linalg.solve(H[np.ix_(free, free)], right).T
            price = -downhill.sum() / level.sum() if self.keeps_sum else 0
            step[free] = -downhill - price * level
            if self.keeps_sum:
                step[free] -= step[free].mean()
        return step, price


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

    def newton_step(self, x: Array, g: Array, H: Array) -> Array:
        """As for a box, by Newton's method on the multiplier μ, in the eigenvectors of H."""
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
