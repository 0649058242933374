"""The cases of a check: the shipped vectors, fresh seeded ones, or a scenario of the user's."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from importlib.resources import files
from typing import Any, NamedTuple, TypeAlias

from ..arithmetic.rationals import Number, exact_text, integer, rational, to_digits
from ..errors import InputError, at, unknown
from ..files.scenario import DOMAINS, EXPERTS, LOSSES, Scenario, load_scenario, scenario_fields
from ..limits import MAX_FRESH_CASES
from ..setting.domains import Simplex
from .cases import EFLH, Dice, combinations, draw

FRESH_CASES = 12
PARTS: dict[str, Iterable[str]] = {
    "algorithm": EFLH,
    "expert": EXPERTS,
    "domain": DOMAINS,
    "loss": LOSSES,
}
_SENT_DIGITS = 30

Part: TypeAlias = tuple[str, str]  # such as ("expert", "ons")
Filters: TypeAlias = Mapping[str, str | Iterable[str] | None]


class Case(NamedTuple):
    id: str
    scenario: Scenario

    @property
    def parts(self) -> set[Part]:
        return _parts(scenario_fields(self.scenario, write=lambda q: q))


def _parts(fields: Mapping[str, Any]) -> set[Part]:
    fixed = {(kind, fields[kind]["name"]) for kind in ("algorithm", "expert", "domain")}
    return fixed | {("loss", loss["name"]) for loss in fields["losses"]}


def packaged(name: str) -> bytes:
    return files(__package__).joinpath(name).read_bytes()


def vectors(ids: Iterable[str] = ()) -> list[dict[str, Any]]:
    """The shipped vectors with these ids, or all of them."""
    by_id = {vector["id"]: vector for vector in json.loads(packaged("vectors.json"))["vectors"]}
    for name in ids:
        if name not in by_id:
            raise unknown("vector", name, by_id)
    return [by_id[name] for name in dict.fromkeys(ids) or by_id]


def _allowed(filters: Filters) -> set[Part]:
    allowed = set()
    for kind, known in PARTS.items():
        given = filters.get(kind) or known
        for name in ",".join([given] if isinstance(given, str) else given).split(","):
            if name not in known:
                raise unknown(kind, name, known)
            allowed.add((kind, name))
    return allowed


def select(
    filters: Filters, seed: object = 0, fresh: object = FRESH_CASES, ids: Iterable[str] = ()
) -> list[Case]:
    """The vectors that pass the filters, then fresh cases that do. Naming ids leaves those out."""
    allowed, ids = _allowed(filters), list(ids)
    count = 0 if ids else integer(fresh, "the number of fresh cases", 0, MAX_FRESH_CASES)
    cases = [
        Case(vector["id"], load_scenario(fields))
        for vector in vectors(ids)
        if _parts(fields := vector["scenario"]) <= allowed
    ]
    cases += _fresh(allowed, integer(seed, "seed", -(2**128), 2**128), count)
    if not cases:
        raise InputError("no case fits these filters")
    return cases


def _fresh(allowed: set[Part], seed: int, count: int) -> Iterator[Case]:
    recipes = [
        r
        for r in combinations()
        if set(zip(PARTS, (r.algorithm, r.expert, r.domain, *r.losses))) <= allowed
    ]
    for n in range(1, count + 1 if recipes else 0):
        dice = Dice(name := f"seed-{seed}-{n}")
        recipe = replace(dice.pick(recipes), rounds=dice.whole(12, 36))
        yield Case(name, draw(recipe, name)[0])


def _decimal(q: Number, direction: int = 0) -> Number:
    """q if it is a finite decimal. Otherwise cut short: toward 0, unless a direction is given."""
    if "/" not in exact_text(q):
        return q
    return rational(to_digits(q, _SENT_DIGITS, direction or (-1 if q > 0 else 1)))


def own_case(scenario: Scenario) -> Case:
    """A user's scenario, in the finite decimals that the protocol can carry."""
    setup = scenario.setup
    if not scenario.losses:
        raise InputError("the scenario has no losses, so there is nothing to check")
    fields = scenario_fields(scenario, _decimal)
    fields |= {"G": _decimal(setup.G, +1), "D": _decimal(setup.D, +1)}
    if isinstance(setup.domain, Simplex):
        fields["start"][-1] += 1 - sum(fields["start"])
    with at(f"with its fractions cut to {_SENT_DIGITS} digits for the protocol"):
        return Case("scenario", load_scenario(fields))
