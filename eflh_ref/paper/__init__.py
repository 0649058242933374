"""The paper itself. Start with `algorithm_1`, then read `algorithm_2` and `algorithm_3`.

They use `lifespans`, `experts` and `state`. `schedules` answers questions about their pruning rules
without playing a game, and `guarantees` has the formulas of their regret bounds.
"""
