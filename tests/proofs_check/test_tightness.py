"""The statements that Theorems 3 and 8 are tight, evaluated on real runs."""

from dataclasses import replace

import pytest

from eflh_ref import load_scenario
from eflh_ref.arithmetic.rationals import ONE, ZERO
from proofs_check import model
from proofs_check.checker.kernel import Rejected
from proofs_check.claims import CHECKER
from proofs_check.evidence.evaluate import Evaluator, assignments
from proofs_check.evidence.interpretations import interpret_run
from proofs_check.statements.tightness import (
    fixed_start,
    one_linear_loss,
    theorem_3_tight,
    theorem_8_tight,
)

from .sample_runs import rules_met_by

DOWNHILL = {"name": "linear", "g": [-1]}
UPHILL = {"name": "linear", "g": [1]}
FULL = {"name": "full", "epsilon": "1/2"}
ON_A_BALL = {
    "domain": {"name": "ball", "center": [0, 0], "radius": 5},
    "start": [3, 4],
    "losses": [{"name": "linear", "g": [6, 8]}] * 7,
}


def scenario_of(losses, **changes):
    """Algorithm 1 on [0, 1] from the start 0, unless `changes` says otherwise."""
    domain = {"name": "box", "lower": [0], "upper": [1]}
    game = {"format": 1, "algorithm": {"name": "basic"}, "domain": domain, "start": [0]}
    return load_scenario(game | {"losses": losses, "precision": 256} | changes)


def run_of(losses, **changes):
    """Play that scenario, and return the evaluator of formulas on the run."""
    scenario = scenario_of(losses, **changes)
    return Evaluator(interpret_run(scenario, [scenario.setup.start], rounded=True), rounded=True)


def has_one_linear_loss(run, points):
    """Whether the theorem's `given` holds at these points, in each of the first seven rounds."""
    places = assignments(one_linear_loss.formula, {"t": range(1, 8), "X": points})
    return all(run.at(one_linear_loss.formula, **values) for values in places)


@pytest.mark.parametrize("expert", ["ogd", "ogd-anytime"])
@pytest.mark.parametrize(("k", "T"), [(2, 7), (3, 127)])
def test_real_runs_meet_the_hypotheses_and_the_conclusion(k, T, expert):
    run = run_of([DOWNHILL] * T, expert={"name": expert})
    assert has_one_linear_loss(run, [(ZERO,), (ONE / 3,), (ONE,)])
    assert run.judge(theorem_3_tight, k=k, u=(1,)) == (True, True)


@pytest.mark.parametrize(("T", "is_critical"), [(5, True), (16, True), (17, False), (96, True)])
def test_runs_of_algorithm_2_meet_them_just_before_a_new_level(T, is_critical):
    """At ε = 1/2, the lengths ⌊2^(1.5^k)/2⌋ + 1 are 2, 3, 6, 17 and 97."""
    run = run_of([DOWNHILL] * T, algorithm=FULL)
    assert run.judge(theorem_8_tight, u=(1,)) == ((True, True) if is_critical else (False, None))


def test_a_warm_start_is_not_covered():
    fixed, warm = (run_of([DOWNHILL] * 5, algorithm=FULL, warm_start=one) for one in (False, True))
    assert [run.at(fixed_start.formula, t=3) for run in (fixed, warm)] == [True, False]


def test_a_ball_in_two_dimensions_meets_them_too():
    run = run_of(**ON_A_BALL)
    assert has_one_linear_loss(run, [(ZERO, ONE), (-3 * ONE, -4 * ONE)])
    assert run.judge(theorem_3_tight, k=2, u=(-3, -4)) == (True, True)


def test_that_run_obeys_the_model_so_the_assumptions_can_all_hold_at_once():
    assert rules_met_by(scenario_of(**ON_A_BALL))[model.first_point] == 7


def test_it_is_false_from_the_best_start():
    run = run_of([DOWNHILL] * 7, start=[1])
    assert run.judge(theorem_3_tight, k=2, u=(1,)) == (False, None)
    assert run.at(theorem_3_tight.conclusion, u=(1,)) is False


def test_it_is_false_if_the_loss_changes():
    run = run_of([DOWNHILL] + [UPHILL] * 6)
    assert not has_one_linear_loss(run, [(ONE,)])
    assert run.judge(theorem_3_tight, k=2, u=(1,)) == (True, False)


@pytest.mark.parametrize("place", range(len(theorem_3_tight.hypotheses)))
def test_the_proof_is_rejected_without_any_one_hypothesis(place):
    fewer = [*theorem_3_tight.hypotheses[:place], *theorem_3_tight.hypotheses[place + 1 :]]
    with pytest.raises(Rejected):
        CHECKER.follow(CHECKER.proofs[theorem_3_tight], replace(theorem_3_tight, hypotheses=fewer))


def test_the_proof_is_rejected_without_the_one_linear_loss():
    with pytest.raises(Rejected):
        CHECKER.follow(CHECKER.proofs[theorem_3_tight], replace(theorem_3_tight, given=[]))
