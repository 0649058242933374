import json

import numpy as np
import pytest

from eflh_ref import Basic, Box, ExpConcave, Full, OGDStronglyConvex
from eflh_ref.fast.engine import Engine
from eflh_ref.fast.losses import FloatLoss
from eflh_ref.learner.setup import Setup
from eflh_ref.oracle.suite import PARTS

from ..helpers import SERVE

LINE, long = Box([-1], [1]), pytest.mark.long
EVERY_PART = ["--ridge", *(f"--{kind}={','.join(names)}" for kind, names in PARTS.items())]


@pytest.mark.spawn("eflh_ref", "check", *EVERY_PART, "--json", "--", *SERVE, "--engine", "numpy")
def test_the_engine_passes_the_oracle(spawned):
    assert spawned.returncode == 0, spawned.stdout[-2000:]
    report = json.loads(spawned.stdout)
    assert report["skipped"] == 0
    assert report["not_covered"] == ["long games (--long)", "anything past those ranges"]


@pytest.mark.parametrize("T", [5000, pytest.param(10**6, marks=long)])
@pytest.mark.parametrize("algorithm", [Basic(), Full("1/4"), ExpConcave("1/4", "1/8")])
def test_weights_stay_in_range_after_a_switch(algorithm, T):
    engine = Engine(Setup(algorithm, LINE, G=4, horizon=T, expert=OGDStronglyConvex(2)))
    with np.errstate(all="raise", under="ignore"):
        for t in range(T):
            engine.update(FloatLoss("squared", np.ones(1), 1 if t < T // 2 else -1))
    # A weight that had reached 0 would have left this list.
    assert [e[:2] for e in engine.experts()] == [e[:2] for e in algorithm.schedule(T).alive(T + 1)]
    assert -1.000001 <= engine.predict()[0] < 0
