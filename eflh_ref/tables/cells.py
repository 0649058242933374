"""A table, however it was written: rows of cells, under each layout that it might have.

Every delimiter and decimal mark is tried. Readings that make sense must agree, or the table is
ambiguous.
"""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ..arithmetic.rationals import Number, rational
from ..errors import InputError, quote
from .order import Column

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "pipe": "|"}
DECIMALS = {"point": ".", "comma": ","}
MISSING = re.compile(r"|[-.?]+|n/?a|nan|null|none|missing|#.*", re.I)
Reading = TypeVar("Reading")

_NUMBER = re.compile(r"[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|nan|na|inf|infinity)", re.I)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:[, '’]\d{3})+(?:\.\d*)?")
_LIST = re.compile(r"(?:array|tensor|c)?[(\[]+([^\[\]]*\d[^\[\]]*)[)\]]+")
_SCALAR = re.compile(r"np\.\w+\(([^()]*)\)")
_COMMENT = re.compile(r"\s*(?:%|#(?![A-Z/0]+[!?]|N/?[AV]\b|#+[,;\t]))")  # but not Excel's #N/A
_PLAIN = str.maketrans({"\u2212": "-", "\xa0": " ", "\u202f": " ", "\u200b": "", "\ufeff": ""})
_SWAP_MARKS = str.maketrans(",.", ".,")


class Row(NamedTuple):
    line: int
    cells: list[str]  # up to the last that is not empty; a list gives one for each entry
    columns: Sequence[int]  # of each cell in the file, from 1, with the empty ones at the end

    def place(self, cell: int) -> str:
        return f"line {self.line}, column {self.columns[cell]}"


@dataclass
class Table:
    """One layout's rows. With `grouped`, a number may have thousands separators."""

    rows: list[Row]
    blank: list[Row]  # of nothing but delimiters
    comments: list[Row]
    mark: str
    point: str
    grouped: bool

    def numeral(self, cell: str) -> str | None:
        """The cell with a decimal point, if it is a number."""
        if self.mark == " " and cell != cell.strip(","):  # more likely two cells, and one empty
            return None
        text = cell.translate(_SWAP_MARKS) if self.point == "," else cell
        if len(text) > 1000 or _NUMBER.fullmatch(text):
            return text
        return re.sub("[, '’]", "", text) if self.grouped and _GROUPED.fullmatch(text) else None

    def is_number(self, cell: str) -> bool:
        return self.numeral(cell) is not None

    def value(self, cell: str) -> Number | None:
        try:
            return rational(self.numeral(cell) or "")
        except InputError:
            return None

    def column(self, name: str, cells: Sequence[str]) -> Column:
        return Column(name, cells, list(map(self.value, cells)))

    def number(self, row: Row, cell: int) -> Number:
        if cell >= len(row.cells) or not row.cells[cell]:
            raise InputError(f"{row.place(cell)} is empty")
        if (text := self.numeral(row.cells[cell])) is None:
            raise InputError(f"{row.place(cell)}: {quote(row.cells[cell])} is not a number")
        return rational(text, row.place(cell))


def usual_width(rows: Sequence[Row]) -> Row:
    """A row that has the commonest number of cells."""
    counts = Counter(len(row.cells) for row in rows)
    return max(rows, key=lambda row: (counts[len(row.cells)], len(row.cells)))


def check_widths(body: Sequence[Row], usual: Row) -> None:
    width = len(usual.cells)
    for row in body:
        if len(row.cells) > width or len(row.columns) < width:
            raise InputError(
                f"line {row.line} has {len(row.cells)} columns, but line {usual.line} has {width}"
            )


def check_no_hole(table: Table, body: Sequence[Row]) -> None:
    for row in table.blank:
        if body[0].line < row.line < body[-1].line:
            raise InputError(f"line {row.line}, column 1 is empty, like the rest of that row")


def names_of(header: Sequence[str], usual: Row) -> list[str]:
    """A name for each cell of a row. The entries of a list under x are x1, x2, …"""
    columns = list(usual.columns[: len(usual.cells)])
    if len(header) == columns[-1] - 1:  # R gives its row names no heading
        header = ["", *header]
    if len(header) < columns[-1]:
        return []
    counts = Counter(columns)
    return [
        header[c - 1] + (str(n - columns.index(c) + 1) if counts[c] > 1 else "")
        for n, c in enumerate(columns)
    ]


def read_table(
    text: str,
    interpret: Callable[[Table], Reading],
    delimiter: str | None = None,
    decimal: str | None = None,
    grouped: bool = False,
) -> Reading:
    """`interpret` raises InputError for a layout that makes no sense."""
    lines = text.translate(_PLAIN).split("\n")
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0]):  # Excel's first line
        if declared[1] == '"':
            raise InputError("line 1 makes the quotation mark the delimiter, which it cannot be")
        delimiter, lines[0] = delimiter or declared[1], ""
    present = [mark for mark in DELIMITERS.values() if mark in text or mark == " "]
    readings: dict[str, Reading] = {}
    failures: list[tuple[tuple[int, ...], InputError]] = []
    for mark in [delimiter] if delimiter else present:
        try:
            parts = _split(lines, mark)
        except InputError as error:
            failures.append(((1,), error))
            continue
        has_comma = any(re.search(r"\d,\d", " ".join(row.cells)) for row in parts[0])
        for point in [decimal] if decimal else ".," if has_comma else ".":
            if mark == point and not delimiter and '"' not in text:
                continue  # only quotation marks let a comma be both
            table = Table(*parts, mark, point, grouped)
            try:
                if (reading := interpret(table)) not in readings.values():
                    readings[_options(mark, point)] = reading
            except InputError as error:
                failures.append((_likelihood(table), error))
    if len(readings) > 1:
        raise InputError(f"the layout is ambiguous; choose {' or '.join(readings)}")
    if not readings:
        raise max(failures, key=lambda failure: failure[0])[1]
    return next(iter(readings.values()))


def _likelihood(table: Table) -> tuple[int, ...]:
    """Which failed reading was probably the intended one, and so has the message to show."""
    rows = table.rows[:200]
    unmistakable = table.mark in ";\t" and 2 * sum(len(row.cells) > 1 for row in rows) > len(rows)
    return unmistakable, sum(table.is_number(cell) for row in rows for cell in row.cells)


def _options(mark: str, point: str) -> str:
    names = {value: name for name, value in (DELIMITERS | DECIMALS).items()}
    return f"--delimiter {names.get(mark, mark)} --decimal {names[point]}"


def _split(lines: Sequence[str], mark: str) -> tuple[list[Row], list[Row], list[Row]]:
    """The rows, the blank rows and the comments."""
    lines = [line.replace("\t", " ").strip() for line in lines] if mark == " " else lines
    rows: list[Row] = []
    blank: list[Row] = []
    comments: list[Row] = []
    for n, cells, is_comment in _records(lines, mark):
        if (row := _row(n, cells)).cells:
            (comments if is_comment else rows).append(row)
        elif len(cells) > 1 or lines[n - 1].strip() == '""':
            blank.append(row)
    return rows, blank, comments


def _records(lines: Sequence[str], mark: str) -> Iterator[tuple[int, list[str], bool]]:
    """A quoted cell may run over several lines."""
    n = 0
    while n < len(lines):
        comment = _COMMENT.match(lines[n])
        rest = (f"{lines[k]}\n" for k in range(n, len(lines)))
        source = [lines[n][comment.end() :].strip(" ")] if comment else rest
        reader = csv.reader(source, delimiter=mark, skipinitialspace=True)
        try:
            cells = next(reader, [])
        except csv.Error as error:
            raise InputError(f"line {n + 1}: {error}") from None
        if reader.line_num > 1 and "".join(lines[n : n + reader.line_num]).count('"') % 2:
            raise InputError(f"line {n + 1}: a quotation mark is never closed")
        yield n + 1, cells, bool(comment)
        n += max(reader.line_num, 1)


def _row(line: int, written: list[str]) -> Row:
    cells: list[str] = []
    columns: list[int] = []
    for column, cell in enumerate(map(str.strip, written), 1):
        entries = [cell]
        if cell[-1:] in ("]", ")") and (listed := _LIST.fullmatch(_SCALAR.sub(r"\1", cell))):
            parts = re.split(r"[,;\s]+", listed[1].strip(", ()\n"))
            # One number in round brackets is an accountant's negative, and no list.
            is_list = len(parts) > 1 or "[" in cell or "," in cell
            entries = parts if is_list and all(map(_NUMBER.fullmatch, parts)) else entries
        cells += entries
        columns += [column] * len(entries)
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells, columns)
