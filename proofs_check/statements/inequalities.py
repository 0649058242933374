"""The recursions, and the use of Definition 1. All are about plain numbers, and none about a run.

In a recursion, an interval has x rounds, and one expert covers the last y, which are its piece.
"""

from ..checker.logic import Statement
from ..checker.terms import Term, exp, power, sqrt, variables
from ..notation import a, power_3_4, x, y, z

(e,) = variables("e", "Real")  # This is ε, as a variable.


def basic_split(y: Term, constant: int = 6) -> Term:
    """Theorem 3's bound for the first x − y rounds, plus the cost √y of the last y."""
    return constant * power_3_4(x - y) + sqrt(y)


def full_split(y: Term) -> Term:
    """Theorem 8's bound for the first x − y rounds, plus the cost √y of the last y."""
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

# Take two points at the distance `gap`, with the losses f0 and f1. Their midpoint has the loss fm,
# and `tilt` is the rise of the tangent there, from the midpoint to the first point. A continuous
# function that is concave at midpoints is concave.
f0, f1, fm, tilt, gap, lambda_, G = variables("f0 f1 fm tilt gap lambda G", "Real")

strong_convexity_gives_exp_concavity = Statement(
    "λ-strong convexity gives λ/G²-exp-concavity",
    [
        lambda_ > 0,
        G > 0,
        gap >= 0,
        f0 >= fm + tilt + lambda_ / 2 * (gap / 2) ** 2,  # This and the next are Definition 1.
        f1 >= fm - tilt + lambda_ / 2 * (gap / 2) ** 2,
        f0 - f1 <= G * gap,  # This and the next say that the loss is G-Lipschitz.
        f1 - f0 <= G * gap,
        a > 0,
        a * G**2 <= lambda_,
    ],
    exp(-a * f0) + exp(-a * f1) <= 2 * exp(-a * fm),
)
