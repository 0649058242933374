"""Measuring regret, as enclosures that are certified to hold the true value.

Start at `measured`, which has the class `Regret`. The hard part of a regret is the least total
loss of the comparators, and each answer is found in two steps: a search proposes comparators, and
`certificate` proves, without floats, how far from the best they can be.

    the best fixed point       best_point, with point_search
    the best path              path_budget, with path_search
    the worst interval         worst_projected or worst_searched, with dual_bounds

A float alone never rules a candidate out. The two modules that compute bounds in floats,
`worst_projected` and `dual_bounds`, add a bound on all rounding and underflow to each result, and
every comparison that discards an interval is between rationals.
"""
