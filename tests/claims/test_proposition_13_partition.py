"""Proposition 13. The game splits into O(T^(1/3)·P^(2/3)) pieces, on each of which the best fixed
point loses only Õ(1) to the comparators. The paper draws it from Baby and Wang.

As printed, with no smoothness, it is false. On [0, 1], let the loss of round t be
|x − t/T| + (x − t/T)²/2. The comparators t/T lose nothing, while any fixed point loses at least
(m² − 1)/(4T) on m rounds.

Repair: take H-smooth losses on a box or a simplex, and let R bound the regret on every interval.
On [0, 1], for any whole n ≥ 1 and comparators with the path length P,

    dynamic regret ≤ R·(1 + n·P) + H·T/(8·n²).

The counterexample is to the form printed here, and says nothing of Baby and Wang's results.
Theorem 11 does not need this proposition.
"""

from functools import reduce

from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import Absolute, Box, Regret
from eflh_ref.adversaries.targets import CrossingOnce

from .support.comparators import following_the_target
from .support.games import Problem
from .support.properties import Comparison, assert_holds, rejects, table_row
from .support.reals import Q, between_0_and_1, minimum
from .support.strategies import adversaries, short_search, starts
from .support.verdicts import verdict
from .support.wrong_learners import NeverRestarting
from .test_lemma_12_exp_concave_regret import R, strongly_convex_game


def test_verdict():
    """Run the machine check, which docs/proofs/proposition-13.md explains."""
    assert verdict("proposition-13") == {"as printed": "refuted", "repaired": "proved"}


@given(between_0_and_1, st.integers(0, 1000), st.integers(1, 200))
def test_property_no_fixed_point_follows_the_drifting_kink(x, before, m):
    T = 1200
    kinks = [Q(t, T) for t in range(before + 1, before + m + 1)]
    assert sum(abs(x - z) + (x - z) ** 2 / 2 for z in kinks) >= Q(m * m - 1, 4 * T)


def repaired_bound_holds(regret, T, H):
    """Whether it holds against each round's best point, for every n up to T, with the least R."""
    least_R = regret.worst().regret.lower
    dynamic = regret.dynamic()
    P = dynamic.path_l1
    best_bound = min(least_R * (1 + n * P) + Q(H * T, 8 * n * n) for n in range(1, T + 1))
    return dynamic.regret.upper <= best_bound


SMOOTH = Problem("quadratic", radius=Q(1, 2))  # (x − z)² is 2-smooth, and the domain has length 1


@short_search
@given(adversaries(slowest=60), st.integers(2, 60), starts)
def test_property_the_repaired_bound_on_smooth_losses(adversary, T, warm_start):
    game = strongly_convex_game(T, adversary, SMOOTH, epsilon="1/2", warm_start=warm_start)
    assert repaired_bound_holds(game.play().measured, T, H=2)


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Proposition 13, repaired")
def with_lemma_12(run):
    """The repaired bound against each round's best point, with Lemma 12's bound for R."""
    T, H = run.T, 2
    (u,) = following_the_target(run, scales=[1])
    P = u.path_l1
    bounds = [R(run, T) * (1 + n * P) + Q(H * T, 8 * n * n) for n in range(1, 10)]
    yield Comparison(1, T, measured=run.dynamic_regret(u.points), bound=reduce(minimum, bounds))


ONE_JUMP = strongly_convex_game(32_000, CrossingOnce(after=16_000), SMOOTH, "1/10", "distinct")


def test_property_on_a_long_game():
    assert_holds(with_lemma_12, ONE_JUMP.play_long())


def test_negative_control_a_learner_that_never_restarts():
    assert rejects(with_lemma_12, ONE_JUMP.play_long(NeverRestarting))


def test_negative_control_a_drifting_kink_is_not_smooth():
    """A player one round behind the kink has a small regret on every interval, but not dynamic."""
    T = 32
    losses = [Absolute([1], Q(t, T)) for t in range(1, T + 1)]
    plays = [[Q(t - 1, T)] for t in range(1, T + 1)]
    assert not repaired_bound_holds(Regret(Box([0], [1]), losses, plays), T, H=2)
