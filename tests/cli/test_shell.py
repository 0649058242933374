import errno
import os
import subprocess
import sys

import pytest

from eflh_ref.cli import shell

from ..helpers import EFLH, NILE, ROOT, SERVE


def test_a_closed_pipe_ends_a_run_quietly():
    pipe = subprocess.PIPE
    with subprocess.Popen([*EFLH, "run", NILE, "--json"], stdout=pipe, stderr=pipe) as process:
        assert process.stdout.readline().startswith(b'{"t": 1')
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


def test_a_closed_pipe_on_windows(monkeypatch):
    def write():
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(shell, "discard_output", lambda: None)
    assert shell.guarded("eflh", write) == 2
    monkeypatch.setattr(sys, "platform", "win32")
    assert shell.guarded("eflh", write) == 0


def status_with_no_reader(words, folder):
    """The exit status of a command whose standard output and error are a pipe that is closed."""
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    try:
        return subprocess.call(words, stdout=writing_end, stderr=writing_end, cwd=folder)
    finally:
        os.close(writing_end)


WRONG_CANDIDATE = ["--id", "basic-two-rounds", "--", *SERVE, "--mistake", "ignored-start"]


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["check", *WRONG_CANDIDATE], 1),
        (["compare", NILE, "constant.csv"], 1),
        (["run", "missing.json"], 2),
    ],
    ids=["check", "compare", "bad-input"],
)
def test_a_closed_pipe_does_not_hide_a_failure(words, status, tmp_path):
    (tmp_path / "constant.csv").write_text("900\n" * 100)
    assert status_with_no_reader([*EFLH, *words], tmp_path) == status


def test_a_failure_survives_a_pipe_that_is_found_closed_only_at_the_last_flush(tmp_path):
    program = (
        "from eflh_ref.cli.shell import guarded\n"
        "def command(): print('FAIL'); return 1\n"
        "raise SystemExit(guarded('eflh', command) + 10)"
    )
    assert status_with_no_reader([sys.executable, "-E", "-c", program], ROOT) == 11


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a POSIX shell")
@pytest.mark.parametrize(
    ("closed", "source", "status", "printed"),
    [
        ("<&-", "-", 2, "eflh: error: standard input: it is empty"),
        (">&-", "table.csv", 0, "eflh: note: read 2 rounds"),
        ("2>&-", "table.csv", 0, '{\n "format": 1'),
    ],
)
def test_a_stream_that_the_shell_has_closed(closed, source, status, printed, tmp_path):
    (tmp_path / "table.csv").write_text("y\n0.5\n0.25\n")
    words = [*EFLH, "scenario", source, "--loss=squared", "--algorithm=basic"]
    command = ["sh", "-c", f'"$@" {closed}', "sh", *words]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == status
    assert (done.stdout + done.stderr).startswith(printed)
    assert "Traceback" not in done.stderr
