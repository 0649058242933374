"""Proposition 9, the lower bound for the look-back technique: short pieces force a large regret.

Let R(y − x) + C1·√x ≤ R(y) for every y > 1, with a piece 0 < x(y) < min(C2·y^(1/n), y/2). Then

    R(y) ≥ C1/(2·√C2)·y^(1 − 1/(2n)).

As printed this is false, since a bounded R meets the hypotheses if the pieces may shrink to 0.

Repair: take whole numbers with x ≥ 1, n ≥ 1 and R(1) ≥ C1, as the printed proof does.
"""

from random import Random

import sympy
from gmpy2 import iroot
from hypothesis import given
from hypothesis import strategies as st

from .support.reals import Q, power, sqrt
from .support.signs import always_at_most, always_equal, at_most_up_to, p
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/proposition-9.md explains."""
    assert verdict("proposition-9") == {"as printed": "refuted", "repaired": "proved"}


def test_calculation_the_step_of_the_induction():
    # p is any positive number. These two lines give (1 − z)^β ≥ 1 − 2·β·z, for z up to 1/2.
    assert at_most_up_to(sympy.Rational(1, 2), -2 * p, sympy.log(1 - p))
    assert always_at_most(1 - p, sympy.exp(-p))

    # So a piece x lowers the claimed bound by at most `lost`, and its own cost C1·√x covers that.
    y, C1, C2, q = sympy.symbols("y C1 C2 q", positive=True)
    n = 1 + q
    beta = 1 - 1 / (2 * n)
    x = C2 * y ** (1 / n) / (1 + p) ** 2  # any allowed piece
    lost = C1 / (2 * sympy.sqrt(C2)) * y**beta * 2 * beta * x / y
    assert always_equal(lost / (C1 * sympy.sqrt(x)), beta / (1 + p))
    assert always_at_most(beta / (1 + p), 1)


def proposition_9(y, piece, C1, C2, n):
    """Whether the least R that solves the recursion with these pieces meets the lower bound."""
    R, rest = Q(C1), y  # R(1) = C1
    while rest > 1:
        x = piece(rest)
        R += C1 * sqrt(x)
        rest -= x
    return R >= C1 / (2 * sqrt(C2)) * power(y, 1 - Q(1, 2 * n))


@given(st.integers(1, 3000), st.integers(1, 5), st.integers(1, 5), st.integers(1, 4), st.integers())
def test_property_for_any_short_pieces(y, C1, C2, n, seed):
    random = Random(seed)

    def piece(y):
        longest = min(int(iroot(C2**n * y, n)[0]), y // 2)
        return random.choice([longest, random.randint(1, longest)])

    assert proposition_9(y, piece, C1, C2, n)


def test_negative_control_long_pieces_escape_the_bound():
    """Pieces of y/2, like Follow-the-Leading-History's, give R(y) = O(√y)."""
    assert not proposition_9(2**20, lambda y: y // 2, C1=1, C2=1, n=2)
