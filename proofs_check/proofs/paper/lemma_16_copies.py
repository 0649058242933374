"""A bound on the pseudo-weight of Algorithm 2's covering expert that holds for every ε.

A pseudo-weight is at most the number of births, but a tiny ε gives very many levels. Then many of
them have the same length, and their experts are copies: they are born together, and always agree.
The potential, which is the sum of all pseudo-weights, holds each copy's. So one of them is at most
births/copies, and that stays below T²·ln T·ln log₂(2T) however small ε is.
"""

from fractions import Fraction

from ...statements import regret as stated
from ...statements import schedules as covers
from ...statements.regret import potential, pseudo_weight
from ...statements.schedules import (
    full_covering_expert,
    highest_fitting,
    latest_birth,
    latest_expert,
)
from ..prelude import *
from ..shared.births import (
    birth_has_a_number,
    numbers_are_consecutive,
    replacement_is_born,
    total_births,
)
from ..shared.periods import is_multiple, lengths_are_at_least_2, lengths_increase, level_count
from ..shared.weighted_means import alive_were_born
from .algorithms_1_and_2 import (
    pseudo_weight_at_most_births,
    pseudo_weight_is_w_over_eta,
    within_potential,
)
from .lemmas_4_and_15 import highest_fitting_is_right

# Experts j and n are copies: they have the same round of birth and the same period.
_COPIES = [OGD, j >= 1, n >= 1, eq(birth(n), birth(j)), eq(period_of(n), period_of(j))]


@lemma(
    "copies are at one point",
    [*_COPIES, alive(j, t)],
    eq(point(n, t), point(j, t)),
    induction=t - birth(j),
)
def copies_share_a_point(proof: Proof) -> None:
    """Induct on their age. Both begin at the start, and take steps of the same size."""
    steps = proof.have(
        eq(step(n, t - 1), step(j, t - 1)),
        step.unfold(n, t - 1),
        step.unfold(j, t - 1),
        tuning_length.unfold(n),
        tuning_length.unfold(j),
    )
    proof.qed(
        steps,
        first_point(),
        first_point(j=n),
        descent(t=t - 1),
        descent(j=n, t=t - 1),
        proof.earlier(t=t - 1),
    )


@lemma(
    "copies have one pseudo-weight",
    [*_COPIES, t >= 0],
    eq(pseudo_weight(n, t), pseudo_weight(j, t)),
    induction=t,
)
def copies_share_a_pseudo_weight(proof: Proof) -> None:
    """Induct on t. Both have the same rate and losses, and so the same factor in each round."""
    rates = proof.have(
        eq(eta(n), eta(j)),
        eta.unfold(j),
        eta.unfold(n),
        rate.unfold(j),
        rate.unfold(n),
        tuning_length.unfold(j),
        tuning_length.unfold(n),
    )
    gains = proof.have(
        implies(alive(j, t), eq(weight_factor(n, t), weight_factor(j, t))),
        rates,
        copies_share_a_point(),
        weight_factor.unfold(j, t),
        weight_factor.unfold(n, t),
        own_loss.unfold(j, t),
        own_loss.unfold(n, t),
    )
    proof.qed(
        gains,
        pseudo_weight.unfold(j, t),
        pseudo_weight.unfold(n, t),
        proof.earlier(t=t - 1),
    )


# Of the q levels up to k, these are the lowest level, and the highest one's expert of round i.
_lowest = k - q + 1
_last_copy = index(i, k)
# Algorithm 2 is run as printed, with an expert for every level.
_EVERY_LEVEL = [FULL, ~DISTINCT, OGD]


@lemma(
    "q levels of one length put q copies in the potential",
    [
        *_EVERY_LEVEL,
        t >= 0,
        i >= 1,
        divides(period(k), i - 1),
        q >= 1,
        q <= k,
        k <= K,
        eq(period(_lowest), period(k)),
    ],
    both(
        is_born(i, _lowest),
        eq(index(i, _lowest), _last_copy - q + 1),
        eq(
            potential(t, _last_copy),
            potential(t, _last_copy - q) + q * pseudo_weight(_last_copy, t),
        ),
    ),
    induction=q - 1,
)
def copies_in_the_potential(proof: Proof) -> None:
    """Induct on q.

    The levels k − q + 1 to k are all born in round i, and their experts have consecutive numbers
    and equal pseudo-weights.
    """
    between = proof.have(
        implies(q >= 2, eq(period(_lowest + 1), period(k))),
        lengths_increase(k=_lowest, m=_lowest + 1),
        lengths_increase(k=_lowest + 1, m=k),
    )
    born = proof.have(
        is_born(i, _lowest) & is_born(i, k), replacement_is_born(), replacement_is_born(k=_lowest)
    )
    proof.qed(
        between,
        born,
        proof.earlier(q=q - 1),
        numbers_are_consecutive(k=_lowest + 1),
        birth_has_a_number(),
        birth_has_a_number(k=_lowest),
        copies_share_a_pseudo_weight(j=_last_copy, n=index(i, _lowest)),
        potential.unfold(t, index(i, _lowest)),
    )


@lemma(
    "the potential grows with the experts counted",
    [FULL, t >= 0, m >= 0, m <= n],
    potential(t, m) <= potential(t, n),
    induction=n - m,
)
def potential_increasing(proof: Proof) -> None:
    """Induct on n. Every pseudo-weight is positive."""
    proof.qed(potential.unfold(t, n), pseudo_weight_is_w_over_eta(j=n), proof.earlier(n=n - 1))


_log_growth = ln(1 + eps)
_ln_T = ln(T)


@lemma(
    "how far apart ln log₂ of 2x and of 2x − 2 are",
    [x >= 2, 2 * x <= T, z * (T * _ln_T) < 2],
    both(log2(2 * x) > 0, log2(2 * x - 2) >= 1, ln(log2(2 * x - 2)) < ln(log2(2 * x)) - z),
)
def double_logarithm_gap(proof: Proof) -> None:
    """Apply ln b − ln a ≥ (b − a)/b twice.

    The gap is at least 1/(x·ln 2x), and so at least 2/(T·ln T), which exceeds z.
    """
    high, low = ln(2 * x), ln(2 * x - 2)
    ends = proof.have(
        both(ln(2) > 0, ln(2) <= low, high > 0, high <= _ln_T, 2 / (2 * x) <= high - low),
        ln_two(),
        ln_increasing(x=2, y=2 * x - 2),
        ln_increasing(x=2 * x, y=T),
        ln_large(x=2 * x),
        ln_growth(x=2 * x - 2, y=2 * x),
    )
    enough = direct(
        "the gap is wide enough",
        [x > 0, 2 * x <= c, a > 0, a <= p, 2 / (2 * x) <= y, z * (c * p) < 2],
        z < y / a,
    )
    proof.qed(
        ends,
        enough(c=T, a=high, p=_ln_T, y=high - low),
        ln_growth(x=low, y=high),
        ln_quotient(x=high, y=ln(2)),
        ln_quotient(x=low, y=ln(2)),
    )


@lemma(
    "the size of a level, in logarithms",
    [LEVELLED, y > 0, log2(y) > 0],
    both(
        implies(y <= 2 * level_size(k), ln(log2(y)) <= k * _log_growth),
        implies(ln(log2(y)) <= k * _log_growth, y <= 2 * level_size(k)),
    ),
)
def level_size_in_logarithms(proof: Proof) -> None:
    """Twice the size of level k is 2^((1+ε)^k). Take logarithms twice."""
    growth = power(1 + eps, k)
    divided = direct(
        "a division", [c > 0], implies(x <= a * c, x / c <= a) & implies(x / c <= a, x <= a * c)
    )
    proof.qed(
        setting(),
        ln_two(),
        real_power(x=1 + eps, a=k),
        real_power(x=2, a=growth),
        ln_increasing(x=y, y=power(2, growth)),
        ln_increasing(x=log2(y), y=growth),
        divided(x=ln(y), c=ln(2), a=growth),
    )


log_growth_is_positive = direct(
    "ln(1 + ε) is positive", [], _log_growth > 0, setting(), ln_one(), ln_increasing(x=1 + eps, y=1)
)


@lemma(
    "the last level of a length has many copies before it",
    [
        FULL,
        k >= 1,
        2 * period(k) <= T,
        period(k) <= level_size(k + 1),
        q >= 1,
        q * _log_growth * (T * _ln_T) < 2,
    ],
    (q <= k) & eq(period(_lowest), period(k)),
)
def many_copies(proof: Proof) -> None:
    """Measure a level by ln log₂ of twice its size. Then levels are ln(1 + ε) apart.

    The sizes that round to one length span at least 2/(T·ln T) on that scale, so they hold all of
    the q levels up to k.
    """
    twice_length, twice_shorter = 2 * period(k), 2 * period(k) - 2
    apart = proof.have(
        both(
            twice_shorter > 0,
            log2(twice_shorter) >= 1,
            ln(log2(twice_shorter)) < _lowest * _log_growth,
        ),
        lengths_are_at_least_2(),
        double_logarithm_gap(x=period(k), z=q * _log_growth),
        level_size_in_logarithms(y=twice_length, k=k + 1),
    )
    exists = proof.have(
        _lowest >= 1,
        apart,
        log_growth_is_positive(),
        ln_one(),
        ln_increasing(x=1, y=log2(twice_shorter)),
        scaled(c=_log_growth, x=_lowest, y=0),
    )
    proof.qed(
        apart,
        exists,
        level_size_in_logarithms(y=twice_shorter, k=_lowest),
        lengths(k=_lowest),
        lengths_increase(k=_lowest, m=k),
    )


# `many_copies` gives n copies if scaled_count(n) is below 2. copies(n) is the largest count up to n
# for which that holds, or else 1.
scaled_count = define("scaled_count", [n], n * _log_growth * (T * _ln_T))
copies = recursion("copies", [n], 1, lambda q: choose(scaled_count(n) < 2, n, q), "Int")


@lemma(
    "the number of copies is the largest count that qualifies",
    [n >= 0],
    both(
        copies(n) >= 1,
        eq(copies(n), 1) | (scaled_count(copies(n)) < 2),
        (copies(n) >= n) | (scaled_count(copies(n) + 1) >= 2),
    ),
    induction=n,
)
def copies_is_largest(proof: Proof) -> None:
    """Induct on n, along the recursion that searches the counts 1 to n."""
    proof.qed(copies.unfold(n), proof.earlier(n=n - 1))


@lemma(
    "bounds on the number of copies",
    [n >= 0],
    both(
        copies(n) >= 1,
        eq(copies(n), 1) | (copies(n) * _log_growth * (T * _ln_T) < 2),
        (copies(n) >= n) | ((copies(n) + 1) * _log_growth * (T * _ln_T) >= 2),
    ),
)
def copies_bounds(proof: Proof) -> None:
    """This is the lemma above, with the definition of `scaled_count` written out."""
    proof.qed(
        copies_is_largest(), scaled_count.unfold(copies(n)), scaled_count.unfold(copies(n) + 1)
    )


_log_log = ln(log2(2 * T))


@lemma(
    "ln(ln T·ln log₂ 2T) is below 5/3·√(ln T)",
    [T >= 4],
    both(_ln_T >= 1, _log_log >= 1, ln(_ln_T) + ln(_log_log) <= Fraction(5, 3) * sqrt(_ln_T)),
)
def iterated_logarithms(proof: Proof) -> None:
    """Bound each outer logarithm by its tangent at 2, and use log₂(2T) ≤ 4·ln T.

    The numerical bounds ln 2 ≤ 5/6 and ln 3 ≥ 1 come from products of factors near 1.
    """
    two = proof.have(
        ln(2) <= Fraction(5, 6),
        ln_product(x=Fraction(4, 3), y=Fraction(3, 2)),
        ln_above(x=Fraction(4, 3)),
        ln_above(x=Fraction(3, 2)),
    )
    large = proof.have(
        both(_ln_T >= 1, _ln_T >= 2 * ln(2)),
        ln_large(x=T),
        ln_increasing(x=4, y=T),
        ln_product(x=2, y=2),
    )
    rooted = proof.have(
        both(sqrt(_ln_T) >= 1, eq(sqrt(_ln_T) * sqrt(_ln_T), _ln_T)), large, root(x=_ln_T)
    )
    inner = proof.have(
        both(log2(2 * T) >= 3, log2(2 * T) <= 4 * _ln_T), large, ln_two(), ln_product(x=2, y=T)
    )
    ln_three = direct(
        "ln 3 is at least 1",
        [],
        ln(3) >= 1,
        ln_one(),
        *(ln_growth(x=Fraction(e, 4), y=Fraction(e + 1, 4)) for e in range(4, 12)),
    )
    proof.qed(
        two,
        large,
        rooted,
        inner,
        ln_three(),
        ln_increasing(x=3, y=log2(2 * T)),
        ln_increasing(x=log2(2 * T), y=4 * _ln_T),
        ln_product(x=4, y=_ln_T),
        ln_product(x=2, y=2),
        ln_product(x=sqrt(_ln_T), y=sqrt(_ln_T)),
        ln_tangent_at_2(x=sqrt(_ln_T)),
        ln_tangent_at_2(x=_log_log),
    )


_weight_bound = T * T * (_ln_T * _log_log)


@lemma(
    "the number of levels is at most a multiple of the number of copies",
    [FULL, T >= 4],
    T * K <= copies(K) * _weight_bound,
)
def few_levels_per_copy(proof: Proof) -> None:
    """There are at most ln log₂(2T)/ln(1 + ε) levels, and at least 1/(T·ln T·ln(1 + ε)) copies,
    unless all levels are copies. So ε cancels in their ratio.
    """
    ratio = direct(
        "levels over copies",
        [r > 0, x * r <= a, a >= 1, c >= 1, y >= 1, (y >= x) | ((y + 1) * r * c >= 2)],
        x <= y * c * a,
    )
    wide = proof.have(T * _ln_T >= 1, iterated_logarithms())
    share = proof.have(
        K <= copies(K) * (T * _ln_T) * _log_log,
        setting(),
        wide,
        iterated_logarithms(),
        log_growth_is_positive(),
        level_count(),
        copies_bounds(n=K),
        ratio(r=_log_growth, x=K, a=_log_log, c=T * _ln_T, y=copies(K)),
    )
    proof.qed(share, scaled(c=T, x=K, y=copies(K) * (T * _ln_T) * _log_log))


_covering = full_covering_expert(s, t)
_covering_level = highest_fitting(t - s, K)
_LONG = [s >= 1, t - s >= 3, t <= T]


@lemma(
    "the covering expert's copies fit in the potential",
    [*_EVERY_LEVEL, *_LONG],
    copies(K) * pseudo_weight(_covering, t) <= births(t),
)
def copies_fit(proof: Proof) -> None:
    """The covering expert's level is the last of its length, so it has many copies below it.

    Their pseudo-weights are equal, and are part of the potential, which is at most the number of
    births.
    """
    length, many = period(_covering_level), copies(K)
    fits = proof.have(
        both(_covering_level >= 1, _covering_level <= K, length >= 2, 2 * length <= t - s + 1)
        & (eq(_covering_level, K) | (length < period(_covering_level + 1))),
        highest_fitting_is_right(n=t - s, m=K),
        lengths_are_at_least_2(k=1),
        lengths_are_at_least_2(k=_covering_level),
    )
    last = proof.have(
        both(
            _covering_level >= 1,
            _covering_level <= K,
            length >= 2,
            2 * length <= t - s + 1,
            length <= level_size(_covering_level + 1),
        ),
        fits,
        lengths(k=_covering_level + 1),
        levels(k=_covering_level + 1),
    )
    enough = proof.have(
        both(many >= 1, many <= _covering_level, eq(period(_covering_level - many + 1), length)),
        last,
        copies_bounds(n=K),
        many_copies(k=_covering_level, q=many),
    )
    born = latest_birth(_covering_level, t - length)
    periods_passed = div(t - length - 1, length)
    due = proof.have(
        both(born >= 1, divides(length, born - 1)),
        last,
        latest_birth.unfold(_covering_level, t - length),
        is_multiple(h=length, n=born - 1, q=periods_passed),
        quotient_is_natural(n=t - length - 1, h=length),
    )
    named = proof.have(
        eq(_covering, index(born, _covering_level)) & (_covering >= 1) & (_covering <= births(t)),
        last,
        due,
        full_covering_expert.unfold(s, t),
        latest_expert.unfold(_covering_level, t - length),
        replacement_is_born(i=born, k=_covering_level),
        covers.lemma_15(),
        alive_were_born(j=_covering),
    )
    proof.qed(
        last,
        enough,
        due,
        named,
        copies_in_the_potential(i=born, k=_covering_level, q=many),
        birth_has_a_number(i=born, k=_covering_level - many + 1),
        within_potential(n=_covering - many),
        potential_increasing(m=_covering, n=births(t)),
        stated.potential_bound(n=births(t)),
    )


@lemma(
    "the covering expert's pseudo-weight, for every ε",
    [FULL, OGD, *_LONG],
    ln(pseudo_weight(_covering, t)) <= 2 * _ln_T + Fraction(5, 3) * sqrt(_ln_T),
)
def covering_pseudo_weight_bound(proof: Proof) -> None:
    """With distinct levels there are at most T² births.

    Otherwise there are at most T·K, which the copies share. Either way the pseudo-weight is at most
    T²·ln T·ln log₂(2T). Take the logarithm.
    """
    weight, factor = pseudo_weight(_covering, t), _ln_T * _log_log
    large_factor = proof.have(
        (factor >= 1) & (T * T <= _weight_bound),
        iterated_logarithms(),
        scaled(c=T * T, x=1, y=factor),
    )
    positive = proof.have(weight > 0, covers.lemma_15(), pseudo_weight_is_w_over_eta(j=_covering))
    distinct = proof.have(
        implies(DISTINCT, weight <= T * T),
        covers.lemma_15(),
        pseudo_weight_at_most_births(j=_covering),
        total_births(),
        scaled(c=T, x=t, y=T),
    )
    cancel = direct("a common factor", [c >= 1, c * x <= z, z <= c * y], x <= y)
    every_level = proof.have(
        implies(~DISTINCT, weight <= _weight_bound),
        setting(),
        copies_fit(),
        total_births(),
        scaled(c=K, x=t, y=T),
        few_levels_per_copy(),
        copies_bounds(n=K),
        cancel(c=copies(K), x=weight, z=births(t), y=_weight_bound),
    )
    logs = proof.have(
        eq(ln(_weight_bound), 2 * _ln_T + ln(_ln_T) + ln(_log_log)),
        large_factor,
        iterated_logarithms(),
        positive_product(x=T, y=T),
        ln_product(x=T * T, y=factor),
        ln_product(x=T, y=T),
        ln_product(x=_ln_T, y=_log_log),
    )
    proof.qed(
        large_factor,
        positive,
        distinct,
        every_level,
        logs,
        iterated_logarithms(),
        ln_increasing(x=weight, y=_weight_bound),
    )
