"""Lemma 12: the induction of Theorem 3, with a logarithmic cost for each piece."""

from ..checker.logic import Proof
from ..checker.terms import both, choose, eq, implies, ln, power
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
    births,
    eps,
    inside,
    regret,
    setting,
    start,
)
from ..notation import HALF, a, b, c, j, log2, n, p, r, s, t, u, v, x, y, z
from ..statements import inequalities
from ..statements import regret as stated
from ..statements import schedules as covers
from ..statements.experts import C, built_in_expert, logarithmic_expert
from ..statements.regret import rivals
from .algebra import (
    from_zero_increasing,
    ln_large,
    ln_nonnegative,
    ln_one,
    ln_two,
    power_between,
    power_nonnegative,
    scaled,
)
from .births import birth_rate, numbered, span_positive
from .periods import lengths_from_two
from .registry import direct, lemma, proves
from .weighted_means import someone_lives

_L, _length = ln(T), t - s + 1
each_piece, _once = C * (1 + _L) + _L / alpha, ln(K) / alpha


@lemma(
    "the regret from an expert's birth on, in Algorithm 3",
    [EXP_CONCAVE, inside(u), alive(j, t), t <= T],
    regret(u, birth(j), t) <= each_piece + choose(eq(birth(j), 1), _once, 0),
    given=[logarithmic_expert],
)
def from_birth(proof: Proof) -> None:
    logs = proof.have(
        both(ln(age(j, t)) <= _L, ln(t) <= _L, ln(rivals(j)) <= choose(eq(birth(j), 1), ln(K), 0)),
        span_positive(),
        numbered(t=1),
        birth_rate(t=1),
        ln_one(),
        ln_increasing(x=age(j, t), y=T),
        ln_increasing(x=t, y=T),
        ln_increasing(x=births(1), y=K),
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
        logarithmic_expert(j=stated.someone(1), t=1, u=start),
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
    witness = covers.full_covering_expert(s, t)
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
    one_more = proof.have(
        implies(
            t - s >= 2,
            (2 * rest / eps * each_piece >= 0)
            & (2 * rest / eps * each_piece + each_piece <= 2 * whole / eps * each_piece),
        ),
        setting(),
        recurs,
        parts_nonnegative(),
        counts(c=eps, z=each_piece, x=rest, y=whole, r=1),
    )
    covered = proof.have(
        implies(t - s >= 2, both(alive(witness, t), s <= i, i < t)), covers.lemma_15()
    )
    last_piece = proof.have(
        implies(t - s >= 2, regret(u, i, t) <= each_piece + choose(eq(i, 1), _once, 0)),
        covered,
        from_birth(j=witness),
    )
    nothing = proof.have(implies(eq(i, s), eq(regret(u, s, i - 1), 0)))
    before = proof.have(
        implies(t - s >= 2, regret(u, s, i - 1) <= stated.exp_concave_bound(i - s)),
        covered,
        proof.earlier(t=i - 1),
    )
    signs = proof.have((GD > 0) & (_once >= 0), setting(), parts_nonnegative())
    proof.qed(signs, short, covered, last_piece, nothing, before, one_more)


@lemma("the levels are few", [EXP_CONCAVE], ln(K) * eps <= 4 * _L)
def few_levels(proof: Proof) -> None:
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


@proves(stated.lemma_12_built_in)
def _lemma_12_built_in(proof: Proof) -> None:
    proof.qed(stated.lemma_12().granted(built_in_expert))


@proves(stated.lemma_12_rate)
def _lemma_12_rate(proof: Proof) -> None:
    grown, per_alpha = power(n, eps), 1 / alpha
    unit = grown * _L / eps
    sizes = proof.have(
        both(_L >= HALF, grown >= 1, per_alpha > 0),
        setting(),
        ln_large(x=T),
        power_between(x=n, a=eps),
    )

    @lemma(
        "the pieces' part",
        [c >= 0, a > 0, z >= HALF, x >= 1, y > 0],
        2 * x / y * (c * (1 + z) + z / a) <= (6 * c + 2 / a) * (x * z / y),
    )
    def pieces_(part: Proof) -> None:
        count = part.have(2 * x / y >= 0)
        each = part.have(c * (1 + z) + z / a <= (3 * c + 1 / a) * z)
        same = part.have(eq(2 * x / y * ((3 * c + 1 / a) * z), (6 * c + 2 / a) * (x * z / y)))
        grows = scaled(c=2 * x / y, x=c * (1 + z) + z / a, y=(3 * c + 1 / a) * z)
        part.qed(count, each, same, grows)

    @lemma(
        "the first weight's part",
        [a > 0, z >= HALF, x >= 1, y > 0, v * y <= 4 * z],
        v / a <= 4 / a * (x * z / y),
    )
    def once(part: Proof) -> None:
        plain = part.have(v <= 4 * (x * z / y), part.have(z <= x * z))
        divided = direct("an inequality, divided", [a > 0, v <= 4 * p], v / a <= 4 / a * p)
        part.qed(plain, divided(p=x * z / y))

    rest = direct(
        "the short interval's part",
        [c > 0, z >= HALF, x >= 1, y > 0, y < 1],
        2 * c <= 4 * c * (x * z / y),
    )
    gathered = proof.have(
        eq(
            (6 * C + 6 / alpha + 4 * GD) * unit,
            (6 * C + 2 / alpha) * unit + 4 / alpha * unit + 4 * GD * unit,
        ),
        setting(),
    )
    proof.qed(
        setting(),
        sizes,
        gathered,
        few_levels(),
        pieces_(c=C, a=alpha, z=_L, x=grown, y=eps),
        once(a=alpha, z=_L, x=grown, y=eps, v=ln(K)),
        rest(c=GD, z=_L, x=grown, y=eps),
    )
