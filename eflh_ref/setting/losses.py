"""The convex losses, each with its Lipschitz and curvature constants on a domain."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Protocol

from ..arithmetic.enclosures import upper
from ..arithmetic.rationals import ONE, ZERO, Number, Vector, brief, positive, rational, vector
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import dot, minus, norm_squared, scaled
from ..errors import InputError
from .domains import BuiltIn, Domain


class Loss(Protocol):
    """A convex function. It may also have `constants`, as `Quadratic` does."""

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number: ...

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        """A subgradient at x."""


class Constants(NamedTuple):
    """The best constants of a loss on a domain. None stands for "no value is contradicted"."""

    G: Number | None = None  # the longest gradient
    alpha: Number | None = None  # the largest α that leaves exp(−α·loss) concave (Definition 2)
    lambda_: Number | None = None  # the largest λ of Definition 1


@dataclass(init=False)
class Quadratic:
    """(λ/2)·‖x − z‖²"""

    name: ClassVar[str] = "quadratic"
    z: Vector
    lambda_: Number

    def __init__(self, z: object, lambda_: object) -> None:
        self.z, self.lambda_ = vector(z, "z"), positive(lambda_, "lambda")

    @property
    def dimension(self) -> int:
        return len(self.z)

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        return self.lambda_ / 2 * norm_squared(minus(x, self.z))

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        return scaled(self.lambda_, minus(x, self.z))

    def constants(self, domain: Domain, arithmetic: Arithmetic) -> Constants:
        if not isinstance(domain, BuiltIn):
            return Constants(lambda_=self.lambda_)
        reach_squared = domain.reach_squared(self.z, arithmetic)
        # The part of x − z that no move in the domain changes only adds a constant to the loss.
        offset = minus(domain.middle, self.z)
        fixed = norm_squared(offset) - norm_squared(domain.along(offset))
        G = self.lambda_ * arithmetic.sqrt(reach_squared)
        return Constants(G, 1 / (self.lambda_ * (reach_squared - fixed)), self.lambda_)


class Directional:
    """A loss φ(a·x), for a convex φ of one variable."""

    name: ClassVar[str]

    @property
    def direction(self) -> Vector:
        """The vector a."""
        raise NotImplementedError

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        raise NotImplementedError

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ′(u)."""
        raise NotImplementedError

    def between(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        """The constants of φ on [low, high]: the most |φ′|, the least φ″/φ′², the least φ″."""
        raise NotImplementedError

    @property
    def dimension(self) -> int:
        return len(self.direction)

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        return self.phi(dot(self.direction, x), arithmetic)

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        a = self.direction
        return scaled(self.slope(dot(a, x), arithmetic), a)

    def constants(self, domain: Domain, arithmetic: Arithmetic) -> Constants:
        a = self.direction
        low = dot(a, domain.lowest(a, arithmetic))
        high = dot(a, domain.lowest(scaled(-1, a), arithmetic))
        G, alpha, bend = self.between(low, high, arithmetic)
        length = arithmetic.sqrt(norm_squared(a))
        if low == high:  # the loss is constant on the domain
            return Constants(length * abs(self.slope(low, arithmetic)), None, ZERO)
        if not isinstance(domain, BuiltIn):
            return Constants(length * G, alpha, None)
        # With two directions to move in, one of them leaves a·x unchanged.
        lambda_ = bend * norm_squared(domain.along(a)) if domain.freedom == 1 else ZERO
        return Constants(length * G, alpha, lambda_)


@dataclass(init=False)
class Linear(Directional):
    """g·x"""

    name: ClassVar[str] = "linear"
    g: Vector

    def __init__(self, g: object) -> None:
        self.g = vector(g, "g")

    @property
    def direction(self) -> Vector:
        return self.g

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        return u

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        return ONE

    def between(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        return Constants(ONE, ZERO, ZERO)


@dataclass(init=False)
class Labelled(Directional):
    """A loss on the features a and the label y."""

    a: Vector
    y: Number

    def __init__(self, a: object, y: object) -> None:
        self.a, self.y = vector(a, "a"), rational(y, "y")

    @property
    def direction(self) -> Vector:
        return self.a


class Squared(Labelled):
    """(a·x − y)²"""

    name = "squared"

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        r = u - self.y
        return r * r

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        return 2 * (u - self.y)

    def between(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        r = arithmetic.max(high - self.y, self.y - low)
        return Constants(2 * r, None if r == 0 else 1 / (2 * r * r), 2 * ONE)


class Absolute(Labelled):
    """|a·x − y|, with the subgradient 0 at the kink."""

    name = "absolute"

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        return abs(u - self.y)

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        return ONE if u > self.y else -ONE if u < self.y else ZERO

    def between(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        return Constants(ONE, ZERO, ZERO)


class Logistic(Labelled):
    """ln(1 + exp(−y·a·x)), for y = ±1."""

    name = "logistic"

    def __init__(self, a: object, y: object) -> None:
        super().__init__(a, y)
        if abs(self.y) != 1:
            raise InputError(f"y must be 1 or -1, not {brief(self.y)}")

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        # In this form exp is only ever taken of a negative number, so it cannot be huge.
        return arithmetic.max(-self.y * u, ZERO) + arithmetic.log(1 + arithmetic.exp(-abs(u)))

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        above = arithmetic.exp(arithmetic.min(-self.y * u, ZERO))
        return -self.y * above / (1 + arithmetic.exp(-abs(u)))

    def between(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        worst = low if self.y > 0 else high
        tail = arithmetic.exp(-arithmetic.max(abs(low), abs(high)))
        return Constants(
            abs(self.slope(worst, arithmetic)),
            arithmetic.exp(self.y * worst),
            tail / ((1 + tail) * (1 + tail)),
        )


@dataclass(init=False)
class LogWealth(Directional):
    """−ln(r·x), where r·x > 0 on the whole domain."""

    name: ClassVar[str] = "log_wealth"
    r: Vector

    def __init__(self, r: object) -> None:
        self.r = vector(r, "r")

    @property
    def direction(self) -> Vector:
        return self.r

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        return -arithmetic.log(u)

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        return -1 / u

    def between(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        if low <= 0:
            raise InputError(
                f"log_wealth needs r·x > 0 on the whole domain, but it falls to {brief(upper(low))}"
            )
        return Constants(1 / low, ONE, 1 / (high * high))
