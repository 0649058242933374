"""The algorithms are well defined, and their regret is bounded."""

from eflh_ref.paper import guarantees

from ..checker.logic import Statement, define, recursion, series
from ..checker.terms import Symbol, Term, both, choose, eq, ln
from ..model import (
    ANYTIME,
    BASIC,
    EXP_CONCAVE,
    FULL,
    GD,
    MULTIPLICATIVE,
    OGD,
    STRONGLY_CONVEX,
    G,
    K,
    T,
    age,
    alive,
    alpha,
    behind,
    birth,
    births,
    decayed,
    eps,
    gain,
    in_domain,
    index,
    kept,
    lam,
    level,
    mass,
    own_regret,
    rate,
    regret,
    tuning,
    weights_are_positive,
)
from ..notation import SYMBOLIC, j, n, s, t, u
from .schedules import basic_witness, full_witness, latest

someone = define("someone", [t], choose(BASIC, index(t, level(t)), latest(1, t)))
_defined = both(alive(someone(t), t), weights_are_positive(t), in_domain(t))

algorithm_1 = Statement("Algorithm 1 is well defined", [BASIC, t >= 1], _defined)
algorithm_2 = Statement("Algorithm 2 is well defined", [FULL, t >= 1], _defined)
algorithm_3 = Statement(
    "Algorithm 3 is well defined",
    [EXP_CONCAVE, t >= 1],
    both(_defined, eq(mass(t, births(t)), 1), kept(t, births(t)) > 0),
)

trivial = Statement("the trivial bound", [s >= 1, s <= t + 1], regret(u, s, t) <= GD * (t - s + 1))

ogd = Statement(
    "the regret of ogd",
    [OGD, alive(j, t)],
    own_regret(j, u, t) <= GD * guarantees.ogd_bound(tuning(j), age(j, t), SYMBOLIC),
)
ogd_anytime = Statement(
    "the regret of ogd-anytime",
    [ANYTIME, alive(j, t)],
    own_regret(j, u, t) <= GD * guarantees.anytime_bound(age(j, t), SYMBOLIC),
)
ogd_strongly_convex = Statement(
    "the regret of ogd-strongly-convex",
    [STRONGLY_CONVEX, alive(j, t)],
    own_regret(j, u, t)
    <= guarantees.logarithmic_bound(
        guarantees.strongly_convex_constant(G, lam), age(j, t), SYMBOLIC
    ),
)

# w/η after round t: 1 before birth, and frozen after death.
pseudo = recursion("pseudo", [j, t], 1, lambda p: choose(alive(j, t), p * gain(j, t), p), "Real")
potential = series("potential", [t, n], pseudo(n, t))

potential_bound = Statement(
    "the potential never exceeds the number of experts",
    [MULTIPLICATIVE, t >= 0, n >= births(t)],
    potential(t, n) <= n,
)
behind_an_expert = Statement(
    "the regret of Algorithms 1 and 2 against one expert",
    [MULTIPLICATIVE, alive(j, t)],
    behind(j, t) <= GD * guarantees.weights_bound(rate(j), age(j, t), ln(births(t))),
)


def witness_lemma(witness: Term) -> Term:
    bound: Term = guarantees.witness_bound(T, t - birth(witness), SYMBOLIC)
    return regret(u, birth(witness), t) <= GD * bound


lemma_7 = Statement(
    "Lemma 7, for t > i", [BASIC, OGD, s >= 1, s < t, t <= T], witness_lemma(basic_witness(s, t))
)
lemma_16 = Statement(
    "Lemma 16, for t > i",
    [FULL, OGD, s >= 1, t - s >= 2, t <= T],
    witness_lemma(full_witness(s, t)),
)

INTERVAL = [s >= 1, s <= t + 1, t <= T]  # it may be empty, where an induction ends

theorem_3 = Statement(
    "Theorem 3",
    [BASIC, OGD, *INTERVAL],
    regret(u, s, t) <= GD * guarantees.basic_bound(T, t - s + 1, SYMBOLIC),
)
theorem_8 = Statement(
    "Theorem 8, with c = 1",
    [FULL, OGD, *INTERVAL],
    regret(u, s, t) <= GD * guarantees.full_bound(T, t - s + 1, eps, SYMBOLIC),
)

# Definition 2 is used for this: the play's loss is at most the mixture's.
mixture_step = Statement(
    "an exp-concave loss lets no weight rise past 1",
    [EXP_CONCAVE, alive(j, t)],
    decayed(j, t) <= 1,
)


def rivals(j: Term) -> Term:
    return choose(eq(birth(j), 1), births(1), 1)


behind_the_mixture = Statement(
    "the regret of Algorithm 3 against one expert",
    [EXP_CONCAVE, alive(j, t)],
    behind(j, t) <= guarantees.mixture_bound(alpha, t, rivals(j), SYMBOLIC),
)

C = Symbol("C")()
logarithmic_expert = Statement(
    "the expert's regret in m rounds is at most C·(1 + ln m)",
    [alive(j, t)],
    (C >= 0) & (own_regret(j, u, t) <= guarantees.logarithmic_bound(C, age(j, t), SYMBOLIC)),
)


def exp_concave_bound(length: Term) -> Term:
    bound: Term = guarantees.exp_concave_bound(T, length, eps, alpha, C, K, GD, SYMBOLIC)
    return bound


lemma_12 = Statement(
    "Lemma 12, with explicit constants",
    [EXP_CONCAVE, *INTERVAL],
    regret(u, s, t) <= exp_concave_bound(t - s + 1),
    given=[logarithmic_expert],
)
few_levels = Statement(
    "Lemma 12's term in ln(levels) is O(log T / ε)", [EXP_CONCAVE], ln(K) * eps <= 4 * ln(T)
)
