"""Holding the regret against a bound on every interval."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from inspect import signature
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq

from ..arithmetic.exact import Enclosure, Exact, NumberLike, to_float, to_numpy
from ..arithmetic.formatting import brief
from ..arithmetic.parsing import positive
from ..arithmetic.rationals import ONE, Number
from ..arithmetic.reprs import short_repr
from ..arithmetic.rounding import DEFAULT_BITS
from ..bounds.bounds import Bounds, pieces_of
from ..errors import InputError, at
from ..fast.domains import Array
from ..fast.learner import SLACK
from ..learner.loss_constants import Demand, LossConstants
from ..learner.setup import checked_diameter
from ..limits import MAX_AUDIT_CALLED_ROUNDS
from ..progress import Progress
from ..setting.game import Domain, Loss
from .ceilings import Ceilings
from .interval_search import Search

BoundLike: TypeAlias = Bounds | Callable[[int, int], NumberLike]
Verdict: TypeAlias = Literal["holds", "violated", "too close to call"]

# The nearest float to such a number is within 2^-52 of its value, if it is in this range.
_PLAIN_TYPES = {int, float, np.int64, np.float64, Fraction, mpq}
_LEAST_BOUND, _GREATEST_BOUND = 1e-300, 1e300
_ROUNDING = 1e-9  # A function that is this near the trivial bound does not count as below it.


@dataclass(frozen=True)
class Audit:
    """The outcome of an audit. It is true if the bound holds on every interval.

    `ratio` encloses the highest ratio of regret to bound, and [s, t] reaches its lower end, with
    this `regret` and this `bound` in units of loss. The verdict rests on so many `comparisons`. In
    `below_trivial` of them the bound was below G·D·(t − s + 1), which any plays meet. That count is
    None if G is not known.
    """

    s: int
    t: int
    regret: Enclosure
    bound: Exact
    ratio: Enclosure
    verdict: Verdict
    comparisons: int
    below_trivial: int | None

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def __repr__(self) -> str:
        return short_repr(self)


class _Searched(NamedTuple):
    """A search to which all that an audit compares has been added, and the counts of `Audit`."""

    search: Search
    comparisons: int
    below_trivial: int | None


def bounds_behind(bound: object) -> Bounds | None:
    """The `Bounds` that `bound` is, or is a method of, if there is one."""
    owner = getattr(bound, "__self__", bound)
    return owner if isinstance(owner, Bounds) else None


def check_bound(bound: object, losses: Sequence[Loss], domain: Domain) -> None:
    """Refuse what is no bound, and a `Bounds` for another game, which right plays could violate."""
    bounds = bounds_behind(bound)
    if bounds is None:
        if not _takes_an_interval(bound):
            raise InputError("the bound must be a Bounds, or a function of the two rounds s and t")
        return
    if bounds.horizon < len(losses):
        raise InputError(
            f"the bounds are for {bounds.horizon:,} rounds, but there are {len(losses):,}"
        )
    with at("the bounds are for another game"):
        checked_diameter(bounds.D, domain, DEFAULT_BITS)
        demands = [Demand("G", "G", bounds.G), *bounds.algorithm.demands()]
        LossConstants(losses, domain).check(demands, SLACK)


def _takes_an_interval(bound: Any) -> bool:
    """Whether this can be called with s and t."""
    try:
        signature(bound).bind(1, 1)
    except TypeError:
        return False
    except ValueError:  # A function in C may not show its arguments.
        pass
    return True


def verdict_on(regret: Enclosure, bound: Number) -> Verdict:
    """Whether the regret is proved to be at most the bound, or to be above it, or neither."""
    if regret.upper <= bound:
        return "holds"
    return "violated" if regret.lower > bound else "too close to call"


def audited(
    ceilings: Ceilings, T: int, bound: BoundLike, GD: Number | None, watch: Progress
) -> Audit:
    """The audit of a game of T rounds. `GD` is the trivial bound on a round, for a function."""
    if isinstance(bound, Bounds):
        bound = bound.computed
    # A method of `Bounds` is in units of G·D, and need not be called on every interval.
    bounds, method = bounds_behind(bound), getattr(bound, "__func__", None)
    if bounds and method is Bounds.computed:
        searched = _on_pieces(ceilings, T, bounds)
    elif bounds and method in (Bounds.paper, Bounds.sharp, Bounds.trivial):
        searched = _by_length(ceilings, T, bound, bounds.G * bounds.D, watch)
    else:
        searched = _on_every_interval(ceilings, T, bound, GD, watch)
    search, comparisons, below_trivial = searched
    s, t, ratio = search.highest()
    regret, verdict = ceilings.regret_on(s, t), verdict_on(ratio, ONE)
    return Audit(s, t, regret, search.bound(s, t), ratio, verdict, comparisons, below_trivial)


def _on_pieces(ceilings: Ceilings, T: int, bounds: Bounds) -> _Searched:
    """The computed bound on an interval is a sum over rounds and pieces, and regret is at most one.

    So no interval has a higher ratio than the highest of those.
    """
    GD = bounds.G * bounds.D
    pieces = pieces_of(bounds, T)
    search = Search(ceilings, lambda s, t: GD * pieces[s, t], GD)
    starts, ends = np.array(list(pieces)).T
    search.add(starts, ends, to_numpy(pieces.values()))
    below_trivial = sum(bound < t - s + 1 for (s, t), bound in pieces.items())
    return _Searched(search, len(pieces), below_trivial)


def _by_length(ceilings: Ceilings, T: int, bound: Any, GD: Number, watch: Progress) -> _Searched:
    """A bound in units of G·D that depends only on an interval's length."""
    exact = [bound(1, n) for n in range(1, T + 1)]
    floats = to_numpy([min(value, int(_GREATEST_BOUND)) for value in exact])
    search = Search(ceilings, lambda s, t: GD * exact[t - s], GD)
    for s, t in search.squares(floats, watch):
        search.add(s, t, floats[t - s])
    below_trivial = sum(T - n + 1 for n, value in enumerate(exact, 1) if value < n)
    return _Searched(search, T * (T + 1) // 2, below_trivial)


def _on_every_interval(
    ceilings: Ceilings, T: int, bound: Any, GD: Number | None, watch: Progress
) -> _Searched:
    """A function in units of loss. It is infinite on any interval of which it says nothing."""
    if T > MAX_AUDIT_CALLED_ROUNDS:
        raise InputError(f"an audit of a function is limited to {MAX_AUDIT_CALLED_ROUNDS:,} rounds")
    search = Search(ceilings, lambda s, t: _exact(bound(s, t), s, t))
    comparisons = below_trivial = 0
    from_round_1 = _floats(bound, np.ones(T, int), np.arange(1, T + 1))
    for s, t in search.squares(from_round_1, watch, can_skip=False):
        floats = _floats(bound, s, t)
        is_bounded = np.isfinite(floats)
        search.add(s[is_bounded], t[is_bounded], floats[is_bounded])
        comparisons += int(is_bounded.sum())
        if GD is not None:
            below_trivial += int((floats < (1 - _ROUNDING) * to_float(GD) * (t - s + 1)).sum())
    if not comparisons:
        raise InputError("the bound is infinite on every interval, so there is nothing to audit")
    return _Searched(search, comparisons, None if GD is None else below_trivial)


def _floats(bound: Any, s: Array, t: Array) -> Array:
    """The function's value on each interval [s[i], t[i]], as a float."""
    starts, ends = s.tolist(), t.tolist()
    values = list(map(bound, starts, ends))
    if _PLAIN_TYPES.issuperset(map(type, values)):
        with suppress(OverflowError):
            floats = np.array(values, float)
            is_in_range = (floats >= _LEAST_BOUND) & (floats <= _GREATEST_BOUND)
            if (is_in_range | (floats == np.inf)).all():
                return floats
    # Reading each value exactly is slow, but it takes any kind of number, and names a wrong one.
    each = zip(values, starts, ends)
    return np.array([np.inf if one[0] == np.inf else to_float(_exact(*one)) for one in each])


def _exact(value: object, s: int, t: int) -> Number:
    """The function's `value` on [s, t], as a rational."""
    name = f"the bound on [{s}, {t}]"
    q = positive(value, name)
    if not _LEAST_BOUND <= q <= _GREATEST_BOUND:
        raise InputError(f"{name} must be from 1e-300 to 1e300, or infinite, not {brief(q)}")
    return q
