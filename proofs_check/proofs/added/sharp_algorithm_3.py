"""Lemma 12 and Theorem 11 with their true exponents.

Theorem 11 charges each block Lemma 12's bound for the whole game. Here a block pays only for its
own length.
"""

from ...statements import dynamic
from ...statements import regret as regrets
from ...statements.dynamic import P, general_factor
from ...statements.schedules import gamma
from ..paper.lemma_12 import each_piece, interval_bound, once
from ..paper.theorem_11 import balanced_blocks, balancing_length, long_path
from ..paper.theorem_11_blocks import BUILT_IN_GAME, built_in_bound_grows
from ..prelude import *
from ..shared.path_lengths import euclidean_below_l1
from ..shared.periods import exponent_in_range, gamma_is_below_epsilon


@proves(regrets.lemma_12_sharp)
def _lemma_12_sharp(proof: Proof) -> None:
    """Take the least exponent, θ = γ."""
    proof.qed(gamma_is_below_epsilon(), regrets.lemma_12_general(theta=gamma()))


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
        balancing_length(x=T, p=P, a=theta, z=factor, y=length),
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
