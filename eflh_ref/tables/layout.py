"""From text to a table: which rows are titles, the heading, the body and footers."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import NamedTuple, TypeVar

from ..errors import InputError, quote
from .cells import is_missing, is_number, list_entries
from .dates import is_date, time_of_day
from .rows import Row, check_width, declared_delimiter, likely_delimiters, lines_of, split_rows
from .table import Column, Notes, Table

Result = TypeVar("Result")

DECIMALS = {"point": ".", "comma": ","}
_OTHER_COLUMNS = 1000  # Beside its coordinates, a table may have this many dates, labels and so on.
_SAMPLE = 30  # This many rows show what a row of the body looks like.
_SUMMARY = re.compile(r"(grand )?totals?:?|(sum|mean|average):?", re.I)


@dataclass(frozen=True)
class Settings:
    """What the user has settled with --delimiter, --decimal and --order. None leaves it open."""

    delimiter: str | None = None
    decimal: str | None = None
    order: str | None = None


class Limit(NamedTuple):
    """The `most` coordinates that a row may have, and the `reason`, as a clause for a message."""

    most: int
    reason: str


def read_table(
    text: str,
    interpret: Callable[[Table], Result],
    settings: Settings,
    limit: Limit | None,
    *,
    is_log: bool,
) -> Result:
    """Read the text as a table, and return what `interpret` makes of it.

    A line such as "1,5" is two numbers or one. Both tables are then interpreted, and exactly one
    must make sense. A log is written by a program, so it has no separators of thousands.
    """
    lines = lines_of(text)
    if limit:
        check_width(lines, limit.most + _OTHER_COLUMNS, limit.reason)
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
            columns, places, notes = _parts(split_rows(lines, delimiter), is_log)
            table = Table(columns, places, notes, delimiter, settings.decimal, not is_log)
            results.append(interpret(table))
        except InputError as error:
            errors.append(error)
    if len(results) > 1:
        raise InputError(
            "its commas are ambiguous, as they may separate columns or be decimal marks; "
            "choose --decimal point or --decimal comma"
        )
    if not results:
        raise errors[-1] if delimiters[-1] == " " else errors[0]
    return results[0]


def _is_numbers(cell: str) -> bool:
    """Whether the cell is a number, or a list of them."""
    return is_number(cell) or list_entries(cell) is not None


def _is_value(cell: str) -> bool:
    """Whether the cell is a number, a list, a date or a time, and so is not text."""
    return _is_numbers(cell) or is_date(cell) or time_of_day(cell) is not None


def _is_text(cell: str) -> bool:
    return not is_missing(cell) and not _is_value(cell)


class _Pattern:
    """What a row of the body looks like: its `width`, and which of its cells hold values."""

    def __init__(self, rows: Sequence[Row]) -> None:
        with_numbers = (row for row in reversed(rows) if any(map(_is_numbers, row.cells)))
        sample = list(islice(with_numbers, _SAMPLE))
        if not sample:
            filled = [row for row in rows if row.cells]
            example = "".join(f"; line {r.line} has {quote(r.cells[-1])}" for r in filled[-1:])
            raise InputError(f"it has no rows of numbers{example}")
        widths = Counter(row.width for row in sample)
        self.typical = max(sample, key=lambda row: (widths[row.width], len(row.cells)))
        self.width = len(self.typical.cells)
        self._tests: dict[int, Callable[[str], bool]] = {}
        for position, cells in enumerate(zip_longest(*(r.cells for r in sample), fillvalue="")):
            filled_cells = [cell for cell in cells if not is_missing(cell)]
            for test in (_is_numbers, _is_value):
                if filled_cells and 2 * sum(map(test, filled_cells)) >= len(filled_cells):
                    self._tests[position] = test
                    break

    def values(self, row: Row) -> list[str]:
        """The row's cells that hold the kind of value that their column holds."""
        return [cell for cell, test in self._tested(row) if test(cell)]

    def has_misfit(self, row: Row) -> bool:
        """Whether the row has something else, such as a word, where a value belongs."""
        return any(not test(cell) and not is_missing(cell) for cell, test in self._tested(row))

    def fits(self, row: Row) -> bool:
        """Whether the row belongs to the body beyond doubt."""
        if self.has_misfit(row) or not self.values(row):
            return False
        is_short = row.width < self.width or len(row.cells) == 1 < self.width
        return not is_short and not _numbers_the_columns(row)

    def _tested(self, row: Row) -> list[tuple[str, Callable[[str], bool]]]:
        return [(cell, self._tests[n]) for n, cell in enumerate(row.cells) if n in self._tests]


def _numbers_the_columns(row: Row) -> bool:
    """Whether the row is ",0,1,2", which pandas writes above an index and unnamed columns."""
    return len(row.cells) > 1 and row.cells == ["", *map(str, range(len(row.cells) - 1))]


def _parts(everything: Sequence[Row], is_log: bool) -> tuple[list[Column], list[str], Notes]:
    """The body's columns under their heading, each row's place, and notes on what was skipped."""
    rows = [row for row in everything if not row.is_comment]
    pattern = _Pattern(rows)
    start, end = _start_of_body(rows, pattern), _end_of_body(rows, pattern)
    body = rows[start:end]
    if not body:
        raise InputError("it has no rows below the heading")
    above = [row for row in rows[:start] if row.cells]
    heading = _heading(above, pattern)
    if not heading:
        if above and len(above[-1].cells) > 1 and not is_log:
            raise _wrong_width(above[-1], pattern.typical)
        heading = _commented_heading(everything, body[0], pattern)

    notes = Notes()
    comments = [row for row in everything if row.is_comment and row.line > body[0].line]
    _note_skipped(notes, "a title", [row for row in above if row not in heading])
    _note_skipped(notes, "a comment", comments)
    _note_skipped(notes, "a footer", [row for row in rows[end:] if row.cells])
    if heading and any(map(is_number, heading[0].cells)):
        notes.add(f"line {heading[0].line} is read as the heading")
    places = [f"line {row.line}" for row in body]
    return _columns(heading, body, pattern), places, notes


def _note_skipped(notes: Notes, kind: str, rows: Sequence[Row]) -> None:
    if rows:
        more = f", and {len(rows) - 1:,} more" if len(rows) > 1 else ""
        text = " ".join(rows[0].cells).strip()
        notes.add(f"skipped as {kind}: line {rows[0].line}, {quote(text)}{more}")


def _start_of_body(rows: Sequence[Row], pattern: _Pattern) -> int:
    """The position of the body's first row. A damaged first row must not pass for a title."""
    with_values = [n for n, row in enumerate(rows[:_SAMPLE]) if pattern.values(row)]
    fitting = (n for n, row in enumerate(rows) if pattern.fits(row))
    start = next(fitting, with_values[-1] if with_values else 0)
    headings = (n for n, row in enumerate(rows) if _is_words(row, pattern))
    first_heading = next(headings, start)
    for n in reversed(range(start)):
        if not rows[n].cells:
            continue
        if not _is_damaged_row(rows[n], pattern, is_below_heading=first_heading < n):
            break
        start = n
    return start


def _is_words(row: Row, pattern: _Pattern) -> bool:
    """Whether the row is a heading beyond doubt: it is wide enough, and has words for values."""
    is_wide = len(row.cells) >= max(pattern.width - 1, min(pattern.width, 2))
    return is_wide and pattern.has_misfit(row) and not pattern.values(row)


def _is_damaged_row(row: Row, pattern: _Pattern, is_below_heading: bool) -> bool:
    """Whether a row above the first sound one belongs to the body too."""
    values = pattern.values(row)
    if not values:
        has_only_gaps = not pattern.has_misfit(row) and row.width >= pattern.width
        return has_only_gaps and (is_below_heading or any(map(is_missing, filter(None, row.cells))))
    if _numbers_the_columns(row):
        return False
    if is_below_heading:
        return True
    if row.width < pattern.width and _is_text(row.cells[0]):
        return False  # It is a title such as "Run 3".
    # A heading may have whole numbers among its words, as "date, 7203, 6758" has.
    words = [cell for cell in row.cells if cell not in values]
    are_words = all(re.fullmatch(r"[^\W\d][\w ]*", word) and not is_missing(word) for word in words)
    return not (pattern.has_misfit(row) and are_words and all(map(str.isdigit, values)))


def _end_of_body(rows: Sequence[Row], pattern: _Pattern) -> int:
    """The position after the body's last row."""
    end = len(rows)
    while end and not (pattern.fits(rows[end - 1]) and not _is_summary(rows[end - 1])):
        end -= 1
    # Each row from here on is a footer, or else a damaged row, which is refused later.
    is_after_gap = False
    for n in range(end, len(rows)):
        row = rows[n]
        is_after_gap |= n > 0 and (not row.cells or row.line > rows[n - 1].line + 1)
        if row.cells and not _is_footer(row, pattern, is_after_gap):
            end = n + 1
    return end


def _is_summary(row: Row) -> bool:
    """Whether the row begins with a word such as "Total"."""
    return bool(_SUMMARY.fullmatch(next(filter(None, row.cells), "")))


def _is_footer(row: Row, pattern: _Pattern, is_after_gap: bool) -> bool:
    """Whether a row below the last sound one is a remark. One sign alone could be damage."""
    if _is_summary(row):
        return True
    if not _is_text(next(filter(None, row.cells))):
        return False
    signs = [
        is_after_gap,
        pattern.has_misfit(row),
        row.width != pattern.typical.width,
        len(row.cells) == 1 < pattern.width,
    ]
    return sum(signs) >= 2


def _heading(above: Sequence[Row], pattern: _Pattern) -> list[Row]:
    """The heading's rows, from the top, among those above the body."""
    wide = [row for row in above if len(row.cells) > 1 and row.width >= pattern.width - 1]
    if not wide or pattern.width == 1:
        return list(above[-1:]) if pattern.width <= 2 else []
    lowest = wide[-1]
    heading = [lowest]
    for row in reversed(wide[:-1]):
        if row.line != heading[0].line - 1 or row.width != lowest.width:
            break
        heading.insert(0, row)
    # Below several rows of labels, pandas gives the name of the first column a row of its own.
    return heading + [r for r in above if r.line == lowest.line + 1 and len(r.cells) == 1]


def _commented_heading(rows: Sequence[Row], first: Row, pattern: _Pattern) -> list[Row]:
    """The comment just above the body, if it has a label for each column, as NumPy writes it."""
    comments = (row for row in rows if row.is_comment and row.line == first.line - 1)
    return [row for row in comments if len(row.cells) == pattern.width and _is_words(row, pattern)]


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
    if len(levels) < len(heading):
        by_column[0] = (heading[-1].cells[0], *[""] * (len(levels) - 1))
    return by_column


def _columns(heading: Sequence[Row], body: Sequence[Row], pattern: _Pattern) -> list[Column]:
    """The body by columns. A row with too many or too few cells is refused."""
    width = pattern.width
    model = pattern.typical
    if heading:
        widest = max(heading, key=lambda row: len(row.cells))
        if len(widest.cells) > width:
            width, model = len(widest.cells), widest
    for row in body:
        if row.cells and not len(row.cells) <= width <= row.width:
            # The last column may be empty in most rows, if those still have its delimiter.
            if not width < len(row.cells) <= pattern.typical.width:
                raise _wrong_width(row, model)
            width = len(row.cells)
    by_column = list(zip_longest(*(row.cells for row in body), fillvalue=""))
    by_column += [("",) * len(body)] * (width - len(by_column))
    columns = []
    for number, (labels, cells) in enumerate(zip(_labels(heading, width), by_column), 1):
        columns += _spread(Column(number, labels, cells), body)
    return columns


def _wrong_width(row: Row, model: Row) -> InputError:
    count = len(row.cells) if len(row.cells) > len(model.cells) else row.width
    found = "1 column" if count == 1 else f"{count:,} columns"
    return InputError(
        f"line {row.line} has {found}, but line {model.line} has {len(model.cells):,}"
    )


def _spread(column: Column, body: Sequence[Row]) -> list[Column]:
    """The column itself; or, if its cells are lists, the columns x1, x2, … of their entries."""
    if not column.mostly(list_entries):
        return [column]
    lengths = Counter(len(list_entries(cell) or ()) for cell in column.sample)
    length = max(lengths, key=lambda n: (n > 0, lengths[n]))
    lists = []
    for row, cell in zip(body, column.cells):
        entries = [cell] * length if is_missing(cell) else list_entries(cell)
        if entries is None or len(entries) != length:
            raise InputError(
                f"line {row.line}, column {column.number}: {quote(cell)} is not a list of "
                f"{length} numbers, as the others are"
            )
        lists.append(entries)
    if length == 1:
        return [Column(column.number, column.labels, [entries[0] for entries in lists])]
    return [
        Column(column.number, tuple(f"{label}{n}" for label in column.labels), cells)
        for n, cells in enumerate(zip(*lists), 1)
    ]
