"""The parts of the paper that cannot be run as they stand, transcribed without repair."""

from collections.abc import Iterator

from gmpy2 import mpq

from eflh_ref.arithmetic.rationals import Vector
from eflh_ref.arithmetic.vectors import weighted_sum
from eflh_ref.scenario.format import Scenario


def lifespans(t: int) -> list[int]:
    """Every lifespan that line 3 of Algorithm 1 gives the expert of round t."""
    if t % 2:
        return [4]
    levels = range(1, t.bit_length().bit_length() + 1)
    periods = [2 ** (2**k - 1) for k in levels]
    # The printed rule asks that the period divides t, and that four times the period does not.
    return [4 * period for period in periods if t % period == 0 and t % (4 * period) != 0]


def algorithm_3(scenario: Scenario) -> Iterator[Vector]:
    """The plays of Algorithm 3, with lines 5 to 7 as printed."""
    setup = scenario.setup
    game = setup.game()
    arithmetic = game.arithmetic
    schedule = setup.algorithm.schedule(game.T)
    alpha = setup.algorithm.alpha  # type: ignore[attr-defined]
    experts = {life: setup.expert(game, life.l) for life in schedule.born(1)}
    w = dict.fromkeys(experts, mpq(1, len(experts)))
    for t, loss in enumerate(scenario.losses, 1):
        # Line 5 does not divide by the sum of the weights.
        yield weighted_sum([w[j] for j in w], [experts[j].x for j in w])
        # Line 6 divides by a sum that includes the experts that are about to die.
        hat = {j: w[j] * arithmetic.exp(-alpha * loss.value(experts[j].x, arithmetic)) for j in w}
        total = sum(hat.values())
        # Line 7 sets 1/(t + 1) aside, whether or not an expert is born.
        w = {j: (1 - mpq(1, t + 1)) * hat[j] / total for j in hat if j.covers(t + 1)}
        experts = {j: experts[j].after(loss) for j in w}
        for life in schedule.born(t + 1):
            w[life] = mpq(1, t + 1)
            experts[life] = setup.expert(game, life.l)
