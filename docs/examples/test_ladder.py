"""The ladder meets its bound on every interval. Two learners that never forget do not."""

from math import exp, log, sqrt

import pytest

from docs.examples.ladder import Ladder
from eflh_ref import assert_regret

T = 1000
K = 2  # the ladder's number of experts at this horizon


def bound(s, t):
    """The ladder's bound, in the default game: the domain is [0, 1], and G = D = 1."""
    return 2.5 * (sqrt(1 + log(K * T)) + 1 / 2) * sqrt(t - s + 1)


class FollowTheLeader:
    """Plays the end of [0, 1] that has lost least so far."""

    def __init__(self, fields):
        self.T, self.slope = fields["horizon"], 0

    def predict(self):
        return [0 if self.slope > 0 else 1]

    def update(self, loss):
        self.slope += loss["g"][0]


class Hedge(FollowTheLeader):
    """Mixes the two ends with exponential weights, at the best rate for the whole game."""

    def predict(self):
        eta = sqrt(8 * log(2) / self.T)
        return [1 / (1 + exp(eta * self.slope))]


def test_the_ladder():
    assert_regret(Ladder, bound, horizon=T)


@pytest.mark.parametrize("learner", [FollowTheLeader, Hedge])
def test_a_learner_that_never_forgets(learner, tmp_path):
    with pytest.raises(AssertionError, match="VIOLATED"):
        assert_regret(learner, bound, horizon=T, save=tmp_path)
