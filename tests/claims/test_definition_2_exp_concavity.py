"""Definition 2. A loss f is α-exp-concave if exp(−α·f) is concave.

The paper prints "convex", and uses "concave". It needs one consequence: Algorithm 3's play, the
mean x_t = Σ w_j·x_j, does at least as well as the mixture of its experts,

    Σ w_j·exp(−α·ℓ_t(x_j)) ≤ exp(−α·ℓ_t(x_t)).
"""

from hypothesis import given

from eflh_ref import ExpConcave
from eflh_ref.adversaries.targets import Steady

from .support.games import Game, Problem
from .support.properties import assert_holds, in_round, rejects, table_row
from .support.reals import exp
from .support.strategies import games_of_algorithm_3, short_search
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/definition-2.md explains."""
    assert verdict("definition-2") == {"as printed": "proved"}


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("total weight")
def the_mean_beats_the_mixture(run):
    """The inequality above, divided by its right side. An expert's lead is ℓ_t(x_t) − ℓ_t(x_j)."""
    alpha = run.setup.algorithm.alpha
    for t, experts in run.experts.items():
        ratio = sum(j.state.share * exp(alpha * j.lead) for j in experts)
        yield in_round(t, measured=ratio, bound=1)


@short_search
@given(games_of_algorithm_3())
def test_property_the_total_weight_never_grows(game):
    assert_holds(the_mean_beats_the_mixture, game.play())


def test_negative_control_weights_that_do_not_sum_to_1():
    problem = Problem("quadratic")
    game = Game(ExpConcave("1/2", problem.alpha), 10, Steady(), problem)
    assert rejects(the_mean_beats_the_mixture, game.play("algorithm-3-as-printed"))
