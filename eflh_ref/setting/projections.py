"""Projection in the A-norm, which ONS needs: minimise (x − y)ᵀA(x − y) over the domain."""

from gmpy2 import mpq

from ..arithmetic.rationals import ONE, ZERO, Matrix, Number, Vector, magnitude
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import apply, diagonal, dot, matrix_sum, minus, norm_squared, plus, scaled


def onto_polytope(
    y: Vector,
    A: Matrix,
    x: Vector,
    lower: Vector,
    upper: Vector,
    keep_sum: bool,
    arithmetic: Arithmetic,
) -> Vector:
    """The exact projection on lower <= x <= upper, with sum(x) fixed if `keep_sum`.

    A primal active-set method from the feasible x. It holds some coordinates at their bounds and
    minimises over the rest, so it visits a path of faces and never lists them all.
    """
    held = {i for i, entry in enumerate(x) if entry in (lower[i], upper[i])}
    while True:
        free = [i for i in range(len(x)) if i not in held]
        step, price = _step_on_face(A, apply(A, minus(x, y)), free, keep_sum, arithmetic)
        walls = [
            (((upper if step[i] > 0 else lower)[i] - x[i]) / step[i], i) for i in free if step[i]
        ]
        fraction, wall = min(walls, default=(ONE, 0))
        x = plus(x, scaled(min(fraction, ONE), step))
        if fraction < 1:
            held.add(wall)
            continue
        slope = [entry + price for entry in apply(A, minus(x, y))]
        eager = [i for i in held if slope[i] and x[i] != (lower if slope[i] > 0 else upper)[i]]
        if not eager:  # the optimality conditions hold
            return x
        held.remove(min(eager))  # the least index, as in Bland's rule against cycling


def _step_on_face(
    A: Matrix, slope: Vector, free: list[int], keep_sum: bool, arithmetic: Arithmetic
) -> tuple[Vector, Number]:
    """The Newton step in the free coordinates, and the multiplier of the sum's constraint."""
    rows = [tuple(A[i][j] for j in free) for i in free]
    right = [-slope[i] for i in free]
    if keep_sum:
        rows = [*((*row, ONE) for row in rows), (ONE,) * len(free) + (ZERO,)]
        right.append(ZERO)
    solution = arithmetic.solve(tuple(rows), tuple(right)) if free else ()
    moves = dict(zip(free, solution))
    return tuple(moves.get(i, ZERO) for i in range(len(A))), solution[-1] if keep_sum else ZERO


def onto_ball(y: Vector, A: Matrix, radius: Number, arithmetic: Arithmetic) -> Vector:
    """The projection of an outside y on ‖x‖ <= radius, to the arithmetic's precision.

    It is x = (A + μI)⁻¹Ay at the μ > 0 that makes ‖x‖ = radius. Since 1/‖x‖ is concave and
    increasing in μ, Newton's method climbs to that μ from 0 and does not pass it.
    """
    Ay, mu = apply(A, y), ZERO
    while True:
        shifted = matrix_sum(A, diagonal(mu, len(y)))
        x = _shorten(arithmetic.solve(shifted, Ay), arithmetic.bits + 16)
        excess = arithmetic.sqrt(norm_squared(x) / radius**2) - 1
        if excess <= mpq(2) ** (1 - arithmetic.bits):
            return x
        climb = excess * norm_squared(x) / dot(x, arithmetic.solve(shifted, x))
        (mu,) = _shorten((mu + climb,), arithmetic.bits + 16)


def _shorten(x: Vector, bits: int) -> Vector:
    unit = mpq(2) ** (magnitude(max(map(abs, x))) - bits)
    return tuple(entry // unit * unit for entry in x)
