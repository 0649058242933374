"""How far a candidate may differ from the reference. docs/oracle.md explains these figures.

A coordinate may be off by the tolerance times D, and a share by the tolerance itself.
"""

from gmpy2 import mpq

from ..arithmetic.formatting import brief
from ..arithmetic.parsing import rational
from ..arithmetic.rationals import Number
from ..errors import InputError
from .table.records import records

TOLERANCE = mpq(1, 10**9)
FLOAT32_TOLERANCE = mpq(1, 10**4)


def checked_tolerance(given: object, float32: bool) -> Number:
    """The tolerance that a user has given, or else the default for their floating-point format."""
    if given is None:
        return FLOAT32_TOLERANCE if float32 else TOLERANCE
    tolerance = rational(given, "tolerance")
    if not 0 <= tolerance < 1:
        raise InputError(
            f"tolerance is in units of D, so it must lie in [0, 1), not {brief(tolerance)}"
        )
    return tolerance


def tolerance_for(case_id: str, asked: Number) -> Number:
    """The tolerance of one case. A user who asks for less than the default gets just that."""
    if asked < TOLERANCE or case_id not in records():
        return asked
    return max(asked, records()[case_id].tolerance)
