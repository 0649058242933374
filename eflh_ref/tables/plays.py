"""The plays in a table. The scenario tells the shape to expect."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..arithmetic.rationals import Vector
from ..errors import InputError, quote
from .cells import MISSING, Row, Table, check_no_hole, check_widths, names_of, usual_width
from .order import counts_in, is_date, names_a_round, order_of

_COORDINATE = re.compile(r"(?:x|play)(?:_t)?[ _.\[(]*(\d{0,6})[\])]?", re.I)


class Shape(NamedTuple):
    rounds: int
    start: Vector

    @property
    def d(self) -> int:
        return len(self.start)

    def check_rounds(self, found: int, where: str = "") -> None:
        if found != self.rounds:
            extra = "; leave out the play after the last loss" if found == self.rounds + 1 else ""
            raise InputError(
                f"too {'few' if found < self.rounds else 'many'} rows: there are {found} plays"
                f"{where}, but the scenario has {self.rounds} rounds{extra}"
            )


def plays_of(shape: Shape, table: Table) -> list[Vector]:
    header, body = _header_and_body(table, shape)
    check_widths(body, usual := usual_width(body))
    width, names = len(usual.cells), names_of(header, usual)
    cells = list(zip(*(row.cells + [""] * (width - len(row.cells)) for row in body)))
    if _has_a_column_a_round(table, names, cells, shape):
        chosen: Sequence[int] = range(width - shape.rounds, width)
        plays = list(zip(*[[table.number(row, c) for c in chosen] for row in body]))
        places = [f"column {c + 1}" for c in chosen]
        keys = [table.column("", names[-shape.rounds :])] if names else []
    else:
        for cell, name in enumerate(header[width : len(usual.columns)], width):
            if _COORDINATE.fullmatch(name) and len(names) == width == usual.columns[width - 1]:
                raise InputError(f"{usual.place(cell)} is empty")
        chosen = _columns(table, names, cells, shape.d)
        plays = [tuple(table.number(row, c) for c in chosen) for row in body]
        heading = f" below the heading {quote(' '.join(header))}" if header else ""
        if len(plays) < shape.rounds:
            check_no_hole(table, body)
        shape.check_rounds(len(plays), heading)
        places, names = [f"line {row.line}" for row in body], names or [""] * width
        keys = [table.column(names[c], cells[c]) for c in range(width) if c not in chosen]
    return [plays[row] for row in order_of(keys, places, are_plays=True).rows]


def _has_a_column_a_round(
    table: Table, names: list[str], cells: Sequence[Sequence[str]], shape: Shape
) -> bool:
    if not len(cells[0]) == shape.d != shape.rounds or len(cells) - shape.rounds not in (0, 1):
        return False
    if names and not _head_rounds(table, names[-shape.rounds :]):
        return False
    if len(cells) > shape.rounds:
        return _is_index(table, cells[0])
    # With an index column and one row missing, an upright table has this very shape.
    is_upright = shape.rounds == shape.d + 1 and _is_index(table, cells[0])
    return not is_upright or tuple(map(table.value, cells[0])) == shape.start


def _head_rounds(table: Table, names: Sequence[str]) -> bool:
    """Dates, or numbers as in V1, V2, …: each can head the column of a round."""
    return all(map(is_date, names)) or counts_in(table.column("", names)) is not None


def _header_and_body(table: Table, shape: Shape) -> tuple[list[str], list[Row]]:
    rows = table.rows
    # Numbers, after at most one label; or else, perhaps, there is a column of text.
    numeric = [n for n, r in enumerate(rows) if all(map(table.is_number, r.cells[1:] or r.cells))]
    numeric = numeric or [n for n, r in enumerate(rows) if any(map(table.is_number, r.cells))]
    if not numeric:
        example = f"; line {rows[-1].line} has {quote(rows[-1].cells[-1])}" if rows else ""
        raise InputError(f"it has no rows of numbers{example}")
    first, width = numeric[0], len(rows[numeric[0]].columns)
    count = len(rows) - first
    spare = count > shape.rounds or count == shape.d + 1 != shape.rounds
    if count > 1 and _is_heading(table, rows[first].cells, rows[first + 1].cells, shape, spare):
        return rows[first].cells, rows[first + 1 :]
    is_wide = count == shape.d and width >= shape.rounds
    while first and len(rows) - first < shape.rounds and len(rows[first - 1].columns) == width:
        if not any(table.is_number(cell) or is_date(cell) for cell in rows[first - 1].cells):
            break
        if is_wide and _head_rounds(table, rows[first - 1].cells[-shape.rounds :]):
            break
        first -= 1  # a play with a bad cell, and no heading
    commented = [row.cells for row in table.comments if row.line == rows[first].line - 1]
    header = rows[first - 1].cells if first else next(iter(commented), [])
    return header if first or len(header) == width else [], rows[first:]


def _is_heading(
    table: Table, cells: list[str], below: list[str], shape: Shape, spare: bool
) -> bool:
    """A title that ends in a number, or the column names 0, 1, 2, … that pandas gives."""
    if cells[0] and not table.is_number(cells[0]) and table.is_number(below[0]):
        is_word = cells[0].isalpha() and not MISSING.fullmatch(cells[0])
        return spare or is_word or len(cells) != len(below)
    names = cells[1:] if not cells[0] or is_date(below[0]) != is_date(cells[0]) else cells
    if names != [str(n) for n in range(len(names))]:
        return False
    # That row could be the first play, which should be the start.
    if names is not cells or tuple(map(table.value, below[-shape.d :])) == shape.start:
        return spare or (below != cells and len(names) > 1)
    return spare and tuple(range(len(names))) != shape.start


def _is_index(table: Table, cells: Sequence[str]) -> bool:
    """Labels, or whole numbers that count by one, up or down."""
    if (first := table.value(cells[0])) is None:
        return all(_is_label(table, cell) for cell in cells)
    counts = (all(table.value(c) == first + by * n for n, c in enumerate(cells)) for by in (1, -1))
    return first.denominator == 1 and any(counts)


def _is_label(table: Table, cell: str) -> bool:
    """Text or a date, and not numbers that another delimiter would part."""
    pieces = filter(None, re.split(r"[,.\s]", cell))
    is_text = not all(map(table.is_number, pieces)) or is_date(cell)
    return is_text and not re.search("[;|\t]", cell)


def _columns(
    table: Table, names: list[str], cells: Sequence[Sequence[str]], d: int
) -> Sequence[int]:
    width, indices = len(cells), 0
    found = [(_COORDINATE.fullmatch(name), n) for n, name in enumerate(names)]
    named = sorted((int(match[1] or 0), n) for match, n in found if match)
    while indices < width and (
        _is_index(table, cells[indices]) or (names and names_a_round(names[indices]))
    ):
        indices += 1
    if len(named) == d == len({number for number, _ in named}):
        columns = [column for _, column in named]
        if min(columns) >= indices or width - indices != d:  # in "x, y", x can be the round
            return columns
    # In a short table, a column of plays can look like an index.
    is_short = len(cells[0]) < 5
    if width - indices == d or (is_short and width - indices < d <= width):
        columns = list(range(width - d, width))
        if not any(names_a_round(name) for name in names[width - d :]):
            return columns
    raise InputError(
        f"the layout is unclear: it has {width - indices} columns besides any that count up by "
        f"one, but the domain has dimension {d}; keep only the plays, or head them x1, x2, …"
    )
