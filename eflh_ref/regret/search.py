"""A floating-point search for the best fixed point. It only proposes: `best.py` certifies."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from ..arithmetic.exact import to_float, to_numpy
from ..arithmetic.rationals import Number, Vector
from ..arithmetic.vectors import dot, plus, scaled
from ..fast.domains import Array, FloatDomain, FloatSimplex
from ..setting.domains import Domain
from ..setting.losses import Directional, Logistic
from .frame import Frame, frame_of
from .polynomials import Polynomial

_SMOOTHINGS = [10.0**-n for n in range(1, 11)]  # |r| is replaced by √(r² + μ²)


class Terms(NamedTuple):
    """Directional losses in a frame. Each is φ(row·z + offset), for the φ of its name."""

    rows: Array
    offsets: Array
    names: Array


def terms_in(frame: Frame, losses: Sequence[Directional]) -> Terms:
    origin, unit, _ = frame
    rows = to_numpy([scaled(unit * _sign(loss), loss.direction) for loss in losses])
    offsets = [_sign(loss) * dot(loss.direction, origin) - _label(loss) for loss in losses]
    names = np.array([loss.name for loss in losses], str)
    return Terms(rows.reshape(-1, len(origin)), to_numpy(offsets), names)


class Objective:
    """The gradient and Hessian of b·z + zᵀHz/2 plus the terms."""

    def __init__(self, b: Array, H: Array, terms: Terms, domain: FloatDomain) -> None:
        self.b, self.H, self.domain = b, H, domain
        self.rows, self.offsets, names = terms
        is_mixed = (names != names[:1]).any()
        self.kinds = {
            name: names == name for name in set((names if is_mixed else names[:1]).tolist())
        }
        self.lengths = np.maximum(np.sqrt(np.vecdot(self.rows, self.rows)), 1e-100)

    def slopes(self, z: Array, mu: float) -> tuple[Array, Array]:
        """Each term's φ′ and φ″."""
        u = self.rows @ z + self.offsets
        first, second = np.empty_like(u), np.empty_like(u)
        for name, where in self.kinds.items():
            first[where], second[where] = derivatives(name, u[where], mu * self.lengths[where])
        return first, second

    def gradient(self, z: Array, mu: float) -> Any:
        g = self.b + self.H @ z + self.slopes(z, mu)[0] @ self.rows
        # On a simplex no step feels a constant added to g, and it would swamp the rest.
        return g - g[np.argmax(z)] if isinstance(self.domain, FloatSimplex) else g

    def newton_step(self, z: Array, mu: float) -> tuple[float, Array]:
        """The derivative along the step to the quadratic model's best point, and that step."""
        g, second = self.gradient(z, mu), self.slopes(z, mu)[1]
        H = self.H + (self.rows.T * second) @ self.rows
        damping = 1e-14 * np.trace(H) + 1e-9 * np.abs(g).max() + 1e-100
        step = self.domain.newton_steps(z[None], g[None], (H + damping * np.eye(len(z)))[None])[0]
        return float(g @ step), step

    def proposal(self, z: Array, mu: float) -> tuple[float, Array, Array]:
        """An estimate of the certificate's width at z, then z, and the slopes to certify with."""
        slopes, second = self.slopes(z, mu)
        kinks = self.kinds.get("absolute", np.zeros(len(slopes), bool))
        # At a kink the slope swings too fast to read off z. The Newton model's slope is accurate.
        if kinks.any():
            ahead = slopes + second * (self.rows @ self.newton_step(z, mu)[1])
            slopes = np.where(kinks, np.clip(ahead, -1, 1), slopes)
        r, g = (self.rows @ z + self.offsets)[kinks], self.b + self.H @ z + slopes @ self.rows
        width = (np.abs(r) - slopes[kinks] * r).sum() + g @ z - self.domain.least(g[None])[0]
        return float(width), z, slopes


def _sign(loss: Directional) -> Number:
    return loss.y if isinstance(loss, Logistic) else 1


def _label(loss: Directional) -> Number:
    return 0 if isinstance(loss, Logistic) else getattr(loss, "y", 0)


def derivatives(name: str, u: Array, mu: Array) -> tuple[Any, Any]:
    if name == "squared":
        return 2 * u, 2
    if name == "absolute":
        smooth = np.hypot(u, mu)
        return u / smooth, (mu / smooth) ** 2 / smooth
    if name == "logistic":
        miss = np.exp(-np.logaddexp(0, u))
        return -miss, miss * (1 - miss)
    return -1 / u, 1 / (u * u)


def search(
    polynomial: Polynomial, terms: Sequence[Directional], domain: Domain
) -> tuple[Vector, list[Number]]:
    """A point near the best one, by projected Newton steps, and each term's slope there."""
    origin, unit, floats = frame = frame_of(domain)
    H = to_float(2 * polynomial.A * unit**2) * np.eye(domain.dimension)
    if polynomial.M:
        H += to_numpy([scaled(2 * unit**2, row) for row in polynomial.M])
    b = to_numpy(scaled(unit, polynomial.gradient(origin)))
    z, slopes = descend(Objective(b, H, terms_in(frame, terms), floats), None)
    point = plus(origin, scaled(unit, tuple(map(mpq, z.tolist()))))
    return point, list(map(mpq, slopes.tolist()))


def descend(objective: Objective, z: Array | None, enough: float = 0) -> tuple[Array, Array]:
    """From z, or from the middle. It stops early at a certificate as narrow as `enough`."""
    z = objective.domain.project(np.zeros((1, len(objective.b))))[0] if z is None else z
    has_kinks, proposals = "absolute" in objective.kinds, []
    for mu in _SMOOTHINGS if has_kinks else _SMOOTHINGS[-1:]:
        for _ in range(50):
            descent, step = objective.newton_step(z, mu)
            z = z + _step_length(objective, z, step, descent, mu) * step
            size = np.abs(step).max()
            # Where the best points form a flat, rounding alone would keep the steps going.
            if size <= 1e-3 * mu or -descent <= 1e-15 * size * objective.lengths.sum():
                break
            if enough and not has_kinks and objective.proposal(z, mu)[0] <= enough:
                break
        proposals.append(objective.proposal(z, mu))
        if enough and proposals[-1][0] <= enough:
            break
    return min(proposals, key=lambda proposal: proposal[0])[1:]


def _step_length(objective: Objective, z: Array, step: Array, descent: float, mu: float) -> float:
    """Bisection on the derivative along the step. Values would drown in rounding near the end."""
    low, high, length = 0.0, 1.0, 1.0
    for _ in range(50 if descent < 0 else 0):
        slope = objective.gradient(z + length * step, mu) @ step
        if abs(slope) <= -descent / 2 or (slope < 0 and length == 1):
            break
        low, high = (length, high) if slope < 0 else (low, length)
        length = (low + high) / 2
    return length
