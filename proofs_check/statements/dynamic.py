"""Dynamic regret: Theorem 11 where it is proved, and why Proposition 13 cannot serve."""

from fractions import Fraction

from ..checker.logic import Statement, define, series
from ..checker.terms import Symbol, Term, choose, eq, power
from ..model import (
    EXP_CONCAVE,
    NEWTON,
    ON_A_GRID,
    SIMPLEX,
    TWO_POINTS,
    T,
    comparator,
    dynamic_regret,
    inside,
    lam,
    least_side,
    loss,
    low,
    regret,
    rise,
    running_sum,
    side,
    slope,
)
from ..notation import X, Y, absolute, coordinate, d, i, most, n, s, square, t, u
from ..surrogate_model import (
    SURROGATE,
    gamma,
    true_dynamic_regret,
    true_G,
    true_regret,
    truly_inside,
)
from .experts import BUILT_IN
from .regret import INTERVAL, exp_concave_bound


def before(t: Term) -> Term:
    return choose(t >= 2, t - 1, t)


def move(t: Term, i: Term) -> Term:
    return coordinate(comparator(t), i) - coordinate(comparator(before(t)), i)


# P is the comparators' path length in ℓ₁.
stride = series("stride", [t, i], absolute(move(t, i)))
path_l1 = series("path_l1", [t], stride(t, d))
P = path_l1(T)

# Q is that of their places: coordinates in units of the side, or a simplex's running sums.
_relative = choose(side(i) > 0, (coordinate(comparator(t), i) - low(i)) / side(i), 0)
place = define("place", [t, i], choose(SIMPLEX, running_sum(comparator(t), i), _relative))
shift = series("shift", [t, i], absolute(place(t, i) - place(before(t), i)))
scaled_path = series("scaled_path", [t], shift(t, d))
kappa = define("kappa", [], choose(SIMPLEX, (d - 1) / 2, 1 / least_side))
sides_squared = series("sides_squared", [i], side(i) * side(i))

R, H = Symbol("R")(), Symbol("H")()
interval_regret = Statement(
    "R bounds the regret on every interval", [inside(u), *INTERVAL], regret(u, s, t) <= R
)
smooth = Statement(
    "every loss is H-smooth",
    TWO_POINTS,
    (H >= 0) & (rise(loss(t)) <= slope(loss(t)) + H / 2 * square(Y - X)),
)


def grid_bound(Q: Term) -> Term:
    return R * (1 + n * Q) + H / (8 * n * n) * sides_squared(d) * T


grid_lemma = Statement(
    "the shifted-grid lemma",
    [ON_A_GRID, n >= 1],
    dynamic_regret(1, T) <= grid_bound(scaled_path(T)),
    given=[interval_regret, smooth],
)

LEMMA_12 = (BUILT_IN, eq(R, exp_concave_bound(T)))
rate_factor = most(1, power(T, Fraction(1, 3)) * power(P, Fraction(2, 3)))
rate_bound = rate_factor * (R * (1 + 2 * kappa()) + H * sides_squared(d) / 8)

theorem_11 = Statement(
    "Theorem 11, for smooth losses on a box or a simplex",
    [EXP_CONCAVE, ON_A_GRID, *LEMMA_12, n >= 1],
    dynamic_regret(1, T) <= grid_bound(kappa() * P),
    given=[smooth],
)
theorem_11_rate = Statement(
    "Theorem 11's bound is within the paper's rate",
    [EXP_CONCAVE, ON_A_GRID, *LEMMA_12],
    dynamic_regret(1, T) <= rate_bound,
    given=[smooth],
)

stand_in_smoothness = choose(NEWTON, gamma() * true_G * true_G, lam)
_SURROGATE = (SURROGATE, *LEMMA_12, eq(H, stand_in_smoothness))
surrogate_theorem = Statement(
    "Theorem 11 for the surrogate",
    [*_SURROGATE, n >= 1],
    true_dynamic_regret(T) <= grid_bound(kappa() * P),
)
surrogate_rate = Statement(
    "the surrogate's bound is within the paper's rate",
    _SURROGATE,
    true_dynamic_regret(T) <= rate_bound,
)
surrogate_interval = Statement(
    "the surrogate's regret on an interval is at most the inner one",
    [SURROGATE, truly_inside(u), s >= 1, s <= t + 1],
    true_regret(u, t) - true_regret(u, s - 1) <= regret(u, s, t),
)
