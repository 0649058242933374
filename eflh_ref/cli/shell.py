"""Manners in a shell: one-line errors, exit statuses, closed pipes and progress bars."""

import argparse
import errno
import io
import os
import signal
import sys
from collections.abc import Callable, Iterable
from typing import Any, NoReturn, TypeVar

from ..errors import InputError

Item = TypeVar("Item")


class Parser(argparse.ArgumentParser):
    """Reports a usage error like any other bad input."""

    def __init__(self, **options: Any) -> None:
        # No abbreviations: a later flag could make one that scripts rely on ambiguous.
        layout = argparse.RawDescriptionHelpFormatter
        super().__init__(formatter_class=layout, allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def guarded(program: str, command: Callable[[], int]) -> int:
    """Run a command, and turn each way in which it can stop into an exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a narrow locale may lack ε
    try:
        status = command()
        sys.stdout.flush()
        return status
    except InputError as error:
        print(f"{program}: error: {' '.join(str(error).splitlines())}", file=sys.stderr)
        return 2
    except OSError as error:
        discard_output()
        if is_closed_pipe(error):
            return 0
        print(f"{program}: error: {error.strerror or error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 128 + signal.SIGINT


def is_closed_pipe(error: OSError) -> bool:
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def discard_output() -> None:
    """Otherwise Python fails again when it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def progress(items: Iterable[Item], total: int | None, unit: str) -> Iterable[Item]:
    """A bar on standard error, if that is a terminal and the work takes over a second."""
    if not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, total=total, unit=unit, delay=1, leave=False)


def say(line: str) -> None:
    """Print at once, and above any progress bar."""
    if sys.stdout.isatty() and sys.stderr.isatty():
        from tqdm import tqdm

        tqdm.write(line)
    else:
        print(line, flush=True)


def show(text: str, end: str = "\n") -> None:
    try:
        print(text, end=end, flush=True)
    except OSError as error:  # a closed pipe must not turn a failure into a pass
        if not is_closed_pipe(error):
            raise
        discard_output()


def columns(
    rows: Iterable[Iterable[object]], justify: Callable[[str, int], str] = str.rjust
) -> str:
    cells = [list(map(str, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells)]
    return "\n".join("  ".join(map(justify, row, widths)).rstrip() for row in cells)
