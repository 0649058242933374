import math
from fractions import Fraction

import pytest
from mpmath import log, mp, mpf, sqrt

from eflh_ref import (
    OGD,
    ONS,
    SAOL,
    Ball,
    Basic,
    Bounds,
    Box,
    ExpConcave,
    Full,
    InputError,
    Learner,
    OGDStronglyConvex,
    Quadratic,
    Regret,
    Simplex,
    Surrogate,
)

HALF = ExpConcave("1/2", 1)
THIRD = Bounds(ExpConcave("1/4", "1/8"), 60, G=4, D=2, expert=OGDStronglyConvex(2))


def shortest_path(algorithm, T, s, t, piece):
    """The computed bound again, in floats, from the births alone."""
    lives = [life for i in range(1, t + 1) for life in algorithm.schedule(T).born(i)]
    cost = {s - 1: 0}
    for end in range(s, t + 1):
        N = sum(life.born <= end for life in lives)
        usable = [life for life in lives if life.born >= s and life.covers(end)]
        options = [cost[life.born - 1] + piece(life, end, N) for life in usable]
        cost[end] = min([cost[end - 1] + 1, *options])
    return cost[t]


@pytest.mark.parametrize("algorithm", [Basic(), Full("1/4"), Full("1/10", "distinct")])
@pytest.mark.parametrize("interval", [(1, 1), (1, 600), (100, 600), (129, 400)])
def test_the_computed_bound_of_algorithms_1_and_2(algorithm, interval):
    def piece(life, end, N):
        m, e = end - life.born + 1, min(0.5, math.sqrt(math.log(600) / life.l))
        return math.sqrt(life.l) / 2 + m / (2 * math.sqrt(life.l)) + math.log(N) / e + e * m

    expected = shortest_path(algorithm, 600, *interval, piece)
    assert float(Bounds(algorithm, 600).computed(*interval)) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("interval", [(1, 60), (7, 50)])
def test_the_computed_bound_of_algorithm_3(interval):
    def piece(life, end, N):  # C = 4, α = 1/8 and G·D = 8, with 8 levels
        own = 4 * (1 + math.log(end - life.born + 1))
        return (own + 8 * math.log(end * (8 if life.born == 1 else 1))) / 8

    expected = shortest_path(ExpConcave("1/4", 1), 60, *interval, piece)
    assert float(THIRD.computed(*interval)) == pytest.approx(expected, rel=1e-12)


@mp.workdps(60)
def test_the_papers_bounds_are_rounded_up():
    third = (8 * mpf(50) ** 0.25 * (4 * (1 + log(60)) + 8 * log(60)) + 8 * log(8) + 16) / 8
    for bounds, expected in [
        (Bounds(Basic(), 60), 36 * sqrt(log(60)) * mpf(50) ** 0.75),
        (Bounds(Full("1/4"), 60), 48 * sqrt(log(60)) * mpf(50) ** 0.625),
        (THIRD, third),
    ]:
        assert 0 <= mpf(str(bounds.paper(11, 60))) - expected < 1e-15


@mp.workdps(40)
def test_where_the_bounds_stop_being_vacuous():
    bounds = Bounds(Basic(), 1000)
    assert 376 < bounds.computed(1, 1000) <= 377
    assert bounds.paper_useful_from() == math.ceil(36**4 * log(1000) ** 2)
    T = bounds.useful_horizon()
    assert 36**4 * log(T) ** 2 < T and 36**4 * log(T - 1) ** 2 >= T - 1
    n = bounds.computed_useful_from()
    assert bounds.computed(1, n) < n and bounds.computed(1, n - 1) == n - 1


@mp.workdps(60)
def test_the_sharp_bounds():
    for algorithm, constant, power in ((Basic(), 4, 0.75), (Full("1/4"), 12, mpf(3) / 5)):
        expected = constant * sqrt(log(60)) * mpf(50) ** power
        assert 0 <= mpf(str(Bounds(algorithm, 60).sharp(11, 60))) - expected < 1e-15


@mp.workdps(60)
def test_the_sharp_bound_of_algorithm_3_takes_the_lesser_exponent():
    T, levels = 1000, 10
    bounds = Bounds(ExpConcave("1/4", "1/8"), T, G=4, D=2, expert=OGDStronglyConvex(2))
    # 8·n^(1/4) and 10·n^(1/5) cross at n = (5/4)^20, which is 86.7.
    assert bounds.sharp(1, 86) == bounds.paper(1, 86)
    assert bounds.sharp(1, 87) < bounds.paper(1, 87)
    pieces = 10 * mpf(T) ** (mpf(1) / 5)
    expected = (pieces * (4 * (1 + log(T)) + 8 * log(T)) + 8 * log(levels) + 16) / 8
    assert 0 <= mpf(str(bounds.sharp(1, T))) - expected < 1e-15


@pytest.mark.parametrize(
    ("K", "per_length", "W"), [(Box([0, 0], ["1/2", 1]), 2, Fraction(5, 4)), (Simplex(4), 1.5, 4)]
)
def test_the_shifted_grid_takes_the_best_number_of_cells(K, per_length, W):
    T, H, P = 10**9, 3, 2
    bounds = Bounds(ExpConcave("1/10", 1), T, G=2, D=2, domain=K, smoothness=H, expert_constant=5)
    R = 4 * float(bounds.sharp(1, T))
    expected = min(R * (1 + n * per_length * P) + H * T * W / (8 * n * n) for n in range(1, 999))
    assert 4 * float(bounds.theorem_11(P)) == pytest.approx(expected, rel=1e-12)


def block_bounds(length, T, P, C, S):
    """Theorem 11's bound for each block length, in floats, with ε = 1/2, α = 1/8 and G·D = 8."""
    levels = math.floor(math.log(math.log2(2 * T), 1.5))
    for m in range(1, length + 1):
        pieces = min(4 * m ** (1 / 2), 6 * m ** (1 / 3))  # with the exponent ε, or γ
        R = pieces * (C * (1 + math.log(T)) + 8 * math.log(T)) + 8 * math.log(levels) + 16
        yield math.ceil(length / m) * R + 2 * math.sqrt(R * S(m - 1)) * P


@pytest.mark.parametrize("P", [0, 0.5, 7, 300, 10**4, 10**9])
@pytest.mark.parametrize(
    ("expert", "C", "S"),
    [
        (OGDStronglyConvex(2), 4, lambda a: a),
        (ONS("1/8"), 96, lambda a: 8 + a / 8),  # β = 1/64
        (ONS("1/64"), 192, lambda a: 16 + a / 16),  # β = 1/128
    ],
    ids=["ogd-strongly-convex", "ons", "ons with its own alpha"],
)
def test_theorem_11_takes_the_best_block_length_on_a_ball(expert, C, S, P):
    T = 10_007
    bounds = Bounds(ExpConcave("1/2", "1/8"), T, G=4, expert=expert, domain=Ball([0] * 3, 1))
    whole = min(block_bounds(T, T, P, C, S))
    assert float(8 * bounds.theorem_11(P)) == pytest.approx(whole, rel=1e-12)
    part = bounds.dynamic_bounds(101, 400, P)["Theorem 11"]
    assert float(8 * part) == pytest.approx(min(block_bounds(300, T, P, C, S)), rel=1e-12)


def test_theorem_11_has_the_exponent_that_is_proved():
    # With ε = 1/2 it is (1 + 2ε)/(3 + 2ε) = 1/2, and the logarithms add less than 0.01 here.
    small, large = (float(Bounds(HALF, T).dynamic(1, T, 1)) for T in (10**100, 10**200))
    assert 0.5 < math.log10(large / small) / 100 < 0.51


def test_theorem_11_is_the_lesser_of_the_two_theorems():
    def bounds(H):
        expert, K = OGDStronglyConvex(1), Box([0], [1])
        return Bounds(ExpConcave("1/20", 1), 10**12, expert=expert, domain=K, smoothness=H)

    for H, least in [(1, "shifted grid"), (1000, "Theorem 11")]:
        each = bounds(H).dynamic_bounds(1, 10**12, 1)
        assert set(each) == {"trivial", "Theorem 11", "shifted grid"}
        assert bounds(H).theorem_11(1) == each[least] == min(each.values())


def test_a_given_constant_does_not_enter_theorem_11():
    proved = Bounds(HALF, 10**9, expert=ONS(1))
    given = Bounds(HALF, 10**9, expert=ONS(1), expert_constant="1/100")
    assert given.theorem_11(1) == proved.theorem_11(1)


def test_the_diameter_comes_from_the_domain():
    K, algorithm = Box([0], [10]), Surrogate("1/2", lambda_="1/10")
    learner = Learner(algorithm, K, G=1, horizon=2, start=[10])
    loss = Quadratic([0], 0.1)
    plays = []
    for _ in range(2):
        plays.append(learner.predict())
        learner.update(loss)
    bounds = Bounds(algorithm, 2, G=1, domain=K)
    assert (bounds.G, bounds.D) == (1, 10)
    assert Regret(K, [loss] * 2, plays).interval().upper == 5 <= 10 * bounds.dynamic(1, 2, 0)
    assert Bounds(HALF, 99, domain=K).paper(1, 99) == Bounds(HALF, 99, D=10).paper(1, 99)
    assert Bounds(HALF, 99, D=11, domain=K).D == 11


def test_the_surrogates_bound_is_that_of_its_inner_game():
    # Around this ball the box has the diameter 4, so the inner G is 3 + 4·λ.
    box, expert = Box([-1] * 4, [1] * 4), OGDStronglyConvex(1)
    outer = Bounds(Surrogate("1/4", lambda_=1), 999, G=3, D=2, domain=Ball([0] * 4, 1))
    third = ExpConcave("1/4", "1/49")
    inner = Bounds(third, 999, G=7, D=4, expert=expert, domain=box, smoothness=1)
    assert 6 * outer.computed(5, 900) == 28 * inner.computed(5, 900)
    assert float(6 * outer.theorem_11(2)) == pytest.approx(float(28 * inner.theorem_11(2)))


def test_the_dynamic_bound_runs_from_the_static_one_to_the_trivial_one():
    values = [THIRD.dynamic(1, 60, P) for P in (0, "1/10", 1, 1000)]
    assert values[0] == THIRD.computed(1, 60)
    assert 20 * (values[1] - values[0]) == 59  # one block, and (60 − 1)·P/D
    assert values[1] < values[2] < values[3] == 60


@pytest.mark.parametrize("P", [0, Fraction(1, 4), 1, 2, 4, 9])
def test_the_dynamic_bound_takes_the_best_block_length(P):
    def with_blocks(m):
        blocks = sum(THIRD.computed(i, min(i + m - 1, 60)) for i in range(1, 61, m))
        return blocks + (m - 1) * Fraction(P, 2)

    assert THIRD.dynamic(1, 60, P) == min(map(with_blocks, (1, 2, 4, 8, 16, 32, 60)))


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: Bounds(SAOL(), 9), "only"),
        (lambda: Bounds(Basic(), 9, expert=OGDStronglyConvex(1)), "ogd"),
        (THIRD.useful_horizon, "basic and full only"),
        (lambda: Bounds(Basic(), 9).theorem_11(1), "needs surrogate, or exp-concave"),
        (lambda: Bounds(HALF, 9, expert_constant=3).theorem_11(1), "smooth losses"),
        (lambda: Bounds(HALF, 9, expert=OGD()), "logarithmic regret"),
        (lambda: Bounds(Surrogate("1/2", 1), 9, expert_constant=3), "follows from its alpha"),
        (lambda: Bounds(HALF, 9, domain="ball"), "domain must be"),
        (lambda: Bounds(Basic(), 9, D=1, domain=Box([0], [10])), "D = 10 would do"),
        (lambda: Bounds(HALF, 9, D="1.414", domain=Simplex(3)), "below the domain's diameter"),
        (lambda: Bounds(Basic(), 9).paper(5, 4), "last round"),
        (lambda: Bounds(Basic(), 10**12).computed(1, 10**12), "limited"),
        (lambda: Bounds(Basic(), 9).dynamic(1, 9, -1), "negative"),
    ],
)
def test_bad_input(ask, words):
    with pytest.raises(InputError, match=words):
        ask()


def test_a_domain_gives_the_dimension_whatever_else_is_passed():
    # ONS has the constant d/(2β), where β = min(1/(4·G·D), α)/2 = 1/16.
    bounds = Bounds(ExpConcave("1/2", 1), 9, D=2, dimension=1, domain=Simplex(3))
    assert bounds.expert_constant == 24
