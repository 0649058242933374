"""The computed bound: the cheapest tiling of an interval by single rounds and by pieces.

A *piece* is the first rounds of one expert's life, and costs the proved bound on the regret in
them. A single round costs G·D. Regret is at most the total cost of any tiling, and the cheapest one
is a shortest path. Costs are whole numbers of `COST_UNIT`, rounded up, since integers add quickly.
"""

from collections import deque
from collections.abc import Callable, Iterator
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

from gmpy2 import RoundUp, c_div, context, mpq

from ..arithmetic.enclosures import Enclosing, upper
from ..arithmetic.rationals import Number
from ..limits import MAX_PATH_EDGES
from ..paper import guarantees
from ..paper.algorithm_1 import clipped_rate
from ..paper.lifespans import Life

BITS = 64
COST_UNIT = mpq(1, 2**BITS)  # as a part of G·D
_SINGLE_ROUND = 2**BITS
_ROUNDING_UP = context(precision=2 * BITS, round=RoundUp)
_REMEMBERED = 2**17  # rounds, whose costs are kept for the next interval


class Tilings:
    """The cheapest tilings in a game of T rounds. C is the constant of Algorithm 3's expert.

    `longest` is the limit on an interval's length, which keeps the work within `MAX_PATH_EDGES`.
    """

    def __init__(self, algorithm: Any, T: int, GD: Number, C: Number | None) -> None:
        self._algorithm = algorithm
        self._T = T
        self._GD = GD
        self._C = C
        self._schedule = algorithm.schedule(T)
        self._first_births = len(self._schedule.born(1))
        # Algorithm 1 has about log log T levels, and the others start all of theirs in round 1.
        levels = max(self._first_births, T.bit_length().bit_length(), 10)
        self.longest = MAX_PATH_EDGES // (4 * levels)

    def costs(self, s: int) -> Iterator[int]:
        """The costs of the cheapest tilings of [s, s], [s, s + 1], and so on to the horizon.

        Each tiling ends with a single round, or with a piece of an expert that is still alive.
        """
        if self._algorithm.needs_curvature:
            return self._logarithmic_costs(s, self._algorithm.alpha)
        return self._ogd_costs(s)

    def pieces(self, s: int, last: int) -> Iterator[tuple[int, int]]:
        """The end and the cost of each part of a cheapest tiling that can span [s, t], t <= last.

        They are the single round s, and those pieces that cost less than a shorter one and a round.
        """
        lifespan = max((life.lifespan for life in self._schedule.born(s)), default=1)
        before = 0
        for t, cost in zip(range(s, min(s + lifespan, last + 1)), self.costs(s)):
            if t == s or cost < before + _SINGLE_ROUND:
                yield t, cost
            before = cost

    def _logarithmic_costs(self, s: int, alpha: Number) -> Iterator[int]:
        """`costs` for Algorithm 3."""
        expert_cost, mixture_cost = _logarithmic_pieces(self._C / self._GD, alpha * self._GD)
        cost = 0
        # Each live expert has its first round, its last, and the cost of the rounds before it.
        pieces: list[tuple[int, int, int]] = []
        for t in range(s, self._T + 1):
            pieces = [piece for piece in pieces if t <= piece[1]]
            if newborn := self._schedule.born(t):
                longest_lived = newborn[-1]  # the others cost the same
                pieces.append((t, t + longest_lived.lifespan - 1, cost))
            mixture_from_round_1 = mixture_cost(t, self._first_births)
            mixture_from_later = mixture_cost(t, 1)
            cost += _SINGLE_ROUND
            for born, _, before in pieces:
                mixture = mixture_from_round_1 if born == 1 else mixture_from_later
                with_a_piece = before + expert_cost(t - born + 1) + mixture
                if with_a_piece < cost:
                    cost = with_a_piece
            yield cost

    def _ogd_costs(self, s: int) -> Iterator[int]:
        """`costs` for Algorithms 1 and 2."""
        cost = 0
        births = self._schedule.births_before(s)
        levels: dict[int, _Level] = {}  # by tuning length
        for t in range(s, self._T + 1):
            for life in self._schedule.born(t):
                births += 1
                if life.l not in levels:
                    levels[life.l] = _Level(self._T, life.l)
                levels[life.l].add(life, cost)
            log_births = _log_as_cost(births)
            cost += _SINGLE_ROUND
            for level in levels.values():
                with_a_piece = level.cheapest(t, log_births)
                if with_a_piece is not None and with_a_piece < cost:
                    cost = with_a_piece
            yield cost


class _Level:
    """The tilings that end with a piece of an `ogd` expert whose tuning length is l.

    All such pieces grow at one rate. So a tiling that is no cheaper than one with a younger expert
    never will be, and is dropped. The cheapest of the rest is the one with the oldest expert.
    """

    def __init__(self, T: int, l: int) -> None:
        self._fixed, self._per_round, self._per_log = _ogd_coefficients(T, l)
        # Each tiling has its expert's last round, and the part of its cost that never changes.
        self._tilings: deque[tuple[int, int]] = deque()

    def add(self, life: Life, cost_before: int) -> None:
        """Start a piece at this expert's birth, after rounds that cost `cost_before`."""
        constant = cost_before + self._fixed - self._per_round * (life.born - 1)
        while self._tilings and self._tilings[-1][1] >= constant:
            self._tilings.pop()
        self._tilings.append((life.born + life.lifespan - 1, constant))

    def cheapest(self, t: int, log_births: int) -> int | None:
        """The least cost of such a tiling up to round t. It is None if no such expert is alive."""
        while self._tilings:
            last_round, constant = self._tilings[0]
            if t <= last_round:
                # A product of two costs must lose one factor of the unit, and is then rounded up.
                for_births = (self._per_log * log_births >> BITS) + 1
                return constant + self._per_round * t + for_births
            self._tilings.popleft()
        return None


def _log_as_cost(n: int) -> int:
    """⌈2⁶⁴·ln n⌉, which is ln n as a cost. It runs in every round, so it makes no rational."""
    scaled_log = _ROUNDING_UP.mul(_ROUNDING_UP.log(n), _SINGLE_ROUND)
    return int(_ROUNDING_UP.ceil(scaled_log))


def _as_cost(x: Number) -> int:
    """x·G·D as a whole number of `COST_UNIT`, rounded up. x must be rational."""
    return int(c_div(x.numerator << BITS, x.denominator))


@lru_cache(maxsize=2**14)
def _ogd_coefficients(T: int, l: int) -> tuple[int, int, int]:
    """A piece of Algorithm 1 or 2 costs a + b·rounds + c·ln(births). This returns a, b and c."""
    with Enclosing() as reals:
        rate = clipped_rate(T, l, reals)

        def cost(rounds: int, log_births: int) -> Number:
            own = guarantees.ogd_bound(l, rounds, reals)
            return own + guarantees.weights_bound(rate, rounds, log_births)

        fixed = cost(0, 0)
        per_round = cost(1, 0) - fixed
        per_log = cost(0, 1) - fixed
        return _as_cost(upper(fixed)), _as_cost(upper(per_round)), _as_cost(upper(per_log))


@lru_cache(maxsize=4)
def _logarithmic_pieces(
    C: Number, alpha: Number
) -> tuple[Callable[[int], int], Callable[[int, int], int]]:
    """The two parts of the cost of a piece of Algorithm 3, as functions that keep their answers.

    One is the expert's own regret in its first rounds. The other is how far the play falls behind
    that expert by round t. Both rise with their logarithms, so those are rounded up.
    """
    logs_rounded_up: Any = SimpleNamespace(log=_log_rounded_up)

    @lru_cache(maxsize=_REMEMBERED)
    def expert_cost(rounds: int) -> int:
        return _as_cost(guarantees.logarithmic_bound(C, rounds, logs_rounded_up))

    @lru_cache(maxsize=2 * _REMEMBERED)
    def mixture_cost(t: int, rivals: int) -> int:
        return _as_cost(guarantees.mixture_bound(alpha, t, rivals, logs_rounded_up))

    return expert_cost, mixture_cost


@lru_cache(maxsize=16)  # one round asks for the same few several times
def _log_rounded_up(n: int) -> Number:
    """A rational just above ln n. It is needed in every round, and an enclosure would be slow."""
    return mpq(_ROUNDING_UP.log(n))
