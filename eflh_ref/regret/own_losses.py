"""A loss of the user's own, made safe to certify with.

A certificate trusts that the loss lies above its tangent planes. That cannot be proved for an
arbitrary function, but the usual slips, such as a wrong sign or factor in the gradient, show on a
few points. A loss that passes this check may still be wrong elsewhere.
"""

from contextlib import suppress
from numbers import Rational
from numbers import Real as PythonReal

from flint import arb
from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, Real, Undecided, lower, upper
from ..arithmetic.rationals import HALF, Number, Vector, brief, sketch, vector
from ..arithmetic.rounding import Arithmetic, Unrounded
from ..arithmetic.vectors import plus, scaled
from ..errors import InputError
from ..learner.own_losses import CheckedLoss
from ..setting.domains import Domain
from ..setting.losses import Loss
from .certificate import Plane

_EXACT = Unrounded()
_FLOAT_ERROR = HALF**40  # of a loss that computes in floats, relative to its largest value seen
_PLUS_OR_MINUS_ONE = Real(arb(0, 1))
# What Python raises when an enclosed real meets a float, `**` or a function from `math`.
_CANNOT_ENCLOSE = (TypeError, AttributeError)


class OwnLoss:
    """A user's loss, checked as `Learner` checks it, and against its own gradients on the domain.

    A loss that computes in floats is not exactly convex. It is evaluated as `Learner` evaluates it,
    and each of its values is widened by an allowance for its rounding.
    """

    def __init__(self, loss: Loss, domain: Domain) -> None:
        self._checked = CheckedLoss(loss)
        points = self._sample_points(domain)
        self._largest = max(abs(self._checked.value(x, _EXACT)) for x in points)
        with Enclosing() as reals:
            self._is_exact = all(_is_exact_at(loss, x, reals) for x in points)
            planes = [Plane(x, self.value(x, reals), self.gradient(x, reals)) for x in points]
            for plane in planes:
                for other in planes:
                    check_below(plane, other.x, other.height, "the loss")

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        """The loss's value at x, as a rational or an enclosed real."""
        if self._is_exact:
            with suppress(Undecided, *_CANNOT_ENCLOSE):
                return self._checked.value(x, arithmetic)
        value = self._checked.value(x, _EXACT)
        return value + _FLOAT_ERROR * max(self._largest, abs(value)) * _PLUS_OR_MINUS_ONE

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        """A subgradient at x."""
        if self._is_exact:
            with suppress(Undecided, *_CANNOT_ENCLOSE):
                return self._checked.gradient(x, arithmetic)
        return self._checked.gradient(x, _EXACT)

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
    return sketch(tuple(map(mpq, x)))


def _is_exact_at(loss: Loss, x: Vector, reals: Enclosing) -> bool:
    """Whether the loss can compute with enclosed reals at x, and answers with no float."""
    try:
        answers = [loss.value(x, reals), *loss.gradient(x, reals)]
    except (Undecided, *_CANNOT_ENCLOSE):
        return False
    return not any(isinstance(a, PythonReal) and not isinstance(a, Rational) for a in answers)
