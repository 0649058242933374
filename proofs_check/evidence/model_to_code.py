"""The model-to-code check: every rule of the model is evaluated on short runs of `eflh_ref`.

The proofs are about `model.py`, and this is the evidence that the code does what that model says.
It takes samples, and so is not a proof.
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
from .interpretations import interpret_run, interpret_schedule

RULES = (*model.MODEL, *SURROGATE_MODEL)
# "The nearest point" is evaluated by the domains' own code, so these facts must check that code.
_PROJECTIONS = (facts.projection, facts.projection_in_norm)
_SCHEDULE_RULES = (
    model.basic_period,
    model.lengths,
    model.levels,
    model.level_is_largest,
    model.basic_births,
    model.levelled_births,
)
# A run has time for each built-in loss twice, and experts of the two lowest lengths die within it.
ROUNDS = 14
# The schedule alone is also checked in these rounds, near births and deaths at higher levels.
_LATE_ROUNDS = (32, 33, 37, 40, 41, 64, 69, 128, 129, 137, 161, 639, 640, 641)

_BOX = {"name": "box", "lower": [-1, 0], "upper": ["0.2", "0.5"]}
_BALL = {"name": "ball", "center": ["0.25", 0], "radius": "0.6"}
_SIMPLEX = {"name": "simplex", "dimension": 2}
_OGD = {"name": "ogd"}
_ANYTIME = {"name": "ogd-anytime"}
_STRONGLY_CONVEX = {"name": "ogd-strongly-convex", "lambda": "0.7"}
_ALGORITHM_1 = {"name": "basic"}
_ALGORITHM_2 = {"name": "full", "epsilon": "1/5"}
_ALGORITHM_3 = {"name": "exp-concave", "epsilon": "1/4", "alpha": "1/15"}
_SURROGATE = {"name": "surrogate", "epsilon": "1/2"}
_DISTINCT = {"levels": "distinct"}
GAMES: list[dict[str, Any]] = [
    {"algorithm": _ALGORITHM_1, "expert": _OGD, "domain": _BOX},
    {"algorithm": _ALGORITHM_1, "expert": _ANYTIME, "domain": _SIMPLEX},
    {"algorithm": _ALGORITHM_2, "expert": _OGD, "domain": _BALL},
    {"algorithm": _ALGORITHM_2 | _DISTINCT, "expert": _STRONGLY_CONVEX, "domain": _BOX},
    {"algorithm": _ALGORITHM_3 | _DISTINCT, "expert": _STRONGLY_CONVEX, "domain": _SIMPLEX},
    {"algorithm": _ALGORITHM_3, "domain": _BOX},
    {"algorithm": _ALGORITHM_3, "expert": {"name": "ons", "alpha": "1/70"}, "domain": _SIMPLEX},
    {"algorithm": _SURROGATE | {"lambda": "0.7"}, "domain": _BALL},
    {"algorithm": _SURROGATE | {"alpha": "1/9"}, "domain": _SIMPLEX},
]


def _loss_of_round(t: int, game: Mapping[str, Any]) -> dict[str, Any]:
    """Each built-in loss in turn, as a scenario spells it.

    The best point changes sides, and lies sometimes inside the domain and sometimes outside.
    """
    side = 1 if t // 5 % 2 == 0 else -1
    features = [side, Fraction(t % 5 - 2, 4)]
    losses: list[dict[str, Any]] = [
        {"name": "quadratic", "z": [side * Fraction(t % 5 + 2, 3), "0.25"], "lambda": "0.9"},
        {"name": "linear", "g": features},
        {"name": "squared", "a": [Fraction(side, 2), "0.25"], "y": Fraction(t % 4, 3)},
        {"name": "absolute", "a": [1, -1], "y": 0},  # Its kink is at the simplex's middle.
        {"name": "logistic", "a": features, "y": side},
        {"name": "pinball", "a": features, "y": "0.1", "quantile": "0.3"},
    ]
    if game["domain"] == _SIMPLEX:  # The box and the ball hold the origin, where it has no value.
        losses.append({"name": "log_wealth", "r": [2, 2 + side]})
    loss = losses[t % len(losses)]
    if game.get("expert") in (_OGD, _ANYTIME) or loss["name"] == "quadratic":
        return loss
    return loss | {"ridge": "0.9"}  # The other experts need losses that curve.


def scenario_of(game: Mapping[str, Any], rounds: int = ROUNDS, horizon: int = 32) -> Scenario:
    """A short scenario for one of `GAMES`, which plays each built-in loss in turn."""
    losses = [_loss_of_round(t, game) for t in range(rounds)]
    shared = {"format": 1, "G": "3.5", "horizon": horizon, "precision": BITS, "losses": losses}
    return load_scenario({**shared, **game})


def some_points(scenario: Scenario) -> list[Vector]:
    """Three points of the scenario's domain: its middle, and two on its boundary."""
    domain = scenario.setup.domain
    directions = [(ONE, 2 * ONE), (-ONE, -3 * ONE)]
    return [domain.middle, *(domain.lowest(g, Unrounded(BITS)) for g in directions)]


def assignments(term: Term, ranges: Mapping[str, Sequence[Any]]) -> Iterator[dict[str, Any]]:
    """Every way to give the term's variables values from `ranges`, which lists them by name."""
    names = [name_of(variable) for variable in free_variables(term)]
    for values in product(*(ranges[name] for name in names)):
        yield dict(zip(names, values))


class Mismatch(Exception):
    """The code does something that the model does not."""


@dataclass
class ModelToCodeCheck:
    """What the check found. `met` counts, for each rule, the places where its hypotheses held."""

    runs: int = 0
    met: Counter[Statement] = field(default_factory=Counter)
    mismatches: list[str] = field(default_factory=list)

    def evaluate(
        self, rules: Sequence[Statement], evaluator: Evaluator, **ranges: Sequence[Any]
    ) -> None:
        """Evaluate the rules at all values in `ranges`, and raise `Mismatch` if one fails."""
        for rule in rules:
            for values in assignments(rule.formula, ranges):
                applies, holds = evaluator.judge(rule, **values)
                if not applies:
                    continue
                self.met[rule] += 1
                if not holds:
                    raise Mismatch(_failure(rule, values))

    def line(self) -> str:
        """The result in words, with a line for each mismatch."""
        if self.mismatches:
            return "\n".join(f"THE CODE IS NOT THE MODEL: {text}" for text in self.mismatches)
        return (
            f"The model fits the code (sampled, not proved): all {len(RULES)} rules held at "
            f"{self.met.total():,} places in {self.runs} short runs."
        )


def _failure(rule: Statement, values: Mapping[str, Any]) -> str:
    """Says that the rule fails, and at which rounds, levels and experts."""
    where = ", ".join(f"{name} = {n}" for name, n in values.items() if isinstance(n, int))
    return f"'{rule.name}' fails at {where}" if where else f"'{rule.name}' fails"


def check_a_run(check: ModelToCodeCheck, scenario: Scenario) -> None:
    """Play the scenario, and evaluate every rule in every round and for every expert."""
    inside = some_points(scenario)
    outside = [scaled(-3, inside[1]), scaled(3, inside[2])]
    rounds = range(1, len(scenario.losses) + 1)
    run = Evaluator(interpret_run(scenario, inside, rounded=True), rounded=True)
    check.runs += 1
    experts_born = int(run.at(model.births(rounds[-1])))
    some_matrix = run.at(notation.updated(notation.scalar(1), notation.X), X=(ONE, -2 * ONE))
    check.evaluate(
        [*RULES, *_PROJECTIONS],
        run,
        t=rounds,
        i=rounds,
        j=range(1, experts_born + 1),
        k=range(max(3, int(run.at(model.K)) + 2)),
        a=[run.at(model.alpha), run.at(model.ons_alpha)],
        X=[inside[1], inside[2], outside[0]],
        Y=[inside[0], inside[2], outside[1]],
        u=inside,
        S=[scenario.setup.domain],
        A=[some_matrix],
    )


def _check_the_schedule(check: ModelToCodeCheck, scenario: Scenario) -> None:
    """Check later rounds than a short run reaches, and `alive`, which a run never calls."""
    algorithm = scenario.setup.algorithm
    if algorithm.name == "surrogate":  # Its schedule is Algorithm 3's.
        return
    T = _LATE_ROUNDS[-1]
    schedule = algorithm.schedule(T)
    evaluator = Evaluator(interpret_schedule(algorithm, T), rounded=True)
    levels = range(max(5, int(evaluator.at(model.K)) + 2))
    check.evaluate(_SCHEDULE_RULES, evaluator, i=_LATE_ROUNDS, k=levels)
    lives = [life for i in range(1, T + 1) for life in schedule.born(i)]
    for t in (*range(1, ROUNDS), *_LATE_ROUNDS):
        alive = [life for life in lives if life.covers(t)]
        if schedule.alive(t) != alive:
            raise Mismatch(f"the schedule's `alive` and `born` disagree in round {t}")
        for life in alive[:2]:
            j = evaluator.at(model.index(life.born, life.level))
            lifespan = evaluator.at(4 * model.period_of(notation.j), j=j)
            length = evaluator.at(model.tuning_length(notation.j), j=j)
            is_alive = evaluator.at(model.alive(notation.j, notation.t), j=j, t=t)
            if (life.lifespan, life.l) != (lifespan, length) or not is_alive:
                raise Mismatch(f"the expert of round {life.born} has another lifespan or length")


@cache
def check_model_against_code() -> ModelToCodeCheck:
    """Run the check on all of `GAMES`. A rule whose hypotheses never held is a mismatch too."""
    check = ModelToCodeCheck()
    for game in GAMES:
        names = ", ".join(part["name"] for part in game.values())
        try:
            scenario = scenario_of(game)
            check_a_run(check, scenario)
            _check_the_schedule(check, scenario)
            if game is GAMES[0]:
                # Wrapping the expert hides its name, so the model takes it for "any other expert".
                unnamed = replace(scenario.setup, expert=partial(scenario.setup.expert))
                check_a_run(check, Scenario(unnamed, scenario.losses))
        except Mismatch as mismatch:
            check.mismatches.append(f"{names}: {mismatch}")
        except Exception as error:  # Edited code can fail in any way at all.
            check.mismatches.append(f"{names}: the run raises {error!r}")
    if not check.mismatches:
        check.mismatches = [f"'{rule.name}' never applied" for rule in RULES if not check.met[rule]]
    return check
