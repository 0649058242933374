"""What follows from the model's definitions of who is born, and of how experts are numbered."""

from ...statements.schedules import latest_birth, latest_expert
from ..prelude import *
from .periods import is_multiple, lengths_are_at_least_2, lengths_increase, next_period

# Who is born in Algorithms 2 and 3.

born_only_when_due = direct(
    "a birth needs l_k to divide i − 1",
    [LEVELLED, i >= 1, is_born(i, k)],
    is_due(i, k) & eq(replacement(i, k), k),
    levelled_births(),
)

_highest = displacer(i, k, m)


@lemma(
    "the displacer is the highest level that is born in place of level k",
    [m >= 0],
    both(
        eq(_highest, k) | both(_highest >= 1, _highest <= m, displaces(i, _highest, k)),
        implies(both(n >= 1, n <= m, displaces(i, n, k)), n <= _highest),
    ),
    induction=m,
)
def highest_displacer(proof: Proof) -> None:
    """Induct on m, along the recursion that searches the levels 1 to m."""
    proof.qed(displacer.unfold(i, k, m), proof.earlier(m=m - 1))


@lemma(
    "when l_k divides i − 1, level k or a higher level in its place is born",
    [LEVELLED, i >= 1, is_due(i, k)],
    both(
        is_born(i, replacement(i, k)),
        period(replacement(i, k)) >= period(k),
        implies(FULL, eq(period(replacement(i, k)), period(k))),
        implies(FULL & ~DISTINCT, eq(replacement(i, k), k)),
    ),
)
def replacement_is_born(proof: Proof) -> None:
    """Nothing displaces level k's replacement, and so it is born.

    A level that did would displace level k too. But the replacement is the highest that does.
    """
    first = replacement(i, k)
    second = replacement(i, first)
    due = proof.have(is_due(i, first) & (first >= k), highest_displacer(m=K, n=k))
    stays = proof.have(
        eq(second, first),
        due,
        highest_displacer(m=K, n=second),
        highest_displacer(k=first, m=K, n=k),
    )
    proof.qed(
        due,
        stays,
        levelled_births(k=first),
        lengths_increase(m=first),
        highest_displacer(m=K, n=k),
    )


# How many are born in one round.


@lemma(
    "a count of levels grows by at most one a level",
    [k >= 0, k <= m],
    (born_levels(i, k) <= born_levels(i, m)) & (born_levels(i, m) <= born_levels(i, k) + m - k),
    induction=m - k,
)
def count_grows(proof: Proof) -> None:
    """Induct on m. Each level adds 0 or 1 to the count of births in round i."""
    proof.qed(born_levels.unfold(i, m), proof.earlier(m=m - 1))


count_in_range = direct(
    "at most one expert of each level is born in a round",
    [m >= 0],
    (born_levels(i, m) >= 0) & (born_levels(i, m) <= m),
    count_grows(k=0),
    born_levels.unfold(i, 0),
)


@lemma(
    "after round 1, Algorithm 3 has at most one birth a round, and none below a level that is due",
    [EXP_CONCAVE, i > 1, m >= 0],
    born_levels(i, m) <= choose(is_due(i, n) & (m < n), 0, 1),
    induction=m,
)
def single_birth(proof: Proof) -> None:
    """Induct on m. A level is born only if it is due, and then it displaces each lower one."""
    proof.qed(
        born_levels.unfold(i, m),
        born_only_when_due(k=m),
        highest_displacer(k=m, m=K),
        proof.earlier(m=m - 1),
        proof.earlier(m=m - 1, n=m),
    )


@lemma(
    "levels of distinct lengths are fewer than the next length",
    [LEVELLED, DISTINCT, i >= 1, m >= 0, m < K],
    born_levels(i, m) <= period(m + 1) - 2,
    induction=m,
)
def distinct_births(proof: Proof) -> None:
    """Induct on m. With distinct levels, one is born only if the next has a greater length."""
    longer = proof.have(
        implies(is_born(i, m), period(m) < period(m + 1)),
        born_only_when_due(k=m),
        highest_displacer(k=m, m=K, n=m + 1),
        lengths_increase(k=m, m=m + 1),
    )
    proof.qed(
        longer,
        born_levels.unfold(i, m),
        lengths_are_at_least_2(k=1),
        lengths_increase(k=m, m=m + 1),
        proof.earlier(m=m - 1),
    )


@lemma(
    "the number of births never falls",
    [n >= 0, n <= t],
    births(n) <= births(t),
    induction=t - n,
)
def births_increase(proof: Proof) -> None:
    """Induct on t. Each round adds a count of births, which is not negative."""
    proof.qed(setting(), counted_births(), count_in_range(i=t, m=K), proof.earlier(t=t - 1))


@lemma(
    "births in a round: at most one for each level or distinct length, or one in all",
    [t >= 1],
    both(
        eq(births(0), 0),
        births(t - 1) >= 0,
        births(t - 1) <= births(t),
        births(t) <= births(t - 1) + choose(FULL | (EXP_CONCAVE & eq(t, 1)), K, 1),
        implies(DISTINCT, births(t) <= births(t - 1) + T),
    ),
)
def births_in_a_round(proof: Proof) -> None:
    """Collect the bounds on one round's births.

    With distinct levels there are fewer than l_K, which is at most T + 1.
    """
    distinct = proof.have(
        implies(LEVELLED & DISTINCT, born_levels(t, K) <= T),
        lengths_are_at_least_2(k=1),
        distinct_births(i=t, m=K - 1),
        born_levels.unfold(t, K),
        lengths(k=K),
        levels(k=K),
    )
    proof.qed(
        distinct,
        setting(),
        counted_births(),
        births_increase(n=0, t=t - 1),
        count_in_range(i=t, m=K),
        single_birth(i=t, m=K),
    )


@lemma(
    "the number of births",
    [t >= 0],
    both(
        implies(BASIC, eq(births(t), t)),
        implies(FULL, births(t) <= t * K),
        implies(DISTINCT, births(t) <= t * T),
    ),
    induction=t,
)
def total_births(proof: Proof) -> None:
    """Induct on t, adding up the bound on the births of each round."""
    proof.qed(counted_births(), births_in_a_round(), births_in_a_round(t=1), proof.earlier(t=t - 1))


# The experts' numbers.

birth_has_a_number = direct(
    "every birth has a number",
    [i >= 1, is_born(i, k)],
    both(index(i, k) >= 1, eq(birth(index(i, k)), i), eq(level_of(index(i, k)), k))
    & both(births(i - 1) < index(i, k), index(i, k) <= births(i)),
    setting(),
    counted_births(t=i),
    count_grows(m=K),
    numbering(),
    birth_and_level(),
    births_in_a_round(t=i),
    born_only_when_due(),
    born_levels.unfold(i, k),
    count_in_range(m=k - 1),
)
numbers_are_consecutive = direct(
    "the births of one round are numbered by level",
    [LEVELLED, i >= 1, is_born(i, k - 1), is_born(i, k)],
    eq(index(i, k - 1), index(i, k) - 1),
    numbering(),
    numbering(k=k - 1),
    born_only_when_due(),
    born_levels.unfold(i, k),
)


_has_its_number = both(eq(birth(j), i), is_born(i, level_of(j)), eq(index(i, level_of(j)), j))


@lemma(
    "the numbers of one round all belong to its experts",
    [i >= 1, m >= 0, births(i - 1) < j, j <= births(i - 1) + newborns(i, m)],
    _has_its_number,
    induction=m,
)
def numbers_of_a_round(proof: Proof) -> None:
    """Induct on the level m. The last of these numbers goes to the highest level born so far."""
    basic = proof.have(
        implies(BASIC, _has_its_number),
        basic_births(k=level(i)),
        numbering(k=level(i)),
        birth_and_level(k=level(i)),
    )
    proof.qed(
        basic,
        born_levels.unfold(i, m),
        numbering(k=m),
        birth_and_level(k=m),
        proof.earlier(m=m - 1),
    )


_born_in_its_round = both(
    birth(j) >= 1,
    is_born(birth(j), level_of(j)),
    births(birth(j) - 1) < j,
    j <= births(birth(j)),
)


@lemma(
    "every number up to the count of births belongs to an expert",
    [t >= 1, j >= 1, j <= births(t)],
    _born_in_its_round,
    induction=t - 1,
)
def numbers_so_far(proof: Proof) -> None:
    """Induct on t. The number j was given out either before round t, or in it."""
    proof.qed(
        setting(),
        counted_births(),
        numbers_of_a_round(i=t, m=K),
        proof.earlier(t=t - 1),
    )


@lemma("the births never stop", [n >= 0], n <= births(2 * n), induction=n)
def births_never_stop(proof: Proof) -> None:
    """Induct on n. Every two rounds hold an odd one, in which someone is born.

    Algorithm 1 has a birth in every round. In the others, level 1 is due, as its length is 2.
    """
    odd = 2 * n - 1
    born = choose(BASIC, level(odd), replacement(odd, number(1)))
    has_a_birth = proof.have(
        implies(n >= 1, is_born(odd, born)),
        setting(),
        basic_births(i=odd, k=born),
        lengths_are_at_least_2(k=1),
        is_multiple(h=period(1), n=odd - 1, q=n - 1),
        replacement_is_born(i=odd, k=1),
    )
    proof.qed(
        has_a_birth,
        counted_births(t=1),
        birth_has_a_number(i=odd, k=born),
        births_increase(n=odd, t=2 * n),
        proof.earlier(n=n - 1),
    )


@lemma(
    "experts are numbered in order of birth",
    [j >= 1, t >= 0],
    both(birth(j) >= 1, is_born(birth(j), level_of(j)), iff(birth(j) <= t, j <= births(t))),
)
def numbered_in_order(proof: Proof) -> None:
    """By round 2j there are j births, so expert j exists.

    The rest follows because the count of births never falls.
    """
    born = proof.have(_born_in_its_round, births_never_stop(n=j), numbers_so_far(t=2 * j))
    proof.qed(born, births_increase(n=birth(j)), births_increase(n=t, t=birth(j) - 1))


basic_numbers = direct(
    "Algorithm 1's expert j is born in round j",
    [BASIC, j >= 1],
    eq(birth(j), j) & eq(level_of(j), level(j)),
    total_births(t=j - 1),
    numbers_of_a_round(i=j, m=0),
    basic_births(i=j, k=level_of(j)),
)

_latest_round = latest_birth(k, n)
_latest = latest_expert(k, n)


latest_is_due = direct(
    "level k was due in one of the last l_k rounds",
    [LEVELLED, k >= 1, k <= K, n >= 1],
    both(is_due(_latest_round, k), _latest_round >= 1, _latest_round <= n)
    & (n < _latest_round + period(k)),
    latest_birth.unfold(k, n),
    lengths_are_at_least_2(),
    division(n=n - 1, h=period(k)),
    is_multiple(h=period(k), n=_latest_round - 1, q=div(n - 1, period(k))),
)
latest_is_recent = direct(
    "level k or its replacement was born in that round",
    latest_is_due.hypotheses,
    both(
        both(
            _latest >= 1, birth(_latest) >= 1, birth(_latest) <= n, n < birth(_latest) + period(k)
        ),
        period_of(_latest) >= period(k),
        implies(FULL, eq(period_of(_latest), period(k))),
    ),
    latest_is_due(),
    latest_expert.unfold(k, n),
    replacement_is_born(i=_latest_round),
    birth_has_a_number(i=_latest_round, k=replacement(_latest_round, k)),
)
period_is_positive = direct(
    "every expert has a round of birth and a positive period",
    [j >= 1],
    (birth(j) >= 1) & (period_of(j) >= 1),
    setting(),
    numbered_in_order(t=0),
    basic_births(i=birth(j), k=level_of(j)),
    level_divides(i=birth(j)),
    next_period(k=level_of(j)),
    born_only_when_due(i=birth(j), k=level_of(j)),
    lengths_are_at_least_2(k=level_of(j)),
)
length_is_positive = direct(
    "a tuning length is at least 1",
    [j >= 1],
    tuning_length(j) >= 1,
    tuning_length.unfold(j),
    period_is_positive(),
)
