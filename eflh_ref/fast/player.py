"""The reference and the NumPy engine behind one face, which takes and gives rationals."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from gmpy2 import mpq

from ..arithmetic.rationals import Number, Vector
from ..errors import InputError
from ..learner.learner import ExpertState, expert_states
from ..learner.setup import Setup
from ..paper.state import OnlineAlgorithm
from ..setting.losses import Loss
from .losses import float_loss
from .surrogate import engine_for


class ExactPlayer:
    def __init__(self, running: OnlineAlgorithm) -> None:
        self.predict, self.update, self._running = running.predict, running.update, running

    def experts(self) -> list[ExpertState]:
        return expert_states(self._running)


@contextmanager
def _finite() -> Iterator[None]:
    try:
        with np.errstate(all="raise", under="ignore"):
            yield
    except (ArithmeticError, np.linalg.LinAlgError):
        raise InputError("the numbers are beyond floating point; use the exact engine") from None


class EnginePlayer:
    def __init__(self, setup: Setup) -> None:
        with _finite():
            self._engine = engine_for(setup)

    def predict(self) -> Vector:
        return tuple(map(mpq, self._engine.predict().tolist()))

    def update(self, loss: Loss) -> Number:
        """Returns the play's loss."""
        with _finite():
            floats = float_loss(loss)
            value = mpq(float(floats.values_and_slopes(self._engine.predict())[0]))
            self._engine.update(floats)
            if not np.isfinite(self._engine.predict()).all():  # BLAS does not always raise
                raise FloatingPointError
        return value

    def experts(self) -> Sequence[ExpertState]:
        return self._engine.experts()
