"""The paper's predecessors. Each is one of its algorithms, with another rule for births."""

from dataclasses import dataclass

from ..arithmetic.rationals import HALF, ONE, Number
from ..paper.algorithm_1 import Algorithm1
from ..paper.algorithm_3 import Algorithm3
from ..paper.experts import ExpertFactory
from ..paper.lifespans import Life
from ..paper.schedules import Schedule
from ..paper.state import ActiveExpert
from ..setting.game import Game


def _twos_in(t: int) -> int:
    """The largest k such that 2^k divides t."""
    lowest_bit = t & -t
    return lowest_bit.bit_length() - 1


@dataclass(frozen=True)
class PlainSchedule(Schedule):
    """One expert for the whole game, tuned to the horizon T."""

    T: int

    def born(self, t: int) -> list[Life]:
        return self.alive(t) if t == 1 else []

    def alive(self, t: int) -> list[Life]:
        return [Life(born=1, level=0, lifespan=self.T + 1, l=self.T)]


class SingleExpert(Algorithm1):
    """The expert algorithm alone, never restarted."""

    def born(self, t: int) -> list[Life]:
        """One expert in round 1, and no other."""
        return PlainSchedule(self.game.T).born(t)


@dataclass(frozen=True)
class FLHSchedule(Schedule):
    """An expert born in round r·2^k, with r odd, lives 2^(k+2) + 1 rounds."""

    def born(self, t: int) -> list[Life]:
        k = _twos_in(t)
        lifespan = 2 ** (k + 2) + 1
        return [Life(born=t, level=k, lifespan=lifespan, l=lifespan)]

    def alive(self, t: int) -> list[Life]:
        # A live expert of level k was born at one of the five latest multiples of 2^k.
        rounds = {(t // 2**k - back) * 2**k for k in range(t.bit_length()) for back in range(5)}
        lives = [life for i in sorted(rounds) if i > 0 for life in self.born(i)]
        return [life for life in lives if life.covers(t)]


class FollowTheLeadingHistory(Algorithm3):
    """Hazan and Seshadhri's learner, pruned to O(log T) experts."""

    def __init__(self, game: Game, new_expert: ExpertFactory, alpha: Number) -> None:
        self.game, self.new_expert, self.alpha = game, new_expert, alpha
        self.initialize()

    def born(self, t: int) -> list[Life]:
        """One expert in every round."""
        return FLHSchedule().born(t)


@dataclass(frozen=True)
class GeometricCovering(Schedule):
    """One expert for each interval [i·2^k, (i + 1)·2^k − 1] with i >= 1."""

    def born(self, t: int) -> list[Life]:
        return [Life(t, k, 2**k, 2**k) for k in range(_twos_in(t) + 1)]

    def alive(self, t: int) -> list[Life]:
        return sorted(Life(t - t % 2**k, k, 2**k, 2**k) for k in range(t.bit_length()))


class StronglyAdaptive(Algorithm1):
    """Daniely, Gonen and Shalev-Shwartz's learner. It plays the mean where they draw an expert."""

    def born(self, t: int) -> list[Life]:
        """One expert for each interval of the geometric covering that begins in round t."""
        return GeometricCovering().born(t)

    def newborn(self, life: Life) -> ActiveExpert:
        """A new expert. Its first weight is its rate, η = min(1/2, 1/√l)/(G·D)."""
        game, arithmetic = self.game, self.game.arithmetic
        eta = arithmetic.min(HALF, arithmetic.sqrt(ONE / life.l)) / (game.G * game.D)
        return ActiveExpert(life, self.start_expert(life), w=arithmetic.weight(eta), eta=eta)
