"""The shifted-grid lemma, which replaces Proposition 13 for smooth losses on a box or a simplex.

It turns any bound R on the regret of every interval into a bound on dynamic regret.
"""

# ruff: noqa: F403, F405
from ..checker.logic import Statement, define, series
from ..checker.terms import Symbol, Term, choose, eq
from ..model import *
from ..notation import X, Y, absolute, coordinate, d, i, n, s, square, t, u
from .dynamic import P, previous_round
from .experts import BUILT_IN
from .regret import INTERVAL, exp_concave_bound
from .schedules import gamma

# The grid is laid over scaled coordinates, which lie in [0, 1]. On a box, they are the comparator's
# coordinates in units of the sides. On a simplex, they are the running sums of its coordinates.
_in_units_of_the_side = choose(side(i) > 0, (coordinate(comparator(t), i) - low(i)) / side(i), 0)
scaled_coordinate = define(
    "scaled_coordinate",
    [t, i],
    choose(SIMPLEX, running_sum(comparator(t), i), _in_units_of_the_side),
)


def scaled_move(t: Term, i: Term) -> Term:
    """The change in the scaled coordinate i, on the way into round t."""
    return scaled_coordinate(t, i) - scaled_coordinate(previous_round(t), i)


# Q = scaled_path(T) is the ℓ₁ path length of the scaled coordinates. It is at most κ·P.
scaled_move_l1 = series("scaled_move_l1", [t, i], absolute(scaled_move(t, i)))
scaled_path = series("scaled_path", [t], scaled_move_l1(t, d))
kappa = define("kappa", [], choose(SIMPLEX, (d - 1) / 2, 1 / least_side))
sides_squared = series("sides_squared", [i], side(i) * side(i))

R = Symbol("R")()
interval_regret = Statement(
    "R bounds the regret on every interval", [inside(u), *INTERVAL], regret(u, s, t) <= R
)

H = Symbol("H")()
smooth = Statement(
    "every loss is H-smooth",
    TWO_POINTS,
    (H >= 0) & (rise(loss(t)) <= tangent_rise(loss(t)) + H / 2 * square(Y - X)),
)


def grid_bound(Q: Term) -> Term:
    """The bound for a grid of n cells a side, when the scaled path length is Q."""
    return R * (1 + n * Q) + H / (8 * n * n) * sides_squared(d) * T


grid_lemma = Statement(
    "the shifted-grid lemma",
    [ON_A_GRID, n >= 1],
    dynamic_regret(1, T) <= grid_bound(scaled_path(T)),
    given=[interval_regret, smooth],
)

# For Algorithm 3, R is Lemma 12's bound on the whole game, with the exponent ε or γ.
R_FROM_LEMMA_12 = (BUILT_IN, eq(R, exp_concave_bound(T)) | eq(R, exp_concave_bound(T, gamma())))

grid_theorem = Statement(
    "the shifted grid's bound for Algorithm 3",
    [EXP_CONCAVE, ON_A_GRID, *R_FROM_LEMMA_12, n >= 1],
    dynamic_regret(1, T) <= grid_bound(kappa() * P),
    given=[smooth],
)
