"""The formulas of the regret bounds.

`proofs_check` runs each of them on symbols, and proves that the result is the formula of the
checked statement. Throughout, T is the horizon, `length` is the number of rounds in an interval,
and `arithmetic` supplies the square root, the logarithm and the power.

The bounds of Algorithms 1 and 2 are in units of G·D. Those of Algorithm 3 are in units of loss.
"""

from ..arithmetic.enclosures import Enclosing
from ..arithmetic.rationals import Number


def true_exponent(epsilon: Number) -> Number:
    """Return γ = ε/(1 + ε), which may stand for ε in the exponents of Algorithms 2 and 3."""
    return epsilon / (1 + epsilon)


# Algorithms 1 and 2, in units of G·D.


def three_quarters(x: Number, arithmetic: Enclosing) -> Number:
    """Return x^(3/4), by way of two square roots."""
    root = arithmetic.sqrt(arithmetic.sqrt(x))
    return root * root * root


def basic_bound(T: Number, length: Number, arithmetic: Enclosing) -> Number:
    """Return Theorem 3's bound on the regret of Algorithm 1 on an interval."""
    return 36 * arithmetic.sqrt(arithmetic.log(T)) * three_quarters(length, arithmetic)


def full_bound(T: Number, length: Number, epsilon: Number, arithmetic: Enclosing) -> Number:
    """Return Theorem 8's bound on the regret of Algorithm 2 on an interval, with c = 1."""
    return 48 * arithmetic.sqrt(arithmetic.log(T)) * arithmetic.power(length, (1 + epsilon) / 2)


def sharp_basic_bound(T: Number, length: Number, arithmetic: Enclosing) -> Number:
    """Return Theorem 3's bound with the constant 4 in place of 36."""
    return basic_bound(T, length, arithmetic) / 9


def sharp_full_bound(T: Number, length: Number, epsilon: Number, arithmetic: Enclosing) -> Number:
    """Return Theorem 8's bound with the constant 12 in place of 48, and γ in place of ε."""
    return full_bound(T, length, true_exponent(epsilon), arithmetic) / 4


def covering_bound(T: Number, age: Number, arithmetic: Enclosing) -> Number:
    """Return the bound of Lemmas 7 and 16 on the covering expert's rounds [i, t].

    `age` is t − i.
    """
    return 3 * arithmetic.sqrt(age) + 3 * arithmetic.sqrt(arithmetic.log(T) * age)


def ogd_bound(l: Number, rounds: Number, arithmetic: Enclosing) -> Number:
    """Bound the regret of an `ogd` expert, tuned to the length `l`, in its first `rounds`."""
    return arithmetic.sqrt(l) / 2 + rounds / (2 * arithmetic.sqrt(l))


def anytime_bound(rounds: Number, arithmetic: Enclosing) -> Number:
    """Bound the regret of an `ogd-anytime` expert in its first `rounds`."""
    return 3 * arithmetic.sqrt(rounds) / 2


def weights_bound(rate: Number, rounds: Number, log_births: Number) -> Number:
    """Bound how far Algorithm 1 or 2 falls behind one expert in that expert's first `rounds`.

    `rate` is the expert's min(1/2, √(ln T / l)). `log_births` is the logarithm of the number of
    experts born so far.
    """
    return log_births / rate + rate * rounds


# Algorithm 3, in units of loss.


def logarithmic_bound(C: Number, rounds: Number, arithmetic: Enclosing) -> Number:
    """Return C·(1 + ln rounds), which bounds the regret of an expert with the constant C."""
    return C * (1 + arithmetic.log(rounds))


def strongly_convex_constant(G: Number, lambda_: Number) -> Number:
    """Return the constant C of `ogd-strongly-convex`, for λ-strongly convex losses."""
    return G * G / (2 * lambda_)


def newton_constant(dimension: Number, beta: Number) -> Number:
    """Return the constant C of `ons`, whose step is 1/β."""
    return dimension / (2 * beta)


def mixture_bound(alpha: Number, t: Number, born_together: Number, arithmetic: Enclosing) -> Number:
    """Bound how far Algorithm 3 falls behind one expert, from that expert's birth to round t.

    `born_together` is |S_1| for an expert that was born in round 1, and otherwise 1.
    """
    return (arithmetic.log(t) + arithmetic.log(born_together)) / alpha


def exp_concave_bound(
    T: Number,
    length: Number,
    exponent: Number,
    alpha: Number,
    C: Number,
    levels: Number,
    GD: Number,
    arithmetic: Enclosing,
) -> Number:
    """Return Lemma 12's bound on the regret of Algorithm 3 on an interval.

    It holds for every `exponent` from γ to ε. The paper's is ε, which gives the lesser bound on
    short intervals only. `alpha` is the algorithm's, `levels` is its number of levels, and `C` is
    the expert's constant.
    """
    pieces = 2 * arithmetic.power(length, exponent) / exponent
    each_piece = logarithmic_bound(C, T, arithmetic) + arithmetic.log(T) / alpha
    return pieces * each_piece + arithmetic.log(levels) / alpha + 2 * GD


# The dynamic regret of Algorithm 3, in units of loss.


def strongly_convex_potential_scale(lambda_: Number, rounds: Number) -> Number:
    """Return Theorem 11's σ(rounds) for `ogd-strongly-convex`.

    After that many rounds, the expert's potential against a point is at most σ times their squared
    distance.
    """
    return lambda_ / 2 * rounds


def newton_potential_scale(beta: Number, G: Number, D: Number, rounds: Number) -> Number:
    """Return Theorem 11's σ(rounds) for `ons`, whose step is 1/β."""
    return 1 / (2 * beta * D * D) + beta * G * G / 2 * rounds


def block_bound(n: Number, R: Number, sigma: Number, P: Number, arithmetic: Enclosing) -> Number:
    """Return Theorem 11's bound on a stretch of the game that fits in n blocks of m rounds.

    `R` is Lemma 12's bound for the length m, and `sigma` is the expert's potential scale after
    m − 1 rounds. `P` is the comparators' Euclidean path length, which their ℓ₁ path length bounds.
    """
    return n * R + 2 * arithmetic.sqrt(R * sigma) * P


def grid_bound(T: Number, n: Number, R: Number, Q: Number, H: Number, W: Number) -> Number:
    """Return the shifted-grid lemma's bound, for H-smooth losses on a box or a simplex.

    The grid has n ≥ 1 cells a side. `R` bounds the regret on every interval. `Q` is the
    comparators' ℓ₁ path length in units of the sides, and `W` is the sum of the squared sides.
    """
    return R * (1 + n * Q) + H / (8 * n * n) * W * T
