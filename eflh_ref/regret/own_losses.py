"""A loss of the user's own, made safe to certify with.

A certificate trusts that the loss lies above its tangent planes. That cannot be proved for an
arbitrary function, but the usual slips, such as a wrong sign or factor in the gradient, show on a
few points. A loss that passes this check may still be wrong elsewhere.
"""

from contextlib import suppress
from numbers import Rational
from typing import Any

from flint import arb
from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, Real, Undecided, lower, upper
from ..arithmetic.formatting import brief
from ..arithmetic.parsing import rational, vector
from ..arithmetic.rationals import HALF, Number, Vector
from ..arithmetic.reprs import sketch
from ..arithmetic.rounding import Arithmetic, Unrounded
from ..arithmetic.vectors import plus, scaled
from ..errors import InputError
from ..learner.loss_constants import LossConstants
from ..learner.own_losses import CheckedLoss
from ..setting.game import Domain, Loss
from ..setting.losses import BUILT_IN_LOSSES
from .certificate import Plane

_EXACT = Unrounded()
_FLOAT_ERROR = HALF**40  # of a loss that computes in floats, relative to its largest value seen
_PLUS_OR_MINUS_ONE = Real(arb(0, 1))
# An enclosed real raises these at a comparison that is too close to call, and when it meets a
# float, `**` or a function from `math`.
_CANNOT_ENCLOSE = (Undecided, TypeError, AttributeError)


class OwnLoss:
    """A user's loss, checked as `Learner` checks it, and against its own gradients on the domain.

    A loss that computes in floats is not exactly convex. It is evaluated as `Learner` evaluates it,
    and each of its values is widened by an allowance for its rounding.
    """

    def __init__(self, loss: Loss, domain: Domain) -> None:
        self._loss = loss
        self._checked = CheckedLoss(loss)
        self._domain = domain
        points = self._sample_points(domain)
        self._largest = max(abs(self._checked.value(x, _EXACT)) for x in points)
        with Enclosing() as reals:
            self._is_exact = all(_is_exact_at(loss, x, reals) for x in points)
            self._planes = [Plane(x, self.value(x, reals), self.gradient(x, reals)) for x in points]
            for plane in self._planes:
                self.check_value(plane.x, plane.height)

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        """The loss's value at x, as a rational or an enclosed real."""
        if self._is_exact:
            with suppress(*_CANNOT_ENCLOSE):
                value = self._loss.value(x, arithmetic)
                if isinstance(value, Real | Rational):
                    return _as_number(value)
        value = self._checked.value(x, _EXACT)
        return value + _FLOAT_ERROR * max(self._largest, abs(value)) * _PLUS_OR_MINUS_ONE

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        """A subgradient at x, as rationals or enclosed reals."""
        if self._is_exact:
            with suppress(*_CANNOT_ENCLOSE):
                g = tuple(self._loss.gradient(x, arithmetic))
                if len(g) == len(x) and all(isinstance(entry, Real | Rational) for entry in g):
                    return tuple(map(_as_number, g))
        return self._checked.gradient(x, _EXACT)

    def check_value(self, x: Vector, value: Number) -> None:
        """Refuse the loss if its `value` at x is below one of the sampled tangent planes."""
        if self._domain.contains(x):  # it need not be convex anywhere else
            for plane in self._planes:
                check_below(plane, x, value, "the loss")

    def _sample_points(self, domain: Domain) -> list[Vector]:
        """The middle, and points on either side of it along the gradient and along another line.

        They go only halfway to the boundary, where a loss such as the entropy has no gradient.
        """
        middle = vector(domain.middle, "the domain's middle")
        oblique = tuple(mpq(1, n) for n in range(1, len(middle) + 1))
        points = [middle]
        for direction in (self._checked.gradient(middle, _EXACT), oblique):
            for sign in (1, -1):
                end = domain.lowest(scaled(sign, direction), _EXACT)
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
            f"{brief(upper(value), 17)}; the gradient is wrong, or the loss is not convex"
        )


def _shown(x: Vector) -> str:
    """A point, for a message."""
    return sketch(tuple(map(mpq, x)))


def _as_number(answer: object) -> Number:
    """An enclosed real as it is, and any kind of rational as our own kind."""
    return answer if isinstance(answer, Real) else rational(answer, "the loss's answer")


def _is_exact_at(loss: Loss, x: Vector, reals: Enclosing) -> bool:
    """Whether the loss can compute with enclosed reals at x, and answers with no float."""
    try:
        answers = [loss.value(x, reals), *loss.gradient(x, reals)]
    except _CANNOT_ENCLOSE:
        return False
    return all(isinstance(answer, Real | Rational) for answer in answers)
