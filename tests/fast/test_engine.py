import numpy as np
import pytest

from eflh_ref import Basic, Bounds, Box, ExpConcave, Full, Linear, OGDStronglyConvex, Regret
from eflh_ref.fast.engine import Engine
from eflh_ref.fast.losses import FloatLoss
from eflh_ref.learner.setup import Setup

from ..helpers import SERVE

LINE, long = Box([-1], [1]), pytest.mark.long


@pytest.mark.spawn("eflh_ref", "check", "--json", "--", *SERVE, "--engine", "numpy")
def test_the_engine_passes_the_oracle(spawned):
    assert spawned.returncode == 0, spawned.stdout[-2000:]
    assert b'"skipped": 0' in spawned.stdout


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


@long
def test_theorem_8_where_it_is_not_vacuous():
    algorithm, T = Full("1/20"), 10**5
    engine, bounds = Engine(Setup(algorithm, LINE, G=1, horizon=T)), Bounds(algorithm, T)
    gs, plays = [1] * 10_000 + [-1] * 90_000, []
    for g in gs:
        plays.append(np.clip(engine.predict(), -1, 1))
        engine.update(FloatLoss("linear", np.array([g], float)))
    losses, GD = [Linear([g]) for g in gs], 2
    useful = bounds.paper_useful_from()
    assert useful < T // 2
    # The bound grows with |I|, so this covers every interval on which it says anything.
    assert Regret(LINE, losses, plays).worst().regret.upper <= GD * bounds.paper(1, useful)
    worst_point = Regret(LINE, losses, [[0], *([g] for g in gs[:-1])])
    assert worst_point.interval(10_001, T).lower > GD * bounds.paper(10_001, T)
