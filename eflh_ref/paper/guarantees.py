"""The formulas of the regret bounds. `proofs_check` runs them on symbols, to tie them to its own.

Each is in units of G·D unless it says otherwise.
"""

from ..arithmetic.enclosures import Enclosing
from ..arithmetic.rationals import Number


def three_quarters(x: Number, arithmetic: Enclosing) -> Number:
    root = arithmetic.sqrt(arithmetic.sqrt(x))
    return root * root * root


def basic_bound(T: Number, length: Number, arithmetic: Enclosing) -> Number:
    """Theorem 3."""
    return 36 * arithmetic.sqrt(arithmetic.log(T)) * three_quarters(length, arithmetic)


def full_bound(T: Number, length: Number, epsilon: Number, arithmetic: Enclosing) -> Number:
    """Theorem 8, with c = 1."""
    return 48 * arithmetic.sqrt(arithmetic.log(T)) * arithmetic.power(length, (1 + epsilon) / 2)


def sharp_basic_bound(T: Number, length: Number, arithmetic: Enclosing) -> Number:
    """Theorem 3, with 4 for 36."""
    return basic_bound(T, length, arithmetic) / 9


def sharp_full_bound(T: Number, length: Number, epsilon: Number, arithmetic: Enclosing) -> Number:
    """Theorem 8, with 12 for 48."""
    return full_bound(T, length, epsilon, arithmetic) / 4


def witness_bound(T: Number, age: Number, arithmetic: Enclosing) -> Number:
    """Lemmas 7 and 16, on [i, t] with age = t − i."""
    return 3 * arithmetic.sqrt(age) + 3 * arithmetic.sqrt(arithmetic.log(T) * age)


def ogd_bound(l: Number, rounds: Number, arithmetic: Enclosing) -> Number:
    """The regret of `ogd`, tuned to l, in its first rounds."""
    return arithmetic.sqrt(l) / 2 + rounds / (2 * arithmetic.sqrt(l))


def anytime_bound(rounds: Number, arithmetic: Enclosing) -> Number:
    """The regret of `ogd-anytime` in its first rounds."""
    return 3 * arithmetic.sqrt(rounds) / 2


def weights_bound(e: Number, rounds: Number, log_births: Number) -> Number:
    """How far Algorithm 1 or 2 falls behind an expert with the clipped rate e."""
    return log_births / e + e * rounds


def logarithmic_bound(C: Number, rounds: Number, arithmetic: Enclosing) -> Number:
    """The regret of an expert with the constant C in its first rounds, in units of loss."""
    return C * (1 + arithmetic.log(rounds))


def strongly_convex_constant(G: Number, lambda_: Number) -> Number:
    """The C of `ogd-strongly-convex`."""
    return G * G / (2 * lambda_)


def newton_constant(dimension: Number, beta: Number) -> Number:
    """The C of `ons`."""
    return dimension / (2 * beta)


def mixture_bound(alpha: Number, t: Number, rivals: Number, arithmetic: Enclosing) -> Number:
    """How far Algorithm 3 falls behind an expert by round t, in units of loss.

    `rivals` is |S_1| for an expert of round 1, and otherwise 1.
    """
    return (arithmetic.log(t) + arithmetic.log(rivals)) / alpha


def exp_concave_bound(
    T: Number,
    length: Number,
    epsilon: Number,
    alpha: Number,
    C: Number,
    levels: Number,
    GD: Number,
    arithmetic: Enclosing,
) -> Number:
    """Lemma 12 with explicit constants, in units of loss."""
    pieces = 2 * arithmetic.power(length, epsilon) / epsilon
    each = logarithmic_bound(C, T, arithmetic) + arithmetic.log(T) / alpha
    return pieces * each + arithmetic.log(levels) / alpha + 2 * GD


def grid_bound(T: Number, n: Number, R: Number, Q: Number, H: Number, W: Number) -> Number:
    """Theorem 11 for H-smooth losses and any whole n >= 1, in units of loss.

    R bounds the regret on every interval. Q is the path in units of the sides, whose squares sum
    to W.
    """
    return R * (1 + n * Q) + H / (8 * n * n) * W * T
