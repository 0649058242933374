"""For the proofs of tightness: just before a new level begins, the experts are few and short-lived.

Lemma 5 counts them level by level, and the weights are summed expert by expert. So the two sums
must be exchanged.
"""

from ...statements import schedules
from ...statements.schedules import alive_of_level, alive_of_levels, gamma, highest_level
from ...statements.tightness import FEW_LEVELS
from ..prelude import *
from ..shared import periods
from ..shared.births import (
    basic_numbers,
    births_in_a_round,
    born_only_when_due,
    count_in_range,
    numbered_in_order,
)
from ..shared.periods import highest_level_fits, next_period, period_increasing

# T is the last round before the first expert of level k is born.
HORIZON = [eq(T + 1, period(k)), (BASIC & (k >= 2)) | both(FULL, eq(k, K + 1), FEW_LEVELS)]
most_alive = choose(BASIC, 4 * k - 3, 4 * K)

# live_count(t, n) is how many of the first n experts are alive in round t.
live_count = series("live_count", [t, n], choose(alive(n, t), 1, 0))
# count_by_level(t, i, m) is how many experts of the levels 0 to m, born by round i, are alive then.
count_by_level = recursion(
    "count_by_level",
    [t, i, m],
    alive_of_level(t, 0, i),
    lambda lower: lower + alive_of_level(t, m, i),
    "Int",
)


def _last_born(m: Term) -> Term:
    """The number of the last expert born before round i, or in it with a level up to m."""
    return births(i - 1) + choose(BASIC, choose(level(i) <= m, 1, 0), born_levels(i, m))


@lemma(
    "a round's newborns add the same to both counts",
    [i >= 1, i <= t, m >= 0],
    eq(
        live_count(t, _last_born(m)) - live_count(t, births(i - 1)),
        count_by_level(t, i, m) - count_by_level(t, i - 1, m),
    ),
    induction=m,
)
def counts_once(proof: Proof) -> None:
    """Induct on m. An expert of level m gets the next number, and counts if it is alive."""
    before = choose(m >= 1, _last_born(m - 1), births(i - 1))
    numbered = proof.have(
        (before >= 0)
        & eq(_last_born(m), before + choose(is_born(i, m), 1, 0))
        & implies(is_born(i, m), eq(_last_born(m), index(i, m))),
        setting(),
        births_in_a_round(t=i),
        basic_births(k=m),
        level_divides(),
        born_only_when_due(k=m),
        born_levels.unfold(i, m),
        count_in_range(m=m - 1),
        numbering(k=m),
    )
    added = proof.have(
        eq(
            live_count(t, _last_born(m)) - live_count(t, before),
            alive_of_level(t, m, i) - alive_of_level(t, m, i - 1),
        ),
        numbered,
        birth_and_level(k=m),
        live_count.unfold(t, _last_born(m)),
        alive_of_level.unfold(t, m, i),
    )
    sums = count_by_level.unfold(t, i, m), count_by_level.unfold(t, i - 1, m)
    proof.qed(added, *sums, proof.earlier(m=m - 1))


@lemma(
    "the count of the levels, before the first round and after the last",
    [m >= 0],
    eq(count_by_level(t, 0, m), 0)
    & eq(count_by_level(t, t, m), alive_of_level(t, 0, t) + alive_of_levels(t, m)),
    induction=m,
)
def at_the_ends(proof: Proof) -> None:
    """Induct on m. Before round 1 no expert is born, and by round t the count is Lemma 5's."""
    proof.qed(
        count_by_level.unfold(t, 0, m),
        count_by_level.unfold(t, t, m),
        alive_of_level.unfold(t, m, 0),
        alive_of_levels.unfold(t, m),
        proof.earlier(m=m - 1),
    )


@lemma(
    "Algorithm 1's levels are below k, and so its periods are at most √T",
    [BASIC, *HORIZON, i >= 1, i <= T],
    (level(i) < k) & (period_of(i) * period_of(i) <= T),
)
def levels_are_low(proof: Proof) -> None:
    """The period of round i's level divides i, so it is at most T, and below level k's."""
    low = proof.have(
        (level(i) >= 0) & (level(i) < k),
        level_divides(),
        period_increasing(m=level(i)),
    )
    proof.qed(
        low, basic_numbers(j=i), next_period(k=level(i)), period_increasing(k=level(i) + 1, m=k)
    )


@lemma(
    "counting by expert is counting by level",
    [*HORIZON, i >= 0, i <= t, t <= T],
    eq(live_count(t, births(i)), count_by_level(t, i, k - 1))
    & (BASIC | eq(alive_of_level(t, 0, i), 0)),
    induction=i,
)
def counting_by_level(proof: Proof) -> None:
    """Induct on the round i, whose newborns have levels below k. Algorithm 2 has no level 0."""
    proof.qed(
        setting(),
        counted_births(t=i),
        counted_births(t=1),
        live_count.unfold(t, 0),
        at_the_ends(m=k - 1),
        counts_once(m=k - 1),
        levels_are_low(),
        alive_of_level.unfold(t, 0, i),
        born_only_when_due(k=0),
        proof.earlier(i=i - 1),
    )


few_are_alive = direct(
    "the live experts are few",
    [*HORIZON, t >= 1, t <= T],
    live_count(t, births(t)) <= most_alive,
    setting(),
    counting_by_level(i=t),
    at_the_ends(m=k - 1),
    schedules.full_size(k=K),
    schedules.lemma_5(k=k - 1),
    highest_level_fits(n=t),
    period_increasing(m=highest_level(t)),
)


@lemma(
    "Algorithm 2's periods are at most 3·T^(1−γ)",
    [FULL, *HORIZON, j >= 1],
    (period_of(j) >= 2) & (period_of(j) <= 3 * power(T, 1 - gamma())),
)
def periods_are_short(proof: Proof) -> None:
    """Twice the highest level's size is twice the next one's, below 4T, to the power 1 − γ."""
    this, following, share = power(1 + eps, K), power(1 + eps, K + 1), 1 - gamma()
    exponents = proof.have(
        both(share > 0, share <= 1, eq(this, following * share)),
        setting(),
        gamma.unfold(),
        periods.next_growth(k=K),
    )
    fits = proof.have(power(2, following) <= 4 * T, setting(), lengths(k=K + 1))
    highest = proof.have(
        level_size(K) <= 2 * power(T, share),
        exponents,
        fits,
        real_power(x=2, a=following),
        power_power(x=2, a=following, b=share, c=this),
        base_increasing(x=power(2, following), y=4 * T, a=share),
        power_product(x=4, y=T, z=4 * T, a=share),
        power_between(x=4, a=share),
        real_power(x=T, a=share),
    )
    proof.qed(
        setting(),
        exponents,
        highest,
        numbered_in_order(t=0),
        born_only_when_due(i=birth(j), k=level_of(j)),
        periods.lengths_are_at_least_2(k=level_of(j)),
        periods.lengths_increase(k=level_of(j), m=K),
        lengths(k=K),
        power_between(x=T, a=share),
    )
