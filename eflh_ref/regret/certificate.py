"""Proving how far a point can be from the best one. Nothing here is computed in floats.

The least value of a sum of losses is at most its value at any point x of the domain. And since the
losses are convex, their sum lies above its tangent plane at x, whose least value on the domain is
known exactly. These two ends meet when x is the exact minimiser.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..arithmetic.enclosures import Enclosing, Real, lower, upper
from ..arithmetic.exact import Enclosure
from ..arithmetic.rationals import ONE, Number, Vector, size
from ..arithmetic.vectors import dot, minus, plus, weighted_sum
from ..errors import InputError
from ..setting.game import Domain
from ..setting.losses import Absolute
from .polynomials import Polynomial, is_bare_directional

# The denominators of an exact sum multiply. So gradients are added in batches, and a total whose
# entries have grown past so many bits is replaced by a narrow enclosure of itself.
_BATCH = 16
_MAX_EXACT_BITS = 2**11


class Best(NamedTuple):
    """A point of the domain, and an enclosure of both its total loss and the least total loss."""

    point: Vector
    value: Enclosure


class Plane(NamedTuple):
    """The function height + gradient·(u − x) of u. Its numbers may be enclosed reals."""

    x: Vector
    height: Number
    gradient: Vector

    def at(self, u: Vector) -> Number:
        """The plane's value at the point u."""
        return self.height + dot(self.gradient, minus(u, self.x))

    def lower_bound(self, domain: Domain, reals: Enclosing) -> Number:
        """A rational that is at most the plane's value, everywhere on the domain."""
        # `lowest` needs a rational gradient. Rounding it costs at most its error times D.
        rounded = tuple(map(upper, self.gradient))
        least = self.height + dot(rounded, minus(domain.lowest(rounded, reals), self.x))
        error = sum(end - lower(entry) for end, entry in zip(rounded, self.gradient))
        if error:
            least -= error * domain.diameter(reals)
        return lower(least)


def certified(
    polynomial: Polynomial,
    losses: Sequence[Any],
    domain: Domain,
    x: Vector,
    kink_slopes: Mapping[int, Number] | None = None,
) -> Best:
    """Enclose the least value of the polynomial plus the losses, using the domain's point x.

    The enclosure is valid for any x and any `kink_slopes`, and narrow for good ones.
    """
    with Enclosing() as reals:
        value, plane = value_and_plane(polynomial, losses, x, kink_slopes or {}, reals)
        return Best(x, uncrossed(plane.lower_bound(domain, reals), upper(value)))


def value_and_plane(
    polynomial: Polynomial,
    losses: Sequence[Any],
    x: Vector,
    kink_slopes: Mapping[int, Number],
    reals: Enclosing,
) -> tuple[Number, Plane]:
    """The value at x of the polynomial plus the losses, and a plane that lies below that sum.

    The losses are remainders, as `split` leaves them. `kink_slopes` maps the index of an absolute
    loss |r| to a slope σ, and the plane then uses σ·r, which is at most |r| for any σ in [−1, 1].
    That keeps the plane level near a kink, where the subgradient at x would not. A slope for any
    other loss is ignored.
    """
    value = height = polynomial.value(x)
    gradient = polynomial.gradient(x)
    for first in range(0, len(losses), _BATCH):
        slopes, directions = [], []  # each loss's gradient is its slope times its direction
        for n, loss in enumerate(losses[first : first + _BATCH], first):
            if is_bare_directional(loss):
                direction = loss.direction
                u = dot(direction, x)
                loss_value = loss.phi(u, reals)
                slope = loss.slope(u, reals)
            else:
                loss_value = loss.value(x, reals)
                direction = loss.gradient(x, reals)
                slope = ONE
            value += loss_value
            if type(loss) is Absolute and n in kink_slopes:
                slope = max(-ONE, min(ONE, kink_slopes[n]))
                height += slope * (u - loss.y)
            else:
                height += loss_value
            slopes.append(slope)
            directions.append(direction)
        gradient = plus(gradient, weighted_sum(slopes, directions))
        if len(slopes) == _BATCH and any(map(_is_too_long, gradient)):
            gradient = reals.round_gradient(gradient)
    return value, Plane(x, height, gradient)


def uncrossed(low: Number, high: Number) -> Enclosure:
    """The enclosure [low, high]. Ends that cross prove a loss or a domain of the user's wrong."""
    if low > high:
        raise InputError(
            "a lower bound on the least loss came out above an upper bound, so a loss's gradient "
            "contradicts its values, or the domain's `lowest` or `project` is wrong"
        )
    return Enclosure(low, high)


def _is_too_long(entry: Number) -> bool:
    """Whether this is a rational with more bits than an exact gradient may have."""
    return not isinstance(entry, Real) and size(entry) > _MAX_EXACT_BITS
