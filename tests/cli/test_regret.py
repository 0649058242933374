import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from ..helpers import EXP_CONCAVE, STEPS, fields, linear, squared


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
        "total_loss": exactly("0/1"),
        "start_loss": exactly("0/1"),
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


@pytest.mark.parametrize("words", ["--worst", "--audit", "--by-length", "--path-budget=1"])
def test_a_limit_is_checked_before_any_round_is_played(eflh, monkeypatch, words):
    monkeypatch.setattr("eflh_ref.cli.regret.run", None)
    game = fields(losses=[{"name": "absolute", "a": [1], "y": 0}] * 10_001)
    assert eflh("regret", "-", words, stdin=game).refused("limited to")


def test_a_domain_that_cannot_reach_the_targets_is_noted_with_the_cure(eflh):
    Path("level.csv").write_text("Year,flow\n2001,410\n2002,455\n2003,430\n2004,520\n")

    def regret(*flags, json=()):
        scenario = eflh("scenario", "level.csv", "--loss=squared", "--algorithm=basic", *flags)
        return eflh("regret", "-", *json, stdin=scenario.out.encode())

    assert "cannot reach the targets; widen it with --radius" in regret("--domain=ball").out
    assert "cannot reach" in regret("--domain=ball", json=["--json"]).err
    widened = regret("--domain=ball", "--radius", 1000).out
    assert "453.75" in widened and "cannot reach" not in widened


def test_the_best_point_has_its_names_and_the_learners_loss_is_beside_its_own(eflh):
    Path("plays").write_text("0,0\n0,0\n")
    box = {"name": "box", "lower": [-9, -9], "upper": [9, 9]}
    game = fields(domain=box, losses=[squared(2, 1, 0), squared(3, 0, 1)], names=["age", "a\nb"])
    assert eflh("regret", "-", "--plays", "plays", stdin=game).out.splitlines()[:5] == [
        "regret, on [1, 2]: 13",
        "  best point: age = 2, 'a\\nb' = 3",
        "  its total loss: 0",
        "  the learner's total loss: 13",
        "  the total loss of never leaving the start: 13",
    ]
    for words, total in [("--interval 2 2", "9/1"), ("--dynamic", "13/1")]:
        found = eflh("regret", "-", "--plays=plays", "--json", *words.split(), stdin=game).json
        assert found["total_loss"] == {"lower": total, "upper": total}


def test_order_settles_the_rows_of_a_log(eflh):
    log = "t,x1,x2\n3,0.9,0.1\n2,0.7,0.3\n1,0.5,0.5\n"
    as_written = measured(eflh, "0.9,0.1\n0.7,0.3\n0.5,0.5\n").out
    assert measured(eflh, log, "--order", "file").out == as_written
    assert "0.2352" in measured(eflh, log, "--order", "t").out
    assert eflh("regret", "-", "--order", "t", stdin=PORTFOLIO).refused("--plays")


@pytest.mark.parametrize("words", ["--dynamic", "--path-budget=1/2"])
def test_dynamic_regret_is_held_against_theorem_11_with_kinks_on_a_ball(eflh, words):
    game = fields(
        algorithm=EXP_CONCAVE | {"alpha": "derived"},
        domain={"name": "ball", "center": [0, 0], "radius": 1},
        losses=[{"name": "absolute", "a": [1, 1], "y": y, "ridge": 1} for y in (1, -1, 1)],
    )
    assert "Theorem 11 bound: " in eflh("regret", "-", words, stdin=game).out


def test_the_audit_finds_a_violation_away_from_the_worst_interval(eflh):
    unit = {"name": "box", "lower": [0], "upper": [1]}
    algorithm = {"name": "full", "epsilon": "1/4"}
    game = fields(algorithm=algorithm, domain=unit, losses=[linear(1)] * 1000)
    Path("plays").write_text("1\n" * 200 + "0.01\n" * 800)

    worst = eflh("regret", "-", "--plays=plays", "--worst", stdin=game)
    assert worst.status == 0 and "on [1, 1000]: 208" in worst.out
    assert "VIOLATED" not in worst.out and "only this interval was judged" in worst.out
    assert "the bounds of the scenario's algorithm, full" in worst.out

    audit = eflh("regret", "-", "--plays=plays", "--audit", stdin=game)
    assert audit.status == 1
    assert audit.out.count("(holds, but is vacuous)") == 2 and "(VIOLATED)" in audit.out
    assert "the bounds of the scenario's algorithm, full" in audit.out


def test_an_audit_for_a_program(eflh):
    game = fields(algorithm={"name": "full", "epsilon": "1/4"}, losses=[linear(1)] * 100)
    Path("plays").write_text("1\n" * 100)
    assert eflh("regret", "-", "--audit", stdin=game).status == 0
    answer = eflh("regret", "-", "--audit", "--json", "--plays=plays", stdin=game)
    assert answer.status == 1
    audits = json.loads(answer.out)["audit"]
    assert (audits["paper"]["verdict"], audits["paper"]["vacuous"]) == ("holds", True)
    computed = audits["computed"]
    assert (computed["verdict"], computed["vacuous"]) == ("violated", False)
    s, t = computed["interval"]
    # In each round the play 1 loses 1, and the point −1 gains 1.
    assert Fraction(computed["regret"]["lower"]) == 2 * (t - s + 1) > Fraction(computed["bound"])


def test_what_cannot_be_audited_is_refused(eflh):
    assert measured(eflh, "0.5,0.5\n0.5,0.5\n2,-1\n", "--audit").refused("round 3 is outside")
    baseline = fields(algorithm={"name": "saol"}, losses=[linear(1)] * 4)
    assert eflh("regret", "-", "--audit", stdin=baseline).refused("bounds")


def test_by_length_says_that_it_judged_no_bound(eflh):
    answer = eflh("regret", "-", "--by-length", stdin=STEPS)
    assert answer.status == 0 and "no bound was judged; use --audit" in answer.out


@pytest.mark.parametrize("words", ["--worst", "--audit", "--interval 1 1", "--dynamic"])
@pytest.mark.parametrize("plays", ["--engine=numpy", "--plays=plays"])
def test_a_play_that_rounding_left_outside_violates_nothing(eflh, words, plays):
    # The float 0.1 is above 1/10, so its regret in round 1 is above G·D.
    tenth = {"name": "box", "lower": [0], "upper": [0.1]}
    game = fields(domain=tenth, start=[0.1], losses=[linear(1), linear(-1)])
    Path("plays").write_text("0.10000000149\n0\n")
    answer = eflh("regret", "-", plays, *words.split(), stdin=game)
    assert answer.status == 0 and "holds" in answer.out and "VIOLATED" not in answer.out


def test_a_mixture_of_forecasts_that_hardly_moves_is_told_to_centre_them(eflh):
    random = np.random.default_rng(0)
    y = 100 + random.normal(0, 5, 300)
    forecasts = y[:, None] + random.normal(0, [0.5, 3, 3], (300, 3)) + [0, 6, 3]
    losses = [squared(target, *row) for target, row in zip(y.round(2), forecasts.round(2))]
    game = fields(domain={"name": "simplex", "dimension": 3}, losses=losses)
    answer = eflh("regret", "-", "--engine=numpy", stdin=game).out
    assert answer.count("note:") == 1 and "centre them" in answer


@pytest.mark.parametrize("words", ["--worst", "--audit", "--by-length", "--path-budget=1"])
def test_the_surrogate(eflh, words):
    algorithm = {"name": "surrogate", "epsilon": "1/2", "alpha": "derived"}
    game = fields(algorithm=algorithm, losses=[squared(1), squared(0)] * 3)
    answer = eflh("regret", "-", words, stdin=game)
    assert answer.status == 0 and ("holds" in answer.out) != (words == "--by-length")
