"""Lemma 15, the covering lemma of Algorithms 2 and 3.

For any interval [s, t], some expert born in a round i with s ≤ i ≤ t − (t − s)^(1−ε)/2 is alive in
round t. We prove it with the exponent 1/(1 + ε) in place of 1 − ε, which is stronger, and the
properties try that form.

The paper uses it for |I| ≥ 8, and it is proved from |I| = 3. It can fail for |I| = 2, because no
level bears an expert in every round.
"""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import ExpConcave, Full
from eflh_ref.adversaries.targets import Steady

from ..helpers import epsilons, level_rules
from .support.games import Game, Problem
from .support.properties import assert_holds, rejects, table_row, true_in_round
from .support.reals import Q, huge_numbers
from .support.verdicts import verdict

algorithms = st.builds(Full, epsilons, level_rules) | st.builds(
    ExpConcave, epsilons, st.just(1), level_rules
)


def test_verdict():
    """Run the machine check, which docs/proofs/lemma-15.md explains."""
    assert verdict("lemma-15") == {"as printed": "proved"}


def covering_experts(s, t, alive, epsilon):
    """Those of the experts alive in round t that Lemma 15 asks for.

    With ε = p/q, the age t − i is at least (t − s)^(1/(1+ε))/2 if (2·age)^(p+q) ≥ (t − s)^q.
    """
    p, q = epsilon.numerator, epsilon.denominator
    born_inside = [expert for expert in alive if expert.born >= s]
    return [expert for expert in born_inside if (2 * (t - expert.born)) ** (p + q) >= (t - s) ** q]


@given(algorithms, st.integers(1, 600) | huge_numbers, st.integers(1, 600) | huge_numbers)
def test_property_some_expert_covers_the_end_of_any_interval(algorithm, s, n):
    t = s + n + 1
    alive = algorithm.schedule(horizon=t).alive(t)
    assert covering_experts(s, t, alive, algorithm.epsilon)


@given(algorithms, st.integers(1, 10**30), st.integers(0, 3000))
def test_property_using_the_lemma_again_and_again_tiles_all_but_two_rounds(algorithm, s, n):
    t, T = s + n, s + n + 1
    for expert, last_round in algorithm.schedule(T).chain(s, t):
        assert last_round == t
        assert expert in covering_experts(s, t, algorithm.schedule(T).alive(t), algorithm.epsilon)
        t = expert.born - 1
    assert t - s + 1 <= 2


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Lemma 15")
def covering(run):
    """The lemma holds of the experts that really run."""
    epsilon = run.setup.algorithm.epsilon
    for s, t in run.intervals():
        if t - s + 1 >= 3:
            running = [j.state for j in run.experts[t]]
            yield true_in_round(t, covering_experts(s, t, running, epsilon))


CURVED = Problem("quadratic")
ALGORITHM_2 = Game(Full("1/2"), 120, Steady())
ALGORITHM_3 = Game(ExpConcave("1/2", CURVED.alpha), 120, Steady(), CURVED)


@pytest.mark.parametrize("game", [ALGORITHM_2, ALGORITHM_3], ids=["Algorithm 2", "Algorithm 3"])
def test_property_in_the_algorithm_that_runs(game):
    assert_holds(covering, game.play(stride=3))


def test_negative_control_experts_that_live_one_length_and_not_four():
    """Two lengths would do for this lemma. test_algorithm_2_full.py rejects halved lifespans."""
    assert rejects(covering, ALGORITHM_2.play_with_lifespans(Q(1, 4), stride=3))


def test_negative_control_the_smallest_level_is_born_and_not_the_largest():
    assert rejects(covering, ALGORITHM_3.play("smallest-level-born", stride=3))


def test_negative_control_a_schedule_made_for_a_larger_epsilon():
    s, t = 2, 2000  # For ε = 9/10 the lengths jump from 59 to 4189.
    alive = Full("9/10").schedule(horizon=t).alive(t)
    assert not covering_experts(s, t, alive, Full("1/10").epsilon)
