"""The cases of a check: the shipped vectors, fresh seeded ones, or a scenario of the user's."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from importlib.resources import files
from typing import Any, NamedTuple, TypeAlias

from ..arithmetic.rationals import Number, exact_text, integer, rational, to_digits
from ..errors import InputError, at, unknown
from ..limits import MAX_FRESH_CASES
from ..scenario.format import DOMAINS, EXPERTS, LOSSES, Scenario, load_scenario, scenario_fields
from ..setting.domains import Simplex
from .compare import FLOAT32_TOLERANCE, TOLERANCE
from .vectors.cases import NOT_BASELINES, Dice, Recipe, attempt, combinations, draw, is_ordinary
from .vectors.stress import LONG

FRESH_CASES = 12
PARTS: dict[str, Iterable[str]] = {
    "algorithm": NOT_BASELINES,
    "expert": EXPERTS,
    "domain": DOMAINS,
    "loss": LOSSES,
}
# A candidate that was written before these existed must never meet them unasked.
ON_REQUEST = {("algorithm", "surrogate"), ("loss", "pinball"), ("loss", "ridge")}
KINDS = {
    "projection": "hard projections",
    "capacity": "many experts and coordinates",
    "horizon": "huge horizons",
    "scale": "G and D far from 1",
    "offset": "domains far from 0",
    "overflow": "overflow",
    "memory": "tiny weights",
    "degenerate": "zero gradients",
    "long": "long games (--long)",
}
RESCALED = ("scale", "offset")
BEYOND_SINGLE = (*RESCALED, "horizon", "overflow", "memory", "long")
_DELICATE = ("offset", "memory")  # binary64 is only some tenfold within the default tolerance
_SINGLE_FROM = FLOAT32_TOLERANCE / 10
_SENT_DIGITS = 30

Part: TypeAlias = tuple[str, str]  # such as ("expert", "ons")
Filters: TypeAlias = Mapping[str, str | Iterable[str] | None]


class Case(NamedTuple):
    id: str
    scenario: Scenario

    @property
    def kind(self) -> str:
        return self.id.partition("-")[0]

    @property
    def parts(self) -> set[Part]:
        return _parts(scenario_fields(self.scenario, write=lambda q: q))


def _parts(fields: Mapping[str, Any]) -> set[Part]:
    parts = {(kind, fields[kind]["name"]) for kind in PARTS if kind in fields}
    parts |= {("loss", "ridge") for loss in fields["losses"] if "ridge" in loss}
    return parts | {("loss", loss["name"]) for loss in fields["losses"]}


def packaged(name: str) -> bytes:
    return files(__package__).joinpath("vectors", name).read_bytes()


def vectors(ids: Iterable[str] = ()) -> list[dict[str, Any]]:
    """The shipped vectors with these ids, or all of them."""
    by_id = {vector["id"]: vector for vector in json.loads(packaged("vectors.json"))["vectors"]}
    for name in ids:
        if name not in by_id:
            raise unknown("vector", name, by_id)
    return [by_id[name] for name in dict.fromkeys(ids) or by_id]


def _allowed(filters: Filters, ridge: bool) -> set[Part]:
    allowed = {("loss", "ridge")} if ridge else set()
    for kind, known in PARTS.items():
        given = filters.get(kind) or [name for name in known if (kind, name) not in ON_REQUEST]
        for name in ",".join([given] if isinstance(given, str) else given).split(","):
            if name not in known:
                raise unknown(kind, name, known)
            allowed.add((kind, name))
    return allowed


def select(
    filters: Filters,
    seed: object = 0,
    fresh: object = FRESH_CASES,
    ids: Iterable[str] = (),
    *,
    tolerance: Number = TOLERANCE,
    ridge: bool = False,
    long: bool = False,
    released: bool = False,
) -> list[Case]:
    """The vectors that pass the filters, then fresh cases that do. Naming ids leaves those out."""
    allowed, ids = _allowed(filters, ridge), list(ids)
    if long and (released or ids or tolerance >= _SINGLE_FROM):
        raise InputError("--long goes with neither --released, --id nor single precision")
    count = 0 if ids else integer(fresh, "the number of fresh cases", 0, MAX_FRESH_CASES)
    # Kinds in which a right program could miss this tolerance.
    unfit = BEYOND_SINGLE if tolerance >= _SINGLE_FROM else _DELICATE * (tolerance < TOLERANCE)
    chosen = [
        vector
        for vector in vectors(ids)
        if _parts(vector["scenario"]) <= (allowed | ON_REQUEST if ids else allowed)
        and (ids or not vector["id"].startswith(unfit))
        and (not released or is_ordinary(vector["id"]))
    ]
    cases = [Case(vector["id"], load_scenario(vector["scenario"])) for vector in chosen]
    cases += _fresh(allowed, integer(seed, "seed", -(2**128), 2**128), count)
    for name, recipe in LONG.items() if long else ():
        if _fits(recipe, allowed):
            cases.append(Case(name, attempt(recipe, Dice(name))))
    if not cases:
        raise InputError("no case fits these filters")
    return cases


def _fits(r: Recipe, allowed: set[Part]) -> bool:
    return set(zip(PARTS, (r.algorithm, r.expert, r.domain, *r.losses))) <= allowed


def _fresh(allowed: set[Part], seed: int, count: int) -> Iterator[Case]:
    recipes = [recipe for recipe in combinations() if _fits(recipe, allowed)]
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
