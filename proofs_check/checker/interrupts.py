"""Ctrl-C, while z3 is at work."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Hold Ctrl-C back until the block ends, which a limit on the solver's work makes soon.

    z3's Python wrapper would lose a KeyboardInterrupt in a destructor, or make another error of it.
    """
    if threading.current_thread() is not threading.main_thread():  # No other thread gets signals.
        yield
        return
    received = []
    handler = signal.signal(signal.SIGINT, lambda number, _: received.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if received:
            signal.raise_signal(signal.SIGINT)
