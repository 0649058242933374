"""Theorem 11 on blocks: Lemma 12's induction, against a comparator that moves.

The plays follow the covering expert until its potential reaches a cap r. The potential is a
negative term of its regret, so it then pays for following other experts on the remaining rounds.
To "follow" an expert is only to compare the plays with it, and changes nothing in the algorithm.

Throughout, r is the cap, c is the price of a unit of path, and y is the greatest age that matters.
A block is an interval of at most y + 1 rounds. A piece is the rounds spent on one expert.
"""

from ...statements import dynamic as stated
from ...statements.dynamic import potential_scale
from ...statements.experts import BUILT_IN
from ...statements.partitions import path
from ...statements.regret import exp_concave_bound, length, trivial
from ...statements.schedules import ANY_EXPONENT
from ..prelude import *
from ..shared.births import period_is_positive
from ..shared.path_lengths import path_grows, path_never_falls
from ..shared.regret_of_ons import built_in_constant
from . import lemma_12
from .expert_potential import *
from .lemma_12 import covering_expert, each_piece, if_born_first, interval_bound


def cost_between(first: Term, last: Term) -> Term:
    """The price of the comparators' path from round `first` to round `last`."""
    return c * (path(last) - path(first))


cost_never_falls = direct(
    "the path's cost never falls",
    [c >= 0, s >= 1, s <= t],
    cost_between(s, t) >= 0,
    path_never_falls(),
)


def _still_followed(previous: Term) -> Term:
    """Whether expert j is followed in round t, if it was last followed in round `previous`."""
    below_the_cap = potential(t - 1, comparator(t)) < r
    return (t <= birth(j)) | (eq(previous, t - 1) & below_the_cap)


# The last round up to t in which expert j is followed.
last_followed = recursion(
    "last_followed",
    [j, r, t],
    0,
    lambda previous: choose(_still_followed(previous), t, previous),
    "Int",
)
_stop = last_followed(j, r, t)
_own_dynamic_regret = (
    own_sum(j, _stop) - own_sum(j, birth(j) - 1) - (moving_sum(_stop) - moving_sum(birth(j) - 1))
)


@lemma(
    "an expert's dynamic regret while it is followed",
    [BUILT_IN, *CAP_AND_PRICE, alive(j, t), t - birth(j) <= y],
    both(
        birth(j) <= _stop,
        _stop <= t,
        _own_dynamic_regret + choose(_stop < t, r, potential(t, comparator(t)))
        <= allowance(j, _stop) + cost_between(birth(j), least(_stop + 1, t)),
    ),
    induction=t - birth(j),
)
def expert_while_followed(proof: Proof) -> None:
    """Induct on the round, and add the expert's one-round inequality against that round's
    comparator.

    Between rounds the comparator moves, which raises the capped potential by at most c times the
    move.
    """
    now, then = comparator(t), comparator(t - 1)
    known = proof.have((birth(j) >= 1) & inside(now), period_is_positive(), comparators())
    one_round = proof.have(
        own_sum(j, t) - moving_sum(t) + potential(t, now) - allowance(j, t)
        <= own_sum(j, t - 1) - moving_sum(t - 1) + potential(t - 1, now) - allowance(j, t - 1),
        known,
        own_sum.unfold(j, t),
        moving_sum.unfold(t),
        expert_round(u=now),
    )
    first = proof.have(
        implies(eq(t, birth(j)), potential(t - 1, now) <= allowance(j, t - 1)),
        known,
        expert_at_birth(u=now),
    )
    moved = proof.have(
        implies(
            t > birth(j),
            least(r, potential(t - 1, now)) <= potential(t - 1, then) + cost_between(t - 1, t),
        ),
        known,
        path_grows(),
        capped_potential_is_lipschitz(t=t - 1, X=then, Y=now),
    )
    proof.qed(known, one_round, first, moved, last_followed.unfold(j, r, t), proof.earlier(t=t - 1))


def _piece(j: Term) -> Term:
    """The bound on the dynamic regret of the rounds up to t in which expert j is followed.

    They cost what they would against a fixed point in Lemma 12, plus c times the comparators' path.
    If the potential reaches the cap r before round t, they cost r less.
    """
    stop = last_followed(j, r, t)
    return both(
        birth(j) <= stop,
        stop <= t,
        dynamic_regret(birth(j), stop) + choose(stop < t, r, 0)
        <= each_piece + if_born_first(j) + cost_between(birth(j), least(stop + 1, t)),
    )


@lemma(
    "the plays' dynamic regret while an expert is followed",
    [EXP_CONCAVE, *expert_while_followed.hypotheses, t <= T],
    _piece(j),
)
def plays_while_followed(proof: Proof) -> None:
    """Add how far the plays lag behind the expert, and drop its last potential."""
    proof.qed(
        proof.have(expert_while_followed.conclusion, expert_while_followed()),
        lemma_12.lag_is_small(t=_stop),
        allowance_is_small(t=_stop),
        norm_is_small(X=point(j, t + 1) - comparator(t)),
    )


trivial_round = direct(
    "one round's dynamic regret is at most G·D",
    [t >= 1],
    dynamic_regret(t, t) <= GD,
    comparators(),
    trivial(u=comparator(t), s=t),
    moving_sum.unfold(t),
    fixed_sum.unfold(comparator(t), t),
)
BUILT_IN_GAME = (EXP_CONCAVE, BUILT_IN, ANY_EXPONENT)
built_in_bound_grows = direct(
    "Lemma 12's bound grows, for the built-in experts",
    [*BUILT_IN_GAME, x >= 0, x <= y],
    lemma_12.bound_grows.conclusion,
    built_in_constant(),
    lemma_12.bound_grows(),
)

# Blocks have y + 1 rounds, and the cap is at least Lemma 12's bound for a block.
_CAP_COVERS_A_BLOCK = (*BUILT_IN_GAME, *CAP_AND_PRICE, r >= interval_bound(y + 1, theta))
_within_a_block = dynamic_regret(s, t) <= interval_bound(length, theta) + cost_between(s, t)


@lemma(
    "the dynamic regret within one block",
    [*_CAP_COVERS_A_BLOCK, s >= 1, s <= t, t <= T, t - s <= y],
    _within_a_block,
    induction=t - s,
)
def within_a_block(proof: Proof) -> None:
    """Induct on the length, and cut [s, t] into three parts.

    They are the rounds before the covering expert's birth, those in which it is followed, and any
    after that. The last part costs at most r and its path, and the second part has saved that r.
    """
    born = birth(covering_expert)
    stop = last_followed(covering_expert, r, t)
    long = t - s >= 2
    short = proof.have(
        implies(~long, _within_a_block),
        trivial_round(),
        trivial_round(t=s),
        cost_never_falls(),
        built_in_bound_grows(x=length, y=length),
    )
    paid = proof.have(
        implies(long, lemma_12.piece_is_paid.conclusion),
        built_in_constant(),
        lemma_12.piece_is_paid(),
    )
    followed = proof.have(
        implies(long, _piece(covering_expert)), paid, plays_while_followed(j=covering_expert)
    )
    after = proof.have(
        implies(long & (stop < t), dynamic_regret(stop + 1, t) <= r + cost_between(stop + 1, t)),
        paid,
        followed,
        proof.earlier(s=stop + 1),
        built_in_bound_grows(x=t - stop, y=y + 1),
    )
    last_piece = each_piece + if_born_first(covering_expert) + cost_between(born, t)
    from_birth = proof.have(implies(long, dynamic_regret(born, t) <= last_piece), followed, after)
    before = proof.have(
        implies(
            long,
            dynamic_regret(s, born - 1) + if_born_first(covering_expert)
            <= interval_bound(born - s, theta) + cost_between(s, born),
        ),
        paid,
        proof.earlier(t=born - 1),
        cost_never_falls(s=born - 1, t=born),
        built_in_bound_grows(x=born - s, y=born - s),
    )
    proof.qed(short, paid, from_birth, before)


@lemma(
    "the dynamic regret on n blocks, for any cap and price",
    [*_CAP_COVERS_A_BLOCK, eq(y, m - 1), m >= 1, n >= 1, s >= 1, s <= t, t <= T, length <= n * m],
    dynamic_regret(s, t) <= n * r + cost_between(s, t),
    induction=n - 1,
)
def on_blocks(proof: Proof) -> None:
    """Induct on the number of blocks, and remove the last m rounds."""
    first = most(s, t - m + 1)
    last_block = proof.have(
        dynamic_regret(first, t) <= r + cost_between(first, t),
        within_a_block(s=first),
        built_in_bound_grows(x=t - first + 1, y=y + 1),
    )
    proof.qed(
        last_block,
        proof.earlier(n=n - 1, t=t - m),
        cost_never_falls(s=t - m, t=t - m + 1),
        scaled(c=r, x=1, y=n),
    )


@proves(stated.theorem_11_blocks)
def _theorem_11_blocks(proof: Proof) -> None:
    """Take the cap r = R(m), and the least price c that this cap allows."""
    cap = exp_concave_bound(m, theta)
    scale = potential_scale(m - 1)
    price = 2 * sqrt(cap * scale)
    positive = proof.have(
        (cap > 0) & eq(cap, interval_bound(m, theta)),
        built_in_bound_grows(x=m, y=m),
        interval_bound.unfold(m, theta),
    )
    nonnegative = proof.have(scale >= 0, scale_is_nonnegative())
    least_price = direct(
        "the least price",
        [r > 0, x >= 0, eq(c, 2 * sqrt(r * x))],
        (c >= 0) & (4 * r * x <= c * c),
    )
    allowed = least_price(r=cap, x=scale, c=price)
    proof.qed(positive, nonnegative, allowed, on_blocks(r=cap, c=price, y=m - 1))
