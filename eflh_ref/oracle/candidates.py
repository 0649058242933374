"""The two kinds of candidate: a subprocess on JSON lines, and a learner factory in this process."""

import json
import os
import re
import signal
import subprocess
import sys
import time
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from queue import Empty, Full, Queue, SimpleQueue
from threading import Event, Thread
from typing import IO, Any, Protocol

from ..errors import InputError, quote
from ..limits import MAX_OUTPUT_BYTES
from ..text_files import NotFinite, decode, parse_json, to_json

TIMEOUT = 15  # seconds for one reply: room for a just-in-time compiler to start
_BLANK = re.compile(rb"(\s++|\xef\xbb\xbf)++")  # white space and byte-order marks
_TICK, _GRACE, _CHUNK, _TAIL = 0.05, 1.0, 2**16, 2000


class Crash(Exception):
    """The candidate broke the protocol."""


class Hang(Crash):
    """It gave no reply in time."""


class Candidate(Protocol):
    restarts: bool  # whether `reset` really leaves nothing behind

    def ask(self, message: Mapping[str, Any], meanwhile: Callable[[], None]) -> Mapping[str, Any]:
        """`meanwhile` is our own work, which a second core can do during the candidate's."""

    def reset(self) -> None:
        """Forget everything. The next message is a `start`."""


class Factory:
    """`make(fields)` returns a learner with `predict()` and `update(loss)`, on plain JSON data."""

    restarts = False

    def __init__(self, make: Callable[[dict[str, Any]], Any]) -> None:
        self._make = make
        self._learner: Any = None

    def ask(self, message: Mapping[str, Any], meanwhile: Callable[[], None]) -> Mapping[str, Any]:
        fields = json.loads(to_json(dict(message)))
        try:
            return self._answer(fields.pop("op"), fields)
        except NotImplementedError as error:
            return {"skip": str(error) or "not implemented"}
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            place = f"{os.path.basename(frame.filename)}, line {frame.lineno}"
            raise Crash(f"it raised {type(error).__name__}: {error} ({place})") from error

    def _answer(self, op: str, fields: dict[str, Any]) -> Mapping[str, Any]:
        if op == "start":
            self._learner = self._make(fields)
        elif op == "update":
            self._learner.update(fields["loss"])
        else:
            x, experts = self._learner.predict(), getattr(self._learner, "experts", None)
            if isinstance(x, Mapping):  # a whole reply
                return x
            return {"x": x, "experts": experts() if callable(experts) else None}
        return {"ok": True}

    def reset(self) -> None:
        self._learner = None


class Command:
    """A program, run with no shell. Use it in `with`, which leaves no process behind."""

    restarts = True

    def __init__(self, words: Sequence[str], timeout: float = TIMEOUT) -> None:
        self._words, self._timeout = list(words), timeout
        self._process: _Process | None = None

    def __enter__(self) -> "Command":
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        self.reset(grace=0 if kind else _GRACE)

    def ask(self, message: Mapping[str, Any], meanwhile: Callable[[], None]) -> Mapping[str, Any]:
        process = self._process = self._process or _Process(self._words)
        if message["op"] == "start":
            process.stderr_bytes = 0
        process.outbox.put(f"{to_json(dict(message))}\n".encode())
        time.sleep(0)  # lets the writing thread go first
        meanwhile()
        line = decode(process.next_line(self._timeout)).strip()
        try:
            if isinstance(reply := parse_json(line), dict):
                return reply
        except InputError as error:
            if isinstance(error, NotFinite) and line.startswith("{"):
                raise Crash(f"{error}; look for an overflow, or for 0/0") from None
        raise Crash(
            f"it printed {quote(line)}, which is not a JSON object on one line; "
            "send debug text to standard error"
        )

    def reset(self, grace: float = 0) -> None:
        if self._process:
            self._process.stop(grace)
        self._process = None


class _Process:
    """One thread tends each pipe, so that a full or silent pipe never blocks the check."""

    def __init__(self, words: list[str]) -> None:
        pipe = subprocess.PIPE
        try:
            self._child = child = subprocess.Popen(
                words, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except OSError as error:
            hint = "; give each word as its own argument" if " " in words[0] else ""
            raise InputError(f"cannot run {quote(words[0])}: {error.strerror}{hint}") from None
        self.outbox: SimpleQueue[bytes] = SimpleQueue()
        self._inbox: Queue[bytes] = Queue(maxsize=16)
        self._unread, self._stderr_tail, self.stderr_bytes = bytearray(), b"", 0
        self._stopped = Event()
        jobs = {self._write: child.stdin, self._read: child.stdout, self._listen: child.stderr}
        self._threads = [Thread(target=job, args=[end], daemon=True) for job, end in jobs.items()]
        for thread in self._threads:
            thread.start()

    def _write(self, stdin: IO[bytes]) -> None:
        with suppress(OSError), stdin:
            while data := self.outbox.get():
                while data:
                    data = data[stdin.write(data) :]

    def _read(self, stdout: IO[bytes]) -> None:
        with stdout:
            chunk = None
            while chunk != b"" and not self._stopped.is_set():
                chunk = stdout.read(_CHUNK)
                while not self._stopped.is_set():
                    with suppress(Full):
                        self._inbox.put(chunk, timeout=_TICK)
                        break

    def _listen(self, stderr: IO[bytes]) -> None:
        with stderr:
            while not self._stopped.is_set() and (chunk := stderr.read(_CHUNK)):
                self.stderr_bytes += len(chunk)
                self._stderr_tail = (self._stderr_tail + chunk)[-_TAIL:]

    def next_line(self, timeout: float) -> bytes:
        """The next line that is not blank."""
        deadline, received = time.monotonic() + timeout, 0
        while True:
            if blank := _BLANK.match(self._unread):
                self._unread = self._unread[blank.end() :]
            if max(received, self.stderr_bytes) > MAX_OUTPUT_BYTES:
                where = "output" if received > MAX_OUTPUT_BYTES else "error"
                raise Crash(f"it flooded standard {where} past {MAX_OUTPUT_BYTES >> 20} MiB")
            if (end := self._unread.find(b"\n")) >= 0:
                line, self._unread = bytes(self._unread[:end]), self._unread[end + 1 :]
                return line
            if time.monotonic() > deadline:
                if self._child.poll() is not None:
                    raise Crash(self._last_words())
                cause = "end each reply with a newline" if self._unread else "flush each reply"
                raise Hang(f"it gave no reply within {timeout:g} s; {cause}, or raise --timeout")
            try:
                chunk = self._inbox.get(timeout=_TICK)
            except Empty:
                if self._child.poll() is not None:  # a child of its own may hold the pipe open
                    deadline = min(deadline, time.monotonic() + _GRACE)
                continue
            if not chunk:
                raise Crash(self._last_words())
            self._unread += chunk
            received += len(chunk)

    def _last_words(self) -> str:
        try:
            status = self._child.wait(_GRACE)
        except subprocess.TimeoutExpired:
            return "it closed its standard output"
        self._threads[-1].join(_GRACE)
        how = f"exited with status {status}" if status >= 0 else f"was killed by signal {-status}"
        lines = [line.strip() for line in self._stderr_tail.decode(errors="replace").splitlines()]
        said = " | ".join(list(filter(None, lines))[-3:])[-300:]
        return f"it {how}" + (f"; its standard error ends {said!r}" if said else "")

    def stop(self, grace: float) -> None:
        """End its input, and then its whole process group."""
        try:
            self.outbox.put(b"")
            with suppress(subprocess.TimeoutExpired):
                self._child.wait(grace)
        finally:
            self._stopped.set()
            if sys.platform != "win32":
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(self._child.pid, signal.SIGKILL)
            self._child.kill()
            self._child.wait()
