"""`Regret` with losses of the user's own: the answer holds the true regret, or is a refusal."""

import math
from fractions import Fraction as F
from types import SimpleNamespace

import gmpy2
import mpmath
import numpy as np
import pytest

from eflh_ref import (
    Ball,
    Basic,
    Box,
    Constants,
    FloatLearner,
    InputError,
    Learner,
    Linear,
    Regret,
    Simplex,
    Squared,
    to_float,
    to_fraction,
)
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


HINGE = SimpleNamespace(
    value=lambda x, arithmetic: arithmetic.max(-0.33 - 0.6 * x[0], 0),
    gradient=lambda x, arithmetic: (-0.6 if 0.6 * x[0] < -0.33 else 0,),
)


def test_a_hinge_in_floats_that_is_flat_at_every_sample():
    # The best point is the kink at −0.55, where the linear loss is −0.099.
    found = Regret(LINE, [HINGE, Linear([0.18])], [[0], [0]]).interval()
    assert found.lower <= F("0.099") <= found.upper < found.lower + F(1, 10**9)


@pytest.mark.parametrize("x", [F("-0.550001"), F("-0.55") - F(1, 10**20), F("-0.55"), F(-1)])
@pytest.mark.parametrize("meaning", [lambda x: F(str(x)), F], ids=["decimal", "binary"])
def test_the_hinge_is_enclosed_however_its_floats_are_read(x, meaning):
    found = Regret(LINE, [HINGE], [[x]]).total_loss()
    assert found.lower <= max(meaning(-0.33) - meaning(0.6) * x, 0) <= found.upper


FAR = 1000000.3


@pytest.mark.parametrize(
    ("middle", "value", "slope", "truth"),
    [
        (
            0,
            lambda x: math.sqrt(1 + (x / 1000) ** 2) - 1,
            lambda x: x / 1e6 / math.sqrt(1 + (x / 1000) ** 2),
            lambda x: mpmath.sqrt(1 + (x / 1000) ** 2) - 1,
        ),
        (
            10**6,
            lambda x: x * x - 2 * FAR * x + FAR * FAR,
            lambda x: 2 * (x - FAR),
            lambda x: (x - mpmath.mpf(str(FAR))) ** 2,
        ),
        (
            20,
            lambda x: math.log(1 + math.exp(-x)),
            lambda x: -1 / (1 + math.exp(x)),
            lambda x: mpmath.log(1 + mpmath.exp(-x)),
        ),
        (0, lambda x: float(np.exp(np.float32(float(x)))), math.exp, mpmath.exp),
        (0, lambda x: F(math.exp(to_float(x))), lambda x: F(math.exp(to_float(x))), mpmath.exp),
    ],
    ids=["pseudo-Huber", "an expanded square", "a logistic tail", "float32", "Fraction(float)"],
)
def test_rounding_that_the_answers_do_not_show(middle, value, slope, truth):
    line = Box([middle - 1], [middle + 1])
    plays = [middle + F(n, 7) for n in range(-7, 8)]
    regret = Regret(line, [on_a_line(value, slope)] * len(plays), [[x] for x in plays])
    with mpmath.workdps(60):
        for t, x in enumerate(plays, 1):
            found = regret.total_loss(t, t)
            expected = F(str(truth(mpmath.mpf(x.numerator) / x.denominator)))
            assert found.lower <= expected <= found.upper


class Huber:
    a = np.array([0.6, 0.8])

    def value(self, x, arithmetic):
        error = abs(self.a @ x - 0.5)
        return error**2 / 2 if error < 1 else error - 0.5

    def gradient(self, x, arithmetic):
        return np.clip(self.a @ x - 0.5, -1, 1) * self.a

    def constants(self, domain, arithmetic):
        return Constants(G=1.0001 * domain.radius)  # With few bits, this would fall to 1.


def test_the_callers_gmpy2_context_changes_nothing():
    K = Ball([0, 0], 1)

    def results():
        found = [Regret(K, [Huber()] * 2, [[0, 0], [0.1, 0.2]]).total_loss()]
        for kind in (Learner, FloatLearner):
            learner = kind(Basic(), K, G=2, horizon=9)
            learner.update(Huber())
            learner.update(Huber())
            found.append(list(learner.predict()))
            with pytest.raises(InputError, match="G = 1 is below"):
                kind(Basic(), K, G=1, horizon=9).update(Huber())
        return found

    expected = results()
    assert expected[0].lower <= F("0.1642") <= expected[0].upper  # 0.5²/2 + 0.28²/2
    with gmpy2.context(precision=10, round=gmpy2.RoundDown, trap_inexact=True):
        assert results() == expected


A, N = np.array([0.6, 0.8]), np.array([3, 4])


@pytest.mark.parametrize(
    ("value", "gradient", "least"),
    [
        (
            lambda x, r: r.log(1 + r.exp(-(N @ x))),
            lambda x, r: -1 / (1 + r.exp(N @ x)) * N,
            math.log1p(math.exp(-5)),
        ),
        (
            lambda x, r: r.sqrt(1 + (x[0] - 0.5) ** 2),
            lambda x, r: [(x[0] - 0.5) / r.sqrt(1 + (x[0] - 0.5) ** 2), 0],
            1,
        ),
        (lambda x, _: (x - A) @ (x - A), lambda x, _: 2 * x - 2 * A, 0),
        (lambda x, _: np.dot(x, x) - x[0], lambda x, _: 2 * x - np.array([1, 0]), -1 / 4),
        (lambda x, _: np.dot(x, x), lambda x, _: 2 * x, 0),
        (lambda x, _: np.where(A @ x > -0.5, A @ x, -0.5), lambda x, _: A * (A @ x > -0.5), -0.5),
    ],
    ids=["whole numbers", "sqrt of floats", "x @ x", "2x less an array", "2x", "np.where"],
)
def test_a_loss_that_only_an_array_suits(value, gradient, least):
    K, loss = Ball([0, 0], 1), SimpleNamespace(value=value, gradient=gradient)
    exact, floats = (kind(Basic(), K, G=5, horizon=9) for kind in (Learner, FloatLearner))
    exact.update(loss)
    floats.update(loss)
    assert list(map(to_float, exact.predict())) == pytest.approx(floats.predict())
    found = Regret(K, [loss], [[0, 0]]).best_loss()
    assert [to_float(found.lower), to_float(found.upper)] == pytest.approx([least] * 2, abs=1e-7)


def test_losses_that_raise_on_the_boundary():
    entropy = SimpleNamespace(
        value=lambda x, _: sum(float(p) * math.log(p) for p in x if p > 0),
        gradient=lambda x, _: [1 + math.log(p) for p in x],
    )
    found = Regret(Simplex(3), [entropy, Linear([1, 0, 0])], [["1/3"] * 3] * 2).best_loss()
    assert found.lower <= -math.log(2 + 1 / math.e) <= found.upper < found.lower + F(1, 10**6)
    root = SimpleNamespace(
        value=lambda x, reals: -2 * reals.sqrt(x[0]),
        gradient=lambda x, reals: [-1 / reals.sqrt(x[0])],
    )
    found = Regret(Box([0], [1]), [root, Linear([5])], [[1], [1]]).best_loss()
    assert found.lower <= F(-1, 5) <= found.upper < found.lower + F(1, 10**6)  # at x = 1/25


def test_a_loss_that_raises_is_refused_with_the_cause():
    broken = on_a_line(lambda x: {}["weights"], lambda x: 0)
    with pytest.raises(InputError, match=r"round 1: at \[0\], the loss raises KeyError: 'weights'"):
        Regret(LINE, [broken], [[0]])
    logarithm = on_a_line(lambda x: -math.log(x), lambda x: -1 / x)
    with pytest.raises(InputError, match=r"round 1: at \[0\], the loss raises ValueError"):
        Regret(Box([0], [1]), [logarithm], [[0]])


def test_a_gradient_just_above_G_is_not_tried_again_in_floats():
    loss = on_a_line(lambda x: x, lambda x: 1 + (x + 1) / 10**30)
    with pytest.raises(InputError, match="G = 1 is below"):
        Learner(Basic(), LINE, G=1, horizon=2).update(loss)


def test_an_expert_of_ones_own_gets_the_loss_itself_if_it_states_its_constants():
    seen = []
    expert = SimpleNamespace(x=(to_fraction(0),), after=lambda loss: seen.append(loss) or expert)
    loss = type("Mine", (Squared,), {})([1], 0)
    Learner(Basic(), LINE, G=2, horizon=4, expert=lambda game, l: expert).update(loss)
    assert seen[0] is loss
