"""Lemma 16. Let Lemma 15's covering expert be born in round i. Then Algorithm 2's regret on [i, t]
is at most

    3·G·D·√(t − i) + 3·G·D·√(ln T·(t − i)).

The statement stands, but the printed argument drops a term that diverges as ε → 0. The inequalities
inside the proof are Lemma 7's, and that lemma's file tries them on Algorithm 2 too.
"""

from dataclasses import replace

import pytest
from hypothesis import given

from eflh_ref import Full
from eflh_ref.adversaries.targets import Steady

from .support.games import Game, Problem
from .support.properties import Comparison, assert_holds, rejects, table_row
from .support.reals import Q, ln, sqrt
from .support.strategies import games_of_algorithm_2, short_search
from .support.verdicts import verdict
from .support.wrong_learners import NeverMoving


def test_verdict():
    """Run the machine check, which docs/proofs/lemma-16.md explains."""
    assert verdict("lemma-16") == {"as printed": "proved"}


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Lemma 16")
def lemma_16(run):
    """The bound holds on the piece [i, t] that Lemma 15 finds in each interval [s, t]."""
    G, D, T = run.G, run.D, run.T
    schedule = run.setup.algorithm.schedule(T)
    pieces = {(schedule.covering_expert(s, t).born, t) for s, t in run.intervals() if t - s >= 2}
    for i, t in sorted(pieces):
        bound = 3 * G * D * sqrt(t - i) + 3 * G * D * sqrt(ln(T) * (t - i))
        yield Comparison(i, t, measured=run.regret(i, t), bound=bound)


@short_search
@given(games_of_algorithm_2())
def test_property_on_short_games(game):
    assert_holds(lemma_16, game.play())


LONG_ENOUGH = Game(Full("1/2"), 300, Steady(), Problem("linear", radius=Q(4)))


@pytest.mark.parametrize("warm_start", [False, True])
def test_property_on_a_game_in_which_it_is_not_vacuous(warm_start):
    run = replace(LONG_ENOUGH, warm_start=warm_start).play(stride=10)
    assert assert_holds(lemma_16, run).not_vacuous > 0


def test_negative_control_a_learner_that_never_moves():
    assert rejects(lemma_16, LONG_ENOUGH.play_long(NeverMoving))
