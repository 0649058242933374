"""The algorithms are well defined, and their regret is bounded.

Regret is against any point u of the domain, on the interval I of the rounds s to t.
"""

# ruff: noqa: F403, F405
from ..checker.logic import Statement, define, recursion, series
from ..checker.terms import Term, both, choose, eq, implies, ln, power, sqrt
from ..model import *
from ..notation import j, n, power_3_4, s, t, theta, u
from .experts import BUILT_IN, C, logarithmic_expert
from .schedules import ANY_EXPONENT, full_covering_expert, gamma, latest_expert

# An expert that is alive in round t: Algorithm 1's newborn, or else the latest one of level 1.
some_live_expert = define(
    "some_live_expert", [t], choose(BASIC, index(t, level(t)), latest_expert(1, t))
)
# Some expert is alive and the weights are positive, so the weighted mean exists. It lies in the
# domain.
_defined = both(alive(some_live_expert(t), t), implies(alive(j, t), w(j, t) > 0), inside(play(t)))

algorithm_1 = Statement("Algorithm 1 is well defined", [BASIC, t >= 1], _defined)
algorithm_2 = Statement("Algorithm 2 is well defined", [FULL, t >= 1], _defined)
algorithm_3 = Statement(
    "Algorithm 3 is well defined",
    [EXP_CONCAVE, t >= 1],
    both(_defined, eq(total_weight(t, births(t)), 1), surviving_weight(t, births(t)) > 0),
)

trivial = Statement(
    "the trivial bound", [inside(u), s >= 1, s <= t + 1], regret(u, s, t) <= GD * (t - s + 1)
)

# The pseudo-weight of expert j is w/η after round t. It is 1 before the expert's birth, and stays
# as it was after its death.
pseudo_weight = recursion(
    "pseudo_weight", [j, t], 1, lambda p: choose(alive(j, t), p * weight_factor(j, t), p), "Real"
)
# potential(t, n) is the sum of the first n experts' pseudo-weights.
potential = series("potential", [t, n], pseudo_weight(n, t))

potential_bound = Statement(
    "the potential never exceeds the number of experts",
    [MULTIPLICATIVE, t >= 0, n >= births(t)],
    potential(t, n) <= n,
)


def weights_bound(rho: Term, rounds: Term, log_weight: Term) -> Term:
    """The regret of Algorithms 1 and 2 against one expert, over its first `rounds` rounds.

    It is in units of G·D. `rho` is the expert's clipped rate, and `log_weight` bounds the logarithm
    of its pseudo-weight.
    """
    return log_weight / rho + rho * rounds


multiplicative_weights_regret = Statement(
    "the regret of Algorithms 1 and 2 against one expert",
    [MULTIPLICATIVE, alive(j, t)],
    regret_to_expert(j, t) <= GD * weights_bound(rate(j), age(j, t), ln(births(t))),
)


def covering_bound(since: Term) -> Term:
    """The bound of Lemmas 7 and 16, in units of G·D. `since` is t less the expert's birth round."""
    return 3 * sqrt(since) + 3 * sqrt(ln(T) * since)


def _covering_regret(j: Term) -> Term:
    """The conclusion of Lemmas 7 and 16, on the regret from expert j's birth to round t."""
    return regret(u, birth(j), t) <= GD * covering_bound(t - birth(j))


# This is for any expert of the age that the paper gives its covering expert, which is at least a
# quarter of its lifespan.
lemma_7 = Statement(
    "Lemma 7",
    [BASIC, OGD, inside(u), alive(j, t), period_of(j) <= t - birth(j), t <= T],
    _covering_regret(j),
)
lemma_16 = Statement(
    "Lemma 16",
    [FULL, OGD, inside(u), s >= 1, t - s >= 2, t <= T],
    _covering_regret(full_covering_expert(s, t)),
)

NONEMPTY_INTERVAL = (s >= 1, s <= t, t <= T)
INTERVAL = (s >= 1, s <= t + 1, t <= T)  # This one may be empty, which is where an induction ends.
length = t - s + 1


def basic_bound(constant: int) -> Term:
    """Theorem 3's bound in units of G·D, with this constant in front."""
    return constant * sqrt(ln(T)) * power_3_4(length)


def full_bound(constant: int, exponent: Term) -> Term:
    """Theorem 8's bound in units of G·D, with this constant in front, and this exponent for ε."""
    return constant * sqrt(ln(T)) * power(length, (1 + exponent) / 2)


def _adaptive(name: str, algorithm: Term, bound: Term) -> Statement:
    """The statement that `algorithm`, with OGD, has a regret of at most G·D·`bound` on [s, t]."""
    return Statement(
        name, [algorithm, OGD, inside(u), *NONEMPTY_INTERVAL], regret(u, s, t) <= GD * bound
    )


theorem_3 = _adaptive("Theorem 3", BASIC, basic_bound(36))
theorem_8 = _adaptive("Theorem 8", FULL, full_bound(48, eps))
theorem_3_sharp = _adaptive("Theorem 3, with 4 for 36", BASIC, basic_bound(4))
theorem_8_sharp = _adaptive("Theorem 8, with 12 for 48 and γ for ε", FULL, full_bound(12, gamma()))

# Definition 1 is used for this: the losses of `ogd-strongly-convex` meet Definition 2.
tangent_form = Statement(
    "a strongly convex loss is exp-concave, in the form that the proofs use",
    [CURVED_ENOUGH, *TWO_POINTS],
    is_exp_concave(loss(t), alpha),
)

# Definition 2 is used for this: the play's loss is at most the mixture's.
mixture_step = Statement(
    "an exp-concave loss lets no weight rise past 1",
    [EXP_CONCAVE, alive(j, t)],
    updated_weight(j, t) <= 1,
)


def born_together(j: Term) -> Term:
    """How many experts of Algorithm 3 are born in expert j's round, counting j itself."""
    return choose(eq(birth(j), 1), births(1), 1)


def mixture_bound(j: Term) -> Term:
    """The regret of Algorithm 3 against expert j, from that expert's birth to round t."""
    return (ln(t) + ln(born_together(j))) / alpha


exponential_weights_regret = Statement(
    "the regret of Algorithm 3 against one expert",
    [EXP_CONCAVE, alive(j, t)],
    regret_to_expert(j, t) <= mixture_bound(j),
)


def exp_concave_bound(length: Term, exponent: Term = eps) -> Term:
    """Lemma 12's bound for an interval of this length, with explicit constants.

    The interval is cut into at most 2·length^exponent/exponent pieces, each covered by one expert.
    The last two terms are for the experts of round 1, and for two rounds that may be left over.
    """
    each_piece = C * (1 + ln(T)) + ln(T) / alpha
    return 2 * power(length, exponent) / exponent * each_piece + ln(K) / alpha + 2 * GD


def _lemma_12(name: str, exponent: Term, *conditions: Term) -> Statement:
    """Lemma 12 with this exponent for ε, under any further conditions."""
    return Statement(
        name,
        [*conditions, EXP_CONCAVE, inside(u), *NONEMPTY_INTERVAL],
        regret(u, s, t) <= exp_concave_bound(length, exponent),
        given=[logarithmic_expert],
    )


lemma_12 = _lemma_12("Lemma 12", eps)
lemma_12_sharp = _lemma_12("Lemma 12, with γ for ε", gamma())
lemma_12_general = _lemma_12("Lemma 12, for any exponent", theta, ANY_EXPONENT)
lemma_12_built_in = Statement(
    "Lemma 12 for the built-in experts",
    [BUILT_IN, *lemma_12_general.hypotheses],
    lemma_12_general.conclusion,
)
lemma_12_rate = Statement(
    "Lemma 12's bound is O(|I|^θ·log T / θ)",
    [EXP_CONCAVE, ANY_EXPONENT, C >= 0, n >= 1],
    exp_concave_bound(n, theta) <= (6 * C + 6 / alpha + 4 * GD) * (power(n, theta) * ln(T) / theta),
)
