"""What a wrong learner is: a correct one, with one part exchanged."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from typing import Any, cast

from ...learner.choices import Algorithm
from ...learner.setup import Setup
from ...paper.schedules import Schedule
from ...paper.state import OnlineAlgorithm
from ...setting.game import Game

# The groups of algorithms in which a mistake can be made.
ALGORITHM_1 = ("basic",)
ALGORITHM_3 = ("exp-concave",)
ALGORITHMS_1_AND_2 = ("basic", "full")
ALGORITHMS_2_AND_3 = ("full", "exp-concave")
PAPERS_ALGORITHMS = ("basic", "full", "exp-concave")
ANY_ALGORITHM = (*PAPERS_ALGORITHMS, "surrogate")  # No case has a baseline.


@dataclass(frozen=True)
class Mistake:
    """A way to get an algorithm wrong, and the means to build the learner that does so."""

    name: str
    words: str  # the mistake, for a report; the vectors store this text
    algorithms: tuple[str, ...] = PAPERS_ALGORITHMS  # those in which it can be made
    experts: tuple[str, ...] = ()  # likewise; empty stands for any
    # A class whose methods override those of the correct algorithm.
    rule: type[OnlineAlgorithm] = OnlineAlgorithm
    # Takes the correct schedule and the setup, and gives the schedule that is used.
    schedule: Callable[[Any, Any], Schedule] = lambda correct, setup: correct
    # Takes the correct game, and gives the game that is played.
    game: Callable[[Any], Game] = lambda correct: correct

    def applies(self, setup: Setup) -> bool:
        """Whether the mistake can be made with this setup's algorithm and expert."""
        if self.experts and getattr(setup.expert, "name", None) not in self.experts:
            return False
        return setup.algorithm.name in self.algorithms

    def start_playing(self, setup: Setup) -> OnlineAlgorithm:
        """The wrong learner in round 1; or the correct one, if the mistake does not apply."""
        correct = setup.start_playing()
        if not self.applies(setup):
            return correct
        schedule = self.schedule(setup.algorithm.schedule(setup.horizon), setup)
        bases = (type(correct),) if self.rule is OnlineAlgorithm else (self.rule, type(correct))
        wrong_class = type(self.name, bases, {"born": lambda _, t: schedule.born(t)})
        # The wrong learner takes the correct one's parameters, and begins round 1 again.
        wrong: OnlineAlgorithm = object.__new__(wrong_class)
        vars(wrong).update(vars(correct))
        wrong.game = self.game(correct.game)
        wrong.initialize()
        return wrong

    def in_place_of_the_algorithm(self, setup: Setup) -> Algorithm:
        """A choice of algorithm with which a `Learner` for this setup makes the mistake."""
        choice: Any = copy(setup.algorithm)
        choice.start_playing = lambda game, expert: self.start_playing(setup)
        return cast(Algorithm, choice)
