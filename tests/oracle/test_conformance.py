"""Checking candidates in this process: wrong learners, and factories."""

from typing import ClassVar

import numpy as np
import pytest

import eflh_ref
from docs.examples.candidate import EFLH
from eflh_ref import assert_conforms, load_scenario
from eflh_ref.oracle.conformance import play_all
from eflh_ref.oracle.diagnosis import diagnose
from eflh_ref.oracle.mistakes.catalogue import MISTAKES
from eflh_ref.oracle.suite import own_case, select, vectors
from eflh_ref.oracle.tolerances import TOLERANCE

from ..helpers import fields, linear
from .candidates import Served

FEW = {"algorithm": "basic", "expert": "ogd-anytime", "domain": "box", "cases": 1}


# These two need hundreds of rounds to show, so shrinking them is slow.
SLOW = ("projection-for-a-round-matrix", "floored-weights")
EACH_MISTAKE = [
    pytest.param(name, marks=pytest.mark.long) if name in SLOW else name
    for name in MISTAKES
    if name != "no-level-4"
]


@pytest.mark.parametrize("mistake", EACH_MISTAKE)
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
        assert play_all(Served(engine=engine), [saved], tolerance)[0].status == "passed"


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
        box = fields["domain"]
        middle = [(low + high) / 2 for low, high in zip(box["lower"], box["upper"])]
        return EFLH(fields | {"start": middle})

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


def test_a_learner_is_not_taken_for_a_factory():
    with pytest.raises(eflh_ref.InputError, match="must be a class or a function"):
        assert_conforms(object())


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


def test_it_passes_the_released_cases_with_a_thousandfold_margin():
    assert assert_conforms(EFLH, released=True, tolerance="1e-12")["passed"] == 184


@pytest.mark.long
@pytest.mark.parametrize("seed", range(1, 9))
def test_binary64_never_fails_a_fresh_case(seed):
    assert assert_conforms(EFLH, seed=seed, cases=100, tolerance="1e-12")["passed"] > 270


class FloatLearnerOnPlainData:
    """`FloatLearner`, given the protocol's fields through public names only."""

    PARTS: ClassVar = {
        "basic": eflh_ref.Basic,
        "full": eflh_ref.Full,
        "exp-concave": eflh_ref.ExpConcave,
        "surrogate": eflh_ref.Surrogate,
        "ogd": eflh_ref.OGD,
        "ogd-anytime": eflh_ref.OGDAnytime,
        "ogd-strongly-convex": eflh_ref.OGDStronglyConvex,
        "ons": eflh_ref.ONS,
        "box": eflh_ref.Box,
        "ball": eflh_ref.Ball,
        "simplex": eflh_ref.Simplex,
        "linear": eflh_ref.Linear,
        "quadratic": eflh_ref.Quadratic,
        "squared": eflh_ref.Squared,
        "absolute": eflh_ref.Absolute,
        "logistic": eflh_ref.Logistic,
        "log_wealth": eflh_ref.LogWealth,
        "pinball": eflh_ref.Pinball,
    }

    def __init__(self, fields):
        parts = {k: self.part(fields[k]) for k in ("algorithm", "domain", "expert") if k in fields}
        numbers = {name: fields[name] for name in ("G", "D", "horizon", "start")}
        self.learner = eflh_ref.FloatLearner(**parts, **numbers)
        self.predict = self.learner.predict
        self.experts = self.learner.experts

    def part(self, fields):
        arguments = {name.replace("lambda", "lambda_"): value for name, value in fields.items()}
        return self.PARTS[arguments.pop("name")](**arguments)

    def update(self, loss):
        self.learner.update(self.part(loss))


@pytest.mark.parametrize("choice", ["released", pytest.param("all", marks=pytest.mark.long)])
def test_float_learner_conforms(choice):
    report = assert_conforms(FloatLearnerOnPlainData, **{choice: True})
    assert report["passed"] == len(report["cases"])
