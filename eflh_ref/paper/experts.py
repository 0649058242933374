"""The experts: the "OCO algorithm A" that Algorithms 1 to 3 run many copies of.

Every expert begins at the game's start and sees the subgradient at its own point. An expert is
never changed: `after` returns the next one, so a refused round leaves no trace.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Protocol, TypeAlias

from ..arithmetic.rationals import ONE, Matrix, Number, Vector
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import diagonal, matrix_sum, minus, outer, scaled
from ..setting.game import Game
from ..setting.losses import Loss


class Expert(Protocol):
    @property
    def x(self) -> Vector:
        """Its point in this round."""

    def after(self, loss: Loss) -> "Expert":
        """The same expert, one round later."""


# Makes a newborn expert from the game and the length l that it is tuned to.
ExpertFactory: TypeAlias = Callable[[Game, int], Expert]


def descend(x: Vector, size: Number, g: Vector) -> Vector:
    return minus(x, scaled(size, g))


def convex_step(G: Number, D: Number, rounds: Number, arithmetic: Arithmetic) -> Number:
    """D/(G·√rounds). Repair: the paper's 1/√l has no units."""
    return D / G * arithmetic.sqrt(ONE / rounds)


def same_step(size: Number, age: int) -> Number:
    return size


def strongly_convex_step(lambda_: Number, age: Number) -> Number:
    return 1 / (lambda_ * age)


@dataclass(slots=True)
class GradientDescent:
    """Projected online gradient descent. `size` gives the step at each age, from 1."""

    game: Game
    size: Callable[[int], Number]
    x: Vector
    age: int = 1

    def after(self, loss: Loss) -> "GradientDescent":
        game = self.game
        y = descend(self.x, self.size(self.age), loss.gradient(self.x, game.arithmetic))
        return GradientDescent(game, self.size, game.project(y), self.age + 1)


def ogd(game: Game, l: int) -> GradientDescent:
    size = convex_step(game.G, game.D, l, game.arithmetic)
    return GradientDescent(game, partial(same_step, size), game.start)


def ogd_anytime(game: Game) -> GradientDescent:
    size = partial(convex_step, game.G, game.D, arithmetic=game.arithmetic)
    return GradientDescent(game, size, game.start)


def ogd_strongly_convex(game: Game, lambda_: Number) -> GradientDescent:
    return GradientDescent(game, partial(strongly_convex_step, lambda_), game.start)


def newton_beta(G: Number, D: Number, alpha: Number) -> Number:
    return min(1 / (4 * G * D), alpha) / 2


@dataclass(slots=True)
class NewtonStep:
    """The Online Newton Step."""

    game: Game
    beta: Number
    x: Vector
    A: Matrix

    def after(self, loss: Loss) -> "NewtonStep":
        game, arithmetic = self.game, self.game.arithmetic
        g = arithmetic.gradient(loss.gradient(self.x, arithmetic))
        A = matrix_sum(self.A, outer(g, g))
        y = game.descend_in_norm(self.x, 1 / self.beta, g, A)  # x − A⁻¹g/β
        return NewtonStep(game, self.beta, game.project_in_norm(y, A), A)


def ons(game: Game, alpha: Number) -> NewtonStep:
    beta = newton_beta(game.G, game.D, alpha)
    return NewtonStep(game, beta, game.start, diagonal(1 / (beta * game.D) ** 2, len(game.start)))
