"""The table of parts against conditions: it is full, it is true, and its conditions catch bugs."""

import json
from itertools import pairwise
from pathlib import Path

import pytest
from gmpy2 import mpq

from docs.examples.candidate import EFLH
from docs.experiments.survey import Measured, case_ids, measured_record
from eflh_ref import assert_conforms, load_scenario
from eflh_ref.oracle.candidates import Factory
from eflh_ref.oracle.conformance import Result, play_all
from eflh_ref.oracle.coverage import Coverage
from eflh_ref.oracle.suite import select, vectors
from eflh_ref.oracle.table.conditions import COLUMNS, CONDITIONS, NEW_KIND, TWIN
from eflh_ref.oracle.table.games import games
from eflh_ref.oracle.table.records import records
from eflh_ref.oracle.table.steps import ROWS
from eflh_ref.oracle.tolerances import TOLERANCE
from eflh_ref.scenario.format import describe, setup_fields

from ..helpers import ROOT, fields, linear
from .candidates import edited


@pytest.mark.parametrize("condition", [*CONDITIONS, TWIN], ids=lambda condition: condition.name)
def test_a_cell_is_empty_only_where_the_table_says_that_it_cannot_exist(condition):
    cells = {cell for record in records().values() for cell in record.met}
    empty = {row for row in ROWS if (row, condition.name) not in cells}
    assert empty == set(condition.impossible)


def test_every_part_follows_a_game_of_another_kind():
    cheap = [case for case in select({}, fresh=0, all=True) if case.record.work < 4_500]
    met = Coverage([Result(case, "passed", round=1) for case in cheap]).met
    assert [row for row in ROWS if NEW_KIND.name not in met[row]] == []


def test_each_field_of_start_tells_some_twins_apart_and_they_are_played_in_a_row():
    cases = select({}, fresh=0, all=True)
    changed = {
        case.id.rpartition("-")[2]
        for before, case in pairwise(cases)
        if any(condition == TWIN.name for _, condition in case.record.met)
        if games()[case.id].follows == before.id
    }
    assert changed == {
        "G",
        "D",
        "horizon",
        "start",
        "domain",
        "epsilon",
        "levels",
        "alpha",
        "lambda",
    }


def test_all_plays_every_case_that_has_a_record():
    assert len(case_ids()) == len(set(case_ids()))
    played = {case.plain_id for case in select({}, fresh=0, all=True)}
    assert played == set(records()) >= {vector["id"] for vector in vectors()}


# Measuring a case again derives its tolerance from the disturbed references, too.


def test_a_sample_of_the_records_is_what_measuring_gives():
    cheap = [name for name, record in records().items() if record.work < 3_000]
    assert [name for name in cheap[::12] if measured_record(name) != records()[name]] == []


@pytest.mark.long
@pytest.mark.parametrize("kind", sorted({name.partition("-")[0] for name in case_ids()}))
def test_every_record_is_what_measuring_gives(kind):
    names = [name for name in case_ids() if name.startswith(f"{kind}-")]
    assert [name for name in names if measured_record(name) != records().get(name)] == []


def cells_of(**changes):
    return Measured(load_scenario(fields(**changes))).met(TOLERANCE)


def test_a_wide_game_counts_only_if_it_is_dense_and_reaches_the_plays():
    box = {"name": "box", "lower": [-1] * 33, "upper": [1] * 33}
    dense = [linear(*[1] * 33)] * 3
    sparse = [linear(1, *[0] * 32)] * 3
    assert ("ogd", "wide") in cells_of(domain=box, losses=dense)
    assert ("ogd", "wide") not in cells_of(domain=box, losses=sparse)
    assert ("ogd", "wide") not in cells_of(domain=box, losses=dense, G=10**9)


def test_a_domain_meets_a_condition_only_if_its_projection_acts():
    assert ("box", "tiny G") in cells_of(losses=[linear(1e-20)] * 4)
    inside = cells_of(losses=[linear(1e-22)] * 4, G=1e-20)
    assert ("ogd", "tiny G") in inside and ("box", "tiny G") not in inside


# For some conditions: a part, and a bug in the Python example that no vector shows.
BUGS = {
    "old age": ("ogd-anytime", "sqrt(age))", "sqrt(min(age, 4096)))"),
    "middle age": ("ogd-strongly-convex", '["lambda"] * age)', '["lambda"] * min(age, 255))'),
    "very wide": ("logistic", "dot(a, x))", "dot(a[: 256 if 'y' in loss else None], x))"),
    "huge G": ("ons", "(self.beta * D) ** 2", "max(self.beta * D, 1e-18 * (G < 1e30)) ** 2"),
}


@pytest.mark.parametrize(
    "condition",
    [pytest.param(name, marks=pytest.mark.long) if name == "old age" else name for name in BUGS],
)
def test_the_cheapest_case_of_a_cell_catches_a_bug_in_it(eflh, condition):
    row, *change = BUGS[condition]
    fitting = [name for name, record in records().items() if (row, condition) in record.met]
    name = min((n for n in fitting if "surrogate" not in n), key=lambda n: records()[n].work)
    case = select({}, ids=[name])
    assert play_all(Factory(EFLH), case, TOLERANCE)[0].status == "passed"
    namespace = {"__name__": "mine"}
    exec(Path(edited(*change)[-1]).read_text("utf-8"), namespace)
    assert play_all(Factory(namespace["EFLH"]), case, TOLERANCE)[0].status == "wrong"


def test_cheap_cases_come_first():
    cases = [case for case in select({}, all=True) if case.kind != "twin"]
    assert all(case.kind in ("basic", "full", "exp") for case in cases[:100])
    costly = [case.record.work for case in cases if case.record.work > 5_000]
    assert costly == sorted(costly) == [case.record.work for case in cases[-len(costly) :]]


def test_exitfirst_stops_at_the_first_failure(eflh, tmp_path):
    outcome = eflh("check", "-x", "--all", *edited("1 + expert.eta *", "1 - expert.eta *"))
    assert outcome.status == 1
    assert " 1 wrong, 0 crashed" in outcome.out and "since one failure ends it" in outcome.out
    with pytest.raises(AssertionError, match=" 1 wrong, 0 crashed"):
        assert_conforms(lambda game: EFLH(game | {"G": 9.0}), exitfirst=True, save=tmp_path)


def test_the_manual_defines_each_condition_in_the_table_s_words():
    manual = (ROOT / "docs/oracle.md").read_text("utf-8")
    for condition in COLUMNS:
        assert f"| {condition.name} | {condition.words} |" in manual
        assert all(reason in manual for reason in condition.impossible.values())


@pytest.mark.long
def test_every_message_is_json_within_the_lengths_that_the_manual_states():
    def number(text):
        assert len(text) <= 400

    for case in select({}, all=True):
        losses = [{"loss": describe(loss, mpq)} for loss in case.scenario.losses[:40]]
        for n, message in enumerate([setup_fields(case.scenario.setup, mpq), *losses]):
            line = case.style.line({"op": "update", **message}, 2 * n)
            assert len(line) <= 2**16
            json.loads(line, parse_float=number, parse_int=number)
