"""The numbers in a table of data: a row for each round, and a column for each feature."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..arithmetic.rationals import Vector
from ..errors import InputError
from ..limits import MAX_DIMENSION
from .kinds import DATE, ID, INDEX, ROUND, Kind, holds_dates, kinds_of
from .labels import column_of_labels, read_signs
from .layout import read_table
from .missing import complete_rows, warn_of_marks
from .order import rows_in_order
from .rows import WidthLimit
from .table import FILE_ORDER, Column, Settings, Table, listed
from .values import read_numbers

WIDEST = WidthLimit(MAX_DIMENSION, f"the limit is {MAX_DIMENSION:,} features")

_VOLUME = r"(.* )?(volume|vol|turnover|market ?cap)( .*)?"
_USABLE = (Kind.NUMBERS, Kind.TRUTH)
_UNUSABLE = (Kind.TEXT, Kind.EMPTY)


class Request(NamedTuple):
    """What to take from a table. A column is given by its name, or by its number from 1."""

    limit: WidthLimit  # It bounds the number of features.
    has_target: bool
    has_classes: bool  # The target has two labels, which are read as 1 and −1.
    are_assets: bool  # The columns are prices or their ratios, so true and false are only text.
    are_prices: bool  # No two rows may have one date.
    target: str | None
    features: Sequence[str]
    exclude: Sequence[str]
    missing: Sequence[str]  # These are the user's own marks for a missing value.
    drop_missing: bool


class Data(NamedTuple):
    """What was read from `table`, in the order of the rounds."""

    table: Table
    features: list[Column]
    target: Column | None
    rows: list[int]  # Each round's position in the table.
    values: list[Vector]  # Each round's features, and then its target if there is one.

    @property
    def names(self) -> list[str] | None:
        """A name for each feature, or None if the heading does not tell them all apart.

        A row of groups or of units has fewer different labels than the row of names has.
        """
        levels = [len(set(row) - {""}) for row in zip(*(c.labels for c in self.table.columns))]
        best_first = sorted(range(len(levels)), key=lambda level: -levels[level])
        choices = [[column.labels[level] for column in self.features] for level in best_first]
        choices.append([column.name for column in self.features])
        return next((one for one in choices if 0 < len(set(one) - {""}) == len(one)), None)


def read_data(text: str, request: Request, settings: Settings) -> Data:
    """The features and targets in a table. Its notes say what was left out, and why."""
    # A table may have any number of columns if only a few of them are asked for.
    limit = None if request.features else request.limit
    if limit and request.exclude:  # One label may head, and so exclude, many columns.
        limit = WIDEST._replace(most=WIDEST.most + len(request.exclude))
    return read_table(text, lambda table: _data(table, request), settings, limit, is_log=False)


def _data(table: Table, request: Request) -> Data:
    """Choose the columns, put the rows in order, and only then read the numbers."""
    if len(table.columns) > 1 and table.starts_with_column_numbers:
        if all(re.fullmatch(r"[-+]?\d+", cell) for c in table.columns for cell in c.sample):
            raise InputError(f"{table.places[0]} could be a heading or data; name the columns")
        table = table.without_first_row()
    features, target, left_out = _choose_columns(table, request)
    if len(features) > request.limit.most:
        raise InputError(f"it has {len(features):,} columns of numbers, but {request.limit.reason}")
    chosen = [*features, target] if target else features

    dated = [column for column, kind in left_out.items() if kind is Kind.DATES]
    rows = _rounds(table, chosen, dated, request)
    values = read_numbers(table, features if request.has_classes else chosen, rows)
    if target and request.has_classes:
        values = [(*vector, y) for vector, y in zip(values, read_signs(table, target, rows))]

    for kind in dict.fromkeys(left_out.values()):
        columns = [column for column in left_out if left_out[column] is kind]
        table.notes.add(
            f"left out as {'you asked' if kind in _USABLE else kind}: {listed(columns)}"
        )
    _warn_of_suspects(table, chosen if request.are_prices else features, request)
    warn_of_marks(table, chosen, rows, values)
    return Data(table, features, target, rows, values)


def _choose_columns(
    table: Table, request: Request
) -> tuple[list[Column], Column | None, dict[Column, Kind]]:
    """The features, the target, and what each other column holds."""
    excluded = {column for name in request.exclude for column in table.find(name)}
    target = table.find_one(request.target) if request.target else None
    features = [column for name in request.features for column in table.find(name)]
    if len(table.columns[0].labels) > 1:
        # A label that heads several columns may be narrowed, as by --features Close --exclude AAA.
        features = [c for c in features if c not in excluded and c is not target]
    named = Counter([*features, *excluded, target])
    if twice := next((column for column in named if named[column] > 1), None):
        raise InputError(f"{twice.title} is named twice in --features, --target and --exclude")

    # An excluded column is judged too, since its dates still order the rows.
    kinds = kinds_of([c for c in table.columns if c in excluded or c not in named])
    kinds |= {c: Kind.INDEX for c in table.sort_columns if kinds.get(c) is Kind.NUMBERS}
    kinds |= {c: Kind.TEXT for c in kinds if request.are_assets and kinds[c] is Kind.TRUTH}
    free = {column: kind for column, kind in kinds.items() if column not in excluded}
    usable = [column for column in free if free[column] in _USABLE]
    if request.has_target and target is None:
        target = column_of_labels(free) if request.has_classes else next(reversed(usable), None)
        if target is None:
            raise InputError("it has no column of numbers for the target")
        if free[target] is Kind.TRUTH and not request.has_classes and len(usable) > 1:
            # It may well be a dummy variable, as pandas puts those last.
            raise InputError(f"{target.title} has only true and false; name the --target")
        passed = [c for c in free if c.number > target.number and c.name and free[c] in _UNUSABLE]
        if passed:
            cure = "--target confirms or changes that"
            table.notes.warn(f"{listed(passed)} cannot be the target, so {target.title} is; {cure}")
    if not request.features:
        features = [column for column in usable if column is not target]
    if not features and (target is None or request.features):
        raise InputError("it has no column of numbers to use")
    chosen = {*features, target}
    return features, target, {column: kinds[column] for column in kinds if column not in chosen}


def _rounds(
    table: Table, chosen: Sequence[Column], dated: Sequence[Column], request: Request
) -> list[int]:
    """The row of each round, from the first on. With --drop-missing, a row also needs its date."""
    needed = list(chosen)
    if request.drop_missing and table.settings.order != FILE_ORDER:
        needed += table.sort_columns or [column for column in dated if not column.is_sparse][:1]
    complete = complete_rows(table, needed, request.missing, request.drop_missing)
    kept = table.with_rows(complete) if len(complete) < len(table.rows) else table
    dated = [new for old, new in zip(table.columns, kept.columns) if old in dated]
    return [complete[row] for row in rows_in_order(kept, dated, request.are_prices)]


def _warn_of_suspects(table: Table, chosen: Sequence[Column], request: Request) -> None:
    """Warn of columns that are read as data, but probably are none."""
    suspects = {"dates": [c for c in chosen if c.is_named(DATE) or holds_dates(c)]}
    if not request.features:
        suspects["an id"] = list(filter(_looks_like_id, chosen))
        suspects["a volume"] = [column for column in chosen if column.is_named(_VOLUME)]
    for kind, columns in suspects.items():
        if columns:
            cure = "--exclude or --features leaves a column out"
            table.notes.warn(f"read as data, but looks like {kind}: {listed(columns)}; {cure}")


def _looks_like_id(column: Column) -> bool:
    """Whether the column has whole numbers under a name such as "id", or counts the rows."""
    if column.is_named(ID, INDEX, ROUND):
        return bool(column.whole_numbers)
    return column.number == 1 and len(column.cells) > 2 and column.is_consecutive
