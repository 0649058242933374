"""Proposition 10. Let an expert's regret be x^α, and let the aim be a regret of y^β, where
0 ≤ α ≤ 1/2 and α < β < 1. Then the piece x = y^((1−β)/(1−α)) gives

1. x^α ≤ (2/β)·(y^β − (y − x)^β), and
2. an overhead of O((1−β)/(β−α)·log log T).

A piece of a smaller order breaks item 1. The paper's "x = Θ(…)" means some such x, and not all.
"""

import sympy
from hypothesis import given

from .support.reals import Q, between_0_and_1, huge_numbers, power
from .support.signs import always_equal
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/proposition-10.md explains."""
    assert verdict("proposition-10") == {"as printed": "proved"}


def test_calculation_the_estimate():
    """It uses (1 − z)^β ≤ 1 − β·z/2, whose two steps are in test_lemma_14_recursion.py."""
    y, q, r = sympy.symbols("y q r", positive=True)
    alpha, beta = 1 - q, 1 - r  # any numbers below 1
    gamma = (1 - beta) / (1 - alpha)
    z = y ** ((alpha - beta) / (1 - alpha))

    # Item 1: the piece x = y^γ is the fraction z of y, and so lowers y^β by β·x^α/2 or more.
    assert always_equal(y - y**gamma, y * (1 - z))
    assert always_equal(y**beta * beta * z / 2, beta * y ** (alpha * gamma) / 2)
    # Item 2: lengths 2^(ρ^k) with this ratio ρ leave pieces of y^γ.
    assert always_equal(1 + (beta - alpha) / (1 - beta), 1 / gamma)


def item_1(x, y, alpha, beta):
    """Whether the piece x pays for its expert's regret."""
    return power(x, alpha) <= 2 / beta * (power(y, beta) - power(y - x, beta))


@given(huge_numbers, between_0_and_1, between_0_and_1)
def test_property_the_papers_piece_is_long_enough(y, a, b):
    alpha = a / 2
    beta = alpha + b * (1 - alpha)
    assert item_1(power(y, (1 - beta) / (1 - alpha)), y, alpha, beta)


def test_negative_control_a_piece_of_a_smaller_order():
    y = 2**64  # for these exponents, the paper's piece is y^(1/2)
    assert not item_1(power(y, Q(2, 5)), y, alpha=Q(1, 2), beta=Q(3, 4))
