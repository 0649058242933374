"""The worst interval, for any convex losses, where each interval's best point needs a search.

Both methods rest on one fact: regret is subadditive. The parts of an interval may each choose their
own best point, so the regret on the interval is at most the sum of the regrets on its parts.
"""

from collections.abc import Callable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import accumulate, count
from typing import Any, NamedTuple, TypeAlias

from ..arithmetic.rationals import HALF, ZERO, Number
from ..progress import Progress
from .worst import RegretOn, Worst, widened, worse

# Called with s, t and a point for its search to start from, or None. It returns an upper bound on
# the regret on [s, t], and the point at which its search ended.
QuickBound: TypeAlias = Callable[[int, int, Any], tuple[Number, Any]]

# Many intervals may have the same regret, or nearly. After so many have been solved, the rest are
# covered by their upper bounds, which widens the answer a little.
_MAX_SOLVED = 2_000
_NEGLIGIBLE = HALF**70  # relative to the sum of the single rounds' regrets


class _Family(NamedTuple):
    """The intervals that start in [s, last_s] and end in [first_t, t].

    If last_s <= first_t, they all contain the *core* [last_s, first_t]. Otherwise the family is
    all intervals within [s, t].
    """

    s: int
    last_s: int
    first_t: int
    t: int

    @property
    def core(self) -> tuple[int, int] | None:
        """The interval that all members contain, if there is one."""
        return (self.last_s, self.first_t) if self.last_s <= self.first_t else None


def worst_of_all(
    regret_on: RegretOn, quick_bound: QuickBound, singles: Sequence[Number], watch: Progress
) -> Worst:
    """The worst of all intervals, by branch and bound. `singles` bounds each round's own regret.

    No member of a family has more regret than the core plus the single rounds around it. The family
    with the highest such bound is halved, until only its core matters, and then that is solved.
    """
    T = len(singles)
    sums = list(accumulate((max(single, ZERO) for single in singles), initial=ZERO))
    quick_bounds: dict[tuple[int, int] | None, tuple[Number, Any]] = {}  # by core
    heap: list[tuple[Number, _Family]] = []

    def singles_on(s: int, t: int) -> Number:
        return sums[t] - sums[s - 1]

    def add(family: _Family, start: Any) -> None:
        bound = singles_on(family.s, family.t)
        if core := family.core:
            if core not in quick_bounds:
                quick_bounds[core] = quick_bound(*core, start)
            bound = min(bound, bound - singles_on(*core) + quick_bounds[core][0])
        heappush(heap, (-bound, family))

    worst = Worst(1, T, regret_on(1, T))
    solved = 0
    add(_Family(1, T, 1, T), None)
    for _ in watch(count(), None, "step"):
        if not heap:
            break
        negated_bound, family = heappop(heap)
        if -negated_bound <= worst.regret.upper:
            break
        before = singles_on(family.s, family.last_s - 1)
        after = singles_on(family.first_t + 1, family.t)
        if family.core and before + after <= _NEGLIGIBLE * sums[-1]:
            solved += 1
            if solved == _MAX_SOLVED:
                return widened(worst, -negated_bound)
            core = Worst(*family.core, regret_on(*family.core))
            worst = worse(worst, widened(core, core.regret.upper + before + after))
        else:
            _, start = quick_bounds.get(family.core, (None, None))
            for part in _halves(family, halve_starts=after < before):
                add(part, start)
    return worst


def _halves(family: _Family, halve_starts: bool) -> list[_Family]:
    """Smaller families that make up this one: halve its starts or its ends, or both if no core."""
    s, last_s, first_t, t = family
    i = (s + last_s) // 2
    j = (first_t + t) // 2
    if not family.core:  # an interval lies in the first half, or crosses the middle, or neither
        return [_Family(s, i, s, i), _Family(s, i, i + 1, t), _Family(i + 1, t, i + 1, t)]
    if halve_starts:
        return [_Family(s, i, first_t, t), _Family(i + 1, last_s, first_t, t)]
    return [_Family(s, last_s, first_t, j), _Family(s, last_s, j + 1, t)]


def worst_by_length(
    regret_on: RegretOn, quick_bound: QuickBound, singles: Sequence[Number]
) -> Iterator[Worst]:
    """The worst interval of length 1, of length 2, and so on. `singles` is as in `worst_of_all`.

    An interval's first bound is that of its first or last round plus that of the rest. If that is
    too high to rule it out, it gets a quick bound; and if that is too, it is solved.
    """
    T = len(singles)
    bounds = list(singles)  # bounds[i] is for the interval of length n that starts in round i + 1
    start = None
    for n in range(1, T + 1):
        if n > 1:
            bounds = [
                min(bounds[i] + singles[i + n - 1], singles[i] + bounds[i + 1])
                for i in range(T - n + 1)
            ]
        heap = [(-bound, i) for i, bound in enumerate(bounds)]
        heapify(heap)
        has_quick_bound = set()
        worst = None
        while heap:
            _, i = heappop(heap)
            if worst is not None and bounds[i] <= worst.regret.lower:
                break
            if i in has_quick_bound:
                regret = regret_on(i + 1, i + n)
                bounds[i] = regret.upper
                worst = worse(worst, Worst(i + 1, i + n, regret))
            else:
                bound, start = quick_bound(i + 1, i + n, start)
                bounds[i] = min(bounds[i], bound)
                has_quick_bound.add(i)
                heappush(heap, (-bounds[i], i))
        assert worst is not None
        yield worst
