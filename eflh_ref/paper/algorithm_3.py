"""Algorithm 3, the exp-concave version of EFLH. The line numbers in the margin are the paper's.

Whatever may round goes through `arithmetic`. Read `times(a, b)` as a·b, and `weight(a)` as a.
"""

from ..arithmetic.rationals import ONE, Number
from ..arithmetic.vectors import weighted_sum
from ..setting.game import Game, Loss
from .experts import ExpertFactory
from .lifespans import Life, levels_up_to
from .state import ActiveExpert, OnlineAlgorithm


# fmt: off
class Algorithm3(OnlineAlgorithm):
    """For α-exp-concave losses. Level k has the length l_k = ⌊2^((1+ε)^k)/2⌋ + 1."""

    def __init__(                                                                         # line 1
        self, game: Game, new_expert: ExpertFactory,
        alpha: Number, epsilon: Number, distinct: bool = False,
    ) -> None:
        self.game, self.new_expert, self.alpha = game, new_expert, alpha
        self.lengths = levels_up_to(game.T, epsilon, distinct)                            # line 2
        self.initialize()

    def born(self, t: int) -> list[Life]:                                                 # line 2
        """Every level in round 1. Later, only the largest whose l_k divides t − 1, if any does."""
        due = [(k, l) for k, l in self.lengths.items() if (t - 1) % l == 0]
        chosen = due if t == 1 else due[-1:]
        return [Life(born=t, level=k, lifespan=4 * l, l=l) for k, l in chosen]

    def initialize(self) -> None:
        """S_1 has one expert of every level, with equal weights."""
        self.t = 1
        births = self.born(1)
        self.S = [self.newborn(life, w=ONE / len(births)) for life in births]             # line 3
        self.play()

    def play(self) -> None:
        """Round t begins. Play Σ w_j·x_j. The shares equal the weights, up to rounding."""
        self.shares = self.game.arithmetic.shares([j.w for j in self.S])
        self.x = weighted_sum(self.shares, [j.expert.x for j in self.S])                  # line 5

    def update(self, loss: Loss) -> None:
        """Multiply each weight by exp(−α·its expert's loss). Prune, and rescale to a sum of 1."""
        arithmetic = self.game.arithmetic
        # All weights share the factor exp(α·play_loss). It prevents underflow, and cancels below.
        play_loss = loss.value(self.x, arithmetic)
        for j in self.S:
            own_loss = loss.value(j.expert.x, arithmetic)
            factor = arithmetic.exp(self.alpha * (play_loss - own_loss))
            j.w = arithmetic.times(j.w, factor)                                           # line 6
        self.t += 1                                                                       # line 4
        self.S = [j for j in self.S if j.life.covers(self.t)]                             # line 7
        births = self.born(self.t)
        # Repair: divide by line 6's sum after pruning, and make room only if an expert is born.
        # As printed, the weights do not sum to 1. Here `self.t` is already the paper's t + 1.
        newborn_weight = ONE / self.t if births else 0                                    # line 7
        scale = (ONE - newborn_weight) / arithmetic.total([j.w for j in self.S])
        for j in self.S:
            j.w = arithmetic.times(j.w, scale)                                            # line 7
            j.expert = j.expert.after(loss)
        self.S += [self.newborn(life, w=newborn_weight) for life in births]               # line 7
        self.play()  # The next round's play is ready before its loss is known.

    def newborn(self, life: Life, w: Number) -> ActiveExpert:
        """A new expert, with the weight w. The learning rate of every weight is α."""
        expert = self.start_expert(life)
        return ActiveExpert(life, expert, w=self.game.arithmetic.weight(w), eta=self.alpha)
# fmt: on
