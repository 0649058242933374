"""Built-in losses as arrays of floats, in normalized coordinates and in a unit that suits floats.

Losses near 10^±200 would overflow or underflow as soon as they were squared. So they are first
divided, exactly, by a power of 4 near their size: the `scale`. That moves no best point.
"""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, lower
from ..arithmetic.exact import to_float, to_numpy
from ..arithmetic.rationals import ONE, ZERO, Number, magnitude
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import dot, scaled
from ..fast.domains import Array
from ..setting.game import Domain, Loss
from ..setting.losses import Absolute, Logistic, LogWealth, Squared
from .normalized import Normalized, normalize
from .polynomials import Polynomial, split, zero

_ORDINARY_BITS = 32  # sizes between 2^-32 and 2^32 are left as they are
_ORDINARY_FACTORS = (mpq(1, 2**_ORDINARY_BITS), mpq(2**_ORDINARY_BITS))


class Terms(NamedTuple):
    """Directional losses in floats. Term i is φ(rows[i]·z + offsets[i]), and names[i] gives φ:

    squared: u², absolute: |u|, logistic: ln(1 + exp(−u)), log_wealth: −ln u.
    """

    rows: Array
    offsets: Array
    names: Array

    def arguments(self, z: Array) -> Any:
        """Each term's argument u at the point z."""
        return self.rows @ z + self.offsets

    def sliced(self, which: slice) -> "Terms":
        """Some consecutive terms."""
        return Terms(self.rows[which], self.offsets[which], self.names[which])

    def by_name(self) -> dict[str, Array]:
        """For each name that occurs, the mask of the terms that have it."""
        is_mixed = (self.names != self.names[:1]).any()
        names = self.names if is_mixed else self.names[:1]
        return {name: self.names == name for name in sorted(set(names.tolist()))}


def smooth_derivatives(name: str, u: Array) -> tuple[Any, Any]:
    """φ′(u) and φ″(u), for any φ but the absolute value, which each search smooths its own way."""
    if name == "squared":
        return 2 * u, 2
    if name == "logistic":
        p = np.exp(-np.logaddexp(0, u))  # this is 1/(1 + exp(u)), and cannot overflow
        return -p, p * (1 - p)
    return -1 / u, 1 / (u * u)


def loss_scale(
    domain: Normalized, polynomials: Sequence[Polynomial], directional: Sequence[Any]
) -> Number:
    """A power of 4 near the most that one of these functions varies on the domain.

    The polynomials are already in normalized coordinates.
    """
    if any(type(loss) in (Logistic, LogWealth) for loss in directional):
        return ONE  # a multiple of such a loss is no longer of its kind
    sizes = [max(map(abs, chain([F.A], F.b, *F.M))) for F in polynomials]
    for loss in directional:
        size = _largest_entry(domain, loss)
        if type(loss) is Squared:
            size *= max(size, abs(_offset(domain, loss)))
        sizes.append(size)
    return _power_of_4_near(max(sizes))


def float_terms(domain: Normalized, directional: Sequence[Any], scale: Number) -> Terms:
    """The directional losses, divided by `scale`. Every entry is rounded once, to nearest."""
    root = Unrounded().sqrt(scale)  # exact, for a power of 4
    factors = {Squared: 1 / root, Absolute: 1 / scale}
    rows, offsets = [], []
    for loss in directional:
        if type(loss) is LogWealth:
            factor = _wealth_factor(domain, loss)
        elif type(loss) is Logistic:
            factor = loss.y
        else:
            factor = factors[type(loss)]
        rows.append(_scaled_row(factor * domain.unit, loss))
        offsets.append(to_float(factor * _offset(domain, loss)))
    matrix = np.array(rows).reshape(len(rows), len(domain.origin))
    return Terms(matrix, np.array(offsets), np.array([loss.name for loss in directional], str))


def _scaled_row(factor: Number, loss: Any) -> Any:
    """The loss's direction times `factor`, which is ± a power of 2, in floats."""
    if _ORDINARY_FACTORS[0] <= abs(factor) <= _ORDINARY_FACTORS[1]:
        return float(factor) * loss.stored_row.floats  # this product rounds nothing
    return to_numpy(scaled(factor, loss.direction))


class FloatRounds:
    """A game's built-in losses, round by round. For rounds t from 0, up to rounding,

        loss_t(x) = constants[t] + scale·(A[t]·‖z‖² + b[t]·z + the round's term).

    `terms` holds the terms of the rounds where `has_term` is true, in order. The constants are
    rationals, rounded down if at all, so that a large one does not swamp the rest.
    """

    def __init__(self, losses: Sequence[Loss], domain: Domain) -> None:
        self.domain = normalize(domain)
        self.constants: list[Number] = []
        polynomials, remainders = [], []
        for loss in losses:
            polynomial, remainder = split(loss)
            if polynomial is None:
                polynomial = zero(domain.dimension)
            else:
                polynomial = polynomial.substituted(self.domain.origin, self.domain.unit)
            polynomials.append(polynomial)
            remainders.append(remainder)
            self.constants.append(polynomial.c + _dropped_constant(self.domain, remainder))
        directional = [loss for loss in remainders if loss is not None]
        self.scale = loss_scale(self.domain, polynomials, directional)
        self.A = to_numpy([F.A / self.scale for F in polynomials])
        self.b = to_numpy([scaled(1 / self.scale, F.b) for F in polynomials])
        self.terms = float_terms(self.domain, directional, self.scale)
        self.has_term = np.array([loss is not None for loss in remainders])


def _offset(domain: Normalized, loss: Any) -> Number:
    """a·origin, less the target y of a squared or absolute loss."""
    offset = ZERO if domain.is_centred else dot(loss.direction, domain.origin)
    return offset - loss.y if type(loss) in (Squared, Absolute) else offset


def _largest_entry(domain: Normalized, loss: Any) -> Number:
    """The largest size of an entry of the loss's direction, in normalized coordinates."""
    return domain.unit * max(max(loss.direction), -min(loss.direction))


def _power_of_4_near(size: Number) -> Number:
    """A power of 4 within a factor of 4 of `size`; but 1 for an ordinary size, and for 0."""
    bits = magnitude(size)
    return ONE if abs(bits) <= _ORDINARY_BITS else mpq(4) ** (bits // 2)


def _wealth_factor(domain: Normalized, loss: LogWealth) -> Number:
    """The factor that brings r·x near 1. Multiplying r by it only adds a constant to the loss."""
    return 1 / _power_of_4_near(max(_largest_entry(domain, loss), _offset(domain, loss)))


def _dropped_constant(domain: Normalized, remainder: Any) -> Number:
    """What a loss has beyond its term, rounded down: −ln u = −ln(factor·u) + ln(factor)."""
    if type(remainder) is not LogWealth:
        return ZERO
    with Enclosing() as reals:
        return lower(reals.log(_wealth_factor(domain, remainder)))
