"""The best fixed point of a sum of losses, with a certified enclosure of its value.

Any point x of the domain gives an upper end: its own value. Convexity gives the lower end: each
loss lies above a plane at x, and the least of their sum over the domain is known exactly. The two
meet when x is the exact minimiser.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ..arithmetic.enclosures import Enclosing, Enclosure, Real, lower, upper
from ..arithmetic.rationals import HALF, ONE, ZERO, Number, Vector, size
from ..arithmetic.rounding import Rounded, Unrounded
from ..arithmetic.vectors import diagonal, dot, matrix_sum, minus, norm_squared, plus, scaled
from ..errors import InputError
from ..setting.domains import BuiltIn, Domain
from ..setting.losses import Absolute, Logistic, Loss, Pinball
from .polynomials import DIRECTIONAL, Polynomial, as_polynomial, can_search, split, zero
from .search import search

_EXACT = Unrounded()
_FALLBACK_STEPS = 400
_EXACT_TERMS, _EXACT_BITS = 16, 2**11
_FAINT = HALF**90


class Best(NamedTuple):
    point: Vector
    value: Enclosure


def best_fixed_point(losses: Sequence[Loss], domain: Domain) -> Best:
    polynomial, rest = zero(domain.dimension), []
    if len(losses) == 1 and _is_bare(losses[0]):
        return certified(polynomial, losses, domain, _best_of_directional(losses[0], domain))
    for loss in losses:
        term, other = (whole, None) if (whole := as_polynomial(loss)) else split(loss)
        polynomial = polynomial.plus(term) if term else polynomial
        rest += [] if other is None else [other]
    return minimise(polynomial, rest, domain)


def _is_bare(loss: Any) -> bool:
    return type(loss) in (*DIRECTIONAL, Pinball) and not loss.ridge


def minimise(polynomial: Polynomial, rest: Sequence[Any], domain: Domain) -> Best:
    """The least of polynomial + Σ rest over the domain."""
    if not rest and (x := _best_of_polynomial(polynomial, domain)):
        return certified(polynomial, rest, domain, x)
    if domain.dimension == 1 and all(type(loss) is Absolute for loss in rest):
        return certified(polynomial, rest, domain, *_best_on_a_line(polynomial, rest, domain))
    if can_search(domain, rest):
        # Numbers beyond the range of floats leave only the exact fallback.
        with suppress(InputError, FloatingPointError, np.linalg.LinAlgError):
            with np.errstate(all="raise", under="ignore"):
                x, slopes = search(polynomial, rest, domain)
            kinks = {n: u for n, u in enumerate(slopes) if type(rest[n]) is Absolute}
            return certified(polynomial, rest, domain, domain.project(x, _EXACT), kinks)
    return _by_subgradients(polynomial, rest, domain)


def certified(
    polynomial: Polynomial,
    rest: Sequence[Any],
    domain: Domain,
    x: Vector,
    kinks: Mapping[int, Number] | None = None,
) -> Best:
    with Enclosing() as reals:
        value, height, g = _plane(polynomial, rest, x, kinks or {}, reals)
        return Best(x, Enclosure(_floor(height, g, x, domain, reals), upper(value)))


def _plane(
    polynomial: Polynomial,
    rest: Sequence[Any],
    x: Vector,
    kinks: Mapping[int, Number],
    reals: Enclosing,
) -> tuple[Number, Number, Vector]:
    """The sum's value at x, and the height at x and the gradient of a plane beneath the sum."""
    value = height = polynomial.value(x)
    g = polynomial.gradient(x)
    for n, loss in enumerate(rest):
        if n in kinks:  # |r| >= u·r for any u in [−1, 1]
            u, r = max(-ONE, min(ONE, kinks[n])), dot(loss.a, x) - loss.y
            value, height, g = value + abs(r), height + u * r, plus(g, scaled(u, loss.a))
        else:
            own = loss.value(x, reals)
            value, height, g = value + own, height + own, plus(g, loss.gradient(x, reals))
        if n % _EXACT_TERMS == _EXACT_TERMS - 1 and max(map(_size, g)) > _EXACT_BITS:
            g = reals.gradient(g)  # the denominators of an exact sum would multiply
    return value, height, g


def _size(x: Number) -> int:
    return 0 if isinstance(x, Real) else size(x)


def _floor(height: Number, g: Vector, x: Vector, domain: Domain, reals: Enclosing) -> Number:
    """A rational below the plane, everywhere on the domain."""
    rational = tuple(map(upper, g))
    floor = height + dot(rational, minus(domain.lowest(rational, reals), x))
    doubt = sum(end - lower(entry) for end, entry in zip(rational, g))
    return lower(floor - doubt * domain.diameter(reals) if doubt else floor)


def _best_of_polynomial(polynomial: Polynomial, domain: Domain) -> Vector | None:
    A, M, b, _ = polynomial
    if not M:
        return domain.project(scaled(-HALF / A, b), _EXACT) if A else domain.lowest(b, _EXACT)
    if isinstance(domain, BuiltIn):
        # If H is singular, a faint pull toward the middle picks one of the best points, or nearly.
        for pull in (ZERO, _FAINT * (A + max(map(max, M)))):
            H = matrix_sum(M, diagonal(A + pull, len(b)))
            with suppress(ZeroDivisionError):
                y = _EXACT.solve(H, minus(scaled(pull, domain.middle), scaled(HALF, b)))
                return domain.project_in_norm(y, H, _EXACT)
    return None


def _best_of_directional(loss: Any, domain: Domain) -> Vector:
    """One loss φ(a·x) has a best point between the two at which a·x is least and greatest."""
    a = loss.direction
    low, high = domain.lowest(a, _EXACT), domain.lowest(scaled(-1, a), _EXACT)
    if type(loss) is Logistic:
        return high if loss.y > 0 else low
    if loss.slope(dot(a, low), _EXACT) >= 0:
        return low
    if loss.slope(dot(a, high), _EXACT) <= 0:
        return high
    way = minus(high, low)
    return plus(low, scaled((loss.y - dot(a, low)) / dot(a, way), way))


def _best_on_a_line(
    polynomial: Polynomial, rest: Sequence[Absolute], domain: Domain
) -> tuple[Vector, dict[int, Number]]:
    """In one dimension, walk the kinks from the left until the derivative reaches 0."""
    (left,), (right,) = domain.lowest((ONE,), _EXACT), domain.lowest((-ONE,), _EXACT)
    kinks = sorted((loss.y / loss.a[0], abs(loss.a[0])) for loss in rest if loss.a[0])
    A, b, x = polynomial.A, polynomial.b[0] - sum(weight for _, weight in kinks), left
    for kink, weight in [*kinks, (right, ZERO)]:
        if 2 * A * x + b < 0 and kink > x:
            x = min(kink, right, -b / (2 * A)) if A else min(kink, right)
        if kink <= x:
            b += 2 * weight
    # The losses whose kink is at x share one slope, chosen to cancel the others' derivative.
    tied = {n: loss.a[0] for n, loss in enumerate(rest) if loss.a[0] and loss.a[0] * x == loss.y}
    others = polynomial.gradient((x,))[0] + sum(loss.gradient((x,), _EXACT)[0] for loss in rest)
    total = sum(map(abs, tied.values()))
    return (x,), {n: -others / total * a / abs(a) for n, a in tied.items()}


def _by_subgradients(polynomial: Polynomial, rest: Sequence[Loss], domain: Domain) -> Best:
    """For any convex loss and domain: descend, and average the planes. Sound, but not tight."""
    D, x = domain.diameter(_EXACT), tuple(domain.middle)
    arithmetic = Rounded(64, x, ONE, D)
    with Enclosing() as reals:
        points, floors, mean = [], [], zero(len(x))
        for step in range(_FALLBACK_STEPS):
            value, _, g = _plane(polynomial, rest, x, {}, reals)
            points.append((upper(value), x))
            floors.append(_floor(value, g, x, domain, reals))
            if step >= _FALLBACK_STEPS // 2:
                mean = mean.plus(Polynomial(ZERO, (), g, value - dot(g, x)))
            direction = tuple(map(upper, g))
            if floors[-1] == points[-1][0] or not any(direction):
                break
            stride = D * _EXACT.exp(-ONE * step / 20) / _EXACT.sqrt(norm_squared(direction))
            x = domain.project(arithmetic.point(minus(x, scaled(stride, direction))), arithmetic)
        if (planes := len(points) - _FALLBACK_STEPS // 2) > 0:
            floors.append(_floor(mean.value(x), mean.b, x, domain, reals) / planes)
    least, point = min(points)
    return Best(point, Enclosure(max(floors), least))
