"""Variables, textbook symbols and shorthands that all statements share."""

from fractions import Fraction
from typing import Any

from .checker.logic import series
from .checker.terms import Symbol, Term, choose, div, eq, exp, ln, power, sqrt, variables

# Integers: rounds s, t, i; an expert's number j; a level k; counters.
s, t, i, j, k, m, n, q, h = variables("s t i j k m n q h", "Int")
x, y, z, a, b, c, p, r, v = variables("x y z a b c p r v", "Real")
# Points: a comparator u, a gradient g, and any others.
u, g, X, Y = variables("u g X Y", "Point")
(S,), (A,) = variables("S", "Set"), variables("A", "Matrix")

HALF = Fraction(1, 2)
floor = Symbol("floor", "Int")

# The space has the dimension d, and the unit vectors axis(1), …, axis(d).
d, origin, axis = Symbol("d", "Int")(), Symbol("origin", "Point")(), Symbol("axis", "Point")
member = Symbol("member", "Bool")
nearest = Symbol("nearest", "Point")  # of a set, to a point
nearest_in_norm = Symbol("nearest_in_norm", "Point")  # of a set, in a matrix's norm, to a point
value, gradient = Symbol("value"), Symbol("gradient", "Point")  # of a function, at a point
scalar, updated = Symbol("scalar", "Matrix"), Symbol("updated", "Matrix")  # c·I, and A + g·gᵀ
solve, det, trace = Symbol("solve", "Point"), Symbol("det"), Symbol("trace")  # solve(A, g) is A⁻¹g


def square(point: Term) -> Term:
    """The squared Euclidean norm."""
    return point @ point


def coordinate(point: Term, i: Term) -> Term:
    return point @ axis(i)


partial_dot = series("partial_dot", [X, Y, i], coordinate(X, i) * coordinate(Y, i))


def least(first: Any, second: Term) -> Term:
    return choose(second >= first, first, second)


def most(first: Any, second: Term) -> Term:
    return choose(second <= first, first, second)


def absolute(number: Term) -> Term:
    return choose(number >= 0, number, -number)


def log2(number: Any) -> Term:
    return ln(number) / ln(2)


def power_3_4(number: Term) -> Term:
    return sqrt(sqrt(number)) ** 3


def divides(divisor: Any, whole: Term) -> Term:
    return eq(whole, divisor * div(whole, divisor))


class _Symbolic:
    """The arithmetic under which `eflh_ref`'s functions return formulas."""

    sqrt, log, exp, power = sqrt, ln, exp, power
    min = staticmethod(least)


SYMBOLIC: Any = _Symbolic()
