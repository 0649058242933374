"""The numbers in a table of data: a row for each round, and a column for each feature."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..arithmetic.rationals import ONE, Number, Vector, rational
from ..errors import InputError, quote
from ..limits import MAX_DIMENSION
from .cells import are_plain_numbers, is_missing
from .dates import rises, time_of_day
from .layout import Limit, Settings, read_table
from .order import (
    CALENDAR,
    FILE_ORDER,
    INDEX,
    ROUND,
    calendar_clock,
    check_distinct,
    clock_of_data,
    holds_dates,
    numbers_the_rounds,
    rows_in_order,
)
from .table import Column, Notes, Table, listed

_TOO_WIDE = f"the limit is {MAX_DIMENSION:,} features"
_ID = r"(.* )?(id|key)|id .*|" + INDEX
_VOLUME = r"(.* )?(volume|vol|turnover|market ?cap)( .*)?"
_TIME = "|".join([ROUND, *CALENDAR, "time", "date"])
_TARGET = r"y|label|target|class|outcome"
_YES = ("yes", "y", "true", "t", "positive", "pos", "+")
_NO = ("no", "n", "false", "f", "negative", "neg")


@dataclass(frozen=True)
class Request:
    """What to take from a table. A column is given by its name, or by its number from 1.

    With `has_classes` the target has two labels, which are read as 1 and −1. With `are_prices` no
    two rows may have one date.
    """

    has_target: bool = False
    has_classes: bool = False
    are_prices: bool = False
    target: str | None = None
    features: Sequence[str] = ()
    exclude: Sequence[str] = ()
    drop_missing: bool = False


@dataclass(frozen=True)
class Data:
    """What was read from `table`, in the order of the rounds.

    `vectors` has each round's features, and `targets` its target, if there is one. `rows` has each
    round's position in the table.
    """

    table: Table
    features: list[Column]
    target: Column | None
    rows: list[int]
    vectors: list[Vector]
    targets: list[Number]

    @property
    def names(self) -> list[str] | None:
        """A name for each feature, or None if the heading does not tell them all apart.

        Under a heading of several rows, one row's labels are enough if they all differ.
        """
        by_level = zip(*(column.labels for column in self.features))
        for names in (*by_level, [column.name for column in self.features]):
            if names and all(names) and len(set(names)) == len(names):
                return list(names)
        return None

    def summary(self, noun: str) -> Notes:
        """All notes on the table, after one on its rounds and its features, called `noun`."""
        notes = Notes()
        columns = f"the {noun} are {listed(self.features)}"
        if not self.features:
            columns = "there are no features, so the play predicts the target itself"
        notes.add(f"read {len(self.vectors):,} rounds; {columns}")
        if self.target:
            notes.add(f"the target is {listed([self.target])}; --target names another")
        notes.lines += self.table.notes.lines
        return notes

    def place(self, round_: int, feature: int) -> str:
        """Where `vectors[round_][feature]` stands in the file."""
        return self.table.place(self.rows[round_], self.features[feature])


def read_data(text: str, request: Request, settings: Settings) -> Data:
    """The features and targets in a table. Its notes say what was left out, and why."""
    # A table may have any number of columns if only a few of them are asked for.
    limit = Limit(MAX_DIMENSION + len(request.exclude), _TOO_WIDE)
    return read_table(
        text,
        lambda table: _data(table, request, settings.order),
        settings,
        None if request.features else limit,
        is_log=False,
    )


def _data(table: Table, request: Request, order: str | None) -> Data:
    table = _below_column_numbers(table)
    features, target, left_out = _choose_columns(table, request, order)
    if len(features) > MAX_DIMENSION:
        raise InputError(f"it has {len(features):,} columns of numbers, but {_TOO_WIDE}")
    chosen = [*features, target] if target else features
    clocks = [column for column, kind in left_out.items() if kind in ("dates", "rounds or times")]

    kept = _complete_rows(table, chosen, clocks, request.drop_missing)
    if len(kept) < len(table.places):
        shorter = table.with_rows(kept)
        same = dict(zip(table.columns, shorter.columns))
        features = [same[column] for column in features]
        clocks = [same[column] for column in clocks]
        target = same[target] if target else None
        table = shorter

    clock = clock_of_data(table, clocks, order)
    if clock and request.are_prices:
        check_distinct(table, clock)
    rows = rows_in_order(table, clock)
    if target is None:
        by_column = table.numbers(features)
    elif request.has_classes:
        by_column = [*table.numbers(features), _signs(table, target)]
    else:
        by_column = table.numbers([*features, target])
    targets = by_column.pop() if target else []
    vectors = list(zip(*by_column)) or [()] * len(rows)

    for kind in dict.fromkeys(left_out.values()):
        table.notes.add(
            f"left out as {kind}: {listed([c for c in left_out if left_out[c] == kind])}"
        )
    _warn_of_columns(table, [] if request.features else features, left_out)
    if clock is None and order is None:
        _warn_of_falling_times(table)
    return Data(
        table,
        features,
        target,
        rows,
        [vectors[row] for row in rows],
        [targets[row] for row in rows] if target else [],
    )


def _below_column_numbers(table: Table) -> Table:
    """The table without a first row 0, 1, 2, …, which must not be mistakable for data."""
    if len(table.columns) < 2 or not table.starts_with_column_numbers:
        return table
    if all(re.fullmatch(r"[-+]?\d+", cell) for c in table.columns for cell in c.sample):
        raise InputError(
            f"{table.places[0]} could be a heading or data; head the columns with names"
        )
    return table.without_first_row()


def _choose_columns(
    table: Table, request: Request, order: str | None
) -> tuple[list[Column], Column | None, dict[Column, str]]:
    """The features, the target, and for each other column what it is left out as."""
    excluded = [column for name in request.exclude for column in table.find(name)]
    target = table.find_one(request.target) if request.target else None
    features = [column for name in request.features for column in table.find(name)]
    # A label that heads several columns may be narrowed, as by --features Close --exclude AAA.
    features = [c for c in features if len(c.labels) == 1 or c not in (*excluded, target)]
    uses = Counter([*features, *set(excluded), *([target] if target else [])])
    if repeated := [column for column in uses if uses[column] > 1]:
        raise InputError(
            f"{repeated[0].title} is named twice in --features, --target and --exclude"
        )

    others = [column for column in table.columns if column not in uses]
    left_out = _not_data(others)
    if order and order != FILE_ORDER and table.find_one(order) in others:
        left_out.setdefault(table.find_one(order), "rounds or times")
    if request.has_target and target is None:
        target = _default_target(others, left_out, request.has_classes)
        left_out.pop(target, None)
    unused = [column for column in others if column not in left_out and column is not target]
    if request.features:
        excluded += unused
    else:
        features = unused
    if not features and (target is None or request.features):
        raise InputError("it has no column of numbers to use")
    return features, target, left_out | dict.fromkeys(excluded, "not wanted")


def _not_data(columns: Sequence[Column]) -> dict[Column, str]:
    """The columns that are no features, each with what it is instead."""
    kinds = {}
    for column in columns:
        if not column.sample:
            kinds[column] = "empty"
        elif holds_dates(column):
            kinds[column] = "dates"
        elif column.mostly(time_of_day) or (column.is_named(ROUND) and _counts_time(column)):
            kinds[column] = "rounds or times"
        elif _is_index(column):
            kinds[column] = "an index"
        elif not column.is_numeric:
            kinds[column] = "text"
    # Beside a column of dates, a year or an hour is a feature like any other.
    if "dates" not in kinds.values():
        calendar = calendar_clock(columns)
        times = [c for c in columns if c.is_named(_TIME) and _counts_time(c)]
        kinds |= dict.fromkeys(calendar.columns if calendar else times, "rounds or times")
    return kinds


def _counts_time(column: Column) -> bool:
    """Whether a column that is named as rounds or as a time behaves so, and not as a feature."""
    if column.name == "T":  # That is also a stock, and a temperature.
        return column.step == 1 and column.cells[0] in ("0", "1")
    if numbers_the_rounds(column):
        return True
    values = column.counts or _plain_values(column)
    steps = [after - before for before, after in pairwise(values)]
    if not steps or min(steps) <= 0:
        return False
    # A few measured durations may rise by chance. Many do not, nor do they rise evenly.
    return column.is_named(ROUND) or len(steps) >= 7 or (len(steps) > 1 and len(set(steps)) == 1)


def _plain_values(column: Column) -> list[Number]:
    """The column's values, to see whether they rise or fall. There are none if it has text."""
    cells = [cell.replace(",", ".") for cell in column.cells]
    if not are_plain_numbers(cells) or max(map(len, cells)) > 40:
        return []
    return [rational(float(cell)) for cell in cells if abs(float(cell)) < 1e300]


def _is_index(column: Column) -> bool:
    """Whether the column numbers the rows, by its name and its cells together."""
    is_unnamed = bool(column.labels) and not column.name and column.number == 1
    if is_unnamed or column.is_named("id|idx|unnamed 0|rownames"):
        return column.counts is not None
    if column.is_named(_ID):
        counts = column.counts or []
        is_distinct = len(set(counts)) == len(counts) > 0
        return is_distinct and (rises(counts) or max(counts) - min(counts) + 1 == len(counts))
    is_plural = column.is_named("(round|step|iteration|period|epoch|trial)s")
    return is_plural and column.step == 1


def _default_target(
    columns: Sequence[Column], left_out: dict[Column, str], has_classes: bool
) -> Column:
    """The last column of numbers; or, for two classes, a later one that has two labels."""
    numeric = [column for column in columns if column not in left_out]
    candidates = numeric[-1:]
    if has_classes:
        later = columns[columns.index(numeric[-1]) + 1 :] if numeric else columns
        candidates += [c for c in later if left_out[c] == "text" and len(_labels(c)) == 2]
    if not candidates:
        raise InputError("it has no column of numbers for the target")

    def likelihood(column: Column) -> tuple[bool, bool, int]:
        are_truth_values = _labels(column) <= {*_YES, *_NO, "0", "1", "-1"}
        return column.is_named(_TARGET), are_truth_values, column.number

    return max(candidates, key=likelihood) if has_classes else candidates[0]


def _labels(column: Column) -> set[str]:
    """The different cells of a column, whatever their case."""
    return {cell.casefold() for cell in set(column.cells) if not is_missing(cell)}


def _signs(table: Table, target: Column) -> list[Number]:
    """A column of two labels as 1 and −1. Yes, true, the larger number or the later word is 1."""
    if target.is_numeric:
        labels = table.numbers([target])[0]
    else:
        labels = [cell.casefold() for cell in target.cells]
    counts = Counter(labels)
    spelling = dict(zip(labels, target.cells))
    if len(counts) > 2:
        row = labels.index(min(counts, key=counts.__getitem__))
        raise InputError(
            f"{table.place(row, target)}: the labels of logistic must be of two kinds, but "
            f"{quote(target.cells[row])} is one of {len(counts):,}"
        )
    if len(counts) == 1 and labels[0] not in (*_YES, *_NO, 1, 0, -1):
        raise InputError(f"{target.title} has only the label {quote(target.cells[0])}, not two")
    positive = max(counts, key=lambda label: (label in _YES, label not in _NO, label))
    if len(counts) == 1 and positive in (*_NO, 0, -1):
        positive = None
    signs = {label: ONE if label == positive else -ONE for label in counts}
    meanings = [f"{quote(spelling[label])} is {int(signs[label]):+}" for label in signs]
    table.notes.add(f"the label {' and '.join(meanings)}")
    return [signs[label] for label in labels]


def _complete_rows(
    table: Table, chosen: Sequence[Column], clocks: Sequence[Column], drop_missing: bool
) -> list[int]:
    """The rows that have a value in every chosen column. Others are dropped, or refused."""
    needed = [*chosen, *clocks[:1]] if drop_missing else chosen
    gaps: dict[int, Column] = {}
    for column in needed:
        if not are_plain_numbers(column.cells):
            for row, cell in enumerate(column.cells):
                if is_missing(cell):
                    gaps.setdefault(row, column)
    if gaps and not drop_missing:
        row = min(gaps)
        cell = gaps[row].cells[row]
        found = f": {quote(cell)} marks a missing value" if cell else " is empty"
        raise InputError(f"{table.place(row, gaps[row])}{found}; --drop-missing drops such rows")
    if len(gaps) == len(table.places):
        raise InputError("every row has a missing value; --exclude leaves out a column")
    if gaps:
        count = "1 row" if len(gaps) == 1 else f"{len(gaps):,} rows"
        table.notes.add(f"dropped {count} with a missing value, from {table.places[min(gaps)]} on")
    return [row for row in range(len(table.places)) if row not in gaps]


def _warn_of_columns(table: Table, features: Sequence[Column], left_out: dict[Column, str]) -> None:
    """Warn of features that are probably none, and of text that was probably meant as numbers."""
    first = table.columns[0]
    suspects = {
        "an id": [
            column
            for column in features
            if (column.is_named(_ID) and column.counts)
            or (column is first and column.step in (1, -1) and len(column.cells) > 2)
        ],
        "a volume": [column for column in features if column.is_named(_VOLUME)],
    }
    for kind, columns in suspects.items():
        if columns:
            table.notes.warn(
                f"read as data, but looks like {kind}: {listed(columns)}; "
                "--exclude or --features leaves a column out"
            )
    for column, kind in left_out.items():
        if kind == "text" and column.mostly(re.compile(r"[-+]?[\d.,]+ ?[^\d]{1,8}").fullmatch):
            table.notes.warn(
                f"{column.title} is left out for cells such as {quote(column.sample[0])}; "
                "remove the unit if they are numbers"
            )


def _warn_of_falling_times(table: Table) -> None:
    """Warn if the file's order was kept although it may be newest first."""
    for column in table.columns:
        values = _plain_values(column) if column.is_named(_TIME) and column.name != "T" else []
        if len(set(values)) > 1 and rises(values[::-1]):
            table.notes.warn(
                f"{column.title} falls, but the rows are kept in the file's order; "
                "--order with that column reverses them"
            )
            return
