"""The learner that callers hold: an algorithm, behind the checks on its input."""

from typing import NamedTuple

from ..arithmetic.exact import Exact, NumberLike, Point, VectorLike
from ..arithmetic.reprs import short_repr
from ..arithmetic.rounding import DEFAULT_BITS
from ..errors import at
from ..paper.experts import ExpertFactory
from ..paper.state import OnlineAlgorithm
from ..setting.game import Domain, Loss
from ..setting.losses import BUILT_IN_LOSSES
from .choices import Algorithm, BuiltInExpert
from .own_losses import CheckedLoss
from .setup import Setup


class ExpertState(NamedTuple):
    """An expert that is alive in the current round."""

    born: int  # the round of its birth
    level: int
    lifespan: int  # the number of rounds that it lives
    share: Exact  # its weight, divided by the sum of all the weights
    x: Point  # its prediction

    def __repr__(self) -> str:
        return short_repr(self)


def expert_states(running: OnlineAlgorithm) -> list[ExpertState]:
    """The active experts of a running algorithm, as callers see them."""
    return [
        ExpertState(j.life.born, j.life.level, j.life.lifespan, share, j.expert.x)
        for j, share in zip(running.S, running.shares)
    ]


class Learner:
    """Plays an online game in exact rationals: in each round, `predict` and then `update`.

    Args:
        algorithm: which one to play, such as `Basic()`.
        domain: the convex set that the plays lie in, such as a `Box`.
        G: a bound on the norm of every gradient in the domain.
        horizon: the number of rounds T. The game may stop sooner.
        D: a bound on the domain's diameter. The default is the diameter, rounded up.
        start: the point at which the experts begin. The default is the domain's middle.
        expert: the kind of expert, such as `OGD()`. The default depends on the algorithm.
        precision: the bits that are carried from one round to the next. None rounds only what is
            irrational. The numbers then grow so fast that a game can last about a dozen rounds.
        warm_start: if True, an expert that is born in round t + 1 begins at the play of round t.
    """

    def __init__(
        self,
        algorithm: Algorithm,
        domain: Domain,
        *,
        G: NumberLike,
        horizon: NumberLike,
        D: NumberLike | None = None,
        start: VectorLike | None = None,
        expert: ExpertFactory | None = None,
        precision: NumberLike | None = DEFAULT_BITS,
        warm_start: bool = False,
    ) -> None:
        self._setup = Setup(algorithm, domain, G, horizon, D, start, expert, precision, warm_start)
        self._running = self._setup.start_playing()

    def __repr__(self) -> str:
        setup = self._setup
        game = {"algorithm": setup.algorithm, "domain": setup.domain, "horizon": setup.horizon}
        return short_repr(self, **game, t=self.t, x=self.predict())

    @property
    def t(self) -> int:
        """The current round, from 1."""
        return self._running.t

    def predict(self) -> Point:
        """The play x_t of the current round. It lies exactly in the domain."""
        return self._running.predict()

    def experts(self) -> list[ExpertState]:
        """The experts that are alive in the current round, ordered by birth and then by level."""
        return expert_states(self._running)

    def update(self, loss: Loss) -> None:
        """Learn from this round's loss, and go on to the next. If this raises, nothing changes."""
        with at(f"round {self.t}"):
            is_known_to_fit = self._setup.admit(loss, self.t)
            # An expert of the user's own may read the loss's data, so it gets the loss itself.
            has_own_expert = not isinstance(self._setup.expert, BuiltInExpert | None)
            if is_known_to_fit and (type(loss) in BUILT_IN_LOSSES or has_own_expert):
                self._play_round(loss)
            else:
                checked = CheckedLoss(loss, None if is_known_to_fit else self._setup.G)
                checked.in_either_form(lambda: self._play_round(checked))

    def _play_round(self, loss: Loss) -> None:
        # The round is played on a copy. So a failure leaves no trace, and `copy.copy` of a learner
        # may share its state.
        running = self._running.copy()
        running.update(loss)
        self._running = running
