"""The experts: the "OCO algorithm 𝒜" of which Algorithms 1 to 3 run many copies.

An expert begins at the start of the game that it is given, and sees the subgradient g at its own
point x. It is never changed: `after` returns the next one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Protocol, TypeAlias

from ..arithmetic.rationals import ONE, Matrix, Number, Vector
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import diagonal, matrix_sum, minus, outer, scaled
from ..setting.game import Game, Loss


class Expert(Protocol):
    """An ordinary online learner in one round of its life."""

    @property
    def x(self) -> Vector:
        """The point that it predicts in this round."""

    def after(self, loss: Loss) -> "Expert":
        """The same expert one round later, having seen `loss`. This one must stay as it is."""


# Makes a newborn expert, from the game and the number of rounds l that it should be tuned to.
ExpertFactory: TypeAlias = Callable[[Game, int], Expert]


@dataclass(slots=True)
class GradientDescent:
    """Projected online gradient descent: x ← the point of the domain nearest to x − size(age)·g."""

    game: Game
    size: Callable[[int], Number]  # the step size at each age
    x: Vector
    age: int = 1  # 1 in the round of its birth

    def after(self, loss: Loss) -> "GradientDescent":
        """The expert after one gradient step on `loss`."""
        game = self.game
        g = loss.gradient(self.x, game.arithmetic)
        y = descend(self.x, self.size(self.age), g)
        return GradientDescent(game, self.size, game.project(y), self.age + 1)


def descend(x: Vector, size: Number, g: Vector) -> Vector:
    """x − size·g."""
    return minus(x, scaled(size, g))


def ogd(game: Game, l: int) -> GradientDescent:
    """A newborn expert whose steps all have the size D/(G·√l)."""
    size = convex_step(game.G, game.D, l, game.arithmetic)
    return GradientDescent(game, partial(same_step, size), game.start)


def ogd_anytime(game: Game) -> GradientDescent:
    """A newborn expert whose step has the size D/(G·√age)."""
    size = partial(convex_step, game.G, game.D, arithmetic=game.arithmetic)
    return GradientDescent(game, size, game.start)


def ogd_strongly_convex(game: Game, lambda_: Number) -> GradientDescent:
    """A newborn expert whose step has the size 1/(λ·age), for λ-strongly convex losses."""
    return GradientDescent(game, partial(strongly_convex_step, lambda_), game.start)


def convex_step(G: Number, D: Number, rounds: Number, arithmetic: Arithmetic) -> Number:
    """D/(G·√rounds). Repair: the paper writes 1/√rounds, which suits only D = G."""
    return D / G * arithmetic.sqrt(ONE / rounds)


def same_step(size: Number, age: int) -> Number:
    """`size`, at any age. Unlike a lambda, a named function can be pickled."""
    return size


def strongly_convex_step(lambda_: Number, age: Number) -> Number:
    """1/(λ·age)."""
    return 1 / (lambda_ * age)


@dataclass(slots=True)
class NewtonStep:
    """The Online Newton Step (ONS) of Hazan, Agarwal and Kale, for exp-concave losses."""

    game: Game
    beta: Number
    x: Vector
    A: Matrix  # I/(βD)², plus ggᵀ for each gradient so far

    def after(self, loss: Loss) -> "NewtonStep":
        """A ← A + ggᵀ. Then x ← the point of the domain nearest to x − A⁻¹g/β, in A's norm."""
        game = self.game
        g = game.arithmetic.round_gradient(loss.gradient(self.x, game.arithmetic))
        A = matrix_sum(self.A, outer(g, g))
        y = game.descend_in_norm(self.x, 1 / self.beta, g, A)
        return NewtonStep(game, self.beta, game.project_in_norm(y, A), A)


def ons(game: Game, alpha: Number) -> NewtonStep:
    """A newborn ONS expert for α-exp-concave losses, with A = I/(βD)²."""
    beta = newton_beta(game.G, game.D, alpha)
    A = diagonal(1 / (beta * game.D) ** 2, len(game.start))
    return NewtonStep(game, beta, game.start, A)


def newton_beta(G: Number, D: Number, alpha: Number) -> Number:
    """The parameter of ONS, β = min(1/(4GD), α)/2."""
    return min(1 / (4 * G * D), alpha) / 2
