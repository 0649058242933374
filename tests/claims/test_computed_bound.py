"""The computed bound of `eflh bound`. This is our result.

Tile an interval with single rounds, which cost G·D, and with experts' first rounds, which cost the
expert's own regret plus how far the play can fall behind it. The regret on the interval is at most
the cost of any such tiling. `Bounds.computed` finds the cheapest, on the real schedule.

Cut the game into blocks of m rounds. Against comparators of path length P, the dynamic regret is
then at most the blocks' computed bounds plus (m − 1)·G·P. `Bounds.dynamic` chooses m.
"""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import Full
from eflh_ref.adversaries.targets import (
    AtDeaths,
    BetweenLevels,
    Contrary,
    CrossingOnce,
    Drifting,
    RandomSigns,
    Steady,
    Switching,
    Threshold,
)
from eflh_ref.bounds.bounds import bounds_of

from .support.comparators import following_the_target
from .support.games import Game, Problem
from .support.properties import Comparison, assert_holds, not_vacuous, rejects, table_row
from .support.reals import Q
from .support.strategies import (
    games_of_algorithm_1,
    games_of_algorithm_2,
    games_of_algorithm_3,
    long_search,
    short_search,
    slow_adversaries,
    starts,
)
from .support.verdicts import verdict
from .support.wrong_learners import NeverMoving, NeverRestarting
from .test_lemma_12_exp_concave_regret import strongly_convex_game


def test_verdict():
    """Run the machine check, which docs/proofs/computed-bound.md explains."""
    assert verdict("computed-bound") == {"as printed": "proved"}


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("computed bound")
def computed_bound(run):
    """The regret on each interval is within `Bounds.computed`, which is in units of G·D."""
    bounds = bounds_of(run.setup)
    for s in run.starts:
        costs = bounds.computed_from(s, run.rounds)  # of [s, s], [s, s + 1], and so on
        for t in run.ends(s):
            yield Comparison(s, t, measured=run.regret(s, t), bound=run.G * run.D * costs[t - s])


@pytest.mark.parametrize(
    "games",
    [games_of_algorithm_1(), games_of_algorithm_2(), games_of_algorithm_3()],
    ids=["Algorithm 1", "Algorithm 2", "Algorithm 3"],
)
@short_search
@given(data=st.data())
def test_property_on_every_interval_of_short_games(games, data):
    assert_holds(computed_bound, data.draw(games).play())


@pytest.mark.parametrize(
    "adversary",
    [
        Steady(),
        Switching(23),
        Drifting(46),
        RandomSigns(23),
        AtDeaths(),
        BetweenLevels(23),
        Contrary(Q(7, 8)),
        Threshold(Q(1, 4)),
    ],
    ids=repr,
)
def test_property_against_each_adversary_where_it_is_not_vacuous(adversary):
    run = Game(Full("9/10"), 80, adversary).play()
    assert assert_holds(computed_bound, run).not_vacuous > 0


@table_row("computed bound, dynamic")
def computed_dynamic_bound(run):
    """The regret against moving comparators u is within `Bounds.dynamic`."""
    bounds = bounds_of(run.setup)
    for u in following_the_target(run, scales=[0, Q(1, 16), Q(1, 4), 1]):
        bound = run.G * run.D * bounds.dynamic(1, run.T, u.path_l2)
        yield Comparison(1, run.T, measured=run.dynamic_regret(u.points), bound=bound)


# `not_vacuous` fails unless that many of the bounds are below the trivial one.
@not_vacuous(computed_dynamic_bound, at_least=8)
@long_search(games=4)
@given(slow_adversaries(300), starts)
def test_property_against_moving_comparators(adversary, warm_start):
    game = Game(Full("9/10"), 300, adversary, warm_start=warm_start)
    assert_holds(computed_dynamic_bound, game.play_long())


ONE_JUMP = strongly_convex_game(300, CrossingOnce(after=150), Problem("quadratic"))
ONE_CONSTANT_LOSS = Game(Full("9/10"), 300, Steady())


@pytest.mark.parametrize("game", [ONE_JUMP, ONE_CONSTANT_LOSS], ids=["one jump", "one loss"])
def test_property_in_the_games_of_the_negative_controls(game):
    run = game.play_long()
    assert_holds(computed_bound, run)
    assert_holds(computed_dynamic_bound, run)


def test_negative_control_a_learner_that_never_restarts():
    assert rejects(computed_bound, ONE_JUMP.play_long(NeverRestarting))


def test_negative_control_a_learner_that_never_moves():
    run = ONE_CONSTANT_LOSS.play_long(NeverMoving)
    assert rejects(computed_bound, run)
    assert rejects(computed_dynamic_bound, run)
