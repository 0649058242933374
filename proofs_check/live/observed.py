"""A finished run, as anyone could log it: plays, and each expert's point and share."""

from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from gmpy2 import mpq

from eflh_ref import Basic, Enclosure, ExpConcave, Regret, Scenario
from eflh_ref.arithmetic.rationals import ONE, ZERO, Number
from eflh_ref.arithmetic.rounding import DEFAULT_BITS, Rounded
from eflh_ref.learner.choices import Levelled
from eflh_ref.learner.learner import ExpertState
from eflh_ref.paper.lifespans import level_length, period
from eflh_ref.scenario.run import Round

_level_length = cache(level_length)


class Moment(NamedTuple):
    """One expert in round t. `behind` sums the play's loss less its own, from birth through t."""

    t: int
    expert: ExpertState
    lead: Number  # this round's part of that sum
    behind: Number

    @property
    def key(self) -> tuple[int, int]:
        return self.expert.born, self.expert.level

    @property
    def age(self) -> int:
        return self.t - self.expert.born + 1


class Observed:
    """`stride` thins the intervals of a long run: they begin in every stride-th round."""

    def __init__(self, scenario: Scenario, trace: Iterable[Round], stride: int = 1) -> None:
        self.setup = setup = scenario.setup
        self.losses, self.trace, self.stride = scenario.losses, list(trace), stride
        self.T, self.GD = len(self.trace), setup.G * setup.D
        self.bits = setup.precision or DEFAULT_BITS
        # The checks' own rounding is at twice the precision, so the slack covers it too.
        self.fine = Rounded(2 * self.bits, setup.start, setup.G, setup.D)
        self._regret = Regret(setup.domain, self.losses, [record.x for record in self.trace])
        self.regret = cache(self._in_units)

    def _in_units(self, s: int, t: int) -> Enclosure:
        regret = self._regret.interval(s, t)
        return Enclosure(regret.lower / self.GD, regret.upper / self.GD)

    @property
    def starts(self) -> range:
        return range(1, self.T + 1, self.stride)

    def ends(self, s: int) -> range:
        return range(self.T, s - 1, -self.stride)

    def tuning(self, expert: ExpertState) -> int:
        """The length that an expert of this level should be tuned to."""
        algorithm = self.setup.algorithm
        if isinstance(algorithm, Levelled):
            return _level_length(algorithm.epsilon, expert.level)
        return int(4 * period(expert.level))

    @cached_property
    def rounds(self) -> list[list[Moment]]:
        return list(self._rounds())

    def _rounds(self) -> Iterator[list[Moment]]:
        behind: dict[tuple[int, int], Number] = {}
        for record, loss in zip(self.trace, self.losses):
            played, moments = loss.value(record.x, self.fine), []
            for expert in record.experts:
                lead, key = played - loss.value(expert.x, self.fine), (expert.born, expert.level)
                behind[key] = behind.get(key, ZERO) + lead
                moments.append(Moment(record.t, expert, lead, behind[key]))
            yield moments

    @cached_property
    def slack(self) -> Number:
        """How far rounding can move any checked quantity, in its natural unit (G·D, D or 1).

        With u = 2^-precision and n experts in d dimensions, one round moves the shares by at most
        2·(n + 4)·u in all, a weight by 8·u of itself, and a point by (d + 2)·u·D: under
        16·(n + d + 4)·u together. A proof divides such an error by a rate or by a step, which
        multiplies it by at most the longest lifespan or by 1/(α·G·D). It adds up T rounds for one
        expert, and at most T experts for one interval.
        """
        algorithm, d = self.setup.algorithm, self.setup.domain.dimension
        experts = [expert for record in self.trace for expert in record.experts]
        n = max(len(record.experts) for record in self.trace)
        longest = max(map(self.tuning, experts)) * (1 if isinstance(algorithm, Basic) else 4)
        softness = 1 / (algorithm.alpha * self.GD) if isinstance(algorithm, ExpConcave) else ONE
        return 16 * (n + d + 4) * max(longest, softness) * self.T**2 / mpq(2) ** self.bits
