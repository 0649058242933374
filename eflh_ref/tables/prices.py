"""Prices and their ratios, which are easily given in each other's place."""

from itertools import pairwise
from statistics import median

from ..arithmetic.rationals import HALF, ONE, Vector
from .data import Data

_SAMPLE = 200  # This many rows tell prices from ratios.


def ratios_of_prices(data: Data) -> Data:
    """The data with each row divided by the one before it. The first row gives no round."""
    _check_positive(data, "a price must be positive", ", and leave out --prices")
    columns = list(zip(*data.values[:_SAMPLE]))
    if 2 * sum(map(_looks_like_ratios, columns)) > len(columns):
        data.table.notes.warn(
            "the prices scatter around 1, as ratios do; if they are ratios, leave out --prices"
        )
    ratios = [tuple(new / old for old, new in zip(*pair)) for pair in pairwise(data.values)]
    return data._replace(values=ratios)


def check_ratios(data: Data) -> None:
    """Refuse rows that cannot be ratios of prices, and warn of rows that do not look like them."""
    _check_positive(data, "log_wealth needs positive ratios of prices", "")
    columns = list(zip(*data.values[:_SAMPLE]))
    if 2 * sum(map(_looks_like_prices, columns)) > len(columns):
        cure = "add --prices"
        if max(map(median, columns)) < HALF:
            cure += ", and if they are returns, add 1 to each"
        data.table.notes.warn(
            "each value is read as a price's ratio to the one before, but they do not scatter "
            f"around 1; if they are prices, {cure}"
        )


def _check_positive(data: Data, rule: str, more_advice: str) -> None:
    """Refuse a value that is not positive, by this `rule`. Negative values suggest returns."""
    columns = [*data.features, data.target] if data.target else data.features
    for row, values in zip(data.rows, data.values):
        if min(values) <= 0:
            if min(map(min, data.values)) < 0:
                rule += f"; if these are returns, add 1 to each{more_advice}"
            raise data.table.refusal(row, columns[values.index(min(values))], f"is refused: {rule}")


def _looks_like_prices(values: Vector) -> bool:
    """Whether each value is much nearer to the one before than to 1, as a price is."""
    moves = sum(abs(after - before) for before, after in pairwise(values))
    return 3 * moves < sum(abs(value - 1) for value in values[1:])


def _looks_like_ratios(values: Vector) -> bool:
    """Whether the values centre on 1, and are no nearer to the one before than to 1."""
    moves = sum(abs(after - before) for before, after in pairwise(values))
    is_centred = abs(median(values) - 1) < ONE / 20
    return is_centred and 0 < sum(abs(value - 1) for value in values[1:]) <= moves
