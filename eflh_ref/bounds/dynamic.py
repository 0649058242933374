"""The two theorems on Algorithm 3's dynamic regret, each with its best free parameter.

Their formulas are in `paper/guarantees.py`. Both results are in units of loss, rounded up.
"""

from collections.abc import Callable
from functools import cache
from heapq import heappop, heappush
from math import isqrt

from gmpy2 import iroot, mpq

from ..arithmetic.enclosures import Enclosing, rounded_up
from ..arithmetic.rationals import Number
from ..arithmetic.vectors import minus, norm_squared
from ..paper import guarantees
from ..setting.domains import Box, Simplex
from .computed import BITS

# Every block length gives a valid bound, so stopping early is safe. Only a search among more than
# about 10^12 lengths stops early, and it is then very near the best.
_MAX_SPLITS = 1_000


def best_block_bound(
    length: int, P: Number, R: Callable[[int], Number], sigma: Callable[[int], Number]
) -> Number:
    """Theorem 11's ⌈length/m⌉·R(m) + 2·√(R(m)·σ(m − 1))·P, for the best block length m.

    P is the Euclidean path length, R is Lemma 12's bound, and σ is the expert's `potential_scale`.
    The ceiling gives the bound many local minima, so the search is by branch and bound. R and σ
    rise with m, so no m in a range beats the R and σ of its shortest block with the ceiling of its
    longest.
    """
    R = cache(R)

    def least_in(shortest: int, longest: int) -> Number:
        n = _ceiling(length, longest)
        with Enclosing() as reals:
            bound = guarantees.block_bound(n, R(shortest), sigma(shortest - 1), P, reals)
            return rounded_up(bound, BITS)

    best = min(least_in(1, 1), least_in(length, length))
    ranges = [(least_in(1, length), 1, length)]
    for _ in range(_MAX_SPLITS):
        least, shortest, longest = heappop(ranges)
        if least >= best:
            break
        middle = isqrt(shortest * longest)
        heappush(ranges, (least_in(shortest, middle), shortest, middle))
        # A block that is longer than `middle` can be better only if fewer blocks are needed.
        longer = _ceiling(length, _ceiling(length, middle) - 1)
        if longer <= longest:
            best = min(best, least_in(longer, longer))
            heappush(ranges, (least_in(longer, longest), longer, longest))
    return best


def best_grid_bound(domain: Box | Simplex, T: int, path_l1: Number, R: Number, H: Number) -> Number:
    """The shifted-grid lemma's bound on a whole game of T rounds, for the best number of cells.

    R bounds the regret on every interval, and H is the smoothness of the losses.
    """
    if isinstance(domain, Simplex):
        Q = path_l1 * mpq(domain.dimension - 1, 2)
        W = domain.dimension
    else:
        sides = minus(domain.upper, domain.lower)
        Q = path_l1 / min(side for side in sides if side > 0)
        W = norm_squared(sides)
    if Q:  # The derivative in the number of cells vanishes at this cube root.
        cells, _ = iroot(H * W * T // (4 * R * Q), 3)
    else:  # With no path, a finer grid is always better.
        cells = T * 2**BITS
    return min(guarantees.grid_bound(T, n, R, Q, H, W) for n in (max(cells, 1), cells + 1))


def _ceiling(a: int, b: int) -> int:
    """⌈a/b⌉."""
    return -(-a // b)
