"""The recursions, and what the two definitions are used for. None of these mentions a run."""

from ..checker.logic import Statement
from ..checker.terms import Term, exp, power, sqrt, variables
from ..notation import a, power_3_4, x, y, z

(e,) = variables("e", "Real")  # ε, as a variable


def basic_split(y: Term, constant: int = 6) -> Term:
    """The cost of x rounds when the last y are covered by one expert."""
    return constant * power_3_4(x - y) + sqrt(y)


def full_split(y: Term) -> Term:
    return 8 * power(x - y, (1 + e) / 2) + sqrt(y)


lemma_6 = Statement("Lemma 6", [x >= 1], basic_split(sqrt(x) / 2) <= 6 * power_3_4(x))

basic_monotone = Statement(
    "Theorem 3's monotonicity",
    [x >= 1, sqrt(x) / 2 <= y, y <= z, z <= x],
    basic_split(z) <= basic_split(y),
)

lemma_14 = Statement(
    "Lemma 14",
    [x >= 1, e >= 0, e <= 1],
    8 * power(x - power(x, 1 - e) / 2, (1 + e) / 2) + power(x / 2, (1 - e) / 2)
    <= 8 * power(x, (1 + e) / 2),
)

full_monotone = Statement(
    "Theorem 8's monotonicity",
    [x >= 1, e >= 0, e <= 1, power(x, 1 - e) / 2 <= y, y <= z, z <= x],
    full_split(z) <= full_split(y),
)

# With x = y^(1+ε) and a piece of length y this is the paper's form, which has the smaller gap ε/2.
logarithmic_recursion = Statement(
    "Lemma 12's recursion",
    [x >= 1, e > 0, e < 1, power(x, 1 - e) / 2 <= y, y <= x],
    power(x - y, e) + e / 2 <= power(x, e),
)

printed_recursion = Statement(
    "Lemma 12's recursion, in the paper's form",
    [y >= 1, e > 0, e < 1],
    power(power(y, 1 + e) - y, e) + e / 2 <= power(y, (1 + e) * e),
)

# Take two points, `gap` apart, with losses f0 and f1. Their midpoint has the loss fm, and `tilt` is
# its gradient times the way to the first point. A continuous function that is concave at midpoints
# is concave.
f0, f1, fm, tilt, gap, strength, steepest = variables("f0 f1 fm tilt gap lambda G", "Real")

strong_convexity_gives_exp_concavity = Statement(
    "λ-strong convexity gives λ/G²-exp-concavity",
    [
        strength > 0,
        steepest > 0,
        gap >= 0,
        f0 >= fm + tilt + strength / 2 * (gap / 2) ** 2,  # Definition 1, twice
        f1 >= fm - tilt + strength / 2 * (gap / 2) ** 2,
        f0 - f1 <= steepest * gap,  # G-Lipschitz
        f1 - f0 <= steepest * gap,
        a > 0,
        a * steepest**2 <= strength,
    ],
    exp(-a * f0) + exp(-a * f1) <= 2 * exp(-a * fm),
)
