"""What `--all` adds. For each kind of case there is a bug that only it reveals."""

import json
import shlex
import shutil
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest
from gmpy2 import mpq

from docs.examples.candidate import EFLH
from eflh_ref import assert_conforms, load_scenario
from eflh_ref.oracle.candidates import Command
from eflh_ref.oracle.conformance import play_all
from eflh_ref.oracle.styles import OTHER_STYLES, PLAIN
from eflh_ref.oracle.suite import ON_REQUEST, own_case, select
from eflh_ref.oracle.tolerances import TOLERANCE

from ..helpers import EXAMPLES, SERVE, fields, squared
from .candidates import EXAMPLE, Served, edited, short_cases

# These filters keep a check short: no long game fits them.
FEW = {"algorithm": "basic", "expert": "ogd", "domain": "box", "loss": "squared"}
CHECK_FEW = ["check", "--cases=0", *(f"--{kind}={name}" for kind, name in FEW.items())]

READ = "message = json.loads(line)"
PREDICT = 'reply = {"x": learner.predict()}'
UPDATE = 'learner.update(message["loss"])'
# For each style, a piece of the Python example, and a replacement that only that style shows up.
BUGS = {
    "calls-predict-twice": (
        PREDICT,
        PREDICT + "; learner.calls = getattr(learner, 'calls', 0) + 1"
        "; learner.t = max(learner.t, learner.calls)",
    ),
    "calls-no-predict": (
        "play = self.predict()",
        "play = vars(self).get('last', self.game['start'])",
        PREDICT,
        PREDICT + "; learner.last = reply['x']",
    ),
    "calls-start-again": (
        "learner = EFLH(message)",
        "learner = learner if locals().get('waiting') else EFLH(message)",
        PREDICT,
        PREDICT + "; waiting = True",
        UPDATE,
        UPDATE + "; waiting = False",
    ),
    "spelling-key-order": (READ, READ + "; message['op'] = line.split('\"')[3]"),
    "spelling-exponents": (
        READ,
        "message = json.loads(line, parse_float=lambda text: float(text.partition('E')[0]))",
    ),
    "spelling-long-numbers": (
        READ,
        "message = json.loads(line, parse_float=lambda text: float(text[:200]))",
    ),
    "spelling-whole-numbers": (READ, READ + "; assert 'loss' not in message or '.' in line"),
    "spelling-white-space": (READ, READ + "; assert '\"op\": ' in line"),
    "spelling-escapes": (READ, "message = json.loads(line.replace(chr(92), ''))"),
    "spelling-zero-ridge": (
        'if "ridge" in loss:',
        'if "ridge" in loss and 1 / loss["ridge"] > 0:',
    ),
    "precision-null": (READ, READ + "; int(message.get('precision', 0))"),
}


def test_every_style_has_a_bug_that_it_reveals():
    assert set(BUGS) == {style.name for style in OTHER_STYLES}


@pytest.mark.parametrize("name", BUGS)
def test_a_bug_in_the_protocol_shows_only_under_all_and_can_be_replayed(eflh, name):
    words = edited(*BUGS[name])
    report = eflh(*CHECK_FEW, "--all", "--json", *words).json
    failed = [case["id"] for case in report["cases"] if case["status"] != "passed"]
    assert any(case_id.startswith(name) for case_id in failed)
    assert failed[0].startswith(tuple(BUGS))  # The plain cases pass, until one of these spoils it.
    replay = shlex.split(report["failure"]["replay"])[1:]
    assert eflh(*replay).status == 1
    assert eflh(*replay[: replay.index("--")], *EXAMPLE).status == 0


def test_the_report_says_what_is_unusual_about_the_case(eflh):
    report = eflh(*CHECK_FEW, "--all", *edited(*BUGS["calls-no-predict"])).out
    assert "in this case, most updates come with no predict before them" in report
    assert "The same game passed when it was sent in the usual way" in report
    assert "At fault" not in report


def small_cases_of_algorithm_1():
    return [
        case
        for case in short_cases()
        if ("algorithm", "basic") in case.parts and case.style is PLAIN
        if len(case.scenario.losses) * case.scenario.setup.domain.dimension <= 30
    ]


@pytest.mark.parametrize(
    "mistake",
    [
        "sticky-ridge",
        "first-quantile",
        "ridge-skips-zero-rows",
        "ridge-skips-zero-features",
        "pinball-slope-at-the-kink",
    ],
)
def test_a_wrong_learner_that_only_all_rejects(mistake):
    results = play_all(Served(mistake, False), small_cases_of_algorithm_1(), TOLERANCE)
    wrong = [result.case for result in results if result.status == "wrong"]
    assert wrong
    assert all(case.parts & ON_REQUEST for case in wrong)


STICKY_RIDGE = fields(start=[0.5], losses=[squared(1) | {"ridge": 1}, squared(1), squared(0)])
NEGATIVE_RETURN = fields(
    domain={"name": "box", "lower": [1, 0], "upper": [2, 1]},
    losses=[{"name": "log_wealth", "r": [1, -0.5]}, {"name": "log_wealth", "r": [1, 1]}],
)


@pytest.mark.parametrize(
    ("scenario", "mistake"), [(STICKY_RIDGE, "sticky-ridge"), (NEGATIVE_RETURN, "clamped-returns")]
)
def test_the_smallest_games_that_show_two_of_these_mistakes(scenario, mistake):
    case = own_case(load_scenario(scenario))
    assert play_all(Served(mistake), [case], TOLERANCE)[0].status == "wrong"
    assert assert_conforms(EFLH, scenario=scenario)["passed"] == 1


def test_the_default_check_has_a_negative_return(eflh):
    words = edited(
        "value, slope =", "a = [max(c, 0) for c in a] if 'r' in loss else a; value, slope ="
    )
    outcome = eflh("check", "--algorithm=basic", "--expert=ogd", "--loss=log_wealth", *words)
    assert outcome.status == 1
    assert "known mistake clamped-returns" in outcome.out


def test_the_default_check_sends_nothing_that_is_optional():
    for case in select({}):
        assert case.style is PLAIN
        assert not case.parts & ON_REQUEST
        assert case.scenario.setup.precision == 128


def test_a_pass_without_all_says_that_it_tests_more(eflh):
    assert "--all tests more" in eflh(*CHECK_FEW, *EXAMPLE).out
    assert "--all" not in eflh(*CHECK_FEW, "--all", *EXAMPLE).out


@pytest.mark.parametrize("other", ["--released", "--id=basic-mixed", "--scenario=game.json"])
def test_all_contradicts_a_narrower_choice(eflh, other):
    assert eflh("check", "--all", other, *EXAMPLE).refused("--all")


def test_a_factory_under_all(tmp_path):
    class NeedsPredict(EFLH):
        def predict(self):
            self.has_predicted = True
            return super().predict()

        def update(self, loss):
            del self.has_predicted
            super().update(loss)
            del self.has_predicted

    assert assert_conforms(NeedsPredict, **FEW)["ok"]
    with pytest.raises(AssertionError, match="calls-no-predict"):
        assert_conforms(NeedsPredict, all=True, save=tmp_path, **FEW)


def test_a_factory_gets_floats_under_all():
    def strict(fields):
        assert type(fields["G"]) is type(fields["D"]) is float
        assert all(type(entry) is float for entry in fields["start"])
        return EFLH(fields)

    assert assert_conforms(strict, all=True, **FEW)["skipped"] == 0


@pytest.mark.parametrize("style", OTHER_STYLES, ids=lambda style: style.name)
def test_every_spelling_is_json_with_the_same_meaning(style):
    """Python's own parser is the judge, with its numbers read as exact fractions."""
    numbers = ["0", "1", "-3", "1200", "0.5", "-0.00125", "1.5e50", "1e-50", "12345.678"]
    for n in range(12):
        message = {"op": "start", "horizon": 10, "start": list(map(mpq, numbers))}
        line = style.line(message, n)
        assert "\n" not in line
        parsed = json.loads(line, parse_float=Fraction)
        assert parsed == message | {"start": list(map(Fraction, numbers))}
        assert type(parsed["horizon"]) is int


@cache
def added_cases():
    """The short cases that `--all` adds to the default check."""
    return [c for c in short_cases() if c.style is not PLAIN or c.parts & ON_REQUEST]


@pytest.mark.parametrize("engine", [pytest.param("exact", marks=pytest.mark.long), "numpy"])
def test_serve_passes_what_all_adds(engine):
    results = play_all(Served(engine=engine), added_cases(), TOLERANCE)
    assert [result.why for result in results if result.status != "passed"] == []


JAVASCRIPT = ["--", "node", str(EXAMPLES / "candidate.js")]
needs_node = pytest.mark.skipif(not shutil.which("node"), reason="node is not installed")
# Each example, and the reasons for which it may skip a case.
PYTHON_SKIPS = {"no algorithm surrogate"}
JAVASCRIPT_SKIPS = {"only Algorithm 1", "no ONS"}
EXAMPLES_AND_SKIPS = [
    pytest.param(EXAMPLE, PYTHON_SKIPS, id="python"),
    pytest.param(JAVASCRIPT, JAVASCRIPT_SKIPS, id="javascript", marks=needs_node),
]


@pytest.mark.parametrize(("words", "skips"), EXAMPLES_AND_SKIPS)
def test_an_example_passes_what_all_adds(words, skips):
    with Command(words[1:], timeout=300) as candidate:
        results = play_all(candidate, added_cases(), TOLERANCE)
    assert {result.why for result in results} == {None, *skips}


def test_the_python_example_passes_the_default_check(eflh):
    outcome = eflh("check", "--json", *EXAMPLE)
    assert (outcome.status, outcome.json["passed"]) == (0, len(outcome.json["cases"]))


@needs_node
def test_the_javascript_example_passes_the_default_check(eflh):
    outcome = eflh("check", "--json", *JAVASCRIPT)
    lacking = ["algorithm exp-concave", "algorithm full", "expert ons"]
    assert (outcome.status, outcome.json["untested"]) == (0, lacking)


@pytest.mark.long
@pytest.mark.parametrize(
    ("words", "skips"),
    [*EXAMPLES_AND_SKIPS, (["--", *SERVE], ()), (["--", *SERVE, "--engine=numpy"], ())],
)
def test_the_whole_of_all_with_its_long_games(eflh, words, skips):
    report = eflh("check", "--all", "--json", *words).json
    assert {case["why"] for case in report["cases"]} == {None, *skips}
    assert report["ok"]


def test_the_names_of_the_coordinates_are_never_sent(eflh):
    Path("game.json").write_text(json.dumps(fields(names=["temperature"])))
    spy = edited(READ, READ + "; print(line, file=open('log', 'a'))")
    assert eflh("check", "--scenario=game.json", *spy).status == 0
    sent = Path("log").read_text()
    assert '"start"' in sent
    assert "names" not in sent and "temperature" not in sent
