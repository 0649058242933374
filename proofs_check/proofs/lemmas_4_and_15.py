"""Proofs of Lemmas 4 and 15."""

from ..checker.logic import Proof
from ..checker.terms import both, div, eq, implies, power
from ..facts import division, real_power
from ..model import (
    BASIC,
    LEVELLED,
    K,
    basic_births,
    eps,
    lengths,
    level,
    level_divides,
    level_size,
    levels,
    period,
    setting,
)
from ..notation import k, least, m, n, s, t, x
from ..statements import schedules as stated
from ..statements.schedules import (
    basic_birth,
    basic_covering_expert,
    fitting_level,
    full_covering_expert,
    pick,
)
from .algebra import (
    base_increasing,
    exponent_increasing,
    power_between,
    power_ends,
    power_power,
    power_sum,
    root_below,
)
from .births import indexed, latest_is_recent
from .periods import lengths_from_two, odd_multiple, period_step, top_level
from .registry import lemma, proves

_k, _i = fitting_level(s, t), basic_birth(s, t)
_h = period(_k)


@lemma(
    "the witness of a long interval",
    [BASIC, s >= 1, t - s >= 3],
    both(s <= _i, 2 * _h <= t - _i, t - _i < 4 * _h, eq(level(_i), _k), t - s + 1 < 8 * _h * _h),
)
def long_interval(proof: Proof) -> None:
    fits = proof.have(
        both(_k >= 0, _h >= 1, 4 * _h <= t - s + 1, t - s + 1 < 8 * _h * _h),
        fitting_level.unfold(s, t),
        division(n=t - s + 1, h=4),
        top_level(n=div(t - s + 1, 4)),
        period_step(k=_k),
    )
    whole = div(t - 3 * _h, 2 * _h)
    placed = proof.have(
        both(eq(_i, _h * (2 * whole + 1)), 2 * _h <= t - _i, t - _i < 4 * _h),
        fits,
        basic_birth.unfold(s, t),
        division(n=t - 3 * _h, h=2 * _h),
    )
    proof.qed(fits, placed, odd_multiple(k=_k, i=_i, q=whole))


@proves(stated.lemma_4)
def _lemma_4(proof: Proof) -> None:
    short = proof.have(
        implies(t - s < 3, both(s <= _i, eq(t - _i, least(1, t - s)))), basic_birth.unfold(s, t)
    )
    proof.qed(
        short,
        long_interval(),
        root_below(x=t - s, y=4 * _h),
        root_below(x=t - s, y=2),
        root_below(x=t - s, y=0),
        basic_covering_expert.unfold(s, t),
        basic_births(i=_i, k=level(_i)),
        indexed(i=_i, k=level(_i)),
        level_divides(i=_i),
        period_step(k=level(_i)),
    )


@lemma(
    "the level that is picked",
    [m >= 1],
    both(
        pick(n, m) >= 1,
        pick(n, m) <= m,
        eq(pick(n, m), 1) | (2 * period(pick(n, m)) <= n + 1),
        eq(pick(n, m), m) | (2 * period(pick(n, m) + 1) > n + 1),
    ),
    induction=m - 1,
)
def picked(proof: Proof) -> None:
    proof.qed(pick.unfold(n, m), pick.unfold(n, 0), proof.earlier(m=m - 1))


@lemma(
    "if the next level is too long, this one is long enough",
    [LEVELLED, k >= 1, x > 0, x <= 2 * level_size(k + 1)],
    power(x, 1 - eps) / 2 <= period(k),
)
def next_level(proof: Proof) -> None:
    this, following = power(1 + eps, k), power(1 + eps, k + 1)
    grows = proof.have(
        (this > 0) & eq(this * (1 + eps), following),
        setting(),
        real_power(x=1 + eps, a=k),
        power_ends(x=1 + eps),
        power_sum(x=1 + eps, a=k, b=1, c=k + 1),
    )
    shrinks = proof.have(following * (1 - eps) <= this, grows)
    proof.qed(
        setting(),
        shrinks,
        lengths(),
        base_increasing(y=power(2, following), a=1 - eps),
        power_power(x=2, a=following, b=1 - eps, c=following * (1 - eps)),
        exponent_increasing(x=2, a=following * (1 - eps), b=this),
    )


@proves(stated.lemma_15)
def _lemma_15(proof: Proof) -> None:
    chosen = pick(t - s, K)
    length = period(chosen)
    fits = proof.have(
        both(chosen >= 1, chosen <= K, length >= 2, (2 * length <= t - s + 1) | eq(t - s, 2))
        & ((t - s >= 3) | eq(length, 2)),
        picked(n=t - s, m=K),
        lengths_from_two(k=1),
        lengths_from_two(k=chosen),
    )
    too_long = proof.have(
        t - s <= 2 * level_size(chosen + 1),
        fits,
        picked(n=t - s, m=K),
        lengths(k=chosen + 1),
        levels(k=chosen + 1),
    )
    proof.qed(
        fits,
        too_long,
        setting(),
        next_level(k=chosen, x=t - s),
        full_covering_expert.unfold(s, t),
        latest_is_recent(k=chosen, n=t - length),
        latest_is_recent(k=chosen, n=t - 1),
        power_between(x=t - s, a=1 - eps),
    )
