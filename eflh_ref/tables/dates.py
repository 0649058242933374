"""Dates: which cells are dates, and every way in which a column of them can be read.

A column is read under one format from top to bottom. Libraries that parse dates choose a format for
each cell anew, so they would read 12/01 and 13/01 as December and January, and 1.5 as a date.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from typing import Any

from .cells import is_number

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
# A month is known by its English name, or by three or more of its first letters.
_MONTH_NUMBERS = {name[:end]: n for n, name in enumerate(_MONTHS, 1) for end in range(3, 10)}
_WEEKDAY = re.compile(r"\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b")
_FILLER = re.compile(r"(?<=\d)(st|nd|rd|th)\b|\b(of|at)\b|\([a-z ]*\)|[-/.,_\s年月日]")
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
# These look like dates even if no format below reads them: 31/02/2020, 3. März 2020 and 2020-W05.
_LOOKS_LIKE_DATE = re.compile(
    r"\d{1,4}([-/.])\d\d?\1(\d\d|\d{4})\b.*|\d\d?\W+[^\W\d]{3,}\W+\d{4}|\d{4}-?W\d\d"
)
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
    "Q": r"q(?P<month>[1-4])",  # Quarters are in the same order as the first four months.
    "P": r"m(?P<month>\d\d?)",
    "_": " ?",
}


def _compiled(*formats: str) -> list[re.Pattern[str]]:
    """The pattern of each format, which is written with the letters of `_FIELDS`."""
    return [re.compile(one.translate(str.maketrans(_FIELDS)), re.ASCII) for one in formats]


_FORMATS = _compiled(
    *("Y M D", "D M Y", "M D Y", "D M y", "M D y"),  # 2020-01-31, 31.1.2020, Jan 31, 2020, …
    *("Cmd", "dmC", "mdC", "DNY", "DNy"),  # 20200131, 31012020, 01312020, 31JAN2020, 31JAN20
    *("C M", "M C", "Cm", "C_P", "CN", "NC"),  # 2020-01, 1/2020, 202001, 2020M1, 2020Jan, Jan2020
    *("Y_Q", "Q_Y"),  # 2020Q1, Q1 2020
)
# 20/01/31 more often begins with the day, and in "Jan 20" the number may be a day as well.
_DOUBTFUL_FORMATS = _compiled("y M D", "N y")
_MONTH = "|".join(_MONTH_NUMBERS)
_DAY_AND_MONTH = re.compile(rf"({_MONTH}) (0?[1-9]|[12]\d|3[01])|\d\d? (\d\d?|{_MONTH})")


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
    text, _ = _split_off_time(cell)
    is_valid = any(_leading_days([text], pattern) for pattern in _FORMATS + _DOUBTFUL_FORMATS)
    return is_valid or bool(_LOOKS_LIKE_DATE.fullmatch(cell))


def is_time(cell: str) -> bool:
    """Whether the cell is a time such as 22:00 or 9:30 PM, or a duration that is written so."""
    return bool(_TIME.fullmatch(cell.lower()))


def times_of_day(cells: Sequence[str]) -> list[timedelta]:
    """Each cell's time since midnight, or nothing unless all are times."""
    return [_split_off_time(cell)[1] for cell in cells] if all(map(is_time, cells)) else []


def readings(cells: Sequence[str]) -> list[list[datetime]] | None:
    """The column's moments under each format that reads all of it.

    It is None if no format does. It is empty if the cells may lack a year, as "Dec 30" may.
    """
    if all(cell[4:5] in ("-", "W") for cell in cells):
        with suppress(ValueError):  # ISO 8601 is the commonest format, and the quickest to read.
            moments = map(datetime.fromisoformat, cells)
            return [[moment.replace(tzinfo=moment.tzinfo or UTC) for moment in moments]]
    texts, times = zip(*map(_split_off_time, cells))
    usual = [found for one in _FORMATS if (found := _moments(one, texts, times))]
    doubtful = [found for one in _DOUBTFUL_FORMATS if (found := _moments(one, texts, times))]
    may_lack_the_year = all(map(_DAY_AND_MONTH.fullmatch, texts))
    # Where another reading makes sense, a doubtful format counts only if it gives a series.
    if may_lack_the_year or any(map(runs_one_way, usual)):
        return usual + list(filter(_is_series, doubtful))
    return usual + doubtful or None


def _moments(
    pattern: re.Pattern[str], texts: Sequence[str], times: Sequence[timedelta]
) -> list[datetime]:
    """The moments of these days and times under one format, or nothing unless it reads them all."""
    days = _leading_days(texts, pattern)
    years = _full_years([year for year, _, _ in days]) if len(days) == len(texts) else []
    try:  # Adding the days lets 29 February pass in whichever century it falls.
        return [
            datetime(year, month, 1) + timedelta(days=day - 1) + time
            for year, (_, month, day), time in zip(years, days, times)
        ]
    except (ValueError, OverflowError):  # The calendar has only the years 1 to 9999.
        return []


def _full_years(years: list[int]) -> list[int]:
    """The years with their centuries, or nothing if they are too scattered to tell those."""
    if max(years) >= 100:
        return years
    # In a series, each year lies within half a century of the one before: 00 follows 99.
    nearest = [2000 + years[0]]
    for before, after in pairwise(years):
        nearest.append(nearest[-1] + (after - before + 50) % 100 - 50)
    return nearest if max(nearest) - min(nearest) < 50 or runs_one_way(nearest) else []


def _is_series(moments: Sequence[datetime]) -> bool:
    """Whether the moments rise, or else fall by at most a year at a time."""
    falls = (before - after for before, after in pairwise(moments))
    return rises(moments) or all(timedelta() <= fall <= timedelta(days=366) for fall in falls)


def first_unreadable(cells: Sequence[str]) -> int:
    """The first row of a column without `readings` that is no date like the rows around it."""
    texts = [_split_off_time(cell)[0] for cell in cells]
    patterns = _FORMATS + _DOUBTFUL_FORMATS
    from_first = max(len(_leading_days(texts, pattern)) for pattern in patterns)
    from_second = max(len(_leading_days(texts[1:], pattern)) for pattern in patterns)
    return 0 if from_first == 1 < from_second or from_first == len(texts) else from_first


def _split_off_time(cell: str) -> tuple[str, timedelta]:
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


def _leading_days(texts: Sequence[str], pattern: re.Pattern[str]) -> list[tuple[int, int, int]]:
    """Each year as written, month and day under one format, up to the first text that has none."""
    days = []
    for text in texts:
        match = pattern.fullmatch(text)
        if match is None:
            break
        year, day = int(match["year"]), int(match.groupdict().get("day", 1))
        try:
            month = _MONTH_NUMBERS.get(match["month"]) or int(match["month"])
            date(year or 2000, month, day)  # This refuses a day that the calendar lacks.
        except ValueError:
            break
        days.append((year, month, day))
    return days
