"""Theorem 11 with its true exponent. This is our result.

Against comparators of ℓ₁ path length P, the repaired Algorithm 3 has a dynamic regret of at most

    max(T^γ, T^((1+2ε)/(3+2ε))·P^(2/(3+2ε)))·(3·R(1) + σ(1)),    where γ = ε/(1 + ε).

R is the bound of test_lemma_12_sharp.py, and R(1) is O(log T / ε). The paper's exponent of T is
1/3 + ε. σ is as in test_theorem_11_dynamic_regret.py, which also says what these games can reject.
"""

from dataclasses import replace

import pytest
import sympy

from .support.comparators import following_the_target
from .support.properties import Comparison, assert_holds, rejects, table_row
from .support.reals import Q, maximum, power
from .support.signs import always_at_most, always_equal
from .support.verdicts import verdict
from .test_lemma_12_exp_concave_regret import R
from .test_theorem_11_dynamic_regret import games_for_a_rate, sigma


def test_verdict():
    """Run the machine check, which docs/proofs/theorem-11-sharp.md explains."""
    assert verdict("theorem-11-sharp") == {"as printed": "proved"}


def test_calculation_the_block_length_that_balances_the_two_terms():
    """Up to logarithms R(m) is m^γ and σ(m) is m, so the bound is (T/m)·m^γ + m^((1+γ)/2)·P."""
    T, P, epsilon = sympy.symbols("T P epsilon", positive=True)
    gamma = epsilon / (1 + epsilon)
    m = (T / P) ** (2 / (3 - gamma))
    exponent = (1 + 2 * epsilon) / (3 + 2 * epsilon)
    rate = T**exponent * P ** (2 / (3 + 2 * epsilon))

    assert always_equal(T / m * m**gamma, rate)
    assert always_equal(m ** ((1 + gamma) / 2) * P, rate)
    assert always_at_most(exponent, sympy.Rational(1, 3) + epsilon)


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Theorem 11, sharp")
def theorem_11_sharp(run):
    """The regret against moving comparators u is within the bound."""
    T, epsilon = run.T, run.setup.algorithm.epsilon
    gamma = epsilon / (1 + epsilon)
    for u in following_the_target(run, scales=[0, Q(1, 256), 1]):
        rate_in_T = power(T, (1 + 2 * epsilon) / (3 + 2 * epsilon))
        rate_in_P = power(u.path_l1, 2 / (3 + 2 * epsilon))
        factor = maximum(power(T, gamma), rate_in_T * rate_in_P)
        bound = factor * (3 * R(run, 1, exponent=gamma) + sigma(run, 1))
        yield Comparison(1, T, measured=run.dynamic_regret(u.points), bound=bound)


@games_for_a_rate(radius=Q(1, 75))
@pytest.mark.parametrize("warm_start", [False, True])
def test_property_where_it_can_fail(game, wrong_learner, warm_start):
    assert_holds(theorem_11_sharp, replace(game, warm_start=warm_start).play_long())


@games_for_a_rate(radius=Q(1, 75))
def test_negative_control_in_the_same_games(game, wrong_learner):
    assert rejects(theorem_11_sharp, game.play_long(wrong_learner))
