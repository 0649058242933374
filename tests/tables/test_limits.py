"""A table or a log that is past a limit is refused before its cells are parsed."""

import pytest

from eflh_ref.limits import MAX_DIGITS, MAX_DIMENSION, MAX_ONS_DIMENSION

from .helpers import features, table


@pytest.fixture
def forbid_parsing(monkeypatch):
    """After a call of this, parsing a table or a log fails the test."""

    def fail(*_):
        pytest.fail("the text was parsed")

    def forbid():
        monkeypatch.setattr("eflh_ref.tables.rows._rows", fail)
        monkeypatch.setattr("eflh_ref.tables.logs._from_entries", fail)

    return forbid


def wide(columns, delimiter=",", cell="0.5"):
    return table(*[delimiter.join([cell] * columns)] * 2)


@pytest.mark.parametrize(
    ("delimiter", "cell"), [(",", "0.5"), (";", "-0,5"), ("  ", "0.5"), (",", '"1,234"')]
)
def test_too_many_columns(scenario, forbid_parsing, delimiter, cell):
    forbid_parsing()
    outcome = scenario(wide(150_000, delimiter, cell))
    assert outcome.refused("line 1 has 150,000 numbers", f"{MAX_DIMENSION:,}")


def test_too_many_columns_for_ons(scenario, forbid_parsing):
    options = ["--algorithm=exp-concave"]
    assert scenario(wide(MAX_ONS_DIMENSION + 1), *options).status == 0
    assert scenario(wide(MAX_ONS_DIMENSION + 2), *options).refused("ons is limited")
    assert len(features(scenario(wide(300), *options, "--features=1,2"))[0]) == 2
    assert scenario(wide(300), *options, "--expert=ogd").status == 0
    forbid_parsing()
    assert scenario(wide(300), *options).refused("line 1 has 300 numbers", "ons is limited")


def test_commas_in_text_are_no_columns(scenario):
    remark = '"' + "1, " * 500 + 'go"'
    text = table("remark,x,y", f"{remark},0.5,1", f"{remark},0.25,0")
    assert features(scenario(text, "--algorithm=exp-concave")) == [[0.5], [0.25]]


def test_too_many_digits(scenario, forbid_parsing):
    assert scenario(table("x,y", "1,2", "1,1e999999")).refused("line 3, column 2", "limit")
    forbid_parsing()
    assert scenario(table("x,y", "1,2", "1," + "7" * 2 * MAX_DIGITS)).refused("line 3", "digits")


@pytest.mark.parametrize(
    "log",
    ["0.5\n" * 5000, '{"x": [0.5]}\n' * 5000, str([[0.5]] * 5000)],
    ids=["table", "json lines", "json array"],
)
def test_far_too_many_plays(scenario, regret, forbid_parsing, log):
    made = scenario(table("y", "0.5", "1.5"))
    forbid_parsing()
    assert regret(made, log=log).refused("too many rows: there are more than", "has 2 rounds")
