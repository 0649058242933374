from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp, mpf

from eflh_ref import InputError
from eflh_ref.arithmetic.enclosures import Enclosing, Undecided, decide, floor, lower, upper
from eflh_ref.arithmetic.formatting import brief, exact_text, fraction_text
from eflh_ref.arithmetic.parsing import rational, vector
from eflh_ref.arithmetic.rationals import ONE
from eflh_ref.arithmetic.rounding import Rounded, Unrounded

positives = st.builds(
    lambda n, d, e: mpq(n, d) * mpq(2) ** e, *[st.integers(1, 10**20)] * 2, st.integers(-300, 300)
)


@pytest.mark.parametrize(
    "value",
    ["0.1", "1/10", " 1e-1 ", "+.1", "00.10", 0.1, F(1, 10), Decimal("0.1"), np.float32(0.1)],
)
def test_every_way_to_write_a_tenth(value):
    assert rational(value) == F(1, 10)


@pytest.mark.parametrize(
    "value",
    ["nan", float("inf"), np.nan, "1/0", "", "0x10", "1_0", "1e999999999", "1+1", True, None, 1j],
)
def test_what_is_not_a_number(value):
    with pytest.raises(InputError, match="width"):
        rational(value, "width")


@pytest.mark.parametrize("value", ["12", 3, {1: 2}, {1}, np.eye(2), [[1]]])
def test_what_is_not_a_vector(value):
    with pytest.raises(InputError, match="start"):
        vector(value, "start")


def test_numbers_past_pythons_digit_limit():
    text = f"{'1' * 5000}/1{'0' * 5001}"
    assert fraction_text(rational(text)) == text
    assert brief(rational(text), 3) == "0.0111"
    with pytest.raises(InputError, match="limit"):
        rational("1" * 200_000)


@given(positives, st.sampled_from([1, -1]))
def test_writing(q, sign):
    q *= sign
    assert rational(exact_text(q)) == rational(fraction_text(q)) == q
    assert rational(brief(q, 3, -1)) <= q <= rational(brief(q, 3, +1))


@given(positives)
@mp.workdps(200)
def test_roots_and_logarithms_against_mpmath(q):
    x, exact = mpf(str(q)), Unrounded()
    assert q * (1 - mpq(2) ** -126) <= exact.sqrt(q) ** 2 <= q
    assert abs(mpf(str(exact.log(q))) - mp.log(x)) <= abs(mp.log(x)) * mpf(2) ** -128
    with Enclosing() as reals:
        for ours, theirs in [(reals.log(q), mp.log(x)), (reals.power(q, ONE / 3), mp.cbrt(x))]:
            assert mpf(str(lower(ours))) <= theirs <= mpf(str(upper(ours)))


@given(st.lists(positives, min_size=1, max_size=30))
def test_shares_are_positive_sum_to_1_and_are_close(weights):
    rounded = Rounded(128, (ONE,), ONE, ONE)
    shares = rounded.shares(list(map(rounded.weight, weights)))
    assert min(shares) > 0
    assert sum(shares) == 1
    error = sum(abs(share - w / sum(weights)) for share, w in zip(shares, weights))
    assert error <= mpq(2 * (len(weights) + 4), 2**128)


def test_balls_never_guess():
    with Enclosing() as reals, pytest.raises(Undecided):
        assert reals.sqrt(2 * ONE) * reals.sqrt(2 * ONE) < 2
    assert decide(lambda reals: floor(reals.sqrt(mpq(4**500 - 1))), 2**12) == 2**500 - 1
