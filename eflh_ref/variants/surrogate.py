"""`surrogate`: Theorem 11's rate on any domain, and for losses with kinks.

Algorithm 3 plays in a box around the domain, and sees a smooth stand-in for each loss. The
reduction is Algorithm 1 of Wang, Zhao and Zhou (arXiv:2609.34423), with a box for their ball.
"""

from dataclasses import replace
from typing import NamedTuple

from ..arithmetic.enclosures import Enclosing, rounded_up
from ..arithmetic.rationals import ZERO, Number, Vector
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import dot, minus, norm_squared, scaled
from ..paper.algorithms import ExponentialWeights, Member
from ..paper.experts import ExpertFactory
from ..paper.schedules import Schedule
from ..setting.domains import Box, Domain, bounding_box
from ..setting.game import Game
from ..setting.losses import Loss


class Bowl(NamedTuple):
    """The stand-in for a λ-strongly convex loss: (λ/2)·‖z − centre‖²."""

    lambda_: Number
    centre: Vector

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        return self.lambda_ / 2 * norm_squared(minus(x, self.centre))

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        return scaled(self.lambda_, minus(x, self.centre))


class Valley(NamedTuple):
    """The stand-in for an α-exp-concave loss: (γ/2)·(g·(z − y) + 1/γ)²."""

    gamma: Number
    g: Vector
    y: Vector

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        height = dot(self.g, minus(x, self.y)) + 1 / self.gamma
        return self.gamma / 2 * height * height

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        return scaled(self.gamma * dot(self.g, minus(x, self.y)) + 1, self.g)


class Inner(NamedTuple):
    """The game of the stand-ins, which are H-smooth. `gamma` is None if they are bowls."""

    box: Box
    D: Number
    G: Number
    alpha: Number
    H: Number
    gamma: Number | None


def inner_game(domain: Domain, G: Number, alpha: Number, lambda_: Number) -> Inner:
    """One of α and λ is None."""
    with Enclosing() as reals:
        box = bounding_box(domain, reals)
        D = rounded_up(box.diameter(reals))
    if lambda_ is not None:
        steepest = G + lambda_ * D
        return Inner(box, D, steepest, lambda_ / steepest**2, lambda_, None)
    gamma = min(1 / (G * D), alpha) / 2
    return Inner(box, D, 3 * G / 2, 4 * gamma / 9, gamma * G * G, gamma)


def corrected(g: Vector, n: Vector, arithmetic: Arithmetic) -> Vector:
    """g, less any part that would send y still farther out along n = y − x."""
    return minus(g, scaled(arithmetic.min(dot(g, n), ZERO) / norm_squared(n), n))


class Reduction(ExponentialWeights):
    """Algorithm 3's own play, `self.x`, is y. The play that counts is the nearest point of K."""

    def __init__(
        self, game: Game, schedule: Schedule, new_expert: ExpertFactory, inner: Inner
    ) -> None:
        self.K, self.inner = game.domain, inner
        in_the_box = replace(game, domain=inner.box, G=inner.G, D=inner.D)
        super().__init__(in_the_box, schedule, new_expert, inner.alpha)

    def begin(self, t: int, members: list[Member]) -> None:
        super().begin(t, members)
        self.play = self.K.project(self.x, self.game.arithmetic)

    def predict(self) -> Vector:
        return self.play

    def update(self, loss: Loss) -> None:
        super().update(self.stand_in(loss))

    def outward_part_removed(self, g: Vector) -> Vector:
        if self.K is self.inner.box or self.K.contains(self.x):
            return g
        return corrected(g, minus(self.x, self.play), self.game.arithmetic)

    def stand_in(self, loss: Loss) -> Loss:
        x, y, inner, arithmetic = self.play, self.x, self.inner, self.game.arithmetic
        g = self.outward_part_removed(loss.gradient(x, arithmetic))
        if inner.gamma is None:
            return Bowl(inner.H, minus(x, scaled(1 / inner.H, g)))
        return Valley(inner.gamma, g, y)
