"""What a pass covered, and what it did not. Both are read off the cases that passed."""

from collections import Counter
from collections.abc import Sequence

from ..arithmetic.formatting import brief, to_digits
from ..arithmetic.parsing import rational
from ..arithmetic.rationals import Number
from ..scenario.format import Scenario
from .suite import KINDS, OWN, PARTS, RIDGE, Case


def covered(passed: Sequence[Case]) -> list[str]:
    """The range of each size in these cases, in words."""
    if not passed:
        return []
    scenarios = [case.scenario for case in passed]
    setups = [scenario.setup for scenario in scenarios]
    epsilons = [s.algorithm.epsilon for s in setups if hasattr(s.algorithm, "epsilon")]
    values = {
        "d": [setup.domain.dimension for setup in setups],
        "G": [setup.G for setup in setups],
        "D": [setup.D for setup in setups],
        "ε": epsilons,
        "horizon": [setup.horizon for setup in setups],
    }
    ranges = [f"{name} {_range(numbers)}" for name, numbers in values.items() if numbers]
    rounds = max(len(scenario.losses) for scenario in scenarios)
    experts = max(map(_most_experts, scenarios))
    farthest = max(max(map(abs, setup.start)) / setup.D for setup in setups)
    largest = f"up to {rounds:,} rounds, {experts:,} experts and {_short(farthest, -1)}·D from 0"
    return [*ranges, largest]


def not_covered(passed: Sequence[Case]) -> list[str]:
    """The parts and the kinds of case that none of these cases has, in words."""
    if [case.id for case in passed] == [OWN]:
        return ["any other game"]
    parts_seen = {part for case in passed for part in case.parts}
    every_part = [*((kind, name) for kind, names in PARTS.items() for name in names), RIDGE]
    parts = [name for kind, name in every_part if (kind, name) not in parts_seen]
    kinds_seen = {case.kind for case in passed}
    kinds = [words for kind, words in KINDS.items() if kind not in kinds_seen]
    lists = [", ".join(names) for names in (parts, kinds) if names]
    return [*lists, "anything past those ranges"]


def _most_experts(scenario: Scenario) -> int:
    """The largest number of experts that are alive in any one round of the scenario."""
    setup = scenario.setup
    schedule = setup.algorithm.schedule(setup.horizon)
    deaths: Counter[int] = Counter()
    alive = 0
    most = 0
    for t in range(1, len(scenario.losses) + 1):
        newborn = schedule.born(t)
        deaths.update(t + life.lifespan for life in newborn)
        alive += len(newborn) - deaths[t]
        most = max(most, alive)
    return most


def _range(values: Sequence[Number]) -> str:
    """From the least value to the greatest. A wide range is rounded inward, so it stays true."""
    low, high = min(values), max(values)
    if low == high:
        return _short(low, 0)
    inward = 1 if high > 2 * low else 0
    return f"{_short(low, inward)} to {_short(high, -inward)}"


def _short(q: Number, direction: int) -> str:
    """A small count in full, and any other number to two digits: up (+1), down (−1) or nearest."""
    if isinstance(q, int) and q < 10**6:
        return f"{q:,}"
    rounded = to_digits(rational(q), 2, direction)
    if -3 <= rounded.adjusted() < 4:
        return brief(rational(rounded), 2)
    return f"{rounded:e}".replace("e+", "e")
