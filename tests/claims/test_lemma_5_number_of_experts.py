"""Lemma 5. Algorithm 1 has O(log log T) live experts.

Explicitly, |S_t| ≤ 4·⌊log₂(1 + log₂ t)⌋ + 1, and no level has more than four experts alive.

This is for the repaired schedule, with an expert of lifespan l alive on [i, i + l − 1]. The paper's
appendix has [i, i + l], and then a level can have five.
"""

from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import FLH, Basic
from eflh_ref.adversaries.targets import Steady

from .support.games import Game
from .support.reals import huge_numbers
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/lemma-5.md explains."""
    assert verdict("lemma-5") == {"as printed": "proved"}


def are_few(S_t, t):
    """Whether |S_t| ≤ 4·⌊log₂(1 + log₂ t)⌋ + 1, with at most four of each level."""
    k = max(k for k in range(20) if 2 ** (2**k - 1) <= t)  # ⌊log₂(1 + log₂ t)⌋, exactly
    of_each_level = Counter(expert.level for expert in S_t)
    return len(S_t) <= 4 * k + 1 and max(of_each_level.values()) <= 4


@given(st.integers(1, 600) | huge_numbers)
def test_property_in_any_round(t):
    assert are_few(Basic().schedule(t + 1).alive(t), t)


def test_negative_control_follow_the_leading_history_keeps_log_t_experts():
    t = 10**6
    assert not are_few(FLH(alpha=1).schedule(t).alive(t), t)


def test_negative_control_lifespans_that_are_one_round_too_long():
    run = Game(Basic(), 40, Steady()).play("lifespan-one-too-long")
    assert not are_few(run.trace[-1].experts, t=40)
