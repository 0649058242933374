"""No false alarm: every case passes a program that has the accuracy which the manual asks for."""

import re
from dataclasses import replace

import numpy as np
import pytest
from gmpy2 import mpq

from docs.examples import candidate
from docs.examples.candidate import dot, minus
from eflh_ref import assert_conforms, run
from eflh_ref.oracle import accuracy
from eflh_ref.oracle.accuracy import MARGIN, disturbed_run, largest_error
from eflh_ref.oracle.candidates import Factory
from eflh_ref.oracle.compare import first_divergence
from eflh_ref.oracle.conformance import play, play_all
from eflh_ref.oracle.suite import select, vectors
from eflh_ref.oracle.table.games import games
from eflh_ref.oracle.table.records import records
from eflh_ref.oracle.tolerances import TOLERANCE
from eflh_ref.oracle.vectors.generator import catches
from eflh_ref.protocol.digits import Printed
from eflh_ref.protocol.replies import Reply

from ..helpers import ROOT
from .candidates import Served, ShowsExperts

WIDER = {
    name: records()[name].tolerance
    for name in (vector["id"] for vector in vectors())
    if records()[name].tolerance > TOLERANCE
}


def case_named(name):
    return select({}, ids=[name])[0]


def test_a_game_in_another_style_keeps_its_tolerance():
    (case,) = select({}, ids=["calls-no-predict-surrogate-lambda-ball"])
    (result,) = play_all(Served(), [case], TOLERANCE)
    assert result.tolerance == mpq("2e-9")


@pytest.mark.parametrize("name", WIDER)
def test_a_vector_with_a_wider_tolerance_still_catches_its_mistake(name):
    case = case_named(name)
    by = MARGIN * WIDER[name]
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
    assert {name: mpq(text) for name, text in listed} == WIDER
    assert max(records()[name].tolerance for name in games() if name in records()) <= mpq("1e-7")


# Real programs, whose iterations stop at the accuracy that the manual asks for.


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


@pytest.fixture
def ons_by_the_manual_s_active_set_method(monkeypatch):
    """The spec's method for a box or a simplex, with the manual's rules for floats."""

    def newton_step(domain, D, x, A, b):
        A = np.array(A)
        y = x - np.linalg.solve(A, b)
        on_simplex = domain["name"] == "simplex"
        lower = np.array(domain.get("lower", [0.0] * len(x)))
        upper = np.array(domain.get("upper", [np.inf] * len(x)))
        z = np.array(candidate.project(domain, y), float)
        held = (z == lower) | (z == upper)
        seen = set()
        while True:
            free = np.flatnonzero(~held)
            face = A[np.ix_(free, free)]
            step = -np.linalg.solve(face, (A @ (z - y))[free])
            if on_simplex:
                along_ones = np.linalg.solve(face, np.ones(len(free)))
                step -= along_ones * step.sum() / along_ones.sum()
            bounds = np.where(step > 0, upper[free], lower[free])
            room = [(end - z[i]) / s if s else np.inf for i, s, end in zip(free, step, bounds)]
            fraction = min([1, *room])
            z[free] += fraction * step
            if fraction < 1 and len(free) > on_simplex:
                blocked = np.argmin(room)
                z[free[blocked]], held[free[blocked]] = bounds[blocked], True
                continue
            v = A @ (z - y)
            v -= v[free].mean() if on_simplex else 0
            wrong = held * (lower < upper) * np.where(z == lower, -v, v) / A.diagonal()
            if wrong.max() < 1e-14 * D or held.tobytes() in seen:
                return z.tolist()
            seen.add(held.tobytes())
            held[wrong.argmax()] = False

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
    assert assert_conforms(learner_for, algorithm="exp-concave", domain="simplex")["ok"]


def test_an_ons_projection_by_coordinate_descent_passes(ons_by_coordinate_descent):
    assert status_at_the_default_tolerance("memory-ons-comeback") == "wrong"
    assert assert_conforms(learner_for, algorithm="basic", expert="ons", domain="box,simplex")["ok"]


@pytest.mark.long
@pytest.mark.parametrize(
    ("method", "filters"),
    [
        ("bisecting_on_the_simplex", {"domain": "simplex"}),
        ("ons_by_coordinate_descent", {"expert": "ons", "domain": "box"}),
        ("ons_by_the_manual_s_active_set_method", {"expert": "ons", "domain": "box,simplex"}),
    ],
)
def test_those_programs_pass_every_game_of_the_table(request, method, filters):
    request.getfixturevalue(method)
    assert assert_conforms(candidate.EFLH, all=True, **filters)["passed"] > 100
