"""Static, interval, adaptive and dynamic regret of any sequence of plays."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from ..arithmetic.enclosures import Enclosing, Enclosure, Undecided
from ..arithmetic.exact import Exact, NumberLike, Point, VectorLike, to_float
from ..arithmetic.rationals import ZERO, Number, Vector, not_negative, short_repr, vector
from ..arithmetic.vectors import minus, norm_squared
from ..errors import InputError
from ..learner.loss_constants import LossConstants
from ..limits import (
    MAX_BUDGET_DIMENSION,
    MAX_BUDGET_ROUNDS,
    MAX_BY_LENGTH_SEARCHED_ROUNDS,
    MAX_WORST_ROUNDS,
    MAX_WORST_SEARCHED_ROUNDS,
)
from ..progress import Progress, no_progress
from ..setting.domains import Ball, Box, Domain, Simplex
from ..setting.game import checked_interval
from ..setting.losses import Linear, Loss, Quadratic, Squared
from .best import Best, best_fixed_point, minimise
from .budget import least_within, path_length
from .floors import Floors
from .polynomials import Polynomial, as_polynomial, zero
from .worst import Screen, Worst, by_blocks, by_splitting

_NOTHING = Enclosure(ZERO, ZERO)


class Dynamic(NamedTuple):
    """Dynamic regret, and the comparators' path length in ℓ1 and ℓ2."""

    regret: Enclosure
    path_l1: Exact
    path_l2: Enclosure

    def __repr__(self) -> str:
        return short_repr(self)


def checked_budget(P: object, rounds: int, domain: Domain) -> Number:
    if rounds > MAX_BUDGET_ROUNDS or domain.dimension > MAX_BUDGET_DIMENSION:
        raise InputError(
            f"a path budget is limited to {MAX_BUDGET_ROUNDS:,} rounds "
            f"in {MAX_BUDGET_DIMENSION} dimensions"
        )
    return not_negative(P, "the path budget")


def check_worst_limit(losses: Sequence[Loss], domain: Domain, by_length: bool) -> bool:
    """Whether a projection gives every interval's best point."""
    is_round = all(
        type(f) in (Linear, Quadratic) or (type(f) is Squared and f.dimension == 1) for f in losses
    )
    quick = is_round and type(domain) in (Box, Ball, Simplex)
    searched = MAX_BY_LENGTH_SEARCHED_ROUNDS if by_length else MAX_WORST_SEARCHED_ROUNDS
    if len(losses) > (limit := MAX_WORST_ROUNDS if quick else searched):
        raise InputError(f"all intervals of these losses are limited to {limit:,} rounds")
    return quick


class Regret:
    """The regret of `plays` against `losses`. Rounds count from 1, and [s, t] includes both ends.

    Every answer is an `Enclosure`. A bound holds if it is at least the upper end, and is violated
    if it is below the lower end.
    """

    def __init__(
        self,
        domain: Domain,
        losses: Iterable[Loss],
        plays: Iterable[VectorLike],
        *,
        watch: Progress = no_progress,
    ) -> None:
        self._domain, self._losses, self._watch = domain, list(losses), watch
        self._T = len(self._losses)
        self._latest: tuple[tuple[int, int], Best] | None = None
        if not self._losses:
            raise InputError("there are no losses, so there is no regret to measure")
        LossConstants(
            self._losses, domain, watch=watch
        )  # refuses a loss that does not fit the domain
        values = self._values(self._points(plays, "play"))
        self._played = list(accumulate(values, initial=_NOTHING))

    def __repr__(self) -> str:
        return short_repr(self, domain=self._domain, rounds=self._T)

    def interval(self, s: NumberLike = 1, t: NumberLike | None = None) -> Enclosure:
        """Against the best fixed point of [s, t]. By default, of the whole run."""
        return self._solve(*self._checked(s, t))

    def best_point(self, s: NumberLike = 1, t: NumberLike | None = None) -> Point:
        """The point of the domain against which the regret on [s, t] is at least its lower end."""
        return self._best(*self._checked(s, t)).point

    def best_loss(self, s: NumberLike = 1, t: NumberLike | None = None) -> Enclosure:
        """The least total loss of a fixed point on [s, t]. It holds that of `best_point`."""
        return self._best(*self._checked(s, t)).value

    def worst(self, watch: Callable[[Any], Iterable[Any]] = iter) -> Worst:
        """The worst of all intervals. `watch` wraps the T steps of the work, as tqdm does."""
        steps = self._watch(watch(range(1, self._T + 1)), self._T, "round")
        if check_worst_limit(self._losses, self._domain, by_length=False):
            return self._screen.overall(iter(steps))
        return by_blocks(self._solve, self._ceiling, self._singles(steps), self._watch)

    def by_length(self) -> Iterator[Worst]:
        """Strongly adaptive regret: the worst interval of length 1, of length 2, and so on."""
        if check_worst_limit(self._losses, self._domain, by_length=True):
            return self._screen.by_length()
        return by_splitting(self._solve, self._ceiling, self._singles(range(1, self._T + 1)))

    def dynamic(self, comparators: Iterable[VectorLike] | None = None) -> Dynamic:
        """Against one comparator a round. By default, against each round's own best point."""
        if comparators is None:
            bests = [best_fixed_point([loss], self._domain) for loss in self._each(self._losses)]
            points, values = [best.point for best in bests], [best.value for best in bests]
        else:
            points = self._points(comparators, "comparator")
            values = self._values(points)
        moves = [minus(after, before) for before, after in pairwise(points)]
        with Enclosing() as reals:
            l2 = Enclosure.of(sum((reals.sqrt(norm_squared(move)) for move in moves), ZERO))
        return Dynamic(self._played[-1] - sum(values, _NOTHING), path_length(points), l2)

    def path_budget(self, P: NumberLike) -> Enclosure:
        """Against the best comparators whose path is at most P long in ℓ₁."""
        budget = checked_budget(P, self._T, self._domain)
        if not budget:
            return self.interval()
        free, played = self.dynamic(), self._played[-1]
        if free.path_l1 <= budget:
            return free.regret
        least = least_within(self._losses, self._domain, budget, played.upper, self._watch)
        between = Enclosure(self.interval().lower, free.regret.upper)
        found = played - least if least else between
        return Enclosure(max(found.lower, between.lower), min(found.upper, between.upper))

    def _each(self, losses: Sequence[Loss]) -> Iterable[Loss]:
        return self._watch(losses, len(losses), "loss")

    def _checked(self, s: object, t: object) -> tuple[int, int]:
        return checked_interval(s, self._T if t is None else t, self._T)

    def _points(self, given: Iterable[VectorLike], what: str) -> list[Vector]:
        points = [vector(x, f"the {what} of round {t}") for t, x in enumerate(given, 1)]
        if len(points) != self._T:
            raise InputError(f"there are {len(points)} {what}s for {self._T} losses")
        for t, x in enumerate(points, 1):
            if len(x) != (d := self._domain.dimension):
                raise InputError(f"the {what} of round {t} has dimension {len(x)}, not {d}")
        return points

    def _values(self, points: Sequence[Vector]) -> list[Enclosure]:
        values = []
        with Enclosing() as reals:
            for t, (loss, x) in enumerate(zip(self._each(self._losses), points), 1):
                try:
                    values.append(Enclosure.of(loss.value(x, reals)))
                except Undecided:
                    raise InputError(f"round {t}: the loss is not defined at that point") from None
        return values

    @cached_property
    def _sums(self) -> list[Polynomial]:
        """Prefix sums, or nothing if some loss is not a polynomial."""
        terms = [term for loss in self._losses if (term := as_polynomial(loss))]
        if len(terms) < self._T:
            return []
        return list(accumulate(terms, Polynomial.plus, initial=zero(self._domain.dimension)))

    @cached_property
    def _screen(self) -> Screen:
        played = [total.upper for total in self._played]
        return Screen(self._solve, played, self._sums, self._domain)

    @cached_property
    def _floors(self) -> Floors | None:
        with suppress(InputError):
            return Floors(
                self._losses, self._domain, to_float(abs(self.interval().upper) / self._T)
            )
        return None

    def _ceiling(self, s: int, t: int, near: Any) -> tuple[Number, Any]:
        floor, near = self._floors.of(s, t, near) if self._floors else (None, None)
        if floor is None:
            return self._solve(s, t).upper, None
        return self._played[t].upper - self._played[s - 1].upper - floor, near

    def _singles(self, rounds: Iterable[int]) -> list[Number]:
        return [self._solve(t, t).upper for t in rounds]

    def _best(self, s: int, t: int) -> Best:
        if (latest := self._latest) is None or latest[0] != (s, t):
            if s < t and self._sums:
                best = minimise(self._sums[t].since(self._sums[s - 1]), [], self._domain)
            else:
                best = best_fixed_point(self._losses[s - 1 : t], self._domain)
            self._latest = latest = (s, t), best
        return latest[1]

    def _solve(self, s: int, t: int) -> Enclosure:
        last, before = self._played[t], self._played[s - 1]
        played = Enclosure(last.lower - before.lower, last.upper - before.upper)
        return played - self._best(s, t).value
