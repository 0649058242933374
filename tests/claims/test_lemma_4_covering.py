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

from .support.reals import huge_numbers, sqrt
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
    return [expert for expert in alive if s <= expert.born <= t - sqrt(t - s) / 2]


@given(st.integers(1, 600) | huge_numbers, st.integers(1, 600) | huge_numbers)
@example(s=25, length=18)
def test_property_some_expert_covers_the_end_of_any_interval(s, length):
    t = s + length - 1
    experts = covering_experts(s, t, SCHEDULE.alive(t))
    assert experts
    if length >= 8:
        assert any(t - expert.born >= expert.lifespan // 4 for expert in experts)


@given(st.integers(1, 10**30), st.integers(0, 3000))
def test_property_using_the_lemma_again_and_again_tiles_the_interval(s, n):
    t = s + n
    for expert, last_round in Basic().schedule(t + 1).chain(s, t):
        assert last_round == t
        assert expert in covering_experts(s, t, SCHEDULE.alive(t))
        t = expert.born - 1
    assert t == s - 1


def test_negative_control_a_schedule_whose_lifespans_stop_at_32():
    s, t = 1, 5000
    short_lived = [expert for expert in SCHEDULE.alive(t) if expert.lifespan <= 32]
    assert not covering_experts(s, t, short_lived)
