"""The drifting kink, on which Proposition 13 fails. No learner enters it.

On [0, 1], round t's loss is 0 at the comparator t/T. Proposition 13 needs a partition into M
pieces whose best fixed points lose at most Õ(1) a piece.
"""

from fractions import Fraction

from ..checker.logic import Statement, series
from ..checker.terms import Symbol, Term, both, choose, eq, ln, power
from ..model import T
from ..notation import a, absolute, c, n, t, x, y, z
from .partitions import M, cut


def kink(x: Term, centre: Term) -> Term:
    """The loss at x of a round whose kink is at `centre`."""
    return absolute(x - centre) + (x - centre) ** 2 / 2


_subgradient = choose(x > z, 1, choose(x < z, -1, 0)) + (x - z)
kink_is_allowed = Statement(
    "the kink is not negative, 1-strongly convex and 2-Lipschitz",
    [x >= 0, x <= 1, z >= 0, z <= 1],
    both(
        kink(x, z) >= 0,
        eq(kink(z, z), 0),
        kink(x, z) + _subgradient * (y - x) + (y - x) ** 2 / 2 <= kink(y, z),
        absolute(_subgradient) <= 2,
    ),
)

# Piece n is the rounds cut(n − 1) + 1 to cut(n), and is played at anchor(n).
anchor = Symbol("anchor")
pieces = Statement(
    "the pieces are in order, and end in round T",
    [n >= 1, n <= M],
    both(eq(cut(0), 0), cut(n - 1) >= 0, cut(n - 1) < cut(n), eq(cut(M), T)),
)

# kink_sum(x, t) is the loss of x up to round t. excess(n) is the loss of the first n pieces.
kink_sum = series("kink_sum", [x, t], kink(x, t / T))
excess = series("excess", [n], kink_sum(anchor(n), cut(n)) - kink_sum(anchor(n), cut(n - 1)))

# The constants c and a are those that O(·) and Õ(·) hide. P < 1, so it drops out of the count.
FEW_PIECES = (c >= 1, a >= 1, T >= 2, M >= 1, M <= c * power(T, Fraction(1, 3)))
LONG_ENOUGH = ln(T) > 6 * (ln(5) + 3 * ln(c) + a * ln(6 * a))
proposition_13_fails = Statement(
    "at a large T, at most c·T^(1/3) pieces lose more than c·(ln T)^a each",
    [*FEW_PIECES, LONG_ENOUGH],
    excess(M) > M * (c * power(ln(T), a)),
    given=[pieces],
)
