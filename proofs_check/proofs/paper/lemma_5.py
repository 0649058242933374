"""Lemma 5, on the number of live experts, and its form for Algorithms 2 and 3.

A level's births are a period apart, and its experts live for four periods. So each level has at
most four live experts, and it remains to count the levels.
"""

from ...statements import schedules as stated
from ...statements.schedules import alive_of_level, alive_of_levels, highest_level
from ..prelude import *
from ..shared.births import born_only_when_due
from ..shared.periods import (
    first_periods,
    highest_level_fits,
    lengths_are_at_least_2,
    level_count,
    next_period,
    period_increasing,
)

# Algorithm 1's births fall on multiples of a period, and the others' one round later. Their levels
# begin at 0 and at 1.
_offset = choose(BASIC, 0, 1)
_A_LEVEL = [k >= _offset]


@lemma(
    "births of a level are a period apart",
    [*_A_LEVEL, i >= 1],
    (period(k) >= 1) & implies(is_born(i, k), divides(period(k), i - _offset)),
)
def births_a_period_apart(proof: Proof) -> None:
    """Read this off the rule for births, for Algorithm 1 and then for Algorithms 2 and 3."""
    positive = proof.have(period(k) >= 1, setting(), next_period(), lengths_are_at_least_2())
    own_level = proof.have(implies(BASIC & is_born(i, k), eq(k, level(i))), basic_births())
    basic = proof.have(
        implies(BASIC & is_born(i, k), divides(period(k), i - _offset)), own_level, level_divides()
    )
    levelled = proof.have(
        implies(LEVELLED & is_born(i, k), divides(period(k), i - _offset)), born_only_when_due()
    )
    proof.qed(positive, basic, levelled, setting())


@lemma(
    "a multiple past m raises the quotient",
    [h >= 1, m < n, divides(h, n)],
    eq(div(n, h), div(n - 1, h) + 1) & (div(m, h) <= div(n - 1, h)),
)
def quotient_rises(proof: Proof) -> None:
    """⌊n/h⌋ rises by 1 at each multiple of h, and never falls."""
    proof.qed(quotient(n=n - 1, q=div(n, h) - 1), quotient_increasing(n=n - 1))


# An expert of level k is alive in round t only if its birth, less the offset, is after this.
_window = t - 4 * period(k) - _offset


@lemma(
    "a level's live experts are counted by its multiples",
    [*_A_LEVEL, i >= 0],
    alive_of_level(t, k, i) <= most(0, div(i - _offset, period(k)) - div(_window, period(k))),
    induction=i,
)
def counted_by_multiples(proof: Proof) -> None:
    """Induct on the round i.

    Each live expert was born at a multiple of the period, less than a lifespan before round t.
    """
    proof.qed(
        alive_of_level.unfold(t, k, i),
        proof.earlier(i=i - 1),
        births_a_period_apart(),
        quotient_rises(h=period(k), m=_window, n=i - _offset),
        quotient_increasing(h=period(k), m=i - 1 - _offset, n=i - _offset),
    )


four_a_level = direct(
    "at most four experts a level",
    [*_A_LEVEL, t >= 1],
    alive_of_level(t, k, t) <= 4,
    counted_by_multiples(i=t),
    births_a_period_apart(i=1),
    division(n=_window, h=period(k)),
    quotient(h=period(k), n=t - _offset, q=div(_window, period(k)) + 4),
)


def _low_level(number: int, step: int, following: int, count: int) -> Statement:
    """State and prove that Algorithm 1 has at most `count` live experts of the level `number`.

    That level has the period `step`, and the next has the period `following`. Its experts are born
    at the multiples of the first that are not multiples of the second, so it has fewer than four.
    """

    def own(n: Term) -> Term:
        """How many of the rounds 1 to n belong to this level."""
        return div(n, step) - div(n, following)

    window = t - 4 * step

    @lemma(
        f"the count of level {number}'s rounds never falls",
        [m <= n],
        own(m) <= own(n),
        induction=n - m,
    )
    def increasing(proof: Proof) -> None:
        """Induct on n. A multiple of the next period is a multiple of this one too."""
        next_one = proof.have(
            own(n - 1) <= own(n),
            quotient_increasing(m=n - 1, h=step),
            quotient(n=n - 1, h=following, q=div(n, following)),
            quotient(n=n - 1, h=following, q=div(n, following) - 1),
            quotient(n=n, h=step, q=following // step * div(n, following)),
            quotient(n=n - 1, h=step, q=following // step * div(n, following) - 1),
            division(h=following),
        )
        proof.qed(next_one, proof.earlier(n=n - 1))

    @lemma(
        f"level {number}'s live experts are counted by its rounds",
        [BASIC, i >= 0],
        alive_of_level(t, number, i) <= most(0, own(i) - most(0, own(window))),
        induction=i,
    )
    def counted(proof: Proof) -> None:
        """Induct on i. Each live expert was born in a round of this level, and recently."""
        rises = proof.have(
            eq(div(i, step), div(i - 1, step) + choose(divides(step, i), 1, 0)),
            division(n=i, h=step),
            division(n=i - 1, h=step),
        )
        rises_later = proof.have(
            eq(div(i, following), div(i - 1, following) + choose(divides(following, i), 1, 0)),
            division(n=i, h=following),
            division(n=i - 1, h=following),
        )
        born = proof.have(
            implies((i >= 1) & is_born(i, number), divides(step, i) & ~divides(following, i)),
            first_periods(),
            basic_births(k=number),
            level_divides(),
            level_is_largest(k=number + 1),
        )
        proof.qed(
            alive_of_level.unfold(t, number, i),
            proof.earlier(i=i - 1),
            first_periods(),
            rises,
            rises_later,
            born,
            increasing(m=i - 1, n=i),
            increasing(m=0, n=i - 1),
            increasing(m=window, n=i - 1),
            quotient(n=0, h=step, q=0),
            quotient(n=0, h=following, q=0),
        )

    return direct(
        f"at most {count} experts of level {number}",
        [BASIC, t >= 1],
        alive_of_level(t, number, t) <= least(count, t),
        counted(i=t),
        division(n=t, h=step),
        division(n=t, h=following),
        quotient(n=window, h=step, q=div(t, step) - 4),
        quotient(n=window, h=following, q=div(t, following) - 4 * step // following),
    )


level_0 = _low_level(0, step=1, following=2, count=2)
level_1 = _low_level(1, step=2, following=8, count=3)


@lemma(
    "no expert of a level that is too high",
    [i >= 0, i <= t, k >= 1, (BASIC & (period(k) > t)) | (LEVELLED & (k > K))],
    eq(alive_of_level(t, k, i), 0),
    induction=i,
)
def no_expert_above(proof: Proof) -> None:
    """Induct on the round i.

    Such a level has had no birth: its period has not yet passed, or the algorithm does not have it.
    """
    proof.qed(
        alive_of_level.unfold(t, k, i),
        proof.earlier(i=i - 1),
        births_a_period_apart(),
        born_only_when_due(),
        quotient(h=period(k), n=i, q=0),
    )


@lemma(
    "Algorithm 1's experts above level 0",
    [BASIC, t >= 1, k >= 0],
    alive_of_levels(t, k) <= most(0, 4 * least(k, highest_level(t)) - 1),
    induction=k,
)
def above_level_0(proof: Proof) -> None:
    """Induct on k.

    Level 1 has at most three live experts, and each other level that has begun has at most four.
    """
    proof.qed(
        alive_of_levels.unfold(t, k),
        proof.earlier(k=k - 1),
        four_a_level(),
        level_1(),
        highest_level_fits(n=t),
        period_increasing(k=highest_level(t) + 1, m=k),
        no_expert_above(i=t),
    )


@proves(stated.lemma_5)
def _lemma_5(proof: Proof) -> None:
    """Add up the levels. The highest has 2^(2^k − 1) ≤ t, and two logarithms of that bound k."""
    two_to_the_level = power(2, highest_level(t))
    fits = proof.have(
        power(2, two_to_the_level - 1) <= t,
        highest_level_fits(n=t),
        basic_period(k=highest_level(t)),
    )
    one_logarithm = proof.have(
        two_to_the_level <= 1 + log2(t),
        fits,
        ln_two(),
        real_power(x=2, a=two_to_the_level - 1),
        ln_increasing(x=power(2, two_to_the_level - 1), y=t),
    )
    two_logarithms = proof.have(
        highest_level(t) <= log2(1 + log2(t)),
        one_logarithm,
        ln_two(),
        real_power(x=2, a=highest_level(t)),
        ln_increasing(x=two_to_the_level, y=1 + log2(t)),
    )
    proof.qed(two_logarithms, level_0(), above_level_0(), highest_level_fits(n=t), first_periods())


@lemma(
    "four experts for each level there is",
    [LEVELLED, t >= 1, k >= 0],
    alive_of_levels(t, k) <= 4 * least(k, K),
    induction=k,
)
def four_for_each_level(proof: Proof) -> None:
    """Induct on k. Each level up to K has at most four live experts, and a higher one has none."""
    proof.qed(
        setting(),
        alive_of_levels.unfold(t, k),
        proof.earlier(k=k - 1),
        four_a_level(),
        no_expert_above(i=t),
    )


@proves(stated.full_size)
def _full_size(proof: Proof) -> None:
    """Each of the K levels has at most four live experts. The last bound uses ε ≤ 2·ln(1 + ε)."""
    logarithm = proof.have(eps <= 2 * ln(1 + eps), setting(), ln_one(), ln_growth(x=1, y=1 + eps))
    proof.qed(
        setting(),
        four_for_each_level(),
        level_count(),
        logarithm,
        scaled(c=K, x=eps, y=2 * ln(1 + eps)),
    )
