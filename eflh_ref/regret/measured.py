"""Static, interval, adaptive and dynamic regret of any sequence of plays."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, TypeGuard

from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, Undecided
from ..arithmetic.exact import Enclosure, Exact, NumberLike, Point, VectorLike
from ..arithmetic.parsing import checked_interval, not_negative, vector
from ..arithmetic.rationals import ZERO, Number, Vector
from ..arithmetic.reprs import short_repr
from ..arithmetic.vectors import minus, norm_squared
from ..errors import InputError, at
from ..limits import (
    MAX_BUDGET_DIMENSION,
    MAX_BUDGET_ROUNDS,
    MAX_BY_LENGTH_SEARCHED_ROUNDS,
    MAX_WORST_ROUNDS,
    MAX_WORST_SEARCHED_ROUNDS,
)
from ..progress import Progress, no_progress
from ..setting.game import Domain, Loss
from ..setting.losses import Linear, Quadratic, Squared
from .best_point import best_fixed_point, minimise
from .certificate import Best, uncrossed
from .dual_bounds import DualBounds
from .normalized import FLOAT_FAILURES
from .own_losses import OwnLoss, checked_loss
from .path_budget import least_within_budget, path_length
from .polynomials import (
    BUILT_IN_DOMAINS,
    Polynomial,
    as_polynomial,
    can_search,
    zero,
)
from .worst import Worst
from .worst_projected import ProjectedIntervals
from .worst_searched import worst_by_length, worst_of_all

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
        self._domain = domain
        self._watch = watch
        self._losses = [_checked_loss(loss, domain, t) for t, loss in enumerate(losses, 1)]
        self._T = len(self._losses)
        if not self._losses:
            raise InputError("there are no losses, so there is no regret to measure")
        values = self._values(self._checked_points(plays, "play"))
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
        steps = self._watch(watch(range(1, self._T + 1)), self._T, "round")
        if _has_projected_best_points(self._losses, self._domain):
            return self._projected_intervals.worst(steps)
        return worst_of_all(self._regret_on, self._quick_bound, self._singles(steps), self._watch)

    def by_length(self) -> Iterator[Worst]:
        """Strongly adaptive regret: the worst interval of length 1, of length 2, and so on."""
        check_worst_limit(self._losses, self._domain, by_length=True)
        if _has_projected_best_points(self._losses, self._domain):
            return self._projected_intervals.by_length()
        singles = self._singles(range(1, self._T + 1))
        return worst_by_length(self._regret_on, self._quick_bound, singles)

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
        points = [
            x if _is_rational_tuple(x) else vector(x, f"the {what} of round {t}")
            for t, x in enumerate(given, 1)
        ]
        if len(points) != self._T:
            raise InputError(f"there are {len(points)} {what}s for {self._T} losses")
        d = self._domain.dimension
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
                except Undecided:
                    raise InputError(f"round {t}: the loss is not defined at that point") from None
                except InputError as error:
                    raise InputError(f"round {t}: {error}") from None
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

    def _singles(self, rounds: Iterable[int]) -> list[Number]:
        """An upper bound on the regret of each round alone."""
        return [self._regret_on(t, t).upper for t in rounds]

    def _quick_bound(self, s: int, t: int, start: Any) -> tuple[Number, Any]:
        """A cheap upper bound on the regret on [s, t], and the point where its search ended.

        `start` is such a point from a similar interval, for the search to begin at, or None.
        """
        found = self._dual_bounds.lower_bound(s, t, start) if self._dual_bounds else None
        if found is None:
            return self._regret_on(s, t).upper, None
        least_loss, point = found
        return self._played_on(s, t).upper - least_loss, point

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

    @cached_property
    def _projected_intervals(self) -> ProjectedIntervals:
        played = [total.upper for total in self._played]
        return ProjectedIntervals(self._regret_on, played, self._loss_sums, self._domain)

    @cached_property
    def _dual_bounds(self) -> DualBounds | None:
        """The quick lower bounds on the least loss, if floats can find them for this game."""
        if not can_search(self._domain, self._losses):
            return None
        regret_per_round = abs(self.interval().upper) / self._T
        try:
            return DualBounds(self._losses, self._domain, accuracy=regret_per_round / 1000)
        except FLOAT_FAILURES:
            return None


def check_budget_limit(rounds: int, domain: Domain) -> None:
    """Refuse a game that is too large for `path_budget`."""
    if rounds > MAX_BUDGET_ROUNDS or domain.dimension > MAX_BUDGET_DIMENSION:
        raise InputError(
            f"a path budget is limited to {MAX_BUDGET_ROUNDS:,} rounds "
            f"in {MAX_BUDGET_DIMENSION} dimensions"
        )


def check_worst_limit(losses: Sequence[Loss], domain: Domain, by_length: bool) -> None:
    """Refuse a game that is too long for `worst`, or for `by_length`."""
    if _has_projected_best_points(losses, domain):
        limit = MAX_WORST_ROUNDS
    elif by_length:
        limit = MAX_BY_LENGTH_SEARCHED_ROUNDS
    else:
        limit = MAX_WORST_SEARCHED_ROUNDS
    if len(losses) > limit:
        raise InputError(f"all intervals of these losses are limited to {limit:,} rounds")


def _has_projected_best_points(losses: Sequence[Loss], domain: Domain) -> bool:
    """Whether every sum of the losses is A·‖x‖² + b·x + c, on a built-in domain."""
    kinds = (Linear, Quadratic, Squared) if domain.dimension == 1 else (Linear, Quadratic)
    return type(domain) in BUILT_IN_DOMAINS and all(type(loss) in kinds for loss in losses)


def _is_rational_tuple(x: object) -> TypeGuard[Vector]:
    """Whether x is already a point as the learners give it, and so need not be read again."""
    return type(x) is tuple and set(map(type, x)) == {mpq}


def _checked_loss(loss: Any, domain: Domain, t: int) -> Any:
    """Round t's loss, if it is defined on the whole domain. A user's own comes back wrapped."""
    try:
        return checked_loss(loss, domain)
    except InputError as error:
        raise InputError(f"round {t}: {error}") from None
