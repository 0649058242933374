"""A quick floor under the best loss of any interval, from floats and a bound on their error.

For any slope σ, φ(u) >= σ·u − φ*(σ), where φ* is the convex conjugate. The search proposes the
slopes. The floor uses only + − × ÷ and √, whose rounding IEEE 754 fixes.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from gmpy2 import mpq

from ..arithmetic.exact import to_numpy
from ..arithmetic.rationals import Number
from ..arithmetic.vectors import scaled
from ..errors import InputError
from ..fast.domains import Array
from ..setting.domains import Domain
from ..setting.losses import Loss
from .frame import frame_of
from .polynomials import can_search, split, zero
from .search import Objective, Terms, descend, terms_in

_LN_2 = 0.6931471805599453
_ENOUGH = 1e-3  # of a round's typical loss


def logarithm(x: Array) -> Any:
    """To within 2^-47·(1 + |ln x|), which np.log does not promise."""
    mantissa, exponent = np.frexp(x)
    z = (mantissa - 1) / (mantissa + 1)  # at most 1/3 in size
    return exponent * _LN_2 + 2 * z * np.polyval(1 / np.arange(31.0, 0, -2), z * z)


def _conjugate(name: str, slopes: Array) -> tuple[Array, Any]:
    """The slopes, moved to where φ* is finite, and φ* there."""
    if name == "squared":
        return slopes, slopes * slopes / 4
    if name == "absolute":
        return np.clip(slopes, -1, 1), np.zeros_like(slopes)
    if name == "logistic":
        p = np.clip(-slopes, 1e-300, 1 - 2.0**-53)
        both = np.stack([p, 1 - p])
        return -p, (both * logarithm(both)).sum(axis=0)
    p = np.maximum(-slopes, 1e-300)
    return -p, -1 - logarithm(p)


class Floors:
    """It raises InputError for losses or domains that are not built in, or are beyond floats."""

    def __init__(self, losses: Sequence[Loss], domain: Domain, typical: float) -> None:
        parts = list(map(split, losses))
        rest = [loss for _, loss in parts if loss is not None]
        if not can_search(domain, rest):
            raise InputError("only built-in losses and domains have quick floors")
        origin, unit, self._domain = frame = frame_of(domain)
        self._terms, self._enough = terms_in(frame, rest), _ENOUGH * typical
        self._counts = np.cumsum([0, *(loss is not None for _, loss in parts)])
        polynomials = [F or zero(domain.dimension) for F, _ in parts]
        self._polynomials = to_numpy(
            [
                (F.value(origin), F.A * unit**2, *scaled(unit, F.gradient(origin)))
                for F in polynomials
            ]
        )
        self._sizes = np.abs(self._polynomials).sum(axis=1)
        self._reach = np.abs(self._terms.rows).sum(axis=1) + np.abs(self._terms.offsets)

    def of(self, s: int, t: int, near: Array | None) -> tuple[Number | None, Array | None]:
        """The floor on [s, t], if floats can find one, and the point to start a neighbour from."""
        try:
            with np.errstate(all="raise", under="ignore"):
                return self._floor(
                    slice(s - 1, t), slice(self._counts[s - 1], self._counts[t]), near
                )
        except (ArithmeticError, np.linalg.LinAlgError):
            return None, None

    def _floor(self, rounds: slice, own: slice, near: Array | None) -> tuple[Number, Array]:
        total = np.ones(rounds.stop - rounds.start) @ self._polynomials[rounds]
        c, A, b, terms = total[0], total[1], total[2:], Terms(*(part[own] for part in self._terms))
        objective = Objective(b, 2 * A * np.eye(len(b)), terms, self._domain)
        z, slopes = descend(objective, near, self._enough)
        z, conjugates, logarithms = np.clip(z, -1, 1), np.zeros_like(slopes), 0
        for name, where in objective.kinds.items():
            slopes[where], conjugates[where] = _conjugate(name, slopes[where])
            logarithms += where.sum() * (name in ("logistic", "log_wealth"))
        least = self._domain.least((b + 2 * A * z + slopes @ terms.rows)[None])[0]
        floor = c - A * (z @ z) + slopes @ terms.offsets - conjugates.sum() + least
        # In the frame no coordinate passes 1, so the terms' sizes add up to less than `size`. Each
        # meets fewer than n + d + 128 roundings of 2^-53, and the error allows eight times that.
        size = 3 * len(b) * self._sizes[rounds].sum() + np.abs(slopes) @ self._reach[own]
        size += np.abs(conjugates).sum() + logarithms + 1e-280
        error = (rounds.stop - rounds.start + len(b) + 128) * 2.0**-50 * size
        if not np.isfinite(floor + error):  # BLAS does not always raise
            raise FloatingPointError
        return mpq(float(floor)) - mpq(float(error)), z
