"""Textbook facts about arbitrary numbers, points, convex sets and matrices.

These and the rules of the model are the allow-list: all that a proof may use without proving it.
None mentions an algorithm or a run. Each has a name, hypotheses and a conclusion, and holds for all
values of its variables. `notation.py` explains the symbols.
"""

from .checker.logic import Statement, statements_in
from .checker.terms import both, choose, div, eq, exp, form, iff, implies, ln, power
from .notation import (
    A,
    S,
    X,
    Y,
    a,
    axis,
    c,
    d,
    det,
    floor,
    g,
    h,
    i,
    k,
    least,
    member,
    n,
    nearest,
    nearest_in_norm,
    origin,
    partial_dot,
    scalar,
    solve,
    square,
    trace,
    u,
    updated,
    x,
    y,
)

# Integers.
division = Statement(
    "division with remainder", [h >= 1], (h * div(n, h) <= n) & (n < h * div(n, h) + h)
)
whole_part = Statement("the floor", [], (floor(x) <= x) & (x < floor(x) + 1))

# Logarithms, exponentials and powers.
ln_product = Statement("the logarithm of a product", [x > 0, y > 0], eq(ln(x * y), ln(x) + ln(y)))
ln_increasing = Statement(
    "the logarithm increases",
    [x > 0, y > 0],
    iff(x <= y, ln(x) <= ln(y)) & iff(y <= x, ln(y) <= ln(x)),
)
ln_above = Statement("ln x ≤ x − 1", [x > 0], ln(x) <= x - 1)
ln_well_above = Statement(
    "ln(1 + x) ≤ x − x²/4 for x ≤ 1", [x > -1, x <= 1], ln(1 + x) <= x - x * x / 4
)
ln_well_below = Statement(
    "ln(1 + x) ≥ x − x²/(2·min(1, 1 + x))", [x > -1], x - x * x / (2 * least(1, 1 + x)) <= ln(1 + x)
)
exp_inverse = Statement("exp inverts ln", [], (exp(x) > 0) & eq(ln(exp(x)), x))
real_power = Statement(
    "x^a is exp(a·ln x)", [x > 0], (power(x, a) > 0) & eq(ln(power(x, a)), a * ln(x))
)
zero_power = Statement("0^a is 0", [eq(x, 0), a > 0], eq(power(x, a), 0))
bernoulli = Statement(
    "Bernoulli's inequality", [x > 0, a >= 0, a <= 1], power(x, a) <= 1 + a * (x - 1)
)

# Points. X @ Y is the inner product, and square(X) is X @ X.
norm = Statement("a squared norm is not negative", [], (square(X) >= 0) & eq(X @ origin, 0))
apart = Statement("points at distance 0 are equal", [square(X - Y) <= 0], eq(X, Y))
cauchy_schwarz = Statement(
    "the Cauchy–Schwarz inequality", [], (X @ Y) ** 2 <= square(X) * square(Y)
)
axes = Statement(
    "the axes are orthonormal",
    [i >= 1, i <= d, k >= 1, k <= d],
    eq(axis(i) @ axis(k), choose(eq(i, k), 1, 0)),
)
in_coordinates = Statement("the inner product in coordinates", [], eq(X @ Y, partial_dot(X, Y, d)))

# Projections. A set S is always closed, convex and not empty.
_nearest = nearest(S, Y)
_nearest_in_norm = nearest_in_norm(S, A, Y)
projection = Statement(
    "the nearest point of a convex set sees the set at an obtuse angle",
    [],
    member(_nearest, S) & implies(member(u, S), (Y - _nearest) @ (u - _nearest) <= 0),
)
projection_in_norm = Statement(
    "the nearest point in a matrix's norm does so too",
    [],
    member(_nearest_in_norm, S)
    & implies(member(u, S), form(A, Y - _nearest_in_norm, u - _nearest_in_norm) <= 0),
)

# Matrices. A matrix A is always symmetric and positive definite, and form(A, X, Y) is XᵀAY.
definite = Statement(
    "a positive definite matrix and its inverse",
    [],
    both(form(A, X, X) >= 0, det(A) > 0, trace(A) > 0, eq(form(A, solve(A, g), X), g @ X)),
)
scalar_matrix = Statement(
    "the matrix c·I",
    [c > 0],
    both(
        eq(form(scalar(c), X, X), c * square(X)),
        eq(det(scalar(c)), power(c, d)),
        eq(trace(scalar(c)), c * d),
    ),
)
_B = updated(A, g)
rank_one = Statement(
    "the matrix A + g·gᵀ",
    [],
    eq(form(_B, X, X), form(A, X, X) + (g @ X) ** 2) & eq(trace(_B), trace(A) + square(g)),
)
determinant_lemma = Statement(
    "the matrix determinant lemma", [], eq(det(A), det(_B) * (1 - g @ solve(_B, g)))
)
mean_of_eigenvalues = Statement("det A ≤ (trace A / d)^d", [], det(A) <= power(trace(A) / d, d))

FACTS = statements_in(globals())
