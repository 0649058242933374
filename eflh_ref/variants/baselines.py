"""The paper's predecessors, built from the same parts."""

from dataclasses import dataclass

from ..arithmetic.rationals import HALF, ONE, Number
from ..paper.algorithms import MultiplicativeWeights
from ..paper.schedules import Life


@dataclass(frozen=True)
class PlainSchedule:
    """One expert for the whole game, tuned to the horizon."""

    T: int

    def born(self, t: int) -> list[Life]:
        return self.alive(t) if t == 1 else []

    def alive(self, t: int) -> list[Life]:
        return [Life(1, 0, self.T + 1, self.T)]


@dataclass(frozen=True)
class FLHSchedule:
    """Hazan and Seshadhri's pruning: birth in round r·2^k, r odd, gives 2^(k+2) + 1 rounds."""

    def born(self, t: int) -> list[Life]:
        power = t & -t
        return [Life(t, power.bit_length() - 1, 4 * power + 1, 4 * power + 1)]

    def alive(self, t: int) -> list[Life]:
        births = {((t >> k) - back) << k for k in range(t.bit_length()) for back in range(5)}
        return [life for i in sorted(births) if i > 0 for life in self.born(i) if life.covers(t)]


@dataclass(frozen=True)
class GeometricCovering:
    """One expert for each interval [i·2^k, (i + 1)·2^k − 1] with i >= 1."""

    def born(self, t: int) -> list[Life]:
        return [Life(t, k, 2**k, 2**k) for k in range((t & -t).bit_length())]

    def alive(self, t: int) -> list[Life]:
        return sorted(Life(t >> k << k, k, 2**k, 2**k) for k in range(t.bit_length()))


class StronglyAdaptive(MultiplicativeWeights):
    """Daniely, Gonen and Shalev-Shwartz's learner, playing the mean where they draw an expert."""

    def rate(self, life: Life) -> Number:
        game = self.game
        return game.arithmetic.min(HALF, game.arithmetic.sqrt(ONE / life.l)) / (game.G * game.D)
