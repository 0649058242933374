"""The reference's run, seen as the steps that its experts take, and the parts at work in each."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields
from typing import Any

from gmpy2 import mpq

from ...arithmetic.rationals import ZERO, Matrix, Number, Vector
from ...arithmetic.vectors import minus, norm_squared
from ...learner.setup import Setup
from ...paper.lifespans import Life
from ...scenario.format import DOMAINS, EXPERTS, LOSSES, Scenario
from ...setting.domains import Ball, Box
from ...setting.game import Game
from ...setting.shortcuts import QuickGame
from ..compare import distance
from ..mistakes.mistake import PAPERS_ALGORITHMS

# The rows of the table. The surrogate learner is two learners, with alpha and with lambda.
ROWS = (
    *PAPERS_ALGORITHMS,
    "surrogate-alpha",
    "surrogate-lambda",
    *EXPERTS,
    *DOMAINS,
    *(f"ons-on-{domain}" for domain in DOMAINS),
    *LOSSES,
    "ridge",
    "warm_start",
)
_ON_A_BOUND = mpq(1, 10**30)  # in units of D. A rounded point can miss its bound by a little.


def learner_rows(setup: Any) -> list[str]:
    """The rows of a setup's algorithm and expert."""
    if setup.algorithm.is_reduction:
        return ["surrogate-lambda" if setup.algorithm.alpha is None else "surrogate-alpha"]
    return [setup.algorithm.name, setup.expert.name]


def loss_rows(loss: Any) -> list[str]:
    """The rows of one loss."""
    return [loss.name, "ridge"] if loss.ridge else [loss.name]


def rows_in(scenario: Scenario) -> set[str]:
    """Every row that a scenario names, whether or not that part ever acts in it."""
    setup: Any = scenario.setup
    rows = {*learner_rows(setup), setup.domain.name}
    rows.update(*map(loss_rows, scenario.losses))
    if "ons" in rows:
        rows.add(f"ons-on-{setup.domain.name}")
    return rows | {"warm_start"} if setup.warm_start else rows


@dataclass
class Step:
    """One expert's step in round t, from the point `before` to the point `after`."""

    scenario: Scenario
    t: int
    age: int
    lifespan: int
    experts_alive: int
    is_newton: bool
    before: Vector
    after: Vector
    # The constraints that this step makes active, and the number that it frees. ONS on a box or a
    # simplex counts only those on which its projection differs from the nearest point, since only
    # they are work for its method. Any other expert counts all that it has freed so far.
    made_active: int
    freed: int
    held_for: int  # the longest that its active bounds stayed the same, before it left one
    aim: Vector  # the point that was projected on the domain
    effects: dict[str, Number]  # how far the part in each row moves the next play, in units of D

    @property
    def setup(self) -> Setup:
        """The game's setup."""
        return self.scenario.setup

    @property
    def loss(self) -> Any:
        """The loss of round t."""
        return self.scenario.losses[self.t - 1]

    @property
    def data(self) -> Vector:
        """That loss's vector of data."""
        data: Vector = self.loss.stored_row.exact
        return data


@dataclass(frozen=True)
class _WatchedGame(QuickGame):
    """A game that keeps, under the id of each projected point, the point that it came from."""

    aims: dict[int, Vector] = field(kw_only=True)

    def project(self, y: Vector) -> Vector:
        x = super().project(y)
        self.aims[id(x)] = y
        return x

    def project_in_norm(self, y: Vector, A: Matrix) -> Vector:
        x = super().project_in_norm(y, A)
        self.aims[id(x)] = y
        return x


def steps(
    scenario: Scenario, is_wanted: Callable[[int, int], bool] = lambda t, age: True
) -> Iterator[Step]:
    """Each wanted step that comes before the last play, of an expert that lives on after it."""
    setup: Any = scenario.setup
    plain = setup.game()
    arguments = {one.name: getattr(plain, one.name) for one in fields(plain)}
    watched = _WatchedGame(**arguments, aims={})
    running = setup.algorithm.start_playing(watched, setup.expert)
    game = running.game  # For the surrogate learner, this is the game in its box.
    is_newton = setup.playing_expert.name == "ons"
    learner = learner_rows(setup)
    freed_so_far: Counter[Life] = Counter()
    held_for: Counter[Life] = Counter()
    unchanged: dict[Life, int] = {}  # the steps for which each expert's bounds have stayed the same
    for t, loss in enumerate(scenario.losses[:-1], 1):
        points = {j.life: j.expert.x for j in running.S}
        last_play = running.predict()
        watched.aims.clear()
        running.update(loss)
        play = running.predict()
        for j, share in zip(running.S, running.shares):
            age = t - j.life.born + 1
            streak = unchanged.pop(j.life, 0)
            if j.life not in points or not is_wanted(t, age):
                continue
            before, after = points[j.life], j.expert.x
            aim = watched.aims[id(after)]
            nearest = game.project(aim) if is_newton else after
            was_active, active = _active_constraints(game, before), _active_constraints(game, after)
            unchanged[j.life] = streak + 1 if active == was_active else 0
            if was_active - active:
                held_for[j.life] = max(held_for[j.life], streak)
            if is_newton and not isinstance(game.domain, Ball):
                guessed = _active_constraints(game, nearest)
                made_active, freed = len(active - guessed), len(guessed - active)
            else:
                freed = len(was_active - active) + freed_so_far[j.life]
                made_active, freed_so_far[j.life] = len(active), freed

            # Each effect is what the play would lose: the step, the projection, or ONS's norm.
            of_the_norm = share * distance(nearest, after)
            of_the_step = max(share * distance(before, after), of_the_norm)
            of_the_projection = share * distance(aim, after)
            if game.domain is not setup.domain:  # The projection on K may hide what the box shows.
                of_the_step = min(of_the_step, distance(last_play, play))
                of_the_projection = min(of_the_step, distance(running.x, play))
            effects = dict.fromkeys(learner + loss_rows(loss), of_the_step)
            effects[setup.domain.name] = of_the_projection
            if "ons" in learner:
                effects[f"ons-on-{setup.domain.name}"] = of_the_norm
            if setup.warm_start:
                effects["warm_start"] = of_the_step if j.life.born > 1 else ZERO
            yield Step(
                scenario=scenario,
                t=t,
                age=age,
                lifespan=j.life.lifespan,
                experts_alive=len(points),
                is_newton=is_newton,
                before=before,
                after=after,
                made_active=made_active,
                freed=freed,
                held_for=held_for[j.life],
                aim=running.x if setup.algorithm.is_reduction else aim,
                effects={row: effect / setup.D for row, effect in effects.items()},
            )


def _active_constraints(game: Game, x: Vector) -> set[int]:
    """The coordinates of x that are at a bound. A ball has only one constraint, numbered 0."""
    domain, near = game.domain, _ON_A_BOUND * game.D
    if isinstance(domain, Ball):
        is_inside = norm_squared(minus(x, domain.center)) < (domain.radius - near) ** 2
        return set() if is_inside else {0}
    if isinstance(domain, Box):
        room = map(min, minus(x, domain.lower), minus(domain.upper, x))
        return {i for i, gap in enumerate(room) if gap < near}
    return {i for i, entry in enumerate(x) if entry < near}
