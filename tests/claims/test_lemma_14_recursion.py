"""Lemma 14, the recursion behind Theorem 8. For x ≥ 1 and ε < 1/2,

    8·(x − x^(1−ε)/2)^((1+ε)/2) + (x/2)^((1−ε)/2) ≤ 8·x^((1+ε)/2).

It is proved for all of 0 ≤ ε ≤ 1.
"""

import sympy
from hypothesis import given

from .support.reals import Q, between_0_and_1, huge_numbers, power
from .support.signs import always_at_most, always_equal, at_most_up_to, p
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/lemma-14.md explains."""
    assert verdict("lemma-14") == {"as printed": "proved"}


def test_calculation_the_printed_proof():
    x, q = sympy.symbols("x q", positive=True)
    epsilon = q / (1 + q)  # any number between 0 and 1
    a, b = (1 + epsilon) / 2, (1 - epsilon) / 2

    # Factor x out.
    assert always_equal(x - x ** (1 - epsilon) / 2, x * (1 - x**-epsilon / 2))

    # (1 − z)^a ≤ 1 − a·z/2, because ln(1 − z) ≤ −z, and exp(−z) ≤ 1 − z/2 up to z = 1.
    z = p / (1 + p)  # p is any positive number
    assert always_at_most(sympy.log(sympy.together(1 - z)), -z)
    assert at_most_up_to(1, sympy.exp(-p), 1 - p / 2)

    # That leaves a gap of at least x^b/8, and eight of those pay for (x/2)^b.
    assert always_equal(x**a * (1 + epsilon) / 8 * x**-epsilon, (1 + epsilon) / 8 * x**b)
    assert always_at_most(b * sympy.log(x / 2), b * sympy.log(x))


def lemma_14(x, epsilon, constant):
    """The inequality, with `constant` for its 8."""
    a, b = (1 + epsilon) / 2, (1 - epsilon) / 2
    piece = power(x, 1 - epsilon) / 2
    return constant * power(x - piece, a) + power(Q(x, 2), b) <= constant * power(x, a)


@given(huge_numbers, between_0_and_1)
def test_property_up_to_huge_values(x, epsilon):
    assert lemma_14(x, epsilon, constant=8)


def test_negative_control_the_constant_2():
    assert not lemma_14(2**128, Q(1, 4), constant=2)
