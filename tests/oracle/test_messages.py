"""A report must not mislead. Each test is one way in which it could."""

import json
import shlex
import sys
from fractions import Fraction
from itertools import count
from pathlib import Path

import numpy as np
import pytest

from docs.examples.candidate import EFLH
from eflh_ref import assert_conforms, load_scenario, run, to_numpy
from eflh_ref.cli import check
from eflh_ref.oracle import diagnosis
from eflh_ref.oracle.candidates import Factory
from eflh_ref.oracle.conformance import play_all
from eflh_ref.oracle.mistakes.catalogue import MISTAKES
from eflh_ref.oracle.resemblance import Observation, resemblance
from eflh_ref.oracle.suite import select, vectors
from eflh_ref.oracle.tolerances import TOLERANCE
from eflh_ref.scenario.run import rounds_of

from ..helpers import EXAMPLES, SERVE, fields, linear
from .candidates import EXAMPLE, ShowsExperts, edited
from .test_candidates import ONE_CASE, answering, python

FEW = ["check", "--algorithm=basic", "--expert=ogd", "--domain=box", "--loss=linear", "--cases=0"]
SQUARE = {"name": "box", "lower": [-1, -1], "upper": [1, 1]}
GRADIENTS = [(1, 0.5), (-0.5, 1), (1, 1), (0.25, -1), (1, 0), (-1, 0.5), (0.5, 0.5)]
PLANE = fields(domain=SQUARE, losses=[linear(*g) for g in GRADIENTS])
PLAYS = to_numpy([one.x for one in run(load_scenario(PLANE))])
OUTLIER = fields(losses=[linear(1)] * 5 + [linear(1e10)])
FLIPPED = MISTAKES["flipped-sign"]
HINT = "print more digits"


def printing(form):
    return edited('{"x": learner.predict()}', f'{{"x": [{form!r} % c for c in learner.predict()]}}')


def compare(eflh, rows, *options, scenario=PLANE, form="%r"):
    Path("log.csv").write_text("".join(",".join(form % float(c) for c in x) + "\n" for x in rows))
    return eflh("compare", "-", "log.csv", *options, stdin=scenario)


def test_a_pass_says_what_each_part_met_and_what_was_not_played(eflh):
    text = eflh(*FEW, "--released", *EXAMPLE).out
    assert "basic, ogd, linear: only middle age, one line" in text
    missing = text.split("Not covered:")[1]
    assert all(word in missing for word in ("exp-concave", "ons", "warm_start", "spellings"))
    met = eflh(*FEW, "--released", "--json", *EXAMPLE).json["met"]
    assert list(met) == ["basic", "ogd", "box", "linear"]
    assert met["ogd"]["middle age"] == ["basic-level-3"]


def test_a_condition_is_claimed_only_for_the_parts_that_met_it(eflh):
    cases = ["--id=basic-level-3", "--id=full-ons-ball-logistic"]
    met = eflh("check", *cases, "--json", *EXAMPLE).json["met"]
    assert [row for row in met if "middle age" in met[row]] == ["basic", "ogd", "linear"]
    assert "ons" in met
    loose = eflh("check", *cases, "--tolerance=0.1", "--json", *EXAMPLE).json["met"]
    assert not any(loose.values())


def test_state_that_leaks_is_named_and_its_replay_fails(eflh):
    words = edited(
        "learner = EFLH(message)",
        "learner = EFLH(message); learner.t += 'seen' in locals(); seen = 1",
    )
    report = eflh(*FEW, *words).out
    assert "passes in a fresh process" in report
    assert "state leaks between games" in report
    assert eflh(*shlex.split(report.split("Replay: eflh")[1].splitlines()[0])).status == 1


def test_state_that_leaks_in_a_factory(tmp_path):
    games = []

    def leaky(fields):
        games.append(learner := EFLH(fields))
        learner.t += len(games) > 1
        return learner

    with pytest.raises(AssertionError, match="state leaks"):
        assert_conforms(leaky, algorithm="basic", expert="ogd", loss="linear", save=tmp_path)


def test_rounding_is_offered_only_if_it_explains_everything(eflh):
    few = ["check", "--algorithm=basic", "--expert=ogd-anytime", "--domain=box", "--cases=0"]
    assert HINT in eflh(*few, *printing("%.6f")).out
    assert HINT in eflh(*few, *printing("%g")).out
    small_bug = eflh(*few, *edited("1 + expert.eta *", "1 + 1.01 * expert.eta *"))
    assert small_bug.status == 1 and HINT not in small_bug.out


def test_a_wrong_whole_number_is_never_rounding(eflh):
    reply = """{"x": learner.predict(), "experts": [
        {"born": e.born, "level": [4, 8, 32, 512].index(e.lifespan), "x": e.x,
         "lifespan": e.lifespan + 4, "share": e.w / sum(m.w for m in learner.alive)}
        for e in learner.alive]}"""
    report = eflh(*FEW, *edited('{"x": learner.predict()}', reply)).out
    assert "should be 4, but is 8" in report and HINT not in report


def test_twelve_places_still_pass_and_what_they_cannot_show_is_skipped(eflh):
    outcome = eflh("check", "--algorithm=basic", "--expert=ogd", "--domain=box", *printing("%.12f"))
    assert outcome.status == 0
    assert "too few digits for a domain so small" in outcome.out
    assert "%.17g" in outcome.out


@pytest.mark.parametrize("word", ["nan", "-nan", "-nan(ind)", "inf", "-inf", "NaN", "Infinity"])
def test_what_is_not_a_number_is_not_debug_text(eflh, word):
    report = eflh(*ONE_CASE, *python(answering(f"[{word}]"))).out
    assert "finite number" in report and "debug" not in report


@pytest.mark.parametrize("form", ["%r", "%.4f"])
def test_a_log_that_is_a_round_out(eflh, form):
    ahead, behind = [*PLAYS[1:], (0.5, 0.5)], [PLAYS[0], *PLAYS[:-1]]
    assert "one round ahead" in (report := compare(eflh, ahead, form=form).out)
    assert "line 6" not in report
    assert "one round behind" in compare(eflh, behind, form=form).out
    assert compare(eflh, ahead, "--json", form=form).json["rounds_ahead"] == 1


@pytest.mark.parametrize("form", ["%.4f", "%.4g", "%.3e"])
def test_the_first_gap_that_the_printed_digits_cannot_explain(eflh, form):
    wrong = [*PLAYS[:4], *(PLAYS[4:] + 0.01)]
    report = compare(eflh, wrong, form=form).out
    assert report.startswith("FAIL: round 5") and HINT not in report
    assert HINT in compare(eflh, PLAYS, form=form).out


def test_a_scenario_that_tests_nothing(eflh):
    assert "tests next to nothing" in (report := compare(eflh, [[0]] * 6, scenario=OUTLIER).out)
    assert "PASS" not in report
    assert not compare(eflh, PLAYS, "--json").json["tests_nothing"]
    Path("outlier.json").write_text(json.dumps(OUTLIER))
    assert "NOTHING TESTED" in eflh("check", "--scenario=outlier.json", *python(answering([0]))).out


# Each loss presses the start into a corner, so only the projection keeps the play there.
PRESSED = fields(domain=SQUARE, start=[-1, -1], losses=[linear(1, 0.5)] * 4)


def test_a_scenario_whose_play_is_held_still_by_the_projection_tests_that(eflh):
    Path("pressed.json").write_text(json.dumps(PRESSED))
    report = eflh("check", "--scenario=pressed.json", *EXAMPLE).out
    assert "PASS" in report and "never leaves its start" in report and "nothing" not in report
    unprojected = edited("min(max(entry, low), high)", "min(entry, high)")
    assert eflh("check", "--scenario=pressed.json", *unprojected).status == 1
    log = compare(eflh, [[-1, -1]] * 4, "--json", scenario=PRESSED).json
    assert not log["tests_nothing"]


@pytest.mark.parametrize(("gap", "is_offered"), [(2.6e-5, False), (6e-8, True)])
def test_single_precision_is_offered_only_for_a_first_gap_of_its_size(eflh, gap, is_offered):
    rows = [[-1, -1]] * 3 + [[-1, -1 + gap * 2**0.5]]
    assert (HINT in compare(eflh, rows, scenario=PRESSED).out) == is_offered


def test_single_precision_is_not_offered_once_a_step_has_agreed_to_sixteen_digits(eflh):
    assert HINT not in compare(eflh, [*PLAYS[:2], *(PLAYS[2:] + 1e-7)]).out
    assert HINT in compare(eflh, PLAYS.astype(np.float32)).out


def test_a_point_that_strays_within_a_wide_tolerance_is_not_blamed_on_the_weights():
    class SkipsProjections(ShowsExperts):
        def update(self, loss):
            super().update(loss)
            for expert in self.alive:
                expert.x = [entry + 1e-8 * (entry == 0) for entry in expert.x]

    class SlowWeights(ShowsExperts):
        def update(self, loss):
            super().update(loss)
            self.alive[0].w *= 1.001

    cases = select({}, ids=["memory-ogd-anytime-comeback"])
    (stray,) = play_all(Factory(SkipsProjections), cases, TOLERANCE)
    assert "share" in stray.divergence.quantity
    assert (stray.divergence.step, stray.divergence.fault) == ("step or weight", "unknown")
    assert play_all(Factory(SlowWeights), cases, TOLERANCE)[0].divergence.fault == "weight"


def test_an_ordinary_case_is_shrunk_in_preference_to_an_extreme_one(eflh):
    extreme = next(v["id"] for v in vectors() if v["id"].startswith("scale-basic"))
    words = edited('game["G"], game["D"]\n', 'game["G"] * 1.01, game["D"]\n')
    report = eflh("check", f"--id={extreme}", "--id=basic-mixed", "--json", *words).json
    assert (report["wrong"], report["failure"]["id"]) == (2, "basic-mixed")


def test_the_failure_is_printed_before_shrinking_which_has_a_time_limit(eflh, monkeypatch):
    def spy(*arguments):
        print("shrinking")
        return diagnosis.diagnose(*arguments)

    monkeypatch.setattr(check, "diagnose", spy)
    monkeypatch.setattr(diagnosis, "SECONDS_ALLOWED", 0)
    report = eflh("check", "--id=basic-mixed", "--", *SERVE, "--mistake=flipped-sign").out
    assert report.index("wrong: basic-mixed: round 3") < report.index("shrinking")
    assert "would take too long" in report
    replay = shlex.split(report.split("Replay: eflh")[1].splitlines()[0])
    assert eflh(*replay).status == 1


def test_a_shrunk_case_is_one_that_the_mended_program_passes(eflh):
    """In games near this one, a step of 10⁻⁵⁰ decides the next, so floats differ anyway."""
    exponent = 'self.game["algorithm"]["alpha"] * (play_loss - own_loss)'
    clamped = edited(exponent, f"max(-30, {exponent})")
    report = eflh("check", "--id=memory-sudden-fall", *clamped).out
    replay = shlex.split(report.split("Replay: eflh")[1].split(" -- ")[0])
    assert eflh(*replay, *clamped).status == 1
    assert eflh(*replay, "--", sys.executable, str(EXAMPLES / "candidate.py")).status == 0


def test_a_scenario_that_turns_on_a_step_below_the_grid_is_called_unstable(eflh):
    returns = [["1e-50", "1e-50"], ["1e-50", 1], ["0.001", 1]]
    game = fields(
        algorithm={"name": "exp-concave", "epsilon": "0.5"},
        expert={"name": "ogd-anytime"},
        domain={"name": "simplex", "dimension": 2},
        start=[1, 0],
        G="1.5e50",
        D=2,
        losses=[{"name": "log_wealth", "r": r} for r in returns],
    )
    Path("game.json").write_text(json.dumps(game))
    report = eflh("check", "--scenario=game.json", "--", *SERVE, "--engine=numpy").out
    assert "amplifies rounding" in report


def test_a_baseline_is_not_called_unstable_for_want_of_an_engine(eflh):
    report = compare(eflh, [[0.5, 0.5]] * 7, scenario=PLANE | {"algorithm": {"name": "saol"}})
    assert report.status == 1
    assert "amplifies rounding" not in report.out


def test_plays_alone_blame_no_step(eflh):
    words = edited("1 + expert.eta *", "1 - expert.eta *")
    report = eflh("check", "--id=basic-mixed", *words).out
    assert "The plays alone cannot show which step is at fault" in report
    assert "At fault" not in report and "line 6" not in report
    found = eflh("check", "--id=basic-mixed", "--json", *words).json["failure"]["divergence"]
    assert (found["fault"], found["line"]) == ("unknown", "unknown")


def test_a_wrong_step_of_an_expert_is_not_put_down_to_a_line_of_the_algorithm(eflh):
    report = eflh("check", "--id=exp-concave-mixed", "--", *SERVE, "--mistake=stale-ons-matrix").out
    assert "At fault: an expert's gradient, step or projection (the step of ons)." in report
    assert "Algorithm 3, line" not in report


LOSES_A_SMALL_LOSS = ("return log1p(tail), -y", "return log(1 + tail), -y")


def test_a_mistake_that_a_passed_case_rules_out_is_not_named(eflh):
    words = edited(*LOSES_A_SMALL_LOSS)
    alone = eflh("check", "--id=overflow-basic-small-loss", "--json", *words).json
    assert {"frozen-weights", "unitless-rate", "lost-tail"} <= set(alone["failure"]["plays_like"])
    with_others = eflh("check", "--expert=ogd", "--loss=logistic", "--json", *words).json
    assert with_others["failure"]["plays_like"] == ["lost-tail"]


def test_a_mistake_that_explains_only_some_failures_is_not_named(eflh):
    two_bugs = edited(*LOSES_A_SMALL_LOSS, "2 * (u - y)", "(u - y)")
    cases = ["--id=overflow-basic-small-loss", "--id=basic-ogd-box-squared"]
    report = eflh("check", *cases, "--json", *two_bugs).json
    assert (report["wrong"], report["failure"]["plays_like"]) == (2, [])


def test_cases_that_there_was_no_time_to_compare_are_owned_up_to():
    scenario = load_scenario(PLANE)
    wrong_plays = [
        one.x for one in rounds_of(FLIPPED.start_playing(scenario.setup), scenario.losses)
    ]
    failure = Observation(scenario, wrong_plays, TOLERANCE)
    passed = Observation(scenario, [one.x for one in run(scenario)], TOLERANCE)
    # Count the looks at the clock that the failure takes, and then allow only so many.
    looks = count()
    assert resemblance([failure], [], lambda: next(looks) >= 0).mistakes == ["flipped-sign"]
    looks_left = count(next(looks), -1)
    hurried = resemblance([failure], [passed], lambda: next(looks_left) > 0)
    assert hurried == (["flipped-sign"], 1)
    assert resemblance([failure], [passed], lambda: True) == ([], 0)


def test_the_replay_of_a_case_with_a_wider_tolerance_keeps_it(eflh):
    words = edited("1 - 1 / t if newborn", "1 if newborn")
    assert "--tolerance 6e-7 --" in eflh("check", "--id=memory-sudden-fall", *words).out


def test_a_log_of_a_vector_gets_the_vector_s_tolerance(eflh):
    (vector,) = vectors(["memory-sudden-fall"])
    nearly = np.array(vector["plays"], float) + 1e-7
    outcome = compare(eflh, nearly, "--json", scenario=vector["scenario"])
    assert (outcome.status, Fraction(outcome.json["tolerance"])) == (0, Fraction("6e-7"))
    assert compare(eflh, PLAYS + 1e-7).status == 1
