"""The sharp Theorem 8's rate is attained. This is our result: a lower bound for Algorithm 2 itself.

Let every round have the same linear loss, and let the OGD experts start at its worst point. Let T
be the last round before a new level appears, and let there be at most 4·√(ln T) levels. Then the
regret on [1, T] is at least

    G·D·√(ln T)·T^((1+γ)/2)/96,    where γ = ε/(1 + ε).

Like Algorithm 1's lower bound, this needs every expert to begin at one fixed start.

The constant is so small that plain OGD, whose regret grows as √T, is above the bound too in the
default games. Only a game of 243,857 rounds tells the rates apart, under `pytest -m long`.
"""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import Full
from eflh_ref.adversaries.targets import Steady
from eflh_ref.paper.lifespans import level_length

from .support.games import Game
from .support.properties import assert_holds, in_round, rejects, table_row
from .support.reals import Q, ln, power, sqrt
from .support.strategies import ANY_OGD, problems, short_search
from .support.verdicts import verdict
from .support.wrong_learners import NeverRestarting


def test_verdict():
    """Run the machine check, which docs/proofs/theorem-8-tight.md explains."""
    assert verdict("theorem-8-tight") == {"as printed": "proved"}


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Theorem 8, lower bound")
def attains_the_rate(run):
    """The bound above is at most the regret of the whole game."""
    G, D, T, epsilon = run.G, run.D, run.T, run.setup.algorithm.epsilon
    assert max(run.setup.algorithm.lengths(T)) <= 4 * sqrt(ln(T))
    gamma = epsilon / (1 + epsilon)
    least = G * D * sqrt(ln(T)) * power(T, (1 + gamma) / 2) / 96
    yield in_round(T, measured=least, bound=run.regret(1, T))


def until_level(k, epsilon):
    """The game that ends in the last round before level k appears."""
    return Game(Full(epsilon), level_length(epsilon, k) - 1, Steady())


@short_search
@given(st.sampled_from([3, 4, 5]), problems(["linear"]), ANY_OGD)
def test_property_on_exact_runs(k, problem, expert):
    game = replace(until_level(k, Q(1, 2)), problem=problem, expert=expert)
    assert_holds(attains_the_rate, game.play())


LONGER = until_level(4, Q(9, 10))  # 4,188 rounds
LONG_ENOUGH = until_level(5, Q(4, 5))


@pytest.mark.parametrize("game", [LONGER, pytest.param(LONG_ENOUGH, marks=pytest.mark.long)])
def test_property_on_long_games(game):
    assert_holds(attains_the_rate, game.play_long())


def test_negative_control_a_warm_start_does_better_on_this_loss():
    run = replace(LONGER, warm_start=True).play_long()
    run.mistake = "warm-start"
    assert rejects(attains_the_rate, run)


@pytest.mark.long
def test_negative_control_so_does_plain_ogd():
    assert rejects(attains_the_rate, LONG_ENOUGH.play_long(NeverRestarting))
