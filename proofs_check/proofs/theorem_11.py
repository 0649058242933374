"""Theorem 11: the shifted-grid lemma with Lemma 12's R, and then the best grid."""

from fractions import Fraction

from ..checker.logic import Proof
from ..checker.terms import Term, both, choose, eq, implies, number, power, sqrt
from ..facts import real_power, whole_part, zero_power
from ..model import (
    BOX,
    EXP_CONCAVE,
    GD,
    ON_A_GRID,
    SIMPLEX,
    T,
    comparator,
    comparators,
    dynamic_regret,
    eps,
    fixed_sum,
    inside,
    least_side,
    low,
    moving_sum,
    regret,
    running_sum,
    setting,
    shape,
    side,
    sides,
    start,
)
from ..notation import (
    a,
    absolute,
    b,
    c,
    coordinate,
    d,
    floor,
    i,
    k,
    least,
    n,
    p,
    r,
    s,
    t,
    u,
    v,
    x,
    y,
    z,
)
from ..statements import dynamic as stated
from ..statements import regret as regrets
from ..statements.dynamic import (
    LEMMA_12,
    H,
    P,
    R,
    before,
    grid_bound,
    interval_regret,
    kappa,
    move,
    path_l1,
    place,
    rate_bound,
    rate_factor,
    scaled_path,
    shift,
    sides_squared,
    smooth,
    stride,
)
from ..statements.experts import built_in_expert, logarithmic_expert
from ..statements.regret import INTERVAL, exp_concave_bound, length
from . import grid_lemma, lemma_12  # noqa: F401
from .algebra import distributes, from_zero_increasing, power_sum, scaled, split_base, squares_count
from .lemma_12 import counts, each_piece, parts_nonnegative
from .registry import direct, lemma, proves


def _apart(i: Term) -> Term:
    return place(t, i) - place(before(t), i)


@lemma(
    "running sums move no more than their terms",
    [SIMPLEX, i >= 0, i <= k],
    absolute(_apart(k) - _apart(i)) <= stride(t, k) - stride(t, i),
    induction=k - i,
)
def sums_move_less(proof: Proof) -> None:
    one = proof.have(
        implies(k >= 1, eq(_apart(k), _apart(k - 1) + move(t, k))),
        place.unfold(t, k),
        place.unfold(t, k - 1),
        place.unfold(before(t), k),
        place.unfold(before(t), k - 1),
        running_sum.unfold(comparator(t), k),
        running_sum.unfold(comparator(before(t)), k),
    )
    proof.qed(one, stride.unfold(t, k), proof.earlier(k=k - 1))


@lemma(
    "on a simplex, each running sum moves by at most half the stride",
    [SIMPLEX, t >= 1, i >= 0, i <= d],
    shift(t, i) <= least(i, d - 1) * stride(t, d) / 2,
    induction=i,
)
def simplex_shift(proof: Proof) -> None:
    ends = proof.have(
        eq(_apart(number(0)), 0) & eq(_apart(d), 0),
        place.unfold(t, 0),
        place.unfold(before(t), 0),
        place.unfold(t, d),
        place.unfold(before(t), d),
        running_sum.unfold(comparator(t), 0),
        running_sum.unfold(comparator(before(t)), 0),
        comparators(),
        comparators(t=before(t)),
        shape(X=comparator(t)),
        shape(X=comparator(before(t))),
    )
    half = proof.have(
        absolute(_apart(i)) <= stride(t, d) / 2,
        ends,
        stride.unfold(t, 0),
        sums_move_less(i=0, k=i),
        sums_move_less(k=d),
    )
    proof.qed(setting(), ends, half, shift.unfold(t, i), proof.earlier(i=i - 1))


@lemma(
    "in a box, each place moves by at most the move over the least side",
    [BOX, ~SIMPLEX, i >= 0, i <= d],
    shift(t, i) <= 1 / least_side * stride(t, i),
    induction=i,
)
def box_shift(proof: Proof) -> None:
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
    now, then = coordinate(comparator(t), i), coordinate(comparator(before(t)), i)
    one = proof.have(
        implies(i >= 1, absolute(_apart(i)) <= 1 / least_side * absolute(move(t, i))),
        sides(),
        place.unfold(t, i),
        place.unfold(before(t), i),
        narrower(
            c=least_side, a=side(i), b=low(i), x=now, y=then, p=place(t, i), r=place(before(t), i)
        ),
    )
    proof.qed(
        one,
        shift.unfold(t, i),
        stride.unfold(t, i),
        distributes(c=1 / least_side, z=stride(t, i), x=stride(t, i - 1), y=absolute(move(t, i))),
        proof.earlier(i=i - 1),
    )


@lemma(
    "sums of sizes are not negative",
    [i >= 0],
    (stride(t, i) >= 0) & (sides_squared(i) >= 0),
    induction=i,
)
def not_negative(proof: Proof) -> None:
    proof.qed(
        stride.unfold(t, i),
        sides_squared.unfold(i),
        squares_count(c=1, x=side(i)),
        proof.earlier(i=i - 1),
    )


@lemma(
    "the places' path is at most κ times the comparators'",
    [ON_A_GRID, t >= 0],
    (scaled_path(t) <= kappa() * path_l1(t)) & (path_l1(t) >= 0),
    induction=t,
)
def path_is_short(proof: Proof) -> None:
    one = proof.have(
        implies(t >= 1, shift(t, d) <= kappa() * stride(t, d)),
        setting(),
        kappa.unfold(),
        simplex_shift(i=d),
        box_shift(i=d),
    )
    proof.qed(
        setting(),
        one,
        not_negative(i=d),
        scaled_path.unfold(t),
        path_l1.unfold(t),
        proof.earlier(t=t - 1),
    )


@lemma(
    "no interval costs more than the whole game's bound",
    [EXP_CONCAVE, inside(u), *INTERVAL],
    (regret(u, s, t) <= exp_concave_bound(T)) & (2 * GD <= exp_concave_bound(T)),
    given=[logarithmic_expert],
)
def any_interval(proof: Proof) -> None:
    short, long = power(length, eps), power(T, eps)
    grows_ = proof.have(
        (short >= 0) & (short <= long), setting(), from_zero_increasing(x=length, y=T, a=eps)
    )
    proof.qed(
        setting(),
        grows_,
        regrets.lemma_12(),
        parts_nonnegative(),
        counts(c=eps, z=each_piece, x=short, y=long, r=0),
    )


lemma_12_gives_R = direct(
    "Lemma 12 bounds the regret on every interval",
    [EXP_CONCAVE, *LEMMA_12, *interval_regret.hypotheses],
    interval_regret.conclusion,
    any_interval().granted(built_in_expert),
)
R_is_large = direct(
    "R is at least G·D",
    [EXP_CONCAVE, *LEMMA_12],
    (GD > 0) & (R >= GD),
    setting(),
    any_interval(u=start, s=1, t=1).granted(built_in_expert),
)


@proves(stated.theorem_11)
def _theorem_11(proof: Proof) -> None:
    by_the_grid = proof.have(
        dynamic_regret(1, T) <= grid_bound(scaled_path(T)),
        stated.grid_lemma().granted(lemma_12_gives_R),
    )
    longer = direct(
        "a longer path costs more", [r >= 0, c >= 1, x <= y], r * (1 + c * x) <= r * (1 + c * y)
    )
    proof.qed(
        setting(),
        by_the_grid,
        R_is_large(),
        path_is_short(t=T),
        longer(r=R, c=n, x=scaled_path(T), y=kappa() * P),
    )


@lemma("the trivial bound on dynamic regret", [t >= 0], dynamic_regret(1, t) <= GD * t, induction=t)
def trivially(proof: Proof) -> None:
    proof.qed(
        comparators(),
        regrets.trivial(u=comparator(t), s=t),
        moving_sum.unfold(t),
        fixed_sum.unfold(comparator(t), t),
        proof.earlier(t=t - 1),
    )


_third, _two_thirds = Fraction(1, 3), Fraction(2, 3)


@lemma(
    "the cube of x^(1/3)·y^(2/3)",
    [x > 0, y >= 0, eq(z, power(x, _third) * power(y, _two_thirds))],
    (z >= 0) & eq(z**3, x * y * y),
)
def cubed(proof: Proof) -> None:
    a, b = power(x, _third), power(y, _two_thirds)
    first = proof.have(
        (a > 0) & eq(a**3, x),
        real_power(a=_third),
        power_sum(a=_third, b=_third, c=_two_thirds),
        split_base(a=_two_thirds),
    )
    root_ = power(y, _third)
    halves = proof.have(
        implies(y > 0, eq(b, root_ * root_) & eq(b * root_, y)),
        power_sum(x=y, a=_third, b=_third, c=_two_thirds),
        split_base(x=y, a=_two_thirds),
    )
    second = proof.have((b >= 0) & eq(b**3, y * y), halves, zero_power(x=y, a=_two_thirds))
    proof.qed(first, second)


# With x for T, y for P and z for max(1, T^(1/3)·P^(2/3)), the grid has c cells a side.
@lemma(
    "the best grid",
    [x > 0, y >= 0, z >= 1, y <= z, x * y * y <= z**3, sqrt(x / z) < c, c <= sqrt(x / z) + 1],
    both(c > 0, c * y <= 2 * z, x <= c * c * z),
)
def best_grid(proof: Proof) -> None:
    ideal = sqrt(x / z)
    rooted = proof.have((ideal > 0) & eq(ideal * ideal * z, x))
    short = direct(
        "the path's share", [r > 0, y >= 0, z > 0, eq(r * r * z, x), x * y * y <= z**3], r * y <= z
    )
    fine = direct("the rounding's share", [r > 0, r < c, z > 0], r * r * z <= c * c * z)
    proof.qed(rooted, short(r=ideal), fine(r=ideal), scaled(c=y, x=c, y=ideal + 1))


@proves(stated.theorem_11_rate)
def _theorem_11_rate(proof: Proof) -> None:
    M, W = rate_factor, sides_squared(d)
    raw, cells_ = power(T, _third) * power(P, _two_thirds), floor(sqrt(T / M)) + 1
    known = proof.have(
        both(T >= 2, P >= 0, GD > 0, R >= GD, H >= 0, W >= 0, kappa() >= 0),
        setting(),
        R_is_large(),
        path_is_short(t=T),
        smooth(X=start, Y=start, t=1),
        not_negative(i=d),
        sides(i=1),
        kappa.unfold(),
    )
    larger = direct(
        "the factor is at least T or P",
        [x > 0, y >= 0, c >= 0, eq(c**3, x * y * y), z >= c],
        (x * y * y <= z**3) & ((y <= z) | (x <= z)),
    )
    largest = proof.have((M >= 1) & (M >= raw))
    signs = proof.have((T >= 2) & (P >= 0), known)
    cube = proof.have((raw >= 0) & eq(raw**3, T * P * P), signs, cubed(x=T, y=P, z=raw))
    sized = proof.have(
        both(M >= 1, T * P * P <= M**3, (P <= M) | (T <= M)),
        largest,
        signs,
        cube,
        larger(x=T, y=P, c=raw, z=M),
    )
    grid = proof.have(
        implies(P <= M, both(cells_ >= 1, cells_ * P <= 2 * M, T <= cells_ * cells_ * M)),
        known,
        sized,
        whole_part(x=sqrt(T / M)),
        best_grid(x=T, y=P, z=M, c=cells_),
    )

    @lemma(
        "the bound on the best grid",
        [r >= 0, a >= 0, b >= 0, v >= 0, z >= 1, c >= 1, c * y <= 2 * z, x <= c * c * z],
        r * (1 + c * (a * y)) + b / (8 * c * c) * v * x <= z * (r * (1 + 2 * a) + b * v / 8),
    )
    def on_it(proof: Proof) -> None:
        moves = proof.have(
            r * (1 + c * (a * y)) <= z * (r * (1 + 2 * a)),
            scaled(c=r, x=1, y=z),
            scaled(c=r, x=0, y=a),
            scaled(c=r * a, x=c * y, y=2 * z),
        )
        proof.qed(moves, proof.have(b / (8 * c * c) * v * x <= z * (b * v / 8)))

    long_path = direct(
        "a long path needs only the trivial bound",
        [c > 0, r >= c, a >= 0, b >= 0, v >= 0, x >= 0, x <= z],
        c * x <= z * (r * (1 + 2 * a) + b * v / 8),
    )
    short = proof.have(
        implies(P <= M, dynamic_regret(1, T) <= rate_bound),
        known,
        sized,
        grid,
        stated.theorem_11(n=cells_),
        on_it(r=R, a=kappa(), b=H, v=W, z=M, c=cells_, x=T, y=P),
    )
    proof.qed(
        known, sized, short, trivially(t=T), long_path(c=GD, r=R, a=kappa(), b=H, v=W, x=T, z=M)
    )
