"""Algorithms 1, 2 and 3. Line numbers are the paper's.

All three keep a committee of experts and play its weighted mean. Algorithms 1 and 2 differ only in
their schedule, so they are one class.
"""

from dataclasses import dataclass

from ..arithmetic.rationals import HALF, ONE, Number, Vector
from ..arithmetic.rounding import Arithmetic, Weight
from ..arithmetic.vectors import dot
from ..setting.game import Game
from ..setting.losses import Loss
from .experts import Expert, ExpertFactory
from .schedules import Life, Schedule


def clipped_rate(T: Number, l: Number, arithmetic: Arithmetic) -> Number:
    """min(1/2, √(ln T / l)), which is η·G·D."""
    return arithmetic.min(HALF, arithmetic.sqrt(arithmetic.log(T) / l))


def gain(eta: Number, play_loss: Number, own_loss: Number) -> Number:
    """Algorithm 1, line 8; Algorithm 2, line 7. An expert gains weight when it beats the play."""
    return 1 + eta * (play_loss - own_loss)


def decay(alpha: Number, play_loss: Number, own_loss: Number, arithmetic: Arithmetic) -> Number:
    """Algorithm 3, line 6: exp(−α·own loss), times a factor that is common to all experts.

    That factor, exp(α·play's loss), cancels in the rescaling. It keeps large losses harmless.
    """
    return arithmetic.exp(alpha * (play_loss - own_loss))


def newcomer_share(t: Number) -> Number:
    """Algorithm 3, line 7. The weight of an expert born in round t."""
    return ONE / t


@dataclass(slots=True)
class Member:
    """An expert in S_t, with its weight w and its rate η."""

    life: Life
    expert: Expert
    w: Weight
    eta: Number


class Committee:
    """The loop that the three algorithms share."""

    def __init__(self, game: Game, schedule: Schedule, new_expert: ExpertFactory) -> None:
        self.game, self.schedule, self.new_expert = game, schedule, new_expert
        self.begin(1, self.admit([], schedule.born(1), 1))

    def predict(self) -> Vector:
        return self.x

    def update(self, loss: Loss) -> None:
        """Finish round t: reweigh and advance the experts that live on, then add the newborn."""
        arithmetic, t = self.game.arithmetic, self.t
        play_loss = loss.value(self.x, arithmetic)
        survivors = []
        for member in self.members:
            if member.life.covers(t + 1):  # the pruning rule
                own_loss = loss.value(member.expert.x, arithmetic)
                w = arithmetic.times(member.w, self.factor(member.eta, play_loss, own_loss))
                survivors.append(Member(member.life, member.expert.after(loss), w, member.eta))
        self.begin(t + 1, self.admit(survivors, self.schedule.born(t + 1), t + 1))

    def begin(self, t: int, members: list[Member]) -> None:
        """Algorithms 1 and 2, lines 5 and 6; Algorithm 3, line 5. Play the weighted mean."""
        shares = self.game.arithmetic.shares([member.w for member in members])
        coordinates = zip(*[member.expert.x for member in members])
        x = tuple([dot(shares, coordinate) for coordinate in coordinates])
        self.t, self.members, self.shares, self.x = t, members, shares, x

    def newborn(self, life: Life, w: Number, eta: Number) -> Member:
        return Member(life, self.new_expert(self.game, life.l), self.game.arithmetic.weight(w), eta)

    def factor(self, eta: Number, play_loss: Number, own_loss: Number) -> Number:
        """What a round multiplies an expert's weight by."""
        raise NotImplementedError

    def admit(self, survivors: list[Member], births: list[Life], t: int) -> list[Member]:
        """S_t with its weights."""
        raise NotImplementedError


class MultiplicativeWeights(Committee):
    """Algorithms 1 and 2."""

    def rate(self, life: Life) -> Number:
        game = self.game
        return clipped_rate(game.T, life.l, game.arithmetic) / (game.G * game.D)

    def factor(self, eta: Number, play_loss: Number, own_loss: Number) -> Number:
        return gain(eta, play_loss, own_loss)

    def admit(self, survivors: list[Member], births: list[Life], t: int) -> list[Member]:
        """Algorithm 1, lines 2 and 10; Algorithm 2, lines 3 and 8. The first weight is η.

        Repair: so is the first expert's. Algorithm 1's 1/(2GD) differs from it only at T = 2.
        """
        rates = map(self.rate, births)
        return survivors + [self.newborn(life, eta, eta) for life, eta in zip(births, rates)]


class ExponentialWeights(Committee):
    """Algorithm 3. Every expert's rate is α."""

    def __init__(
        self, game: Game, schedule: Schedule, new_expert: ExpertFactory, alpha: Number
    ) -> None:
        self.alpha = alpha
        super().__init__(game, schedule, new_expert)

    def factor(self, eta: Number, play_loss: Number, own_loss: Number) -> Number:
        return decay(eta, play_loss, own_loss, self.game.arithmetic)

    def admit(self, survivors: list[Member], births: list[Life], t: int) -> list[Member]:
        """Line 3, then lines 6 and 7.

        Repair: rescale after the dead have left, and make room only if someone is born. As
        printed, the weights do not sum to 1 and the play can leave the domain.
        """
        if t == 1:
            return [self.newborn(life, ONE / len(births), self.alpha) for life in births]
        arithmetic = self.game.arithmetic
        room = 1 - newcomer_share(t) if births else ONE
        scale = room / arithmetic.total([member.w for member in survivors])
        kept = [Member(m.life, m.expert, arithmetic.times(m.w, scale), m.eta) for m in survivors]
        return kept + [self.newborn(life, newcomer_share(t), self.alpha) for life in births]
