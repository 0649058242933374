"""The order of a table's rows. A column of rounds or of dates is followed, or else refused."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from itertools import pairwise
from typing import Any, NamedTuple

from ..arithmetic.rationals import Number
from ..errors import InputError, quote

_ROUND = re.compile(
    r"t|(round|step|iter(ation)?|period|epoch|trial|runde|time ?step)s?( (no|number|id|index))?"
)
_INDEX = re.compile(r"|index|idx|unnamed 0|row|rownames|obs|instant|no|nr|id")
_MOMENT = re.compile(r".*\b(date|datum|fecha|datetime|timestamp)\b.*")
_CALENDAR = ("year", "quarter", "month", "week", "day", "hour", "time", "minute", "second")
_DATE_LIKE = re.compile(
    r"\d{1,4}([-/.])\d\d?\1\d{1,4}\b.*|\d{4}(-\d\d|[- ]?[QM]\d\d?|-\d\d-\d\dT.*)|Q\d[- "
    r"]\d{4}|\d\d?:\d\d.*"
    r"|(\d\d?[-. ]*)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-., ]+\d.*",
    re.I,
)
# Punctuation is turned into spaces first.
_DAYS = ["%Y %m %d", "%Y %m", "%b %Y", "%B %Y", "%b %y", ""]
_DAYS += [
    f"{day} {year}"
    for day in ("%d %m", "%m %d", "%d %b", "%b %d", "%d %B", "%B %d")
    for year in ("%Y", "%y")
]
_TIMES = ("", " %H:%M", " %H:%M:%S", " %H:%M:%S %f", " %I:%M %p", " %I:%M:%S %p")


class Column(NamedTuple):
    name: str
    cells: Sequence[str]
    values: Sequence[Number | None]  # of the cells that are numbers

    @property
    def word(self) -> str:
        return re.sub(r"[\W_]+", " ", self.name.lower()).strip()

    @property
    def is_dated(self) -> bool:
        return 2 * sum(map(is_date, self.cells)) > len(self.cells)

    @property
    def title(self) -> str:
        return f"column {quote(self.name)}" if self.name else "the first column"


class Order(NamedTuple):
    rows: list[int]
    followed: list[Column]  # none, if the file's own order stands


def is_date(cell: str) -> bool:
    return bool(_DATE_LIKE.fullmatch(cell))


def names_a_round(name: str) -> bool:
    """Single letters but t could as well be coordinates."""
    word = Column(name, (), ()).word
    return name == "t" or (
        len(word) > 1 and bool(_ROUND.fullmatch(word) or _MOMENT.fullmatch(word))
    )


def is_index(column: Column) -> bool:
    return bool(_INDEX.fullmatch(column.word)) and counts_in(column) is not None


def order_of(columns: Sequence[Column], places: Sequence[str], are_plays: bool) -> Order:
    """Plays need every round once. Rows of data may share a date, and may skip rounds."""
    dated = [c for c in columns if c.is_dated]
    by_date = _by_dates(dated, places) if dated else None
    counted = [c for c in columns if _ROUND.fullmatch(c.word) and c not in dated]
    for column in sorted(counted, key=lambda c: -len(set(c.cells))):
        if (counts := counts_in(column)) is None:
            _check_filled(column, places)
            continue
        rows = _by_rounds(column, counts, places, are_plays)
        if by_date and not _rises([by_date[row] for row in rows]):
            raise InputError(
                f"{column.title} and {dated[0].title} put the rows in different orders"
            )
        return Order(rows, [column])
    if by_date:
        if are_plays and len(set(by_date)) > 1 and not any(":" in c.cells[0] for c in dated):
            check_distinct(dated[0], places)
        return Order(_sorted(by_date), dated[:1])
    if order := _by_calendar(columns, counted, places, are_plays):
        return order
    for column in filter(is_index, columns):
        if column.word != "id" and (are_plays or len(set(column.cells)) == len(places)):
            return Order(_by_rounds(column, counts_in(column) or [], places, False), [column])
    return Order(list(range(len(places))), [])


def check_distinct(column: Column, places: Sequence[str], keys: Sequence[Any] = ()) -> None:
    first: dict[Any, str] = {}
    for key, cell, place in zip(keys or column.cells, column.cells, places):
        if first.setdefault(key, place) != place:
            raise InputError(f"{place}: {column.title} repeats the {quote(cell)} of {first[key]}")


def _check_filled(column: Column, places: Sequence[str]) -> None:
    """A column of rounds with a hole in it. One of words, or of times, says nothing here."""
    if any(column.values) and None in column.values:
        place, cell = next(
            (p, c) for p, c, v in zip(places, column.cells, column.values) if v is None
        )
        raise InputError(f"{place}: {column.title} has {quote(cell)}, where a round should be")


def counts_in(column: Column) -> list[int] | None:
    """Whole numbers, perhaps all after one word, as in "day 3"."""
    if all(value is not None and value.denominator == 1 for value in column.values):
        return [int(value or 0) for value in column.values]
    found = [re.fullmatch(r"(\D+)(\d{1,18})", cell) for cell in column.cells]
    if len({match and match[1] for match in found}) == 1 and found[0]:
        return [int(match[2]) for match in found if match]
    return None


def _rises(keys: Sequence[Any]) -> bool:
    return all(before <= after for before, after in pairwise(keys))


def _sorted(keys: Sequence[Any]) -> list[int]:
    """In a file that is newest first, so are the rows of one day."""
    rows = range(len(keys))
    return sorted(
        rows[::-1] if _rises(keys[::-1]) and not _rises(keys) else rows, key=keys.__getitem__
    )


def _by_rounds(column: Column, counts: list[int], places: Sequence[str], whole: bool) -> list[int]:
    check_distinct(column, places, counts)
    rows = _sorted(counts)
    for before, after in pairwise(rows) if whole else ():
        if counts[after] != counts[before] + 1:
            skip = f"skips from round {counts[before]} to {counts[after]}"
            raise InputError(f"{places[after]}: {column.title} {skip}")
    return rows


def _by_calendar(
    columns: Sequence[Column], counted: list[Column], places: Sequence[str], are_plays: bool
) -> Order | None:
    """Years, months and so on, as numbers. In data, those that do not run one way are features."""
    moments = [column for column in columns if _MOMENT.fullmatch(column.word)][:1]
    for column in moments:
        if (
            None in column.values
            and re.search(r"\d", "".join(column.cells))
            and not counts_in(column)
        ):
            raise _unreadable(column, column.values.index(None), places)
    named = moments or [c for word in _CALENDAR for c in columns if c.word == word] or counted
    usable = [c for c in named if None not in c.values or counts_in(c)]
    if not (keys := list(zip(*(counts_in(c) or c.values for c in usable)))):
        return None
    runs_one_way = _rises(keys) or _rises(keys[::-1])
    is_distinct = len(set(keys)) == len(keys)
    if are_plays and not is_distinct and len(set(keys)) > 1 and counts_in(usable[-1]):
        check_distinct(usable[-1], places, keys)
    if moments or (runs_one_way and (is_distinct or are_plays)):
        return Order(_sorted(keys), usable)
    if are_plays:
        raise InputError(f"{usable[0].title} is out of order; sort the rows by it, or remove it")
    return None


def _unreadable(column: Column, row: int, places: Sequence[str]) -> InputError:
    return InputError(
        f"{places[row]}: {column.title} has {quote(column.cells[row])}, so the rows' order is "
        "not known; write dates as 2020-01-31"
    )


def _by_dates(dated: Sequence[Column], places: Sequence[str]) -> list[Any]:
    """A key for each row. The time of day may have a column of its own."""
    column, *others = sorted(dated, key=lambda c: bool(re.match(r"\d\d?:", c.cells[0])))
    times = [_moments(c, places)[0] for c in others if re.match(r"\d\d?:", c.cells[0])]
    readings = [list(zip(keys, *times[:1])) for keys in _moments(column, places)]
    # Is 01/02 in January? If only one answer puts the file in order, one way or the other, take it.
    readings = [keys for keys in readings if _rises(keys) or _rises(keys[::-1])] or readings
    if len({tuple(_sorted(keys)) for keys in readings}) > 1:
        raise InputError(
            f"{column.title} is ambiguous: its order depends on whether the day or the month "
            "comes first; write dates as 2020-01-31"
        )
    return readings[0]


def _moments(column: Column, places: Sequence[str]) -> list[list[datetime]]:
    """The column under each format that reads all of it."""
    with suppress(ValueError):
        moments = map(datetime.fromisoformat, column.cells)
        return [[moment if moment.tzinfo else moment.replace(tzinfo=UTC) for moment in moments]]
    cells = [re.sub(r"(?i)^q(\d)\W(\d+)$", r"\2Q\1", cell) for cell in column.cells]
    cells = [re.sub(r"(?i)(?:[-/., ]|(?<=\d{4})\W?[QM](?=\d))+", " ", cell) for cell in cells]
    readings, farthest = [], 0
    for form in ((day + time).strip() for day in _DAYS for time in _TIMES if day + time):
        read: list[datetime] = []
        with suppress(ValueError):
            read.extend(datetime.strptime(cell, form) for cell in cells)
            readings.append(read)
        farthest = max(farthest, len(read))
    if not readings:
        raise _unreadable(column, farthest, places)
    return readings
