"""A checked setup: everything that is fixed before round 1, and the losses that it admits."""

import json
from dataclasses import dataclass
from functools import partial
from typing import Any

from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, rounded_up
from ..arithmetic.exact import to_fraction
from ..arithmetic.formatting import brief, exact_text
from ..arithmetic.parsing import integer, positive, vector
from ..arithmetic.rationals import ONE, ZERO, Number, Vector
from ..arithmetic.reprs import short_repr
from ..arithmetic.rounding import DEFAULT_BITS, Arithmetic, Rounded, Unrounded
from ..arithmetic.vectors import minus, norm_squared
from ..errors import InputError, at, quote
from ..limits import MAX_PRECISION, MIN_PRECISION
from ..paper.experts import Expert, ExpertFactory
from ..paper.state import OnlineAlgorithm
from ..setting.domains import Simplex
from ..setting.game import Domain, Game, Loss
from ..setting.shortcuts import QuickGame
from .choices import Algorithm, BuiltInExpert, checked_horizon
from .loss_constants import Demand, LossConstants, exceeds, settled, would_do

_LONGEST_SUGGESTION = 200  # characters
_ROUNDING_OF_A_START = mpq(1, 10**6)  # in units of D; a user's expert may round its first point


@dataclass
class Setup:
    """A learner's arguments, as `Learner` describes them, checked and with defaults filled in.

    It takes a caller's values, and holds rationals. Do not change it afterwards.
    """

    algorithm: Algorithm
    domain: Domain
    G: Number
    horizon: Any
    D: Number = None
    start: Any = None
    expert: Any = None  # It stays None for a reduction.
    precision: Any = DEFAULT_BITS
    warm_start: bool = False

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
        self.precision = _checked_precision(self.precision)
        self.horizon = checked_horizon(self.horizon)
        with at("algorithm"):
            algorithm.schedule(self.horizon)  # This refuses too many levels.
        self.expert = algorithm.checked_expert(self.expert)
        for part in self._built_in_parts():
            part.check_domain(domain)
        self.D = checked_diameter(self.D, domain, self.precision)
        self.start = _checked_start(self.start, domain)
        self.G = positive(self.G, "G")
        if not isinstance(self.warm_start, bool):
            raise InputError(f"warm_start must be true or false, not {quote(self.warm_start)}")

    def game(self, arithmetic: Arithmetic | None = None) -> Game:
        """What an algorithm is told before round 1. The arithmetic defaults to the precision's."""
        if arithmetic is None and self.precision is None:
            arithmetic = Unrounded(DEFAULT_BITS, self.G * self.D)
        elif arithmetic is None:
            arithmetic = Rounded(self.precision, self.start, self.G, self.D)
        return QuickGame(
            self.domain, self.G, self.D, self.horizon, self.start, arithmetic, self.warm_start
        )

    def start_playing(self, arithmetic: Arithmetic | None = None) -> OnlineAlgorithm:
        """The algorithm of the reference in round 1, with the arithmetic of `game`."""
        expert = self.expert
        if self.warm_start and arithmetic is None and not isinstance(expert, BuiltInExpert):
            expert = partial(_begun_at_the_start, expert)
        return self.algorithm.start_playing(self.game(arithmetic), expert)

    def admit(self, loss: Loss, t: int, slack: Number = ZERO) -> bool:
        """Refuse round t's loss if it misses a demand by more than the fraction `slack`.

        Returns whether its gradients are known to fit G. If not, each must be checked when used.
        """
        if t > self.horizon:
            raise InputError(f"there are more losses than the horizon, {self.horizon}")
        constants = LossConstants([loss], self.domain, self.precision, numbered=False)
        constants.check(self.demands, slack)
        return constants.first_without_G() is None

    @property
    def demands(self) -> list[Demand]:
        """The G, alpha and lambda that every loss must allow."""
        of_parts = (demand for part in self._built_in_parts() for demand in part.demands())
        return [Demand("G", "G", self.G), *of_parts]

    @property
    def playing_expert(self) -> Any:
        """The kind of expert that plays: `expert`, or the one that a reduction chooses."""
        if not self.algorithm.is_reduction:
            return self.expert
        _, _, expert = self.algorithm.reduced(self.domain, self.G)
        return expert

    def _built_in_parts(self) -> list[Algorithm | BuiltInExpert]:
        """The algorithm, and the expert unless it is a user's own, of which nothing is known."""
        if isinstance(self.expert, BuiltInExpert):
            return [self.algorithm, self.expert]
        return [self.algorithm]


def _checked_precision(precision: object) -> int | None:
    if precision is None:
        return None
    return integer(precision, "precision", MIN_PRECISION, MAX_PRECISION)


def _begun_at_the_start(new_expert: ExpertFactory, game: Game, l: int) -> Expert:
    """A newborn of a user's own kind. One that ignores `game.start` cannot have a warm start."""
    expert = new_expert(game, l)
    miss = minus(vector(expert.x, "a newborn expert's x"), game.start)
    if norm_squared(miss) > (_ROUNDING_OF_A_START * game.D) ** 2:
        raise InputError("warm_start needs an expert that begins at the point game.start")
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
    """The experts' first point, which must lie in the domain. By default it is the middle."""
    x = vector(domain.middle if start is None else start, "start")
    if len(x) != domain.dimension:
        raise InputError(f"start has dimension {len(x)}, but the domain has {domain.dimension}")
    if not domain.contains(x):
        cause = "start lies outside the domain"
        if isinstance(domain, Simplex) and sum(x) != 1:
            cause += f": its coordinates sum to {brief(sum(x), 20)}, not 1"
        raise InputError(f"{cause}; {_advice_on_start(x, domain)}")
    return x


def _advice_on_start(x: Vector, domain: Domain) -> str:
    """Suggest a simple point of the domain near x, such as 1/3 for 0.3333."""
    suggested = tuple(mpq(to_fraction(entry).limit_denominator(1000)) for entry in x)
    is_close = norm_squared(minus(suggested, x)) < ONE / 10**6
    if not (is_close and domain.contains(suggested)):
        suggested = domain.project(x, Unrounded(20))
    listed = json.dumps(list(map(exact_text, suggested)))
    if len(listed) > _LONGEST_SUGGESTION:
        return "write fractions such as 1/3, or leave it out"
    return f"{listed} would do"
