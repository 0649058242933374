"""The computed bound: the cheapest tiling of an interval by single rounds and by pieces.

A *piece* is the first rounds of one expert's life, and costs the proved bound on the regret in
them. A single round costs G·D. Regret is at most the total cost of any tiling, and the cheapest one
is a shortest path. Costs are whole numbers of `COST_UNIT`, rounded up, since integers add quickly.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache

from gmpy2 import RoundUp, context, mpq

from ..arithmetic.enclosures import Enclosing, upper
from ..arithmetic.rationals import Number
from ..learner.choices import Algorithm, ExpConcave, Levelled
from ..limits import MAX_PATH_EDGES
from ..paper import guarantees
from ..paper.algorithm_1 import clipped_rate
from ..paper.lifespans import Life

BITS = 64
COST_UNIT = mpq(1, 2**BITS)  # as a part of G·D
_SINGLE_ROUND = 2**BITS
_ROUNDING_UP = context(precision=2 * BITS, round=RoundUp)


class Tilings:
    """The cheapest tilings in a game of T rounds. C is the constant of Algorithm 3's expert.

    `longest` is the limit on an interval's length, which keeps the work within `MAX_PATH_EDGES`.
    """

    def __init__(self, algorithm: Algorithm, T: int, GD: Number, C: Number | None) -> None:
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
        """The costs of the cheapest tilings of [s, s], [s, s + 1], and so on to the horizon."""
        costs = [0]  # costs[n] is that of the first n rounds from s
        lives: list[Life] = []
        births = self._births_before(s)
        for t in range(s, self._T + 1):
            newborn = self._schedule.born(t)
            births += len(newborn)
            one_of_each_length = {life.l: life for life in newborn}  # the others cost the same
            lives = [life for life in lives if life.covers(t)]
            lives.extend(one_of_each_length.values())
            # The tiling ends with a single round, or with a piece of an expert that is alive.
            piece = self._piece_costs(t, births)
            with_a_piece = [costs[life.born - s] + piece(life) for life in lives]
            costs.append(min([costs[-1] + _SINGLE_ROUND, *with_a_piece]))
            yield costs[-1]

    def _births_before(self, s: int) -> int:
        """At least the number of experts that are born before round s."""
        if isinstance(self._algorithm, Levelled):
            return sum((s - 2) // l + 1 for l in self._algorithm.lengths(self._T).values())
        return s - 1

    def _piece_costs(self, t: int, births: int) -> Callable[[Life], int]:
        """The cost of an expert's piece up to round t, by which time so many have been born."""
        if isinstance(self._algorithm, ExpConcave):
            C = self._C / self._GD
            alpha = self._algorithm.alpha * self._GD
            mixture_from_round_1 = _mixture_cost(alpha, t, self._first_births)
            mixture_from_later = _mixture_cost(alpha, t, 1)

            def logarithmic_piece(life: Life) -> int:
                mixture = mixture_from_round_1 if life.born == 1 else mixture_from_later
                return _expert_cost(C, t - life.born + 1) + mixture

            return logarithmic_piece

        log_births = _as_cost(mpq(_ROUNDING_UP.log(births)))

        def ogd_piece(life: Life) -> int:
            fixed, per_round, per_log = _ogd_coefficients(self._T, life.l)
            # A product of two costs must lose one factor of the unit, and is then rounded up.
            for_births = (per_log * log_births >> BITS) + 1
            return fixed + per_round * (t - life.born + 1) + for_births

        return ogd_piece


def _as_cost(x: Number) -> int:
    """x·G·D as a whole number of `COST_UNIT`, rounded up."""
    return int(-(-upper(x) // COST_UNIT))


@lru_cache(maxsize=2**14)
def _ogd_coefficients(T: int, l: int) -> tuple[int, int, int]:
    """A piece of Algorithm 1 or 2 costs a + b·rounds + c·ln(births). This returns a, b and c."""
    with Enclosing() as reals:
        rate = clipped_rate(T, l, reals)

        def cost(rounds: int, log_births: int) -> Number:
            own = guarantees.ogd_bound(l, rounds, reals)
            return own + guarantees.weights_bound(rate, rounds, log_births)

        fixed = cost(0, 0)
        return _as_cost(fixed), _as_cost(cost(1, 0) - fixed), _as_cost(cost(0, 1) - fixed)


@lru_cache(maxsize=2**17)
def _expert_cost(C: Number, rounds: int) -> int:
    """The cost of the regret of Algorithm 3's expert in its first `rounds`."""
    with Enclosing() as reals:
        return _as_cost(guarantees.logarithmic_bound(C, rounds, reals))


@lru_cache(maxsize=2**12)
def _mixture_cost(alpha: Number, t: int, rivals: int) -> int:
    """The cost of Algorithm 3's falling behind one expert, as in `guarantees.mixture_bound`."""
    with Enclosing() as reals:
        return _as_cost(guarantees.mixture_bound(alpha, t, rivals, reals))
