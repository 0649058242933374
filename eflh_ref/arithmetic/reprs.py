"""Short reprs, for objects whose exact numbers would fill a screen."""

import numpy as np
from gmpy2 import mpq

from .formatting import brief

_ENTRIES_IN_A_REPR = 4


def sketch(value: object) -> str:
    """A value for a repr: a number to six digits, and only the start of a long list."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, float):
        return f"{value:.6g}"
    if type(value) is tuple or type(value) is list:
        shown = [sketch(entry) for entry in value[:_ENTRIES_IN_A_REPR]]
        if len(value) > _ENTRIES_IN_A_REPR:
            shown.append(f"… {len(value) - _ENTRIES_IN_A_REPR} more")
        return f"[{', '.join(shown)}]"
    return brief(value, 6) if isinstance(value, mpq) else repr(value)


def short_repr(owner: object, **fields: object) -> str:
    """A repr of `owner` that shows a sketch of each of `fields` that is not None.

    The fields default to its own, if it is a NamedTuple or a dataclass.
    """
    if not fields:
        names = getattr(owner, "_fields", None) or getattr(owner, "__dataclass_fields__", ())
        fields = {name: getattr(owner, name) for name in names if name != "name"}
    shown = (f"{name}={sketch(value)}" for name, value in fields.items() if value is not None)
    return f"{type(owner).__name__}({', '.join(shown)})"
