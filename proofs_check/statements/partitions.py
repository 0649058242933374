"""Bounds that add up the pieces of a partition: the computed bound, and dynamic regret."""

from fractions import Fraction

from eflh_ref.paper import guarantees

from ..checker.logic import Statement, series
from ..checker.terms import Symbol, Term, both, choose, eq, ln, power
from ..model import (
    EXP_CONCAVE,
    GD,
    MULTIPLICATIVE,
    OGD,
    G,
    T,
    age,
    alive,
    alpha,
    birth,
    births,
    dynamic_regret,
    path,
    rate,
    regret,
    tuning,
)
from ..notation import SYMBOLIC, m, most, n, s, t, u
from .regret import INTERVAL, C, exp_concave_bound, logarithmic_expert, rivals


def ogd_piece(j: Term) -> Term:
    """The cost of following expert j from its birth to round t."""
    own: Term = guarantees.ogd_bound(tuning(j), age(j, t), SYMBOLIC)
    weights: Term = guarantees.weights_bound(rate(j), age(j, t), ln(births(t)))
    return own + weights


def logarithmic_piece(j: Term) -> Term:
    own: Term = guarantees.logarithmic_bound(C, age(j, t), SYMBOLIC)
    mixture: Term = guarantees.mixture_bound(alpha, t, rivals(j), SYMBOLIC)
    return (own + mixture) / GD


# `eflh bound` fills a table cost(s, t), in which last(s, t) is the expert of the last piece.
cost, last = Symbol("cost"), Symbol("last", "Int")
_j = last(s, t)
tiling = Statement(
    "each cost pays for one more round, or for one more expert's piece",
    INTERVAL,
    ((t < s) & (cost(s, t) >= 0))
    | ((t >= s) & (cost(s, t) >= cost(s, t - 1) + 1))
    | both(
        alive(_j, t),
        birth(_j) >= s,
        cost(s, t)
        >= cost(s, birth(_j) - 1) + choose(EXP_CONCAVE, logarithmic_piece(_j), ogd_piece(_j)),
    ),
)
_within_cost = regret(u, s, t) <= GD * cost(s, t)
computed_bound = Statement(
    "the computed bound of Algorithms 1 and 2",
    [MULTIPLICATIVE, OGD, *INTERVAL],
    _within_cost,
    given=[tiling],
)
computed_logarithmic_bound = Statement(
    "the computed bound of Algorithm 3",
    [EXP_CONCAVE, *INTERVAL],
    _within_cost,
    given=[tiling, logarithmic_expert],
)

# Block n is the rounds cut(n − 1) + 1 to cut(n), and there are M blocks.
cut, M, block_length = Symbol("cut", "Int"), Symbol("M", "Int")(), Symbol("block_length", "Int")()
_first = cut(n - 1) + 1
_in_order = both(eq(cut(0), 0), cut(n - 1) >= 0, cut(n - 1) < cut(n), cut(n) <= T)
blocks = Statement(
    "the blocks are in order, and none is longer than block_length",
    [n >= 1, n <= M],
    _in_order & (cut(n) <= cut(n - 1) + block_length),
)
block_regrets = series("block_regrets", [n], regret(_first, _first, cut(n)))
dynamic_bound = Statement(
    "dynamic regret from interval regret",
    [m >= 1, m <= M],
    dynamic_regret(cut(0) + 1, cut(m))
    <= block_regrets(m) + G * (block_length - 1) * (path(cut(m)) - path(1)),
    given=[blocks],
)

# P is the comparators' path length in ℓ1. The factor c and the overhead E of a piece hide
# logarithms of T and powers of the dimension. anchor(n) is a fixed comparator for piece n.
P, c, E, anchor = Symbol("P")(), Symbol("c")(), Symbol("E")(), Symbol("anchor", "Int")
piece_regrets = series("piece_regrets", [n], regret(anchor(n), _first, cut(n)) + E)
most_pieces = c * most(1, power(T, Fraction(1, 3)) * power(P, Fraction(2, 3)))

proposition_13 = Statement(
    "Proposition 13, with interval regret",
    [],
    both(
        M >= 1,
        M <= most_pieces,
        E >= 0,
        (n < 1) | (n > M) | _in_order,
        dynamic_regret(cut(0) + 1, T) <= piece_regrets(M),
    ),
)
theorem_11 = Statement(
    "Theorem 11, with max(1, T^(1/3)·P^(2/3))",
    [EXP_CONCAVE],
    dynamic_regret(cut(0) + 1, T) <= most_pieces * (exp_concave_bound(T) + E),
    given=[proposition_13, logarithmic_expert],
)
