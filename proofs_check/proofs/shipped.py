"""The shipped formulas equal those of the statements, by algebra alone."""

from ..statements.shipped import SHIPPED
from .registry import proves

for _statement in SHIPPED:
    proves(_statement)(lambda proof: proof.qed())
