"""The numbers in a table of data: a row for each round, and a column for each feature."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ..arithmetic.rationals import Number
from ..errors import InputError, quote, unknown
from .cells import MISSING, Row, Table, check_no_hole, check_widths, names_of, usual_width
from .order import Column, check_distinct, is_date, is_index, order_of

_ALMOST_A_NUMBER = re.compile(r"[-+($€£¥<>.,' ]*\d[\d.,;|\s'+-]*(e[-+]?\d+)?[ %$€£¥)]*", re.I)
_TOTAL = re.compile(r"(grand )?total|sum|mean|average", re.I)


@dataclass
class Data:
    """The rows are in the order of the rounds. The target, if there is one, is the last column."""

    values: list[list[Number]]
    rows: list[Row] = field(compare=False)
    columns: list[int] = field(compare=False)
    notes: list[str] = field(compare=False)

    def place(self, row: int, column: int) -> str:
        return self.rows[row].place(self.columns[column])


@dataclass(frozen=True)
class Wanted:
    """Columns are given by name, or by number from 1."""

    has_target: bool
    target: str | None = None
    features: Sequence[str] = ()
    are_prices: bool = False


def data_of(wanted: Wanted, table: Table) -> Data:
    names, body, notes = _names_and_body(table)
    cells = list(zip(*(row.cells + [""] * (len(names) - len(row.cells)) for row in body)))
    columns = list(map(table.column, names, cells))
    features = [_find(name, names) for name in wanted.features]
    target = None if wanted.target is None else _find(wanted.target, names)
    if len(set(named := [*features, target])) < len(named):
        raise InputError("a column is named twice among the features and the target")
    has_heading, places = any(names), [f"line {row.line}" for row in body]
    others = [c for c in range(len(names)) if c not in named]
    keys = [columns[c] for c in others if has_heading or columns[c].is_dated]
    order = order_of(keys, places, are_plays=False)
    if order.followed and wanted.are_prices:
        check_distinct(order.followed[0], places, list(zip(*(c.cells for c in order.followed))))
    if order.rows != sorted(order.rows):
        notes.append(f"the rows are put in the order of {order.followed[0].title}")
    kinds = {c: _left_out_as(columns[c], order.followed, has_heading) for c in others}
    usable = [c for c in others if not kinds[c]]
    if wanted.has_target and target is None:
        if not usable:
            raise InputError("it has no column of numbers for the target")
        notes.append(
            f"the target is {_titles(names, [target := usable.pop()])}; --target names another"
        )
    chosen = [*(features or usable), *([] if target is None else [target])]
    if not chosen:
        raise InputError("it has no column of numbers")
    for kind in dict.fromkeys(filter(None, kinds.values())):
        notes.append(
            f"left out as {kind}: {_titles(names, [c for c in others if kinds[c] == kind])}"
        )
    if 0 in chosen and not has_heading and _counts_by_one(columns[0]):
        notes.append("column 1 counts by one, and is read as data; --features can leave it out")
    rows = [body[n] for n in order.rows]
    values = [
        [columns[c].values[n] or table.number(body[n], c) for c in chosen] for n in order.rows
    ]
    return Data(values, rows, chosen, notes)


def _counts_by_one(column: Column) -> bool:
    values = [value for value in column.values if value is not None]
    return len(values) > 2 and {b - a for a, b in pairwise(values)} in ({1}, {-1})


def _left_out_as(column: Column, followed: Sequence[Column], has_heading: bool) -> str:
    """Nothing for a column that is meant as numbers, whatever its cells then prove to hold."""
    if column in followed or column.is_dated:
        return "dates or rounds"
    if has_heading and is_index(column):
        return "an index"
    filled = [(c, v) for c, v in zip(column.cells, column.values) if not MISSING.fullmatch(c)]
    numbers = sum(v is not None or bool(_ALMOST_A_NUMBER.fullmatch(c)) for c, v in filled)
    return "empty" if not any(column.cells) else "" if 2 * numbers >= len(filled) else "text"


def _titles(names: Sequence[str], columns: Sequence[int]) -> str:
    shown = [quote(names[c]) if names[c] else f"column {c + 1}" for c in columns]
    return ", ".join(shown[:10]) + (f" and {len(shown) - 10} more" if shown[10:] else "")


def _find(name: str, names: Sequence[str]) -> int:
    for spelt in (str.strip, lambda text: text.strip().lower()):
        found = [n for n, one in enumerate(names) if one and spelt(one) == spelt(name)]
        if len(found) > 1:
            raise InputError(f"several columns are headed {quote(name)}; give its number")
        if found:
            return found[0]
    if re.fullmatch(r"[0-9]{1,9}", name.strip()) and 1 <= int(name) <= len(names):
        return int(name) - 1
    if not any(names):
        raise InputError(f"it has no heading, so give a column's number, not {quote(name)}")
    raise unknown("column", name, [one for one in names if one.isprintable()])


def _names_and_body(table: Table) -> tuple[list[str], list[Row], list[str]]:
    def is_datum(cell: str) -> bool:
        return table.is_number(cell) or is_date(cell)

    if not (rows := table.rows):
        raise InputError("it has no rows")
    usual = usual_width(rows)
    width, sample = len(usual.cells), [row.cells for row in rows[-50:]]
    numeric = [
        c
        for c in range(width)
        if 2 * sum(is_datum("".join(r[c : c + 1])) for r in sample) >= len(sample) - 1
    ]
    numeric = [c for c in numeric if any(is_datum("".join(r[c : c + 1])) for r in sample)]

    def is_data(row: Row) -> bool:
        is_title = len(row.cells) == 1 < width and not is_datum(row.cells[0])
        cells = [row.cells[c] for c in numeric if c < len(row.cells)]
        return not is_title and (any(map(is_datum, cells)) or all(map(MISSING.fullmatch, cells)))

    if not numeric:
        raise InputError(
            f"it has no column of numbers; line {usual.line} has {quote(usual.cells[-1])}"
        )
    first = next(n for n, row in enumerate(rows) if is_data(row))
    above = [row for row in rows[:first] if len(row.cells) > 1 or usual.columns[width - 1] <= 2]
    full = [row for row in above if len(row.cells) >= usual.columns[width - 1] - 1]
    heading = max(full, key=lambda row: len(set(row.cells)), default=None)
    if heading is None and _is_heading_of_numbers(table, rows[first:], numeric):
        heading, first = rows[first], first + 1
    if heading is None:
        beside = (row for row in table.comments if row.line == rows[first].line - 1)
        heading = next((row for row in beside if len(row.cells) == width), None)
    if above and heading is None:
        raise InputError(
            f"line {above[-1].line} has {len(above[-1].cells)} columns, but line {usual.line} has "
            f"{width}"
        )
    if not (body := rows[first:]):
        raise InputError("it has no rows below the heading")
    widest = max(
        [row for row in body if heading and len(row.cells) <= len(heading.cells)] or [usual],
        key=lambda row: len(row.cells),
    )
    usual = max(usual_width(body), widest, key=lambda row: len(row.cells))
    check_widths(body, usual)
    check_no_hole(table, body)
    _check_layout(table, heading, usual, body[-1])
    skipped = [row.line for row in rows[:first] if row is not heading]
    skipped += [row.line for row in table.comments if row.line > body[0].line]
    notes = [f"skipped as titles or comments: line {', '.join(map(str, skipped[:10]))}"] * bool(
        skipped
    )
    if heading and any(map(table.is_number, heading.cells)):
        notes.append(f"line {heading.line} is read as the heading")
    return (
        (names_of(heading.cells, usual) if heading else []) or [""] * len(usual.cells),
        body,
        notes,
    )


def _is_heading_of_numbers(table: Table, rows: Sequence[Row], numeric: Sequence[int]) -> bool:
    """Such as "date, 7203, 6758", or the 0, 1, 2, … that pandas gives."""
    cells, below = rows[0].cells, [cell for row in rows[1:50] for cell in row.cells]
    if not all(re.fullmatch(r"\d+", cell) for cell in cells if table.is_number(cell)):
        return False
    words = [c for c in numeric if c < len(cells) and re.fullmatch(r"[^\W\d][\w ]*", cells[c])]
    if any(not MISSING.fullmatch(cells[c]) for c in words):
        return True
    names = cells[1:] if not cells[0] else cells
    if len(cells) < 2 or names != [str(n) for n in range(len(names))]:
        return False
    if cells[0] and all(re.fullmatch(r"[-+]?\d+", cell) for cell in below):
        raise InputError(
            f"line {rows[0].line} could be a heading or data; head the columns with names"
        )
    return True


def _check_layout(table: Table, heading: Row | None, usual: Row, last: Row) -> None:
    """Leaving text out would otherwise let a wrong delimiter pass."""
    strangers = "[;|\t]" if table.mark != " " else "[;|,]" if heading else "[;|]"
    is_strange = any(re.search(strangers, c) for c in (heading or usual).cells)
    if table.mark == " ":
        is_strange |= any(re.search(r"\d,|,\d", c) for c in usual.cells if not table.is_number(c))
    if table.mark in ", " and is_strange:
        raise InputError(f"line {(heading or usual).line} seems to have another delimiter")
    if heading and len(heading.cells) > len(usual.columns):
        count = len(usual.cells)
        raise InputError(
            f"line {usual.line} has {count} columns, but the heading has {len(heading.cells)}"
        )
    if _TOTAL.fullmatch(last.cells[0]):
        raise InputError(f"line {last.line} is a {last.cells[0].lower()}, not a round; remove it")
