import json
import shutil
import sys

import numpy as np
import pytest

from docs.examples.candidate import EFLH
from eflh_ref import assert_conforms, load_scenario
from eflh_ref.cli.serve import Server
from eflh_ref.oracle.conformance import play_all
from eflh_ref.oracle.diagnosis import diagnose
from eflh_ref.oracle.mistakes.catalogue import MISTAKES
from eflh_ref.oracle.suite import own_case, select, vectors
from eflh_ref.oracle.tolerances import TOLERANCE
from eflh_ref.text_files import parse_json

from ..helpers import EXAMPLES, SERVE, fields, linear

FEW = {"algorithm": "basic", "expert": "ogd-anytime", "domain": "box", "cases": 1}


class Served:
    """`eflh serve --mistake`, without the process."""

    restarts = True

    def __init__(self, mistake, shows_experts, engine="exact"):
        self.server, self.hidden = (
            Server(engine, mistake),
            {} if shows_experts else {"experts": None},
        )

    def send(self, op, line):
        self.message = parse_json(line)

    def receive(self):
        return self.server.answer(self.message) | self.hidden

    def reset(self):
        pass


@pytest.mark.parametrize("mistake", [name for name in MISTAKES if name != "no-level-4"])
def test_every_wrong_learner_fails_on_its_plays_alone_and_is_shrunk_and_named(mistake, tmp_path):
    candidate = Served(mistake, shows_experts=False)
    (case,) = select({}, ids=[next(v["id"] for v in vectors() if v["after"] == mistake)])
    results = play_all(candidate, [case], TOLERANCE)
    diagnosis = diagnose(candidate, results, lambda: tmp_path)
    assert mistake in diagnosis.resembles.mistakes
    saved = own_case(load_scenario(diagnosis.saved))
    assert len(saved.scenario.losses) <= results[0].round
    tolerance = results[0].tolerance
    assert play_all(candidate, [saved], tolerance)[0].divergence == diagnosis.divergence
    for engine in ("exact", "numpy"):  # once it is mended, in floats too, the replay must pass
        assert play_all(Served(None, True, engine), [saved], TOLERANCE)[0].status == "passed"


@pytest.mark.long
def test_only_the_long_games_reach_level_4():
    cases = select({"algorithm": "basic", "loss": "linear"}, long=True)
    results = play_all(Served("no-level-4", False), cases, TOLERANCE)
    assert [(r.case.id, r.round) for r in results if r.why] == [("long-basic-level-4", 32_768)]


@pytest.mark.parametrize(
    ("mistake", "case", "fault", "line", "round_"),
    [
        ("lifespan-one-too-long", "basic-round-32", "schedule", "Algorithm 1, line 3", 1),
        ("printed-pruning-rule", "basic-round-32", "schedule", "Algorithm 1, line 3", 32),
        ("flipped-sign", "basic-round-32", "weight", "Algorithm 1, line 8", 3),
        ("unit-first-weight", "basic-two-rounds", "weight", "Algorithm 1, line 10", 2),
        ("unitless-step", "full-mixed", "expert", "the step of ogd", 2),
        ("large-newcomer", "exp-concave-mixed", "weight", "Algorithm 3, line 7", 3),
        ("worst-point", "basic-round-32", "play", "Algorithm 1, line 6", 2),
    ],
)
def test_experts_tell_which_part_is_at_fault(mistake, case, fault, line, round_):
    found = play_all(Served(mistake, True), select({}, ids=[case]), TOLERANCE)[0].divergence
    assert (found.fault, found.line, found.round) == (fault, line, round_)


def test_shrinking_reaches_one_dimension_and_the_first_round_that_can_differ(tmp_path):
    candidate = Served("flipped-sign", True)
    results = play_all(candidate, select({}, ids=["basic-mixed"]), TOLERANCE)
    small = diagnose(candidate, results, lambda: tmp_path).scenario
    assert (small.setup.domain.dimension, len(small.losses)) == (1, 3)


def test_a_right_factory_passes():
    report = assert_conforms(EFLH, **FEW)
    assert report["passed"] == len(report["cases"]) > 5


def test_a_wrong_factory_raises_the_report(tmp_path):
    def forgetful(fields):
        return EFLH(
            fields | {"start": [(a + b) / 2 for a, b in zip(*list(fields["domain"].values())[1:])]}
        )

    with pytest.raises(AssertionError, match=r"round 1: x\[0\] should be") as failure:
        assert_conforms(forgetful, save=tmp_path, **FEW)
    (saved,) = tmp_path.iterdir()
    assert "known mistake ignored-start" in str(failure.value)
    assert f"assert_conforms(forgetful, scenario={str(saved)!r})" in str(failure.value)
    with pytest.raises(AssertionError, match="1 wrong"):
        assert_conforms(forgetful, scenario=saved, save=tmp_path)


def test_skips_are_counted_and_are_not_a_pass():
    def declining(names):
        class Partial(EFLH):
            def update(self, loss):
                if loss["name"] in names:
                    raise NotImplementedError("not yet")
                super().update(loss)

        return Partial

    assert assert_conforms(declining("logistic"), **FEW)["untested"] == ["loss logistic"]
    with pytest.raises(AssertionError, match="Nothing was tested"):
        assert_conforms(declining("logistic"), loss="logistic", **FEW)


def test_an_exception_is_a_crash():
    with pytest.raises(AssertionError, match=r"at start: it raised KeyError.*test_conformance.py"):
        assert_conforms(lambda fields: fields["epsilon"], **FEW)


def test_float32_needs_its_option(tmp_path):
    class Single:
        def __init__(self, fields):
            self.inner = EFLH(fields)
            self.update = self.inner.update

        def predict(self):
            return np.array(self.inner.predict(), np.float32)

    assert assert_conforms(Single, float32=True, **FEW)["wrong"] == 0
    with pytest.raises(AssertionError, match="--float32"):
        assert_conforms(Single, save=tmp_path, **FEW)


def test_a_scenario_with_thirds_is_sent_as_decimals():
    simplex = {"name": "simplex", "dimension": 3}
    scenario = fields(domain=simplex, losses=[linear("1/3", "-2/7", 1)] * 5)
    assert assert_conforms(EFLH, scenario=scenario)["passed"] == 1


@pytest.mark.spawn("eflh_ref", "check", "--json", "--", sys.executable, EXAMPLES / "candidate.py")
def test_the_python_example_passes(spawned):
    report = json.loads(spawned.stdout)
    assert (spawned.returncode, report["passed"]) == (0, len(report["cases"]))


def test_it_passes_the_released_cases_with_a_thousandfold_margin():
    assert assert_conforms(EFLH, released=True, tolerance="1e-12")["passed"] == 184


@pytest.mark.skipif(not shutil.which("node"), reason="node is not installed")
@pytest.mark.spawn("eflh_ref", "check", "--json", "--", "node", EXAMPLES / "candidate.js")
def test_the_javascript_example_passes(spawned):
    assert spawned.returncode == 0
    assert json.loads(spawned.stdout)["untested"] == [
        "algorithm exp-concave",
        "algorithm full",
        "expert ons",
    ]


@pytest.mark.long
@pytest.mark.parametrize("seed", range(1, 9))
def test_binary64_never_fails_a_fresh_case(seed):
    assert assert_conforms(EFLH, seed=seed, cases=100, tolerance="1e-12")["passed"] > 270


@pytest.mark.long
@pytest.mark.parametrize(
    "words", [[sys.executable, EXAMPLES / "candidate.py"], SERVE, [*SERVE, "--engine", "numpy"]]
)
def test_the_long_games_pass(eflh, words):
    assert eflh("check", "--long", "--", *words).status == 0
