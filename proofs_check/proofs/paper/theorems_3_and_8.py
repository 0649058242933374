"""Theorems 3 and 8, which share one induction on the interval's length.

The covering expert of [s, t] is born in some round i. The induction bounds the regret on [s,
i − 1], and Lemma 7 or 16 that on [i, t]. The paper's split counts round i twice.
"""

from ...statements import inequalities
from ...statements import regret as stated
from ...statements import schedules as covers
from ...statements.regret import covering_bound, length
from ..prelude import *
from .lemmas_6_and_14 import halving_the_base

_ln_T = ln(T)

short_interval = direct(
    "three rounds are within either bound",
    [x >= 0, x <= 3, z >= HALF, c >= 36, p >= 0, eq(x, 0) | (p >= 1)],
    x <= c * sqrt(z) * p,
)


@lemma(
    "the two parts are within the bound",
    [z >= 1, y >= 0, c >= 0, c * a + sqrt(y) <= c * b],
    6 * c * sqrt(z) * a + (3 * sqrt(y) + 3 * sqrt(z * y)) <= 6 * c * sqrt(z) * b,
)
def two_parts(proof: Proof) -> None:
    """Multiply the recursion by 6·√(ln T).

    Here z is ln T, and since z ≥ 1, the covering expert's 3·√y + 3·√(z·y) is at most 6·√z·√y.
    """
    roots = proof.have(both(sqrt(z) >= 1, sqrt(y) >= 0))
    proof.qed(roots, root_product(x=z))


def _induct(
    proof: Proof, i: Term, constant: int, rest: Term, whole: Term, recurs: Step, *uses: Reason
) -> None:
    """Write the induction for the bound 6·`constant`·√(ln T) times a power of the length.

    The covering expert is born in round `i`. `rest` and `whole` are that power for [s, i − 1] and
    for [s, t], and the step `recurs` is the recursion between them. `uses` holds the lemmas on the
    covering expert and on the powers' signs. Up to three rounds are left to the trivial bound.
    """
    factor, piece = 6 * constant * sqrt(_ln_T), covering_bound(t - i)
    fits = proof.have(
        implies(t - s >= 3, factor * rest + piece <= factor * whole),
        recurs,
        ln_large(x=T),
        two_parts(z=_ln_T, y=t - i, c=constant, a=rest, b=whole),
    )
    parts = {"x": regret(u, s, i - 1), "y": regret(u, i, t), "a": factor * rest, "b": piece}
    proof.qed(
        setting(),
        fits,
        *uses,
        proof.earlier(t=i - 1),
        root(x=_ln_T),
        summed(c=GD, z=factor * whole, **parts),
        ln_large(x=T),
        short_interval(x=length, z=_ln_T, c=6 * constant, p=whole),
        stated.trivial(),
        weakened(c=GD, x=regret(u, s, t), a=length, b=factor * whole),
    )


@lemma(
    "Theorem 3's recursion",
    [x >= 1, sqrt(x) / 2 <= y, y <= x],
    6 * power_3_4(x - y) + sqrt(y) <= 6 * power_3_4(x + 1),
)
def basic_recursion(proof: Proof) -> None:
    """Lemma 6 is the case of the shortest piece, y = √x/2, and a longer piece does no worse."""
    longer = proof.have(power_3_4(x) <= power_3_4(x + 1))
    proof.qed(longer, inequalities.lemma_6(), inequalities.basic_monotone(y=sqrt(x) / 2, z=y))


@proves(stated.theorem_3, induction=t - s)
def _theorem_3(proof: Proof) -> None:
    """Split the interval at the birth of Lemma 4's expert.

    Lemma 7 bounds the rounds from there on, the induction bounds those before, and Lemma 6 adds the
    two.
    """
    i = birth(covers.basic_covering_expert(s, t))
    rest, whole = power_3_4(i - s), power_3_4(length)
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
        sizes(x=length),
        sizes(x=i - s),
        covers.lemma_4(),
        stated.lemma_7(j=covers.basic_covering_expert(s, t)),
    )


_exponent = (1 + eps) / 2


@lemma(
    "Theorem 8's recursion",
    [x >= 1, power(x, 1 - eps) / 2 <= y, y <= x],
    8 * power(x - y, _exponent) + sqrt(y) <= 8 * power(x + 1, _exponent),
)
def full_recursion(proof: Proof) -> None:
    """Lemma 14 is the case of the shortest piece, y = x^(1−ε)/2, and a longer one does no worse."""
    proof.qed(
        setting(),
        inequalities.lemma_14(e=eps),
        halving_the_base(e=eps),
        inequalities.full_monotone(e=eps, y=power(x, 1 - eps) / 2, z=y),
        base_increasing_from_zero(y=x + 1, a=_exponent),
    )


@proves(stated.theorem_8, induction=t - s)
def _theorem_8(proof: Proof) -> None:
    """Split the interval at the birth of Lemma 15's expert.

    Lemma 16 bounds the rounds from there on, the induction bounds those before, and Lemma 14 adds
    the two.
    """
    i = birth(covers.full_covering_expert(s, t))
    rest, whole = power(i - s, _exponent), power(length, _exponent)
    recurs = proof.have(
        implies(t - s >= 3, (t - i >= 0) & (8 * rest + sqrt(t - i) <= 8 * whole)),
        covers.lemma_15(),
        full_recursion(x=t - s, y=t - i),
    )
    sizes = proof.have(
        (whole >= 0) & ((length < 1) | (whole >= 1)),
        setting(),
        power_between(x=length, a=_exponent),
    )
    _induct(
        proof,
        i,
        8,
        rest,
        whole,
        recurs,
        sizes,
        power_nonnegative(x=i - s, a=_exponent),
        covers.lemma_15(),
        stated.lemma_16(),
    )
