"""What a column holds: numbers to use, or else dates, times, an index or text.

A name alone decides nothing. "T" may be a stock, and "steps" a feature, so the cells must agree.
"""

import re
from collections.abc import Sequence
from enum import StrEnum
from itertools import pairwise

from .cells import TRUTH, is_number
from .dates import is_date, is_time, rises, runs_one_way
from .table import Column

# These are matched against a column's name, in small letters with spaces between its words.
ROUND = r"(t|round|runde|step|time ?step|iter|iteration|period|epoch|trial)( (no|number|id|index))?"
ROUND_OR_FEATURE = r"T|(round|step|iteration|period|epoch|trial)s"
INDEX = r"index|idx|unnamed 0|row|rownames|obs|instant|no|nr"
ID = r"(.* )?(id|key)|id .*"
DATE = r"(.* )?(date|datum|fecha|datetime|timestamp|unix)( .*)?"
TIME = r"(.* )?(time|zeit|uhrzeit|hour|ts|epoch|at|created)( .*)?|t"
CALENDAR = ("year", "quarter", "month", "week", "day", "hour", "time", "minute", "second")

_BY_CHANCE = 8  # Fewer values than this may well be sorted by chance.
_SECONDS_IN_A_YEAR = 366 * 86_400


class Kind(StrEnum):
    """What a column holds, in the words of a note."""

    NUMBERS = "numbers"
    TRUTH = "true and false"
    DATES = "dates"
    TIMES = "times"
    INDEX = "an index"
    TEXT = "text"
    EMPTY = "empty"


def kinds_of(columns: Sequence[Column]) -> dict[Column, Kind]:
    """What each of these columns of data holds."""
    kinds = {column: _kind(column) for column in columns}
    # Beside a column of dates or rounds, a year or an hour is a feature like any other.
    has_rounds = any(
        kinds[c] is Kind.INDEX and c.is_named(ROUND) and c.whole_numbers for c in columns
    )
    if not has_rounds and Kind.DATES not in kinds.values():
        parts = calendar(columns)
        kinds |= dict.fromkeys(parts, Kind.DATES if begins_with_year(parts) else Kind.TIMES)
    return kinds


def _kind(column: Column) -> Kind:
    """What a column holds, judged by itself."""
    if not column.sample:
        return Kind.EMPTY
    if column.mostly(is_time):
        return Kind.TIMES
    if holds_dates(column):
        return Kind.DATES
    if _is_index(column):
        return Kind.INDEX
    # One number is enough: the other cells are then refused, and no column is lost unseen.
    if column.is_numeric or any(map(is_number, set(column.cells))):
        return Kind.NUMBERS
    return Kind.TRUTH if any(cell.lower() in TRUTH for cell in column.sample) else Kind.TEXT


def holds_dates(column: Column) -> bool:
    """Whether the column holds dates, even if they are written as numbers or cannot be read."""
    if holds_timestamps(column):
        return True
    if column.is_named(DATE):
        return column.mostly(_may_be_date)
    # Some files have a block of years below their block of months.
    dates = [cell for cell in column.sample if is_date(cell)]
    years = [cell for cell in column.sample if re.fullmatch(r"1[89]\d\d|20\d\d", cell)]
    others = len(column.sample) - len(dates) - len(years)
    if len(dates) <= others or (years and len(dates) < 2):
        return False
    # Prices such as 201001 spell a month by chance, but they are then unlikely to be sorted.
    if column.name and all(map(str.isdigit, dates)):
        return column.is_named(TIME, ROUND, *CALENDAR) or runs_one_way(dates)
    return True


def _may_be_date(cell: str) -> bool:
    """Whether the cell may be a date, in a column that is named so. A small number may not."""
    if is_number(cell):
        return bool(re.match(r"\d{4}|\d+/|\d\d?\.\d{4}$", cell))
    return bool(re.search(r"\d", cell)) and not is_time(cell)


def holds_timestamps(column: Column) -> bool:
    """Whether the column's numbers count time: as Unix time, years or a spreadsheet's days."""
    is_named = column.is_named(DATE)
    are_long = all(re.fullmatch(r"\d{9,19}([.,]\d+)?", cell) for cell in column.sample)
    if not (is_named or are_long) or not column.sort_keys or column.mostly(is_date):
        return False
    low, high = min(column.sort_keys), max(column.sort_keys)
    # Unix time, here from 1973 to 2100, is in seconds, or in thousandths of them, and so on.
    units = (1, 10**3, 10**6, 10**9)
    second = next((unit for unit in units if 1e8 * unit <= low <= high < 4.1e9 * unit), None)
    if is_named:
        are_years_or_days = 1000 <= low <= high < 80_000 and column.cells[0][0] != "0"
        return bool(second) or are_years_or_days or (low >= 1000 and rises(column.sort_keys))
    if not second or low == high or not runs_one_way(column.sort_keys):
        return False
    # With no name for a time, they must tick like a clock: in whole minutes, at least once a year.
    steps = (abs(after - before) / second for before, after in pairwise(column.sort_keys))
    return column.is_named(TIME) or all(s % 60 == 0 and s <= _SECONDS_IN_A_YEAR for s in steps)


def _is_index(column: Column) -> bool:
    """Whether the column numbers the rows or the rounds, by its name and its cells together."""
    if column.is_row_names or column.is_named("id|idx|unnamed 0|rownames"):
        return bool(column.whole_numbers)
    if column.is_named(ROUND_OR_FEATURE):
        return column.is_consecutive and (column.name != "T" or min(column.whole_numbers) in (0, 1))
    if column.is_named(ROUND, DATE, INDEX, ID) and column.whole_numbers:
        return rises(column.whole_numbers) or _is_series(column)
    # Rounds may also be told by a time that is no whole number.
    keys = column.sort_keys if column.is_named(ROUND, DATE) else []
    return bool(keys) and rises(keys) and len(set(keys)) == len(keys)


def _is_series(column: Column) -> bool:
    """Whether the column has whole numbers that are too regular to be measurements."""
    counts = column.whole_numbers
    if not counts or not runs_one_way(counts):
        return column.is_consecutive
    are_evenly_spaced = len({after - before for before, after in pairwise(counts)}) == 1
    are_dense = max(counts) - min(counts) < len(counts)
    return are_evenly_spaced or are_dense or len(counts) >= _BY_CHANCE


def calendar(columns: Sequence[Column]) -> list[Column]:
    """The columns, such as year and month, that together give each row a time of its own."""
    parts = [c for unit in CALENDAR for c in columns if c.is_named(unit) and c.sort_keys]
    times = list(zip(*(part.sort_keys for part in parts)))
    if len(set(times)) < max(len(times), 2) or not runs_one_way(times):
        return []
    if rises(times):
        return parts
    # What falls may be durations or the ages of cars, and not a table that is newest first.
    has_months = any(part.is_named("quarter|month|week") for part in parts)
    is_series = parts[0].is_named("year|quarter|month|week|day") and _is_series(parts[0])
    return parts if is_series or (begins_with_year(parts) and has_months) else []


def begins_with_year(parts: Sequence[Column]) -> bool:
    """Whether these columns of a `calendar` have the year, and so give full dates."""
    return bool(parts) and parts[0].is_named("year") and min(parts[0].sort_keys) >= 1000
