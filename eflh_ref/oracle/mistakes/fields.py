"""Wrong learners that mishandle a field of a scenario, or a part that is sent only on request."""

from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from ...arithmetic.rationals import ZERO, Number, Vector
from ...arithmetic.rounding import Arithmetic
from ...arithmetic.vectors import dot, minus, plus, scaled, weighted_sum
from ...paper import experts
from ...paper.algorithm_3 import Algorithm3
from ...paper.lifespans import Life
from ...paper.state import ActiveExpert, OnlineAlgorithm
from ...setting.game import Game, Loss
from ...setting.losses import BuiltInLoss, Directional, LogWealth, Pinball
from ...variants.surrogate import SurrogateReduction
from .mistake import ALGORITHM_3, ANY_ALGORITHM, Mistake
from .rules import (
    changed_experts,
    changed_gradients,
    changed_losses,
    changed_newborns,
    changed_values,
)


def _with_returns_of_at_least(least: Number, loss: Loss) -> Loss:
    if isinstance(loss, LogWealth):
        return loss.but(r=tuple(max(entry, least) for entry in loss.r))
    return loss


def _with_the_smaller_alpha(running: Algorithm3, j: Any) -> ActiveExpert:
    # Since β = min(1/(4GD), α)/2, the value 2β does the work of the expert's own α.
    expert = experts.ons(running.game, min(running.alpha, 2 * j.expert.beta))
    return ActiveExpert(j.life, expert, j.w, j.eta)


def _with_the_diameter_for_d(game: Game) -> Game:
    return replace(game, D=game.domain.diameter(game.arithmetic))


class _AgesOnlyWhenItMoves(experts.GradientDescent):
    """Gradient descent that skips a round whose gradient is 0, and so does not grow older."""

    def after(self, loss: Loss) -> experts.GradientDescent:
        if not any(loss.gradient(self.x, self.game.arithmetic)):
            return self
        moved = super().after(loss)
        return _AgesOnlyWhenItMoves(moved.game, moved.size, moved.x, moved.age)


class _Uncorrected(SurrogateReduction):
    """The surrogate loss is made from the whole gradient."""

    def outward_part_removed(self, g: Vector) -> Vector:
        return g


class _WithoutSurrogateLoss(SurrogateReduction):
    """Algorithm 3 is given the true loss."""

    def surrogate_loss(self, loss: Loss) -> Loss:
        return loss


class _StickyRidge(OnlineAlgorithm):
    """The ridge is kept in a variable that only a loss with a ridge writes to."""

    ridge: Number = ZERO

    def update(self, loss: Any) -> None:
        self.ridge = loss.ridge or self.ridge
        super().update(loss.but(ridge=self.ridge))


class _FirstQuantile(OnlineAlgorithm):
    """The quantile is read once, from the game's first pinball loss."""

    quantile: Number | None = None

    def update(self, loss: Loss) -> None:
        if isinstance(loss, Pinball):
            self.quantile = self.quantile or loss.quantile
            loss = loss.but(quantile=self.quantile)
        super().update(loss)


class _FromTheProjectedPlay(SurrogateReduction):
    """A warm start takes the play in K, and not Algorithm 3's play in the box."""

    def start_expert(self, life: Life) -> experts.Expert:
        if self.t > 1:
            self.x = self.true_play
        return super().start_expert(life)


def _at_the_survivors_mean(running: OnlineAlgorithm, j: ActiveExpert) -> ActiveExpert:
    """A warm start is taken from the experts that have already moved, and not from the play."""
    if running.t == 1 or not running.game.warm_start:
        return j
    shares = running.game.arithmetic.shares([other.w for other in running.S])
    mean = weighted_sum(shares, [other.expert.x for other in running.S])
    expert: Any = j.expert
    return replace(j, expert=replace(expert, x=running.game.project(mean)))


def _with_mirrored_quantile(_: OnlineAlgorithm, loss: Loss) -> Loss:
    return loss.but(quantile=1 - loss.quantile) if isinstance(loss, Pinball) else loss


def _value_without_ridge(loss: BuiltInLoss, x: Vector, arithmetic: Arithmetic) -> Number:
    return loss.but(ridge=ZERO).value(x, arithmetic)


def _zero_at_zero_features(loss: Loss, x: Vector, g: Vector) -> Vector:
    if not isinstance(loss, Directional):
        return g
    return tuple(entry if feature else ZERO for entry, feature in zip(g, loss.direction))


def _no_ridge_on_a_zero_row(_: OnlineAlgorithm, loss: Loss) -> Loss:
    if isinstance(loss, Directional) and not any(loss.direction):
        return loss.but(ridge=ZERO)
    return loss


def _is_at_the_kink(loss: Any, x: Vector) -> bool:
    return bool(loss.has_kink and dot(loss.a, x) == loss.y)


def _pinball_slope_from_above(loss: Loss, x: Vector, g: Vector) -> Vector:
    if isinstance(loss, Pinball) and _is_at_the_kink(loss, x):
        return plus(g, scaled(1 - loss.quantile, loss.a))
    return g


def _no_ridge_at_the_kink(loss: Any, x: Vector, g: Vector) -> Vector:
    return minus(g, scaled(loss.ridge, x)) if _is_at_the_kink(loss, x) else g


MISTAKES = [
    Mistake(
        "clamped-returns",
        "a negative entry of log_wealth's r counts as 0",
        rule=changed_losses(lambda _, loss: _with_returns_of_at_least(ZERO, loss)),
    ),
    Mistake(
        "padded-returns",
        "an entry of log_wealth's r counts as at least 10⁻⁶",
        rule=changed_losses(lambda _, loss: _with_returns_of_at_least(mpq(1, 10**6), loss)),
    ),
    Mistake(
        "smaller-alpha",
        "ONS takes Algorithm 3's α where that is below its own",
        ALGORITHM_3,
        experts=("ons",),
        rule=changed_newborns(_with_the_smaller_alpha),
    ),
    Mistake(
        "derived-diameter",
        "D is worked out from the domain, and the given one is ignored",
        game=_with_the_diameter_for_d,
    ),
    Mistake(
        "age-skips-zero-gradients",
        "an expert grows no older in a round in which its gradient is 0",
        experts=("ogd-anytime", "ogd-strongly-convex"),
        rule=changed_experts(
            lambda expert: _AgesOnlyWhenItMoves(expert.game, expert.size, expert.x)
        ),
    ),
    Mistake(
        "uncorrected-gradient",
        "the surrogate keeps the part of the gradient that leads out of the domain",
        ("surrogate",),
        rule=_Uncorrected,
    ),
    Mistake(
        "no-stand-in",
        "the surrogate's experts see the loss itself",
        ("surrogate",),
        rule=_WithoutSurrogateLoss,
    ),
    Mistake(
        "ignored-ridge",
        "a loss's ridge is left out",
        ANY_ALGORITHM,
        rule=changed_losses(lambda _, loss: loss.but(ridge=ZERO)),
    ),
    Mistake(
        "sticky-ridge",
        "a loss with no ridge inherits the last one",
        ANY_ALGORITHM,
        rule=_StickyRidge,
    ),
    Mistake(
        "ridge-only-in-the-gradient",
        "the ridge is left out of the loss's value",
        rule=changed_values(BuiltInLoss, _value_without_ridge),
    ),
    Mistake(
        "ridge-skips-zero-features",
        "a coordinate whose feature is 0 gets no gradient, even from the ridge",
        ANY_ALGORITHM,
        rule=changed_gradients(_zero_at_zero_features),
    ),
    Mistake(
        "ridge-skips-zero-rows",
        "a loss whose features are all 0 loses its ridge",
        ANY_ALGORITHM,
        rule=changed_losses(_no_ridge_on_a_zero_row),
    ),
    Mistake(
        "ridge-lost-at-the-kink",
        "at a kink the whole gradient is 0, the ridge's part included",
        rule=changed_gradients(_no_ridge_at_the_kink),
    ),
    Mistake(
        "mirrored-quantile",
        "the pinball loss takes 1 − quantile for its quantile",
        ANY_ALGORITHM,
        rule=changed_losses(_with_mirrored_quantile),
    ),
    Mistake(
        "first-quantile",
        "every pinball loss has the quantile of the game's first",
        ANY_ALGORITHM,
        rule=_FirstQuantile,
    ),
    Mistake(
        "pinball-slope-at-the-kink",
        "at its kink, the pinball loss has the slope 1 − quantile",
        rule=changed_gradients(_pinball_slope_from_above),
    ),
    Mistake(
        "ignored-warm-start",
        "a newborn starts at `start`, though `warm_start` is true",
        ANY_ALGORITHM,
        game=lambda correct: replace(correct, warm_start=False),
    ),
    Mistake(
        "warm-start-after-the-step",
        "a warm start takes the mean of the experts after their step, not the last play",
        ANY_ALGORITHM,
        rule=changed_newborns(_at_the_survivors_mean),
    ),
    Mistake(
        "warm-start-from-the-projection",
        "the surrogate's warm start takes its own play, not that of the Algorithm 3 inside it",
        ("surrogate",),
        rule=_FromTheProjectedPlay,
    ),
]
