"""Algorithm 1, the basic version, is well defined: every step has a meaning, and every play lies in
the domain.

As printed it is not: line 3 gives no lifespan to the experts of rounds 32, 64, 96, 160, …

Repair: the expert of round t has the largest level k ≥ 0 for which 2^(2^k − 1) divides t, and
lives for 2^(2^k + 1) rounds.
"""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from eflh_ref import Basic
from eflh_ref.adversaries.targets import Switching
from proofs_check.evidence import as_printed

from .support.games import Game
from .support.properties import assert_holds, rejects
from .support.reals import huge_numbers
from .support.steps import expert_step, in_domain, mean, multiplicative_weights, schedule
from .support.strategies import ANY_OGD, games_of_algorithm_1, short_search
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/algorithm-1.md explains."""
    assert verdict("algorithm-1") == {"as printed": "undefined", "repaired": "proved"}


def lifespan(t):
    """The lifespan of the one expert that is born in round t."""
    (life,) = Basic().schedule(t + 1).born(t)
    return life.lifespan


@given(st.integers(1, 1100) | huge_numbers)
@example(32)
def test_property_every_round_has_the_repaired_lifespan(t):
    k = max(k for k in range(10) if t % 2 ** (2**k - 1) == 0)
    assert lifespan(t) == 2 ** (2**k + 1)


def test_property_the_repair_agrees_with_the_printed_rule_wherever_that_is_defined():
    for t in [*range(1, 1100), 32768, 65536]:
        assert as_printed.lifespans(t) in ([], [lifespan(t)])
    lifespans = {t: lifespan(t) for t in (1, 2, 4, 8, 32, 64, 128, 32768)}
    assert lifespans == {1: 4, 2: 8, 4: 8, 8: 32, 32: 32, 64: 32, 128: 512, 32768: 131072}


@short_search
@given(games_of_algorithm_1(ANY_OGD))
def test_property_every_round_follows_the_algorithm(game):
    run = game.play()
    assert_holds(schedule, run)  # lines 3 and 10: S_t is what the pruning rule says
    assert_holds(mean, run)  # line 6: x_t = Σ (w_j/W)·x_j
    assert_holds(multiplicative_weights, run)  # line 8: w_j grows by 1 + η_j·(ℓ(x_t) − ℓ(x_j))
    assert_holds(expert_step, run)  # each expert runs OGD from its start
    assert_holds(in_domain, run)


@pytest.mark.parametrize(
    ("rule", "mistake"),
    [
        (schedule, "printed-pruning-rule"),
        (mean, "worst-point"),
        (multiplicative_weights, "flipped-sign"),
        (expert_step, "warm-start"),
        (in_domain, "no-projection"),
    ],
)
def test_negative_control_each_rule_rejects_a_wrong_learner(rule, mistake):
    assert rejects(rule, Game(Basic(), 40, Switching(12)).play(mistake))
