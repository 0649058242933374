"""A table of plays, however it was written.

Every delimiter and decimal mark is tried, and the scenario tells the shape to expect. Readings that
fit must agree, or the table is ambiguous.
"""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from ..arithmetic.rationals import Number, Vector, rational
from ..errors import InputError, quote

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "pipe": "|"}
DECIMALS = {"point": ".", "comma": ","}

_NUMBER = re.compile(r"[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|nan|na|inf|infinity)", re.I)
_COORDINATE = re.compile(r"(?:x|play)(?:_t)?[ _.\[(]*(\d{0,6})[\])]?", re.I)
_DOTTED_DATE = re.compile(r"\d{1,4}([.,])\d\d?\1\d{1,4}")
_PLAIN = str.maketrans({"\u2212": "-", "\xa0": " ", "\u202f": " ", "\u200b": "", "\ufeff": ""})
_SWAP_MARKS = str.maketrans(",.", ".,")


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


class _Row(NamedTuple):
    line: int
    cells: list[str]  # with a decimal point, whatever the file has


def read_table(text: str, shape: Shape, delimiter: str | None, decimal: str | None) -> list[Vector]:
    lines = text.translate(_PLAIN).split("\n")
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0]):  # Excel's first line
        if declared[1] == '"':
            raise InputError("line 1 makes the quotation mark the delimiter, which it cannot be")
        delimiter, lines[0] = delimiter or declared[1], ""
    present = [mark for mark in DELIMITERS.values() if mark in text or mark == " "]
    readings: dict[str, list[Vector]] = {}
    failures = []
    for mark in [delimiter] if delimiter else present:
        for point in [decimal] if decimal else ".," if "," in text else ".":
            if mark == point and '"' not in text and not delimiter:
                continue  # a decimal comma between commas needs quotes
            rows = _split(lines, mark, point)
            try:
                plays = _plays(rows, shape, point)
            except InputError as error:
                failures.append((_likelihood(rows, mark, shape.d), error))
            else:
                if plays not in readings.values():
                    readings[_options(mark, point)] = plays
    if len(readings) > 1:
        raise InputError(f"the layout is ambiguous; choose {' or '.join(readings)}")
    if not readings:
        raise max(failures, key=lambda failure: failure[0])[1]
    return next(iter(readings.values()))


def _likelihood(rows: list[_Row], mark: str, d: int) -> tuple[int, ...]:
    """Which failed reading was probably the intended one, and so has the message to show."""
    widths = [len(row.cells) for row in rows if _is_data(row.cells)]
    unmistakable = mark in ";\t" and 2 * sum(len(row.cells) > 1 for row in rows) > len(rows)
    return unmistakable, len(widths), widths.count(d)


def _options(mark: str, point: str) -> str:
    names = {value: name for name, value in (DELIMITERS | DECIMALS).items()}
    return f"--delimiter {names.get(mark, mark)} --decimal {names[point]}"


def _split(lines: Sequence[str], mark: str, point: str) -> list[_Row]:
    rows = []
    for n, line in enumerate(lines, 1):
        line = line.replace("\t", " ").strip() if mark == " " else line
        if line.lstrip().startswith(("#", "%")):
            continue
        try:
            cells = next(csv.reader([line], delimiter=mark, skipinitialspace=True), [])
        except csv.Error as error:
            raise InputError(f"line {n}: {error}") from None
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(
                _Row(n, [c.translate(_SWAP_MARKS) for c in cells] if point == "," else cells)
            )
    return rows


def _is_number(cell: str) -> bool:
    return len(cell) > 1000 or bool(_NUMBER.fullmatch(cell))


def _is_data(cells: Sequence[str]) -> bool:
    """Numbers, after at most one label."""
    return all(map(_is_number, cells[1:] or cells))


def _plays(rows: list[_Row], shape: Shape, point: str) -> list[Vector]:
    header, body = _header_and_body(rows, shape)
    for row in body:
        if len(row.cells) != len(body[0].cells):
            raise InputError(
                f"line {row.line} has {len(row.cells)} columns, "
                f"but line {body[0].line} has {len(body[0].cells)}"
            )
    width = len(body[0].cells)
    if len(body) == shape.d != shape.rounds and width - shape.rounds in (0, 1):
        last = range(width - shape.rounds, width)
        if width == shape.rounds or _is_index([row.cells[0] for row in body]):
            return list(zip(*[_numbers(row, last, point) for row in body]))  # a column a round
    columns = _columns(header, body, shape.d)
    plays = [_numbers(row, columns, point) for row in body]
    heading = f" below the heading {quote(' '.join(header))}" if header else ""
    shape.check_rounds(len(plays), heading)
    return plays


def _header_and_body(rows: list[_Row], shape: Shape) -> tuple[list[str], list[_Row]]:
    numeric = [n for n, row in enumerate(rows) if _is_data(row.cells)]
    if not numeric:  # perhaps there is a column of text
        numeric = [n for n, row in enumerate(rows) if any(map(_is_number, row.cells))]
    if not numeric:
        example = f"; line {rows[-1].line} has {quote(rows[-1].cells[-1])}" if rows else ""
        raise InputError(f"it has no rows of numbers{example}")
    first = numeric[0]
    if first + 1 < len(rows):
        count = len(rows) - first
        spare = count > shape.rounds or count == shape.d + 1 != shape.rounds
        first += _is_heading(rows[first].cells, rows[first + 1].cells, shape, spare)
    return rows[first - 1].cells if first else [], rows[first:]


def _is_heading(cells: list[str], below: list[str], shape: Shape, spare: bool) -> bool:
    """A title that ends in a number, or the column names 0, 1, 2, … that pandas gives."""
    if not _is_number(cells[0]) and _is_number(below[0]):
        return True
    names = cells[1:] if not cells[0] else cells
    if names != [str(n) for n in range(len(names))]:
        return False
    # That row could be the first play, which should be the start.
    if tuple(map(_value, below[-shape.d :])) == shape.start:
        return spare or below != cells
    return spare and tuple(range(len(names))) != shape.start


def _value(cell: str) -> Number | None:
    try:
        return rational(cell)
    except InputError:
        return None


def _is_label(cell: str) -> bool:
    """Text or a date, and not numbers that another delimiter would part."""
    pieces = filter(None, re.split(r"[,\s]", cell))
    is_text = not all(map(_is_number, pieces)) or _DOTTED_DATE.fullmatch(cell)
    return bool(is_text) and not re.search("[;|\t]", cell)


def _is_index(cells: Sequence[str]) -> bool:
    """Labels, or whole numbers that count up by one."""
    if (first := _value(cells[0])) is None:
        return all(map(_is_label, cells))
    return first.denominator == 1 and all(_value(c) == first + n for n, c in enumerate(cells))


def _columns(header: list[str], body: list[_Row], d: int) -> Sequence[int]:
    width = len(body[0].cells)
    shift = width - len(header)  # R gives its row names no heading
    found = [(_COORDINATE.fullmatch(name.replace(",", ".")), n) for n, name in enumerate(header)]
    named = sorted((int(match[1] or 0), n + shift) for match, n in found if match)
    indices = 0
    while indices < width and _is_index([row.cells[indices] for row in body]):
        indices += 1
    if shift in (0, 1) and len(named) == d == len({number for number, _ in named}):
        columns = [column for _, column in named]
        if min(columns) >= indices or width - indices != d:  # in "x, y", x can be the round
            return columns
    # In a short table, a column of plays can look like an index.
    if width - indices == d or (len(body) < 5 and width - indices < d <= width):
        return range(width - d, width)
    raise InputError(
        f"the layout is unclear: it has {width - indices} columns besides any that count up by "
        f"one, but the domain has dimension {d}; keep only the plays, or head them x1, x2, …"
    )


def _numbers(row: _Row, columns: Sequence[int], point: str) -> Vector:
    for column in columns:
        if not _is_number(cell := row.cells[column]):
            written = cell.translate(_SWAP_MARKS) if point == "," else cell
            raise InputError(
                f"line {row.line}, column {column + 1}: {quote(written)} is not a number"
            )
    return tuple(rational(row.cells[c], f"line {row.line}, column {c + 1}") for c in columns)
