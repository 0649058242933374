"""Lemma 4, the covering lemma of Algorithm 1.

For any interval [s, t], some expert born in a round i with s ≤ i ≤ t − √(t − s)/2 is alive in
round t. The paragraph after the lemma adds that this expert has lived a quarter of its lifespan.

This is for the repaired schedule. The statement stands, but the printed proof can choose an expert
that is born before s, as it does on [25, 42].
"""

import sympy
from hypothesis import example, given
from hypothesis import strategies as st

from eflh_ref import Basic
from eflh_ref.adversaries.targets import Steady

from .support.games import Game
from .support.properties import assert_holds, rejects, table_row, true_in_round
from .support.reals import Q, huge_numbers, sqrt
from .support.signs import always_equal
from .support.verdicts import verdict

SCHEDULE = Basic().schedule(horizon=2**270)


def test_verdict():
    """Run the machine check, which docs/proofs/lemma-4.md explains."""
    assert verdict("lemma-4") == {"as printed": "proved"}


def test_calculation_a_period_is_long_enough_and_a_lifespan_holds_four():
    k = sympy.Symbol("k", positive=True)
    period, lifespan, longest_interval = 2 ** (2**k - 1), 2 ** (2**k + 1), 2 ** (2 ** (k + 1))
    assert always_equal(sympy.sqrt(longest_interval) / 2, period)
    assert always_equal(lifespan, 4 * period)


def covering_experts(s, t, alive):
    """Those of the experts alive in round t that Lemma 4 asks for."""
    latest_birth = t - sqrt(t - s) / 2
    return [expert for expert in alive if s <= expert.born <= latest_birth]


def lemma_4(s, t, alive):
    """Whether there is one, and from 8 rounds on, one that has lived a quarter of its lifespan."""
    experts = covering_experts(s, t, alive)
    if t - s + 1 < 8:
        return bool(experts)
    return any(t - expert.born >= expert.lifespan // 4 for expert in experts)


@given(st.integers(1, 600) | huge_numbers, st.integers(1, 600) | huge_numbers)
@example(s=25, length=18)
def test_property_some_expert_covers_the_end_of_any_interval(s, length):
    t = s + length - 1
    assert lemma_4(s, t, SCHEDULE.alive(t))


@given(st.integers(1, 10**30), st.integers(0, 3000))
def test_property_using_the_lemma_again_and_again_tiles_the_interval(s, n):
    t = s + n
    for expert, last_round in Basic().schedule(t + 1).chain(s, t):
        assert last_round == t
        assert expert in covering_experts(s, t, SCHEDULE.alive(t))
        t = expert.born - 1
    assert t == s - 1


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Lemma 4")
def covering(run):
    """The lemma holds of the experts that really run, and they include the one of its proof."""
    for s, t in run.intervals():
        running = [j.state for j in run.experts[t]]
        followed = SCHEDULE.covering_expert(s, t)
        is_running = any(expert.born == followed.born for expert in running)
        yield true_in_round(t, is_running and lemma_4(s, t, running))


GAME = Game(Basic(), 600, Steady())  # long enough for the first expert of level 3 to be needed


def test_property_in_the_algorithm_that_runs():
    assert_holds(covering, GAME.play(stride=7))


def test_negative_control_halved_lifespans():
    """Some expert then still covers each interval, but the one that the proofs follow has died."""
    assert rejects(covering, GAME.play_with_lifespans(Q(1, 2), stride=7))


def test_negative_control_lifespans_that_stop_at_32():
    assert rejects(covering, GAME.play("no-level-3", stride=7))
