"""What each algorithm remembers from one round to the next."""

from copy import copy
from dataclasses import dataclass, replace
from typing import Self

from ..arithmetic.rationals import Number, Vector
from ..arithmetic.rounding import Weight
from ..setting.game import Game, Loss
from .experts import Expert, ExpertFactory
from .lifespans import Life


@dataclass(slots=True)
class ActiveExpert:
    """A member j of the paper's set S_t of active experts."""

    life: Life  # when it is alive
    expert: Expert  # the paper's 𝒜_j, whose prediction is `expert.x`
    w: Weight  # its weight
    eta: Number  # the learning rate of its weight, which in Algorithm 3 is α

    def __copy__(self) -> "ActiveExpert":
        # `Learner` copies every expert in every round, and this is quicker than the default.
        return ActiveExpert(self.life, self.expert, self.w, self.eta)


class OnlineAlgorithm:
    """An algorithm in the course of a game. Its caller runs the paper's loop over t.

    In each round, the caller asks `predict` for the play, and then gives `update` the loss.
    """

    game: Game
    new_expert: ExpertFactory  # the paper's OCO algorithm 𝒜, of which each expert is a copy
    t: int  # the current round, from 1
    S: list[ActiveExpert]  # the active experts, ordered by birth and then by level
    shares: Vector  # each one's weight, divided by the sum of the weights
    x: Vector  # the weighted mean of their predictions

    def initialize(self) -> None:
        """Begin round 1."""
        raise NotImplementedError

    def born(self, t: int) -> list[Life]:
        """The pruning rule: the experts that are born in round t, and how long each lives."""
        raise NotImplementedError

    def play(self) -> None:
        """Work out this round's `shares` and `x`."""
        raise NotImplementedError

    def update(self, loss: Loss) -> None:
        """Learn from this round's loss, and begin the next round."""
        raise NotImplementedError

    def start_expert(self, life: Life) -> Expert:
        """A new copy of 𝒜, tuned to this life. The paper does not say where it begins.

        It begins at the game's start or, with a warm start, at the play of the round before.
        """
        game = self.game
        if game.warm_start and life.born > 1:
            # The play is in the domain already. Projecting rounds it, like any expert's point.
            game = replace(game, start=game.project(self.x))
        return self.new_expert(game, life.l)

    def predict(self) -> Vector:
        """The play of the current round."""
        return self.x

    def copy(self) -> Self:
        """An algorithm in the same state, which can play on without changing this one."""
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        other.S = [copy(j) for j in self.S]
        return other
