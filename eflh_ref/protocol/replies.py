"""One round as another implementation shows it: a reply to `predict`, or a line of a log."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

from ..arithmetic.parsing import integer, rational, vector
from ..arithmetic.rationals import Vector
from ..errors import InputError, at, quote
from ..learner.learner import ExpertState

_LARGEST_ROUND = 10**1001  # past any lifespan in the longest horizon


class Reply(NamedTuple):
    """What a candidate showed in one round."""

    x: Vector
    experts: Sequence[ExpertState] | None = None


def read_reply(fields: Mapping[str, Any], d: int) -> Reply:
    """The fields of a reply to `predict`, or of a line of a log, in a game of dimension d."""
    if "x" not in fields:
        raise InputError('the field "x" is missing')
    x = read_point(fields["x"], d)
    listed = fields.get("experts")
    if listed is None:
        return Reply(x)
    if not isinstance(listed, list | tuple):
        raise InputError(f"experts must be a list, not {quote(listed)}")
    states = []
    for i, entry in enumerate(listed):
        with at(f"experts[{i}]"):
            states.append(_read_expert(entry, d))
    return Reply(x, states)


def read_point(value: Any, d: int) -> Vector:
    """A point of dimension d, as a list, an array, or in one dimension a bare number."""
    # R and MATLAB write a vector of length 1 as a bare number.
    if getattr(value, "ndim", None) == 0:
        value = value.item()
    x = vector([value] if isinstance(value, str | Real | Decimal) else value, "x")
    if len(x) != d:
        raise InputError(f"x has dimension {len(x)}, but the domain has {d}")
    return x


def _read_expert(entry: Any, d: int) -> ExpertState:
    """One entry of `experts`, in a game of dimension d."""
    fields = entry._asdict() if isinstance(entry, ExpertState) else entry
    if not isinstance(fields, Mapping) or not set(ExpertState._fields) <= set(fields):
        raise InputError(f"an expert needs the fields {', '.join(ExpertState._fields)}")
    born, level, lifespan = (
        integer(fields[name], name, 0, _LARGEST_ROUND) for name in ("born", "level", "lifespan")
    )
    share = rational(fields["share"], "share")
    return ExpertState(born, level, lifespan, share, read_point(fields["x"], d))
