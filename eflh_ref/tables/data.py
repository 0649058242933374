"""The numbers in a table of data: a row for each round, and a column for each feature."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..arithmetic.rationals import Number, Vector
from ..errors import InputError, quote
from ..limits import MAX_DIMENSION
from .cells import is_missing
from .kinds import DATE, ID, INDEX, ROUND, Kind, holds_dates, kinds_of
from .labels import column_of_labels, read_signs
from .layout import Settings, read_table
from .order import rows_of_data
from .rows import WidthLimit
from .table import FILE_ORDER, Column, Notes, Table, counted, listed
from .values import read_numbers

WIDEST = WidthLimit(MAX_DIMENSION, f"the limit is {MAX_DIMENSION:,} features")

_VOLUME = r"(.* )?(volume|vol|turnover|market ?cap)( .*)?"


@dataclass(frozen=True)
class Request:
    """What to take from a table. A column is given by its name, or by its number from 1.

    With `has_classes` the target has two labels, which are read as 1 and −1. With `are_prices` no
    two rows may have one date. `limit` bounds the number of features.
    """

    limit: WidthLimit
    has_target: bool
    has_classes: bool
    are_prices: bool
    target: str | None
    features: Sequence[str]
    exclude: Sequence[str]
    drop_missing: bool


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

        Under a heading of several rows, the lowest row whose labels all differ gives the names.
        """
        by_level = zip(*(reversed(column.labels) for column in self.features))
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
        notes.add(f"read {counted(len(self.vectors), 'round')}; {columns}")
        if self.target:
            notes.add(f"the target is {listed([self.target])}; --target names another")
        notes.lines += self.table.notes.lines
        return notes


def read_data(text: str, request: Request, settings: Settings) -> Data:
    """The features and targets in a table. Its notes say what was left out, and why."""
    # A table may have any number of columns if only a few of them are asked for.
    limit = None if request.features else request.limit
    if limit and request.exclude:  # One label may head, and so exclude, many columns.
        limit = WIDEST._replace(most=WIDEST.most + len(request.exclude))
    return read_table(text, lambda table: _data(table, request), settings, limit, is_log=False)


def _data(table: Table, request: Request) -> Data:
    """Choose the columns, put the rows in order, and only then read the numbers."""
    table = _below_column_numbers(table)
    features, target, left_out = _choose_columns(table, request)
    if len(features) > request.limit.most:
        raise InputError(f"it has {len(features):,} columns of numbers, but {request.limit.reason}")
    chosen = [*features, target] if target else features

    dated = [column for column, kind in left_out.items() if kind is Kind.DATES]
    rows = _rounds(table, chosen, dated, request)

    if target is None:
        vectors, targets = read_numbers(table, features, rows), []
    elif request.has_classes:
        vectors = read_numbers(table, features, rows)
        targets = read_signs(table, target, rows)
    else:
        values = read_numbers(table, chosen, rows)
        vectors = [row[:-1] for row in values]
        targets = [row[-1] for row in values]

    for kind in dict.fromkeys(left_out.values()):
        columns = [column for column in left_out if left_out[column] is kind]
        reason = "you asked" if kind is Kind.NUMBERS else kind
        table.notes.add(f"left out as {reason}: {listed(columns)}")
    _warn_of_suspects(table, chosen if request.are_prices else features, request)
    return Data(table, features, target, rows, vectors, targets)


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
    table: Table, request: Request
) -> tuple[list[Column], Column | None, dict[Column, Kind]]:
    """The features, the target, and what each other column holds."""
    features, target, excluded = _named_columns(table, request)
    named = {*features, target}
    # An excluded column is judged too, since its dates still order the rows.
    kinds = kinds_of([column for column in table.columns if column not in named])
    sort_column = table.sort_column
    if sort_column and kinds.get(sort_column) is Kind.NUMBERS:
        kinds[sort_column] = Kind.INDEX
    free = {column: kind for column, kind in kinds.items() if column not in excluded}
    numeric = [column for column in free if free[column] is Kind.NUMBERS]
    if request.has_target and target is None:
        target = column_of_labels(free) if request.has_classes else next(reversed(numeric), None)
        if target is None:
            raise InputError("it has no column of numbers for the target")
    if not request.features:
        features = [column for column in numeric if column is not target]
    if not features and (target is None or request.features):
        raise InputError("it has no column of numbers to use")
    chosen = {*features, target}
    return features, target, {column: kinds[column] for column in kinds if column not in chosen}


def _named_columns(
    table: Table, request: Request
) -> tuple[list[Column], Column | None, set[Column]]:
    """The columns that --features, --target and --exclude name."""
    excluded = {column for name in request.exclude for column in table.find(name)}
    target = table.find_one(request.target) if request.target else None
    features = [column for name in request.features for column in table.find(name)]
    if len(table.columns[0].labels) > 1:
        # A label that heads several columns may be narrowed, as by --features Close --exclude AAA.
        features = [c for c in features if c not in excluded and c is not target]
    for column, count in Counter([*features, *excluded, target]).items():
        if column and count > 1:
            raise InputError(f"{column.title} is named twice in --features, --target and --exclude")
    return features, target, excluded


def _rounds(
    table: Table, chosen: Sequence[Column], dated: Sequence[Column], request: Request
) -> list[int]:
    """The row of each round, from the first on. With --drop-missing, a row also needs its date."""
    needed = list(chosen)
    if request.drop_missing and table.order != FILE_ORDER:
        filled = [column for column in dated if not column.is_sparse]
        needed += [table.sort_column] if table.sort_column else filled[:1]
    complete = _complete_rows(table, needed, request.drop_missing)
    kept = table.with_rows(complete) if len(complete) < len(table.rows) else table
    dated = [new for old, new in zip(table.columns, kept.columns) if old in dated]
    return [complete[row] for row in rows_of_data(kept, dated, request.are_prices)]


def _complete_rows(table: Table, columns: Sequence[Column], drop_missing: bool) -> list[int]:
    """The rows that have a value in each of these columns. Any other is dropped, or refused."""
    gaps: dict[int, Column] = {}
    for column in columns:
        if not column.is_plain:
            for row, cell in enumerate(column.cells):
                if is_missing(cell):
                    gaps.setdefault(row, column)
    if not gaps:
        return list(table.rows)
    first = min(gaps)
    if not drop_missing:
        cell = gaps[first].cells[first]
        found = f": {quote(cell)} marks a missing value" if cell else " is empty"
        place = table.place(first, gaps[first])
        raise InputError(f"{place}{found}; --drop-missing drops such rows")
    if len(gaps) == len(table.rows):
        raise InputError("every row has a missing value; --exclude leaves out a column")
    count = counted(len(gaps), "row")
    table.notes.add(f"dropped {count} with a missing value, the first at {table.places[first]}")
    return [row for row in table.rows if row not in gaps]


def _warn_of_suspects(table: Table, chosen: Sequence[Column], request: Request) -> None:
    """Warn of columns that are read as data, but probably are none."""
    suspects = {"dates": [c for c in chosen if c.is_named(DATE) or holds_dates(c)]}
    if not request.features:
        suspects["an id"] = list(filter(_looks_like_id, chosen))
        suspects["a volume"] = [column for column in chosen if column.is_named(_VOLUME)]
    for kind, columns in suspects.items():
        if columns:
            table.notes.warn(
                f"read as data, but looks like {kind}: {listed(columns)}; "
                "--exclude or --features leaves a column out"
            )


def _looks_like_id(column: Column) -> bool:
    """Whether the column has whole numbers under a name such as "id", or counts the rows."""
    if column.is_named(ID, INDEX, ROUND):
        return bool(column.whole_numbers)
    return column.number == 1 and len(column.cells) > 2 and column.is_consecutive
