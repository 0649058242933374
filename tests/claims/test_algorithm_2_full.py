"""Algorithm 2, the full version, is well defined: every step has a meaning, and every play lies in
the domain.

Level k has the length l_k = ⌊2^((1+ε)^k)/2⌋ + 1. It bears an expert in every round t for which l_k
divides t − 1, and that expert lives for 4·l_k rounds. As in all the claims, 0 < ε < 1.
"""

import pytest
from hypothesis import given
from mpmath import floor, mp, mpf

from eflh_ref import Full
from eflh_ref.adversaries.targets import Switching

from .support.games import Game
from .support.properties import assert_holds, rejects
from .support.reals import Q
from .support.steps import expert_step, in_domain, mean, multiplicative_weights, schedule
from .support.strategies import ANY_OGD, games_of_algorithm_2, short_search
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/algorithm-2.md explains."""
    assert verdict("algorithm-2") == {"as printed": "proved"}


@pytest.mark.parametrize("epsilon", ["1/100", "1/10", "1/4", "1/2", "99/100"])
@mp.workdps(200)
def test_property_the_lengths_are_those_of_line_2(epsilon):
    T, k, expected = 10**100, 1, {}
    while (size := 2 ** ((1 + mpf(epsilon)) ** k) / 2) <= T:
        expected[k] = int(floor(size)) + 1
        k += 1
    assert Full(epsilon).lengths(T) == expected


def test_property_a_level_needs_its_size_to_fit_the_horizon():
    assert Full("1/2").lengths(16) == {1: 2, 2: 3, 3: 6}  # 2^(1.5^4)/2 = 16.7
    assert Full("1/2").lengths(17) == {1: 2, 2: 3, 3: 6, 4: 17}


@short_search
@given(games_of_algorithm_2(ANY_OGD))
def test_property_every_round_follows_the_algorithm(game):
    run = game.play()
    assert_holds(schedule, run)  # lines 2 and 8: S_t is what the pruning rule says
    assert_holds(mean, run)  # line 6: x_t = Σ (w_j/W)·x_j
    assert_holds(multiplicative_weights, run)  # line 7: w_j grows by 1 + η_j·(ℓ(x_t) − ℓ(x_j))
    assert_holds(expert_step, run)  # each expert runs OGD from its start
    assert_holds(in_domain, run)


@pytest.mark.parametrize(
    ("rule", "mistake"),
    [
        (schedule, "born-a-round-early"),
        (mean, "worst-point"),
        (multiplicative_weights, "exponential-update"),
        (expert_step, "tuned-to-lifespan"),
        (in_domain, "no-projection"),
    ],
)
def test_negative_control_each_rule_rejects_a_wrong_learner(rule, mistake):
    assert rejects(rule, Game(Full("1/2"), 24, Switching(12)).play(mistake))


def test_negative_control_halved_lifespans():
    assert rejects(schedule, Game(Full("1/2"), 10, Switching(12)).play_with_lifespans(Q(1, 2)))
