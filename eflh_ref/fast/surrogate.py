"""`surrogate` in NumPy."""

import math
from typing import Any

import numpy as np

from ..arithmetic.exact import to_float
from ..learner.choices import Surrogate
from ..learner.setup import Setup
from .domains import Array, float_domain
from .engine import Engine
from .losses import FloatLoss

_ROUNDINGS = 16  # that can part y from its projection when y is in fact inside


class SurrogateEngine(Engine):
    def __init__(self, setup: Setup, algorithm: Surrogate, dtype: Any) -> None:
        inner, third, expert = algorithm.reduced(setup.domain, setup.G)
        self.K, self.H = float_domain(setup.domain, dtype), to_float(inner.H)
        self.gamma = to_float(inner.gamma or 0)
        reach = to_float(max(map(abs, inner.box.lower + inner.box.upper)))
        self.noise = _ROUNDINGS * np.finfo(dtype).eps * reach
        boxed = Setup(third, inner.box, inner.G, setup.horizon, inner.D, setup.start, expert)
        super().__init__(boxed, dtype)

    def predict(self) -> Array:
        play: Array = self.K.project(self.x[None])[0]
        return play

    def update(self, loss: FloatLoss) -> None:
        x, y = self.predict(), self.x
        g = loss.gradients(x[None], loss.values_and_slopes(x[None])[1], self.ones[:1])[0]
        # An n of mere rounding points anywhere, and would turn g as much as a real one.
        if np.abs(n := y - x).max() > self.noise:
            n = n / np.abs(n).max()
            g = g - min(g @ n, 0) / (n @ n) * n
        if self.gamma:
            root = math.sqrt(self.gamma / 2)
            super().update(FloatLoss("squared", root * g, root * float(g @ y - 1 / self.gamma)))
        else:
            super().update(FloatLoss("quadratic", x - g / self.H, self.H))


def engine_for(setup: Setup, dtype: Any = np.float64) -> Engine:
    if isinstance(setup.algorithm, Surrogate):
        return SurrogateEngine(setup, setup.algorithm, dtype)
    return Engine(setup, dtype)
