"""What the two searches for the worst interval share.

A game of T rounds has about T²/2 intervals, too many to solve. So each gets a cheap upper bound on
its regret, and only those whose bound is above the worst regret found so far are solved.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ..arithmetic.exact import Enclosure
from ..arithmetic.rationals import Number

# The certified regret on the interval [s, t].
RegretOn: TypeAlias = Callable[[int, int], Enclosure]


class Worst(NamedTuple):
    """`regret` encloses the largest regret. The interval [s, t] reaches its lower end."""

    s: int
    t: int
    regret: Enclosure


def worse(so_far: Worst | None, found: Worst) -> Worst:
    """The worst of two sets of intervals, given that of each. The first set may be empty."""
    if so_far is None:
        return found
    winner = found if found.regret.lower > so_far.regret.lower else so_far
    return widened(winner, max(so_far.regret.upper, found.regret.upper))


def widened(worst: Worst, upper_bound: Number) -> Worst:
    """Let `worst` also cover unsolved intervals whose regret is at most `upper_bound`."""
    upper = max(worst.regret.upper, upper_bound)
    return Worst(worst.s, worst.t, Enclosure(worst.regret.lower, upper))
