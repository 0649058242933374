"""`python -m proofs_check` exits with 0 only if every check passed, whoever reads its output."""

import os
import subprocess
import sys

import pytest

from proofs_check import __main__ as command
from proofs_check.claims import CLAIMS, outcome_of
from proofs_check.evidence import second_solver
from proofs_check.evidence.verdicts import Outcome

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
    outcome = outcome_of_command("lemma-6", "--cvc5", *words, program=command.main)
    assert outcome.status == status
