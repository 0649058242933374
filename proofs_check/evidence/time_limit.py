"""A limit on evidence that runs `eflh_ref`, where a wrong edit could make a loop endless."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# This is processor time, which a busy machine does not use up. No piece of evidence needs a tenth.
seconds = 30


def _give_up(*_: object) -> None:
    """Stop whatever is running. The check has now failed, so any later evidence gets less time."""
    global seconds
    spent, seconds = seconds, 1
    raise TimeoutError(f"the code was still running after {spent} s of processor time")


@contextmanager
def time_limit() -> Iterator[None]:
    """Raise TimeoutError if the block takes too long. Windows has no such timer, nor do threads."""
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGVTALRM, _give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)
