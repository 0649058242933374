"""Lemma 12. Let an expert's regret in m rounds be at most C·(1 + ln m). Then Algorithm 3's regret
on any interval I is O(|I|^ε·log T / ε), with O(log log T / ε) experts.

This is for the repaired Algorithm 3. The paper gives no constants. With K levels, ours are

    (2·|I|^ε/ε)·(C·(1 + ln T) + (ln T)/α) + (ln K)/α + 2·G·D.
"""

import sympy
from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import ExpConcave, OGDStronglyConvex

from ..helpers import level_rules
from .support.adversaries import Steady, SwitchingOnce, adversaries
from .support.games import Game, Problem, games_of_algorithm_3, long_search, problems, short_search
from .support.properties import Comparison, assert_holds, not_vacuous, rejects, table_row
from .support.reals import ln, power
from .support.signs import at_most, p, same
from .support.verdicts import verdict
from .support.wrong_learners import never_restarting


def test_verdict():
    assert verdict("lemma-12") == {"as stated": "proved"}


def test_calculation_the_recursion():
    """It uses (1 − z)^ε ≤ 1 − ε·z/2, whose two steps are in test_lemma_14_recursion.py."""
    x, q = sympy.symbols("x q", positive=True)
    epsilon = q / (1 + q)
    z = x**-epsilon

    assert same(x ** (1 + epsilon) - x, x ** (1 + epsilon) * (1 - z))
    gap = epsilon * x ** (epsilon**2) / 2
    assert same(x ** (epsilon * (1 + epsilon)) * epsilon * z / 2, gap)
    assert at_most(epsilon / 2, gap.subs(x, 1 + p))


@table_row("Lemma 12, our constants")
def lemma_12(run):
    setup, T = run.setup, run.T
    epsilon, alpha = setup.algorithm.epsilon, setup.algorithm.alpha
    C = setup.expert.constant(setup.G, setup.D, setup.domain.dimension)
    K = max(setup.algorithm.lengths(T))
    each_piece = C * (1 + ln(T)) + ln(T) / alpha
    once = ln(K) / alpha + 2 * run.GD
    for s, t in run.intervals():
        pieces = 2 * power(t - s + 1, epsilon) / epsilon
        yield Comparison(s, t, run.regret(s, t), (pieces * each_piece + once) / run.GD)


@table_row("behind an expert")
def behind_an_expert(run):
    """The play is at most (ln t)/α behind an expert, or ln(t·|S_1|)/α if it is in S_1."""
    alpha = run.setup.algorithm.alpha
    for t, experts in run.experts.items():
        for j in experts:
            born_together = len(run.experts[1]) if j.state.born == 1 else 1
            bound = ln(t * born_together) / alpha
            yield Comparison(j.state.born, t, j.total_lead / run.GD, bound / run.GD)


@short_search
@given(games_of_algorithm_3())
def test_property_on_every_interval_of_short_games(game):
    run = game.play()
    assert_holds(lemma_12, run)
    assert_holds(behind_an_expert, run)


def strongly_convex_game(T, adversary, problem, epsilon="1/4", levels="all"):
    """Algorithm 3 with OGD experts, whose small C makes the bound useful soonest."""
    algorithm = ExpConcave(epsilon, problem.alpha, levels)
    return Game(algorithm, T, adversary, problem, OGDStronglyConvex(problem.lambda_))


@not_vacuous(lemma_12, at_least=100)
@long_search(games=8)
@given(
    adversaries(slowest=2048),
    problems(["quadratic"]),
    st.sampled_from(["1/4", "1/8"]),
    level_rules,
)
def test_property_on_long_games(adversary, problem, epsilon, levels):
    game = strongly_convex_game(2048, adversary, problem, epsilon, levels)
    assert_holds(lemma_12, game.play_long())


def test_property_on_an_exact_run_in_which_it_is_not_vacuous():
    run = strongly_convex_game(1100, Steady(), Problem("quadratic")).play(stride=91)
    assert assert_holds(lemma_12, run).not_vacuous > 0


def test_negative_control_a_learner_that_never_restarts():
    game = strongly_convex_game(8192, SwitchingOnce(4096), Problem("quadratic"), epsilon="1/8")
    assert rejects(lemma_12, game.play_long(never_restarting(game)))


def test_negative_control_a_play_that_ignores_its_experts():
    run = strongly_convex_game(40, Steady(), Problem("quadratic")).play("worst-point")
    assert rejects(behind_an_expert, run)
