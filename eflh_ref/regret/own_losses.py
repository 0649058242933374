"""A loss of the user's own, made safe to certify with.

A certificate trusts that the loss lies above its tangent planes. That cannot be proved for an
arbitrary function, but the usual slips, such as a wrong sign or factor in the gradient, show on a
few points. A loss that passes this check may still be wrong elsewhere.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from numbers import Rational
from typing import Any

import gmpy2
import numpy as np
from flint import arb
from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, MetFloat, Real, Undecided, lower, upper
from ..arithmetic.formatting import brief
from ..arithmetic.parsing import rational, vector
from ..arithmetic.rationals import HALF, Number, Vector
from ..arithmetic.reprs import sketch
from ..arithmetic.rounding import Arithmetic, Unrounded
from ..arithmetic.vectors import dot, minus, plus, scaled
from ..errors import InputError
from ..learner.loss_constants import LossConstants
from ..learner.own_losses import CheckedLoss
from ..setting.game import Domain, Loss
from ..setting.losses import BUILT_IN_LOSSES
from .certificate import Plane

_EXACT = Unrounded()
_FLOAT64_ERROR, _FLOAT32_ERROR = HALF**40, HALF**18  # of the numbers that a loss computes with
_PLUS_OR_MINUS_ONE = Real(arb(0, 1))
_NUDGE = HALF**16  # of a point's distance from the middle
# These fractions of that distance are so small that a wrong gradient cannot pass for noise. They
# are not powers of 2, with which floats might happen to be exact.
_SHORT_STEPS = (mpq(1, 3**9), mpq(1, 3**12), mpq(1, 3**15))
_NOISE_MARGIN = 256


class Undefined(InputError, Undecided):
    """A user's loss has no answer at some point. A search backs away from there."""


class OwnLoss:
    """A user's loss, checked as `Learner` checks it, and against its own gradients on the domain.

    A loss that computes in floats is not exactly convex. It is evaluated as `Learner` evaluates it,
    and each of its values is widened by an allowance for its rounding.
    """

    def __init__(self, loss: Loss, domain: Domain) -> None:
        self._loss = loss
        self._checked = CheckedLoss(loss)
        self._domain = domain
        self._middle = vector(domain.middle, "the domain's middle")
        self._D = domain.diameter(_EXACT)
        self._samples = points = self._sample_points()
        with Enclosing() as reals:
            self._uses_floats = any(_meets_a_float(loss, x, reals) for x in points)
            self._planes = [Plane(x, self.value(x, reals), self.gradient(x, reals)) for x in points]
            for plane in self._planes:
                self.check_value(plane.x, plane.height)

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        """The loss's value at x, as a rational or an enclosed real."""
        if not self._uses_floats:
            with suppress(Exception), gmpy2.context():  # `_asked` reports a failure that lasts.
                return _exactly(self._loss.value(x, arithmetic))
        value = self._asked(self._checked.value, x)
        error = max(self._error_at_samples, self._relative_error * self._size(x, value))
        return value + error * _PLUS_OR_MINUS_ONE

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        """A subgradient at x, as rationals or enclosed reals."""
        if not self._uses_floats:
            with suppress(Exception), gmpy2.context():
                g = tuple(map(_exactly, self._loss.gradient(x, arithmetic)))
                if len(g) == len(x):
                    return g
        return tuple(self._asked(self._checked.gradient, x))

    def check_value(self, x: Vector, value: Number) -> None:
        """Refuse the loss if its `value` at x is below one of the sampled tangent planes."""
        if self._domain.contains(x):  # it need not be convex anywhere else
            for plane in self._planes:
                check_below(plane, x, value, "the loss")

    def _asked(self, method: Callable[[Vector, Arithmetic], Any], x: Vector) -> Any:
        """The checked loss's value or gradient at x. Whatever goes wrong raises `Undefined`."""
        try:
            with np.errstate(all="ignore"):  # The answer is checked.
                return self._checked.in_either_form(lambda: method(x, _EXACT))
        except InputError as error:
            raise Undefined(f"at {_shown(x)}, {error}") from None
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
            raise Undefined(f"at {_shown(x)}, the loss raises {cause}") from error

    def _size(self, x: Vector, value: Number) -> Number:
        """How large the numbers in the tangent plane at x are: |value| + Σ|gᵢ|·(|xᵢ| + D).

        So an allowance on the value also covers the rounding of the gradient g. That is taken a
        little farther from the middle: at the kink of a hinge, rounding may have put x itself on
        the flat side, where the loss shows nothing of its size.
        """
        beyond = plus(x, scaled(_NUDGE, minus(x, self._middle)))
        for point in (beyond, x):
            with suppress(Undefined):
                g = self._asked(self._checked.gradient, point)
                return abs(value) + dot(tuple(map(abs, g)), [abs(x_i) + self._D for x_i in x])
        return abs(value)

    @property
    def _relative_error(self) -> Number:
        return _FLOAT32_ERROR if self._checked.has_used_float32 else _FLOAT64_ERROR

    @cached_property
    def _error_at_samples(self) -> Number:
        """The least allowance for any value, from the sizes and the noise at the sampled points.

        Digits may cancel inside a loss, as in √(1 + r²) − 1, and no size shows that. But between
        two close points, a convex loss rises by an amount that lies between those which its two
        gradients predict. The noise is how far the computed values stray from that.
        """
        errors = []
        for x in self._samples:
            value = self._asked(self._checked.value, x)
            g = self._asked(self._checked.gradient, x)
            errors.append(self._relative_error * self._size(x, value))
            for fraction in _SHORT_STEPS if x != self._middle else ():
                step = scaled(fraction, minus(self._middle, x))
                rise = self._asked(self._checked.value, plus(x, step)) - value
                most = dot(self._asked(self._checked.gradient, plus(x, step)), step)
                noise = max(dot(g, step) - rise, rise - most)
                errors.append(_NOISE_MARGIN * noise)
        return max(errors)

    def _sample_points(self) -> list[Vector]:
        """The middle, and points on either side of it along the gradient and along another line.

        They go only halfway to the boundary, where a loss such as the entropy has no gradient.
        """
        middle = self._middle
        oblique = tuple(mpq(1, n) for n in range(1, len(middle) + 1))
        points = [middle]
        for direction in (self._asked(self._checked.gradient, middle), oblique):
            for sign in (1, -1):
                end = self._domain.lowest(scaled(sign, direction), _EXACT)
                points.append(scaled(HALF, plus(middle, end)))
        return list(dict.fromkeys(points))


def checked_loss(loss: Any, domain: Domain) -> Any:
    """The loss, if it is defined on the whole domain. A user's own comes back as an `OwnLoss`."""
    is_built_in = type(loss) in BUILT_IN_LOSSES
    if is_built_in and loss.is_defined_everywhere and loss.dimension == domain.dimension:
        return loss  # its constants would be slow to work out
    LossConstants([loss], domain, numbered=False)  # refuses a loss that does not fit
    return loss if is_built_in else OwnLoss(loss, domain)


def check_below(plane: Plane, u: Vector, value: Number, name: str) -> None:
    """Refuse a tangent plane that passes above the `value` at u of the function called `name`."""
    implied = lower(plane.at(u))
    if implied > upper(value):
        raise InputError(
            f"the gradient contradicts the values: by its gradient at {_shown(plane.x)}, {name} "
            f"at {_shown(u)} is at least {brief(implied, 17)}, but it is "
            f"{brief(upper(value), 17)}; the gradient is wrong, or the loss is not convex, or "
            "rounding swamps its values"
        )


def _shown(x: Vector) -> str:
    """A point, for a message."""
    return sketch(tuple(map(mpq, x)))


def _exactly(answer: object) -> Number:
    """An enclosed real as it is, and any kind of rational as our own kind. A float is refused."""
    if not isinstance(answer, Real | Rational):
        raise MetFloat
    return answer if isinstance(answer, Real) else rational(answer)


def _meets_a_float(loss: Loss, x: Vector, reals: Enclosing) -> bool:
    """Whether the loss combines x with a float, or turns it into one.

    Its answers need not show that: a hinge in floats may be exactly 0 at every sample. But an
    enclosure in the place of x does.
    """
    for method in (loss.value, loss.gradient):
        try:
            method(reals.round_gradient(x), reals)
        except MetFloat:
            return True
        except Exception:  # It may still be exact on rationals.
            continue
    return False
