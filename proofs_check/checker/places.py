"""Places in the source, as a message names them."""

import sys

# These make a step for the code that calls them.
_HELPERS = ("proofs_check.checker.logic", "proofs_check.proofs.registry")


def place(module: str, line: int) -> str:
    """A line of a module, such as eflh_ref/paper/experts.py:45."""
    return f"{module.replace('.', '/')}.py:{line}"


def place_in_a_proof() -> str:
    """The line that is adding a step to a proof just now."""
    frame = sys._getframe(2)  # The two frames before it are this one and the step's constructor.
    while frame.f_back and frame.f_globals["__name__"] in _HELPERS:
        frame = frame.f_back
    return place(frame.f_globals["__name__"], frame.f_lineno)
