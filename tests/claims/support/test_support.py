"""The code that the files of claims share does what it says."""

from dataclasses import replace

import sympy

from eflh_ref import Basic, Enclosure, ExpConcave, Full, Scenario, run
from eflh_ref.adversaries.targets import (
    Drifting,
    Switching,
)

from .comparators import following_the_target
from .games import Game, Problem, kink_on_a_ball
from .properties import Comparison, judge
from .reals import Q
from .runs import ExactRun
from .signs import always_at_most, always_equal, at_most_up_to, p
from .steps import multiplicative_weights
from .wrong_learners import NeverRestarting


def test_the_quick_measures_of_a_long_run_agree_with_the_library():
    problem = Problem("quadratic", dimension=2, radius=Q(3))
    curved = Game(ExpConcave("1/2", problem.alpha), 30, Drifting(11), problem).play_long()
    for u in following_the_target(curved, scales=[0, Q(1, 3), 1]):
        expected = curved.measured.dynamic(u.points)
        assert expected.regret.lower == curved.dynamic_regret(u.points)
        assert (expected.path_l1, expected.path_l2.upper) == (u.path_l1, u.path_l2)

    linear = Game(Basic(), 60, Switching(17)).play_long()
    assert linear.measured.worst().regret.lower == linear.largest_regret()


def test_the_learner_that_never_restarts_is_the_librarys_plain_ogd():
    game = kink_on_a_ball(40, Drifting(13))
    exact = game.play("no-restarts").plays
    quick = game.play_long(NeverRestarting).plays
    assert max(abs(a - b) for x, y in zip(exact, quick) for a, b in zip(x, y)) < 1e-12


def test_the_slack_follows_the_precision_and_is_needed():
    fine = Game(Full("1/2"), 20, Drifting(6), Problem("squared", dimension=2)).play()
    assert fine.slack < Q(1, 10**30)
    assert not judge(multiplicative_weights(fine), slack=0, GD=1).holds

    scenario = Scenario(replace(fine.setup, precision=64), fine.losses)
    coarse = ExactRun(scenario.setup, scenario.losses, run(scenario))
    assert coarse.slack == fine.slack * 2**64
    # A 64-bit run does not pass for a 128-bit one.
    assert judge(multiplicative_weights(coarse), fine.slack, GD=1).violated


def test_an_enclosure_that_straddles_the_bound_is_no_pass_and_no_violation():
    result = judge([Comparison(1, 1, Enclosure(0, 2), 1)], slack=0, GD=1)
    assert (result.holds, result.violated) == (False, None)


def test_sympy_does_not_confirm_a_wrong_line():
    assert not always_at_most(sympy.log(1 + p), p - p**2 / 4)  # it fails past p = 1
    assert not at_most_up_to(2, sympy.exp(-p), 1 - p / 2)
    assert not always_equal((p - 1) ** 2, p**2 - 1)
