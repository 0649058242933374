"""What a wrong learner is: a correct one, with one part exchanged."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from ...learner.setup import Setup
from ...paper.lifespans import Life
from ...paper.schedules import Schedule
from ...paper.state import OnlineAlgorithm
from ...setting.game import Game
from .parts import Births, newborn_rule

ALL = ("basic", "full", "exp-concave")
BASIC, MULTIPLICATIVE, LEVELLED, EXP_CONCAVE = ALL[:1], ALL[:2], ALL[1:], ALL[2:]


@dataclass(frozen=True)
class Mistake:
    """A correct learner with a wrong `rule`, `schedule` or `game`."""

    name: str
    words: str
    algorithms: tuple[str, ...] = ALL
    experts: tuple[str, ...] = ()  # empty stands for any
    rule: type[OnlineAlgorithm] = OnlineAlgorithm
    schedule: Callable[[Any, Any], Schedule] = lambda right, setup: right
    game: Callable[[Any], Game] = lambda right: right

    def applies(self, setup: Setup) -> bool:
        expert = getattr(setup.expert, "name", "")
        return setup.algorithm.name in self.algorithms and expert in (self.experts or [expert])

    def start_playing(self, setup: Setup) -> OnlineAlgorithm:
        """The wrong learner; or the right one, where the mistake cannot be made."""
        if not self.applies(setup):
            return setup.start_playing()
        right = setup.start_playing()
        schedule = self.schedule(setup.algorithm.schedule(setup.horizon), setup)
        bases = (type(right),) if self.rule is OnlineAlgorithm else (self.rule, type(right))
        kind = type(self.name, bases, {"born": lambda _, t, *lengths: schedule.born(t)})
        # The wrong learner takes the right one's parameters, and begins round 1 again.
        wrong: OnlineAlgorithm = object.__new__(kind)
        vars(wrong).update(vars(right))
        wrong.game = self.game(right.game)
        wrong.initialize()
        return wrong


def each_life(change: Callable[[Life], Life]) -> Callable[[Any, Any], Schedule]:
    return lambda right, setup: Births(lambda t: list(map(change, right.born(t))))


def each_expert(change: Callable[[Any], Any]) -> type[OnlineAlgorithm]:
    return newborn_rule(lambda _, member: replace(member, expert=change(member.expert)))


def relevelled(levels: Callable[[dict[int, int], Any], dict[int, int]]) -> Any:
    return lambda right, setup: replace(right, levels=levels(right.levels, setup))
