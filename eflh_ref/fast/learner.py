"""`FloatLearner`: the NumPy engine, behind the checks on its input."""

import sys
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import replace
from typing import Any, Protocol, Self

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from ..arithmetic.exact import NumberLike, VectorLike, to_float
from ..arithmetic.parsing import positive, vector
from ..arithmetic.rationals import Number, Vector
from ..arithmetic.reprs import short_repr
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import minus, norm_squared
from ..errors import InputError
from ..learner.choices import (
    ALGORITHMS,
    Algorithm,
    BuiltInExpert,
)
from ..learner.learner import ExpertState
from ..learner.loss_constants import check_shape
from ..learner.safe_constants import SafeConstants
from ..learner.setup import Setup
from ..setting.domains import BUILT_IN_DOMAINS
from ..setting.game import Domain, Loss
from ..setting.losses import BUILT_IN_LOSSES
from .domains import Array
from .engine import Engine, LiveExperts
from .experts import FLOAT_EXPERTS
from .losses import BatchLoss, float_loss
from .own_losses import evaluate
from .ranges import alpha_too_small, beyond_floats, quietly
from .surrogate import engine_for

# A caller's floats carry rounding: a row that is divided by its norm may still be longer than 1.
# So G, D, alpha, lambda and the start may each be off by this fraction.
SLACK = mpq(1, 10**9)
_FLOAT_SLACK = to_float(SLACK)
_LARGEST_FLOAT = mpq(sys.float_info.max)
_FLOAT_ERRORS = (ArithmeticError, np.linalg.LinAlgError)


class ArrayLoss(Protocol):
    """A convex function, as `FloatLearner` calls it: x is an array, and the answers are floats."""

    def value(self, x: Any, arithmetic: Any, /) -> Any:
        """The loss of the point x."""

    def gradient(self, x: Any, arithmetic: Any, /) -> Any:
        """A subgradient at the point x."""


class FloatExpertState(ExpertState):
    """An expert that is alive in the current round, with its share and its point in floats."""

    __slots__ = ()
    share: float  # type: ignore[assignment]
    x: NDArray[np.float64]  # type: ignore[assignment]


class FloatLearner:
    """Plays an online game in floating point: in each round, `predict` and then `update`.

    It is `Learner` for long games and many dimensions. Its plays are NumPy arrays, and lie in the
    domain only up to rounding. G, D, `start`, alpha and lambda are checked as by `Learner`, but
    may be off by one part in 10⁹.

    Args:
        algorithm: `Basic()`, `Full(…)`, `ExpConcave(…)` or `Surrogate(…)`.
        domain: the `Box`, `Ball` or `Simplex` that the plays lie in.
        G: a bound on the norm of every gradient in the domain.
        horizon: the number of rounds T. The game may stop sooner.
        D: a bound on the domain's diameter. The default is the diameter.
        start: the point at which the experts begin. The default is the domain's middle.
        expert: one of the built-in experts, such as `OGD()`. The default depends on the algorithm.
        warm_start: if True, an expert that is born in round t + 1 begins at the play of round t.
    """

    def __init__(
        self,
        algorithm: Algorithm,
        domain: Domain,
        *,
        G: NumberLike,
        horizon: NumberLike,
        D: NumberLike | None = None,
        start: VectorLike | None = None,
        expert: BuiltInExpert | None = None,
        warm_start: bool = False,
    ) -> None:
        setup = Setup(algorithm, domain, G, horizon, expert=expert, warm_start=warm_start)
        _refuse_parts_without_a_float_form(setup)
        if start is not None:
            setup = replace(setup, start=_start_moved_inside(vector(start, "start"), setup))
        if D is not None:
            setup = replace(setup, D=_raised_to_diameter(positive(D, "D"), setup.D))
        self._setup = setup
        try:
            self._engine: Engine = quietly(engine_for, setup)
        except (InputError, *_FLOAT_ERRORS) as error:
            raise _why_it_cannot_start(setup, error) from None
        except MemoryError:
            raise InputError(
                f"the experts do not fit in memory in dimension {domain.dimension:,}; "
                'a larger epsilon, or levels="distinct", gives fewer of them'
            ) from None
        self._safe_constants = SafeConstants(domain)
        self._largest_G = _eased(setup, "G")
        self._least_alpha = _eased(setup, "alpha")
        self._least_lambda = _eased(setup, "lambda_")
        self._G = _clipped_float(setup.G)
        self._D = _clipped_float(setup.D)

    def __copy__(self) -> Self:
        duplicate = object.__new__(type(self))
        vars(duplicate).update(vars(self), _engine=copy(self._engine))
        return duplicate

    def __repr__(self) -> str:
        setup = self._setup
        game = {"algorithm": setup.algorithm, "domain": setup.domain, "horizon": setup.horizon}
        return short_repr(self, **game, t=self.t, x=self.predict())

    @property
    def t(self) -> int:
        """The current round, from 1."""
        return self._engine.t

    def predict(self) -> NDArray[np.float64]:
        """The play x_t of the current round, as a new array."""
        return self._engine.predict().copy()

    def experts(self) -> list[FloatExpertState]:
        """The experts that are alive in the current round, ordered by birth and then by level."""
        return list(map(FloatExpertState._make, self._engine.experts().in_floats()))

    def update(self, loss: ArrayLoss) -> None:
        """Learn from this round's loss, and go on to the next. If this raises, nothing changes.

        A built-in loss is checked on the whole domain. A loss of your own is given arrays, and
        its gradients are checked at the points where they are used.
        """
        try:
            if not self._clearly_fits(loss):
                self._admit(loss)
            self._learn(loss)
        except InputError as error:
            raise InputError(f"round {self.t}: {error}") from None

    def _clearly_fits(self, loss: ArrayLoss) -> bool:
        """Whether quick bounds already show that this round allows the loss."""
        safe = self._safe_constants.of(loss)
        if safe is None or self._engine.t > self._setup.horizon:
            return False
        G, alpha, lambda_ = safe
        return G <= self._largest_G and alpha >= self._least_alpha and lambda_ >= self._least_lambda

    def _admit(self, loss: ArrayLoss) -> None:
        """Refuse what `Learner` would refuse before the round, but allow for `SLACK`."""
        if hasattr(loss, "constants") or self._engine.t > self._setup.horizon:
            self._setup.admit(loss, self.t, SLACK)
        else:
            check_shape(loss, self._setup.domain)

    def _learn(self, loss: ArrayLoss) -> Any:
        """Play the round on a loss that has been admitted, and return the loss of the play."""
        engine = self._engine
        batch: BatchLoss
        if type(loss) in BUILT_IN_LOSSES:  # A subclass may have changed the formula.
            batch = float_loss(loss)
        else:
            batch = evaluate(loss, engine.predict(), *engine.points_to_evaluate())
            batch.check(self._G, self._D, _FLOAT_SLACK)
        try:
            return quietly(engine.update, batch)
        except _FLOAT_ERRORS:
            raise beyond_floats(self._setup) from None


def float_learner_for(setup: Setup) -> FloatLearner:
    """A new `FloatLearner` for the game that `setup` describes."""
    return FloatLearner(
        setup.algorithm,
        setup.domain,
        G=setup.G,
        horizon=setup.horizon,
        D=setup.D,
        start=setup.start,
        expert=setup.expert,
        warm_start=setup.warm_start,
    )


def float_rounds(setup: Setup, losses: Iterable[Loss]) -> Iterator[tuple[Array, Any, LiveExperts]]:
    """Each round's play, its loss, and its experts, in a game whose losses are already checked."""
    learner = float_learner_for(setup)

    def play(loss: Loss) -> tuple[Array, Any, LiveExperts]:
        x = learner.predict()
        experts = learner._engine.experts()
        try:
            return x, learner._learn(loss), experts
        except InputError as error:
            raise InputError(f"round {learner.t}: {error}") from None

    return map(play, losses)


def _refuse_parts_without_a_float_form(setup: Setup) -> None:
    """Baselines, and a user's own experts and domains, are written for rationals."""
    if setup.algorithm.is_baseline or type(setup.algorithm) not in ALGORITHMS:
        lacking = f"no baselines, such as {setup.algorithm.name}"
    elif type(setup.playing_expert) not in FLOAT_EXPERTS:
        lacking = "only the built-in experts"
    elif type(setup.domain) not in BUILT_IN_DOMAINS:
        lacking = "only the domains Box, Ball and Simplex"
    else:
        return
    raise InputError(f"the NumPy engine has {lacking}; use the exact engine, which is Learner")


def _start_moved_inside(start: Vector, setup: Setup) -> Vector:
    """The domain's nearest point, if `start` misses it only by rounding. Otherwise `start`."""
    if len(start) != setup.domain.dimension or setup.domain.contains(start):
        return start
    nearest = setup.domain.project(start, Unrounded())
    is_close = norm_squared(minus(nearest, start)) <= (SLACK * setup.D) ** 2
    return nearest if is_close else start


def _raised_to_diameter(D: Number, diameter: Number) -> Number:
    """The diameter, if D falls short of it only by rounding. Otherwise D."""
    return diameter if diameter * (1 - SLACK) <= D < diameter else D


def _eased(setup: Setup, field: str) -> float:
    """The setup's "G", "alpha" or "lambda_" as a float, eased by `SLACK`. It is 0 if there is none.

    For example, G = 2 gives 2.000000002. An algorithm and its expert may each have an alpha, and a
    loss that fits the larger one fits both.
    """
    values = (one.loosened(SLACK) for one in setup.demands if one.field == field)
    return max(map(_clipped_float, values), default=0.0)


def _clipped_float(q: Number) -> float:
    """The float nearest to a positive q, kept finite and above 0."""
    return max(to_float(min(q, _LARGEST_FLOAT)), sys.float_info.min)


def _why_it_cannot_start(setup: Setup, error: Exception) -> InputError:
    """The error for an engine whose constants do not fit in floats, with the likeliest cause."""
    for _, field, alpha in (setup.expert or setup.algorithm).demands():
        # The first matrix of ONS is I/(β·D)², and β = α/2 when α is far below 1/(G·D). The 16 in
        # place of that 2 leaves room for the surrogate learner, whose own α is smaller.
        is_the_cause = field == "alpha" and alpha * setup.G * setup.D < SLACK
        if is_the_cause and (alpha * setup.D / 16) ** 2 * _LARGEST_FLOAT < 1:
            return alpha_too_small(setup, alpha)
    return error if isinstance(error, InputError) else beyond_floats(setup)
