"""The shifted-grid lemma. Each shift gives a bound, and their mean is the lemma's, up to O(1/N).

A "charge" bounds what one shift costs in one round and coordinate: the loss that rounding adds, and
R if the rounded comparator moves. It is affine in the rounded numbers, so its mean is easy to find.

The grid has n cells a side, and m numbers the N shifts. R bounds the regret on an interval, and H
is the smoothness. A "total" is a sum of charges over the first m shifts, so one shift's charge is
the rise of the total from m − 1 to m. The "slack" is the bias of all N shifts.
"""

from ...statements import grid as stated
from ...statements.dynamic import previous_round
from ...statements.grid import *
from ..prelude import *
from .grid_points import *

_GIVEN = [interval_regret, smooth]
_comparator = comparator(t)
_grid_point = grid_point(t)
_gradient = gradient(loss(t), _comparator)
_error = _grid_point - _comparator
# In cells: the upper end of coordinate i in this round and the one before, and its lower end.
_now = upper(n, t, i)
_then = upper(n, previous_round(t), i)
_under = bottom(n, t, i)
_per_side = H / (8 * n * n)

signs = direct(
    "R and H are not negative",
    [],
    (R >= 0) & (H >= 0),
    setting(),
    interval_regret(u=start, s=1, t=0),
    smooth(X=start, Y=start, t=1),
    given=_GIVEN,
)

# The charge has a constant part, a part for the rounding error, and a part for a jump.
_fraction = width - floor(width)
error_price = define(
    "error_price",
    [n, t, i],
    coordinate(_gradient, i) * cell(n, i) + H / 2 * cell(n, i) ** 2 * (1 - 2 * _fraction),
)
jump_price = define("jump_price", [n, t, i], choose(_now >= _then, R, -R))
_variance_term = _per_side * (side(i) * side(i))
_jump = rounded(_now, N, m) - rounded(_then, N, m)


def _bias(m: Term | int) -> Term:
    """The rounding error in cells, summed over the first m shifts."""
    return rounded_sum(_now, N, m) - rounded_sum(_under, N, m) - m * width


def _jumps(m: Term | int) -> Term:
    """The signed jump from the round before, summed over the first m shifts."""
    return rounded_sum(_now, N, m) - rounded_sum(_then, N, m)


# The totals of one coordinate of a round, of its first i coordinates, and of the first t rounds.
total = define(
    "total",
    [n, N, m, t, i],
    m * _variance_term + error_price(n, t, i) * _bias(m) + jump_price(n, t, i) * _jumps(m),
)
round_total = series("round_total", [n, N, m, t, i], total(n, N, m, t, i))
game_total = series("game_total", [n, N, m, t], round_total(n, N, m, t, d))

_off = cells(t, i) - width  # This is the rounding error of shift m, in cells.


@lemma(
    "a shift's charge is affine in its rounding error and its jump",
    SHIFT,
    eq(
        total(n, N, m, t, i) - total(n, N, m - 1, t, i),
        _variance_term + error_price(n, t, i) * _off + jump_price(n, t, i) * _jump,
    ),
)
def charge(proof: Proof) -> None:
    """Each sum over the shifts gains one term."""
    one_more = proof.have(
        eq(_bias(m), _bias(m - 1) + _off) & eq(_jumps(m), _jumps(m - 1) + _jump),
        *(rounded_sum.unfold(end, N, m) for end in (_now, _under, _then)),
    )
    proof.qed(
        one_more,
        distributes(c=error_price(n, t, i), z=_bias(m), x=_bias(m - 1), y=_off),
        distributes(c=jump_price(n, t, i), z=_jumps(m), x=_jumps(m - 1), y=_jump),
        total.unfold(n, N, m, t, i),
        total.unfold(n, N, m - 1, t, i),
    )


@lemma(
    "the charge covers one coordinate",
    [*GRID, *SHIFT, i >= 1, i <= d],
    coordinate(_gradient, i) * coordinate(_error, i)
    + H / 2 * (coordinate(_error, i) * coordinate(_error, i))
    + choose(eq(_jump, 0), 0, R)
    <= total(n, N, m, t, i) - total(n, N, m - 1, t, i),
    given=_GIVEN,
)
def one_coordinate(proof: Proof) -> None:
    """The rounding error takes one of two values, and on those its square is nearly affine.

    A jump is a whole number with the sign of the move, so the price R of a jump is affine too.
    """
    miss = coordinate(_error, i)
    missed = proof.have(
        eq(miss, cell(n, i) * _off),
        proof.identity(miss, coordinate(_grid_point, i) - coordinate(_comparator, i)),
        has_entries(k=i, i=d),
        entry.unfold(n, N, m, t, i),
        in_cells(),
    )
    two_ways = proof.have(
        eq(_off, -_fraction) | eq(_off, 1 - _fraction),
        is_near(z=_now),
        is_near(z=_under),
        whole_part(x=width),
    )

    @lemma(
        "a rounding error's square is nearly linear in it",
        [
            c >= 0,
            eq(y, -p) | eq(y, 1 - p),
            eq(x, r * y),
            eq(z, a * r + c / 2 * r**2 * (1 - 2 * p)),
            eq(b, c * r * r / 8),
        ],
        a * x + c / 2 * (x * x) <= b + z * y,
    )
    def variance(proof: Proof) -> None:
        left = proof.have(eq(b + z * y - (a * x + c / 2 * (x * x)), c / 2 * (r * (p - HALF)) ** 2))
        proof.qed(left)

    per_cell = direct(
        "a cell's square", [y >= 1, eq(r, a / y)], eq(c / (8 * y * y) * (a * a), c * r * r / 8)
    )
    smoothly = proof.have(
        coordinate(_gradient, i) * miss + H / 2 * (miss * miss)
        <= _variance_term + error_price(n, t, i) * _off,
        signs(),
        missed,
        two_ways,
        error_price.unfold(n, t, i),
        cell.unfold(n, i),
        per_cell(c=H, y=n, a=side(i), r=cell(n, i)),
        variance(
            c=H,
            y=_off,
            p=_fraction,
            x=miss,
            r=cell(n, i),
            z=error_price(n, t, i),
            a=coordinate(_gradient, i),
            b=_variance_term,
        ),
    )
    ordered = proof.have(
        implies(_now >= _then, _jump >= 0) & implies(_now < _then, _jump <= 0),
        is_near(z=_now),
        is_near(z=_then),
    )
    paid = proof.have(
        choose(eq(_jump, 0), 0, R) <= jump_price(n, t, i) * _jump,
        signs(),
        ordered,
        jump_price.unfold(n, t, i),
    )
    proof.qed(smoothly, paid, charge())


_same = eq(first_entries(n, N, m, t, i), first_entries(n, N, m, previous_round(t), i)) & (
    ~SIMPLEX | eq(_jump, 0)
)


@lemma(
    "the charges cover the first i coordinates",
    [*GRID, *SHIFT, i >= 0, i <= d],
    partial_dot(_gradient, _error, i) + H / 2 * partial_dot(_error, _error, i) + choose(_same, 0, R)
    <= round_total(n, N, m, t, i) - round_total(n, N, m - 1, t, i),
    induction=i,
    given=_GIVEN,
)
def all_coordinates(proof: Proof) -> None:
    """Induct on the coordinates. If none has jumped, then the rounded comparator has not moved."""
    earlier = substitute(_same, {i: i - 1})
    entries = proof.have(
        implies(
            earlier & eq(_jump, 0), eq(entry(n, N, m, t, i), entry(n, N, m, previous_round(t), i))
        ),
        entry.unfold(n, N, m, t, i),
        entry.unfold(n, N, m, previous_round(t), i),
        bottom.unfold(n, t, i),
        bottom.unfold(n, previous_round(t), i),
    )
    stays = proof.have(
        implies(eq(i, 0) | (earlier & eq(_jump, 0)), _same),
        entries,
        first_entries.unfold(n, N, m, t, i),
        first_entries.unfold(n, N, m, previous_round(t), i),
        from_zero(),
        from_zero(t=previous_round(t)),
    )
    proof.qed(
        signs(),
        stays,
        one_coordinate(),
        partial_dot.unfold(_gradient, _error, i),
        partial_dot.unfold(_error, _error, i),
        round_total.unfold(n, N, m, t, i),
        round_total.unfold(n, N, m - 1, t, i),
        proof.earlier(i=i - 1),
    )


_moved = ~eq(_grid_point, grid_point(previous_round(t)))
one_round = direct(
    "the charges cover a round's rounding, and R for a move",
    [*GRID, *SHIFT],
    fixed_loss(_grid_point, t) - fixed_loss(_comparator, t) + choose(_moved, R, 0)
    <= round_total(n, N, m, t, d) - round_total(n, N, m - 1, t, d),
    setting(),
    signs(),
    comparators(),
    stays_inside(),
    smooth(X=_comparator, Y=_grid_point),
    in_coordinates(X=_gradient, Y=_error),
    in_coordinates(X=_error, Y=_error),
    all_coordinates(i=d),
    given=_GIVEN,
)

# The round in which the rounded comparator last moved.
last_move = recursion(
    "last_move", [n, N, m, t], 1, lambda earlier: choose(_moved, t, earlier), "Int"
)
_last_move = last_move(n, N, m, t)
_charges = game_total(n, N, m, t) - game_total(n, N, m - 1, t)


@lemma(
    "the dynamic regret is the last stretch's regret, and the charges",
    [*GRID, *SHIFT, t <= T],
    both(
        _last_move >= 1,
        _last_move <= t,
        dynamic_regret(1, t) <= regret(_grid_point, _last_move, t) + _charges,
    ),
    induction=t - 1,
    given=_GIVEN,
)
def by_stretches(proof: Proof) -> None:
    """Induct on the round. When the rounded comparator moves, the stretch that ends costs R."""
    proof.qed(
        one_round(),
        last_move.unfold(n, N, m, t),
        last_move.unfold(n, N, m, 0),
        *(game_total.unfold(n, N, shifts, last) for shifts in (m, m - 1) for last in (t, 0)),
        moving_sum.unfold(t),
        fixed_sum.unfold(_grid_point, t),
        stays_inside(t=t - 1),
        interval_regret(u=grid_point(t - 1), s=last_move(n, N, m, t - 1), t=t - 1),
        proof.earlier(t=t - 1),
    )


@lemma(
    "the bounds of m shifts, added up",
    [ON_A_GRID, n >= 1, m >= 0, m <= N],
    m * (dynamic_regret(1, T) - R) <= game_total(n, N, m, T) - game_total(n, N, 0, T),
    induction=m,
    given=_GIVEN,
)
def each_shift(proof: Proof) -> None:
    """Every shift bounds the same dynamic regret. The game's last stretch costs R."""
    proof.qed(
        setting(),
        by_stretches(t=T),
        stays_inside(t=T),
        interval_regret(u=grid_point(T), s=last_move(n, N, m, T), t=T),
        proof.earlier(m=m - 1),
    )


# What the bias of N shifts can cost. It does not grow with N.
round_slack = series("round_slack", [n, t, i], absolute(error_price(n, t, i)) + R)
game_slack = series("game_slack", [n, t], round_slack(n, t, d))


@lemma(
    "a round's charges, summed over all shifts",
    [n >= 1, N >= 1, i >= 0],
    round_total(n, N, N, t, i) - round_total(n, N, 0, t, i)
    <= N * _per_side * sides_squared(i) + N * R * n * scaled_move_l1(t, i) + round_slack(n, t, i),
    induction=i,
    given=_GIVEN,
)
def round_is_small(proof: Proof) -> None:
    """Induct on the coordinates, and use that rounding is unbiased to within 1/N.

    Over all N shifts, the rounding errors add up to at most 1. The jumps add up to N·n times the
    coordinate's move, to within 1. Each of those 1s goes into the slack.
    """
    change = scaled_coordinate(t, i) - scaled_coordinate(previous_round(t), i)
    bias_is_small = proof.have(
        error_price(n, t, i) * _bias(N) <= absolute(error_price(n, t, i)),
        unbiased(z=_now),
        unbiased(z=_under),
    )
    # Here r is R, a is n and b is N. The move is z, or y in cells, and x sums the jumps.
    follows = direct(
        "the jumps follow the path",
        [r >= 0, a >= 1, eq(y, a * z), absolute(x - b * y) <= 1, eq(c, choose(y >= 0, r, -r))],
        c * x <= b * r * a * absolute(z) + r,
    )
    distance = proof.have(
        eq(_now - _then, n * change), upper.unfold(n, t, i), upper.unfold(n, previous_round(t), i)
    )
    near = proof.have(
        absolute(_jumps(N) - N * (_now - _then)) <= 1, unbiased(z=_now), unbiased(z=_then)
    )
    jumps_paid = proof.have(
        jump_price(n, t, i) * _jumps(N) <= N * R * n * absolute(change) + R,
        signs(),
        distance,
        near,
        jump_price.unfold(n, t, i),
        follows(r=R, a=n, b=N, y=_now - _then, z=change, x=_jumps(N), c=jump_price(n, t, i)),
    )
    no_shifts = proof.have(
        eq(total(n, N, 0, t, i), 0),
        total.unfold(n, N, 0, t, i),
        *(rounded_sum.unfold(end, N, 0) for end in (_now, _under, _then)),
    )
    proof.qed(
        bias_is_small,
        jumps_paid,
        no_shifts,
        total.unfold(n, N, N, t, i),
        round_total.unfold(n, N, 0, t, i),
        round_total.unfold(n, N, N, t, i),
        round_slack.unfold(n, t, i),
        sides_squared.unfold(i),
        scaled_move_l1.unfold(t, i),
        distributes(
            c=N * _per_side, z=sides_squared(i), x=sides_squared(i - 1), y=side(i) * side(i)
        ),
        distributes(
            c=N * R * n, z=scaled_move_l1(t, i), x=scaled_move_l1(t, i - 1), y=absolute(change)
        ),
        proof.earlier(i=i - 1),
    )


@lemma(
    "all charges, summed over all shifts",
    [n >= 1, N >= 1, t >= 0],
    game_total(n, N, N, t) - game_total(n, N, 0, t)
    <= N * _per_side * sides_squared(d) * t + N * R * n * scaled_path(t) + game_slack(n, t),
    induction=t,
    given=_GIVEN,
)
def game_is_small(proof: Proof) -> None:
    """Add up the rounds."""
    proof.qed(
        setting(),
        round_is_small(i=d),
        game_total.unfold(n, N, 0, t),
        game_total.unfold(n, N, N, t),
        game_slack.unfold(n, t),
        scaled_path.unfold(t),
        distributes(c=N * R * n, z=scaled_path(t), x=scaled_path(t - 1), y=scaled_move_l1(t, d)),
        proof.earlier(t=t - 1),
    )


_gap = dynamic_regret(1, T) - grid_bound(scaled_path(T))
_slack = game_slack(n, T)
nearly = direct(
    "the lemma holds up to O(1/N)",
    [ON_A_GRID, n >= 1, N >= 1],
    N * _gap <= _slack,
    setting(),
    each_shift(m=N),
    game_is_small(t=T),
    given=_GIVEN,
)


@proves(stated.grid_lemma)
def _grid_lemma(proof: Proof) -> None:
    """If the bound failed by any gap, N times that gap would pass the slack for a large N."""
    many = most(1, floor(_slack / _gap) + 1)
    vanishes = direct("Archimedes' principle", [c > y / x, c * x <= y], x <= 0)
    proof.qed(nearly(N=many), whole_part(x=_slack / _gap), vanishes(c=many, x=_gap, y=_slack))
