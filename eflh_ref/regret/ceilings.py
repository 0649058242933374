"""Upper bounds on the regret of many intervals at once, from floats and a bound on their error.

Such a bound is called a *ceiling*. There are two kinds.

- Regret is subadditive, since the parts of an interval may each choose their own best point. So the
  regrets of single rounds, and of an interval inside, add up to a ceiling. This suits any loss.
- A built-in loss is A·‖z‖² + b·z plus a term φ(u). For any slope σ, φ(u) >= σ·u − φ*(σ), where φ*
  is the convex conjugate. With those planes in place of the terms, a projection gives the best
  point of every interval. A search chooses the slopes, but any choice gives a ceiling.

A ceiling is evaluated with + − × ÷ and √ alone, whose errors IEEE 754 fixes: each result is off by
at most 2^-53 of itself, or by 2^-1022 if it underflows. An overflow makes a ceiling infinite.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache, cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from ..arithmetic.exact import Enclosure, from_float, to_float, to_numpy
from ..arithmetic.rationals import ONE, Number
from ..fast.domains import Array
from ..setting.game import Domain, Loss
from .float_losses import FloatRounds
from .normalized import FLOAT_FAILURES
from .point_search import Objective, descend

# The certified regret on the interval [s, t].
RegretOn: TypeAlias = Callable[[int, int], Enclosure]

# A norm whose squares underflow is off by up to √(d·2^-1022). That is the worst effect of
# underflow, and this allowance covers it in any game that fits in memory.
_UNDERFLOW = 2.0**-400
_CHUNK = 2**15  # So many floats are worked on at a time, which keeps them in the cache.
TINY = 1e-300  # It keeps a positive ratio from underflowing to 0.

# Many intervals may tie for the highest ratio, and floats cannot part them. They are solved if that
# takes at most so many rounds. Otherwise their ceilings widen the answer, by a rounding error.
MAX_TIED_ROUNDS = 20_000


class Family(NamedTuple):
    """Some intervals [s[i], t[i]], each with its bound and its ceiling."""

    s: Array
    t: Array
    bounds: Array
    ceilings: Array

    @property
    def ratios(self) -> Array:
        """For each interval, at least its ratio. A ceiling has room for this division's error."""
        return np.asarray(self.ceilings / self.bounds + TINY * (self.ceilings > 0))

    def where(self, mask: Array) -> "Family":
        """Those of the intervals that `mask` picks."""
        return Family(*(column[mask] for column in self))

    def halves(self) -> list["Family"]:
        """Two families, parted by the starts or by the ends, whichever are the more spread out."""
        rounds = max(self.s, self.t, key=np.ptp)
        is_early = 2 * rounds <= rounds.min() + rounds.max()
        return [self.where(is_early), self.where(~is_early)]


class Planes(NamedTuple):
    """The sums of some rounds, with a plane for each term. Entry n is for the first n rounds.

    Their regret against the point z is at most constants[n] − A[n]·‖z‖² − b[n]·z. Whatever is
    computed from the difference of two entries is off by less than `error`.
    """

    constants: Array
    A: Array
    b: Array
    error: float


class FloatGame:
    """Built-in losses on a built-in domain, and the losses of the plays, in floats.

    `played` bounds each round's loss from above. Regrets are in units of `rounds.scale`. The
    constructor raises InputError if the losses differ in size by more than floats can hold.
    """

    def __init__(self, losses: Sequence[Loss], domain: Domain, played: Iterable[Number]) -> None:
        self.rounds = rounds = FloatRounds(losses, domain)
        self.domain = rounds.domain.floats
        self.terms = rounds.term_of_each_round
        self.has_terms = bool(self.terms.forms)
        excess = (loss - constant for loss, constant in zip(played, rounds.constants))
        self._played = to_numpy([amount / rounds.scale for amount in excess])
        # No coordinate passes 1 in size, so these bound each round's parts, and its argument u.
        self._sizes = abs(self._played) + 3 * domain.dimension * rounds.A + abs(rounds.b).sum(1)
        self._argument_sizes = abs(self.terms.rows).sum(axis=1) + abs(self.terms.offsets)
        self._latest_point: Array | None = None

    def _planes(self, rounds: slice, slopes: Array) -> Planes:
        """The sums of these rounds, whose terms are replaced by planes with about these slopes."""
        terms = self.terms.sliced(rounds)
        slopes, conjugates, conjugate_sizes = terms.conjugates(slopes)
        constants = self._played[rounds] - slopes * terms.offsets + conjugates
        b = self.rounds.b[rounds] + slopes[:, None] * terms.rows
        # A ceiling is a sum of products whose sizes add up to at most `size`. A conjugate is off
        # by 128 units of 2^-53 of its size, and each product meets fewer than d + 32 roundings.
        size = self._sizes[rounds].sum() + conjugate_sizes.sum()
        size += abs(slopes) @ self._argument_sizes[rounds]
        error = (b.shape[1] + 64) * 2.0**-51 * size
        # An entry that underflowed when it became a float is multiplied by its slope.
        error += _UNDERFLOW * (1 + abs(slopes).sum())
        sums = map(prefix_sums, (constants, self.rounds.A[rounds], b))
        return Planes(next(sums), next(sums), next(sums), error)

    def tangent_planes(self, z: Array) -> Planes:
        """The sums of all rounds, whose terms are replaced by their tangent planes at z."""
        _, slopes, _ = self.terms.at(self.terms.arguments(z))
        return self._planes(slice(None), slopes)

    @cached_property
    def middle_planes(self) -> Planes:
        """The tangent planes near the domain's middle. With no terms, any point gives the same."""
        (middle,) = self.domain.project(np.zeros_like(self.rounds.b[:1]))
        return self.tangent_planes(middle)

    def ceilings(self, s: Array, t: Array, near: tuple[int, int], accuracy: float) -> Array:
        """The ceilings from the planes at the best point of `near`, found to within `accuracy`."""
        before = min(s.min(), near[0]) - 1 if self.has_terms else 0
        if self.has_terms:
            # Intervals that are asked for in turn are alike, so a search begins where one ended.
            inside = self._objective(slice(near[0] - 1, near[1]))
            found = descend(inside, self._latest_point, accuracy)
            self._latest_point = found.z
            rounds = slice(before, max(t.max(), near[1]))
            slopes, _ = self._objective(rounds).derivatives(found.z, found.smoothing)
            slopes[near[0] - 1 - before : near[1] - before] = found.slopes
            planes = self._planes(rounds, slopes)
        else:
            planes = self.middle_planes
        step = 1 + _CHUNK // planes.b.shape[1]
        chunks = (slice(first, first + step) for first in range(0, len(s), step))
        return np.concatenate(
            [self._projected(planes, s[chunk] - 1 - before, t[chunk] - before) for chunk in chunks]
        )

    def _objective(self, rounds: slice) -> Objective:
        """The total loss of these rounds."""
        b = self.rounds.b[rounds].sum(axis=0)
        H = 2 * self.rounds.A[rounds].sum() * np.eye(len(b))
        return Objective(b, H, self.terms.sliced(rounds), self.domain)

    def _projected(self, planes: Planes, before: Array, last: Array) -> Array:
        """The ceilings of the rounds between these entries of `planes`.

        At any point z, A·‖w‖² + b·w lies above its tangent plane (2·A·z + b)·w − A·‖z‖². The
        projected minimiser makes that bound tight, but an inaccurate z leaves it valid.
        """
        ceilings = planes.constants[last] - planes.constants[before] + planes.error
        b = planes.b.take(last, axis=0) - planes.b.take(before, axis=0)
        if planes.A[-1]:
            A = (planes.A[last] - planes.A[before])[:, None]
            unconstrained = b / np.minimum(-2 * A, -1e-30)  # A is 0 for linear losses.
            z = np.clip(self.domain.project(unconstrained), -1, 1)
            ceilings += np.vecdot(A * z, z)
            b += 2 * A * z
        return np.asarray(ceilings - self.domain.least(b))


class Ceilings:
    """The ceilings of one game, in units of `unit`. `floats` is None if it has no such form.

    `single_regrets` is called at most once, for an upper bound on the regret of each round alone.
    """

    def __init__(
        self,
        regret_on: RegretOn,
        single_regrets: Callable[[], Sequence[Number]],
        floats: FloatGame | None,
    ) -> None:
        self.regret_on = cache(regret_on)
        self.floats = floats
        self.are_tight = floats is not None and not floats.has_terms
        self._single_regrets = single_regrets
        if floats is None:
            self.unit = max(map(abs, single_regrets())) or ONE
        else:
            self.unit = floats.rounds.scale

    def without_search(self, s: Array, t: Array) -> Array:
        """A ceiling of each interval [s[i], t[i]]. One may be empty, with t[i] = s[i] − 1."""
        if self.are_tight:
            return self._from_planes(s, t, (s[0], s[0]), accuracy=0)
        sums, error = self._single_sums
        return np.asarray(sums[t] - sums[s - 1] + error)

    def with_search(self, s: Array, t: Array, near: tuple[int, int]) -> Array:
        """Ceilings from the best point of `near`. They are low for the intervals like it."""
        if self.are_tight:
            return self.without_search(s, t)
        s, t = np.append(near[0], s), np.append(near[1], t)  # The first entry is for `near`.
        singles = self.without_search(s, t)
        sums, error = self._single_sums
        if self.floats is None:
            ceilings = singles.copy()
            ceilings[0] = rounded_up_to_float(self.regret_on(*near).upper / self.unit)
        else:
            # The more the intervals differ, the less an accurate best point would help.
            # Only kinks make it dear, though.
            spread = np.ptp(s) + np.ptp(t) if self.floats.terms.has_kink.any() else 0
            accuracy = abs(sums[-1]) / len(sums) * (1e-3 + np.sqrt(spread) / 20)
            ceilings = self._from_planes(s, t, near, accuracy)
        # An interval that contains `near` has the single rounds on either side of it.
        around = singles - singles[0] + ceilings[0] + 2 * error + abs(ceilings[0]) * 2.0**-50
        around[(s > near[0]) | (t < near[1])] = np.inf
        return np.asarray(np.fmin.reduce([singles, ceilings, around])[1:])

    @cached_property
    def error(self) -> float:
        """About how far rounding alone lifts a ceiling. It is 0 if floats cannot tell."""
        if self.floats is None:
            return 4 * self._single_sums[1]
        error = self.floats.middle_planes.error
        return error if np.isfinite(error) else 0.0

    def _from_planes(self, s: Array, t: Array, near: tuple[int, int], accuracy: float) -> Array:
        """The ceilings of `floats`. Any that floats cannot hold is infinite."""
        assert self.floats is not None
        with suppress(*FLOAT_FAILURES):
            ceilings = self.floats.ceilings(s, t, near, accuracy)
            return np.where(np.isfinite(ceilings), ceilings, np.inf)
        return np.full(len(s), np.inf)

    @cached_property
    def _single_sums(self) -> tuple[Array, float]:
        """The prefix sums of the single rounds' regrets, and a bound on a difference's error."""
        singles = np.array([rounded_up_to_float(q / self.unit) for q in self._single_regrets()])
        return prefix_sums(singles), float(abs(singles).sum()) * 2.0**-48


def rounded_up_to_float(q: Number) -> float:
    """A float that is at least q, and next to it unless q is huge."""
    if abs(q) > 10**300:
        return np.inf if q > 0 else -1e300
    nearest = to_float(q)
    return nearest if from_float(nearest) >= q else float(np.nextafter(nearest, np.inf))


def prefix_sums(rows: Array) -> Array:
    """The sums of the first 0, 1, 2, … rows, each off by at most 2^-52 of the sum of all sizes.

    The errors of a plain running sum would pile up. So each entry is split into a multiple of one
    power of 2, which is so coarse that those add exactly, and a remainder that is negligible.
    """
    shift = 4 * abs(rows).sum(axis=0)
    coarse = (rows + shift) - shift
    sums = np.zeros((len(rows) + 1, *rows.shape[1:]))
    sums[1:] = coarse.cumsum(axis=0) + (rows - coarse).cumsum(axis=0)
    return sums
