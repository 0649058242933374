"""`eflh scenario`: a table, however it was saved, gives one game or a clear refusal."""

import json
from fractions import Fraction as F

import pytest

from eflh_ref import load_scenario

from ..helpers import EXAMPLES

CLEAN = """date,city,rain,wind,sales
2020-01-13,Oslo,0.5,1.25,3
2020-01-14,Bergen,-1.5,2,4.5
2020-01-15,Oslo,2,0.75,1
2020-01-16,Bodø,0,1,2.5
"""
LOSSES = [(["0.5", "1.25"], "3"), (["-1.5", "2"], "4.5"), (["2", "0.75"], "1"), (["0", "1"], "2.5")]
HEADING, *ROWS = CLEAN.splitlines(keepends=True)
SAVED = {
    "clean": CLEAN,
    "excel": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "unicode text": CLEAN.replace(",", "\t").encode("utf-16"),
    "western": CLEAN.encode("cp1252"),
    "continental": CLEAN.replace(",", ";").replace(".", ","),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "title": "Sales in 2020,,,,\n,,,,\n" + CLEAN + ",,,,\n",
    "quoted": "".join('"' + row.replace(",", '","') + '"\n' for row in CLEAN.splitlines()),
    "pandas": "," + HEADING + "".join(f"{n},{row}" for n, row in enumerate(ROWS)),
    "newest first": HEADING + "".join(ROWS[::-1]),
    "shuffled": HEADING + "".join(ROWS[n] for n in (2, 0, 3, 1)),
    "american dates": HEADING + "".join(f"1/{r[8:10]}/2020{r[10:]}" for r in ROWS[::-1]),
    "month names": HEADING + "".join(f"{r[8:10]} Jan 2020{r[10:]}" for r in ROWS[::-1]),
    "rounds": "t" + HEADING[4:] + "".join(row[8:] for row in ROWS),
    "no heading": "".join(ROWS),
    "trailing commas": CLEAN.replace("\n", ",\n"),
}


@pytest.mark.parametrize("way", SAVED)
def test_every_way_to_save_a_table_gives_the_same_game(scenario, way):
    outcome = scenario(SAVED[way])
    assert [(loss["a"], loss["y"]) for loss in outcome.json["losses"]] == LOSSES
    assert "left out as text" in outcome.err


@pytest.mark.parametrize(
    ("data", "words", "expected"),
    [
        (CLEAN.replace("0.75", ""), "", "line 4, column 4"),
        (CLEAN.replace("0.75", "NA"), "", "line 4, column 4"),
        (CLEAN.replace("0.75", "75%"), "", "line 4, column 4"),
        (CLEAN.replace("0.75", "=A1+1"), "", "line 4, column 4"),
        (CLEAN.replace("0.75,", ""), "", "line 4"),
        (CLEAN.replace("2020-01-15", "soon"), "", "line 4"),
        ("267,990\n525,\n416,942\n", "", "line 2, column 2 is empty"),
        (CLEAN, "--target=sale", "did you mean 'sales'"),
        (CLEAN, "--target=city", "line 2, column 2"),
        (CLEAN, "--prices", "a price must be positive"),
        (CLEAN, "--loss=logistic", "line 2, column 5: '3' is one of 4 labels"),
        (CLEAN, "--loss=linear --target=rain", "--target does not apply"),
        (HEADING + ROWS[0], "", "at least 2 rounds"),
        (b"PK\x03\x04" + bytes(40), "", "CSV"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_refusals_name_the_place(scenario, data, words, expected):
    assert scenario(data, *words.split()).refused(expected)


def test_columns_and_domain_by_name(scenario):
    words = "--target=rain --features=sales,wind --intercept --domain=box --radius=2"
    game = scenario(CLEAN, *words.split(), "--quantile=0.9", "--loss=pinball").json
    assert game["losses"][0] == {
        "name": "pinball",
        "a": ["3", "1.25", "1"],
        "y": "0.5",
        "quantile": "0.9",
    }
    assert game["domain"] == {"name": "box", "lower": ["-2"] * 3, "upper": ["2"] * 3}


def test_from_prices_to_the_best_portfolio(eflh):
    # Cover's two stocks: the even split earns 9/8 every two rounds, and ln(9/8) = 0.11778303566.
    prices = b"day,cash,stock\n3,1,1\n2,1,2\n1,1,1\n"
    words = "scenario - --prices --loss log_wealth --algorithm exp-concave --epsilon 1/2"
    game = eflh(*words.split(), stdin=prices).json
    assert [loss["r"] for loss in game["losses"]] == [["1", "2"], ["1", "0.5"]]
    assert (game["algorithm"]["alpha"], game["domain"]["name"]) == ("1", "simplex")
    for engine in ("exact", "numpy"):
        found = eflh("regret", "-", "--json", "--engine", engine, stdin=game).json
        assert [float(F(c)) for c in found["best_point"]] == pytest.approx([0.5, 0.5])
        assert float(F(found["best_loss"]["upper"])) == pytest.approx(-0.11778303566)


@pytest.mark.parametrize("name", ["nile", "macrodata"])
def test_a_scenario_is_filled_in_and_stays_the_same_game(eflh, name):
    path = EXAMPLES / f"{name}.json"
    filled = eflh("scenario", path).json
    assert {"expert", "G", "D", "horizon", "start", "precision"} <= set(filled)
    assert "G" not in json.loads(path.read_text("utf-8"))
    assert load_scenario(filled) == load_scenario(path)


def test_a_lone_feature_is_named_by_its_own_label_and_not_by_its_group(eflh):
    table = b"Details,Values,\nquarter,income,consumption\n1959Q2,1.5,2.5\n1959Q3,0.5,1.5\n"
    made = eflh("scenario", "-", "--loss", "squared", "--algorithm", "basic", stdin=table)
    assert made.json["names"] == ["income"]
