"""The exact numbers in a table's columns: the decimal mark, separators of thousands, and units."""

from collections.abc import Sequence
from itertools import islice
from statistics import mode

from gmpy2 import mpq

from ..arithmetic.parsing import rational
from ..arithmetic.rationals import Number
from .cells import TRUTH, numeral, split_unit
from .table import Column, Table, flag, listed

_VOTES = 200  # This many cells decide the decimal mark, so a stray one is blamed and not believed.


def read_numbers(
    table: Table, columns: Sequence[Column], rows: Sequence[int]
) -> list[tuple[Number, ...]]:
    """For each of these rows, its exact values in these columns. Any other cell is refused."""
    decimal = table.settings.decimal or _decimal_mark(table, columns)
    by_column = [_values(table, column, rows, decimal) for column in columns]
    units = {column: _usual_unit(column) for column in columns if not column.is_plain}
    if percentages := [column for column in units if units[column] == "%"]:
        table.notes.add(f"percentages are divided by 100 in {listed(percentages)}")
    if amounts := [column for column in units if units[column] not in ("", "%")]:
        table.notes.add(f"the currency sign is ignored in {listed(amounts)}")
    return list(zip(*by_column)) if columns else [()] * len(rows)


def _marks(table: Table, cell: str) -> list[str]:
    """The decimal marks under which the cell is a number."""
    text, _ = split_unit(cell)
    return [mark for mark in ".," if numeral(text, mark, thousands=not table.is_log)]


def _usual_unit(column: Column) -> str:
    """The currency sign or percent sign that most of the column's cells have, or ""."""
    return mode(split_unit(cell)[1] for cell in column.sample) if column.sample else ""


def _values(table: Table, column: Column, rows: Sequence[int], decimal: str) -> list[Number]:
    """One column's values in these rows."""
    if decimal == "." and column.is_plain:
        return [mpq(column.cells[row]) for row in rows]
    usual_unit = _usual_unit(column)
    values = []
    for row in rows:
        cell = column.cells[row]
        text, unit = split_unit(TRUTH.get(cell.lower(), cell))
        # A log is written by a program, so it has no separators of thousands.
        written = numeral(text, decimal, thousands=not table.is_log)
        if not written and _marks(table, cell):
            raise table.refusal(row, column, f"is not a number if {decimal!r} is the decimal mark")
        if not written or unit != usual_unit:
            fault = "has another unit than the rest of its column" if written else "is not a number"
            if not table.is_log:
                fault += f"; recode it or, if it means missing, add {flag('missing', cell)}; or "
                fault += f"{table.option('exclude', [column])} leaves the column out"
            raise table.refusal(row, column, fault)
        value = rational(written, table.place(row, column))
        values.append(value / 100 if unit == "%" else value)
    return values


def _decimal_mark(table: Table, columns: Sequence[Column]) -> str:
    """The mark that these columns show, or else the others. 1,010 and 1.010 show none."""
    for evidence in (columns, table.columns):
        cells = (cell for c in evidence for cell in c.cells if "." in cell or "," in cell)
        readings = (_marks(table, cell) for cell in cells)
        if votes := list(islice((marks[0] for marks in readings if len(marks) == 1), _VOTES)):
            return mode(votes)
    delimiter = table.settings.delimiter
    for column in columns:
        # A point is decimal where commas separate the columns, or where a program has given every
        # number three places. But semicolons come from a spreadsheet with decimal commas.
        has_fixed_places = all("." in cell for cell in column.sample) and delimiter != ";"
        trusts_points = delimiter == "," or has_fixed_places
        for row, cell in enumerate(column.cells):
            is_doubtful = "," in cell or ("." in cell and not trusts_points)
            if is_doubtful and "." in _marks(table, cell):
                problem = "is ambiguous, as its mark may separate thousands"
                raise table.refusal(row, column, f"{problem}; choose --decimal point or comma")
    if delimiter != "," and any("." in cell for column in columns for cell in column.sample):
        table.notes.add("a point is read as a decimal point; --decimal comma changes that")
    return "."
