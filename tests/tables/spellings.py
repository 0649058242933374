"""Known tables, written at random in the many ways in which people and programs write them."""

import csv
import io
from datetime import UTC, datetime, timedelta, timezone
from fractions import Fraction
from typing import NamedTuple

DAYS = [
    *("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d%m%Y", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y"),
    *("%d.%m.%y", "%m/%d/%y", "%y-%m-%d", "%d-%b-%y", "%d%b%Y", "%b %d, %Y", "%A, %B %d, %Y"),
]
MONTHS = ["%Y-%m", "%m/%Y", "%Y/%m", "%Y%m", "%YM%m", "%b %Y", "%B %Y", "%m.%Y"]
MOMENTS = [
    *("%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M:%S UTC", "%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p"),
    *("%Y%m%dT%H%M%S", "%a %b %d %H:%M:%S +0000 %Y"),
]
UNITS = ["degC", "[kg]", "m/s", "%", "-", "(MW)", ""]
MARKS = ["ND", "***", "-999", "-9999", "\u221299"]


class Written(NamedTuple):
    """A table's `text`, and the `rows` of its columns AAA, BBB and CCC, oldest first.

    `options` settle what a reader cannot know: the decimal mark, and the order if that is possible.
    If there is a `mark` for a missing value, the text has one more row, which holds it.
    """

    text: str
    rows: list[list[Fraction]]
    options: list[str]
    mark: str | None


def dates(random, count):
    """A heading, and that many rising dates in one spelling."""
    start = datetime(random.randint(1975, 2030), random.randint(1, 12), 1, tzinfo=UTC)
    start += timedelta(days=random.randint(0, 27))
    days = [start + timedelta(days=n) for n in sorted(random.sample(range(3 * count), count))]
    moments = [start + timedelta(hours=5 * n) for n in range(count)]
    months = [datetime(start.year + n // 12, n % 12 + 1, 1) for n in range(9, 9 + count)]
    name = random.choice(["Date", "TradeDate", "timestamp"])
    any_name = random.choice([name, "when", ""])
    kind = random.choice(["days"] * 4 + ["months", "moments", "zones", "unix", "spreadsheet"])
    if kind == "zones":
        zones = [timezone(timedelta(hours=random.randint(-9, 9))) for _ in moments]
        return any_name, [str(moment.astimezone(zone)) for moment, zone in zip(moments, zones)]
    if kind == "unix":
        unit = random.choice([1, 1000])
        return name, [str(int(moment.timestamp()) * unit) for moment in moments]
    if kind == "spreadsheet":
        return name, [str((day - datetime(1899, 12, 30, tzinfo=UTC)).days) for day in days]
    times, formats = {"days": (days, DAYS), "months": (months, MONTHS)}.get(
        kind, (moments, MOMENTS)
    )
    spelling = random.choice(formats)
    cells = [time.strftime(spelling) for time in times]
    # Only its heading tells such a date from a number.
    return name if cells[0].replace(".", "", 1).isdigit() else any_name, cells


def numbers(random, count, decimal, is_log):
    """That many positive values, and their cells in one spelling."""
    places = random.choice([0, 1, 2, 3, 4])
    values = [Fraction(random.randint(1, 2000 * 10**places), 10**places) for _ in range(count)]
    thousands = "" if is_log else random.choice(["", "", "," if decimal == "." else ".", "\xa0"])
    marks = str.maketrans({",": thousands, ".": decimal})
    if random.random() < 0.1:
        return values, [f"{float(value):.8e}".translate(marks) for value in values]
    unit = random.choice(["{}"] * 4 + ["${}", "{} €", "{}%"])
    cells = [unit.format(f"{float(value):,.{places}f}".translate(marks)) for value in values]
    return [value / 100 if unit == "{}%" else value for value in values], cells


def written(random, is_log=False):
    """A table of data, or a log of plays, with random values in a random spelling."""
    count = random.randint(5, 12)
    delimiter = random.choice(",,;\t|")
    decimal = random.choice(".,") if delimiter != "," else "."
    values, cells = zip(*(numbers(random, count, decimal, is_log) for _ in range(3)))
    columns = [[name, *column] for name, column in zip(["AAA", "BBB", "CCC"], cells)]
    rows = list(map(list, zip(*values)))
    mark = random.choice(MARKS) if not is_log and random.random() < 0.25 else None
    if mark:
        gap = random.randrange(count)
        random.choice(columns)[gap + 1] = mark
        del rows[gap]
    units = [random.choice(UNITS), "degF", random.choice(UNITS)]
    options = ["--decimal", decimal]
    order = list(range(1, count + 1))
    if random.random() < 0.85:
        name, times = dates(random, count)
        position = random.choice([0, 0, 0, 3]) if name else 0
        # In a log, only a clock may show one time twice.
        if random.random() < 0.25 and (not is_log or ":" in times[0]):
            times[3:5] = random.choice([times[1:3], [times[2]] * 2])
            options += ["--order", "file"]
        else:
            order = random.choice([order, order[::-1], random.sample(order, count)])
            options += ["--order", str(position + 1)]
        columns.insert(position, [name, *times])
        units.insert(position, "")
    if random.random() < 0.3:
        columns.append(["city", *random.choices(["Oslo", "Bodø", "Paris, Texas"], k=count)])
        units.append("")
    lines = [[column[row] for column in columns] for row in [0, *order]]
    if random.random() < 0.25:
        lines.insert(1, units)

    file = io.StringIO()
    quoting = random.choice([csv.QUOTE_MINIMAL] * 3 + [csv.QUOTE_ALL])
    ending = random.choice(["\n", "\r\n"])
    writer = csv.writer(file, delimiter=delimiter, quoting=quoting, lineterminator=ending)
    writer.writerows(lines)
    title = random.choice(["", "", "Figures for 2024\n\n", "# made by hand\n"])
    footer = random.choice(["", "", "\nSource: our own records\n"])
    return Written(title + file.getvalue() + footer, rows, options, mark)
