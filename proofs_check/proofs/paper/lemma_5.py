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


@lemma(
    "level 0 is born in odd rounds, and level 1 in even ones that 8 does not divide",
    [BASIC, i >= 1],
    implies(is_born(i, 0), ~eq(i, 2 * n))
    & implies(is_born(i, 1), ~eq(i, 2 * n + 1) & ~eq(i, 8 * m)),
)
def low_births(proof: Proof) -> None:
    """A round belongs to the highest level whose period divides it."""
    higher = proof.have(
        implies(eq(i, 2 * n), level(i) >= 1) & implies(eq(i, 8 * m), level(i) >= 2),
        first_periods(),
        level_is_largest(k=1),
        level_is_largest(k=2),
        is_multiple(h=period(1), n=i, q=n),
        is_multiple(h=period(2), n=i, q=m),
    )
    odd = proof.have(
        implies(eq(i, 2 * n + 1), eq(level(i), 0)), first_periods(), level_of_odd_multiple(k=0, q=n)
    )
    proof.qed(higher, odd, basic_births(k=0), basic_births(k=1))


def _low_level(number: int, lifespan: int, count: int) -> Statement:
    """State and prove that Algorithm 1 has at most `count` live experts of the level `number`."""
    rounds = [t - back for back in range(lifespan)]

    @lemma(
        f"at most {count} experts of level {number}",
        [BASIC, t >= 1],
        alive_of_level(t, number, t) <= least(count, t),
    )
    def few(proof: Proof) -> None:
        """Go through the rounds of the last lifespan, for each remainder of t modulo 8."""
        born = [choose((i >= 1) & is_born(i, number), 1, 0) for i in rounds]
        counted = proof.have(
            alive_of_level(t, number, t) <= sum(born),
            first_periods(),
            counted_by_multiples(k=number, i=t - lifespan),
            *(alive_of_level.unfold(t, number, i) for i in rounds),
        )
        eights, cases = div(t, 8), []
        for remainder in range(8):
            halves = [4 * eights + (remainder - back) // 2 for back in range(lifespan)]
            parities = [low_births(i=i, n=half, m=eights) for i, half in zip(rounds, halves)]
            few_born = implies(eq(t, 8 * eights + remainder), sum(born) <= least(count, t))
            cases.append(proof.have(few_born, *parities))
        proof.qed(counted, *cases, division(n=t, h=8))

    return few


level_0 = _low_level(0, lifespan=4, count=2)
level_1 = _low_level(1, lifespan=8, count=3)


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
