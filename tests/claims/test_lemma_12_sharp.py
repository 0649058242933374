"""Lemma 12 with its true exponent. This is our result.

The bound of test_lemma_12_exp_concave_regret.py holds with γ = ε/(1 + ε) in place of each ε:

    (2·|I|^γ/γ)·(C·(1 + ln T) + (ln T)/α) + (ln K)/α + 2·G·D.

Its constant is larger by the factor 1 + ε, so it is the smaller bound only on long intervals.
"""

from functools import cache, partial

from hypothesis import example, given
from hypothesis import strategies as st

from eflh_ref.adversaries.targets import CrossingOnce

from .support.games import Problem
from .support.properties import Comparison, assert_holds, not_vacuous, rejects, table_row
from .support.strategies import adversaries, long_search, starts
from .support.verdicts import verdict
from .support.wrong_learners import NeverRestarting
from .test_lemma_12_exp_concave_regret import R, strongly_convex_game

T = 8192
ONE_JUMP = CrossingOnce(after=T // 2)


def test_verdict():
    """Run the machine check, which docs/proofs/lemma-12-sharp.md explains."""
    assert verdict("lemma-12-sharp") == {"as printed": "proved"}


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Lemma 12, sharp")
def lemma_12_sharp(run):
    """The regret on each interval of a grid is within the bound."""
    epsilon = run.setup.algorithm.epsilon
    bound = cache(partial(R, run, exponent=epsilon / (1 + epsilon)))
    for s, t in run.intervals():
        yield Comparison(s, t, measured=run.regret(s, t), bound=bound(t - s + 1))


# `not_vacuous` fails unless that many of the bounds are below the trivial one.
@not_vacuous(lemma_12_sharp, at_least=100)
@long_search(games=2)
@given(adversaries(slowest=T), st.sampled_from(["1/2", "1/4"]), starts)
@example(ONE_JUMP, "1/4", False)
def test_property_on_long_games(adversary, epsilon, warm_start):
    game = strongly_convex_game(T, adversary, Problem("quadratic"), epsilon, warm_start=warm_start)
    assert_holds(lemma_12_sharp, game.play_long())


def test_negative_control_a_learner_that_never_restarts():
    game = strongly_convex_game(T, ONE_JUMP, Problem("quadratic"), epsilon="1/4")
    assert rejects(lemma_12_sharp, game.play_long(NeverRestarting))
