"""A game whose answer would be useless says so, and says what to do."""

import pytest

from .helpers import table

EXP_CONCAVE = ["--loss=logistic", "--algorithm=exp-concave"]
CLASSES = [(2.8, 1), (6.6, 1), (2.6, 0), (-10.4, 0), (7.2, 1), (-21.7, 0), (16.9, 1), (-4.3, 0)] * 5
FLOW = table("Year,flow", "2001,410", "2002,455", "2003,430", "2004,520")


def classes(scale):
    """Forty labelled points, whose feature is multiplied by `scale`."""
    return table("x,y", *(f"{x * scale:.3f},{y}" for x, y in CLASSES))


def last_play(eflh, made):
    numerator, denominator = (
        eflh("run", "-", "--json", stdin=made.json).lines[-1]["x"][0].split("/")
    )
    return int(numerator) / int(denominator)


def test_a_tiny_alpha_is_said_to_freeze_the_learner_and_does(eflh, scenario):
    made = scenario(classes(1), *EXP_CONCAVE)
    # On the unit ball alpha is exp(−21.7).
    assert "warning: alpha = 3.77e-10 is so small that it freezes the learner" in made.err
    assert "features as large as 21.7; scale the features to about 1" in made.err
    assert abs(last_play(eflh, made)) < 1e-6
    assert "freezes the learner" in eflh("scenario", "-", stdin=made.json).err


@pytest.mark.parametrize(
    ("scale", "option"), [(0.05, "--radius=1"), (1, "--radius=0.05"), (1, "--algorithm=basic")]
)
def test_each_cure_for_it_works(eflh, scenario, scale, option):
    made = scenario(classes(scale), *EXP_CONCAVE, option)
    assert "warning" not in made.err
    assert last_play(eflh, made) > float(made.json["domain"]["radius"]) / 10


def test_large_targets_freeze_the_learner_too(scenario):
    assert "targets as large as 520" in scenario(FLOW, "--algorithm=exp-concave").err
    assert "warning" not in scenario(FLOW, "--algorithm=exp-concave", "--radius=600").err


def test_the_numpy_engine_names_alpha_and_the_features(scenario, regret):
    made = scenario(table("x,y", "400,1", "120,0", "380,1", "90,0"), *EXP_CONCAVE)
    assert regret(made, "--engine=numpy").refused("alpha = 1.92e-174", "features", "400")


def test_a_best_point_on_the_boundary_is_said_to_be(scenario, regret):
    narrow = regret(scenario(FLOW))
    assert "boundary" in narrow.out and "--radius" in narrow.out
    wide = regret(scenario(FLOW, "--radius=600"))
    assert "best point: 453.75" in wide.out  # That is the mean.
    assert "boundary" not in wide.out
