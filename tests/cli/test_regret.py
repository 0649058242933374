from pathlib import Path

import pytest

from ..helpers import EXP_CONCAVE, STEPS, fields, linear


def test_regret_of_given_plays(eflh):
    Path("plays").write_text("0\n1\n1\n")
    Path("comparators").write_text("-1\n0\n1\n")

    def measured(*words):
        return eflh("regret", "-", "--plays", "plays", "--json", *words, stdin=STEPS).json

    def exactly(text):
        return {"lower": text, "upper": text}

    def where_and_what(*words):
        found = measured(*words)
        return found["interval"], found["regret"]

    assert measured() == {
        "interval": [1, 3],
        "regret": exactly("1/2"),
        "best_point": ["-1/1"],
        "best_loss": exactly("-1/2"),
        "first_play_outside": None,
    }
    assert where_and_what("--interval", 2, 2) == ([2, 2], exactly("2/1"))
    assert where_and_what("--worst") == ([1, 2], exactly("5/2"))
    assert [row["interval"] for row in measured("--by-length")["by_length"]] == [
        [2, 2],
        [1, 2],
        [1, 3],
    ]
    assert measured("--dynamic")["regret"] == exactly("5/2")
    moving = measured("--dynamic", "--comparators", "comparators")
    assert (moving["regret"], moving["path_length"]["l1"]) == (exactly("3/2"), "2/1")


def test_regret_shows_a_violated_bound(eflh):
    Path("plays").write_text("1\n" * 100)
    out = eflh("regret", "-", "--plays", "plays", stdin=fields(losses=[linear(1)] * 100)).out
    assert "(holds, but is vacuous)" in out
    assert "(VIOLATED)" in out


PORTFOLIO = fields(
    algorithm=EXP_CONCAVE | {"alpha": 1},
    domain={"name": "simplex", "dimension": 2},
    losses=[{"name": "log_wealth", "r": r} for r in ([1.2, 0.8], [1.1, 0.9], [0.7, 1.3])],
)


def measured(eflh, log, *words):
    Path("plays.csv").write_text(log)
    return eflh("regret", "-", "--plays", "plays.csv", *words, stdin=PORTFOLIO)


def test_plays_outside_the_domain_are_named_and_no_bound_is_judged(eflh):
    report = measured(eflh, "50,50\n" * 3).out
    assert "-13.8" in report and "round 1 is outside the domain" in report
    assert "holds" not in report
    assert measured(eflh, "0.5,0.5\n0.6,0.5\n2,-1\n", "--json").json["first_play_outside"] == 2
    rounded = measured(eflh, "0.5,0.5\n0.3333,0.6666\n0.1234,0.8766\n", "--json")
    assert rounded.json["first_play_outside"] is None


def test_regret_follows_the_round_column(eflh):
    assert "0.2352" in measured(eflh, "t,x1,x2\n3,0.9,0.1\n2,0.7,0.3\n1,0.5,0.5\n").out


@pytest.mark.parametrize("words", ["--worst", "--by-length", "--path-budget=1"])
def test_a_limit_is_checked_before_any_round_is_played(eflh, monkeypatch, words):
    monkeypatch.setattr("eflh_ref.cli.regret.run", None)
    game = fields(losses=[{"name": "absolute", "a": [1], "y": 0}] * 10_001)
    assert eflh("regret", "-", words, stdin=game).refused("limited to")
