"""Proofs of the size of S_t."""

from ..checker.logic import Proof, Statement
from ..checker.terms import Term, choose, div, eq, implies, ln, power
from ..facts import division, ln_increasing, real_power
from ..model import (
    BASIC,
    LEVELLED,
    K,
    basic_births,
    basic_period,
    eps,
    is_born,
    level,
    level_divides,
    level_is_largest,
    period,
    setting,
)
from ..notation import divides, h, i, k, least, log2, m, most, n, t
from ..statements import schedules as stated
from ..statements.schedules import of_level, of_levels, top
from .algebra import ln_growth, ln_one, ln_two, quotient, quotient_increasing, scaled
from .births import born_on_time
from .periods import (
    first_periods,
    lengths_from_two,
    level_count,
    period_increasing,
    period_step,
    top_level,
)
from .registry import direct, lemma, proves

_offset = choose(BASIC, 0, 1)
_valid = [k >= _offset]


@lemma(
    "births of a level are a period apart",
    [*_valid, i >= 1],
    (period(k) >= 1) & implies(is_born(i, k), divides(period(k), i - _offset)),
)
def on_the_beat(proof: Proof) -> None:
    positive = proof.have(period(k) >= 1, setting(), period_step(), lengths_from_two())
    own_level = proof.have(implies(BASIC & is_born(i, k), eq(k, level(i))), basic_births())
    basic = proof.have(
        implies(BASIC & is_born(i, k), divides(period(k), i - _offset)), own_level, level_divides()
    )
    levelled = proof.have(
        implies(LEVELLED & is_born(i, k), divides(period(k), i - _offset)), born_on_time()
    )
    proof.qed(positive, basic, levelled, setting())


@lemma(
    "a multiple past m raises the quotient",
    [h >= 1, m < n, divides(h, n)],
    eq(div(n, h), div(n - 1, h) + 1) & (div(m, h) <= div(n - 1, h)),
)
def one_more(proof: Proof) -> None:
    proof.qed(quotient(n=n - 1, q=div(n, h) - 1), quotient_increasing(n=n - 1))


_window = t - 4 * period(k) - _offset


@lemma(
    "a level's live experts are counted by its multiples",
    [*_valid, i >= 0],
    of_level(t, k, i) <= most(0, div(i - _offset, period(k)) - div(_window, period(k))),
    induction=i,
)
def by_multiples(proof: Proof) -> None:
    proof.qed(
        of_level.unfold(t, k, i),
        proof.earlier(i=i - 1),
        on_the_beat(),
        one_more(h=period(k), m=_window, n=i - _offset),
        quotient_increasing(h=period(k), m=i - 1 - _offset, n=i - _offset),
    )


four_a_level = direct(
    "at most four experts a level",
    [*_valid, t >= 1],
    of_level(t, k, t) <= 4,
    by_multiples(i=t),
    on_the_beat(i=1),
    division(n=_window, h=period(k)),
    quotient(h=period(k), n=t - _offset, q=div(_window, period(k)) + 4),
)


def _low_level(number: int, step: int, following: int, count: int) -> Statement:
    """Levels 0 and 1 lose some of their four multiples to higher levels."""

    def own(n: Term) -> Term:
        return div(n, step) - div(n, following)

    window = t - 4 * step

    @lemma(f"level {number} keeps more as time goes on", [m <= n], own(m) <= own(n), n - m)
    def increasing(proof: Proof) -> None:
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
        f"the multiples that level {number} keeps",
        [BASIC, i >= 0],
        of_level(t, number, i) <= most(0, own(i) - most(0, own(window))),
        induction=i,
    )
    def counted(proof: Proof) -> None:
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
            of_level.unfold(t, number, i),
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
        of_level(t, number, t) <= least(count, t),
        counted(i=t),
        division(n=t, h=step),
        division(n=t, h=following),
        quotient(n=window, h=step, q=div(t, step) - 4),
        quotient(n=window, h=following, q=div(t, following) - 4 * step // following),
    )


level_0, level_1 = _low_level(0, 1, 2, count=2), _low_level(1, 2, 8, count=3)


@lemma(
    "no expert of a level that is too high",
    [i >= 0, i <= t, k >= 1, (BASIC & (period(k) > t)) | (LEVELLED & (k > K))],
    eq(of_level(t, k, i), 0),
    induction=i,
)
def none_above(proof: Proof) -> None:
    proof.qed(
        of_level.unfold(t, k, i),
        proof.earlier(i=i - 1),
        on_the_beat(),
        born_on_time(),
        quotient(h=period(k), n=i, q=0),
    )


@lemma(
    "Algorithm 1's experts above level 0",
    [BASIC, t >= 1, k >= 0],
    of_levels(t, k) <= most(0, 4 * least(k, top(t)) - 1),
    induction=k,
)
def above_level_0(proof: Proof) -> None:
    proof.qed(
        of_levels.unfold(t, k),
        proof.earlier(k=k - 1),
        four_a_level(),
        level_1(),
        top_level(n=t),
        period_increasing(k=top(t) + 1, m=k),
        none_above(i=t),
    )


@proves(stated.lemma_5)
def _lemma_5(proof: Proof) -> None:
    doubled = power(2, top(t))
    fits = proof.have(power(2, doubled - 1) <= t, top_level(n=t), basic_period(k=top(t)))
    once = proof.have(
        doubled <= 1 + log2(t),
        fits,
        ln_two(),
        real_power(x=2, a=doubled - 1),
        ln_increasing(x=power(2, doubled - 1), y=t),
    )
    twice = proof.have(
        top(t) <= log2(1 + log2(t)),
        once,
        ln_two(),
        real_power(x=2, a=top(t)),
        ln_increasing(x=doubled, y=1 + log2(t)),
    )
    proof.qed(twice, level_0(), above_level_0(), top_level(n=t), first_periods())


@lemma(
    "four experts for each level there is",
    [LEVELLED, t >= 1, k >= 0],
    of_levels(t, k) <= 4 * least(k, K),
    induction=k,
)
def four_each(proof: Proof) -> None:
    proof.qed(
        setting(), of_levels.unfold(t, k), proof.earlier(k=k - 1), four_a_level(), none_above(i=t)
    )


@proves(stated.full_size)
def _full_size(proof: Proof) -> None:
    rate = proof.have(eps <= 2 * ln(1 + eps), setting(), ln_one(), ln_growth(x=1, y=1 + eps))
    proof.qed(setting(), four_each(), level_count(), rate, scaled(c=K, x=eps, y=2 * ln(1 + eps)))
