"""Propositions 9 and 10, and the remark between them.

They are about the recursion alone. A piece is the rounds at the end of an interval that one expert
covers.
"""

from ...statements import lower_bounds as stated
from ...statements.lower_bounds import C1, exponent, factor, gamma, horizon, piece, slow_sum
from ..prelude import *

power_of_one = direct(
    "a power of 1",
    [],
    eq(power(1, a), 1),
    real_power(x=1),
    ln_one(),
    ln_increasing(x=power(1, a), y=1),
)


@proves(stated.proposition_9, induction=n - 1)
def _proposition_9(proof: Proof) -> None:
    """Induct on the length n.

    Over the last piece, the concave lower bound rises by no more than that piece's cost C1·√piece,
    because the piece is short.
    """
    signs = proof.have(both(factor > 0, factor <= C1, exponent <= 1), stated.constants())
    inverse_slope, rise = power(n, 1 - exponent), power(n, exponent) - power(n - piece(n), exponent)
    halves = proof.have(eq(1 / stated.root, (1 - exponent) + (1 - exponent)), stated.constants())
    squared = proof.have(
        (inverse_slope > 0) & eq(inverse_slope * inverse_slope, power(n, 1 / stated.root)),
        halves,
        real_power(x=n, a=1 - exponent),
        power_sum(x=n, a=1 - exponent, b=1 - exponent, c=1 / stated.root),
    )
    covered = proof.have(
        implies(n >= 2, factor * rise <= C1 * sqrt(piece(n))),
        stated.constants(),
        stated.recursion(),
        signs,
        squared,
        rises_at_most(x=n - piece(n), y=n, a=exponent),
    )
    proof.qed(
        stated.constants(),
        stated.recursion(),
        signs,
        covered,
        power_of_one(a=exponent),
        proof.earlier(n=n - piece(n)),
    )


@proves(stated.no_smaller_power)
def _no_smaller_power(proof: Proof) -> None:
    """Split Proposition 9's power of n into n^b and the rest, which exceeds c by hypothesis."""
    proof.qed(
        stated.proposition_9(),
        real_power(x=n, a=b),
        power_sum(x=n, a=exponent - b, b=b, c=exponent),
    )


inverse_root_falls = direct(
    "1/√x falls",
    [x >= 1, x <= y],
    both(1 / sqrt(y) > 0, 1 / sqrt(y) <= 1 / sqrt(x), 1 / sqrt(x) <= 1),
)


@lemma(
    "the last k terms of Σ 1/√piece",
    [m >= 1, k >= 0, k <= n, n <= m],
    slow_sum(n - k) + k * (1 / sqrt(piece(m))) <= slow_sum(n),
    induction=k,
    given=[stated.growing],
)
def last_terms(proof: Proof) -> None:
    """Induct on k. The pieces never shrink, so each of these terms is at least 1/√piece(m)."""
    first = n - k + 1
    proof.qed(
        slow_sum.unfold(first),
        stated.growing(m=first, n=m),
        inverse_root_falls(x=piece(first), y=piece(m)),
        proof.earlier(k=k - 1),
    )


@lemma(
    "the growth of Σ 1/√piece",
    [m >= 1, n >= 0],
    slow_sum(n) <= least(n, m) + n * (1 / sqrt(piece(m))),
    induction=n,
    given=[stated.growing],
)
def slow_sum_growth(proof: Proof) -> None:
    """Induct on n.

    Each of the first m terms is at most 1, and each later one is at most 1/√piece(m).
    """
    proof.qed(
        slow_sum.unfold(n),
        stated.growing(),
        stated.growing(m=n, n=m),
        stated.growing(n=m),
        proof.earlier(n=n - 1),
        inverse_root_falls(x=piece(m), y=piece(n)),
        inverse_root_falls(x=piece(n), y=piece(m)),
    )


@proves(stated.vanishing_is_possible)
def _vanishing_is_possible(proof: Proof) -> None:
    """The last piece(n) terms of the sum add up to at least √piece(n), which is the recursion.

    The upper bound is the lemma above.
    """
    roots = direct(
        "dividing by a root",
        [x >= 1],
        eq(x * (1 / sqrt(x)), sqrt(x)) & eq(y * (1 / sqrt(x)), y / sqrt(x)),
    )
    proof.qed(
        stated.growing(),
        last_terms(m=n, k=piece(n)),
        slow_sum_growth(),
        roots(x=piece(n)),
        roots(x=piece(m), y=n),
    )


@proves(stated.bounded_solution_recurs)
def _bounded_solution_recurs(proof: Proof) -> None:
    """z3 decides this directly. Its core is (1 + √2)·√(p/2) + √(p/2) = (1 + √2)·√p."""
    proof.qed()


gamma_is_in_range = direct(
    "the exponent of the piece",
    stated.EXPONENTS,
    both(gamma > 0, gamma <= 1, eq(1 - b, gamma * (1 - a))),
)
_piece = power(y, gamma)


@proves(stated.proposition_10)
def _proposition_10(proof: Proof) -> None:
    """By its tangent, y^β falls by at least β·x/y^(1−β) over a piece x.

    The piece is chosen so that x^(1−α) = y^(1−β), which makes that fall β·x^α.
    """
    sized = proof.have(
        both(_piece > 0, _piece <= y, eq(power(_piece, 1 - a), power(y, 1 - b))),
        gamma_is_in_range(),
        power_between(x=y, a=gamma),
        power_power(x=y, a=gamma, b=1 - a, c=1 - b),
    )
    positive = proof.have(power(_piece, a) > 0, sized, real_power(x=_piece))
    proof.qed(
        sized, positive, complementary_powers(x=_piece), power_below_tangent(x=y - _piece, a=b)
    )


@proves(stated.overhead)
def _overhead(proof: Proof) -> None:
    """The exponent γ is 1/ρ, so it takes each length 2^(ρ^(k+1)) to the one before.

    Two logarithms of 2^(ρ^k) ≤ T bound the number of levels.
    """
    ratio = proof.have((r > 0) & eq(r * gamma, 1))
    this, following = power(r, k), power(r, k + 1)
    back = proof.have(
        eq(this, following * gamma), ratio, power_sum(x=r, a=k, b=1, c=k + 1), powers_0_and_1(x=r)
    )
    below = proof.have(
        this <= log2(horizon), real_power(x=2, a=this), power_of_2(x=this, y=horizon)
    )
    proof.qed(
        ratio,
        back,
        below,
        power_power(x=2, a=following, b=gamma, c=this),
        real_power(x=r, a=k),
        ln_increasing(x=this, y=log2(horizon)),
    )


@proves(stated.shorter_pieces_fail)
def _shorter_pieces_fail(proof: Proof) -> None:
    """Over a piece x, y^β falls by at most x/y^(1−β).

    For so short a piece, that is less than β·x^α/2.
    """
    inverse_slope = power(y, 1 - b)
    small = power(c, 1 - a)
    short = proof.have(
        (inverse_slope > 0) & (power(x, 1 - a) <= small * inverse_slope),
        gamma_is_in_range(),
        real_power(x=y, a=gamma),
        real_power(x=y, a=1 - b),
        base_increasing(y=c * _piece, a=1 - a),
        power_power(x=y, a=gamma, b=1 - a, c=1 - b),
        power_product(x=c, y=_piece, z=c * _piece, a=1 - a),
    )
    proof.qed(short, complementary_powers(), rises_at_most(x=y - x, a=b))
