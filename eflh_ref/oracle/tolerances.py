"""How far a candidate may differ from the reference. docs/oracle.md explains these figures.

A coordinate may be off by the tolerance times D, and a share by the tolerance itself.
"""

from gmpy2 import mpq

from ..arithmetic.formatting import brief
from ..arithmetic.parsing import rational
from ..arithmetic.rationals import Number
from ..errors import InputError

TOLERANCE = mpq(1, 10**9)
FLOAT32_TOLERANCE = mpq(1, 10**4)

# The cases that amplify the errors which a correct program may make, each with the tolerance that
# `accuracy.needed_tolerance` finds for it. The tests derive them again.
WIDER_TOLERANCES = {
    "projection-box-skewed": mpq("6e-9"),
    "projection-ball-skewed": mpq("5e-9"),
    "projection-simplex-skewed": mpq("2e-9"),
    "memory-ogd-anytime-comeback": mpq("2e-5"),
    "memory-ons-comeback": mpq("2e-6"),
    "memory-sudden-fall": mpq("6e-7"),
    "long-basic-level-4": mpq("2e-9"),
    "long-full": mpq("2e-9"),
    "long-ons-box": mpq("3e-8"),
    "long-ons-ball": mpq("3e-8"),
    "long-ons-simplex": mpq("2e-8"),
    "surrogate-lambda-ball": mpq("2e-9"),
    "surrogate-lambda-ball-absolute": mpq("3e-9"),
    "surrogate-lambda-simplex-absolute": mpq("3e-9"),
}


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
    if asked < TOLERANCE or case_id not in WIDER_TOLERANCES:
        return asked
    return max(asked, WIDER_TOLERANCES[case_id])
