"""Proposition 13 fails on the drifting kink."""

from fractions import Fraction

from ..checker.logic import Proof
from ..checker.terms import eq, implies, ln, power
from ..facts import ln_above, ln_increasing, ln_product, real_power
from ..model import T
from ..notation import a, b, c, n, p, r, s, t, x, y, z
from ..statements import kink as stated
from ..statements.kink import FEW_PIECES, LONG_ENOUGH, anchor, excess, kink, kink_sum, pieces
from ..statements.partitions import M, cut
from .algebra import (
    exponent_increasing,
    ln_large,
    ln_nonnegative,
    ln_quotient,
    positive_product,
    power_ends,
    scaled,
    squares_count,
)
from .registry import direct, lemma, proves


@proves(stated.kink_is_allowed)
def _kink_is_allowed(proof: Proof) -> None:
    proof.qed()


@lemma(
    "a fixed point loses (m² − 1)/(4T) on m rounds",
    [T >= 2, s >= 0, s <= t],
    (t - s) * (t - s) - 1 <= 4 * T * (kink_sum(x, t) - kink_sum(x, s)),
    induction=t - s,
)
def one_stretch(proof: Proof) -> None:
    far = direct(
        "the two end rounds pull apart",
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
    none = proof.have(implies(eq(t, s), eq(kink_sum(x, t), kink_sum(x, s))))
    one = proof.have(implies(eq(t, s + 1), eq(kink_sum(x, t - 1), kink_sum(x, s))))
    few = proof.have(
        implies(t - s <= 1, T * (kink_sum(x, t) - kink_sum(x, s)) >= 0), ends, none, one
    )
    proof.qed(ends, few, proof.earlier(s=s + 1, t=t - 1))


@lemma(
    "the pieces lose least when they are equal",
    [T >= 2, M >= 1, n >= 0, n <= M],
    2 * y * cut(n) - n * (y * y + 1) <= 4 * T * excess(n),
    induction=n,
    given=[pieces],
)
def all_stretches(proof: Proof) -> None:
    proof.qed(
        pieces(),
        pieces(n=1),
        excess.unfold(n),
        one_stretch(x=anchor(n), s=cut(n - 1), t=cut(n)),
        squares_count(c=1, x=cut(n) - cut(n - 1) - y),
        proof.earlier(n=n - 1),
    )


_L = ln(T)
_overhead = c * power(_L, a)


@lemma(
    "T outgrows the pieces and their overhead",
    [*FEW_PIECES, LONG_ENOUGH],
    (_overhead >= 1) & (5 * (M * M) * _overhead < T),
)
def outgrows(proof: Proof) -> None:
    large = proof.have(
        _L >= 1,
        ln_large(x=5),
        ln_nonnegative(x=c),
        ln_nonnegative(x=6 * a),
        scaled(c=a, x=0, y=ln(6 * a)),
    )
    heavy = proof.have(
        (_overhead >= 1) & eq(ln(_overhead), ln(c) + a * ln(_L)),
        large,
        exponent_increasing(x=_L, a=0, b=a),
        power_ends(x=_L),
        real_power(x=_L),
        scaled(x=1, y=power(_L, a)),
        ln_product(x=c, y=power(_L, a)),
    )
    bent = direct(
        "a logarithm below its tangent", [a >= 1, x - y <= z / (6 * a) - 1], a * x <= a * y + z / 6
    )
    slowly = proof.have(
        a * ln(_L) <= a * ln(6 * a) + _L / 6,
        large,
        proof.have(_L / (6 * a) > 0, large),
        ln_quotient(x=_L, y=6 * a),
        ln_above(x=_L / (6 * a)),
        bent(x=ln(_L), y=ln(6 * a), z=_L),
    )
    root_ = power(T, Fraction(1, 3))
    few = proof.have(
        ln(M) <= ln(c) + _L / 3,
        real_power(x=T, a=Fraction(1, 3)),
        ln_product(x=c, y=root_),
        ln_increasing(x=M, y=c * root_),
    )
    whole = 5 * (M * M) * _overhead
    logs = proof.have(
        (whole > 0) & eq(ln(whole), ln(5) + 2 * ln(M) + ln(_overhead)),
        heavy,
        positive_product(x=M, y=M),
        positive_product(x=5 * (M * M), y=_overhead),
        ln_product(x=M, y=M),
        ln_product(x=5, y=M * M),
        ln_product(x=5 * (M * M), y=_overhead),
    )
    proof.qed(heavy, slowly, few, logs, ln_increasing(x=whole, y=T))


@proves(stated.proposition_13_fails)
def _proposition_13_fails(proof: Proof) -> None:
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
        outgrows(),
        all_stretches(n=M, y=T / M),
        beats(x=T, y=M, c=_overhead, r=cut(M), z=excess(M)),
    )
