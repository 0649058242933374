"""Lemmas on the periods. A level's period is a quarter of its experts' lifespan.

It is 2^(2^k − 1) at level k of Algorithm 1, and the paper's length l_k in Algorithms 2 and 3.
"""

from ...statements.schedules import ANY_EXPONENT, gamma, highest_level
from ..prelude import *


@lemma(
    "each period is twice the square of the last",
    [BASIC, k >= 0],
    (period(k) >= 1) & eq(period(k + 1), 2 * period(k) * period(k)),
)
def next_period(proof: Proof) -> None:
    """From one level to the next, the exponent 2^k − 1 doubles and gains 1."""
    this, following = power(2, k) - 1, power(2, k + 1) - 1
    doubled = proof.have(
        eq(following, 2 * this + 1), power_sum(x=2, a=k, b=1, c=k + 1), powers_0_and_1(x=2)
    )
    powers = proof.have(
        (power(2, this) > 0) & eq(power(2, following), 2 * power(2, this) * power(2, this)),
        doubled,
        real_power(x=2, a=this),
        powers_0_and_1(x=2),
        power_sum(x=2, a=this, b=this, c=2 * this),
        power_sum(x=2, a=2 * this, b=1, c=following),
    )
    proof.qed(powers, basic_period(), basic_period(k=k + 1))


first_periods = direct(
    "the first periods",
    [BASIC],
    both(eq(period(0), 1), eq(period(1), 2), eq(period(2), 8)),
    basic_period(k=0),
    powers_0_and_1(x=2),
    next_period(k=0),
    next_period(k=1),
)

# period_ratio(k, m) is period(m)/(2·period(k)), built as a product to show that it is an integer.
period_ratio = recursion(
    "period_ratio", [k, m], 0, lambda r: choose(m <= k + 1, period(k), 2 * r * period(m - 1)), "Int"
)


@lemma(
    "a later period is an even multiple of an earlier one",
    [BASIC, k >= 0, k < m],
    (period_ratio(k, m) >= 1) & eq(period(m), 2 * period(k) * period_ratio(k, m)),
    induction=m - k - 1,
)
def period_multiple(proof: Proof) -> None:
    """Induct on m. Each period is the one before it, times twice that one."""
    proof.qed(period_ratio.unfold(k, m), next_period(k=m - 1), proof.earlier(m=m - 1))


period_increasing = direct(
    "the periods increase",
    [BASIC, k >= 0, k < m],
    (period(k) >= 1) & (2 * period(k) <= period(m)),
    period_multiple(),
    next_period(),
)


@lemma(
    "the highest level whose period is at most n",
    [BASIC, n >= 1],
    both(highest_level(n) >= 0, period(highest_level(n)) <= n, n < period(highest_level(n) + 1)),
    induction=n - 1,
)
def highest_level_fits(proof: Proof) -> None:
    """Induct on n. The periods at least double, so one more round adds at most one level."""
    previous_level = highest_level(n - 1)
    proof.qed(
        highest_level.unfold(n),
        highest_level.unfold(0),
        first_periods(),
        proof.earlier(n=n - 1),
        period_increasing(k=previous_level + 1, m=previous_level + 2),
    )


is_multiple = direct("a multiple is divisible", [h >= 1, eq(n, h * q)], divides(h, n), quotient())


@lemma(
    "an odd multiple of a period has that level",
    [BASIC, k >= 0, i >= 1, eq(i, period(k) * (2 * q + 1))],
    eq(level(i), k),
)
def level_of_odd_multiple(proof: Proof) -> None:
    """Level k's period divides round i. A higher period is an even multiple of it, and cannot."""
    positive = proof.have(period(k) >= 1, next_period())
    at_least = proof.have(
        k <= level(i), positive, is_multiple(h=period(k), n=i, q=2 * q + 1), level_is_largest()
    )
    multiple = div(i, period(level(i)))
    half_ratio = period_ratio(k, level(i))
    parity = direct(
        "an odd multiple is not an even one",
        [h >= 1, eq(i, h * (2 * q + 1)), eq(j, 2 * h * m)],
        ~eq(i, j * n),
        multiples_compare(m=2 * q + 1, n=2 * m * n),
        multiples_compare(m=2 * m * n, n=2 * q + 1),
    )
    proof.qed(
        positive,
        at_least,
        level_divides(),
        period_multiple(m=level(i)),
        parity(h=period(k), j=period(level(i)), m=half_ratio, n=multiple),
    )


gamma_is_below_epsilon = direct(
    "γ lies between 0 and ε",
    [],
    both(gamma() > 0, gamma() <= eps, eps < 1),
    setting(),
    gamma.unfold(),
)
exponent_in_range = direct(
    "an exponent from γ to ε lies between 0 and 1",
    [ANY_EXPONENT],
    (theta > 0) & (theta < 1),
    gamma_is_below_epsilon(),
)

next_growth = direct(
    "each level's exponent is 1 + ε times the last",
    [],
    (power(1 + eps, k) > 0) & eq(power(1 + eps, k) * (1 + eps), power(1 + eps, k + 1)),
    setting(),
    real_power(x=1 + eps, a=k),
    powers_0_and_1(x=1 + eps),
    power_sum(x=1 + eps, a=k, b=1, c=k + 1),
)


@lemma(
    "every l_k is at least 2, and l_1 is 2",
    [LEVELLED, k >= 1],
    both(period(k) >= 2, eq(period(1), 2), K >= 1),
)
def lengths_are_at_least_2(proof: Proof) -> None:
    """The length l_k is ⌊2^((1+ε)^k)/2⌋ + 1.

    The number inside is at least 1, and for k = 1 it is below 2, because ε < 1.
    """
    growth = power(1 + eps, k)
    large = proof.have(
        level_size(k) >= 1,
        setting(),
        powers_0_and_1(x=1 + eps),
        exponent_increasing(x=1 + eps, a=1, b=k),
        powers_0_and_1(x=2),
        exponent_increasing(x=2, a=1, b=growth),
    )
    small = proof.have(
        (level_size(1) >= 1) & (level_size(1) < 2),
        setting(),
        ln_two(),
        powers_0_and_1(x=1 + eps),
        *(power_of_2(x=power(1 + eps, 1), y=y) for y in (2, 4)),
    )
    proof.qed(large, small, setting(), lengths(), lengths(k=1), levels(k=1))


lengths_increase = direct(
    "the lengths l_k never fall",
    [LEVELLED, k >= 1, k <= m],
    period(k) <= period(m),
    setting(),
    lengths(),
    lengths(k=m),
    exponent_increasing(x=1 + eps, a=k, b=m),
    exponent_increasing(x=2, a=power(1 + eps, k), b=power(1 + eps, m)),
)


log_growth = ln(1 + eps)


@lemma(
    "the size of a level, in logarithms",
    [y > 1],
    both(
        log2(y) > 0,
        iff(y <= 2 * level_size(k), ln(log2(y)) <= k * log_growth),
        iff(2 * level_size(k) <= y, k * log_growth <= ln(log2(y))),
    ),
)
def level_size_in_logarithms(proof: Proof) -> None:
    """Twice the size of level k is 2^((1+ε)^k). Take logarithms twice."""
    growth = power(1 + eps, k)
    proof.qed(
        setting(),
        proof.have(log2(y) > 0, ln_two(), ln_one(), ln_increasing(x=1)),
        power_of_2(x=growth),
        real_power(x=1 + eps, a=k),
        ln_increasing(x=log2(y), y=growth),
    )


level_count = direct(
    "the number of levels",
    [LEVELLED],
    K * log_growth <= ln(log2(2 * T)),
    setting(),
    lengths_are_at_least_2(k=1),
    levels(k=K),
    level_size_in_logarithms(k=K, y=2 * T),
)
