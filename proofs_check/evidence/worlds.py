"""The model's symbols, read off `eflh_ref`. This is what ties the proofs to the shipped code."""

from functools import cache
from itertools import accumulate, pairwise
from typing import Any

from eflh_ref.arithmetic.enclosures import Enclosing, Undecided
from eflh_ref.arithmetic.rationals import HALF, Number, Vector
from eflh_ref.arithmetic.vectors import minus, norm_squared
from eflh_ref.files.scenario import Scenario
from eflh_ref.learner.choices import Algorithm, Basic, ExpConcave, Full, Levelled
from eflh_ref.paper import schedules
from eflh_ref.paper.algorithms import Member

from .. import model
from .evaluate import BITS

_ALGORITHMS = {Basic: 1, Full: 2, ExpConcave: 3}
_EXPERTS = {"ogd": 1, "ogd-anytime": 2, "ogd-strongly-convex": 3}
_PAIR = 10**6


def schedule_world(algorithm: Algorithm, T: int) -> dict[Any, Any]:
    """The schedule alone, at any size. Experts get numbers that spell out (birth, level)."""
    born = cache(algorithm.schedule(T).born)
    world: dict[Any, Any] = {
        model.algorithm: _ALGORITHMS[type(algorithm)],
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
            model.period: schedules.period,
            model.level: lambda i: born(i)[0].level,
        }
    return world | {
        model.eps: algorithm.epsilon,
        model.K: max(algorithm.lengths(T)),
        model.DISTINCT: algorithm.levels == "distinct",
        model.period: cache(lambda k: schedules.level_length(algorithm.epsilon, k)),
        model.heir: lambda i, k: min(life.level for life in born(i) if life.level >= k),
    }


def run_world(scenario: Scenario, comparators: list[Vector]) -> dict[Any, Any]:
    """A real-number run, in balls. Comparator u is comparators[u − 1], taken cyclically."""
    setup = scenario.setup
    losses = [*scenario.losses, scenario.losses[-1]]  # some rules look one round ahead
    plays: list[Vector] = []
    members: dict[tuple[int, int], Member] = {}
    points: dict[tuple[int, int], Vector] = {}
    numbers: dict[schedules.Life, int] = {}
    births = [0]
    with Enclosing(BITS) as reals:
        committee = setup.committee(reals)
        for t, loss in enumerate(losses, 1):
            plays.append(committee.predict())
            for member in committee.members:
                j = numbers.setdefault(member.life, len(numbers) + 1)
                members[j, t], points[j, t] = member, member.expert.x
                if not member.life.covers(t + 1) or t == len(losses):
                    points[j, t + 1] = member.expert.after(loss).x
            births.append(len(numbers))
            committee.update(loss)
        moving = [comparators[t % len(comparators)] for t in range(len(losses))]
        moves = (reals.sqrt(norm_squared(minus(*pair))) for pair in pairwise(moving))
        path = list(accumulate(moves, initial=0))
    lives = list(numbers)
    by_birth = {(life.born, life.level): j for life, j in numbers.items()}

    def own_loss(j: int, t: int) -> Number:
        return losses[t - 1].value(points[j, t], reals) if (j, t) in members else 0

    def step(j: int, t: int) -> Number:
        expert: Any = members[j, t].expert
        return expert.size(expert.age)

    def in_domain(t: int) -> bool:
        try:
            return setup.domain.contains(plays[t - 1])
        except Undecided:  # the ball touches the boundary
            return True

    def comparator(u: int) -> Vector:
        return comparators[(u - 1) % len(comparators)]

    return schedule_world(setup.algorithm, setup.horizon) | {
        model.expert: _EXPERTS.get(getattr(setup.expert, "name", ""), 0),
        model.d: setup.domain.dimension,
        model.G: setup.G,
        model.D: setup.D,
        model.GD: setup.G * setup.D,
        model.alpha: getattr(setup.algorithm, "alpha", 1),
        model.lam: getattr(setup.expert, "lambda_", 1),
        model.index: lambda i, k: by_birth[i, k],
        model.birth: lambda j: lives[j - 1].born,
        model.level_of: lambda j: lives[j - 1].level,
        model.births: births.__getitem__,
        model.play_loss: lambda t: losses[t - 1].value(plays[t - 1], reals),
        model.own_loss: own_loss,
        model.fixed_loss: lambda u, t: losses[t - 1].value(comparator(u), reals),
        model.path: lambda t: path[t - 1],
        model.in_domain: in_domain,
        model.point: lambda j, t, c: points[j, t][c - 1],
        model.gradient: lambda j, t, c: losses[t - 1].gradient(points[j, t], reals)[c - 1],
        model.comparator: lambda u, c: comparator(u)[c - 1],
        model.step: step,
        model.w: lambda j, t: members[j, t].w,
    }
