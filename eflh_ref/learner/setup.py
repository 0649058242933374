"""A checked setup: everything that is fixed before round 1, and the losses that it admits."""

import json
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from ..arithmetic.enclosures import (
    Enclosing,
    rounded_up,
)
from ..arithmetic.exact import to_fraction
from ..arithmetic.rationals import (
    ONE,
    ZERO,
    Number,
    Vector,
    brief,
    exact_text,
    integer,
    positive,
    short_repr,
    vector,
)
from ..arithmetic.rounding import DEFAULT_BITS, Arithmetic, Rounded, Unrounded
from ..arithmetic.vectors import minus, norm_squared
from ..errors import InputError, at, quote
from ..limits import MAX_ONS_DIMENSION, MAX_PRECISION, MIN_PRECISION
from ..paper.experts import ExpertFactory
from ..paper.state import OnlineAlgorithm
from ..setting.domains import Domain, Simplex
from ..setting.game import Game
from ..setting.losses import Loss
from .choices import ONS, Algorithm, Exponential, OGDStronglyConvex, Surrogate, checked_horizon
from .loss_constants import Demand, LossConstants, exceeds, settled, would_do


@dataclass
class Setup:
    """It takes a caller's values, checks them, and fills in what is None. Do not change it."""

    algorithm: Algorithm
    domain: Domain
    G: Number
    horizon: Any
    D: Number = None
    start: Any = None
    expert: Any = None
    precision: Any = DEFAULT_BITS

    __repr__ = short_repr

    def __post_init__(self) -> None:
        algorithm, domain = self.algorithm, self.domain
        if not isinstance(algorithm, Algorithm):
            raise InputError(
                f"algorithm must be Basic(), Full(…) or the like, not {quote(algorithm)}"
            )
        for needed in ("dimension", "middle", "diameter", "contains", "project", "lowest"):
            if not hasattr(domain, needed):
                raise InputError(
                    f"domain must be a Box, Ball, Simplex or the like; it lacks {needed}"
                )
        self.precision = checked_precision(self.precision)
        self.horizon = checked_horizon(self.horizon)
        with at("algorithm"):
            algorithm.schedule(self.horizon)  # refuses too many levels
        self.expert = _checked_expert(self.expert, algorithm, domain)
        self.D = checked_diameter(self.D, domain, self.precision)
        self.start, self.G = _checked_start(self.start, domain), positive(self.G, "G")

    def game(self, arithmetic: Arithmetic | None = None) -> Game:
        if arithmetic is None:
            arithmetic = (
                Unrounded(DEFAULT_BITS, self.G * self.D)
                if self.precision is None
                else Rounded(self.precision, self.start, self.G, self.D)
            )
        return Game(self.domain, self.G, self.D, self.horizon, self.start, arithmetic)

    def start_playing(self, arithmetic: Arithmetic | None = None) -> OnlineAlgorithm:
        return self.algorithm.start_playing(self.game(arithmetic), self.expert)

    def admit(self, loss: Loss, t: int, slack: Number = ZERO) -> bool:
        """Refuse a loss that contradicts the problem. True if its gradients are known to fit G."""
        if t > self.horizon:
            raise InputError(f"there are more losses than the horizon, {self.horizon}")
        constants = LossConstants([loss], self.domain, self.precision, numbered=False)
        constants.check(self.demands, slack)
        return constants.first_without_G() is None

    @property
    def demands(self) -> list[Demand]:
        """What it asks of every loss."""
        algorithm, expert, asked = self.algorithm, self.expert, [Demand("G", "G", self.G)]
        if isinstance(algorithm, Exponential):
            asked.append(Demand("alpha", "alpha", algorithm.alpha))
        if isinstance(expert, ONS):
            name = "alpha" if isinstance(algorithm, Surrogate) else "expert's alpha"
            asked.append(Demand(name, "alpha", expert.alpha))
        if isinstance(expert, OGDStronglyConvex):
            asked.append(Demand("lambda", "lambda_", expert.lambda_))
        return asked


def checked_precision(precision: object) -> int | None:
    if precision is None:
        return None
    return integer(precision, "precision", MIN_PRECISION, MAX_PRECISION)


def _checked_expert(
    expert: ExpertFactory | None, algorithm: Algorithm, domain: Domain
) -> ExpertFactory:
    expert = algorithm.default_expert() if expert is None else expert
    if isinstance(algorithm, Surrogate) and expert != algorithm.default_expert():
        raise InputError("expert: that of surrogate follows from its alpha or lambda; leave it out")
    if not callable(expert):
        raise InputError(f"expert must be OGD(), ONS(…) or the like, not {quote(expert)}")
    if isinstance(expert, ONS):
        if not hasattr(domain, "project_in_norm") and not isinstance(algorithm, Surrogate):
            raise InputError("expert: ons needs a domain with a project_in_norm method")
        if domain.dimension > MAX_ONS_DIMENSION:
            raise InputError(f"expert: ons is limited to dimension {MAX_ONS_DIMENSION}")
    return expert


def checked_diameter(D: object, domain: Domain, bits: int | None) -> Number:
    """A caller's D, unless it is below the diameter. For None, the diameter rounded up."""
    with Enclosing((bits or DEFAULT_BITS) + 64) as reals:
        least = positive(rounded_up(domain.diameter(reals), bits or DEFAULT_BITS), "the diameter")
    if D is None:
        return least
    given = positive(D, "D")
    if settled(lambda reals: exceeds(domain.diameter(reals), given, reals)):
        raise InputError(
            f"D = {brief(given)} is below the domain's diameter; D = {would_do(least, +1)} would do"
        )
    return given


def _checked_start(start: object, domain: Domain) -> Vector:
    x = vector(domain.middle if start is None else start, "start")
    if len(x) != domain.dimension:
        raise InputError(f"start has dimension {len(x)}, but the domain has {domain.dimension}")
    if not domain.contains(x):
        raise InputError(f"start lies outside the domain{_cure(x, domain)}")
    return x


def _cure(x: Vector, domain: Domain) -> str:
    """Why x is outside, and the simplest point near it that is not."""
    is_off = isinstance(domain, Simplex) and sum(x) != 1
    why = f": its coordinates sum to {brief(sum(x), 20)}, not 1" if is_off else ""
    simple = tuple(mpq(to_fraction(entry).limit_denominator(1000)) for entry in x)
    nearest = domain.project(x, Unrounded(20))
    close = domain.contains(simple) and norm_squared(minus(simple, x)) < ONE / 10**6
    listed = json.dumps(list(map(exact_text, simple if close else nearest)))
    shown = (
        f"{listed} would do"
        if len(listed) <= 200
        else "write fractions such as 1/3, or leave it out"
    )
    return f"{why}; {shown}"
