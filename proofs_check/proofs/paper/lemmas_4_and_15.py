"""Lemmas 4 and 15: every interval has a covering expert, which is born in it and alive at its end.

The expert is named in `statements/schedules.py`. Here it is shown to be old enough.
"""

from ...statements import schedules as stated
from ...statements.schedules import ANY_EXPONENT, basic_birth, fitting_level, gamma, highest_fitting
from ..prelude import *
from ..shared import periods
from ..shared.births import birth_has_a_number, latest_is_recent
from ..shared.periods import exponent_in_range, lengths_are_at_least_2, next_period

# The level, the round of birth and the period of Algorithm 1's covering expert.
_k = fitting_level(s, t)
_i = basic_birth(s, t)
_h = period(_k)


@lemma(
    "the covering expert of a long interval",
    [BASIC, s >= 1, t - s >= 3],
    both(s <= _i, 2 * _h <= t - _i, t - _i < 4 * _h, eq(level(_i), _k), t - s + 1 < 8 * _h * _h),
)
def long_interval(proof: Proof) -> None:
    """Take the largest period h with 4h ≤ |I|.

    The next period is 2h², so |I| < 8h². One odd multiple of h lies 2h to 4h − 1 rounds before t,
    and that round has h's level.
    """
    fits = proof.have(
        both(_k >= 0, _h >= 1, 4 * _h <= t - s + 1, t - s + 1 < 8 * _h * _h),
        fitting_level.unfold(s, t),
        division(n=t - s + 1, h=4),
        periods.highest_level_fits(n=div(t - s + 1, 4)),
        next_period(k=_k),
    )
    pairs_passed = div(t - 3 * _h, 2 * _h)
    placed = proof.have(
        both(eq(_i, _h * (2 * pairs_passed + 1)), 2 * _h <= t - _i, t - _i < 4 * _h),
        fits,
        basic_birth.unfold(s, t),
        division(n=t - 3 * _h, h=2 * _h),
    )
    proof.qed(fits, placed, periods.level_of_odd_multiple(k=_k, i=_i, q=pairs_passed))


@proves(stated.lemma_4)
def _lemma_4(proof: Proof) -> None:
    """In a long interval the expert's age is at least 2h, and √(t − s) is at most 4h.

    An interval of up to three rounds takes the round before t, or t itself if it has no other.
    """
    short = proof.have(
        implies(t - s < 3, both(s <= _i, eq(t - _i, least(1, t - s)))), basic_birth.unfold(s, t)
    )
    proof.qed(
        short,
        long_interval(),
        root_below(x=t - s, y=4 * _h),
        root_below(x=t - s, y=2),
        root_below(x=t - s, y=0),
        stated.basic_covering_expert.unfold(s, t),
        basic_births(i=_i, k=level(_i)),
        birth_has_a_number(i=_i, k=level(_i)),
        level_divides(i=_i),
        next_period(k=level(_i)),
    )


@lemma(
    "the highest level that fits twice in the interval",
    [m >= 1],
    both(
        highest_fitting(n, m) >= 1,
        highest_fitting(n, m) <= m,
        eq(highest_fitting(n, m), 1) | (2 * period(highest_fitting(n, m)) <= n + 1),
        eq(highest_fitting(n, m), m) | (2 * period(highest_fitting(n, m) + 1) > n + 1),
    ),
    induction=m - 1,
)
def highest_fitting_is_right(proof: Proof) -> None:
    """Induct on m, along the recursion that searches the levels 1 to m."""
    proof.qed(highest_fitting.unfold(n, m), highest_fitting.unfold(n, 0), proof.earlier(m=m - 1))


@lemma(
    "if the next level is too long, this one is long enough",
    [LEVELLED, ANY_EXPONENT, k >= 1, x > 0, x <= 2 * level_size(k + 1)],
    power(x, 1 - theta) / 2 <= period(k),
)
def level_is_long_enough(proof: Proof) -> None:
    """The next level's exponent is 1 + ε times this one's, and (1 + ε)·(1 − θ) ≤ 1."""
    this, following = power(1 + eps, k), power(1 + eps, k + 1)
    shrinks = proof.have(
        following * (1 - theta) <= this, setting(), periods.next_growth(), gamma.unfold()
    )
    proof.qed(
        exponent_in_range(),
        shrinks,
        lengths(),
        base_increasing(y=power(2, following), a=1 - theta),
        power_power(x=2, a=following, b=1 - theta, c=following * (1 - theta)),
        exponent_increasing(x=2, a=following * (1 - theta), b=this),
    )


# The level of the covering expert of Algorithms 2 and 3, and its length.
covering_level = highest_fitting(t - s, K)
_l = period(covering_level)


@lemma(
    "the covering expert's level fits twice in the interval, and the next does not",
    stated.lemma_15.hypotheses,
    both(
        both(covering_level >= 1, covering_level <= K, _l >= 2),
        t - s <= 2 * level_size(covering_level + 1),
        implies(t - s >= 3, (2 * _l <= t - s + 1) & (_l <= level_size(covering_level + 1))),
        implies(t - s < 3, eq(_l, 2)),
    ),
)
def level_fits(proof: Proof) -> None:
    """The next level is too long for the interval, or else too long to exist."""
    highest = highest_fitting_is_right(n=t - s, m=K)
    fits = proof.have(
        both(covering_level >= 1, covering_level <= K, _l >= 2, (t - s >= 3) | eq(_l, 2)),
        highest,
        lengths_are_at_least_2(k=1),
        lengths_are_at_least_2(k=covering_level),
    )
    following = period(covering_level + 1)
    too_long = (t - s + 2 <= 2 * following) & implies(t - s >= 3, _l + 1 <= following)
    apart = proof.have(
        implies(t - s >= 3, 2 * _l <= t - s + 1) & (eq(covering_level, K) | too_long),
        highest,
        lengths_are_at_least_2(k=1),
    )
    proof.qed(fits, apart, lengths(k=covering_level + 1), levels(k=covering_level + 1))


@proves(stated.lemma_15_general)
def _lemma_15_general(proof: Proof) -> None:
    """That level is long enough. Its last expert born at least one length before t is alive."""
    proof.qed(
        level_fits(),
        exponent_in_range(),
        level_is_long_enough(k=covering_level, x=t - s),
        stated.full_covering_expert.unfold(s, t),
        latest_is_recent(k=covering_level, n=t - _l),
        latest_is_recent(k=covering_level, n=t - 1),
        power_between(x=t - s, a=1 - theta),
    )


@proves(stated.lemma_15)
def _lemma_15(proof: Proof) -> None:
    """The paper's exponent is θ = ε."""
    proof.qed(periods.gamma_is_below_epsilon(), stated.lemma_15_general(theta=eps))
