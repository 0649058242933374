"""Proofs of the computed bound, of dynamic regret by blocks, and of Theorem 11's inference."""

from ..checker.logic import Proof, Use
from ..checker.terms import Term, choose, eq, power
from ..facts import triangle
from ..model import (
    EXP_CONCAVE,
    GD,
    G,
    T,
    alive,
    birth,
    dynamic_regret,
    eps,
    fixed_sum,
    moving_sum,
    path,
    regret,
    setting,
)
from ..notation import a, b, c, j, m, n, s, t, u, x, y
from ..statements import partitions as stated
from ..statements import regret as regrets
from ..statements.partitions import (
    E,
    M,
    anchor,
    block_length,
    block_regrets,
    blocks,
    cost,
    cut,
    last,
    logarithmic_piece,
    most_pieces,
    ogd_piece,
    piece_regrets,
    proposition_13,
    tiling,
)
from ..statements.regret import exp_concave_bound, logarithmic_expert
from .algebra import from_zero_increasing, scaled, summed
from .registry import direct, lemma, proves
from .theorems_3_and_8 import counts, each_piece, parts_nonnegative

_j = last(s, t)


def _tile(proof: Proof, piece: Term, *uses: Use) -> None:
    i = birth(_j)
    whole = {"c": GD, "z": cost(s, t)}
    proof.qed(
        setting(),
        tiling(),
        *uses,
        scaled(c=GD, x=0, y=cost(s, t)),
        proof.earlier(t=t - 1),
        regrets.trivial(s=t),
        proof.earlier(t=i - 1),
        summed(x=regret(u, s, t - 1), y=regret(u, t, t), a=cost(s, t - 1), b=1, **whole),
        summed(x=regret(u, s, i - 1), y=regret(u, i, t), a=cost(s, i - 1), b=piece, **whole),
    )


@proves(stated.computed_bound, induction=t - s + 1)
def _computed_bound(proof: Proof) -> None:
    _tile(proof, ogd_piece(_j), regrets.ogd(j=_j), regrets.behind_an_expert(j=_j))


@lemma(
    "Algorithm 3's piece, in units of G·D",
    [EXP_CONCAVE, alive(j, t)],
    regret(u, birth(j), t) <= GD * logarithmic_piece(j),
    given=[logarithmic_expert],
)
def in_units(proof: Proof) -> None:
    proof.qed(setting(), logarithmic_expert(), regrets.behind_the_mixture())


@proves(stated.computed_logarithmic_bound, induction=t - s + 1)
def _computed_logarithmic_bound(proof: Proof) -> None:
    _tile(proof, logarithmic_piece(_j), in_units(j=_j))


@lemma(
    "within a block, the first comparator is nearly as good as the moving one",
    [s >= 1, s <= t],
    dynamic_regret(s, t) <= regret(s, s, t) + G * (t - s) * (path(t) - path(s)),
    induction=t - s,
)
def one_block(proof: Proof) -> None:
    proof.qed(
        setting(),
        moving_sum.unfold(t),
        fixed_sum.unfold(s, t),
        triangle(),
        triangle(s=t - 1),
        proof.earlier(t=t - 1),
        scaled(c=G, x=0, y=t - 1 - s),
        scaled(c=G * (t - 1 - s), x=path(t - 1), y=path(t)),
    )


@proves(stated.dynamic_bound, induction=m - 1)
def _dynamic_bound(proof: Proof) -> None:
    first, final = cut(m - 1) + 1, cut(m)
    start = choose(eq(m, 1), 1, cut(m - 1))
    wider = direct(
        "a block's drift",
        [c > 0, a >= 0, a <= b, x >= 0, x <= y],
        c * a * x <= c * b * y,
    )
    drift = path(final) - path(start)
    block = proof.have(
        dynamic_regret(first, final)
        <= regret(first, first, final) + G * (block_length - 1) * drift,
        setting(),
        blocks(n=m),
        blocks(n=m - 1),
        one_block(s=first, t=final),
        triangle(s=first, t=final),
        triangle(s=start, t=first),
        wider(c=G, a=final - first, b=block_length - 1, x=path(final) - path(first), y=drift),
    )
    proof.qed(block, block_regrets.unfold(m), block_regrets.unfold(0), proof.earlier(m=m - 1))


_most = exp_concave_bound(T) + E
_GIVEN = [proposition_13, logarithmic_expert]


@lemma(
    "no piece costs more than the whole game's bound",
    [EXP_CONCAVE, s >= 1, s <= t, t <= T],
    (regret(u, s, t) <= exp_concave_bound(T)) & (exp_concave_bound(T) >= 0),
    given=[logarithmic_expert],
)
def any_piece(proof: Proof) -> None:
    short, long = power(t - s + 1, eps), power(T, eps)
    proof.qed(
        setting(),
        regrets.lemma_12(),
        parts_nonnegative(),
        from_zero_increasing(x=t - s + 1, y=T, a=eps),
        counts(c=eps, z=each_piece, x=short, y=long, r=0),
    )


@lemma("the pieces add up", [EXP_CONCAVE, n >= 0, n <= M], piece_regrets(n) <= n * _most, n, _GIVEN)
def pieces(proof: Proof) -> None:
    proof.qed(
        piece_regrets.unfold(n),
        proposition_13(),
        proof.earlier(n=n - 1),
        any_piece(u=anchor(n), s=cut(n - 1) + 1, t=cut(n)),
    )


@proves(stated.theorem_11)
def _theorem_11(proof: Proof) -> None:
    proof.qed(
        setting(),
        proposition_13(),
        pieces(n=M),
        any_piece(s=1, t=1),
        scaled(c=_most, x=M, y=most_pieces),
    )
