"""Projection in the A-norm, which ONS needs: minimise (x − y)ᵀA(x − y) over the domain."""

from gmpy2 import mpq

from ..arithmetic.rationals import ONE, ZERO, Matrix, Number, Vector, magnitude
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import apply, diagonal, dot, matrix_sum, minus, norm_squared, plus, scaled


def simplex_bounds(d: int) -> tuple[Vector, Vector]:
    """Lower and upper bounds on a simplex's coordinates. They sum to 1, so none ever reaches 2."""
    return (ZERO,) * d, (2 * ONE,) * d


def onto_polytope(
    y: Vector,
    A: Matrix,
    x: Vector,
    lower: Vector,
    upper: Vector,
    keep_sum: bool,
    arithmetic: Arithmetic,
) -> Vector:
    """The exact projection of y on lower <= x <= upper. If `keep_sum`, the sum of x is fixed too.

    This is a primal active-set method, which starts from the feasible point x. It holds some
    coordinates at their bounds and minimises over the others. It holds one more whenever a bound is
    in the way, and frees one whenever that would lower the distance.
    """
    held = {i for i, entry in enumerate(x) if entry in (lower[i], upper[i])}
    while True:
        free = [i for i in range(len(x)) if i not in held]
        gradient = apply(A, minus(x, y))
        step, multiplier = _step_on_face(A, gradient, free, keep_sum, arithmetic)

        # Take as much of the step as the nearest bound allows.
        obstacles = []
        for i in free:
            if step[i] != 0:
                bound = upper[i] if step[i] > 0 else lower[i]
                obstacles.append(((bound - x[i]) / step[i], i))
        fraction, blocked = min(obstacles, default=(ONE, 0))
        x = plus(x, scaled(min(fraction, ONE), step))
        if fraction < 1:
            held.add(blocked)
            continue

        # x is the best point of its face. Could a held coordinate still go downhill?
        slope = [entry + multiplier for entry in apply(A, minus(x, y))]
        can_fall = [i for i in held if slope[i] > 0 and x[i] != lower[i]]
        can_rise = [i for i in held if slope[i] < 0 and x[i] != upper[i]]
        if not can_fall and not can_rise:
            return x
        held.remove(min(can_fall + can_rise))  # the least index, as in Bland's rule against cycling


def _step_on_face(
    A: Matrix, gradient: Vector, free: list[int], keep_sum: bool, arithmetic: Arithmetic
) -> tuple[Vector, Number]:
    """The Newton step in the free coordinates, and the Lagrange multiplier of the fixed sum."""
    rows = [tuple(A[i][j] for j in free) for i in free]
    right_side = [-gradient[i] for i in free]
    if keep_sum:
        # The multiplier is one more unknown, and "the moves add up to 0" is one more equation.
        rows = [(*row, ONE) for row in rows]
        rows.append((ONE,) * len(free) + (ZERO,))
        right_side.append(ZERO)
    solution = arithmetic.solve(tuple(rows), tuple(right_side)) if free else ()
    moves = dict(zip(free, solution))
    step = tuple(moves.get(i, ZERO) for i in range(len(A)))
    multiplier = solution[-1] if keep_sum else ZERO
    return step, multiplier


def onto_ball(y: Vector, A: Matrix, radius: Number, arithmetic: Arithmetic) -> Vector:
    """The projection on ‖x‖ <= radius of a y outside it, to the arithmetic's precision.

    It is x = (A + μI)⁻¹Ay at the μ > 0 that makes ‖x‖ = radius. Since 1/‖x‖ is concave and
    increasing in μ, Newton's method climbs to that μ from 0 and does not pass it.
    """
    Ay = apply(A, y)
    mu = ZERO
    while True:
        shifted = matrix_sum(A, diagonal(mu, len(y)))
        x = _shorten(arithmetic.solve(shifted, Ay), arithmetic.bits + 16)
        excess = arithmetic.sqrt(norm_squared(x) / radius**2) - 1
        if excess <= mpq(2) ** (1 - arithmetic.bits):
            return x
        climb = excess * norm_squared(x) / dot(x, arithmetic.solve(shifted, x))
        (mu,) = _shorten((mu + climb,), arithmetic.bits + 16)


def _shorten(x: Vector, bits: int) -> Vector:
    """x rounded down to `bits` bits of its largest entry, so that the fractions stop growing."""
    unit = mpq(2) ** (magnitude(max(map(abs, x))) - bits)
    return tuple(entry // unit * unit for entry in x)
