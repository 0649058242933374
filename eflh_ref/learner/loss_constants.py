"""The constants that a stream of losses allows: G, alpha and lambda, checked or derived."""

import operator
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from ..arithmetic.enclosures import (
    Enclosing,
    Real,
    Result,
    Undecided,
    decide,
    lower,
    rounded_up,
    upper,
)
from ..arithmetic.rationals import ONE, Number, brief, size
from ..arithmetic.rounding import DEFAULT_BITS
from ..errors import InputError, quote
from ..progress import Progress, no_progress
from ..setting.domains import Domain
from ..setting.losses import Constants, Loss

_TIE_BITS = 2**13  # a constant that agrees with the best one this far counts as tight
_KINDS = {"alpha": "exp-concave", "lambda_": "strongly convex"}


class Demand(NamedTuple):
    """`value` must be at least every loss's G, or at most its `alpha` or `lambda_`."""

    name: str
    field: str
    value: Number


class LossConstants:
    """Each loss's constants, worked out once. If `numbered`, an error names its round."""

    def __init__(
        self,
        losses: Sequence[Loss],
        domain: Domain,
        bits: int | None = None,
        numbered: bool = True,
        watch: Progress = no_progress,
    ) -> None:
        self._losses, self._domain, self._numbered = losses, domain, numbered
        self._bits = bits or DEFAULT_BITS
        self.each: list[Constants] = []
        for t, loss in enumerate(watch(losses, len(losses), "loss"), 1):
            try:
                _check_shape(loss, domain)
                self.each.append(settled(partial(constants, loss, domain), self._bits + 64))
            except InputError as error:
                raise self._error(t, str(error)) from None

    def derived(self, field: str) -> Number:
        """The best value that every loss allows, rounded to the safe side; 1 if any would do."""
        for t, best in enumerate(self.each, 1):
            if field == "G" and best.G is None:
                raise self._error(
                    t, "this loss does not know its longest gradient, so G must be given"
                )
        sign = 1 if field == "G" else -1
        with Enclosing(self._bits + 64):
            ends = [(rounded_up(sign * c, self._bits), -t) for t, c in self._known(field)]
        end, t = max(ends, default=(sign * ONE, 0))
        if field != "G" and end >= 0:
            cause = f"this loss is not {_KINDS[field]}, so no positive {field.rstrip('_')} would do"
            raise self._error(-t, cause)
        return sign * end or ONE

    def check(self, demands: Iterable[Demand]) -> None:
        """Refuse the first round that contradicts a demand, with a value that all rounds allow."""
        with Enclosing(self._bits + 64):
            broken = [(t, one) for one in demands if (t := self._first_against(one))]
            if broken:
                t, demand = min(broken, key=lambda pair: pair[0])
                raise self._error(t, self._refusal(demand))

    def _known(self, field: str) -> list[tuple[int, Number]]:
        found = enumerate((getattr(best, field) for best in self.each), 1)
        return [(t, value) for t, value in found if value is not None]

    def _first_against(self, demand: Demand) -> int | None:
        def pair(best: Number) -> tuple[Number, Number]:
            return (best, demand.value) if demand.field == "G" else (demand.value, best)

        def again(loss: Loss, reals: Enclosing) -> bool:
            best = getattr(constants(loss, self._domain, reals), demand.field)
            return exceeds(*pair(best), reals)

        for t, best in self._known(demand.field):
            try:
                is_against = operator.gt(*pair(best))
            except Undecided:
                is_against = settled(partial(again, self._losses[t - 1]))
            if is_against:
                return t
        return None

    def _refusal(self, demand: Demand) -> str:
        name, field, value = demand
        values = [best for _, best in self._known(field)]
        everywhere = " for every round" if self._numbered else ""
        if field == "G":
            cure = f"G = {would_do(max(values, key=upper), +1)} would do{everywhere}"
            return f"G = {brief(value)} is below this loss's longest gradient; {cure}"
        cure = "no positive value would do"
        if lower(least := min(values, key=lower)) > 0:
            cure = f"{name.split()[-1]} = {would_do(least, -1)} would do"
        cause = f"{name} = {brief(value)}, but this loss is not that {_KINDS[field]}"
        return f"{cause}; {cure}{everywhere}"

    def _error(self, t: int, cause: str) -> InputError:
        return InputError(f"round {t}: {cause}" if self._numbered else cause)


def _check_shape(loss: Loss, domain: Domain) -> None:
    if not (hasattr(loss, "value") and hasattr(loss, "gradient")):
        raise InputError(f"a loss needs value and gradient methods, which {quote(loss)} lacks")
    if (d := getattr(loss, "dimension", domain.dimension)) != domain.dimension:
        raise InputError(f"the loss has dimension {d}, but the domain has {domain.dimension}")


def constants(loss: Loss, domain: Domain, reals: Enclosing) -> Constants:
    return loss.constants(domain, reals) if hasattr(loss, "constants") else Constants()


def settled(question: Callable[[Enclosing], Result], bits: int = 192) -> Result:
    try:
        return decide(question, max(_TIE_BITS, bits), bits)
    except Undecided:
        raise InputError("the loss is too close to being undefined on the domain") from None


def exceeds(a: Number, b: Number, reals: Enclosing) -> bool:
    """a > b. A tie that survives the highest precision is a tight constant, and is accepted."""
    try:
        return bool(a > b)
    except Undecided:
        if reals.bits < _TIE_BITS:
            raise
        return False


def would_do(best: Number, direction: int) -> str:
    if not isinstance(best, Real) and size(best) <= 32:
        return str(best)
    return brief(upper(best) if direction > 0 else lower(best), 12, direction)
