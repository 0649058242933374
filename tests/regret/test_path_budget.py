"""Regret against the best comparators whose path is at most P long."""

from fractions import Fraction as F
from random import Random

import pytest

from eflh_ref import (
    Absolute,
    Ball,
    Box,
    InputError,
    Linear,
    Logistic,
    LogWealth,
    Pinball,
    Quadratic,
    Regret,
    Simplex,
    Squared,
)

UNIT = Box([0], [1])


@pytest.mark.parametrize("P", [F(1, 10), F(1, 2), F(9, 10)])
@pytest.mark.parametrize(
    ("pulls", "least"),
    [
        # Five rounds pull toward 0 and five toward 1, so the best path is one jump of P.
        ([Quadratic([0], 2), Quadratic([1], 2)], lambda P: 10 * ((1 - P) / 2) ** 2),
        ([Absolute([1], 0), Absolute([1], 1)], lambda P: 5 * (1 - P)),
        ([Pinball([1], 0, "1/4"), Pinball([1], 1, "1/4")], lambda P: 5 * (1 - P) / 4),
        ([Linear([1]), Linear([-1])], lambda P: -5 * P),
    ],
)
def test_one_jump(pulls, least, P):
    losses = [pulls[0]] * 5 + [pulls[1]] * 5
    regret = Regret(UNIT, losses, [[0]] * 10)
    played = regret.interval().upper + regret.best_loss().lower
    found = regret.path_budget(P)
    assert found.lower <= played - least(P) <= found.upper < found.lower * F(1001, 1000)


def drawn(kind, random, d, side):
    a = [F(random.randint(2, 12), 10) * random.choice((-1, 1)) for _ in range(d)]
    y = F(random.randint(-5, 5), 10) + side * a[0]
    return {
        "linear": lambda: Linear([a[0] + side, *a[1:]]),
        "quadratic": lambda: Quadratic([c + side for c in a], 1),
        "squared": lambda: Squared(a, y),
        "absolute": lambda: Absolute(a, y),
        "pinball": lambda: Pinball(a, y, "0.9"),
        "ridged": lambda: Absolute(a, y, ridge="1/2"),
        "logistic": lambda: Logistic(a, 1 if y > 0 else -1),
        "log_wealth": lambda: LogWealth(map(abs, a)),
    }[kind]()


@pytest.mark.parametrize("T", [30, pytest.param(300, marks=pytest.mark.long)])
@pytest.mark.parametrize("K", [Box([1, 1], [2, 3]), Ball([2, 2], 1), Simplex(3)], ids=repr)
@pytest.mark.parametrize(
    "kind",
    ["linear", "quadratic", "squared", "absolute", "pinball", "ridged", "logistic", "log_wealth"],
)
def test_it_is_narrow_and_runs_from_static_to_dynamic_regret(kind, K, T):
    random = Random(0)
    losses = [drawn(kind, random, K.dimension, (-1) ** (3 * t // T)) for t in range(T)]
    regret = Regret(K, losses, [K.middle] * T)
    none, some, more, any_ = map(regret.path_budget, (0, F(1, 2), 3, 10**6))
    assert (none, any_) == (regret.interval(), regret.dynamic().regret)
    assert none.lower <= some.upper and some.lower <= more.upper and more.lower <= any_.upper
    assert all(found.upper - found.lower < found.lower / 1000 for found in (some, more))


def test_bad_budgets():
    with pytest.raises(InputError, match="negative"):
        Regret(UNIT, [Linear([1])], [[0]]).path_budget(-1)
    with pytest.raises(InputError, match="50 dimensions"):
        Regret(Simplex(51), [Linear([1] * 51)], [Simplex(51).middle]).path_budget(1)
