"""No false alarm: every case passes a program that has the accuracy which the manual asks for."""

import re
from dataclasses import replace
from functools import cache

import pytest
from gmpy2 import mpq

from docs.examples import candidate
from docs.examples.candidate import dot, minus
from eflh_ref import assert_conforms, run
from eflh_ref.oracle import accuracy
from eflh_ref.oracle.accuracy import MARGIN, disturbed_run, largest_error, needed_tolerance
from eflh_ref.oracle.candidates import Factory
from eflh_ref.oracle.compare import first_divergence
from eflh_ref.oracle.conformance import play, play_all
from eflh_ref.oracle.suite import select, vectors
from eflh_ref.oracle.tolerances import TOLERANCE, WIDER_TOLERANCES, tolerance_for
from eflh_ref.oracle.vectors.generator import catches
from eflh_ref.protocol.digits import Printed
from eflh_ref.protocol.replies import Reply

from ..helpers import ROOT
from .candidates import Served, ShowsExperts, short_cases

# The first word of each id. The other styles send the same games again.
KINDS = sorted({vector["id"].partition("-")[0] for vector in vectors()} | {"seed"})


@cache
def cases_of_kind(kind):
    cases = select({}, long=True) if kind == "long" else short_cases()
    return [case for case in cases if case.kind == kind]


def case_named(name):
    kind = name.partition("-")[0]
    return next(case for case in cases_of_kind(kind) if case.id == name)


@pytest.mark.parametrize("kind", [*KINDS, pytest.param("long", marks=pytest.mark.long)])
def test_each_tolerance_is_the_one_that_passes_the_disturbed_references_with_a_margin(kind):
    cases = cases_of_kind(kind)
    assert cases
    in_use = {case.id: tolerance_for(case.id, TOLERANCE) for case in cases}
    assert in_use == {case.id: needed_tolerance(case.scenario) for case in cases}


def test_a_game_in_another_style_keeps_its_tolerance():
    (case,) = select({}, ids=["calls-no-predict-surrogate-lambda-ball"])
    (result,) = play_all(Served(), [case], TOLERANCE)
    assert result.tolerance == WIDER_TOLERANCES["surrogate-lambda-ball"]


@pytest.mark.parametrize(
    "name",
    [pytest.param(n, marks=pytest.mark.long) if "long" in n else n for n in WIDER_TOLERANCES],
)
def test_a_case_with_a_wider_tolerance_still_catches_its_mistake(name):
    case = case_named(name)
    by = MARGIN * WIDER_TOLERANCES[name]
    assert catches(case.scenario, run(case.scenario), case.aimed_at, by)


def test_a_program_that_is_a_thousand_times_less_accurate_is_failed(monkeypatch):
    monkeypatch.setattr(accuracy, "ACCURACY", mpq(1, 10**9))
    scenario = case_named("basic-mixed").scenario
    for direction in accuracy.DIRECTIONS:
        replies = [Reply(one.x, one.experts) for one in disturbed_run(scenario, direction)]
        assert first_divergence(scenario.setup, run(scenario), replies, TOLERANCE)


def test_errors_in_one_direction_add_up():
    # On the line, the step and the projection each add 10⁻¹²·D in every round.
    scenario = case_named("basic-level-3").scenario
    assert largest_error(scenario, ["up"]) > 3 * largest_error(scenario, ["random"]) > 2e-12


def test_a_fresh_case_gets_the_tolerance_that_it_needs(bisecting_on_the_simplex):
    amplifying = case_named("memory-ons-comeback")
    unlisted = [replace(amplifying, id=name) for name in ("unlisted", "seed-1-1")]
    results = play_all(Factory(ShowsExperts), unlisted, TOLERANCE)
    assert [result.status for result in results] == ["wrong", "passed"]


def test_the_manual_lists_the_wider_tolerances():
    manual = (ROOT / "docs/oracle.md").read_text("utf-8")
    listed = re.findall(r"^\| `([a-z0-9-]+)` \| ([0-9]e-[0-9]+) \|", manual, re.MULTILINE)
    assert {name: mpq(text) for name, text in listed} == WIDER_TOLERANCES


# Two real programs, whose iterations stop at the accuracy that the manual asks for.


@pytest.fixture
def bisecting_on_the_simplex(monkeypatch):
    """The example finds the simplex's θ by bisection, to 10⁻¹²."""
    by_sorting = candidate.project

    def project(domain, y):
        if domain["name"] != "simplex":
            return by_sorting(domain, y)
        low, high = max(y) - 1, max(y)
        while high - low > 1e-12:
            theta = (low + high) / 2
            if sum(max(entry - theta, 0) for entry in y) > 1:
                low = theta
            else:
                high = theta
        return [max(entry - (low + high) / 2, 0) for entry in y]

    monkeypatch.setattr(candidate, "project", project)


@pytest.fixture
def ons_by_coordinate_descent(monkeypatch):
    """ONS moves one coordinate of a box at a time, or two of a simplex, to within 10⁻¹²·D."""

    def newton_step(domain, D, x, A, b):
        z = list(x)

        def slope(i):
            return dot(A[i], minus(z, x)) + b[i]

        def move_in_a_box(i):
            before = z[i]
            z[i] = min(max(before - slope(i) / A[i][i], domain["lower"][i]), domain["upper"][i])
            return abs(z[i] - before)

        def move_in_a_simplex(i, j):
            best = (slope(j) - slope(i)) / (A[i][i] + A[j][j] - 2 * A[i][j])
            shift = min(max(best, -z[i]), z[j])
            z[i] += shift
            z[j] -= shift
            return abs(shift)

        axes = range(len(x))
        while True:
            if domain["name"] == "box":
                moves = [move_in_a_box(i) for i in axes]
            else:
                moves = [move_in_a_simplex(i, j) for i in axes for j in range(i)]
            if max(moves) <= 1e-12 * D:
                return z

    monkeypatch.setattr(candidate, "newton_step", newton_step)


def learner_for(fields):
    """The example, which lists its experts wherever it can tell their levels apart."""
    learner = ShowsExperts(fields)
    if learner.name != "basic" and float(fields["algorithm"]["epsilon"]) < 0.5:
        learner.experts = None
    return learner


def status_at_the_default_tolerance(name):
    return play(Factory(learner_for), case_named(name), TOLERANCE, Printed()).status


def test_a_bisecting_projection_passes(bisecting_on_the_simplex):
    assert status_at_the_default_tolerance("memory-ogd-anytime-comeback") == "wrong"
    assert assert_conforms(learner_for, domain="simplex")["skipped"] == 0


def test_an_ons_projection_by_coordinate_descent_passes(ons_by_coordinate_descent):
    assert status_at_the_default_tolerance("memory-ons-comeback") == "wrong"
    assert assert_conforms(learner_for, expert="ons", domain="box,simplex")["skipped"] == 0
