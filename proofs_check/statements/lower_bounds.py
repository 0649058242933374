"""Propositions 9 and 10, and the remark between them: what the paper's recursion cannot give.

The recursion cuts a piece off the end of an interval, which one expert covers. These statements are
about its solutions, and mention no run.
"""

from ..checker.logic import Statement, series
from ..checker.terms import Symbol, Term, both, eq, ln, power, sqrt, variables
from ..notation import a, b, c, k, log2, m, n, p, r, x, y

# R bounds the regret on n rounds, of which the last piece(n) are covered by one expert.
R = Symbol("R")
piece = Symbol("piece", "Int")
C1, C2 = Symbol("C1")(), Symbol("C2")()
root = Symbol("root")()  # This is the paper's n.

constants = Statement("the constants", [], both(C1 > 0, C2 >= 1, root >= 1, R(1) >= C1))
recursion = Statement(
    "R satisfies the recursion, with whole pieces of at most C2·n^(1/root) rounds",
    [n >= 2],
    both(
        piece(n) >= 1,
        2 * piece(n) <= n,
        piece(n) <= C2 * power(n, 1 / root),
        R(n - piece(n)) + C1 * sqrt(piece(n)) <= R(n),
    ),
)
exponent = 1 - 1 / (2 * root)
factor = C1 / (2 * sqrt(C2))

proposition_9 = Statement(
    "Proposition 9, on whole numbers with R(1) ≥ C1",
    [n >= 1],
    factor * power(n, exponent) <= R(n),
    given=[constants, recursion],
)

# Pieces below every root of n leave `root` free, so this rules out c·n^β for every β < 1.
no_smaller_power = Statement(
    "the remark: R outgrows c·n^β for every smaller exponent β",
    [n >= 1, c < factor * power(n, exponent - b)],
    c * power(n, b) < R(n),
    given=[constants, recursion],
)

# But pieces that grow without bound, however slowly, allow R(n)/n to vanish.
growing = Statement(
    "the pieces never shrink",
    [m >= 1, m <= n],
    both(piece(m) >= 1, piece(m) <= piece(n), piece(n) <= n),
)
slow_sum = series("slow_sum", [n], 1 / sqrt(piece(n)))
vanishing_is_possible = Statement(
    "the remark fails for o(n): R = Σ 1/√piece solves the recursion and is below m + n/√piece(m)",
    [m >= 1, m <= n],
    (slow_sum(n - piece(n)) + sqrt(piece(n)) <= slow_sum(n))
    & (slow_sum(n) <= m + n / sqrt(piece(m))),
    given=[growing],
)


def bounded_solution(p: Term) -> Term:
    """A bounded R(y), which refutes the printed Proposition 9, in terms of p = y − ⌈y⌉ + 1.

    Its piece is p/2, so the recursion never gets past the integer below y.
    """
    return 1 + (1 + sqrt(2)) * sqrt(p)


bounded_solution_recurs = Statement(
    "a bounded R meets the printed hypotheses of Proposition 9",
    [y > 1, p > 0, p <= 1],
    both(
        p / 2 < sqrt(y),
        p / 2 < y / 2,
        bounded_solution(p / 2) + sqrt(p / 2) <= bounded_solution(p),
    ),
)

# Proposition 10, with a for α and b for β.
EXPONENTS = [a >= 0, 2 * a <= 1, a < b, b < 1]
gamma = (1 - b) / (1 - a)


def item_1(x: Term) -> Term:
    """Item 1 of Proposition 10: a piece of x rounds costs no more than y^β falls over it.

    The cost is x^α, and the fall is scaled by 2/β.
    """
    return power(x, a) <= 2 / b * (power(y, b) - power(y - x, b))


proposition_10 = Statement(
    "Proposition 10, item 1, with x = y^((1−β)/(1−α)) exactly",
    [*EXPONENTS, y >= 1],
    item_1(power(y, gamma)),
)

(horizon,) = variables("T", "Real")
_ratio = (1 - a) / (1 - b)
overhead = Statement(
    "Proposition 10, item 2: lengths 2^(ρ^k) with ρ = (1−α)/(1−β) cover, and few fit in T",
    [*EXPONENTS, k >= 0, eq(r, _ratio), power(2, power(r, k)) <= horizon],
    eq(power(power(2, power(r, k + 1)), gamma), power(2, power(r, k)))
    & (k * ln(r) <= ln(log2(horizon))),
)
shorter_pieces_fail = Statement(
    "Proposition 10: a piece that is shorter by a large enough factor breaks item 1",
    [*EXPONENTS, c > 0, 2 * power(c, 1 - a) < b, x > 0, x < y, x <= c * power(y, gamma)],
    ~item_1(x),
)
