"""Theorem 8 with 12 for 48. This is our result, and it implies the paper's.

On every interval I, Algorithm 2 with OGD experts has a regret of at most

    12·G·D·√(ln T)·|I|^((1+ε)/2).

For a small ε that is below the trivial bound G·D·|I| after a few thousand rounds, so these games
are played on the NumPy engine.
"""

from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import Bounds, Full

from ..helpers import level_rules
from .support.adversaries import SwitchingOnce, adversaries
from .support.games import Game, long_search, problems
from .support.properties import Comparison, assert_holds, not_vacuous, rejects, table_row
from .support.reals import ln, power, sqrt
from .support.verdicts import verdict
from .support.wrong_learners import WorstPoint

T = 4096


def test_verdict():
    assert verdict("theorem-8-sharp") == {"as stated": "proved"}


@table_row("Theorem 8, sharp")
def theorem_8_sharp(run):
    factor, epsilon = 12 * sqrt(ln(run.T)), run.setup.algorithm.epsilon
    for s, t in run.intervals():
        yield Comparison(s, t, run.regret(s, t), factor * power(t - s + 1, (1 + epsilon) / 2))


@not_vacuous(theorem_8_sharp, at_least=100)
@long_search(games=8)
@given(
    st.builds(Full, st.sampled_from(["1/10", "1/20"]), level_rules),
    adversaries(slowest=T),
    problems(["linear", "quadratic"]),
)
def test_property_on_long_games(algorithm, adversary, problem):
    assert_holds(theorem_8_sharp, Game(algorithm, T, adversary, problem).play_long())


ONE_SWITCH = Game(Full("1/10"), 10_000, SwitchingOnce(100))


def test_property_on_every_interval_on_which_it_is_not_vacuous():
    run, bounds = ONE_SWITCH.play_long(), Bounds(ONE_SWITCH.algorithm, ONE_SWITCH.T)
    shortest = bounds.sharp_useful_from()
    assert shortest < run.T
    # The bound grows with |I|, and a linear loss is least at an end of the domain.
    for end in (run.setup.domain.lower, run.setup.domain.upper):
        assert run.largest_regret_against(end) <= bounds.sharp(1, shortest)


def test_negative_control_a_learner_that_plays_the_worst_point():
    assert rejects(theorem_8_sharp, ONE_SWITCH.play_long(WorstPoint(ONE_SWITCH)))
