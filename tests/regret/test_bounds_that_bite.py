"""Games long enough that a theorem's bound is below the trivial one, so that it can reject."""

from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eflh_ref import (
    Absolute,
    Ball,
    Basic,
    Bounds,
    Box,
    ExpConcave,
    Full,
    Learner,
    Linear,
    OGDStronglyConvex,
    Plain,
    Quadratic,
    Regret,
    Simplex,
    Surrogate,
)
from eflh_ref.bounds.bounds import bounds_of
from eflh_ref.fast.losses import float_loss
from eflh_ref.fast.surrogate import engine_for
from eflh_ref.learner.setup import Setup

from ..learner.test_learner import plays as plays_after

LINE, UNIT = Box([-1], [1]), Box([0], [1])


def engine_plays(setup, losses):
    engine, plays = engine_for(setup), []
    floats = {id(loss): float_loss(loss) for loss in {id(loss): loss for loss in losses}.values()}
    for loss in losses:
        plays.append(engine.predict().tolist())
        engine.update(floats[id(loss)])
    return plays


@pytest.mark.parametrize(
    ("algorithm", "T", "name"),
    [
        (Basic(), 30_000, "sharp"),
        (Full("1/10"), 10_000, "sharp"),
        pytest.param(Full("1/20"), 10**5, "paper", marks=pytest.mark.long),
    ],
)
def test_theorems_3_and_8_pass_the_engine_and_reject_the_worst_point(algorithm, T, name):
    bounds, switch, GD = Bounds(algorithm, T), T // 100, 2
    bound, useful = getattr(bounds, name), getattr(bounds, f"{name}_useful_from")()
    assert useful < (T // 2 if name == "paper" else T)
    losses = [Linear([1])] * switch + [Linear([-1])] * (T - switch)
    plays = np.clip(engine_plays(Setup(algorithm, LINE, G=1, horizon=T), losses), -1, 1)
    # The bound grows with |I|, so this covers every interval on which it says anything.
    assert Regret(LINE, losses, plays).worst().regret.upper <= GD * bound(1, useful)
    worst_point = Regret(LINE, losses, [[0], *(loss.g for loss in losses[:-1])])
    assert worst_point.interval(switch + 1, T).lower > GD * bound(switch + 1, T)


def test_theorem_11_passes_algorithm_3_and_rejects_a_learner_that_never_restarts():
    T, H, expert = 32_000, 1, OGDStronglyConvex(1)
    losses = [Quadratic([0], 1)] * (T // 2) + [Quadratic([1], 1)] * (T // 2)
    third = ExpConcave("1/10", 1, "distinct")
    bound = Bounds(third, T, expert=expert, domain=UNIT, smoothness=H).theorem_11(1)
    comparators = [loss.z for loss in losses]  # they lose nothing, so no path does better

    game = {"G": 1, "horizon": T, "expert": expert}
    restarting = engine_plays(Setup(third, UNIT, **game), losses)
    never = [UNIT.middle, *plays_after(Learner(Plain(), UNIT, **game), losses[:-1])]
    good, bad = (Regret(UNIT, losses, plays).dynamic(comparators) for plays in (restarting, never))
    assert good.path_l1 == 1
    assert good.regret.upper <= bound < bad.regret.lower


@settings(max_examples=12)
@given(
    st.sampled_from([Box([0, 0], [1, 2]), Simplex(2), Ball([0, 0], 1)]),
    st.lists(st.tuples(st.integers(-2, 2), st.integers(-2, 2)), min_size=2, max_size=5),
    st.sampled_from([0, F(1, 4), 2]),
    st.booleans(),
)
def test_the_regret_within_a_path_budget_is_within_theorem_11(K, targets, P, kinked):
    pieces = [Absolute([1, z[0]], z[1], ridge=1) if kinked else Quadratic(z, 1) for z in targets]
    losses = [loss for loss in pieces for _ in range(12)]
    is_covered = not kinked and not isinstance(K, Ball)
    algorithm = ExpConcave("1/4", "1/25") if is_covered else Surrogate("1/4", lambda_=1)
    setup = Setup(algorithm, K, G=5, horizon=len(losses))
    found = Regret(K, losses, engine_plays(setup, losses)).path_budget(P)
    bounds = bounds_of(setup, losses)
    least = min(bounds.theorem_11(P), bounds.dynamic(1, len(losses), P))
    assert found.upper <= setup.G * setup.D * least
