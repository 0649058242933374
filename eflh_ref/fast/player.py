"""The reference and the NumPy engine behind one interface, which takes and gives rationals.

`run` and `serve` play through these. Both have checked their losses already.
"""

from collections.abc import Sequence

from ..arithmetic.exact import Exact, Point, from_float
from ..learner.learner import ExpertState, expert_states
from ..learner.setup import Setup
from ..paper.state import OnlineAlgorithm
from ..setting.losses import Loss
from .learner import FloatLearner


class ExactPlayer:
    """A running algorithm of the reference, with the methods of `EnginePlayer`."""

    def __init__(self, running: OnlineAlgorithm) -> None:
        self.predict = running.predict
        self.update = running.update
        self._running = running

    def experts(self) -> list[ExpertState]:
        """The experts that are alive in the current round."""
        return expert_states(self._running)


class EnginePlayer:
    """A `FloatLearner` for `setup`, which gives each float as the rational that it equals."""

    def __init__(self, setup: Setup) -> None:
        self._learner = FloatLearner(
            setup.algorithm,
            setup.domain,
            G=setup.G,
            horizon=setup.horizon,
            D=setup.D,
            start=setup.start,
            expert=setup.expert,
        )

    def predict(self) -> Point:
        """The play of the current round."""
        return tuple(map(from_float, self._learner.predict().tolist()))

    def update(self, loss: Loss) -> Exact:
        """Finish the round on a loss that the setup admits, and return the loss of the play."""
        return from_float(self._learner._learn(loss))

    def experts(self) -> Sequence[ExpertState]:
        """The experts that are alive in the current round."""
        return self._learner._engine.experts()
