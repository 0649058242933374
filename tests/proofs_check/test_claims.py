"""The index of claims, and the evidence as a whole. tests/claims checks each verdict."""

import json
import re
from dataclasses import replace
from fractions import Fraction

import pytest

from eflh_ref.oracle.mistakes.catalogue import MISTAKES
from eflh_ref.scenario.run import rounds_of
from proofs_check import model
from proofs_check.checker import solvers
from proofs_check.claims import CHECKER, CLAIMS, PAPER, outcome_of
from proofs_check.evidence import as_printed, second_solver
from proofs_check.evidence import counterexamples as case
from proofs_check.evidence.evaluate import Evaluator
from proofs_check.notation import x
from proofs_check.statements import regret

from .. import evidence
from ..helpers import ROOT, run_module

NUMBERED = {
    "algorithm": [1, 2, 3],
    "definition": [1, 2],
    "theorem": [3, 8, 11],
    "lemma": [4, 5, 6, 7, 12, 14, 15, 16],
    "proposition": [9, 10, 13],
}


def test_every_numbered_claim_has_a_row():
    ids = [f"{kind}-{n}" for kind, numbers in NUMBERED.items() for n in numbers]
    assert len(ids) == 19
    assert sorted(claim.id for claim in PAPER) == sorted(ids)


def test_every_proof_fact_and_rule_is_used():
    outcomes = [outcome_of(claim.id) for claim in CLAIMS]
    used = set()
    for outcome in outcomes:
        used.update(outcome.proved, outcome.lemmas, outcome.assumes)
    available = [*CHECKER.proofs, *CHECKER.allowed]
    assert [statement.name for statement in available if statement not in used] == []


def test_no_claim_of_the_paper_is_assumed():
    assert not set(CHECKER.allowed) & set(CHECKER.proofs)
    assert not any("conditional" in claim.expected for claim in CLAIMS)
    assert regret.lemma_12_built_in.given == ()


def test_no_row_is_open():
    assert [claim.id for claim in CLAIMS if "open" in claim.expected] == []


def test_nothing_is_assumed_of_the_surrogate_losses():
    outcome = outcome_of("theorem-11-surrogate")
    about_losses = {model.convex, model.exp_concave}
    assert not outcome.assumes & about_losses
    assert outcome.givens == []
    assert about_losses <= outcome_of("theorem-11").assumes


def test_exp_concavity_is_not_assumed_of_strongly_convex_losses():
    rule = model.exp_concave
    game = {model.algorithm: 3, model.expert: 3, model.G: 2, model.lam: 1, model.ons_alpha: 1}

    def is_assumed(alpha):
        return Evaluator(game | {model.alpha: alpha}).at(rule.hypotheses[-1], a=alpha)

    assert (is_assumed(Fraction(1, 4)), is_assumed(Fraction(1, 3))) == (False, True)
    assert rule not in CHECKER.check(regret.tangent_form).assumes


def test_no_fact_mentions_a_run():
    source = (ROOT / "proofs_check" / "facts.py").read_text("utf-8")
    assert set(re.findall(r"from (\S+) import", source)) == {
        ".checker.logic",
        ".checker.terms",
        ".notation",
    }


def test_every_step_is_well_clear_of_the_resource_limit(monkeypatch):
    outcome_of("link")  # The proofs of its obligations are written when it is checked.
    theorems = [CHECKER.check(statement) for statement in CHECKER.proofs]
    monkeypatch.setattr(solvers, "RESOURCE_LIMIT", solvers.RESOURCE_LIMIT // 3)
    assert {solvers.ask_z3(script) for one in theorems for script in one.scripts} == {"unsat"}


@pytest.mark.parametrize(
    ("counterexample", "moved"),
    [
        (case.no_lifespan, [16]),
        (case.no_levels, [1]),
        (case.leaves_the_domain, [1]),
        (case.convex_is_not_enough, [0]),
        (case.constant_matters, [1]),
        (case.zero_age, [case.BASIC, 1]),
        (case.no_covering_expert, [2, 4]),
        (case.zero_path, [1]),
        (case.bounded_solution, [12]),
        (case.theta_is_too_loose, [1]),
        (case.candidate_too_early, [24, 42]),
        (case.unclipped_rate, [2]),
        (case.count_too_small, [12]),
        (case.no_fitting_level, [18495]),
        (case.closed_lifespans, [57]),
        (case.drifting_kink, [10]),
    ],
)
def test_a_counterexample_fails_when_it_is_moved(counterexample, moved):
    assert not counterexample(*moved).shown


def test_the_wrong_learner_of_that_name_is_algorithm_3_as_printed():
    scenario = case.four_rounds(case.EXP_CONCAVE)
    scenario = replace(
        scenario, losses=scenario.losses * 5, problem=replace(scenario.setup, horizon=20)
    )
    wrong = rounds_of(
        MISTAKES["algorithm-3-as-printed"].start_playing(scenario.setup), scenario.losses
    )
    pairs = zip(wrong, as_printed.algorithm_3(scenario), strict=True)
    assert max(abs(record.x[0] - x[0]) for record, x in pairs) < Fraction(1, 10**30)


def test_cvc5_can_disagree_and_can_give_up(monkeypatch):
    assert second_solver.second_opinions([([x * x > 1], solvers.REAL)]) == {"sat": 1}
    monkeypatch.setattr(second_solver, "ask_cvc5", lambda *_: "unknown")
    assert second_solver.second_opinions([([x * x < 0], solvers.REAL)]) == {"unknown": 1}


def test_cvc5_confirms_every_step():
    process = run_module("proofs_check", "--cvc5", "--json")
    evidence.cvc5.update(json.loads(process.stdout)["cvc5"])
    assert (process.returncode, list(evidence.cvc5)) == (0, ["unsat"])
