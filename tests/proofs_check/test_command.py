"""What `python -m proofs_check` prints, and that it exits with 0 only if every check passed."""

import os
import re
import subprocess
import sys

import pytest

from proofs_check import __main__ as command
from proofs_check.claims import CLAIMS, outcome_of
from proofs_check.evidence import second_solver
from proofs_check.evidence.sampling import Samples
from proofs_check.evidence.verdicts import Outcome
from proofs_check.link.check import Result
from proofs_check.link.parts import PARTS

from ..helpers import ROOT, outcome_of_command

MODES = [[], ["--json"], ["lemma-6"], ["lemma-6", "--lemmas"], ["lemma-6", "--json"]]

# The command, run after the sign of the quadratic loss has been flipped in `eflh_ref`.
WITH_A_FLIPPED_SIGN = """
import sys
from eflh_ref import Quadratic
from proofs_check.__main__ import main

value = Quadratic.value
Quadratic.value = lambda *arguments: -value(*arguments)
sys.exit(main())
"""


def proofs_check(*words):
    return outcome_of_command(*words, program=command.main)


def test_the_table_has_a_row_for_each_claim():
    status, out, _ = proofs_check()
    rows = out.splitlines()[1 : len(CLAIMS) + 1]
    assert status == 0
    assert [row.split()[0] for row in rows] == [claim.id for claim in CLAIMS]
    assert re.search(r"theorem-3 .* proved † +- +typo\n", out)
    assert "sampled, not proved" in out.splitlines()[-1]


def test_a_claim_is_shown_in_words_and_as_it_was_checked():
    in_words, _, as_checked = proofs_check("theorem-3").out.partition("== As checked: Theorem 3 ==")
    assert "Regret_[s,t](u) ≤ 36 GD √(ln T) · |I|^(3/4)" in in_words
    assert "not itself machine-checked" in in_words
    assert "Regret_[s, t](u) ≤ 36 GD √(ln(T)) |I|^(3/4)" in as_checked
    assert "z3 derives" not in as_checked


def test_lemmas_shows_the_steps_of_every_lemma_beneath_a_claim():
    out = proofs_check("lemma-14", "--lemmas").out
    lemmas = outcome_of("lemma-14").lemmas
    assert lemmas
    assert [lemma.name for lemma in lemmas if f"As checked: {lemma.name} ==" not in out] == []
    assert out.count("The conclusion follows.") == out.count("== As checked:")


def test_the_notation_has_the_facts_that_the_proofs_name():
    assert "Fact B" in proofs_check("lemma-6").out
    assert "== Fact B ==" in proofs_check("--notation").out


def test_json_keeps_its_released_fields():
    document = proofs_check("proposition-13", "--json").json
    (row,) = document["claims"]
    assert {"sampled", "runs", "places", "mismatches"} <= set(document["tie"])
    assert set(row) >= {
        *("id", "printed", "repaired", "finding", "in_the_paper", "repaired_algorithm"),
        "repaired_algorithms",
        *("assumes", "given", "model", "uses", "method", "counterexample", "repair", "notes"),
        *("as_recorded", "failures"),
    }
    assert (row["printed"], row["repaired"], row["finding"]) == ("refuted", "proved", "defect")
    assert {"the floor", "every loss is H-smooth"} <= set(row["assumes"])


def test_a_misspelt_claim_gets_a_suggestion():
    assert proofs_check("lemma15").refused("did you mean 'lemma-15'")


def test_steps_export_as_smtlib(tmp_path):
    assert proofs_check("lemma-6", "--smtlib", tmp_path).status == 0
    script = next(tmp_path.glob("*-lemma-6-1.smt2")).read_text("utf-8")
    satisfiable = "(set-logic QF_NRA)(declare-const x Real)(assert (> x 0))(check-sat)"
    assert second_solver.ask_cvc5(script) != "sat"
    assert second_solver.ask_cvc5(satisfiable) == "sat"


@pytest.mark.parametrize("words", [[], ["lemma-6"]], ids=" ".join)
def test_a_verdict_that_is_not_as_recorded_is_named_and_exits_with_1(words, monkeypatch):
    monkeypatch.setattr(command, "outcome_of", lambda _: Outcome(CLAIMS[0]))
    status, out, _ = proofs_check(*words)
    assert status == 1
    assert "NOT AS RECORDED: algorithm-1" in out


def test_a_sample_that_fails_exits_with_1(monkeypatch):
    monkeypatch.setattr(command, "take_samples", lambda: Samples(failures=["a loss is concave"]))
    status, out, _ = proofs_check("lemma-6")
    assert (status, out.splitlines()[-1]) == (1, "A SAMPLE FAILS: a loss is concave")
    assert "no verdict above can be relied on" in out


def test_a_broken_link_exits_with_1_whichever_claim_is_asked_for(monkeypatch):
    broken = Result(PARTS[0], failure="a weight differs", line="algorithm_1.py:50")
    monkeypatch.setattr(command, "check_link", lambda _: [broken])
    status, out, _ = proofs_check("lemma-6")
    assert status == 1
    assert "THE CODE IS NOT SHOWN TO BE THE MODEL: algorithm_1.py:50: a weight differs" in out
    (mismatch,) = proofs_check("lemma-6", "--json").json["tie"]["mismatches"]
    assert mismatch.startswith("algorithm_1.py:50")


def closed_pipe():
    """A text file whose reader has gone, as `head -1` has after the first line."""
    reader, writer = os.pipe()
    os.close(reader)
    return open(writer, "w", encoding="utf-8")


def status_into_a_closed_pipe(words, monkeypatch):
    with closed_pipe() as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        return command.main(words)


@pytest.mark.parametrize("words", MODES, ids=" ".join)
def test_a_closed_pipe_does_not_hide_a_failed_verdict(words, monkeypatch):
    unproved = Outcome(CLAIMS[0], failures=["a step does not follow"])
    monkeypatch.setattr(command, "outcome_of", lambda _: unproved)
    assert status_into_a_closed_pipe(words, monkeypatch) == 1


@pytest.mark.parametrize("words", MODES, ids=" ".join)
def test_a_closed_pipe_is_not_a_failure_itself(words, monkeypatch):
    monkeypatch.setattr(command, "outcome_of", lambda _: outcome_of("lemma-6"))
    assert status_into_a_closed_pipe(words, monkeypatch) == 0


def test_a_closed_pipe_does_not_hide_code_that_is_not_the_model():
    words = [sys.executable, "-c", WITH_A_FLIPPED_SIGN, "lemma-6", "--lemmas"]
    with closed_pipe() as pipe:
        process = subprocess.run(words, stdout=pipe, stderr=subprocess.PIPE, cwd=ROOT)
    assert (process.returncode, process.stderr) == (1, b"")


@pytest.mark.parametrize(("answer", "status"), [("unsat", 0), ("unknown", 1), ("sat", 1)])
@pytest.mark.parametrize("words", [[], ["--json"]], ids=" ".join)
def test_only_a_step_that_cvc5_confirms_passes(answer, status, words, monkeypatch):
    monkeypatch.setattr(second_solver, "confirm", lambda _: answer)
    assert proofs_check("lemma-6", "--cvc5", *words).status == status


def test_the_flags_for_coq_reach_its_check_and_its_failure_exits_with_1(monkeypatch):
    def check(coqchk):
        return command.coq.Report(confirmed=["Lemma_4"], played=1, rechecked=coqchk)

    monkeypatch.setattr(command.coq, "check", check)
    status, out, _ = proofs_check("--coq")
    assert (status, "Lemma_4" in out, "coqchk" in out) == (0, True, False)
    assert proofs_check("--coqchk", "--json").json["coq"]["rechecked"]
    assert proofs_check("--coq", "lemma-4").refused("goes only with --json")
    monkeypatch.setattr(command.coq, "check", lambda _: command.coq.Report(failure="admitted"))
    assert proofs_check("--coq").status == 1


def test_ctrl_c_gives_130_and_no_verdict(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(command, "outcome_of", outcome_of.__wrapped__)
    monkeypatch.setattr(command.CHECKER, "check", interrupted)
    assert proofs_check("lemma-6")[:2] == (130, "")
