"""The constants that a sequence of losses allows: G, alpha and lambda, checked or derived."""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

import gmpy2

from ..arithmetic.enclosures import Enclosing, Real, Result, Undecided, decide, rounded_up
from ..arithmetic.formatting import brief
from ..arithmetic.parsing import rational
from ..arithmetic.rationals import ONE, ZERO, Number, size
from ..arithmetic.rounding import DEFAULT_BITS
from ..errors import InputError
from ..progress import Progress, no_progress
from ..setting.game import Domain, Loss
from ..setting.losses import BuiltInLoss, Constants
from .safe_constants import SafeConstants, SafeValues

_TIE_BITS = 2**13  # Two numbers that agree to this many bits count as equal.
_PROPERTIES = {"alpha": "exp-concave", "lambda_": "strongly convex"}

# G must be at least that of every loss, and alpha and lambda at most. Times its sign here, each of
# the three must be at least that of every loss.
_SIGNS = {"G": 1, "alpha": -1, "lambda_": -1}


class Demand(NamedTuple):
    """What a constant of the game demands of every loss.

    For example, G = 2 demands that no gradient has a norm above 2, and alpha = 1/8 that the loss is
    1/8-exp-concave. A loss that meets the demand is said to allow that value.
    """

    name: str  # What a message calls it.
    field: str  # The field of `Constants` that it is held against.
    value: Number

    def loosened(self, slack: Number) -> Number:
        """The value, moved by the fraction `slack` of itself so that more losses allow it."""
        return self.value * (1 + _SIGNS[self.field] * slack)


class LossConstants:
    """The constants of `losses` on `domain`. It refuses a loss that is not defined there.

    Every answer is exact, or rounded to the safe side at `bits` bits. To save time, a loss's exact
    constants are worked out only if its `SafeConstants` leave the answer open. If `numbered`, an
    error names its round.
    """

    def __init__(
        self,
        losses: Sequence[Loss],
        domain: Domain,
        bits: int | None = None,
        numbered: bool = True,
        watch: Progress = no_progress,
    ) -> None:
        self._losses = losses
        self._domain = domain
        self._numbered = numbered
        self._bits = bits or DEFAULT_BITS
        self._exact: dict[int, Constants] = {}  # By round.
        self._safe: dict[int, SafeValues | None] = {}
        # For a single loss, setting up the quick bounds would cost more than they save.
        safe_constants = SafeConstants(domain) if len(losses) > 1 else None
        for t, loss in enumerate(watch(losses, len(losses), "loss"), 1):
            self._safe[t] = safe_constants.of(loss) if safe_constants else None
            if self._safe[t] is None:
                self._exact_constants(t)

    def first_without_G(self) -> int | None:
        """The first round whose loss does not know its largest gradient norm, if there is one."""
        return min((t for t, known in self._exact.items() if known.G is None), default=None)

    def derived(self, field: str) -> Number:
        """The best value of this field of `Constants` that every loss allows; 1 if any would do."""
        if field == "G" and (t := self.first_without_G()):
            cause = "this loss does not know its largest gradient norm, so G must be given"
            raise self._error(t, cause)
        value, t = self._strictest(field)
        if field != "G" and value <= 0:
            name = field.rstrip("_")
            cause = f"this loss is not {_PROPERTIES[field]}, so no positive {name} would do"
            raise self._error(t, cause)
        return value or ONE

    def check(self, demands: Iterable[Demand], slack: Number = ZERO) -> None:
        """Refuse the first round that contradicts a demand, with a value that all rounds allow.

        A loss may miss a demand by the fraction `slack` of it.
        """
        broken = []
        with Enclosing(self._bits + 64):
            for demand in demands:
                if t := self._first_against(demand.field, demand.loosened(slack)):
                    broken.append((t, demand))
        if broken:
            t, demand = min(broken, key=operator.itemgetter(0))
            raise self._error(t, self._refusal(demand))

    def _exact_constants(self, t: int) -> Constants:
        """The constants of round t's loss, as rationals or enclosures."""
        if t not in self._exact:
            loss = self._losses[t - 1]
            try:
                check_shape(loss, self._domain)
                self._exact[t] = settled(partial(constants, loss, self._domain), self._bits + 64)
            except InputError as error:
                raise self._error(t, str(error)) from None
        return self._exact[t]

    def _signed_bounds(self, field: str) -> list[tuple[Number, int]]:
        """For each round t, the pair (b, t), where the loss's signed constant is at most b."""
        sign = _SIGNS[field]
        place = Constants._fields.index(field)
        return [(sign * safe[place] if safe else math.inf, t) for t, safe in self._safe.items()]

    def _strictest(self, field: str) -> tuple[Number, int]:
        """The largest G, or the least alpha or lambda, and the first round that has it.

        It is (1, 0) if no loss restricts the field.
        """
        sign = _SIGNS[field]
        # With the round negated, the greatest pair is the earliest of the strictest losses.
        bounds = sorted(((bound, -t) for bound, t in self._signed_bounds(field)), reverse=True)
        greatest = None
        with Enclosing(self._bits + 64):
            for bound, minus_t in bounds:
                if greatest is not None and (bound, minus_t) < greatest:
                    break
                constant = getattr(self._exact_constants(-minus_t), field)
                if constant is not None:
                    pair = (rounded_up(sign * constant, self._bits), minus_t)
                    greatest = max(pair, greatest or pair)
        if greatest is None:
            return ONE, 0
        return sign * greatest[0], -greatest[1]

    def _first_against(self, field: str, value: Number) -> int | None:
        """The first round whose loss does not allow this value of the field, if there is one."""
        sign = _SIGNS[field]
        allowed = sign * value

        def is_against_when_finer(loss: Loss, reals: Enclosing) -> bool:
            constant = getattr(constants(loss, self._domain, reals), field)
            return exceeds(sign * constant, allowed, reals)

        for bound, t in self._signed_bounds(field):
            if bound <= allowed:
                continue
            constant = getattr(self._exact_constants(t), field)
            try:
                is_against = constant is not None and sign * constant > allowed
            except Undecided:
                is_against = settled(partial(is_against_when_finer, self._losses[t - 1]))
            if is_against:
                return t
        return None

    def _refusal(self, demand: Demand) -> str:
        """Why the demand is refused, and what would do instead."""
        name, field, value = demand
        best, _ = self._strictest(field)
        if field == "G":
            cause = f"G = {brief(value)} is below this loss's largest gradient norm"
        else:
            cause = f"{name} = {brief(value)}, but this loss is not that {_PROPERTIES[field]}"
        if best > 0:
            cure = f"{field.rstrip('_')} = {would_do(best, _SIGNS[field])} would do"
        else:
            cure = "no positive value would do"
        return f"{cause}; {cure} for every round" if self._numbered else f"{cause}; {cure}"

    def _error(self, t: int, cause: str) -> InputError:
        return InputError(f"round {t}: {cause}" if self._numbered else cause)


def check_shape(loss: Loss, domain: Domain) -> None:
    """Refuse what is not a loss, and a loss that states another dimension than the domain's."""
    if not (hasattr(loss, "value") and hasattr(loss, "gradient")):
        kind = type(loss).__name__
        raise InputError(f"a loss needs value and gradient methods, which the type {kind} lacks")
    dimension = getattr(loss, "dimension", domain.dimension)
    if dimension != domain.dimension:
        raise InputError(
            f"the loss has dimension {dimension}, but the domain has {domain.dimension}"
        )


def constants(loss: Loss, domain: Domain, reals: Enclosing) -> Constants:
    """The constants that the loss states for itself on the domain, as rationals or enclosures."""
    if not hasattr(loss, "constants"):
        return Constants()
    with gmpy2.context():  # The caller's would change how a rational and a float combine.
        stated: Constants = loss.constants(domain, reals)
    if isinstance(loss, BuiltInLoss):
        return stated
    checked = {}
    for field in Constants._fields:
        value = getattr(stated, field)
        is_ready = value is None or isinstance(value, Real)
        checked[field] = value if is_ready else rational(value, f"the loss's {field.rstrip('_')}")
    return Constants(**checked)


def settled(question: Callable[[Enclosing], Result], bits: int = 192) -> Result:
    """Answer `question` in enclosures, raising the precision from `bits` until it is decided."""
    try:
        return decide(question, max(_TIE_BITS, bits), bits)
    except Undecided:
        raise InputError("the loss is too close to being undefined on the domain") from None


def exceeds(a: Number, b: Number, reals: Enclosing) -> bool:
    """Whether a > b. If the highest precision cannot tell them apart, they count as equal."""
    try:
        return bool(a > b)
    except Undecided:
        if reals.bits < _TIE_BITS:
            raise
        return False


def would_do(value: Number, direction: int) -> str:
    """A rational for a message: as it is if short, or else rounded up (+1) or down (-1)."""
    return str(value) if size(value) <= 32 else brief(value, 12, direction)
