"""Proofs of Theorems 3 and 8: one induction on |I|, twice.

Each splits [s, t] into [s, i − 1] and the witness's [i, t]. The paper counts round i twice.
"""

from ..checker.logic import Proof, Reason, Step
from ..checker.terms import Term, both, eq, implies, ln, power, sqrt
from ..model import GD, T, birth, eps, regret, setting
from ..notation import HALF, a, b, c, p, power_3_4, r, s, t, u, v, x, y, z
from ..statements import inequalities
from ..statements import regret as stated
from ..statements import schedules as covers
from ..statements.regret import covering_bound
from .algebra import (
    from_zero_increasing,
    ln_large,
    power_between,
    power_nonnegative,
    root_product,
    summed,
    weakened,
)
from .lemmas_6_and_14 import halved
from .registry import direct, lemma, proves

_L, _length = ln(T), t - s + 1

short_interval = direct(
    "three rounds are within either bound",
    [x >= 0, x <= 3, z >= HALF, c >= 36, p >= 0, eq(x, 0) | (p >= 1)],
    x <= c * sqrt(z) * p,
)
_scaled_up = direct(
    "the recursion, scaled by 6·√(ln T)",
    [v >= 1, r >= 0, c >= 0, c * a + r <= c * b],
    6 * c * v * a + (3 * r + 3 * (v * r)) <= 6 * c * v * b,
)


@lemma(
    "the two parts are within the bound",
    [z >= 1, y >= 0, c >= 0, c * a + sqrt(y) <= c * b],
    6 * c * sqrt(z) * a + (3 * sqrt(y) + 3 * sqrt(z * y)) <= 6 * c * sqrt(z) * b,
)
def two_parts(proof: Proof) -> None:
    roots = proof.have(both(sqrt(z) >= 1, sqrt(y) >= 0))
    proof.qed(roots, root_product(x=z), _scaled_up(v=sqrt(z), r=sqrt(y)))


def _induct(
    proof: Proof, i: Term, constant: int, rest: Term, whole: Term, recurs: Step, *uses: Reason
) -> None:
    """`rest` and `whole` are the powers of the lengths of [s, i − 1] and of [s, t]."""
    factor, piece = 6 * constant * sqrt(_L), covering_bound(t - i)
    fits = proof.have(
        implies(t - s >= 3, factor * rest + piece <= factor * whole),
        recurs,
        ln_large(x=T),
        two_parts(z=_L, y=t - i, c=constant, a=rest, b=whole),
    )
    parts = {"x": regret(u, s, i - 1), "y": regret(u, i, t), "a": factor * rest, "b": piece}
    proof.qed(
        setting(),
        fits,
        *uses,
        proof.earlier(t=i - 1),
        summed(c=GD, z=factor * whole, **parts),
        ln_large(x=T),
        short_interval(x=_length, z=_L, c=6 * constant, p=whole),
        stated.trivial(),
        weakened(c=GD, x=regret(u, s, t), a=_length, b=factor * whole),
    )


@lemma(
    "Theorem 3's recursion",
    [x >= 1, sqrt(x) / 2 <= y, y <= x],
    6 * power_3_4(x - y) + sqrt(y) <= 6 * power_3_4(x + 1),
)
def basic_recursion(proof: Proof) -> None:
    longer = proof.have(power_3_4(x) <= power_3_4(x + 1))
    proof.qed(longer, inequalities.lemma_6(), inequalities.basic_monotone(y=sqrt(x) / 2, z=y))


@proves(stated.theorem_3, induction=_length)
def _theorem_3(proof: Proof) -> None:
    i = birth(covers.basic_covering_expert(s, t))
    rest, whole = power_3_4(i - s), power_3_4(_length)
    recurs = proof.have(
        implies(t - s >= 3, (t - i >= 0) & (6 * rest + sqrt(t - i) <= 6 * whole)),
        covers.lemma_4(),
        basic_recursion(x=t - s, y=t - i),
    )
    sizes = direct(
        "x^(3/4) is not small", [x >= 0], (power_3_4(x) >= 0) & ((x < 1) | (power_3_4(x) >= 1))
    )
    _induct(
        proof,
        i,
        6,
        rest,
        whole,
        recurs,
        sizes(x=_length),
        covers.lemma_4(),
        stated.lemma_7(j=covers.basic_covering_expert(s, t)),
    )


_half = (1 + eps) / 2


@lemma(
    "Theorem 8's recursion",
    [x >= 1, power(x, 1 - eps) / 2 <= y, y <= x],
    8 * power(x - y, _half) + sqrt(y) <= 8 * power(x + 1, _half),
)
def full_recursion(proof: Proof) -> None:
    proof.qed(
        setting(),
        inequalities.lemma_14(e=eps),
        halved(e=eps),
        inequalities.full_monotone(e=eps, y=power(x, 1 - eps) / 2, z=y),
        from_zero_increasing(y=x + 1, a=_half),
    )


@proves(stated.theorem_8, induction=_length)
def _theorem_8(proof: Proof) -> None:
    i = birth(covers.full_covering_expert(s, t))
    rest, whole = power(i - s, _half), power(_length, _half)
    recurs = proof.have(
        implies(t - s >= 3, (t - i >= 0) & (8 * rest + sqrt(t - i) <= 8 * whole)),
        covers.lemma_15(),
        full_recursion(x=t - s, y=t - i),
    )
    sizes = proof.have(
        (whole >= 0) & ((_length < 1) | (whole >= 1)),
        setting(),
        power_nonnegative(x=_length, a=_half),
        power_between(x=_length, a=_half),
    )
    _induct(proof, i, 8, rest, whole, recurs, sizes, covers.lemma_15(), stated.lemma_16())
