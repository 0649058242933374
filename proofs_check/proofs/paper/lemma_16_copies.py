"""A bound on the pseudo-weight of Algorithm 2's covering expert that holds for every ε.

A pseudo-weight is at most the number of births, but a tiny ε gives very many levels. Then many of
them have the same length, and their experts are copies: they are born together, and always agree.
The potential, which is the sum of all pseudo-weights, holds each copy's. So one of them is at most
births/copies, and that stays below 2·T²·(ln T)^(3/2) however small ε is.
"""

from fractions import Fraction

from ...statements import regret as stated
from ...statements import schedules as covers
from ...statements.regret import potential, pseudo_weight
from ...statements.schedules import full_covering_expert, latest_birth, latest_expert
from ..prelude import *
from ..shared import periods
from ..shared.births import *
from ..shared.periods import log_growth
from ..shared.weighted_means import alive_were_born
from . import algorithms_1_and_2 as weights
from .lemmas_4_and_15 import covering_level, level_fits

# Experts j and n are copies: they have the same round of birth and the same period.
_COPIES = [OGD, j >= 1, n >= 1, eq(birth(n), birth(j)), eq(period_of(n), period_of(j))]


@lemma(
    "copies have one point and one pseudo-weight",
    [*_COPIES, t >= 0],
    implies(alive(j, t + 1), eq(point(n, t + 1), point(j, t + 1)))
    & eq(pseudo_weight(n, t), pseudo_weight(j, t)),
    induction=t,
)
def copies_agree(proof: Proof) -> None:
    """Induct on t. Both begin at one start, and have the same step size and rate."""
    tuned_alike = proof.have(
        eq(step(n, t), step(j, t)) & eq(eta(n), eta(j)),
        *(step.unfold(copy, t) for copy in (j, n)),
        *(constant.unfold(copy) for constant in (tuning_length, rate, eta) for copy in (j, n)),
    )
    same_factor = proof.have(
        implies(eq(point(n, t), point(j, t)), eq(weight_factor(n, t), weight_factor(j, t))),
        tuned_alike,
        *(value.unfold(copy, t) for value in (weight_factor, own_loss) for copy in (j, n)),
    )
    proof.qed(
        tuned_alike,
        same_factor,
        period_is_positive(),
        *(rule(j=copy) for rule in (first_point, descent) for copy in (j, n)),
        *(pseudo_weight.unfold(copy, t) for copy in (j, n)),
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
        periods.lengths_increase(k=_lowest, m=_lowest + 1),
        periods.lengths_increase(k=_lowest + 1, m=k),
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
        copies_agree(j=_last_copy, n=index(i, _lowest)),
        potential.unfold(t, index(i, _lowest)),
    )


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
        ln_growth(x=2 * x - 2, y=2 * x),
    )
    proof.qed(
        ends, ln_growth(x=low, y=high), ln_quotient(x=high, y=ln(2)), ln_quotient(x=low, y=ln(2))
    )


log_growth_is_positive = direct(
    "ln(1 + ε) is positive", [], log_growth > 0, setting(), ln_one(), ln_increasing(x=1 + eps, y=1)
)


@lemma(
    "the last level of a length has many copies before it",
    [
        FULL,
        k >= 1,
        2 * period(k) <= T,
        period(k) <= level_size(k + 1),
        q >= 1,
        q * log_growth * (T * _ln_T) < 2,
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
            twice_shorter > 1,
            log2(twice_shorter) >= 1,
            ln(log2(twice_shorter)) < _lowest * log_growth,
        ),
        periods.lengths_are_at_least_2(),
        double_logarithm_gap(x=period(k), z=q * log_growth),
        periods.level_size_in_logarithms(y=twice_length, k=k + 1),
    )
    exists = proof.have(
        _lowest >= 1,
        apart,
        log_growth_is_positive(),
        ln_one(),
        ln_increasing(x=1, y=log2(twice_shorter)),
    )
    proof.qed(
        apart,
        exists,
        periods.level_size_in_logarithms(y=twice_shorter, k=_lowest),
        lengths(k=_lowest),
        periods.lengths_increase(k=_lowest, m=k),
    )


# This is ⌈1/scale⌉, and `many_copies` gives at least so many.
_scale = log_growth * (T * _ln_T)
copies = define("copies", [], -floor(-1 / _scale))


@lemma(
    "the copies are few enough to exist, and many beside the levels",
    [FULL],
    both(
        copies() >= 1,
        eq(copies(), 1) | (copies() * log_growth * (T * _ln_T) < 2),
        K <= copies() * (T * _ln_T) * ln(log2(2 * T)),
    ),
)
def few_levels_per_copy(proof: Proof) -> None:
    """There are at most ln log₂(2T)/ln(1 + ε) levels, so ε cancels in levels over copies."""
    rounded_up = direct(
        "levels over copies",
        [r > 0, c > 0, -y <= -1 / (r * c), -1 / (r * c) < 1 - y, x >= 0, x * r <= a],
        both(y > 0, (y < 2) | (y * r * c < 2), x <= y * c * a),
    )
    proof.qed(
        setting(),
        proof.have(T * _ln_T > 0, setting(), ln_large(x=T)),
        log_growth_is_positive(),
        periods.level_count(),
        copies.unfold(),
        whole_part(x=-1 / _scale),
        rounded_up(r=log_growth, c=T * _ln_T, y=copies(), x=K, a=ln(log2(2 * T))),
    )


_covering = full_covering_expert(s, t)
_LONG = [s >= 1, t - s >= 3, t <= T]


@lemma(
    "the covering expert's copies fit in the potential",
    [*_EVERY_LEVEL, *_LONG],
    copies() * pseudo_weight(_covering, t) <= births(t),
)
def copies_fit(proof: Proof) -> None:
    """The covering expert's level is the last of its length, so it has many copies below it.

    Their pseudo-weights are equal, and are part of the potential, which is at most the number of
    births.
    """
    k, q = covering_level, copies()
    before = t - period(k)
    born = latest_birth(k, before)
    enough = proof.have(
        both(q >= 1, q <= k, k <= K, eq(period(k - q + 1), period(k))),
        level_fits(),
        few_levels_per_copy(),
        many_copies(k=k, q=q),
    )
    named = proof.have(
        both(born >= 1, is_due(born, k), eq(_covering, index(born, k)), _covering <= births(t)),
        level_fits(),
        latest_is_due(k=k, n=before),
        full_covering_expert.unfold(s, t),
        latest_expert.unfold(k, before),
        replacement_is_born(i=born, k=k),
        covers.lemma_15(),
        alive_were_born(j=_covering),
    )
    proof.qed(
        enough,
        named,
        copies_in_the_potential(i=born, k=k, q=q),
        birth_has_a_number(i=born, k=k - q + 1),
        weights.potential_increasing(m=_covering - q, n=_covering),
        weights.potential_increasing(m=_covering, n=births(t)),
        stated.potential_bound(n=births(t)),
    )


_root = sqrt(_ln_T)
_factor = _ln_T * (2 * _root)


@lemma(
    "the iterated logarithms are small",
    [T >= 4],
    both(_ln_T >= 1, _factor >= 1, ln(log2(2 * T)) <= 2 * _root, ln(_factor) <= 3 * _root / 2),
)
def iterated_logarithms(proof: Proof) -> None:
    """Use log₂(2T) ≤ 4·ln T, and bound the logarithm of √(ln T) by its tangent at 2."""
    large = proof.have(_ln_T >= 1, ln_large(x=T))
    rooted = proof.have(both(_root >= 1, eq(_root * _root, _ln_T), _factor >= 1), large)
    inner = proof.have(
        (log2(2 * T) > 0) & (log2(2 * T) <= 4 * _ln_T), large, ln_two(), ln_product(x=2, y=T)
    )
    pairs = [(4, _ln_T), (_root, _root), (2, _root), (_ln_T, 2 * _root)]
    proof.qed(
        large,
        rooted,
        inner,
        ln_two(),
        ln_increasing(x=log2(2 * T), y=4 * _ln_T),
        *(ln_product(x=left, y=right) for left, right in pairs),
        ln_tangent_at_2(x=_root),
    )


@lemma(
    "the covering expert's pseudo-weight, for every ε",
    [FULL, OGD, *_LONG],
    ln(pseudo_weight(_covering, t)) <= 2 * _ln_T + Fraction(5, 3) * _root,
)
def covering_pseudo_weight_bound(proof: Proof) -> None:
    """With distinct levels there are at most T² births.

    Otherwise there are at most T·K, which the copies share. Either way the pseudo-weight is at most
    2·T²·(ln T)^(3/2). Take the logarithm.
    """
    weight, bound = pseudo_weight(_covering, t), T * T * _factor
    among_births = proof.have(
        (weight > 0) & (weight <= births(t)),
        covers.lemma_15(),
        weights.pseudo_weight_at_most_births(j=_covering),
    )
    distinct = proof.have(
        implies(DISTINCT, weight <= bound), among_births, total_births(), iterated_logarithms()
    )
    # Here c counts the copies, x is the pseudo-weight, p is T, and y counts the levels.
    shared = direct(
        "the births, shared among the copies",
        [c >= 1, p > 0, z > 0, c * x <= y * p, y <= c * (p * z) * a, a <= b],
        x <= p * p * (z * b),
    )
    every_level = proof.have(
        implies(~DISTINCT, weight <= bound),
        copies_fit(),
        total_births(),
        few_levels_per_copy(),
        iterated_logarithms(),
        shared(c=copies(), x=weight, p=T, y=K, z=_ln_T, a=ln(log2(2 * T)), b=2 * _root),
    )
    proof.qed(
        among_births,
        distinct,
        every_level,
        iterated_logarithms(),
        ln_product(x=T * T, y=_factor),
        ln_product(x=T, y=T),
        ln_increasing(x=weight, y=bound),
    )
