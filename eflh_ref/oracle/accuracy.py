"""References that have only the accuracy that docs/oracle.md asks of a program.

A *disturbed reference* is the exact learner, with an error of the full allowed size added to each
step, projection, gradient and loss. Its distance from the exact run shows how far a correct program
can stray in a given game, and so what tolerance that game needs.
"""

import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from ..arithmetic.formatting import to_digits
from ..arithmetic.parsing import rational
from ..arithmetic.rationals import ONE, ZERO, Matrix, Number, Vector
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import minus, norm_squared
from ..scenario.format import Scenario
from ..scenario.run import Round, rounds_of, run
from ..setting.domains import Box
from ..setting.game import Domain, Game, Loss
from ..setting.shortcuts import QuickGame
from .compare import largest_difference
from .tolerances import TOLERANCE

ACCURACY = mpq(1, 10**12)
MARGIN = 5  # A tolerance is at least this many times the error of any disturbed reference.

# The signs of the errors. All but the first are the same in every round, so the errors add up.
# Errors that are equal in all coordinates are projected off a simplex, but alternating ones stay.
DIRECTIONS = ("random", "up", "down", "alternating")

_COUNTS_AS_INSIDE = 100 * ACCURACY  # the surrogate's distance from the domain, in units of D


def needed_tolerance(scenario: Scenario) -> Number:
    """The tolerance that passes each disturbed reference with the margin, rounded up to a digit."""
    needed = max(TOLERANCE, MARGIN * largest_error(scenario))
    return rational(to_digits(needed, 1, +1))


def largest_error(scenario: Scenario, directions: Iterable[str] = DIRECTIONS) -> Number:
    """How far the disturbed references stray, in a play or a point (in units of D) or a share."""
    trace = list(run(scenario))
    largest = ZERO
    for direction in directions:
        try:
            for exact, disturbed in zip(trace, disturbed_run(scenario, direction)):
                largest = max(largest, largest_difference(exact, disturbed, scenario.setup.D))
        except (ArithmeticError, ValueError):  # An error has left the region where a loss is real.
            return ONE
    return largest


def disturbed_run(scenario: Scenario, direction: str) -> Iterator[Round]:
    """The trace of the disturbed reference whose errors have this one of the `DIRECTIONS`."""
    setup = scenario.setup
    errors = _Errors(direction, setup.D)
    exact = setup.game()
    game = _DisturbedGame(
        exact.domain,
        exact.G,
        exact.D,
        exact.T,
        exact.start,
        exact.arithmetic,
        exact.warm_start,
        errors=errors,
    )
    running: Any = setup.algorithm.start_playing(game, setup.expert)
    if running.game.domain is not setup.domain:  # The surrogate learner projects its play on K.
        running.K = _DisturbedDomain(setup.domain, errors, exact.arithmetic)

    loss_unit = setup.G * setup.D
    if setup.algorithm.needs_curvature:  # Its weights take exp(−α·loss).
        loss_unit = min(loss_unit, 1 / running.alpha)
    losses = [_DisturbedLoss(loss, errors, loss_unit, setup.start) for loss in scenario.losses]
    return rounds_of(running, losses)


class _Errors:
    """The source of one run's errors."""

    def __init__(self, direction: str, D: Number) -> None:
        self.direction = direction
        self.D = D
        self._random = random.Random(0).random

    def added(self, x: Vector, unit: Number) -> Vector:
        """x, with an error of ±ACCURACY·unit in every coordinate."""
        size = ACCURACY * unit
        return tuple(entry + self._sign(i) * size for i, entry in enumerate(x))

    def in_a_point(self, x: Vector) -> Vector:
        """x, with an error of ±ACCURACY·D in every coordinate."""
        return self.added(x, self.D)

    def _sign(self, coordinate: int) -> int:
        if self.direction == "random":
            return 1 if self._random() < 0.5 else -1
        if self.direction == "alternating":
            return -1 if coordinate % 2 else 1
        return 1 if self.direction == "up" else -1


@dataclass(frozen=True)
class _DisturbedGame(QuickGame):
    """A game whose projections are given an inexact step, and return an inexact point."""

    errors: _Errors = field(kw_only=True)

    def project(self, y: Vector) -> Vector:
        if self._stays_at_the_start(y):
            return y
        return self.errors.in_a_point(self._exact().project(self.errors.in_a_point(y)))

    def project_in_norm(self, y: Vector, A: Matrix) -> Vector:
        if self._stays_at_the_start(y):
            return y
        y = self.arithmetic.point(self.errors.in_a_point(y))
        return self.errors.in_a_point(self._exact().project_in_norm(y, A))

    def _stays_at_the_start(self, y: Vector) -> bool:
        """On a box, a zero gradient must leave an expert exactly at the start, maybe on a kink."""
        return isinstance(self.domain, Box) and y == self.start

    def _exact(self) -> Game:
        return QuickGame(self.domain, self.G, self.D, self.T, self.start, self.arithmetic)


@dataclass(frozen=True)
class _DisturbedDomain:
    """The domain on which the surrogate learner projects its play."""

    domain: Domain
    errors: _Errors
    arithmetic: Arithmetic

    def project(self, y: Vector, arithmetic: Arithmetic) -> Vector:
        return self.errors.in_a_point(self.domain.project(y, arithmetic))

    def contains(self, y: Vector) -> bool:
        n = minus(y, self.domain.project(y, self.arithmetic))
        return bool(norm_squared(n) <= (_COUNTS_AS_INSIDE * self.errors.D) ** 2)


@dataclass(frozen=True)
class _DisturbedLoss:
    """A loss whose value is off by ACCURACY·unit, and whose gradient is off in the same digit."""

    loss: Loss
    errors: _Errors
    unit: Number
    start: Vector

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        # An error that all points share would cancel, so its sign depends on the side of the start.
        signed_unit = self.unit if x > self.start else -self.unit
        return self.errors.added((self.loss.value(x, arithmetic),), signed_unit)[0]

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        g = self.loss.gradient(x, arithmetic)
        return self.errors.added(g, max(map(abs, g)))
