"""What is promised: the trivial bound, the paper's, and the one computed on the real schedule."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice

from gmpy2 import RoundUp, context, mpq

from ..arithmetic.enclosures import Enclosing, rounded_up, upper
from ..arithmetic.exact import Exact, NumberLike
from ..arithmetic.rationals import Number, integer, positive, rational, short_repr
from ..errors import InputError
from ..learner.choices import (
    OGD,
    Algorithm,
    Basic,
    BuiltInExpert,
    ExpConcave,
    Full,
    Levelled,
    checked_horizon,
)
from ..learner.setup import Setup
from ..limits import MAX_DIMENSION, MAX_HORIZON_DIGITS, MAX_PATH_EDGES
from ..paper import guarantees
from ..paper.algorithms import clipped_rate
from ..paper.experts import ExpertFactory
from ..paper.schedules import Life

_BITS = 64  # the shortest path adds integers, in units of 2^-64, each rounded up
_UPWARD = context(precision=2 * _BITS, round=RoundUp)


def _units(x: Number) -> int:
    return int(-(-upper(x) * 2**_BITS // 1))


def checked_interval(s: object, t: object, last: int) -> tuple[int, int]:
    first = integer(s, "the interval's first round", 1, last)
    return first, integer(t, "the interval's last round", first, last)


class Bounds:
    """Upper bounds on the regret of Algorithm 1, 2 or 3, in units of G·D and rounded up.

    Algorithms 1 and 2 are bounded with `ogd` experts. Algorithm 3's bound depends on G and D, and
    on the expert: `ons` (in `dimension`), `ogd-strongly-convex`, or any whose regret in m rounds is
    at most `expert_constant`·(1 + ln m).
    """

    def __init__(
        self,
        algorithm: Algorithm,
        horizon: NumberLike,
        *,
        G: NumberLike = 1,
        D: NumberLike = 1,
        expert: ExpertFactory | None = None,
        dimension: NumberLike = 1,
        expert_constant: NumberLike | None = None,
    ) -> None:
        if not isinstance(algorithm, Basic | Full | ExpConcave):
            raise InputError("there are bounds for basic, full and exp-concave only")
        self._algorithm, self._T = algorithm, checked_horizon(horizon)
        self._schedule = algorithm.schedule(self._T)
        self._G, self._D = positive(G, "G"), positive(D, "D")
        self._first_births = len(self._schedule.born(1))
        expert = expert or algorithm.default_expert()
        if not isinstance(algorithm, ExpConcave):
            if not isinstance(expert, OGD) or expert_constant is not None:
                raise InputError("the bounds of basic and full are for the expert ogd")
        elif expert_constant is not None:
            self.expert_constant: Exact = positive(expert_constant, "the expert's constant")
        else:
            d = integer(dimension, "dimension", 1, MAX_DIMENSION)
            C = expert.constant(self._G, self._D, d) if isinstance(expert, BuiltInExpert) else None
            if C is None:
                raise InputError("the bound of exp-concave needs an expert with logarithmic regret")
            self.expert_constant = C

    def __repr__(self) -> str:
        return short_repr(self, algorithm=self._algorithm, horizon=self._T)

    def trivial(self, s: NumberLike, t: NumberLike) -> Exact:
        """|I|, which holds for any player at all."""
        first, last = checked_interval(s, t, self._T)
        return mpq(last - first + 1)

    def paper(self, s: NumberLike, t: NumberLike) -> Exact:
        """Theorem 3, Theorem 8, or Lemma 12 with explicit constants."""
        return self._paper(self.trivial(s, t), self._T)

    def computed(self, s: NumberLike, t: NumberLike) -> Exact:
        """The cheapest tiling of [s, t] by single rounds and experts' first rounds."""
        first, last = checked_interval(s, t, self._T)
        costs = islice(self._costs(first), self._checked_length(first, last) - 1, None)
        return mpq(next(costs), 2**_BITS)

    def computed_from(self, s: NumberLike, t: NumberLike) -> list[Exact]:
        """The computed bounds of [s, s], [s, s + 1], …, [s, t]."""
        first, last = checked_interval(s, t, self._T)
        costs = islice(self._costs(first), self._checked_length(first, last))
        return [mpq(cost, 2**_BITS) for cost in costs]

    def paper_useful_from(self) -> int | None:
        """The least |I| whose paper bound is below |I|, even if it is past the horizon."""
        return _first_useful(lambda n: self._paper(mpq(n), self._T))

    def useful_horizon(self) -> int | None:
        """For Theorems 3 and 8: the least T in which the bound on some interval is below |I|."""
        if isinstance(self._algorithm, ExpConcave):
            raise InputError("the useful horizon is for basic and full only")
        return _first_useful(lambda n: self._paper(mpq(n), n))

    def computed_useful_from(self, s: NumberLike = 1) -> int | None:
        """The least |I| from round s whose computed bound is below |I|, if one is in reach."""
        first, _ = checked_interval(s, s, self._T)
        costs = islice(self._costs(first), min(self._T - first + 1, self._longest() // 10))
        return next((n for n, cost in enumerate(costs, 1) if cost < n << _BITS), None)

    def dynamic(self, s: NumberLike, t: NumberLike, path_length: NumberLike) -> Exact:
        """A bound on the dynamic regret against comparators of that Euclidean path length.

        Cut [s, t] into blocks of m rounds, and follow each block's first comparator. That costs the
        blocks' computed bounds, plus (m − 1)·path_length/D. m is |I| or the best power of 2.
        """
        first, last = checked_interval(s, t, self._T)
        if (P := rational(path_length, "the path length")) < 0:
            raise InputError("the path length must not be negative")
        length = self._checked_length(first, last)
        best = mpq(length)
        for m in (length, *(2**n for n in range((length - 1).bit_length() - 1, 0, -1))):
            if (drift := (m - 1) * P / self._D) < best:
                starts = range(first, last + 1, m)
                blocks = sum(self.computed(i, min(i + m - 1, last)) for i in starts)
                if blocks >= best:  # and smaller blocks cost no less
                    break
                best = min(best, drift + blocks)
        return best

    def _paper(self, length: Number, T: int) -> Number:
        algorithm, GD = self._algorithm, self._G * self._D
        bits = _BITS + length.numerator.bit_length()
        with Enclosing(2 * bits) as reals:
            if isinstance(algorithm, ExpConcave):
                constants = (
                    algorithm.epsilon,
                    algorithm.alpha,
                    self.expert_constant,
                    max(algorithm.lengths(T)),
                )
                bound = guarantees.exp_concave_bound(T, length, *constants, GD, reals) / GD
            elif isinstance(algorithm, Full):
                bound = guarantees.full_bound(T, length, algorithm.epsilon, reals)
            else:
                bound = guarantees.basic_bound(T, length, reals)
            return rounded_up(bound, bits)

    def _checked_length(self, first: int, last: int) -> int:
        if last - first + 1 > self._longest():
            raise InputError(
                f"the computed bound is limited to {self._longest():,} rounds for this schedule"
            )
        return last - first + 1

    def _longest(self) -> int:
        levels = max(self._first_births, self._T.bit_length().bit_length(), 10)
        return MAX_PATH_EDGES // (4 * levels)

    def _costs(self, s: int) -> Iterator[int]:
        """A shortest path. Each step is one round, or a piece from a live expert's birth."""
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
            costs.append(min([costs[-1] + 2**_BITS, *options]))
            yield costs[-1]

    def _births_before(self, s: int) -> int:
        if isinstance(self._algorithm, Levelled):
            return sum((s - 2) // l + 1 for l in self._algorithm.lengths(self._T).values())
        return s - 1

    def _pieces(self, t: int, births: int) -> Callable[[Life], int]:
        """The cost of following an expert from its birth to round t."""
        if isinstance(self._algorithm, ExpConcave):
            GD = self._G * self._D
            C, alpha = self.expert_constant / GD, self._algorithm.alpha * GD
            early, late = _mixture(alpha, t, self._first_births), _mixture(alpha, t, 1)
            return lambda life: _own(C, t - life.born + 1) + (early if life.born == 1 else late)
        log_births = _units(mpq(_UPWARD.log(births)))

        def piece(life: Life) -> int:
            fixed, per_round, per_log = _ogd_piece(self._T, life.l)
            return fixed + per_round * (t - life.born + 1) + (per_log * log_births >> _BITS) + 1

        return piece


def bounds_of(setup: Setup) -> Bounds:
    return Bounds(
        setup.algorithm,
        setup.horizon,
        G=setup.G,
        D=setup.D,
        expert=setup.expert,
        dimension=setup.domain.dimension,
    )


def _first_useful(bound: Callable[[int], Number]) -> int | None:
    """The least n with bound(n) < n, for a bound that crosses n once."""
    vacuous, useful = 1, 2
    while bound(useful) >= useful:
        vacuous, useful = useful, 2 * useful
        if useful > 10**MAX_HORIZON_DIGITS:
            return None
    while useful - vacuous > 1:
        middle = (vacuous + useful) // 2
        vacuous, useful = (middle, useful) if bound(middle) >= middle else (vacuous, middle)
    return useful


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
