from fractions import Fraction as F

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from eflh_ref import Ball, Box, InputError, Simplex
from eflh_ref.arithmetic.parsing import vector
from eflh_ref.arithmetic.rounding import Unrounded
from eflh_ref.arithmetic.vectors import apply, diagonal, dot, matrix_sum, minus, norm_squared, outer

from ..helpers import domains, points

EXACT = Unrounded()


def assert_is_projection(K, x, y, A):
    """No direction that stays in K lowers (x − y)ᵀA(x − y)."""
    slope = apply(A, minus(x, y))
    slack = F(1, 10**30) if isinstance(K, Ball) else 0
    assert K.contains(x)
    assert dot(slope, minus(x, K.lowest(slope, Unrounded(256)))) <= slack


@settings(max_examples=150)
@given(domains(), st.data())
def test_projections_meet_their_optimality_conditions(K, data):
    y = vector(data.draw(points(K.dimension, -5, 5)))
    assert_is_projection(K, K.project(y, EXACT), y, diagonal(1, K.dimension))
    A = diagonal(mpq(1, 50), K.dimension)
    for g in map(vector, data.draw(st.lists(points(K.dimension), max_size=4))):
        A = matrix_sum(A, outer(g, g))
    assert_is_projection(K, K.project_in_norm(y, A, EXACT), y, A)


@pytest.mark.parametrize("K", [Box([0] * 30, [1] * 30), Ball([0] * 30, 1), Simplex(30)])
def test_the_a_norm_projection_does_not_list_the_faces(K):
    A = diagonal(mpq(1), 30)
    for n in range(1, 6):
        g = vector([(7 * n * i) % 11 - 5 for i in range(30)])
        A = matrix_sum(A, outer(g, g))
    y = vector([F((5 * i) % 13 - 6, 3) for i in range(30)])
    assert_is_projection(K, K.project_in_norm(y, A, EXACT), y, A)


def test_the_a_norm_projection_is_not_the_euclidean_one():
    # With x₀ held at 1, the derivative in x₁ is (1 − 2) + 2·x₁.
    K = Box([-1, -1], [1, 1])
    y = vector([2, 0])
    A = (vector([2, 1]), vector([1, 2]))
    assert K.project_in_norm(y, A, EXACT) == (1, F(1, 2))
    with pytest.raises(AssertionError):
        assert_is_projection(K, K.project(y, EXACT), y, A)


@given(domains(), st.data())
def test_lowest_diameter_and_reach(K, data):
    g, z, *ys = (vector(data.draw(points(K.dimension))) for _ in range(4))
    p, q = (K.project(y, EXACT) for y in ys)
    tiny = F(1, 10**30)
    assert K.contains(K.lowest(g, EXACT))
    assert dot(g, K.lowest(g, EXACT)) <= dot(g, p) + tiny
    assert norm_squared(minus(p, q)) <= K.diameter(EXACT) ** 2 + tiny
    assert norm_squared(minus(p, z)) <= K.reach_squared(z, EXACT) + tiny


def test_default_starts():
    assert Box([0, 2], [1, 6]).middle == (F(1, 2), 4)
    assert Ball([3, 4], 1).middle == (3, 4)
    assert Simplex(3).middle == (F(1, 3),) * 3


@pytest.mark.parametrize(
    ("kind", "arguments", "words"),
    [
        (Box, ([1], [0]), "empty"),
        (Box, ([1], [1]), "diameter is 0"),
        (Box, ([0, 0], [1]), "dimension"),
        (Box, ([], []), "entries"),
        (Ball, ([0], 0), "radius must be positive"),
        (Simplex, (1,), "diameter is 0"),
        (Simplex, (2.5,), "whole number"),
    ],
)
def test_bad_domains(kind, arguments, words):
    with pytest.raises(InputError, match=words):
        kind(*arguments)
