"""Wrong parts. A rule is mixed into a correct committee, and overrides one step of it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from ...arithmetic.rationals import HALF, ONE, Matrix, Number, Vector
from ...arithmetic.rounding import Arithmetic
from ...arithmetic.vectors import diagonal, dot, matrix_sum, outer, scaled
from ...paper import experts
from ...paper.algorithms import Committee, ExponentialWeights, Member, MultiplicativeWeights
from ...paper.schedules import Life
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


def _rescaled(members: list[Member], factor: Number, arithmetic: Arithmetic) -> list[Member]:
    return [replace(m, w=arithmetic.times(m.w, factor)) for m in members]


class FlippedSign(Committee):
    def factor(self, eta: Number, play_loss: Number, own_loss: Number) -> Number:
        return super().factor(eta, own_loss, play_loss)


class FrozenWeights(Committee):
    def factor(self, eta: Number, play_loss: Number, own_loss: Number) -> Number:
        return ONE


class ExponentialUpdate(Committee):
    def factor(self, eta: Number, play_loss: Number, own_loss: Number) -> Number:
        return self.game.arithmetic.exp(eta * (play_loss - own_loss))


class WithoutAlpha(Committee):
    def factor(self, eta: Number, play_loss: Number, own_loss: Number) -> Number:
        return super().factor(ONE, play_loss, own_loss)


class UniformAverage(Committee):
    def begin(self, t: int, members: list[Member]) -> None:
        super().begin(t, [replace(m, w=self.game.arithmetic.weight(ONE)) for m in members])


class WorstPoint(Committee):
    def update(self, loss: Loss) -> None:
        game, uphill = self.game, loss.gradient(self.game.start, self.game.arithmetic)
        super().update(loss)
        self.x = game.domain.lowest(scaled(-1, uphill), game.arithmetic)


def rate_rule(formula: Callable[[Game, Life], Number]) -> type[Committee]:
    class WrongRate(MultiplicativeWeights):
        def rate(self, life: Life) -> Number:
            return formula(self.game, life)

    return WrongRate


def newborn_rule(change: Callable[[Any, Member], Member]) -> type[Committee]:
    """`change` takes the committee, as it was before the birth, and the newborn."""

    class WrongNewborn(Committee):
        def newborn(self, life: Life, w: Number, eta: Number) -> Member:
            return change(self, super().newborn(life, w, eta))

    return WrongNewborn


class NormalisedWeights(Committee):
    def admit(self, survivors: list[Member], births: list[Life], t: int) -> list[Member]:
        arithmetic = self.game.arithmetic
        scale = 1 / arithmetic.total([m.w for m in survivors]) if survivors else ONE
        return super().admit(_rescaled(survivors, scale, arithmetic), births, t)


class LargeNewcomer(ExponentialWeights):
    def admit(self, survivors: list[Member], births: list[Life], t: int) -> list[Member]:
        return super().admit(survivors, births, t if t < 3 else t - 1)


class RescaledBeforePruning(ExponentialWeights):
    always_makes_room = False

    def update(self, loss: Loss) -> None:
        arithmetic = self.game.arithmetic
        play_loss = loss.value(self.x, arithmetic)
        own_losses = [loss.value(m.expert.x, arithmetic) for m in self.members]
        factors = [self.factor(self.alpha, play_loss, own) for own in own_losses]
        self.mass = arithmetic.total(
            [arithmetic.times(m.w, factor) for m, factor in zip(self.members, factors)]
        )
        super().update(loss)

    def admit(self, survivors: list[Member], births: list[Life], t: int) -> list[Member]:
        members = super().admit(survivors, births, t)
        if t == 1:
            return members
        room = 1 - ONE / t if births or self.always_makes_room else ONE
        kept = _rescaled(survivors, room / self.mass, self.game.arithmetic)
        return kept + members[len(kept) :]


class UnnormalisedMixture(RescaledBeforePruning):
    always_makes_room = True

    def begin(self, t: int, members: list[Member]) -> None:
        super().begin(t, members)
        self.shares = tuple(self.game.arithmetic.total([m.w]) for m in members)
        self.x = tuple(dot(self.shares, c) for c in zip(*[m.expert.x for m in members]))


def loss_rule(change: Callable[[Any, Any], Loss]) -> type[Committee]:
    """`change` takes the committee and the round's loss, and gives the loss that is used."""

    class WrongLoss(Committee):
        def update(self, loss: Loss) -> None:
            super().update(change(self, loss))

    return WrongLoss


def gradient_rule(change: Callable[[Any, Vector], Vector]) -> type[Committee]:
    """`change` takes the loss and its true gradient."""
    return loss_rule(lambda _, f: AnyLoss(f.value, lambda x, a: change(f, f.gradient(x, a))))


def value_rule(kinds: Any, value: Callable[[Any, Vector, Arithmetic], Number]) -> type[Committee]:
    """`value` takes a loss of one of these kinds, and a point."""
    return loss_rule(
        lambda _, f: AnyLoss(partial(value, f), f.gradient) if isinstance(f, kinds) else f
    )


def at_the_play(committee: Committee, loss: Loss) -> Loss:
    g = loss.gradient(committee.x, committee.game.arithmetic)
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
