"""The proof checker. Every verdict of "proved" trusts it, and it is best read in this order.

- `terms.py`: formulas about numbers and points, as trees.
- `logic.py`: statements, definitions and proofs, as data.
- `solvers.py`: how a formula is put to z3 or to sympy.
- `kernel.py`: the rules by which a proof establishes a statement.

The other files cannot change a verdict. They word a failure, and let Ctrl-C through.

No formula has a quantifier. A statement holds for all values of its variables, and a proof uses it
at values that the proof names. The checker makes that substitution itself.
"""
