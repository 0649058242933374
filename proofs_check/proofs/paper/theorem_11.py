"""Theorem 11's rate of growth, which is the bound on blocks at a well chosen length."""

from fractions import Fraction

from ...statements import dynamic as stated
from ...statements.dynamic import P, potential_scale, rate_factor, sigma_0, sigma_1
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
    larger = direct(
        "a larger product", [c > 0, r >= c, b >= 0, x >= 0, x <= z], c * x <= z * (3 * r + b)
    )
    proof.qed(
        setting(), scale_is_nonnegative(), trivial_dynamic_bound(t=T), larger(c=GD, b=_scale, x=T)
    )


_count = div(t - 1, m) + 1  # ⌈t/m⌉


@lemma(
    "blocks of ⌊y⌋ rounds number at most 2t/y",
    [m >= 1, t >= 1, y < m + 1, y <= t],
    both(_count >= 1, t <= _count * m, _count * y <= 2 * t),
)
def few_blocks(proof: Proof) -> None:
    """One block is enough if y ≤ t. With two or more, the last one at most doubles the total."""
    counted = proof.have(
        both(_count >= 1, t <= _count * m, (_count - 1) * m <= t - 1),
        division(h=m, n=t - 1),
        quotient_is_natural(h=m, n=t - 1),
    )
    several = direct(
        "two blocks or more", [a >= 2, b >= 1, y < b + 1, (a - 1) * b <= x - 1], a * y <= 2 * x
    )
    one = proof.have(implies(eq(_count, 1), _count * y <= 2 * t))
    proof.qed(counted, one, several(a=_count, b=m, x=t))


def is_balanced(horizon: Term, path_length: Term, growth: Term) -> Term:
    """The block length y and the factor z suit a cost of `growth` times r a block."""
    return both(
        y >= 1,
        y <= horizon,
        growth > 0,
        horizon * growth <= z * y,
        growth * y * path_length * path_length <= z * z,
    )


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
        setting(),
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

    @lemma(
        "the blocks' term",
        [a >= 1, y >= 1, r > 0, x > 0, a * y <= 2 * b, b * x <= z * y, c <= r * x],
        a * c <= 2 * z * r,
    )
    def blocks_term_is_small(part: Proof) -> None:
        few = part.have(a * x <= 2 * z)
        part.qed(few, scaled(c=a, x=c, y=r * x), scaled(c=r, x=a * x, y=2 * z))

    first_term = proof.have(
        blocks * cap <= 2 * z * r, counted, capped, blocks_term_is_small(a=blocks, b=T, c=cap)
    )

    linear = direct(
        "σ(a) is at most σ(1)·y",
        [a >= 0, b >= 0, c >= 0, c <= y, y >= 1],
        (a + b * c >= 0) & (a + b * c <= (a + b * 1) * y),
    )
    scales = proof.have(
        both(_scale >= 0, scale >= 0, scale <= _scale * y),
        whole,
        scale_is_nonnegative(),
        linear(a=sigma_0(), b=sigma_1(), c=rounds - 1),
    )
    shorter = proof.have(
        (way >= 0) & (way <= P), setting(), path_starts_at_zero(), euclidean_below_l1(t=T)
    )
    under_the_root = proof.have(
        (cap * scale >= 0) & (cap * scale <= r * x * (_scale * y)),
        capped,
        scales,
        product_grows(x=cap, y=scale, a=r * x, b=_scale * y),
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
    def path_term_is_small(part: Proof) -> None:
        """Square the left side, and bound the geometric mean of r and b by their average."""
        squared = part.have(
            c * (a * a) <= r * b * (z * z),
            product_grows(x=a, y=a, a=p, b=p),
            product_grows(x=c, y=a * a, a=r * x * (b * y), b=p * p),
            scaled(c=r, x=0, y=b),
            scaled(c=r * b, x=x * y * p * p, y=z * z),
        )
        means = direct(
            "the geometric mean is at most the arithmetic one",
            [r > 0, b >= 0, z > 0, v * v <= r * b * (z * z)],
            2 * v <= z * (r + b),
        )
        rooted = direct("a root, squared", [c >= 0], eq(sqrt(c) * a * (sqrt(c) * a), c * (a * a)))
        part.qed(squared, rooted(), means(v=sqrt(c) * a))

    second_term = proof.have(
        path_term <= z * (r + _scale),
        scales,
        shorter,
        under_the_root,
        path_term_is_small(c=cap * scale, a=way, p=P, b=_scale),
    )
    gathered = proof.identity(2 * z * r + z * (r + _scale), z * (3 * r + _scale))
    proof.qed(bounded, first_term, second_term, gathered)


# The printed rate.
_THIRD = Fraction(1, 3)
_TWO_THIRDS = Fraction(2, 3)


@lemma(
    "the cube of x^(1/3)·y^(2/3)",
    [x > 0, y >= 0, eq(z, power(x, _THIRD) * power(y, _TWO_THIRDS))],
    (z >= 0) & eq(z**3, x * y * y),
)
def cubed(proof: Proof) -> None:
    """Cube each power. The case y = 0 has a rule of its own."""
    of_x = power(x, _THIRD)
    of_y = power(y, _TWO_THIRDS)
    first = proof.have(
        (of_x > 0) & eq(of_x**3, x),
        real_power(a=_THIRD),
        power_sum(a=_THIRD, b=_THIRD, c=_TWO_THIRDS),
        complementary_powers(a=_TWO_THIRDS),
    )
    cube_root = power(y, _THIRD)
    halves = proof.have(
        implies(y > 0, eq(of_y, cube_root * cube_root) & eq(of_y * cube_root, y)),
        power_sum(x=y, a=_THIRD, b=_THIRD, c=_TWO_THIRDS),
        complementary_powers(x=y, a=_TWO_THIRDS),
    )
    second = proof.have((of_y >= 0) & eq(of_y**3, y * y), halves, zero_power(x=y, a=_TWO_THIRDS))
    proof.qed(first, second)


@lemma(
    "the cube of the bound's factor is at least T·P²",
    [],
    both(P >= 0, rate_factor >= 1, T * P * P <= rate_factor**3),
)
def factor_is_large(proof: Proof) -> None:
    """The factor is max(1, T^(1/3)·P^(2/3)). Also P ≥ 0, as it is at least the Euclidean path."""
    rate = power(T, _THIRD) * power(P, _TWO_THIRDS)
    signs = proof.have((T >= 2) & (P >= 0), setting(), euclidean_below_l1(t=T))
    largest = proof.have((rate_factor >= 1) & (rate_factor >= rate))
    cube = proof.have((rate >= 0) & eq(rate**3, T * P * P), signs, cubed(x=T, y=P, z=rate))
    larger = direct("cubes compare", [c >= 0, eq(c**3, x), z >= c], x <= z**3)
    proof.qed(signs, largest, cube, larger(x=T * P * P, c=rate, z=rate_factor))


@proves(stated.theorem_11)
def _theorem_11(proof: Proof) -> None:
    """With z for the bound's factor, take blocks of T/z rounds, and charge each one R(T)."""
    R = exp_concave_bound(T)
    block_length = T / rate_factor
    balances = direct(
        "the printed rate's block length",
        [z >= 1, z <= x, x * p * p <= z**3, eq(y, x / z)],
        is_balanced(x, p, number(1)),
    )
    large = proof.have(
        both(GD > 0, R >= GD, eq(R, interval_bound(T, eps)), gamma() <= eps),
        setting(),
        gamma_is_below_epsilon(),
        built_in_bound_grows(x=T, y=T, theta=eps),
        interval_bound.unfold(T, eps),
    )
    proof.qed(
        large,
        factor_is_large(),
        long_path(r=R, z=rate_factor),
        balances(x=T, p=P, z=rate_factor, y=block_length),
        built_in_bound_grows(x=block_length, y=T, theta=eps),
        balanced_blocks(r=R, x=1, y=block_length, z=rate_factor, theta=eps),
    )
