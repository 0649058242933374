"""The computed bound, and the dynamic regret of a game that is cut into blocks.

The computed bound cuts an interval into single rounds and pieces. A piece is the first rounds of
one expert's life.
"""

from ...statements import partitions as stated
from ...statements import regret as regrets
from ...statements.experts import built_in_expert, logarithmic_expert, ogd
from ...statements.partitions import *
from ..prelude import *
from ..shared.path_lengths import path_grows

# The expert of the last piece of [s, t], if the table ends that interval with a piece.
_last = last_expert(s, t)


def _induct(proof: Proof, piece: Term, *uses: Use) -> None:
    """Write the induction which shows that the table `cost` bounds the regret on [s, t].

    The interval ends with a single round, which costs at most 1, or with an expert's piece. That
    costs at most `piece`, by the reasons in `uses`. Costs are in units of G·D.
    """
    i = birth(_last)
    parts = {"x": regret(u, s, i - 1), "y": regret(u, i, t), "a": cost(s, i - 1), "b": piece}
    proof.qed(
        setting(),
        cost_table(),
        *uses,
        proof.earlier(t=t - 1),
        regrets.trivial(s=t),
        proof.earlier(t=i - 1),
        summed(c=GD, z=cost(s, t), **parts),
    )


@proves(stated.computed_bound, induction=t - s + 1)
def _computed_bound(proof: Proof) -> None:
    """A piece costs at most OGD's own regret, plus the play's regret against that expert."""
    _induct(proof, ogd_piece(_last), ogd(j=_last), regrets.multiplicative_weights_regret(j=_last))


@lemma(
    "Algorithm 3's piece, in units of G·D",
    [EXP_CONCAVE, inside(u), alive(j, t)],
    regret(u, birth(j), t) <= GD * logarithmic_piece(j),
    given=[logarithmic_expert],
)
def piece_in_units(proof: Proof) -> None:
    """Add the expert's own regret to the play's regret against it, and divide by G·D."""
    proof.qed(setting(), logarithmic_expert(), regrets.exponential_weights_regret())


@proves(stated.computed_logarithmic_bound, induction=t - s + 1)
def _computed_logarithmic_bound(proof: Proof) -> None:
    """Induct on the interval's length, with the cost of a piece that the lemma above gives."""
    _induct(proof, logarithmic_piece(_last), piece_in_units(j=_last))


@proves(stated.computed_built_in_bound)
def _computed_built_in_bound(proof: Proof) -> None:
    """The built-in experts are proved to have the logarithmic regret that the general bound
    assumes.
    """
    proof.qed(stated.computed_logarithmic_bound().granted(built_in_expert))


@lemma(
    "a loss changes by at most G along the comparators' path",
    [t >= 1, s >= 1, s <= m],
    (path(s) <= path(m))
    & (fixed_loss(comparator(s), t) - fixed_loss(comparator(m), t) <= G * (path(m) - path(s))),
    induction=m - s,
)
def along_the_path(proof: Proof) -> None:
    """Induct on m.

    The loss is G-Lipschitz, so each move of the comparator changes it by at most G times the
    distance.
    """
    old, new = comparator(m - 1), comparator(m)
    distance = sqrt(square(new - old))
    one_move = proof.have(
        implies(m >= 2, fixed_loss(old, t) - fixed_loss(new, t) <= G * distance),
        setting(),
        distance_is_a_root(X=new - old),
        comparators(t=m - 1),
        comparators(t=m),
        convex(X=old, Y=new),
        inner_product_bound(X=gradient(loss(t), old), Y=new - old, a=G, b=distance),
    )
    proof.qed(one_move, path_grows(t=m), proof.earlier(m=m - 1))


@lemma(
    "within a block, the first comparator is nearly as good as the moving one",
    [s >= 1, s <= t],
    dynamic_regret(s, t) <= regret(comparator(s), s, t) + G * (t - s) * (path(t) - path(s)),
    induction=t - s,
)
def one_block(proof: Proof) -> None:
    """Induct on t.

    In each round after the first, the block's first comparator loses at most G times the block's
    path more than the moving one.
    """
    proof.qed(
        setting(),
        moving_sum.unfold(t),
        fixed_sum.unfold(comparator(s), t),
        along_the_path(m=t),
        along_the_path(s=t - 1, m=t),
        proof.earlier(t=t - 1),
        scaled(c=G * (t - 1 - s), x=path(t - 1), y=path(t)),
    )


@proves(stated.dynamic_bound, induction=m - 1)
def _dynamic_bound(proof: Proof) -> None:
    """Induct on the number m of blocks.

    Each adds its regret against its first comparator, and G·(block_length − 1) times its part of
    the path.
    """
    first, final = cut(m - 1) + 1, cut(m)
    previous_end = choose(eq(m, 1), 1, cut(m - 1))
    wider = direct(
        "a block's drift",
        [c > 0, a >= 0, a <= b, x >= 0, x <= y],
        c * a * x <= c * b * y,
    )
    drift = path(final) - path(previous_end)
    block = proof.have(
        dynamic_regret(first, final)
        <= regret(comparator(first), first, final) + G * (block_length - 1) * drift,
        setting(),
        blocks(n=m),
        blocks(n=m - 1),
        one_block(s=first, t=final),
        along_the_path(t=1, s=first, m=final),
        along_the_path(t=1, s=previous_end, m=first),
        wider(c=G, a=final - first, b=block_length - 1, x=path(final) - path(first), y=drift),
    )
    proof.qed(block, block_regrets.unfold(m), block_regrets.unfold(0), proof.earlier(m=m - 1))
