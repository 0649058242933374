"""A log of plays, with one for each round: JSON lines, a JSON array, a .npy file or a table."""

import io
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from ..errors import InputError, at
from ..limits import MAX_DIMENSION
from ..protocol.replies import read_reply
from ..scenario.format import Scenario
from ..text_files import label, parse_json, read_bytes
from .formats import as_text
from .layout import read_table
from .order import rows_in_order
from .plays import Expected, Log, log_of
from .rows import WidthLimit
from .table import Column, Settings, Table

# An object on the second line is JSON too, so that a stray first line is blamed as such.
_START_OF_JSON = re.compile(r'\s*+([\[{]|.*+\n\{")')
_ROW_OF_NUMBERS = re.compile(r'^"?-?\d', re.MULTILINE)
_OTHER_ROWS = 1000  # Beside its plays, a table may have this many titles and footers.


def read_log(path: str | os.PathLike[str], scenario: Scenario, settings: Settings) -> Log:
    """Read the plays that some learner made in the scenario. The path "-" is standard input."""
    expected = Expected(len(scenario.losses), scenario.setup.start, scenario.names)
    with at(label(path)):
        data = read_bytes(path)
        if data.startswith(b"\x93NUMPY"):
            return _from_entries(_npy_rows(data), {}, expected, settings.order)
        with as_text(data, "the plays as CSV, JSON or .npy") as text:
            if _START_OF_JSON.match(text):
                return _from_json(text, expected, settings.order)
            return _from_table(text, expected, settings)


def _from_table(text: str, expected: Expected, settings: Settings) -> Log:
    """The log in a table. One that is far too long or wide is refused before it is parsed."""
    _check_not_far_too_long(_ROW_OF_NUMBERS.finditer(text), expected)
    # Beside a play, a row may well hold its gradient and its loss's data.
    most = max(expected.rounds, 10 * expected.d, MAX_DIMENSION)
    reason = f"the scenario has {expected.rounds:,} rounds in dimension {expected.d:,}"
    interpret = partial(log_of, expected=expected)
    return read_table(text, interpret, settings, WidthLimit(most, reason), is_log=True)


def _check_not_far_too_long(rows: Iterator[object], expected: Expected) -> None:
    """Refuse a log with far more of these `rows` than any layout of the right plays has."""
    most = max(expected.rounds, expected.d) + _OTHER_ROWS
    if any(islice(rows, most, None)):
        raise InputError(
            f"too many rows: there are more than {most:,} plays, but the scenario has "
            f"{expected.rounds:,} rounds"
        )


def _npy_rows(data: bytes) -> Any:
    """The array in a .npy file. Each play may be a column vector, as in MATLAB."""
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # A damaged header can raise nearly anything.
        raise InputError(f"it is not a readable .npy array of numbers: {error}") from None
    if array.dtype.kind not in "fiu" or not 1 <= array.ndim <= 3:
        raise InputError(f"it holds {array.dtype} in the shape {array.shape}, not rows of numbers")
    return array[:, :, 0] if array.ndim == 3 and array.shape[2] == 1 else array


def _from_json(text: str, expected: Expected, order: str | None) -> Log:
    """The log in JSON lines, in one array, or in an object with the list "plays" or "x"."""
    first_line, _, rest = text.strip().partition("\n")
    if rest and _is_json(first_line):
        _check_not_far_too_long(re.finditer(r"\S.*", text), expected)
        lines = {f"line {n}": line for n, line in enumerate(text.split("\n"), 1) if line.strip()}
        entries = []
        for place, line in lines.items():
            with at(place):
                entries.append(parse_json(line))
        return _from_entries(entries, {}, expected, order, list(lines))
    if "{" not in text:  # A bare array has a comma after each coordinate.
        _check_not_far_too_long(islice(re.finditer(",", text), 0, None, expected.d), expected)
    whole = parse_json(text)
    if not isinstance(whole, Mapping):
        return _from_entries(whole, {}, expected, order)
    plays = whole.get("plays", [whole] if expected.rounds == 1 else whole.get("x"))
    if not isinstance(plays, list):
        raise InputError('expected a list of plays, or an object with the list "plays"')
    beside = {name: value for name, value in whole.items() if value is not plays}
    return _from_entries(plays, beside, expected, order)


def _is_json(line: str) -> bool:
    """Whether the line is a whole value, and not the start of one that takes many lines."""
    try:
        parse_json(line)
    except InputError:
        return False
    return True


def _from_entries(
    entries: Sequence[Any],
    beside: dict[str, Any],
    expected: Expected,
    order: str | None,
    places: Sequence[str] = (),
) -> Log:
    """The log whose `entries` are plays, or objects with the field "x".

    The objects' other fields, and the lists `beside` them, may hold rounds or dates, as the
    columns of a table do. `places` says where each entry stands, if the file has lines.
    """
    if len(entries) == expected.d != expected.rounds:
        if all(isinstance(e, list | np.ndarray) and len(e) == expected.rounds for e in entries):
            entries = list(zip(*entries))  # There is a column for each round.
        elif expected.rounds == 1:
            entries = [entries]
    expected.check_rounds(len(entries))
    if len(places) != len(entries):
        places = [f"round {t}" for t in range(1, len(entries) + 1)]

    replies = []
    for place, entry in zip(places, entries):
        with at(place):
            reply = entry if isinstance(entry, Mapping) else {"x": entry}
            replies.append(read_reply(reply, expected.d))

    fields = {k: v for k, v in beside.items() if isinstance(v, list) and len(v) == len(places)}
    if all(isinstance(entry, Mapping) for entry in entries):
        fields |= {name: [e.get(name) for e in entries] for name in entries[0] if name != "x"}
    columns = [
        Column(number, (name,), [value if isinstance(value, str) else "" for value in values])
        for number, (name, values) in enumerate(fields.items(), 1)
    ]
    table = Table(columns, list(places), Settings(decimal=".", order=order))
    rows = rows_in_order(table, columns)
    return Log([replies[row] for row in rows], table.notes)
