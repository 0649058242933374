"""How the NumPy engine notices a number that is out of the range of floats, and what it says."""

from collections.abc import Callable
from contextvars import Context
from typing import Any

import numpy as np

from ..arithmetic.exact import to_float
from ..arithmetic.formatting import brief
from ..arithmetic.rationals import Number
from ..errors import InputError
from ..learner.setup import Setup

ADVICE = "rescale the data and the domain to sizes near 1, or use the exact engine"

# NumPy keeps its handling of errors in the context. `np.errstate` would set it anew in each round,
# at the cost of half a round of plain gradient descent.
_QUIET = Context()
_QUIET.run(np.seterr, all="ignore")


def quietly(function: Callable[..., Any], *arguments: Any) -> Any:
    """`function(*arguments)`, with the processor's floating-point flags ignored.

    BLAS may fail to raise a flag, and some builds raise false ones. So an overflow is judged by its
    result: infinity or NaN reaches the play, or is checked for where it could vanish on the way.
    """
    return _QUIET.copy().run(function, *arguments)  # Threads cannot share one context.


def as_float(q: Number, name: str) -> float:
    """The float nearest to q. If there is none, the error calls q `name`."""
    try:
        return to_float(q)
    except InputError:
        raise InputError(
            f"{name} = {brief(q, 3)} is too large for floating point; {ADVICE}"
        ) from None


def beyond_floats(setup: Setup) -> InputError:
    """The error for an overflow, or a division by a number that was rounded to 0."""
    return InputError(f"the numbers are beyond floating point, with {_scales(setup)}; {ADVICE}")


def alpha_too_small(setup: Setup, alpha: Number) -> InputError:
    """The error for an alpha with which the first matrix of ONS, I/(β·D)², overflows."""
    return InputError(
        f"alpha = {brief(alpha, 3)} is too small for ONS in floating point. The largest alpha that "
        f"the losses allow falls quickly as the features grow, and their scale gives "
        f"{_scales(setup)}. Rescale the features to about 1, shrink the domain, or use the "
        "algorithm basic or full with the expert ogd, which need no alpha"
    )


def _scales(setup: Setup) -> str:
    return (
        f"gradient norms up to G = {brief(setup.G, 3)} "
        f"on a domain of diameter D = {brief(setup.D, 3)}"
    )
