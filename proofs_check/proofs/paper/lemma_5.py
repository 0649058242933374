"""Lemma 5, on the number of live experts, and its form for Algorithms 2 and 3.

A level's births are a period apart, and its experts live for four periods. So each level has at
most four live experts, and it remains to count the levels.
"""

from ...statements import schedules as stated
from ...statements.schedules import alive_of_level, alive_of_levels, highest_level
from ..prelude import *
from ..shared.births import born_only_when_due
from ..shared.periods import *

# Algorithm 1's births fall on multiples of a period, and the others' one round later. Their levels
# begin at 0 and at 1.
_offset = choose(BASIC, 0, 1)
_A_LEVEL = [k >= _offset]


births_a_period_apart = direct(
    "births of a level are a period apart",
    [*_A_LEVEL, i >= 1],
    (period(k) >= 1) & implies(is_born(i, k), divides(period(k), i - _offset)),
    setting(),
    next_period(),
    basic_births(),
    level_divides(),
    lengths_are_at_least_2(),
    born_only_when_due(),
)
quotient_step = direct(
    "⌊n/h⌋ rises by 1 at each multiple of h, and nowhere else",
    [h >= 1],
    eq(div(n, h), div(n - 1, h) + choose(divides(h, n), 1, 0)),
    division(),
    quotient(n=n - 1, q=div(n, h) - 1),
    quotient(n=n - 1, q=div(n, h)),
)
quotient_shifts = direct(
    "adding q times the divisor adds q to the quotient",
    [h >= 1, eq(n, m + h * q)],
    eq(div(n, h), div(m, h) + q),
    division(n=m),
    quotient(q=div(m, h) + q),
)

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
        quotient_step(h=period(k), n=i - _offset),
        quotient_increasing(h=period(k), m=_window, n=i - _offset - 1),
    )


four_a_level = direct(
    "at most four experts a level",
    [*_A_LEVEL, t >= 1],
    alive_of_level(t, k, t) <= 4,
    counted_by_multiples(i=t),
    births_a_period_apart(i=1),
    quotient_shifts(h=period(k), n=t - _offset, m=_window, q=4),
)


def _low_level(k: int, own: int, following: int, count: int) -> Statement:
    """State and prove that Algorithm 1 has at most `count` live experts of level k.

    That level has the period `own`, and the next one has the period `following`.
    """
    before = t - 4 * own  # The live experts of level k were born after this round.

    def born_by(last: Term) -> Term:
        """How many rounds up to `last` this period divides, and the following one does not."""
        return div(last, own) - div(last, following)

    @lemma(
        f"the live experts of level {k} are counted by its rounds",
        [BASIC, i >= before],
        alive_of_level(t, k, i) <= least(most(0, i), born_by(i) - born_by(before)),
        induction=i - before,
    )
    def counted(proof: Proof) -> None:
        """Induct on the round i. It belongs to the highest level whose period divides it."""
        is_counted = divides(own, i) & ~divides(following, i)
        born = proof.have(
            implies(is_born(i, k) & (i >= 1), is_counted),
            first_periods(),
            basic_births(k=k),
            level_divides(),
            level_is_largest(k=k + 1),
        )
        rises = proof.have(
            eq(born_by(i), born_by(i - 1) + choose(is_counted, 1, 0)),
            is_multiple(h=own, n=i, q=following // own * div(i, following)),
            *(quotient_step(h=h, n=i) for h in (own, following)),
        )
        proof.qed(
            born,
            rises,
            first_periods(),
            counted_by_multiples(k=k, i=before),
            alive_of_level.unfold(t, k, i),
            alive_of_level.unfold(t, k, i - 1),
            proof.earlier(i=i - 1),
        )

    return direct(
        f"at most {count} experts of level {k}",
        [BASIC, t >= 1],
        alive_of_level(t, k, t) <= least(count, t),
        counted(i=t),
        *(quotient_shifts(h=h, n=t, m=before, q=4 * own // h) for h in (own, following)),
    )


level_0 = _low_level(0, own=1, following=2, count=2)
level_1 = _low_level(1, own=2, following=8, count=3)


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
    one_logarithm = proof.have(
        (two_to_the_level > 0) & (two_to_the_level <= 1 + log2(t)),
        highest_level_fits(n=t),
        basic_period(k=highest_level(t)),
        power_of_2(x=two_to_the_level - 1, y=t),
        real_power(x=2, a=highest_level(t)),
    )
    two_logarithms = proof.have(
        highest_level(t) <= log2(1 + log2(t)),
        one_logarithm,
        power_of_2(x=highest_level(t), y=1 + log2(t)),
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
    proof.qed(setting(), four_for_each_level(), level_count(), logarithm)
