"""The comparator, rounded to a grid of n cells a side that is shifted by θ = (m − 1)/N.

The checker has no integrals, so the shift is one of N equally spaced ones, numbered m = 1, …, N.
"""

from ...statements.grid import scaled_coordinate
from ..prelude import *

(N,) = variables("N", "Int")
SHIFT = (m >= 1, m <= N)

shift = define("shift", [N, m], (m - 1) / N)
rounded = define("rounded", [z, N, m], floor(z + shift(N, m)))
rounded_sum = series("rounded_sum", [z, N, m], rounded(z, N, m))

is_near = direct(
    "rounding moves a number by less than 1",
    SHIFT,
    both(
        shift(N, m) >= 0,
        shift(N, m) < 1,
        rounded(z, N, m) <= z + shift(N, m),
        z + shift(N, m) < rounded(z, N, m) + 1,
    ),
    shift.unfold(N, m),
    rounded.unfold(z, N, m),
    whole_part(x=z + shift(N, m)),
)

_rounded_up = floor(N * z) - N * floor(z)  # This many of the N shifts round z up.


@lemma(
    "Hermite's identity, up to the shift m",
    [N >= 1, m >= 0, m <= N],
    both(
        _rounded_up >= 0,
        _rounded_up < N,
        eq(rounded_sum(z, N, m), m * floor(z) + most(0, m + _rounded_up - N)),
    ),
    induction=m,
)
def hermite(proof: Proof) -> None:
    """The last few shifts round z up, and the others round it down. Count them one by one."""
    few = proof.have((_rounded_up >= 0) & (_rounded_up < N), whole_part(x=z), whole_part(x=N * z))
    one = proof.have(
        implies(m >= 1, eq(rounded(z, N, m), floor(z) + choose(m + _rounded_up > N, 1, 0))),
        is_near(),
        shift.unfold(N, m),
        whole_part(x=z),
        whole_part(x=N * z),
    )
    proof.qed(few, one, rounded_sum.unfold(z, N, m), proof.earlier(m=m - 1))


unbiased = direct(
    "over all shifts, rounding is nearly unbiased",
    [N >= 1],
    (rounded_sum(z, N, N) <= N * z) & (N * z < rounded_sum(z, N, N) + 1),
    hermite(m=N),
    whole_part(x=N * z),
)

# In cells, the comparator's coordinate i reaches from `bottom` to `upper`. Both ends are rounded.
cell = define("cell", [n, i], side(i) / n)
upper = define("upper", [n, t, i], n * scaled_coordinate(t, i))
bottom = define("bottom", [n, t, i], choose(SIMPLEX, upper(n, t, i - 1), 0))


def cells(t: Term, i: Term) -> Term:
    """Coordinate i of round t's rounded comparator, as a whole number of cells."""
    return rounded(upper(n, t, i), N, m) - rounded(bottom(n, t, i), N, m)


# The rounded comparator is built up one coordinate, or entry, at a time.
entry = define("entry", [n, N, m, t, i], low(i) + cell(n, i) * cells(t, i))
first_entries = recursion(
    "first_entries", [n, N, m, t, i], origin, lambda X: X + entry(n, N, m, t, i) * axis(i), "Point"
)


def grid_point(t: Term) -> Term:
    """The rounded comparator of round t."""
    return first_entries(n, N, m, t, d)


@lemma(
    "the rounded comparator's coordinates",
    [k >= 1, k <= d, i >= 0, i <= d],
    eq(coordinate(first_entries(n, N, m, t, i), k), choose(k <= i, entry(n, N, m, t, k), 0)),
    induction=i,
)
def has_entries(proof: Proof) -> None:
    """Induct on the entries. The axes are orthonormal, so a new entry changes no other."""
    earlier = first_entries(n, N, m, t, i - 1)
    new = entry(n, N, m, t, i)
    proof.qed(
        proof.identity(
            coordinate(earlier + new * axis(i), k),
            coordinate(earlier, k) + new * (axis(i) @ axis(k)),
        ),
        proof.identity(coordinate(origin, k), axis(k) @ origin),
        first_entries.unfold(n, N, m, t, i),
        norm(X=axis(k)),
        axes(),
        proof.earlier(i=i - 1),
    )


@lemma(
    "if no coordinate is outside its side, then each is within it",
    [i >= 0],
    (coordinates_outside(X, i) >= 0)
    & implies(both(eq(coordinates_outside(X, i), 0), k >= 1, k <= i), within(coordinate(X, k), k)),
    induction=i,
)
def none_outside(proof: Proof) -> None:
    """Induct on the coordinates that have been counted."""
    proof.qed(coordinates_outside.unfold(X, i), proof.earlier(i=i - 1))


GRID = (ON_A_GRID, n >= 1, t >= 1)
width = upper(n, t, i) - bottom(n, t, i)
_own = coordinate(comparator(t), i)


@lemma(
    "the comparator, in cells",
    [*GRID, i >= 1, i <= d],
    both(
        eq(_own, low(i) + cell(n, i) * width),
        width >= 0,
        width <= n,
        cell(n, i) >= 0,
        eq(cell(n, i) * n, side(i)),
    ),
)
def in_cells(proof: Proof) -> None:
    """Multiply the scaled coordinate, which lies in [0, 1], by the n cells of a side."""
    part = scaled_coordinate(t, i) - choose(SIMPLEX, scaled_coordinate(t, i - 1), 0)
    bounded = proof.have(
        within(_own, i),
        comparators(),
        shape(X=comparator(t)),
        none_outside(X=comparator(t), i=d, k=i),
    )
    placed = proof.have(
        both(eq(_own, low(i) + side(i) * part), part >= 0, part <= 1, side(i) >= 0),
        bounded,
        sides(),
        scaled_coordinate.unfold(t, i),
        scaled_coordinate.unfold(t, i - 1),
        running_sum.unfold(comparator(t), i),
    )
    wide = proof.have(
        eq(width, n * part),
        upper.unfold(n, t, i),
        upper.unfold(n, t, i - 1),
        bottom.unfold(n, t, i),
    )
    divided = direct(
        "a side, divided",
        [c >= 1, a >= 0, x >= 0, x <= 1, eq(y, c * x), eq(z, a / c)],
        both(eq(z * y, a * x), y >= 0, y <= c, z >= 0, eq(z * c, a)),
    )
    proof.qed(
        placed, wide, cell.unfold(n, i), divided(c=n, a=side(i), x=part, y=width, z=cell(n, i))
    )


_grid_point = grid_point(t)


@lemma(
    "the rounded comparator stays within the sides",
    [*GRID, *SHIFT, i >= 0, i <= d],
    eq(coordinates_outside(_grid_point, i), 0),
    induction=i,
)
def within_sides(proof: Proof) -> None:
    """A width from 0 to n cells is rounded to a whole number from 0 to n."""
    whole = proof.have(
        implies(i >= 1, both(cells(t, i) >= 0, cells(t, i) <= n)),
        in_cells(),
        is_near(z=upper(n, t, i)),
        is_near(z=bottom(n, t, i)),
    )
    fits = proof.have(
        implies(i >= 1, within(entry(n, N, m, t, i), i)),
        whole,
        in_cells(),
        entry.unfold(n, N, m, t, i),
    )
    proof.qed(
        fits,
        coordinates_outside.unfold(_grid_point, i),
        has_entries(k=i, i=d),
        proof.earlier(i=i - 1),
    )


from_zero = direct(
    "a running sum begins at 0",
    [SIMPLEX, *SHIFT],
    eq(rounded(upper(n, t, 0), N, m), 0),
    upper.unfold(n, t, 0),
    scaled_coordinate.unfold(t, 0),
    running_sum.unfold(comparator(t), 0),
    is_near(z=upper(n, t, 0)),
)


@lemma(
    "on a simplex, the rounded coordinates telescope",
    [SIMPLEX, n >= 1, *SHIFT, i >= 0, i <= d],
    eq(n * running_sum(_grid_point, i), rounded(upper(n, t, i), N, m)),
    induction=i,
)
def telescopes(proof: Proof) -> None:
    """Each coordinate is the difference of two consecutive running sums, both rounded."""
    one = proof.have(
        implies(i >= 1, eq(n * entry(n, N, m, t, i), cells(t, i))),
        sides(),
        cell.unfold(n, i),
        entry.unfold(n, N, m, t, i),
    )
    proof.qed(
        one,
        from_zero(),
        running_sum.unfold(_grid_point, i),
        has_entries(k=i, i=d),
        bottom.unfold(n, t, i),
        proof.earlier(i=i - 1),
    )


@lemma("the rounded comparator lies in the domain", [*GRID, *SHIFT], inside(_grid_point))
def stays_inside(proof: Proof) -> None:
    """It is within the sides. On a simplex, its last running sum is n cells, which is 1."""
    ends = proof.have(
        implies(SIMPLEX, eq(upper(n, t, d), n)),
        comparators(),
        shape(X=comparator(t)),
        upper.unfold(n, t, d),
        scaled_coordinate.unfold(t, d),
    )
    stays = proof.have(
        implies(SIMPLEX, eq(rounded(upper(n, t, d), N, m), n)), ends, is_near(z=upper(n, t, d))
    )
    whole = proof.have(
        implies(SIMPLEX, eq(n * running_sum(_grid_point, d), n)), setting(), stays, telescopes(i=d)
    )
    sums = proof.have(implies(SIMPLEX, eq(running_sum(_grid_point, d), 1)), whole)
    proof.qed(setting(), sums, within_sides(i=d), shape(X=_grid_point))
