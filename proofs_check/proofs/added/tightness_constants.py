"""For the proofs of tightness: their two constants, and the estimates that those meet."""

from fractions import Fraction

from ...statements.schedules import gamma
from ..paper.algorithms_1_and_2 import rate_is_small
from ..prelude import *
from ..shared.births import basic_numbers, period_is_positive
from .tightness_experts import HORIZON, levels_are_low, most_alive, periods_are_short

_TWELFTH, _SIXTH, _QUARTER = Fraction(1, 12), Fraction(1, 6), 1 - THREE_QUARTERS
_root_ln_T = sqrt(ln(T))

# An expert is called heavy if its pseudo-weight, its weight over its rate η, is above this.
threshold = define("threshold", [], power(T, _TWELFTH))
# The root of the longest tuning length has this order.
longest_root = define(
    "longest_root", [], choose(BASIC, power(T, _QUARTER), 3 * power(T, (1 - gamma()) / 2))
)
# The proof shows that the regret of a round is at least G·D times this, on average.
per_round = define("per_round", [], _root_ln_T / (32 * longest_root()))

threshold_is_a_power = direct(
    "the threshold's logarithm",
    [],
    (threshold() > 0) & eq(ln(threshold()), ln(T) / 12),
    setting(),
    threshold.unfold(),
    real_power(x=T, a=_TWELFTH),
)
per_round_cleared = direct(
    "the cost of a round, without its division",
    [],
    both(per_round() > 0, ln(T) > 0, eq(32 * per_round() * longest_root(), _root_ln_T)),
    setting(),
    ln_large(x=T),
    real_power(x=T, a=_QUARTER),
    real_power(x=T, a=(1 - gamma()) / 2),
    longest_root.unfold(),
    per_round.unfold(),
)


@lemma(
    "(4k − 3)² ≤ 18·(2^k − 2)",
    [k >= 2],
    (4 * k - 3) ** 2 <= 18 * (power(2, k) - 2),
    induction=k - 2,
)
def square_below_power(proof: Proof) -> None:
    """Induct on k. The power doubles, and the square grows less."""
    doubles = proof.have(
        eq(power(2, k), 2 * power(2, k - 1)) & eq(power(2, 1), 2),
        powers_0_and_1(x=2),
        power_sum(x=2, a=k - 1, b=1, c=k),
    )
    proof.qed(doubles, proof.earlier(k=k - 1))


@lemma(
    "Algorithm 1's live experts number at most 16/3·√(ln T)",
    [BASIC, *HORIZON],
    3 * (4 * k - 3) <= 16 * sqrt(ln(T)),
)
def few_beside_the_logarithm(proof: Proof) -> None:
    """T + 1 is 2^(2^k − 1), so ln T is at least (2/3)·(2^k − 2). Take roots in the lemma above."""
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
    proof.qed(logarithm, ln_two(), square_below_power())


@lemma("the threshold is small enough", HORIZON, 2 * per_round() * threshold() * most_alive <= 1)
def threshold_is_small(proof: Proof) -> None:
    """This is the estimate for a round with no heavy expert.

    T^(1/4) is the threshold cubed, and the threshold squared is at least (ln T)/3. Algorithm 2 may
    have three times as many experts as Algorithm 1, and makes up for that in `longest_root`.
    """
    squared, factor = power(T, _SIXTH), choose(BASIC, 1, 3)
    powers = proof.have(
        eq(threshold() * threshold(), squared) & eq(squared * threshold(), power(T, _QUARTER)),
        setting(),
        threshold.unfold(),
        power_sum(x=T, a=_TWELFTH, b=_TWELFTH, c=_SIXTH),
        power_sum(x=T, a=_SIXTH, b=_TWELFTH, c=_QUARTER),
    )
    beats_the_logarithm = proof.have(
        ln(T) <= 3 * squared,
        setting(),
        real_power(x=T, a=_SIXTH),
        ln_tangent_at_2(x=squared),
        ln_two(),
    )
    reaches = proof.have(
        (factor * power(T, _QUARTER) <= longest_root())
        & (3 * most_alive <= 16 * factor * _root_ln_T),
        setting(),
        gamma.unfold(),
        longest_root.unfold(),
        exponent_increasing(x=T, a=_QUARTER, b=(1 - gamma()) / 2),
        few_beside_the_logarithm(),
    )
    # Here p is the threshold, c is the factor, y is ln T, and x counts the live experts.
    combined = direct(
        "the constants for a round with no heavy expert",
        [
            both(p > 0, z > 0, c >= 1, y > 0, eq(32 * z * b, sqrt(y))),
            both(c * (p * p * p) <= b, y <= 3 * (p * p), 3 * x <= 16 * c * sqrt(y)),
        ],
        2 * z * p * x <= 1,
    )
    proof.qed(
        powers,
        beats_the_logarithm,
        reaches,
        threshold_is_a_power(),
        per_round_cleared(),
        combined(p=threshold(), z=per_round(), c=factor, y=ln(T), b=longest_root(), x=most_alive),
    )


_lifespan = 4 * period_of(j)


@lemma(
    "the threshold is large enough",
    [*HORIZON, j >= 1, birth(j) <= T],
    rate(j) * per_round() * (_lifespan + 1) <= ln(threshold()),
)
def threshold_is_large(proof: Proof) -> None:
    """This is the estimate for a round with a heavy expert.

    The lifespan plus 1 is at most 8/3·√l times `longest_root`, and the rate is at most √(ln T / l).
    """
    l, half = tuning_length(j), (1 - gamma()) / 2
    # In these lemmas x is the period, y is the tuning length, and b is `longest_root`.
    is_short = 3 * (4 * x + 1) <= 8 * b * sqrt(y)
    values = {"x": period_of(j), "y": l, "b": longest_root()}
    basic = direct(
        "a lifespan of Algorithm 1", [x >= 1, eq(y, 4 * x), b > 0, x * x <= b**4], is_short
    )
    full = direct("a lifespan of Algorithm 2", [x >= 2, eq(y, x), b > 0, 3 * x <= b * b], is_short)
    squared = proof.have(
        implies(FULL, (longest_root() > 0) & (3 * period_of(j) <= longest_root() * longest_root())),
        setting(),
        longest_root.unfold(),
        periods_are_short(),
        real_power(x=T, a=half),
        power_sum(x=T, a=half, b=half, c=1 - gamma()),
    )
    fourth = proof.have(
        implies(BASIC, (longest_root() > 0) & (period_of(j) * period_of(j) <= longest_root() ** 4)),
        longest_root.unfold(),
        basic_numbers(),
        levels_are_low(i=j),
        by_square_roots(x=T),
    )
    short = proof.have(
        3 * (_lifespan + 1) <= 8 * longest_root() * sqrt(l),
        squared,
        fourth,
        period_is_positive(),
        periods_are_short(),
        tuning_length.unfold(j),
        basic(**values),
        full(**values),
    )
    unclipped = proof.have(
        rate(j) * sqrt(l) <= _root_ln_T, rate_is_small(), per_round_cleared(), rate.unfold(j)
    )
    proof.qed(
        short,
        unclipped,
        rate_is_small(),
        per_round_cleared(),
        threshold_is_a_power(),
    )
