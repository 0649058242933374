"""The two labels of a classification, which the logistic loss needs as +1 and −1."""

from collections import Counter
from collections.abc import Mapping, Sequence

from ..arithmetic.rationals import ONE, Number
from ..errors import InputError, quote
from .cells import is_missing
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
        elif kind is Kind.TEXT:
            candidates.append(column)
    return max(candidates, key=_likelihood, default=None)


def _likelihood(column: Column) -> tuple[bool, bool, bool, int]:
    """A key that is larger for a column that is more likely to hold the labels."""
    labels = {cell.casefold().removesuffix(".0") for cell in set(column.cells)}
    labels = {label for label in labels if not is_missing(label)}
    is_named = column.is_named("y|label|target|class|outcome")
    are_truth_values = labels <= {*_YES, *_NO, "0", "1", "-1", "+1"}
    is_pair = len(labels) == 2
    return is_named and is_pair, are_truth_values, is_pair, column.number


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
        raise InputError(
            f"{table.place(row, target)}: the labels of logistic must be of two kinds, but "
            f"{quote(target.cells[row])} is one of {len(counts):,}; --target names another column"
        )
    if len(counts) == 2:
        positive = max(counts, key=lambda label: (label in _YES, label not in _NO, label))
        signs = {label: ONE if label == positive else -ONE for label in counts}
    elif labels[0] in (*_YES, *_NO, 1, 0, -1):
        signs = {labels[0]: ONE if labels[0] in (*_YES, 1) else -ONE}
    else:
        raise InputError(f"{target.title} has only the label {quote(target.cells[rows[0]])}")
    meanings = [
        f"{quote(target.cells[row_of[label]])} is {int(signs[label]):+}"
        for label in sorted(signs, key=signs.__getitem__, reverse=True)
    ]
    table.notes.add(f"the label {' and '.join(meanings)}")
    return [signs[label] for label in labels]
