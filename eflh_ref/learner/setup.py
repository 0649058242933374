"""A checked setup: everything that is fixed before round 1, and the losses that it admits."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..arithmetic.enclosures import (
    Enclosing,
    Real,
    Result,
    Undecided,
    decide,
    lower,
    rounded_up,
    upper,
)
from ..arithmetic.rationals import (
    ONE,
    Number,
    Vector,
    brief,
    integer,
    positive,
    short_repr,
    size,
    vector,
)
from ..arithmetic.rounding import DEFAULT_BITS, Arithmetic, Rounded, Unrounded
from ..errors import InputError, at, quote
from ..limits import MAX_ONS_DIMENSION, MAX_PRECISION, MIN_PRECISION
from ..paper.algorithms import Committee
from ..paper.experts import ExpertFactory
from ..setting.domains import Domain
from ..setting.game import Game
from ..setting.losses import Constants, Loss
from .choices import ONS, Algorithm, Exponential, OGDStronglyConvex, Surrogate, checked_horizon

_TIE_BITS = 2**13  # a constant that agrees with the best one this far counts as tight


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
        self.D = _checked_diameter(self.D, domain, self.precision)
        self.start, self.G = _checked_start(self.start, domain), positive(self.G, "G")

    def game(self, arithmetic: Arithmetic | None = None) -> Game:
        if arithmetic is None:
            arithmetic = (
                Unrounded(DEFAULT_BITS, self.G * self.D)
                if self.precision is None
                else Rounded(self.precision, self.start, self.G, self.D)
            )
        return Game(self.domain, self.G, self.D, self.horizon, self.start, arithmetic)

    def committee(self, arithmetic: Arithmetic | None = None) -> Committee:
        return self.algorithm.committee(self.game(arithmetic), self.expert)

    def admit(self, loss: Loss, t: int) -> bool:
        """Refuse a loss that contradicts the problem. True if its gradients are known to fit G."""
        if t > self.horizon:
            raise InputError(f"there are more losses than the horizon, {self.horizon}")
        check_shape(loss, self.domain)
        return _settled(partial(self._check_constants, loss))

    def _check_constants(self, loss: Loss, reals: Enclosing) -> bool:
        best = constants(loss, self.domain, reals)
        if best.G is not None and _exceeds(best.G, self.G, reals):
            raise InputError(
                f"G = {brief(self.G)} is below this loss's longest gradient; "
                f"G = {_would_do(best.G, +1)} would do"
            )
        if isinstance(self.algorithm, Exponential):
            _check_curvature("alpha", self.algorithm.alpha, best.alpha, "exp-concave", reals)
        if isinstance(self.expert, ONS):
            _check_curvature("expert's alpha", self.expert.alpha, best.alpha, "exp-concave", reals)
        if isinstance(self.expert, OGDStronglyConvex):
            _check_curvature("lambda", self.expert.lambda_, best.lambda_, "strongly convex", reals)
        return best.G is not None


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


def _checked_diameter(D: object, domain: Domain, bits: int | None) -> Number:
    with Enclosing((bits or DEFAULT_BITS) + 64) as reals:
        least = positive(rounded_up(domain.diameter(reals), bits or DEFAULT_BITS), "the diameter")
    if D is None:
        return least
    given = positive(D, "D")
    if _settled(lambda reals: _exceeds(domain.diameter(reals), given, reals)):
        raise InputError(
            f"D = {brief(given)} is below the domain's diameter; "
            f"D = {_would_do(least, +1)} would do"
        )
    return given


def _checked_start(start: object, domain: Domain) -> Vector:
    x = vector(domain.middle if start is None else start, "start")
    if len(x) != domain.dimension:
        raise InputError(f"start has dimension {len(x)}, but the domain has {domain.dimension}")
    if not domain.contains(x):
        raise InputError("start lies outside the domain")
    return x


def check_shape(loss: Loss, domain: Domain) -> None:
    if not (hasattr(loss, "value") and hasattr(loss, "gradient")):
        raise InputError(f"a loss needs value and gradient methods, which {quote(loss)} lacks")
    if (d := getattr(loss, "dimension", domain.dimension)) != domain.dimension:
        raise InputError(f"the loss has dimension {d}, but the domain has {domain.dimension}")


def check_loss(loss: Loss, domain: Domain) -> None:
    """Refuse a loss that does not fit the domain, or is not defined on all of it."""
    check_shape(loss, domain)
    _settled(partial(constants, loss, domain))


def constants(loss: Loss, domain: Domain, reals: Enclosing) -> Constants:
    return loss.constants(domain, reals) if hasattr(loss, "constants") else Constants()


def derived_G(losses: Sequence[Loss], domain: Domain, bits: int | None) -> Number:
    """The longest gradient of any of the losses, rounded up; 1 if every gradient is 0."""
    bits = bits or DEFAULT_BITS
    longest = 0

    def of_round(loss: Loss, reals: Enclosing) -> Number:
        G = constants(loss, domain, reals).G
        if G is None:
            raise InputError("this loss does not know its longest gradient, so G must be given")
        return rounded_up(G, bits)

    for t, loss in enumerate(losses, 1):
        with at(f"round {t}"):
            check_shape(loss, domain)
            longest = max(longest, _settled(partial(of_round, loss), bits + 64))
    return longest or ONE


def _settled(question: Callable[[Enclosing], Result], bits: int = 192) -> Result:
    try:
        return decide(question, max(_TIE_BITS, bits), bits)
    except Undecided:
        raise InputError("the loss is too close to being undefined on the domain") from None


def _exceeds(a: Number, b: Number, reals: Enclosing) -> bool:
    """a > b. A tie that survives the highest precision is a tight constant, and is accepted."""
    try:
        return bool(a > b)
    except Undecided:
        if reals.bits < _TIE_BITS:
            raise
        return False


def _check_curvature(name: str, given: Number, best: Number, kind: str, reals: Enclosing) -> None:
    if best is not None and _exceeds(given, best, reals):
        cure = (
            f"{name.split()[-1]} = {_would_do(best, -1)} would do"
            if lower(best) > 0
            else "no positive value would do"
        )
        raise InputError(f"{name} = {brief(given)}, but this loss is not that {kind}; {cure}")


def _would_do(best: Number, direction: int) -> str:
    if not isinstance(best, Real) and size(best) <= 32:
        return str(best)
    return brief(upper(best) if direction > 0 else lower(best), 12, direction)
