"""Drawing a game from a seed: short decimals, active constraints, and no near miss at a kink.

The shipped vectors are drawn here, and must keep their bytes. So the order in which random numbers
are used must never change.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, product
from math import isqrt
from typing import Any, NamedTuple, TypeVar

from gmpy2 import mpq

from ...arithmetic.enclosures import Enclosing, lower, upper
from ...arithmetic.formatting import to_digits
from ...arithmetic.parsing import rational
from ...arithmetic.rationals import ONE, Number, Vector
from ...arithmetic.vectors import dot, minus, plus, scaled
from ...scenario.format import (
    DOMAINS,
    EXPERTS,
    FORMAT,
    Scenario,
    describe,
    load_scenario,
    scenario_fields,
)
from ...scenario.run import Round
from ...setting.domains import Ball, Box, BuiltIn, Simplex
from ...setting.losses import Absolute, Linear, Logistic, LogWealth, Quadratic, Squared
from ..mistakes.mistake import PAPERS_ALGORITHMS
from ..stability import KINKED_LOSSES, is_clear_of_the_kink, stable_trace

Item = TypeVar("Item")

DEFAULT_LOSSES = ("linear", "quadratic", "squared", "absolute", "logistic", "log_wealth")
_EXP_CONCAVE_LOSSES = ("quadratic", "squared", "logistic", "log_wealth")

# The `after` of a vector that is aimed at no wrong learner of its own.
ANY_MISTAKE = "frozen-weights flipped-sign"


class RandomSource:
    """Random choices that a seed fixes for good.

    They are built on `random()`, the one method whose stream Python keeps from version to version.
    """

    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def integer(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        return low + int(mpq(self._random()) * (high - low + 1))

    def choice(self, items: Sequence[Item]) -> Item:
        """One of the items."""
        return items[self.integer(0, len(items) - 1)]

    def tenths(self, low: int, high: int, d: int) -> Vector:
        """A vector of d entries, each a multiple of 0.1 from low/10 to high/10."""
        return tuple(mpq(self.integer(low, high), 10) for _ in range(d))


@dataclass(frozen=True)
class GameSpec:
    """What a game is to contain. A field that is left at None is drawn."""

    algorithm: str
    expert: str
    domain: str
    losses: tuple[str, ...]  # each round's loss is of one of these kinds
    rounds: int = 13
    dimension: int | None = None
    horizon: int | None = None
    epsilon: str | None = None
    levels: str | None = None
    shift: int = 0  # moves a box or a ball this far in every coordinate
    starts_at_bounds: bool = False  # the start is on, or very near, many of the domain's bounds
    adjust_loss: Callable[[Any, RandomSource], Any] = lambda loss, source: loss
    units: tuple[int, int] = (0, 0)  # G and D are multiplied by these powers of ten


class VectorSpec(NamedTuple):
    """What a vector is to be: its game is drawn from a `GameSpec`, or given as a scenario."""

    id: str
    after: str  # Names of mistakes, between spaces. The vector is after the first that it catches.
    game: GameSpec | dict[str, Any]


def written_out(algorithm: str, domain: Any, losses: Any, **others: Any) -> dict[str, Any]:
    """The fields of a scenario that is not drawn. Algorithms 2 and 3 get ε = 1/2."""
    named = {"name": algorithm}
    if algorithm != "basic":
        named["epsilon"] = "0.5"
    return {"format": FORMAT, "algorithm": named, "domain": domain, "losses": losses, **others}


def combinations() -> Iterator[GameSpec]:
    """Every algorithm, expert, domain and loss that can go together in any dimension."""
    for algorithm, expert, domain in product(PAPERS_ALGORITHMS, EXPERTS, DOMAINS):
        losses: Sequence[str] = DEFAULT_LOSSES
        if expert == "ogd-strongly-convex":
            losses = ("quadratic",)
        elif algorithm == "exp-concave" or expert == "ons":
            losses = _EXP_CONCAVE_LOSSES
        for loss in losses:
            yield GameSpec(algorithm, expert, domain, (loss,))


def draw_stable(spec: GameSpec, seed: str) -> tuple[Scenario, list[Round]]:
    """The first game of this seed on which rounding does no harm, with its trace."""
    n = 0
    while True:
        scenario = draw(spec, f"{seed}/{n}")
        trace = stable_trace(scenario)
        if trace:
            return scenario, trace
        n += 1


def draw(spec: GameSpec, seed: str) -> Scenario:
    """One game that fits the specification."""
    source = RandomSource(seed)
    usual_dimensions = (1, 2, 3, 5) if spec.domain == "box" else (2, 3, 2, 4, 5)
    d = spec.dimension or source.choice(usual_dimensions)
    domain, start = _domain_and_start(spec, d, source)
    losses = [spec.adjust_loss(loss, source) for loss in _losses(spec, domain, source)]
    fields = _setup_fields(spec, domain, losses, source)
    fields |= {"start": start, "losses": list(map(describe, losses))}
    scenario = _with_kinks_moved_clear(load_scenario(fields))
    return _in_other_units(scenario, *spec.units) if any(spec.units) else scenario


def _domain_and_start(spec: GameSpec, d: int, source: RandomSource) -> tuple[BuiltIn, Vector]:
    """A domain, in the positive orthant unless it is shifted, and a start near its boundary."""
    corner = tuple(entry + spec.shift for entry in source.tenths(5, 15, d))
    if spec.domain == "box":
        widths = source.tenths(4, 16, d)
        percents = (0, 0, 1, 2, 98, 99, 100, 100) if spec.starts_at_bounds else (10, 20, 80, 90)
        inset = tuple(width * mpq(source.choice(percents), 100) for width in widths)
        return Box(corner, plus(corner, widths)), plus(corner, inset)
    if spec.domain == "ball":
        radius = mpq(source.integer(4, 14), 10)
        center = tuple(entry + radius for entry in corner)
        # Each coordinate of the start is this many radii from the center, which is at most 1/√d.
        if spec.starts_at_bounds or d > 5:
            reach = mpq(isqrt(10**6 // d), 1000)
        else:
            reach = mpq((9, 6, 5, 4, 4)[d - 1], 10)
        start = tuple(entry + radius * reach * source.choice((-1, 1)) for entry in center)
        return Ball(center, radius), start
    denominator = 10 ** len(str(15 * d))  # The numerators below sum to less than this.
    numerators = (0, 0, 0, 1, 2, 4) if spec.starts_at_bounds else range(2, 16)
    all_but_last = tuple(mpq(source.choice(numerators), denominator) for _ in range(d - 1))
    return Simplex(d), (*all_but_last, 1 - sum(all_but_last))


def _losses(spec: GameSpec, domain: BuiltIn, source: RandomSource) -> Iterator[Any]:
    """Losses that pull, with noise, toward a target outside the domain, which sometimes jumps."""
    d = domain.dimension
    middle = tuple(mpq(entry * 10 // 1, 10) for entry in domain.middle)  # cut to one place
    for t in range(spec.rounds):
        if t % max(9, spec.rounds // 7) == 0:
            distances = source.tenths(3, 16, d)
            target = plus(middle, tuple(entry * source.choice((-1, 1)) for entry in distances))
        z = plus(target, source.tenths(-4, 4, d))
        a = source.tenths(-12, 12, d)
        if not any(a):
            a = (ONE,) * d
        uphill = minus(middle, z)
        name = source.choice(spec.losses)
        if name == "linear":
            yield Linear(uphill)
        elif name == "quadratic":
            yield Quadratic(z, mpq(source.integer(6, 14), 10))
        elif name == "squared":
            yield Squared(a, dot(a, z))
        elif name == "absolute":
            # In every third round the kink passes through the domain.
            yield Absolute(a, dot(a, z if t % 3 else middle))
        elif name == "logistic":
            yield Logistic(scaled(mpq(1, 2), a), -1 if dot(a, uphill) > 0 else 1)
        else:
            yield LogWealth(tuple(max(1 - entry, mpq(3, 10)) for entry in uphill))


def _setup_fields(
    spec: GameSpec, domain: BuiltIn, losses: list[Any], source: RandomSource
) -> dict[str, Any]:
    """The scenario's fields, less its start and losses. G and D are up to a fifth too large."""
    with Enclosing() as reals:
        constants = [loss.constants(domain, reals) for loss in losses]
        least_G = max(upper(one.G) for one in constants)
        least_D = upper(domain.diameter(reals))
        alphas = [lower(one.alpha) for one in constants if one.alpha is not None]
        lambdas = [lower(one.lambda_) for one in constants]
    G = _two_digits(least_G * mpq(source.integer(10, 12), 10), +1)
    D = _two_digits(least_D * mpq(source.integer(10, 12), 10), +1)
    alpha = _two_digits(min(alphas, default=1), -1)

    algorithm: dict[str, Any] = {"name": spec.algorithm}
    if spec.algorithm != "basic":
        algorithm["epsilon"] = spec.epsilon or source.choice(("0.25", "0.4", "0.5", "0.5", "0.75"))
        algorithm["levels"] = spec.levels or source.choice(("all", "all", "distinct"))
    if spec.algorithm == "exp-concave":
        algorithm["alpha"] = alpha

    curvature = {}
    if spec.expert == "ons":
        # Either term of the min in β = min(1/(4GD), α)/2 gets its turn.
        small_alpha = min(alpha, _two_digits(1 / (6 * G * D), -1))
        curvature["alpha"] = source.choice((alpha, small_alpha))
    if spec.expert == "ogd-strongly-convex":
        curvature["lambda"] = _two_digits(min(lambdas), -1)

    horizon = spec.horizon or source.choice((spec.rounds, spec.rounds + 7, 100, 1000))
    fields = {"format": FORMAT, "algorithm": algorithm, "domain": describe(domain), "G": G, "D": D}
    fields["horizon"] = max(horizon, spec.rounds)
    if spec.algorithm == "surrogate":  # Its expert follows from the constant that it is given.
        algorithm |= curvature
    else:
        fields["expert"] = {"name": spec.expert, **curvature}
    return fields


def _two_digits(q: Number, direction: int) -> Number:
    """q to two significant digits, rounded up (+1) or down (−1)."""
    return rational(to_digits(q, 2, direction))


def _with_kinks_moved_clear(scenario: Scenario) -> Scenario:
    """The same game, with each label y raised until no gradient is taken near the kink."""
    if not any(isinstance(loss, KINKED_LOSSES) for loss in scenario.losses):
        return scenario
    setup = scenario.setup
    running = setup.start_playing()
    losses = []
    for loss in scenario.losses:
        if isinstance(loss, KINKED_LOSSES):
            play = running.predict()
            points = [j.expert.x for j in running.S]
            raised = (loss.but(y=loss.y + mpq(n, 100)) for n in count())
            loss = next(one for one in raised if is_clear_of_the_kink(one, setup, play, points))
        running.update(loss)
        losses.append(loss)
    return replace(scenario, losses=tuple(losses))


def _in_other_units(scenario: Scenario, power_of_G: int, power_of_D: int) -> Scenario:
    """The same game in other units, so that G and D are multiplied by these powers of ten."""
    length = mpq(10) ** power_of_D
    root_of_loss = mpq(10) ** ((power_of_G + power_of_D) // 2)
    loss = root_of_loss * root_of_loss
    # The factor of each field that has a unit.
    usual = dict.fromkeys(("lower", "upper", "center", "radius", "z", "start", "D"), length)
    usual |= dict.fromkeys(("G", "g", "a"), loss / length)
    usual |= {"y": loss, "alpha": 1 / loss, "lambda": loss / length**2, "r": 1 / length}
    in_a_square = usual | {"a": root_of_loss / length, "y": root_of_loss}

    def converted(value: Any, name: str, factors: dict[str, Number]) -> Any:
        if isinstance(value, dict):
            factors = in_a_square if value.get("name") == "squared" else usual
            return {key: converted(entry, key, factors) for key, entry in value.items()}
        if isinstance(value, list):
            return [converted(entry, name, factors) for entry in value]
        return value * factors[name] if name in factors else value

    return load_scenario(converted(scenario_fields(scenario, lambda q: q), "", usual))
