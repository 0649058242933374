"""Missing values: the usual marks, such as NA, and those that the user names with --missing."""

import re
from collections.abc import Sequence

from ..arithmetic.rationals import Number, Vector
from ..errors import InputError, quote
from .cells import is_missing, meaning
from .table import Column, Table, counted, flag, listed

_NINES = re.compile(r"-?99+(\.9+|\.0)")


def complete_rows(
    table: Table, columns: Sequence[Column], marks: Sequence[str], drop: bool
) -> list[int]:
    """The rows that have a value in each of these columns. Any other is dropped, or refused."""
    named = set(map(meaning, marks))
    gaps: dict[Column, list[int]] = {}
    for column in columns:
        if named or not column.is_plain:
            absent = {c for c in set(column.cells) if is_missing(c) or meaning(c) in named}
            if absent:
                gaps[column] = [row for row in table.rows if column.cells[row] in absent]
    if not gaps:
        return list(table.rows)
    column = min(gaps, key=lambda column: gaps[column][0])
    first, dropped = gaps[column][0], set().union(*gaps.values())
    if not drop:
        cure = "--drop-missing drops such rows, and --exclude leaves out a column"
        raise table.refusal(first, column, f"is a missing value; {cure}")
    if len(table.rows) - len(dropped) < 2:
        worst = sorted(gaps, key=lambda column: -len(gaps[column]))
        cure = "--exclude leaves out a column"
        raise InputError(f"the missing values in {listed(worst)} leave too few rows; {cure}")
    count = counted(len(dropped), "row")
    table.notes.add(f"dropped {count} with a missing value, the first at {table.places[first]}")
    return [row for row in table.rows if row not in dropped]


def warn_of_marks(
    table: Table, columns: Sequence[Column], rows: Sequence[int], values: Sequence[Vector]
) -> None:
    """Warn, once for each, of values that look like marks."""
    warned = set()
    for column, numbers in zip(columns, zip(*values)):
        for end in (min(numbers), max(numbers)):
            if end not in warned and _looks_like_mark(numbers, end):
                warned.add(end)
                row = rows[numbers.index(end)]
                cell = column.cells[row]
                cure = f"if it marks a missing value, add {flag('missing', cell)}"
                found = f"{table.place(row, column)}: {quote(cell)} is read as a number"
                table.notes.warn(f"{found}; {cure}")


def _looks_like_mark(numbers: Vector, end: Number) -> bool:
    """Whether the least or greatest number is far from the rest, and is all nines or repeats."""
    if not 9 <= abs(end) < 10**300:
        return False
    is_nines = bool(_NINES.fullmatch(str(float(end))))
    if not is_nines and numbers.count(end) == 1:
        return False
    others = {0, *numbers} - {end}
    margin = 2 if is_nines else 10
    is_far = not margin * min(others) <= end <= margin * max(others)
    return is_far and (is_nines or len(others) > 2)
