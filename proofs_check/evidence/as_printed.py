"""The parts of the paper that cannot be run as they stand, transcribed without repair."""

from collections.abc import Iterator

from gmpy2 import mpq

from eflh_ref.arithmetic.rationals import Vector
from eflh_ref.scenario.format import Scenario


def lifespans(t: int) -> list[int]:
    """Every lifespan that line 3 of Algorithm 1 gives the expert of round t."""
    if t % 2:
        return [4]
    levels = range(1, t.bit_length().bit_length() + 1)
    return [2 ** (2**k + 1) for k in levels if t % 2 ** (2**k - 1) == 0 and t % 2 ** (2**k + 1)]


def algorithm_3(scenario: Scenario) -> Iterator[Vector]:
    """The plays of Algorithm 3, with lines 5 to 7 as printed."""
    setup, game = scenario.setup, scenario.setup.game()
    schedule, arithmetic = setup.algorithm.schedule(game.T), game.arithmetic
    alpha = setup.algorithm.alpha  # type: ignore[attr-defined]
    experts = {life: setup.expert(game, life.l) for life in schedule.born(1)}
    w = dict.fromkeys(experts, mpq(1, len(experts)))
    for t, loss in enumerate(scenario.losses, 1):
        yield tuple(sum(w[j] * experts[j].x[c] for j in w) for c in range(len(game.start)))
        hat = {j: w[j] * arithmetic.exp(-alpha * loss.value(experts[j].x, arithmetic)) for j in w}
        total = sum(hat.values())
        w = {j: (1 - mpq(1, t + 1)) * hat[j] / total for j in hat if j.covers(t + 1)}
        experts = {j: experts[j].after(loss) for j in w}
        for life in schedule.born(t + 1):
            w[life], experts[life] = mpq(1, t + 1), setup.expert(game, life.l)
