"""Wrong learners that misread the paper or the spec. Each shows in an ordinary game."""

from dataclasses import replace
from typing import Any

from ...arithmetic.rationals import HALF, ONE, Matrix, Number, Vector
from ...arithmetic.rounding import Weight
from ...arithmetic.vectors import diagonal, scaled, weighted_sum
from ...learner.setup import Setup
from ...paper import experts
from ...paper.algorithm_1 import clipped_rate
from ...paper.lifespans import Life, levels_up_to
from ...paper.schedules import FullSchedule, Schedule
from ...paper.state import ActiveExpert, OnlineAlgorithm
from ...setting.game import Game, Loss
from ...setting.losses import Absolute, Squared
from ...variants.baselines import PlainSchedule
from .mistake import (
    ALGORITHM_1,
    ALGORITHM_3,
    ALGORITHMS_1_AND_2,
    ALGORITHMS_2_AND_3,
    ANY_ALGORITHM,
    Mistake,
)
from .rules import (
    Births,
    LossFromFunctions,
    WrongNewtonStep,
    changed_experts,
    changed_gradients,
    changed_levels,
    changed_lives,
    changed_losses,
    changed_newborns,
    changed_rates,
    changed_weighing,
)

# Mistakes in the weights.


def _unclipped_rate(game: Game, life: Life) -> Number:
    root = game.arithmetic.sqrt(game.arithmetic.log(game.T) / life.l)
    return root / (game.G * game.D)


def _rate_with_binary_logarithm(game: Game, life: Life) -> Number:
    log2_T = game.arithmetic.log(game.T) / game.arithmetic.log(2)
    return min(HALF, game.arithmetic.sqrt(log2_T / life.l)) / (game.G * game.D)


def _rate_from_birth(game: Game, life: Life) -> Number:
    return clipped_rate(max(2, life.born), life.l, game.arithmetic) / (game.G * game.D)


def _with_weight_1(running: OnlineAlgorithm, j: ActiveExpert) -> ActiveExpert:
    return replace(j, w=running.game.arithmetic.weight(ONE))


def _first_at_one_half(running: OnlineAlgorithm, j: ActiveExpert) -> ActiveExpert:
    """The expert of round 1 gets the printed weight, 1/(2GD)."""
    if j.life.born > 1:
        return j
    game = running.game
    return replace(j, w=game.arithmetic.weight(HALF / (game.G * game.D)))


def _survivors(running: OnlineAlgorithm) -> list[ActiveExpert]:
    """The live experts that were born before this round."""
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


class _ExponentialUpdate(OnlineAlgorithm):
    """Each weight is multiplied by exp(η·r), where r is its expert's lead over the play."""

    def update(self, loss: Loss) -> None:
        weights = _exponential_weights(self, loss)
        super().update(loss)
        for j in _survivors(self):
            j.w = weights[j.life]
        self.play()


class _UniformAverage(OnlineAlgorithm):
    """Every weight is 1."""

    def play(self) -> None:
        for j in self.S:
            j.w = self.game.arithmetic.weight(ONE)
        super().play()


class _WorstPoint(OnlineAlgorithm):
    """The play is the point at which the last loss, made linear, is greatest."""

    def update(self, loss: Loss) -> None:
        game = self.game
        uphill = loss.gradient(game.start, game.arithmetic)
        super().update(loss)
        self.x = game.domain.lowest(scaled(-1, uphill), game.arithmetic)


class _NormalisedWeights(OnlineAlgorithm):
    """The survivors' weights are rescaled to sum to 1, and the newborns' are not."""

    def play(self) -> None:
        _rescale_survivors(self, ONE)
        super().play()


class _LargeNewcomer(OnlineAlgorithm):
    """The newborn of round t gets 1/(t − 1), from round 3 on."""

    def play(self) -> None:
        youngest = self.S[-1]
        if self.t >= 3 and youngest.life.born == self.t:
            w = ONE / (self.t - 1)
            youngest.w = self.game.arithmetic.weight(w)
            _rescale_survivors(self, 1 - w)
        super().play()


class _RescaledBeforePruning(OnlineAlgorithm):
    """Algorithm 3 divides by the sum of all weights, those of the dead included."""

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


class _AsPrinted(_RescaledBeforePruning):
    """Algorithm 3 also sets 1/t aside when nobody is born, and never divides by the sum."""

    always_makes_room = True

    def play(self) -> None:
        self.shares = tuple(self.game.arithmetic.total([j.w]) for j in self.S)
        self.x = weighted_sum(self.shares, [j.expert.x for j in self.S])


_WEIGHTS = [
    Mistake(
        "flipped-sign",
        "an expert gains weight when it loses",
        rule=changed_weighing(lambda _, play_loss, own_loss: -own_loss),
    ),
    Mistake("uniform-average", "the play ignores the weights", rule=_UniformAverage),
    Mistake(
        "frozen-weights",
        "the losses never change a weight",
        rule=changed_weighing(lambda _, play_loss, own_loss: play_loss),
    ),
    Mistake(
        "unclipped-rate",
        "the rate lacks its min with 1/2",
        ALGORITHMS_1_AND_2,
        rule=changed_rates(_unclipped_rate),
    ),
    Mistake(
        "binary-logarithm",
        "the rate has log₂ T in place of ln T",
        ALGORITHMS_1_AND_2,
        rule=changed_rates(_rate_with_binary_logarithm),
    ),
    Mistake(
        "rate-from-birth",
        "the rate has the round of birth in place of the horizon",
        ALGORITHMS_1_AND_2,
        rule=changed_rates(_rate_from_birth),
    ),
    Mistake(
        "unitless-rate",
        "the rate is not divided by G·D",
        ALGORITHMS_1_AND_2,
        rule=changed_rates(lambda game, life: clipped_rate(game.T, life.l, game.arithmetic)),
    ),
    Mistake(
        "unit-first-weight",
        "a newborn's weight is 1, not its rate",
        ALGORITHMS_1_AND_2,
        rule=changed_newborns(_with_weight_1),
    ),
    Mistake(
        "printed-first-weight",
        "the first expert's weight is 1/(2·G·D), which differs from its rate at T = 2",
        ALGORITHM_1,
        rule=changed_newborns(_first_at_one_half),
    ),
    Mistake(
        "exponential-update",
        "a weight is multiplied by exp(η·r), not by 1 + η·r",
        ALGORITHMS_1_AND_2,
        rule=_ExponentialUpdate,
    ),
    Mistake(
        "normalised-weights",
        "the weights are rescaled to sum to 1 before the newborn join",
        ALGORITHMS_1_AND_2,
        rule=_NormalisedWeights,
    ),
    Mistake(
        "algorithm-3-as-printed",
        "the weights are left as the paper prints them, and do not sum to 1",
        ALGORITHM_3,
        rule=_AsPrinted,
    ),
    Mistake(
        "rescaled-before-pruning",
        "the weights are rescaled while the dead still count",
        ALGORITHM_3,
        rule=_RescaledBeforePruning,
    ),
    Mistake(
        "large-newcomer",
        "an expert born in round t + 1 gets 1/t",
        ALGORITHM_3,
        rule=_LargeNewcomer,
    ),
    Mistake(
        "without-alpha",
        "the weights use exp(−loss)",
        ALGORITHM_3,
        rule=changed_weighing(lambda running, _, own_loss: own_loss / running.alpha),
    ),
]


# Mistakes in the schedule.


def _short_where_unprinted(life: Life) -> Life:
    """The lifespan is 4 in the rounds for which the printed rule gives none."""
    return Life(life.born, 0, 4, 4) if life.born % life.lifespan == 0 else life


def _born_a_round_early(correct: Schedule, _: Setup) -> Schedule:
    def born(t: int) -> list[Life]:
        if t == 1:
            return correct.born(1)
        return [life._replace(born=t) for life in correct.born(t + 1)]

    return Births(born)


def _without_a_level_at_the_horizon(lengths: dict[int, int], setup: Setup) -> dict[int, int]:
    shorter = {k: l for k, l in lengths.items() if l < setup.horizon}
    return shorter or lengths


def _smallest_level(correct: FullSchedule, _: Setup) -> Schedule:
    def born(t: int) -> list[Life]:
        due = FullSchedule(correct.levels).born(t)
        return due if t == 1 else due[:1]

    return Births(born)


_SCHEDULES = [
    Mistake(
        "lifespan-one-too-long",
        "lifespan off by one: an expert lives on [i, i + L]",
        schedule=changed_lives(lambda life: life._replace(lifespan=life.lifespan + 1)),
    ),
    Mistake(
        "lifespan-one-too-short",
        "lifespan off by one: an expert misses its last round",
        schedule=changed_lives(lambda life: life._replace(lifespan=life.lifespan - 1)),
    ),
    Mistake(
        "no-pruning",
        "no expert ever dies",
        schedule=changed_lives(lambda life: life._replace(lifespan=10**9)),
    ),
    Mistake(
        "no-restarts",
        "plain OGD or ONS: one expert plays the whole game",
        schedule=lambda correct, setup: PlainSchedule(setup.horizon),
    ),
    Mistake(
        "printed-pruning-rule",
        "rounds 32, 64, 96, …, for which the paper prints no lifespan, get 4",
        ALGORITHM_1,
        schedule=changed_lives(_short_where_unprinted),
    ),
    Mistake(
        "no-level-3",
        "no expert lives longer than 32 rounds",
        ALGORITHM_1,
        schedule=changed_lives(lambda life: Life(life.born, 2, 32, 32) if life.level > 2 else life),
    ),
    Mistake(
        "tuned-to-period",
        "the step and the rate use a quarter of the lifespan",
        ALGORITHM_1,
        schedule=changed_lives(lambda life: life._replace(l=life.lifespan // 4)),
    ),
    Mistake(
        "tuned-to-lifespan",
        "the step and the rate use 4·l_k in place of l_k",
        ALGORITHMS_2_AND_3,
        schedule=changed_lives(lambda life: life._replace(l=life.lifespan)),
    ),
    Mistake(
        "born-a-round-early",
        "level k is born when l_k divides t, not t − 1",
        ALGORITHMS_2_AND_3,
        schedule=_born_a_round_early,
    ),
    Mistake(
        "merged-levels",
        "levels of equal length are merged, though `levels` is `all`",
        ALGORITHMS_2_AND_3,
        schedule=changed_levels(
            lambda _, setup: levels_up_to(setup.horizon, setup.algorithm.epsilon, distinct=True)
        ),
    ),
    Mistake(
        "unmerged-levels",
        "levels of equal length are kept, though `levels` is `distinct`",
        ALGORITHMS_2_AND_3,
        schedule=changed_levels(
            lambda _, setup: levels_up_to(setup.horizon, setup.algorithm.epsilon)
        ),
    ),
    Mistake(
        "length-without-the-1",
        "l_k lacks its + 1",
        ALGORITHMS_2_AND_3,
        schedule=changed_levels(lambda levels, _: {k: l - 1 for k, l in levels.items()}),
    ),
    Mistake(
        "missing-top-level",
        "a level with l_k = T is left out",
        ALGORITHMS_2_AND_3,
        schedule=changed_levels(_without_a_level_at_the_horizon),
    ),
    Mistake(
        "smallest-level-born",
        "the smallest level that is due is born, not the largest",
        ALGORITHM_3,
        schedule=_smallest_level,
    ),
]


# Mistakes in the experts.

_EXPERTS_WITH_AN_AGE = ("ogd-anytime", "ogd-strongly-convex")


class _WholeSpace:
    """A domain that leaves every point where it is."""

    def project(self, y: Vector, *_: object) -> Vector:
        return y

    project_in_norm = project


def _with_the_gradient_at_the_play(running: OnlineAlgorithm, loss: Loss) -> Loss:
    g = loss.gradient(running.x, running.game.arithmetic)
    return LossFromFunctions(loss.value, lambda x, arithmetic: g)


def _with_unitless_step(expert: experts.GradientDescent) -> experts.GradientDescent:
    game = expert.game
    return replace(expert, size=lambda age: expert.size(age) * game.G / game.D)


def _aged_from_round_1(_: OnlineAlgorithm, j: Any) -> ActiveExpert:
    return ActiveExpert(j.life, replace(j.expert, age=j.life.born), j.w, j.eta)


def _euclidean_projection(game: Game, y: Vector, A: Matrix) -> Vector:
    return game.project_in_norm(y, diagonal(ONE, len(y)))


def _with_beta_doubled(expert: experts.NewtonStep) -> experts.NewtonStep:
    A = diagonal(expert.A[0][0] / 4, len(expert.x))  # A starts as I/(βD)².
    return replace(expert, beta=2 * expert.beta, A=A)


def _halved(loss: Loss, x: Vector, g: Vector) -> Vector:
    return scaled(HALF, g) if isinstance(loss, Squared) else g


def _one_sided(loss: Loss, x: Vector, g: Vector) -> Vector:
    """At its kink, the absolute loss has the gradient that it has just above it."""
    return loss.a if isinstance(loss, Absolute) and not any(g) else g


_EXPERTS = [
    Mistake(
        "no-projection",
        "the experts are never projected on the domain",
        game=lambda correct: replace(correct, domain=_WholeSpace()),
    ),
    Mistake(
        "shared-gradient",
        "the experts are fed the play's gradient",
        rule=changed_losses(_with_the_gradient_at_the_play),
    ),
    Mistake(
        "warm-start",
        "a newborn starts at the last play",
        ANY_ALGORITHM,
        game=lambda correct: replace(correct, warm_start=True),
    ),
    Mistake(
        "ignored-start",
        "the experts start in the middle of the domain",
        game=lambda correct: replace(correct, start=correct.domain.middle),
    ),
    Mistake(
        "unitless-step",
        "the step lacks its factor D/G",
        experts=("ogd", "ogd-anytime"),
        rule=changed_experts(_with_unitless_step),
    ),
    Mistake(
        "anytime-step",
        "ogd's step uses the age in place of l",
        experts=("ogd",),
        rule=changed_experts(lambda expert: experts.ogd_anytime(expert.game)),
    ),
    Mistake(
        "age-from-2",
        "the age is raised before the first step",
        experts=_EXPERTS_WITH_AN_AGE,
        rule=changed_experts(lambda expert: replace(expert, age=2)),
    ),
    Mistake(
        "round-for-age",
        "the step uses the round t in place of the expert's age",
        experts=_EXPERTS_WITH_AN_AGE,
        rule=changed_newborns(_aged_from_round_1),
    ),
    Mistake(
        "euclidean-ons",
        "ONS projects in the Euclidean norm, not the A-norm",
        experts=("ons",),
        rule=changed_experts(lambda expert: WrongNewtonStep(expert, _euclidean_projection)),
    ),
    Mistake(
        "stale-ons-matrix",
        "ONS steps before it adds ggᵀ to A",
        experts=("ons",),
        rule=changed_experts(lambda expert: WrongNewtonStep(expert, uses_last_matrix=True)),
    ),
    Mistake(
        "ons-beta-not-halved",
        "ONS takes β = min(1/(4·G·D), α)",
        experts=("ons",),
        rule=changed_experts(_with_beta_doubled),
    ),
    Mistake(
        "ons-from-identity",
        "ONS starts with A = I",
        experts=("ons",),
        rule=changed_experts(lambda expert: replace(expert, A=diagonal(ONE, len(expert.x)))),
    ),
    Mistake(
        "halved-gradient",
        "the squared loss's gradient lacks its 2",
        rule=changed_gradients(_halved),
    ),
    Mistake(
        "slope-at-the-kink",
        "the subgradient of |r| at 0 is 1",
        rule=changed_gradients(_one_sided),
    ),
    Mistake("worst-point", "it plays the worst point of the last loss", rule=_WorstPoint),
]

MISTAKES = [*_WEIGHTS, *_SCHEDULES, *_EXPERTS]
