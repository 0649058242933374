"""How long work tells a caller of its progress."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

# A progress reporter, such as a wrapper around tqdm. It is called with the steps of the work, their
# number if that is known, and the name of one step. It returns the same steps, to be looped over.
Progress: TypeAlias = Callable[[Iterable[Any], int | None, str], Iterable[Any]]


def no_progress(steps: Iterable[Any], total: int | None, unit: str) -> Iterable[Any]:
    """The default reporter, which shows nothing."""
    return steps
