"""Dates: which cells are dates, and every way in which a column of them can be read.

A column is read under one format from top to bottom. Libraries that parse dates choose a format for
each cell anew, so they would read 12/01 and 13/01 as December and January, and 1.5 as a date.
"""

import calendar
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any, NamedTuple

from .cells import is_number

_MONTHS = [name.lower() for name in calendar.month_name[1:]]
_WEEKDAY = re.compile(r"\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b")
_FILLER = re.compile(r"(?<=\d)(st|nd|rd|th)\b|\b(of|at)\b|[-/.,_()\s年月日]")
_ZONE_HOURS = {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6}
_ZONE_HOURS |= {"pst": -8, "pdt": -7, "bst": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3}
_TIME = re.compile(
    r"""(?:(?<=\d)t|(?<![\d:]))
        (?P<hours>\d\d?) : (?P<minutes>\d\d) (?: : (?P<seconds>\d\d (?:[.,]\d+)?) )?
        (?: \s? (?P<half>[ap]) \.? m \b \.? )?
        (?: \s? (?P<zone>z|utc|[a-z]{2,3}t) \b )?
        (?: \s? (?P<sign>[+-]) (?P<zone_hours>\d\d?) :? (?P<zone_minutes>\d\d)? \b )?""",
    re.VERBOSE,
)
_COMPACT_TIME = re.compile(r"^(\d{8})[t ]?(\d\d)(\d\d)(\d\d)?z?$")
_THREE_FIELDS = re.compile(r"\d{1,4}([-/.])\d\d?\1(\d\d|\d{4})\b.*|\d\d?\W+[^\W\d]{3,}\W+\d{4}")
_DATE_AS_NUMBER = re.compile(r"\d{6}|\d{8}|\d{12}|\d{14}|\d\d?/\d{4}|\d{4}/\d\d?")

# The letters of a format. A year with no punctuation beside it must be plausible to count as one.
_FIELDS = {
    "Y": r"(?P<year>\d{4})",
    "C": r"(?P<year>1[89]\d\d|20\d\d)",
    "y": r"(?P<year>\d\d)",
    "M": r"(?P<month>\d\d?|[a-z]{3,9})",
    "N": r"(?P<month>[a-z]{3,9})",
    "m": r"(?P<month>\d\d)",
    "D": r"(?P<day>\d\d?)",
    "d": r"(?P<day>\d\d)",
    "Q": r"q(?P<quarter>[1-4])",
    "W": r"w(?P<week>\d\d?)",
    "P": r"m(?P<month>\d\d?)",
    "_": " ?",
    " ": " ",
}


def _compiled(*formats: str) -> list[re.Pattern[str]]:
    return [re.compile("".join(_FIELDS[letter] for letter in one), re.ASCII) for one in formats]


_FORMATS = _compiled(
    *("Y M D", "D M Y", "M D Y", "D M y", "M D y"),  # 2020-01-31, 31.1.2020, Jan 31, 2020, …
    *("Cmd", "dmC", "mdC", "DNY", "DNy"),  # 20200131, 31012020, 01312020, 31JAN2020, 31JAN20
    *("C M", "M C", "Cm", "C_P", "C_N", "N_C"),  # 2020-01, 1/2020, 202001, 2020M1, 2020Jan, Jan2020
    *("Y_Q", "Q_Y", "Y_W"),  # 2020Q1, Q1 2020, 2020-W05
)
# 20/01/31 more often begins with the day, and in "Jan 20" the number may be a day as well.
_DOUBTFUL_FORMATS = _compiled("y M D", "N y")


class UnreadableDate(Exception):
    """No format reads the whole column. `row` is the first that the best format cannot read."""

    def __init__(self, row: int) -> None:
        self.row = row


class _Date(NamedTuple):
    """A date as it was written: the year may have only two digits."""

    year: int
    month: int
    day: int


def rises(keys: Sequence[Any]) -> bool:
    """Whether no key is smaller than the one before it."""
    return all(before <= after for before, after in pairwise(keys))


def runs_one_way(keys: Sequence[Any]) -> bool:
    """Whether the keys are sorted, upward or downward."""
    return rises(keys) or rises(keys[::-1])


def is_date(cell: str) -> bool:
    """Whether the cell has the look of a date, such as 2020-01-31, 11/2019 or 20200131."""
    if len(cell) > 80 or (is_number(cell) and not _DATE_AS_NUMBER.fullmatch(cell)):
        return False
    day, _ = _day_and_time(cell)
    is_valid = any(_date(day, pattern) for pattern in _FORMATS + _DOUBTFUL_FORMATS)
    return is_valid or bool(_THREE_FIELDS.fullmatch(cell))


def time_of_day(cell: str) -> timedelta | None:
    """The time since midnight, if the cell is a time such as 22:00 or 9:30 PM, and no more."""
    match = _TIME.fullmatch(cell.lower())
    return _since_midnight(match) if match else None


def readings(cells: Sequence[str]) -> list[list[datetime]]:
    """The column's moments in UTC, under each format that reads all of it.

    The list is empty if the cells lack a part of the date, as "Dec 30" and "Jan 02" do.
    """
    if all(cell[4:5] == "-" for cell in cells):
        with suppress(ValueError, OverflowError):  # This is the commonest format, and the quickest.
            moments = map(datetime.fromisoformat, cells)
            return [[m.replace(tzinfo=None) - (m.utcoffset() or timedelta()) for m in moments]]
    days, times = zip(*map(_day_and_time, cells))
    found: list[list[datetime]] = []
    is_readable = False
    for pattern in _FORMATS + _DOUBTFUL_FORMATS:
        dates = _all_dates(days, pattern)
        if dates is None:
            continue
        is_readable = True
        likely = _moments(dates, times, _earliest_year(date.year for date in dates))
        if pattern in _FORMATS or runs_one_way(likely):
            found.append(likely)
        # Two-digit years may also begin with the first row's, if that puts the file in order.
        from_first_row = _moments(dates, times, dates[0].year)
        if len(dates) > 2 and from_first_row != likely and rises(from_first_row):
            found.append(from_first_row)
    if not is_readable:
        raise UnreadableDate(_first_misfit(days))
    return found


def _day_and_time(cell: str) -> tuple[str, timedelta]:
    """The fields of the day with one space between them, and the time since midnight in UTC."""
    text = _COMPACT_TIME.sub(lambda m: f"{m[1]} {m[2]}:{m[3]}:{m[4] or '00'}", cell.lower())
    time = timedelta()
    if match := _TIME.search(text):
        time = _since_midnight(match)
        text = f"{text[: match.start()]} {text[match.end() :]}"
    text = _FILLER.sub(" ", _WEEKDAY.sub(" ", text))
    return " ".join(text.split()), time


def _since_midnight(time: re.Match[str]) -> timedelta:
    """The time that `_TIME` matched, in UTC. A zone with an unknown name counts as UTC."""
    hours = int(time["hours"])
    if time["half"]:
        hours = hours % 12 + (12 if time["half"] == "p" else 0)
    seconds = float((time["seconds"] or "0").replace(",", "."))
    local = timedelta(hours=hours, minutes=int(time["minutes"]), seconds=seconds)
    if not time["sign"]:
        return local - timedelta(hours=_ZONE_HOURS.get(time["zone"], 0))
    offset = timedelta(hours=int(time["zone_hours"]), minutes=int(time["zone_minutes"] or 0))
    return local - offset if time["sign"] == "+" else local + offset


def _date(day: str, pattern: re.Pattern[str]) -> _Date | None:
    """The day under one format, or None if that gives no date of the calendar."""
    match = pattern.fullmatch(day)
    if match is None:
        return None
    fields = match.groupdict()
    year = int(fields["year"])
    try:
        if "week" in fields:
            monday = datetime.fromisocalendar(year, int(fields["week"]), 1)
            return _Date(monday.year, monday.month, monday.day)
        month = 3 * int(fields["quarter"]) if "quarter" in fields else _month(fields["month"])
        date = _Date(year, month, int(fields.get("day", 1)))
        datetime(year or 2000, date.month, date.day)
    except ValueError:
        return None
    return date


def _month(text: str) -> int:
    """The number of a month that is given as a number, or as the start of its English name."""
    for number, name in enumerate(_MONTHS, 1):
        if name.startswith(text):
            return number
    return int(text)


def _all_dates(days: Sequence[str], pattern: re.Pattern[str]) -> list[_Date] | None:
    """Every day under one format, or None if one does not fit."""
    dates = []
    for day in days:
        date = _date(day, pattern)
        if date is None:
            return None
        dates.append(date)
    return dates


def _earliest_year(years: Iterable[int]) -> int:
    """The two-digit year that follows the longest gap: 98 among 01, 98 and 99."""
    present = sorted(set(years))
    gaps = pairwise([present[-1] - 100, *present])
    _, earliest = max(gaps, key=lambda gap: gap[1] - gap[0])
    return earliest


def _moments(dates: Sequence[_Date], times: Sequence[timedelta], earliest: int) -> list[datetime]:
    """Join dates and times. No two-digit year is taken to lie before the year `earliest`."""
    moments = []
    for (year, month, day), time in zip(dates, times):
        if year < 100:
            year += 1900 if year >= earliest else 2000
        # Adding the days, not naming them, lets 29 February pass in whichever century it falls.
        moments.append(datetime(min(year, 9998), month, 1) + timedelta(days=day - 1) + time)
    return moments


def _first_misfit(days: Sequence[str]) -> int:
    """The first row that the column's commonest format cannot read."""
    misfits = [
        [row for row, day in enumerate(days) if _date(day, pattern) is None]
        for pattern in _FORMATS + _DOUBTFUL_FORMATS
    ]
    # Of two formats that read equally many rows, trust the one that reads the top of the column.
    return min(misfits, key=lambda rows: (len(rows), -rows[0]))[0]
