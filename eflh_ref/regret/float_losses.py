"""Built-in losses as arrays of floats, in normalized coordinates and in a unit that suits floats.

Losses near 10^±200 would overflow or underflow as soon as they were squared. So they are first
divided, exactly, by a power of 4 near their size: the `scale`. That moves no best point.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, lower
from ..arithmetic.exact import to_float, to_numpy
from ..arithmetic.rationals import ONE, ZERO, Number, magnitude
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import dot, scaled
from ..fast.domains import Array
from ..setting.float_forms import FloatAbsolute, FloatPhi, float_form
from ..setting.game import Domain, Loss
from ..setting.losses import Labelled
from .normalized import Normalized, normalize
from .polynomials import Polynomial, split, zero

_ORDINARY_BITS = 32  # sizes between 2^-32 and 2^32 are left as they are
_ORDINARY_FACTORS = (mpq(1, 2**_ORDINARY_BITS), mpq(2**_ORDINARY_BITS))


@dataclass(frozen=True)
class Terms:
    """Directional losses in floats. Term i is φ(u), where u = rows[i]·z + offsets[i].

    Its φ is forms[kinds[i]], or is 0 if kinds[i] is −1. The methods take arrays whose last axis
    has an entry for each term.
    """

    rows: Array
    offsets: Array
    kinds: Array
    forms: tuple[FloatPhi, ...]

    def arguments(self, z: Array) -> Any:
        """Each term's argument u at the point z."""
        return self.rows @ z + self.offsets

    def sliced(self, which: slice | Array) -> "Terms":
        """Some of the terms."""
        return Terms(self.rows[which], self.offsets[which], self.kinds[which], self.forms)

    @cached_property
    def has_kink(self) -> Array:
        """Whether each term is |u|."""
        is_absolute = [type(form) is FloatAbsolute for form in self.forms]
        return np.array([*is_absolute, False])[self.kinds]

    def at(self, u: Array) -> tuple[Array, Array, Array]:
        """φ(u), φ′(u) and φ″(u). They are good for a search, but promise no accuracy."""
        values, slopes, curvatures = np.zeros((3, *u.shape))
        for form, its in self._groups:
            values[its], slopes[its] = form.phi(u[its])
            curvatures[its] = form.curvature(u[its], slopes[its])
        return values, slopes, curvatures

    def conjugates(self, slopes: Array) -> tuple[Array, Array, Array]:
        """Slopes σ near these, φ*(σ) and its sizes, as `FloatPhi.conjugate` promises them."""
        moved, conjugates, sizes = np.zeros((3, *slopes.shape))
        for form, its in self._groups:
            moved[its], conjugates[its], sizes[its] = form.conjugate(slopes[its])
        return moved, conjugates, sizes

    @cached_property
    def _groups(self) -> list[tuple[FloatPhi, Any]]:
        """Each φ that occurs, with the index that picks its terms from an array."""
        masks = ((form, self.kinds == n) for n, form in enumerate(self.forms))
        return [(form, ... if mask.all() else (..., mask)) for form, mask in masks if mask.any()]


def loss_scale(
    domain: Normalized, polynomials: Sequence[Polynomial], directional: Sequence[Any]
) -> Number:
    """A power of 4 near the most that one of these functions varies on the domain.

    The polynomials are already in normalized coordinates.
    """
    sizes = [max(map(abs, chain([F.A], F.b, *F.M))) for F in polynomials]
    for loss in directional:
        form = float_form(loss)
        if form.degree is None:
            return ONE  # a multiple of such a loss is no longer of its kind
        size = _largest_entry(domain, loss)
        if form.degree == 2:
            size *= max(size, abs(_offset(domain, loss, form)))
        sizes.append(size)
    return _power_of_4_near(max(sizes))


def float_terms(domain: Normalized, directional: Sequence[Any], scale: Number) -> Terms:
    """The directional losses, divided by `scale`. Every entry is rounded once, to nearest.

    A loss of None gives the term 0. A logarithm also loses its `_dropped_constant`.
    """
    root = Unrounded().sqrt(scale)  # exact, for a power of 4
    factors = {None: ONE, 1: 1 / scale, 2: 1 / root}  # by degree
    rows = np.zeros((len(directional), len(domain.origin)))
    offsets = np.zeros(len(directional))
    kinds = np.full(len(directional), -1)
    forms: dict[FloatPhi, int] = {}
    for i, loss in enumerate(directional):
        if loss is None:
            continue
        form = float_form(loss)
        factor = _factor_to_1(domain, loss, form) if form.is_logarithm else factors[form.degree]
        sign, _ = _sign_and_shift(loss, form)
        rows[i] = _scaled_row(sign * factor * domain.unit, loss)
        offsets[i] = to_float(factor * _offset(domain, loss, form))
        kinds[i] = forms.setdefault(form, len(forms))
    return Terms(rows, offsets, kinds, tuple(forms))


def _scaled_row(factor: Number, loss: Any) -> Any:
    """The loss's direction times `factor`, which is ± a power of 2, in floats."""
    if _ORDINARY_FACTORS[0] <= abs(factor) <= _ORDINARY_FACTORS[1]:
        return float(factor) * loss.stored_row.floats  # this product rounds nothing
    return to_numpy(scaled(factor, loss.direction))


class FloatRounds:
    """A game's built-in losses, round by round. For rounds t from 0, up to rounding,

        loss_t(x) = constants[t] + scale·(A[t]·‖z‖² + b[t]·z + the round's term).

    The constants are rationals, rounded down if at all, so that a large one does not swamp the
    rest.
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
        self.term_of_each_round = float_terms(self.domain, remainders, self.scale)


def _sign_and_shift(loss: Any, form: FloatPhi) -> Any:
    """The exact numbers with which the loss is φ(sign·a·x − shift)."""
    return form.argument(loss.y if isinstance(loss, Labelled) else ZERO)


def _offset(domain: Normalized, loss: Any, form: FloatPhi) -> Number:
    """The argument of the loss's φ at the domain's origin."""
    sign, shift = _sign_and_shift(loss, form)
    return (ZERO if domain.is_centred else sign * dot(loss.direction, domain.origin)) - shift


def _largest_entry(domain: Normalized, loss: Any) -> Number:
    """The largest size of an entry of the loss's direction, in normalized coordinates."""
    return domain.unit * max(max(loss.direction), -min(loss.direction))


def _power_of_4_near(size: Number) -> Number:
    """A power of 4 within a factor of 4 of `size`; but 1 for an ordinary size, and for 0."""
    bits = magnitude(size)
    return ONE if abs(bits) <= _ORDINARY_BITS else mpq(4) ** (bits // 2)


def _factor_to_1(domain: Normalized, loss: Any, form: FloatPhi) -> Number:
    """The factor that brings a logarithm's argument near 1. It only adds a constant to the loss."""
    return 1 / _power_of_4_near(max(_largest_entry(domain, loss), _offset(domain, loss, form)))


def _dropped_constant(domain: Normalized, remainder: Any) -> Number:
    """What a loss has beyond its term, rounded down: −ln u = −ln(factor·u) + ln(factor)."""
    if remainder is None or not (form := float_form(remainder)).is_logarithm:
        return ZERO
    with Enclosing() as reals:
        return lower(reals.log(_factor_to_1(domain, remainder, form)))
