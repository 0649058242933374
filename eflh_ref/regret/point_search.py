"""A search in floats for the best fixed point. It only proposes one, and proves nothing.

Here a *term* is one round's loss in the form φ(u): u = a·z + offset is a number, and φ is either
smooth or |u|. The point z is in the coordinates of `normalized`.

The search takes Newton steps that stay in the domain. Newton's method needs second derivatives, so
each |u| is replaced by √(u² + μ²), and the search is repeated as the smoothing μ falls toward 0.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arithmetic.exact import to_float, to_numpy
from ..arithmetic.rationals import Vector
from ..arithmetic.vectors import scaled
from ..fast.domains import Array, FloatDomain, FloatSimplex
from ..setting.game import Domain
from .float_losses import Terms, float_terms, loss_scale
from .normalized import check_finite, normalize, to_rationals
from .polynomials import Polynomial

_SMOOTHINGS = [10.0**-n for n in range(1, 11)]
_MAX_NEWTON_STEPS = 50  # for each smoothing
_MAX_BISECTIONS = 50
_TINY = 1e-100  # keeps a divisor away from 0


class PointProposal(NamedTuple):
    """A point z and each term's slope φ′, with the estimated width of their certificate."""

    width: float
    z: Array
    slopes: Array
    smoothing: float


class Objective:
    """The function b·z + zᵀHz/2 plus the sum of the terms, to be minimised over `domain`."""

    def __init__(self, b: Array, H: Array, terms: Terms, domain: FloatDomain) -> None:
        self.b = b
        self.H = H
        self.terms = terms
        self.domain = domain
        self.has_kinks = bool(terms.has_kink.any())
        self.row_norms = np.maximum(np.sqrt(np.vecdot(terms.rows, terms.rows)), _TINY)

    def derivatives(self, z: Array, smoothing: float) -> tuple[Array, Array]:
        """The first and the second derivative of each loss φ(u), at its own u = a·z + offset.

        An absolute value is rounded off within the distance `smoothing` of its kink.
        """
        u = self.terms.arguments(z)
        _, first, second = self.terms.at(u)
        if self.has_kinks:
            has_kink = self.terms.has_kink
            mu = smoothing * self.row_norms[has_kink]  # so that the smoothing is a distance in z
            smoothed = np.hypot(u[has_kink], mu)
            first[has_kink] = u[has_kink] / smoothed
            second[has_kink] = (mu / smoothed) ** 2 / smoothed
        return first, second

    def gradient(self, z: Array, smoothing: float) -> Any:
        """The gradient of the smoothed function at z."""
        slopes, _ = self.derivatives(z, smoothing)
        g = self.b + self.H @ z + slopes @ self.terms.rows
        if isinstance(self.domain, FloatSimplex):
            # Adding a constant to every entry changes no step, and a large one would swamp them.
            return g - g[np.argmax(z)]
        return g

    def newton_step(self, z: Array, smoothing: float) -> tuple[Array, float]:
        """The step to the quadratic model's best point in the domain, and the slope along it."""
        g = self.gradient(z, smoothing)
        _, curvatures = self.derivatives(z, smoothing)
        hessian = self.H + (self.terms.rows.T * curvatures) @ self.terms.rows
        damping = 1e-14 * np.trace(hessian) + 1e-9 * np.abs(g).max() + _TINY  # it may be singular
        hessian += damping * np.eye(len(z))
        check_finite(g, hessian)
        (step,) = self.domain.newton_steps(z[None], g[None], hessian[None])
        return step, float(g @ step)

    def proposal(self, z: Array, smoothing: float) -> PointProposal:
        """The slopes with which to certify z, and the width that `certificate` would then find."""
        rows = self.terms.rows
        slopes, curvatures = self.derivatives(z, smoothing)
        has_kink = self.terms.has_kink
        if self.has_kinks:
            # Near a kink the slope swings too fast to be read off z. The slope that the quadratic
            # model predicts after one more step is accurate.
            step, _ = self.newton_step(z, smoothing)
            predicted = slopes + curvatures * (rows @ step)
            slopes = np.where(has_kink, np.clip(predicted, -1, 1), slopes)
        u = self.terms.arguments(z)[has_kink]
        height_above_plane = (np.abs(u) - slopes[has_kink] * u).sum()
        g = self.b + self.H @ z + slopes @ rows
        width = height_above_plane + g @ z - self.domain.least(g[None])[0]
        check_finite(width)
        return PointProposal(float(width), z, slopes, smoothing)


def search(
    polynomial: Polynomial, directional: Sequence[Any], domain: Domain
) -> tuple[Vector, Vector]:
    """A point near the best one for the polynomial plus the losses, and each loss's slope there.

    Rounding may leave the point just outside the domain.
    """
    normalized = normalize(domain)
    F = polynomial.substituted(normalized.origin, normalized.unit)
    scale = loss_scale(normalized, [F], directional)
    b = to_numpy(scaled(1 / scale, F.b))
    H = to_float(2 * F.A / scale) * np.eye(domain.dimension)
    if F.M:
        H += to_numpy([scaled(2 / scale, row) for row in F.M])
    terms = float_terms(normalized, directional, scale)
    found = descend(Objective(b, H, terms, normalized.floats))
    return normalized.original(found.z), to_rationals(found.slopes)


def descend(objective: Objective, start: Array | None = None, enough: float = 0) -> PointProposal:
    """Minimise the objective by Newton's method, from `start` or from the domain's middle.

    It stops early once the point's value seems to be within `enough` of the least value.
    """
    z = start
    if z is None:
        (z,) = objective.domain.project(np.zeros((1, len(objective.b))))
    has_kinks = objective.has_kinks
    proposals = []
    for smoothing in _SMOOTHINGS if has_kinks else _SMOOTHINGS[-1:]:
        for _ in range(_MAX_NEWTON_STEPS):
            step, slope = objective.newton_step(z, smoothing)
            z = z + _step_length(objective, z, step, slope, smoothing) * step
            size = np.abs(step).max()
            # Where many points are equally good, rounding alone would keep the steps going.
            is_level = -slope <= 1e-15 * size * objective.row_norms.sum()
            if size <= 1e-3 * smoothing or is_level:
                break
            if enough and not has_kinks and objective.proposal(z, smoothing).width <= enough:
                break
        proposals.append(objective.proposal(z, smoothing))
        if enough and proposals[-1].width <= enough:
            break
    return min(proposals, key=lambda proposal: proposal.width)


def _step_length(
    objective: Objective, z: Array, step: Array, first_slope: float, smoothing: float
) -> float:
    """The part of the step to take: one at which the slope along it has fallen to half its size.

    It bisects on slopes, since near the minimum the values differ by less than their rounding.
    """
    if first_slope >= 0:
        return 1.0
    low, high = 0.0, 1.0
    length = 1.0
    for _ in range(_MAX_BISECTIONS):
        slope = objective.gradient(z + length * step, smoothing) @ step
        if abs(slope) <= -first_slope / 2 or (slope < 0 and length == 1):
            break
        if slope < 0:
            low = length
        else:
            high = length
        length = (low + high) / 2
    return length
