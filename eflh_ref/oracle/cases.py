"""Drawing a case from a seed: short decimals, active constraints, and no near misses at a kink."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any, TypeVar

from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, lower, upper
from ..arithmetic.rationals import ONE, Number, Vector, rational, to_digits
from ..arithmetic.rounding import Rounded
from ..arithmetic.vectors import dot, minus, norm_squared, plus, scaled
from ..files.replies import Reply
from ..files.scenario import DOMAINS, EXPERTS, Scenario, describe, load_scenario
from ..files.trace import Round, rounds_of
from ..setting.domains import Ball, Box, BuiltIn, Simplex
from ..setting.losses import Absolute, Linear, Logistic, LogWealth, Quadratic, Squared
from .compare import first_divergence

Item = TypeVar("Item")

EFLH = ("basic", "full", "exp-concave")
FIRST_LOSSES = ("linear", "quadratic", "squared", "absolute", "logistic", "log_wealth")
_CURVED = ("quadratic", "squared", "logistic", "log_wealth")
_CLEARANCE = mpq(1, 1000)  # between any expert and a kink, in units of D
_COARSE_BITS, _MOST_BITS_LOST = 40, 8


@dataclass(frozen=True)
class Recipe:
    """What a case is to contain. A field left at None is drawn."""

    algorithm: str
    expert: str
    domain: str
    losses: tuple[str, ...]
    rounds: int = 13
    dimension: int | None = None
    horizon: int | None = None
    epsilon: str | None = None
    levels: str | None = None


def combinations() -> Iterator[Recipe]:
    """Every algorithm, expert, domain and loss that can go together in any dimension."""
    for algorithm in EFLH:
        for expert in EXPERTS:
            curved = algorithm == "exp-concave" or expert == "ons"
            losses = (
                _CURVED[:1]
                if expert == "ogd-strongly-convex"
                else _CURVED
                if curved
                else FIRST_LOSSES
            )
            yield from (Recipe(algorithm, expert, K, (loss,)) for K in DOMAINS for loss in losses)


class Dice:
    """Built on `random()`, the one method whose stream Python keeps from version to version."""

    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def whole(self, low: int, high: int) -> int:
        return low + int(mpq(self._random()) * (high - low + 1))

    def pick(self, items: Sequence[Item]) -> Item:
        return items[self.whole(0, len(items) - 1)]

    def tenths(self, low: int, high: int, d: int) -> Vector:
        return tuple(mpq(self.whole(low, high), 10) for _ in range(d))


def draw(recipe: Recipe, seed: str) -> tuple[Scenario, list[Round]]:
    """The first case of this seed on which rounding does no harm, with its trace."""
    attempts = (_attempt(recipe, Dice(f"{seed}/{n}")) for n in count())
    return next((s, trace) for s in attempts if (trace := steady_trace(s)))


def steady_trace(scenario: Scenario) -> list[Round] | None:
    """The trace, unless an expert comes near a kink or a coarse run strays from it."""
    setup = scenario.setup
    trace = list(rounds_of(setup.committee(), scenario.losses))
    for record, loss in zip(trace, scenario.losses):
        if isinstance(loss, Absolute):
            near = norm_squared(loss.a) * (_CLEARANCE * setup.D) ** 2
            if any((dot(loss.a, e.x) - loss.y) ** 2 < near for e in record.experts):
                return None
    coarse = setup.committee(Rounded(_COARSE_BITS, setup.start, setup.G, setup.D))
    replies = (Reply(record.x, record.experts) for record in rounds_of(coarse, scenario.losses))
    slack = mpq(2) ** (_MOST_BITS_LOST - _COARSE_BITS)
    return None if first_divergence(setup, trace, replies, slack) else trace


def _attempt(recipe: Recipe, dice: Dice) -> Scenario:
    d = recipe.dimension or dice.pick((2, 3, 2, 4, 5) if recipe.domain != "box" else (1, 2, 3, 5))
    domain, start = _domain(recipe.domain, d, dice)
    stream = list(_losses(recipe, domain, dice))
    fields = _fields(recipe, domain, stream, dice) | {"start": start}
    return _clear_of_kinks(load_scenario(fields | {"losses": list(map(describe, stream))}))


def _domain(name: str, d: int, dice: Dice) -> tuple[BuiltIn, Vector]:
    """A domain away from the origin, and a start near its boundary."""
    corner = dice.tenths(5, 15, d)
    if name == "box":
        widths = dice.tenths(4, 16, d)
        inset = tuple(w * mpq(dice.pick((1, 2, 8, 9)), 10) for w in widths)
        return Box(corner, plus(corner, widths)), plus(corner, inset)
    if name == "ball":
        radius = mpq(dice.whole(4, 14), 10)
        center = tuple(c + radius for c in corner)
        reach = mpq((9, 6, 5, 4, 4)[d - 1], 10)
        return Ball(center, radius), tuple(c + radius * reach * dice.pick((-1, 1)) for c in center)
    rest = tuple(mpq(dice.whole(2, 15), 100) for _ in range(d - 1))
    return Simplex(d), (*rest, 1 - sum(rest))


def _losses(recipe: Recipe, domain: BuiltIn, dice: Dice) -> Iterator[Any]:
    """Noisy pulls toward a target that lies outside the domain, and jumps now and then."""
    d, target = domain.dimension, domain.middle
    middle = tuple(mpq(entry * 10 // 1, 10) for entry in domain.middle)
    for t in range(recipe.rounds):
        if t % max(9, recipe.rounds // 7) == 0:
            target = plus(middle, tuple(c * dice.pick((-1, 1)) for c in dice.tenths(3, 16, d)))
        z, a = plus(target, dice.tenths(-4, 4, d)), dice.tenths(-12, 12, d)
        away = minus(middle, z)
        name = dice.pick(recipe.losses)
        a = a if any(a) else (ONE,) * d
        if name == "linear":
            yield Linear(away)
        elif name == "quadratic":
            yield Quadratic(z, mpq(dice.whole(6, 14), 10))
        elif name == "squared":
            yield Squared(a, dot(a, z))
        elif name == "absolute":
            yield Absolute(a, dot(a, z if t % 3 else middle))
        elif name == "logistic":
            yield Logistic(scaled(mpq(1, 2), a), -1 if dot(a, away) > 0 else 1)
        else:
            yield LogWealth(tuple(max(1 - entry, mpq(3, 10)) for entry in away))


def _fields(recipe: Recipe, domain: BuiltIn, stream: list[Any], dice: Dice) -> dict[str, Any]:
    with Enclosing() as reals:
        best = [loss.constants(domain, reals) for loss in stream]
        G = _short(max(upper(c.G) for c in best) * mpq(dice.whole(10, 12), 10), +1)
        D = _short(upper(domain.diameter(reals)) * mpq(dice.whole(10, 12), 10), +1)
        alpha = _short(min((lower(c.alpha) for c in best if c.alpha is not None), default=1), -1)
        lambda_ = _short(min(lower(c.lambda_) for c in best), -1)
    algorithm: dict[str, Any] = {"name": recipe.algorithm}
    if recipe.algorithm != "basic":
        algorithm["epsilon"] = recipe.epsilon or dice.pick(("0.25", "0.4", "0.5", "0.5", "0.75"))
        algorithm["levels"] = recipe.levels or dice.pick(("all", "all", "distinct"))
    if recipe.algorithm == "exp-concave":
        algorithm["alpha"] = alpha
    expert: dict[str, Any] = {"name": recipe.expert}
    if recipe.expert == "ons":  # on either side of the min in β
        expert["alpha"] = dice.pick((alpha, min(alpha, _short(1 / (6 * G * D), -1))))
    if recipe.expert == "ogd-strongly-convex":
        expert["lambda"] = lambda_
    horizon = recipe.horizon or dice.pick((recipe.rounds, recipe.rounds + 7, 100, 1000))
    parts = {"algorithm": algorithm, "expert": expert, "domain": describe(domain)}
    return {"format": 1, **parts, "G": G, "D": D, "horizon": max(horizon, recipe.rounds)}


def _short(q: Number, direction: int) -> Number:
    return rational(to_digits(q, 2, direction))


def _clear_of_kinks(scenario: Scenario) -> Scenario:
    """Move each kink off the experts. A label does not enter the absolute loss's constants."""
    if not any(isinstance(loss, Absolute) for loss in scenario.losses):
        return scenario
    committee, stream = scenario.setup.committee(), []
    for loss in scenario.losses:
        if isinstance(loss, Absolute):
            near = norm_squared(loss.a) * (_CLEARANCE * scenario.setup.D) ** 2
            values = [dot(loss.a, member.expert.x) for member in committee.members]
            labels = (loss.y + mpq(n, 100) for n in count())
            loss = Absolute(
                loss.a, next(y for y in labels if min((u - y) ** 2 for u in values) > near)
            )
        committee.update(loss)
        stream.append(loss)
    return replace(scenario, losses=tuple(stream))
