"""Definition 2. A loss f is α-exp-concave if exp(−α·f) is concave.

The paper prints "convex", and uses "concave". It needs one consequence: Algorithm 3's play, the
mean x_t = Σ w_j·x_j, does at least as well as the mixture of its experts,

    Σ w_j·exp(−α·ℓ_t(x_j)) ≤ exp(−α·ℓ_t(x_t)).
"""

from hypothesis import given

from eflh_ref import ExpConcave
from eflh_ref.adversaries.targets import Switching

from .support.games import Game, Problem
from .support.properties import assert_holds, in_round, rejects, table_row
from .support.reals import exp
from .support.runs import ExactRun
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


def test_negative_control_a_learner_that_follows_the_heaviest_expert():
    """The weights do not depend on the plays, so its run is the right one with other plays."""
    problem = Problem("quadratic")
    right = Game(ExpConcave("1/2", problem.alpha), 20, Switching(10), problem).play()
    trace = [
        record._replace(x=max(record.experts, key=lambda expert: expert.share).x)
        for record in right.trace
    ]
    wrong = ExactRun(right.setup, right.losses, trace, mistake="heaviest-expert")
    assert rejects(the_mean_beats_the_mixture, wrong)
