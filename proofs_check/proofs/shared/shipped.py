"""The formulas of `eflh_ref` equal those of the statements, by algebra alone."""

from ...statements import shipped
from ...statements.dynamic import sigma_0, sigma_1
from ..prelude import *


def _by_algebra(proof: Proof) -> None:
    """The two formulas are equal as they stand."""
    proof.qed()


for _statement in shipped.SHIPPED:
    if _statement is not shipped.theorem_11:
        proves(_statement)(_by_algebra)


@proves(shipped.theorem_11)
def _theorem_11(proof: Proof) -> None:
    """The two formulas are equal once σ₀ and σ₁ are written out."""
    proof.qed(sigma_0.unfold(), sigma_1.unfold())
