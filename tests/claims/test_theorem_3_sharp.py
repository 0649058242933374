"""Theorem 3 with 4 for 36. This is our result, and it implies the paper's.

On every interval I, Algorithm 1 with OGD experts has a regret of at most 4·G·D·√(ln T)·|I|^(3/4).

That is below the trivial bound G·D·|I| once |I| > 256·(ln T)², which first fits in a game of
about 26,600 rounds. So these games are long, and are played on the NumPy engine.
"""

import pytest
from hypothesis import given

from eflh_ref import Basic, Bounds

from .support.adversaries import Steady, SwitchingOnce, Threshold, adversaries
from .support.games import Game, long_search
from .support.properties import Comparison, assert_holds, not_vacuous, rejects, table_row
from .support.reals import Q, ln, power, sqrt
from .support.verdicts import verdict
from .support.wrong_learners import WorstPoint

T = 32_767  # the last round before level 4 is born, where the algorithm is at its worst


def test_verdict():
    assert verdict("theorem-3-sharp") == {"as stated": "proved"}


@table_row("Theorem 3, sharp")
def theorem_3_sharp(run):
    factor = 4 * sqrt(ln(run.T))
    for s, t in run.intervals():
        yield Comparison(s, t, run.regret(s, t), factor * power(t - s + 1, Q(3, 4)))


@not_vacuous(theorem_3_sharp, at_least=100)
@long_search(games=4)
@given(adversaries(slowest=T))
def test_property_on_long_games(adversary):
    assert_holds(theorem_3_sharp, Game(Basic(), T, adversary).play_long())


@pytest.mark.parametrize(
    ("adversary", "least_ratio"),
    [
        (Steady(), Q(34, 100)),
        (Threshold(Q(32, 100)), Q(43, 100)),  # on [0, 1] it switches at 0.66
    ],
    ids=["one constant loss", "a threshold"],
)
def test_property_on_the_streams_that_nearly_attain_it(adversary, least_ratio):
    run = Game(Basic(), T, adversary).play_long()
    assert_holds(theorem_3_sharp, run)
    assert run.regret(1, T).lower > least_ratio * sqrt(ln(T)) * power(T, Q(3, 4))


def test_property_on_every_interval_on_which_it_is_not_vacuous():
    run = Game(Basic(), 30_000, SwitchingOnce(300)).play_long()
    bounds = Bounds(Basic(), run.T)
    shortest = bounds.sharp_useful_from()
    assert shortest < run.T
    # The bound grows with |I|, and a linear loss is least at an end of the domain.
    for end in (run.setup.domain.lower, run.setup.domain.upper):
        assert run.largest_regret_against(end) <= bounds.sharp(1, shortest)


def test_negative_control_a_learner_that_plays_the_worst_point():
    game = Game(Basic(), 30_000, SwitchingOnce(300))
    assert rejects(theorem_3_sharp, game.play_long(WorstPoint(game)))
