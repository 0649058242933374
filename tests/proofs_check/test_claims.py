"""The verdicts. A refutation that is established is a passing test."""

import json
from dataclasses import replace
from fractions import Fraction as F

import pytest

from eflh_ref.files.trace import rounds_of
from eflh_ref.oracle.mistakes.catalogue import MISTAKES
from proofs_check import __main__ as command
from proofs_check.claims import CHECKER, CITED, CLAIMS, outcome_of
from proofs_check.evidence import as_printed, second_solver
from proofs_check.evidence import counterexamples as case
from proofs_check.evidence.verdicts import Outcome
from proofs_check.facts import FACTS
from proofs_check.model import MODEL

from .. import evidence
from ..helpers import outcome_of_command

NUMBERED = {
    "algorithm": [1, 2, 3],
    "definition": [1, 2],
    "theorem": [3, 8, 11],
    "lemma": [4, 5, 6, 7, 12, 14, 15, 16],
    "proposition": [9, 10, 13],
}


def proofs_check(*words):
    return outcome_of_command(*words, program=command.main)


@pytest.mark.parametrize("claim", [claim.id for claim in CLAIMS])
def test_the_verdict_comes_out_as_recorded(claim):
    outcome = evidence.outcomes[claim] = outcome_of(claim)
    assert outcome.failures == []
    assert (outcome.printed, outcome.repaired) == outcome.claim.expected


def test_every_numbered_claim_has_a_row():
    ids = [f"{kind}-{n}" for kind, numbers in NUMBERED.items() for n in numbers]
    assert len(ids) == 19
    assert sorted(claim.id for claim in CLAIMS) == sorted([*ids, "computed-bound"])


def test_every_proof_fact_and_rule_is_used():
    outcomes = [outcome_of(claim.id) for claim in CLAIMS]
    used = {s for outcome in outcomes for s in (*outcome.proved, *outcome.lemmas, *outcome.assumes)}
    assert [s.name for s in (*CHECKER.proofs, *FACTS, *MODEL) if s not in used] == []


def test_no_claim_of_the_paper_is_assumed():
    assert not set(CHECKER.allowed) & {*CHECKER.proofs, *CITED}
    leaning = [claim.id for claim in CLAIMS if outcome_of(claim.id).assumes & set(CITED)]
    assert leaning == ["theorem-11", "proposition-13"]


@pytest.mark.parametrize(
    ("counterexample", "moved"),
    [
        (case.no_lifespan, [16]),
        (case.no_levels, [1]),
        (case.leaves_the_domain, [1]),
        (case.convex_is_not_enough, [0]),
        (case.constant_matters, [1]),
        (case.zero_age, [case.BASIC, 1]),
        (case.no_witness, [2, 4]),
        (case.zero_path, [1]),
        (case.bounded_solution, [12]),
        (case.theta_is_too_loose, [1]),
        (case.candidate_too_early, [24, 42]),
        (case.count_too_small, [12]),
        (case.no_fitting_level, [18495]),
        (case.closed_lifespans, [57]),
    ],
)
def test_a_counterexample_fails_when_it_is_moved(counterexample, moved):
    assert not counterexample(*moved).shown


def test_the_wrong_learner_of_that_name_is_algorithm_3_as_printed():
    scenario = case.uphill(case.EXP_CONCAVE)
    scenario = replace(
        scenario, losses=scenario.losses * 5, problem=replace(scenario.setup, horizon=20)
    )
    wrong = rounds_of(MISTAKES["algorithm-3-as-printed"].committee(scenario.setup), scenario.losses)
    pairs = zip(wrong, as_printed.algorithm_3(scenario), strict=True)
    assert max(abs(record.x[0] - x[0]) for record, x in pairs) < F(1, 10**30)


def test_the_command():
    assert len(proofs_check().out.splitlines()) <= 24
    (row,) = proofs_check("lemma-15", "--json").json["claims"]
    assert (row["id"], row["printed"], row["repaired"]) == ("lemma-15", "refuted", "proved")
    assert "division with remainder" in row["assumes"]
    details = proofs_check("lemma-15").out
    assert all(
        part in details for part in ("Statement:", "Counterexample:", "Repair:", "Assumes:", "[z3")
    )
    assert proofs_check("lemma15").refused("did you mean 'lemma-15'")


def test_a_verdict_that_is_not_as_recorded_exits_with_1(monkeypatch):
    monkeypatch.setattr(command, "outcome_of", lambda _: Outcome(CLAIMS[0]))
    status, out, _ = proofs_check()
    assert status == 1
    assert "NOT AS RECORDED" in out


def test_steps_export_as_smtlib(tmp_path):
    assert proofs_check("lemma-6", "--smtlib", tmp_path).status == 0
    script = next(tmp_path.glob("*-lemma-6-1.smt2")).read_text()
    assert second_solver.ask_cvc5(script) != "sat"
    assert (
        second_solver.ask_cvc5(
            "(set-logic QF_NRA)(declare-const x Real)(assert (> x 0))(check-sat)"
        )
        == "sat"
    )


@pytest.mark.spawn("proofs_check", "--cvc5", "--json")
def test_cvc5_disagrees_with_no_step(spawned):
    evidence.cvc5.update(json.loads(spawned.stdout)["cvc5"])
    assert (spawned.returncode, evidence.cvc5["sat"]) == (0, 0)
    assert evidence.cvc5["unsat"] > 0.9 * evidence.cvc5.total()
