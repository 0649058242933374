"""Broken proofs, which the checker must reject."""

from dataclasses import replace

import pytest

from proofs_check.checker import solvers
from proofs_check.checker.kernel import Checker, Rejected
from proofs_check.checker.logic import Proof, Statement, define, recursion, series
from proofs_check.checker.terms import Symbol, eq, ln, sqrt
from proofs_check.claims import CHECKER, CLAIMS
from proofs_check.evidence import twins
from proofs_check.evidence.counterexamples import Finding
from proofs_check.evidence.verdicts import Proved, Refuted, check_twin, judge
from proofs_check.facts import ln_above
from proofs_check.notation import HALF, m, n, x, y
from proofs_check.statements import inequalities

FALSE = Statement("false", [x >= 0], x >= 1)
total = series("test_total", [n], 2 * n)
GAUSS = Statement("Gauss", [n >= 0], eq(total(n), n * (n + 1)))


def proof(write=lambda p: p.qed(), measure=None):
    write(result := Proof(measure))
    return result


def check(statement, steps, allowed=(), others=()):
    return Checker(allowed, {statement: steps, **dict(others)}).check(statement)


def by_induction(p):
    p.qed(total.unfold(n), p.earlier(n=n - 1))


def test_a_sound_proof_lists_what_it_assumes():
    lemma, goal = Statement("lemma", [x >= 1], ln(x) <= x), Statement("goal", [], ln(3) <= 3)
    others = {lemma: proof(lambda p: p.qed(ln_above()))}
    theorem = check(goal, proof(lambda p: p.qed(lemma(x=3))), [ln_above], others)
    assert (theorem.assumes, theorem.lemmas) == ({ln_above}, {lemma})


def test_an_induction_is_a_base_and_a_step():
    assert len(check(GAUSS, proof(by_induction, n)).scripts) == 2
    with pytest.raises(Rejected, match=r"\(base\)"):
        check(replace(GAUSS, conclusion=eq(total(n), n * (n + 1) + 1)), proof(by_induction, n))
    with pytest.raises(Rejected, match=r"\(step\)"):
        check(replace(GAUSS, conclusion=eq(total(n), n * n)), proof(by_induction, n))


@pytest.mark.parametrize(
    ("statement", "steps", "words"),
    [
        (FALSE, proof(), "not shown to follow"),
        (FALSE, Proof(), "does not reach"),
        (FALSE, proof(lambda p: p.have(x >= 0)), "does not reach"),
        (FALSE, proof(lambda p: p.qed(p.have(x >= 2))), "step 1"),
        (FALSE, proof(lambda p: p.qed(Proof().have(x >= 2))), "not an earlier one"),
        (FALSE, proof(lambda p: p.qed(p.identity(x, x * x))), "two sides differ"),
        (FALSE, proof(lambda p: p.qed(FALSE())), "its own proof"),
        (FALSE, proof(lambda p: p.qed(p.earlier())), "not an induction"),
        (FALSE, proof(lambda p: p.qed(p.earlier(x=x / 2)), x), "not on an integer"),
        (FALSE, proof(lambda p: p.qed(replace(FALSE, name="wish")())), "not on the allow-list"),
        (replace(FALSE, hypotheses=[x < 0, x > 0]), proof(), "contradict"),
        (Statement("in place", [n >= 0], n >= 1), proof(lambda p: p.qed(p.earlier()), n), "base"),
        (Statement("no floor", [], n >= 1), proof(lambda p: p.qed(p.earlier(n=n - 1)), n), "base"),
        (Statement("real", [x > 0], x >= 1), proof(), "not shown"),
        (Statement("by zero", [], eq(x / x, 1)), proof(), "not shown"),
        (Statement("root", [], eq(sqrt(x) * sqrt(x), x)), proof(), "not shown"),
        (Statement("unlisted", [x > 0], ln(x) <= x), proof(), "not shown"),
    ],
)
def test_a_broken_proof_is_rejected(statement, steps, words):
    with pytest.raises(Rejected, match=words):
        check(statement, steps)


def test_a_cycle_through_a_lemma():
    other = replace(FALSE, name="other")
    with pytest.raises(Rejected, match="its own proof"):
        check(
            FALSE, proof(lambda p: p.qed(other())), others={other: proof(lambda p: p.qed(FALSE()))}
        )


def test_a_lemma_keeps_its_hypotheses_and_its_integers():
    whole = Statement("whole", [n > 0], n >= 1)
    for use, words in [
        (whole(n=HALF), "must be an integer"),
        (whole(m=0), "no single"),
        (whole(n=0), "not shown"),
    ]:
        with pytest.raises(Rejected, match=words):
            check(FALSE, proof(lambda p, use=use: p.qed(use)), others={whole: proof()})


def test_a_given_hypothesis_cannot_be_dropped():
    leaning = Statement("leaning", [x >= 0], x >= 1, given=[FALSE])
    others, goal = {leaning: proof(lambda p: p.qed(FALSE()))}, replace(leaning, given=[])
    with pytest.raises(Rejected, match="lacks a hypothesis"):
        check(goal, proof(lambda p: p.qed(leaning())), others=others)


def test_a_definition_cannot_smuggle_in_an_assumption():
    for attempt in (
        lambda: define("f", [x], x + y),
        lambda: define("f", [x, x], x),
        lambda: recursion("f", [n], 0, lambda before: before.head(n) + 1, "Int"),
        lambda: recursion("f", [n], 0, lambda before: before + HALF, "Int"),
        lambda: recursion("f", [x], 0, lambda before: before, "Real"),
    ):
        with pytest.raises(TypeError):
            attempt()


def test_floats_and_branches_cannot_enter_a_formula():
    for attempt in (lambda: x + 0.5, lambda: min(x, y), lambda: Symbol("f")(m, 0.1)):
        with pytest.raises(TypeError):
            attempt()


def test_a_solver_that_gives_up_proves_nothing(monkeypatch):
    monkeypatch.setattr(solvers, "RESOURCE_LIMIT", 1)
    with pytest.raises(Rejected, match="unknown"):
        Checker(CHECKER.allowed, CHECKER.proofs).check(inequalities.lemma_6)


def test_a_twin_must_really_be_false():
    with pytest.raises(Rejected, match="not shown to be false"):
        check_twin(replace(twins.lemma_6, false=inequalities.lemma_6), CHECKER)


@pytest.mark.parametrize(
    "evidence",
    [
        Proved([FALSE], twins.lemma_6),
        Proved([inequalities.lemma_6], twins.lemma_14),
        Refuted(lambda: Finding(False, "it holds here")),
    ],
)
def test_bad_evidence_leaves_a_claim_open(evidence):
    outcome = judge(replace(CLAIMS[0], printed=evidence, repaired=None), CHECKER, [])
    assert (outcome.printed, outcome.as_recorded) == ("open", False)
