"""A file for each claim of the paper, and for each result that this project adds.

Every file has the same parts, in the same order:

1. The docstring states the claim, with any repair.
2. `test_verdict` runs the machine-checked proof, or the counterexample.
3. `test_calculation_…` replays the paper's own calculation in sympy, if it has one.
4. `test_property_…` lets hypothesis try the claim on the real schedule, or on real runs.
5. `test_negative_control_…` shows that the same property rejects something wrong.

Only part 2 is a proof. The games, the adversaries and other shared code are in `support/`.
"""
