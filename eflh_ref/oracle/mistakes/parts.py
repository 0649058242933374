"""Wrong parts. A rule is mixed into a correct algorithm, and overrides one step of it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from ...arithmetic.rationals import HALF, ONE, Matrix, Number, Vector
from ...arithmetic.rounding import Arithmetic, Weight
from ...arithmetic.vectors import diagonal, matrix_sum, outer, scaled, weighted_sum
from ...paper import experts
from ...paper.lifespans import Life
from ...paper.state import ActiveExpert, OnlineAlgorithm
from ...setting.game import Game
from ...setting.losses import Absolute, Loss, Squared


class Births(NamedTuple):
    """A schedule given by its births alone."""

    born: Callable[[int], list[Life]]

    def alive(self, t: int) -> list[Life]:
        return [life for i in range(1, t + 1) for life in self.born(i) if life.covers(t)]


class Everywhere:
    """A domain that leaves every point where it is."""

    def project(self, y: Vector, *_: object) -> Vector:
        return y

    project_in_norm = project


class AnyLoss(NamedTuple):
    value: Any
    gradient: Any


def newborn_rule(change: Callable[[Any, ActiveExpert], ActiveExpert]) -> type[OnlineAlgorithm]:
    """`change` takes the algorithm and a newborn, and gives the newborn that is used."""

    class WrongNewborn(OnlineAlgorithm):
        def newborn(self, life: Life, **weight: Number) -> ActiveExpert:
            return change(self, super().newborn(life, **weight))  # type: ignore[misc]

    return WrongNewborn


def rate_rule(formula: Callable[[Game, Life], Number]) -> type[OnlineAlgorithm]:
    """`formula` gives a newborn's learning rate, which is also its first weight."""

    def with_that_rate(running: OnlineAlgorithm, j: ActiveExpert) -> ActiveExpert:
        eta = formula(running.game, j.life)
        return replace(j, w=running.game.arithmetic.weight(eta), eta=eta)

    return newborn_rule(with_that_rate)


def weighing_rule(change: Callable[[Any, Number, Number], Number]) -> type[OnlineAlgorithm]:
    """The weights see a wrong loss, and the experts the right one.

    `change` takes the algorithm, the loss of its play and the loss at some point, and gives the
    number that is used for the last of these.
    """

    def wrong_loss(running: OnlineAlgorithm, loss: Loss) -> Loss:
        play_loss = loss.value(running.x, running.game.arithmetic)

        def value(x: Vector, arithmetic: Arithmetic) -> Number:
            return change(running, play_loss, loss.value(x, arithmetic))

        return AnyLoss(value, loss.gradient)

    return loss_rule(wrong_loss)


def _survivors(running: OnlineAlgorithm) -> list[ActiveExpert]:
    return [j for j in running.S if j.life.born < running.t]


def _rescale_survivors(running: OnlineAlgorithm, total: Number) -> None:
    """Make the weights of the experts that were born before this round sum to `total`."""
    arithmetic = running.game.arithmetic
    survivors = _survivors(running)
    if survivors:
        scale = total / arithmetic.total([j.w for j in survivors])
        for j in survivors:
            j.w = arithmetic.times(j.w, scale)


def _exponential_weights(running: OnlineAlgorithm, loss: Loss) -> dict[Life, Weight]:
    """Each weight times exp(η·(the play's loss − its expert's loss))."""
    arithmetic = running.game.arithmetic
    play_loss = loss.value(running.x, arithmetic)
    weights = {}
    for j in running.S:
        own_loss = loss.value(j.expert.x, arithmetic)
        weights[j.life] = arithmetic.times(j.w, arithmetic.exp(j.eta * (play_loss - own_loss)))
    return weights


class ExponentialUpdate(OnlineAlgorithm):
    def update(self, loss: Loss) -> None:
        weights = _exponential_weights(self, loss)
        super().update(loss)
        for j in _survivors(self):
            j.w = weights[j.life]
        self.play()


class UniformAverage(OnlineAlgorithm):
    def play(self) -> None:
        for j in self.S:
            j.w = self.game.arithmetic.weight(ONE)
        super().play()


class WorstPoint(OnlineAlgorithm):
    def update(self, loss: Loss) -> None:
        game = self.game
        uphill = loss.gradient(game.start, game.arithmetic)
        super().update(loss)
        self.x = game.domain.lowest(scaled(-1, uphill), game.arithmetic)


class NormalisedWeights(OnlineAlgorithm):
    def play(self) -> None:
        _rescale_survivors(self, ONE)
        super().play()


class LargeNewcomer(OnlineAlgorithm):
    def play(self) -> None:
        youngest = self.S[-1]
        if self.t >= 3 and youngest.life.born == self.t:
            w = ONE / (self.t - 1)
            youngest.w = self.game.arithmetic.weight(w)
            _rescale_survivors(self, 1 - w)
        super().play()


class RescaledBeforePruning(OnlineAlgorithm):
    always_makes_room = False

    def update(self, loss: Loss) -> None:
        arithmetic = self.game.arithmetic
        weights = _exponential_weights(self, loss)
        total = arithmetic.total(list(weights.values()))
        super().update(loss)
        has_newborn = self.S[-1].life.born == self.t
        room = 1 - ONE / self.t if has_newborn or self.always_makes_room else ONE
        for j in _survivors(self):
            j.w = arithmetic.times(weights[j.life], room / total)
        self.play()


class UnnormalisedMixture(RescaledBeforePruning):
    always_makes_room = True

    def play(self) -> None:
        self.shares = tuple(self.game.arithmetic.total([j.w]) for j in self.S)
        self.x = weighted_sum(self.shares, [j.expert.x for j in self.S])


def loss_rule(change: Callable[[Any, Any], Loss]) -> type[OnlineAlgorithm]:
    """`change` takes the algorithm and the round's loss, and gives the loss that is used."""

    class WrongLoss(OnlineAlgorithm):
        def update(self, loss: Loss) -> None:
            super().update(change(self, loss))

    return WrongLoss


def gradient_rule(change: Callable[[Any, Vector], Vector]) -> type[OnlineAlgorithm]:
    """`change` takes the loss and its true gradient."""
    return loss_rule(lambda _, f: AnyLoss(f.value, lambda x, a: change(f, f.gradient(x, a))))


def value_rule(
    kinds: Any, value: Callable[[Any, Vector, Arithmetic], Number]
) -> type[OnlineAlgorithm]:
    """`value` takes a loss of one of these kinds, and a point."""
    return loss_rule(
        lambda _, f: AnyLoss(partial(value, f), f.gradient) if isinstance(f, kinds) else f
    )


def at_the_play(running: OnlineAlgorithm, loss: Loss) -> Loss:
    g = loss.gradient(running.x, running.game.arithmetic)
    return AnyLoss(loss.value, lambda x, arithmetic: g)


def halved(loss: Loss, g: Vector) -> Vector:
    return scaled(HALF, g) if isinstance(loss, Squared) else g


def one_sided(loss: Loss, g: Vector) -> Vector:
    return loss.a if isinstance(loss, Absolute) and not any(g) else g


def euclidean(game: Game, y: Vector, A: Matrix) -> Vector:
    return game.project_in_norm(y, diagonal(ONE, len(y)))


@dataclass
class WrongNewton:
    """The Online Newton Step, with another projection or stepping with last round's matrix."""

    inner: experts.NewtonStep
    project: Callable[[Game, Vector, Matrix], Vector] = Game.project_in_norm
    stale: bool = False

    @property
    def x(self) -> Vector:
        return self.inner.x

    def after(self, loss: Loss) -> "WrongNewton":
        now, game = self.inner, self.inner.game
        g = game.arithmetic.gradient(loss.gradient(now.x, game.arithmetic))
        A = matrix_sum(now.A, outer(g, g))
        y = game.descend_in_norm(now.x, 1 / now.beta, g, now.A if self.stale else A)
        return replace(self, inner=replace(now, x=self.project(game, y, A), A=A))
