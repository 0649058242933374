from fractions import Fraction as F

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from eflh_ref import Absolute, Ball, Box, Linear, Logistic, LogWealth, Quadratic, Simplex, Squared
from eflh_ref.arithmetic.rationals import HALF, vector
from eflh_ref.arithmetic.rounding import Unrounded
from eflh_ref.arithmetic.vectors import dot, minus, norm_squared, plus, scaled

from ..helpers import domains, points

EXACT, TINY = Unrounded(), F(1, 10**30)
p, q = sympy.symbols("p q", real=True)


@pytest.mark.parametrize(
    ("loss", "formula"),
    [
        (Linear([2, -3]), 2 * p - 3 * q),
        (Quadratic([1, 2], 3), 3 * ((p - 1) ** 2 + (q - 2) ** 2) / 2),
        (Squared([2, -3], 5), (2 * p - 3 * q - 5) ** 2),
        (Absolute([2, -3], 5), abs(2 * p - 3 * q - 5)),
        (Logistic([2, -3], 1), sympy.log(1 + sympy.exp(3 * q - 2 * p))),
        (Logistic([2, -3], -1), sympy.log(1 + sympy.exp(2 * p - 3 * q))),
        (LogWealth([2, 3]), -sympy.log(2 * p + 3 * q)),
    ],
)
@pytest.mark.parametrize("x", [("1/3", "1/2"), ("7", "1/5")])
def test_values_and_gradients_against_sympy(loss, formula, x):
    at = dict(zip((p, q), map(sympy.Rational, x)))
    ours = (loss.value(vector(x), EXACT), *loss.gradient(vector(x), EXACT))
    for mine, theirs in zip(ours, (formula, formula.diff(p), formula.diff(q)), strict=True):
        assert abs((sympy.Rational(str(mine)) - theirs.subs(at)).evalf(60)) < 1e-36


def test_the_subgradient_at_a_kink_is_0():
    assert Absolute([2], 1).gradient((HALF,), EXACT) == (0,)


def test_a_huge_logistic_margin():
    loss = Logistic(["1e30"], 1)
    assert loss.value(vector([-1]), EXACT) == 10**30
    assert loss.gradient(vector([1]), EXACT) == (0,)


@settings(max_examples=150)
@given(domains(3), st.sampled_from([Linear, Quadratic, Squared, Absolute, Logistic]), st.data())
def test_the_constants_hold_between_any_two_points(K, kind, data):
    a, *ys = (vector(data.draw(points(K.dimension))) for _ in range(3))
    loss = kind(a) if kind is Linear else kind(a, 1)
    (x, z), (G, alpha, lambda_) = (K.project(y, EXACT) for y in ys), loss.constants(K, EXACT)
    f, g = (lambda point: loss.value(point, EXACT)), loss.gradient(x, EXACT)
    assert norm_squared(g) <= G * G + TINY
    assert f(z) >= f(x) + dot(g, minus(z, x)) + lambda_ / 2 * norm_squared(minus(z, x)) - TINY
    middle, alpha = f(scaled(HALF, plus(x, z))), 1 if alpha is None else alpha
    assert sum(EXACT.exp(alpha * (middle - f(end))) for end in (x, z)) <= 2 + TINY


@pytest.mark.parametrize(
    ("loss", "K", "expected"),
    [
        (Linear(["3/5", "4/5"]), Simplex(2), (1, 0, 0)),
        (Quadratic([1], 3), Box([-1], [1]), (6, F(1, 12), 3)),
        (Quadratic([3, 4], 1), Ball([0, 0], 1), (6, F(1, 36), 1)),
        (Squared([2], 1), Box([-1], [1]), (12, F(1, 18), 8)),
        (Squared([3, 4], 0), Ball([0, 0], 1), (50, F(1, 50), 0)),
        (Absolute([3, 4], 0), Ball([0, 0], 1), (5, 0, 0)),
        (Logistic([1], 1), Box([0], [10**9]), (F(1, 2), 1, 0)),
        (LogWealth([3, 4]), Simplex(2), (F(5, 3), 1, F(1, 32))),
    ],
)
def test_the_constants_are_tight(loss, K, expected):
    assert loss.constants(K, EXACT) == expected
