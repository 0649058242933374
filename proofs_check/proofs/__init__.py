"""The proofs. Importing this package files them all in `PROOFS`. Nothing here is trusted.

`registry.py` explains how to read one: what `have`, `qed`, `unfold` and `direct` mean.
"""

from . import (  # noqa: F401
    algorithm_3,
    computed_bound,
    definition_1,
    grid_lemma,
    grid_theorem,
    lemma_5,
    lemmas_4_and_15,
    proposition_13,
    propositions_9_and_10,
    regret_of_ons,
    sharp_theorems,
    shipped,
    surrogate,
    theorem_3_tight,
    theorem_11,
    theorems_3_and_8,
)
from .registry import PROOFS

__all__ = ["PROOFS"]
