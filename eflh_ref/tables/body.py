"""Which rows are a table's body, and so are no title, heading or footer.

The body is known by its values: the numbers, dates and times in the same columns of every row. A
damaged row stays in it, to be refused later with its line, and never passes for a title or footer.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import islice, zip_longest

from ..errors import InputError, quote
from .cells import has_numbers, is_missing, resembles_number
from .dates import is_date, is_time
from .rows import Row

_SAMPLE = 30  # This many rows show what a row of the body looks like.
_SUMMARY = re.compile(r"((grand )?total[es]?|sum|summe|gesamt|mean|average):?", re.I)


def _is_value(cell: str) -> bool:
    """Whether the cell is a number, a list, a date or a time."""
    return has_numbers(cell) or is_date(cell) or is_time(cell)


def _is_text(cell: str) -> bool:
    """Whether the cell has letters, and is neither a value nor the mark of a missing one."""
    return any(map(str.isalpha, cell)) and not is_missing(cell) and not _is_value(cell)


class RowShape:
    """What the body of these `rows` looks like: a `typical` row, and which columns hold values."""

    def __init__(self, rows: Sequence[Row]) -> None:
        with_numbers = (row for row in reversed(rows) if any(map(has_numbers, row.cells)))
        sample = list(islice(with_numbers, _SAMPLE))
        if not sample:
            last = next((row for row in reversed(rows) if row.cells), None)
            example = f"; line {last.line} has {quote(last.cells[-1])}" if last else ""
            raise InputError(f"it has no rows of numbers{example}")
        widths = Counter(row.width for row in sample)
        self.typical = max(sample, key=lambda row: (widths[row.width], len(row.cells)))
        self.width = len(self.typical.cells)
        self._tests: dict[int, Callable[[str], bool]] = {}
        for position, cells in enumerate(zip_longest(*(r.cells for r in sample), fillvalue="")):
            filled = [cell for cell in cells if not is_missing(cell)]
            for test in (has_numbers, _is_value):
                if filled and 2 * sum(map(test, filled)) >= len(filled):
                    self._tests[position] = test
                    break

    def values(self, row: Row) -> list[str]:
        """The row's cells that hold the kind of value that their column holds."""
        return [cell for cell, test in self._tested(row) if test(cell)]

    def wrong_cells(self, row: Row) -> list[str]:
        """The row's cells that hold something else, such as a word, where a value belongs."""
        return [cell for cell, test in self._tested(row) if not test(cell) and not is_missing(cell)]

    def fits(self, row: Row) -> bool:
        """Whether the row belongs to the body beyond doubt."""
        if self.wrong_cells(row) or not self.values(row) or len(row.cells) == 1 < self.width:
            return False
        has_the_width = self.width <= row.width and len(row.cells) <= self.typical.width
        return has_the_width and not _numbers_the_columns(row)

    def is_heading(self, row: Row) -> bool:
        """Whether the row is a heading beyond doubt: it is wide enough, with words for values."""
        is_wide = len(row.cells) >= max(self.width - 1, min(self.width, 2))
        return is_wide and bool(self.wrong_cells(row)) and not self.values(row)

    def _tested(self, row: Row) -> list[tuple[str, Callable[[str], bool]]]:
        """The row's cells in the columns of values, each with its column's test."""
        return [(cell, self._tests[n]) for n, cell in enumerate(row.cells) if n in self._tests]


def _numbers_the_columns(row: Row) -> bool:
    """Whether the row is pandas' heading ",0,1,2", or one such as "country,2019,2020,2021"."""
    if len(row.cells) > 1 and row.cells == ["", *map(str, range(len(row.cells) - 1))]:
        return True
    numbers = [cell for cell in row.cells if has_numbers(cell)]
    if not 2 < len(numbers) < len(row.cells) or not re.fullmatch(r"(19|20)\d\d", numbers[0]):
        return False
    return numbers == [str(int(numbers[0]) + n) for n in range(len(numbers))]


def start_of_body(rows: Sequence[Row], shape: RowShape) -> int:
    """The position of the body's first row."""
    first_sound = next((n for n, row in enumerate(rows) if shape.fits(row)), len(rows))
    headings = (n for n in range(first_sound) if shape.is_heading(rows[n]))
    first_heading = next(headings, first_sound)
    start = first_sound
    for n in reversed(range(first_sound)):
        if rows[n].cells:
            if not _is_damaged(rows[n], shape, is_below_heading=first_heading < n):
                break
            start = n
    with_numbers = [row for row in rows[:start] if any(map(has_numbers, row.cells))]
    without_text = [row for row in with_numbers if not any(map(_is_text, row.cells))]
    if start < len(rows) and (len(without_text) > 2 or len(with_numbers) > 2 * _SAMPLE):
        raise second_table(rows[start - 1])
    return start


def _is_damaged(row: Row, shape: RowShape, is_below_heading: bool) -> bool:
    """Whether a row above the first sound one belongs to the body, and is no title or heading."""
    values, wrong = shape.values(row), shape.wrong_cells(row)
    has_labels = any(is_date(cell) or not resembles_number(cell) for cell in wrong)
    if _numbers_the_columns(row) or (has_labels and not values):
        return False
    if is_below_heading:
        return True
    if row.width < shape.width:  # A short row is a title if it begins with text, as "Run 3" does.
        return bool(values) and not _is_text(row.cells[0])
    if wrong and not values:  # Beside a word, "<5" and "65+" are labels too.
        return not any(map(_is_text, row.cells))
    if not values:
        return any(map(is_missing, filter(None, row.cells)))
    # A heading may have whole numbers among its words, as "date, 7203, 6758" has.
    are_words = all(re.fullmatch(r"[^\W\d][\w ]*", cell) for cell in wrong)
    return not (wrong and are_words and all(map(str.isdigit, values)))


def end_of_body(rows: Sequence[Row], shape: RowShape) -> int:
    """The position after the body's last row."""
    end = len(rows)
    while end and (_is_summary(rows[end - 1]) or not shape.fits(rows[end - 1])):
        end -= 1
    # Each row from here on is a footer, or else a damaged row.
    is_after_gap = False
    for n in range(end, len(rows)):
        row = rows[n]
        if n > 0 and (not row.cells or row.line > rows[n - 1].line + 1):
            is_after_gap = True
        if row.cells and not (_is_summary(row) or _is_footer(row, shape, is_after_gap)):
            end = n + 1
    return end


def _is_summary(row: Row) -> bool:
    """Whether the row begins with a word such as "Total"."""
    return bool(_SUMMARY.fullmatch(next(filter(None, row.cells), "")))


def _is_footer(row: Row, shape: RowShape, is_after_gap: bool) -> bool:
    """Whether a row below the last sound one is a remark. One sign alone could be damage."""
    if not _is_text(next(filter(None, row.cells))) or (shape.values(row) and not is_after_gap):
        return False
    signs = [
        is_after_gap,
        bool(shape.wrong_cells(row)),
        row.width != shape.typical.width,
        len(row.cells) == 1 < shape.width,
    ]
    return sum(signs) >= 2


def second_table(row: Row) -> InputError:
    """The error for a title or a heading between rows of values."""
    return InputError(
        f"line {row.line}: {quote(' '.join(row.cells).strip())} interrupts the table; remove it, "
        "and if a second table begins there, keep only one"
    )
