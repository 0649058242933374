"""The algorithms are well defined, and their regret is bounded."""

from ..checker.logic import Statement, define, recursion, series
from ..checker.terms import Term, both, choose, eq, implies, ln, power, sqrt
from ..model import (
    BASIC,
    EXP_CONCAVE,
    FULL,
    GD,
    MULTIPLICATIVE,
    OGD,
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
    index,
    inside,
    kept,
    level,
    mass,
    play,
    rate,
    regret,
    span,
    w,
)
from ..notation import j, n, power_3_4, s, t, u
from .experts import BUILT_IN, C, logarithmic_expert
from .schedules import full_covering_expert, latest

someone = define("someone", [t], choose(BASIC, index(t, level(t)), latest(1, t)))
_defined = both(alive(someone(t), t), implies(alive(j, t), w(j, t) > 0), inside(play(t)))

algorithm_1 = Statement("Algorithm 1 is well defined", [BASIC, t >= 1], _defined)
algorithm_2 = Statement("Algorithm 2 is well defined", [FULL, t >= 1], _defined)
algorithm_3 = Statement(
    "Algorithm 3 is well defined",
    [EXP_CONCAVE, t >= 1],
    both(_defined, eq(mass(t, births(t)), 1), kept(t, births(t)) > 0),
)

trivial = Statement(
    "the trivial bound", [inside(u), s >= 1, s <= t + 1], regret(u, s, t) <= GD * (t - s + 1)
)

# w/η after round t: 1 before birth, and frozen after death.
pseudo = recursion("pseudo", [j, t], 1, lambda p: choose(alive(j, t), p * gain(j, t), p), "Real")
potential = series("potential", [t, n], pseudo(n, t))

potential_bound = Statement(
    "the potential never exceeds the number of experts",
    [MULTIPLICATIVE, t >= 0, n >= births(t)],
    potential(t, n) <= n,
)


def weights_bound(e: Term, rounds: Term, log_weight: Term) -> Term:
    return log_weight / e + e * rounds


behind_an_expert = Statement(
    "the regret of Algorithms 1 and 2 against one expert",
    [MULTIPLICATIVE, alive(j, t)],
    behind(j, t) <= GD * weights_bound(rate(j), age(j, t), ln(births(t))),
)


def covering_bound(since: Term) -> Term:
    return 3 * sqrt(since) + 3 * sqrt(ln(T) * since)


def _witness_lemma(j: Term) -> Term:
    return regret(u, birth(j), t) <= GD * covering_bound(t - birth(j))


# For any expert of the age that the paper gives its witness: a quarter of its lifespan.
lemma_7 = Statement(
    "Lemma 7",
    [BASIC, OGD, inside(u), alive(j, t), span(j) <= t - birth(j), t <= T],
    _witness_lemma(j),
)
lemma_16 = Statement(
    "Lemma 16",
    [FULL, OGD, inside(u), s >= 1, t - s >= 2, t <= T],
    _witness_lemma(full_covering_expert(s, t)),
)

INTERVAL = (s >= 1, s <= t + 1, t <= T)  # it may be empty, where an induction ends
length = t - s + 1


def basic_bound(constant: int) -> Term:
    return constant * sqrt(ln(T)) * power_3_4(length)


def full_bound(constant: int) -> Term:
    return constant * sqrt(ln(T)) * power(length, (1 + eps) / 2)


def _adaptive(name: str, algorithm: Term, bound: Term) -> Statement:
    return Statement(name, [algorithm, OGD, inside(u), *INTERVAL], regret(u, s, t) <= GD * bound)


theorem_3 = _adaptive("Theorem 3", BASIC, basic_bound(36))
theorem_8 = _adaptive("Theorem 8", FULL, full_bound(48))
theorem_3_sharp = _adaptive("Theorem 3, with 4 for 36", BASIC, basic_bound(4))
theorem_8_sharp = _adaptive("Theorem 8, with 12 for 48", FULL, full_bound(12))

# Definition 2 is used for this: the play's loss is at most the mixture's.
mixture_step = Statement(
    "an exp-concave loss lets no weight rise past 1",
    [EXP_CONCAVE, alive(j, t)],
    decayed(j, t) <= 1,
)


def rivals(j: Term) -> Term:
    return choose(eq(birth(j), 1), births(1), 1)


def mixture_bound(j: Term) -> Term:
    return (ln(t) + ln(rivals(j))) / alpha


behind_the_mixture = Statement(
    "the regret of Algorithm 3 against one expert",
    [EXP_CONCAVE, alive(j, t)],
    behind(j, t) <= mixture_bound(j),
)


def exp_concave_bound(length: Term) -> Term:
    each_piece = C * (1 + ln(T)) + ln(T) / alpha
    return 2 * power(length, eps) / eps * each_piece + ln(K) / alpha + 2 * GD


lemma_12 = Statement(
    "Lemma 12",
    [EXP_CONCAVE, inside(u), *INTERVAL],
    regret(u, s, t) <= exp_concave_bound(length),
    given=[logarithmic_expert],
)
lemma_12_built_in = Statement(
    "Lemma 12 for the built-in experts", [BUILT_IN, *lemma_12.hypotheses], lemma_12.conclusion
)
lemma_12_rate = Statement(
    "Lemma 12's bound is O(|I|^ε·log T / ε)",
    [EXP_CONCAVE, C >= 0, n >= 1],
    exp_concave_bound(n) <= (6 * C + 6 / alpha + 4 * GD) * (power(n, eps) * ln(T) / eps),
)
