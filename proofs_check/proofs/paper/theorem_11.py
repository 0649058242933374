"""Theorem 11's rate of growth, which is the bound on blocks at a well chosen length."""

from ...statements import dynamic as stated
from ...statements.dynamic import P, potential_scale, rate_factor
from ...statements.partitions import path
from ...statements.regret import exp_concave_bound
from ...statements.schedules import gamma
from ..prelude import *
from ..shared.path_lengths import euclidean_below_l1, path_starts_at_zero
from ..shared.periods import gamma_is_below_epsilon
from .expert_potential import scale_is_nonnegative
from .lemma_12 import interval_bound
from .theorem_11_blocks import BUILT_IN_GAME, built_in_bound_grows, trivial_round

_regret = dynamic_regret(1, T)
_scale = potential_scale(1)


@lemma("the trivial bound on dynamic regret", [t >= 0], dynamic_regret(1, t) <= GD * t, induction=t)
def trivial_dynamic_bound(proof: Proof) -> None:
    """Each round costs at most G·D."""
    proof.qed(trivial_round(), proof.earlier(t=t - 1))


@lemma(
    "a factor of at least T needs only the trivial bound",
    [r >= GD, z >= T],
    _regret <= z * (3 * r + _scale),
)
def long_path(proof: Proof) -> None:
    """The trivial bound G·D·T is already within the claimed one.

    Here r stands for Lemma 12's bound, and z for the factor that grows with the path length. A long
    path makes z ≥ T.
    """
    proof.qed(setting(), scale_is_nonnegative(), trivial_dynamic_bound(t=T))


_count = div(t - 1, m) + 1  # ⌈t/m⌉


@lemma(
    "blocks of ⌊y⌋ rounds number at most 2t/y",
    [m >= 1, t >= 1, y < m + 1, y <= t],
    both(_count >= 1, t <= _count * m, _count * y <= 2 * t),
)
def few_blocks(proof: Proof) -> None:
    """One block is enough if y ≤ t. With two or more, the last one at most doubles the total."""
    counted = proof.have(
        both(_count >= 1, t <= _count * m, (_count - 1) * m <= t - 1), division(h=m, n=t - 1)
    )
    proof.qed(counted)


def is_balanced(horizon: Term, path_length: Term, growth: Term) -> Term:
    """The block length y and the factor z suit a cost of `growth` times r a block."""
    return both(
        y >= 1,
        y <= horizon,
        growth > 0,
        horizon * growth <= z * y,
        growth * y * path_length * path_length <= z * z,
    )


# Here c is under the root, a is the Euclidean path, p is P and b is σ(1).
@lemma(
    "the path's term",
    [
        both(r > 0, b >= 0, z > 0),
        both(c >= 0, c <= r * x * (b * y)),
        both(a >= 0, a <= p),
        x * y * p * p <= z * z,
    ],
    2 * sqrt(c) * a <= z * (r + b),
)
def path_term_is_small(proof: Proof) -> None:
    """Square the left side, and bound the geometric mean of r and b by their average."""
    proof.qed(proof.have(c * (a * a) <= r * b * (z * z)))


# Blocks have about y rounds, on which Lemma 12's bound is at most r·x. The factor z bounds both
# terms of the bound on blocks.
@lemma(
    "the dynamic regret, for a block length that balances its two terms",
    [*BUILT_IN_GAME, r > 0, z > 0, is_balanced(T, P, x), interval_bound(y, theta) <= r * x],
    _regret <= z * (3 * r + _scale),
)
def balanced_blocks(proof: Proof) -> None:
    """Use the bound on blocks of ⌊y⌋ rounds.

    Its first term is then at most 2·z·r. Its second is at most z·(r + σ(1)), because a geometric
    mean is at most the arithmetic one.
    """
    rounds = floor(y)
    blocks = div(T - 1, rounds) + 1
    cap = exp_concave_bound(rounds, theta)
    scale = potential_scale(rounds - 1)
    way = path(T) - path(1)
    path_term = 2 * sqrt(cap * scale) * way

    whole = proof.have(both(rounds >= 1, rounds <= y, y < rounds + 1), whole_part(x=y))
    counted = proof.have(
        both(blocks >= 1, T <= blocks * rounds, blocks * y <= 2 * T),
        whole,
        few_blocks(m=rounds, t=T),
    )
    bounded = proof.have(
        _regret <= blocks * cap + path_term,
        whole,
        counted,
        stated.theorem_11_blocks(s=1, t=T, m=rounds, n=blocks),
    )
    capped = proof.have(
        (cap >= 0) & (cap <= r * x),
        whole,
        built_in_bound_grows(x=rounds),
        interval_bound.unfold(rounds, theta),
    )
    few = proof.have(blocks * x <= 2 * z, counted)
    first_term = proof.have(
        blocks * cap <= 2 * z * r,
        counted,
        few,
        capped,
        scaled(c=blocks, x=cap, y=r * x),
        scaled(c=r, x=blocks * x, y=2 * z),
    )

    scales = proof.have(
        both(_scale >= 0, scale >= 0, scale <= _scale * y), whole, scale_is_nonnegative()
    )
    shorter = proof.have((way >= 0) & (way <= P), path_starts_at_zero(), euclidean_below_l1(t=T))
    under_the_root = proof.have(
        (cap * scale >= 0) & (cap * scale <= r * x * (_scale * y)),
        capped,
        scales,
        product_grows(x=cap, y=scale, a=r * x, b=_scale * y),
    )
    second_term = proof.have(
        path_term <= z * (r + _scale),
        scales,
        shorter,
        under_the_root,
        path_term_is_small(c=cap * scale, a=way, p=P, b=_scale),
    )
    proof.qed(bounded, first_term, second_term)


# Here x is T, p is P, and z is the rate's factor. A block of y rounds costs a multiple of y^a.
_horizon_part = power(x, (1 + a) / (3 - a))
_path_part = power(p, 2 * (1 - a) / (3 - a))


@lemma(
    "the rate, in logarithms",
    [x > 0, p > 0, a >= 0, a < 1, z >= _horizon_part * _path_part],
    (1 + a) * ln(x) + 2 * (1 - a) * ln(p) <= (3 - a) * ln(z),
)
def rate_in_logarithms(proof: Proof) -> None:
    """Take logarithms of the hypothesis, and multiply by 3 − a."""
    logs = proof.have(
        (1 + a) / (3 - a) * ln(x) + 2 * (1 - a) / (3 - a) * ln(p) <= ln(z),
        real_power(a=(1 + a) / (3 - a)),
        real_power(x=p, a=2 * (1 - a) / (3 - a)),
        ln_product(x=_horizon_part, y=_path_part),
        ln_increasing(x=_horizon_part * _path_part, y=z),
    )
    proof.qed(logs)


@lemma(
    "a block length that balances the two terms",
    [
        both(x >= 1, p >= 0, a >= 0, a < 1),
        both(z >= power(x, a), z >= _horizon_part * _path_part, z <= x),
        eq(y, power(x / z, 1 / (1 - a))),
    ],
    is_balanced(x, p, power(y, a)),
)
def balancing_length(proof: Proof) -> None:
    """Check each condition of `balanced_blocks` in logarithms, where it is linear."""
    growth = power(y, a)
    factor = proof.have(
        both(z > 0, a * ln(x) <= ln(z), ln(z) <= ln(x)),
        real_power(),
        ln_increasing(x=power(x, a), y=z),
        ln_increasing(x=z, y=x),
    )
    exponent = direct("an exponent, cleared", [a < 1, eq(y, 1 / (1 - a) * x)], eq((1 - a) * y, x))
    length = proof.have(
        (y > 0) & eq((1 - a) * ln(y), ln(x) - ln(z)),
        factor,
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
        ln_product(y=growth),
        ln_product(x=z),
        ln_increasing(x=x * growth, y=z * y),
    )
    log_path_term = proof.have(
        implies(p > 0, ln(growth) + ln(y) + 2 * ln(p) <= 2 * ln(z)),
        length,
        grown,
        rate_in_logarithms(),
    )
    pairs = [(growth, y), (growth * y, p), (growth * y * p, p), (z, z)]
    path_term = proof.have(
        growth * y * p * p <= z * z,
        factor,
        in_range,
        grown,
        log_path_term,
        *(ln_product(x=left, y=right) for left, right in pairs),
        ln_increasing(x=growth * y * p * p, y=z * z),
    )
    proof.qed(in_range, grown, blocks_term, path_term)


@proves(stated.theorem_11)
def _theorem_11(proof: Proof) -> None:
    """Charge each block R(T), whatever its length. That is the case a = 0 of the lemma above."""
    R = exp_concave_bound(T)
    length = power(T / rate_factor, 1)
    known = proof.have(
        both(T >= 1, P >= 0, GD > 0, R >= GD, eq(R, interval_bound(T, eps)), gamma() <= eps),
        setting(),
        euclidean_below_l1(t=T),
        gamma_is_below_epsilon(),
        built_in_bound_grows(x=T, y=T, theta=eps),
        interval_bound.unfold(T, eps),
    )
    balanced = proof.have(
        implies(
            rate_factor <= T, substitute(is_balanced(T, P, number(1)), {y: length, z: rate_factor})
        ),
        known,
        powers_0_and_1(x=T),
        powers_0_and_1(x=length),
        balancing_length(x=T, p=P, a=0, z=rate_factor, y=length),
    )
    proof.qed(
        known,
        balanced,
        long_path(r=R, z=rate_factor),
        built_in_bound_grows(x=length, y=T, theta=eps),
        balanced_blocks(r=R, x=1, y=length, z=rate_factor, theta=eps),
    )
