"""The convex losses, each with its Lipschitz and curvature constants on a domain."""

from copy import copy
from typing import ClassVar, NamedTuple, Protocol, Self

from ..arithmetic.enclosures import lower, upper
from ..arithmetic.exact import NumberLike, VectorLike
from ..arithmetic.rationals import (
    HALF,
    ONE,
    ZERO,
    Number,
    Vector,
    brief,
    not_negative,
    positive,
    proper,
    rational,
    short_repr,
    vector,
)
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import dot, minus, norm_squared, plus, scaled
from ..errors import InputError
from .domains import BuiltIn, Domain, extent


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

    def __repr__(self) -> str:
        return short_repr(self)


class BuiltInLoss:
    """A loss that a scenario can name: a formula, plus (ridge/2)·‖x‖²."""

    name: ClassVar[str]
    ridge: Number = ZERO

    def __init__(self, ridge: NumberLike) -> None:
        self.ridge = ZERO if ridge is ZERO else not_negative(ridge, "ridge")

    def __repr__(self) -> str:
        fields = {name: value for name, value in vars(self).items() if name != "ridge"}
        return short_repr(self, **fields, ridge=self.ridge or None)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def but(self, **fields: Number | Vector) -> Self:
        """A copy with other values, which are not checked."""
        vars(twin := copy(self)).update(fields)
        return twin

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        bare = self.bare_value(x, arithmetic)
        return bare + self.ridge / 2 * norm_squared(x) if self.ridge else bare

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        bare = self.bare_gradient(x, arithmetic)
        return plus(bare, scaled(self.ridge, x)) if self.ridge else bare

    def bare_value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        raise NotImplementedError

    def bare_gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        raise NotImplementedError

    def constants(self, domain: Domain, arithmetic: Arithmetic) -> Constants:
        raise NotImplementedError

    def smoothness(self, domain: Domain, arithmetic: Arithmetic) -> Number | None:
        """An H with loss(v) <= loss(u) + g·(v − u) + (H/2)·‖v − u‖². None if it has a kink."""
        raise NotImplementedError


class Quadratic(BuiltInLoss):
    """(λ/2)·‖x − z‖²"""

    name = "quadratic"

    def __init__(self, z: VectorLike, lambda_: NumberLike, *, ridge: NumberLike = ZERO) -> None:
        self.z, self.lambda_ = vector(z, "z"), positive(lambda_, "lambda")
        super().__init__(ridge)

    @property
    def dimension(self) -> int:
        return len(self.z)

    def bare_value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        return self.lambda_ / 2 * norm_squared(minus(x, self.z))

    def bare_gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        return scaled(self.lambda_, minus(x, self.z))

    def constants(self, domain: Domain, arithmetic: Arithmetic) -> Constants:
        lambda_ = self.lambda_ + self.ridge  # the sum is a quadratic too, with its centre at z
        if not isinstance(domain, BuiltIn):
            return Constants(lambda_=lambda_)
        z = scaled(self.lambda_ / lambda_, self.z)
        reach_squared = domain.reach_squared(z, arithmetic)
        # The part of x − z that no move in the domain changes only adds a constant to the loss.
        offset = minus(domain.middle, z)
        fixed = norm_squared(offset) - norm_squared(domain.along(offset))
        G = lambda_ * arithmetic.sqrt(reach_squared)
        return Constants(G, 1 / (lambda_ * (reach_squared - fixed)), lambda_)

    def smoothness(self, domain: Domain, arithmetic: Arithmetic) -> Number:
        return self.lambda_ + self.ridge


class Directional(BuiltInLoss):
    """A loss φ(a·x), for a convex φ of one variable."""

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

    def most_bend(self, low: Number) -> Number | None:
        """A bound on φ″ from `low` upward. None if φ has a kink."""
        return None

    def bare_value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        return self.phi(dot(self.direction, x), arithmetic)

    def bare_gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        a = self.direction
        return scaled(self.slope(dot(a, x), arithmetic), a)

    def constants(self, domain: Domain, arithmetic: Arithmetic) -> Constants:
        low, high = extent(domain, self.direction, arithmetic)
        bare = self._bare_constants(domain, low, high, arithmetic)
        if not self.ridge:
            return bare
        if not isinstance(domain, BuiltIn):
            return Constants()
        return self._with_ridge(bare, domain, (low, high), arithmetic)

    def _bare_constants(
        self, domain: Domain, low: Number, high: Number, arithmetic: Arithmetic
    ) -> Constants:
        a = self.direction
        G, alpha, bend = self.between(low, high, arithmetic)
        length = arithmetic.sqrt(norm_squared(a))
        if low == high:  # the loss is constant on the domain
            return Constants(length * abs(self.slope(low, arithmetic)), None, ZERO)
        if not isinstance(domain, BuiltIn):
            return Constants(length * G, alpha, None)
        # With two directions to move in, one of them leaves a·x unchanged.
        lambda_ = bend * norm_squared(domain.along(a)) if domain.freedom == 1 else ZERO
        return Constants(length * G, alpha, lambda_)

    def _with_ridge(
        self, bare: Constants, domain: BuiltIn, ends: Vector, arithmetic: Arithmetic
    ) -> Constants:
        """These are safe, but not always the best."""
        a, ridge = self.direction, self.ridge
        if domain.dimension == 1:  # the gradient rises from one end to the other
            points = (domain.lowest((sign,), arithmetic) for sign in (ONE, -ONE))
            G = arithmetic.max(*(abs(self.gradient(x, arithmetic)[0]) for x in points))
        else:  # ‖φ′·a + ridge·x‖ is convex in φ′, so it is largest at one end of φ′'s range
            centres = (scaled(-self.slope(u, arithmetic) / ridge, a) for u in ends)
            reaches = (domain.reach_squared(z, arithmetic) for z in centres)
            G = ridge * arithmetic.sqrt(arithmetic.max(*reaches))
        lambda_ = (bare.lambda_ or ZERO) + ridge
        # 1/α of a sum is at most the sum of its terms' 1/α, and λ/G² always does.
        softness = ridge * domain.reach_squared((ZERO,) * len(a), arithmetic)
        summed = 1 / softness if bare.alpha is None else bare.alpha / (1 + bare.alpha * softness)
        return Constants(G, arithmetic.max(summed, lambda_ / (G * G)), lambda_)

    def smoothness(self, domain: Domain, arithmetic: Arithmetic) -> Number | None:
        bend = self.most_bend(extent(domain, self.direction, arithmetic)[0])
        return None if bend is None else bend * norm_squared(self.direction) + self.ridge


class Linear(Directional):
    """g·x"""

    name = "linear"

    def __init__(self, g: VectorLike, *, ridge: NumberLike = ZERO) -> None:
        self.g = vector(g, "g")
        super().__init__(ridge)

    @property
    def direction(self) -> Vector:
        return self.g

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        return u

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        return ONE

    def between(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        return Constants(ONE, ZERO, ZERO)

    def most_bend(self, low: Number) -> Number:
        return ZERO


class Labelled(Directional):
    """A loss on the features a and the label y."""

    def __init__(self, a: VectorLike, y: NumberLike, *, ridge: NumberLike = ZERO) -> None:
        self.a, self.y = vector(a, "a"), rational(y, "y")
        super().__init__(ridge)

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

    def most_bend(self, low: Number) -> Number:
        return 2 * ONE


class Absolute(Labelled):
    """|a·x − y|, with the subgradient 0 at the kink."""

    name = "absolute"

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        return abs(u - self.y)

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        return ONE if u > self.y else -ONE if u < self.y else ZERO

    def between(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        return Constants(ONE, ZERO, ZERO)


class Pinball(Labelled):
    """max(q·r, (q − 1)·r) for r = y − a·x and the quantile q, with the subgradient 0 at r = 0."""

    name = "pinball"

    def __init__(
        self, a: VectorLike, y: NumberLike, quantile: NumberLike, *, ridge: NumberLike = ZERO
    ) -> None:
        super().__init__(a, y, ridge=ridge)
        self.quantile = proper(quantile, "quantile")

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        return abs(self.y - u) / 2 + (self.quantile - HALF) * (self.y - u)

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        return 1 - self.quantile if u > self.y else -self.quantile if u < self.y else ZERO

    def between(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        below = ZERO if lower(low) >= self.y else self.quantile
        above = ZERO if upper(high) <= self.y else 1 - self.quantile
        return Constants(max(below, above), ZERO, ZERO)


class Logistic(Labelled):
    """ln(1 + exp(−y·a·x)), for y = ±1."""

    name = "logistic"

    def __init__(self, a: VectorLike, y: NumberLike, *, ridge: NumberLike = ZERO) -> None:
        super().__init__(a, y, ridge=ridge)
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

    def most_bend(self, low: Number) -> Number:
        return ONE / 4


class LogWealth(Directional):
    """−ln(r·x), where r·x > 0 on the whole domain."""

    name = "log_wealth"

    def __init__(self, r: VectorLike, *, ridge: NumberLike = ZERO) -> None:
        self.r = vector(r, "r")
        super().__init__(ridge)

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

    def most_bend(self, low: Number) -> Number:
        return 1 / (low * low)
