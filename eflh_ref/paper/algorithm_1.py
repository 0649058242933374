"""Algorithm 1, the basic version of EFLH. The line numbers in the margin are the paper's.

Whatever may round goes through `arithmetic`. Read `times(a, b)` as a·b, and `weight(a)` as a.
"""

from ..arithmetic.rationals import HALF, Number
from ..arithmetic.rounding import Arithmetic
from ..arithmetic.vectors import weighted_sum
from ..setting.game import Game, Loss
from .experts import ExpertFactory
from .lifespans import Life, period
from .state import ActiveExpert, OnlineAlgorithm


# fmt: off
class Algorithm1(OnlineAlgorithm):
    """For convex losses. One expert is born in each round, and lives 4, 8, 32, 512, … rounds."""

    def __init__(self, game: Game, new_expert: ExpertFactory) -> None:                    # line 1
        self.game, self.new_expert = game, new_expert
        self.initialize()

    def initialize(self) -> None:
        """S_1 = {1}. Repair: its weight is η, not 1/(2GD). The two differ only at T = 2."""
        self.t = 1
        self.S = [self.newborn(life) for life in self.born(1)]                            # line 2
        self.play()

    def born(self, t: int) -> list[Life]:                                                 # line 3
        """The lifespan is 2^(2^k + 1), for the largest k such that 2^(2^k − 1) divides t.

        Repair: the printed rule gives no lifespan in rounds 32, 64, 96, 160, …
        """
        k = 0
        while t % period(k + 1) == 0:
            k += 1
        lifespan = 4 * period(k)
        return [Life(born=t, level=k, lifespan=lifespan, l=lifespan)]

    def play(self) -> None:
        """Round t begins. Play Σ (w_j/W)·x_j, where W is the sum of the weights."""
        self.shares = self.game.arithmetic.shares([j.w for j in self.S])                  # line 5
        self.x = weighted_sum(self.shares, [j.expert.x for j in self.S])                  # line 6

    def update(self, loss: Loss) -> None:
        """An expert gains weight if it loses less than the play. Those that live on then move."""
        arithmetic = self.game.arithmetic
        play_loss = loss.value(self.x, arithmetic)
        for j in self.S:                                                                  # line 7
            own_loss = loss.value(j.expert.x, arithmetic)
            j.w = arithmetic.times(j.w, 1 + j.eta * (play_loss - own_loss))               # line 8
        self.t += 1                                                                       # line 4
        self.S = [j for j in self.S if j.life.covers(self.t)]                             # line 10
        for j in self.S:
            j.expert = j.expert.after(loss)
        self.S += [self.newborn(life) for life in self.born(self.t)]                      # line 10
        self.play()  # The next round's play is ready before its loss is known.

    def newborn(self, life: Life) -> ActiveExpert:                                 # lines 2 and 10
        """A new expert. Its first weight is its rate, η = min(1/2, √(ln T / l))/(G·D)."""
        game = self.game
        eta = clipped_rate(game.T, life.l, game.arithmetic) / (game.G * game.D)
        return ActiveExpert(life, self.start_expert(life), w=game.arithmetic.weight(eta), eta=eta)
# fmt: on


def clipped_rate(T: Number, l: Number, arithmetic: Arithmetic) -> Number:
    """min(1/2, √(ln T / l)): the learning rate η in units of 1/(G·D)."""
    return arithmetic.min(HALF, arithmetic.sqrt(arithmetic.log(T) / l))
