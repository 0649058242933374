"""What a column holds: numbers to use, or else dates, rounds, an index or text.

A name alone decides nothing. "T" may be a stock, and "steps" a feature, so the cells must agree.
"""

import re
from collections.abc import Sequence
from enum import StrEnum
from itertools import pairwise

from .cells import is_number
from .dates import is_date, is_time, rises, runs_one_way
from .table import Column

# These are matched against a column's name, in small letters with spaces between its words.
ROUND = r"(t|round|runde|step|time ?step|iter|iteration|period|epoch|trial)( (no|number|id|index))?"
ROUNDS = r"(round|step|iteration|period|epoch|trial)s"
INDEX = r"index|idx|unnamed 0|row|rownames|obs|instant|no|nr"
ID = r"(.* )?(id|key)|id .*|" + INDEX
DATE = r"(.* )?(date|datum|fecha|datetime|timestamp|unix)( .*)?"
TIME = r"(.* )?(time|zeit|uhrzeit|ts|epoch|at|created)( .*)?|t"
CALENDAR = ("year", "quarter", "month", "week", "day")
CLOCK = ("hour", "time", "minute", "second")

_BY_CHANCE = 8  # Fewer values than this may well be sorted by chance.
_SECONDS_IN_A_YEAR = 366 * 86_400


class Kind(StrEnum):
    """What a column holds, in the words of a note."""

    NUMBERS = "numbers"
    DATES = "dates"
    ROUNDS = "rounds or times"
    INDEX = "an index"
    TEXT = "text"
    EMPTY = "empty"


def kinds_of(columns: Sequence[Column]) -> dict[Column, Kind]:
    """What each of these columns of data holds."""
    kinds = {column: _kind(column) for column in columns}
    # Beside a column of dates, a year or an hour is a feature like any other.
    if Kind.DATES not in kinds.values():
        kinds |= dict.fromkeys(calendar(columns), Kind.ROUNDS)
    return kinds


def _kind(column: Column) -> Kind:
    """What a column holds, judged by itself."""
    if not column.sample:
        return Kind.EMPTY
    if holds_dates(column):
        return Kind.DATES
    if column.mostly(is_time) or holds_rounds(column):
        return Kind.ROUNDS
    if _is_index(column):
        return Kind.INDEX
    return Kind.NUMBERS if column.is_numeric else Kind.TEXT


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
        return column.is_named("|".join([TIME, ROUND, *CALENDAR])) or runs_one_way(dates)
    return True


def _may_be_date(cell: str) -> bool:
    """Whether the cell may be a date, in a column that is named so. A small number may not."""
    if is_number(cell):
        return bool(re.match(r"\d{4}|\d+/|\d\d?\.\d{4}$", cell))
    return bool(re.search(r"\d", cell))


def holds_timestamps(column: Column) -> bool:
    """Whether the column's numbers count time, as Unix time and a spreadsheet's days do."""
    if column.is_named(DATE):
        return bool(column.keys) and not column.mostly(is_date) and _may_count_time(column)
    are_long = all(re.fullmatch(r"\d{9,19}([.,]\d+)?", cell) for cell in column.sample)
    second = _unix_second(column) if are_long and not column.mostly(is_date) else None
    if not second or len(set(column.keys)) < 2 or not runs_one_way(column.keys):
        return False
    # With no name for a time, they must tick like a clock: in whole minutes, at least once a year.
    steps = (abs(after - before) / second for before, after in pairwise(column.keys))
    return column.is_named(TIME) or all(s % 60 == 0 and s <= _SECONDS_IN_A_YEAR for s in steps)


def _may_count_time(column: Column) -> bool:
    """Whether the numbers under a name such as "date" can be sorted as they are."""
    keys = column.keys
    low, high = min(keys), max(keys)
    are_spreadsheet_days = 10_000 <= low <= high < 80_000 and column.cells[0][0] != "0"
    are_years = 1000 <= low <= high < 2200
    # Six digits that fall may be 311219, 300120 and 290220, which rise as dates.
    is_counter = rises(keys) or (runs_one_way(keys) and not 100_000 <= high < 1_000_000)
    return bool(_unix_second(column)) or are_spreadsheet_days or are_years or is_counter


def _unix_second(column: Column) -> int | None:
    """How many of the column's units make a second, if it can be Unix time from 1973 to 2100."""
    low, high = min(column.keys, default=0), max(column.keys, default=0)
    units = (1, 10**3, 10**6, 10**9)
    return next((unit for unit in units if 1e8 * unit <= low <= high < 4.1e9 * unit), None)


def holds_rounds(column: Column) -> bool:
    """Whether a column is named as rounds, and its numbers rise or are evenly spaced."""
    if not column.is_named(ROUND) or not column.keys:
        return False
    if column.name == "T":  # That is also a stock, and a temperature.
        return column.step == 1 and column.counts[0] in (0, 1)
    counts = column.counts
    # Such a column may repeat one round in place of another, which is refused later.
    has_one_for_each_row = bool(counts) and max(counts) - min(counts) + 1 == len(counts)
    if has_one_for_each_row and runs_one_way(counts):
        return True
    are_distinct = len(set(column.keys)) == len(column.keys)
    return are_distinct and (rises(column.keys) or _is_regular(counts))


def calendar(columns: Sequence[Column]) -> list[Column]:
    """The columns, such as year and month, that together give each row a time of its own."""
    parts = [c for unit in CALENDAR + CLOCK for c in columns if c.is_named(unit) and c.keys]
    times = list(zip(*(part.keys for part in parts)))
    if len(set(times)) < max(len(times), 2):
        return []
    if rises(times):
        return parts
    # What falls may be durations or the ages of cars, and not a table that is newest first.
    is_date = parts[0].is_named("year") and len(parts) > 1
    is_series = parts[0].is_named("|".join(CALENDAR)) and _is_regular(parts[0].counts)
    return parts if rises(times[::-1]) and (is_date or is_series) else []


def _is_regular(counts: Sequence[int]) -> bool:
    """Whether the counts are evenly spaced in some order, or are sorted beyond chance."""
    steps = {after - before for before, after in pairwise(sorted(counts))}
    if runs_one_way(counts):
        return len(steps) == 1 or len(counts) >= _BY_CHANCE
    return steps == {1}


def _is_index(column: Column) -> bool:
    """Whether the column numbers the rows, by its name and its cells together."""
    if column.is_row_names or column.is_named("id|idx|unnamed 0|rownames"):
        return bool(column.counts)
    if column.is_named(ID):
        counts = column.counts
        are_distinct = len(set(counts)) == len(counts) > 0
        return are_distinct and (rises(counts) or _is_regular(counts))
    return column.is_named(ROUNDS) and column.step == 1
