"""Marks for missing values are the user's to name, and are never data or text in silence."""

import pytest

from .helpers import features, ratios, ratios_of, table, targets


def dated(heading, *rows):
    """The table with a column of dates before these."""
    return table(f"date,{heading}", *(f"2020-01-0{n},{row}" for n, row in enumerate(rows, 1)))


@pytest.mark.parametrize("mark", ["-999", "-99.99", "9999", "-200"])
def test_a_number_that_looks_like_a_mark_gives_one_warning(scenario, mark):
    text = dated("rain,temp", "0.1,0.3", f"{mark},0.4", f"{mark},{mark}", "0.5,0.2", "0.0,0.1")
    untold = scenario(text, "--drop-missing")
    assert len(targets(untold)) == 5
    assert untold.err.count("warning") == 1
    assert f"line 3, column 2: '{mark}' is read as a number" in untold.err
    told = scenario(text, "--drop-missing", f"--missing={mark}")
    assert targets(told) == [0.3, 0.2, 0.1]
    assert "warning" not in told.err


@pytest.mark.parametrize("cells", ["999 600 400", "99 98 99", "0 50 0 50", "-200 1 2 3"])
def test_a_number_that_may_well_be_data_gives_none(scenario, cells):
    outcome = scenario(dated("a,y", *(f"{cell},1" for cell in cells.split())))
    assert outcome.status == 0
    assert "warning" not in outcome.err


def test_a_word_among_numbers_is_refused_with_the_way_on(scenario):
    text = dated("a,y", "0.1,1", "ND,ND", "0.2,3", "0.4,4")
    assert scenario(text, "--drop-missing").refused("line 3, column 2: 'ND'", "--missing ND")
    assert scenario(text, "--missing=ND").refused("line 3, column 2", "--drop-missing")
    assert targets(scenario(text, "--missing=ND", "--drop-missing")) == [1, 3, 4]


def test_a_target_that_is_mostly_marks_does_not_pass_to_its_neighbour(scenario):
    text = dated("a,b,y", "0.1,0.2,ND", "0.3,0.1,ND", "0.2,0.6,ND", "0.4,0.5,4", "0.5,0.7,5")
    assert scenario(text, "--drop-missing").refused("line 2, column 4: 'ND'", "--missing ND")
    told = scenario(text, "--missing=ND", "--drop-missing")
    assert (features(told), targets(told)) == ([[0.4, 0.5], [0.5, 0.7]], [4, 5])


def test_several_marks_are_known_in_any_spelling(scenario):
    text = dated("a,y", "0.1,1", "***,2", "0.3,-999.00", "nd,4", "0.5,5")
    marks = ["--missing=***", "--missing=-999", "--missing=ND"]
    assert targets(scenario(text, *marks, "--drop-missing")) == [1, 5]


def test_the_columns_that_leave_no_row_are_named(portfolio):
    rows = ["1.2,7.2,N/A,0.8,", "1.3,7.1,N/A,0.7,", "1.1,N/A,3.2,0.8,", "1.2,N/A,3.1,0.9,"]
    text = dated("AAA,OLD,NEW,BBB,", *rows)
    assert portfolio(text, "--drop-missing").refused("in 'OLD', 'NEW' leave", "--exclude")
    rest = portfolio(text, "--exclude=OLD,NEW")
    assert ratios(rest) == ratios_of("1.2 0.8", "1.3 0.7", "1.1 0.8", "1.2 0.9")
