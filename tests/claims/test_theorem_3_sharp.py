"""Theorem 3 with 4 for 36. This is our result, and it implies the paper's.

On every interval I, Algorithm 1 with OGD experts has a regret of at most 4·G·D·√(ln T)·|I|^(3/4).

That is below the trivial bound G·D·|I| once |I| > 256·(ln T)², which first fits in a game of
about 26,600 rounds. So these games are long, and are played on the NumPy engine.
"""

import pytest
from hypothesis import given

from eflh_ref import Basic
from eflh_ref.adversaries.targets import Steady, Threshold

from .support.games import Game
from .support.properties import Comparison, assert_holds, not_vacuous, rejects, table_row
from .support.reals import Q, ln, power, sqrt
from .support.strategies import adversaries, long_search, starts
from .support.verdicts import verdict
from .support.wrong_learners import NeverMoving

T = 32_767  # the last round before level 4 is born, where the algorithm is at its worst


def test_verdict():
    """Run the machine check, which docs/proofs/theorem-3-sharp.md explains."""
    assert verdict("theorem-3-sharp") == {"as printed": "proved"}


def rate(run, length):
    """G·D·√(ln T)·|I|^(3/4), for an interval of that length."""
    return run.G * run.D * sqrt(ln(T)) * power(length, Q(3, 4))


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Theorem 3, sharp")
def theorem_3_sharp(run):
    """The regret on each interval of a grid is within the bound."""
    for s, t in run.intervals():
        yield Comparison(s, t, measured=run.regret(s, t), bound=4 * rate(run, t - s + 1))


# `not_vacuous` fails unless that many of the bounds are below the trivial one.
@not_vacuous(theorem_3_sharp, at_least=100)
@long_search(games=2)
@given(adversaries(slowest=T), starts)
def test_property_on_long_games(adversary, warm_start):
    assert_holds(theorem_3_sharp, Game(Basic(), T, adversary, warm_start=warm_start).play_long())


@pytest.mark.parametrize(
    ("adversary", "attained"),
    [
        (Steady(), Q(34, 100)),
        (Threshold(Q(32, 100)), Q(43, 100)),  # 0.32 on [−1, 1] is 0.66 on [0, 1].
    ],
    ids=["one constant loss", "a threshold"],
)
def test_property_on_two_streams_that_nearly_attain_it(adversary, attained):
    run = Game(Basic(), T, adversary).play_long()
    assert_holds(theorem_3_sharp, run)
    assert run.regret(1, T).lower > attained * rate(run, T)

    # Off the grid too: the bound is vacuous up to this length, and only grows from there.
    length = 27_000
    assert run.largest_regret() <= run.G * run.D * length <= 4 * rate(run, length)


def test_negative_control_a_learner_that_never_moves():
    game = Game(Basic(), T, Steady())
    assert rejects(theorem_3_sharp, game.play_long(NeverMoving))
