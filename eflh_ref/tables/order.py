"""Which row of a table belongs to which round.

The first of these that applies gives the order, with a note if it is not the file's:

    1. --order
    2. in a log of plays only, the column that numbers the rounds
    3. full dates, in one column or in several, such as year and month
    4. the file, with a warning if some column suggests another order
"""

import shlex
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ..errors import InputError, quote
from . import kinds
from .cells import is_missing, is_number
from .dates import first_unreadable, is_date, is_time, readings, rises, runs_one_way, time_of_day
from .kinds import begins_with_year, calendar, holds_dates, holds_timestamps
from .table import Column, Table, listed
from .values import read_numbers

_KEEP_THE_FILE = "--order file keeps the file's order"


class Ordering(NamedTuple):
    """One way to order the rows: by `keys`, one for each row, that were read from `columns`."""

    columns: list[Column]
    keys: Sequence[Any]

    @property
    def rows(self) -> list[int]:
        """The rows by their keys. In a file that is newest first, so are the rows of one day."""
        rows = list(range(len(self.keys)))
        if rises(self.keys[::-1]) and not rises(self.keys):
            return rows[::-1]
        return sorted(rows, key=self.keys.__getitem__)


def rows_of_data(table: Table, dated: Sequence[Column], are_prices: bool) -> list[int]:
    """The rows of data in the order of the rounds. They may share a date, unless they are prices.

    `dated` are the columns that hold dates, and are neither features nor the target.
    """
    ordering = _by_option(table) if table.order else _by_dates(table, dated)
    if ordering and are_prices and holds_dates(ordering.columns[0]):
        _check_distinct(table, ordering)
    return _followed(table, ordering)


def rows_of_log(table: Table, columns: Sequence[Column]) -> list[int]:
    """The rows of a log in the order of the rounds, which the `columns` beside the plays tell."""
    if table.order:
        ordering = _by_option(table)
    else:
        ordering = _by_rounds(table, columns) or _by_dates(table, columns)
    # A wall clock may show one time for several rounds, but a day is one round.
    if ordering and not any(":" in column.cells[0] for column in ordering.columns):
        _check_distinct(table, ordering)
    return _followed(table, ordering)


def _followed(table: Table, ordering: Ordering | None) -> list[int]:
    """The rows in this ordering, or else in the file's, with a note on which it is."""
    if ordering is None and not table.order:
        _warn_of_another_order(table)
    if ordering is None or rises(ordering.keys):
        return list(table.rows)
    how = "reversed, to be in the order" if runs_one_way(ordering.keys) else "put in the order"
    table.notes.add(f"the rows are {how} of {listed(ordering.columns)}; {_KEEP_THE_FILE}")
    return ordering.rows


def _warn_of_another_order(table: Table) -> None:
    """Warn of a column that seems to number the rows, but does not rise."""
    names = (kinds.ROUND, kinds.INDEX, kinds.ID, kinds.DATE, *kinds.CALENDAR)
    for column in table.columns:
        has_the_name = column.is_row_names or column.is_named(*names)
        if not has_the_name and not column.is_named(kinds.ROUND_OR_FEATURE):
            continue
        keys: Sequence[Any] = column.sort_keys
        if all(map(is_time, column.cells)):
            keys = list(map(time_of_day, column.cells))
        if not rises(keys) and (column.is_consecutive or (has_the_name and runs_one_way(keys))):
            table.notes.warn(
                f"{column.title} does not rise, but the rows are kept in the file's order; "
                f"--order {shlex.quote(table.argument_for(column))} sorts them by it"
            )
            return


def _check_distinct(table: Table, ordering: Ordering) -> None:
    """Refuse two rows that have the same round or date."""
    column = ordering.columns[0]
    first_row: dict[Any, int] = {}
    for row, key in enumerate(ordering.keys):
        earlier = first_row.setdefault(key, row)
        if earlier != row:
            raise InputError(
                f"{table.places[row]}: {column.title} repeats the {quote(column.cells[row])} of "
                f"{table.places[earlier]}; {_KEEP_THE_FILE}"
            )


def _by_option(table: Table) -> Ordering | None:
    """The ordering by the column that --order names. It may hold dates, times or numbers."""
    column = table.sort_column
    if column is None:
        return None
    if holds_dates(column):
        if found := _readings(table, column):
            return _agreed(table, [one for one in found if runs_one_way(one.keys)] or found)
        if not column.sort_keys and len(set(column.cells)) > 1:
            raise _unreadable(table, column)
    if all(map(is_time, column.cells)):
        return Ordering([column], list(map(time_of_day, column.cells)))
    if column.is_numeric or not column.sort_keys:
        return Ordering([column], read_numbers(table, [column], table.rows))
    return Ordering([column], column.sort_keys)


def _by_rounds(table: Table, columns: Sequence[Column]) -> Ordering | None:
    """The ordering of a log by its rounds, which must neither skip one nor contradict the dates."""
    dated = list(filter(holds_dates, columns))
    rounds = _named_rounds(table, [column for column in columns if column not in dated])
    if rounds is None and not dated and not begins_with_year(calendar(columns)):
        rounds = next(filter(_counts_rounds, columns), None)
    if rounds is None:
        return None
    ordering = Ordering([rounds], rounds.whole_numbers)
    _check_distinct(table, ordering)
    rows = ordering.rows
    for before, after in pairwise(rows):
        if rounds.whole_numbers[after] != rounds.whole_numbers[before] + 1:
            raise InputError(
                f"{table.places[after]}: {rounds.title} skips from round "
                f"{rounds.whole_numbers[before]} to {rounds.whole_numbers[after]}; {_KEEP_THE_FILE}"
            )
    by_dates = [reading for column in dated for reading in _readings(table, column)]
    if by_dates and not any(rises([other.keys[row] for row in rows]) for other in by_dates):
        raise _disagreement([rounds, dated[0]])
    return ordering


def _named_rounds(table: Table, columns: Sequence[Column]) -> Column | None:
    """The column of whole numbers that is named as the rounds. A hole in it is refused."""
    named = [column for column in columns if column.is_named(kinds.ROUND)]
    # Beside the round, there may be a coarser count such as the epoch.
    for column in sorted(named, key=lambda c: len(set(c.cells)), reverse=True):
        if column.whole_numbers:
            return column
        holes = [row for row in table.rows if not is_number(column.cells[row])]
        if holes and column.mostly(str.isdigit):
            found = f"{table.place(holes[0], column)}: {quote(column.cells[holes[0]])}"
            raise InputError(f"{found} is not a round; {_KEEP_THE_FILE}")
    return None


def _counts_rounds(column: Column) -> bool:
    """Whether the column can stand for the rounds, in a log that names none and has no dates."""
    if column.is_named(kinds.DATE, *kinds.CALENDAR):  # Months may run from 7 to 12, then 1 to 6.
        return column.is_consecutive and runs_one_way(column.whole_numbers)
    is_index = not column.name or column.is_named(kinds.INDEX, kinds.ROUND_OR_FEATURE)
    return is_index and column.is_consecutive


def _by_dates(table: Table, columns: Sequence[Column]) -> Ordering | None:
    """The ordering by full dates. Of several columns of them, those that are sorted count."""
    dated = [column for column in columns if holds_dates(column) and not column.is_sparse]
    if not dated:
        parts = calendar(columns)
        keys = list(zip(*(part.sort_keys for part in parts)))
        return Ordering(parts, keys) if begins_with_year(parts) else None
    found = [reading for column in dated for reading in _readings(table, column)]
    sorted_columns = {one.columns[0] for one in found if runs_one_way(one.keys)}
    if sorted_columns:
        return _agreed(table, [one for one in found if one.columns[0] in sorted_columns])
    first = dated[0]
    if found and found[0].columns[0] is first:
        return _agreed(table, found)
    if len(set(first.cells)) == 1:
        return None
    if readings(first.cells) is None:
        raise _unreadable(table, first)
    table.notes.warn(f"{first.title} may lack the year, so it does not order the rows")
    return None


def _readings(table: Table, column: Column) -> list[Ordering]:
    """Each way to read a column of dates. A date that never changes says nothing, and has none."""
    found: Sequence[Sequence[Any]]
    found = [column.sort_keys] if holds_timestamps(column) else readings(column.cells) or []
    orderings = [_with_times(table, Ordering([column], days)) for days in found]
    return [ordering for ordering in orderings if len(set(ordering.keys)) > 1]


def _with_times(table: Table, days: Ordering) -> Ordering:
    """The ordering by these days, and then by the times of day if the next column has them."""
    times = next((c for c in table.columns if c.number == days.columns[0].number + 1), None)
    if times is None or not all(map(is_time, times.cells)):
        return days
    moments = list(zip(days.keys, map(time_of_day, times.cells)))
    # They may be durations if they have another name, or if only the days are in order.
    has_another_name = times.name and not times.is_named(kinds.TIME)
    if has_another_name or (rises(days.keys) and not runs_one_way(moments)):
        return days
    return Ordering([*days.columns, times], moments)


def _agreed(table: Table, orderings: Sequence[Ordering]) -> Ordering:
    """The reading that agrees with the file, or else the order on which all readings agree."""
    rising = [one for one in orderings if rises(one.keys)]
    if rising:
        chosen = max(rising, key=lambda one: len(set(one.keys)))
        if len(rising) < len(orderings):
            table.notes.add(
                "the dates could put the rows in another order, but the file's order is kept, as "
                f"it agrees with a reading of {chosen.columns[0].title}"
            )
        return chosen
    if all(one.rows == orderings[0].rows for one in orderings[1:]):
        return orderings[0]
    columns = list(dict.fromkeys(one.columns[0] for one in orderings))
    if len(columns) > 1:
        raise _disagreement(columns)
    cure = "write dates as 2020-01-31"
    if any(runs_one_way(one.keys) for one in orderings):
        cure = f"--order {shlex.quote(table.argument_for(columns[0]))} reverses it"
    raise InputError(
        f"{columns[0].title} is ambiguous: the rows' order depends on which number is the day; "
        f"{_KEEP_THE_FILE}, or else {cure}"
    )


def _disagreement(columns: Sequence[Column]) -> InputError:
    """The error for columns that each tell the time, but differently."""
    return InputError(
        f"{listed(columns)} put the rows in different orders; choose --order COLUMN or --order file"
    )


def _unreadable(table: Table, column: Column) -> InputError:
    """The error for the cell that keeps a column of dates from being read."""
    row = first_unreadable(column.cells)
    place, cell = table.place(row, column), column.cells[row]
    if is_missing(cell):
        cure = "" if table.is_log else "--drop-missing drops such rows, and "
        return InputError(f"{place} has no date; {cure}{_KEEP_THE_FILE}")
    if column.mostly(is_date) and (row > 0 or not is_date(cell)):
        problem = "is not a date like the others; mend or remove the rows that differ"
    else:
        problem = "is no full date that can be read; write dates as 2020-01-31"
    return InputError(f"{place}: {quote(cell)} {problem}, or else {_KEEP_THE_FILE}")
