"""`audit`, `worst` and `by_length`, held against solving every interval of seeded games."""

import pickle
from fractions import Fraction as F
from functools import cache
from math import exp, inf, log, sqrt
from random import Random

import numpy as np
import pandas as pd
import pytest

from eflh_ref import (
    Absolute,
    Ball,
    Basic,
    Bounds,
    Box,
    ExpConcave,
    Full,
    InputError,
    Linear,
    Logistic,
    Regret,
    Simplex,
    Surrogate,
)
from eflh_ref.arithmetic.parsing import rational, vector
from eflh_ref.arithmetic.rounding import Unrounded
from eflh_ref.bounds.bounds import pieces_of
from eflh_ref.regret.normalized import quiet_floats

from ..learner.test_learner import Square
from .test_path_budget import drawn

UNIT = Box([0], [1])
DOMAINS = {
    "line": Box([-1], [2]),
    "box": Box([1, 1], [2, 3]),
    "ball": Ball([2, 2], 1),
    "simplex": Simplex(3),
    "wide": Ball([2] * 5, 1),
}
KINDS = ["linear", "quadratic", "squared", "absolute", "pinball", "ridged", "logistic"]
# A square of intervals is 32 rounds wide, so only a game of over 64 rounds has one to skip.
QUICK = [
    ("linear", "box", 70),
    ("absolute", "line", 70),
    ("pinball", "line", 20),
    ("squared", "box", 20),
    ("logistic", "ball", 14),
    ("logistic", "wide", 12),
    ("ridged", "box", 10),
    ("log_wealth", "simplex", 12),
    ("own", "line", 3),
]
GAMES = pytest.mark.parametrize(
    ("kind", "domain", "T"),
    [
        *QUICK,
        pytest.param("logistic", "wide", 70, marks=pytest.mark.long),
        *(pytest.param(k, K, 24, marks=pytest.mark.long) for k in KINDS for K in DOMAINS),
    ],
)
NARROW = F(1, 10**5)


@cache
def solved(kind, domain, T):
    """The regret of random plays against losses that switch, and its value on every interval."""
    random, K = Random(T), DOMAINS[domain]
    if kind == "own":
        losses = [Square(F(random.randint(-9, 9), 5)) for _ in range(T)]
    else:
        losses = [drawn(kind, random, K.dimension, (-1) ** (3 * t // T)) for t in range(T)]
    points = ([x + F(random.randint(-9, 9), 10) for x in K.middle] for _ in losses)
    regret = Regret(K, losses, [K.project(vector(x), Unrounded(64)) for x in points])
    each = {(s, t): regret.interval(s, t) for t in range(1, T + 1) for s in range(1, t + 1)}
    return regret, each


@GAMES
def test_the_worst_intervals(kind, domain, T):
    regret, each = solved(kind, domain, T)
    for length, worst in enumerate([regret.worst(), *regret.by_length()]):
        rivals = [found for (s, t), found in each.items() if length in (0, t - s + 1)]
        assert worst.regret.lower == each[worst.s, worst.t].lower
        assert max(found.lower for found in rivals) <= worst.regret.upper
        assert worst.regret.upper < worst.regret.lower + NARROW


@GAMES
def test_audits(kind, domain, T, monkeypatch):
    # Bounds that fit such short games would be trivial, so these are another game's.
    monkeypatch.setattr("eflh_ref.regret.measured.check_bound", lambda *_: None)
    regret, each = solved(kind, domain, T)
    bounds = Bounds(ExpConcave("1/2", 2), T, G=3, expert_constant="1/10")
    computed = {s: bounds.computed_from(s, T) for s in range(1, T + 1)}
    functions = [
        lambda s, t: sqrt(t - s + 1),
        lambda s, t: 1 + F(t - s, s),
        lambda s, t: t if t - s > 1 else inf,
    ]
    for given, bound in [
        (bounds, lambda s, t: 3 * computed[s][t - s]),
        (bounds.sharp, cache(lambda s, t: 3 * bounds.sharp(s, t))),
        *zip(functions, functions),
    ]:
        ratios = [found.lower / rational(bound(*I)) for I, found in each.items() if bound(*I) < inf]
        audit = regret.audit(given)
        assert audit.ratio.lower - NARROW < max(ratios) <= audit.ratio.upper
        assert audit.ratio.upper < audit.ratio.lower + NARROW
        assert audit.regret == each[audit.s, audit.t]
        assert audit.bound == rational(bound(audit.s, audit.t))
        assert audit.ratio.lower == audit.regret.lower / audit.bound
        assert audit.verdict == ("violated" if max(ratios) > 1 else "holds")


@GAMES
def test_no_ceiling_is_below_the_regret(kind, domain, T):
    regret, each = solved(kind, domain, T)
    ceilings = regret._ceilings(range(1, T + 1))
    s, t = np.array(list(each)).T
    for near in [(1, T), (2, 3), (T // 2, T)]:
        with quiet_floats():
            found = ceilings.with_search(s, t, near)
        assert all(F(c) * ceilings.unit >= true.lower for c, true in zip(found, each.values()))


@pytest.mark.parametrize(
    "bounds",
    [
        Bounds(Basic(), 600),
        Bounds(Full("1/4"), 300),
        Bounds(ExpConcave("1/2", 1), 100),
        Bounds(Surrogate("1/2", alpha=1), 100),
    ],
    ids=repr,
)
def test_the_computed_bound_is_the_cheapest_sum_of_the_audited_pieces(bounds):
    T = bounds.horizon
    pieces = sorted(pieces_of(bounds, T).items())
    for first in (1, 2, 17):
        cheapest = {first - 1: 0}
        for (s, t), cost in pieces:
            if s >= first:
                cheapest[t] = min(cheapest.get(t, T), cheapest[s - 1] + cost)
        assert [cheapest[t] for t in range(first, T + 1)] == bounds.computed_from(first, T)


def test_a_violation_away_from_the_worst_interval():
    regret = Regret(UNIT, [Linear([1])] * 1000, [1] * 200 + ["1/100"] * 800)
    bounds = Bounds(Full("1/4"), 1000)
    assert regret.worst()[:2] == (1, 1000)
    assert regret.interval().upper == 208 < bounds.computed(1, 1000)
    audit = regret.audit(bounds)
    assert (bool(audit), audit.verdict) == (False, "violated")
    assert audit.t <= 200 and audit.regret.lower == audit.t - audit.s + 1 > audit.bound
    # The paper's bound is vacuous here, and the audit says so.
    assert regret.audit(bounds.paper) and regret.audit(bounds.paper).below_trivial == 0


def test_a_bound_that_is_met_exactly_holds_and_one_just_below_is_violated():
    regret = Regret(UNIT, [Linear([1])] * 40, [1] * 40)
    assert regret.audit(lambda s, t: t - s + 1).verdict == "holds"
    audit = regret.audit(lambda s, t: t - s + 1 - F((s, t) == (7, 36), 10**40))
    assert (audit.s, audit.t, audit.verdict) == (7, 36, "violated")


def test_a_bound_inside_the_enclosure_is_too_close_to_call():
    regret = Regret(Ball([0, 0], 1), [Linear([1, 1])], [[0, 0]])
    found = regret.interval()  # around √2
    audit = regret.audit(lambda s, t: (found.lower + found.upper) / 2)
    assert (bool(audit), audit.verdict) == (False, "too close to call")


def test_the_comparisons_below_the_trivial_bound_are_counted():
    regret = Regret(UNIT, [Linear([1])] * 10, [0] * 10)
    audit = regret.audit(lambda s, t: 8, G=1)  # Three intervals have more than 8 rounds.
    assert (audit.comparisons, audit.below_trivial) == (55, 3)
    assert regret.audit(lambda s, t: 8).below_trivial is None


@pytest.mark.parametrize(
    ("bound", "words"),
    [
        (3, "a Bounds, or a function"),
        (lambda n: n, "a function of the two rounds"),
        (lambda s, t: t - s, r"the bound on \[1, 1\]"),
        (lambda s, t: float("nan"), r"the bound on \[1, 1\]"),
        (lambda s, t: None, r"the bound on \[1, 1\]"),
        (lambda s, t: inf, "nothing to audit"),
        (Bounds(Basic(), 2), "for 2 rounds, but there are 3"),
        (Bounds(Basic(), 3, G="1/2"), "another game: round 1: G = 0.5 is below"),
        (Bounds(Basic(), 3, D="1/2").sharp, "another game: D = 0.5 is below"),
        (Bounds(ExpConcave("1/2", 1), 3), "another game: round 1: alpha = 1, but"),
    ],
)
def test_bad_bounds(bound, words):
    with pytest.raises(InputError, match=words):
        Regret(UNIT, [Linear([1])] * 3, [0] * 3).audit(bound)


def test_plays_outside_the_domain():
    bounds = Bounds(Basic(), 2)
    assert Regret(UNIT, [Linear([1])] * 2, [0, 1 + 2**-52]).audit(bounds).ratio.upper == 1
    with pytest.raises(InputError, match="round 2 is outside"):
        Regret(UNIT, [Linear([1])] * 2, [0, 2]).audit(bounds)


@pytest.mark.parametrize(("T", "d"), [(60, 1), (300, 1), (6, 2)])
def test_ties(T, d):
    # The play 0 loses 1/2 a round. A point on a kink gains that much on any odd number of rounds.
    losses = [Absolute([1] * d, F((-1) ** t, 2)) for t in range(T)]
    regret = Regret(Box([-1] * d, [1] * d), losses, [[0] * d] * T)
    s, t, found = regret.worst()
    assert (t - s) % 2 == 0
    assert F(1, 2) - NARROW < found.lower <= F(1, 2) <= found.upper < F(1, 2) + NARROW
    audit = regret.audit(lambda s, t: 8)
    assert audit.ratio.lower <= F(1, 16) <= audit.ratio.upper < F(1, 16) + NARROW
    for length, worst in zip(range(1, 5), regret.by_length()):
        expected = F(length % 2, 2)
        assert worst.regret.lower <= expected <= worst.regret.upper < expected + NARROW


def test_perfect_plays_have_exactly_no_regret():
    found = Regret(UNIT, [Absolute([3], 1)] * 200, ["1/3"] * 200).worst().regret
    assert found.lower == found.upper == 0


def test_the_worst_interval_of_a_thousand_logistic_losses():
    # Against the play 0, the point (1, 1) gains ln 2 − ln(1 + 1/e) in each of rounds 401 to 500.
    # It gains once more in round 400, but loses more in round 399, as the other labels take turns.
    turns = [Logistic([0, 1], (-1) ** t) for t in range(1, 401)]
    losses = [*turns, *[Logistic([1, 0], 1)] * 100, *[Logistic([0, 0], 1)] * 500]
    s, t, found = Regret(Box([-1, -1], [1, 1]), losses, [[0, 0]] * 1000).worst()
    assert s == 400 and t >= 500
    assert abs(found.lower - 101 * (log(2) - log(1 + exp(-1)))) < 1e-9


def test_tables_series_and_flat_plays_have_one_meaning():
    losses = [Linear([1])] * 3
    column = np.float32([0.1, 0.2, 0.7])
    series = pd.Series(column, index=[9, 3, 5])
    unpickled = pickle.loads(pickle.dumps(column[:, None]))
    for plays in ([0.1, "1/5", F(7, 10)], column, series, series.to_frame("x"), unpickled):
        assert Regret(UNIT, losses, plays).total_loss().lower == 1
        assert Regret(UNIT, pd.Series(losses), [0] * 3).dynamic(plays).regret.lower == -1
    # A table's columns keep their own types.
    mixed = pd.DataFrame({"a": column, "b": [0.1, 0.2, 0.7], "c": [0, 1, 0]})
    assert Regret(Box([0] * 3, [1] * 3), [Linear([1, 1, 1])] * 3, mixed).total_loss().lower == 3
