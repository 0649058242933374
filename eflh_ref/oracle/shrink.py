"""Making a failing scenario small: fewer rounds, fewer dimensions, plainer numbers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeAlias

from ..arithmetic.rationals import HALF
from ..errors import InputError
from ..scenario.format import Scenario, load_scenario, scenario_fields
from .compare import Divergence
from .vectors.cases import steady_trace, suits_floats

Fields: TypeAlias = dict[str, Any]

# Counts of work, so that the result is the same on any machine that finishes in time.
_MOST_TRIES, _MOST_ROUNDS = 120, 4_000


def truncated(scenario: Scenario, rounds: int) -> Scenario:
    return replace(scenario, losses=scenario.losses[:rounds])


def shrink(
    scenario: Scenario,
    found: Divergence,
    departs: Callable[[Scenario], Divergence | None],
    in_time: Callable[[], bool],
) -> tuple[Scenario, Divergence]:
    """Greedy. No step gives up a guard against failing by rounding alone."""
    scenario, tries, rounds = truncated(scenario, found.round), 0, 0
    guards = [guard for guard in (suits_floats, steady_trace) if guard(scenario)]
    improved = True
    while improved:
        improved = False
        for fields in _smaller(scenario_fields(scenario, write=lambda q: q)):
            tries, rounds = tries + 1, rounds + len(fields["losses"])
            if tries > _MOST_TRIES or rounds > _MOST_ROUNDS or not in_time():
                break
            try:
                attempt = load_scenario(fields)
            except InputError:
                continue
            if again := departs(attempt):
                attempt = truncated(attempt, again.round)
                if all(guard(attempt) for guard in guards):
                    scenario, found, improved = attempt, again, True
                    break
    return scenario, found


def _smaller(fields: Fields) -> Iterator[Fields]:
    losses, d = fields["losses"], len(fields["start"])
    yield from (_without_coordinate(fields, i) for i in range(d if d > 1 else 0))
    if fields["horizon"] > (shortest := max(2, len(losses))):
        yield fields | {"horizon": shortest}
    for plainer in ([losses[0]] * len(losses), [_whole(loss) for loss in losses]):
        if plainer != losses:
            yield fields | {"losses": plainer}
    for name in ("G", "D"):
        if fields[name].denominator != 1:
            yield fields | {name: fields[name] // 1 + 1}
    width = len(losses) // 2
    while width:
        for first in range(0, len(losses) - 1, width):
            yield fields | {"losses": losses[:first] + losses[first + width :]}
        width //= 2


def _without_coordinate(fields: Fields, i: int) -> Fields:
    def drop(part: Fields) -> Fields:
        return {k: v[:i] + v[i + 1 :] if isinstance(v, list) else v for k, v in part.items()}

    fewer = drop(fields)
    fewer["domain"] = drop(fields["domain"])
    if "dimension" in fewer["domain"]:  # a simplex
        fewer["domain"]["dimension"] -= 1
        fewer["start"][0] += fields["start"][i]
    return fewer | {"losses": list(map(drop, fields["losses"]))}


def _whole(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _whole(entry) for name, entry in value.items()}
    if isinstance(value, list):
        return list(map(_whole, value))
    return value if isinstance(value, str) else (value + HALF) // 1
