"""Reading users' files as people save them, and writing files atomically."""

import codecs
import io
import json
import os
import re
import shutil
import sys
from contextlib import suppress
from itertools import accumulate
from json.encoder import encode_basestring_ascii as _quoted
from pathlib import Path
from typing import Any, BinaryIO

from .errors import InputError, quote
from .limits import MAX_FILE_BYTES, MAX_NESTING

# This matches everything but the brackets that lie outside strings.
_NOT_BRACKETS = re.compile(r'(?:"(?:[^"\\]++|\\.?)*+"?|[^"\[\]{}]++)++', re.DOTALL)
_NOT_FINITE = re.compile(r"(?<=[\[,:\s])[+-]?(nan|na|inf|infinity|1\.#[a-z]+)(?![a-z])", re.I)
_CHANGE_OF_DEPTH = {"[": 1, "{": 1, "]": -1, "}": -1}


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
    """The file's content. The path "-" is standard input."""
    try:
        if os.fspath(path) == "-":
            return _read_in_pieces(sys.stdin.buffer)
        with open(path, "rb") as file:
            _check_size(os.fstat(file.fileno()).st_size)
            return _read_in_pieces(file)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def _read_in_pieces(file: BinaryIO) -> bytes:
    """The rest of the file. A pipe does not tell its size, and may never end."""
    content = io.BytesIO()
    while piece := file.read(2**20):
        content.write(piece)
        _check_size(content.tell())
    return content.getvalue()


def _check_size(size: int) -> None:
    """Refuse a file of this many bytes if that is past the limit."""
    if size > MAX_FILE_BYTES:
        raise InputError(f"is past the limit of {MAX_FILE_BYTES >> 20} MiB")


def decode(data: bytes) -> str:
    """The text in UTF-8, UTF-16 or UTF-32, without a byte-order mark, and with plain line endings.

    Anything else is read in Windows' Western code page. Every other legacy code page agrees with
    that on digits and on ASCII names.
    """
    encoding = json.detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if not encoding.startswith("utf-8"):
            raise InputError(f"is not valid {encoding.upper()} at byte {error.start}") from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def parse_json(text: str) -> Any:
    """JSON with each number as a `Numeral`. A repeated field is an error."""
    if text.count("[") + text.count("{") > MAX_NESTING:
        steps = map(_CHANGE_OF_DEPTH.__getitem__, _NOT_BRACKETS.sub("", text))
        if max(accumulate(steps), default=0) > MAX_NESTING:
            raise InputError(f"the JSON is nested past the limit of {MAX_NESTING} levels")
    try:
        return _DECODER.decode(text)
    except json.JSONDecodeError as error:
        raise _json_error(text, error) from None


def _json_error(text: str, error: json.JSONDecodeError) -> InputError:
    """The error for text that is not JSON, with its place and its cause."""
    if not text.strip():
        return InputError("it is empty, where JSON was expected")
    place = f"column {error.colno}"
    if "\n" in text:
        place = f"line {error.lineno}, {place}"
    for word in _NOT_FINITE.finditer(text):
        if word.start() <= error.pos < word.end():
            return NotFinite(f"{word[0]} at {place} is not a finite number")
    return InputError(f"broken JSON at {place}: {error.msg}")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object's fields. Python's own reader would keep the last of two in silence."""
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
    if isinstance(value, str):
        return str(value) if isinstance(value, Numeral) else _quoted(value)
    if isinstance(value, dict):
        fields = [f"{_quoted(name)}: {to_json(entry)}" for name, entry in value.items()]
        return "{" + ", ".join(fields) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(to_json, value)) + "]"
    return json.dumps(value)


def write_atomically(path: Path, data: bytes) -> None:
    """Write the file so that a reader sees either the old one or the whole new one.

    A symbolic link is followed, and a file that exists keeps its mode.
    """
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".{target.name}.{os.getpid()}.tmp"
    try:
        if path.exists() and not path.is_file():  # A device or a pipe must not be replaced.
            path.write_bytes(data)
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            scratch.touch()
            with suppress(FileNotFoundError):
                shutil.copymode(target, scratch)
            scratch.write_bytes(data)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{label(path)}: cannot be written: {error.strerror}") from None
