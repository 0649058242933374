"""Measuring regret, as enclosures that are certified to hold the true value.

Start at `measured`, which has the class `Regret`. The hard part of a regret is the least total
loss of the comparators, and each answer is found in two steps: a search proposes comparators, and
`certificate` proves, without floats, how far from the best they can be.

    the best fixed point       best_point, with point_search or subgradients
    the best path              path_budget, with path_search
    the worst interval         interval_search, with ceilings and cells
    a bound on every interval  audit, with interval_search

A float alone never rules an interval out. The upper bounds that do, in `ceilings`, include a bound
on all their rounding and underflow, and the answer itself is always solved exactly.
"""
