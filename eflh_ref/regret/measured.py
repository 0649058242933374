"""Static, interval, adaptive and dynamic regret of any sequence of plays."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, TypeGuard

import numpy as np
from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, Undecided
from ..arithmetic.exact import Enclosure, Exact, NumberLike, Point, VectorLike
from ..arithmetic.parsing import checked_interval, not_negative, positive, vector
from ..arithmetic.rationals import ZERO, Number, Vector
from ..arithmetic.reprs import short_repr
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import minus, norm_squared
from ..errors import InputError, at, quote
from ..limits import (
    MAX_BUDGET_DIMENSION,
    MAX_BUDGET_ROUNDS,
    MAX_BY_LENGTH_SEARCHED_ROUNDS,
    MAX_WORST_ROUNDS,
    MAX_WORST_SEARCHED_ROUNDS,
)
from ..progress import Progress, no_progress
from ..protocol.digits import first_outside
from ..setting.game import Domain, Loss
from .audit import Audit, BoundLike, audited, check_bound
from .best_point import best_fixed_point, minimise
from .ceilings import Ceilings, FloatGame
from .certificate import Best, uncrossed
from .interval_search import Search, Worst, worst_of_each_length
from .normalized import FLOAT_FAILURES, quiet_floats
from .own_losses import OwnLoss, checked_loss
from .path_budget import least_within_budget, path_length
from .polynomials import Polynomial, as_polynomial, can_search, split, zero

_EXACTLY_ZERO = Enclosure(ZERO, ZERO)


class Dynamic(NamedTuple):
    """Dynamic regret, and the comparators' path length in ℓ1 and ℓ2."""

    regret: Enclosure
    path_l1: Exact
    path_l2: Enclosure

    def __repr__(self) -> str:
        return short_repr(self)


class Regret:
    """The regret of `plays` against `losses`, with comparators in `domain`.

    Rounds count from 1, and [s, t] includes both ends. Every regret is an `Enclosure`: a bound
    holds if it is at least the upper end, and is violated if it is below the lower end. `watch`
    reports the progress of long work.
    """

    def __init__(
        self,
        domain: Domain,
        losses: Iterable[Loss],
        plays: Iterable[VectorLike],
        *,
        watch: Progress = no_progress,
    ) -> None:
        if not hasattr(domain, "lowest"):
            raise InputError(f"the domain must be a Box, Ball or the like, not {quote(domain)}")
        self._domain = domain
        self._watch = watch
        self._given_losses = list(_one_for_each_round(losses, "the losses"))
        self._losses = [_checked_loss(f, domain, t) for t, f in enumerate(self._given_losses, 1)]
        self._T = len(self._losses)
        if not self._losses:
            raise InputError("there are no losses, so there is no regret to measure")
        self._plays = self._checked_points(plays, "play")
        values = self._values(self._plays)
        self._played = list(accumulate(values, initial=_EXACTLY_ZERO))  # prefix sums
        self._latest: dict[tuple[int, int], Best] = {}

    def __repr__(self) -> str:
        return short_repr(self, domain=self._domain, rounds=self._T)

    def interval(self, s: NumberLike = 1, t: NumberLike | None = None) -> Enclosure:
        """The regret on [s, t] against its best fixed point. By default, on the whole run."""
        return self._regret_on(*self._checked_interval(s, t))

    def best_point(self, s: NumberLike = 1, t: NumberLike | None = None) -> Point:
        """A point of the domain against which the regret on [s, t] is at least its lower end."""
        return self._best(*self._checked_interval(s, t)).point

    def best_loss(self, s: NumberLike = 1, t: NumberLike | None = None) -> Enclosure:
        """The least total loss of a fixed point on [s, t]. That of `best_point` is inside too."""
        return self._best(*self._checked_interval(s, t)).value

    def total_loss(self, s: NumberLike = 1, t: NumberLike | None = None) -> Enclosure:
        """The total loss of the plays on [s, t]."""
        return self._played_on(*self._checked_interval(s, t))

    def worst(self, watch: Callable[[Any], Iterable[Any]] = iter) -> Worst:
        """The interval with the largest regret. `watch` wraps T steps of the work, as tqdm does."""
        check_worst_limit(self._losses, self._domain, by_length=False)
        with quiet_floats():
            search = Search(self._ceilings(watch(range(1, self._T + 1))))
            search.add_all(self._T, self._watch)
            s, t, regret = search.highest()
        if regret.lower <= 0 < regret.upper:
            # Perfect plays tie on all intervals, but subadditivity still gives an exact answer.
            in_all = sum((max(single, ZERO) for single in self._single_regrets), ZERO)
            regret = Enclosure(regret.lower, min(regret.upper, in_all))
        return Worst(s, t, regret)

    def by_length(self) -> Iterator[Worst]:
        """Strongly adaptive regret: the worst interval of length 1, of length 2, and so on."""
        check_worst_limit(self._losses, self._domain, by_length=True)
        return worst_of_each_length(self._ceilings(self._rounds()), self._T)

    def audit(self, bound: BoundLike, *, G: NumberLike | None = None) -> Audit:
        """Hold the regret against `bound` on every interval, and find where it comes nearest.

        A play that is outside the domain only by rounding counts as its nearest point. Any other
        play outside raises InputError.

        Args:
            bound: a `Bounds`, for its computed bound; its method `paper` or `sharp`; or a function
                of s and t, in units of loss. That must be positive, and may be infinite.
            G: for a function, the bound on the gradients with which to count `below_trivial`.
        """
        check_worst_limit(self._losses, self._domain, by_length=False)
        check_bound(bound, self._given_losses, self._domain)
        GD = None if G is None else positive(G, "G") * self._domain.diameter(Unrounded())
        inside = self._inside
        with quiet_floats():
            return audited(inside._ceilings(self._rounds()), self._T, bound, GD, self._watch)

    def dynamic(self, comparators: Iterable[VectorLike] | None = None) -> Dynamic:
        """The regret against one comparator a round: by default, that round's own best point."""
        if comparators is None:
            bests = [self._best(t, t) for t in self._rounds()]
            points = [best.point for best in bests]
            values = [best.value for best in bests]
        else:
            points = self._checked_points(comparators, "comparator")
            values = self._values(points)
        with Enclosing() as reals:
            moves = (minus(after, before) for before, after in pairwise(points))
            path_l2 = Enclosure.of(sum((reals.sqrt(norm_squared(move)) for move in moves), ZERO))
        regret = self._played[-1] - sum(values, _EXACTLY_ZERO)
        return Dynamic(regret, path_length(points), path_l2)

    def path_budget(self, P: NumberLike) -> Enclosure:
        """The regret against the best comparators whose path is at most P long in ℓ₁."""
        check_budget_limit(self._T, self._domain)
        budget = not_negative(P, "the path budget")
        if not budget:
            return self.interval()
        unlimited = self.dynamic()
        if unlimited.path_l1 <= budget:
            return unlimited.regret
        # A budget leaves the regret between the static one and that with no limit on the path.
        low = self.interval().lower
        high = unlimited.regret.upper
        played = self._played[-1]
        least = least_within_budget(self._losses, self._domain, budget, played.upper, self._watch)
        if least is not None:
            found = played - least
            low = max(low, found.lower)
            high = min(high, found.upper)
        return uncrossed(low, high)

    def _rounds(self) -> Iterable[int]:
        """The rounds 1, …, T, with their progress reported."""
        return self._watch(range(1, self._T + 1), self._T, "loss")

    def _checked_interval(self, s: object, t: object) -> tuple[int, int]:
        return checked_interval(s, self._T if t is None else t, self._T)

    def _checked_points(self, given: Iterable[VectorLike], what: str) -> list[Vector]:
        """One vector for each round, of the domain's dimension. `what` names one in an error."""
        d = self._domain.dimension
        points = []
        for t, x in enumerate(_one_for_each_round(given, f"the {what}s"), 1):
            if d == 1 and (isinstance(x, str) or not isinstance(x, Iterable)):
                x = [x]  # In one dimension, a number will do for a point.
            points.append(x if _is_rational_tuple(x) else vector(x, f"the {what} of round {t}"))
        if len(points) != self._T:
            raise InputError(f"there are {len(points)} {what}s for {self._T} losses")
        for t, x in enumerate(points, 1):
            if len(x) != d:
                raise InputError(f"the {what} of round {t} has dimension {len(x)}, not {d}")
        return points

    def _values(self, points: Sequence[Vector]) -> list[Enclosure]:
        """Each round's loss at that round's point."""
        values = []
        with Enclosing() as reals:
            for t in self._rounds():
                loss, x = self._losses[t - 1], points[t - 1]
                try:
                    value = loss.value(x, reals)
                    if isinstance(loss, OwnLoss):
                        loss.check_value(x, value)
                    values.append(Enclosure.of(value))
                except InputError as error:
                    raise InputError(f"round {t}: {error}") from None
                except Undecided:
                    raise InputError(f"round {t}: the loss is not defined at that point") from None
        return values

    def _played_on(self, s: int, t: int) -> Enclosure:
        """An enclosure of the plays' total loss in the rounds s to t.

        `_played[t].lower` is the exact sum of the lower bounds of the first t rounds' losses. So a
        difference of two of them is the sum of the lower bounds in between, and likewise above.
        """
        before, last = self._played[s - 1], self._played[t]
        return Enclosure(last.lower - before.lower, last.upper - before.upper)

    def _best(self, s: int, t: int) -> Best:
        """The best fixed point of [s, t]. Callers often ask twice, so the latest answer is kept."""
        best = self._latest.get((s, t))
        if best is None:
            with at(f"round {s}" if s == t else f"rounds {s} to {t}"):
                # Prefix sums take long to build, and pay only from the second interval on.
                if s < t and self._latest and self._loss_sums:
                    total = self._loss_sums[t].since(self._loss_sums[s - 1])
                    best = minimise(total, [], self._domain)
                else:
                    best = best_fixed_point(self._losses[s - 1 : t], self._domain)
            self._latest = {(s, t): best}
        return best

    def _regret_on(self, s: int, t: int) -> Enclosure:
        return self._played_on(s, t) - self._best(s, t).value

    def _ceilings(self, rounds: Iterable[int]) -> Ceilings:
        """The quick upper bounds on the regret of intervals. `rounds` are 1, …, T."""
        played = (self._played_on(t, t).upper for t in rounds)
        floats = None
        if can_search(self._domain, self._losses):
            with suppress(*FLOAT_FAILURES), quiet_floats():
                floats = FloatGame(self._losses, self._domain, played)
        return Ceilings(self._regret_on, lambda: self._single_regrets, floats)

    @cached_property
    def _single_regrets(self) -> list[Number]:
        """An upper bound on the regret of each round alone."""
        return [self._regret_on(t, t).upper for t in self._rounds()]

    @cached_property
    def _inside(self) -> "Regret":
        """This game, with each play that rounding left outside the domain moved onto it."""
        if all(map(self._domain.contains, self._plays)):
            return self
        if t := first_outside(self._domain, self._plays):
            raise InputError(f"the play of round {t} is outside the domain, so no bound is judged")
        plays = nearest_points(self._domain, self._plays)
        return Regret(self._domain, self._given_losses, plays, watch=self._watch)

    @cached_property
    def _loss_sums(self) -> list[Polynomial]:
        """The prefix sums of the losses, if all are polynomials. Otherwise it is empty."""
        sums = [zero(self._domain.dimension)]
        for loss in self._losses:
            polynomial = as_polynomial(loss)
            if polynomial is None:
                return []
            sums.append(sums[-1].plus(polynomial))
        return sums


def nearest_points(domain: Domain, points: Iterable[Vector]) -> list[Vector]:
    """For each of the points, the nearest one in the domain."""
    return [x if domain.contains(x) else domain.project(x, Unrounded()) for x in points]


def check_budget_limit(rounds: int, domain: Domain) -> None:
    """Refuse a game that is too large for `path_budget`."""
    if rounds > MAX_BUDGET_ROUNDS or domain.dimension > MAX_BUDGET_DIMENSION:
        raise InputError(
            f"a path budget is limited to {MAX_BUDGET_ROUNDS:,} rounds "
            f"in {MAX_BUDGET_DIMENSION} dimensions"
        )


def check_worst_limit(losses: Sequence[Loss], domain: Domain, by_length: bool) -> None:
    """Refuse a game that is too long for `worst`, or for `by_length`."""
    limit = MAX_BY_LENGTH_SEARCHED_ROUNDS if by_length else MAX_WORST_SEARCHED_ROUNDS
    if len(losses) > limit and _has_projected_best_points(losses, domain):
        limit = MAX_WORST_ROUNDS
    if len(losses) > limit:
        raise InputError(f"all intervals of these losses are limited to {limit:,} rounds")


def _has_projected_best_points(losses: Sequence[Loss], domain: Domain) -> bool:
    """Whether every sum of the losses is A·‖x‖² + b·x + c, on a built-in domain."""
    return can_search(domain, losses) and all(split(loss)[1] is None for loss in losses)


def _one_for_each_round(given: Any, name: str) -> Iterable[Any]:
    """A caller's list or array of rounds. A table, such as a DataFrame, gives its rows."""
    if getattr(given, "ndim", None) == 2:  # Looping over a DataFrame would give its column names.
        if len(set(getattr(given, "dtypes", ()))) > 1:  # One array would change float32's meaning.
            return zip(*(np.asarray(column) for _, column in given.items()))
        return np.asarray(given)
    is_list = isinstance(given, Iterable) and getattr(given, "ndim", 1) > 0
    if not is_list or isinstance(given, str | bytes | Mapping | Set):
        raise InputError(f"{name} must be a list with one for each round, not {quote(given)}")
    # Looping over a Series would turn float32 into float64, which means another decimal.
    return np.asarray(given) if hasattr(given, "ndim") else given


def _is_rational_tuple(x: object) -> TypeGuard[Vector]:
    """Whether x is already a point as the learners give it, and so need not be read again."""
    return type(x) is tuple and set(map(type, x)) == {mpq}


def _checked_loss(loss: Any, domain: Domain, t: int) -> Any:
    """Round t's loss, if it is defined on the whole domain. A user's own comes back wrapped."""
    try:
        return checked_loss(loss, domain)
    except InputError as error:
        raise InputError(f"round {t}: {error}") from None
