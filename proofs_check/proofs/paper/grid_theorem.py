"""The shifted-grid lemma for Algorithm 3: Lemma 12 gives R, and Q is at most κ·P."""

from ...statements import grid as stated
from ...statements.dynamic import P, move, move_l1, path_l1, previous_round
from ...statements.grid import *
from ...statements.regret import exp_concave_bound, lemma_12_built_in, length
from ...statements.schedules import gamma
from ..prelude import *
from ..shared.periods import gamma_is_below_epsilon
from .lemma_12 import interval_bound
from .theorem_11_blocks import BUILT_IN_GAME, built_in_bound_grows


@lemma(
    "running sums move no more than their terms",
    [SIMPLEX, i >= 0, i <= k],
    absolute(scaled_move(t, k) - scaled_move(t, i)) <= move_l1(t, k) - move_l1(t, i),
    induction=k - i,
)
def sums_move_less(proof: Proof) -> None:
    """Induct on the coordinates between the two sums, with the triangle inequality."""
    one = proof.have(
        implies(k >= 1, eq(scaled_move(t, k), scaled_move(t, k - 1) + move(t, k))),
        scaled_coordinate.unfold(t, k),
        scaled_coordinate.unfold(t, k - 1),
        scaled_coordinate.unfold(previous_round(t), k),
        scaled_coordinate.unfold(previous_round(t), k - 1),
        running_sum.unfold(comparator(t), k),
        running_sum.unfold(comparator(previous_round(t)), k),
    )
    proof.qed(one, move_l1.unfold(t, k), proof.earlier(k=k - 1))


@lemma(
    "on a simplex, each running sum moves by at most half the ℓ₁ move",
    [SIMPLEX, t >= 1, i >= 0, i <= d],
    scaled_move_l1(t, i) <= least(i, d - 1) * move_l1(t, d) / 2,
    induction=i,
)
def simplex_shift(proof: Proof) -> None:
    """The first and last running sums never move, so any other's move is made twice in ℓ₁."""
    ends = proof.have(
        eq(scaled_move(t, number(0)), 0) & eq(scaled_move(t, d), 0),
        scaled_coordinate.unfold(t, 0),
        scaled_coordinate.unfold(previous_round(t), 0),
        scaled_coordinate.unfold(t, d),
        scaled_coordinate.unfold(previous_round(t), d),
        running_sum.unfold(comparator(t), 0),
        running_sum.unfold(comparator(previous_round(t)), 0),
        comparators(),
        comparators(t=previous_round(t)),
        shape(X=comparator(t)),
        shape(X=comparator(previous_round(t))),
    )
    half = proof.have(
        absolute(scaled_move(t, i)) <= move_l1(t, d) / 2,
        ends,
        move_l1.unfold(t, 0),
        sums_move_less(i=0, k=i),
        sums_move_less(k=d),
    )
    proof.qed(setting(), ends, half, scaled_move_l1.unfold(t, i), proof.earlier(i=i - 1))


@lemma(
    "in a box, each scaled coordinate moves by at most the move over the least side",
    [BOX, ~SIMPLEX, i >= 0, i <= d],
    scaled_move_l1(t, i) <= 1 / least_side * move_l1(t, i),
    induction=i,
)
def box_shift(proof: Proof) -> None:
    """Induct on the coordinates. Each is divided by its side, which is at least the least side."""
    narrower = direct(
        "a move, in units of a side",
        [
            c > 0,
            eq(a, 0) | (a >= c),
            eq(p, choose(a > 0, (x - b) / a, 0)),
            eq(r, choose(a > 0, (y - b) / a, 0)),
        ],
        absolute(p - r) <= 1 / c * absolute(x - y),
    )
    now = coordinate(comparator(t), i)
    then = coordinate(comparator(previous_round(t)), i)
    one = proof.have(
        implies(i >= 1, absolute(scaled_move(t, i)) <= 1 / least_side * absolute(move(t, i))),
        sides(),
        scaled_coordinate.unfold(t, i),
        scaled_coordinate.unfold(previous_round(t), i),
        narrower(
            c=least_side,
            a=side(i),
            b=low(i),
            x=now,
            y=then,
            p=scaled_coordinate(t, i),
            r=scaled_coordinate(previous_round(t), i),
        ),
    )
    proof.qed(one, scaled_move_l1.unfold(t, i), move_l1.unfold(t, i), proof.earlier(i=i - 1))


@lemma(
    "the scaled path is at most κ times the comparators'",
    [ON_A_GRID, t >= 0],
    scaled_path(t) <= kappa() * path_l1(t),
    induction=t,
)
def path_is_short(proof: Proof) -> None:
    """Add up the rounds, with the box's bound or the simplex's."""
    one = proof.have(
        implies(t >= 1, scaled_move_l1(t, d) <= kappa() * move_l1(t, d)),
        setting(),
        kappa.unfold(),
        simplex_shift(i=d),
        box_shift(i=d),
    )
    proof.qed(
        one,
        scaled_path.unfold(t),
        path_l1.unfold(t),
        proof.earlier(t=t - 1),
    )


@lemma(
    "Lemma 12's bound for the whole game serves for every interval",
    [*BUILT_IN_GAME, eq(R, exp_concave_bound(T, theta)), *interval_regret.hypotheses],
    interval_regret.conclusion,
)
def whole_game_serves(proof: Proof) -> None:
    """The bound grows with the length, and is positive on an empty interval."""
    proof.qed(
        lemma_12_built_in(),
        built_in_bound_grows(x=length, y=T),
        interval_bound.unfold(length, theta),
        interval_bound.unfold(T, theta),
    )


lemma_12_gives_R = direct(
    "Lemma 12 bounds the regret on every interval",
    [EXP_CONCAVE, *stated.R_FROM_LEMMA_12, *interval_regret.hypotheses],
    interval_regret.conclusion,
    gamma_is_below_epsilon(),
    whole_game_serves(theta=eps),
    whole_game_serves(theta=gamma()),
)


@proves(stated.grid_theorem)
def _grid_theorem(proof: Proof) -> None:
    """Use the shifted-grid lemma with Lemma 12's R, and then replace Q by κ·P."""
    by_the_grid = proof.have(
        dynamic_regret(1, T) <= stated.grid_bound(scaled_path(T)),
        stated.grid_lemma().granted(lemma_12_gives_R),
    )
    longer = direct(
        "a longer path costs more", [r >= 0, c >= 1, x <= y], r * (1 + c * x) <= r * (1 + c * y)
    )
    proof.qed(
        setting(),
        by_the_grid,
        lemma_12_gives_R(u=start, s=1, t=0),  # So R is not negative.
        path_is_short(t=T),
        longer(r=R, c=n, x=scaled_path(T), y=kappa() * P),
    )
