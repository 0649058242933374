"""On one linear loss, the regret of Algorithms 1 and 2 has the order of their sharp bounds.

The simplest such game has the domain [0, 1], the start 0, and the loss 1 − x in every round. There
G = D = 1, and the comparator u is 1. The statements allow any domain in any dimension.
"""

# ruff: noqa: F403, F405
from ..checker.logic import Statement
from ..checker.terms import eq, ln, number, power, sqrt
from ..model import *
from ..notation import X, gradient, k, power_3_4, t, u, value
from .schedules import gamma

first_gradient = gradient(loss(1), start)
first_loss = value(loss(1), start)

# Unlike the upper bounds, these lower bounds are for one rule of starting only.
fixed_start = Statement("every expert begins at the same start", [t >= 1], eq(start_at(t), start))
one_linear_loss = Statement(
    "every round has the same linear loss",
    [t >= 1, inside(X)],
    eq(value(loss(t), X), first_loss + first_gradient @ (X - start)),
)

# The start loses G·D to u in every round, which is the most that Assumption 1 allows.
WORST_START = eq(first_loss - value(loss(1), u), GD)

# T is 7, 127, 32767, and so on: the last round before the first expert of level k is born.
BEFORE_A_NEW_LEVEL = (k >= 2, eq(T + 1, power(2, power(2, k) - 1)))

theorem_3_tight = Statement(
    "Theorem 3 is tight",
    [BASIC, OGD | ANYTIME, inside(u), WORST_START, *BEFORE_A_NEW_LEVEL],
    GD * (sqrt(ln(T)) * power_3_4(T) / 32) <= regret(u, number(1), T),
    given=[fixed_start, one_linear_loss],
)

# There are O(log log T / ε) levels, so at any ε this holds from some horizon on.
FEW_LEVELS = K <= 4 * sqrt(ln(T))

theorem_8_tight = Statement(
    "Theorem 8's true exponent is attained",
    [FULL, OGD | ANYTIME, inside(u), WORST_START, eq(T + 1, period(K + 1)), FEW_LEVELS],
    GD * (sqrt(ln(T)) * power(T, (1 + gamma()) / 2) / 96) <= regret(u, number(1), T),
    given=[fixed_start, one_linear_loss],
)
