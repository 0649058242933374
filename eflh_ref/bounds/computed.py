"""The computed bound: the cheapest tiling of an interval by rounds and by experts' first rounds."""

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

BITS = 64  # the shortest path adds integers, in units of 2^-64 of G·D, each rounded up
_UPWARD = context(precision=2 * BITS, round=RoundUp)


def _units(x: Number) -> int:
    return int(-(-upper(x) * 2**BITS // 1))


class Tilings:
    """C is the constant of Algorithm 3's expert."""

    def __init__(self, algorithm: Algorithm, T: int, GD: Number, C: Number) -> None:
        self._algorithm, self._T, self._GD, self._C = algorithm, T, GD, C
        self._schedule = algorithm.schedule(T)
        self._first_births = len(self._schedule.born(1))
        levels = max(self._first_births, T.bit_length().bit_length(), 10)
        self.longest = MAX_PATH_EDGES // (4 * levels)

    def costs(self, s: int) -> Iterator[int]:
        """Of [s, s], [s, s + 1], … A step is a round, or a piece from a live expert's birth."""
        costs = [0]
        lives: list[Life] = []
        births = self._births_before(s)
        for t in range(s, self._T + 1):
            newborn = self._schedule.born(t)
            births += len(newborn)
            lives = [life for life in lives if life.covers(t)]
            lives += {life.l: life for life in newborn}.values()  # copies cost the same
            piece = self._pieces(t, births)
            options = [costs[life.born - s] + piece(life) for life in lives]
            costs.append(min([costs[-1] + 2**BITS, *options]))
            yield costs[-1]

    def _births_before(self, s: int) -> int:
        if isinstance(self._algorithm, Levelled):
            return sum((s - 2) // l + 1 for l in self._algorithm.lengths(self._T).values())
        return s - 1

    def _pieces(self, t: int, births: int) -> Callable[[Life], int]:
        """The cost of following an expert from its birth to round t."""
        if isinstance(self._algorithm, ExpConcave):
            C, alpha = self._C / self._GD, self._algorithm.alpha * self._GD
            early, late = _mixture(alpha, t, self._first_births), _mixture(alpha, t, 1)
            return lambda life: _own(C, t - life.born + 1) + (early if life.born == 1 else late)
        log_births = _units(mpq(_UPWARD.log(births)))

        def piece(life: Life) -> int:
            fixed, per_round, per_log = _ogd_piece(self._T, life.l)
            return fixed + per_round * (t - life.born + 1) + (per_log * log_births >> BITS) + 1

        return piece


@lru_cache(maxsize=2**14)
def _ogd_piece(T: int, l: int) -> tuple[int, int, int]:
    """A piece's cost is affine in its rounds and in ln(births). These are the coefficients."""
    with Enclosing() as reals:
        e = clipped_rate(T, l, reals)

        def cost(rounds: int, log_births: int) -> Number:
            own = guarantees.ogd_bound(l, rounds, reals)
            return own + guarantees.weights_bound(e, rounds, log_births)

        return _units(cost(0, 0)), _units(cost(1, 0) - cost(0, 0)), _units(cost(0, 1) - cost(0, 0))


@lru_cache(maxsize=2**17)
def _own(C: Number, rounds: int) -> int:
    with Enclosing() as reals:
        return _units(guarantees.logarithmic_bound(C, rounds, reals))


@lru_cache(maxsize=2**12)
def _mixture(alpha: Number, t: int, rivals: int) -> int:
    with Enclosing() as reals:
        return _units(guarantees.mixture_bound(alpha, t, rivals, reals))
