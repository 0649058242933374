"""The search for the best fixed point that suits any convex loss and domain, a user's own too."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ..arithmetic.enclosures import Enclosing, Undecided, upper
from ..arithmetic.exact import to_numpy
from ..arithmetic.parsing import vector
from ..arithmetic.rationals import HALF, ONE, Number, Vector
from ..arithmetic.rounding import Rounded, Unrounded
from ..arithmetic.vectors import dot, minus, norm_squared, plus, scaled, weighted_sum
from ..errors import InputError
from ..fast.domains import float_domain
from ..setting.domains import Simplex
from ..setting.game import Domain, Loss
from .certificate import Best, Plane, uncrossed, value_and_plane
from .normalized import FLOAT_FAILURES, quiet_floats, to_rationals
from .own_losses import check_below
from .polynomials import Polynomial

_EXACT = Unrounded()
_STEPS = 400
_LAST_STEPS = 100  # These are all very near the best point.


def by_subgradients(polynomial: Polynomial, losses: Sequence[Loss], domain: Domain) -> Best:
    """Projected subgradient descent. Each step gives a point, and a plane below the total loss.

    Near a kink every one of those planes is steep. But a weighted mean of them is below the loss
    too, and some mean is level.
    """
    D = domain.diameter(_EXACT)
    x = vector(domain.middle, "the domain's middle")
    arithmetic = Rounded(64, x, ONE, D)
    with Enclosing() as reals:
        planes: list[Plane] = []
        visited, lower_bounds, steps = [], [], []
        for n in range(_STEPS):
            try:
                value, plane = value_and_plane(polynomial, losses, x, {}, reals)
                lower_bounds.append(plane.lower_bound(domain, reals))
            except Undecided:  # A loss such as the entropy has no gradient on the boundary.
                if not planes:
                    raise InputError("the loss has no gradient at the domain's middle") from None
                x = scaled(HALF, plus(x, planes[-1].x))
                continue
            visited.append((upper(value), x))
            planes.append(plane)
            g = tuple(map(upper, plane.gradient))
            if lower_bounds[-1] == upper(value) or not any(g):
                break
            length = D * _EXACT.exp(-ONE * n / 20)  # The steps shrink geometrically.
            rate = length / _EXACT.sqrt(norm_squared(g))
            x = domain.project(arithmetic.point(minus(x, scaled(rate, g))), arithmetic)
            # This slope is the gradient, less the part that the domain's boundary has stopped.
            steps.append((plane, scaled(1 / rate, minus(plane.x, x))))
        later = planes[_STEPS // 2 :]
        if later:
            lower_bounds.append(_mean(later, [ONE] * len(later)).lower_bound(domain, reals))
            with suppress(*FLOAT_FAILURES), quiet_floats():
                last_planes, slopes = zip(*steps[-_LAST_STEPS:])
                level = _mean(last_planes, _levelling_weights(slopes))
                lower_bounds.append(level.lower_bound(domain, reals))
        least, point = min(visited)
        for plane in planes:
            check_below(plane, point, least, "the total loss")
    return Best(point, uncrossed(max(lower_bounds), least))


def _mean(planes: Sequence[Plane], weights: Sequence[Number]) -> Plane:
    """The planes' mean, with weights that are not negative."""
    x = planes[-1].x
    shares = scaled(1 / sum(weights), tuple(weights))
    height = dot(shares, [plane.at(x) for plane in planes])
    return Plane(x, height, weighted_sum(shares, [plane.gradient for plane in planes]))


def _levelling_weights(slopes: Sequence[Vector]) -> Vector:
    """Weights w on the simplex with about the least ‖Σ wᵢ·slopeᵢ‖. Floats propose them."""
    largest = max(abs(entry) for slope in slopes for entry in slope) or ONE
    S = to_numpy([scaled(1 / largest, slope) for slope in slopes])
    H = S @ S.T + 1e-12 * np.eye(len(S))
    start = np.eye(len(S))[-1:]  # All the weight is on the last slope.
    step = float_domain(Simplex(len(S))).newton_steps(start, start @ H, H[None])
    return to_rationals(np.maximum(start + step, 0)[0])
