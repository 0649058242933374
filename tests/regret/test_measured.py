from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import log, mp, mpf

from eflh_ref import (
    Absolute,
    Ball,
    Box,
    Enclosure,
    InputError,
    Linear,
    Logistic,
    LogWealth,
    Quadratic,
    Regret,
    Simplex,
    Squared,
)
from eflh_ref.arithmetic.parsing import vector
from eflh_ref.arithmetic.rounding import Unrounded

from ..helpers import domains, points
from ..learner.test_learner import Segment, Square

LINE, EXACT = Box([-1], [1]), Unrounded(256)


def exactly(value):
    return Enclosure(value, value)


def test_linear_losses():
    # The play's losses are 0, 1, 1/2, −1, and the best point of [s, t] loses −|Σg|.
    regret = Regret(LINE, map(Linear, [[1], [1], [-1], [-1]]), [[0], [1], ["-1/2"], [1]])
    assert regret.interval() == exactly(F(1, 2))
    assert regret.interval(2, 3) == exactly(F(3, 2))
    assert regret.worst() == (1, 2, exactly(3))
    assert [w.regret for w in regret.by_length()] == list(map(exactly, [2, 3, F(5, 2), F(1, 2)]))
    assert regret.dynamic() == (exactly(F(9, 2)), 2, exactly(2))


@pytest.mark.parametrize(
    ("K", "losses", "x", "best", "expected"),
    [
        (LINE, [Squared([1], y) for y in (0, 1, "1/2")], [0], [F(1, 2)], F(3, 4)),
        (LINE, [Quadratic([z], 2) for z in (2, 4)], [0], [1], 10),
        (LINE, [Absolute([1], y) for y in (0, "1/2", 1)], [-1], [F(1, 2)], F(7, 2)),
        (Ball([0, 0], 1), [Linear([3, 0]), Linear([0, 4])], [0, 0], [F(-3, 5), F(-4, 5)], 5),
        (Simplex(2), [Squared([1, 0], 1), Squared([0, 1], 1)], [1, 0], [F(1, 2)] * 2, F(1, 2)),
    ],
)
def test_closed_forms_are_exact(K, losses, x, best, expected):
    regret = Regret(K, losses, [x] * len(losses))
    assert regret.best_point() == tuple(best)
    assert regret.interval() == exactly(expected)


@pytest.mark.parametrize(
    ("K", "losses", "x", "expected"),
    [
        # Two labels of 1 and one of −1 are best fitted at ln 2.
        (LINE, [Logistic([1], y) for y in (1, 1, -1)], [0], lambda: 3 * log(2) - log(mpf(27) / 4)),
        # Cover's two stocks: the even split earns 9/8 every two rounds.
        (Simplex(2), [LogWealth([1, 2]), LogWealth([1, "1/2"])], [1, 0], lambda: log(mpf(9) / 8)),
        (
            Box([-1, -1], [1, 1]),
            [Absolute([1, 1], 1), Absolute([1, -1], 0), Absolute([1, 0], 3)],
            [0, 0],
            lambda: mpf(3) / 2,
        ),
    ],
)
@mp.workdps(50)
def test_searched_minima_enclose_their_closed_forms(K, losses, x, expected):
    found = Regret(K, losses, [x] * len(losses)).interval()
    assert mpf(str(found.lower)) <= expected() <= mpf(str(found.upper))
    assert found.upper - found.lower < F(1, 10**7)


@st.composite
def games(draw):
    K = draw(domains(3))
    kinds = [lambda a, y: Linear(a), Quadratic, Squared, Absolute, Logistic]
    chosen = st.sampled_from(draw(st.lists(st.sampled_from(kinds), min_size=1, max_size=2)))
    vectors = points(K.dimension).map(vector)
    losses = [draw(chosen)(draw(vectors), 1) for _ in range(draw(st.integers(1, 6)))]
    return K, losses, [K.project(draw(vectors), EXACT) for _ in losses]


@given(games())
def test_no_point_beats_the_upper_end_and_one_reaches_the_lower(game):
    K, losses, plays = game
    regret, tiny = Regret(*game), F(1, 10**40)

    def against(u):
        return sum(f.value(x, EXACT) - f.value(u, EXACT) for f, x in zip(losses, plays))

    found, best = regret.interval(), regret.best_point()
    assert K.contains(best)
    assert found.lower - tiny <= against(best)
    assert max(map(against, [best, K.middle, *plays])) <= found.upper + tiny
    assert found.upper - found.lower < F(1, 10**5)


@settings(max_examples=25)
@given(games())
def test_the_worst_intervals_against_trying_them_all(game):
    regret, T = Regret(*game), len(game[1])
    each = [[regret.interval(s, s + n) for s in range(1, T - n + 1)] for n in range(T)]
    everything = [found for row in each for found in row]
    for worst, row in zip([*regret.by_length(), regret.worst()], [*each, everything], strict=True):
        assert regret.interval(worst.s, worst.t).lower == worst.regret.lower
        assert max(found.lower for found in row) <= worst.regret.upper
        assert worst.regret.upper - worst.regret.lower < F(1, 10**5)


def test_the_worst_of_fifty_million_intervals():
    # The play 0 loses nothing, so the regret is |Σg|, which is largest on the one run of 1s.
    gs = [1 if 4001 <= t <= 4100 else (-1) ** t for t in range(1, 10_001)]
    worst = Regret(LINE, [Linear([g]) for g in gs], [[0]] * len(gs)).worst()
    assert worst.regret.lower == 101
    assert worst.regret.upper < 101 + F(1, 10**9)


def test_dynamic_regret_against_given_comparators():
    regret = Regret(Box([0, 0], [9, 9]), [Linear([1, 1])] * 3, [[5, 5]] * 3)
    assert regret.dynamic([[0, 0], [3, 4], [3, 4]]) == (exactly(16), 7, exactly(5))


def test_a_loss_and_a_domain_of_ones_own():
    found = Regret(Segment(), map(Square, [0, 1, 1]), [[0]] * 3).interval()
    assert found.lower <= F(4, 3) <= found.upper < found.lower + F(1, 1000)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: Regret(LINE, [], []), "no losses"),
        (lambda: Regret(LINE, Linear([1]), [[0]]), "the losses must be a list"),
        (lambda: Regret([Linear([1])], LINE, [[0]]), "the domain must be"),
        (lambda: Regret(LINE, [Linear([1])], 0), "the plays must be a list"),
        (lambda: Regret(Simplex(2), [Linear([1, 1])] * 2, [0, 1]), "the play of round 1"),
        (lambda: Regret(LINE, [Linear([1])], []), "0 plays for 1"),
        (lambda: Regret(LINE, [Linear([1])], [[0, 0]]), "dimension 2"),
        (lambda: Regret(LINE, [Linear([1])], [[0]]).interval(1, 2), "at most 1"),
        (lambda: Regret(Box([1], [2]), [LogWealth([1])], [[-1]]), "round 1"),
    ],
)
def test_bad_input(ask, words):
    with pytest.raises(InputError, match=words):
        ask()
