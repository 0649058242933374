"""The formulas of `eflh_ref` equal those of the statements, by algebra alone."""

from ...statements.dynamic import sigma_0, sigma_1
from ...statements.schedules import gamma
from ...statements.shipped import SHIPPED
from ..prelude import *


def _by_algebra(proof: Proof) -> None:
    """The two formulas are equal once γ, σ₀ and σ₁ are written out."""
    proof.qed(gamma.unfold(), sigma_0.unfold(), sigma_1.unfold())


for _statement in SHIPPED:
    proves(_statement)(_by_algebra)
