"""Prices and their ratios, which are easily given in each other's place."""

from dataclasses import replace
from itertools import pairwise
from statistics import median

from ..arithmetic.rationals import ONE, Number, brief
from ..errors import InputError
from .data import Data


def ratios_of_prices(data: Data) -> Data:
    """The data with each row divided by the one before it. The first row gives no round."""
    has_target = data.target is not None
    rows = data.vectors
    if has_target:
        rows = [(*vector, target) for vector, target in zip(data.vectors, data.targets)]
    for t, row in enumerate(rows):
        for i, price in enumerate(row):
            if price <= 0:
                raise InputError(
                    f"{_place(data, t, i)}: a price must be positive, not {brief(price)}"
                    + _hint_for_returns(data)
                )
    if _look_like_ratios(data):
        data.table.notes.warn(
            "the prices all stay near 1, as ratios do; if they are ratios, leave out --prices"
        )
    ratios = [tuple(new / old for old, new in zip(*pair)) for pair in pairwise(rows)]
    if has_target:
        return replace(data, vectors=[r[:-1] for r in ratios], targets=[r[-1] for r in ratios])
    return replace(data, vectors=ratios)


def check_ratios(data: Data) -> None:
    """Refuse rows that cannot be ratios of prices, and warn of rows that look like prices."""
    for t, row in enumerate(data.vectors):
        for i, ratio in enumerate(row):
            if ratio <= 0:
                raise InputError(
                    f"{_place(data, t, i)}: log_wealth needs each price's ratio to the one before, "
                    f"which is positive, not {brief(ratio)}" + _hint_for_returns(data)
                )
    typical = _medians(data)
    if max(typical) > 2:
        data.table.notes.warn(
            f"values near {brief(max(typical), 3)} are read as ratios of a price to the one "
            "before; if they are prices, add --prices"
        )
    elif min(typical) < ONE / 2:
        data.table.notes.warn(
            f"values near {brief(min(typical), 3)} are read as ratios of a price to the one "
            "before; if they are returns, add 1 to each, and if they are prices, add --prices"
        )


def _place(data: Data, t: int, i: int) -> str:
    """Where the value i of round t stands in the file. The target follows the features."""
    column = data.features[i] if i < len(data.features) else data.target
    assert column is not None
    return data.table.place(data.rows[t], column)


def _medians(data: Data) -> list[Number]:
    """Each feature's median."""
    return [median(column) for column in zip(*data.vectors)]


def _look_like_ratios(data: Data) -> bool:
    """Whether every column is centred on 1."""
    medians = _medians(data)
    return bool(medians) and all(abs(value - 1) < ONE / 20 for value in medians)


def _hint_for_returns(data: Data) -> str:
    """What to add to a refusal if the table has negative values, as one of returns has."""
    if all(value >= 0 for row in data.vectors for value in row):
        return ""
    return "; if these are returns, add 1 to each (0.015 is the ratio 1.015), and omit --prices"
