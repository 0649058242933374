"""Which row of a table belongs to which round.

The file's order is the default. It is left only for a column that, beyond doubt, holds full dates
or numbers the rounds, and then with a note. A column's name alone is never enough for that.
"""

import re
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise
from typing import Any, NamedTuple

from ..errors import InputError, quote
from .cells import is_missing, is_number
from .dates import UnreadableDate, is_date, readings, rises, runs_one_way, time_of_day
from .table import Column, Table, listed

FILE_ORDER = "file"  # This value of --order keeps the rows as they are.

# These are matched against a column's name, in small letters with spaces between its words.
ROUND = r"(t|round|runde|step|time ?step|iter|iteration|period|epoch|trial)( (no|number|id|index))?"
INDEX = r"index|idx|unnamed 0|row|rownames|obs|instant|no|nr"
DATE = r"(.* )?(date|datum|fecha|datetime|timestamp|unix|epoch)( .*)?"
CALENDAR = ("year", "quarter", "month", "week", "day", "hour", "minute", "second")
_TIME = r"(.* )?(time|zeit|uhrzeit|ts|at|created)( .*)?|t"

_KEEP_THE_FILE = "--order file keeps the file's order"


class Clock(NamedTuple):
    """Columns that say when each row happened, and a key for each row by which to sort them."""

    columns: list[Column]
    keys: Sequence[Any]


def holds_dates(column: Column) -> bool:
    """Whether the column holds dates, however they are written. Dates are never numbers."""
    if column.mostly(is_date) or _as_timestamps(column):
        return True
    if column.is_named(DATE):  # Such a column may hold dates in a form that we cannot read.
        return column.mostly(lambda cell: re.search(r"\d", cell) and not _is_decimal(cell))
    # Some files have a block of years below their block of months.
    months = [cell for cell in column.sample if is_date(cell)]
    return len(months) > 1 and column.mostly(lambda c: is_date(c) or _is_year(c))


def numbers_the_rounds(column: Column) -> bool:
    """Whether a column of data is headed as rounds, days or the like, and has one for each row."""
    is_named = column.is_named("|".join([ROUND, *CALENDAR[:5]])) and column.name != "T"
    counts = column.counts if is_named else None
    if not counts or max(counts) - min(counts) + 1 != len(counts):
        return False
    return runs_one_way(counts) or (column.is_named(ROUND) and len(set(counts)) == len(counts))


def calendar_clock(columns: Sequence[Column]) -> Clock | None:
    """A date that is spread over columns such as year and month, if it runs one way."""
    parts = [c for unit in CALENDAR for c in columns if c.is_named(unit) and c.counts]
    keys = list(zip(*(part.counts or () for part in parts)))
    if len(set(keys)) < max(len(keys), 2):
        return None
    if rises(keys) or (rises(keys[::-1]) and parts[0].is_named("year")):
        return Clock(parts, keys)
    return None


def clock_of_data(table: Table, columns: Sequence[Column], order: str | None) -> Clock | None:
    """What orders a table of data, if not the file. `columns` are those not named as data."""
    if order:
        return _chosen_clock(table, order)
    rounds = next((c for c in columns if c.is_named(ROUND) and numbers_the_rounds(c)), None)
    if rounds:
        return _round_clock(table, rounds, columns)
    if any(map(holds_dates, columns)):
        return _date_clock(table, columns)
    by_calendar = calendar_clock(columns)
    counters = [c for c in columns if c.step == -1 and numbers_the_rounds(c)]
    if by_calendar is None and counters:
        return Clock(counters[:1], counters[0].counts or ())
    return by_calendar


def clock_of_log(table: Table, columns: Sequence[Column], order: str | None) -> Clock | None:
    """What orders a log of plays, if not the file. `columns` are those beside the plays."""
    if order:
        return _chosen_clock(table, order)
    named = [c for c in columns if c.is_named(ROUND) and not holds_dates(c)]
    for column in sorted(named, key=lambda c: len(set(c.cells)), reverse=True):
        if column.counts:
            clock = _round_clock(table, column, columns)
            _check_no_skip(table, clock)
            return clock
        _check_no_hole(table, column)
    if any(map(holds_dates, columns)):
        by_dates = _date_clock(table, columns)
        # A wall clock may show one time, or one day, for several rounds. A calendar of rounds not.
        if by_dates and not any(":" in column.cells[0] for column in by_dates.columns):
            check_distinct(table, by_dates)
        return by_dates
    for column in columns:
        counts = column.counts if column.is_named(INDEX) or not column.name else None
        if counts and sorted(counts) == list(range(min(counts), min(counts) + len(counts))):
            return Clock([column], counts)
    counters = [Clock([c], c.counts or ()) for c in columns if c.step == -1]
    return calendar_clock(columns) or next(
        (clock for clock in counters if numbers_the_rounds(clock.columns[0])), None
    )


def rows_in_order(table: Table, clock: Clock | None) -> list[int]:
    """The positions of the table's rows, from the first round to the last."""
    if clock is None or rises(clock.keys):
        return list(range(len(table.places)))
    how = "reversed, to be in the order" if runs_one_way(clock.keys) else "put in the order"
    table.notes.add(f"the rows are {how} of {listed(clock.columns)}; {_KEEP_THE_FILE}")
    return _sorted_rows(clock.keys)


def check_distinct(table: Table, clock: Clock) -> None:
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


def _sorted_rows(keys: Sequence[Any]) -> list[int]:
    """The rows by their keys. In a file that is newest first, so are the rows of one day."""
    rows = list(range(len(keys)))
    if rises(keys[::-1]) and not rises(keys):
        return rows[::-1]
    return sorted(rows, key=keys.__getitem__)


def _chosen_clock(table: Table, order: str) -> Clock | None:
    """The clock that --order names. Its column may hold dates, times or numbers."""
    if order == FILE_ORDER:
        return None
    column = table.find_one(order)
    if holds_dates(column):
        found = _readings(table, column)
        one_way = [clock for clock in found if runs_one_way(clock.keys)]
        clock = _agreed(table, one_way or found)
        if clock is None and not found:
            raise _unreadable(table, column, 0)
        return clock
    times = [time_of_day(cell) for cell in column.cells]
    if None not in times:
        return Clock([column], times)
    return Clock([column], column.counts or table.numbers([column])[0])


def _round_clock(table: Table, rounds: Column, columns: Sequence[Column]) -> Clock:
    """The clock of a column of rounds, which must not repeat one or contradict the dates."""
    clock = Clock([rounds], rounds.counts or ())
    check_distinct(table, clock)
    rows = _sorted_rows(clock.keys)
    dated = [column for column in columns if holds_dates(column)]
    by_dates = [reading for column in dated for reading in _readings(table, column)]
    if by_dates and not any(rises([other.keys[row] for row in rows]) for other in by_dates):
        raise InputError(
            f"{rounds.title} and {dated[0].title} put the rows in different orders; "
            "choose --order COLUMN or --order file"
        )
    return clock


def _check_no_skip(table: Table, clock: Clock) -> None:
    """Refuse a log that lacks a round between two others."""
    for before, after in pairwise(_sorted_rows(clock.keys)):
        if clock.keys[after] != clock.keys[before] + 1:
            raise InputError(
                f"{table.places[after]}: {clock.columns[0].title} skips from round "
                f"{clock.keys[before]} to {clock.keys[after]}; {_KEEP_THE_FILE}"
            )


def _check_no_hole(table: Table, rounds: Column) -> None:
    """Refuse a column of rounds in which some cell is no number."""
    if rounds.mostly(str.isdigit):
        for row, cell in enumerate(rounds.cells):
            if not is_number(cell):
                raise InputError(
                    f"{table.place(row, rounds)}: {quote(cell)} is not a round; {_KEEP_THE_FILE}"
                )


def _date_clock(table: Table, columns: Sequence[Column]) -> Clock | None:
    """The clock of the table's dates. Of several columns of them, one that runs one way leads."""
    dated = [column for column in columns if holds_dates(column)]
    leading: list[Clock] = []
    others: list[Clock] = []
    errors = []
    for column in dated:
        try:
            found = _readings(table, column)
        except InputError as error:
            errors.append(error)
            continue
        is_sorted = any(runs_one_way(clock.keys) for clock in found)
        (leading if is_sorted else others).extend(found)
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
        if any(clock.columns == chosen.columns and not rises(clock.keys) for clock in clocks):
            table.notes.add(
                f"the dates in {chosen.columns[0].title} have two readings, and the one that "
                "agrees with the file's order is taken"
            )
        return chosen
    if len({tuple(_sorted_rows(clock.keys)) for clock in clocks}) == 1:
        return clocks[0]
    columns = list(dict.fromkeys(clock.columns[0] for clock in clocks))
    if len(columns) > 1:
        raise InputError(
            f"the dates in {listed(columns)} put the rows in different orders; "
            "choose --order COLUMN or --order file"
        )
    is_one_way = any(runs_one_way(clock.keys) for clock in clocks)
    cure = "--order with this column reverses it" if is_one_way else "write dates as 2020-01-31"
    raise InputError(
        f"{columns[0].title} is ambiguous: its order depends on whether the day or the month "
        f"comes first; {_KEEP_THE_FILE}, or else {cure}"
    )


def _readings(table: Table, column: Column) -> list[Clock]:
    """Each way to read a column of dates. One that never changes says nothing, and is omitted."""
    timestamps = _as_timestamps(column)
    if timestamps and not column.mostly(is_date):
        return [Clock([column], timestamps)]
    if column.mostly(time_of_day) or column.mostly(_lacks_a_year):
        return []
    try:
        by_days = readings(column.cells)
    except UnreadableDate as error:
        raise _unreadable(table, column, error.row) from None
    clocks = [_with_times(table, column, days) for days in by_days]
    return [clock for clock in clocks if len(set(clock.keys)) > 1]


def _with_times(table: Table, column: Column, days: list[datetime]) -> Clock:
    """The clock of these days, joined with the times of day in the next column if it has them."""
    alone = Clock([column], days)
    following = [other for other in table.columns if other.number == column.number + 1]
    if not following or (following[0].name and not following[0].is_named(_TIME + "|hour")):
        return alone
    times = [time_of_day(cell) for cell in following[0].cells]
    if None in times:
        return alone
    joined = Clock([column, following[0]], list(zip(days, times)))
    # If the days are in order and the times are not, those may well be durations.
    if rises(days) and not runs_one_way(joined.keys):
        return alone
    return joined


def _unreadable(table: Table, column: Column, row: int) -> InputError:
    cell = column.cells[row]
    problem = "is not a date like the others" if column.mostly(is_date) else "is no known date"
    if is_missing(cell):
        problem = "is where a date should be"
    return InputError(
        f"{table.place(row, column)}: {quote(cell)} {problem}, so the rows' order is not known; "
        f"write every date as 2020-01-31, or else {_KEEP_THE_FILE}"
    )


def _is_decimal(cell: str) -> bool:
    """Whether the cell is a number that is too small to be a date, and is no fraction either."""
    return is_number(cell) and not re.match(r"\d{4}|\d+/|\d\d?\.\d{4}$", cell)


def _is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"1[89]\d\d|20\d\d", cell))


def _lacks_a_year(cell: str) -> bool:
    return bool(re.fullmatch(r"\d\d?[-/. ]\w{1,9}\.?", cell)) and not is_date(cell)


def _as_timestamps(column: Column) -> list[float] | None:
    """The column's numbers, if they count time: Unix time, a spreadsheet's days, or years."""
    if not all(re.fullmatch(r"\d{4,19}([.,]\d+)?", cell) for cell in column.cells):
        return None
    values = [int(c) if c.isdigit() else float(c.replace(",", ".")) for c in column.cells]
    low, high = min(values), max(values)
    # Unix time from 1973 to 2100, in seconds, milliseconds, microseconds or nanoseconds.
    second = next((u for u in (1, 10**3, 10**6, 10**9) if 1e8 * u <= low <= high < 4.1e9 * u), None)
    if column.is_named(DATE):
        are_spreadsheet_days = 10_000 <= low <= high < 80_000 and column.cells[0][0] != "0"
        are_years = 1000 <= low <= high < 2200
        is_time = second or are_spreadsheet_days or are_years or runs_one_way(values)
        return values if is_time and len({len(str(int(v))) for v in values}) <= 2 else None
    if second is None or low == high or not runs_one_way(values):
        return None
    # With no such name, they must tick like a clock: in whole minutes, and at least once a year.
    steps = [abs(after - before) / second for before, after in pairwise(values)]
    ticks = all(step % 60 == 0 and step <= 366 * 86_400 for step in steps)
    return values if ticks or column.is_named(_TIME) else None
