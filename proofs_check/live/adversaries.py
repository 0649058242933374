"""Adversaries with a purpose. Each pulls toward a place from −1 to 1 along a diameter."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random
from typing import TypeAlias

from gmpy2 import mpq

from eflh_ref import Absolute, Ball, Box, Linear, Loss, Quadratic, Scenario, Squared
from eflh_ref.arithmetic.rationals import ONE, Number, Vector
from eflh_ref.arithmetic.vectors import dot, minus, plus, scaled
from eflh_ref.learner.choices import Algorithm
from eflh_ref.learner.learner import expert_states
from eflh_ref.learner.setup import Setup
from eflh_ref.paper.experts import ExpertFactory
from eflh_ref.paper.schedules import Schedule
from eflh_ref.paper.state import OnlineAlgorithm
from eflh_ref.scenario.format import checked_scenario
from eflh_ref.scenario.run import Round


@dataclass
class View:
    """What an adversary sees before it chooses the loss of round t."""

    t: int
    play: Number  # its place along the diameter
    last: Number  # the pull of the round before
    knob: int  # a positive number that a search can turn
    schedule: Schedule
    random: Random


Adversary: TypeAlias = Callable[[View], Number]


def _switch(view: View, now: object) -> Number:
    return -view.last if now else view.last


def steady(view: View) -> Number:
    return view.last


def switches(view: View) -> Number:
    return _switch(view, view.t % view.knob == 0)


def drift(view: View) -> Number:
    return mpq(abs(view.t % (4 * view.knob) - 2 * view.knob), view.knob) - 1


def random_signs(view: View) -> Number:
    return _switch(view, view.random.random() < 0.5)


def at_deaths(view: View) -> Number:
    """Switch as the oldest expert dies, and takes the longest memory with it."""
    return _switch(view, view.t > 1 and not view.schedule.alive(view.t - 1)[0].covers(view.t))


def between_levels(view: View) -> Number:
    """Switch at a pace that suits no level: midway between two neighbouring lengths."""
    lengths = sorted({1} | {life.l for life in view.schedule.alive(view.t)})
    n = view.knob % (len(lengths) - 1)
    return _switch(view, view.t % ((lengths[n] + lengths[n + 1]) // 2) == 0)


def contrary(view: View) -> Number:
    """React to the play: switch once it has come part of the way."""
    return _switch(view, view.play * view.last > mpq(view.knob % 8, 8))


ADVERSARIES = (steady, switches, drift, random_signs, at_deaths, between_levels, contrary)


@dataclass(frozen=True)
class Arena:
    """A domain of diameter 2·radius, and a kind of loss whose G is tight. The start is at −1."""

    loss: str = "linear"
    dimension: int = 1
    radius: Number = ONE

    @property
    def axis(self) -> Vector:
        return (ONE,) if self.dimension == 1 else (mpq(3, 5), mpq(4, 5))

    @property
    def alpha(self) -> Number:
        """Tight for the two curved losses. Their λ, in one dimension, is 2."""
        return 1 / (8 * self.radius**2)

    def point(self, place: Number) -> Vector:
        return plus((2 * ONE,) * self.dimension, scaled(place * self.radius, self.axis))

    def setup(self, algorithm: Algorithm, T: int, expert: ExpertFactory | None) -> Setup:
        ends = self.point(-ONE), self.point(ONE)
        domain = Box(*ends) if self.dimension == 1 else Ball(self.point(0), self.radius)
        G = 1 if self.loss in ("linear", "absolute") else 4 * self.radius
        return Setup(algorithm, domain, G=G, horizon=T, start=ends[0], expert=expert)

    def toward(self, place: Number) -> Loss:
        if self.loss == "linear":
            return Linear(scaled(-place, self.axis))
        if self.loss == "quadratic":
            return Quadratic(self.point(place), 2)
        kind = Squared if self.loss == "squared" else Absolute
        return kind(self.axis, dot(self.axis, self.point(place)))

    def play(
        self, setup: Setup, learner: OnlineAlgorithm, adversary: Adversary, knob: int = 1
    ) -> tuple[Scenario, list[Round]]:
        losses, trace = zip(*self._rounds(setup, learner, adversary, knob))
        return checked_scenario(setup, losses), list(trace)

    def _rounds(
        self, setup: Setup, learner: OnlineAlgorithm, adversary: Adversary, knob: int
    ) -> Iterator[tuple[Loss, Round]]:
        schedule, random, pull = setup.algorithm.schedule(setup.horizon), Random(knob), ONE
        for t in range(1, setup.horizon + 1):
            x = learner.predict()
            place = dot(self.axis, minus(x, self.point(0))) / self.radius
            pull = adversary(View(t, place, pull, knob, schedule, random))
            loss = self.toward(pull)
            yield loss, Round(t, x, loss.value(x, learner.game.arithmetic), expert_states(learner))
            learner.update(loss)
