"""A table as named columns of cells, the numbers in them, and the notes on how it was read."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, pairwise
from typing import Self

from ..arithmetic.rationals import Number, rational
from ..errors import InputError, quote, unknown
from .cells import are_plain_numbers, is_missing, numeral, resembles_number, split_unit

_SAMPLE = 40  # This many cells tell what kind of column it is.
_MOST_LISTED = 30


class Notes:
    """What the reader understood or doubts, as lines for standard error."""

    def __init__(self) -> None:
        self.lines: list[tuple[str, str]] = []

    def add(self, text: str) -> None:
        """Say what was understood, or what was chosen for the user."""
        self.lines.append(("note", text))

    def warn(self, text: str) -> None:
        """Say that the result is probably not what the user meant."""
        self.lines.append(("warning", text))


@dataclass(frozen=True, eq=False)
class Column:
    """One column: its `number` in the file, from 1, its `labels` and its `cells`.

    There is a label for each row of the heading, so there is none in a table without one.
    """

    number: int
    labels: tuple[str, ...]
    cells: Sequence[str]

    @property
    def name(self) -> str:
        """The labels as one text."""
        return " ".join(label for label in self.labels if label)

    @property
    def title(self) -> str:
        """What a message calls the column."""
        return f"column {quote(self.name)}" if self.name else f"column {self.number}"

    def is_named(self, pattern: str) -> bool:
        """Whether a label matches the pattern, once "TradeDate" is spelt "trade date"."""
        return any(re.fullmatch(pattern, words) for words in self._words)

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Whether more than half of the cells that are not missing pass the test."""
        return 2 * sum(bool(test(cell)) for cell in self.sample) > len(self.sample)

    @cached_property
    def sample(self) -> list[str]:
        """Some cells that are not missing, from all over the column."""
        spread = self.cells[:: 1 + len(self.cells) // _SAMPLE]
        filled = [cell for cell in spread if not is_missing(cell)]
        return filled or list(islice((c for c in self.cells if not is_missing(c)), _SAMPLE))

    @property
    def is_numeric(self) -> bool:
        """Whether the column is meant as numbers, even if some of its cells are damaged."""
        return bool(self.sample) and not self.mostly(lambda cell: not resembles_number(cell))

    @cached_property
    def counts(self) -> list[int] | None:
        """The cells as whole numbers, which may all follow one word, as in "day 3"; or None."""
        word = re.match(r"[^\d+-]*", self.cells[0])
        pattern = re.compile(re.escape(word[0] if word else "") + r"\+?(-?[\d.,e+]{1,30})", re.A)
        counts = []
        for cell in self.cells:
            match = pattern.fullmatch(cell)
            count = _whole_number(match[1]) if match else None
            if count is None:
                return None
            counts.append(count)
        return counts

    @property
    def step(self) -> int | None:
        """By how much each count exceeds the one before, if that is always the same."""
        steps = {after - before for before, after in pairwise(self.counts or [])}
        return steps.pop() if len(steps) == 1 else None

    @cached_property
    def _words(self) -> list[str]:
        spaced = [re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", label) for label in self.labels]
        return [" ".join(label.lower().split()) for label in spaced if label.strip()]


def _whole_number(text: str) -> int | None:
    """The value of 3, 3.0 or 3e+00. It is None for 3.5, and for 3.000, which may be 3000."""
    if re.fullmatch(r"-?\d+", text):
        return int(text)
    if re.fullmatch(r"-?\d+[.,](\d\d?|\d{4,})|-?[\d.,]+e\+\d\d", text):
        written = numeral(text.replace(",", "."), ".", thousands=False)
        if written and rational(written).denominator == 1:
            return int(rational(written))
    return None


def listed(columns: Sequence[Column]) -> str:
    """The columns' names, for a note. A long list is cut short."""
    names = [quote(c.name) if c.name else c.title for c in columns[:_MOST_LISTED]]
    if len(columns) > _MOST_LISTED:
        names[-1] += f" and {len(columns) - _MOST_LISTED:,} more"
    return ", ".join(names)


@dataclass(frozen=True)
class Table:
    """The body of a table, by columns.

    `places` says where each row stands in the file, such as "line 3". `decimal` is the decimal
    mark, if the user gave one. `thousands` allows separators between groups of digits.
    """

    columns: list[Column]
    places: list[str]
    notes: Notes = field(default_factory=Notes)
    delimiter: str = ","
    decimal: str | None = None
    thousands: bool = False

    def place(self, row: int, column: Column) -> str:
        """Where a cell stands in the file."""
        return f"{self.places[row]}, column {column.number}"

    def with_rows(self, rows: Sequence[int]) -> Self:
        """The table with only these rows."""
        columns = [replace(c, cells=[c.cells[row] for row in rows]) for c in self.columns]
        return replace(self, columns=columns, places=[self.places[row] for row in rows])

    @property
    def starts_with_column_numbers(self) -> bool:
        """Whether the first row may be the heading 0, 1, 2, … that pandas gives unnamed columns."""
        if self.columns[0].labels or len(self.places) < 2:
            return False
        return all(column.cells[0] == str(n) for n, column in enumerate(self.columns))

    def without_first_row(self) -> Self:
        """The table below a heading of column numbers."""
        self.notes.add(f"{self.places[0]} is read as the heading")
        return self.with_rows(range(1, len(self.places)))

    def find(self, name: str) -> list[Column]:
        """The columns that a user means by a name, or by a number from 1.

        Under a heading of several rows, a label such as "Close" means every column beneath it.
        """
        name = name.strip()
        for spelt in (str, str.casefold):
            found = [c for c in self.columns if spelt(name) in map(spelt, (c.name, *c.labels))]
            if len(found) > 1 and len(found[0].labels) == 1:
                raise InputError(f"several columns are headed {quote(name)}; give a number instead")
            if name and found:
                return found
        if re.fullmatch(r"[0-9]{1,9}", name) and 1 <= int(name) <= len(self.columns):
            return [self.columns[int(name) - 1]]
        labels = [label for c in self.columns for label in c.labels if label]
        if not labels:
            raise InputError(
                f"it has no heading, so give a column's number from 1 to {len(self.columns)}, "
                f"not {quote(name)}"
            )
        raise unknown("column", name, filter(str.isprintable, labels))

    def find_one(self, name: str) -> Column:
        """The one column that a user means by a name, or by a number from 1."""
        found = self.find(name)
        if len(found) > 1:
            raise InputError(f"{quote(name)} heads several columns; choose from {listed(found)}")
        return found[0]

    def numbers(self, columns: Sequence[Column]) -> list[list[Number]]:
        """The exact values in each of these columns. A cell that is no number is refused."""
        decimal = self.decimal or self._decimal_mark(columns)
        values = [self._values(column, decimal) for column in columns]
        units = {column: split_unit(column.cells[0])[1] for column in columns}
        if percentages := [column for column in columns if units[column] == "%"]:
            self.notes.add(f"percentages are divided by 100 in {listed(percentages)}")
        if amounts := [column for column in columns if units[column] not in ("", "%")]:
            self.notes.add(f"the currency sign is ignored in {listed(amounts)}")
        return values

    def _values(self, column: Column, decimal: str) -> list[Number]:
        if decimal == "." and are_plain_numbers(column.cells):
            try:
                return list(map(rational, column.cells))
            except InputError:
                pass  # The slower loop below names the cell that is past a limit.
        units = Counter(split_unit(cell)[1] for cell in column.sample or column.cells)
        usual_unit = max(units, key=units.__getitem__)
        values = []
        for row, cell in enumerate(column.cells):
            place = self.place(row, column)
            text, unit = split_unit(cell)
            written = numeral(text, decimal, self.thousands)
            if not cell:
                raise InputError(f"{place} is empty")
            if written is None:
                raise InputError(f"{place}: {quote(cell)} is not a number")
            if unit != usual_unit:
                raise InputError(f"{place}: {quote(cell)} has another unit than the rest")
            value = rational(written, place)
            values.append(value / 100 if unit == "%" else value)
        return values

    def _decimal_mark(self, columns: Sequence[Column]) -> str:
        """The mark that the cells show. They may show none: 1,010 and 1.010 fit both."""
        for evidence in (columns, self.columns):
            votes = Counter(islice(self._telling_marks(evidence), 200))
            if votes:
                return max(votes, key=votes.__getitem__)
        for column in columns:
            for row, cell in enumerate(column.cells):
                if self._is_ambiguous(cell, column):
                    raise InputError(
                        f"{self.place(row, column)}: {quote(cell)} is ambiguous, as its mark may "
                        "separate thousands; choose --decimal point or --decimal comma"
                    )
                if "." in cell:
                    break  # The column's other points would get the same answer.
        marked = (cell for column in columns for cell in column.sample if "." in cell)
        if self.delimiter != "," and any(marked):
            self.notes.add("a point is read as a decimal point; --decimal comma changes that")
        return "."

    def _telling_marks(self, columns: Sequence[Column]) -> Iterator[str]:
        """For each cell that is a number under only one decimal mark, that mark."""
        for column in columns:
            for cell in column.cells:
                if "." in cell or "," in cell:
                    text, _ = split_unit(cell)
                    marks = [mark for mark in ".," if numeral(text, mark, self.thousands)]
                    if len(marks) == 1:
                        yield marks[0]

    def _is_ambiguous(self, cell: str, column: Column) -> bool:
        """Whether a cell such as 1.010 must be refused, in a table that shows no decimal mark."""
        if not numeral(split_unit(cell)[0], ".", self.thousands):
            return False
        if "," in cell:
            return True
        if "." not in cell or self.delimiter == ",":
            return False
        # Where every number has three places, a program printed them so. A semicolon, though,
        # comes from a spreadsheet whose decimal mark is the comma.
        return self.delimiter == ";" or any("." not in other for other in column.cells)
