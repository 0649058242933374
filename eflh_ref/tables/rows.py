"""From text to rows of cells: the delimiter, quotation marks and comments."""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, tee
from typing import NamedTuple

from ..errors import InputError
from ..limits import MAX_DIGITS
from .cells import TRUTH, has_numbers, is_number

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "pipe": "|"}
ONE_COLUMN = "\n"  # No line holds this delimiter.

_SAMPLE = 200  # This many rows tell the delimiter,
_SAMPLE_CELLS = 50  # and this many cells of each.
_OTHER_NUMBERS = 50  # Beside its coordinates, a row may have this many dates, ids and so on.
_TOO_MANY_DIGITS = re.compile(rf"(?<!\d)\d{{{MAX_DIGITS + 17}}}")  # `rational` allows a few more.
# Excel's #N/A is no comment, and the declarations of an ARFF file are.
_COMMENT = re.compile(r"\s*(%|#(?![A-Z/0]+[!?]|N/?[AV]\b|#+[,;\t])|(?i:@(rel|attr|data\b).*))")
# These are the typographic minus, two unbreakable spaces, and two invisible characters.
_PLAINER = {"\u2212": "-", "\xa0": " ", "\u202f": " ", "\u200b": "", "\ufeff": ""}


class Row(NamedTuple):
    """One row: its first `line`, its `cells` up to the last that is not empty, and their number.

    `width` also counts the empty cells at the end. A comment's cells lack its # or %.
    """

    line: int
    cells: list[str]
    width: int
    is_comment: bool = False


class WidthLimit(NamedTuple):
    """The `most` coordinates that a row may have, and the `reason`, as a clause for a message."""

    most: int
    reason: str


def lines_of(text: str, limit: WidthLimit | None) -> list[str]:
    """The text's lines, in plain characters. One with too many numbers or digits is refused."""
    for character, plain in _PLAINER.items():
        text = text.replace(character, plain)
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        if len(line) > MAX_DIGITS and _TOO_MANY_DIGITS.search(line):
            raise InputError(f"line {number}: a number is past the limit of {MAX_DIGITS:,} digits")
        if limit and number <= _SAMPLE and len(line) > limit.most:
            # Of a quoted cell only the first character is kept, since the rest may have commas.
            bare = re.sub(r'"([^"]?)[^"]*"', r"\1", line)
            mark = next((mark for mark in "\t;|," if bare.count(mark) > _OTHER_NUMBERS), " ")
            count = 1 + len(re.findall(f"[{mark}] ?-?[.0-9]", bare))
            if count > limit.most + _OTHER_NUMBERS:
                raise InputError(f"line {number} has {count:,} numbers, but {limit.reason}")
    return lines


def declared_delimiter(first_line: str) -> str | None:
    """The delimiter that a first line such as "sep=;" announces to Excel."""
    match = re.fullmatch(r'"?sep=(.)"?', first_line)
    if match and match[1] == '"':
        raise InputError("line 1 makes the quotation mark the delimiter, which it cannot be")
    return match[1] if match else None


def likely_delimiters(lines: Sequence[str]) -> list[str]:
    """The delimiter that the lines show. There are two if every comma may be a decimal mark."""
    samples = {mark: _sample(lines, mark) for mark in "\t;|, "}
    splitting = [mark for mark, rows in samples.items() if _splits_most(rows)]
    without_marks = " " if " " in splitting else ONE_COLUMN
    marks = [mark for mark in splitting if mark != " "]
    if not marks:
        return [without_marks]
    best = max(marks, key=lambda mark: _digits_in_numbers(samples[mark]))
    if best == "\t" and not _is_grid(samples["\t"]) and _is_grid(samples[" "]):
        return [" "]  # The columns are aligned with runs of tabs and spaces.
    # Only if every comma lies within a number, as in "1,5", can it be a decimal mark.
    top = (line for line in lines[:_SAMPLE] if not _COMMENT.match(line))
    with_commas = [word for line in top for word in line.split() if "," in word]
    if best == "," and all(is_number(cell) and cell == cell.strip(",") for cell in with_commas):
        return [",", without_marks]
    return [best]


def split_rows(lines: Sequence[str], delimiter: str) -> list[Row]:
    """Every row and comment. An empty line gives none, but a line of bare delimiters gives one."""
    rows = list(_rows(lines, delimiter, with_comments=True))
    if any(not row.is_comment and any(map(has_numbers, row.cells)) for row in rows):
        return rows
    if any(cell.lower() in TRUTH for row in rows for cell in row.cells):
        # True and false must then show where the body is, as numbers do in any other table.
        return [row._replace(cells=[TRUTH.get(c.lower(), c) for c in row.cells]) for row in rows]
    # Every line of numbers begins with the mark, so that is part of a label, such as #1001.
    return list(_rows(lines, delimiter, with_comments=False))


def _sample(lines: Sequence[str], delimiter: str) -> list[Row]:
    """The first rows that have a digit, with their first cells, as this delimiter splits them."""
    rows: list[Row] = []
    # As in `split_rows`, a # before every line of numbers begins no comment.
    uncommented = (line for line in lines if not _COMMENT.match(line))
    with_comments = any(re.search(r"\d,|\d$", line) for line in uncommented)
    found = (row for row in _rows(lines, delimiter, with_comments) if not row.is_comment)
    # If this is the right delimiter, an error is met again, and is reported then.
    with suppress(InputError):
        for row in islice(found, _SAMPLE):
            rows.append(row._replace(cells=row.cells[:_SAMPLE_CELLS]))
    return [row for row in rows if re.search(r"\d", "".join(row.cells))] or rows


def _splits_most(rows: Sequence[Row]) -> bool:
    """Whether at least half of the rows have several cells."""
    return 2 * sum(row.width > 1 for row in rows) >= len(rows) > 0


def _is_grid(rows: Sequence[Row]) -> bool:
    """Whether some rows have numbers, and those all have one width."""
    return len({row.width for row in rows if any(map(has_numbers, row.cells))}) == 1


def _digits_in_numbers(rows: Sequence[Row]) -> int:
    """How many digits lie in cells that are numbers. A wrong delimiter leaves fewer there."""
    numbers = (c for row in rows for c in row.cells if has_numbers(c))
    return sum(map(str.isdigit, "".join(numbers)))


def _rows(lines: Sequence[str], delimiter: str, with_comments: bool) -> Iterator[Row]:
    """The rows one by one. Without `with_comments`, a leading # or % is part of its cell."""
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        comment = _COMMENT.match(line) if with_comments else None
        if comment:
            written = _unquoted_cells(line[comment.end() :].replace('"', ""), delimiter)
        elif '"' in line:
            following = (later for _, later in numbered)
            written = _quoted_cells(number, chain([line], following), delimiter)
        elif line.strip(" "):
            written = _unquoted_cells(line, delimiter)
        else:
            continue
        cells = list(map(str.strip, written))
        while cells and not cells[-1]:
            cells.pop()
        if cells or (written and not comment):
            yield Row(number, cells, len(written), bool(comment))


def _unquoted_cells(line: str, delimiter: str) -> list[str]:
    """The cells of a line that has no quotation mark. A run of spaces is one delimiter."""
    if delimiter == " ":
        return line.split()
    if delimiter == ONE_COLUMN and not line.strip(",;\t "):
        return []
    return line.split(delimiter)


def _quoted_cells(number: int, lines: Iterator[str], delimiter: str) -> list[str]:
    """The cells of the row that begins on line `number`. A quoted cell may take further lines."""
    lines, taken = tee(lines)
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    mark = "\0" if delimiter == ONE_COLUMN else delimiter
    reader = csv.reader((line + "\n" for line in lines), delimiter=mark, skipinitialspace=True)
    try:
        cells = next(reader)
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None
    if reader.line_num > 1 and "".join(islice(taken, reader.line_num)).count('"') % 2:
        raise InputError(f"line {number}: a quotation mark is never closed")
    return cells
