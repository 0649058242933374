"""Drawing a case from a seed: short decimals, active constraints, and no near misses at a kink."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from math import isqrt
from typing import Any, NamedTuple, TypeVar

from gmpy2 import mpq

from ...arithmetic.enclosures import Enclosing, lower, upper
from ...arithmetic.rationals import ONE, Number, Vector, rational, to_digits
from ...arithmetic.rounding import Rounded
from ...arithmetic.vectors import dot, minus, norm_squared, plus, scaled
from ...errors import InputError
from ...learner.choices import Surrogate
from ...learner.setup import Setup
from ...scenario.format import DOMAINS, EXPERTS, Scenario, describe, load_scenario, scenario_fields
from ...scenario.run import Round, rounds_of, run
from ...setting.domains import Ball, Box, BuiltIn, Simplex
from ...setting.losses import (
    Absolute,
    Labelled,
    Linear,
    Logistic,
    LogWealth,
    Pinball,
    Quadratic,
    Squared,
)
from ...tables.replies import Reply
from ..compare import TOLERANCE, first_divergence

Item = TypeVar("Item")

EFLH = ("basic", "full", "exp-concave")
NOT_BASELINES = (*EFLH, Surrogate.name)
FIRST_LOSSES = ("linear", "quadratic", "squared", "absolute", "logistic", "log_wealth")
_CURVED = ("quadratic", "squared", "logistic", "log_wealth")
_KINKED = (Absolute, Pinball)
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
    shift: int = 0  # of a box or a ball, in each coordinate
    cornered: bool = False  # the start is on or very near many bounds
    edit: Callable[[Any, "Dice"], Any] = lambda loss, dice: loss
    units: tuple[int, int] = (0, 0)  # G and D are multiplied by these powers of ten


class Plan(NamedTuple):
    id: str
    after: str  # names of mistakes. The vector is after the first that it shows.
    source: Recipe | dict[str, Any]


def is_ordinary(case_id: str) -> bool:
    """The first release's cases. Their ids begin with an algorithm, or with the seed."""
    return case_id.startswith((*EFLH, "seed"))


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
    attempts = (attempt(recipe, Dice(f"{seed}/{n}")) for n in count())
    return next((s, trace) for s in attempts if (trace := steady_trace(s)))


def steady_trace(scenario: Scenario) -> list[Round] | None:
    """The trace, unless an expert comes near a kink or a coarse run strays from it."""
    setup = scenario.setup
    trace = list(rounds_of(setup.start_playing(), scenario.losses))
    for record, loss in zip(trace, scenario.losses):
        asked = [record.x] if _asks_at_the_play(setup) else [e.x for e in record.experts]
        if isinstance(loss, _KINKED) and not _is_clear(loss, asked, setup.D):
            return None
    coarse = setup.start_playing(Rounded(_COARSE_BITS, setup.start, setup.G, setup.D))
    replies = (Reply(record.x, record.experts) for record in rounds_of(coarse, scenario.losses))
    crowds = 1 + max(len(record.experts) for record in trace) // 100  # each share is rounded
    slack = crowds * mpq(2) ** (_MOST_BITS_LOST - _COARSE_BITS)
    return None if first_divergence(setup, trace, replies, slack) else trace


def suits_floats(scenario: Scenario, trace: list[Round] | None = None) -> bool:
    """Whether the NumPy engine passes. Floats keep a tiny step that every grid rounds away."""
    if scenario.setup.algorithm.name not in NOT_BASELINES:
        return True  # the engine has no baselines, so it cannot object
    try:
        replies = [Reply(record.x, record.experts) for record in run(scenario, "numpy")]
    except InputError:
        return False
    return first_divergence(scenario.setup, trace or run(scenario), replies, TOLERANCE) is None


def is_steady(scenario: Scenario) -> bool:
    trace = steady_trace(scenario)
    return trace is not None and suits_floats(scenario, trace)


def _asks_at_the_play(setup: Setup) -> bool:
    return isinstance(setup.algorithm, Surrogate)


def _is_clear(loss: Labelled, points: Sequence[Vector], D: Number) -> bool:
    near = norm_squared(loss.a) * (_CLEARANCE * D) ** 2
    return all((dot(loss.a, x) - loss.y) ** 2 > near for x in points) or not near


def attempt(recipe: Recipe, dice: Dice) -> Scenario:
    d = recipe.dimension or dice.pick((2, 3, 2, 4, 5) if recipe.domain != "box" else (1, 2, 3, 5))
    domain, start = _domain(recipe, d, dice)
    stream = [recipe.edit(loss, dice) for loss in _losses(recipe, domain, dice)]
    fields = _fields(recipe, domain, stream, dice) | {"start": start}
    scenario = _clear_of_kinks(load_scenario(fields | {"losses": list(map(describe, stream))}))
    return _in_units(scenario, *recipe.units) if any(recipe.units) else scenario


def _in_units(scenario: Scenario, of_G: int, of_D: int) -> Scenario:
    """The same game, with its lengths and its losses measured in other units."""
    length, root = mpq(10) ** of_D, mpq(10) ** ((of_G + of_D) // 2)
    loss = root * root
    factors = dict.fromkeys(("lower", "upper", "center", "radius", "z", "start", "D"), length)
    factors |= dict.fromkeys(("G", "g", "a"), loss / length)
    factors |= {"y": loss, "alpha": 1 / loss, "lambda": loss / length**2, "r": 1 / length}

    def converted(value: Any, name: str, factors: dict[str, Number]) -> Any:
        if isinstance(value, dict):
            own = {"a": root / length, "y": root} if value.get("name") == "squared" else {}
            return {key: converted(entry, key, factors | own) for key, entry in value.items()}
        if isinstance(value, list):
            return [converted(entry, name, factors) for entry in value]
        return value * factors[name] if name in factors else value

    return load_scenario(converted(scenario_fields(scenario, lambda q: q), "", factors))


def _domain(recipe: Recipe, d: int, dice: Dice) -> tuple[BuiltIn, Vector]:
    """A domain, away from the origin unless it is shifted, and a start near its boundary."""
    corner = tuple(c + recipe.shift for c in dice.tenths(5, 15, d))
    if recipe.domain == "box":
        widths = dice.tenths(4, 16, d)
        hundredths = (0, 0, 1, 2, 98, 99, 100, 100) if recipe.cornered else (10, 20, 80, 90)
        inset = tuple(w * mpq(dice.pick(hundredths), 100) for w in widths)
        return Box(corner, plus(corner, widths)), plus(corner, inset)
    if recipe.domain == "ball":
        radius = mpq(dice.whole(4, 14), 10)
        center = tuple(c + radius for c in corner)
        is_close = recipe.cornered or d > 5
        reach = mpq(isqrt(10**6 // d), 1000) if is_close else mpq((9, 6, 5, 4, 4)[d - 1], 10)
        return Ball(center, radius), tuple(c + radius * reach * dice.pick((-1, 1)) for c in center)
    whole = 10 ** len(str(15 * d))
    parts = (0, 0, 0, 1, 2, 4) if recipe.cornered else range(2, 16)
    rest = tuple(mpq(dice.pick(parts), whole) for _ in range(d - 1))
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
    if recipe.algorithm == "surrogate":  # its expert follows from the constant that it is given
        algorithm |= {k: v for k, v in parts.pop("expert").items() if k != "name"}
    return {"format": 1, **parts, "G": G, "D": D, "horizon": max(horizon, recipe.rounds)}


def _short(q: Number, direction: int) -> Number:
    return rational(to_digits(q, 2, direction))


def _clear_of_kinks(scenario: Scenario) -> Scenario:
    """Move each kink off the points at which a gradient is taken."""
    if not any(isinstance(loss, _KINKED) for loss in scenario.losses):
        return scenario
    setup, stream = scenario.setup, []
    running = setup.start_playing()
    for loss in scenario.losses:
        if isinstance(loss, _KINKED):
            points = [member.expert.x for member in running.S]
            asked = [running.predict()] if _asks_at_the_play(setup) else points
            moved = (loss.but(y=loss.y + mpq(n, 100)) for n in count())
            loss = next(one for one in moved if _is_clear(one, asked, setup.D))
        running.update(loss)
        stream.append(loss)
    return replace(scenario, losses=tuple(stream))
