import pickle
from dataclasses import dataclass, replace
from fractions import Fraction as F

import gmpy2
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eflh_ref import (
    OGD,
    ONS,
    Absolute,
    Ball,
    Basic,
    Box,
    ExpConcave,
    Full,
    InputError,
    Learner,
    Linear,
    LogWealth,
    OGDAnytime,
    OGDStronglyConvex,
    Quadratic,
    Squared,
)
from eflh_ref.arithmetic.rationals import size

from ..helpers import BASIC, EXP_CONCAVE, FULL, domains, linear, points, rationals, squared, trace

LINE = Box([-1], [1])
ALPHA = F(1, 400)
algorithms = st.sampled_from([Basic(), Full("1/2"), ExpConcave("1/2", ALPHA, "distinct")])
experts = st.sampled_from([OGD(), OGDAnytime(), OGDStronglyConvex(1), ONS(ALPHA)])
each_algorithm = pytest.mark.parametrize("algorithm", [BASIC, FULL, EXP_CONCAVE])


def plays(learner, losses):
    result = []
    for loss in losses:
        learner.update(loss)
        result.append(learner.predict())
    return result


@given(algorithms, experts, domains(3), st.data())
def test_plays_lie_in_the_domain_and_shares_sum_to_1(algorithm, expert, K, data):
    learner = Learner(algorithm, K, G=20, horizon=16, expert=expert)
    for z in data.draw(st.lists(points(K.dimension), min_size=4, max_size=16)):
        learner.update(Quadratic(z, 1))
        assert all(map(K.contains, [learner.predict(), *(e.x for e in learner.experts())]))
        assert min(e.share for e in learner.experts()) > 0
        assert sum(e.share for e in learner.experts()) == 1


@settings(max_examples=30)
@given(algorithms, experts, st.lists(points(2), min_size=9, max_size=9), points(2), rationals(1, 9))
def test_shifting_or_scaling_a_problem_moves_the_plays_alike(algorithm, expert, zs, shift, c):
    def solve(shift, c):
        # x becomes c·x + shift, and the losses keep their values.
        curved = OGDStronglyConvex(1 / c**2) if isinstance(expert, OGDStronglyConvex) else expert
        learner = Learner(algorithm, Ball(shift, c), G=6 / c, horizon=9, expert=curved)
        losses = [Quadratic([c * a + b for a, b in zip(z, shift)], 1 / c**2) for z in zs]
        return np.array(plays(learner, losses))

    plain = solve((0, 0), F(1))
    assert (solve(shift, F(1)) == plain + shift).all()
    assert abs(solve((0, 0), c) - c * plain).max() < F(1, 10**33)


@each_algorithm
def test_128_bits_against_the_unrounded_run(algorithm):
    losses = list(map(squared, ["1", "-1/3", "0.7", "1", "-1", "0"]))
    rounded, exact = (trace(algorithm=algorithm, losses=losses, precision=p) for p in (128, None))
    gaps = [abs(a.x[0] - b.x[0]) for a, b in zip(rounded, exact)]
    assert 0 < max(gaps) < F(1, 2**120)


def test_unrounded_growth_is_refused_and_changes_nothing():
    learner = Learner(Basic(), LINE, G=4, horizon=99, precision=None)
    with pytest.raises(InputError, match=r"round \d+: with precision null"):
        while True:
            before = learner.t, learner.predict()
            learner.update(Squared([1], "1/3"))
    assert (learner.t, learner.predict()) == before


def test_a_callers_gmpy2_context_does_not_matter():
    expected = trace(algorithm=EXP_CONCAVE, losses=[squared("1/3"), squared(1)] * 5)
    with gmpy2.context(precision=10, round=gmpy2.RoundUp):
        assert trace(algorithm=EXP_CONCAVE, losses=[squared("1/3"), squared(1)] * 5) == expected


@pytest.mark.parametrize(
    ("algorithm", "expert", "loss", "words"),
    [
        (Basic(), None, Linear([5]), "G = 5 would do"),
        (Basic(), None, Linear([1, 1]), "dimension 2"),
        (Basic(), None, LogWealth([1]), "r·x > 0"),
        (Basic(), None, "linear", "value and gradient"),
        (Basic(), OGDStronglyConvex(2), Quadratic([0], 1), "lambda = 1 would do"),
        (Basic(), ONS("1/2"), Squared([1], 1), "alpha = 1/8 would do"),
        (ExpConcave("1/2", "1/2"), OGD(), Squared([1], 1), "alpha = 1/8 would do"),
        (ExpConcave("1/2", "1/2"), OGD(), Absolute([1], 0), "no positive value"),
    ],
)
def test_a_refused_update_leaves_the_learner_unchanged(algorithm, expert, loss, words):
    ours, untouched = (
        Learner(algorithm, LINE, G=4, horizon=9, expert=expert, start=[1]) for _ in range(2)
    )
    fine = [Squared([1], 0)] * 3
    assert plays(ours, fine) == plays(untouched, fine)
    with pytest.raises(InputError, match=f"round 4: .*{words}"):
        ours.update(loss)
    assert plays(ours, fine) == plays(untouched, fine)


def test_tight_constants_are_accepted_and_a_hair_less_is_not():
    disc, g = Ball([0, 0], 1), Linear(["3/5", "4/5"])
    assert plays(Learner(Basic(), disc, G=1, D=2, horizon=4), [g]) != [(0, 0)]
    with pytest.raises(InputError, match="G = 1 would do"):
        Learner(Basic(), disc, G=1 - F(1, 10**60), horizon=4).update(g)
    with pytest.raises(InputError, match="D = 2 would do"):
        Learner(Basic(), disc, G=1, D=2 - F(1, 10**60), horizon=4)
    # The longest gradient is 2·√2·√2, which no ball can tell from 4.
    assert plays(Learner(Basic(), disc, G=4, horizon=4), [Squared([1, 1], 0)]) == [(0, 0)]


def test_more_losses_than_the_horizon():
    learner = Learner(Basic(), LINE, G=1, horizon=2)
    with pytest.raises(InputError, match=r"round 3: .*horizon"):
        plays(learner, [Linear([1])] * 3)


def test_numpy_values():
    learner = Learner(Basic(), Box(-np.ones(1), np.ones(1)), G=np.int64(1), horizon=np.float64(16))
    assert plays(learner, [Linear(np.array([0.5], np.float32))]) == [(F(-1, 4),)]


@each_algorithm
def test_a_zero_gradient(algorithm):
    assert {r.x for r in trace(algorithm=algorithm, losses=[squared(0, 0)] * 16)} == {(0,)}


@each_algorithm
def test_losses_offset_by_ten_billion(algorithm):
    def run(offset):
        # The second coordinate cannot move, so it only adds offset² to each loss.
        domain = {"name": "box", "lower": [-1, 0], "upper": [1, 0]}
        losses = [
            {"name": "quadratic", "z": [(-1) ** (t // 5), offset], "lambda": 2} for t in range(20)
        ]
        expert = {"name": "ogd-strongly-convex", "lambda": 2}
        return trace(algorithm=algorithm, domain=domain, losses=losses, G=10**6, expert=expert)

    offset, plain = run(10**5), run(0)
    assert offset[0].loss == plain[0].loss + 10**10
    assert [r.x for r in offset] == [r.x for r in plain]


def test_a_long_one_sided_stream_keeps_the_numbers_small():
    expert = {"name": "ogd-strongly-convex", "lambda": 2}
    losses = [squared(1)] * 1200 + [squared(-1)] * 800
    last = trace(algorithm=EXP_CONCAVE, expert=expert, losses=losses)[-1]
    assert last.x[0] < -0.9
    assert max(size(q) for e in last.experts for q in (e.share, *e.x)) <= 130
    assert min(e.share for e in last.experts) == F(1, 2**128)


def test_a_rational_of_5000_digits():
    g = f"{'3' * 5000}/1{'0' * 5000}"
    assert abs(trace(losses=[linear(g)] * 3, G=1, horizon=16)[1].x[0] + F(1, 6)) < F(1, 10**36)


def test_memory_does_not_grow_with_the_rounds():
    learner = Learner(Basic(), Box([-1], [1]), G=4, horizon=10**6)

    def pickled_bytes_after(rounds):
        for t in range(rounds):
            learner.update(Squared([1], F(t % 7, 7)))
        return len(pickle.dumps(learner))

    # Both rounds are 128 past a multiple of 512, so the same levels have the same experts alive.
    early = pickled_bytes_after(640)
    assert pickled_bytes_after(5 * 512) < 1.05 * early


# Parts of a user's own.


@dataclass(frozen=True)
class Leader:
    x: tuple
    seen: int = 0

    def after(self, loss):
        return replace(
            self, x=((self.x[0] * self.seen + loss.y) / (self.seen + 1),), seen=self.seen + 1
        )


class Segment:
    dimension, middle = 1, (0,)

    def diameter(self, arithmetic):
        return 2

    def contains(self, x):
        return -1 <= x[0] <= 1

    def project(self, y, arithmetic):
        return (max(-1, min(1, y[0])),)

    def lowest(self, g, arithmetic):
        return (-1 if g[0] > 0 else 1,)


@dataclass
class Square:
    y: int

    def value(self, x, arithmetic):
        return (x[0] - self.y) ** 2

    def gradient(self, x, arithmetic):
        return [2 * (x[0] - self.y)]


def test_an_expert_domain_or_loss_of_ones_own():
    def last_play(domain=LINE, loss=lambda y: Squared([1], y), expert=None):
        learner = Learner(Full("1/2"), domain, G=4, horizon=9, expert=expert)
        return plays(learner, map(loss, [1, -1, 1, 1, 0, 1]))[-1][0]

    assert last_play(domain=Segment()) == last_play(loss=Square) == last_play()
    means = last_play(expert=lambda game, l: Leader(game.start))
    assert abs(means - last_play(expert=OGDStronglyConvex(2))) < F(1, 10**35)


def test_a_loss_of_ones_own_is_held_to_G():
    with pytest.raises(InputError, match="round 1: G = 1 is below a gradient of norm 2"):
        Learner(Basic(), LINE, G=1, horizon=9).update(Square(1))


def test_the_class_of_an_expert_is_not_an_expert():
    with pytest.raises(InputError, match=r"expert must be OGD\(…\), not the class itself"):
        Learner(Basic(), Box([0], [1]), G=1, horizon=4, expert=OGD)
