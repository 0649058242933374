"""What Python users expect of a library: threads, copies, types, conversions and reprs."""

import copy
import pickle
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction as F

import flint
import gmpy2
import numpy as np
import pytest

from eflh_ref import (
    FLH,
    OGD,
    ONS,
    SAOL,
    Ball,
    Basic,
    Bounds,
    Box,
    ExpConcave,
    Full,
    Learner,
    Logistic,
    OGDAnytime,
    OGDStronglyConvex,
    Plain,
    Quadratic,
    Regret,
    Simplex,
    certify,
    load_scenario,
    run,
    to_float,
    to_fraction,
    to_numpy,
)
from eflh_ref.arithmetic.enclosures import Enclosing

from ..helpers import EXAMPLES, fields, linear, run_module
from .test_learner import plays

ALPHA = "1/50"
LOSSES = [Quadratic([F(t % 5, 3), F(t % 3, 2)], 1) for t in range(12)]
ALGORITHMS = [Basic(), Full("1/2"), ExpConcave("1/2", ALPHA), Plain(), FLH(ALPHA), SAOL()]
COPIES = [copy.copy, copy.deepcopy, lambda learner: pickle.loads(pickle.dumps(learner))]


def assert_copies_are_independent(make):
    expected = plays(make(), LOSSES)
    for duplicate in COPIES:
        original = make()
        plays(original, LOSSES[:5])
        assert plays(duplicate(original), LOSSES[5:]) == expected[5:]
        assert plays(original, LOSSES[5:]) == expected[5:]


@pytest.mark.parametrize(
    "expert", [OGD(), OGDAnytime(), OGDStronglyConvex(1), ONS(ALPHA)], ids=repr
)
@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=repr)
def test_a_copy_plays_on_to_the_same_bits(algorithm, expert):
    assert_copies_are_independent(
        lambda: Learner(algorithm, Ball([0, 0], 1), G=4, horizon=99, expert=expert, precision=200)
    )


def test_an_unrounded_learner_can_be_pickled():
    learner = Learner(Basic(), Simplex(2), G=4, horizon=9, precision=None)
    assert plays(COPIES[-1](learner), LOSSES[:3]) == plays(learner, LOSSES[:3])


def test_threads_get_the_serial_results_and_leave_the_callers_precision(monkeypatch):
    def work(precision):
        simplex = {"name": "simplex", "dimension": 2}
        scenario = load_scenario(
            fields(domain=simplex, losses=[linear(1, 2)] * 30, precision=precision)
        )
        regret = Regret(Box([-1], [1]), [Logistic([1], 1)] * 30, [["1/3"]] * 30)
        return scenario.setup.G, regret.interval(), [proof for _, proof in certify(scenario)]

    jobs, interval = [64, 512] * 6, sys.getswitchinterval()
    serial = list(map(work, jobs))
    monkeypatch.setattr(flint.ctx, "prec", 17)
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(work, jobs)) == serial
    finally:
        sys.setswitchinterval(interval)
    with Enclosing() as reals, reals:
        assert flint.ctx.prec == reals.bits
    assert flint.ctx.prec == 17


@pytest.mark.lowest
def test_the_oracle_has_its_128_bits():
    errors = [proof.error for _, proof in certify(load_scenario(EXAMPLES / "nile.json"))]
    assert max(errors) < F(1, 10**34)


def test_conversions():
    x = Learner(Basic(), Simplex(3), G=1, horizon=2).predict()
    assert to_fraction(x[0]) == x[0] == to_fraction(x[0]) == F(1, 3)
    assert type(to_fraction(x[0]).numerator) is int
    with gmpy2.context(precision=5):
        assert f"{to_float(x[0]):.3f}" == "0.333"
    assert np.array_equal(to_numpy([x, x]), np.full((2, 3), 1 / 3))
    assert to_numpy(x, np.float32).dtype == np.float32


def test_reprs_are_short():
    scenario = load_scenario(EXAMPLES / "macrodata.json")
    *_, (last, proof) = certify(scenario)
    regret = Regret(scenario.setup.domain, scenario.losses, [r.x for r in run(scenario)])
    learner = Learner(Full("1/3"), Ball([0] * 99, 1), G=1, horizon=9)
    things = [scenario, last, last.experts[0], proof, regret, regret.interval(), regret.dynamic()]
    for thing in [*things, learner, Bounds(Basic(), 9), scenario.losses[0], scenario.setup.game()]:
        assert len(repr(thing)) < 200
        assert not re.search("0x|mpq", repr(thing))
    assert repr(Quadratic(["1/3"], 2)) == "Quadratic(z=[0.333333], lambda_=2)"


SCRIPT = """
from fractions import Fraction
import numpy as np
from eflh_ref import *
losses = [Linear([1]), Quadratic(np.zeros(1), "1/2"), Squared([Fraction(1, 2)], 0.5)]
for expert in [OGD(), OGDAnytime()]:
    learner = Learner(Basic(), Box([-1], [1]), G=3, horizon=9, expert=expert)
for loss in losses:
    learner.update(loss)
regret = Regret(Ball([0], 1), losses, [learner.predict()] * 3).interval()
fine: bool = regret.upper <= 2 * Bounds(Full(0.5), 9).paper(1, 3)
number: float = to_float(learner.predict()[0]) + float(regret.lower)
Box(1, 2)  # wrong
Learner(Basic(), Simplex(2), G=1, horizon=[1])  # wrong
s: str = learner.predict()[0]  # wrong
t: str = regret.upper  # wrong
u: str = Bounds(Basic(), 9).computed(1, 2)  # wrong
"""


def test_mypy_on_a_users_script():
    mypy = run_module("mypy", "--config-file=", "--follow-imports=silent", "--strict", "-c", SCRIPT)
    wrong = {n for n, line in enumerate(SCRIPT.split("\n"), 1) if line.endswith("# wrong")}
    assert set(map(int, re.findall(rb"<string>:(\d+): error", mypy.stdout))) == wrong
