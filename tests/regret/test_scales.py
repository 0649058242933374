"""No float may rule an interval out, however large or small the game's numbers are."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eflh_ref import (
    Absolute,
    Ball,
    Box,
    Linear,
    Logistic,
    LogWealth,
    Pinball,
    Quadratic,
    Regret,
    Simplex,
    Squared,
)
from eflh_ref.arithmetic.parsing import vector
from eflh_ref.arithmetic.rounding import Unrounded

from ..helpers import domains, points, rationals

HUGE, TINY = F(10**200), F(1, 10**200)
FACTORS = st.sampled_from([TINY, 1, HUGE])


def times(c, x):
    return [c * entry for entry in x]


# Each makes a loss of x/k from the data a and y, and multiplies it by c².
KINDS = {
    "linear": lambda a, y, c, k: Linear(times(c * c / k, a)),
    "quadratic": lambda a, y, c, k: Quadratic(times(k, a), (c / k) ** 2),
    "squared": lambda a, y, c, k: Squared(times(c / k, a), c * y),
    "absolute": lambda a, y, c, k: Absolute(times(c * c / k, a), c * c * y),
    "pinball": lambda a, y, c, k: Pinball(times(c * c / k, a), c * c * y, "1/4"),
    "ridged": lambda a, y, c, k: Absolute(times(c * c / k, a), c * c * y, ridge=(c / k) ** 2),
}


def stretched(K, k):
    if isinstance(K, Box):
        return Box(times(k, K.lower), times(k, K.upper))
    return Ball(times(k, K.center), k * K.radius) if isinstance(K, Ball) else K


@st.composite
def games(draw):
    """A small game, as a function of the factors c² of its losses and k of its domain."""
    K = draw(domains(2))
    kinds = draw(st.lists(st.sampled_from(list(KINDS)), min_size=1, max_size=2))
    row = points(K.dimension)
    one_round = st.tuples(st.sampled_from(kinds), row, rationals(), row)
    rounds = draw(st.lists(one_round, min_size=2, max_size=5))

    def game(cs, k):
        k = F(1 if isinstance(K, Simplex) else k)
        losses = [KINDS[kind](a, y, F(c), k) for (kind, a, y, _), c in zip(rounds, cs)]
        plays = [times(k, K.project(vector(x), Unrounded(64))) for *_, x in rounds]
        return Regret(stretched(K, k), losses, plays), len(rounds)

    return game


def assert_no_interval_is_missed(regret, T):
    """Hold `worst` and `by_length` against solving every interval."""
    by_length = [[regret.interval(s, s + n) for s in range(1, T - n + 1)] for n in range(T)]
    everything = [found for row in by_length for found in row]
    answers = [*regret.by_length(), regret.worst()]
    for worst, candidates in zip(answers, [*by_length, everything], strict=True):
        assert max(found.lower for found in candidates) <= worst.regret.upper
        assert worst.regret.lower == regret.interval(worst.s, worst.t).lower


@settings(max_examples=40)
@given(games(), st.sampled_from([F(1, 10**100), 1, F(10**100)]), FACTORS)
def test_a_scaled_game_has_the_scaled_worst_regret(game, c, k):
    (original, T), (scaled, _) = game([1] * 5, 1), game([c] * 5, k)
    assert_no_interval_is_missed(scaled, T)
    # Scaling the losses by c² = 10^±200 scales the regret, and stretching x changes nothing.
    expected = [original.interval(s, t) for t in range(1, T + 1) for s in range(1, t + 1)]
    found = scaled.worst().regret
    assert max(each.lower for each in expected) <= found.upper / c**2
    assert found.lower / c**2 <= max(each.upper for each in expected)
    assert (found.upper - found.lower) / c**2 < F(1, 10**4)


@settings(max_examples=25)
@given(games(), st.lists(FACTORS, min_size=5, max_size=5))
def test_rounds_of_very_different_sizes(game, cs):
    assert_no_interval_is_missed(*game(cs, 1))


@pytest.mark.parametrize("c", [TINY, HUGE], ids=["tiny", "huge"])
def test_scaled_features_of_the_losses_with_logarithms(c):
    rows = [[1, 3], [2, 1], [5, 1], [1, 2]]
    plays = [[1, 0], [0, 1], ["1/2", "1/2"], [1, 0]]
    logistic = [Logistic(times(c, a), (-1) ** t) for t, a in enumerate(rows)]
    assert_no_interval_is_missed(Regret(Box([-1, -1], [1, 1]), logistic, plays), 4)
    # A factor in every price ratio cancels out of the regret.
    wealth = Regret(Simplex(2), [LogWealth(times(c, r)) for r in rows], plays)
    assert_no_interval_is_missed(wealth, 4)
    found = wealth.worst()
    expected = Regret(Simplex(2), map(LogWealth, rows), plays).worst()
    assert (found.s, found.t) == (expected.s, expected.t)
    assert abs(found.regret.upper - expected.regret.lower) < F(1, 10**9)


def test_the_worst_interval_where_a_square_underflows():
    c = F(1, 10**170)
    regret = Regret(Ball([0], 1), [Absolute([c], 2 * c), Linear([2 * c])], [[0], [1]])
    s, t, found = regret.worst()
    # In round 2 the play 1 loses 2c, and the point −1 gains 2c.
    assert (s, t, found.lower, found.upper) == (2, 2, 4 * c, 4 * c)


@pytest.mark.parametrize("c", [TINY, HUGE], ids=["tiny losses", "huge losses"])
@pytest.mark.parametrize("k", [TINY, HUGE], ids=["tiny domain", "huge domain"])
def test_a_scaled_path_budget(c, k):
    # Five rounds pull toward 0 and five toward k. One jump of k/2 saves 5/2 of the play 0's 5.
    losses = [Absolute([c / k], 0)] * 5 + [Absolute([c / k], c)] * 5
    found = Regret(Box([0], [k]), losses, [[0]] * 10).path_budget(k / 2)
    assert found.lower <= c * 5 / 2 <= found.upper < found.lower * F(1001, 1000)
