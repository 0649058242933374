"""Files are read in any common encoding and within their limits, and are written atomically."""

import json
import os

import pytest

from eflh_ref import InputError, text_files
from eflh_ref.text_files import Numeral, decode, parse_json, read_bytes, to_json, write_atomically

from .helpers import outcome_of_command


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_every_encoding_and_line_ending_gives_the_same_text(encoding, ending):
    assert decode(f"größe{ending}1 €{ending}".encode(encoding)) == "größe\n1 €\n"


def test_a_file_or_a_pipe_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(text_files, "MAX_FILE_BYTES", 2**21)
    path = tmp_path / "table.csv"
    path.write_bytes(b"1" * 2**21)
    assert len(read_bytes(path)) == 2**21
    path.write_bytes(b"1" * (2**21 + 1))
    with pytest.raises(InputError, match="past the limit of 2 MiB"):
        read_bytes(path)
    assert outcome_of_command("run", "-", stdin=path.read_bytes()).refused("limit of 2 MiB")


def test_json_is_written_as_python_writes_it_but_for_bare_numerals():
    value = {'a "b"': ["größe\n", None, True, 3, {"c": ()}]}
    assert to_json(value) == json.dumps(value)
    assert to_json(parse_json('{"x": [0.10, "0.10"]}')) == '{"x": [0.10, "0.10"]}'
    assert isinstance(parse_json("1e400"), Numeral)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (" ", "it is empty"),
        ('{"x": 1, "x": 2}', "'x' is given twice"),
        ("[1,\n -nan]", "-nan at line 2, column 2 is not a finite number"),
        ("[1 2]", "broken JSON at column 4"),
        ("[" * 100, "nested past the limit"),
    ],
)
def test_bad_json_is_refused_with_its_cause(text, expected):
    with pytest.raises(InputError, match=expected):
        parse_json(text)


def test_a_write_that_fails_leaves_nothing_behind(tmp_path):
    write_atomically(tmp_path / "folder" / "file", b"whole")
    with pytest.raises(InputError, match="cannot be written"):
        write_atomically(tmp_path / "folder", b"other")
    assert [path.name for path in tmp_path.iterdir()] == ["folder"]
    assert (tmp_path / "folder" / "file").read_bytes() == b"whole"


@pytest.mark.skipif(os.name != "posix", reason="it needs POSIX links, modes and pipes")
def test_a_write_keeps_a_link_a_mode_and_a_pipe(tmp_path):
    file, link, pipe = (tmp_path / name for name in ("file", "link", "pipe"))
    link.symlink_to("file")
    write_atomically(link, b"old")
    file.chmod(0o640)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (file.read_bytes(), file.stat().st_mode & 0o777) == (b"new", 0o640)
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(pipe, b"through")
        assert reader.read() == b"through"
