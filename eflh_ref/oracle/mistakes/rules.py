"""The means to change one thing in a correct algorithm.

Each `changed_…` function returns a value for the `rule` or the `schedule` of a `Mistake`.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from ...arithmetic.rationals import Matrix, Number, Vector
from ...arithmetic.rounding import Arithmetic
from ...arithmetic.vectors import matrix_sum, outer
from ...paper.experts import NewtonStep
from ...paper.lifespans import Life
from ...paper.schedules import Schedule
from ...paper.state import ActiveExpert, OnlineAlgorithm
from ...setting.game import Game, Loss

Rule: TypeAlias = type[OnlineAlgorithm]
ScheduleChange: TypeAlias = Callable[[Any, Any], Schedule]


class Births(NamedTuple):
    """A schedule that is given by a function from a round to the experts born in it."""

    born: Callable[[int], list[Life]]

    def alive(self, t: int) -> list[Life]:
        """The experts that are alive in round t."""
        return [life for i in range(1, t + 1) for life in self.born(i) if life.covers(t)]


class LossFromFunctions(NamedTuple):
    """A loss whose two methods are any functions of a point and an arithmetic."""

    value: Any
    gradient: Any


def changed_lives(change: Callable[[Life], Life]) -> ScheduleChange:
    """`change` takes an expert's correct life, and gives the one that is used."""
    return lambda correct, setup: Births(lambda t: list(map(change, correct.born(t))))


def changed_levels(change: Callable[[dict[int, int], Any], dict[int, int]]) -> ScheduleChange:
    """`change` takes the correct l_k of each level k and the setup, and gives the l_k to use."""
    return lambda correct, setup: replace(correct, levels=change(correct.levels, setup))


def changed_newborns(change: Callable[[Any, Any], ActiveExpert]) -> Rule:
    """`change` takes the algorithm and a newborn, and gives the newborn that is used."""

    class WrongNewborn(OnlineAlgorithm):
        def newborn(self, life: Life, **weight: Number) -> ActiveExpert:
            return change(self, super().newborn(life, **weight))  # type: ignore[misc]

    return WrongNewborn


def changed_experts(change: Callable[[Any], Any]) -> Rule:
    """`change` takes a newborn's online learner, and gives the one that is used."""
    return changed_newborns(lambda _, j: replace(j, expert=change(j.expert)))


def changed_rates(formula: Callable[[Game, Life], Number]) -> Rule:
    """`formula` gives a newborn's learning rate, which is also its first weight."""

    def with_that_rate(running: OnlineAlgorithm, j: ActiveExpert) -> ActiveExpert:
        eta = formula(running.game, j.life)
        return replace(j, w=running.game.arithmetic.weight(eta), eta=eta)

    return changed_newborns(with_that_rate)


def changed_losses(change: Callable[[Any, Any], Loss]) -> Rule:
    """`change` takes the algorithm and the round's loss, and gives the loss that is used."""

    class WrongLoss(OnlineAlgorithm):
        def update(self, loss: Loss) -> None:
            super().update(change(self, loss))

    return WrongLoss


def changed_gradients(change: Callable[[Any, Vector, Vector], Vector]) -> Rule:
    """`change` takes the loss, a point and the true gradient there, and gives the one to use."""

    def wrong_loss(_: OnlineAlgorithm, loss: Loss) -> Loss:
        def gradient(x: Vector, arithmetic: Arithmetic) -> Vector:
            return change(loss, x, loss.gradient(x, arithmetic))

        return LossFromFunctions(loss.value, gradient)

    return changed_losses(wrong_loss)


def changed_values(kinds: Any, value: Callable[[Any, Vector, Arithmetic], Number]) -> Rule:
    """`value` gives the value at a point of any loss that is an instance of `kinds`."""

    def wrong_loss(_: OnlineAlgorithm, loss: Loss) -> Loss:
        if isinstance(loss, kinds):
            return LossFromFunctions(partial(value, loss), loss.gradient)
        return loss

    return changed_losses(wrong_loss)


def changed_weighing(change: Callable[[Any, Number, Number], Number]) -> Rule:
    """The weights see a wrong loss, and the experts the right one.

    `change` takes the algorithm, the loss of its play and the loss at some point, and gives the
    number that is used for the last of these.
    """

    def wrong_loss(running: OnlineAlgorithm, loss: Loss) -> Loss:
        play_loss = loss.value(running.x, running.game.arithmetic)

        def value(x: Vector, arithmetic: Arithmetic) -> Number:
            return change(running, play_loss, loss.value(x, arithmetic))

        return LossFromFunctions(value, loss.gradient)

    return changed_losses(wrong_loss)


@dataclass
class WrongNewtonStep:
    """The Online Newton Step with another projection, or with last round's matrix in its step."""

    state: NewtonStep
    project: Callable[[Game, Vector, Matrix], Vector] = Game.project_in_norm
    uses_last_matrix: bool = False

    @property
    def x(self) -> Vector:
        """The point that it predicts in this round."""
        return self.state.x

    def after(self, loss: Loss) -> "WrongNewtonStep":
        """The same expert one round later."""
        state = self.state
        game = state.game
        g = game.arithmetic.round_gradient(loss.gradient(state.x, game.arithmetic))
        A = matrix_sum(state.A, outer(g, g))
        step_matrix = state.A if self.uses_last_matrix else A
        y = game.descend_in_norm(state.x, 1 / state.beta, g, step_matrix)
        return replace(self, state=replace(state, x=self.project(game, y, A), A=A))
