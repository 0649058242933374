"""Short games in two dimensions, measured against the best comparators of a given path length."""

from hypothesis import strategies as st

from eflh_ref import Absolute, Ball, Box, FloatLearner, Quadratic, Regret, Simplex
from eflh_ref.bounds.bounds import bounds_of
from eflh_ref.learner.setup import Setup

from .reals import Q

domains = st.sampled_from([Box([0, 0], [1, 2]), Simplex(2), Ball([0, 0], 1)])
target_lists = st.lists(st.tuples(st.integers(-2, 2), st.integers(-2, 2)), min_size=2, max_size=5)
path_budgets = st.sampled_from([0, Q(1, 4), 2])


def assert_within_the_bounds(algorithm, K, targets, P, has_kinks):
    """Play twelve rounds toward each target. The regret must be within both reported bounds.

    The losses are 1-strongly convex on K, with gradient norms of at most 5. P is the path budget.
    """
    losses = []
    for z in targets:
        loss = Absolute([1, z[0]], z[1], ridge=1) if has_kinks else Quadratic(z, 1)
        losses += [loss] * 12
    T = len(losses)
    learner, plays = FloatLearner(algorithm, K, G=5, horizon=T), []
    for loss in losses:
        plays.append(list(learner.predict()))
        learner.update(loss)
    regret = Regret(K, losses, plays).path_budget(P)
    setup = Setup(algorithm, K, G=5, horizon=T)
    bounds = bounds_of(setup, losses)
    assert regret.upper <= setup.G * setup.D * min(bounds.theorem_11(P), bounds.dynamic(1, T, P))
