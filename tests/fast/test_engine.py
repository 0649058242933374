import numpy as np
import pytest

from eflh_ref import Basic, Box, ExpConcave, FloatLearner, Full, OGDStronglyConvex, Squared
from eflh_ref.fast.matrices import DeferredMatrices, repeated


@pytest.mark.parametrize("T", [5000, pytest.param(10**6, marks=pytest.mark.long)])
@pytest.mark.parametrize("algorithm", [Basic(), Full("1/4"), ExpConcave("1/4", "1/8")])
def test_weights_stay_in_range_after_a_switch(algorithm, T):
    learner = FloatLearner(algorithm, Box([-1], [1]), G=4, horizon=T, expert=OGDStronglyConvex(2))
    for loss in (Squared([1], 1), Squared([1], -1)):
        for _ in range(T // 2):
            learner.update(loss)
    alive = algorithm.schedule(T).alive(T + 1)
    assert [expert[:2] for expert in learner.experts()] == [life[:2] for life in alive]
    assert -1.000001 <= learner.predict()[0] < 0


def test_deferred_terms_give_the_same_matrices_and_leave_the_old_ones_alone():
    random = np.random.default_rng(0)
    rows, d = 3, 40
    first = 2 * np.eye(d)
    matrices = repeated(first, rows)
    assert isinstance(matrices, DeferredMatrices)
    expected = np.array([first] * rows)
    history = []
    for t in range(60):
        U, V, probes = random.normal(size=(3, rows, d))
        matrices = matrices.plus_outer(U, V)
        expected = expected + U[:, :, None] * V[:, None, :]
        if t % 5 == 1:
            matrices.restart(t % rows)
            expected[t % rows] = first
        history.append((matrices, expected))
    for matrices, expected in history:
        assert matrices.of(np.array([2, 0])) == pytest.approx(expected[[2, 0]])
        assert matrices.times(probes) == pytest.approx(np.einsum("nij,nj->ni", expected, probes))
