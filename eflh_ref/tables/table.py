"""A table as named columns of cells, and the notes on how it was read."""

import re
import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from itertools import islice, takewhile
from typing import Any, NamedTuple, Self

from ..arithmetic.parsing import are_plain_numerals
from ..errors import InputError, quote, unknown
from .cells import is_missing, resembles_number

FILE_ORDER = "file"  # This value of --order keeps the rows as they are.

_SAMPLE = 40  # This many cells tell what kind of column it is.
_COUNTER = r"\+?(-?\d{1,30}(?:[.,]\d{1,30})?(?:[eE][+-]?\d\d?)?)"


class Settings(NamedTuple):
    """What the user has settled with --delimiter, --decimal and --order. None leaves it open."""

    delimiter: str | None = None
    decimal: str | None = None
    order: str | None = None


class Notes(list[tuple[str, str]]):
    """What the reader understood or doubts. Each entry is a kind and a text."""

    def add(self, text: str) -> None:
        """Say what was understood, or what was chosen for the user."""
        self.append(("note", text))

    def warn(self, text: str) -> None:
        """Say that the result is probably not what the user meant."""
        self.append(("warning", text))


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

    @property
    def is_row_names(self) -> bool:
        """Whether this is a first column that the heading leaves unnamed, as R and pandas do."""
        return self.number == 1 and bool(self.labels) and not self.name

    def is_named(self, *patterns: str) -> bool:
        """Whether a label matches one of the patterns, once "TradeDate" is spelt "trade date"."""
        return any(re.fullmatch("|".join(patterns), words) for words in self._words)

    @cached_property
    def _words(self) -> list[str]:
        """Each label in small letters, with one space between its words. "T" is not "t"."""
        spaced = [re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", label) for label in self.labels]
        return [label if label == "T" else " ".join(label.lower().split()) for label in spaced]

    @cached_property
    def sample(self) -> list[str]:
        """Some cells that are not missing, from all over the column."""
        spread = self.cells[:: 1 + len(self.cells) // _SAMPLE]
        filled = [cell for cell in spread if not is_missing(cell)]
        return filled or list(islice((c for c in self.cells if not is_missing(c)), _SAMPLE))

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Whether more than half of the cells that are not missing pass the test."""
        return 2 * sum(bool(test(cell)) for cell in self.sample) > len(self.sample)

    @property
    def is_sparse(self) -> bool:
        """Whether at least half of the cells are missing."""
        spread = self.cells[:: 1 + len(self.cells) // _SAMPLE]
        return 2 * sum(map(is_missing, spread)) >= len(spread)

    @property
    def is_numeric(self) -> bool:
        """Whether the column is meant as numbers, even if some of its cells are damaged."""
        return bool(self.sample) and not self.mostly(lambda cell: not resembles_number(cell))

    @cached_property
    def is_plain(self) -> bool:
        """Whether every cell is a number as programs write it. This is quick on a long column."""
        return are_plain_numerals(self.cells)

    @cached_property
    def sort_keys(self) -> list[Decimal]:
        """The cells as numbers to sort by. They may all follow one word, as in "day 3".

        The list is empty if some cell is anything else.
        """
        word = re.split(r"[\d+-]", self.cells[0], maxsplit=1)[0]
        pattern = re.compile(re.escape(word) + _COUNTER, re.ASCII)
        matches: list[Any] = list(takewhile(bool, map(pattern.fullmatch, self.cells)))
        if len(matches) < len(self.cells):
            return []
        return [Decimal(match[1].replace(",", ".")) for match in matches]

    @cached_property
    def whole_numbers(self) -> list[int]:
        """The `sort_keys` if they are all whole numbers, and otherwise nothing."""
        counts = list(map(int, self.sort_keys))
        return counts if counts == self.sort_keys else []

    @property
    def is_consecutive(self) -> bool:
        """Whether the `whole_numbers` are consecutive numbers, in any order."""
        counts = self.whole_numbers
        return bool(counts) and len(counts) == len(set(counts)) == max(counts) - min(counts) + 1


def shortened(entries: Sequence[str], most: int) -> str:
    """The first entries as one text, and how many more there are."""
    more = f" and {len(entries) - most:,} more" if len(entries) > most else ""
    return ", ".join(entries[:most]) + more


def listed(columns: Sequence[Column]) -> str:
    """The columns' names, for a note."""
    return shortened([quote(c.name) if c.name else c.title for c in columns], most=30)


def flag(name: str, value: str) -> str:
    """An option with its value, as a user would type it in a shell."""
    typed = shlex.quote(value) if value.isprintable() and len(value) < 100 else quote(value)
    return f"--{name}={typed}" if value.startswith("-") else f"--{name} {typed}"


def counted(number: int, noun: str) -> str:
    """A number with its noun, such as "1 row" or "2,000 rows"."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


@dataclass(frozen=True)
class Table:
    """The body of a table, by columns."""

    columns: list[Column]
    places: list[str]  # Where each row stands in the file, such as "line 3".
    settings: Settings  # Its delimiter is the one that was used.
    notes: Notes = field(default_factory=Notes)
    is_log: bool = True  # It is a log of plays, and not data.

    @property
    def rows(self) -> range:
        """The position of each row, from 0."""
        return range(len(self.places))

    @cached_property
    def sort_columns(self) -> list[Column]:
        """The columns that --order names."""
        order = self.settings.order
        if not order or order == FILE_ORDER:
            return []
        return list(map(self.find_one, [order] if self.headed(order) else order.split(",")))

    def place(self, row: int, column: Column) -> str:
        """Where a cell stands in the file."""
        return f"{self.places[row]}, column {column.number}"

    def refusal(self, row: int, column: Column, problem: str) -> InputError:
        """The error for a cell that has this `problem`."""
        cell = column.cells[row]
        found = f": {quote(cell)}" if cell else " is empty, and so"
        return InputError(f"{self.place(row, column)}{found} {problem}")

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
        return self.with_rows(self.rows[1:])

    def headed(self, name: str) -> list[Column]:
        """The columns with this name or label. Its case matters only if that tells some apart."""
        found = self._by_label.get(name.casefold(), [])
        return [column for column in found if name in (column.name, *column.labels)] or found

    @cached_property
    def _by_label(self) -> dict[str, list[Column]]:
        """For each name and label, in small letters, the columns that have it."""
        by_label: dict[str, list[Column]] = {}
        for column in self.columns:
            for label in {text.casefold() for text in (column.name, *column.labels) if text}:
                by_label.setdefault(label, []).append(column)
        return by_label

    def find(self, name: str) -> list[Column]:
        """The columns that a user means by a name, or by a number from 1.

        Under a heading of several rows, a label such as "Close" means every column beneath it.
        """
        name = name.strip()
        found = self.headed(name)
        if len(found) > 1 and len(found[0].labels) == 1:
            raise InputError(f"several columns are headed {quote(name)}; give a number instead")
        if found:
            return found
        number = name.removeprefix("column ")
        if re.fullmatch(r"[0-9]{1,9}", number) and 1 <= int(number) <= len(self.columns):
            return [self.columns[int(number) - 1]]
        labels = [label for column in self.columns for label in column.labels if label]
        if not labels:
            raise InputError(
                f"it has no heading, so give a column's number from 1 to {len(self.columns)}, "
                f"not {quote(name)}"
            )
        raise unknown("column", name, filter(str.isprintable, labels))

    def option(self, name: str, columns: Sequence[Column]) -> str:
        """What a user can type to give an option these columns and no others."""
        arguments = []
        for column in columns:
            number = str(self.columns.index(column) + 1)
            if self.headed(column.name) == [column] and "," not in column.name:
                arguments.append(column.name)
            else:
                arguments.append(f"column {number}" if self.headed(number) else number)
        return flag(name, ",".join(arguments))

    def find_one(self, name: str) -> Column:
        """The one column that a user means by a name, or by a number from 1."""
        found = self.find(name)
        if len(found) > 1:
            raise InputError(f"{quote(name)} heads several columns; choose from {listed(found)}")
        return found[0]
