"""The one error that bad input raises, and the means to say where it lies."""

from collections.abc import Iterable
from difflib import get_close_matches

_SHOWN_LETTERS = 40
_SHOWN_CHOICES = 20


class InputError(ValueError):
    """Input that is malformed, contradicts itself, or is past a stated limit."""


class at:
    """Inside `with at("round 3")`, the message of any InputError is prefixed with "round 3: "."""

    def __init__(self, place: str) -> None:
        self.place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, InputError):
            raise InputError(f"{self.place}: {error}") from None


def quote(value: object) -> str:
    """A short, one-line rendering of a user's value, with control characters escaped."""
    if isinstance(value, str):
        return repr(value) if len(value) <= _SHOWN_LETTERS else f"{value[:_SHOWN_LETTERS]!r}..."
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    kind = "object" if isinstance(value, dict) else type(value).__name__  # JSON's word for a dict
    return f"an {kind}" if kind[0].lower() in "aeio" else f"a {kind}"


def unknown(what: str, value: object, choices: Iterable[str]) -> InputError:
    """The error for a `value` that is none of the `choices`. `what` is its kind, such as "loss".

    It suggests the likeliest spelling or, if none is close, lists the choices.
    """
    spellings = {choice.lower(): choice for choice in choices}
    typed = value[:_SHOWN_LETTERS].lower() if isinstance(value, str) else ""
    close = get_close_matches(typed, spellings, n=1)
    if close:
        hint = f"did you mean {spellings[close[0]]!r}?"
    else:
        shown = list(spellings.values())[:_SHOWN_CHOICES]
        if len(spellings) > _SHOWN_CHOICES:
            shown.append("…")
        hint = f"expected one of: {', '.join(shown)}"
    return InputError(f"unknown {what} {quote(value)}; {hint}")
