"""What was measured of each case. `docs/experiments/survey.py` writes it."""

import json
from functools import cache
from importlib import resources
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from ...arithmetic.rationals import Number

Cell: TypeAlias = tuple[str, str]  # a row of the table, and a condition


class Record(NamedTuple):
    """The measurements of one case."""

    work: int  # a rough count of the operations in the reference's run
    tolerance: Number  # the least that passes the disturbed references with a margin
    draw: int = 0  # for a game of the table, the draw that was kept
    met: tuple[Cell, ...] = ()


@cache
def records() -> dict[str, Record]:
    """The record of each vector, and of each game of the table that is in use, by its id."""
    stored = json.loads(resources.files(__package__).joinpath("records.json").read_bytes())
    every = {}
    for name, (work, tolerance, draw, met) in stored.items():
        cells = tuple((row, condition) for condition, rows in met.items() for row in rows.split())
        every[name] = Record(work, mpq(tolerance), draw, cells)
    return every
