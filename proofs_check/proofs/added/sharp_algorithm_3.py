"""Lemma 12 and Theorem 11 with their true exponents.

Theorem 11 charges each block Lemma 12's bound for the whole game. Here a block pays only for its
own length.
"""

from ...statements import dynamic
from ...statements import regret as regrets
from ...statements.dynamic import P, general_factor
from ...statements.schedules import gamma
from ..paper.lemma_12 import each_piece, interval_bound, once
from ..paper.theorem_11 import balanced_blocks, is_balanced, long_path
from ..paper.theorem_11_blocks import BUILT_IN_GAME, built_in_bound_grows
from ..prelude import *
from ..shared.path_lengths import euclidean_below_l1
from ..shared.periods import exponent_in_range, gamma_is_below_epsilon


@proves(regrets.lemma_12_sharp)
def _lemma_12_sharp(proof: Proof) -> None:
    """Take the least exponent, θ = γ."""
    proof.qed(gamma_is_below_epsilon(), regrets.lemma_12_general(theta=gamma()))


# Here x is T, p is P, a is θ, and z is the rate's factor.
_horizon_part = power(x, (1 + a) / (3 - a))
_path_part = power(p, 2 * (1 - a) / (3 - a))


@lemma(
    "the sharp rate, in logarithms",
    [x > 0, p > 0, a > 0, a < 1, z >= _horizon_part * _path_part],
    (1 + a) * ln(x) + 2 * (1 - a) * ln(p) <= (3 - a) * ln(z),
)
def sharp_rate_in_logarithms(proof: Proof) -> None:
    """Take logarithms of the hypothesis, and multiply by 3 − θ."""
    logs = proof.have(
        (1 + a) / (3 - a) * ln(x) + 2 * (1 - a) / (3 - a) * ln(p) <= ln(z),
        real_power(a=(1 + a) / (3 - a)),
        real_power(x=p, a=2 * (1 - a) / (3 - a)),
        positive_product(x=_horizon_part, y=_path_part),
        ln_product(x=_horizon_part, y=_path_part),
        ln_increasing(x=_horizon_part * _path_part, y=z),
    )
    cleared = direct(
        "a denominator, cleared", [c > 0, a / c * x + b / c * y <= z], a * x + b * y <= c * z
    )
    proof.qed(logs, cleared(a=1 + a, b=2 * (1 - a), c=3 - a, x=ln(x), y=ln(p), z=ln(z)))


@lemma(
    "the sharp rate's block length",
    [
        both(x >= 1, p >= 0, a > 0, a < 1),
        both(z >= power(x, a), z >= _horizon_part * _path_part, z <= x),
        eq(y, power(x / z, 1 / (1 - a))),
    ],
    is_balanced(x, p, power(y, a)),
)
def sharp_block_length(proof: Proof) -> None:
    """Check each condition of `balanced_blocks` in logarithms, where it is linear."""
    growth = power(y, a)
    factor = proof.have(
        both(z > 0, a * ln(x) <= ln(z), ln(z) <= ln(x)),
        real_power(),
        ln_increasing(x=power(x, a), y=z),
        ln_increasing(x=z, y=x),
    )
    ratio = proof.have(x / z > 0, factor)
    exponent = direct("an exponent, cleared", [a < 1, eq(y, 1 / (1 - a) * x)], eq((1 - a) * y, x))
    length = proof.have(
        (y > 0) & eq((1 - a) * ln(y), ln(x) - ln(z)),
        factor,
        ratio,
        real_power(x=x / z, a=1 / (1 - a)),
        ln_quotient(y=z),
        exponent(y=ln(y), x=ln(x / z)),
    )
    grown = proof.have((growth > 0) & eq(ln(growth), a * ln(y)), length, real_power(x=y))
    log_range = proof.have((ln(y) >= 0) & (ln(y) <= ln(x)), factor, length)
    in_range = proof.have(
        (y >= 1) & (y <= x), length, log_range, ln_one(), ln_increasing(x=1), ln_increasing()
    )
    blocks_term = proof.have(
        x * growth <= z * y,
        factor,
        length,
        grown,
        positive_product(y=growth),
        positive_product(x=z),
        ln_product(y=growth),
        ln_product(x=z),
        ln_increasing(x=x * growth, y=z * y),
    )
    # Here b, c, r and v are the logarithms of x, p, y and z.
    eliminated = direct(
        "the horizon, eliminated",
        [a > 0, a < 1, eq((1 - a) * r, b - v), (1 + a) * b + 2 * (1 - a) * c <= (3 - a) * v],
        a * r + r + 2 * c <= 2 * v,
    )
    log_path_term = proof.have(
        implies(p > 0, ln(growth) + ln(y) + 2 * ln(p) <= 2 * ln(z)),
        length,
        grown,
        sharp_rate_in_logarithms(),
        eliminated(b=ln(x), c=ln(p), r=ln(y), v=ln(z)),
    )

    @lemma(
        "a product, by its logarithm",
        [c > 0, y > 0, p > 0, z > 0, ln(c) + ln(y) + 2 * ln(p) <= 2 * ln(z)],
        c * y * p * p <= z * z,
    )
    def by_logarithms(part: Proof) -> None:
        pairs = [(c, y), (c * y, p), (c * y * p, p), (z, z)]
        part.qed(
            *(positive_product(x=left, y=right) for left, right in pairs),
            *(ln_product(x=left, y=right) for left, right in pairs),
            ln_increasing(x=c * y * p * p, y=z * z),
        )

    fits = growth * y * p * p <= z * z
    moving = proof.have(
        implies(p > 0, fits), factor, length, grown, log_path_term, by_logarithms(c=growth)
    )
    still = proof.have(implies(p <= 0, fits))
    proof.qed(in_range, grown, blocks_term, moving, still)


@lemma(
    "Lemma 12's bound is at most y^θ times its value for one round",
    [*BUILT_IN_GAME, y >= 1],
    interval_bound(y, theta) <= interval_bound(1, theta) * power(y, theta),
)
def bound_is_a_power(proof: Proof) -> None:
    """One term of the bound is a multiple of y^θ ≥ 1, and the other two are constants."""
    grown, one = power(y, theta), power(1, theta)
    sizes = proof.have(
        both(grown >= 1, eq(one, 1), theta > 0, once + 2 * GD >= 0),
        exponent_in_range(),
        power_between(x=y, a=theta),
        power_between(x=1, a=theta),
        built_in_bound_grows(x=1),
    )
    # Here p and r are the two bounds, x and v their powers, and z is the cost of a piece.
    factored = direct(
        "a power, factored out",
        [x >= 1, eq(v, 1), a > 0, b >= 0, eq(p, 2 * x / a * z + b), eq(r, 2 * v / a * z + b)],
        p <= r * x,
    )
    bounds = {"p": interval_bound(y, theta), "r": interval_bound(1, theta)}
    proof.qed(
        sizes,
        factored(a=theta, x=grown, v=one, z=each_piece, b=once + 2 * GD, **bounds),
        interval_bound.unfold(y, theta),
        interval_bound.unfold(1, theta),
    )


@proves(dynamic.theorem_11_general)
def _theorem_11_general(proof: Proof) -> None:
    """With z for the bound's factor, take blocks of y = (T/z)^(1/(1 − θ)) rounds."""
    R, factor = regrets.exp_concave_bound(number(1), theta), general_factor
    length = power(T / factor, 1 / (1 - theta))
    known = proof.have(
        both(T >= 1, P >= 0, theta > 0, theta < 1, power(T, theta) > 0),
        setting(),
        exponent_in_range(),
        euclidean_below_l1(t=T),
        real_power(x=T, a=theta),
    )
    large = proof.have(
        both(GD > 0, R >= GD, eq(R, interval_bound(1, theta))),
        built_in_bound_grows(x=1, y=1),
        interval_bound.unfold(1, theta),
    )
    proof.qed(
        known,
        large,
        long_path(r=R, z=factor),
        sharp_block_length(x=T, p=P, a=theta, z=factor, y=length),
        bound_is_a_power(y=length),
        balanced_blocks(r=interval_bound(1, theta), x=power(length, theta), y=length, z=factor),
    )


@proves(dynamic.theorem_11_sharp)
def _theorem_11_sharp(proof: Proof) -> None:
    """Take the least exponent, θ = γ, and write the powers of T and P in terms of ε."""
    exponents = proof.have(
        eq((1 + gamma()) / (3 - gamma()), (1 + 2 * eps) / (3 + 2 * eps))
        & eq(2 * (1 - gamma()) / (3 - gamma()), 2 / (3 + 2 * eps)),
        setting(),
        gamma.unfold(),
    )
    same = proof.have(
        eq(substitute(general_factor, {theta: gamma()}), dynamic.true_factor), exponents
    )
    proof.qed(same, gamma_is_below_epsilon(), dynamic.theorem_11_general(theta=gamma()))
