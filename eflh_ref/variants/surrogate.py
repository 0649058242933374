"""The surrogate learner: Algorithm 3, run on smooth losses that are made from the true gradients.

Algorithm 3 plays a point y in a box around the domain K, and the learner plays the point x of K
that is nearest to y. The reduction is Algorithm 1 of Wang, Zhao and Zhou (arXiv:2609.34423), with a
box in place of their ball.
"""

from dataclasses import replace
from typing import NamedTuple

from ..arithmetic.enclosures import Enclosing, rounded_up
from ..arithmetic.rationals import ZERO, Number, Vector
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import dot, minus, norm_squared, scaled
from ..paper.algorithm_3 import Algorithm3
from ..paper.experts import ExpertFactory
from ..setting.domains import Box, bounding_box
from ..setting.game import Domain, Game, Loss


class StronglyConvexSurrogate(NamedTuple):
    """The surrogate loss for a λ-strongly convex loss: h(z) = (λ/2)·‖z − centre‖²."""

    lambda_: Number
    centre: Vector

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        """h(x)."""
        return self.lambda_ / 2 * norm_squared(minus(x, self.centre))

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        """∇h(x)."""
        return scaled(self.lambda_, minus(x, self.centre))


class ExpConcaveSurrogate(NamedTuple):
    """The surrogate loss for an α-exp-concave loss: h(z) = (γ/2)·(g·(z − y) + 1/γ)²."""

    gamma: Number
    g: Vector
    y: Vector

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        """h(x)."""
        height = dot(self.g, minus(x, self.y)) + 1 / self.gamma
        return self.gamma / 2 * height * height

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        """∇h(x)."""
        return scaled(self.gamma * dot(self.g, minus(x, self.y)) + 1, self.g)


class InnerGame(NamedTuple):
    """The game that Algorithm 3 plays: its box, and the constants of the surrogate losses there."""

    box: Box
    D: Number
    G: Number
    alpha: Number
    H: Number  # their smoothness
    gamma: Number | None  # None if the true losses are strongly convex


def inner_game(domain: Domain, G: Number, alpha: Number, lambda_: Number) -> InnerGame:
    """The inner game for true losses with these constants. One of α and λ is None."""
    with Enclosing() as reals:
        box = bounding_box(domain, reals)
        D = rounded_up(box.diameter(reals))
    if lambda_ is not None:
        inner_G = G + lambda_ * D
        return InnerGame(box, D, G=inner_G, alpha=lambda_ / inner_G**2, H=lambda_, gamma=None)
    gamma = min(1 / (G * D), alpha) / 2
    return InnerGame(box, D, G=3 * G / 2, alpha=4 * gamma / 9, H=gamma * G * G, gamma=gamma)


class SurrogateReduction(Algorithm3):
    """Algorithm 3 in the box. Its weighted mean `x` is the point y, and `predict` projects that."""

    def __init__(
        self,
        game: Game,
        new_expert: ExpertFactory,
        inner: InnerGame,
        epsilon: Number,
        distinct: bool,
    ) -> None:
        self.K = game.domain
        self.inner = inner
        in_the_box = replace(game, domain=inner.box, G=inner.G, D=inner.D)
        super().__init__(in_the_box, new_expert, inner.alpha, epsilon, distinct)

    def play(self) -> None:
        """Find Algorithm 3's play y, and the point of K that is nearest to it."""
        super().play()
        self.true_play = self.K.project(self.x, self.game.arithmetic)

    def predict(self) -> Vector:
        """The play of the current round, in K."""
        return self.true_play

    def update(self, loss: Loss) -> None:
        """Give Algorithm 3 the surrogate of this loss."""
        super().update(self.surrogate_loss(loss))

    def surrogate_loss(self, loss: Loss) -> Loss:
        """A smooth loss on which y has at least the regret that the true play has on `loss`."""
        x, y = self.true_play, self.x
        g = self.outward_part_removed(loss.gradient(x, self.game.arithmetic))
        if self.inner.gamma is not None:
            return ExpConcaveSurrogate(self.inner.gamma, g, y)
        lambda_ = self.inner.H
        return StronglyConvexSurrogate(lambda_, centre=minus(x, scaled(1 / lambda_, g)))

    def outward_part_removed(self, g: Vector) -> Vector:
        """The gradient g, less any part that would send y still farther from K."""
        if self.K is self.inner.box or self.K.contains(self.x):
            return g
        n = minus(self.x, self.true_play)
        outward = self.game.arithmetic.min(dot(g, n), ZERO)
        return minus(g, scaled(outward / norm_squared(n), n))
