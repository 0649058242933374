"""How long work tells a caller of its progress."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

# It gets the steps, their number if that is known, and their name. It hands the steps on.
Watch: TypeAlias = Callable[[Iterable[Any], int | None, str], Iterable[Any]]


def unwatched(steps: Iterable[Any], total: int | None, unit: str) -> Iterable[Any]:
    return steps
