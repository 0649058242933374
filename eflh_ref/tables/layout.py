"""From text to a table: the columns of its body, under their heading."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import zip_longest
from statistics import mode
from typing import TypeVar

from ..errors import InputError, quote
from .body import RowShape, end_of_body, second_table, start_of_body
from .cells import is_missing, is_number, list_entries
from .dates import is_date
from .rows import Row, WidthLimit, declared_delimiter, likely_delimiters, lines_of, split_rows
from .table import Column, Notes, Settings, Table, counted, shortened

Result = TypeVar("Result")

DECIMALS = {"point": ".", "comma": ","}


def read_table(
    text: str,
    interpret: Callable[[Table], Result],
    settings: Settings,
    limit: WidthLimit | None,
    *,
    is_log: bool,
) -> Result:
    """Read the text as a table, and return what `interpret` makes of it.

    A line such as "1,5" is two numbers or one. Both tables are then interpreted, and exactly one
    must make sense. A text that is wider than the `limit` is refused before it is parsed.
    """
    if not text.strip():
        raise InputError("it is empty, and has no rows of numbers")
    lines = lines_of(text, limit)
    declared = declared_delimiter(lines[0])
    if declared:
        lines[0] = ""
    given = settings.delimiter or declared
    delimiters = [given] if given else likely_delimiters(lines)
    if len(delimiters) > 1 and settings.decimal:
        delimiters = [delimiters[0] if settings.decimal == "." else delimiters[1]]

    results, errors = [], []
    for delimiter in delimiters:
        try:
            used = settings._replace(delimiter=delimiter)
            table = _table(split_rows(lines, delimiter), used, is_log)
            if delimiter != delimiters[0]:
                cure = "--decimal point changes that"
                table.notes.add(f"the commas are read as decimal marks; {cure}")
            results.append(interpret(table))
        except InputError as error:
            errors.append(error)
    if len(results) > 1:
        raise InputError(
            "its commas are ambiguous, as they may separate columns or be decimal marks; "
            "choose --decimal point or --decimal comma"
        )
    if not results:
        # If spaces part the lines, those are the likelier delimiter, so their error is shown.
        raise errors[-1] if delimiters[-1] == " " else errors[0]
    return results[0]


def _table(everything: Sequence[Row], settings: Settings, is_log: bool) -> Table:
    """The body's columns under their heading, with notes on what was skipped."""
    rows = [row for row in everything if not row.is_comment]
    shape = RowShape(rows)
    start, end = start_of_body(rows, shape), end_of_body(rows, shape)
    body = [row for row in rows[start:end] if not _is_empty(row)]
    if not body:
        raise InputError("it has no rows below the heading")
    above = [row for row in rows[:start] if row.cells]
    heading = _heading(above, shape)
    if not heading:
        if above and len(above[-1].cells) > 1 and not is_log:
            raise _wrong_width(above[-1], shape.typical)
        heading = _commented_heading(everything, body[0], shape)

    notes = Notes()
    # A comment above the table is expected, but one within it may be a row that was meant.
    top = heading[-1] if heading else body[0]
    comments = [row for row in everything if row.is_comment and row.line > top.line]
    _note_skipped(notes, "a title", [row for row in above if row not in heading])
    _note_skipped(notes, "a comment", comments)
    _note_skipped(notes, "empty", [row for row in rows[start:end] if _is_empty(row)])
    _note_skipped(notes, "a footer", [row for row in rows[end:] if row.cells])
    if len(heading) > 1 or any(is_number(cell) for row in heading for cell in row.cells):
        notes.add(f"read as the heading: {shortened([f'line {r.line}' for r in heading], 5)}")
    places = [f"line {row.line}" for row in body]
    table = Table(_columns(heading, body, shape), places, settings, notes, is_log)
    return replace(table, columns=[part for c in table.columns for part in _spread(table, c)])


def _is_empty(row: Row) -> bool:
    """Whether the row has only delimiters. A lone "" is not empty, but a missing value."""
    return not row.cells and row.width > 1


def _note_skipped(notes: Notes, kind: str, rows: Sequence[Row]) -> None:
    """Say that these rows, if there are any, were skipped as being of this kind."""
    if rows:
        text = " ".join(rows[0].cells).strip()
        first = f"line {rows[0].line}, {quote(text)}" if text else f"line {rows[0].line}"
        more = f", and {len(rows) - 1:,} more" if len(rows) > 1 else ""
        notes.add(f"skipped as {kind}: {first}{more}")


def _heading(above: Sequence[Row], shape: RowShape) -> list[Row]:
    """The heading's rows, from the top, among those above the body."""
    wide = [row for row in above if len(row.cells) > 1 and row.width >= shape.width - 1]
    if not wide or shape.width == 1:
        return list(above[-1:]) if shape.width <= 2 else []
    lowest = wide[-1]
    heading = [lowest]
    for row in reversed(wide[:-1]):
        is_title = row.cells[0].endswith(":") or any(map(is_date, row.cells))
        if is_title or row.line != heading[0].line - 1 or row.width != lowest.width:
            break
        heading.insert(0, row)
    # A row with one label has the first column's unit; or its name, as pandas writes it.
    return heading + [r for r in above if r.line == lowest.line + 1 and len(r.cells) == 1]


def _commented_heading(rows: Sequence[Row], first: Row, shape: RowShape) -> list[Row]:
    """The comment just above the body, if it has a label for each column, as NumPy writes it."""
    comments = (row for row in rows if row.is_comment and row.line == first.line - 1)
    return [row for row in comments if len(row.cells) == shape.width and shape.is_heading(row)]


def _labels(heading: Sequence[Row], width: int) -> list[tuple[str, ...]]:
    """For each column, its label in each row of the heading."""
    levels = [row for row in heading if len(row.cells) > 1] or heading
    padded = []
    for row in levels:
        labels = list(row.cells)
        if row.width == width - 1:
            labels.insert(0, "")  # R gives its row names no label.
        padded.append(labels + [""] * (width - len(labels)))
    for labels in padded[:-1]:
        for n in range(1, width):  # A merged cell of a spreadsheet is written once, at its left.
            if not labels[n] and padded[-1][n]:
                labels[n] = labels[n - 1]
    by_column = [tuple(labels[n] for labels in padded) for n in range(width)]
    if len(levels) < len(heading) and (len(levels) > 1 or not any(by_column[0])):
        by_column[0] = (heading[-1].cells[0], *[""] * (len(levels) - 1))
    return by_column


def _columns(heading: Sequence[Row], body: Sequence[Row], shape: RowShape) -> list[Column]:
    """The body by columns. A row with too many or too few cells is refused."""
    model = max([shape.typical, *heading], key=lambda row: len(row.cells))
    width = len(model.cells)
    for row in body:
        if _interrupts(row, heading, shape):
            raise second_table(row)
        if row.cells and not len(row.cells) <= width <= row.width:
            # The last column may be empty in most rows, if those still have its delimiter.
            if not width < len(row.cells) <= shape.typical.width:
                raise _wrong_width(row, model)
            width = len(row.cells)
    by_column = list(zip_longest(*(row.cells for row in body), fillvalue=""))
    by_column += [("",) * len(body)] * (width - len(by_column))
    parts = zip(_labels(heading, width), by_column)
    return [Column(number, labels, cells) for number, (labels, cells) in enumerate(parts, 1)]


def _interrupts(row: Row, heading: Sequence[Row], shape: RowShape) -> bool:
    """Whether a row amid the body is the heading again, or a title."""
    if heading and row.cells == heading[-1].cells:
        return True
    return len(row.cells) == 1 < shape.width and bool(shape.wrong_cells(row))


def _wrong_width(row: Row, model: Row) -> InputError:
    """The error for a row that has more or fewer cells than the `model` has."""
    count = len(row.cells) if len(row.cells) > len(model.cells) else row.width
    found = counted(count, "column")
    return InputError(
        f"line {row.line} has {found}, but line {model.line} has {len(model.cells):,}"
    )


def _spread(table: Table, column: Column) -> list[Column]:
    """The column itself; or, if its cells are lists, the columns x1, x2, … of their entries."""
    if not column.mostly(list_entries):
        return [column]
    length = mode(len(entries) for entries in map(list_entries, column.sample) if entries)
    lists = []
    for row, cell in enumerate(column.cells):
        entries = [cell] * length if is_missing(cell) else list_entries(cell)
        if entries is None or len(entries) != length:
            problem = f"is not a list of {length} numbers, as the others are"
            raise table.refusal(row, column, problem)
        lists.append(entries)
    endings = range(1, length + 1) if length > 1 else [""]
    return [
        Column(column.number, tuple(f"{label}{ending}" for label in column.labels), cells)
        for ending, cells in zip(endings, zip(*lists))
    ]
