"""Theorem 8 with 12 for 48, and its true exponent. This is our result, and it implies the paper's.

On every interval I, Algorithm 2 with OGD experts has a regret of at most

    12·G·D·√(ln T)·|I|^((1+γ)/2),    where γ = ε/(1 + ε).

For a small ε that is below the trivial bound G·D·|I| after a few thousand rounds, so these games
are played on the NumPy engine.
"""

from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import Bounds, Full
from eflh_ref.adversaries.targets import Steady

from ..helpers import level_rules
from .support.games import Game
from .support.properties import Comparison, assert_holds, not_vacuous, rejects, table_row
from .support.reals import ln, power, sqrt
from .support.strategies import adversaries, long_search, problems, starts
from .support.verdicts import verdict
from .support.wrong_learners import NeverMoving

T = 4096


def test_verdict():
    """Run the machine check, which docs/proofs/theorem-8-sharp.md explains."""
    assert verdict("theorem-8-sharp") == {"as printed": "proved"}


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Theorem 8, sharp")
def theorem_8_sharp(run):
    """The regret on each interval of a grid is within the bound."""
    G, D, epsilon = run.G, run.D, run.setup.algorithm.epsilon
    gamma = epsilon / (1 + epsilon)
    for s, t in run.intervals():
        bound = 12 * G * D * sqrt(ln(T)) * power(t - s + 1, (1 + gamma) / 2)
        yield Comparison(s, t, measured=run.regret(s, t), bound=bound)


# `not_vacuous` fails unless that many of the bounds are below the trivial one.
@not_vacuous(theorem_8_sharp, at_least=100)
@long_search(games=5)
@given(
    st.builds(Full, st.sampled_from(["1/10", "1/20"]), level_rules),
    adversaries(slowest=T),
    problems(["linear", "quadratic"]),
    starts,
)
def test_property_on_long_games(algorithm, adversary, problem, warm_start):
    game = Game(algorithm, T, adversary, problem, warm_start=warm_start)
    assert_holds(theorem_8_sharp, game.play_long())


ONE_CONSTANT_LOSS = Game(Full("1/10"), T, Steady())


def test_property_on_every_interval_on_which_it_is_not_vacuous():
    run = ONE_CONSTANT_LOSS.play_long()
    # The bound is vacuous below this length, and only grows from there.
    length = Bounds(ONE_CONSTANT_LOSS.algorithm, T).sharp_useful_from()
    assert length < T
    assert run.largest_regret() <= run.G * run.D * (length - 1)


def test_negative_control_a_learner_that_never_moves():
    assert rejects(theorem_8_sharp, ONE_CONSTANT_LOSS.play_long(NeverMoving))
