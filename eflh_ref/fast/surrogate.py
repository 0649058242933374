"""The surrogate learner in NumPy. `variants/surrogate.py` has the reference, and explains it."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..learner.setup import Setup
from ..setting.float_forms import FloatQuadratic, FloatSquared
from .domains import Array, float_domain
from .engine import Engine
from .losses import BatchLoss, FloatLoss
from .ranges import as_float

# So many roundings, and one more for each expert in the mean y, can part y from its projection when
# y is in fact inside.
_ROUNDINGS = 16


class SurrogateEngine(Engine):
    """Algorithm 3 on surrogate losses, in a box. The play x is the projection of its mean y."""

    def __init__(self, setup: Setup, dtype: Any) -> None:
        inner, algorithm_3, expert = setup.algorithm.reduced(setup.domain, setup.G)
        reach = max(map(abs, inner.box.lower + inner.box.upper))
        self._rounding = np.finfo(dtype).eps * as_float(reach, "the domain's extent")
        self._domain = float_domain(setup.domain, dtype)
        self._smoothness = as_float(inner.H, "the smoothness of the surrogate losses")
        self._gamma = None if inner.gamma is None else as_float(inner.gamma, "the surrogate's γ")
        in_box = replace(
            setup, algorithm=algorithm_3, domain=inner.box, G=inner.G, D=inner.D, expert=expert
        )
        super().__init__(in_box, dtype)

    def _play_for(self, mean: Array) -> Array:
        play: Array = self._domain.project(mean[None])[0]
        return play

    def points_to_evaluate(self) -> tuple[Array, list[int]]:
        """Only the play: the experts never see the true loss."""
        return self._play[None], [0]

    def update(self, loss: BatchLoss) -> Any:
        """Finish the round on the surrogate of `loss`, and return the true loss of the play."""
        x, y = self._play, self._mean
        play_loss = loss.value(x)
        if not math.isfinite(play_loss):
            raise FloatingPointError
        _, work = loss.values(x[None])
        g = loss.gradients(x[None], work, self._ones[:1])[0]

        # Remove any part of g that would send y still farther out. A normal that is mere rounding
        # points anywhere, and would turn g as much as a real one.
        distance = np.abs(y - x).max()
        if distance > (_ROUNDINGS + len(self._ones)) * self._rounding:
            normal = (y - x) / distance
            g = g - min(g @ normal, 0) / (normal @ normal) * normal

        if self._gamma is None:  # (λ/2)·‖z − (x − g/λ)‖²
            surrogate = FloatLoss(FloatQuadratic(self._smoothness), x - g / self._smoothness)
        else:  # (γ/2)·(g·(z − y) + 1/γ)²
            root = math.sqrt(self._gamma / 2)
            surrogate = FloatLoss(FloatSquared(), root * g, root * float(g @ y - 1 / self._gamma))
        super().update(surrogate)
        return play_loss


def engine_for(setup: Setup, dtype: Any = np.float64) -> Engine:
    """The engine that plays the setup's algorithm, in floats of type `dtype`."""
    if setup.algorithm.is_reduction:
        return SurrogateEngine(setup, dtype)
    return Engine(setup, dtype)
