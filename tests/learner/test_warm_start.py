"""With a warm start, a newborn begins at the play of the round before."""

import pickle
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest

from eflh_ref import (
    FLH,
    OGD,
    SAOL,
    Basic,
    Box,
    FloatLearner,
    Game,
    InputError,
    Learner,
    Linear,
    Plain,
    Squared,
    certify,
    load_scenario,
    run,
    to_numpy,
)
from eflh_ref.scenario.format import scenario_fields

from ..helpers import BASIC, FULL, fields
from ..paper.test_independent import gap

LINE = Box([-1], [1])
EXPERTS = ["ogd", "ogd-anytime", "ogd-strongly-convex", "ons"]
CURVED = {"name": "exp-concave", "epsilon": "1/2"}
LEARNERS = {
    f"{algorithm['name']}-{expert}": {"algorithm": algorithm, "expert": {"name": expert}}
    for algorithm, expert in product([BASIC, FULL, CURVED], EXPERTS)
} | {
    f"surrogate-{name}": {"algorithm": {"name": "surrogate", "epsilon": "1/2", name: "derived"}}
    for name in ("alpha", "lambda")
}
DOMAINS = {
    "box": {"name": "box", "lower": [-1, 0], "upper": [1, "1/2"]},
    "ball": {"name": "ball", "center": ["1/3", 0], "radius": 1},
    "simplex": {"name": "simplex", "dimension": 2},
}


def warm_game(learner, domain):
    """A game of 20 rounds whose targets lie outside the domain as often as inside."""
    random = Random(0)
    targets = [[f"{random.randint(-1500, 2500)}/1000" for _ in range(2)] for _ in range(20)]
    losses = [{"name": "quadratic", "z": z, "lambda": 1} for z in targets]
    return fields(**LEARNERS[learner], domain=DOMAINS[domain], losses=losses, warm_start=True)


@pytest.mark.parametrize("domain", DOMAINS)
@pytest.mark.parametrize("learner", LEARNERS)
def test_both_engines_agree_with_the_second_implementation(learner, domain):
    scenario = load_scenario(warm_game(learner, domain))
    written = scenario_fields(scenario)
    assert gap(written, run(scenario)) < 1e-25
    assert gap(written, run(scenario, "numpy")) < 1e-12
    assert gap(written, run(load_scenario(written | {"warm_start": False}))) > 1e-4


def test_the_first_rounds_by_hand():
    # Expert 1 moves to −1/2, and expert 2 begins at x_1 = 0. So x_2 = −1/4, where expert 3 begins.
    for make in (Learner, FloatLearner):
        learner = make(Basic(), LINE, G=1, horizon=16, warm_start=True)
        learner.update(Linear(["1/2"]))
        learner.update(Linear([1]))
        assert learner.experts()[-1].x[0] == Fraction(-1, 4)


@pytest.mark.parametrize("algorithm", [Basic(), Plain(), SAOL(), FLH("1/8")], ids=repr)
def test_every_newborn_is_at_the_last_play_and_its_digits_do_not_grow(algorithm):
    learner = Learner(algorithm, LINE, G=4, horizon=60, warm_start=True)
    for t in range(1, 60):
        (play,) = learner.predict()
        learner = pickle.loads(pickle.dumps(learner))
        learner.update(Squared([1], t % 3 - 1))
        newborns = [expert for expert in learner.experts() if expert.born == t + 1]
        assert all(abs(expert.x[0] - play) < Fraction(1, 2**126) for expert in newborns)
    assert learner.predict()[0].denominator.bit_length() < 300


@pytest.mark.parametrize("learner", ["basic-ogd", "exp-concave-ogd-strongly-convex"])
@pytest.mark.parametrize("domain", DOMAINS)
def test_warm_plays_are_certified(learner, domain):
    scenario = load_scenario(warm_game(learner, domain))
    assert all(certificate.error < 1e-30 for _, certificate in certify(scenario))


@dataclass(frozen=True)
class OwnDescent:
    game: Game
    l: int
    x: tuple

    def after(self, loss):
        game = self.game
        (g,) = loss.gradient(self.x, game.arithmetic)
        size = game.D / game.G * game.arithmetic.sqrt(game.D / (game.D * self.l))
        return OwnDescent(game, self.l, game.project((self.x[0] - size * g,)))


def plays(expert):
    learner = Learner(Basic(), LINE, G=1, horizon=16, expert=expert, warm_start=True)
    for t in range(12):
        learner.update(Linear([Fraction(t % 5 - 1, 3)]))
        yield learner.predict()


def test_an_expert_of_your_own_starts_warm():
    own = to_numpy(list(plays(lambda game, l: OwnDescent(game, l, game.start))))
    assert np.array_equal(own, to_numpy(list(plays(OGD()))))


def test_an_expert_that_ignores_the_start_is_refused():
    with pytest.raises(InputError, match=r"round 2: warm_start needs an expert that begins at"):
        list(plays(lambda game, l: OwnDescent(game, l, game.domain.middle)))


@pytest.mark.parametrize("value", [1, "true", None])
def test_only_true_and_false_are_taken(value):
    with pytest.raises(InputError, match="warm_start must be true or false"):
        load_scenario(fields(warm_start=value))


def test_the_field_is_written_only_when_it_is_set():
    assert "warm_start" not in scenario_fields(load_scenario(fields(warm_start=False)))
