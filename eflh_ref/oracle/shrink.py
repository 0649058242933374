"""Making a failing scenario small: fewer rounds, fewer dimensions, plainer numbers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeAlias

from ..arithmetic.rationals import HALF
from ..errors import InputError
from ..scenario.format import Scenario, load_scenario, scenario_fields
from .compare import Divergence
from .stability import numpy_engine_passes, stable_trace

Fields: TypeAlias = dict[str, Any]

# These limit the work, so that the result is the same on any machine that finishes in time.
_MOST_TRIES = 120
_MOST_ROUNDS_IN_ALL = 4_000


def truncated(scenario: Scenario, rounds: int) -> Scenario:
    """The scenario's first rounds."""
    return replace(scenario, losses=scenario.losses[:rounds])


def shrink(
    scenario: Scenario,
    found: Divergence,
    divergence_in: Callable[[Scenario], Divergence | None],
    in_time: Callable[[], bool],
) -> tuple[Scenario, Divergence]:
    """A smaller scenario on which the candidate is wrong, and its divergence there.

    `found` is the divergence in `scenario`, and `divergence_in` plays another scenario against the
    candidate. The first change that keeps the failure is taken, over and over, while `in_time()`
    holds. No change may make a game that was fair to floating point unfair.
    """
    scenario = truncated(scenario, found.round)
    conditions = [holds for holds in (numpy_engine_passes, stable_trace) if holds(scenario)]
    tries = 0
    rounds_played = 0
    has_shrunk = True
    while has_shrunk:
        has_shrunk = False
        for fields in _simpler(scenario_fields(scenario, write=lambda q: q)):
            tries += 1
            rounds_played += len(fields["losses"])
            if tries > _MOST_TRIES or rounds_played > _MOST_ROUNDS_IN_ALL or not in_time():
                break
            try:
                attempt = load_scenario(fields)
            except InputError:
                continue
            found_again = divergence_in(attempt)
            if not found_again:
                continue
            attempt = truncated(attempt, found_again.round)
            if all(holds(attempt) for holds in conditions):
                scenario, found = attempt, found_again
                has_shrunk = True
                break
    return scenario, found


def _simpler(fields: Fields) -> Iterator[Fields]:
    """The scenarios that are one change simpler. Some of them may not be valid."""
    losses = fields["losses"]
    dimension = len(fields["start"])
    if dimension > 1:
        for i in range(dimension):
            yield _without_coordinate(fields, i)
    shortest_horizon = max(2, len(losses))
    if fields["horizon"] > shortest_horizon:
        yield fields | {"horizon": shortest_horizon}
    for plainer in ([losses[0]] * len(losses), _in_whole_numbers(losses)):
        if plainer != losses:
            yield fields | {"losses": plainer}
    for name in ("G", "D"):
        if fields[name].denominator != 1:
            yield fields | {name: fields[name] // 1 + 1}
    rounds_to_drop = len(losses) // 2
    while rounds_to_drop:
        for first in range(0, len(losses) - 1, rounds_to_drop):
            yield fields | {"losses": losses[:first] + losses[first + rounds_to_drop :]}
        rounds_to_drop //= 2


def _without_coordinate(fields: Fields, i: int) -> Fields:
    """The scenario with coordinate i left out of every vector."""

    def without_it(part: Fields) -> Fields:
        vectors = {name: value for name, value in part.items() if isinstance(value, list)}
        return part | {name: vector[:i] + vector[i + 1 :] for name, vector in vectors.items()}

    smaller = without_it(fields)
    smaller["domain"] = without_it(fields["domain"])
    smaller["losses"] = list(map(without_it, fields["losses"]))
    if smaller["domain"]["name"] == "simplex":
        smaller["domain"]["dimension"] -= 1
        smaller["start"][0] += fields["start"][i]
    return smaller


def _in_whole_numbers(value: Any) -> Any:
    """The same fields, with every number rounded to the nearest whole one."""
    if isinstance(value, dict):
        return {name: _in_whole_numbers(entry) for name, entry in value.items()}
    if isinstance(value, list):
        return list(map(_in_whole_numbers, value))
    return value if isinstance(value, str) else (value + HALF) // 1
