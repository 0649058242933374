"""The model's symbols, read off `eflh_ref`."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from eflh_ref.arithmetic.enclosures import Enclosing
from eflh_ref.arithmetic.rationals import HALF, ONE, ZERO, Vector
from eflh_ref.arithmetic.rounding import Arithmetic, Weight
from eflh_ref.learner.choices import Algorithm, Levelled, Surrogate
from eflh_ref.paper import lifespans
from eflh_ref.scenario.format import Scenario
from eflh_ref.setting.domains import Box, Domain, Simplex, bounding_box
from eflh_ref.variants.surrogate import SurrogateReduction

from .. import model, notation
from .. import surrogate_model as outer
from .evaluate import BITS

_ALGORITHMS = {"basic": 1, "full": 2, "exp-concave": 3}
_EXPERTS = {"ogd": 1, "ogd-anytime": 2, "ogd-strongly-convex": 3, "ons": 4}
_PAIR = 10**6


def schedule_world(algorithm: Algorithm, T: int) -> dict[Any, Any]:
    """The schedule alone, at any size. Experts get numbers that spell out (birth, level)."""
    born = cache(algorithm.schedule(T).born)
    world: dict[Any, Any] = {
        model.algorithm: _ALGORITHMS[algorithm.name],
        model.T: T,
        model.is_born: lambda i, k: any(life.level == k for life in born(i)),
        model.index: lambda i, k: i * _PAIR + k,
        model.birth: lambda j: j // _PAIR,
        model.level_of: lambda j: j % _PAIR,
    }
    if not isinstance(algorithm, Levelled):
        return world | {
            model.eps: HALF,
            model.K: 0,
            model.DISTINCT: False,
            model.period: lifespans.period,
            model.level: lambda i: born(i)[0].level,
        }
    return world | {
        model.eps: algorithm.epsilon,
        model.K: max(algorithm.lengths(T)),
        model.DISTINCT: algorithm.levels == "distinct",
        model.period: cache(lambda k: lifespans.level_length(algorithm.epsilon, k)),
    }


def domain_world(domain: Domain, reals: Enclosing) -> dict[Any, Any]:
    box = bounding_box(domain, reals)
    sides = [high - low for low, high in zip(box.lower, box.upper)]
    return {
        notation.d: domain.dimension,
        model.domain: domain,
        model.BOX: isinstance(domain, Box),
        model.SIMPLEX: isinstance(domain, Simplex),
        model.low: lambda i: box.lower[i - 1],
        model.side: lambda i: sides[i - 1],
        model.least_side: min(filter(None, sides)),
    }


def run_world(
    scenario: Scenario, comparators: Sequence[Vector], rounded: bool = False
) -> dict[Any, Any]:
    """A run, in balls or `rounded` as the scenario says. The comparators are taken cyclically."""
    setup = scenario.setup
    true_losses = [*scenario.losses, scenario.losses[-1]]  # some rules look one round ahead
    losses, plays, true_plays, births = [], [], [], [0]
    weights: dict[tuple[int, int], Weight] = {}
    points: dict[tuple[int, int], Vector] = {}
    numbers: dict[lifespans.Life, int] = {}
    with Enclosing(BITS) as reals:
        arithmetic: Arithmetic | None = None if rounded else reals
        running = setup.start_playing(arithmetic)
        for t, loss in enumerate(true_losses, 1):
            plays.append(
                running.x if isinstance(running, SurrogateReduction) else running.predict()
            )
            true_plays.append(running.predict())
            losses.append(
                running.surrogate_loss(loss) if isinstance(running, SurrogateReduction) else loss
            )
            for member in running.S:
                j = numbers.setdefault(member.life, len(numbers) + 1)
                weights[j, t], points[j, t] = member.w, member.expert.x
                if not member.life.covers(t + 1) or t == len(true_losses):
                    points[j, t + 1] = member.expert.after(losses[-1]).x
            births.append(len(numbers))
            running.update(loss)
        game, algorithm, expert = running.game, setup.algorithm, setup.expert
        world = domain_world(game.domain, reals)
    if isinstance(algorithm, Surrogate):
        _, algorithm, expert = algorithm.reduced(setup.domain, setup.G)
    lives = list(numbers)
    by_birth = {(life.born, life.level): j for life, j in numbers.items()}

    def weight(j: int, t: int) -> Any:
        return game.arithmetic.total([weights[j, t]]) if (j, t) in weights else ZERO

    return {
        **world,
        **schedule_world(algorithm, setup.horizon),
        model.expert: _EXPERTS.get(getattr(expert, "name", ""), 0),
        model.G: game.G,
        model.D: game.D,
        model.GD: game.G * game.D,
        model.alpha: getattr(algorithm, "alpha", ONE),
        model.ons_alpha: getattr(expert, "alpha", ONE),
        model.lam: getattr(expert, "lambda_", ONE),
        model.start: setup.start,
        model.index: lambda i, k: by_birth.get((i, k), 0),
        model.birth: lambda j: lives[j - 1].born,
        model.level_of: lambda j: lives[j - 1].level,
        model.births: births.__getitem__,
        model.loss: lambda t: losses[t - 1],
        model.comparator: lambda t: comparators[(t - 1) % len(comparators)],
        model.play: lambda t: plays[t - 1],
        model.point: lambda j, t: points.get((j, t), setup.start),
        model.w: weight,
        outer.SURROGATE: isinstance(setup.algorithm, Surrogate),
        outer.true_domain: setup.domain,
        outer.true_loss: lambda t: true_losses[t - 1],
        outer.true_play: lambda t: true_plays[t - 1],
        outer.true_G: setup.G,
        outer.true_alpha: getattr(setup.expert, "alpha", ONE),
    }
