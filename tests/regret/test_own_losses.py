"""`Regret` with losses of the user's own: the answer holds the true regret, or is a refusal."""

import math
from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest

from eflh_ref import Ball, Basic, Box, InputError, Learner, Regret, Simplex, Squared
from eflh_ref.arithmetic.rounding import Unrounded

LINE = Box([-1], [1])


def on_a_line(value, slope):
    """A loss of one variable, from its value and its derivative."""
    return SimpleNamespace(
        value=lambda x, arithmetic: value(x[0]), gradient=lambda x, arithmetic: [slope(x[0])]
    )


class HalfSquare:
    """(x₁ + x₂ − 1)²/2, written with a float."""

    def value(self, x, arithmetic):
        return 0.5 * (x[0] + x[1] - 1) * (x[0] + x[1] - 1)

    def gradient(self, x, arithmetic):
        return (x[0] + x[1] - 1,) * 2


def test_a_loss_with_a_float_that_learner_accepts():
    K, plays = Ball([0, 0], 1), []
    learner = Learner(Basic(), K, G=4, horizon=4)
    for _ in range(4):
        plays.append(learner.predict())
        learner.update(HalfSquare())
    regret = Regret(K, [HalfSquare()] * 4, plays)
    expected = sum((x[0] + x[1] - 1) ** 2 / 2 for x in plays)  # the best point loses nothing
    found = regret.interval()
    assert found.lower <= expected <= found.upper < found.lower + F(1, 10**6)
    for other in (regret.worst().regret, regret.dynamic().regret, regret.path_budget("1/10")):
        assert other.lower <= expected <= other.upper


@pytest.mark.parametrize(
    ("value", "slope", "expected"),
    [
        (lambda x: (x - F(1, 3)) ** 2, lambda x: 2 * x - F(2, 3), 4 / 9),
        (lambda x: math.exp(x) - 2 * x, lambda x: math.exp(x) - 2, 8 * math.log(2) - 4),
        (lambda x: np.abs(float(x) - 0.3), lambda x: np.sign(float(x) - 0.3), 1.2),
        (lambda x: 0.1 * x + 1e3, lambda x: 0.1, 0.4),
    ],
    ids=["a power", "math", "numpy", "a large constant"],
)
def test_losses_that_cannot_compute_with_enclosures(value, slope, expected):
    found = Regret(LINE, [on_a_line(value, slope)] * 4, [[0]] * 4).interval()
    assert found.lower - 1e-15 <= expected <= found.upper + 1e-15
    assert 0 <= found.upper - found.lower < 1e-3


def test_a_loss_that_uses_its_arithmetic():
    loss = SimpleNamespace(
        value=lambda x, arithmetic: arithmetic.exp(x[0]) - 2 * x[0],
        gradient=lambda x, arithmetic: [arithmetic.exp(x[0]) - 2],
    )
    found = Regret(LINE, [loss], [[0]]).interval()
    assert (
        found.lower <= 2 * Unrounded(200).log(F(2)) - 1 <= found.upper < found.lower + F(1, 10**6)
    )


@pytest.mark.parametrize(
    "slope",
    [lambda x: 2 * (1 - x), lambda x: x - 1, lambda x: 4 * (x - 1), lambda x: 0],
    ids=["wrong sign", "half", "double", "zero"],
)
def test_a_gradient_that_contradicts_the_values(slope):
    right = Squared([1], 1)
    wrong = on_a_line(lambda x: (x - 1) * (x - 1), slope)
    with pytest.raises(InputError, match="round 2: the gradient contradicts the values"):
        Regret(LINE, [right, wrong], [[0]] * 2)


def test_a_contradiction_that_only_the_search_meets():
    # The gradient is right at the points that are sampled, and far too steep near the minimum.
    loss = on_a_line(lambda x: (x - 1) * (x - 1), lambda x: 2 * (x - 1) if x <= F(1, 2) else 9)
    with pytest.raises(InputError, match="the gradient contradicts the values"):
        Regret(LINE, [loss] * 2, [[0]] * 2).interval()


def test_a_play_that_contradicts_the_gradients():
    # No sample and no step of the search reaches the dip at −1, but the play does.
    loss = on_a_line(lambda x: -9 if x == -1 else x * x, lambda x: 2 * x)
    with pytest.raises(InputError, match="the gradient contradicts the values"):
        Regret(LINE, [loss], [[-1]]).interval()


@pytest.mark.parametrize(
    ("loss", "words"),
    [
        (object(), "value and gradient methods"),
        (on_a_line(lambda x: math.nan, lambda x: 0), "the loss's value must be a finite"),
        (on_a_line(lambda x: None, lambda x: 0), "the loss's value must be a number"),
        (on_a_line(lambda x: x, lambda x: math.inf), "gradient.* must be a finite"),
        (SimpleNamespace(value=lambda x, _: x[0], gradient=lambda x, _: 1), "list of numbers"),
        (SimpleNamespace(value=lambda x, _: x[0], gradient=lambda x, _: [1, 0]), "dimension 2"),
    ],
)
def test_regret_refuses_what_learner_refuses(loss, words):
    with pytest.raises(InputError, match=words):
        Learner(Basic(), LINE, G=9, horizon=2).update(loss)
    with pytest.raises(InputError, match=f"round 1: .*{words}"):
        Regret(LINE, [loss], [[0]])


def test_a_loss_that_turns_to_floats_only_away_from_the_samples():
    loss = on_a_line(lambda x: x / 3 if x > F(-3, 4) else float(x) / 3, lambda x: F(1, 3))
    found = Regret(LINE, [loss], [[0]]).interval()
    assert found.lower <= F(1, 3) <= found.upper < found.lower + F(1, 10**9)


def test_a_loss_with_no_gradient_on_the_boundary():
    entropy = SimpleNamespace(
        value=lambda x, arithmetic: x[0] + sum(p * arithmetic.log(p) for p in x),
        gradient=lambda x, arithmetic: [arithmetic.log(x[0]) + 2, arithmetic.log(x[1]) + 1],
    )
    found = Regret(Simplex(2), [entropy], [["1/2", "1/2"]]).best_loss()
    assert float(found.lower) == pytest.approx(-math.log(1 + 1 / math.e), abs=1e-6)
    assert float(found.upper) == pytest.approx(-math.log(1 + 1 / math.e), abs=1e-6)
