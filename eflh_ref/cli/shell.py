"""How a command behaves in a shell: one-line errors, exit statuses, closed pipes and progress."""

import argparse
import errno
import io
import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn, TypeVar

from ..errors import InputError

Item = TypeVar("Item")


class Parser(argparse.ArgumentParser):
    """An argument parser that reports a usage error like any other bad input."""

    def __init__(self, **options: Any) -> None:
        # No abbreviations: a later flag could make one that scripts rely on ambiguous.
        layout = argparse.RawDescriptionHelpFormatter
        super().__init__(formatter_class=layout, allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        """Raise an InputError, where argparse would print the usage and exit."""
        raise InputError(f"{message} (see {self.prog} --help)")


def guarded(program: str, command: Callable[[], int]) -> int:
    """Run `command`, and turn each way in which it can stop into an exit status.

    `program` is the name that begins an error message. If the reader closes the pipe, as `head`
    does, the command ends quietly with status 0. So a command that gives a verdict must print
    with `show`, which lets it go on to return that verdict.
    """
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # The shell has closed it, as with >&-.
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A narrow locale may lack ε.
    try:
        status = command()
        with _ignoring_a_closed_pipe():
            sys.stdout.flush()
        return status
    except InputError as error:
        remark(f"{program}: error: {' '.join(str(error).splitlines())}")
        return 2
    except OSError as error:
        discard_output()
        if is_closed_pipe(error):
            return 0
        remark(f"{program}: error: {error.strerror or error}")
        return 2
    except KeyboardInterrupt:
        return 128 + signal.SIGINT


def remark(line: str) -> None:
    """Print to standard error. If that is closed, the command goes on, and keeps its status."""
    try:
        print(line, file=sys.stderr, flush=True)
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())


def is_closed_pipe(error: OSError) -> bool:
    """Whether the error says that the reader of our output has gone."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def discard_output() -> None:
    """Send all further output nowhere. Otherwise Python fails again when it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def _ignoring_a_closed_pipe() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        discard_output()


def progress(items: Iterable[Item], total: int | None, unit: str) -> Iterable[Item]:
    """The same items, with a progress bar if standard error is a terminal.

    `total` is their number, if it is known, and `unit` is the name of one. The bar appears only
    once the work has taken a second.
    """
    if not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, total=total, unit=unit, delay=1, leave=False)


def say(line: str) -> None:
    """Print a line at once, above any progress bar. A closed pipe ends the command."""
    if sys.stdout.isatty() and sys.stderr.isatty():
        from tqdm import tqdm

        tqdm.write(line)
    else:
        print(line, flush=True)


def show(text: str, end: str = "\n") -> None:
    """Print a part of a verdict at once. The command goes on even if the pipe is closed."""
    with _ignoring_a_closed_pipe():
        print(text, end=end, flush=True)


def columns(
    rows: Iterable[Iterable[object]], justify: Callable[[str, int], str] = str.rjust
) -> str:
    """The rows as a table of aligned columns. `justify` pads a cell to a given width."""
    cells = [list(map(str, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells)]
    return "\n".join("  ".join(map(justify, row, widths)).rstrip() for row in cells)
