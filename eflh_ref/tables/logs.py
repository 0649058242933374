"""A log of plays: JSON lines, a JSON array, a .npy file or a table. One play for each round."""

import io
import os
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from ..errors import InputError, at
from ..scenario.format import Scenario
from ..text_files import as_text, label, parse_json, read_bytes
from .cells import Table, read_table
from .order import order_of
from .plays import Shape, plays_of
from .replies import Reply, read_point, read_reply


def read_plays(
    path: str | os.PathLike[str],
    scenario: Scenario,
    delimiter: str | None = None,
    decimal: str | None = None,
) -> list[Reply]:
    shape = Shape(len(scenario.losses), scenario.setup.start)
    with at(label(path)):
        data = read_bytes(path)
        if data.startswith(b"\x93NUMPY"):
            return _from_rows(_array(data), shape)
        text = as_text(data, "the plays as CSV, JSON or .npy")
        if text.lstrip()[:1] in ("[", "{"):
            return _from_json(text, shape)
        return list(map(Reply, read_table(text, partial(plays_of, shape), delimiter, decimal)))


def _array(data: bytes) -> list[Any]:
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # a damaged header can raise nearly anything
        raise InputError(f"it is not a readable .npy array of numbers: {error}") from None
    if array.dtype.kind not in "fiu" or not 1 <= array.ndim <= 3:
        raise InputError(f"it holds {array.dtype} in the shape {array.shape}, not rows of numbers")
    return list(array[:, :, 0] if array.ndim == 3 and array.shape[2] == 1 else array)


def _from_json(text: str, shape: Shape) -> list[Reply]:
    lines = [(f"line {n}", line) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    try:
        parse_json(lines[0][1])
    except InputError:
        lines = [("", text)]  # one value, laid out on many lines
    if len(lines) > 1:
        rows = []
        for place, line in lines:
            with at(place):
                rows.append(parse_json(line))
        return _from_rows(rows, shape, [place for place, _ in lines])
    whole = parse_json(text)
    if not isinstance(whole, Mapping):
        return _from_rows(whole, shape)
    rows = whole.get("plays", [whole] if shape.rounds == 1 else whole.get("x"))
    if not isinstance(rows, list):
        raise InputError('expected a list of plays, or an object with the list "plays"')
    lists = {k: v for k, v in whole.items() if isinstance(v, list) and len(v) == shape.rounds}
    return _in_order(_from_rows(rows, shape), lists)


def _from_rows(rows: list[Any], shape: Shape, places: Sequence[str] = ()) -> list[Reply]:
    if len(rows) == shape.d != shape.rounds:
        if all(isinstance(row, list | np.ndarray) and len(row) == shape.rounds for row in rows):
            rows, places = list(zip(*rows)), ()  # a column for each round
        elif shape.rounds == 1:
            rows, places = [rows], ()
    shape.check_rounds(len(rows))
    replies = []
    for t, row in enumerate(rows, 1):
        with at(places[t - 1] if places else f"round {t}"):
            is_object = isinstance(row, Mapping)
            replies.append(
                read_reply(row, shape.d) if is_object else Reply(read_point(row, shape.d))
            )
    objects = [row for row in rows if isinstance(row, Mapping)]
    names = [name for name in objects[0] if name != "x"] if len(objects) == len(rows) else []
    return _in_order(replies, {name: [row.get(name) for row in rows] for name in names}, places)


def _in_order(
    replies: list[Reply], fields: Mapping[str, list[Any]], places: Sequence[str] = ()
) -> list[Reply]:
    """Fields beside the plays may hold rounds or dates, as a table's columns do."""
    plain = Table([], [], [], ",", ".", False)
    texts = {
        name: [v if isinstance(v, str) else "" for v in values] for name, values in fields.items()
    }
    columns = [plain.column(name, cells) for name, cells in texts.items()]
    places = places or [f"entry {n}" for n in range(1, len(replies) + 1)]
    return [replies[row] for row in order_of(columns, places, are_plays=True).rows]
