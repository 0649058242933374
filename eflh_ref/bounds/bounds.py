"""The class `Bounds`: the trivial bound, the theorems' bounds, and the computed bound."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain, islice

from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, rounded_up, upper
from ..arithmetic.exact import Exact, NumberLike
from ..arithmetic.parsing import checked_interval, not_negative
from ..arithmetic.rationals import Number
from ..arithmetic.reprs import short_repr
from ..errors import InputError
from ..learner.choices import (
    Algorithm,
    checked_horizon,
)
from ..learner.setup import Setup
from ..limits import MAX_HORIZON_DIGITS
from ..paper import guarantees
from ..paper.experts import ExpertFactory
from ..progress import Progress, no_progress
from ..setting.domains import Box, Simplex
from ..setting.game import Domain, Loss
from ..setting.losses import BuiltInLoss
from .assumptions import Assumptions
from .computed import BITS, COST_UNIT, Tilings
from .dynamic import best_block_bound, best_grid_bound


class Bounds:
    """Upper bounds on the regret of `algorithm` in a game of `horizon` rounds.

    Each bound is in units of G·D, and is rounded up: multiply it by `bounds.G * bounds.D` to
    compare it with a regret. Rounds count from 1, and [s, t] includes both ends. Algorithms 1 and 2
    need no further argument.

    Args:
        G: a bound on the norm of every gradient.
        D: a bound on the domain's diameter. By default it is the diameter of `domain`, or 1.
            One that is below that diameter raises InputError.
        expert: for Algorithm 3, `ONS` (the default) or `OGDStronglyConvex`.
        dimension: the number of coordinates. It is used only if there is no `domain`.
        expert_constant: for Algorithm 3 with any other expert, a C such that its regret in m rounds
            is at most C·(1 + ln m). It is taken on trust.
        domain: the set in which the game is played. The surrogate's bounds depend on its shape, and
            without it they are for a cube of diameter D.
        smoothness: the H of the losses, if they are smooth. On a box or a simplex, it gives
            Algorithm 3 a second dynamic bound, which can be the smaller one.
        watch: reports the progress of long work.
    """

    def __init__(
        self,
        algorithm: Algorithm,
        horizon: NumberLike,
        *,
        G: NumberLike = 1,
        D: NumberLike | None = None,
        expert: ExpertFactory | None = None,
        dimension: NumberLike = 1,
        expert_constant: NumberLike | None = None,
        domain: Domain | None = None,
        smoothness: NumberLike | None = None,
        watch: Progress = no_progress,
    ) -> None:
        given = Assumptions(
            algorithm, G, D, dimension, domain, smoothness, expert, expert_constant
        ).checked()
        self.G: Exact = given.G
        self.D: Exact = given.D
        self.algorithm = algorithm
        self.horizon = checked_horizon(horizon)
        self.expert: ExpertFactory | None = given.expert
        self.domain = domain
        self._watch = watch
        self._unit = given.G * given.D
        # The theorems are applied to this game. Only the surrogate's differs from the given one.
        self._game = game = given.of_inner_game()
        C = game.expert_constant or game.proved_constant()
        if C is not None:
            self.expert_constant: Exact = C
        self._tilings = Tilings(game.algorithm, self.horizon, game.G * game.D, C)
        self._cost_unit = COST_UNIT * game.G * game.D / self._unit

    def __repr__(self) -> str:
        return short_repr(self, algorithm=self.algorithm, horizon=self.horizon)

    # The regret on an interval, against its best fixed point.

    def trivial(self, s: NumberLike, t: NumberLike) -> Exact:
        """The length of [s, t], which bounds the regret of any plays at all."""
        return mpq(self._length(s, t))

    def paper(self, s: NumberLike, t: NumberLike) -> Exact:
        """The bound on [s, t] of Theorem 3, Theorem 8, or Lemma 12 with explicit constants."""
        return self._formula(self._length(s, t), self.horizon)

    def sharp(self, s: NumberLike, t: NumberLike) -> Exact:
        """Our sharper form of `paper`, with the least constant and exponent that we prove."""
        return self._formula(self._length(s, t), self.horizon, sharp=True)

    def computed(self, s: NumberLike, t: NumberLike) -> Exact:
        """The bound on [s, t] that the proofs give when they are evaluated on the real schedule."""
        (last_cost,) = deque(self._costs(s, t, self._watch), maxlen=1)
        return self._cost_unit * last_cost

    def computed_from(self, s: NumberLike, t: NumberLike) -> list[Exact]:
        """The computed bounds of [s, s], [s, s + 1], …, [s, t], for the price of the last one."""
        return [self._cost_unit * cost for cost in self._costs(s, t, self._watch)]

    # Where those bounds start to beat the trivial one.

    def paper_useful_from(self) -> int | None:
        """The least length at which `paper` beats the trivial bound, even if past the horizon."""
        return _first_useful(lambda length: self._formula(length, self.horizon))

    def sharp_useful_from(self) -> int | None:
        """The least length at which `sharp` beats the trivial bound, even if past the horizon."""
        return _first_useful(lambda length: self._formula(length, self.horizon, sharp=True))

    def useful_horizon(self) -> int | None:
        """The least horizon at which Theorem 3 or 8 beats the trivial bound on some interval."""
        if self.algorithm.needs_curvature:
            raise InputError("the useful horizon is for basic and full only")
        return _first_useful(lambda T: self._formula(T, T))

    def computed_useful_from(self, s: NumberLike = 1) -> int | None:
        """The least length, from round s, at which `computed` beats the trivial bound.

        It is None if there is none by the horizon, or within a tenth of the limit on the length.
        """
        first, _ = checked_interval(s, s, self.horizon)
        last = min(self.horizon, first - 1 + self._tilings.longest // 10)
        for length, cost in enumerate(self._costs(first, last, self._watch), 1):
            if self._cost_unit * cost < length:
                return length
        return None

    # Dynamic regret, against comparators that move.

    def theorem_11(self, path_l1: NumberLike) -> Exact:
        """Theorem 11's bound on the whole game, against comparators of that ℓ₁ path length.

        It holds on any domain, for losses that need not be smooth. Where the shifted-grid lemma
        applies too, this is the lesser of the two.
        """
        P = not_negative(path_l1, "the path length")
        bounds = self._dynamic_theorems(1, self.horizon, path_l2=P, path_l1=P)  # ℓ₂ is at most ℓ₁
        if not bounds:
            raise InputError(
                "Theorem 11 needs surrogate, or exp-concave with ons or ogd-strongly-convex "
                "experts; any other expert needs smooth losses on a box or a simplex"
            )
        return min(bounds.values())

    def dynamic(self, s: NumberLike, t: NumberLike, path_length: NumberLike) -> Exact:
        """The least bound on [s, t], against comparators of that Euclidean path length."""
        return min(self.dynamic_bounds(s, t, path_length).values())

    def dynamic_bounds(
        self, s: NumberLike, t: NumberLike, path_length: NumberLike
    ) -> dict[str, Exact]:
        """The bounds that `dynamic` takes the least of, by name.

        "trivial" always applies. "Theorem 11" and "shifted grid" are there if they apply, and
        "computed blocks" is there if it beats all of those.
        """
        first, last = checked_interval(s, t, self.horizon)
        P = not_negative(path_length, "the path length")
        theorems = self._dynamic_theorems(first, last, path_l2=P, path_l1=self.in_l1(P))
        bounds = {"trivial": self.trivial(first, last), **theorems}
        if theorems and last - first + 1 > self._tilings.longest:
            return bounds
        least = min(bounds.values())
        blocks = self._computed_blocks(first, last, P, to_beat=least)
        if blocks < least:
            bounds["computed blocks"] = blocks
        return bounds

    def in_l1(self, path_length: NumberLike) -> Exact:
        """The most that a path of this Euclidean length can measure in ℓ₁: √dimension times it."""
        P = not_negative(path_length, "the path length")
        with Enclosing() as reals:
            return upper(P * reals.sqrt(mpq(self._game.dimension)))

    def _dynamic_theorems(
        self, s: int, t: int, path_l2: Number, path_l1: Number
    ) -> dict[str, Number]:
        """The bounds of Theorem 11 and of the shifted-grid lemma on [s, t], where they apply."""
        game, T = self._game, self.horizon
        in_loss = {}
        # For the surrogate, Theorem 11 is proved only for intervals that start in round 1.
        is_proved = s == 1 or not self.algorithm.is_reduction
        # Its proof looks inside the expert, so it cannot use a constant that was merely given.
        C = game.proved_constant()
        if is_proved and C is not None:
            sigma = partial(game.expert.potential_scale, game.G, game.D)
            forms = [partial(self._lemma_12, exponent, C, BITS) for exponent in self._exponents()]
            in_loss["Theorem 11"] = min(
                best_block_bound(t - s + 1, path_l2, R, sigma) for R in forms
            )
        is_smooth = self.algorithm.needs_curvature and game.smoothness is not None
        if is_smooth and isinstance(game.domain, Box | Simplex) and (s, t) == (1, T):
            static = self._unit * self.sharp(1, T)
            grid = best_grid_bound(game.domain, T, path_l1, static, game.smoothness)
            in_loss["shifted grid"] = grid
        return {name: bound / self._unit for name, bound in in_loss.items()}

    def _computed_blocks(self, s: int, t: int, P: Number, to_beat: Number) -> Number:
        """The least of `to_beat` and a dynamic bound that any algorithm has.

        Cut [s, t] into blocks of m rounds, and compare each with its first comparator. That costs
        the blocks' computed bounds, plus (m − 1)·G·P. m is the whole length, or a power of 2.
        """
        length = t - s + 1
        self._check_limit(length)
        powers_of_2 = [2**k for k in range(1, (length - 1).bit_length())]
        best = to_beat
        for m in [length, *reversed(powers_of_2)]:
            drift = (m - 1) * self._game.G * P / self._unit
            if drift >= best:
                continue
            blocks = (self._costs(i, min(i + m - 1, t)) for i in range(s, t + 1, m))
            costs = self._watch(chain.from_iterable(blocks), length, "round")
            # A block's own cost is the one at its last round.
            total = sum(cost for n, cost in enumerate(costs, 1) if n % m == 0 or n == length)
            if self._cost_unit * total >= best:
                break  # shorter blocks cost no less
            best = min(best, self._cost_unit * total + drift)
        return best

    def _length(self, s: object, t: object) -> int:
        """The number of rounds in a caller's interval."""
        first, last = checked_interval(s, t, self.horizon)
        return last - first + 1

    def _formula(self, length: int, T: int, sharp: bool = False) -> Number:
        """The paper's bound, or the sharp one, on `length` rounds of a game of T rounds."""
        bits = BITS + length.bit_length()  # enough to compare the bound with the length
        if self.algorithm.needs_curvature:
            exponents = self._exponents() if sharp else self._exponents()[:1]
            C = self.expert_constant
            return min(self._lemma_12(e, C, bits, length) for e in exponents) / self._unit
        with Enclosing(2 * bits) as reals:
            return rounded_up(self.algorithm.interval_bound(T, mpq(length), sharp, reals), bits)

    def _exponents(self) -> list[Number]:
        """Lemma 12's printed exponent ε, and its true one. On short intervals ε gives less."""
        epsilon = self._game.algorithm.epsilon
        return [epsilon, guarantees.true_exponent(epsilon)]

    def _lemma_12(self, exponent: Number, C: Number, bits: int, length: int) -> Number:
        """Lemma 12's bound in units of loss, for experts with the constant C, to so many bits."""
        algorithm = self._game.algorithm
        levels = max(algorithm.lengths(self.horizon))
        GD = self._game.G * self._game.D
        with Enclosing(2 * bits) as reals:
            bound = guarantees.exp_concave_bound(
                self.horizon, mpq(length), exponent, algorithm.alpha, C, levels, GD, reals
            )
            # It is rounded in units of G·D, so that `paper` has a short denominator.
            return self._unit * rounded_up(bound / self._unit, bits)

    def _costs(self, s: object, t: object, watch: Progress = no_progress) -> Iterable[int]:
        """The costs of the cheapest tilings of [s, s], [s, s + 1], …, [s, t]."""
        first, last = checked_interval(s, t, self.horizon)
        length = last - first + 1
        self._check_limit(length)
        return watch(islice(self._tilings.costs(first), length), length, "round")

    def _check_limit(self, length: int) -> None:
        """Refuse an interval that is too long for the computed bound."""
        if length > self._tilings.longest:
            raise InputError(
                f"the computed bound is limited to {self._tilings.longest:,} rounds "
                "for this schedule"
            )


def bounds_of(setup: Setup, losses: Sequence[Loss] = (), watch: Progress = no_progress) -> Bounds:
    """The bounds of a scenario's setup. Given its losses too, they use the losses' smoothness."""
    smoothness = None
    if setup.algorithm.needs_curvature and isinstance(setup.domain, Box | Simplex):
        smoothness = _smoothness(losses, setup.domain)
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


def pieces_of(bounds: Bounds, T: int) -> dict[tuple[int, int], Number]:
    """The computed bound of each round and piece [s, t] that tilings of the first T rounds need."""
    return {
        (s, t): bounds._cost_unit * cost
        for s in bounds._watch(range(1, T + 1), T, "round")
        for t, cost in bounds._tilings.pieces(s, T)
    }


def _smoothness(losses: Sequence[Loss], domain: Domain) -> Number | None:
    """An H for which all the losses are H-smooth. It is None if one may not be smooth."""
    each = []
    with Enclosing() as reals:
        for loss in losses:
            H = loss.smoothness(domain, reals) if isinstance(loss, BuiltInLoss) else None
            if H is None:
                return None
            each.append(upper(H))
    return max(each, default=None)


def _first_useful(bound: Callable[[int], Number]) -> int | None:
    """The least n with bound(n) < n, for a bound that crosses n once. None if past any horizon."""
    vacuous, useful = 1, 2
    while bound(useful) >= useful:
        vacuous, useful = useful, 2 * useful
        if useful > 10**MAX_HORIZON_DIGITS:
            return None
    while useful - vacuous > 1:
        middle = (vacuous + useful) // 2
        if bound(middle) >= middle:
            vacuous = middle
        else:
            useful = middle
    return useful
