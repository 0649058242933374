"""Variables, textbook symbols and shorthands that all statements share."""

from fractions import Fraction
from typing import Any

from .checker.logic import series
from .checker.terms import Symbol, Term, choose, div, eq, exp, ln, power, sqrt, variables

# A statement holds for all values of its variables, which are these.
# The integers are mostly rounds (s, t, i), an expert's number (j), a level (k), and counters.
s, t, i, j, k, m, n, q, h = variables("s t i j k m n q h", "Int")
x, y, z, a, b, c, p, r, v = variables("x y z a b c p r v", "Real")
(theta,) = variables("theta", "Real")  # This is an exponent that stands in for ε.
# The points are a comparator u, a gradient g, and any two others.
u, g, X, Y = variables("u g X Y", "Point")
(S,) = variables("S", "Set")
(A,) = variables("A", "Matrix")

HALF = Fraction(1, 2)

# These symbols have their textbook meanings, of which a proof may use only what `facts.py` says.
floor = Symbol("floor", "Int")
d = Symbol("d", "Int")()  # The dimension of the space.
origin = Symbol("origin", "Point")()
axis = Symbol("axis", "Point")  # axis(i) is the i-th unit vector, for i from 1 to d.
member = Symbol("member", "Bool")  # member(X, S) says that X lies in the set S.
nearest = Symbol("nearest", "Point")  # nearest(S, Y) is the point of S that is nearest to Y.
# nearest_in_norm(S, A, Y) is the same in the norm of the matrix A.
nearest_in_norm = Symbol("nearest_in_norm", "Point")
value = Symbol("value")  # value(f, X) is f(X).
gradient = Symbol("gradient", "Point")  # gradient(f, X) is the subgradient that f reports at X.
scalar = Symbol("scalar", "Matrix")  # scalar(c) is c·I.
updated = Symbol("updated", "Matrix")  # updated(A, g) is A + g·gᵀ.
solve = Symbol("solve", "Point")  # solve(A, g) is A⁻¹g.
det = Symbol("det")
trace = Symbol("trace")


def square(point: Term) -> Term:
    """The squared Euclidean norm of a point."""
    return point @ point


def coordinate(point: Term, i: Term) -> Term:
    """The point's coordinate number i, counted from 1."""
    return point @ axis(i)


# partial_dot(X, Y, i) is the inner product of the first i coordinates.
partial_dot = series("partial_dot", [X, Y, i], coordinate(X, i) * coordinate(Y, i))


def least(first: Any, second: Term) -> Term:
    """The minimum of two numbers."""
    return choose(second >= first, first, second)


def most(first: Any, second: Term) -> Term:
    """The maximum of two numbers."""
    return choose(second <= first, first, second)


def absolute(number: Term) -> Term:
    """The absolute value."""
    return choose(number >= 0, number, -number)


def log2(number: Any) -> Term:
    """The logarithm to base 2."""
    return ln(number) / ln(2)


def power_3_4(number: Term) -> Term:
    """number^(3/4), written with square roots, which z3 can reason about."""
    return sqrt(sqrt(number)) ** 3


def divides(divisor: Any, whole: Term) -> Term:
    """The formula that the integer `divisor` divides the integer `whole`."""
    return eq(whole, divisor * div(whole, divisor))


class _Symbolic:
    """An arithmetic under which `eflh_ref`'s functions return formulas in place of numbers."""

    sqrt = sqrt
    log = ln
    exp = exp
    power = power
    min = staticmethod(least)


SYMBOLIC: Any = _Symbolic()
