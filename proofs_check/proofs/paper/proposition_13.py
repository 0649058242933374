"""Proposition 13 fails on a loss whose kink drifts by 1/T in each round.

The game is cut into pieces, and each is played at one fixed point. That point loses about m²/(4T)
on a piece of m rounds, so M pieces lose about T/(4M), which is too much.
"""

from fractions import Fraction

from ...statements import kink as stated
from ...statements.kink import FEW_PIECES, LONG_ENOUGH, anchor, excess, kink, kink_sum, pieces
from ...statements.partitions import M, cut
from ..prelude import *


@proves(stated.kink_is_allowed)
def _kink_is_allowed(proof: Proof) -> None:
    """z3 decides this directly, by cases on the side of the kink that each point lies on."""
    proof.qed()


@lemma(
    "a fixed point loses (m² − 1)/(4T) on m rounds",
    [T >= 2, s >= 0, s <= t],
    (t - s) * (t - s) - 1 <= 4 * T * (kink_sum(x, t) - kink_sum(x, s)),
    induction=t - s,
)
def one_piece_loses(proof: Proof) -> None:
    """Induct on the number m of rounds, taking off the first and the last.

    Their kinks are (m − 1)/T apart, so any point loses at least that much in those two rounds.
    """
    far = direct(
        "no point is near the kinks of both end rounds",
        [c > 0, eq(p, kink(x, a / c)), eq(r, kink(x, b / c))],
        (b - a <= c * (p + r)) & (c * r >= 0),
    )
    first, final = kink_sum(x, s + 1) - kink_sum(x, s), kink_sum(x, t) - kink_sum(x, t - 1)
    ends = proof.have(
        implies(s < t, (t - s - 1 <= T * (first + final)) & (T * final >= 0)),
        kink_sum.unfold(x, s + 1),
        kink_sum.unfold(x, t),
        far(c=T, a=s + 1, b=t, p=first, r=final),
    )
    claim = (t - s) * (t - s) - 1 <= 4 * T * (kink_sum(x, t) - kink_sum(x, s))
    few = proof.have(implies(t - s <= 1, T * (kink_sum(x, t) - kink_sum(x, s)) >= 0), ends)
    short = proof.have(implies(t - s <= 1, claim), few)
    long = proof.have(implies(t - s >= 2, claim), ends, proof.earlier(s=s + 1, t=t - 1))
    proof.qed(short, long)


@lemma(
    "the pieces lose least when they are equal",
    [T >= 2, M >= 1, n >= 0, n <= M],
    2 * y * cut(n) - n * (y * y + 1) <= 4 * T * excess(n),
    induction=n,
    given=[pieces],
)
def all_pieces_lose(proof: Proof) -> None:
    """Induct on the number n of pieces.

    A piece of m rounds has m² ≥ 2·y·m − y² for any y, and these bounds are linear in m, so they add
    up.
    """
    proof.qed(
        pieces(),
        pieces(n=1),
        excess.unfold(n),
        one_piece_loses(x=anchor(n), s=cut(n - 1), t=cut(n)),
        square_is_nonnegative(c=1, x=cut(n) - cut(n - 1) - y),
        proof.earlier(n=n - 1),
    )


_ln_T = ln(T)
# What Proposition 13 allows each piece to lose, with its Õ(1) written as c·(ln T)^a.
_overhead = c * power(_ln_T, a)


@lemma(
    "T outgrows the pieces and their overhead",
    [*FEW_PIECES, LONG_ENOUGH],
    (_overhead >= 1) & (5 * (M * M) * _overhead < T),
)
def horizon_outgrows_pieces(proof: Proof) -> None:
    """Compare logarithms.

    M² is at most c²·T^(2/3), and (ln T)^a is at most a constant times T^(1/6). The horizon is long
    enough for the last T^(1/6) to exceed the constants.
    """
    large = proof.have(_ln_T >= 1, ln_large(x=5), ln_nonnegative(x=c), ln_nonnegative(x=6 * a))
    overhead_logarithm = proof.have(
        (_overhead >= 1) & eq(ln(_overhead), ln(c) + a * ln(_ln_T)),
        large,
        exponent_increasing(x=_ln_T, a=0, b=a),
        powers_0_and_1(x=_ln_T),
        real_power(x=_ln_T),
        ln_product(x=c, y=power(_ln_T, a)),
    )
    grows_slowly = proof.have(
        a * ln(_ln_T) <= a * ln(6 * a) + _ln_T / 6,
        large,
        proof.have(_ln_T / (6 * a) > 0, large),
        ln_quotient(x=_ln_T, y=6 * a),
        ln_above(x=_ln_T / (6 * a)),
    )
    cube_root = power(T, Fraction(1, 3))
    few = proof.have(
        ln(M) <= ln(c) + _ln_T / 3,
        real_power(x=T, a=Fraction(1, 3)),
        ln_product(x=c, y=cube_root),
        ln_increasing(x=M, y=c * cube_root),
    )
    whole = 5 * (M * M) * _overhead
    logs = proof.have(
        (whole > 0) & eq(ln(whole), ln(5) + 2 * ln(M) + ln(_overhead)),
        overhead_logarithm,
        ln_product(x=M, y=M),
        ln_product(x=5, y=M * M),
        ln_product(x=5 * (M * M), y=_overhead),
    )
    proof.qed(overhead_logarithm, grows_slowly, few, logs, ln_increasing(x=whole, y=T))


@proves(stated.proposition_13_fails)
def _proposition_13_fails(proof: Proof) -> None:
    """At y = T/M, the pieces lose at least T/(4M) − M/(4T).

    That exceeds M times the overhead that the proposition allows for each.
    """
    beats = direct(
        "equal pieces lose too much",
        [
            x >= 2,
            y >= 1,
            c >= 1,
            5 * (y * y) * c < x,
            eq(r, x),
            2 * (x / y) * r - y * (x / y * (x / y) + 1) <= 4 * x * z,
        ],
        z > y * c,
    )
    proof.qed(
        pieces(n=1),
        horizon_outgrows_pieces(),
        all_pieces_lose(n=M, y=T / M),
        beats(x=T, y=M, c=_overhead, r=cut(M), z=excess(M)),
    )
