"""Units, separators, missing values, and the lines around a table's body."""

import pytest

from .helpers import features, ratios, ratios_of, table, targets

DAYS = ["Date,x,y", "2024-01-02,1.5,1", "2024-01-03,-0.5,2", "2024-01-04,0.2,3"]


def test_currency_signs_are_ignored_with_a_note(portfolio):
    lines = ["01/17/2024,$10.50,$21.00", "01/16/2024,$10.70,$21.10", "01/12/2024,$10.60,$20.90"]
    outcome = portfolio(table("Date,AAA,BBB", *lines))
    assert ratios(outcome) == ratios_of("10.6 20.9", "10.7 21.1", "10.5 21")
    assert "the currency sign is ignored in 'AAA', 'BBB'" in outcome.err


def test_percentages_are_hundredths(scenario):
    outcome = scenario(table("Date,x,y", "2024-01-02,1.5%,0.3%", "2024-01-03,-0.5%,0.1%"))
    assert (features(outcome), targets(outcome)) == ([[0.015], [-0.005]], [0.003, 0.001])
    assert "percentages are divided by 100 in 'x', 'y'" in outcome.err


def test_a_continental_spreadsheet(scenario):
    text = table(
        "Umsätze 2024;;",
        "Stand:;05.03.2024;",
        "Datum;Menge;Umsatz",
        "15.01.2024;1.200;1.234,50 €",
        "14.01.2024;950;−980,00 €",
        "Summe;2.150;254,50 €",
    )
    outcome = scenario(text)
    assert (features(outcome), targets(outcome)) == ([[950], [1200]], [-980, 1234.5])
    assert outcome.json["names"] == ["Menge"]


@pytest.mark.parametrize(("mark", "other"), [(".", "comma"), (",", "point")])
@pytest.mark.parametrize("delimiter", ";\t")
def test_a_mark_that_may_separate_thousands_is_ambiguous(portfolio, mark, other, delimiter):
    lines = ["02.01.2024;1_010;21", "03.01.2024;998;22", "14.01.2024;1_002;20"]
    text = table("Datum;AAA;BBB", *lines).replace("_", mark).replace(";", delimiter)
    assert portfolio(text).refused("line 2, column 2", "ambiguous", "--decimal")
    assert ratios(portfolio(text, "--decimal", other)) == ratios_of("1010 21", "998 22", "1002 20")
    decimals = ratios_of("1.01 21", "998 22", "1.002 20")
    assert ratios(portfolio(text, "--decimal", mark)) == decimals


def test_commas_that_part_no_columns_are_noted(scenario):
    outcome = scenario(table("0,1", "2,25", "3,5"))
    assert targets(outcome) == [0.1, 2.25, 3.5]
    assert "the commas are read as decimal marks" in outcome.err


def test_a_stray_decimal_mark_is_blamed(scenario):
    text = table("x;y", "0,5;1,25", "0.75;2,5", "1,5;3")
    assert scenario(text).refused("line 3, column 1: '0.75' is not a number if ',' is the decimal")


@pytest.mark.parametrize("gap", [".", "", "NA", "null", "NaN", "#N/A", "?"])
def test_drop_missing_drops_the_row_and_says_so(scenario, gap):
    text = table("DATE,RATE", "2024-01-02,4.1", f"2024-01-03,{gap}", "2024-01-04,4.2")
    assert scenario(text).refused("line 3, column 2", "--drop-missing")
    outcome = scenario(text, "--drop-missing")
    assert targets(outcome) == [4.1, 4.2]
    assert "dropped 1 row with a missing value, the first at line 3" in outcome.err


def test_drop_missing_looks_only_at_the_columns_in_use_and_the_date(scenario):
    lines = ["2024-01-05,,1,4", ",a,1,9", "2024-01-03,b,,3", "2024-01-02,c,NA,2", "2024-01-01,d,1,"]
    outcome = scenario(table("date,remark,x,y", *lines), "--drop-missing", "--exclude=x")
    assert targets(outcome) == [2, 3, 4]
    assert "dropped 2 rows" in outcome.err


def test_drop_missing_drops_no_damaged_cell(scenario):
    text = table(*DAYS).replace("-0.5", "-0.5.")
    assert scenario(text, "--drop-missing").refused("line 3, column 2: '-0.5.' is not a number")


@pytest.mark.parametrize(
    "footer", ["\nSource: our own survey", "Total,1.2,6", "(3 rows)", "\nDownloaded,2024-03-01"]
)
def test_a_footer_is_skipped_with_a_note(scenario, footer):
    outcome = scenario(table(*DAYS, footer))
    assert targets(outcome) == [1, 2, 3]
    assert f"skipped as a footer: line {5 + footer.count(chr(10))}" in outcome.err


@pytest.mark.parametrize(
    "title", ["Rain in 2024", "Station,1044\nHeight,52.5\n", "lat,lon,height,zone\n52,13,38,GMT\n"]
)
def test_a_title_is_skipped_with_a_note(scenario, title):
    outcome = scenario(table(title, *DAYS))
    assert (targets(outcome), outcome.json["names"]) == ([1, 2, 3], ["x"])
    assert "skipped as a title: line 1" in outcome.err


def test_an_empty_row_is_skipped_with_a_note(scenario):
    outcome = scenario(table(*DAYS[:2], ",,", *DAYS[2:]))
    assert targets(outcome) == [1, 2, 3]
    assert "skipped as empty: line 3" in outcome.err


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([*DAYS, "2024-01-0"], "line 5"),
        ([*DAYS, "2024-01-05,0.1"], "line 5 has 2 columns"),
        (["x,y", "1.5,1", "2.5,3", "oops,1"], "line 4, column 1"),
        (["name,x,y", "a,1.5,1", "b,2.5,3", "c,0.5,2d,1,4"], "line 4 has 5 columns"),
        (["y", "1.52.5", "0.5", "4"], "line 2, column 1"),
        (["x,y", "NA,NA", "2.5,1", "3.5,2"], "line 2, column 1"),
        (["x,y", "1.5,(2.5)", "2.5,1", "3.5,2"], "line 2, column 2"),
        (["0,1,2", "2,1,5", "3,2,4"], "line 1 could be a heading or data"),
        (["city,y", "Oslo,1.52.5", "Rome,0.5", "Bern,4"], "line 2, column 2"),
        (["1.5,NA", "2.5,1", "3.5,2"], "line 1, column 2"),
    ],
)
def test_a_damaged_row_passes_for_no_title_or_footer(scenario, lines, expected):
    assert scenario(table(*lines)).refused(expected)


def test_a_hash_before_every_row_is_no_comment(scenario):
    outcome = scenario(table("order,x,y", "#1001,0.5,1", "#1002,0.1,2", "#1003,0.3,3"))
    assert (features(outcome), targets(outcome)) == ([[0.5], [0.1], [0.3]], [1, 2, 3])


def test_a_comment_below_the_heading_is_noted(scenario):
    outcome = scenario(table("# orders", "order,x,y", "#1001,0.5,1", "A2,0.1,2", "B3,0.3,3"))
    assert targets(outcome) == [2, 3]
    assert "skipped as a comment: line 3, '1001 0.5 1'\n" in outcome.err


@pytest.mark.parametrize(
    "heading", ["date,7203,6758,9984", "country,2019,2020,2021", "country,<5,<18,65+", ",0,1,2"]
)
def test_a_heading_may_have_numbers(scenario, heading):
    labels = ["Chad", "Peru"] if "country" in heading else ["2024-01-02", "2024-01-03"]
    outcome = scenario(table(heading, f"{labels[0]},1.5,2.5,1", f"{labels[1]},0.5,3.5,2"))
    assert (targets(outcome), outcome.json["names"]) == ([1, 2], heading.split(",")[1:3])


def test_columns_aligned_with_spaces_and_a_tab(scenario):
    outcome = scenario(table('18.0   8   307.0\t"ford torino"', '15.0   6   350.0\t"buick 320"'))
    assert (features(outcome), targets(outcome)) == ([[18, 8], [15, 6]], [307, 350])
