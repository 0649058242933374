"""Theorem 11: the dynamic regret of Algorithm 3, on any convex domain and without smoothness.

R(m) below is Lemma 12's bound on an interval of m rounds, `exp_concave_bound(m)`. BUILT_IN says
that the experts are `ons` or `ogd-strongly-convex`, and that C is their constant.
"""

from fractions import Fraction

from ..checker.logic import Statement, define, series
from ..checker.terms import Term, choose, number, power, sqrt
from ..model import EXP_CONCAVE, NEWTON, D, G, T, beta, comparator, dynamic_regret, eps, lam
from ..notation import absolute, coordinate, d, i, m, most, n, s, t, theta
from .experts import BUILT_IN
from .partitions import path
from .regret import NONEMPTY_INTERVAL, exp_concave_bound, length
from .schedules import ANY_EXPONENT, gamma


def previous_round(t: Term) -> Term:
    """The round before t. Round 1 is its own, so that the comparator does not move into it."""
    return choose(t >= 2, t - 1, t)


def move(t: Term, i: Term) -> Term:
    """The change in the comparator's coordinate i, on the way into round t."""
    return coordinate(comparator(t), i) - coordinate(comparator(previous_round(t)), i)


# The paper's P is the comparators' path length in ℓ₁. `path` is their Euclidean one.
move_l1 = series("move_l1", [t, i], absolute(move(t, i)))
path_l1 = series("path_l1", [t], move_l1(t, d))
P = path_l1(T)

# The two constants of σ(a) = σ₀ + σ₁·a: first for `ons`, and then for `ogd-strongly-convex`.
sigma_0 = define("sigma_0", [], choose(NEWTON, 1 / (2 * beta() * D * D), 0))
sigma_1 = define("sigma_1", [], choose(NEWTON, beta() * G * G / 2, lam / 2))


def potential_scale(rounds: Term | int) -> Term:
    """σ(a). After a rounds, an expert's potential is at most σ(a) times a squared distance."""
    return sigma_0() + sigma_1() * rounds


def block_bound(path_length: Term) -> Term:
    """n·R(m) + 2·√(R(m)·σ(m − 1))·path_length, for n blocks of m rounds, at the exponent θ."""
    R = exp_concave_bound(m, theta)
    return n * R + 2 * sqrt(R * potential_scale(m - 1)) * path_length


theorem_11_blocks = Statement(
    "the dynamic regret on an interval that fits in n blocks of m rounds",
    [EXP_CONCAVE, BUILT_IN, ANY_EXPONENT, *NONEMPTY_INTERVAL, m >= 1, n >= 1, length <= n * m],
    dynamic_regret(s, t) <= block_bound(path(t) - path(s)),
)

# R(T) is O(T^ε·log T / ε), so this is the printed rate.
rate_factor = most(1, power(T, Fraction(1, 3)) * power(P, Fraction(2, 3)))
rate_bound = rate_factor * (3 * exp_concave_bound(T) + potential_scale(1))
theorem_11 = Statement("Theorem 11", [EXP_CONCAVE, BUILT_IN], dynamic_regret(1, T) <= rate_bound)


def sharp_factor(exponent: Term, of_horizon: Term, of_path: Term) -> Term:
    """The larger of T^`exponent`, and of T and P to the other two powers."""
    return most(power(T, exponent), power(T, of_horizon) * power(P, of_path))


# R(1) is O(log T / ε), so in these bounds the factor in front holds all the powers of T.
general_factor = sharp_factor(theta, (1 + theta) / (3 - theta), 2 * (1 - theta) / (3 - theta))
theorem_11_general = Statement(
    "Theorem 11, with the exponent (1 + θ)/(3 − θ)",
    [EXP_CONCAVE, BUILT_IN, ANY_EXPONENT],
    dynamic_regret(1, T)
    <= general_factor * (3 * exp_concave_bound(number(1), theta) + potential_scale(1)),
)
true_factor = sharp_factor(gamma(), (1 + 2 * eps) / (3 + 2 * eps), 2 / (3 + 2 * eps))
sharp_bound = true_factor * (3 * exp_concave_bound(number(1), gamma()) + potential_scale(1))
theorem_11_sharp = Statement(
    "Theorem 11, with the exponent (1 + 2ε)/(3 + 2ε)",
    [EXP_CONCAVE, BUILT_IN],
    dynamic_regret(1, T) <= sharp_bound,
)
