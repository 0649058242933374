"""The plays in a table. The scenario tells how many rounds and coordinates to expect."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import dropwhile
from typing import NamedTuple

from ..arithmetic.rationals import Vector
from ..errors import InputError, quote
from ..protocol.replies import Reply
from .cells import is_number, meaning
from .dates import is_date, runs_one_way
from .kinds import DATE, ROUND, holds_dates
from .order import rows_in_order
from .table import Column, Notes, Table, counted, listed, shortened
from .values import read_numbers

_COORDINATE = re.compile(r"(?:x|play)(?:_t)?[ _.\[(]*(\d{0,6})[\])]?", re.I)
_FEW_ROWS = 5  # In fewer rows than this, a coordinate may well count by one, as an index does.


class Expected(NamedTuple):
    """What the scenario says of its plays: their number, the first, and the coordinates' names."""

    rounds: int
    start: Vector
    names: Sequence[str] | None

    @property
    def d(self) -> int:
        """The dimension of a play."""
        return len(self.start)

    def check_rounds(self, found: int) -> None:
        """Refuse a log that has not exactly one play for each round."""
        if found != self.rounds:
            amount = "few" if found < self.rounds else "many"
            hint = "; leave out the play after the last loss" if found == self.rounds + 1 else ""
            raise InputError(
                f"too {amount} rows: there are {found} plays, but the scenario has {self.rounds} "
                f"rounds{hint}"
            )


class Log(NamedTuple):
    """What a log shows in each round, from the first on, and the notes on how it was read."""

    replies: list[Reply]
    notes: Notes


def log_of(table: Table, expected: Expected) -> Log:
    """The table's plays, from the first round to the last."""
    if _is_headed_by_column_numbers(table, expected):
        table = table.without_first_row()
    if _has_a_column_for_each_round(table, expected):
        table = _transposed(table, expected)

    coordinates = _coordinates(table, expected)
    plays = read_numbers(table, coordinates, table.rows)
    expected.check_rounds(len(plays))
    taken = set(coordinates)
    others = [column for column in table.columns if column not in taken]
    return Log([Reply(plays[row]) for row in rows_in_order(table, others)], table.notes)


def _is_start(cells: Sequence[str], expected: Expected) -> bool:
    """Whether these cells are the play of round 1."""
    return list(map(meaning, cells)) == list(expected.start)


def _is_headed_by_column_numbers(table: Table, expected: Expected) -> bool:
    """Whether a first row 0, 1, 2, … is a heading, and not the first play."""
    if not table.starts_with_column_numbers:
        return False
    first, second = ([c.cells[row] for c in table.columns][-expected.d :] for row in (0, 1))
    count = len(table.places)
    is_spare = count > expected.rounds or count == expected.d + 1 != expected.rounds
    signs = [is_spare, _is_start(second, expected), not _is_start(first, expected)]
    return sum(signs) >= 2


def _labels_the_rows(column: Column) -> bool:
    """Whether the column only labels its rows: with text, with dates, or by counting them."""
    if not column.is_numeric or holds_dates(column):
        return True
    return column.is_consecutive and runs_one_way(column.whole_numbers)


def _has_a_column_for_each_round(table: Table, expected: Expected) -> bool:
    """Whether the table lies on its side. A square one has a row for each round."""
    rounds, first = expected.rounds, table.columns[0]
    spare_columns = len(table.columns) - rounds
    if len(table.places) != expected.d or expected.d == rounds or spare_columns not in (0, 1):
        return False
    labels = Column(0, (), [column.name for column in table.columns[-rounds:]])
    if any(labels.cells) and not labels.mostly(is_date) and not labels.whole_numbers:
        return False
    if spare_columns:
        return _labels_the_rows(first)
    # With an index column and one row missing, an upright table has this very shape.
    may_be_upright = rounds == expected.d + 1 and _labels_the_rows(first)
    return not may_be_upright or _is_start(first.cells, expected)


def _transposed(table: Table, expected: Expected) -> Table:
    """The upright table, whose first column has the former heading."""
    rounds = table.columns[-expected.rounds :]
    # A damaged cell is refused here, while its line and column are still known.
    read_numbers(replace(table, notes=Notes()), rounds, table.rows)
    first = table.columns[0]
    has_names = first not in rounds and not first.is_numeric
    columns = [Column(0, (), [column.name for column in rounds])]
    for row, cells in enumerate(zip(*(column.cells for column in rounds))):
        columns.append(Column(row + 1, (first.cells[row],) if has_names else (), cells))
    table.notes.add("each column is read as a round")
    return replace(table, columns=columns, places=[f"column {c.number}" for c in rounds])


def _coordinates(table: Table, expected: Expected) -> list[Column]:
    """The columns of the plays: by the scenario's names, as x1, x2, …, or else by position."""
    by_names = _by_names(table, expected.names or ())
    numbered = _numbered(table, expected.d)
    # A log may repeat the scenario's data under those names, beside plays headed x1, x2, ….
    if by_names and (not numbered or set(numbered) & set(by_names)):
        table.notes.add(f"the columns are matched by name: {listed(by_names)}")
        return by_names
    columns = numbered or _by_position(table, expected.d)
    if not numbered and expected.names:
        _check_heading(table, columns, expected.names)
    return columns


def _by_names(table: Table, names: Sequence[str]) -> list[Column]:
    """For each name the one column that it heads; or nothing, if some name has not exactly one."""
    found = [table.headed(name) for name in names]
    columns = [one[0] for one in found if len(one) == 1]
    return columns if len(set(columns)) == len(names) else []


def _numbered(table: Table, d: int) -> list[Column]:
    """The columns headed x1, x2, …, in that order; or nothing, if there are not d of them."""
    matches = {column: _COORDINATE.fullmatch(column.name) for column in table.columns}
    numbers = {column: int(match[1] or 0) for column, match in matches.items() if match}
    if not len(numbers) == len(set(numbers.values())) == d:
        return []
    first = table.columns[0]
    if first in numbers and len(table.columns) == d + 1 and _labels_the_rows(first):
        return []  # Under the heading "x, y", it is x that counts the rounds.
    return sorted(numbers, key=numbers.__getitem__)


def _by_position(table: Table, d: int) -> list[Column]:
    """The d columns of numbers that follow any index, in the file's order."""
    free = [c for c in table.columns if c.sample and c not in table.sort_columns]
    columns = [c for c in free if not (c.is_named(ROUND, DATE) or holds_dates(c))]
    numeric = list(dropwhile(_labels_the_rows, (c for c in columns if c.is_numeric)))
    if len(numeric) == d:
        return numeric
    if len(table.places) < _FEW_ROWS and len(numeric) < d <= len(columns):
        return columns[-d:]
    raise InputError(
        f"the layout is unclear: it has {counted(len(numeric), 'column')} of numbers besides any "
        f"that count by one, but the domain has dimension {d}; keep only the plays, or head them "
        "x1, x2, …"
    )


def _check_heading(table: Table, columns: Sequence[Column], names: Sequence[str]) -> None:
    """Warn of a heading that lacks the scenario's names, and refuse one such as "w_BBB, w_AAA"."""
    if any(column.name for column in columns):
        table.notes.warn(
            f"the heading {listed(columns)} does not match the scenario's names, so the columns "
            f"are taken in their order, as {shortened(list(map(quote, names)), most=30)}"
        )
    positions = {name: n for n, name in enumerate(names) if not is_number(name)}
    for n, column in enumerate(columns):
        words = [column.name, *re.split(r"[\W_]+", column.name)]
        mentioned = [word for word in words if word in positions]
        if mentioned and names[n] not in mentioned:
            raise InputError(
                f"{column.title} stands where the scenario has {quote(names[n])}; "
                "head every coordinate with exactly its name, or with x1, x2, …"
            )
