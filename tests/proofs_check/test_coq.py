"""Coq confirms the theorems and plays the vectors, and the check fails when it should."""

import os
import re
import shutil
from contextlib import nullcontext
from copy import deepcopy
from fractions import Fraction
from itertools import pairwise

import pytest

from proofs_check.__main__ import main
from proofs_check.claims import CLAIMS
from proofs_check.coq import CONFIRMS, compiler, confirmation, theorems, vectors
from proofs_check.coq.compiler import CoqFailure

from ..helpers import ROOT, outcome_of_command

FILES = sorted(compiler.SOURCES.rglob("*.v"))
READ_BY_A_SCEPTIC = ["Algorithms.v", "Setting.v", "Statements.v"]
PAGE = ROOT / "docs" / "coq.md"
# CI sets this. Then a missing Coq is a failure and not a skip, and coqchk runs too.
IN_CI = bool(os.environ.get("EFLH_REQUIRE_COQ"))
needs_coq = pytest.mark.skipif(
    not IN_CI and not shutil.which("coqc"), reason="Coq is not installed; see docs/coq.md"
)


def text_of(name):
    return next(file for file in FILES if file.name == name).read_text("utf-8")


def edited(name, old, new):
    text = text_of(name)
    assert text.count(old) == 1
    return text.replace(old, new)


def vector_named(name):
    return next(vector for vector in vectors.stored_vectors() if vector["id"] == name)


# The check itself. The proofs are built once, so one test takes both it and what needs its files.


@needs_coq
def test_coq_confirms_the_theorems_and_plays_the_vectors(tmp_path, monkeypatch):
    monkeypatch.setattr(confirmation, "TemporaryDirectory", lambda prefix: nullcontext(tmp_path))
    status, out, _ = outcome_of_command("--coqchk" if IN_CI else "--coq", program=main)
    assert status == 0, out
    assert re.findall(r"^  (\S+)", out, re.M) == [*theorems.PROPOSITIONS, *theorems.ALLOWED_AXIOMS]
    assert ("coqchk accepted" in out) == IN_CI
    played, left_out = map(int, re.findall(r"(\d+) (?:stored vectors|are left out)", out))
    assert played + left_out == len(vectors.stored_vectors())
    assert f"play {played} of the {played + left_out} stored" in PAGE.read_text("utf-8")

    # The audit asks Coq, so it does not rest on the search for the word `Admitted`.
    for old, new, complaint in [
        ("exact basic_recursion. Qed.", "Admitted.", "assume Theorems.lemma_6"),
        ("Theorem lemma_6 :", "Theorem another :", "Theorems.lemma_6 was not found"),
        ("Lemma_6.\nProof. exact basic_recursion.", "True.\nProof. easy.", "expected to have"),
    ]:
        compiler.run_script(tmp_path, "Theorems", edited("Theorems.v", old, new))
        with pytest.raises(CoqFailure, match=complaint.replace(" ", r"\s+")):
            theorems.audit(tmp_path)


def test_with_no_coq_the_check_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    status, _, err = outcome_of_command("--coq", program=main)
    assert status == 2
    assert "apt-get install --no-install-recommends coq" in err


# Negative controls. Each is one edit to a copy of the sources.


def control(name, file, old, new, complaint, marks=()):
    return pytest.param(file, old, new, complaint, id=name, marks=marks)


CONTROLS = [
    control("false-constant", "Statements.v", "<= 6 * power x", "<= 5 * power x", "Inequalities.v"),
    control("admitted-lemma", "Theorems.v", "exact basic_covering. Qed", "Admitted", "`Admitted`"),
    control("changed-schedule", "Algorithms.v", "<? lifespan a)", "<? lifespan a - 1)", "Lives.v"),
    *(
        control(*row, marks=pytest.mark.long)
        for row in [
            ("theorem-3-constant", "Statements.v", "36 * G", "1 / 36 * G", "Theorems.v"),
            ("short-lives-1", "Algorithms.v", "4 * period", "2 * period", "BasicSchedule.v"),
            ("short-lives-2", "Algorithms.v", ":= 4 * l", ":= l", "FullSchedule.v"),
            ("flipped-sign", "Algorithms.v", "#1 + eta", "#1 - eta", "Multiplicative.v"),
            (
                "generated-name",
                "Sums.v",
                "intros H; apply Rle_anti",
                "intro; apply Rle_anti",
                "Sums.v",
            ),
            # The theorems hold from any starts, so only the vectors can notice this one.
            ("cold-start", "Binary64.v", "if warm then last else x", "x", "warm-"),
        ]
    ),
]


@needs_coq
@pytest.mark.parametrize(("file", "old", "new", "complaint"), CONTROLS)
def test_a_wrong_edit_fails_the_check(file, old, new, complaint, tmp_path, monkeypatch):
    compiler.copy_sources(tmp_path)
    (tmp_path / file).write_text(edited(file, old, new), "utf-8")
    monkeypatch.setattr(compiler, "SOURCES", tmp_path)
    status, out, _ = outcome_of_command("--coq", program=main)
    assert status == 1
    assert complaint in out.partition("FAILED")[2]


# The comparison with the stored plays.


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda plays: plays[:-1], "played 9 rounds, not 10"),
        (lambda plays: [*plays, plays[-1]], "played 11 rounds, not 10"),
        (lambda plays: [play[:1] for play in plays], "round 1:"),
        (lambda plays: [*plays[:-1], [plays[-1][0], float("nan")]], "round 10:"),
        (lambda plays: [*plays[:-1], [plays[-1][0], plays[-1][1] + 2e-9]], "round 10:"),
    ],
    ids=["short", "long", "lost-coordinate", "nan", "just-too-far"],
)
def test_a_wrong_run_fails(spoil, complaint):
    vector = vector_named("warm-basic-ogd-box-linear")
    plays = [[float(number) for number in play] for play in vector["plays"]]
    assert vectors.error_of(plays, vector) < Fraction(1, 10**15)
    with pytest.raises(CoqFailure, match=complaint):
        vectors.error_of(spoil(plays), vector)


@needs_coq
def test_the_plays_come_from_coq_and_follow_the_scenario(tmp_path):
    compiler.copy_sources(tmp_path)
    for name in ("Algorithms", "Binary64"):
        compiler.compile_file(tmp_path, name)
    warm = vector_named("warm-exp-concave-ons-simplex-squared")
    cold = deepcopy(warm)
    cold["id"], cold["scenario"]["warm_start"] = "cold", False
    with pytest.raises(CoqFailure, match=r"^cold, round \d+: Coq played"):
        vectors.play_vectors(tmp_path, [warm, cold])


def test_each_algorithm_is_played_with_its_experts_from_both_starts():
    played = {
        (scenario["algorithm"]["name"], scenario["expert"]["name"], "warm_start" in scenario)
        for vector in vectors.stored_vectors()
        if not vectors.reason_to_leave_out(vector)
        and (scenario := vector["scenario"])["algorithm"].get("levels") != "distinct"
    }
    in_the_theorems = [("basic", "ogd"), ("full", "ogd")]
    in_the_theorems += [("exp-concave", "ons"), ("exp-concave", "ogd-strongly-convex")]
    assert {(*pair, warm) for pair in in_the_theorems for warm in (False, True)} <= played


# The sources.


def test_every_proposition_is_asked_for_and_is_in_the_manual():
    stated = re.findall(r"^Definition ([A-Z]\w+) :=", text_of("Statements.v"), re.MULTILINE)
    assert sorted(stated) == sorted(theorems.PROPOSITIONS)
    assert set(CONFIRMS) <= {claim.id for claim in CLAIMS}
    page = PAGE.read_text("utf-8")
    assert [name for name in (*stated, *theorems.ALLOWED_AXIOMS) if f"`{name}`" not in page] == []
    assert compiler.TESTED_VERSION in page


@pytest.mark.parametrize("name", READ_BY_A_SCEPTIC)
def test_the_statements_stand_apart_from_the_proofs(name):
    assert not re.search(r"\b(Proof|Qed|Defined|Ltac|ltac)\b", text_of(name))
    required = re.findall(r"From EFLH Require \w+ (\w+)", text_of(name))
    assert {f"{other}.v" for other in required} <= set(READ_BY_A_SCEPTIC)


def test_the_sources_are_short_and_each_lemma_says_what_it_is_for():
    lines = [line for file in FILES for line in file.read_text("utf-8").splitlines()]
    assert len(lines) < 3500
    assert [line for line in lines if len(line) > 100] == []
    lemmas = [pair for pair in pairwise(lines) if pair[1].startswith(("Lemma ", "Theorem "))]
    assert [lemma for comment, lemma in lemmas if not comment.endswith(". *)")] == []
