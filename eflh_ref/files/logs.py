"""A log of plays: JSON lines, a JSON array, a .npy file or a table. One play for each round."""

import io
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..arithmetic.rationals import brief, rational
from ..errors import InputError, at
from .replies import Reply, read_point, read_reply
from .scenario import Scenario
from .tables import Shape, read_table
from .text import decode, label, parse_json, read_bytes

_BINARY = {
    b"PK\x03\x04": "a zip file, such as .xlsx or .npz",
    b"\xd0\xcf\x11\xe0": "an Excel .xls file",
    b"\x1f\x8b": "a gzip file, such as .rds",
    b"MATLAB ": "a MATLAB .mat file",
    b"\x89HDF": "an HDF5 file",
    b"PAR1": "a Parquet file",
    b"\x80\x04": "a pickle",
    b"\x80\x05": "a pickle",
}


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
        for magic, kind in _BINARY.items():
            if data.startswith(magic) and (magic != b"MATLAB " or b"MAT-file" in data[:30]):
                raise InputError(f"it is {kind}; save the plays as CSV, JSON or .npy")
        text = decode(data)
        if "\0" in text:
            raise InputError("it is not text; save the plays as CSV, JSON or .npy")
        if text.lstrip()[:1] in ("[", "{"):
            return _from_json(text, shape)
        return list(map(Reply, read_table(text, shape, delimiter, decimal)))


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
    if isinstance(whole, Mapping):
        whole = whole.get("plays", [whole] if shape.rounds == 1 else whole.get("x"))
        if not isinstance(whole, list):
            raise InputError('expected a list of plays, or an object with the list "plays"')
    return _from_rows(whole, shape)


def _from_rows(rows: list[Any], shape: Shape, places: Sequence[str] = ()) -> list[Reply]:
    if len(rows) == shape.d != shape.rounds:
        if all(isinstance(row, list | np.ndarray) and len(row) == shape.rounds for row in rows):
            rows, places = list(zip(*rows)), ()  # a column for each round
        elif shape.rounds == 1:
            rows, places = [rows], ()
    shape.check_rounds(len(rows))
    replies, first = [], None
    for t, row in enumerate(rows, 1):
        with at(places[t - 1] if places else f"round {t}"):
            if not isinstance(row, Mapping):
                replies.append(Reply(read_point(row, shape.d)))
                continue
            replies.append(read_reply(row, shape.d))
            if "t" in row:
                first = rational(row["t"], "t") - (t - 1) if first is None else first
                if rational(row["t"], "t") != first + t - 1:
                    raise InputError(f"t should be {brief(first + t - 1)}; rounds must be in order")
    return replies
