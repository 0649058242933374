"""How long the experts live. Experts of one level k share a lifespan."""

from functools import lru_cache
from typing import NamedTuple

from ..arithmetic.enclosures import Enclosing, decide, floor
from ..arithmetic.rationals import Number


class Life(NamedTuple):
    """When one expert is alive: in rounds born, …, born + lifespan − 1."""

    born: int
    level: int
    lifespan: int
    l: int  # the number of rounds that its step size and its learning rate are tuned to

    def covers(self, t: int) -> bool:
        """Whether the expert is alive in round t."""
        return self.born <= t < self.born + self.lifespan


def period(k: Number) -> Number:
    """2^(2^k − 1), or 1, 2, 8, 128, 32768, … Algorithm 1's level k is born at its multiples."""
    return 2 ** (2**k - 1)


def level_size(epsilon: Number, k: Number, arithmetic: Enclosing) -> Number:
    """An enclosure of 2^((1+ε)^k)/2, from line 2 of Algorithms 2 and 3."""
    return arithmetic.power(2, arithmetic.power(1 + epsilon, k)) / 2


def level_length(epsilon: Number, k: int) -> int:
    """l_k = ⌊2^((1+ε)^k)/2⌋ + 1.

    The number in the floor is irrational, so a narrow enough enclosure of it decides the floor.
    """
    return decide(lambda reals: floor(level_size(epsilon, k, reals)), most_bits=2**20) + 1


@lru_cache(maxsize=64)
def levels_up_to(T: int, epsilon: Number, distinct: bool = False) -> dict[int, int]:
    """Each level k = 1, 2, … that has 2^((1+ε)^k)/2 <= T, with its length l_k.

    A small ε gives several levels the same length. `distinct` keeps only the last of those.
    The answer is cached, so do not change it.
    """
    lengths = {}
    k = 1
    while (l := level_length(epsilon, k)) <= T:  # the same as 2^((1+ε)^k)/2 <= T
        lengths[k] = l
        k += 1
    if distinct:
        return {k: l for k, l in lengths.items() if lengths.get(k + 1) != l}
    return lengths
