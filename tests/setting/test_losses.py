from fractions import Fraction as F

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from eflh_ref import (
    Absolute,
    Ball,
    Box,
    Linear,
    Logistic,
    LogWealth,
    Pinball,
    Quadratic,
    Simplex,
    Squared,
)
from eflh_ref.arithmetic.parsing import vector
from eflh_ref.arithmetic.rationals import HALF
from eflh_ref.arithmetic.rounding import Unrounded
from eflh_ref.arithmetic.vectors import dot, minus, norm_squared, plus, scaled
from eflh_ref.setting.domains import extent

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
        (
            Pinball([2, -3], 5, "1/4"),
            sympy.Max((5 - 2 * p + 3 * q) / 4, 3 * (2 * p - 3 * q - 5) / 4),
        ),
        (Absolute([2, -3], 5, ridge=3), abs(2 * p - 3 * q - 5) + 3 * (p * p + q * q) / 2),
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
    for loss in (Absolute([2], 1), Pinball([2], 1, "0.9")):
        assert loss.gradient((HALF,), EXACT) == (0,)


def test_a_huge_logistic_margin():
    loss = Logistic(["1e30"], 1)
    assert loss.value(vector([-1]), EXACT) == 10**30
    assert loss.gradient(vector([1]), EXACT) == (0,)


KINDS = [
    lambda a, y, ridge: Linear(a, ridge=ridge),
    lambda a, y, ridge: Pinball(a, y, "1/5", ridge=ridge),
    Quadratic,
    Squared,
    Absolute,
    Logistic,
    lambda a, y, ridge: LogWealth([abs(c) + HALF for c in a], ridge=ridge),
]


@settings(max_examples=400)
@given(domains(3), st.sampled_from(KINDS), st.sampled_from([0, 0, HALF, 3]), st.data())
def test_the_constants_hold_between_any_two_points(K, kind, ridge, data):
    a, *ys = (vector(data.draw(points(K.dimension))) for _ in range(3))
    loss = kind(a, 1, ridge=ridge)
    assume(not isinstance(loss, LogWealth) or extent(K, loss.r, EXACT)[0] > 0)
    (x, z), (G, alpha, lambda_) = (K.project(y, EXACT) for y in ys), loss.constants(K, EXACT)
    f, g = (lambda point: loss.value(point, EXACT)), loss.gradient(x, EXACT)
    assert norm_squared(g) <= G * G + TINY
    assert f(z) >= f(x) + dot(g, minus(z, x)) + lambda_ / 2 * norm_squared(minus(z, x)) - TINY
    if (H := loss.smoothness(K, EXACT)) is not None:
        assert f(z) <= f(x) + dot(g, minus(z, x)) + H / 2 * norm_squared(minus(z, x)) + TINY
    middle = f(scaled(HALF, plus(x, z)))
    alpha = 1 if alpha is None else alpha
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
        (Pinball([3, 4], 0, "1/5"), Ball([0, 0], 1), (4, 0, 0)),
        (Absolute([1], 0, ridge=2), Box([-1], [1]), (3, F(2, 9), 2)),
        (Logistic([1], 1), Box([0], [10**9]), (F(1, 2), 1, 0)),
        (LogWealth([3, 4]), Simplex(2), (F(5, 3), 1, F(1, 32))),
    ],
)
def test_the_constants_are_tight(loss, K, expected):
    assert loss.constants(K, EXACT) == expected


@pytest.mark.parametrize(
    ("loss", "formula", "steepest"),
    [
        (Quadratic([1], 3, ridge=1), 3 * (p - 1) ** 2 / 2 + p * p / 2, 1),
        (Squared([3], 1), (3 * p - 1) ** 2, 1),
        (Logistic([3], 1), sympy.log(1 + sympy.exp(-3 * p)), 0),
        (LogWealth([3]), -sympy.log(3 * p), sympy.Rational(1, 2)),
    ],
)
def test_smoothness_is_the_largest_second_derivative(loss, formula, steepest):
    H = loss.smoothness(Box([str(steepest)], [2]), EXACT)
    assert sympy.Rational(str(H)) == formula.diff(p, 2).subs(p, steepest)


def test_a_kink_has_no_smoothness():
    assert Absolute([1], 0, ridge=1).smoothness(Box([-1], [1]), EXACT) is None
