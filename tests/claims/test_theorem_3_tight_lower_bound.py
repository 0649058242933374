"""Theorem 3's rate is attained. This is our result: a lower bound for Algorithm 1 itself.

Let every round have the same linear loss, and let the OGD experts start at its worst point.
At the horizons T = 2^(2^k − 1) − 1 for k ≥ 2, which are 7, 127, 32767, …, the regret on [1, T] is
at least

    G·D·√(ln T)·T^(3/4)/32.

So neither the exponent nor the logarithm in Theorem 3 can be improved for this algorithm. The
result needs every expert to begin at one fixed start. That is our reading, as the paper is silent.
"""

from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import Basic, OGDAnytime
from eflh_ref.adversaries.targets import Steady

from .support.games import Game, Problem
from .support.reals import Q, ln, power, sqrt
from .support.strategies import ANY_OGD, problems, short_search
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/theorem-3-tight.md explains."""
    assert verdict("theorem-3-tight") == {"as printed": "proved"}


def attains_the_rate(run):
    """Whether the regret of the whole game is at least the bound above."""
    G, D, T = run.G, run.D, run.T
    return run.regret(1, T).lower >= G * D * sqrt(ln(T)) * power(T, Q(3, 4)) / 32


@short_search
@given(st.sampled_from([7, 127]), problems(["linear"]), ANY_OGD)
def test_property_on_exact_runs(T, problem, expert):
    """test_theorem_3_sharp.py plays this loss at the next horizon, 32,767."""
    assert attains_the_rate(Game(Basic(), T, Steady(), problem, expert).play())


def test_negative_control_plain_ogd_does_better_on_this_loss():
    game = Game(Basic(), 127, Steady(), Problem("linear"), OGDAnytime())
    assert not attains_the_rate(game.play("no-restarts"))
