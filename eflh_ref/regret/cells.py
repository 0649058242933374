"""In a few dimensions, a search over points takes the place of one over intervals.

Against one fixed point, the worst interval is one pass over the rounds. In a small box of points,
a *cell*, each loss lies above its tangent plane at the middle. With the planes for the losses, the
worst regret is a convex function of the point, so it is highest at a corner of the cell. Cells are
halved until each is ruled out, or has few intervals left, or has nothing but ties.
"""

from collections import deque
from functools import lru_cache
from heapq import heappop, heappush
from itertools import count, product
from typing import NamedTuple

import numpy as np

from ..fast.domains import Array, FloatSimplex
from ..progress import Progress
from .ceilings import MAX_TIED_ROUNDS, Ceilings, Family, FloatGame
from .normalized import check_finite

_MAX_FREEDOM = 3  # With more directions to move in, there would be too many cells.
_MAX_CELLS = 2_000  # Ties along a whole line or plane of points would never be settled.
_REMEMBERED = 10**6  # The cells that are kept have so many rounds in all.
_FEW_ROUNDS = 200  # Intervals with so many rounds in all are quicker to solve than to search.


class _Cell(NamedTuple):
    """The points whose coordinates lie from `low` to `high`. A simplex's last one is left out."""

    low: tuple[float, ...]
    high: tuple[float, ...]

    def halves(self, weights: Array) -> list["_Cell"]:
        """Two cells, parted along the side that is longest when it is multiplied by its weight."""
        i = int(np.argmax(np.subtract(self.high, self.low) * weights))
        middle = (self.low[i] + self.high[i]) / 2
        return [
            _Cell(self.low, (*self.high[:i], middle, *self.high[i + 1 :])),
            _Cell((*self.low[:i], middle, *self.low[i + 1 :]), self.high),
        ]


class _Corners(NamedTuple):
    """The regret against each corner of a cell, by the planes. Its prefix sums are a row of `sums`.

    Adding a corner's entry of `penalties` leaves the ceilings valid on the cell's part of the
    domain, and lowers them where the cell juts out. `reached` are the prefix sums against a point
    of the domain, where the planes touch the losses.
    """

    reached: Array
    sums: Array
    penalties: Array
    error: float

    def ceilings(self, regrets: Array) -> Array:
        """The ceilings on the cell, from a row of `regrets` for each corner."""
        with_penalties = regrets + self.penalties[:, None]
        return np.asarray(np.minimum(regrets.max(axis=0), with_penalties.max(axis=0)) + self.error)

    def by_start_and_end(self) -> tuple[Array, Array]:
        """For each round, a ceiling of the intervals that start in it, and of those that end."""
        highest_later = np.maximum.accumulate(self.sums[:, :0:-1], axis=1)[:, ::-1]
        lowest_earlier = np.minimum.accumulate(self.sums[:, :-1], axis=1)
        by_start = self.ceilings(highest_later - self.sums[:, :-1])
        return by_start, self.ceilings(self.sums[:, 1:] - lowest_earlier)


def cells_of(ceilings: Ceilings) -> "Cells | None":
    """The search over points, if it suits this game. Tight ceilings need no help."""
    game = ceilings.floats
    if game is None or ceilings.are_tight:
        return None
    freedom = game.rounds.b.shape[1] - isinstance(game.domain, FloatSimplex)
    return Cells(game, freedom) if 1 <= freedom <= _MAX_FREEDOM else None


class Cells:
    """The searches in one game, whose cells have `freedom` coordinates.

    A search raises FloatingPointError if floats cannot hold the game, or cannot settle it.
    """

    def __init__(self, game: FloatGame, freedom: int) -> None:
        self._game = game
        self.freedom = freedom
        self._T, d = game.rounds.b.shape
        self._is_simplex = freedom < d
        axes = np.eye(d)[:freedom]
        # Searches of many families halve the same cells.
        self._corners = lru_cache(_REMEMBERED // self._T)(self._new_corners)
        self._whole = _Cell(tuple(game.domain.least(axes)), tuple(-game.domain.least(-axes)))
        # How much the losses vary along each side of a cell.
        sides = self._points(np.eye(len(axes))) - self._points(np.zeros((1, len(axes))))
        self._weights = game.rounds.A.sum() + sum(
            abs(rows @ sides.T).sum(axis=0) for rows in (game.terms.rows, game.rounds.b)
        )

    def contenders(self, watch: Progress) -> tuple[Family, float]:
        """The intervals that may be the worst, and a ceiling of all others."""
        left: dict[tuple[int, int], float] = {}  # Each has its highest ceiling in any cell.
        left_out = -np.inf
        level = -np.inf  # This is just below the highest regret that any point has shown.
        leader = (1, self._T)  # The interval that showed it.
        order = count()
        heap = [(-np.inf, next(order), self._whole)]
        for searched in watch(count(), None, "cell"):
            if not heap or -heap[0][0] <= level:
                break
            if searched > min(_MAX_CELLS, self._T**2):  # The intervals may be fewer.
                raise FloatingPointError
            *_, cell = heappop(heap)
            corners = self._corners(cell)
            if corners is None:
                continue
            first, last = _worst_run(corners.reached)
            shown = corners.reached[last] - corners.reached[first - 1] - corners.error
            if shown > level:
                level, leader = shown, (first, last)
            by_start, by_end = corners.by_start_and_end()
            ceiling = by_start.max()
            (before,) = np.nonzero(by_start > level)
            (ends,) = np.nonzero(by_end > level)
            pairs = len(before) * len(ends)
            is_finished = ceiling <= level + 4 * corners.error
            affordable = 3 * MAX_TIED_ROUNDS if is_finished else _FEW_ROUNDS
            if pairs <= 2 or pairs * self._T <= affordable:
                i, j = np.nonzero(before[:, None] <= ends)
                s, t = before[i] + 1, ends[j] + 1
                ceilings = corners.ceilings(corners.sums[:, t] - corners.sums[:, s - 1])
                for interval, found in zip(zip(s.tolist(), t.tolist()), ceilings):
                    left[interval] = max(found, left.get(interval, -np.inf))
            elif is_finished:
                left_out = max(left_out, ceiling)
            else:
                for half in cell.halves(self._weights):
                    heappush(heap, (-ceiling, next(order), half))
        left[leader] = np.inf
        s, t = np.array(list(left)).T
        family = Family(s, t, np.ones(len(s)), np.array(list(left.values())))
        return family, max(left_out, level)

    def lowered(self, family: Family, level: float) -> Family:
        """The family with lower ceilings: tight ones, where they could beat the ratio `level`."""
        ceilings = np.full(len(family.s), -np.inf)  # Each member has its highest in any cell.
        cells = deque([(self._whole, np.flatnonzero(family.ratios > level))])
        searched = count()
        while cells:
            cell, members = cells.popleft()
            if not len(members) or (corners := self._corners(cell)) is None:
                continue
            s, t, bounds, _ = family.where(members)
            shown = corners.reached[t] - corners.reached[s - 1] - corners.error
            level = max(level, (shown / bounds).max())
            found = corners.ceilings(corners.sums[:, t] - corners.sums[:, s - 1])
            is_open = (found - 4 * corners.error > level * bounds) & (next(searched) < _MAX_CELLS)
            closed = members[~is_open]
            ceilings[closed] = np.maximum(ceilings[closed], found[~is_open])
            cells.extend((half, members[is_open]) for half in cell.halves(self._weights))
        return family._replace(ceilings=np.minimum(family.ceilings, ceilings))

    def _points(self, coordinates: Array) -> Array:
        """The points with these rows of coordinates."""
        if self._is_simplex:
            return np.column_stack([coordinates, 1 - coordinates.sum(axis=1)])
        return coordinates

    def _new_corners(self, cell: _Cell) -> _Corners | None:
        """The regrets against the cell's corners, or None if the cell misses the domain."""
        domain = self._game.domain
        corners = self._points(np.array(list(product(*map(np.unique, zip(*cell))))))
        middle = corners.mean(axis=0)
        (z,) = domain.project(middle[None])
        radius = np.linalg.norm(corners - middle, axis=1).max()
        if np.linalg.norm(z - middle) > radius + 1e-12:
            return None

        planes = self._game.tangent_planes(z)
        constants = planes.constants + planes.A * (z @ z)
        gradients = planes.b + planes.A[:, None] * (2 * z)
        at_z = constants - gradients @ z
        s, t = _worst_run(at_z)

        # For any w, w·x − least(w) is at least 0 on the domain. This w points inward, and cancels
        # what the worst interval at z would gain by leaving the domain.
        inward = max(domain.project(corners) - corners, key=np.linalg.norm)
        inward = inward / max(np.linalg.norm(inward), 1e-100)
        w = max(0, (gradients[t] - gradients[s - 1]) @ inward) * inward
        sums = constants - corners @ gradients.T
        penalties = corners @ w - domain.least(w[None])
        check_finite(sums, penalties, planes.error)
        return _Corners(at_z, sums, penalties, planes.error)


def _worst_run(sums: Array) -> tuple[int, int]:
    """The rounds s <= t for which sums[t] − sums[s − 1] is greatest."""
    t = 1 + int(np.argmax(sums[1:] - np.minimum.accumulate(sums[:-1])))
    return 1 + int(np.argmin(sums[:t])), t
