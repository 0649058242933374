"""Interpretations: what the model's symbols stand for in a schedule or a run of `eflh_ref`.

With one of these, `Evaluator` can tell whether a rule or a statement holds of the real code.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from eflh_ref.arithmetic.enclosures import Enclosing
from eflh_ref.arithmetic.rationals import HALF, ONE, ZERO, Vector
from eflh_ref.arithmetic.rounding import Weight
from eflh_ref.learner.choices import Algorithm, Levelled, Surrogate
from eflh_ref.paper import lifespans
from eflh_ref.paper.state import OnlineAlgorithm
from eflh_ref.scenario.format import Scenario
from eflh_ref.setting.domains import Box, Simplex, bounding_box
from eflh_ref.setting.game import Domain, Loss
from eflh_ref.variants.surrogate import SurrogateReduction

from .. import model, notation
from .. import surrogate_model as outer
from .evaluate import BITS

# The model's numbers for the algorithms and the built-in experts.
_ALGORITHMS = {"basic": 1, "full": 2, "exp-concave": 3}
_EXPERTS = {"ogd": 1, "ogd-anytime": 2, "ogd-strongly-convex": 3, "ons": 4}
_ANY_OTHER_EXPERT = 0
_MOST_LEVELS = 10**6


def interpret_schedule(algorithm: Algorithm, T: int) -> dict[Any, Any]:
    """The algorithm's schedule at the horizon T, which may be huge, since nothing is played.

    Births cannot be counted that far, so an expert's number here just encodes its round of birth
    and its level. The rules about numbering need `interpret_run`.
    """
    born = cache(algorithm.schedule(T).born)
    shared: dict[Any, Any] = {
        model.algorithm: _ALGORITHMS[algorithm.name],
        model.T: T,
        model.is_born: lambda i, k: any(life.level == k for life in born(i)),
        model.index: lambda i, k: i * _MOST_LEVELS + k,
        model.birth: lambda j: j // _MOST_LEVELS,
        model.level_of: lambda j: j % _MOST_LEVELS,
    }
    if not isinstance(algorithm, Levelled):
        return shared | {
            model.eps: HALF,  # Algorithm 1 has no ε, and any value will do.
            model.K: 0,
            model.DISTINCT: False,
            model.period: lifespans.period,
            model.level: lambda i: born(i)[0].level,
        }
    return shared | {
        model.eps: algorithm.epsilon,
        model.K: max(algorithm.lengths(T)),
        model.DISTINCT: algorithm.levels == "distinct",
        model.period: cache(lambda k: lifespans.level_length(algorithm.epsilon, k)),
    }


def interpret_domain(domain: Domain, reals: Enclosing) -> dict[Any, Any]:
    """The domain, with the sides of the smallest box around it."""
    box = bounding_box(domain, reals)
    sides = [high - low for low, high in zip(box.lower, box.upper)]
    return {
        notation.d: domain.dimension,
        model.domain: domain,
        model.BOX: isinstance(domain, Box),
        model.SIMPLEX: isinstance(domain, Simplex),
        model.low: lambda i: box.lower[i - 1],
        model.side: lambda i: sides[i - 1],
        model.least_side: min(side for side in sides if side != 0),
    }


@dataclass
class _Recording:
    """What a run did. The lists have an entry for each round, and (j, t) is expert j in round t.

    The surrogate learner runs Algorithm 3 on other losses, and plays a projection of its point. So
    `losses` and `plays` are that inner algorithm's, and `true_plays` are the learner's.
    """

    losses: list[Loss] = field(default_factory=list)
    plays: list[Vector] = field(default_factory=list)
    true_plays: list[Vector] = field(default_factory=list)
    births: list[int] = field(default_factory=lambda: [0])  # This list begins with round 0.
    numbers: dict[lifespans.Life, int] = field(default_factory=dict)
    weights: dict[tuple[int, int], Weight] = field(default_factory=dict)
    points: dict[tuple[int, int], Vector] = field(default_factory=dict)


def _record(running: OnlineAlgorithm, true_losses: Sequence[Loss]) -> _Recording:
    """Play the losses, and note the state of the algorithm in each round."""
    seen = _Recording()
    for t, true_loss in enumerate(true_losses, 1):
        seen.true_plays.append(running.predict())
        seen.plays.append(running.x)
        if isinstance(running, SurrogateReduction):
            seen.losses.append(running.surrogate_loss(true_loss))
        else:
            seen.losses.append(true_loss)
        for active in running.S:
            j = seen.numbers.setdefault(active.life, len(seen.numbers) + 1)
            seen.weights[j, t] = active.w
            seen.points[j, t] = active.expert.x
            if not active.life.covers(t + 1) or t == len(true_losses):
                # The model lets an expert take its last step, which no later round will show.
                seen.points[j, t + 1] = active.expert.after(seen.losses[-1]).x
        seen.births.append(len(seen.numbers))
        running.update(true_loss)
    return seen


def interpret_run(
    scenario: Scenario, comparators: Sequence[Vector], rounded: bool = False
) -> dict[Any, Any]:
    """A run of the scenario, against moving comparators that cycle through `comparators`.

    It is played in enclosures of the real numbers or, if `rounded`, at the scenario's precision.
    """
    setup = scenario.setup
    true_losses = [*scenario.losses, scenario.losses[-1]]  # Some rules look one round ahead.
    with Enclosing(BITS) as reals:
        running = setup.start_playing(None if rounded else reals)
        seen = _record(running, true_losses)
        game = running.game
        of_the_domain = interpret_domain(game.domain, reals)
    algorithm, expert = setup.algorithm, setup.expert
    if isinstance(algorithm, Surrogate):
        _, algorithm, expert = algorithm.reduced(setup.domain, setup.G)
    lives = list(seen.numbers)
    by_birth = {(life.born, life.level): j for life, j in seen.numbers.items()}

    def weight(j: int, t: int) -> Any:
        """Expert j's weight in round t, or 0 if it is not alive."""
        if (j, t) not in seen.weights:
            return ZERO
        return game.arithmetic.total([seen.weights[j, t]])  # This makes a stored weight a number.

    # A constant that this game does not have is read as 1, which the setting allows.
    return {
        **of_the_domain,
        **interpret_schedule(algorithm, setup.horizon),
        model.expert: _EXPERTS.get(getattr(expert, "name", ""), _ANY_OTHER_EXPERT),
        model.G: game.G,
        model.D: game.D,
        model.GD: game.G * game.D,
        model.alpha: getattr(algorithm, "alpha", ONE),
        model.ons_alpha: getattr(expert, "alpha", ONE),
        model.lam: getattr(expert, "lambda_", ONE),
        model.start_at: lambda i: seen.plays[i - 2] if setup.warm_start and i > 1 else setup.start,
        model.index: lambda i, k: by_birth.get((i, k), 0),
        model.birth: lambda j: lives[j - 1].born,
        model.level_of: lambda j: lives[j - 1].level,
        model.births: lambda t: seen.births[t],
        model.loss: lambda t: seen.losses[t - 1],
        model.comparator: lambda t: comparators[(t - 1) % len(comparators)],
        model.play: lambda t: seen.plays[t - 1],
        model.point: lambda j, t: seen.points.get((j, t), setup.start),
        model.w: weight,
        outer.SURROGATE: isinstance(setup.algorithm, Surrogate),
        outer.true_domain: setup.domain,
        outer.true_loss: lambda t: true_losses[t - 1],
        outer.true_play: lambda t: seen.true_plays[t - 1],
        outer.true_G: setup.G,
        outer.true_alpha: getattr(setup.algorithm, "alpha", None) or ONE,
    }
