"""Theorem 11. Algorithm 3 has a dynamic regret of Õ(T^(1/3 + ε)·P^(2/3)/ε) against comparators of
path length P, with OGD experts for strongly convex losses and ONS experts for exp-concave ones.

This is for the repaired Algorithm 3, on any convex domain, and the losses need not be
differentiable. The printed proof rests on Proposition 13, which is false, so the proof is ours.
The paper gives no constants. For any n blocks of m rounds with n·m ≥ T, ours are

    dynamic regret ≤ n·R(m) + 2·√(R(m)·S(m − 1))·P.

R(m) is Lemma 12's bound for the length m. S(a) is λ·a/2 for OGD, and 1/(2βD²) + β·G²·a/2 for ONS.
"""

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from eflh_ref import ONS, Bounds, ExpConcave, OGDStronglyConvex
from eflh_ref.bounds.bounds import bounds_of

from .support.adversaries import Drifting, SwitchingOnce
from .support.comparators import following_the_target
from .support.games import Game, Problem, long_search
from .support.path_budgets import assert_within_the_bounds, domains, path_budgets, target_lists
from .support.properties import Comparison, assert_holds, not_vacuous, rejects, table_row
from .support.reals import Q, sqrt
from .support.signs import same
from .support.steps import newton_beta
from .support.verdicts import verdict
from .support.wrong_learners import never_restarting


def test_verdict():
    assert verdict("theorem-11") == {"as stated": "proved"}


def test_calculation_the_rate():
    """The paper pays Lemma 12's bound once for each of T^(1/3)·P^(2/3) pieces."""
    T, P, epsilon = sympy.symbols("T P epsilon", positive=True)
    third = sympy.Rational(1, 3)
    pieces, each = T**third * P ** (2 * third), T**epsilon * sympy.log(T) / epsilon
    assert same(pieces * each, T ** (third + epsilon) * P ** (2 * third) * sympy.log(T) / epsilon)


@table_row("Theorem 11, our constants")
def theorem_11(run):
    setup, T, bounds = run.setup, run.T, bounds_of(run.setup)

    def R(m):
        return bounds.paper(1, m) * run.GD

    def S(a):
        if isinstance(setup.expert, OGDStronglyConvex):
            return setup.expert.lambda_ * a / 2
        beta = newton_beta(run)
        return 1 / (2 * beta * setup.D**2) + beta * setup.G**2 * a / 2

    blocks = [(n, -(-T // n)) for n in range(1, 13)]  # m is T/n, rounded up
    for u in following_the_target(run):
        bound = min(n * R(m) + 2 * sqrt(R(m) * S(m - 1)) * u.path_l2 for n, m in blocks)
        yield Comparison(1, T, run.dynamic_regret(u.points), bound / run.GD)


@table_row("Theorem 11, as Bounds reports it")
def reported_bounds(run):
    """`Bounds.theorem_11` and `Bounds.dynamic`, against each round's best point."""
    setup, T = run.setup, run.T
    bounds = Bounds(
        setup.algorithm, T, G=setup.G, D=setup.D, expert=setup.expert, domain=setup.domain
    )
    (u,) = following_the_target(run, scales=[1])
    regret = run.dynamic_regret(u.points)
    yield Comparison(1, T, regret, bounds.theorem_11(u.path_l1))
    yield Comparison(1, T, regret, bounds.dynamic(1, T, u.path_l2))


def kink_on_a_ball(T, adversary, expert="ogd", radius=1):
    """Algorithm 3 on a disc, with losses whose kink is at the adversary's target."""
    problem = Problem("kink", dimension=2, radius=Q(radius))
    experts = {"ogd": OGDStronglyConvex(problem.lambda_), "ons": ONS(problem.alpha)}
    algorithm = ExpConcave("1/8", problem.alpha, levels="distinct")
    return Game(algorithm, T, adversary, problem, experts[expert])


T = 6000
slow_paces = st.integers(T // 2, 4 * T)  # a long path would make the bound vacuous


@not_vacuous(theorem_11, at_least=100)
@long_search(games=10)
@given(
    st.builds(Drifting, slow_paces) | st.builds(SwitchingOnce, st.integers(1, T)),
    st.sampled_from(["1", "1/20", "30"]),
)
def test_property_on_a_moving_kink_with_ogd_experts(adversary, radius):
    assert_holds(theorem_11, kink_on_a_ball(T, adversary, "ogd", radius).play_long())


@pytest.mark.parametrize(("expert", "T"), [("ogd", 6000), ("ons", 12_000)])
def test_property_on_a_kink_that_drifts_across_the_ball(expert, T):
    run = kink_on_a_ball(T, Drifting(T), expert).play_long()
    assert assert_holds(theorem_11, run).not_vacuous > 0
    assert assert_holds(reported_bounds, run).not_vacuous == 2


@settings(max_examples=8)
@given(domains, target_lists, path_budgets, st.booleans())
def test_property_against_the_best_comparators_within_a_path_budget(K, targets, P, has_kinks):
    assert_within_the_bounds(ExpConcave("1/4", "1/25"), K, targets, P, has_kinks)


@table_row("Theorem 11, for smooth losses")
def smooth_bound(run):
    """`Bounds.theorem_11` when it is told the smoothness, and so may use the shifted grid."""
    (u,) = following_the_target(run, scales=[1])
    bound = bounds_of(run.setup, run.losses[:1]).theorem_11(u.path_l1)
    yield Comparison(1, run.T, run.dynamic_regret(u.points), bound)


SMOOTH = Problem("quadratic", radius=Q(1, 2))
SMOOTH_JUMP = Game(
    ExpConcave("1/10", SMOOTH.alpha, "distinct"),
    32_000,
    SwitchingOnce(16_000),
    SMOOTH,
    OGDStronglyConvex(SMOOTH.lambda_),
)


def test_property_on_smooth_losses():
    assert assert_holds(smooth_bound, SMOOTH_JUMP.play_long()).not_vacuous == 1


def test_negative_control_a_learner_that_never_restarts_on_a_kink_that_jumps():
    game = kink_on_a_ball(80_000, SwitchingOnce(40_000))
    run = game.play_long(never_restarting(game))
    assert rejects(theorem_11, run)


def test_negative_control_a_learner_that_never_restarts_on_smooth_losses():
    assert rejects(smooth_bound, SMOOTH_JUMP.play_long(never_restarting(SMOOTH_JUMP)))
