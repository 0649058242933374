"""The proofs. Importing this package files them all in `PROOFS`. Nothing here is trusted.

`registry.py` explains how to read one: what `have`, `qed`, `unfold` and `direct` mean. `paper` has
the proofs of the paper's claims, `added` those of our own results, and `shared` what both build on.
"""

from .added import (  # noqa: F401
    computed_bound,
    sharp_algorithm_3,
    sharp_algorithms_1_and_2,
    surrogate,
    tightness,
)
from .paper import (  # noqa: F401
    algorithm_3,
    definition_1,
    grid_lemma,
    grid_theorem,
    lemma_5,
    lemmas_4_and_15,
    lemmas_7_and_16,
    proposition_13,
    propositions_9_and_10,
    theorem_11,
    theorems_3_and_8,
)
from .registry import PROOFS
from .shared import shipped  # noqa: F401

__all__ = ["PROOFS"]
