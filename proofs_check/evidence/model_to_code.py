"""Ties the verdicts to the code: every rule of the model, evaluated on short real runs.

These are samples, not proof.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, partial
from itertools import product
from typing import Any

from eflh_ref import Scenario, load_scenario
from eflh_ref.arithmetic.rationals import ONE, Vector
from eflh_ref.arithmetic.rounding import Unrounded
from eflh_ref.arithmetic.vectors import scaled

from .. import facts, model, notation
from ..checker.logic import Statement, name_of
from ..checker.terms import Term, free_variables
from ..surrogate_model import SURROGATE_MODEL
from .evaluate import BITS, Evaluator
from .interpretations import run_world, schedule_world

RULES = (*model.MODEL, *SURROGATE_MODEL)
# The rules take "nearest" from the domains' own code, so these hold that code to its meaning.
_PROJECTIONS = (facts.projection, facts.projection_in_norm)
_OF_SCHEDULES = (
    model.basic_period,
    model.lengths,
    model.levels,
    model.level_is_largest,
    model.basic_births,
    model.levelled_births,
)
_LATE_ROUNDS = (32, 33, 37, 40, 41, 64, 69, 128, 129, 137, 161, 639, 640, 641)
ROUNDS = 14  # experts of the two lowest lengths die within them

_BOX = {"name": "box", "lower": [-1, 0], "upper": ["0.2", "0.5"]}
_BALL = {"name": "ball", "center": ["0.25", 0], "radius": "0.6"}
_SIMPLEX = {"name": "simplex", "dimension": 2}
_OGD, _ANYTIME = {"name": "ogd"}, {"name": "ogd-anytime"}
_CURVED = {"name": "ogd-strongly-convex", "lambda": "0.7"}
_THIRD = {"name": "exp-concave", "epsilon": "1/4", "alpha": "1/15"}
_DISTINCT = {"levels": "distinct"}
GAMES: list[dict[str, Any]] = [
    {"algorithm": {"name": "basic"}, "expert": _OGD, "domain": _BOX},
    {"algorithm": {"name": "basic"}, "expert": _ANYTIME, "domain": _SIMPLEX},
    {"algorithm": {"name": "full", "epsilon": "1/5"}, "expert": _OGD, "domain": _BALL},
    {
        "algorithm": {"name": "full", "epsilon": "1/5"} | _DISTINCT,
        "expert": _CURVED,
        "domain": _BOX,
    },
    {"algorithm": _THIRD | _DISTINCT, "expert": _CURVED, "domain": _SIMPLEX},
    {"algorithm": _THIRD, "domain": _BOX},
    {"algorithm": _THIRD, "expert": {"name": "ons", "alpha": "1/70"}, "domain": _SIMPLEX},
    {"algorithm": {"name": "surrogate", "epsilon": "1/2", "lambda": "0.7"}, "domain": _BALL},
    {"algorithm": {"name": "surrogate", "epsilon": "1/2", "alpha": "1/9"}, "domain": _SIMPLEX},
]


def scenario_of(game: Mapping[str, Any], rounds: int = ROUNDS, horizon: int = 32) -> Scenario:
    """The best point lies now inside the domain and now outside, and changes sides."""
    centres = [[Fraction((-1) ** (t // 5) * (t % 7), 3), Fraction(t % 5, 4)] for t in range(rounds)]
    losses = [{"name": "quadratic", "z": z, "lambda": "0.9"} for z in centres]
    shared = {"format": 1, "G": "3.5", "horizon": horizon, "precision": BITS, "losses": losses}
    return load_scenario({**shared, **game})


def some_points(scenario: Scenario) -> list[Vector]:
    domain, directions = scenario.setup.domain, [(ONE, 2 * ONE), (-3 * ONE, -ONE)]
    return [domain.middle, *(domain.lowest(g, Unrounded(BITS)) for g in directions)]


def assignments(term: Term, ranges: Mapping[str, Sequence[Any]]) -> Iterator[dict[str, Any]]:
    names = list(map(name_of, free_variables(term)))
    return (dict(zip(names, values)) for values in product(*(ranges[name] for name in names)))


@dataclass
class Tie:
    runs: int = 0
    met: Counter[Statement] = field(default_factory=Counter)  # how often a rule applied
    mismatches: list[str] = field(default_factory=list)

    def hold(self, rules: Sequence[Statement], on: Evaluator, **ranges: Sequence[Any]) -> None:
        for rule in rules:
            for values in assignments(rule.formula, ranges):
                met, holds = on.judge(rule, **values)
                self.met[rule] += bool(met)
                if met and not holds:
                    where = [f"{k} = {v}" for k, v in values.items() if isinstance(v, int)]
                    raise Mismatch(f"'{rule.name}' fails" + f" at {', '.join(where)}" * bool(where))

    def line(self) -> str:
        if self.mismatches:
            return "\n".join(f"THE CODE IS NOT THE MODEL: {text}" for text in self.mismatches)
        return (
            f"The model fits the code (sampled, not proved): all {len(RULES)} rules held at "
            f"{self.met.total():,} places in {self.runs} short runs."
        )


class Mismatch(Exception):
    pass


def _hold_on_a_run(tie: Tie, scenario: Scenario) -> None:
    inside, rounds = some_points(scenario), range(1, len(scenario.losses) + 1)
    run = Evaluator(run_world(scenario, inside, rounded=True), rounded=True)
    tie.runs += 1
    points = [*inside, scaled(-3, inside[1]), scaled(3, inside[2])]
    experts = range(1, int(run.at(model.births(rounds[-1]))) + 1)
    tie.hold(
        [*RULES, *_PROJECTIONS],
        run,
        t=rounds,
        i=rounds,
        j=experts,
        k=range(max(3, int(run.at(model.K)) + 2)),
        a=[run.at(model.alpha), run.at(model.ons_alpha)],
        X=points[1:4],
        Y=points[::2],
        u=inside,
        S=[scenario.setup.domain],
        A=[run.at(notation.updated(notation.scalar(1), notation.X), X=(ONE, -2 * ONE))],
    )


def _hold_on_the_schedule(tie: Tie, scenario: Scenario) -> None:
    """Later rounds than a short run reaches, and `alive`, which a run never calls."""
    algorithm = scenario.setup.algorithm
    if algorithm.name == "surrogate":
        return
    T, j, t = _LATE_ROUNDS[-1], notation.j, notation.t
    schedule, late = algorithm.schedule(T), Evaluator(schedule_world(algorithm, T), rounded=True)
    tie.hold(_OF_SCHEDULES, late, i=_LATE_ROUNDS, k=range(max(5, int(late.at(model.K)) + 2)))
    lives = [life for i in range(1, T + 1) for life in schedule.born(i)]
    for now in (*range(1, ROUNDS), *_LATE_ROUNDS):
        alive = [life for life in lives if life.covers(now)]
        if schedule.alive(now) != alive:
            raise Mismatch(f"the schedule's `alive` and `born` disagree in round {now}")
        for life in alive[:2]:
            named = {"j": late.at(model.index(life.born, life.level)), "t": now}
            sizes = (late.at(size, **named) for size in (4 * model.span(j), model.tuning(j)))
            if (life.lifespan, life.l) != tuple(sizes) or not late.at(model.alive(j, t), **named):
                raise Mismatch(f"the expert of round {life.born} has another lifespan or length")


@cache
def tie_to_the_code() -> Tie:
    tie = Tie()
    for game in GAMES:
        try:
            scenario = scenario_of(game)
            _hold_on_a_run(tie, scenario)
            _hold_on_the_schedule(tie, scenario)
            if game is GAMES[0]:  # again, with an expert that the model knows nothing of
                unnamed = replace(scenario.setup, expert=partial(scenario.setup.expert))
                _hold_on_a_run(tie, Scenario(unnamed, scenario.losses))
        except Exception as error:  # edited code can fail in any way at all
            cause = str(error) if isinstance(error, Mismatch) else f"the run raises {error!r}"
            names = ", ".join(part["name"] for part in game.values())
            tie.mismatches.append(f"{names}: {cause}")
    if not tie.mismatches:
        tie.mismatches = [f"'{rule.name}' never applied" for rule in RULES if not tie.met[rule]]
    return tie
