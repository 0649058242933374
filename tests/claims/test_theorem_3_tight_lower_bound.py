"""Theorem 3's rate is attained. This is our result: a lower bound for Algorithm 1 itself.

Let every round have the same linear loss, and let the OGD experts start at its worst point.
At the horizons T = 2^(2^k − 1) − 1 for k ≥ 2, which are 7, 127, 32767, …, the regret on [1, T] is
at least

    G·D·√(ln T)·T^(3/4)/32.

So neither the exponent nor the logarithm in Theorem 3 can be improved for this algorithm. The
result needs every expert to begin at one fixed start. That is our reading, as the paper is silent.

At 7 and 127 the bound is so low that plain OGD, whose regret grows as √T, is above it too. Only the
game of 32,767 rounds tells the rates apart.
"""

from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import Basic
from eflh_ref.adversaries.targets import Steady

from .support.games import Game
from .support.properties import assert_holds, in_round, rejects, table_row
from .support.reals import Q, ln, power, sqrt
from .support.strategies import ANY_OGD, problems, short_search
from .support.verdicts import verdict
from .support.wrong_learners import NeverRestarting


def test_verdict():
    """Run the machine check, which docs/proofs/theorem-3-tight.md explains."""
    assert verdict("theorem-3-tight") == {"as printed": "proved"}


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Theorem 3, lower bound")
def attains_the_rate(run):
    """The bound above is at most the regret of the whole game."""
    G, D, T = run.G, run.D, run.T
    least = G * D * sqrt(ln(T)) * power(T, Q(3, 4)) / 32
    yield in_round(T, measured=least, bound=run.regret(1, T))


@short_search
@given(st.sampled_from([7, 127]), problems(["linear"]), ANY_OGD)
def test_property_on_exact_runs(T, problem, expert):
    assert_holds(attains_the_rate, Game(Basic(), T, Steady(), problem, expert).play())


LONG_ENOUGH = Game(Basic(), 32_767, Steady())


def test_property_at_the_next_horizon():
    assert_holds(attains_the_rate, LONG_ENOUGH.play_long())


def test_negative_control_plain_ogd_does_better_on_this_loss():
    assert rejects(attains_the_rate, LONG_ENOUGH.play_long(NeverRestarting))


def test_negative_control_so_does_a_warm_start():
    run = replace(LONG_ENOUGH, warm_start=True).play_long()
    run.mistake = "warm-start"
    assert rejects(attains_the_rate, run)
