"""The two kinds of candidate: a subprocess on JSON lines, and a learner factory in this process."""

import json
import os
import re
import select
import signal
import subprocess
import sys
import time
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from queue import Empty, Full, Queue
from threading import Event, Thread
from typing import IO, Any, Protocol

from ..errors import InputError, quote
from ..limits import MAX_OUTPUT_BYTES
from ..text_files import NotFinite, decode, parse_json

TIMEOUT = 15  # seconds for one reply, which leaves room for a just-in-time compiler to start
_BLANK = re.compile(rb"(\s++|\xef\xbb\xbf)++")  # white space and byte-order marks
_SECONDS_BETWEEN_LOOKS = 0.05
_SECONDS_TO_EXIT = 1.0
_BYTES_IN_A_READ = 2**16
# A pipe that is ready takes so many bytes without blocking. Windows cannot say if one is ready.
_BYTES_AT_ONCE = getattr(select, "PIPE_BUF", 0)
_BYTES_OF_STDERR_KEPT = 2000


class Crash(Exception):
    """The candidate broke the protocol."""


class Hang(Crash):
    """The candidate gave no reply in time."""


class Candidate(Protocol):
    """An implementation that is being checked."""

    restarts: bool  # whether `reset` really leaves nothing behind

    def send(self, op: str, line: str) -> None:
        """Give it one message as a line of JSON, whose "op" is `op`."""

    def receive(self) -> Mapping[str, Any]:
        """Its reply to that message. It raises `Crash` if there is none."""

    def reset(self) -> None:
        """Make it forget everything. The next message is a `start`."""


class Factory:
    """A candidate in this process. `make(fields)` returns a learner that works on plain data."""

    restarts = False

    def __init__(self, make: Callable[[dict[str, Any]], Any]) -> None:
        self._make = make
        self._learner: Any = None
        self._message: dict[str, Any] = {}

    def send(self, op: str, line: str) -> None:
        """Keep the message until its reply is asked for."""
        self._message = json.loads(line)

    def receive(self) -> Mapping[str, Any]:
        """Call the learner. NotImplementedError is a skip, and any other exception a crash."""
        try:
            return self._answer(self._message.pop("op"), self._message)
        except NotImplementedError as error:
            return {"skip": str(error) or "not implemented"}
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            place = f"{os.path.basename(frame.filename)}, line {frame.lineno}"
            raise Crash(f"it raised {type(error).__name__}: {error} ({place})") from error

    def _answer(self, op: str, fields: dict[str, Any]) -> Mapping[str, Any]:
        """Make the call that the message asks for, and give its result as a reply."""
        if op == "start":
            self._learner = self._make(fields)
            return {"ok": True, "warm_start": getattr(self._learner, "accepts_warm_start", False)}
        if op == "update":
            self._learner.update(fields["loss"])
            return {"ok": True}
        x = self._learner.predict()
        if isinstance(x, Mapping):  # The learner has given a whole reply.
            return x
        experts = getattr(self._learner, "experts", None)
        return {"x": x, "experts": experts() if callable(experts) else None}

    def reset(self) -> None:
        """Drop the learner. Any state that the factory shares between games stays."""
        self._learner = None


class Command:
    """A program, run with no shell. Use it in a `with` statement, which leaves no process behind.

    `words` are the program and its arguments, and `timeout` is the seconds allowed for one reply.
    """

    restarts = True

    def __init__(self, words: Sequence[str], timeout: float = TIMEOUT) -> None:
        self._words = list(words)
        self._timeout = timeout
        self._process: _Process | None = None

    def __enter__(self) -> "Command":
        return self

    def __exit__(self, exception_type: object, *_: object) -> None:
        self.reset(seconds_to_exit=0 if exception_type else _SECONDS_TO_EXIT)

    def send(self, op: str, line: str) -> None:
        """Write the line to the program, which is started if it is not running."""
        if self._process is None:
            self._process = _Process(self._words)
        if op == "start":  # The limit on standard error is for one case.
            self._process.stderr_bytes = 0
        self._process.write(f"{line}\n".encode())

    def receive(self) -> Mapping[str, Any]:
        """The next line that the program prints, as a JSON object."""
        assert self._process is not None
        line = decode(self._process.next_line(self._timeout)).strip()
        try:
            reply = parse_json(line)
            if isinstance(reply, dict):
                return reply
        except InputError as error:
            if isinstance(error, NotFinite) and line.startswith("{"):
                raise Crash(f"{error}; look for an overflow, or for 0/0") from None
        raise Crash(
            f"it printed {quote(line)}, which is not a JSON object on one line; "
            "send debug text to standard error"
        )

    def reset(self, seconds_to_exit: float = 0) -> None:
        """Stop the program, after giving it so long to end by itself."""
        if self._process:
            self._process.stop(seconds_to_exit)
        self._process = None


class _Process:
    """A running program. One thread tends each pipe, so that no pipe can block the check."""

    def __init__(self, words: list[str]) -> None:
        pipe = subprocess.PIPE
        try:
            self._child = subprocess.Popen(
                words, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except OSError as error:
            hint = "; give each word as its own argument" if " " in words[0] else ""
            raise InputError(f"cannot run {quote(words[0])}: {error.strerror}{hint}") from None
        self._outbox: Queue[bytes] = Queue()  # An empty entry ends the program's input.
        self.stderr_bytes = 0
        self._inbox: Queue[bytes] = Queue(maxsize=16)  # An empty entry is the end of its output.
        self._unread = bytearray()
        self._stderr_tail = b""
        self._stopped = Event()
        self._stderr_thread = Thread(
            target=self._read_stderr, args=[self._child.stderr], daemon=True
        )
        self._stderr_thread.start()
        Thread(target=self._write_stdin, args=[self._child.stdin], daemon=True).start()
        Thread(target=self._read_stdout, args=[self._child.stdout], daemon=True).start()

    def write(self, data: bytes) -> None:
        """Send the data, and never block. It is much quicker to do without the writing thread."""
        stdin: Any = self._child.stdin
        is_simple = len(data) <= _BYTES_AT_ONCE and not self._outbox.unfinished_tasks
        if is_simple and select.select([], [stdin], [], 0)[1]:
            with suppress(OSError):  # If the program has ended, reading its reply will say so.
                stdin.write(data)
        else:
            self._outbox.put(data)

    def _write_stdin(self, stdin: IO[bytes]) -> None:
        with suppress(OSError), stdin:
            while data := self._outbox.get():
                while data:
                    written = stdin.write(data)
                    data = data[written:]
                self._outbox.task_done()

    def _read_stdout(self, stdout: IO[bytes]) -> None:
        """Pass its output to the inbox. A full inbox holds back a program that floods it."""
        with stdout:
            chunk = None
            while chunk != b"" and not self._stopped.is_set():
                chunk = stdout.read(_BYTES_IN_A_READ)
                while not self._stopped.is_set():
                    with suppress(Full):
                        self._inbox.put(chunk, timeout=_SECONDS_BETWEEN_LOOKS)
                        break

    def _read_stderr(self, stderr: IO[bytes]) -> None:
        """Count the bytes of its standard error, and keep the last of them."""
        with stderr:
            while not self._stopped.is_set():
                chunk = stderr.read(_BYTES_IN_A_READ)
                if not chunk:
                    break
                self.stderr_bytes += len(chunk)
                self._stderr_tail = (self._stderr_tail + chunk)[-_BYTES_OF_STDERR_KEPT:]

    def next_line(self, timeout: float) -> bytes:
        """The next line that is not blank, if it comes within `timeout` seconds."""
        deadline = time.monotonic() + timeout
        received = 0
        while True:
            blank = _BLANK.match(self._unread)
            if blank:
                self._unread = self._unread[blank.end() :]
            if max(received, self.stderr_bytes) > MAX_OUTPUT_BYTES:
                where = "output" if received > MAX_OUTPUT_BYTES else "error"
                raise Crash(f"it flooded standard {where} past {MAX_OUTPUT_BYTES >> 20} MiB")
            if b"\n" in self._unread:
                line, _, self._unread = self._unread.partition(b"\n")
                return bytes(line)
            if time.monotonic() > deadline:
                if self._child.poll() is not None:
                    raise Crash(self._how_it_ended())
                cause = "end each reply with a newline" if self._unread else "flush each reply"
                raise Hang(f"it gave no reply within {timeout:g} s; {cause}, or raise --timeout")
            try:
                chunk = self._inbox.get(timeout=_SECONDS_BETWEEN_LOOKS)
            except Empty:
                if self._child.poll() is not None:  # A child of its own may hold the pipe open.
                    deadline = min(deadline, time.monotonic() + _SECONDS_TO_EXIT)
                continue
            if not chunk:
                raise Crash(self._how_it_ended())
            self._unread += chunk
            received += len(chunk)

    def _how_it_ended(self) -> str:
        """Its exit status and the last lines of its standard error, for a report."""
        try:
            status = self._child.wait(_SECONDS_TO_EXIT)
        except subprocess.TimeoutExpired:
            return "it closed its standard output"
        self._stderr_thread.join(_SECONDS_TO_EXIT)
        how = f"exited with status {status}" if status >= 0 else f"was killed by signal {-status}"
        lines = self._stderr_tail.decode(errors="replace").splitlines()
        last_lines = [line.strip() for line in lines if line.strip()][-3:]
        if not last_lines:
            return f"it {how}"
        ending = " | ".join(last_lines)[-300:]
        return f"it {how}; its standard error ends {ending!r}"

    def stop(self, seconds_to_exit: float) -> None:
        """End its input, wait so long for it to exit, and then kill its whole process group."""
        try:
            self._outbox.put(b"")
            with suppress(subprocess.TimeoutExpired):
                self._child.wait(seconds_to_exit)
        finally:
            self._stopped.set()
            if sys.platform != "win32":
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(self._child.pid, signal.SIGKILL)
            self._child.kill()
            self._child.wait()
