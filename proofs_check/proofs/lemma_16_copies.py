"""Lemma 16 for every ε. A tiny ε gives very many levels, but those of one length are copies.

The potential holds each copy's pseudo-weight, so one of them is at most births/copies. That ratio
stays below T²·ln T·ln log₂(2T) however small ε is.
"""

from fractions import Fraction

from ..checker.logic import Proof, define, recursion
from ..checker.terms import both, choose, div, eq, implies, ln, power, sqrt
from ..facts import ln_above, ln_increasing, ln_product, real_power
from ..model import (
    DISTINCT,
    FULL,
    LEVELLED,
    OGD,
    K,
    T,
    alive,
    birth,
    births,
    descent,
    eps,
    eta,
    first_point,
    gain,
    index,
    is_born,
    lengths,
    level_size,
    levels,
    own_loss,
    period,
    point,
    rate,
    setting,
    span,
    step,
    tuning,
)
from ..notation import a, c, divides, i, j, k, log2, m, n, p, q, r, s, t, x, y, z
from ..statements import regret as stated
from ..statements import schedules as covers
from ..statements.regret import potential, pseudo
from ..statements.schedules import full_covering_expert, latest, latest_birth, pick
from .algebra import (
    ln_growth,
    ln_large,
    ln_one,
    ln_quotient,
    ln_two,
    positive_product,
    quotient_is_natural,
    root,
    scaled,
)
from .algorithms_1_and_2 import pseudo_is_scaled, within_births, within_potential
from .births import consecutive, few_births, heir_is_born, indexed
from .lemmas_4_and_15 import picked
from .periods import is_multiple, lengths_from_two, lengths_increase, level_count
from .registry import direct, lemma
from .weighted_means import counted

_COPIES = [OGD, j >= 1, n >= 1, eq(birth(n), birth(j)), eq(span(n), span(j))]


@lemma(
    "copies are at one point", [*_COPIES, alive(j, t)], eq(point(n, t), point(j, t)), t - birth(j)
)
def alike(proof: Proof) -> None:
    steps = proof.have(
        eq(step(n, t - 1), step(j, t - 1)),
        step.unfold(n, t - 1),
        step.unfold(j, t - 1),
        tuning.unfold(n),
        tuning.unfold(j),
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
    eq(pseudo(n, t), pseudo(j, t)),
    induction=t,
)
def same_pseudo(proof: Proof) -> None:
    rates = proof.have(
        eq(eta(n), eta(j)),
        eta.unfold(j),
        eta.unfold(n),
        rate.unfold(j),
        rate.unfold(n),
        tuning.unfold(j),
        tuning.unfold(n),
    )
    gains = proof.have(
        implies(alive(j, t), eq(gain(n, t), gain(j, t))),
        rates,
        alike(),
        gain.unfold(j, t),
        gain.unfold(n, t),
        own_loss.unfold(j, t),
        own_loss.unfold(n, t),
    )
    proof.qed(
        gains,
        pseudo.unfold(j, t),
        pseudo.unfold(n, t),
        proof.earlier(t=t - 1),
    )


_J, _lowest = index(i, k), k - q + 1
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
        eq(index(i, _lowest), _J - q + 1),
        eq(potential(t, _J), potential(t, _J - q) + q * pseudo(_J, t)),
    ),
    induction=q - 1,
)
def block(proof: Proof) -> None:
    between = proof.have(
        implies(q >= 2, eq(period(_lowest + 1), period(k))),
        lengths_increase(k=_lowest, m=_lowest + 1),
        lengths_increase(k=_lowest + 1, m=k),
    )
    born = proof.have(is_born(i, _lowest) & is_born(i, k), heir_is_born(), heir_is_born(k=_lowest))
    proof.qed(
        between,
        born,
        proof.earlier(q=q - 1),
        consecutive(k=_lowest + 1),
        indexed(),
        indexed(k=_lowest),
        same_pseudo(j=_J, n=index(i, _lowest)),
        potential.unfold(t, index(i, _lowest)),
    )


@lemma(
    "the potential grows with the experts counted",
    [FULL, t >= 0, m >= 0, m <= n],
    potential(t, m) <= potential(t, n),
    induction=n - m,
)
def potential_increasing(proof: Proof) -> None:
    proof.qed(potential.unfold(t, n), pseudo_is_scaled(j=n), proof.earlier(n=n - 1))


_rho, _L = ln(1 + eps), ln(T)


@lemma(
    "how far apart ln log₂ of 2x and of 2x − 2 are",
    [x >= 2, 2 * x <= T, z * (T * _L) < 2],
    both(log2(2 * x) > 0, log2(2 * x - 2) >= 1, ln(log2(2 * x - 2)) < ln(log2(2 * x)) - z),
)
def gap(proof: Proof) -> None:
    high, low = ln(2 * x), ln(2 * x - 2)
    ends = proof.have(
        both(ln(2) > 0, ln(2) <= low, high > 0, high <= _L, 2 / (2 * x) <= high - low),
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
        enough(c=T, a=high, p=_L, y=high - low),
        ln_growth(x=low, y=high),
        ln_quotient(x=high, y=ln(2)),
        ln_quotient(x=low, y=ln(2)),
    )


@lemma(
    "the size of a level, in logarithms",
    [LEVELLED, y > 0, log2(y) > 0],
    both(
        implies(y <= 2 * level_size(k), ln(log2(y)) <= k * _rho),
        implies(ln(log2(y)) <= k * _rho, y <= 2 * level_size(k)),
    ),
)
def in_logarithms(proof: Proof) -> None:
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


rho_positive = direct(
    "ln(1 + ε) is positive", [], _rho > 0, setting(), ln_one(), ln_increasing(x=1 + eps, y=1)
)


@lemma(
    "the last level of a length has many copies before it",
    [
        FULL,
        k >= 1,
        2 * period(k) <= T,
        period(k) <= level_size(k + 1),
        q >= 1,
        q * _rho * (T * _L) < 2,
    ],
    (q <= k) & eq(period(_lowest), period(k)),
)
def many_copies(proof: Proof) -> None:
    whole, less = 2 * period(k), 2 * period(k) - 2
    apart = proof.have(
        both(less > 0, log2(less) >= 1, ln(log2(less)) < _lowest * _rho),
        lengths_from_two(),
        gap(x=period(k), z=q * _rho),
        in_logarithms(y=whole, k=k + 1),
    )
    exists = proof.have(
        _lowest >= 1,
        apart,
        rho_positive(),
        ln_one(),
        ln_increasing(x=1, y=log2(less)),
        scaled(c=_rho, x=_lowest, y=0),
    )
    proof.qed(
        apart,
        exists,
        in_logarithms(y=less, k=_lowest),
        lengths(k=_lowest),
        lengths_increase(k=_lowest, m=k),
    )


# The most copies, up to n, that `many_copies` vouches for.
crowding = define("crowding", [n], n * _rho * (T * _L))
copies = recursion("copies", [n], 1, lambda q: choose(crowding(n) < 2, n, q), "Int")


@lemma(
    "`copies` is the last count that does not crowd",
    [n >= 0],
    both(
        copies(n) >= 1,
        eq(copies(n), 1) | (crowding(copies(n)) < 2),
        (copies(n) >= n) | (crowding(copies(n) + 1) >= 2),
    ),
    induction=n,
)
def last_count(proof: Proof) -> None:
    proof.qed(copies.unfold(n), proof.earlier(n=n - 1))


@lemma(
    "what `copies` is",
    [n >= 0],
    both(
        copies(n) >= 1,
        eq(copies(n), 1) | (copies(n) * _rho * (T * _L) < 2),
        (copies(n) >= n) | ((copies(n) + 1) * _rho * (T * _L) >= 2),
    ),
)
def copies_found(proof: Proof) -> None:
    proof.qed(last_count(), crowding.unfold(copies(n)), crowding.unfold(copies(n) + 1))


_height = ln(log2(2 * T))


@lemma(
    "ln(ln T·ln log₂ 2T) is below 5/3·√(ln T)",
    [T >= 4],
    both(_L >= 1, _height >= 1, ln(_L) + ln(_height) <= Fraction(5, 3) * sqrt(_L)),
)
def small_logs(proof: Proof) -> None:
    two = proof.have(
        ln(2) <= Fraction(5, 6),
        ln_product(x=Fraction(4, 3), y=Fraction(3, 2)),
        ln_above(x=Fraction(4, 3)),
        ln_above(x=Fraction(3, 2)),
    )
    halving = direct(
        "ln x below its tangent at 2",
        [x > 0],
        ln(x) <= x / 2 - 1 + ln(2),
        ln_product(x=x / 2, y=2),
        ln_above(x=x / 2),
    )
    large = proof.have(
        both(_L >= 1, _L >= 2 * ln(2)), ln_large(x=T), ln_increasing(x=4, y=T), ln_product(x=2, y=2)
    )
    rooted = proof.have(both(sqrt(_L) >= 1, eq(sqrt(_L) * sqrt(_L), _L)), large, root(x=_L))
    inner = proof.have(
        both(log2(2 * T) >= 3, log2(2 * T) <= 4 * _L), large, ln_two(), ln_product(x=2, y=T)
    )
    ln_three = direct(
        "ln 3",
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
        ln_increasing(x=log2(2 * T), y=4 * _L),
        ln_product(x=4, y=_L),
        ln_product(x=2, y=2),
        ln_product(x=sqrt(_L), y=sqrt(_L)),
        halving(x=sqrt(_L)),
        halving(x=_height),
    )


_budget = T * T * (_L * _height)


@lemma("the levels are few beside the copies", [FULL, T >= 4], T * K <= copies(K) * _budget)
def few_per_copy(proof: Proof) -> None:
    ratio = direct(
        "levels over copies",
        [r > 0, x * r <= a, a >= 1, c >= 1, y >= 1, (y >= x) | ((y + 1) * r * c >= 2)],
        x <= y * c * a,
    )
    wide = proof.have(T * _L >= 1, small_logs())
    share = proof.have(
        K <= copies(K) * (T * _L) * _height,
        setting(),
        wide,
        small_logs(),
        rho_positive(),
        level_count(),
        copies_found(n=K),
        ratio(r=_rho, x=K, a=_height, c=T * _L, y=copies(K)),
    )
    proof.qed(share, scaled(c=T, x=K, y=copies(K) * (T * _L) * _height))


_witness, _k = full_covering_expert(s, t), pick(t - s, K)
_LONG = [s >= 1, t - s >= 3, t <= T]


@lemma(
    "the witness's copies fit in the potential",
    [*_EVERY_LEVEL, *_LONG],
    copies(K) * pseudo(_witness, t) <= births(t),
)
def copies_fit(proof: Proof) -> None:
    length, many = period(_k), copies(K)
    fits = proof.have(
        both(_k >= 1, _k <= K, length >= 2, 2 * length <= t - s + 1)
        & (eq(_k, K) | (length < period(_k + 1))),
        picked(n=t - s, m=K),
        lengths_from_two(k=1),
        lengths_from_two(k=_k),
    )
    last = proof.have(
        both(_k >= 1, _k <= K, length >= 2, 2 * length <= t - s + 1, length <= level_size(_k + 1)),
        fits,
        lengths(k=_k + 1),
        levels(k=_k + 1),
    )
    enough = proof.have(
        both(many >= 1, many <= _k, eq(period(_k - many + 1), length)),
        last,
        copies_found(n=K),
        many_copies(k=_k, q=many),
    )
    born, whole = latest_birth(_k, t - length), div(t - length - 1, length)
    due = proof.have(
        both(born >= 1, divides(length, born - 1)),
        last,
        latest_birth.unfold(_k, t - length),
        is_multiple(h=length, n=born - 1, q=whole),
        quotient_is_natural(n=t - length - 1, h=length),
    )
    named = proof.have(
        eq(_witness, index(born, _k)) & (_witness >= 1) & (_witness <= births(t)),
        last,
        due,
        full_covering_expert.unfold(s, t),
        latest.unfold(_k, t - length),
        heir_is_born(i=born, k=_k),
        covers.lemma_15(),
        counted(j=_witness),
    )
    proof.qed(
        last,
        enough,
        due,
        named,
        block(i=born, k=_k, q=many),
        indexed(i=born, k=_k - many + 1),
        within_potential(n=_witness - many),
        potential_increasing(m=_witness, n=births(t)),
        stated.potential_bound(n=births(t)),
    )


@lemma(
    "the witness's pseudo-weight, for every ε",
    [FULL, OGD, *_LONG],
    ln(pseudo(_witness, t)) <= 2 * _L + Fraction(5, 3) * sqrt(_L),
)
def covering_expert_is_light(proof: Proof) -> None:
    light, factor = pseudo(_witness, t), _L * _height
    roomy = proof.have(
        (factor >= 1) & (T * T <= _budget), small_logs(), scaled(c=T * T, x=1, y=factor)
    )
    positive = proof.have(light > 0, covers.lemma_15(), pseudo_is_scaled(j=_witness))
    distinct = proof.have(
        implies(DISTINCT, light <= T * T),
        covers.lemma_15(),
        within_births(j=_witness),
        few_births(),
        scaled(c=T, x=t, y=T),
    )
    cancel = direct("a common factor", [c >= 1, c * x <= z, z <= c * y], x <= y)
    every = proof.have(
        implies(~DISTINCT, light <= _budget),
        setting(),
        copies_fit(),
        few_births(),
        scaled(c=K, x=t, y=T),
        few_per_copy(),
        copies_found(n=K),
        cancel(c=copies(K), x=light, z=births(t), y=_budget),
    )
    logs = proof.have(
        eq(ln(_budget), 2 * _L + ln(_L) + ln(_height)),
        roomy,
        small_logs(),
        positive_product(x=T, y=T),
        ln_product(x=T * T, y=factor),
        ln_product(x=T, y=T),
        ln_product(x=_L, y=_height),
    )
    proof.qed(
        roomy, positive, distinct, every, logs, small_logs(), ln_increasing(x=light, y=_budget)
    )
