"""ONS's two roundings, decided from enclosures.

The exact values have thousands of bits, and only their place on the grid is kept. Each function
here returns that same point, or None if the balls cannot tell, and then the exact value is used.
"""

from typing import Any

from flint import arb, arb_mat

from ..arithmetic.enclosures import Enclosing
from ..arithmetic.rationals import ONE, ZERO, Matrix, Number, Vector
from ..arithmetic.rounding import Arithmetic, Rounded
from .domains import Box, Domain, Simplex

_FROM_DIMENSION = 5  # below it, exact arithmetic is as quick
_FACES = 12
_latest: list[Any] = [None, 0, None]  # a matrix, the bits and its balls; under Arb's lock


def _ball(q: Number) -> Any:
    return arb(int(q.numerator)) / int(q.denominator)


def _balls(A: Matrix, bits: int) -> list[list[Any]]:
    """Both roundings of a round use the same symmetric matrix."""
    if _latest[0] is not A or _latest[1] != bits:
        half = [list(map(_ball, row[: i + 1])) for i, row in enumerate(A)]
        rows = [row + [later[i] for later in half[i + 1 :]] for i, row in enumerate(half)]
        _latest[:] = A, bits, rows
    return list(_latest[2])


def _solve(rows: list[list[Any]], right: list[list[Any]]) -> Any:
    return arb_mat(rows).solve(arb_mat(right), nonstop=True, algorithm="lu")


def _on_the_grid(x: Vector, moves: list[Any], arithmetic: Rounded) -> Vector | None:
    """`arithmetic.point` of x + moves."""
    h, point = arithmetic.point_grid, []
    per_cell = _ball(1 / h)
    for entry, move, origin in zip(x, moves, arithmetic.start):
        whole, part = divmod((entry - origin) / h, 1)
        cells = (move * per_cell + _ball(part)).floor().unique_fmpz() if move is not None else 0
        if cells is None:
            return None
        point.append(origin + (whole + int(cells)) * h)
    return tuple(point)


def rounded_step(
    x: Vector, size: Number, g: Vector, A: Matrix, arithmetic: Arithmetic
) -> Vector | None:
    if type(arithmetic) is not Rounded or len(x) < _FROM_DIMENSION:
        return None
    with Enclosing(arithmetic.bits + 64) as reals:
        moves = _solve(_balls(A, reals.bits), [[_ball(-size * entry)] for entry in g])
        return _on_the_grid(x, moves.entries(), arithmetic)


def rounded_projection(
    domain: Domain, y: Vector, A: Matrix, arithmetic: Arithmetic
) -> Vector | None:
    """Guess the face that the answer lies on, and prove the optimality conditions there."""
    if type(arithmetic) is not Rounded or len(y) < _FROM_DIMENSION:
        return None
    if type(domain) is Box:
        lower, upper = domain.lower, domain.upper
    elif type(domain) is Simplex:
        lower, upper = (ZERO,) * len(y), (2 * ONE,) * len(y)
    else:
        return None
    if (x := domain.project(y, arithmetic)) == y:
        return None
    held = {i: entry for i, entry in enumerate(x) if entry in (lower[i], upper[i])}
    with Enclosing(arithmetic.bits + 64) as reals:
        rows = _balls(A, reals.bits)
        for _ in range(_FACES):
            base = tuple(held.get(i, entry) for i, entry in enumerate(y))
            missing = 1 - sum(base) if isinstance(domain, Simplex) else None
            moves, slopes = _on_a_face(rows, base, y, held, missing)
            kept = {
                i: bound
                for i, bound in held.items()
                if lower[i] == upper[i] or (slopes[i] > 0 if bound == lower[i] else slopes[i] < 0)
            }
            for i, move in enumerate(moves):
                if move is not None and not move > _ball(lower[i] - y[i]):
                    kept[i] = lower[i]
                elif move is not None and not move < _ball(upper[i] - y[i]):
                    kept[i] = upper[i]
            if kept == held:
                return _on_the_grid(base, moves, arithmetic)
            held = kept
    return None


def _on_a_face(
    rows: list[list[Any]], base: Vector, y: Vector, held: dict[int, Number], missing: Number
) -> tuple[list[Any], list[Any]]:
    """The best move of each free coordinate, adding up to `missing` if given, and the slopes."""
    A, free = arb_mat(rows), [i for i in range(len(y)) if i not in held]
    offsets = [_ball(entry - target) for entry, target in zip(base, y)]
    slopes, price, moves = (A * arb_mat([[one] for one in offsets])).entries(), arb(0), {}
    if free:
        face = [[rows[i][j] for j in free] for i in free] if held else rows
        downhill, level = _solve(face, [[slopes[i], 1] for i in free]).transpose().tolist()
        price = price if missing is None else -(sum(downhill) + _ball(missing)) / sum(level)
        moves = {i: -down - price * up for i, down, up in zip(free, downhill, level)}
    elif missing is not None:
        price = arb("nan")  # a simplex always has a free coordinate
    ends = arb_mat([[offset + moves.get(i, 0)] for i, offset in enumerate(offsets)])
    return [moves.get(i) for i in range(len(y))], [one + price for one in (A * ends).entries()]
