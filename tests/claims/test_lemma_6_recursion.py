"""Lemma 6, the recursion behind Theorem 3. For x ≥ 1,

    6·(x − √x/2)^(3/4) + √(√x/2) ≤ 6·x^(3/4).

The statement stands. The printed proof assumes y ≥ 1 for y = √(√x/2), where only y² ≥ 1/2 is given.
"""

import sympy
from hypothesis import example, given

from .support.reals import Q, between_0_and_1, huge_numbers, power, sqrt
from .support.signs import always_at_most, always_equal, p
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/lemma-6.md explains."""
    assert verdict("lemma-6") == {"as printed": "proved"}


def test_calculation_the_printed_proof():
    y, root_2 = sympy.Symbol("y", positive=True), sympy.sqrt(2)

    # Substitute y = √(√x/2).
    x = 4 * y**4
    assert always_equal(sympy.sqrt(sympy.sqrt(x) / 2), y)
    assert always_equal(6 * x ** sympy.Rational(3, 4), 12 * root_2 * y**3)

    # Both sides are positive for x ≥ 1. Raise them to the fourth power, and cancel y⁴.
    any_y = sympy.sqrt(sympy.Rational(1, 2) + p)  # p is any positive number
    assert always_at_most(1, 12 * root_2 * any_y**2)
    powered = (12 * root_2 * y**3 - y) ** 4 - 6**4 * (4 * y**4 - y**2) ** 3
    reduced = (12 * root_2 * y**2 - 1) ** 4 - 1296 * y**2 * (4 * y**2 - 1) ** 3
    assert always_equal(powered, y**4 * reduced)

    printed = (62208 - 13824 * root_2) * y**6 - 13824 * y**4 + (1296 - 48 * root_2) * y**2 + 1
    assert always_equal(reduced, printed)

    # Here is the gap: y is below 1 at x = 1. The polynomial is positive there all the same.
    assert any_y.subs(p, 0) < 1
    assert always_at_most(0, printed.subs(y, any_y).expand())


def lemma_6(x, exponent):
    """The inequality, with `exponent` for its 3/4."""
    piece = sqrt(x) / 2
    return 6 * power(x - piece, exponent) + sqrt(piece) <= 6 * power(x, exponent)


@given(huge_numbers, between_0_and_1)
@example(whole_part=1, fraction=Q(0))
def test_property_up_to_huge_values(whole_part, fraction):
    assert lemma_6(whole_part + fraction, exponent=Q(3, 4))


def test_negative_control_a_smaller_exponent():
    assert not lemma_6(2**128, exponent=Q(7, 10))
