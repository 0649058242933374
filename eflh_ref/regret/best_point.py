"""Finding the best fixed point of some losses: in closed form if there is one, or by a search."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ..arithmetic.rationals import HALF, ONE, ZERO, Number, Vector
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import diagonal, dot, matrix_sum, minus, plus, scaled
from ..setting.domains import BuiltIn
from ..setting.game import Domain, Loss
from ..setting.losses import Absolute
from .certificate import Best, certified
from .normalized import FLOAT_FAILURES, quiet_floats
from .point_search import search
from .polynomials import (
    Polynomial,
    can_search,
    is_bare_directional,
    is_small_squared,
    split,
    sum_of_squared,
    zero,
)
from .subgradients import by_subgradients

_EXACT = Unrounded()
_REGULARIZATION = HALF**90  # relative to the largest entry of a singular matrix


def best_fixed_point(losses: Sequence[Loss], domain: Domain) -> Best:
    """The point of the domain with the least total loss, or nearly, and an enclosure of that."""
    polynomial = zero(domain.dimension)
    first: Any = losses[0]
    if len(losses) == 1 and is_bare_directional(first):
        return certified(polynomial, losses, domain, _best_of_one_directional(first, domain))
    squared: list[Any] = []
    remainders = []
    for loss in losses:
        if is_small_squared(loss):
            squared.append(loss)
            continue
        part, remainder = split(loss)
        if part is not None:
            polynomial = polynomial.plus(part)
        if remainder is not None:
            remainders.append(remainder)
    if squared:
        polynomial = polynomial.plus(sum_of_squared(squared))
    return minimise(polynomial, remainders, domain)


def minimise(polynomial: Polynomial, remainders: Sequence[Any], domain: Domain) -> Best:
    """Minimise the polynomial plus the remainders, by the most accurate method that applies."""
    if not remainders:
        x = _best_of_polynomial(polynomial, domain)
        if x is not None:
            return certified(polynomial, remainders, domain, x)
    if domain.dimension == 1 and all(type(loss) is Absolute for loss in remainders):
        x, kink_slopes = _best_on_a_line(polynomial, remainders, domain)
        return certified(polynomial, remainders, domain, x, kink_slopes)
    if can_search(domain, remainders):
        with suppress(*FLOAT_FAILURES):
            with quiet_floats():
                x, slopes = search(polynomial, remainders, domain)
            kink_slopes = dict(enumerate(slopes))
            return certified(polynomial, remainders, domain, domain.project(x, _EXACT), kink_slopes)
    return by_subgradients(polynomial, remainders, domain)


def _best_of_polynomial(polynomial: Polynomial, domain: Domain) -> Vector | None:
    """The unconstrained minimiser, projected in the polynomial's own norm, if the domain can."""
    A, M, b, _ = polynomial
    if not M:
        if not A:
            return domain.lowest(b, _EXACT)
        return domain.project(scaled(-HALF / A, b), _EXACT)
    if not isinstance(domain, BuiltIn):
        return None
    # If the matrix is singular, adding a tiny pull·‖x − middle‖² singles out a nearly best point.
    for pull in (ZERO, _REGULARIZATION * (A + max(map(max, M)))):
        H = matrix_sum(M, diagonal(A + pull, len(b)))
        with suppress(ZeroDivisionError):
            y = _EXACT.solve(H, minus(scaled(pull, domain.middle), scaled(HALF, b)))
            return domain.project_in_norm(y, H, _EXACT)
    return None


def _best_of_one_directional(loss: Any, domain: Domain) -> Vector:
    """A best point of φ(a·x), on the segment between the points of least and greatest a·x."""
    a, u = loss.direction, loss.minimiser()
    low = domain.lowest(a, _EXACT)
    if u <= dot(a, low):
        return low
    high = domain.lowest(scaled(-1, a), _EXACT)
    if u >= dot(a, high):
        return high
    segment = minus(high, low)
    return plus(low, scaled((u - dot(a, low)) / dot(a, segment), segment))


def _best_on_a_line(
    polynomial: Polynomial, losses: Sequence[Absolute], domain: Domain
) -> tuple[Vector, dict[int, Number]]:
    """The exact best point of A·x² + b·x + Σ|a·x − y| in one dimension, and the kinks' slopes.

    Between two kinks the derivative is 2·A·x plus a constant, which rises by 2·|a| at each kink. So
    walk from the left end until the derivative reaches 0.
    """
    (left,) = domain.lowest((ONE,), _EXACT)
    (right,) = domain.lowest((-ONE,), _EXACT)
    kinks = sorted((loss.y / loss.a[0], abs(loss.a[0])) for loss in losses if loss.a[0])
    A = polynomial.A
    constant = polynomial.b[0] - sum(weight for _, weight in kinks)
    x = left
    for kink, weight in [*kinks, (right, ZERO)]:
        if 2 * A * x + constant < 0 and kink > x:
            x = min(kink, right)
            if A:
                x = min(x, -constant / (2 * A))
        if kink <= x:
            constant += 2 * weight
    # The losses whose kink is at x share one slope, chosen to cancel the others' derivative.
    at_x = {n: loss.a[0] for n, loss in enumerate(losses) if loss.a[0] and loss.a[0] * x == loss.y}
    others = polynomial.gradient((x,))[0] + sum(loss.gradient((x,), _EXACT)[0] for loss in losses)
    total = sum(map(abs, at_x.values()))
    return (x,), {n: -others / total * a / abs(a) for n, a in at_x.items()}
