"""Proofs of Theorems 3 and 8 and Lemma 12: one induction on |I|, three times.

Each splits [s, t] into [s, i − 1] and the witness's [i, t]. The paper counts round i twice.
"""

from eflh_ref.paper import guarantees

from ..checker.logic import Proof, Step, Use
from ..checker.terms import Term, both, choose, eq, implies, ln, power, sqrt
from ..facts import ln_above, ln_increasing, ln_product
from ..model import (
    EXP_CONCAVE,
    GD,
    K,
    T,
    age,
    alive,
    alpha,
    birth,
    birth_rate,
    births,
    eps,
    numbered,
    regret,
    setting,
)
from ..notation import HALF, SYMBOLIC, a, b, c, j, log2, p, r, s, t, u, v, x, y, z
from ..statements import inequalities
from ..statements import regret as stated
from ..statements import schedules as covers
from ..statements.inequalities import power_3_4
from ..statements.regret import C, logarithmic_expert, rivals
from .algebra import (
    from_zero_increasing,
    ln_large,
    ln_nonnegative,
    ln_one,
    ln_two,
    power_between,
    power_nonnegative,
    root_product,
    scaled,
    summed,
    weakened,
)
from .algorithms_1_and_2 import someone_lives
from .lemmas_6_and_14 import halved
from .periods import lengths_from_two, span_positive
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
    proof: Proof, i: Term, constant: int, rest: Term, whole: Term, recurs: Step, *uses: Use | Step
) -> None:
    """`rest` and `whole` are the powers of the lengths of [s, i − 1] and of [s, t]."""
    factor, piece = 6 * constant * sqrt(_L), guarantees.witness_bound(T, t - i, SYMBOLIC)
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
    i = birth(covers.basic_witness(s, t))
    rest, whole = power_3_4(i - s), power_3_4(_length)
    recurs = proof.have(
        implies(t - s >= 3, (t - i >= 0) & (6 * rest + sqrt(t - i) <= 6 * whole)),
        covers.lemma_4(),
        basic_recursion(x=t - s, y=t - i),
    )
    sizes = direct(
        "x^(3/4) is not small", [x >= 0], (power_3_4(x) >= 0) & ((x < 1) | (power_3_4(x) >= 1))
    )
    _induct(proof, i, 6, rest, whole, recurs, sizes(x=_length), covers.lemma_4(), stated.lemma_7())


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
    i = birth(covers.full_witness(s, t))
    rest, whole = power(i - s, _half), power(_length, _half)
    recurs = proof.have(
        implies(t - s >= 3, (t - i >= 0) & (8 * rest + sqrt(t - i) <= 8 * whole)),
        covers.lemma_15(),
        full_recursion(x=t - s, y=t - i),
    )
    sizes = power_nonnegative(x=_length, a=_half), power_between(x=_length, a=_half)
    _induct(proof, i, 8, rest, whole, recurs, *sizes, covers.lemma_15(), stated.lemma_16())


each_piece, _once = C * (1 + _L) + _L / alpha, ln(K) / alpha


@lemma(
    "the regret from an expert's birth on, in Algorithm 3",
    [EXP_CONCAVE, alive(j, t), t <= T],
    regret(u, birth(j), t) <= each_piece + choose(eq(birth(j), 1), _once, 0),
    given=[logarithmic_expert],
)
def logarithmic_piece(proof: Proof) -> None:
    logs = proof.have(
        both(ln(age(j, t)) <= _L, ln(t) <= _L, ln(rivals(j)) <= choose(eq(birth(j), 1), ln(K), 0)),
        span_positive(),
        numbered(t=1),
        birth_rate(t=1),
        ln_one(),
        *(ln_increasing(x=x, y=y) for x, y in ((age(j, t), T), (t, T), (births(1), K))),
    )
    divided = direct("a sum, divided", [c > 0, x <= a, y <= b], (x + y) / c <= a / c + b / c)
    smaller = direct("a quotient grows", [c > 0, x <= a, y <= 0], (x + y) / c <= a / c)
    proof.qed(
        setting(),
        logs,
        logarithmic_expert(),
        stated.behind_the_mixture(),
        scaled(c=C, x=ln(age(j, t)), y=_L),
        divided(c=alpha, x=ln(t), y=ln(rivals(j)), a=_L, b=ln(K)),
        smaller(c=alpha, x=ln(t), y=ln(rivals(j)), a=_L),
    )


@lemma(
    "the parts of Lemma 12's bound are not negative",
    [EXP_CONCAVE],
    (each_piece >= 0) & (_once >= 0),
    given=[logarithmic_expert],
)
def parts_nonnegative(proof: Proof) -> None:
    signs = proof.have(
        both(C >= 0, _L >= 0, ln(K) >= 0, alpha > 0),
        setting(),
        someone_lives(t=1),
        logarithmic_expert(j=stated.someone(1), t=1),
        lengths_from_two(k=1),
        ln_nonnegative(x=T),
        ln_nonnegative(x=K),
    )
    proof.qed(signs)


counts = direct(
    "pieces, counted",
    [c > 0, z >= 0, x >= 0, x + r * c / 2 <= y],
    (2 * x / c * z >= 0) & (2 * x / c * z + r * z <= 2 * y / c * z),
)


@proves(stated.lemma_12, induction=_length)
def _lemma_12(proof: Proof) -> None:
    witness = covers.full_witness(s, t)
    i, whole = birth(witness), power(_length, eps)
    rest = power(i - s, eps)
    recurs = proof.have(
        implies(t - s >= 2, (rest >= 0) & (rest + eps / 2 <= whole)),
        setting(),
        covers.lemma_15(),
        power_nonnegative(x=i - s, a=eps),
        inequalities.logarithmic_recursion(x=t - s, y=t - i, e=eps),
        from_zero_increasing(x=t - s, y=_length, a=eps),
    )
    short = proof.have(
        implies(t - s < 2, (regret(u, s, t) <= 2 * GD) & (2 * whole / eps * each_piece >= 0)),
        setting(),
        parts_nonnegative(),
        stated.trivial(),
        power_nonnegative(x=_length, a=eps),
        counts(c=eps, z=each_piece, x=whole, y=whole, r=0),
    )
    proof.qed(
        setting(),
        recurs,
        short,
        parts_nonnegative(),
        covers.lemma_15(),
        proof.earlier(t=i - 1),
        logarithmic_piece(j=witness),
        counts(c=eps, z=each_piece, x=rest, y=whole, r=1),
    )


@proves(stated.few_levels)
def _few_levels(proof: Proof) -> None:
    logs = proof.have(
        (log2(2 * T) > 0) & (log2(2 * T) - 1 <= 2 * _L),
        setting(),
        ln_two(),
        ln_large(x=T),
        ln_product(x=2, y=T),
    )
    proof.qed(
        setting(),
        logs,
        covers.full_size(t=1, k=0),
        lengths_from_two(k=1),
        ln_above(x=log2(2 * T)),
        ln_above(x=K),
        scaled(c=eps, x=ln(K), y=K),
    )
