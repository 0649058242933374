"""Theorem 11. Against comparators of path length P, Algorithm 3 has a dynamic regret of
Õ(T^(1/3 + ε)·P^(2/3)/ε), with OGD experts for strongly convex losses or ONS for exp-concave ones.

This is for the repaired Algorithm 3, on any convex domain, and the losses may have kinks. The
printed proof rests on Proposition 13, which fails for such losses, so the proof and the constants
are ours. For any n blocks of m rounds with n·m ≥ T, the dynamic regret is at most

    n·R(m) + 2·√(R(m)·σ(m − 1))·P.                                            (the block bound)

R(m) is Lemma 12's bound for m rounds. σ(a) is λ·a/2 for OGD, and 1/(2βD²) + β·G²·a/2 for ONS,
where λ is the losses' strong convexity, and β = min(1/(4GD), α)/2.
Here P may be the Euclidean length. The paper's is in ℓ₁, which is no smaller. A good n gives

    max(1, T^(1/3)·P^(2/3))·(3·R(T) + σ(1)).                                  (the printed rate)

The theorem's count of experts, O(log log T / ε), is Lemma 12's.

Both bounds are loose. In the default run they reject a learner that never moves, but only by
comparators that hardly move. To reject one that never restarts, the block bound takes 72,000 rounds
and the printed rate 200,000. Those games are left to `pytest -m long`.
"""

from dataclasses import replace
from functools import reduce

import pytest
import sympy
from hypothesis import given

from eflh_ref import ONS
from eflh_ref.adversaries.targets import CrossingOnce, Drifting
from eflh_ref.bounds.bounds import bounds_of

from .support.comparators import following_the_target
from .support.games import Problem, kink_on_a_ball
from .support.properties import Comparison, assert_holds, not_vacuous, rejects, table_row
from .support.reals import Q, maximum, minimum, power, sqrt
from .support.signs import always_equal
from .support.steps import newton_beta
from .support.strategies import long_search, radii, slow_adversaries, starts
from .support.verdicts import verdict
from .support.wrong_learners import NeverMoving, NeverRestarting
from .test_lemma_12_exp_concave_regret import R, strongly_convex_game


def test_verdict():
    """Run the machine check, which docs/proofs/theorem-11.md explains."""
    assert verdict("theorem-11") == {"as printed": "proved"}


def test_calculation_the_rate():
    """The paper pays Lemma 12's bound once for each of T^(1/3)·P^(2/3) pieces."""
    T, P, epsilon = sympy.symbols("T P epsilon", positive=True)
    third = sympy.Rational(1, 3)
    pieces = T**third * P ** (2 * third)
    each = T**epsilon * sympy.log(T) / epsilon
    rate = T ** (third + epsilon) * P ** (2 * third) * sympy.log(T) / epsilon
    assert always_equal(pieces * each, rate)


def sigma(run, a):
    """σ(a), for this run's kind of expert."""
    if isinstance(run.setup.expert, ONS):
        beta = newton_beta(run)
        return 1 / (2 * beta * run.D**2) + beta * run.G**2 * a / 2
    return run.setup.expert.lambda_ * a / 2


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Theorem 11, block bound")
def block_bound(run):
    """The regret against each of 17 sequences of comparators is within the bound, for n ≤ 12."""
    T = run.T
    for u in following_the_target(run):
        bounds = []
        for n in range(1, 13):
            m = (T + n - 1) // n  # ⌈T/n⌉
            bounds.append(n * R(run, m) + 2 * sqrt(R(run, m) * sigma(run, m - 1)) * u.path_l2)
        least = reduce(minimum, bounds)
        yield Comparison(1, T, measured=run.dynamic_regret(u.points), bound=least)


@table_row("Theorem 11, printed rate")
def printed_rate(run):
    """The same for the printed rate, which at these horizons needs a very short path."""
    T = run.T
    # At the scale 1 the comparators are each round's best point, and at 0 they stand still.
    for u in following_the_target(run, scales=[0, Q(1, 256), 1]):
        factor = maximum(1, power(T, Q(1, 3)) * power(u.path_l1, Q(2, 3)))
        bound = factor * (3 * R(run, T) + sigma(run, 1))
        yield Comparison(1, T, measured=run.dynamic_regret(u.points), bound=bound)


@table_row("Theorem 11, Bounds.theorem_11")
def reported_bound(run):
    """The same for the block bound as the library reports it, which is in units of G·D."""
    for u in following_the_target(run, scales=[0, Q(1, 2), 1]):
        bound = run.G * run.D * bounds_of(run.setup).theorem_11(u.path_l1)
        yield Comparison(1, run.T, measured=run.dynamic_regret(u.points), bound=bound)


@table_row("Theorem 11, Bounds.dynamic")
def least_reported_bound(run):
    """The regret against each round's best point is within the least of all reported bounds."""
    (u,) = following_the_target(run, scales=[1])
    bound = run.G * run.D * bounds_of(run.setup).dynamic(1, run.T, u.path_l2)
    yield Comparison(1, run.T, measured=run.dynamic_regret(u.points), bound=bound)


# `not_vacuous` fails unless that many of the bounds are below the trivial one.
@not_vacuous(block_bound, at_least=50)
@long_search(games=4)
@given(slow_adversaries(6000), radii, starts)
def test_property_on_a_moving_kink_with_ogd_experts(adversary, radius, warm_start):
    """The loss is radius·|x₂ − z| + ‖x‖²/2 on a disc, and the adversary moves z."""
    run = kink_on_a_ball(6000, adversary, radius, warm_start=warm_start).play_long()
    assert_holds(block_bound, run)


def games_for_a_rate(radius):
    """Parametrize a test by the games in which a rate can fail, each with a learner that fails it.

    The paths in a rate are not in units of D, so the long game's domain has a small `radius`.
    """
    drift = kink_on_a_ball(14_000, CrossingOnce(after=13_000, crossing=500))
    one_jump = strongly_convex_game(
        200_000, CrossingOnce(after=100_000), Problem("quadratic", radius=radius), epsilon="1/12"
    )
    cases = [
        pytest.param(drift, NeverMoving, id="a late drift"),
        pytest.param(one_jump, NeverRestarting, id="one jump", marks=pytest.mark.long),
    ]
    return pytest.mark.parametrize(("game", "wrong_learner"), cases)


@games_for_a_rate(radius=Q(1, 128))
@pytest.mark.parametrize("warm_start", [False, True])
def test_property_the_printed_rate(game, wrong_learner, warm_start):
    assert_holds(printed_rate, replace(game, warm_start=warm_start).play_long())


def test_property_on_a_drifting_kink_with_ons_experts():
    run = kink_on_a_ball(12_000, Drifting(12_000), expert=ONS).play_long()
    assert assert_holds(block_bound, run).not_vacuous > 0
    assert assert_holds(reported_bound, run).not_vacuous > 0


def midway_drift(T, crossing):
    """The kink crosses the disc in the middle of the game."""
    return kink_on_a_ball(T, CrossingOnce(after=(T - crossing) // 2, crossing=crossing))


# Each game is about the shortest in which its bounds reject its wrong learner.
GAMES_FOR_THE_BLOCKS = pytest.mark.parametrize(
    ("game", "properties", "wrong_learner"),
    [
        pytest.param(
            kink_on_a_ball(8000, CrossingOnce(after=7000, crossing=500)),
            [block_bound, reported_bound],
            NeverMoving,
            id="the block bound",
        ),
        pytest.param(
            midway_drift(72_000, crossing=1000),
            [block_bound, reported_bound],
            NeverRestarting,
            id="the block bound, in a longer game",
            marks=pytest.mark.long,
        ),
        pytest.param(
            midway_drift(10_000, crossing=200),
            [least_reported_bound],
            NeverRestarting,
            id="the least reported bound",
        ),
    ],
)


@GAMES_FOR_THE_BLOCKS
def test_property_on_a_kink_that_drifts_late(game, properties, wrong_learner):
    run = game.play_long()
    for property_ in properties:
        assert_holds(property_, run)


@GAMES_FOR_THE_BLOCKS
def test_negative_control_in_the_same_games(game, properties, wrong_learner):
    run = game.play_long(wrong_learner)
    for property_ in properties:
        assert rejects(property_, run)


@games_for_a_rate(radius=Q(1, 128))
def test_negative_control_for_the_printed_rate(game, wrong_learner):
    assert rejects(printed_rate, game.play_long(wrong_learner))
