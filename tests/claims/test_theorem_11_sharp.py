"""Theorem 11 with a better exponent. This is our result.

Against comparators of ℓ₁ path length P, the repaired Algorithm 3 has a dynamic regret of at most

    max(T^ε, T^((1+ε)/(3−ε))·P^(2·(1−ε)/(3−ε)))·(3·R(1) + σ(1)).

R and σ are as in test_theorem_11_dynamic_regret.py, and R(1) is O(log T / ε). The paper's exponent
of T is 1/3 + ε.
"""

import sympy
from hypothesis import given

from eflh_ref.adversaries.targets import Steady

from .support.comparators import following_the_target
from .support.games import kink_on_a_ball
from .support.properties import Comparison, assert_holds, not_vacuous, rejects, table_row
from .support.reals import Q, maximum, power
from .support.signs import always_at_most, always_equal
from .support.strategies import long_search, slow_adversaries
from .support.verdicts import verdict
from .support.wrong_learners import NeverMoving
from .test_lemma_12_exp_concave_regret import R
from .test_theorem_11_dynamic_regret import sigma

T = 6000


def test_verdict():
    """Run the machine check, which docs/proofs/theorem-11-sharp.md explains."""
    assert verdict("theorem-11-sharp") == {"as printed": "proved"}


def test_calculation_the_block_length_that_balances_the_two_terms():
    """Up to logarithms R(m) is m^ε and σ(m) is m, so the bound is (T/m)·m^ε + m^((1+ε)/2)·P."""
    T, P, q = sympy.symbols("T P q", positive=True)
    epsilon = q / (1 + q)  # any number between 0 and 1
    m = (T / P) ** (2 / (3 - epsilon))
    exponent = (1 + epsilon) / (3 - epsilon)
    rate = T**exponent * P ** (2 * (1 - epsilon) / (3 - epsilon))

    assert always_equal(T / m * m**epsilon, rate)
    assert always_equal(m ** ((1 + epsilon) / 2) * P, rate)
    assert always_at_most(exponent, sympy.Rational(1, 3) + epsilon)


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Theorem 11, sharp")
def theorem_11_sharp(run):
    """The regret against moving comparators u is within the bound. Their paths are short."""
    epsilon = run.setup.algorithm.epsilon
    for u in following_the_target(run, scales=[Q(n, 512) for n in range(8)]):
        P = u.path_l1
        rate = power(T, (1 + epsilon) / (3 - epsilon)) * power(P, 2 * (1 - epsilon) / (3 - epsilon))
        bound = maximum(power(T, epsilon), rate) * (3 * R(run, 1) + sigma(run, 1))
        yield Comparison(1, T, measured=run.dynamic_regret(u.points), bound=bound)


# `not_vacuous` fails unless that many of the bounds are below the trivial one.
@not_vacuous(theorem_11_sharp, at_least=10)
@long_search(games=2)
@given(slow_adversaries(T))
def test_property_on_a_moving_kink(adversary):
    assert_holds(theorem_11_sharp, kink_on_a_ball(T, adversary).play_long())


def test_negative_control_a_learner_that_plays_the_worst_point():
    game = kink_on_a_ball(T, Steady())
    assert rejects(theorem_11_sharp, game.play_long(NeverMoving))
