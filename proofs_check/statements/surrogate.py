"""The regret of the `surrogate` learner on the true losses.

The constants on the right-hand sides are those of its inner game. See `surrogate_model.py`.
"""

from ..checker.logic import Statement
from ..checker.terms import choose, eq
from ..model import NEWTON, T, lam, regret
from ..notation import m, n, s, t, u
from ..surrogate_model import (
    SURROGATE,
    gamma,
    true_dynamic_regret,
    true_G,
    true_regret,
    truly_inside,
)
from .dynamic import P, block_bound, rate_bound, sharp_bound
from .experts import BUILT_IN
from .grid import R_FROM_LEMMA_12, H, grid_bound, kappa
from .partitions import path
from .schedules import ANY_EXPONENT

surrogate_rate = Statement(
    "Theorem 11, for the surrogate learner",
    [SURROGATE, BUILT_IN],
    true_dynamic_regret(T) <= rate_bound,
)
surrogate_sharp = Statement(
    "Theorem 11's sharp form, for the surrogate learner",
    [SURROGATE, BUILT_IN],
    true_dynamic_regret(T) <= sharp_bound,
)
surrogate_blocks = Statement(
    "Theorem 11's bound on n blocks of m rounds, for the surrogate learner",
    [SURROGATE, BUILT_IN, ANY_EXPONENT, t >= 1, t <= T, m >= 1, n >= 1, t <= n * m],
    true_dynamic_regret(t) <= block_bound(path(t) - path(1)),
)

# The surrogate losses are smooth even if the true ones are not, so the shifted grid applies too.
surrogate_smoothness = choose(NEWTON, gamma() * true_G * true_G, lam)
surrogate_grid = Statement(
    "the shifted grid's bound for the surrogate learner",
    [SURROGATE, *R_FROM_LEMMA_12, eq(H, surrogate_smoothness), n >= 1],
    true_dynamic_regret(T) <= grid_bound(kappa() * P),
)

surrogate_interval = Statement(
    "the surrogate learner's regret on an interval is at most the inner one",
    [SURROGATE, truly_inside(u), s >= 1, s <= t + 1],
    true_regret(u, t) - true_regret(u, s - 1) <= regret(u, s, t),
)
