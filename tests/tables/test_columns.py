"""`eflh scenario` takes the right columns, says which, and warns of those that look wrong."""

import pytest

from .helpers import features, ratios, ratios_of, table, targets

SALES = table("id,city,rain,wind,sales", "1,Oslo,0.5,1,3", "2,Bodø,1.5,2,4", "3,Oslo,2,4,1")
ONE_STOCK = table(
    "Price,Close,High,Volume",
    "Ticker,AAA,AAA,AAA",
    "Date,,,",
    "2024-01-02,10.5,11,30000",
    "2024-01-03,10.7,11.1,90000",
    "2024-01-04,10.6,10.9,20000",
)
TWO_STOCKS = table(
    "Price,Close,Close,Open,Open,Volume,Volume",
    "Ticker,AAA,BBB,AAA,BBB,AAA,BBB",
    "Date,,,,,,",
    "2024-01-02,10.5,21,10,20.2,30000,500",
    "2024-01-03,10.7,21.1,10.3,20.5,90000,600",
    "2024-01-04,10.6,20.9,10.4,20.7,20000,700",
)


def test_the_summary_says_what_was_read_and_what_was_left_out(scenario):
    outcome = scenario(SALES, "--exclude=wind", "--intercept", "--radius=2")
    assert outcome.err.splitlines() == [
        "eflh: note: read 3 rounds; the features are 'rain'",
        "eflh: note: the target is 'sales'; --target names another",
        "eflh: note: left out as an index: 'id'",
        "eflh: note: left out as text: 'city'",
        "eflh: note: left out as you asked: 'wind'",
    ]
    assert features(outcome) == [[0.5, 1], [1.5, 1], [2, 1]]
    assert outcome.json["names"] == ["rain", "intercept"]


@pytest.mark.parametrize("heading", ["", "a,a,y\n", "a,,y\n"])
def test_there_are_no_names_unless_the_heading_tells_the_features_apart(scenario, heading):
    assert "names" not in scenario(heading + table("0.5,2,3", "1.5,1,4")).json


def test_names_survive_filling_a_scenario_in(eflh, scenario):
    made = scenario(table("größe,€,y", "0.5,2,3", "1.5,1,4").encode("cp1252")).json
    assert made["names"] == ["größe", "€"]
    assert eflh("scenario", "-", stdin=made).json == made


@pytest.mark.parametrize(
    ("option", "expected"),
    [
        ("--exclude=wnd", "did you mean 'wind'"),
        ("--exclude=rain,wind,sales", "no column of numbers"),
        ("--exclude=rain --target=rain", "named twice"),
        ("--order=when", "unknown column 'when'"),
    ],
)
def test_a_wrong_choice_of_columns_is_refused(scenario, option, expected):
    assert scenario(SALES, *option.split()).refused(expected)


def test_an_id_that_counts_the_rows_is_left_out(scenario):
    outcome = scenario(table("customer_id,x,y", "1,0.5,0.2", "2,0.1,0.4", "3,0.7,0.3", "4,0.2,0.6"))
    assert features(outcome) == [[0.5], [0.1], [0.7], [0.2]]
    assert "left out as an index: 'customer_id'" in outcome.err


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["store_id,y", "7,1", "3,2", "7,3"], "looks like an id: 'store_id'"),
        (["1,0.5", "2,0.1", "3,0.7"], "looks like an id: column 1"),
    ],
)
def test_a_doubtful_column_gives_a_warning(scenario, lines, expected):
    outcome = scenario(table(*lines))
    assert outcome.status == 0
    assert any("warning" in line and expected in line for line in outcome.err.splitlines())


def test_a_volume_may_be_the_target(scenario):
    outcome = scenario(table("year,volume", "1871,1120", "1872,1160"), "--radius=2000")
    assert "warning" not in outcome.err


def test_a_volume_among_the_assets_gives_a_warning(portfolio):
    outcome = portfolio(ONE_STOCK)
    assert "the assets are 'Close AAA', 'High AAA', 'Volume AAA'" in outcome.err
    assert "warning: read as data, but looks like a volume: 'Volume AAA'" in outcome.err
    assert "warning" not in portfolio(ONE_STOCK, "--exclude=Volume").err


@pytest.mark.parametrize("option", ["--features=Close", "--exclude=Open,Volume", "--features=2,3"])
def test_a_label_selects_every_column_beneath_it(portfolio, option):
    outcome = portfolio(TWO_STOCKS, option)
    assert ratios(outcome) == ratios_of("10.5 21", "10.7 21.1", "10.6 20.9")
    assert outcome.json["names"] == ["AAA", "BBB"]


@pytest.mark.parametrize("units", [",degC,-,MW", "day,[C],[%],[MW]", "day,,,", ",K,K,K"])
def test_names_are_not_those_of_a_row_of_units(scenario, units):
    rows = ["2021-03-11,1.5,0.4,3", "2021-03-12,2.5,0.5,4"]
    assert scenario(table("date,temp,rain,load", units, *rows)).json["names"] == ["temp", "rain"]


def test_nor_is_a_name_the_only_unit_in_its_row(scenario):
    assert scenario(table("temp,load", "degC,", "1.5,3", "2.5,4")).json["names"] == ["temp"]


def test_a_log_is_matched_by_the_names_above_the_units_or_else_says_so(scenario, regret):
    rows = ["2021-03-11,1.5,0.4,3", "2021-03-12,2.5,0.5,4", "2021-03-13,0.5,0.7,5"]
    made = scenario(table("date,temp,humidity,load", ",degC,-,MW", *rows))
    for heading, play in [("temp,humidity", "0.9,0.1"), ("humidity,temp", "0.1,0.9")]:
        outcome = regret(made, log=table(heading, *[play] * 3))
        # The residuals are 1.61, 1.7 and 4.48.
        assert "the learner's total loss: 25.5525" in outcome.out
        assert "3.020092807" in outcome.out
    outcome = regret(made, log=table("u,v", *["0.9,0.1"] * 3))
    assert "the heading 'u', 'v' does not match the scenario's names" in outcome.err


def test_true_and_false_are_1_and_0(scenario):
    rows = ["0.1,True,FALSE,1", "0.3,False,TRUE,2"]
    assert features(scenario(table("temp,sat,sun,y", *rows))) == [[0.1, 1, 0], [0.3, 0, 1]]
    alone = scenario(table("e1,e2,y", "true,false,true", "false,false,false"))
    assert (features(alone), targets(alone)) == ([[1, 0], [0, 0]], [1, 0])


def test_true_and_false_are_no_asset(portfolio):
    outcome = portfolio(table("AAA,BBB,is_open", "10,20,True", "11,19,True", "12,21,True"))
    assert outcome.json["names"] == ["AAA", "BBB"]


def test_true_and_false_in_the_last_column_may_be_a_feature_or_the_target(scenario):
    text = table("y,sun", "0.1,True", "0.3,False")
    assert scenario(text).refused("column 'sun'", "--target")
    assert targets(scenario(text, "--target=sun")) == [1, 0]
    assert features(scenario(text, "--target=y")) == [[1], [0]]


@pytest.mark.parametrize("cell", ["", "NA", "ND", "5 kg"])
def test_a_last_column_without_numbers_is_not_passed_over_in_silence(scenario, cell):
    text = table("a,y", f"0.1,{cell}", f"0.2,{cell}")
    assert "warning: 'y' cannot be the target, so column 'a' is" in scenario(text).err
    assert "warning" not in scenario(text, "--target=a").err


def test_a_merged_cell_heads_the_columns_that_it_spanned(portfolio):
    merged = TWO_STOCKS.replace("Close,Close,Open,Open,Volume,Volume", "Close,,Open,,Volume,")
    assert portfolio(merged, "--features=Close").json["names"] == ["AAA", "BBB"]


def test_one_column_beneath_a_label_is_named_by_both_labels(scenario):
    assert scenario(TWO_STOCKS, "--target=Close").refused("'Close AAA', 'Close BBB'")
    outcome = scenario(TWO_STOCKS, "--target=Close BBB", "--features=Close")
    assert (features(outcome)[0], targets(outcome)[0]) == ([10.5], 21)


def test_a_given_delimiter_is_obeyed(portfolio):
    text = table(
        "Date,AAA|close,BBB|close", "2024-01-02,10,21", "2024-01-03,11,22", "2024-01-04,9,20"
    )
    outcome = portfolio(text, "--delimiter=comma")
    assert ratios(outcome) == ratios_of("10 21", "11 22", "9 20")
    assert outcome.json["names"] == ["AAA|close", "BBB|close"]
    assert portfolio(text, "--delimiter=semicolon").refused("no rows of numbers")


# Labels.


@pytest.mark.parametrize(
    ("positive", "negative"),
    [("True", "False"), ("yes", "no"), ("Y", "N"), ("g", "b"), ("1", "0"), ("1", "-1"), ("4", "2")],
)
@pytest.mark.parametrize("heading", ["", "x1,x2,clicked\n"])
def test_logistic_takes_any_two_labels(scenario, heading, positive, negative):
    rows = table(f"0.5,0.3,{positive}", f"0.1,0.7,{negative}", f"0.4,0.2,{positive}")
    outcome = scenario(heading + rows, "--loss=logistic")
    assert targets(outcome) == [1, -1, 1]
    assert features(outcome) == [[0.5, 0.3], [0.1, 0.7], [0.4, 0.2]]
    assert f"the label '{positive}' is +1 and '{negative}' is -1" in outcome.err


def test_true_and_false_are_the_labels_even_after_a_feature_of_0_and_1(scenario):
    text = table("x1,x2,clicked", "0.5,1,True", "0.1,0,False", "0.3,0,True", "0.9,1,False")
    assert targets(scenario(text, "--loss=logistic")) == [1, -1, 1, -1]


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("sick,group", ["a", "b", "a"]),
        ("sick,class", ["a", "b", "a"]),
        ("sick,checked", ["yes", "yes", "yes"]),
        ("sick,smoker,city", ["no,Oslo", "yes,Rome", "no,Bern"]),
        ("label,smoker", ["no", "yes", "no"]),
    ],
)
def test_0_and_1_are_the_labels_before_other_text(scenario, heading, words):
    text = table(f"x,{heading}", *map(",".join, zip(["0.5,1", "0.1,0", "0.3,0"], words)))
    assert targets(scenario(text, "--loss=logistic")) == [1, -1, -1]


def test_a_third_label_is_refused_with_its_line(scenario):
    text = table("x,y", "1,yes", "2,no", "3,maybe", "4,No", "5,YES")
    assert scenario(text, "--loss=logistic").refused("line 4, column 2", "'maybe'")


# Prices and ratios.

PRICES = table("AAA,BBB", "10,200", "12,190", "15,180")
PRICES_FROM_1 = table("AAA,BBB", *(f"1.{n:02},0.{99 - n}" for n in range(12)))
RATIOS = table("AAA,BBB", "1.01,0.99", "0.98,1.02", "1.005,1")


@pytest.mark.parametrize("prices", [PRICES, PRICES_FROM_1])
def test_prices_without_the_flag_give_a_warning(scenario, portfolio, prices):
    assert "if they are prices, add --prices" in scenario(prices, "--loss=log_wealth").err
    assert "warning" not in portfolio(prices).err


def test_ratios_with_the_flag_give_a_warning(scenario, portfolio):
    assert "if they are ratios, leave out --prices" in portfolio(RATIOS).err
    assert "warning" not in scenario(RATIOS, "--loss=log_wealth").err


def test_returns_need_1_added(scenario, portfolio):
    returns = table("Date,AAA,BBB", "2024-01-02,0.015,0.003", "2024-01-03,-0.005,0.001")
    assert scenario(returns, "--loss=log_wealth").refused("line 3, column 2", "add 1 to each")
    assert portfolio(returns).refused("line 3, column 2", "add 1 to each")
    gains = returns.replace(",-", ",")
    assert "add 1 to each" in scenario(gains, "--loss=log_wealth").err
