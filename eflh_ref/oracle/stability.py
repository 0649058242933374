"""Whether a game is fair to a program that works in floating point.

A game is not fair if a gradient is taken near a kink, where the least rounding error flips it, or
if the game amplifies rounding errors from round to round.
"""

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq

from ..arithmetic.rationals import Number, Vector
from ..arithmetic.rounding import Rounded
from ..arithmetic.vectors import dot, norm_squared
from ..errors import InputError
from ..learner.setup import Setup
from ..protocol.replies import Reply
from ..scenario.format import Scenario
from ..scenario.run import Round, rounds_of, run
from .accuracy import MARGIN, largest_error
from .compare import first_divergence
from .tolerances import TOLERANCE

_CLEARANCE = mpq(1, 1000)  # between a kink and any point where a gradient is taken, in units of D
_COARSE_BITS = 40
_MOST_BITS_LOST = 8


def could_be_rounding(scenario: Scenario, gap: Number) -> bool:
    """Whether a correct program could differ from the reference by gap·D in this scenario."""
    if stable_trace(scenario) is None or not numpy_engine_passes(scenario):
        return True
    return bool(gap <= MARGIN * largest_error(scenario))


def stable_trace(scenario: Scenario) -> list[Round] | None:
    """The trace; or None if a gradient is taken near a kink, or a run in 40 bits strays from it."""
    setup = scenario.setup
    trace = list(run(scenario))
    for record, loss in zip(trace, scenario.losses):
        points = [expert.x for expert in record.experts]
        if not is_clear_of_the_kink(loss, setup, record.x, points):
            return None
    coarse = setup.start_playing(Rounded(_COARSE_BITS, setup.start, setup.G, setup.D))
    replies = (Reply(record.x, record.experts) for record in rounds_of(coarse, scenario.losses))
    # Every share is rounded, so each hundred experts are allowed as much error again.
    hundreds = max(len(record.experts) for record in trace) // 100
    allowed = (1 + hundreds) * mpq(2) ** (_MOST_BITS_LOST - _COARSE_BITS)
    return None if first_divergence(setup, trace, replies, allowed) else trace


def is_clear_of_the_kink(
    loss: Any, setup: Setup, play: Vector, expert_points: Sequence[Vector], by: Number = _CLEARANCE
) -> bool:
    """Whether every point at which a round takes a gradient is more than by·D from any kink."""
    if not loss.has_kink or not any(loss.a):  # With a = 0, the loss is constant.
        return True
    points = [play] if setup.algorithm.is_reduction else expert_points
    least_square = norm_squared(loss.a) * (by * setup.D) ** 2
    return all((dot(loss.a, x) - loss.y) ** 2 > least_square for x in points)


def numpy_engine_passes(scenario: Scenario) -> bool:
    """Whether real floats agree with the reference. They keep a tiny step that any grid loses."""
    if scenario.setup.algorithm.is_baseline:
        return True  # The engine has no baselines, so it cannot object.
    try:
        replies = [Reply(record.x, record.experts) for record in run(scenario, "numpy")]
    except InputError:
        return False
    return first_divergence(scenario.setup, run(scenario), replies, TOLERANCE) is None
