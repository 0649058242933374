"""Short runs on [−1, 1], derived step by step. D = 2, and every expert starts at 0."""

from fractions import Fraction as F

import pytest
from sympy import Rational, exp, log, sqrt

from eflh_ref import load_scenario

from ..helpers import EXP_CONCAVE, FULL, fields, linear, squared, trace

both_arithmetics = pytest.mark.parametrize("precision", [128, None])


def close(ours, closed_form):
    return abs((Rational(str(ours)) - closed_form).evalf(60)) < Rational(1, 10**36)


@both_arithmetics
def test_algorithm_1(precision):
    # G = 1 and T = 16, so η = 1/4 for both lifespans, 4 and 8. The steps are 1 and 1/√2.
    # Round 1: expert 1 moves to −1/2. Round 2: the play −1/4 loses 1/4 more than expert 1 and 1/4
    # less than expert 2, so the weights become 17/64 and 15/64. Expert 1 stops at the boundary.
    rounds = trace(losses=[linear("1/2"), linear(1), linear(0)], horizon=16, precision=precision)
    assert [r.x for r in rounds[:2]] == [(0,), (F(-1, 4),)]
    assert close(rounds[2].x[0], (-17 - 15 / sqrt(2)) / 48)
    assert [e[:3] for e in rounds[2].experts] == [(1, 0, 4), (2, 1, 8), (3, 0, 4)]
    if precision is None:
        assert [e.share for e in rounds[2].experts] == [F(17, 48), F(15, 48), F(16, 48)]


@both_arithmetics
def test_algorithm_1_at_two_rounds_has_unclipped_rates(precision):
    # The first weights are in the ratio √(ln 2/4) to √(ln 2/8), and expert 1 is at −1.
    rounds = trace(losses=[linear(1)] * 2, precision=precision)
    assert close(rounds[1].x[0], -sqrt(log(2) / 4) / (sqrt(log(2) / 4) + sqrt(log(2) / 8)))


@both_arithmetics
def test_algorithm_2(precision):
    # ε = 1/2 and T = 3 give the lengths 2 and 3, η = 1/4, and the steps 2a and 2b. The experts go
    # to −a and −b, then to a and b. Round 3 adds one of length 2.
    a, b = 1 / sqrt(2), 1 / sqrt(3)
    rounds = trace(
        algorithm=FULL, losses=[linear("1/2"), linear(-1), linear(0)], precision=precision
    )
    assert close(rounds[1].x[0], -(a + b) / 2)
    assert close(rounds[2].x[0], (a * (1 + (b - a) / 8) + b * (1 + (a - b) / 8)) / 3)
    assert [e[:3] for e in rounds[2].experts] == [(1, 1, 8), (1, 2, 12), (3, 1, 8)]


@both_arithmetics
def test_algorithm_3(precision):
    # With λ = 2 an expert plays the mean of the labels that it has seen: 1, 1/2, 2/3 for the first
    # two. Nobody is born in round 2. The newcomers of rounds 3 and 4 get 1/3 and 1/4.
    expert = {"name": "ogd-strongly-convex", "lambda": 2}
    losses = list(map(squared, (1, 0, 1, 0)))
    rounds = trace(algorithm=EXP_CONCAVE, expert=expert, losses=losses, precision=precision)
    old, new = 2 * exp(Rational(-1, 32)), exp(Rational(-1, 8))
    expected = [0, 1, Rational(1, 3), 3 * (2 * old / 3 + new) / (4 * (old + new))]
    assert all(close(r.x[0], x) for r, x in zip(rounds, expected, strict=True))


def test_algorithm_3s_own_weights_sum_to_1_from_round_1():
    scenario = load_scenario(fields(algorithm=EXP_CONCAVE, precision=None))
    running = scenario.setup.start_playing()
    for loss in scenario.losses:
        assert sum(member.w for member in running.S) == 1
        running.update(loss)


@pytest.mark.parametrize(
    ("alpha", "expected"),
    [
        ("1/8", F(32, 257)),  # G = 4, β = 1/64, A = 1024 + 4, and the step is 64·2/1028
        ("1/64", F(64, 1025)),  # β = 1/128, A = 4096 + 4, and the step is 128·2/4100
    ],
)
def test_ons(alpha, expected):
    expert = {"name": "ons", "alpha": alpha}
    rounds = trace(algorithm={"name": "plain"}, expert=expert, precision=None)
    assert rounds[1].x == (expected,)


def test_ogd_anytime():
    rounds = trace(
        algorithm={"name": "plain"},
        expert={"name": "ogd-anytime"},
        losses=[linear("1/4"), linear("-1/4"), linear(1)],
    )
    assert close(rounds[2].x[0], Rational(-1, 2) + 1 / (2 * sqrt(2)))


def test_saol():
    # G = 1. Round 2 has only newborns, for [2, 2] and [2, 3]. In round 3 the second is at −1,
    # beside a newborn at 0 with the same weight.
    rounds = trace(algorithm={"name": "saol"}, losses=[linear(1)] * 3)
    assert [r.x for r in rounds] == [(0,), (0,), (F(-1, 2),)]


def test_saol_rate_is_one_over_the_root_of_the_length():
    experts = trace(algorithm={"name": "saol"}, losses=[linear(1)] * 16)[-1].experts
    rates = [Rational(1, 2)] * 3 + [1 / sqrt(8), Rational(1, 4)]
    assert all(close(e.share, r / sum(rates)) for e, r in zip(experts, rates, strict=True))


def test_flh():
    # Expert 1 jumps to the label 1, and the newcomer of round 2 gets 1/2.
    expert = {"name": "ogd-strongly-convex", "lambda": 2}
    assert trace(algorithm={"name": "flh", "alpha": "1/8"}, expert=expert)[1].x == (F(1, 2),)
