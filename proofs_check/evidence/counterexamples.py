"""Cases that the printed text gets wrong or leaves open, evaluated exactly or in enclosures.

Every function returns whether its case is as claimed, and a sentence that reports what it found.
Its arguments exist so that tests can move the case to where it must not succeed.
"""

from dataclasses import replace
from typing import Any, NamedTuple

from gmpy2 import mpq

from eflh_ref import Basic, Full, Scenario, load_scenario, run
from eflh_ref.arithmetic.enclosures import Enclosing, lower, upper
from eflh_ref.arithmetic.formatting import brief
from eflh_ref.arithmetic.rationals import HALF, ONE, ZERO, Number
from eflh_ref.paper import guarantees
from eflh_ref.paper.lifespans import levels_up_to

from ..notation import x
from ..statements import lower_bounds
from . import as_printed
from .evaluate import Evaluator

BASIC = {"name": "basic"}
FULL = {"name": "full", "epsilon": "1/4"}
EXP_CONCAVE = {"name": "exp-concave", "epsilon": "1/4", "alpha": "1/4"}


class Case(NamedTuple):
    """Whether a case came out as claimed, and the sentences that report it."""

    shown: bool
    text: str


def four_rounds(
    algorithm: dict[str, Any], start: int = 2, expert: dict[str, Any] | None = None
) -> Scenario:
    """Four rounds on K = [1, 2], best at 1. The loss is x, or (x − 1)² if it must curve."""
    curved = algorithm["name"] in ("exp-concave", "surrogate")
    loss = {"name": "squared", "a": [1], "y": 1} if curved else {"name": "linear", "g": [1]}
    fields = {
        "format": 1,
        "algorithm": algorithm,
        "domain": {"name": "box", "lower": [1], "upper": [2]},
        "start": [start],
        "losses": [loss] * 4,
    }
    if expert:
        fields["expert"] = expert
    return load_scenario(fields)


def _first_regret(algorithm: dict[str, str], start: int, horizon: int = 4) -> Number:
    """The regret of round 1. Every expert is at the start, so no rounding has happened."""
    scenario = four_rounds(algorithm, start)
    scenario = Scenario(replace(scenario.setup, horizon=horizon), scenario.losses)
    return next(run(scenario)).loss - scenario.losses[0].value((ONE,), Enclosing())


def no_lifespan(t: int = 32) -> Case:
    """Algorithm 1, as printed, gives the expert of round t no lifespan."""
    found = as_printed.lifespans(t)
    return Case(not found, f"Line 3 gives no lifespan to the expert of round {t}.")


def no_levels(epsilon: int = 2, T: int = 3) -> Case:
    """Algorithm 2 has no level at all, if ε is large and the horizon T is short."""
    count = len(levels_up_to(T, mpq(epsilon)))
    return Case(
        count == 0,
        "Line 1 allows any ε > 0, and our convention takes ε < 1. Some limit is needed. At "
        f"ε = {epsilon} and T = {T} there are {count} levels, so S_1 is empty and line 6 has no "
        "play.",
    )


def leaves_the_domain(t: int = 2) -> Case:
    """Algorithm 3, as printed, plays outside the domain in round t."""
    scenario = four_rounds(EXP_CONCAVE, start=1)  # Every loss and gradient is 0, so nothing rounds.
    play = list(as_printed.algorithm_3(scenario))[t - 1]
    return Case(
        not scenario.setup.domain.contains(play),
        f"On K = [1, 2] with every expert at 1, the printed weights play {play[0]} in round {t}. "
        "Nobody is born in round 2, yet the weights are halved.",
    )


def convex_is_not_enough(spread: int = 1) -> Case:
    """Definition 2 must say "concave": a convex exp(−f) gives the wrong inequality.

    The proofs need exp(−f) at the mean of some points to be at least its mean over them. That fails
    for f(x) = x, at the two points `spread` and −`spread`.
    """
    with Enclosing() as reals:
        mixture = (reals.exp(-spread * ONE) + reals.exp(spread * ONE)) / 2
        return Case(
            bool(mixture > 1),
            "Read literally it would not serve: f(x) = x has a convex exp(−f). Mixing "
            f"±{spread} equally gives exp(−f(0)) = 1, below the mean of exp(−f), "
            f"{brief(lower(mixture), 4)}. The proofs need it to be above.",
        )


def constant_matters(small: Number = ONE / 1000) -> Case:
    """Theorem 8 fails if its undefined factor c is as `small` as this."""
    regret = _first_regret(FULL, start=2)
    with Enclosing() as reals:
        bound = guarantees.full_bound(4, 1, mpq(1, 4), reals)
        return Case(
            bool(small * bound < regret <= bound),
            f"The constant c is never defined. With G = D = 1 and T = 4, a run has regret {regret} "
            f"on [1, 1]: within the bound for c = 1, and past it for c = {small}.",
        )


def zero_age(algorithm: dict[str, str], start: int = 2) -> Case:
    """The bound of Lemmas 7 and 16 fails on one round, for `algorithm` begun at `start`."""
    regret = _first_regret(algorithm, start)
    with Enclosing() as reals:
        bound = guarantees.covering_bound(4, 0, reals)
        return Case(
            bool(regret > bound),
            f"A short interval is excluded for a reason. On I = [1, 1] the covering expert is born "
            f"in round t, so the bound is {bound}. With the loss x on [1, 2], started at {start}, "
            f"the regret is {regret}.",
        )


def no_covering_expert(s: int = 2, t: int = 3) -> Case:
    """Lemma 15 fails on the short interval [s, t]."""
    algorithm = Full("1/4")
    with Enclosing() as reals:
        last = t - reals.power(mpq(t - s), 1 - algorithm.epsilon) / 2
        born = [life.born for life in algorithm.schedule(100).alive(t) if s <= life.born <= last]
        return Case(
            not born,
            f"A short interval is excluded for a reason. On [{s}, {t}] with ε = 1/4, a covering "
            f"expert must be born from round {s} to {brief(upper(last), 4)}. There are "
            f"{len(born)} such experts, since every l_k ≥ 2.",
        )


def zero_path(start: int = 2, horizons: tuple[int, ...] = (4, 10**9)) -> Case:
    """At any horizon, Theorem 11's rate is 0 for a comparator at rest, but the regret is not."""
    first = min(_first_regret(EXP_CONCAVE, start, T) for T in horizons)
    with Enclosing() as reals:
        rates = [reals.power(mpq(T), ONE / 3) * reals.power(ZERO, 2 * ONE / 3) for T in horizons]
        return Case(
            all(first > rate for rate in rates),
            "Read to the letter, the printed bound is 0 when P = 0, however large T is. But with "
            f"the losses (x − 1)², which are never negative, round 1 from {start} already costs "
            f"{first} against the comparator 1. The paper's proof multiplies by a number of "
            "pieces, which is at least 1. So we read T^(1/3)·P^(2/3) as max(1, T^(1/3)·P^(2/3)).",
        )


def bounded_solution(y: int = 13) -> Case:
    """On real numbers, a solution of Proposition 9's recursion is below its bound at y."""
    R = Evaluator({}).at(lower_bounds.bounded_solution(x), x=1)
    with Enclosing() as reals:
        claimed = guarantees.three_quarters(mpq(y), reals) / 2
        return Case(
            bool(R < claimed),
            "Take C1 = C2 = 1, n = 2, p = y − ⌈y⌉ + 1, x = p/2 and R = 1 + (1 + √2)·√p. The "
            f"hypotheses are proved for all y. But R({y}) = {brief(lower(R), 4)}, against "
            f"the claimed {brief(lower(claimed), 4)}.",
        )


def theta_is_too_loose(divisor: int = 4) -> Case:
    """Item 1 of Proposition 10 fails for the piece √y/`divisor`, which has the right order."""
    piece = mpq(4, divisor)
    holds = Evaluator({}).at(lower_bounds.item_1(x), x=piece, y=16, a=0, b=HALF)
    with Enclosing() as reals:
        right = 4 * (4 - reals.sqrt(16 - piece))
    return Case(
        holds is False,
        f"Not every such x would do. x = √y/{divisor} is Θ(√y). At α = 0, β = 1/2 and y = 16, "
        f"item 1 reads 1 ≤ {brief(lower(right), 3)}.",
    )


def drifting_kink(root: int = 1000) -> Case:
    """In a game of `root`³ rounds, each piece of Proposition 13 loses more than ln T."""
    T = root**3
    m = root**2  # This is the length of each piece.
    least = mpq(m * m - 1, 4 * T)
    with Enclosing() as reals:
        return Case(
            bool(least > reals.log(T)),
            "On [0, 1], let round t's loss be |x − t/T| + (x − t/T)²/2. The comparators t/T lose "
            "nothing and have P < 1, while a fixed point loses at least (m² − 1)/(4T) on m rounds. "
            f"With T = {T:,} in T^(1/3) equal pieces, that is {brief(least, 4)} a piece, against "
            f"ln T = {brief(lower(reals.log(T)), 3)}. It grows as T^(1/3), so no Õ(1) covers it.",
        )


# Steps of proofs that fail although their statements stand.


def candidate_too_early(s: int = 25, t: int = 42) -> Case:
    """The expert that Lemma 4's proof picks for [s, t] is born before round s."""
    k = max(k for k in range(t.bit_length()) if 2**2**k <= t - s)
    period = 2 ** (2**k - 1)
    multiples = (t // period - 1, t // period - 2)
    born = next(multiple * period for multiple in multiples if multiple % 2)
    return Case(
        born < s,
        "The printed proof picks an expert that can be born too early. "
        f"On [{s}, {t}] it picks that of round {born}.",
    )


def unclipped_rate(T: int = 1000) -> Case:
    """At the horizon T, the first expert's rate is not the one that Lemma 7's proof gives it."""
    (first,) = Basic().schedule(T).born(1)
    with Enclosing() as reals:
        rate = reals.sqrt(reals.log(T) / first.l)
        return Case(
            bool(rate > HALF),
            f"At T = {T:,} the printed proof gives each expert of an odd round the rate "
            f"{brief(lower(rate), 3)}, where the algorithm clips it to 1/2. So the proof's first "
            f"sum of pseudo-weights is {brief(lower(HALF / rate), 3)}, and not 1.",
        )


def count_too_small(T: int = 13) -> Case:
    """At the horizon T, more experts are alive than Theorem 8's proof allows."""
    algorithm = Full("1/10")
    most = max(len(algorithm.schedule(T).alive(t)) for t in range(1, T + 1))
    with Enclosing() as reals:
        count = 4 * reals.log(reals.log(T) / reals.log(2)) / reals.log(1 + algorithm.epsilon)
        return Case(
            bool(most > count),
            f"The printed proof allows 4·log_(1+ε) log₂ T = {brief(lower(count), 4)} experts at "
            f"ε = 1/10 and T = {T}. There are {most}.",
        )


def no_fitting_level(n: int = 18497) -> Case:
    """The level that Lemma 16's proof picks does not exist when t − s = n."""
    with Enclosing() as reals:
        piece = reals.sqrt(mpq(n)) / 2
        fitting = [l for l in levels_up_to(n + 1, HALF).values() if l <= piece <= 4 * l]
        return Case(
            not fitting,
            f"At ε = 1/2 and t − s = {n}, the printed proof needs a level with "
            f"l_k ≤ {brief(lower(piece), 5)} ≤ 4·l_k. There are {len(fitting)} such levels.",
        )


def closed_lifespans(t: int = 56) -> Case:
    """If an expert lived on [i, i + l], one level would have five experts in round t."""
    schedule = Basic().schedule(t)
    lives = [life for i in range(1, t + 1) for life in schedule.born(i) if life.level == 2]
    count = sum(t <= life.born + life.lifespan for life in lives)
    return Case(
        count > 4,
        "The appendix lets an expert with the lifespan l live in the rounds i to i + l. Then "
        f"{count} experts of level 2 are alive in round {t}, where the printed proof counts 4.",
    )
