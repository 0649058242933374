"""A run whose answer is of little use gets one diagnosis, and its remedy helps."""

import re

import numpy as np
import pytest

from eflh_ref import Regret, load_scenario, run
from eflh_ref.regret.advice import diagnosis, start_loss

from .helpers import table

EXP_CONCAVE = ["--loss=logistic", "--algorithm=exp-concave"]
UNIT_FEATURES = table(
    "a,b,y", "1,0.5,1", "0.8,1,1", "-1,0.2,0", "-0.6,-1,0", "0.9,-0.3,1", "-0.7,0.4,0"
)
LOAD = table("load", 3100, 3250, 2980, 3040)


def judged(made):
    """The diagnosis of a scenario that was just made, and the learner's total loss in it."""
    game = load_scenario(made.json)
    plays = [one.x for one in run(game, "numpy")]
    regret = Regret(game.setup.domain, game.losses, plays)
    return diagnosis(game, plays, regret), float(regret.total_loss().upper)


def as_table(rows):
    """The table with these rows of floats, under no heading."""
    return table(*(",".join(f"{value:.4f}" for value in row) for row in rows))


def test_the_loss_of_never_leaving_the_start(scenario):
    game = load_scenario(scenario(LOAD).json | {"start": [1]})
    assert start_loss(game, 2, 3).upper == 3249**2 + 2979**2


@pytest.mark.parametrize("algorithm", ["basic", "full", "exp-concave", "surrogate"])
@pytest.mark.parametrize("shape", ["ball", "box"])
def test_both_commands_say_that_the_domain_cannot_reach_the_targets(scenario, shape, algorithm):
    options = [f"--algorithm={algorithm}", f"--domain={shape}"]
    made = scenario(LOAD, *options)
    advice, before = judged(made)
    assert advice == f"the {shape} cannot reach the targets; widen it with --radius 6000"
    assert re.findall("warning: (.*)", made.err) == [advice]
    widened = scenario(LOAD, *options, "--radius=6000")
    assert "warning" not in widened.err
    assert judged(widened)[1] < 0.9 * before


def test_advice_on_the_radius_agrees_from_both_sides(scenario):
    made = {r: scenario(UNIT_FEATURES, *EXP_CONCAVE, f"--radius={r}") for r in (1, 2, 10)}
    assert not any("warning" in one.err for one in made.values())
    (narrow, _), (right, least), (wide, most) = map(judged, made.values())
    assert narrow.startswith("the ball cannot reach the data; widen it with --radius 2.")
    assert "the domain is too wide; make the scenario with --radius 2." in wide
    assert f"from {most:.3g} to {least:.3g}" in wide
    assert "--radius" not in right


@pytest.mark.parametrize("algorithm", ["full", "exp-concave"])
def test_forecasts_far_from_0_are_to_be_centred(scenario, algorithm):
    random = np.random.default_rng(0)
    truth = 100 + 10 * np.sin(np.arange(300) / 20)
    rows = truth[:, None] + random.normal(size=(300, 5)) * [0.5, 3, 3, 3, 0] + [0, 4, 4, 0, 0]
    options = ["--domain=simplex", f"--algorithm={algorithm}"]
    advice, before = judged(scenario(as_table(rows), *options))
    assert "centre them: subtract each row's mean feature" in advice
    centred = rows - rows[:, :4].mean(axis=1, keepdims=True)
    advice, after = judged(scenario(as_table(centred), *options))
    assert after < 0.7 * before
    assert "centre" not in (advice or "")


def test_features_of_unlike_sizes_are_to_be_scaled(scenario):
    features = np.random.default_rng(0).uniform(-1, 1, size=(200, 2))
    rows = np.column_stack([features, features[:, 1] > 0])
    advice, before = judged(scenario(as_table(rows * [50, 1, 1]), *EXP_CONCAVE))
    assert "scale them: divide each by its largest absolute value" in advice
    assert judged(scenario(as_table(rows), *EXP_CONCAVE))[1] < 0.9 * before


def test_a_linear_loss_is_told_of_a_warm_start_and_never_of_the_boundary(scenario):
    gradients = table(50, *[1] * 200)  # One outlier makes G large, and so every step short.
    cold = scenario(gradients, "--loss=linear")
    warm = scenario(gradients, "--loss=linear", "--warm-start")
    assert "warm_start" not in cold.json
    assert warm.json == cold.json | {"warm_start": True}
    advice, before = judged(cold)
    assert "with --warm-start" in advice
    assert judged(warm)[1] < before - 10
    assert judged(scenario(table(*["1.5"] * 50), "--loss=linear", "--warm-start"))[0] is None


def test_a_learner_that_arrives_but_loses_far_more_than_the_best_point_gets_advice(scenario):
    series = 100 + 10 * np.sin(np.arange(200) / 20)[:, None]
    advice, before = judged(scenario(as_table(series), "--radius=200"))
    assert "centre them: subtract each column's mean" in advice
    assert judged(scenario(as_table(series - series.mean()), "--radius=200"))[1] < before / 10


def test_a_learner_that_does_well_gets_no_advice(scenario):
    assert judged(scenario(table(*["0.5", "0.6"] * 50), "--warm-start"))[0] is None


def test_the_numpy_engine_names_alpha_and_the_features(scenario, regret):
    made = scenario(table("x,y", "400,1", "120,0", "380,1", "90,0"), *EXP_CONCAVE)
    assert regret(made, "--engine=numpy").refused("alpha = 1.92e-174", "features", "400")
