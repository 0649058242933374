"""Which row of a table belongs to which round.

The first of these that applies gives the order, with a note if it is not the file's:

    1. --order
    2. in a log of plays only, the column that numbers the rounds
    3. full dates, unless the file is in order under some reading of them
    4. the file, with a warning if some column suggests another order
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ..errors import InputError, quote
from . import kinds
from .cells import is_missing, is_number
from .dates import first_unreadable, is_date, readings, rises, runs_one_way, times_of_day
from .kinds import begins_with_year, calendar, holds_dates, holds_timestamps
from .table import FILE_ORDER, Column, Table, listed, shortened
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


def rows_in_order(table: Table, columns: Sequence[Column], are_prices: bool = False) -> list[int]:
    """The rows in the order of the rounds, which these `columns` beside the numbers may tell."""
    if table.settings.order == FILE_ORDER:
        return list(table.rows)
    stated = _by_option(table) or _by_rounds(table, columns)
    ordering = stated or _by_dates(table, columns)
    if ordering is None:
        _warn_of_another_order(table)
        return list(table.rows)
    # A wall clock may show one time for several rounds of a log, but a day is one round.
    has_clock = any(":" in column.cells[0] for column in ordering.columns)
    repeats = _repeats(ordering.keys)
    must_differ = not has_clock if table.is_log else are_prices and holds_dates(ordering.columns[0])
    if repeats and must_differ:
        row, column = repeats[0], ordering.columns[0]
        earlier = table.places[ordering.keys.index(ordering.keys[row])]
        found = f"{column.title} repeats the {quote(column.cells[row])} of {earlier}"
        raise InputError(f"{table.places[row]}: {found}; {_KEEP_THE_FILE}")
    if rises(ordering.keys):
        return list(table.rows)
    return _moved(table, ordering, is_stated=bool(stated))


def _repeats(keys: Sequence[Any]) -> list[int]:
    """The rows whose key an earlier row has."""
    first_row: dict[Any, int] = {}
    return [row for row, key in enumerate(keys) if first_row.setdefault(key, row) != row]


def _is_in_order(keys: Sequence[Any]) -> bool:
    """Whether the keys rise, but for those that repeat, as they do when the clocks go back."""
    return rises(list(dict.fromkeys(keys)))


def _moved(table: Table, ordering: Ordering, is_stated: bool) -> list[int]:
    """The rows of a table whose keys do not rise. If dates leave a doubt, a warning says where."""
    keys, rows, how = ordering.keys, ordering.rows, "put in the order"
    cure = _KEEP_THE_FILE
    if not is_stated and _is_in_order(keys):
        rows, how = list(table.rows), "kept as they are, and not put in the order"
        cure = f"{table.option('order', ordering.columns)} sorts them"
    elif rises(keys[::-1]) or (not is_stated and _is_in_order(keys[::-1])):
        rows, how = list(table.rows[::-1]), "reversed, to be in the order"
    done = f"the rows are {how} of {listed(ordering.columns)}"
    up = [row for row in table.rows[1:] if keys[row - 1] < keys[row]]
    down = [row for row in table.rows[1:] if keys[row - 1] > keys[row]]
    doubtful = sorted({*_repeats(keys), *min(down, up, key=len)})
    if doubtful and not is_stated:
        lines = shortened([table.places[row] for row in doubtful], most=5)
        table.notes.warn(f"{done}, which repeats or turns back at {lines}; {cure}")
    else:
        table.notes.add(f"{done}; {cure}")
    return rows


def _warn_of_another_order(table: Table) -> None:
    """Warn of a column that seems to number the rows, but does not rise."""
    names = (kinds.ROUND, kinds.INDEX, kinds.ID, kinds.DATE, *kinds.CALENDAR)
    for column in table.columns:
        has_the_name = column.is_row_names or column.is_named(*names)
        if has_the_name or column.is_named(kinds.ROUND_OR_FEATURE):
            keys: Sequence[Any] = times_of_day(column.cells) or column.sort_keys
            if not rises(keys) and (column.is_consecutive or (has_the_name and runs_one_way(keys))):
                table.notes.warn(
                    f"{column.title} does not rise, but the rows are kept in the file's order; "
                    f"{table.option('order', [column])} sorts them by it"
                )
                return


def _by_option(table: Table) -> Ordering | None:
    """The ordering by the columns that --order names. Each settles the ties of those before it."""
    parts = [_by_column(table, column) for column in table.sort_columns]
    columns = list(dict.fromkeys(column for part in parts for column in part.columns))
    return Ordering(columns, list(zip(*(part.keys for part in parts)))) if parts else None


def _by_column(table: Table, column: Column) -> Ordering:
    """The ordering by a column of dates, times or numbers."""
    if holds_dates(column) and (found := _readings(table, column)):
        return _agreed(table, [one for one in found if runs_one_way(one.keys)] or found)
    if len(set(column.cells)) == 1:
        return Ordering([column], column.cells)
    if holds_dates(column) and not column.sort_keys:
        raise _unreadable(table, column)
    if not column.is_numeric and (keys := times_of_day(column.cells) or column.sort_keys):
        return Ordering([column], keys)
    return Ordering([column], read_numbers(table, [column], table.rows))


def _by_rounds(table: Table, columns: Sequence[Column]) -> Ordering | None:
    """The ordering of a log by its rounds, which must neither skip one nor contradict the dates."""
    if not table.is_log:
        return None
    dated = list(filter(holds_dates, columns))
    rounds = _named_rounds(table, [column for column in columns if column not in dated])
    if rounds is None and not dated and not begins_with_year(calendar(columns)):
        rounds = next(filter(_counts_rounds, columns), None)
    if rounds is None:
        return None
    ordering = Ordering([rounds], rounds.whole_numbers)
    rows, keys = ordering.rows, ordering.keys
    for before, after in pairwise(rows):
        if keys[after] > keys[before] + 1 and not _repeats(keys):
            found = f"{rounds.title} skips from round {keys[before]} to {keys[after]}"
            raise InputError(f"{table.places[after]}: {found}; {_KEEP_THE_FILE}")
    by_dates = [reading for column in dated for reading in _readings(table, column)]
    if by_dates and not any(_is_in_order([one.keys[row] for row in rows]) for one in by_dates):
        raise _ambiguity(table, [ordering, *by_dates])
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
            raise table.refusal(holes[0], column, f"is not a round; {_KEEP_THE_FILE}")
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
    first = dated[0]
    if sorted_columns or (found and found[0].columns[0] is first):
        found = [one for one in found if one.columns[0] in sorted_columns] or found
        return _agreed(table, found + _with_hours(table, found[0]))
    if len(set(first.cells)) > 1:
        if readings(first.cells) is None:
            raise _unreadable(table, first)
        table.notes.warn(f"{first.title} may lack the year, so it does not order the rows")
    return None


def _readings(table: Table, column: Column) -> list[Ordering]:
    """Each way to read a column of dates. A date that never changes says nothing, and has none."""
    found: list[Any] = readings(column.cells) or []
    if holds_timestamps(column):  # 1998.10 is a decimal year, or else October.
        found = [column.sort_keys, *filter(runs_one_way, found)]
    orderings = [_with_times(table, Ordering([column], days)) for days in found]
    return [ordering for ordering in orderings if len(set(ordering.keys)) > 1]


def _with_times(table: Table, days: Ordering) -> Ordering:
    """The ordering by these days, and then by the times of day if the next column has them."""
    for times in (c for c in table.columns if c.number == days.columns[0].number + 1):
        moments = list(zip(days.keys, times_of_day(times.cells)))
        # They may be durations if they have another name, or if only the days are in order.
        has_the_name = not times.name or times.is_named(kinds.TIME)
        if moments and has_the_name and (runs_one_way(moments) or not rises(days.keys)):
            return Ordering([*days.columns, times], moments)
    return days


def _with_hours(table: Table, days: Ordering) -> list[Ordering]:
    """If days repeat, a further reading for each column of numbers that may tell the hour."""
    hours = [c for c in table.columns if c.is_named(kinds.TIME, "hr") and c not in days.columns]
    finer = (Ordering([*days.columns, c], list(zip(days.keys, c.sort_keys))) for c in hours)
    return [one for one in finer if len(set(days.keys)) < len(set(one.keys)) == len(days.keys)]


def _agreed(table: Table, orderings: Sequence[Ordering]) -> Ordering:
    """The reading that agrees with the file, or else the order on which all readings agree."""
    agreeing = [one for one in orderings if _is_in_order(one.keys)]
    chosen = max(agreeing or orderings, key=lambda one: (rises(one.keys), len(set(one.keys))))
    if 0 < len(agreeing) < len(orderings):
        table.notes.add(
            "the dates could put the rows in another order, but the file's order is kept, as "
            f"it agrees with a reading of {chosen.columns[0].title}"
        )
    if not agreeing and any(one.rows != chosen.rows for one in orderings):
        raise _ambiguity(table, orderings)
    return chosen


def _ambiguity(table: Table, orderings: Sequence[Ordering]) -> InputError:
    """The error for readings that each tell the time, but differently."""
    columns = list(dict.fromkeys(column for one in orderings for column in one.columns))
    options = dict.fromkeys(table.option("order", one.columns) for one in orderings)
    cure = f"choose {' or '.join(options)}"
    if len(options) == 1 and not any(runs_one_way(one.keys) for one in orderings):
        cure = "write dates as 2020-01-31"
    return InputError(
        f"the rows' order is ambiguous, as {listed(columns)} can be read in ways that disagree; "
        f"{_KEEP_THE_FILE}, or else {cure}"
    )


def _unreadable(table: Table, column: Column) -> InputError:
    """The error for the cell that keeps a column of dates from being read."""
    row = first_unreadable(column.cells)
    problem = "is no full date that can be read; write dates as 2020-01-31"
    if is_missing(column.cells[row]):
        problem = "is no date; " + ("fill it in" if table.is_log else "add --drop-missing")
    elif column.mostly(is_date) and (row > 0 or not is_date(column.cells[row])):
        problem = "is not a date like the others; mend or remove the rows that differ"
    return table.refusal(row, column, f"{problem}, or else {_KEEP_THE_FILE}")
