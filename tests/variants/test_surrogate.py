from fractions import Fraction as F

import pytest

from eflh_ref import Absolute, Ball, Box, InputError, Learner, Quadratic, Simplex, Surrogate

from ..learner.test_learner import Segment, Square, plays
from ..learner.test_library import assert_copies_are_independent

BOTH = [Surrogate("1/2", alpha="1/50"), Surrogate("1/2", lambda_=1)]


def test_the_first_rounds():
    # At 1/2 the gradient of |x − 1| + x²/2 is −1/2, so the surrogate loss is least at 1. Both
    # experts go there. The gradient is then 1, and the next surrogate loss is least at 0. They go
    # to the mean of 1 and 0, and a newborn joins them at the start, which is the same point.
    learner = Learner(Surrogate("1/2", lambda_=1), Box([0], [1]), G=2, horizon=4)
    assert plays(learner, [Absolute([1], 1, ridge=1)] * 2) == [(1,), (F(1, 2),)]


@pytest.mark.parametrize("algorithm", BOTH, ids=repr)
@pytest.mark.parametrize("K", [Ball([0, 0], 1), Simplex(2), Box([0, 0], [1, 1])], ids=repr)
def test_one_gradient_a_round_at_a_play_in_the_domain(algorithm, K):
    asked = []

    class Recording(Quadratic):
        def gradient(self, x, arithmetic):
            asked.append(x)
            return super().gradient(x, arithmetic)

    losses = [Recording([2, (-1) ** (t // 9)], 1) for t in range(30)]
    played = [K.middle, *plays(Learner(algorithm, K, G=4, horizon=30), losses)]
    assert asked == played[:-1]
    assert all(map(K.contains, played))


@pytest.mark.parametrize("algorithm", BOTH, ids=repr)
def test_copies(algorithm):
    assert_copies_are_independent(lambda: Learner(algorithm, Ball([0, 0], 1), G=4, horizon=99))


def test_a_domain_and_a_loss_of_ones_own():
    losses = [Square(y) for y in (0, 1, 1, 0, 1)]
    algorithm = Surrogate("1/2", lambda_=2)
    own = Learner(algorithm, Segment(), G=4, horizon=5)
    built_in = Learner(algorithm, Box([-1], [1]), G=4, horizon=5)
    assert plays(own, losses) == plays(built_in, losses)


def test_its_curvature_is_checked():
    with pytest.raises(InputError, match="lambda"):
        Learner(BOTH[1], Box([0], [1]), G=1, horizon=2).update(Absolute([1], 0))
