"""Algorithm 3, the exp-concave version, is well defined: every step has a meaning, and every play
lies in the domain.

As printed it is not. The weights stop summing to 1 when an expert dies, or when none is born, and
then the play can leave the domain.

Repair: rescale the survivors to sum to 1, and make room for a newcomer only when one is born.
"""

import pytest
from hypothesis import given

from eflh_ref import ExpConcave
from eflh_ref.adversaries.targets import Switching

from .support.games import Game, Problem
from .support.properties import assert_holds, in_round, rejects, table_row
from .support.reals import Q, exp
from .support.steps import expert_step, in_domain, mean, schedule
from .support.strategies import games_of_algorithm_3, short_search
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/algorithm-3.md explains."""
    assert verdict("algorithm-3") == {"as printed": "refuted", "repaired": "proved"}


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("weights")
def exponential_weights(run):
    """A weight is multiplied by exp(−α·loss), and the newcomer of round t gets the share 1/t."""
    alpha, w = run.setup.algorithm.alpha, {}
    for t, experts in run.experts.items():
        survivors = [w[expert.name] for expert in experts if expert.name in w]
        newcomer = sum(survivors) / (t - 1) if survivors else Q(1)
        w = {expert.name: w.get(expert.name, newcomer) for expert in experts}
        W = sum(w.values())
        for expert in experts:
            yield in_round(t, measured=abs(expert.state.share - w[expert.name] / W), bound=0)
            # The lead is ℓ(x_t) − ℓ(x_j). The factor exp(α·ℓ(x_t)) is common to all, and cancels.
            w[expert.name] *= exp(alpha * expert.lead)


def test_property_only_the_largest_level_is_born_after_round_1():
    born = ExpConcave("1/2", 1).schedule(10).born  # the lengths are 2, 3 and 6
    levels = [[life.level for life in born(t)] for t in range(1, 8)]
    assert levels == [[1, 2, 3], [], [1], [2], [1], [], [3]]


@short_search
@given(games_of_algorithm_3())
def test_property_every_round_follows_the_algorithm(game):
    run = game.play()
    assert_holds(schedule, run)  # lines 2 and 7: S_t is what the pruning rule says
    assert_holds(mean, run)  # line 5: x_t = Σ w_j·x_j, and the weights sum to 1
    assert_holds(exponential_weights, run)  # lines 3, 6 and 7
    assert_holds(expert_step, run)  # each expert runs OGD or ONS from its start
    assert_holds(in_domain, run)


@pytest.mark.parametrize(
    ("rule", "mistake"),
    [
        (schedule, "smallest-level-born"),
        (mean, "algorithm-3-as-printed"),
        (exponential_weights, "large-newcomer"),
        (expert_step, "stale-ons-matrix"),
        (in_domain, "algorithm-3-as-printed"),
    ],
)
def test_negative_control_each_rule_rejects_a_wrong_learner(rule, mistake):
    problem = Problem("quadratic")
    game = Game(ExpConcave("1/2", problem.alpha), 24, Switching(12), problem)
    assert rejects(rule, game.play(mistake))
