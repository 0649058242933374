"""The surrogate learner has Theorem 11's rate. This is our result, about a variant of Algorithm 3.

It runs Algorithm 3 on a box around the domain, on smooth surrogate losses, and plays the nearest
point of the domain. On any convex domain, and for losses with kinks, its dynamic regret is within
the bound of that inner game. `Bounds(Surrogate(…), …).theorem_11` evaluates that bound.
"""

from hypothesis import given

from eflh_ref import Surrogate
from eflh_ref.adversaries.targets import CrossingOnce
from eflh_ref.bounds.bounds import bounds_of

from .support.comparators import following_the_target
from .support.games import Game, Problem
from .support.properties import Comparison, assert_holds, not_vacuous, rejects, table_row
from .support.strategies import long_search, slow_adversaries, starts
from .support.verdicts import verdict
from .support.wrong_learners import NeverMoving

T = 10_000
SURROGATE = Surrogate("1/8", lambda_=1, levels="distinct")


def test_verdict():
    """Run the machine check, which docs/proofs/theorem-11-surrogate.md explains."""
    assert verdict("theorem-11-surrogate") == {"as printed": "proved"}


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Theorem 11, for the surrogate")
def dynamic_regret(run):
    """The regret against moving comparators u is within the bound, which is in units of G·D."""
    bounds = bounds_of(run.setup)
    for u in following_the_target(run):
        bound = run.G * run.D * bounds.theorem_11(u.path_l1)
        yield Comparison(1, T, measured=run.dynamic_regret(u.points), bound=bound)


# `not_vacuous` fails unless that many of the bounds are below the trivial one.
@not_vacuous(dynamic_regret, at_least=10)
@long_search(games=2)
@given(slow_adversaries(T), starts)
def test_property_on_a_kink_that_moves_on_a_ball(adversary, warm_start):
    game = Game(SURROGATE, T, adversary, Problem("kink", dimension=2), warm_start=warm_start)
    assert_holds(dynamic_regret, game.play_long())


# On a ball the inner game's constants are larger, and a learner that never moves meets the bound.
ON_A_LINE = Game(SURROGATE, T, CrossingOnce(after=9000, crossing=500), Problem("kink"))


def test_property_on_a_kink_that_moves_on_a_line():
    assert_holds(dynamic_regret, ON_A_LINE.play_long())


def test_negative_control_a_learner_that_never_moves():
    assert rejects(dynamic_regret, ON_A_LINE.play_long(NeverMoving))
