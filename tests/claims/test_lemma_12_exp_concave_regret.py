"""Lemma 12. Let an expert's regret in m rounds be at most C·(1 + ln m). Then Algorithm 3's regret
on any interval I is O(|I|^ε·log T / ε), with O(log log T / ε) experts.

This is for the repaired Algorithm 3. The paper gives no constants. With K levels, ours are

    (2·|I|^ε/ε)·(C·(1 + ln T) + (ln T)/α) + (ln K)/α + 2·G·D,

with at most 4·log_(1+ε) log₂(2T) experts.
"""

from functools import cache, partial

import sympy
from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import FLH, ExpConcave, OGDStronglyConvex
from eflh_ref.adversaries.targets import CrossingOnce, Steady, Switching

from ..helpers import level_rules
from .support.games import Game, Problem
from .support.properties import Comparison, assert_holds, not_vacuous, rejects, table_row
from .support.reals import Q, huge_numbers, ln, power
from .support.signs import always_at_most, always_equal, p
from .support.steps import newton_beta
from .support.strategies import (
    adversaries,
    games_of_algorithm_3,
    long_search,
    problems,
    short_search,
    starts,
)
from .support.verdicts import verdict
from .support.wrong_learners import NeverRestarting


def test_verdict():
    """Run the machine check, which docs/proofs/lemma-12.md explains."""
    assert verdict("lemma-12") == {"as printed": "proved"}


def test_calculation_the_recursion():
    """It uses (1 − z)^ε ≤ 1 − ε·z/2, whose two steps are in test_lemma_14_recursion.py."""
    x, q = sympy.symbols("x q", positive=True)
    epsilon = q / (1 + q)  # any number between 0 and 1
    z = x**-epsilon

    # A piece x shortens an interval of x^(1+ε) rounds by the fraction z.
    assert always_equal(x ** (1 + epsilon) - x, x ** (1 + epsilon) * (1 - z))

    # That lowers the length's ε-th power by `gap`, which is at least ε/2 for x ≥ 1.
    gap = epsilon * x ** (epsilon**2) / 2
    assert always_equal(x ** (epsilon * (1 + epsilon)) * epsilon * z / 2, gap)
    assert always_at_most(epsilon / 2, gap.subs(x, 1 + p))  # p is any positive number


def R(run, m, exponent=None):
    """The bound above, for an interval of m rounds of this run, or with `exponent` for its ε."""
    G, D, T = run.G, run.D, run.T
    algorithm, expert = run.setup.algorithm, run.setup.expert
    epsilon, alpha, K = exponent or algorithm.epsilon, algorithm.alpha, max(algorithm.lengths(T))
    if isinstance(expert, OGDStronglyConvex):
        C = G**2 / (2 * expert.lambda_)  # see test_definition_1_strong_convexity.py
    else:
        C = run.setup.domain.dimension / (2 * newton_beta(run))  # see test_ons_regret.py
    pieces = 2 * power(m, epsilon) / epsilon
    return pieces * (C * (1 + ln(T)) + ln(T) / alpha) + ln(K) / alpha + 2 * G * D


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Lemma 12, our constants")
def lemma_12(run):
    """The regret on each interval is within the bound."""
    bound = cache(partial(R, run))
    for s, t in run.intervals():
        yield Comparison(s, t, measured=run.regret(s, t), bound=bound(t - s + 1))


@table_row("behind an expert")
def behind_an_expert(run):
    """The proof's main step: the play is at most (ln t)/α behind each expert since its birth.

    For an expert of round 1, which shares its weight with the others of S_1, it is ln(t·|S_1|)/α.
    """
    alpha = run.setup.algorithm.alpha
    for t, experts in run.experts.items():
        for j in experts:
            born_together = len(run.experts[1]) if j.state.born == 1 else 1
            bound = ln(t * born_together) / alpha
            yield Comparison(j.state.born, t, measured=j.total_lead, bound=bound)


@short_search
@given(games_of_algorithm_3())
def test_property_on_every_interval_of_short_games(game):
    run = game.play()
    assert_holds(lemma_12, run)
    assert_holds(behind_an_expert, run)


def strongly_convex_game(T, adversary, problem, epsilon="1/4", levels="all", warm_start=False):
    """Algorithm 3 with OGD experts, whose small C makes the bound useful soonest."""
    algorithm = ExpConcave(epsilon, problem.alpha, levels)
    return Game(algorithm, T, adversary, problem, OGDStronglyConvex(problem.lambda_), warm_start)


# `not_vacuous` fails unless that many of the bounds are below the trivial one.
@not_vacuous(lemma_12, at_least=100)
@long_search(games=4)
@given(
    adversaries(slowest=2048),
    problems(["quadratic"]),
    st.sampled_from(["1/4", "1/8"]),
    level_rules,
    starts,
)
def test_property_on_long_games(adversary, problem, epsilon, levels, warm_start):
    game = strongly_convex_game(2048, adversary, problem, epsilon, levels, warm_start)
    assert_holds(lemma_12, game.play_long())


def test_property_on_an_exact_run_in_which_it_is_not_vacuous():
    run = strongly_convex_game(1100, Steady(), Problem("quadratic")).play(stride=91)
    assert assert_holds(lemma_12, run).not_vacuous > 0


ONE_JUMP = strongly_convex_game(8192, CrossingOnce(after=4096), Problem("quadratic"), epsilon="1/8")


def test_property_on_one_late_jump():
    assert_holds(lemma_12, ONE_JUMP.play_long())


def are_few(schedule, t, epsilon):
    """Whether at most 4·log_(1+ε) log₂(2T) experts are alive in round t = T − 1."""
    return len(schedule.alive(t)) <= 4 * ln(ln(2 * (t + 1)) / ln(2)) / ln(1 + epsilon)


@given(huge_numbers, st.sampled_from([Q(1, 10), Q(1, 4), Q(1, 2), Q(9, 10)]))
def test_property_the_number_of_experts(t, epsilon):
    assert are_few(ExpConcave(epsilon, alpha=1).schedule(t + 1), t, epsilon)


def test_negative_control_follow_the_leading_history_keeps_log_t_experts():
    t = 10**9
    assert not are_few(FLH(alpha=1).schedule(t + 1), t, epsilon=Q(1, 2))


def test_negative_control_a_learner_that_never_restarts():
    assert rejects(lemma_12, ONE_JUMP.play_long(NeverRestarting))


def test_negative_control_weights_that_move_the_wrong_way():
    game = strongly_convex_game(100, Switching(50), Problem("quadratic"))
    assert rejects(behind_an_expert, game.play("flipped-sign", stride=30))
