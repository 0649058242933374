"""Playing a scenario, round by round."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..arithmetic.exact import Exact, Point, from_float
from ..arithmetic.formatting import brief
from ..arithmetic.reprs import sketch
from ..errors import at, unknown
from ..fast.learner import float_rounds
from ..learner.learner import ExpertState, expert_states
from ..paper.state import OnlineAlgorithm
from ..setting.game import Loss
from .format import Scenario

ENGINES = ("exact", "numpy")


class Round(NamedTuple):
    """Round t: the play, its loss, and the experts that it was the mean of."""

    t: int
    x: Point
    loss: Exact
    experts: Sequence[ExpertState]

    def __repr__(self) -> str:
        shown = f"t={self.t}, x={sketch(self.x)}, loss={brief(self.loss, 6)}"
        return f"Round({shown}, experts=<{len(self.experts)} alive>)"


def run(scenario: Scenario, engine: str = "exact") -> Iterator[Round]:
    """Play the scenario, and give its rounds one at a time, in rationals.

    `engine` is "exact" for the reference, or "numpy" for `FloatLearner`. Each of the latter's
    floats is given as the rational that it equals.
    """
    if engine not in ENGINES:
        raise unknown("engine", engine, ENGINES)
    if engine == "exact":
        return rounds_of(scenario.setup.start_playing(), scenario.losses)
    rounds = enumerate(float_rounds(scenario.setup, scenario.losses), 1)
    return (
        Round(t, tuple(map(from_float, x.tolist())), from_float(loss), experts)
        for t, (x, loss, experts) in rounds
    )


def rounds_of(running: OnlineAlgorithm, losses: Sequence[Loss]) -> Iterator[Round]:
    """The rounds of an algorithm of the reference, from its round 1, on checked losses."""
    for t, loss in enumerate(losses, 1):
        x = running.predict()
        yield Round(t, x, loss.value(x, running.game.arithmetic), expert_states(running))
        if t < len(losses):
            with at(f"round {t}"):
                running.update(loss)
