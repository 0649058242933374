"""The algorithms and experts that a caller can name, each with its checked parameters."""

from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

from ..arithmetic.enclosures import Enclosing, lower
from ..arithmetic.exact import NumberLike
from ..arithmetic.rationals import Number, brief, integer, positive, proper, short_repr
from ..errors import InputError, unknown
from ..limits import MAX_HORIZON_DIGITS, MAX_LEVELS
from ..paper import experts, guarantees
from ..paper.algorithms import Committee, ExponentialWeights, MultiplicativeWeights
from ..paper.experts import Expert, ExpertFactory
from ..paper.schedules import (
    BasicSchedule,
    ExpConcaveSchedule,
    FullSchedule,
    Schedule,
    levels_up_to,
)
from ..setting.domains import Domain
from ..setting.game import Game
from ..variants import baselines, surrogate

_MAX_HORIZON = 10**MAX_HORIZON_DIGITS


def checked_horizon(horizon: object) -> int:
    return integer(horizon, "horizon", 2, _MAX_HORIZON)


class BuiltInExpert:
    """An expert that a scenario can name."""

    name: ClassVar[str]
    __repr__ = short_repr

    def __call__(self, game: Game, l: int) -> Expert:
        raise NotImplementedError

    def constant(self, G: Number, D: Number, dimension: int) -> Number | None:
        """A C for which its regret in m rounds is at most C·(1 + ln m), if it has one."""
        return None


@dataclass
class OGD(BuiltInExpert):
    """Projected gradient steps of size D/(G·√l)."""

    name: ClassVar[str] = "ogd"

    def __call__(self, game: Game, l: int) -> Expert:
        return experts.ogd(game, l)


@dataclass
class OGDAnytime(BuiltInExpert):
    """Projected gradient steps of size D/(G·√age)."""

    name: ClassVar[str] = "ogd-anytime"

    def __call__(self, game: Game, l: int) -> Expert:
        return experts.ogd_anytime(game)


@dataclass(init=False, repr=False)
class OGDStronglyConvex(BuiltInExpert):
    """Projected gradient steps of size 1/(λ·age), for λ-strongly convex losses."""

    name: ClassVar[str] = "ogd-strongly-convex"
    lambda_: Number

    def __init__(self, lambda_: NumberLike) -> None:
        self.lambda_ = positive(lambda_, "lambda")

    def __call__(self, game: Game, l: int) -> Expert:
        return experts.ogd_strongly_convex(game, self.lambda_)

    def constant(self, G: Number, D: Number, dimension: int) -> Number:
        return guarantees.strongly_convex_constant(G, self.lambda_)


@dataclass(init=False, repr=False)
class ONS(BuiltInExpert):
    """The Online Newton Step, for α-exp-concave losses."""

    name: ClassVar[str] = "ons"
    alpha: Number

    def __init__(self, alpha: NumberLike) -> None:
        self.alpha = positive(alpha, "alpha")

    def __call__(self, game: Game, l: int) -> Expert:
        return experts.ons(game, self.alpha)

    def constant(self, G: Number, D: Number, dimension: int) -> Number:
        return guarantees.newton_constant(dimension, experts.newton_beta(G, D, self.alpha))


class Algorithm:
    """A schedule and a weighting rule."""

    name: ClassVar[str]
    __repr__ = short_repr

    def schedule(self, horizon: NumberLike) -> Schedule:
        """Its pruning rule: `born(t)` and `alive(t)`, for 1 <= t <= horizon."""
        return self._schedule(checked_horizon(horizon))

    def _schedule(self, T: int) -> Schedule:
        raise NotImplementedError

    def default_expert(self) -> ExpertFactory:
        return OGD()

    def committee(self, game: Game, expert: ExpertFactory) -> Committee:
        return MultiplicativeWeights(game, self.schedule(game.T), expert)


class Exponential(Algorithm):
    """One that weighs by exp(−α·loss)."""

    alpha: Number

    def default_expert(self) -> ExpertFactory:
        return ONS(self.alpha)

    def committee(self, game: Game, expert: ExpertFactory) -> Committee:
        return ExponentialWeights(game, self.schedule(game.T), expert, self.alpha)


@dataclass(init=False, repr=False)
class Levelled(Algorithm):
    """One whose lengths l_k grow as 2^((1+ε)^k)."""

    epsilon: Number
    levels: str

    def __init__(self, epsilon: NumberLike, levels: str = "all") -> None:
        self.epsilon, self.levels = proper(epsilon, "epsilon"), levels
        if levels not in ("all", "distinct"):
            raise unknown("levels", levels, ("all", "distinct"))

    def lengths(self, T: int) -> dict[int, int]:
        return dict(_levels(T, self.epsilon, self.levels == "distinct"))


@lru_cache(maxsize=64)
def _levels(T: int, epsilon: Number, distinct: bool) -> dict[int, int]:
    with Enclosing() as reals:
        # There are ⌊ln log₂(2T) / ln(1 + ε)⌋ levels.
        needed = reals.log(reals.log(2 * T) / reals.log(2))
        if lower(needed - (MAX_LEVELS + 1) * reals.log(1 + epsilon)) >= 0:
            raise InputError(
                f"epsilon = {brief(epsilon)} gives more than the limit of {MAX_LEVELS:,} levels "
                f"at this horizon; {brief(lower(needed) * 101 / (100 * MAX_LEVELS), 2, 1)} would do"
            )
    return levels_up_to(T, epsilon, distinct)


@dataclass
class Basic(Algorithm):
    """Algorithm 1."""

    name: ClassVar[str] = "basic"

    def _schedule(self, T: int) -> Schedule:
        return BasicSchedule()


class Full(Levelled):
    """Algorithm 2. `levels="distinct"` merges the levels that share a length."""

    name = "full"

    def _schedule(self, T: int) -> Schedule:
        return FullSchedule(self.lengths(T))


@dataclass(init=False, repr=False)
class ExpConcave(Levelled, Exponential):
    """Algorithm 3, for α-exp-concave losses."""

    name: ClassVar[str] = "exp-concave"
    alpha: Number

    def __init__(self, epsilon: NumberLike, alpha: NumberLike, levels: str = "all") -> None:
        super().__init__(epsilon, levels)
        self.alpha = positive(alpha, "alpha")

    def _schedule(self, T: int) -> Schedule:
        return ExpConcaveSchedule(self.lengths(T))


@dataclass(init=False, repr=False)
class Surrogate(Levelled):
    """Algorithm 3 on smooth stand-ins, for α-exp-concave or for λ-strongly convex losses."""

    name: ClassVar[str] = "surrogate"
    alpha: Number | None
    lambda_: Number | None

    def __init__(
        self,
        epsilon: NumberLike,
        alpha: NumberLike | None = None,
        lambda_: NumberLike | None = None,
        levels: str = "all",
    ) -> None:
        super().__init__(epsilon, levels)
        if (alpha is None) == (lambda_ is None):
            raise InputError(
                'surrogate needs exactly one of alpha and lambda; in a scenario it may be "derived"'
            )
        self.alpha = None if alpha is None else positive(alpha, "alpha")
        self.lambda_ = None if lambda_ is None else positive(lambda_, "lambda")

    def _schedule(self, T: int) -> Schedule:
        return ExpConcaveSchedule(self.lengths(T))

    def default_expert(self) -> ExpertFactory:
        """This asks of the losses what we do. The expert that runs is `reduced`'s."""
        return ONS(self.alpha) if self.alpha else OGDStronglyConvex(self.lambda_ or 0)

    def reduced(
        self, domain: Domain, G: Number
    ) -> tuple[surrogate.Inner, ExpConcave, ExpertFactory]:
        """The game, the algorithm and the expert that run inside."""
        inner = surrogate.inner_game(domain, G, self.alpha, self.lambda_)
        expert = ONS(inner.alpha) if self.alpha else self.default_expert()
        return inner, ExpConcave(self.epsilon, inner.alpha, self.levels), expert

    def committee(self, game: Game, expert: ExpertFactory) -> Committee:
        inner, _, inner_expert = self.reduced(game.domain, game.G)
        return surrogate.Reduction(game, self.schedule(game.T), inner_expert, inner)


@dataclass
class Plain(Algorithm):
    """Baseline: the expert alone, never restarted. So plain OGD or plain ONS."""

    name: ClassVar[str] = "plain"

    def _schedule(self, T: int) -> Schedule:
        return baselines.PlainSchedule(T)


@dataclass(init=False, repr=False)
class FLH(Exponential):
    """Baseline: Follow-the-Leading-History, pruned to O(log T) experts."""

    name: ClassVar[str] = "flh"
    alpha: Number

    def __init__(self, alpha: NumberLike) -> None:
        self.alpha = positive(alpha, "alpha")

    def _schedule(self, T: int) -> Schedule:
        return baselines.FLHSchedule()


@dataclass
class SAOL(Algorithm):
    """Baseline: the strongly adaptive online learner, on geometric covering intervals."""

    name: ClassVar[str] = "saol"

    def _schedule(self, T: int) -> Schedule:
        return baselines.GeometricCovering()

    def committee(self, game: Game, expert: ExpertFactory) -> Committee:
        return baselines.StronglyAdaptive(game, self.schedule(game.T), expert)
