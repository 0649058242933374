"""A quicker way to ONS's rounded step and rounded projection, with the very same result.

The exact values have thousands of bits, and are then rounded to a grid. An enclosure is usually
enough to tell which point of the grid that gives. Where it is not, `Game` computes exactly.
Nothing here is needed to understand ONS.
"""

from dataclasses import dataclass, field
from typing import Any, TypeAlias

from flint import arb, arb_mat

from ..arithmetic.enclosures import Enclosing
from ..arithmetic.rationals import Matrix, Number, Vector
from ..arithmetic.reprs import short_repr
from ..arithmetic.rounding import Arithmetic, Rounded
from .domains import Box, Simplex
from .game import Domain, Game
from .projections import simplex_bounds

# Arb's own enclosure of a number. A comparison of two is True only if it holds for certain.
Arb: TypeAlias = Any

_FROM_DIMENSION = 5  # Below it, exact arithmetic is as quick.
_MOST_GUESSES = 12  # of the face that a projection lies on


@dataclass
class _LatestMatrix:
    """The last matrix that was enclosed. A step and the projection after it use the same one."""

    A: Matrix = ()
    bits: int = 0
    rows: list[list[Arb]] = field(default_factory=list)


_latest = _LatestMatrix()  # It is used only inside `with Enclosing()`, which holds a lock.


class QuickGame(Game):
    """The `Game` that a learner plays. It tries enclosures first, and gets the same bits."""

    __slots__ = ()

    def __repr__(self) -> str:
        return short_repr(self, domain=self.domain, G=self.G, D=self.D, T=self.T)

    def descend_in_norm(self, x: Vector, size: Number, g: Vector, A: Matrix) -> Vector:
        y = rounded_step(x, size, g, A, self.arithmetic)
        return super().descend_in_norm(x, size, g, A) if y is None else y

    def project_in_norm(self, y: Vector, A: Matrix) -> Vector:
        x = rounded_projection(self.domain, y, A, self.arithmetic)
        return super().project_in_norm(y, A) if x is None else self.project(x)


def rounded_step(
    x: Vector, size: Number, g: Vector, A: Matrix, arithmetic: Arithmetic
) -> Vector | None:
    """`arithmetic.point` of x − size·A⁻¹g, or None if enclosures cannot tell it."""
    if type(arithmetic) is not Rounded or len(x) < _FROM_DIMENSION:
        return None
    with Enclosing(arithmetic.bits + 64) as reals:
        right_side = [[_enclosed(-size * entry)] for entry in g]
        moves = _solve(_enclosed_matrix(A, reals.bits), right_side)
        return _on_the_grid(x, dict(enumerate(moves.entries())), arithmetic)


def rounded_projection(
    domain: Domain, y: Vector, A: Matrix, arithmetic: Arithmetic
) -> Vector | None:
    """`arithmetic.point` of y's projection in the A-norm, or None if enclosures cannot tell it.

    It guesses which coordinates are held at a bound, and minimises over the others. The guess is
    right if the optimality conditions then hold for certain. If not, they suggest the next guess.
    """
    if type(arithmetic) is not Rounded or len(y) < _FROM_DIMENSION:
        return None
    if type(domain) is Box:
        lower, upper = domain.lower, domain.upper
    elif type(domain) is Simplex:
        lower, upper = simplex_bounds(len(y))
    else:
        return None
    nearest = domain.project(y, arithmetic)
    if nearest == y:
        return None
    held = {i: entry for i, entry in enumerate(nearest) if entry in (lower[i], upper[i])}
    with Enclosing(arithmetic.bits + 64) as reals:
        rows = _enclosed_matrix(A, reals.bits)
        for _ in range(_MOST_GUESSES):
            base = tuple(held.get(i, entry) for i, entry in enumerate(y))
            missing_sum = 1 - sum(base) if isinstance(domain, Simplex) else None
            moves, slopes = _best_on_a_face(rows, base, y, held, missing_sum)
            next_held = {}
            for i, bound in held.items():
                is_pressed_to_its_bound = slopes[i] > 0 if bound == lower[i] else slopes[i] < 0
                if is_pressed_to_its_bound or lower[i] == upper[i]:
                    next_held[i] = bound
            for i, move in moves.items():
                if not move > _enclosed(lower[i] - y[i]):
                    next_held[i] = lower[i]
                elif not move < _enclosed(upper[i] - y[i]):
                    next_held[i] = upper[i]
            if next_held == held:
                return _on_the_grid(base, moves, arithmetic)
            held = next_held
    return None


def _best_on_a_face(
    rows: list[list[Arb]],
    base: Vector,
    y: Vector,
    held: dict[int, Number],
    missing_sum: Number | None,
) -> tuple[dict[int, Arb], list[Arb]]:
    """Minimise (x − y)ᵀA(x − y) by moving the coordinates of `base` that are not `held`.

    `rows` encloses A. On a simplex the moves must add up to `missing_sum`. Returns the move of each
    free coordinate, and the slope of the Lagrangian in every coordinate after those moves.
    """
    A = arb_mat(rows)
    free = [i for i in range(len(y)) if i not in held]
    offsets = [_enclosed(entry - target) for entry, target in zip(base, y)]
    gradient = _times(A, offsets)
    moves = {}
    multiplier = arb(0)
    if free:
        face = [[rows[i][j] for j in free] for i in free] if held else rows
        # The moves are −face⁻¹·(gradient + multiplier·1), so both parts are solved for at once.
        solutions = _solve(face, [[gradient[i], 1] for i in free])
        for_gradient, for_ones = solutions.transpose().tolist()
        if missing_sum is not None:
            multiplier = -(sum(for_gradient) + _enclosed(missing_sum)) / sum(for_ones)
        moves = {i: -a - multiplier * b for i, a, b in zip(free, for_gradient, for_ones)}
    elif missing_sum is not None:
        multiplier = arb("nan")  # The guess is wrong, since a simplex always has a free coordinate.
    moved = [offset + moves.get(i, 0) for i, offset in enumerate(offsets)]
    return moves, [entry + multiplier for entry in _times(A, moved)]


def _on_the_grid(x: Vector, moves: dict[int, Arb], arithmetic: Rounded) -> Vector | None:
    """`arithmetic.point` of x plus the moves, or None if an enclosure straddles a grid line."""
    h = arithmetic.point_grid
    cells_per_unit = _enclosed(1 / h)
    point = []
    for i, (entry, origin) in enumerate(zip(x, arithmetic.start)):
        cell, within_cell = divmod((entry - origin) / h, 1)
        if i in moves:
            cells_moved = moves[i] * cells_per_unit + _enclosed(within_cell)
            whole_cells = cells_moved.floor().unique_fmpz()
            if whole_cells is None:
                return None
            cell += int(whole_cells)
        point.append(origin + cell * h)
    return tuple(point)


def _enclosed(q: Number) -> Arb:
    return arb(int(q.numerator)) / int(q.denominator)


def _enclosed_matrix(A: Matrix, bits: int) -> list[list[Arb]]:
    """The rows of a symmetric matrix, enclosed. Only its lower triangle need be converted."""
    if _latest.A is not A or _latest.bits != bits:
        triangle = [list(map(_enclosed, row[: i + 1])) for i, row in enumerate(A)]
        rows = [row + [later[i] for later in triangle[i + 1 :]] for i, row in enumerate(triangle)]
        _latest.A, _latest.bits, _latest.rows = A, bits, rows
    return _latest.rows


def _solve(rows: list[list[Arb]], right_side: list[list[Arb]]) -> Any:
    """The solution of a linear system. If Arb cannot bound it, every entry is NaN."""
    return arb_mat(rows).solve(arb_mat(right_side), nonstop=True, algorithm="lu")


def _times(A: Any, x: list[Arb]) -> list[Arb]:
    """Arb's matrix A times the vector x."""
    column = arb_mat([[entry] for entry in x])
    return list((A * column).entries())
