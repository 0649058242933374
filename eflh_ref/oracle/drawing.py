"""Drawing a game from a seed: short decimals, active constraints, and no near miss at a kink.

The table's records hold only for the games that were measured. So after any change in what is
drawn, or in the order in which random numbers are used, measure the table again.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, product
from math import isqrt
from typing import Any, TypeAlias, TypeVar

from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, lower, upper
from ..arithmetic.formatting import to_digits
from ..arithmetic.parsing import rational
from ..arithmetic.rationals import ONE, Number, Vector
from ..arithmetic.vectors import dot, minus, plus, scaled
from ..scenario.format import (
    DOMAINS,
    EXPERTS,
    FORMAT,
    Scenario,
    describe,
    load_scenario,
)
from ..setting.domains import Ball, Box, BuiltIn, Simplex
from ..setting.losses import Absolute, Linear, Logistic, LogWealth, Pinball, Quadratic, Squared
from .mistakes.mistake import PAPERS_ALGORITHMS
from .stability import is_clear_of_the_kink, stable_trace

Item = TypeVar("Item")
Fields: TypeAlias = dict[str, Any]
Place: TypeAlias = tuple[BuiltIn, Vector]  # a domain, and a start in it

DEFAULT_LOSSES = ("linear", "quadratic", "squared", "absolute", "logistic", "log_wealth")
_EXP_CONCAVE_LOSSES = ("quadratic", "squared", "logistic", "log_wealth")
_OFF_THE_KINK = mpq("0.00137")  # Without it, a corner of a domain would often lie on a kink.
_ROUNDS_OF_ONE_RIDGE = 7


class RandomSource:
    """Random choices that a seed fixes for good.

    They are built on `random()`, the one method whose stream Python keeps from version to version.
    Each number from `tenths` goes on for `more_digits` random digits.
    """

    def __init__(self, seed: str, more_digits: int = 0) -> None:
        self._random = random.Random(seed).random
        self._more_digits = more_digits

    def integer(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        return low + int(mpq(self._random()) * (high - low + 1))

    def choice(self, items: Sequence[Item]) -> Item:
        """One of the items."""
        return items[self.integer(0, len(items) - 1)]

    def tenths(self, low: int, high: int, d: int) -> Vector:
        """A vector of d entries, each a multiple of 0.1 from low/10 to high/10."""
        return tuple(self.tenth(low, high) for _ in range(d))

    def tenth(self, low: int, high: int) -> Number:
        """One such entry."""
        places = range(2, self._more_digits + 2)
        return mpq(self.integer(low, high), 10) + sum(
            mpq(self.integer(0, 9), 10**k) for k in places
        )


@dataclass(frozen=True)
class GameSpec:
    """What a game is to contain. A field of None is drawn, and so is a dimension of 0."""

    algorithm: str
    expert: str
    domain: str
    losses: tuple[str, ...]  # each round's loss is of one of these kinds
    rounds: int = 13
    dimension: int = 0
    horizon: int | None = None
    epsilon: str | None = None
    levels: str | None = None
    shift: int = 0  # moves a box or a ball this far in every coordinate
    starts_at_bounds: bool = False  # the start is on, or very near, many of the domain's bounds
    ridge: bool = False
    warm_start: bool = False
    more_digits: int = 0  # of each number that is drawn
    # These take the place of `usual_place` and `usual_losses`.
    place: Callable[["GameSpec", RandomSource], Place] | None = None
    stream: Callable[["GameSpec", Place, RandomSource], Iterator[Any]] | None = None
    rewrite: Callable[[Fields], Fields] = dict  # changes the fields of the finished scenario


def suitable_losses(algorithm: str, expert: str) -> tuple[str, ...]:
    """The default losses that this algorithm and expert can play, in any dimension."""
    if expert == "ogd-strongly-convex":
        return ("quadratic",)
    if algorithm == "exp-concave" or expert == "ons":
        return _EXP_CONCAVE_LOSSES
    return DEFAULT_LOSSES


def combinations() -> Iterator[GameSpec]:
    """Every algorithm, expert, domain and loss of the default check that can go together."""
    for algorithm, expert, domain in product(PAPERS_ALGORITHMS, EXPERTS, DOMAINS):
        for loss in suitable_losses(algorithm, expert):
            yield GameSpec(algorithm, expert, domain, (loss,))


def draw_stable(spec: GameSpec, seed: str) -> Scenario:
    """The first game of this seed on which rounding does no harm, even in single precision."""
    drawn = (_with_kinks_moved_clear(draw(spec, f"{seed}/{n}")) for n in count())
    return next(filter(stable_trace, drawn))


def draw(spec: GameSpec, seed: str) -> Scenario:
    """One game that fits the specification."""
    source = RandomSource(seed, spec.more_digits)
    usual_dimensions = (1, 2, 3, 5) if spec.domain == "box" else (2, 3, 2, 4, 5)
    spec = replace(spec, dimension=spec.dimension or source.choice(usual_dimensions))
    domain, start = (spec.place or usual_place)(spec, source)
    losses = []
    for t, loss in enumerate((spec.stream or usual_losses)(spec, (domain, start), source)):
        if spec.ridge and t % _ROUNDS_OF_ONE_RIDGE == 0:
            ridge = source.tenth(3, 9)
        if spec.ridge:
            loss = loss.but(ridge=ridge)
        losses.append(loss.but(y=loss.y + _OFF_THE_KINK) if loss.has_kink else loss)
    fields = _setup_fields(spec, domain, losses, source)
    fields |= {"start": list(start), "losses": [describe(loss, mpq) for loss in losses]}
    return load_scenario(spec.rewrite(fields))


def usual_place(spec: GameSpec, source: RandomSource) -> Place:
    """A domain, in the positive orthant unless it is shifted, and a start near its boundary."""
    d = spec.dimension
    corner = tuple(entry + spec.shift for entry in source.tenths(5, 15, d))
    if spec.domain == "box":
        widths = source.tenths(4, 16, d)
        percents = (0, 0, 1, 2, 98, 99, 100, 100) if spec.starts_at_bounds else (10, 20, 80, 90)
        inset = tuple(width * mpq(source.choice(percents), 100) for width in widths)
        return Box(corner, plus(corner, widths)), plus(corner, inset)
    if spec.domain == "ball":
        radius = source.tenth(4, 14)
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


def usual_losses(spec: GameSpec, place: Place, source: RandomSource) -> Iterator[Any]:
    """Losses that pull, with noise, toward a target outside the domain, which sometimes jumps."""
    domain, _ = place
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
            yield Quadratic(z, source.tenth(6, 14))
        elif name == "squared":
            yield Squared(a, dot(a, z))
        elif name == "absolute":
            # In every third round the kink passes through the domain.
            yield Absolute(a, dot(a, z if t % 3 else middle))
        elif name == "pinball":
            yield Pinball(a, dot(a, z if t % 3 else middle), source.tenth(1, 9))
        elif name == "logistic":
            yield Logistic(scaled(mpq(1, 2), a), -1 if dot(a, uphill) > 0 else 1)
        elif name == "log_wealth":
            yield LogWealth(tuple(max(1 - entry, mpq(3, 10)) for entry in uphill))
        else:
            raise ValueError(f"there is no way to draw the loss {name}")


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
        epsilon = spec.epsilon or source.choice(("0.25", "0.4", "0.5", "0.5", "0.75"))
        algorithm["epsilon"] = mpq(epsilon)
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
    fields = {"format": FORMAT, "algorithm": algorithm, "domain": describe(domain, mpq)}
    fields |= {"G": G, "D": D, "horizon": max(horizon, spec.rounds), "warm_start": spec.warm_start}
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
    drawn: Sequence[Any] = scenario.losses
    if not any(loss.has_kink for loss in drawn):
        return scenario
    setup = scenario.setup
    running = setup.start_playing()
    losses = []
    for loss in drawn:
        if loss.has_kink:
            play = running.predict()
            points = [j.expert.x for j in running.S]
            raised = (loss.but(y=loss.y + mpq(n, 100)) for n in count())
            loss = next(one for one in raised if is_clear_of_the_kink(one, setup, play, points))
        running.update(loss)
        losses.append(loss)
    return replace(scenario, losses=tuple(losses))
