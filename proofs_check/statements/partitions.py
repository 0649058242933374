"""Bounds that add up the parts of an interval: the computed bound, and its dynamic form.

A piece is the rounds from one expert's birth to some round of its life.
"""

# ruff: noqa: F403, F405
from ..checker.logic import Statement, series
from ..checker.terms import Symbol, Term, both, choose, eq, ln, sqrt
from ..model import *
from ..notation import m, n, s, square, t, u
from .experts import BUILT_IN, C, logarithmic_expert, ogd_bound
from .regret import INTERVAL, mixture_bound, weights_bound


def ogd_piece(j: Term) -> Term:
    """In Algorithms 1 and 2, a bound on the regret from expert j's birth to round t, over G·D."""
    return ogd_bound(tuning_length(j), age(j, t)) + weights_bound(rate(j), age(j, t), ln(births(t)))


def logarithmic_piece(j: Term) -> Term:
    """In Algorithm 3, a bound on the regret from expert j's birth to round t, over G·D."""
    return (C * (1 + ln(age(j, t))) + mixture_bound(j)) / GD


# `eflh bound` fills a table cost(s, t), in units of G·D. If an entry ends with a piece, then
# last_expert(s, t) is that piece's expert.
cost = Symbol("cost")
last_expert = Symbol("last_expert", "Int")
_j = last_expert(s, t)
cost_table = Statement(
    "each cost is at least an earlier one, plus one round or one expert's piece",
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
    [MULTIPLICATIVE, OGD, inside(u), *INTERVAL],
    _within_cost,
    given=[cost_table],
)
computed_logarithmic_bound = Statement(
    "the computed bound of Algorithm 3",
    [EXP_CONCAVE, inside(u), *INTERVAL],
    _within_cost,
    given=[cost_table, logarithmic_expert],
)

computed_built_in_bound = Statement(
    "the computed bound of Algorithm 3, for the built-in experts",
    [BUILT_IN, *computed_logarithmic_bound.hypotheses],
    _within_cost,
    given=[cost_table],
)

# The comparators' path up to round t, in the Euclidean norm.
path = series("path", [t], choose(t >= 2, sqrt(square(comparator(t) - comparator(t - 1))), 0))

# Block n is the rounds cut(n − 1) + 1 to cut(n), and there are M blocks.
cut = Symbol("cut", "Int")
M = Symbol("M", "Int")()
block_length = Symbol("block_length", "Int")()
_first = cut(n - 1) + 1
_in_order = both(eq(cut(0), 0), cut(n - 1) >= 0, cut(n - 1) < cut(n), cut(n) <= T)
blocks = Statement(
    "the blocks are in order, and none is longer than block_length",
    [n >= 1, n <= M],
    _in_order & (cut(n) <= cut(n - 1) + block_length),
)
# The sum of the first n blocks' regrets, each against its own first comparator.
block_regrets = series("block_regrets", [n], regret(comparator(_first), _first, cut(n)))
dynamic_bound = Statement(
    "dynamic regret from interval regret",
    [m >= 1, m <= M],
    dynamic_regret(cut(0) + 1, cut(m))
    <= block_regrets(m) + G * (block_length - 1) * (path(cut(m)) - path(1)),
    given=[blocks],
)
