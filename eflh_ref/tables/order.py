"""Which row of a table belongs to which round.

The file's order is the default. It is left only for a column that, beyond doubt, holds dates or
numbers the rounds, and then with a note.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ..errors import InputError, quote
from .cells import is_missing, is_number
from .dates import first_misfit, is_date, is_time, readings, rises, runs_one_way, time_of_day
from .kinds import (
    CALENDAR,
    CLOCK,
    DATE,
    ID,
    INDEX,
    ROUND,
    ROUNDS,
    TIME,
    calendar,
    holds_dates,
    holds_rounds,
    holds_timestamps,
)
from .table import Column, Table, listed
from .values import read_numbers

FILE_ORDER = "file"  # This value of --order keeps the rows as they are.
_KEEP_THE_FILE = "--order file keeps the file's order"


class Clock(NamedTuple):
    """Columns that say when each row happened, and a key for each row by which to sort them."""

    columns: list[Column]
    keys: Sequence[Any]

    @property
    def rows(self) -> list[int]:
        """The rows by their keys. In a file that is newest first, so are the rows of one day."""
        rows = list(range(len(self.keys)))
        if rises(self.keys[::-1]) and not rises(self.keys):
            return rows[::-1]
        return sorted(rows, key=self.keys.__getitem__)


def rows_of_data(
    table: Table, columns: Sequence[Column], order: str | None, are_prices: bool
) -> list[int]:
    """The rows of data in the order of the rounds. They may share a date, unless they are prices.

    `columns` are those that may tell the time, and `order` is the value of --order.
    """
    rounds = next(filter(holds_rounds, columns), None)
    clock = _clock(table, columns, order, rounds)
    if clock and are_prices:
        _check_distinct(table, clock)
    return _followed(table, clock)


def rows_of_log(table: Table, columns: Sequence[Column], order: str | None) -> list[int]:
    """The rows of a log in the order of the rounds, none of which may be repeated or skipped.

    `columns` are those beside the plays, and `order` is the value of --order.
    """
    rounds = None if order else _rounds_of_log(table, columns)
    clock = _clock(table, columns, order, rounds)
    # A wall clock may show one time for several rounds, but a day is one round.
    if clock and not any(":" in column.cells[0] for column in clock.columns):
        _check_distinct(table, clock)
    if clock and rounds:
        for before, after in pairwise(clock.rows):
            if rounds.counts[after] != rounds.counts[before] + 1:
                raise InputError(
                    f"{table.places[after]}: {rounds.title} skips from round "
                    f"{rounds.counts[before]} to {rounds.counts[after]}; {_KEEP_THE_FILE}"
                )
    return _followed(table, clock)


def _rounds_of_log(table: Table, columns: Sequence[Column]) -> Column | None:
    """The column of a log that numbers its rounds: one that is named so, or else an index."""
    undated = [column for column in columns if not holds_dates(column)]
    named = [column for column in undated if column.is_named(ROUND)]
    # Beside the round, there may be a coarser count such as the epoch.
    for column in sorted(named, key=lambda c: len(set(c.cells)), reverse=True):
        if column.counts:
            return column
        holes = [row for row in table.rows if not is_number(column.cells[row])]
        if holes and column.mostly(str.isdigit):
            found = f"{table.place(holes[0], column)}: {quote(column.cells[holes[0]])}"
            raise InputError(f"{found} is not a round; {_KEEP_THE_FILE}")
    if len(undated) < len(columns):
        return None  # The dates say more than an index does.
    for column in columns:
        is_index = column.is_named("|".join([INDEX, ROUNDS, *CALENDAR])) or not column.name
        if is_index and column.counts:
            first = min(column.counts)
            if sorted(column.counts) == [first + row for row in table.rows]:
                return column
    return None


def _clock(
    table: Table, columns: Sequence[Column], order: str | None, rounds: Column | None
) -> Clock | None:
    """What orders the rows, if not the file: --order, the rounds, dates, or a year and a month."""
    if order == FILE_ORDER:
        return None
    if order:
        return _chosen_clock(table, table.find_one(order))
    dated = list(filter(holds_dates, columns))
    if rounds:
        return _round_clock(table, rounds, dated)
    if dated:
        return _date_clock(table, dated)
    parts = calendar(columns)
    if parts:
        return Clock(parts, list(zip(*(part.keys for part in parts))))
    _warn_of_falling_times(table)
    return None


def _warn_of_falling_times(table: Table) -> None:
    """Warn that the file's order is kept, if a time or an index falls from row to row."""
    names = "|".join([ROUND, ID, DATE, *CALENDAR, *CLOCK])
    for column in table.columns:
        may_tell_time = column.is_row_names or (column.is_named(names) and column.name != "T")
        if may_tell_time and len(set(column.keys)) > 1 and rises(column.keys[::-1]):
            table.notes.warn(
                f"{column.title} falls, but the rows are kept in the file's order; "
                "--order with that column reverses them"
            )
            return


def _followed(table: Table, clock: Clock | None) -> list[int]:
    """The rows in the clock's order, with a note if that is not the file's."""
    if clock is None or rises(clock.keys):
        return list(table.rows)
    how = "reversed, to be in the order" if runs_one_way(clock.keys) else "put in the order"
    table.notes.add(f"the rows are {how} of {listed(clock.columns)}; {_KEEP_THE_FILE}")
    return clock.rows


def _check_distinct(table: Table, clock: Clock) -> None:
    """Refuse two rows that have the same round or date."""
    column = clock.columns[0]
    first_row: dict[Any, int] = {}
    for row, key in enumerate(clock.keys):
        earlier = first_row.setdefault(key, row)
        if earlier != row:
            raise InputError(
                f"{table.places[row]}: {column.title} repeats the {quote(column.cells[row])} of "
                f"{table.places[earlier]}; --order file reads the rows as they are"
            )


def _chosen_clock(table: Table, column: Column) -> Clock | None:
    """The clock of the column that --order names. It may hold dates, times or numbers."""
    if holds_dates(column):
        found = _readings(table, column)
        one_way = [clock for clock in found if runs_one_way(clock.keys)]
        if not found and len(set(column.cells)) > 1:
            raise InputError(f"{column.title} has no full dates, so it cannot order the rows")
        return _agreed(table, one_way or found)
    if all(map(is_time, column.cells)):
        return Clock([column], list(map(time_of_day, column.cells)))
    if column.is_numeric or not column.keys:
        return Clock([column], read_numbers(table, [column], table.rows))
    return Clock([column], column.keys)


def _round_clock(table: Table, rounds: Column, dated: Sequence[Column]) -> Clock:
    """The clock of a column of rounds, which must not repeat one or contradict the dates."""
    clock = Clock([rounds], rounds.keys)
    _check_distinct(table, clock)
    rows = clock.rows
    by_dates = [reading for column in dated for reading in _readings(table, column)]
    if by_dates and not any(rises([other.keys[row] for row in rows]) for other in by_dates):
        raise _disagreement([rounds, dated[0]])
    return clock


def _date_clock(table: Table, dated: Sequence[Column]) -> Clock | None:
    """The clock of the table's dates. Of several columns of them, one that runs one way leads."""
    leading: list[Clock] = []
    others: list[Clock] = []
    errors = []
    for column in dated:
        try:
            found = _readings(table, column)
        except InputError as error:
            errors.append(error)
            continue
        if any(runs_one_way(clock.keys) for clock in found):
            leading += found
        else:
            others += found
    if errors and not leading:
        raise errors[0]
    return _agreed(table, leading or others)


def _agreed(table: Table, clocks: Sequence[Clock]) -> Clock | None:
    """The reading that agrees with the file, or else the order on which all readings agree."""
    if not clocks:
        return None
    rising = [clock for clock in clocks if rises(clock.keys)]
    if rising:
        chosen = max(rising, key=lambda clock: len(set(clock.keys)))
        if len(rising) < len(clocks):
            table.notes.add(
                "the dates could put the rows in another order, but the file's order is kept, as "
                f"it agrees with a reading of {chosen.columns[0].title}"
            )
        return chosen
    if all(clock.rows == clocks[0].rows for clock in clocks[1:]):
        return clocks[0]
    columns = list(dict.fromkeys(clock.columns[0] for clock in clocks))
    if len(columns) > 1:
        raise _disagreement(columns)
    is_one_way = any(runs_one_way(clock.keys) for clock in clocks)
    cure = "--order with this column reverses it" if is_one_way else "write dates as 2020-01-31"
    raise InputError(
        f"{columns[0].title} is ambiguous: the rows' order depends on which number is the day, "
        f"or on the century; {_KEEP_THE_FILE}, or else {cure}"
    )


def _disagreement(columns: Sequence[Column]) -> InputError:
    """The error for columns that each tell the time, but differently."""
    return InputError(
        f"{listed(columns)} put the rows in different orders; choose --order COLUMN or --order file"
    )


def _readings(table: Table, column: Column) -> list[Clock]:
    """Each way to read a column of dates. One that never changes says nothing, and is omitted."""
    if column.is_sparse or column.mostly(is_time):
        return []
    found: Sequence[Sequence[Any]] | None
    found = [column.keys] if holds_timestamps(column) else readings(column.cells)
    if found is None:
        raise _unreadable(table, column, first_misfit(column.cells))
    if not found:
        table.notes.warn(f"{column.title} may lack the year, so it does not order the rows")
    clocks = [_with_times(table, column, days) for days in found]
    return [clock for clock in clocks if len(set(clock.keys)) > 1]


def _with_times(table: Table, column: Column, days: Sequence[Any]) -> Clock:
    """The clock of these days, joined with the times of day in the next column if it has them."""
    alone = Clock([column], days)
    following = next((c for c in table.columns if c.number == column.number + 1), None)
    if following is None or not all(map(is_time, following.cells)):
        return alone
    if following.name and not following.is_named(TIME + "|hour"):
        return alone
    joined = Clock([column, following], list(zip(days, map(time_of_day, following.cells))))
    # If the days are in order and the times are not, those may well be durations.
    return alone if rises(days) and not runs_one_way(joined.keys) else joined


def _unreadable(table: Table, column: Column, row: int) -> InputError:
    """The error for a cell that keeps a column of dates from being read."""
    place, cell = table.place(row, column), column.cells[row]
    if is_missing(cell):
        cure = "" if table.is_log else "--drop-missing drops such rows, and "
        return InputError(f"{place} has no date; {cure}{_KEEP_THE_FILE}")
    if column.mostly(is_date) and (row > 0 or not is_date(cell)):
        problem = "is not a date like the others; mend or remove the rows that differ"
    else:
        problem = "is no date that can be read; write dates as 2020-01-31"
    return InputError(f"{place}: {quote(cell)} {problem}, or else {_KEEP_THE_FILE}")
