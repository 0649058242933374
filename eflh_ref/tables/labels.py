"""The two labels of a classification, which the logistic loss needs as +1 and −1."""

from collections import Counter
from collections.abc import Mapping, Sequence

from ..arithmetic.rationals import ONE, Number
from ..errors import InputError, quote
from .cells import is_missing, meaning
from .kinds import Kind
from .table import Column, Table
from .values import read_numbers

_YES = ("yes", "y", "true", "t", "positive", "pos", "+")
_NO = ("no", "n", "false", "f", "negative", "neg")


def column_of_labels(kinds: Mapping[Column, Kind]) -> Column | None:
    """The likeliest target: the last column of numbers, or a column of text after it."""
    candidates: list[Column] = []
    for column, kind in kinds.items():
        if kind is Kind.NUMBERS:
            candidates = [column]
        elif kind in (Kind.TEXT, Kind.TRUTH):
            candidates.append(column)
    if not candidates:
        return None
    first, last = candidates[0], candidates[-1]
    if _labels(first) <= {0, 1, -1}:
        # Before a last column of yes and no, a column of 0 and 1 is more often a feature.
        ends_in_yes_and_no = len(_labels(last)) == 2 and _labels(last) <= {*_YES, *_NO}
        is_named = first.is_named("y|label|target|class|outcome")
        return last if ends_in_yes_and_no and not is_named else first
    return next((column for column in candidates[::-1] if len(_labels(column)) == 2), last)


def _labels(column: Column) -> set[float | str]:
    """The different labels in the column."""
    return {meaning(cell) for cell in set(column.cells) if not is_missing(cell)}


def read_signs(table: Table, target: Column, rows: Sequence[int]) -> list[Number]:
    """The labels in these rows as +1 and −1. Yes, true, the larger number or later word is +1."""
    if target.is_numeric:
        labels = [value for (value,) in read_numbers(table, [target], rows)]
    else:
        labels = [target.cells[row].casefold() for row in rows]
    counts = Counter(labels)
    row_of = dict(zip(labels[::-1], rows[::-1]))  # Each label's first row.
    if len(counts) > 2:
        row = row_of[min(counts, key=counts.__getitem__)]
        problem = f"is one of {len(counts):,} labels, but logistic takes two"
        cure = "--target names another column, and --missing a mark for no label"
        raise table.refusal(row, target, f"{problem}; {cure}")
    yes_first = sorted(counts, key=lambda one: (one in _YES, one not in _NO, one), reverse=True)
    signs = dict(zip(yes_first, (ONE, -ONE)))
    if len(counts) == 1 and labels[0] not in (*_YES, 1):
        if labels[0] not in (*_NO, 0, -1):
            raise InputError(f"{target.title} has only the label {quote(target.cells[rows[0]])}")
        signs[labels[0]] = -ONE
    meanings = [f"{quote(target.cells[row_of[label]])} is {int(signs[label]):+}" for label in signs]
    table.notes.add(f"the label {' and '.join(meanings)}")
    return [signs[label] for label in labels]
