"""What is promised: the trivial bound, the theorems', and the one computed on the real schedule."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import chain, islice

from gmpy2 import iroot, mpq

from ..arithmetic.enclosures import Enclosing, rounded_up, upper
from ..arithmetic.exact import Exact, NumberLike
from ..arithmetic.rationals import Number, integer, not_negative, positive, short_repr
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import minus, norm_squared
from ..errors import InputError
from ..learner.choices import (
    OGD,
    Algorithm,
    Basic,
    BuiltInExpert,
    ExpConcave,
    Full,
    Surrogate,
    checked_horizon,
)
from ..learner.setup import Setup
from ..limits import MAX_DIMENSION, MAX_HORIZON_DIGITS
from ..paper import guarantees
from ..paper.experts import ExpertFactory
from ..progress import Progress, no_progress
from ..setting.domains import Box, Domain, Simplex
from ..setting.game import checked_interval
from ..setting.losses import BuiltInLoss, Loss
from .computed import BITS, Tilings


class Bounds:
    """Upper bounds on an algorithm's regret, in units of G·D and rounded up.

    Algorithms 1 and 2 are bounded with `ogd` experts. Algorithm 3's bound depends on G and D, and
    on the expert: `ons` (in `dimension`), `ogd-strongly-convex`, or any whose regret in m rounds is
    at most `expert_constant`·(1 + ln m). The surrogate's depends on the `domain`. For Algorithm 3,
    `theorem_11` needs the `domain` and the losses' `smoothness`.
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
        domain: Domain | None = None,
        smoothness: NumberLike | None = None,
        watch: Progress = no_progress,
    ) -> None:
        if not isinstance(algorithm, Basic | Full | ExpConcave | Surrogate):
            raise InputError("there are bounds for basic, full, exp-concave and surrogate only")
        self._named, self._T, self._watch = algorithm, checked_horizon(horizon), watch
        steepest, diameter = positive(G, "G"), positive(D, "D")
        self._unit = steepest * diameter
        self._d = domain.dimension if domain else integer(dimension, "dimension", 1, MAX_DIMENSION)
        self._H = None if smoothness is None else not_negative(smoothness, "the smoothness")
        if isinstance(algorithm, Surrogate):  # its regret is at most that of the game inside it
            if expert_constant is not None or expert not in (None, algorithm.default_expert()):
                raise InputError("the expert of surrogate follows from its alpha or lambda")
            inner, algorithm, expert = algorithm.reduced(
                domain or cube(self._d, diameter), steepest
            )
            steepest, diameter, domain, self._H = inner.G, inner.D, inner.box, inner.H
        self._algorithm, self._domain = algorithm, domain
        self._GD, self._D = steepest * diameter, diameter
        expert, C = expert or algorithm.default_expert(), None
        if not isinstance(algorithm, ExpConcave):
            if not isinstance(expert, OGD) or expert_constant is not None:
                raise InputError("the bounds of basic and full are for the expert ogd")
        else:
            if expert_constant is not None:
                C = positive(expert_constant, "the expert's constant")
            elif isinstance(expert, BuiltInExpert):
                C = expert.constant(steepest, diameter, self._d)
            if C is None:
                raise InputError("the bound of exp-concave needs an expert with logarithmic regret")
            self.expert_constant: Exact = C
        self._tilings = Tilings(algorithm, self._T, self._GD, C)
        self._tile = self._GD / self._unit / 2**BITS

    def __repr__(self) -> str:
        return short_repr(self, algorithm=self._named, horizon=self._T)

    def trivial(self, s: NumberLike, t: NumberLike) -> Exact:
        """|I|, which holds for any player at all."""
        first, last = checked_interval(s, t, self._T)
        return mpq(last - first + 1)

    def paper(self, s: NumberLike, t: NumberLike) -> Exact:
        """Theorem 3, Theorem 8, or Lemma 12 with explicit constants."""
        return self._formula(self.trivial(s, t), self._T)

    def sharp(self, s: NumberLike, t: NumberLike) -> Exact:
        """Theorem 3 with 4 for 36, or Theorem 8 with 12 for 48."""
        return self._formula(self.trivial(s, t), self._T, sharp=True)

    def computed(self, s: NumberLike, t: NumberLike) -> Exact:
        """The cheapest tiling of [s, t] by single rounds and experts' first rounds."""
        return self._tile * deque(self._costs(s, t, self._watch), 1)[0]

    def computed_from(self, s: NumberLike, t: NumberLike) -> list[Exact]:
        """The computed bounds of [s, s], [s, s + 1], …, [s, t]."""
        return [self._tile * cost for cost in self._costs(s, t, self._watch)]

    def paper_useful_from(self) -> int | None:
        """The least |I| whose paper bound is below |I|, even if it is past the horizon."""
        return _first_useful(lambda n: self._formula(mpq(n), self._T))

    def sharp_useful_from(self) -> int | None:
        return _first_useful(lambda n: self._formula(mpq(n), self._T, sharp=True))

    def useful_horizon(self) -> int | None:
        """For Theorems 3 and 8: the least T in which the bound on some interval is below |I|."""
        if isinstance(self._algorithm, ExpConcave):
            raise InputError("the useful horizon is for basic and full only")
        return _first_useful(lambda n: self._formula(mpq(n), n))

    def computed_useful_from(self, s: NumberLike = 1) -> int | None:
        """The least |I| from round s whose computed bound is below |I|, if one is in reach."""
        first, _ = checked_interval(s, s, self._T)
        last = min(self._T, first - 1 + self._tilings.longest // 10)
        costs = self._costs(first, last, self._watch)
        return next((n for n, cost in enumerate(costs, 1) if self._tile * cost < n), None)

    def theorem_11(self, path_l1: NumberLike) -> Exact:
        """A bound on the whole game's dynamic regret, against comparators of that ℓ₁ path."""
        P, domain, T = not_negative(path_l1, "the path length"), self._domain, self._T
        if not isinstance(self._algorithm, ExpConcave) or self._H is None:
            raise InputError("Theorem 11 needs surrogate, or exp-concave with smooth losses")
        if isinstance(domain, Simplex):
            kappa, W = mpq(self._d - 1, 2), self._d
        elif isinstance(domain, Box):
            sides = minus(domain.upper, domain.lower)
            kappa, W = 1 / min(filter(None, sides)), norm_squared(sides)
        else:
            raise InputError("Theorem 11 needs surrogate, or exp-concave on a box or a simplex")
        R, Q = self._unit * self._formula(mpq(T), T), kappa * P
        # The derivative in n vanishes at a cube root. With no path, the finest grid is the best.
        n = iroot(self._H * W * T // (4 * R * Q), 3)[0] if Q else T << BITS
        grids = (guarantees.grid_bound(T, m, R, Q, self._H, W) for m in (max(n, 1), n + 1))
        return min(grids) / self._unit

    def in_l1(self, path_length: NumberLike) -> Exact:
        """The most that a Euclidean path can measure in ℓ₁."""
        with Enclosing() as reals:
            return upper(not_negative(path_length, "the path length") * reals.sqrt(mpq(self._d)))

    def dynamic(self, s: NumberLike, t: NumberLike, path_length: NumberLike) -> Exact:
        """The least bound on the dynamic regret against comparators of that Euclidean path length.

        One is `theorem_11`, where it applies. For the other, cut [s, t] into blocks of m rounds,
        and follow each block's first comparator. That costs the blocks' computed bounds, plus
        (m − 1)·path_length/D. m is |I| or the best power of 2.
        """
        first, last = checked_interval(s, t, self._T)
        P, length = not_negative(path_length, "the path length"), last - first + 1
        best = mpq(length)
        if length == self._T:
            with suppress(InputError):
                best = min(best, self.theorem_11(self.in_l1(P)))
                if length > self._tilings.longest:
                    return best
        self._costs(first, last)  # refuses a length past the limit
        for m in (length, *(2**n for n in range((length - 1).bit_length() - 1, 0, -1))):
            if (drift := (m - 1) * P / self._D * self._GD / self._unit) < best:
                ends = ((i, min(i + m - 1, last)) for i in range(first, last + 1, m))
                costs = chain.from_iterable(self._costs(*block) for block in ends)
                watched = enumerate(self._watch(costs, length, "round"), 1)
                blocks = self._tile * sum(cost for n, cost in watched if not n % m or n == length)
                if blocks >= best:  # and smaller blocks cost no less
                    break
                best = min(best, drift + blocks)
        return best

    def _formula(self, length: Number, T: int, sharp: bool = False) -> Number:
        algorithm, bits = self._algorithm, BITS + length.numerator.bit_length()
        with Enclosing(2 * bits) as reals:
            if isinstance(algorithm, Full):
                full = guarantees.sharp_full_bound if sharp else guarantees.full_bound
                return rounded_up(full(T, length, algorithm.epsilon, reals), bits)
            if not isinstance(algorithm, ExpConcave):
                basic = guarantees.sharp_basic_bound if sharp else guarantees.basic_bound
                return rounded_up(basic(T, length, reals), bits)
            if sharp:
                raise InputError("the sharp bound is for basic and full only")
            rates = algorithm.epsilon, algorithm.alpha, self.expert_constant
            levels = max(algorithm.lengths(T))
            bound = guarantees.exp_concave_bound(T, length, *rates, levels, self._GD, reals)
            return rounded_up(bound / self._unit, bits)

    def _costs(self, s: object, t: object, watch: Progress = no_progress) -> Iterable[int]:
        first, last = checked_interval(s, t, self._T)
        if (length := last - first + 1) > (longest := self._tilings.longest):
            raise InputError(
                f"the computed bound is limited to {longest:,} rounds for this schedule"
            )
        return watch(islice(self._tilings.costs(first), length), length, "round")


def cube(dimension: int, D: Number) -> Box:
    """One of diameter D, or a hair less if that needs an irrational side."""
    return Box([0] * dimension, [D * Unrounded(BITS).sqrt(mpq(1, dimension))] * dimension)


def bounds_of(setup: Setup, losses: Sequence[Loss] = (), watch: Progress = no_progress) -> Bounds:
    """With the losses, it knows their smoothness."""
    smoothness = None
    if isinstance(setup.algorithm, ExpConcave) and isinstance(setup.domain, Box | Simplex):
        with Enclosing() as reals:
            each = [
                isinstance(f, BuiltInLoss) and f.smoothness(setup.domain, reals) for f in losses
            ]
            if each and not any(H is None or H is False for H in each):
                smoothness = max(map(upper, each))
    return Bounds(
        setup.algorithm,
        setup.horizon,
        G=setup.G,
        D=setup.D,
        expert=setup.expert,
        domain=setup.domain,
        smoothness=smoothness,
        watch=watch,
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
