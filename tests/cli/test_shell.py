import errno
import subprocess
import sys

from eflh_ref.cli import shell

from ..helpers import EFLH, NILE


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
