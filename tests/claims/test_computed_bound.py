"""The computed bound of `eflh bound`. This is our result.

Tile an interval with single rounds, which cost G·D, and with experts' first rounds, which cost the
expert's own regret plus how far the play can fall behind it. The regret on the interval is at most
the cost of any such tiling. `Bounds.computed` finds the cheapest, on the real schedule.
"""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import Full
from eflh_ref.bounds.bounds import bounds_of

from .support.adversaries import (
    AtDeaths,
    BetweenLevels,
    Contrary,
    Drifting,
    RandomSigns,
    Steady,
    Switching,
    Threshold,
)
from .support.games import (
    Game,
    games_of_algorithm_1,
    games_of_algorithm_2,
    games_of_algorithm_3,
    short_search,
)
from .support.properties import Comparison, assert_holds, rejects, table_row
from .support.reals import Q
from .support.verdicts import verdict


def test_verdict():
    assert verdict("computed-bound") == {"as stated": "proved"}


@table_row("computed bound")
def computed_bound(run):
    bounds = bounds_of(run.setup)
    for s in run.starts:
        costs = bounds.computed_from(s, run.rounds)  # of [s, s], [s, s + 1], and so on
        for t in run.ends(s):
            yield Comparison(s, t, run.regret(s, t), costs[t - s])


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


def test_negative_control_a_learner_that_plays_the_worst_point():
    run = Game(Full("9/10"), 300, Steady()).play("worst-point", stride=60)
    assert rejects(computed_bound, run)
