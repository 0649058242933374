"""The other files' properties, together: on every domain and loss, and on every wrong learner."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eflh_ref import (
    OGD,
    ONS,
    Basic,
    ExpConcave,
    Full,
    OGDAnytime,
    OGDStronglyConvex,
    load_scenario,
    run,
)
from eflh_ref.adversaries.targets import Switching
from eflh_ref.oracle.mistakes.catalogue import MISREADINGS
from eflh_ref.oracle.suite import select, vectors
from eflh_ref.scenario.run import rounds_of

from . import test_algorithm_3_exp_concave as algorithm_3
from . import test_computed_bound as computed
from . import test_definition_1_strong_convexity as definition_1
from . import test_definition_2_exp_concavity as definition_2
from . import test_lemma_7_regret_of_a_piece as lemma_7
from . import test_lemma_12_exp_concave_regret as lemma_12
from . import test_lemma_16_regret_of_a_piece as lemma_16
from . import test_ons_regret as ons
from . import test_theorem_3_adaptive_regret as theorem_3
from . import test_theorem_8_adaptive_regret as theorem_8
from .support import steps
from .support.games import Game, Problem
from .support.properties import assert_holds, rejects
from .support.reals import Q
from .support.runs import ExactRun
from .support.strategies import (
    ANY_OGD,
    games_of_algorithm_1,
    games_of_algorithm_2,
    games_of_algorithm_3,
)

_REGRET_OF_THE_EXPERT = {
    OGD: lemma_7.regret_of_an_expert,
    OGDAnytime: lemma_7.regret_of_an_expert,
    OGDStronglyConvex: definition_1.regret_of_an_expert,
    ONS: ons.regret_of_an_expert,
}


def rules_of_a_round(setup):
    """The rules that each single round of this algorithm must satisfy."""
    is_exp_concave = isinstance(setup.algorithm, ExpConcave)
    weights = algorithm_3.exponential_weights if is_exp_concave else steps.multiplicative_weights
    return [steps.schedule, steps.in_domain, steps.mean, weights, steps.expert_step]


def inequalities(setup):
    """The regret bounds, and the inequalities in their proofs, that apply to this setup."""
    found = [_REGRET_OF_THE_EXPERT[type(setup.expert)]]
    if isinstance(setup.algorithm, ExpConcave):
        found += [definition_2.the_mean_beats_the_mixture, lemma_12.behind_an_expert]
        if isinstance(setup.expert, ONS | OGDStronglyConvex):
            found += [lemma_12.lemma_12, computed.computed_bound]
        return found
    found += [lemma_7.total_weight, lemma_7.behind_an_expert]
    if isinstance(setup.expert, OGD):
        found.append(computed.computed_bound)
        if isinstance(setup.algorithm, Basic):
            found += [theorem_3.theorem_3, lemma_7.lemma_7]
        else:
            found += [theorem_8.theorem_8, lemma_16.lemma_16]
    return found


def assert_all_hold(exact_run):
    """Check every rule and every inequality that applies to the run."""
    for property_ in rules_of_a_round(exact_run.setup) + inequalities(exact_run.setup):
        assert_holds(property_, exact_run)


@pytest.mark.parametrize("every", [9, pytest.param(1, marks=pytest.mark.long)])
def test_on_every_domain_and_loss(every):
    """The oracle's short ordinary vectors cover those. The default run takes every ninth."""
    scenarios = [case.scenario for case in select({}, fresh=0, released=True)]
    short = [scenario for scenario in scenarios if len(scenario.losses) <= 40]
    for scenario in short[::every]:
        assert_all_hold(ExactRun(scenario.setup, scenario.losses, run(scenario), stride=4))


@pytest.mark.long
@pytest.mark.parametrize(
    "games",
    [
        games_of_algorithm_1(ANY_OGD, longest=130),
        games_of_algorithm_2(ANY_OGD, longest=130),
        games_of_algorithm_3(longest=130),
    ],
    ids=["Algorithm 1", "Algorithm 2", "Algorithm 3"],
)
@settings(max_examples=120)
@given(data=st.data())
def test_in_a_wider_search(games, data):
    assert_all_hold(data.draw(games).play())


def runs_of_a_wrong_learner(name):
    """Its run on the oracle's vector that is aimed at it, and then on plain switching games."""
    mistake = MISREADINGS[name]
    vector = next(vector for vector in vectors() if vector["after"] == name)
    scenario = load_scenario(vector["scenario"])
    trace = rounds_of(mistake.start_playing(scenario.setup), scenario.losses)
    yield ExactRun(scenario.setup, scenario.losses, trace, mistake=name)
    linear = Problem("linear", radius=Q(4))
    curved = Problem("quadratic")
    for game in [
        Game(Basic(), 24, Switching(12), linear),
        Game(Full("1/2"), 24, Switching(12), linear),
        Game(ExpConcave("1/4", curved.alpha), 24, Switching(12), curved, OGDStronglyConvex(2)),
    ]:
        if mistake.applies(game.setup):
            yield game.play(name)


@pytest.mark.parametrize("name", MISREADINGS)
def test_the_rules_of_a_round_reject_every_wrong_learner(name):
    assert any(
        rejects(rule, wrong_run)
        for wrong_run in runs_of_a_wrong_learner(name)
        for rule in rules_of_a_round(wrong_run.setup)
    )
