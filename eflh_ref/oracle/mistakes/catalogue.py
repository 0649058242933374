"""Wrong learners, each named for its mistake.

The checks are tested on them, the vectors are aimed at them, and a report names the one that a
candidate plays like.
"""

from dataclasses import replace
from typing import Any

from ...arithmetic.rationals import HALF, ONE, Number
from ...arithmetic.vectors import diagonal
from ...learner.setup import Setup
from ...paper import experts
from ...paper.algorithm_1 import clipped_rate
from ...paper.lifespans import Life, levels_up_to
from ...paper.schedules import FullSchedule, Schedule
from ...paper.state import ActiveExpert, OnlineAlgorithm
from ...setting.game import Game
from ...variants.baselines import PlainSchedule
from . import parts
from .corners import CORNERS
from .mistake import (
    BASIC,
    EXP_CONCAVE,
    LEVELLED,
    MULTIPLICATIVE,
    Mistake,
    each_expert,
    each_life,
    relevelled,
)
from .parts import Births, newborn_rule, rate_rule, weighing_rule

_AGEING = ("ogd-anytime", "ogd-strongly-convex")


def _rate(game: Game, log_T: Number, l: int, clip: bool = True) -> Number:
    root = game.arithmetic.sqrt(log_T / l)
    return (min(HALF, root) if clip else root) / (game.G * game.D)


def _with_weight(game: Game, j: ActiveExpert, w: Number) -> ActiveExpert:
    return replace(j, w=game.arithmetic.weight(w))


def _first_at_one_half(running: OnlineAlgorithm, j: ActiveExpert) -> ActiveExpert:
    game = running.game
    return _with_weight(game, j, HALF / (game.G * game.D)) if j.life.born == 1 else j


def _warm(running: OnlineAlgorithm, j: Any) -> ActiveExpert:
    last_play = running.x if running.t > 1 else running.game.start
    expert = replace(j.expert, x=running.game.project(last_play))
    return ActiveExpert(j.life, expert, j.w, j.eta)


def _on_the_games_clock(_: OnlineAlgorithm, j: Any) -> ActiveExpert:
    return ActiveExpert(j.life, replace(j.expert, age=j.life.born), j.w, j.eta)


def _short_where_unprinted(life: Life) -> Life:
    return Life(life.born, 0, 4, 4) if life.born % life.lifespan == 0 else life


def _smallest_level(right: FullSchedule, _: Setup) -> Schedule:
    every = FullSchedule(right.levels)
    return Births(lambda t: every.born(t)[: None if t == 1 else 1])


def _born_a_round_early(right: Schedule, _: Setup) -> Schedule:
    return Births(lambda t: [life._replace(born=t) for life in right.born(t + (t > 1))])


_WEIGHTS = [
    Mistake(
        "flipped-sign",
        "an expert gains weight when it loses",
        rule=weighing_rule(lambda _, play, own: -own),
    ),
    Mistake("uniform-average", "the play ignores the weights", rule=parts.UniformAverage),
    Mistake(
        "frozen-weights",
        "the losses never change a weight",
        rule=weighing_rule(lambda _, play, own: play),
    ),
    Mistake(
        "unclipped-rate",
        "the rate lacks its min with 1/2",
        MULTIPLICATIVE,
        rule=rate_rule(lambda g, life: _rate(g, g.arithmetic.log(g.T), life.l, clip=False)),
    ),
    Mistake(
        "binary-logarithm",
        "the rate has log₂ T in place of ln T",
        MULTIPLICATIVE,
        rule=rate_rule(
            lambda g, life: _rate(g, g.arithmetic.log(g.T) / g.arithmetic.log(2), life.l)
        ),
    ),
    Mistake(
        "rate-from-birth",
        "the rate has the round of birth in place of the horizon",
        MULTIPLICATIVE,
        rule=rate_rule(lambda g, life: _rate(g, g.arithmetic.log(max(2, life.born)), life.l)),
    ),
    Mistake(
        "unitless-rate",
        "the rate is not divided by G·D",
        MULTIPLICATIVE,
        rule=rate_rule(lambda g, life: clipped_rate(g.T, life.l, g.arithmetic)),
    ),
    Mistake(
        "unit-first-weight",
        "a newborn's weight is 1, not its rate",
        MULTIPLICATIVE,
        rule=newborn_rule(lambda running, j: _with_weight(running.game, j, ONE)),
    ),
    Mistake(
        "printed-first-weight",
        "the first expert's weight is 1/(2·G·D), which differs from its rate at T = 2",
        BASIC,
        rule=newborn_rule(_first_at_one_half),
    ),
    Mistake(
        "exponential-update",
        "a weight is multiplied by exp(η·r), not by 1 + η·r",
        MULTIPLICATIVE,
        rule=parts.ExponentialUpdate,
    ),
    Mistake(
        "normalised-weights",
        "the weights are rescaled to sum to 1 before the newborn join",
        MULTIPLICATIVE,
        rule=parts.NormalisedWeights,
    ),
    Mistake(
        "algorithm-3-as-printed",
        "the weights are left as the paper prints them, and do not sum to 1",
        EXP_CONCAVE,
        rule=parts.UnnormalisedMixture,
    ),
    Mistake(
        "rescaled-before-pruning",
        "the weights are rescaled while the dead still count",
        EXP_CONCAVE,
        rule=parts.RescaledBeforePruning,
    ),
    Mistake(
        "large-newcomer",
        "an expert born in round t + 1 gets 1/t",
        EXP_CONCAVE,
        rule=parts.LargeNewcomer,
    ),
    Mistake(
        "without-alpha",
        "the weights use exp(−loss)",
        EXP_CONCAVE,
        rule=weighing_rule(lambda running, play, own: own / running.alpha),
    ),
]

_SCHEDULES = [
    Mistake(
        "lifespan-one-too-long",
        "lifespan off by one: an expert lives on [i, i + L]",
        schedule=each_life(lambda life: life._replace(lifespan=life.lifespan + 1)),
    ),
    Mistake(
        "lifespan-one-too-short",
        "lifespan off by one: an expert misses its last round",
        schedule=each_life(lambda life: life._replace(lifespan=life.lifespan - 1)),
    ),
    Mistake(
        "no-pruning",
        "no expert ever dies",
        schedule=each_life(lambda life: life._replace(lifespan=10**9)),
    ),
    Mistake(
        "no-restarts",
        "plain OGD or ONS: one expert plays the whole game",
        schedule=lambda right, setup: PlainSchedule(setup.horizon),
    ),
    Mistake(
        "printed-pruning-rule",
        "rounds 32, 64, 96, …, for which the paper prints no lifespan, get 4",
        BASIC,
        schedule=each_life(_short_where_unprinted),
    ),
    Mistake(
        "no-level-3",
        "no expert lives longer than 32 rounds",
        BASIC,
        schedule=each_life(lambda life: Life(life.born, 2, 32, 32) if life.level > 2 else life),
    ),
    Mistake(
        "tuned-to-period",
        "the step and the rate use a quarter of the lifespan",
        BASIC,
        schedule=each_life(lambda life: life._replace(l=life.lifespan // 4)),
    ),
    Mistake(
        "tuned-to-lifespan",
        "the step and the rate use 4·l_k in place of l_k",
        LEVELLED,
        schedule=each_life(lambda life: life._replace(l=life.lifespan)),
    ),
    Mistake(
        "born-a-round-early",
        "level k is born when l_k divides t, not t − 1",
        LEVELLED,
        schedule=_born_a_round_early,
    ),
    Mistake(
        "merged-levels",
        "levels of equal length are merged, though `levels` is `all`",
        LEVELLED,
        schedule=relevelled(lambda _, p: levels_up_to(p.horizon, p.algorithm.epsilon, True)),
    ),
    Mistake(
        "unmerged-levels",
        "levels of equal length are kept, though `levels` is `distinct`",
        LEVELLED,
        schedule=relevelled(lambda _, p: levels_up_to(p.horizon, p.algorithm.epsilon)),
    ),
    Mistake(
        "length-without-the-1",
        "l_k lacks its + 1",
        LEVELLED,
        schedule=relevelled(lambda levels, _: {k: l - 1 for k, l in levels.items()}),
    ),
    Mistake(
        "missing-top-level",
        "a level with l_k = T is left out",
        LEVELLED,
        schedule=relevelled(
            lambda levels, p: {k: l for k, l in levels.items() if l < p.horizon} or levels
        ),
    ),
    Mistake(
        "smallest-level-born",
        "the smallest level that is due is born, not the largest",
        EXP_CONCAVE,
        schedule=_smallest_level,
    ),
]

_EXPERTS = [
    Mistake(
        "no-projection",
        "the experts are never projected on the domain",
        game=lambda right: replace(right, domain=parts.Everywhere()),
    ),
    Mistake(
        "shared-gradient",
        "the experts are fed the play's gradient",
        rule=parts.loss_rule(parts.at_the_play),
    ),
    Mistake("warm-start", "a newborn starts at the last play", rule=newborn_rule(_warm)),
    Mistake(
        "ignored-start",
        "the experts start in the middle of the domain",
        game=lambda right: replace(right, start=right.domain.middle),
    ),
    Mistake(
        "unitless-step",
        "the step lacks its factor D/G",
        experts=("ogd", "ogd-anytime"),
        rule=each_expert(lambda e: replace(e, size=lambda age: e.size(age) * e.game.G / e.game.D)),
    ),
    Mistake(
        "anytime-step",
        "ogd's step uses the age in place of l",
        experts=("ogd",),
        rule=each_expert(lambda e: experts.ogd_anytime(e.game)),
    ),
    Mistake(
        "age-from-2",
        "the age is raised before the first step",
        experts=_AGEING,
        rule=each_expert(lambda e: replace(e, age=2)),
    ),
    Mistake(
        "round-for-age",
        "the step uses the round t in place of the expert's age",
        experts=_AGEING,
        rule=newborn_rule(_on_the_games_clock),
    ),
    Mistake(
        "euclidean-ons",
        "ONS projects in the Euclidean norm, not the A-norm",
        experts=("ons",),
        rule=each_expert(lambda e: parts.WrongNewton(e, parts.euclidean)),
    ),
    Mistake(
        "stale-ons-matrix",
        "ONS steps before it adds ggᵀ to A",
        experts=("ons",),
        rule=each_expert(lambda e: parts.WrongNewton(e, stale=True)),
    ),
    Mistake(
        "ons-beta-not-halved",
        "ONS takes β = min(1/(4·G·D), α)",
        experts=("ons",),
        rule=each_expert(
            lambda e: replace(e, beta=2 * e.beta, A=diagonal(e.A[0][0] / 4, len(e.x)))
        ),
    ),
    Mistake(
        "ons-from-identity",
        "ONS starts with A = I",
        experts=("ons",),
        rule=each_expert(lambda e: replace(e, A=diagonal(ONE, len(e.x)))),
    ),
    Mistake(
        "halved-gradient",
        "the squared loss's gradient lacks its 2",
        rule=parts.gradient_rule(parts.halved),
    ),
    Mistake(
        "slope-at-the-kink",
        "the subgradient of |r| at 0 is 1",
        rule=parts.gradient_rule(parts.one_sided),
    ),
    Mistake("worst-point", "it plays the worst point of the last loss", rule=parts.WorstPoint),
]

# These show in ordinary games, so the checks of the paper's claims are tried on them too.
MISREADINGS = {mistake.name: mistake for mistake in (*_WEIGHTS, *_SCHEDULES, *_EXPERTS)}
MISTAKES = MISREADINGS | {mistake.name: mistake for mistake in CORNERS}
