"""Broken proofs, which the checker must reject."""

import inspect
import operator
import os
import re
import signal
import threading
from dataclasses import replace
from itertools import product
from random import Random
from types import SimpleNamespace

import pytest

from proofs_check import model
from proofs_check.checker import solvers
from proofs_check.checker.kernel import Checker, Rejected
from proofs_check.checker.logic import (
    Definition,
    Proof,
    Statement,
    Unfolding,
    Use,
    define,
    recursion,
    series,
)
from proofs_check.checker.terms import Symbol, Term, as_term, both, eq, ln, sqrt
from proofs_check.claims import CHECKER, CLAIMS
from proofs_check.evidence.counterexamples import Case
from proofs_check.evidence.evaluate import Evaluator
from proofs_check.evidence.negative_controls import NEGATIVE_CONTROLS
from proofs_check.evidence.verdicts import Proved, Refuted, check_negative_control, judge
from proofs_check.facts import ln_above
from proofs_check.notation import HALF, k, m, n, x, y
from proofs_check.report.table import assumed
from proofs_check.statements import inequalities, regret, shipped

from ..helpers import ROOT

FALSE = Statement("false", [x >= 0], x >= 1)
total = series("test_total", [n], 2 * n)
GAUSS = Statement("Gauss", [n >= 0], eq(total(n), n * (n + 1)))


def proof(write=lambda p: p.qed(), measure=None):
    """The proof whose steps `write` adds. With a `measure`, it is an induction."""
    result = Proof(measure)
    write(result)
    return result


def check(statement, steps, allowed=(), others=()):
    """Check the proof `steps`, with these facts allowed and these other proofs on file."""
    return Checker(allowed, {statement: steps, **dict(others)}).check(statement)


def by_induction(p):
    """Write the usual proof of Gauss's sum."""
    p.qed(total.unfold(n), p.earlier(n=n - 1))


def test_a_sound_proof_lists_what_it_assumes():
    lemma = Statement("lemma", [x >= 1], ln(x) <= x)
    goal = Statement("goal", [], ln(3) <= 3)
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


def test_a_failed_step_gives_its_line_its_goal_and_the_values_that_z3_found():
    steps = Proof()
    steps.qed()
    line = inspect.currentframe().f_lineno - 1
    with pytest.raises(Rejected) as failure:
        check(Statement("square", [n >= 2, n <= 9], n * n < 81), steps)
    assert f"'square', step 1 at tests/proofs_check/test_checker.py:{line}:" in str(failure.value)
    assert "goal: ((n * n) < 81)" in str(failure.value)
    assert "fails at n = 9." in str(failure.value)


def test_a_true_step_that_lacks_a_reason_shows_a_value_that_ln_cannot_have():
    with pytest.raises(Rejected, match=r"ln\(x\) = [1-9]"):
        check(Statement("unlisted", [eq(x, 1)], ln(x) < 1), proof())


def test_a_step_that_a_helper_makes_has_the_line_of_its_lemma():
    places = {step.place for steps in CHECKER.proofs.values() for step in steps.steps}
    assert [place for place in places if re.search("registry|checker", place)] == []


def test_an_interrupt_of_z3_is_no_answer():
    """z3 cannot settle x³ + y³ = z³, so the signal comes while it is at work."""
    hard = solvers.smtlib([m > 0, n > 0, k > 0, eq(m**3 + n**3, k**3)], solvers.MIXED)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            for _ in range(50):
                solvers.ask_z3(hard)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)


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
        lambda: recursion("f", [n], 0, lambda before: define("g", [n], before)(n) + x, "Real"),
        lambda: recursion("f", [x, n], 0, lambda f: define("g", [x, n], f)(x, n) + x, "Real"),
        lambda: recursion("f", [n], 0, lambda before: before.head(n) + 1, "Int"),
        lambda: type("Sly", (Definition,), {}),
        lambda: Term("+", (x, x >= 0), "Real"),
        lambda: Term(HALF, (), "Int"),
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


def test_a_negative_control_must_really_be_false():
    with pytest.raises(Rejected, match="not shown to be false"):
        check_negative_control(
            replace(NEGATIVE_CONTROLS[inequalities.lemma_6], false=inequalities.lemma_6), CHECKER
        )


@pytest.mark.parametrize(
    "evidence",
    [
        Proved([FALSE]),
        Proved([inequalities.basic_monotone]),  # It has no negative control.
        Refuted(lambda: Case(False, "it holds here")),
    ],
)
def test_bad_evidence_leaves_a_claim_open(evidence):
    outcome = judge(replace(CLAIMS[0], printed=evidence, repaired=None), CHECKER)
    assert (outcome.printed, outcome.as_recorded) == ("open", False)


@pytest.mark.parametrize(
    "reasons",
    [
        lambda: [define("f", [x], x).unfold(x), define("f", [x], x + 1).unfold(x)],
        lambda: [define("T", [], 0 * model.D).unfold(), model.setting()],
        lambda: [Unfolding(model.play_loss.body.head, [x])],
        lambda: [Use(SimpleNamespace(**vars(ln_above), formula=x >= 1), {})],
        lambda: [SimpleNamespace(statement=ln_above, values={}, grants=())],
        lambda: [total.unfold(HALF)],
    ],
    ids=[
        "twice",
        "a model's name",
        "a model's symbol",
        "a mock fact",
        "a mock use",
        "off its sort",
    ],
)
def test_nothing_in_a_proof_adds_an_assumption(reasons):
    with pytest.raises(Rejected):
        check(FALSE, proof(lambda p: p.qed(*reasons())), CHECKER.allowed)


def test_a_statement_cannot_be_changed_afterward():
    hypotheses = [x >= 1]
    statement = Statement("true", hypotheses, x >= 1)
    hypotheses.clear()
    assert len(statement.hypotheses) == 1


def test_no_proof_reaches_round_the_interface():
    files = [*(ROOT / "proofs_check/proofs").rglob("*.py"), ROOT / "proofs_check/link/proofs.py"]
    sources = "".join(file.read_text("utf-8") for file in files)
    assert re.findall(r"setattr|__dict__|vars\(|kernel|solvers|import (?:z3|sys|os)", sources) == []


def claim_of(statement, **changes):
    """A claim whose only evidence is the proof of this statement."""
    return replace(CLAIMS[0], printed=Proved([statement]), repaired=None, **changes)


def test_a_theorem_given_itself_is_conditional():
    copy = replace(regret.theorem_3, name="a copy")
    circular = replace(regret.theorem_3, given=[copy])
    checker = Checker(CHECKER.allowed, {circular: proof(lambda p: p.qed(copy()))})
    outcome = judge(claim_of(circular), checker)
    assert (outcome.printed, assumed(outcome)["hypotheses"]) == ("conditional", ["a copy"])


def test_a_given_is_discharged_only_by_a_proof_of_it():
    needed = Statement("needed", [y >= 2], y * y >= 4)
    true = Statement("", [y >= 2], y * y >= 4)
    leaning = Statement("leaning", [x >= 2], x * x >= 3, given=[needed])
    weaker = replace(true, conclusion=y >= 0)
    narrower = replace(true, hypotheses=[y >= 3])
    others = dict.fromkeys([true, weaker, narrower], proof())
    others[leaning] = proof(lambda p: p.qed(needed(y=x)))

    def granted(by):
        steps = proof(lambda p: p.qed(leaning().granted(by)))
        return check(replace(leaning, given=[]), steps, others=others)

    assert granted(true).lemmas == {true, leaning}
    for wrong in (weaker, narrower, needed):
        with pytest.raises(Rejected):
            granted(wrong)


@pytest.mark.parametrize("hypotheses", [[model.T > 2, model.T < 3], [ln(x) > x]])
def test_hypotheses_that_nothing_meets_prove_no_claim(hypotheses):
    empty = Statement("empty", hypotheses, both(*hypotheses))
    outcome = judge(claim_of(empty), Checker([], {empty: proof()}))
    assert outcome.printed == "open"
    assert re.search("no values|contradict", outcome.failures[0])


def test_a_shipped_bound_that_is_too_large_is_rejected():
    left, right = shipped.theorem_3.conclusion.args
    with pytest.raises(Rejected):
        check(replace(shipped.theorem_3, conclusion=eq(5 * left, right)), proof())


def random_case(random):
    """A statement about fresh definitions, and a proof that throws every kind of reason at it."""
    made = []

    def term(atoms, depth=2):
        if not depth or random.random() < 0.3:
            return as_term(random.choice([*atoms, *atoms, 0, 1, 2]))
        if made and random.random() < 0.5:
            return random.choice(made)(random.choice([n, n - 1]))
        if random.random() < 0.15:
            return definition(atoms)(n)
        operation = random.choice([operator.add, operator.sub, operator.mul])
        return operation(term(atoms, depth - 1), term(atoms, depth - 1))

    def definition(atoms):
        made.append(
            define("f", [n], term(atoms, 1))
            if random.random() < 0.5
            else recursion("f", [n], random.randint(0, 1), lambda f: term([f, n], 1), "Int")
        )
        return made[-1]

    def formula():
        return random.choice([operator.le, operator.lt, eq])(term([n, x]), term([n, x]))

    definition([n])
    statement = Statement("random", [formula() for _ in range(random.randint(0, 1))], formula())
    steps = Proof(random.choice([None, n, -n, n * n]))
    places = [n, n - 1, n + 1, 0]
    reasons = [one.unfold(place) for one in made for place in places]
    reasons += [steps.earlier(n=place) for place in places if steps.measure is not None]
    if random.random() < 0.2:
        reasons.append(steps.have(formula(), *reasons))
    steps.qed(*random.sample(reasons, random.randint(len(reasons) // 2, len(reasons))))
    return statement, steps


def accepted_and_false(cases):
    """How many of so many random proofs are accepted, and how many of those prove a falsehood."""
    accepted, false = 0, 0
    for seed in range(cases):
        try:
            statement, steps = random_case(Random(seed))
            check(statement, steps)
        except (Rejected, TypeError):
            continue
        on, places = Evaluator({}), product(range(-2, 5), (-1, 0, HALF, 3))
        accepted += 1
        false += not all(on.at(statement.formula, n=n, x=x) for n, x in places)
    return accepted, false


def test_whatever_random_proof_is_accepted_is_true():
    accepted, false = accepted_and_false(600)
    assert (accepted > 30, false) == (True, 0)


def test_that_property_fails_for_an_induction_that_need_not_descend(monkeypatch):
    honest = Checker._premise

    def careless(self, use, proof, statement, theorem):
        premise = honest(self, use, proof, statement, theorem)
        return premise.args[1] if isinstance(use, Use) else premise

    monkeypatch.setattr(Checker, "_premise", careless)
    assert accepted_and_false(200)[1] > 0
