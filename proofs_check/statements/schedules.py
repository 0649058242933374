"""Which experts are alive: one covers each interval (Lemmas 4 and 15), and they are few (Lemma 5).

The covering expert of an interval is born in it and alive at its end. Formulas have no "there
exists", so the expert is named.
"""

# ruff: noqa: F403, F405
from ..checker.logic import Statement, define, recursion, series
from ..checker.terms import Term, both, choose, div, eq, implies, ln, power, sqrt
from ..model import *
from ..notation import i, k, least, log2, m, n, s, t, theta

# Algorithm 1's highest level whose period is at most n.
highest_level = recursion(
    "highest_level", [n], 0, lambda k: choose(period(k + 1) <= n, k + 1, k), "Int"
)

# Algorithm 1's covering expert. Take the period h with 4h <= |I| < 8h². The expert is born at the
# odd multiple of h that lies 2h to 4h − 1 rounds before t. A shorter interval takes the round
# before t, if it has one.
fitting_level = define("fitting_level", [s, t], highest_level(div(t - s + 1, 4)))
_h = period(fitting_level(s, t))
basic_birth = define(
    "basic_birth",
    [s, t],
    choose(t - s >= 3, _h * (2 * div(t - 3 * _h, 2 * _h) + 1), t - least(1, t - s)),
)
basic_covering_expert = define(
    "basic_covering_expert", [s, t], index(basic_birth(s, t), level(basic_birth(s, t)))
)

_j = basic_covering_expert(s, t)
lemma_4 = Statement(
    "Lemma 4",
    [BASIC, s >= 1, s <= t],
    both(
        alive(_j, t),
        s <= birth(_j),
        birth(_j) <= t - sqrt(t - s) / 2,
        # These bound its age, as the paragraph after the lemma does, and its period.
        implies(
            t - s >= 3, (2 * period_of(_j) <= t - birth(_j)) & (t - s + 1 < 8 * period_of(_j) ** 2)
        ),
        implies(t - s < 3, eq(t - birth(_j), least(1, t - s))),
    ),
)

# The covering expert of Algorithms 2 and 3. Take the largest l_k <= (t − s + 1)/2, and its expert
# that was born l_k to 2·l_k − 1 rounds before t. For t − s = 2, take level 1 and one round less.
# highest_fitting(n, m) is the highest of the levels 1 to m with 2·l_k <= n + 1, or else level 1.
highest_fitting = recursion(
    "highest_fitting", [n, m], 1, lambda k: choose(2 * period(m) <= n + 1, m, k), "Int"
)
# The last round up to n in which level k is due, and the expert that is born for it then.
latest_birth = define("latest_birth", [k, n], 1 + period(k) * div(n - 1, period(k)))
latest_expert = define(
    "latest_expert", [k, n], index(latest_birth(k, n), replacement(latest_birth(k, n), k))
)
_k = highest_fitting(t - s, K)
full_covering_expert = define(
    "full_covering_expert", [s, t], latest_expert(_k, t - choose(t - s >= 3, period(_k), 1))
)

# The paper has ε in the exponents of Algorithms 2 and 3, where the smaller γ would do. A result
# that has one proof for both is stated for any exponent θ between them.
gamma = define("gamma", [], eps / (1 + eps))
ANY_EXPONENT = (gamma() <= theta) & (theta <= eps)


def _is_covered(exponent: Term) -> Term:
    """The conclusion of Lemma 15, with this exponent for ε."""
    j, shortest = full_covering_expert(s, t), power(t - s, 1 - exponent) / 2
    since = t - birth(j)
    return both(
        alive(j, t),
        s <= birth(j),
        birth(j) <= t - shortest,
        birth(j) < t,
        # These bound its period and its age, which Lemma 16 needs.
        shortest <= period_of(j),
        implies(FULL & (t - s >= 3), (period_of(j) <= since) & (since < 2 * period_of(j))),
    )


lemma_15 = Statement("Lemma 15", [LEVELLED, s >= 1, t - s >= 2, t <= T], _is_covered(eps))
lemma_15_general = Statement(
    "Lemma 15, for any exponent", [ANY_EXPONENT, *lemma_15.hypotheses], _is_covered(theta)
)

# alive_of_level(t, k, i) counts the experts of level k, born by round i, that are alive in round t.
alive_of_level = series(
    "alive_of_level", [t, k, i], choose(is_born(i, k) & (t < i + 4 * period(k)), 1, 0)
)
# alive_of_levels(t, k) counts the experts of the levels 1 to k that are alive in round t.
alive_of_levels = series("alive_of_levels", [t, k], alive_of_level(t, k, t))


def basic_size(t: Term) -> Term:
    """How many of Algorithm 1's experts of the levels 0 to k are alive in round t.

    Lemma 5 bounds this for every k, and so bounds |S_t|.
    """
    return alive_of_level(t, 0, t) + alive_of_levels(t, k)


lemma_5 = Statement(
    "Lemma 5",
    [BASIC, t >= 1, k >= 0],
    (basic_size(t) <= 4 * highest_level(t) + 1) & (highest_level(t) <= log2(1 + log2(t))),
)

full_size = Statement(
    "the size of S_t in Algorithms 2 and 3",
    [LEVELLED, t >= 1, k >= 0],
    both(
        alive_of_levels(t, k) <= 4 * K,
        K * ln(1 + eps) <= ln(log2(2 * T)),
        K * eps <= 2 * ln(log2(2 * T)),
    ),
)
