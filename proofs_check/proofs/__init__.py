"""The proofs. Importing this package files them all in `PROOFS`. Nothing here is trusted."""

from . import (  # noqa: F401
    algorithm_3,
    algorithms_1_and_2,
    computed_bound,
    lemma_5,
    lemma_16_copies,
    lemmas_4_and_15,
    lemmas_6_and_14,
    lemmas_7_and_16,
    propositions_9_and_10,
    regret_of_ogd,
    theorems_3_and_8,
)
from .registry import PROOFS

__all__ = ["PROOFS"]
