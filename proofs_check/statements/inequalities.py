"""The recursions. All are about plain numbers, and none about a run.

In a recursion, an interval has x rounds, and one expert covers the last y, which are its piece.
"""

from ..checker.logic import Statement
from ..checker.terms import Term, power, sqrt, variables
from ..notation import power_3_4, x, y, z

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
