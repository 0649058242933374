"""A run, round by round."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..arithmetic.exact import Exact, Point
from ..arithmetic.rationals import brief, fraction_text, sketch
from ..errors import at, unknown
from ..fast.player import EnginePlayer
from ..learner.learner import ExpertState, expert_states
from ..paper.state import OnlineAlgorithm
from ..setting.losses import Loss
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
    """The trace, one round at a time: the reference's, or that of the engine "numpy"."""
    if engine not in ENGINES:
        raise unknown("engine", engine, ENGINES)
    if engine == "numpy":
        return _rounds_in_floats(EnginePlayer(scenario.setup), scenario.losses)
    return rounds_of(scenario.setup.start_playing(), scenario.losses)


def _rounds_in_floats(player: EnginePlayer, losses: Sequence[Loss]) -> Iterator[Round]:
    for t, loss in enumerate(losses, 1):
        x, experts = player.predict(), player.experts()
        with at(f"round {t}"):
            value = player.update(loss)
        yield Round(t, x, value, experts)


def rounds_of(running: OnlineAlgorithm, losses: Sequence[Loss]) -> Iterator[Round]:
    for t, loss in enumerate(losses, 1):
        x = running.predict()
        yield Round(t, x, loss.value(x, running.game.arithmetic), expert_states(running))
        if t < len(losses):
            with at(f"round {t}"):
                running.update(loss)


def experts_json(experts: Sequence[ExpertState]) -> list[dict[str, Any]]:
    return [
        e._asdict() | {"share": fraction_text(e.share), "x": list(map(fraction_text, e.x))}
        for e in experts
    ]


def round_json(record: Round) -> dict[str, Any]:
    return {
        "t": record.t,
        "x": list(map(fraction_text, record.x)),
        "loss": fraction_text(record.loss),
        "experts": experts_json(record.experts),
    }
