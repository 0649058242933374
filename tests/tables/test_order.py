"""The file's order is kept, unless full dates or the rounds of a log say otherwise."""

import re
import shlex
from math import log
from pathlib import Path

import pytest

from .helpers import features, ratios, ratios_of, table, targets, upper

# Each heading has times that rise.
RISING = {
    "month and year": ("Date", ["11/2019", "12/2019", "01/2020", "02/2020"]),
    "year and month": ("", ["2021/9", "2021/10", "2021/11", "2022/1"]),
    "two-digit years": ("Date", ["12/31/66", "12/31/67", "12/31/68", "12/31/69", "12/31/70"]),
    "over a century": ("Date", [f"12/31/{year % 100:02}" for year in range(1900, 2021, 20)]),
    "day first, in digits": ("Date", ["30012020", "31012020", "01022020", "02022020"]),
    "year first, in two digits": ("Date", ["99/12/30", "99/12/31", "00/01/03"]),
    "Excel's months": ("Month", ["Dec-19", "Jan-20", "Feb-20"]),
    "quarters": ("", ["2019Q4", "2020Q1", "2020Q2"]),
    "weeks": ("week", ["2020-W53", "2021-W01", "2021-W02"]),
    "decimal years": ("Date", ["1871.09", "1871.1", "1871.11"]),
    "milliseconds": ("open_time", ["1704067200001", "1704067200020", "1704067200300"]),
    "twelve hours": ("when", ["1/13/2024 12:30 AM", "1/13/2024 11:00 AM", "1/13/2024 1:00 PM"]),
    "winter time": ("when", [f"2023-11-05 {t}" for t in ("01:30 EDT", "01:10 EST", "01:40 EST")]),
    "years": ("Year", ["2001", "2002", "2003"]),
    "years and months": ("year,month", ["2019,12", "2020,1", "2020,3"]),
    "days and times": ("date,time", ["2020-01-13,9:00", "2020-01-13,17:00", "2020-01-14,8:00"]),
}


def numbered(heading, times):
    """The lines of a table whose target counts these times."""
    return [f"{heading},y", *(f"{time},{y}" for y, time in enumerate(times, 1))]


@pytest.mark.parametrize("name", RISING)
def test_times_are_no_features_and_are_followed_with_a_note(scenario, name):
    heading, *rows = numbered(*RISING[name])
    oldest_first = scenario(table(heading, *rows))
    newest_first = scenario(table(heading, *rows[::-1]))
    assert targets(oldest_first) == targets(newest_first) == list(range(1, len(rows) + 1))
    assert features(oldest_first) == features(newest_first) == [[1]] * len(rows)
    assert "the rows are reversed" in newest_first.err
    assert "the rows are" not in oldest_first.err


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("time", ["22:00", "23:00", "00:00", "01:00"]),
        ("time", ["0:45:10", "0:30:00", "1:10:00"]),
        ("Day", ["Dec 30", "Jan 29", "Feb 28"]),
        ("Date", ["30/12", "31/12", "01/01"]),
        ("", ["2", "0", "1"]),
    ],
)
def test_what_is_no_full_date_leaves_the_order_alone(scenario, heading, cells):
    outcome = scenario(table(*numbered(heading, cells)))
    assert targets(outcome) == list(range(1, len(cells) + 1))
    assert features(outcome) == [[1]] * len(cells)


@pytest.mark.parametrize("counts", [[3, 2, 1], [2, 3, 1]])
@pytest.mark.parametrize("name", ["t", "T", "round", "steps", "Step No", "index", "id", ""])
def test_rounds_do_not_order_data_and_a_warning_says_how_they_can(scenario, name, counts):
    text = table(*numbered(name, counts))
    outcome = scenario(text)
    assert (features(outcome), targets(outcome)) == ([[1]] * 3, [1, 2, 3])
    advice = re.search(r"warning: .* does not rise.*; (--order .*) sorts them", outcome.err)
    assert targets(scenario(text, *shlex.split(advice[1]))) == [
        counts.index(count) + 1 for count in (1, 2, 3)
    ]


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("step", [300, 200, 100]),
        ("day", [3, 2, 1]),
        ("t", [4, 2, 2, 1]),
        ("time", ["11:00", "9:00"]),
    ],
)
def test_nor_does_any_other_count_that_falls(scenario, name, counts):
    outcome = scenario(table(*numbered(name, counts)))
    assert features(outcome) == [[1]] * len(counts)
    assert targets(outcome) == list(range(1, len(counts) + 1))
    assert f"--order {name} sorts" in outcome.err


def test_an_index_can_be_named_where_its_number_heads_another_column(scenario):
    text = table(",0,1", "1,0.5,2.5", "0,0.25,1.5")
    assert "--order 'column 1' sorts" in scenario(text).err
    assert targets(scenario(text, "--order=column 1")) == [1.5, 2.5]


def test_data_may_repeat_a_round(scenario, portfolio):
    text = table(*numbered("t", [1, 2, 2, 4]))
    outcome = scenario(text, "--radius=4")
    assert (features(outcome), targets(outcome)) == ([[1]] * 4, [1, 2, 3, 4])
    assert "warning" not in outcome.err
    prices = table("t,AAA,BBB", "2,11,21", "1,10,20", "2,12,23")
    assert ratios(portfolio(prices, "--order=t")) == ratios_of("10 20", "11 21", "12 23")


@pytest.mark.parametrize("name", ["steps", "period", "t", "T", "time", "year", "index", "price"])
def test_a_name_alone_makes_no_index(scenario, name):
    outcome = scenario(table(f"{name},sleep,kcal", "9100,7.5,23", "4200,6.0,19", "12050,8.1,25"))
    assert features(outcome) == [[9100, 7.5], [4200, 6], [12050, 8.1]]


def test_steps_beside_a_date_are_a_feature(scenario):
    lines = ["2024-01-01,9100,2300", "2024-01-02,4200,1900", "2024-01-03,12050,2550"]
    assert features(scenario(table("date,steps,kcal", *lines))) == [[9100], [4200], [12050]]


def test_a_year_beside_the_rounds_is_a_feature(scenario):
    assert features(scenario(table("t,year,y", "1,2001,3", "2,2002,4"))) == [[2001], [2002]]


def test_prices_that_spell_months_by_chance_are_numbers(scenario):
    outcome = scenario(table("area,price", "1500,201001", "1700,199912", "1200,200005"))
    assert targets(outcome) == [201001, 199912, 200005]


def test_a_stock_may_be_named_t(portfolio):
    outcome = portfolio(table("T,VZ,KO", "17.25,38.9,60", "17.23,39.2,61", "17.15,39.4,59"))
    assert ratios(outcome) == ratios_of("17.25 38.9 60", "17.23 39.2 61", "17.15 39.4 59")
    assert outcome.json["names"] == ["T", "VZ", "KO"]


def test_a_time_that_falls_but_is_not_followed_gives_a_warning(scenario):
    text = table("time,km,y", "45,8,1", "30,5,2", "20,12,3")
    assert features(scenario(text)) == [[45, 8], [30, 5], [20, 12]]
    assert "warning: column 'time' does not rise" in scenario(text).err
    assert features(scenario(text, "--order=time")) == [[12], [5], [8]]


@pytest.mark.parametrize(
    "times",
    [
        ['"Tuesday, March 12, 2024"', '"Monday, March 11, 2024"', '"Friday, March 8, 2024"'],
        ["2024-03-12 00:00:00 UTC", "2024-03-11 00:00:00 UTC", "2024-03-08 00:00:00 UTC"],
    ],
)
@pytest.mark.parametrize("name", ["Day", "snapped_at"])
def test_weekdays_and_time_zones(portfolio, name, times):
    rows = [f"{time},{prices}" for time, prices in zip(times, ["12,23", "11,21", "10,20"])]
    for lines in (rows, rows[::-1]):
        outcome = portfolio(table(f"{name},AAA,BBB", *lines))
        assert ratios(outcome) == ratios_of("10 20", "11 21", "12 23")


def test_unix_time_is_no_asset(portfolio, regret):
    lines = ["1704412800,13,17", "1704326400,12,18", "1704240000,11,19", "1704153600,10,20"]
    made = portfolio(table("unix,AAA,BBB", *lines))
    assert made.json["names"] == ["AAA", "BBB"]
    assert upper(regret(made, "--json"), "best_loss") == pytest.approx(-log(13 / 10))


def test_a_date_in_eight_digits_is_no_asset(portfolio, regret):
    lines = ["20240102,13,20", "20240103,12,19", "20240104,11,18"]
    made = portfolio(table("TradeDate,AAA,BBB", *lines))
    assert made.json["names"] == ["AAA", "BBB"]
    assert upper(regret(made, "--json"), "best_loss") == pytest.approx(-log(18 / 20))


@pytest.mark.parametrize(
    "dates", [["01/06/2020", "02/05/2020", "03/04/2020"], ["20/01/30", "20/01/31", "20/02/01"]]
)
def test_of_two_readings_the_one_that_agrees_with_the_file_is_taken(scenario, dates):
    outcome = scenario(table(*numbered("Date", dates)))
    assert targets(outcome) == [1, 2, 3]
    assert "the file's order is kept" in outcome.err


def test_two_readings_that_both_disagree_with_the_file_need_order(scenario):
    text = table(*numbered("Date", ["02/01/2024", "01/03/2024", "01/02/2024"]))
    assert scenario(text).refused("ambiguous", "--order file")
    assert targets(scenario(text, "--order=file")) == [1, 2, 3]
    assert targets(scenario(text, "--order=Date")) == [3, 2, 1]


def test_dates_order_data_whatever_its_rounds_say(scenario):
    text = table(*numbered("t,date", ["1,2024-01-15", "2,2024-01-14", "3,2024-01-13"]))
    assert targets(scenario(text)) == [3, 2, 1]
    assert targets(scenario(text, "--order=t")) == [1, 2, 3]


def test_an_excluded_date_still_orders_the_rows(scenario):
    text = table(*numbered("date", ["2024-01-15", "2024-01-14"]))
    assert targets(scenario(text, "--exclude=date")) == [2, 1]


MONTHS = [",Mkt,SMB", "199011,1.5,-0.3", "199012,-0.5,0.1", "199101,0.2,-0.4", "199102,0.7,0.4"]
YEARS = ["1990,12.5,3.1", "1991,8.5,1.1"]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([*MONTHS, "", *YEARS], "line 7, column 1: '1990' is not a date like the others"),
        ([*MONTHS, "", "Annual factors", MONTHS[0], *YEARS], "line 7: 'Annual factors' interrupts"),
        ([*MONTHS, "", "year,Mkt", *["1990,1.5"] * 40], "interrupts the table"),
        (numbered("date", ["11:34", "2018/10/15", "2018/10/12"]), "line 2, column 1: '11:34'"),
        (numbered("date", ["2018/10/11", "2018/02/31", "2018/10/15"]), "line 3, column 1"),
        (numbered("date", ["2018/10/11", "", "2018/10/15"]), "line 3, column 1 is empty"),
        (numbered("Datum", ["12. März 2024", "11. März 2024"]), "--order file"),
    ],
)
def test_a_refusal_blames_the_row_that_differs(scenario, lines, expected):
    assert scenario(table(*lines)).refused(expected)


def test_data_may_share_a_date_but_prices_may_not(scenario, portfolio):
    text = table("date,a,b", "2024-01-03,1,4", "2024-01-02,1,3", "2024-01-02,1,2")
    assert targets(scenario(text)) == [2, 3, 4]
    assert portfolio(text).refused("line 4: column 'date' repeats")


PRICES = table(
    "Date,AAA,BBB", "2024-01-02,10,20", "2024-01-03,12,19", "2024-01-04,15,18", "2024-01-05,18,17"
)
BEST_LOSS = -log(18 / 10)  # AAA gains in every round, so it is best to hold only that.


@pytest.mark.parametrize(
    "months", [["2019-11", "2019-12", "2020-01"], ["11/2019", "12/2019", "01/2020"]]
)
def test_a_log_is_read_by_the_same_dates(portfolio, regret, months):
    rows = [f"{month},{x}" for month, x in zip(months, ["1,0", "0.5,0.5", "0,1"])]
    wealth = 12 / 10 * (15 / 12 + 18 / 19) / 2 * 17 / 18
    for lines in (rows, rows[::-1]):
        outcome = regret(portfolio(PRICES), "--json", log=table("Date,x1,x2", *lines))
        assert upper(outcome, "regret") == pytest.approx(-log(wealth) - BEST_LOSS)
        assert ("reversed" in outcome.err) == (lines is not rows)
    kept = regret(portfolio(PRICES), "--json", "--order=file", log=table("Date,x1,x2", *lines))
    wealth = 19 / 20 * (15 / 12 + 18 / 19) / 2 * 18 / 15
    assert upper(kept, "regret") == pytest.approx(-log(wealth) - BEST_LOSS)


def test_the_rounds_and_dates_of_a_log_must_agree(portfolio, regret):
    log = table("t,date,x1,x2", *(f"{t},2024-01-{20 - t},0.5,0.5" for t in (1, 2, 3)))
    assert regret(portfolio(PRICES), log=log).refused("'t', 'date'", "--order")


def test_plays_are_matched_by_name(portfolio, regret):
    rows = [f"2024-01-0{day},0.1,0.9" for day in (3, 4, 5)]
    outcome = regret(portfolio(PRICES), "--json", log=table("Date,BBB,AAA", *rows))
    gains = [(12 / 10, 19 / 20), (15 / 12, 18 / 19), (18 / 15, 17 / 18)]
    total_loss = -sum(log(0.9 * aaa + 0.1 * bbb) for aaa, bbb in gains)
    assert upper(outcome, "regret") == pytest.approx(total_loss - BEST_LOSS)
    assert "matched by name" in outcome.err
    misplaced = regret(portfolio(PRICES), log=table("Date,w_BBB,w_AAA", *rows))
    assert misplaced.refused("'w_BBB' stands where the scenario has 'AAA'")


def test_compare_takes_order_too(eflh, portfolio):
    game = portfolio(PRICES).json
    plays = [line["x"] for line in eflh("run", "-", "--json", stdin=game).lines]
    rows = [f"{t},{x[0]},{x[1]}" for t, x in zip([30, 20, 10], plays[::-1])]
    Path("plays.csv").write_text(table("tick,x1,x2", *rows))
    assert eflh("compare", "-", "plays.csv", stdin=game).status == 1
    assert eflh("compare", "-", "plays.csv", "--order=tick", stdin=game).status == 0
    Path("plays.csv").write_text(table(*rows))
    assert eflh("compare", "-", "plays.csv", "--order=1", stdin=game).status == 0


@pytest.mark.parametrize("cells", [["9:00", "10:00", "1:00 PM"], ["run 9", "run 10", "run 11"]])
def test_order_sorts_by_times_and_by_numbered_words(scenario, cells):
    heading, *rows = numbered("when", cells)
    assert targets(scenario(table(heading, *rows[::-1]), "--order=when")) == [1, 2, 3]


def test_durations_beside_the_dates_do_not_order_the_rows_of_a_day(scenario):
    times = ["2024-01-13,0:45", "2024-01-13,0:30", "2024-01-14,0:10"]
    assert targets(scenario(table(*numbered("date,time", times)))) == [1, 2, 3]


def test_of_two_columns_of_dates_a_sorted_one_is_followed(scenario):
    born = ["1980-05-13", "1975-01-20", "1990-07-15"]
    falling = [f"{day},2024-01-{20 - n}" for n, day in enumerate(born)]
    assert targets(scenario(table(*numbered("born,joined", falling)))) == [3, 2, 1]
    unsorted = [f"{day},2024-01-{n}" for n, day in zip([15, 17, 16], born)]
    assert scenario(table(*numbered("born,joined", unsorted))).refused("'born', 'joined'")


def test_years_of_two_digits_that_hide_their_century_are_refused(scenario):
    dates = [f"12/31/{year}" for year in (10, 45, 80, 15, 60, 30)]
    assert scenario(table(*numbered("Date", dates))).refused("no full date", "--order file")


CLOCK_CHANGE = [f"2021-10-31 0{time}" for time in ("1:30", "2:00", "2:30", "2:00", "2:30", "3:00")]


def test_a_file_that_is_in_order_but_for_repeated_stamps_stays(scenario):
    text = table(*numbered("time", CLOCK_CHANGE))
    outcome = scenario(text)
    assert targets(outcome) == [1, 2, 3, 4, 5, 6]
    assert "at line 5, line 6; --order time sorts them" in outcome.err
    assert targets(scenario(text, "--order=time")) == [1, 2, 4, 3, 5, 6]


def test_a_year_and_a_month_with_a_point_between_are_no_decimal(scenario):
    months = ["1998.9", "1998.10", "1998.11", "1998.12"]
    assert targets(scenario(table(*numbered("Date", months)))) == [1, 2, 3, 4]


def test_days_that_fall_while_their_hours_rise_need_both_columns_named(scenario):
    rows = [f"2021-03-{14 + n // 3},{n % 3},0.5,{n + 1}" for n in (3, 4, 5, 0, 1, 2)]
    text = table("Date,Hour,temp,load", *rows)
    assert scenario(text).refused("--order Date,Hour")
    assert targets(scenario(text, "--order=Date,Hour")) == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize(
    ("days", "expected", "lines"),
    [("12435", [1, 2, 4, 3, 5], "line 5"), ("2211", [4, 3, 2, 1], "line 3, line 5")],
)
def test_a_stray_row_or_a_tie_moves_only_with_a_warning(scenario, days, expected, lines):
    outcome = scenario(table(*numbered("date", [f"2020-01-0{day}" for day in days])), "--radius=9")
    assert targets(outcome) == expected
    assert "warning" in outcome.err
    assert f"at {lines}; --order file" in outcome.err
