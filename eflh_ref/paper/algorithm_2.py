"""Algorithm 2, the full version of EFLH. The line numbers in the margin are the paper's.

Whatever may round goes through `arithmetic`. Read `times(a, b)` as a·b, and `weight(a)` as a.
"""

from ..arithmetic.rationals import Number
from ..arithmetic.vectors import weighted_sum
from ..setting.game import Game, Loss
from .algorithm_1 import clipped_rate
from .experts import ExpertFactory
from .lifespans import Life, levels_up_to
from .state import ActiveExpert, OnlineAlgorithm


# fmt: off
class Algorithm2(OnlineAlgorithm):
    """For convex losses. Level k has the length l_k = ⌊2^((1+ε)^k)/2⌋ + 1."""

    def __init__(                                                                         # line 1
        self, game: Game, new_expert: ExpertFactory, epsilon: Number, distinct: bool = False
    ) -> None:
        self.game, self.new_expert = game, new_expert
        self.lengths = levels_up_to(game.T, epsilon, distinct)                            # line 2
        self.initialize()

    def born(self, t: int) -> list[Life]:                                                 # line 2
        """One expert for each level whose l_k divides t − 1. It lives 4·l_k rounds."""
        due = [(k, l) for k, l in self.lengths.items() if (t - 1) % l == 0]
        return [Life(born=t, level=k, lifespan=4 * l, l=l) for k, l in due]

    def initialize(self) -> None:
        """S_1 has one expert of every level."""
        self.t = 1
        self.S = [self.newborn(life) for life in self.born(1)]                            # line 3
        self.play()

    def play(self) -> None:
        """Round t begins. Play Σ (w_j/W)·x_j, where W is the sum of the weights."""
        self.shares = self.game.arithmetic.shares([j.w for j in self.S])                  # line 5
        self.x = weighted_sum(self.shares, [j.expert.x for j in self.S])                  # line 6

    def update(self, loss: Loss) -> None:
        """An expert gains weight if it loses less than the play. Those that live on then move."""
        arithmetic = self.game.arithmetic
        play_loss = loss.value(self.x, arithmetic)
        for j in self.S:
            own_loss = loss.value(j.expert.x, arithmetic)
            j.w = arithmetic.times(j.w, 1 + j.eta * (play_loss - own_loss))               # line 7
        self.t += 1                                                                       # line 4
        self.S = [j for j in self.S if j.life.covers(self.t)]                             # line 8
        for j in self.S:
            j.expert = j.expert.after(loss)
        self.S += [self.newborn(life) for life in self.born(self.t)]                      # line 8
        self.play()  # The next round's play is ready before its loss is known.

    def newborn(self, life: Life) -> ActiveExpert:                                 # lines 3 and 8
        """A new expert. Its first weight is its rate, η = min(1/2, √(ln T / l_k))/(G·D)."""
        game = self.game
        eta = clipped_rate(game.T, life.l, game.arithmetic) / (game.G * game.D)
        return ActiveExpert(life, self.start_expert(life), w=game.arithmetic.weight(eta), eta=eta)
# fmt: on
