"""What a wrong learner is: a correct one, with one part exchanged."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from ...learner.choices import ExpConcave, Surrogate
from ...learner.setup import Setup
from ...paper.algorithms import Committee, ExponentialWeights, MultiplicativeWeights
from ...paper.schedules import Life, Schedule
from ...setting.game import Game
from ...variants.surrogate import Reduction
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
    rule: type[Committee] = Committee
    schedule: Callable[[Any, Any], Schedule] = lambda right, setup: right
    game: Callable[[Any], Game] = lambda right: right

    def applies(self, setup: Setup) -> bool:
        expert = getattr(setup.expert, "name", "")
        return setup.algorithm.name in self.algorithms and expert in (self.experts or [expert])

    def committee(self, setup: Setup) -> Committee:
        """The wrong learner; or the right one, where the mistake cannot be made."""
        if not self.applies(setup):
            return setup.committee()
        algorithm, expert = setup.algorithm, setup.expert
        right: type[Committee] = MultiplicativeWeights
        more: list[Any] = []
        if isinstance(algorithm, ExpConcave):
            right, more = ExponentialWeights, [algorithm.alpha]
        elif isinstance(algorithm, Surrogate):
            inner, _, expert = algorithm.reduced(setup.domain, setup.G)
            right, more = Reduction, [inner]
        kind = right if self.rule is Committee else type(self.name, (self.rule, right), {})
        schedule = self.schedule(algorithm.schedule(setup.horizon), setup)
        wrong: Committee = kind(self.game(setup.game()), schedule, expert, *more)
        return wrong


def each_life(change: Callable[[Life], Life]) -> Callable[[Any, Any], Schedule]:
    return lambda right, setup: Births(lambda t: list(map(change, right.born(t))))


def each_expert(change: Callable[[Any], Any]) -> type[Committee]:
    return newborn_rule(lambda _, member: replace(member, expert=change(member.expert)))


def relevelled(levels: Callable[[dict[int, int], Any], dict[int, int]]) -> Any:
    return lambda right, setup: replace(right, levels=levels(right.levels, setup))
