"""For the proof that Theorem 3 is tight: its two constants, and the estimates that they meet."""

from fractions import Fraction

from ..paper.algorithms_1_and_2 import rate_is_small
from ..prelude import *
from ..shared.periods import next_period
from .theorem_3_tight_experts import HORIZON, at_least_seven, levels_are_low

# An expert is called heavy if its pseudo-weight, its weight over its rate η, is above this.
threshold = define("threshold", [], power(T, Fraction(1, 12)))


# The proof shows that the regret of a round is at least G·D times this, on average.
per_round = define("per_round", [], sqrt(ln(T)) / (32 * sqrt(sqrt(T))))


threshold_is_a_power = direct(
    "the threshold's logarithm",
    [],
    (threshold() > 0) & eq(ln(threshold()), ln(T) / 12),
    setting(),
    threshold.unfold(),
    real_power(x=T, a=Fraction(1, 12)),
)


fourth_root = direct(
    "the fourth root",
    [x > 0],
    (sqrt(sqrt(x)) > 0) & eq(sqrt(sqrt(x)) ** 4, x),
)


@lemma(
    "the cost of a round, without its division",
    [],
    both(
        per_round() > 0,
        sqrt(ln(T)) > 0,
        sqrt(sqrt(T)) > 0,
        eq(32 * per_round() * sqrt(sqrt(T)), sqrt(ln(T))),
    ),
)
def per_round_cleared(proof: Proof) -> None:
    """Multiply the definition of `per_round` by its denominator, since z3 is weak on quotients."""
    cleared = direct(
        "a quotient of roots",
        [x > 0, y > 0, eq(z, sqrt(x) / (32 * y))],
        both(z > 0, sqrt(x) > 0, eq(32 * z * y, sqrt(x))),
    )
    proof.qed(
        setting(),
        ln_large(x=T),
        fourth_root(x=T),
        per_round.unfold(),
        cleared(x=ln(T), y=sqrt(sqrt(T)), z=per_round()),
    )


@lemma(
    "(4k − 3)² ≤ 14·(2^k − 2)",
    [k >= 2],
    (4 * k - 3) ** 2 <= 14 * (power(2, k) - 2),
    induction=k - 2,
)
def square_below_power(proof: Proof) -> None:
    """Check k = 2 and k = 3, and then induct. The power doubles, and the square grows less."""
    doubles = direct(
        "a power of 2 doubles",
        [eq(y, x + 1)],
        eq(power(2, y), 2 * power(2, x)),
        powers_0_and_1(x=2),
        power_sum(x=2, a=x, b=1, c=y),
    )
    first_two = proof.have(
        eq(power(2, 2), 4) & eq(power(2, 3), 8),
        powers_0_and_1(x=2),
        doubles(x=1, y=2),
        doubles(x=2, y=3),
    )
    slower = direct(
        "the square grows more slowly",
        [x >= 4],
        (4 * x - 3) ** 2 <= 2 * (4 * (x - 1) - 3) ** 2 + 28,
    )
    proof.qed(first_two, doubles(x=k - 1, y=k), slower(x=k), proof.earlier(k=k - 1))


@lemma("the live experts number at most 16/3·√(ln T)", HORIZON, 3 * (4 * k - 3) <= 16 * sqrt(ln(T)))
def few_beside_the_logarithm(proof: Proof) -> None:
    """T + 1 is 2^(2^k − 1), so ln T is at least (2^k − 2)/2. Take roots in the lemma above."""
    exponent = power(2, k) - 1
    following = proof.have(
        eq(ln(T + 1), exponent * ln(2)), basic_period(), real_power(x=2, a=exponent)
    )
    logarithm = proof.have(
        (exponent - 1) * ln(2) <= ln(T),
        following,
        setting(),
        ln_increasing(x=T + 1, y=2 * T),
        ln_product(x=2, y=T),
    )
    in_roots = direct(
        "a square below a logarithm",
        [x * x <= 14 * y, c >= HALF, y * c <= z],
        3 * x <= 16 * sqrt(z),
    )
    proof.qed(
        logarithm,
        ln_two(),
        square_below_power(),
        in_roots(x=4 * k - 3, y=power(2, k) - 2, c=ln(2), z=ln(T)),
    )


@lemma("the threshold is small enough", HORIZON, 2 * per_round() * threshold() * (4 * k - 3) <= 1)
def threshold_is_small(proof: Proof) -> None:
    """This is the estimate for a round with no heavy expert.

    T^(1/4) is the threshold cubed, the threshold squared is at least (ln T)/3, and 4k − 3 is at
    most 16/3·√(ln T).
    """
    squared, fourth = threshold() * threshold(), sqrt(sqrt(T))
    cubed = squared * threshold()
    of_the_square = proof.have(
        (squared > 0) & eq(ln(squared), ln(T) / 6),
        threshold_is_a_power(),
        positive_product(x=threshold(), y=threshold()),
        ln_product(x=threshold(), y=threshold()),
    )
    ln_of_a_root = direct(
        "the logarithm of a root",
        [x > 0],
        (sqrt(x) > 0) & eq(ln(sqrt(x)), ln(x) / 2),
        root(),
        root_positive(),
        ln_product(x=sqrt(x), y=sqrt(x)),
    )
    is_the_cube = proof.have(
        eq(fourth, cubed),
        of_the_square,
        setting(),
        threshold_is_a_power(),
        positive_product(x=squared, y=threshold()),
        ln_product(x=squared, y=threshold()),
        ln_of_a_root(x=T),
        ln_of_a_root(x=sqrt(T)),
        ln_increasing(x=fourth, y=cubed),
    )
    beats_the_logarithm = proof.have(
        ln(T) <= 3 * squared,
        of_the_square,
        ln_two(),
        ln_product(x=squared / 2, y=2),
        ln_above(x=squared / 2),
    )
    combined = direct(
        "the constants for a round with no heavy expert",
        [p > 0, z > 0, v > 0, eq(32 * z * (p * p * p), v), v * v <= 3 * (p * p), 3 * x <= 16 * v],
        2 * z * p * x <= 1,
    )
    proof.qed(
        is_the_cube,
        beats_the_logarithm,
        threshold_is_a_power(),
        at_least_seven(),
        root(x=ln(T)),
        per_round_cleared(),
        few_beside_the_logarithm(),
        combined(p=threshold(), z=per_round(), v=sqrt(ln(T)), x=4 * k - 3),
    )


@lemma(
    "the threshold is large enough",
    [*HORIZON, j >= 1, j <= T],
    rate(j) * per_round() * (tuning_length(j) + 1) <= ln(threshold()),
)
def threshold_is_large(proof: Proof) -> None:
    """This is the estimate for a round with a heavy expert.

    The lifespan l is at most 4·√T, so the rate times l + 1 is at most 5/2·√(ln T)·T^(1/4).
    """
    lifespan, fourth = tuning_length(j), sqrt(sqrt(T))
    highest = period(k - 1)
    short = proof.have(
        both(lifespan >= 4, lifespan <= 4 * highest, highest * highest <= T),
        levels_are_low(i=j),
        tuning_length.unfold(j),
        next_period(k=k - 1),
    )
    in_roots = direct(
        "a lifespan, in roots",
        [x >= 4, x <= 4 * y, y * y <= z],
        both(sqrt(x) >= 2, sqrt(x) <= 2 * sqrt(sqrt(z)), eq(sqrt(x) * sqrt(x), x)),
    )
    root_of_a_quotient = direct(
        "a bound by the root of a quotient",
        [x > 0, y > 0, r <= sqrt(x / y)],
        r * sqrt(y) <= sqrt(x),
    )
    unclipped = proof.have(
        rate(j) * sqrt(lifespan) <= sqrt(ln(T)),
        short,
        at_least_seven(),
        rate.unfold(j),
        root_of_a_quotient(x=ln(T), y=lifespan, r=rate(j)),
    )
    combined = direct(
        "the constants for a round with a heavy expert",
        [
            r > 0,
            z > 0,
            a >= 2,
            a <= 2 * b,
            r * a <= v,
            eq(32 * z * b, v),
            eq(a * a, x),
            eq(v * v, y),
        ],
        r * z * (x + 1) <= y / 12,
    )
    proof.qed(
        short,
        unclipped,
        at_least_seven(),
        rate_is_small(),
        per_round_cleared(),
        threshold_is_a_power(),
        root(x=ln(T)),
        in_roots(x=lifespan, y=highest, z=T),
        combined(
            r=rate(j), z=per_round(), a=sqrt(lifespan), b=fourth, v=sqrt(ln(T)), x=lifespan, y=ln(T)
        ),
    )
