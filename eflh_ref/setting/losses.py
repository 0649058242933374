"""The convex losses, each with its Lipschitz and curvature constants on a domain.

Throughout, x is a point of the domain, and `arithmetic` supplies √, ln, exp, min and max.
"""

import math
from copy import copy
from typing import Any, ClassVar, NamedTuple, Self

from ..arithmetic.enclosures import lower, upper
from ..arithmetic.exact import NumberLike, VectorLike
from ..arithmetic.formatting import brief
from ..arithmetic.parsing import not_negative, positive, proper
from ..arithmetic.rationals import HALF, ONE, ZERO, Number, Vector
from ..arithmetic.reprs import short_repr
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.rows import Label, Row, exact_label, exact_row
from ..arithmetic.vectors import dot, minus, norm_squared, plus, scaled
from ..errors import InputError
from .domains import BuiltIn, extent
from .game import Domain


class Constants(NamedTuple):
    """The best constants of a loss on a domain. Where one is None, no value of it is refused."""

    G: Number | None = None  # The largest gradient norm.
    alpha: Number | None = None  # The largest α for which exp(−α·loss) is concave (Definition 2).
    lambda_: Number | None = None  # The largest λ for which it is strongly convex (Definition 1).

    def __repr__(self) -> str:
        return short_repr(self)


class Parts(NamedTuple):
    """A loss written as A·‖x‖² + b·x + c, plus another built-in loss unless `rest` is None."""

    A: Number
    b: Vector
    c: Number
    rest: "Directional | None" = None


class BuiltInLoss:
    """A loss that a scenario can name: a formula, plus (ridge/2)·‖x‖².

    Each formula has one vector of data, its row. Under the formula's own letter, such as `a`,
    that is a tuple of rationals. The methods whose names begin with `bare` leave the ridge out.
    """

    name: ClassVar[str]
    row_name: ClassVar[str]
    has_classes: ClassVar[bool] = False  # Whether it has a label that must be 1 or −1.
    has_kink: ClassVar[bool] = False  # Whether its gradient jumps, which it does where a·x = y.
    is_defined_everywhere: ClassVar[bool] = True  # If not, `constants` refuses an unfit domain.
    stored_row: Row  # Not `row` or `label`, which a user's subclass may have for its own use.
    ridge: Number = ZERO

    def __init__(self, row: VectorLike, ridge: NumberLike) -> None:
        self.stored_row = Row(row, self.row_name)
        self.ridge = ZERO if ridge is ZERO else not_negative(ridge, "ridge")

    def _arguments(self) -> dict[str, Any]:
        """The values that define this loss, with the row first and the ridge last."""
        arguments = {self.row_name: self.stored_row.exact}
        for name, value in vars(self).items():
            if name == "stored_label":
                arguments["y"] = value.exact
            elif name not in ("stored_row", "ridge"):
                arguments[name] = value
        return arguments | {"ridge": self.ridge or None}

    def __repr__(self) -> str:
        return short_repr(self, **self._arguments())

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other._arguments() == self._arguments()

    @property
    def dimension(self) -> int:
        """The number of coordinates of x."""
        return self.stored_row.dimension

    def but(self, **fields: Number | Vector) -> Self:
        """A copy in which `fields` have other values. They are not checked."""
        changed = copy(self)
        for name, value in fields.items():
            setattr(changed, name, value)
        return changed

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        """The loss of the point x."""
        bare = self.bare_value(x, arithmetic)
        return bare + self.ridge / 2 * norm_squared(x) if self.ridge else bare

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        """A subgradient at the point x."""
        bare = self.bare_gradient(x, arithmetic)
        return plus(bare, scaled(self.ridge, x)) if self.ridge else bare

    def bare_value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        """The value at x, without the ridge."""
        raise NotImplementedError

    def bare_gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        """A subgradient at x, without the ridge."""
        raise NotImplementedError

    def bare_parts(self) -> Parts | None:
        """The loss with its polynomial part set apart, or None if it stays whole.

        `Regret` sums polynomials exactly. It finds its way around a kink only in `Absolute`.
        """
        return None

    def constants(self, domain: Domain, arithmetic: Arithmetic) -> Constants:
        """The G, α and λ that hold for this loss on the whole of `domain`."""
        raise NotImplementedError

    def smoothness(self, domain: Domain, arithmetic: Arithmetic) -> Number | None:
        """An H with loss(v) <= loss(u) + ∇loss(u)·(v − u) + (H/2)·‖v − u‖² on `domain`.

        It is None if the loss has a kink.
        """
        raise NotImplementedError


class Quadratic(BuiltInLoss):
    """The loss (λ/2)·‖x − z‖², for a target z and a positive λ. `ridge` adds (ridge/2)·‖x‖²."""

    name = "quadratic"
    row_name = "z"
    z = exact_row()

    def __init__(self, z: VectorLike, lambda_: NumberLike, *, ridge: NumberLike = ZERO) -> None:
        super().__init__(z, ridge)
        self.lambda_ = positive(lambda_, "lambda")

    def bare_value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        """(λ/2)·‖x − z‖²."""
        return self.lambda_ / 2 * norm_squared(minus(x, self.z))

    def bare_gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        """λ·(x − z)."""
        return scaled(self.lambda_, minus(x, self.z))

    def bare_parts(self) -> Parts:
        """(λ/2)·‖x‖² − λ·z·x + (λ/2)·‖z‖²."""
        A = self.lambda_ / 2
        return Parts(A, scaled(-self.lambda_, self.z), A * norm_squared(self.z))

    def constants(self, domain: Domain, arithmetic: Arithmetic) -> Constants:
        """G = λ·R and α = 1/(λ·R²), where R is the distance from z to the farthest point."""
        # With its ridge, the loss is another quadratic, with this λ and this z.
        lambda_ = self.lambda_ + self.ridge
        z = scaled(self.lambda_ / lambda_, self.z)
        if not isinstance(domain, BuiltIn):
            return Constants(lambda_=lambda_)
        reach_squared = domain.reach_squared(z, arithmetic)
        # The part of x − z that no move in the domain changes only adds a constant to the loss.
        offset = minus(domain.middle, z)
        fixed = norm_squared(offset) - norm_squared(domain.along(offset))
        G = lambda_ * arithmetic.sqrt(reach_squared)
        return Constants(G, 1 / (lambda_ * (reach_squared - fixed)), lambda_)

    def smoothness(self, domain: Domain, arithmetic: Arithmetic) -> Number:
        """H = λ + ridge."""
        return self.lambda_ + self.ridge


class Directional(BuiltInLoss):
    """A loss φ(a·x), for a convex function φ of one variable. Below, u stands for a·x."""

    direction = exact_row()  # The vector a, whatever the formula calls it.

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ(u)."""
        raise NotImplementedError

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ′(u)."""
        raise NotImplementedError

    def minimiser(self) -> Number:
        """The u at which φ is least. It is −∞ if φ only rises, and ∞ if φ only falls."""
        raise NotImplementedError

    def phi_constants(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        """The constants of φ on [low, high]: G = max |φ′|, α = min φ″/φ′² and λ = min φ″."""
        raise NotImplementedError

    def phi_smoothness(self, low: Number) -> Number | None:
        """An upper bound on φ″(u) for u >= low. It is None if φ has a kink."""
        return None

    def bare_value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        """φ(a·x)."""
        return self.phi(dot(self.direction, x), arithmetic)

    def bare_gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        """φ′(a·x)·a."""
        a = self.direction
        return scaled(self.slope(dot(a, x), arithmetic), a)

    def constants(self, domain: Domain, arithmetic: Arithmetic) -> Constants:
        """G, α and λ, from those of φ on the range of a·x over `domain`."""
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
        """The constants without the ridge, given that a·x ranges from `low` to `high`."""
        a = self.direction
        G, alpha, curvature = self.phi_constants(low, high, arithmetic)
        norm = arithmetic.sqrt(norm_squared(a))
        if low == high:  # The loss is constant on the domain.
            return Constants(norm * abs(self.slope(low, arithmetic)), None, ZERO)
        if not isinstance(domain, BuiltIn):
            return Constants(norm * G, alpha, None)
        # With two directions to move in, one of them leaves a·x unchanged.
        lambda_ = curvature * norm_squared(domain.along(a)) if domain.freedom == 1 else ZERO
        return Constants(norm * G, alpha, lambda_)

    def _with_ridge(
        self, bare: Constants, domain: BuiltIn, ends: Vector, arithmetic: Arithmetic
    ) -> Constants:
        """The constants with the ridge, from those without it and the two ends of a·x's range.

        They are safe, but not always the best.
        """
        a, ridge = self.direction, self.ridge
        if domain.dimension == 1:  # The gradient rises from one end to the other.
            points = (domain.lowest((sign,), arithmetic) for sign in (ONE, -ONE))
            G = arithmetic.max(*(abs(self.gradient(x, arithmetic)[0]) for x in points))
        else:  # ‖φ′·a + ridge·x‖ is convex in φ′, so it is largest at one end of φ′'s range.
            centres = (scaled(-self.slope(u, arithmetic) / ridge, a) for u in ends)
            reaches = (domain.reach_squared(z, arithmetic) for z in centres)
            G = ridge * arithmetic.sqrt(arithmetic.max(*reaches))
        lambda_ = (bare.lambda_ or ZERO) + ridge
        # Two values of α are safe: 1/α of a sum is at most the sum of its terms' 1/α, and a
        # λ-strongly convex loss is (λ/G²)-exp-concave.
        ridge_inverse_alpha = ridge * domain.reach_squared((ZERO,) * len(a), arithmetic)
        if bare.alpha is None:
            alpha_of_sum = 1 / ridge_inverse_alpha
        else:
            alpha_of_sum = bare.alpha / (1 + bare.alpha * ridge_inverse_alpha)
        return Constants(G, arithmetic.max(alpha_of_sum, lambda_ / (G * G)), lambda_)

    def smoothness(self, domain: Domain, arithmetic: Arithmetic) -> Number | None:
        """H = ‖a‖²·max φ″ + ridge, or None if φ has a kink."""
        low, _ = extent(domain, self.direction, arithmetic)
        curvature = self.phi_smoothness(low)
        if curvature is None:
            return None
        return curvature * norm_squared(self.direction) + self.ridge


class Linear(Directional):
    """The loss g·x, whose gradient is g everywhere. `ridge` adds (ridge/2)·‖x‖²."""

    name = "linear"
    row_name = "g"
    g = exact_row()

    def __init__(self, g: VectorLike, *, ridge: NumberLike = ZERO) -> None:
        super().__init__(g, ridge)

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ(u) = u."""
        return u

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ′(u) = 1."""
        return ONE

    def minimiser(self) -> Number:
        """φ only rises."""
        return -math.inf

    def bare_parts(self) -> Parts:
        """It is a polynomial."""
        return Parts(ZERO, self.g, ZERO)

    def phi_constants(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        """The slope is 1, and there is no curvature."""
        return Constants(ONE, ZERO, ZERO)

    def phi_smoothness(self, low: Number) -> Number:
        """φ″ = 0."""
        return ZERO


class Labelled(Directional):
    """A loss of the prediction a·x, for the features a and the label y."""

    row_name = "a"
    a = exact_row()
    y = exact_label()

    def __init__(self, a: VectorLike, y: NumberLike, *, ridge: NumberLike = ZERO) -> None:
        super().__init__(a, ridge)
        self.stored_label = Label(y, "y")
        if self.has_classes and abs(self.stored_label.given) != 1:
            raise InputError(f"y must be 1 or -1, not {brief(self.y)}")

    def minimiser(self) -> Number:
        """The best prediction is the label."""
        return self.y


class Squared(Labelled):
    """The loss (a·x − y)², for the features a and the label y. `ridge` adds (ridge/2)·‖x‖²."""

    name = "squared"

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ(u) = (u − y)²."""
        residual = u - self.y
        return residual * residual

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ′(u) = 2·(u − y)."""
        return 2 * (u - self.y)

    def bare_parts(self) -> Parts | None:
        """In one dimension it is a²·x² − 2·y·a·x + y². In more, it would need a matrix."""
        if self.dimension > 1:
            return None
        return Parts(norm_squared(self.a), scaled(-2 * self.y, self.a), self.y * self.y)

    def phi_constants(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        """G = 2r, α = 1/(2r²) and λ = 2, where r is the largest |u − y|."""
        r = arithmetic.max(high - self.y, self.y - low)
        return Constants(2 * r, None if r == 0 else 1 / (2 * r * r), 2 * ONE)

    def phi_smoothness(self, low: Number) -> Number:
        """φ″ = 2."""
        return 2 * ONE


class Absolute(Labelled):
    """The loss |a·x − y|, for the features a and the label y. `ridge` adds (ridge/2)·‖x‖²."""

    name = "absolute"
    has_kink = True

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ(u) = |u − y|."""
        return abs(u - self.y)

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ′(u) is 1 above y and −1 below it. At the kink we take 0."""
        if u > self.y:
            return ONE
        return -ONE if u < self.y else ZERO

    def phi_constants(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        """The slope is ±1, and there is no curvature."""
        return Constants(ONE, ZERO, ZERO)


class Pinball(Labelled):
    """The loss of quantile regression: max(q·r, (q − 1)·r), with the residual r = y − a·x.

    a holds the features, y is the label, and q is `quantile`, strictly between 0 and 1. `ridge`
    adds (ridge/2)·‖x‖².
    """

    name = "pinball"
    has_kink = True

    def __init__(
        self, a: VectorLike, y: NumberLike, quantile: NumberLike, *, ridge: NumberLike = ZERO
    ) -> None:
        super().__init__(a, y, ridge=ridge)
        self.quantile = proper(quantile, "quantile")

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ(u) = |y − u|/2 + (q − 1/2)·(y − u), which is that maximum without a branch."""
        return abs(self.y - u) / 2 + (self.quantile - HALF) * (self.y - u)

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ′(u) is 1 − q above y and −q below it. At the kink we take 0."""
        if u > self.y:
            return 1 - self.quantile
        return -self.quantile if u < self.y else ZERO

    def bare_parts(self) -> Parts:
        """(q − 1/2)·r + |r|/2."""
        skew = self.quantile - HALF
        half_absolute = Absolute(scaled(HALF, self.a), self.y / 2)
        return Parts(ZERO, scaled(-skew, self.a), skew * self.y, half_absolute)

    def phi_constants(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        """G is the steeper of the slopes that [low, high] meets, and there is no curvature."""
        below = ZERO if lower(low) >= self.y else self.quantile
        above = ZERO if upper(high) <= self.y else 1 - self.quantile
        return Constants(max(below, above), ZERO, ZERO)


class Logistic(Labelled):
    """The loss ln(1 + exp(−y·a·x)), for the features a and the label y = ±1.

    `ridge` adds (ridge/2)·‖x‖².
    """

    name = "logistic"
    has_classes = True

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ(u) = ln(1 + exp(−y·u))."""
        # In this form exp is only ever taken of a negative number, so it cannot be huge.
        return arithmetic.max(-self.y * u, ZERO) + arithmetic.log(1 + arithmetic.exp(-abs(u)))

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ′(u) = −y/(1 + exp(y·u))."""
        numerator = arithmetic.exp(arithmetic.min(-self.y * u, ZERO))
        return -self.y * numerator / (1 + arithmetic.exp(-abs(u)))

    def minimiser(self) -> Number:
        """φ falls for ever in the direction of y."""
        return math.inf if self.y > 0 else -math.inf

    def phi_constants(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        """G = |φ′(u)| and α = exp(y·u) where y·u is least. λ = φ″(u) where |u| is greatest."""
        worst = low if self.y > 0 else high
        tail = arithmetic.exp(-arithmetic.max(abs(low), abs(high)))
        return Constants(
            abs(self.slope(worst, arithmetic)),
            arithmetic.exp(self.y * worst),
            tail / ((1 + tail) * (1 + tail)),
        )

    def phi_smoothness(self, low: Number) -> Number:
        """φ″ <= 1/4."""
        return ONE / 4


class LogWealth(Directional):
    """The loss −ln(r·x) of the portfolio x, where r holds each asset's price ratio.

    r·x must be positive on the whole domain. `ridge` adds (ridge/2)·‖x‖².
    """

    name = "log_wealth"
    row_name = "r"
    is_defined_everywhere = False
    r = exact_row()

    def __init__(self, r: VectorLike, *, ridge: NumberLike = ZERO) -> None:
        super().__init__(r, ridge)

    def phi(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ(u) = −ln u."""
        return -arithmetic.log(u)

    def slope(self, u: Number, arithmetic: Arithmetic) -> Number:
        """φ′(u) = −1/u."""
        return -1 / u

    def minimiser(self) -> Number:
        """φ only falls."""
        return math.inf

    def phi_constants(self, low: Number, high: Number, arithmetic: Arithmetic) -> Constants:
        """G = 1/low, α = 1 and λ = 1/high²."""
        if low <= 0:
            raise InputError(
                f"log_wealth needs r·x > 0 on the whole domain, but it falls to {brief(upper(low))}"
            )
        return Constants(1 / low, ONE, 1 / (high * high))

    def phi_smoothness(self, low: Number) -> Number:
        """φ″ <= 1/low²."""
        return 1 / (low * low)


BUILT_IN_LOSSES = (Linear, Quadratic, Squared, Absolute, Logistic, LogWealth, Pinball)
