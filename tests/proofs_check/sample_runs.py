"""Short runs of each algorithm and expert, on which the tests evaluate rules and statements."""

from collections import Counter
from fractions import Fraction

from eflh_ref import load_scenario
from eflh_ref.arithmetic.rationals import ONE
from eflh_ref.arithmetic.rounding import Unrounded
from eflh_ref.arithmetic.vectors import scaled
from proofs_check import model
from proofs_check.evidence.evaluate import BITS, Evaluator, assignments
from proofs_check.evidence.interpretations import interpret_run
from proofs_check.surrogate_model import SURROGATE_MODEL

RULES = (*model.MODEL, *SURROGATE_MODEL)
# A run has time for each built-in loss twice, and experts of the two lowest lengths die within it.
ROUNDS = 14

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
GAMES = [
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


def _loss_of_round(t, game):
    """Each built-in loss in turn, as a scenario spells it.

    The best point changes sides, and lies sometimes inside the domain and sometimes outside.
    """
    side = 1 if t // 5 % 2 == 0 else -1
    features = [side, Fraction(t % 5 - 2, 4)]
    losses = [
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


def scenario_of(game, rounds=ROUNDS, horizon=32):
    """A short scenario for one of `GAMES`, which plays each built-in loss in turn."""
    losses = [_loss_of_round(t, game) for t in range(rounds)]
    shared = {"format": 1, "G": "3.5", "horizon": horizon, "precision": BITS, "losses": losses}
    return load_scenario({**shared, **game})


def some_points(scenario):
    """Three points of the scenario's domain: its middle, and two on its boundary."""
    domain = scenario.setup.domain
    directions = [(ONE, 2 * ONE), (-ONE, -3 * ONE)]
    return [domain.middle, *(domain.lowest(g, Unrounded(BITS)) for g in directions)]


def rules_met_by(scenario):
    """Assert every rule of the model on this run. Count the places where each one applied."""
    inside = some_points(scenario)
    rounds = range(1, len(scenario.losses) + 1)
    run = Evaluator(interpret_run(scenario, inside, rounded=True), rounded=True)
    ranges = {
        "t": rounds,
        "i": rounds,
        "j": range(1, int(run.at(model.births(rounds[-1]))) + 1),
        "k": range(max(3, int(run.at(model.K)) + 2)),
        "a": [run.at(model.alpha), run.at(model.ons_alpha)],
        "X": [inside[1], inside[2], scaled(-3, inside[1])],
        "Y": [inside[0], inside[2], scaled(3, inside[2])],
    }
    met = Counter()
    for rule in RULES:
        for values in assignments(rule.formula, ranges):
            applies, holds = run.judge(rule, **values)
            assert holds or not applies, (rule.name, values)
            met[rule] += bool(applies)
    return met
