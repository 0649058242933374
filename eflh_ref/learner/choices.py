"""The algorithms and experts that a caller can name, each with its checked parameters.

Each says what it demands of the losses and the domain, and which bounds it has. So other code asks
it, and need not know which one it is.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar, TypeAlias

from ..arithmetic.enclosures import Enclosing, lower
from ..arithmetic.exact import NumberLike
from ..arithmetic.formatting import brief
from ..arithmetic.parsing import integer, positive, proper
from ..arithmetic.rationals import Number
from ..arithmetic.reprs import short_repr
from ..errors import InputError, quote, unknown
from ..limits import MAX_HORIZON_DIGITS, MAX_LEVELS, MAX_ONS_DIMENSION
from ..paper import experts, guarantees
from ..paper.algorithm_1 import Algorithm1
from ..paper.algorithm_2 import Algorithm2
from ..paper.algorithm_3 import Algorithm3
from ..paper.experts import Expert, ExpertFactory
from ..paper.lifespans import levels_up_to
from ..paper.schedules import BasicSchedule, ExpConcaveSchedule, FullSchedule, Schedule
from ..paper.state import OnlineAlgorithm
from ..setting.game import Domain, Game
from ..variants import baselines, surrogate
from .loss_constants import Demand

_MAX_HORIZON = 10**MAX_HORIZON_DIGITS


def checked_horizon(horizon: object) -> int:
    """A caller's horizon T as a whole number. It must be at least 2, so that ln T > 0."""
    return integer(horizon, "horizon", 2, _MAX_HORIZON)


class BuiltInExpert:
    """A kind of expert that a scenario can name."""

    name: ClassVar[str]
    has_fixed_step: ClassVar[bool] = False  # Theorems 3 and 8 are for such an expert.
    __repr__ = short_repr

    def __call__(self, game: Game, l: int) -> Expert:
        """A newborn expert of this kind, tuned to a life of l rounds."""
        raise NotImplementedError

    def demands(self) -> list[Demand]:
        """The alpha or lambda that every loss must allow, if it needs one."""
        return []

    def check_domain(self, domain: Domain) -> None:
        """Raise InputError if it cannot run on this domain."""

    def constant(self, G: Number, D: Number, dimension: int) -> Number | None:
        """A C such that its regret in m rounds is at most C·(1 + ln m), or None if it has none."""
        return None

    def potential_scale(self, G: Number, D: Number, rounds: int) -> Number:
        """Theorem 11's σ(rounds). Only an expert that has a `constant` has this."""
        raise NotImplementedError


@dataclass
class OGD(BuiltInExpert):
    """Online gradient descent with the fixed step size D/(G·√l), for a life of l rounds."""

    name: ClassVar[str] = "ogd"
    has_fixed_step: ClassVar[bool] = True

    def __call__(self, game: Game, l: int) -> Expert:
        return experts.ogd(game, l)


@dataclass
class OGDAnytime(BuiltInExpert):
    """Online gradient descent with the step size D/(G·√age). An expert's first round is age 1."""

    name: ClassVar[str] = "ogd-anytime"

    def __call__(self, game: Game, l: int) -> Expert:
        return experts.ogd_anytime(game)


@dataclass(init=False, repr=False)
class OGDStronglyConvex(BuiltInExpert):
    """Online gradient descent with the step 1/(λ·age), for `lambda_`-strongly convex losses."""

    name: ClassVar[str] = "ogd-strongly-convex"
    lambda_: Number

    def __init__(self, lambda_: NumberLike) -> None:
        self.lambda_ = positive(lambda_, "lambda")

    def __call__(self, game: Game, l: int) -> Expert:
        return experts.ogd_strongly_convex(game, self.lambda_)

    def demands(self) -> list[Demand]:
        return [Demand("lambda", "lambda_", self.lambda_)]

    def constant(self, G: Number, D: Number, dimension: int) -> Number:
        """G²/(2λ), the C in its regret bound C·(1 + ln m)."""
        return guarantees.strongly_convex_constant(G, self.lambda_)

    def potential_scale(self, G: Number, D: Number, rounds: int) -> Number:
        return guarantees.strongly_convex_potential_scale(self.lambda_, rounds)


@dataclass(init=False, repr=False)
class ONS(BuiltInExpert):
    """The Online Newton Step, for `alpha`-exp-concave losses.

    It moves to x − A⁻¹g/β, where β = min(1/(4GD), α)/2, and A is I/(βD)² plus the sum of ggᵀ.
    """

    name: ClassVar[str] = "ons"
    alpha: Number

    def __init__(self, alpha: NumberLike) -> None:
        self.alpha = positive(alpha, "alpha")

    def __call__(self, game: Game, l: int) -> Expert:
        return experts.ons(game, self.alpha)

    def demands(self) -> list[Demand]:
        return [Demand("expert's alpha", "alpha", self.alpha)]

    def check_domain(self, domain: Domain) -> None:
        if not hasattr(domain, "project_in_norm"):
            raise InputError("expert: ons needs a domain with a project_in_norm method")
        _check_dimension_for_ons(domain.dimension)

    def constant(self, G: Number, D: Number, dimension: int) -> Number:
        """dimension/(2β), the C in its regret bound C·(1 + ln m)."""
        return guarantees.newton_constant(dimension, experts.newton_beta(G, D, self.alpha))

    def potential_scale(self, G: Number, D: Number, rounds: int) -> Number:
        beta = experts.newton_beta(G, D, self.alpha)
        return guarantees.newton_potential_scale(beta, G, D, rounds)


def _check_dimension_for_ons(dimension: int) -> None:
    if dimension > MAX_ONS_DIMENSION:
        raise InputError(
            f"expert: ons is limited to dimension {MAX_ONS_DIMENSION}, "
            f"but the domain has {dimension:,}"
        )


class Algorithm:
    """The choice of an algorithm, with its parameters. It holds no state of any game."""

    name: ClassVar[str]
    is_baseline: ClassVar[bool] = False  # A baseline has no bounds, and no form in floats.
    # An algorithm for curved losses has the bounds of Lemma 12 and Theorem 11. Any other has
    # `interval_bound`.
    needs_curvature: ClassVar[bool] = False
    # A reduction runs Algorithm 3 on other losses than the game's, with experts of its own choice.
    is_reduction: ClassVar[bool] = False
    __repr__ = short_repr

    def schedule(self, horizon: NumberLike) -> Schedule:
        """Its pruning rule, which lists the experts `born(t)` and `alive(t)` for t <= horizon."""
        return self._schedule(checked_horizon(horizon))

    def _schedule(self, T: int) -> Schedule:
        raise NotImplementedError

    def demands(self) -> list[Demand]:
        """The alpha or lambda that every loss must allow, if it needs one."""
        return []

    def check_domain(self, domain: Domain) -> None:
        """Raise InputError if it cannot run on this domain."""

    def default_expert(self) -> ExpertFactory | None:
        """The kind of expert that it is given if the caller names none. A reduction takes none."""
        return None if self.is_reduction else OGD()

    def checked_expert(self, expert: ExpertFactory | None) -> ExpertFactory | None:
        """The kind of expert that it is given, if the caller names this one."""
        if isinstance(expert, type) and expert in EXPERTS:
            raise InputError(f"expert must be {expert.__name__}(…), not the class itself")
        if expert is not None and not callable(expert):
            raise InputError(f"expert must be OGD(), ONS(…) or the like, not {quote(expert)}")
        return self.default_expert() if expert is None else expert

    def reduced(self, domain: Domain, G: Number) -> "Reduction":
        """For a reduction only: the game, algorithm and kind of expert that run inside it."""
        raise NotImplementedError

    def interval_bound(self, T: int, length: Number, sharp: bool, reals: Enclosing) -> Number:
        """Its theorem's bound on `length` rounds, as printed or sharp, in units of G·D."""
        raise NotImplementedError

    def start_playing(self, game: Game, expert: ExpertFactory) -> OnlineAlgorithm:
        """The algorithm in round 1 of `game`, with this kind of expert."""
        raise NotImplementedError


class Exponential(Algorithm):
    """An algorithm that multiplies each weight by exp(−α·loss), and needs α-exp-concave losses."""

    needs_curvature = True
    alpha: Number

    def demands(self) -> list[Demand]:
        return [Demand("alpha", "alpha", self.alpha)]

    def default_expert(self) -> ExpertFactory:
        """ONS, with the algorithm's own α."""
        return ONS(self.alpha)


@dataclass(init=False, repr=False)
class Levelled(Algorithm):
    """An algorithm whose level k has the length l_k = ⌊2^((1+ε)^k)/2⌋ + 1."""

    epsilon: Number
    levels: str

    def __init__(self, epsilon: NumberLike, levels: str = "all") -> None:
        self.epsilon = proper(epsilon, "epsilon")
        if levels not in ("all", "distinct"):
            raise unknown("levels", levels, ("all", "distinct"))
        self.levels = levels

    @property
    def _distinct(self) -> bool:
        return self.levels == "distinct"

    def lengths(self, T: int) -> dict[int, int]:
        """Each level k that a game of T rounds uses, with its length l_k."""
        _refuse_too_many_levels(T, self.epsilon)
        return dict(levels_up_to(T, self.epsilon, self._distinct))


@lru_cache(maxsize=64)
def _refuse_too_many_levels(T: int, epsilon: Number) -> None:
    """Refuse an ε that is too small for this horizon, without listing its levels."""
    with Enclosing() as reals:
        # There are ⌊ln log₂(2T) / ln(1 + ε)⌋ levels.
        log_log = reals.log(reals.log(2 * T) / reals.log(2))
        if lower(log_log - (MAX_LEVELS + 1) * reals.log(1 + epsilon)) < 0:
            return
        # The extra 1% covers the difference between ε and ln(1 + ε).
        large_enough = lower(log_log) * 101 / (100 * MAX_LEVELS)
    raise InputError(
        f"epsilon = {brief(epsilon)} gives more than the limit of {MAX_LEVELS:,} levels "
        f"at this horizon; {brief(large_enough, 2, direction=+1)} would do"
    )


@dataclass
class Basic(Algorithm):
    """The paper's Algorithm 1, for convex losses. Its regret on n rounds is Õ(n^(3/4))."""

    name: ClassVar[str] = "basic"

    def _schedule(self, T: int) -> Schedule:
        return BasicSchedule()

    def interval_bound(self, T: int, length: Number, sharp: bool, reals: Enclosing) -> Number:
        formula = guarantees.sharp_basic_bound if sharp else guarantees.basic_bound
        return formula(T, length, reals)

    def start_playing(self, game: Game, expert: ExpertFactory) -> OnlineAlgorithm:
        """Algorithm 1 in round 1 of `game`, with this kind of expert."""
        return Algorithm1(game, expert)


class Full(Levelled):
    """The paper's Algorithm 2, for convex losses. Its regret on n rounds is Õ(n^((1+ε)/2)).

    Args:
        epsilon: between 0 and 1. A smaller one gives less regret, and needs more experts.
        levels: "all", as printed; or "distinct", which merges the levels that share a length.
    """

    name = "full"

    def _schedule(self, T: int) -> Schedule:
        return FullSchedule(self.lengths(T))

    def interval_bound(self, T: int, length: Number, sharp: bool, reals: Enclosing) -> Number:
        formula = guarantees.sharp_full_bound if sharp else guarantees.full_bound
        return formula(T, length, self.epsilon, reals)

    def start_playing(self, game: Game, expert: ExpertFactory) -> OnlineAlgorithm:
        """Algorithm 2 in round 1 of `game`, with this kind of expert."""
        return Algorithm2(game, expert, self.epsilon, self._distinct)


@dataclass(init=False, repr=False)
class ExpConcave(Levelled, Exponential):
    """The paper's Algorithm 3, for `alpha`-exp-concave losses. Its regret on n rounds is Õ(n^ε).

    `epsilon` and `levels` are as for `Full`.
    """

    name: ClassVar[str] = "exp-concave"
    alpha: Number

    def __init__(self, epsilon: NumberLike, alpha: NumberLike, levels: str = "all") -> None:
        super().__init__(epsilon, levels)
        self.alpha = positive(alpha, "alpha")

    def _schedule(self, T: int) -> Schedule:
        return ExpConcaveSchedule(self.lengths(T))

    def start_playing(self, game: Game, expert: ExpertFactory) -> OnlineAlgorithm:
        """Algorithm 3 in round 1 of `game`, with this kind of expert."""
        return Algorithm3(game, expert, self.alpha, self.epsilon, self._distinct)


Reduction: TypeAlias = tuple[surrogate.InnerGame, ExpConcave, BuiltInExpert]


@dataclass(init=False, repr=False)
class Surrogate(Levelled):
    """Algorithm 3, run on smooth surrogate losses. It needs one gradient of the true loss a round.

    Give `alpha` if the losses are exp-concave, or else `lambda_` if they are strongly convex.
    `epsilon` and `levels` are as for `Full`.
    """

    name: ClassVar[str] = "surrogate"
    needs_curvature = True
    is_reduction = True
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

    def demands(self) -> list[Demand]:
        if self.lambda_ is None:
            return [Demand("alpha", "alpha", self.alpha)]
        return [Demand("lambda", "lambda_", self.lambda_)]

    def check_domain(self, domain: Domain) -> None:
        if self.lambda_ is None:
            _check_dimension_for_ons(domain.dimension)

    def checked_expert(self, expert: ExpertFactory | None) -> None:
        """It takes no expert. A caller may still name the kind that its alpha or lambda implies."""
        alpha, lambda_ = self.alpha, self.lambda_
        if expert not in (None, alpha and ONS(alpha), lambda_ and OGDStronglyConvex(lambda_)):
            raise InputError(
                "expert: that of surrogate follows from its alpha or lambda; leave it out"
            )

    def reduced(self, domain: Domain, G: Number) -> Reduction:
        inner = surrogate.inner_game(domain, G, self.alpha, self.lambda_)
        expert = ONS(inner.alpha) if self.lambda_ is None else OGDStronglyConvex(self.lambda_)
        return inner, ExpConcave(self.epsilon, inner.alpha, self.levels), expert

    def start_playing(self, game: Game, expert: ExpertFactory) -> OnlineAlgorithm:
        """The surrogate learner in round 1 of `game`. It chooses its own kind of expert."""
        inner, _, inner_expert = self.reduced(game.domain, game.G)
        return surrogate.SurrogateReduction(game, inner_expert, inner, self.epsilon, self._distinct)


@dataclass
class Plain(Algorithm):
    """A baseline: one expert, never restarted. That is plain OGD, or plain ONS."""

    name: ClassVar[str] = "plain"
    is_baseline = True

    def _schedule(self, T: int) -> Schedule:
        return baselines.PlainSchedule(T)

    def start_playing(self, game: Game, expert: ExpertFactory) -> OnlineAlgorithm:
        """The baseline in round 1 of `game`, with this kind of expert."""
        return baselines.SingleExpert(game, expert)


@dataclass(init=False, repr=False)
class FLH(Exponential):
    """A baseline: pruned Follow-the-Leading-History, for `alpha`-exp-concave losses."""

    name: ClassVar[str] = "flh"
    is_baseline = True
    alpha: Number

    def __init__(self, alpha: NumberLike) -> None:
        self.alpha = positive(alpha, "alpha")

    def _schedule(self, T: int) -> Schedule:
        return baselines.FLHSchedule()

    def start_playing(self, game: Game, expert: ExpertFactory) -> OnlineAlgorithm:
        """The baseline in round 1 of `game`, with this kind of expert."""
        return baselines.FollowTheLeadingHistory(game, expert, self.alpha)


@dataclass
class SAOL(Algorithm):
    """A baseline: the Strongly Adaptive Online Learner, with about log₂ T experts."""

    name: ClassVar[str] = "saol"
    is_baseline = True

    def _schedule(self, T: int) -> Schedule:
        return baselines.GeometricCovering()

    def start_playing(self, game: Game, expert: ExpertFactory) -> OnlineAlgorithm:
        """The baseline in round 1 of `game`, with this kind of expert."""
        return baselines.StronglyAdaptive(game, expert)


ALGORITHMS = (Basic, Full, ExpConcave, Surrogate, Plain, FLH, SAOL)
EXPERTS = (OGD, OGDAnytime, OGDStronglyConvex, ONS)
