"""Reading users' files as people save them, and writing files atomically."""

import codecs
import json
import os
import re
import sys
from itertools import accumulate
from pathlib import Path
from typing import Any

from .errors import InputError, quote
from .limits import MAX_FILE_BYTES, MAX_NESTING

_NOT_BRACKETS = re.compile(r'(?:"(?:[^"\\]++|\\.?)*+"?|[^"\[\]{}]++)++', re.DOTALL)
_NOT_FINITE = re.compile(r"(?<=[\[,:\s])[+-]?(nan|na|inf|infinity|1\.#[a-z]+)(?![a-z])", re.I)
_STEPS = {"[": 1, "{": 1, "]": -1, "}": -1}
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


class NotFinite(InputError):
    """JSON with nan or inf in it, as C, R or Julia print them."""


class Numeral(str):
    """A JSON number, kept as it was written so that 0.1 stays 1/10."""


def printable(text: str) -> str:
    """A user's text for a terminal: as it is, or escaped if it has control characters."""
    return text if text.isprintable() else repr(text)


def label(path: str | os.PathLike[str]) -> str:
    """What a message calls this file."""
    text = os.fspath(path)
    return "standard input" if text == "-" else printable(text)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The file's content; "-" is standard input."""
    try:
        if os.fspath(path) == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"is past the limit of {MAX_FILE_BYTES >> 20} MiB")
    return data


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, with any line ending.

    Anything else is read as Latin-1: only digits and ASCII names carry meaning, and every legacy
    code page agrees on those.
    """
    encoding = json.detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if not encoding.startswith("utf-8"):
            raise InputError(f"is not valid {encoding.upper()} at byte {error.start}") from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("latin-1")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def as_text(data: bytes, forms: str) -> str:
    """`forms` says what to save, if this is not text."""
    for magic, kind in _BINARY.items():
        if data.startswith(magic) and (magic != b"MATLAB " or b"MAT-file" in data[:30]):
            raise InputError(f"it is {kind}; save {forms}")
    if "\0" in (text := decode(data)):
        raise InputError(f"it is not text; save {forms}")
    return text


def parse_json(text: str) -> Any:
    """JSON with each number as a `Numeral`. A repeated field is an error."""
    if text.count("[") + text.count("{") > MAX_NESTING:
        steps = map(_STEPS.__getitem__, _NOT_BRACKETS.sub("", text))
        if max(accumulate(steps), default=0) > MAX_NESTING:
            raise InputError(f"the JSON is nested past the limit of {MAX_NESTING} levels")
    try:
        return _DECODER.decode(text)
    except json.JSONDecodeError as error:
        if not text.strip():
            raise InputError("it is empty, where JSON was expected") from None
        place = f"line {error.lineno}, column" if "\n" in text else "column"
        word = next((w for w in _NOT_FINITE.finditer(text) if w.end() > error.pos), None)
        if word and word.start() <= error.pos:
            raise NotFinite(f"{word[0]} at {place} {error.colno} is not a finite number") from None
        raise InputError(f"broken JSON at {place} {error.colno}: {error.msg}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            raise InputError(f"the field {quote(name)} is given twice")
        fields[name] = value
    return fields


_DECODER = json.JSONDecoder(
    parse_float=Numeral,
    parse_int=Numeral,
    parse_constant=Numeral,
    object_pairs_hook=_without_repeats,
)


def to_json(value: Any) -> str:
    """One line of JSON, in which a `Numeral` is a bare number."""
    if isinstance(value, Numeral):
        return str(value)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(k)}: {to_json(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(to_json, value)) + "]"
    return json.dumps(value)


def write_atomically(path: Path, data: bytes) -> None:
    """Readers see the old file or the whole new one."""
    scratch = path.parent / f".{path.name}.{os.getpid()}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            scratch.write_bytes(data)
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{label(path)}: cannot be written: {error.strerror}") from None
