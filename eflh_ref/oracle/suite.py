"""The cases of a check: vectors, games of the table, fresh games, or a scenario of the user's."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from importlib import resources
from typing import Any, TypeAlias

from gmpy2 import mpq

from ..arithmetic.formatting import exact_text, to_digits
from ..arithmetic.parsing import integer, rational
from ..arithmetic.rationals import Number
from ..errors import InputError, at, unknown
from ..limits import MAX_FRESH_CASES
from ..scenario.format import DOMAINS, EXPERTS, LOSSES, Scenario, load_scenario, scenario_fields
from ..setting.domains import Simplex
from .drawing import GameSpec, RandomSource, combinations, draw_stable
from .mistakes.mistake import ANY_ALGORITHM, PAPERS_ALGORITHMS
from .styles import OTHER_STYLES, PLAIN, Style
from .table.games import games
from .table.records import Cell, Record, records
from .tolerances import FLOAT32_TOLERANCE, TOLERANCE, tolerance_for

Part: TypeAlias = tuple[str, str]  # such as ("expert", "ons")
Filters: TypeAlias = Mapping[str, str | Iterable[str] | None]
StoredVector: TypeAlias = dict[str, Any]  # an entry of a file of vectors

FRESH = "seed"  # the first word in the id of a fresh case
FRESH_CASES = 12
OWN = "scenario"  # the id of a user's own case
# A file of vectors never changes once it is released, so new vectors go in a new file.
VECTOR_FILES = ("vectors.json", "vectors-0.2.json", "vectors-0.3.json")
SCHEMA_FILE = "vectors.schema.json"
STORED_PLACES = 30  # of each play in those files
STORED_ERROR = mpq(1, 2 * 10**STORED_PLACES)

# What a game is made of. A filter chooses among the names of one kind of part.
PARTS: dict[str, Iterable[str]] = {
    "algorithm": ANY_ALGORITHM,
    "expert": EXPERTS,
    "domain": DOMAINS,
    "loss": LOSSES,
}
RIDGE = ("loss", "ridge")
WARM = ("option", "warm_start")
# A correct candidate need not know these, so it must never meet them unasked.
ON_REQUEST = {("algorithm", "surrogate"), ("loss", "pinball"), RIDGE, WARM}

# The id of a case begins with its kind. These kinds need many printed digits, and binary64.
NEED_MANY_DIGITS = ("scale", "offset", "digits")
NEED_BINARY64 = (*NEED_MANY_DIGITS, "horizon", "overflow", "memory", "long")
# The kinds in which binary64 itself comes within a factor of 100 of the default tolerance.
_NEED_THE_DEFAULT_TOLERANCE = ("offset", "memory")
_SINGLE_PRECISION_FROM = FLOAT32_TOLERANCE / 10  # a tolerance

_SENT_DIGITS = 30  # of a fraction such as 1/3 in a user's scenario
_MOST_ROUNDS_IN_OTHER_STYLES = 24
# Amounts of a record's `work`: that of a fresh case, and the most that a default check spends on
# the table's games.
_LITTLE_WORK = 5_000
_WORK_BY_DEFAULT = 165_000


@dataclass(frozen=True)
class Case:
    """A game to play against a candidate."""

    id: str
    game: Scenario | Callable[[], Scenario]  # A function saves making a game that is never played.
    style: Style = PLAIN
    stored_plays: Sequence[Sequence[str]] = field(default=(), repr=False)  # if it is a vector
    aimed_at: str | None = None  # the mistake that the vector is known to catch
    if_announced: bool = False  # whether only a candidate that announces warm starts is sent it

    @cached_property
    def scenario(self) -> Scenario:
        """The game."""
        return self.game() if callable(self.game) else self.game

    @property
    def record(self) -> Record:
        """What was measured of the game. Nothing was, if it is fresh or a user's own."""
        return records().get(self.plain_id, Record(_LITTLE_WORK, TOLERANCE))

    @property
    def kind(self) -> str:
        """The first word of its id."""
        return self.id.partition("-")[0]

    @property
    def plain_id(self) -> str:
        """The id of the same game in the plain style."""
        return self.id.removeprefix(f"{self.style.name}-")

    @cached_property
    def parts(self) -> set[Part]:
        """Its algorithm, expert and domain, and each kind of loss in it."""
        losses: Any = self.scenario.losses
        one_of_each = {(loss.name, bool(loss.ridge)): loss for loss in losses}
        return _parts(scenario_fields(replace(self.scenario, losses=tuple(one_of_each.values()))))


def is_ordinary(case_id: str) -> bool:
    """Whether `eflh check --released` runs this case.

    It runs the ordinary vectors, whose ids begin with an algorithm's name, and the games that are
    drawn from a seed, whose ids begin with "seed".
    """
    return case_id.removeprefix("warm-").startswith((*PAPERS_ALGORITHMS, FRESH))


def can_be_named(case_id: str) -> bool:
    """Whether `--id` can ask for the case. It cannot for a fresh one."""
    return not case_id.startswith(FRESH)


def packaged(name: str) -> bytes:
    """The contents of one of the `VECTOR_FILES`, or of the `SCHEMA_FILE`."""
    return resources.files(__package__).joinpath("vectors", name).read_bytes()


@cache
def _vectors_in(name: str) -> list[StoredVector]:
    return list(json.loads(packaged(name))["vectors"])


def vectors(ids: Iterable[str] = (), files: Iterable[str] = VECTOR_FILES) -> list[StoredVector]:
    """The vectors of these files that have these ids; or all of them, if no id is given."""
    every = [vector for name in files for vector in _vectors_in(name)]
    by_id = {vector["id"]: vector for vector in every}
    wanted = dict.fromkeys(ids) or by_id
    for name in wanted:
        if name not in by_id:
            raise unknown("vector", name, by_id)
    return [by_id[name] for name in wanted]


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
    all: bool = False,
    warm_start: bool = False,
) -> list[Case]:
    """The cases of a check, in the order in which they are played.

    `filters` has the names to keep for some kinds of `PARTS`. `fresh` games are drawn from `seed`.
    With `ids`, only those cases are chosen. `tolerance` leaves out the kinds in which a correct
    program could miss it. The switches are the flags of `eflh check` that have their names.
    """
    ids = list(ids)
    is_single_precision = tolerance >= _SINGLE_PRECISION_FROM
    if all and (released or ids):
        raise InputError("--all goes with neither --released nor --id")
    if long and (released or ids or is_single_precision):
        raise InputError("--long goes with neither --released, --id nor single precision")
    allowed = _allowed_parts(filters, ridge, all)
    seed = integer(seed, "seed", -(2**128), 2**128)

    if ids:
        named = [_case_by_id(name) for name in dict.fromkeys(ids)]
        cases = [case for case in named if case.parts <= allowed | ON_REQUEST]
        cases = [case for case in cases if is_ordinary(case.id) or not released]
        cases = [case for case in cases if WARM in case.parts or not warm_start]
    else:

        def having(start: set[Part]) -> list[Case]:
            """The vectors and games of the table that have a warm start, or that have none."""

            def fits(parts: set[Part]) -> bool:
                return parts - allowed == start

            stored = [_stored_case(one) for one in vectors() if fits(_parts(one["scenario"]))]
            stored = [case for case in stored if case.kind not in _kinds_left_out(tolerance)]
            if released:
                return [case for case in stored if is_ordinary(case.id)]
            in_use = [game for game in games().values() if game.id in records()]
            drawn = [_table_case(game.id) for game in in_use if fits(_parts_of_spec(game.spec))]
            long_games = [case for case in drawn if case.kind == "long"]
            # The table's short games are known to be fair only at about the default tolerance.
            is_fair = TOLERANCE <= tolerance < _SINGLE_PRECISION_FROM
            short = [case for case in drawn if case.kind != "long" and is_fair]
            added = [*short, *in_other_styles(stored)] if all else _filling_cells(stored, short)
            has_long_games = long or (all and not is_single_precision)
            return [*stored, *added, *(long_games if has_long_games else ())]

        count = integer(fresh, "the number of fresh cases", 0, MAX_FRESH_CASES)
        cases = having({WARM} if warm_start else set())
        cases += _fresh_cases(allowed, seed, count, warm_start)
        cases.sort(key=_turn)
        if all and not warm_start:
            # None of these may come first, since only a reply can announce warm starts.
            warm = [replace(case, if_announced=True) for case in having({WARM})]
            cases[1:] = sorted([*cases[1:], *warm], key=_turn)
    if not cases:
        raise InputError("no case fits these filters")
    return cases


def _turn(case: Case) -> tuple[bool, int]:
    """Cheap cases come first, led by ordinary ones."""
    work = _LITTLE_WORK if case.kind == "twin" else case.record.work  # Twins must stay together.
    leads = is_ordinary(case.id) and work <= _LITTLE_WORK and not case.if_announced
    return not leads, work


def _filling_cells(stored: Sequence[Case], drawn: Sequence[Case]) -> list[Case]:
    """The cheap games among `drawn` that fill a cell which no vector or cheaper game fills."""
    filled: set[Cell] = {cell for case in stored for cell in case.record.met}
    chosen = []
    work_left = _WORK_BY_DEFAULT
    for case in sorted(drawn, key=_turn):
        is_cheap = case.record.work <= min(work_left, 2 * _LITTLE_WORK) and case.kind != "twin"
        if is_cheap and not filled.issuperset(case.record.met):
            filled.update(case.record.met)
            work_left -= case.record.work
            chosen.append(case)
    return chosen


def _parts(fields: Mapping[str, Any]) -> set[Part]:
    """The parts of the scenario that has these fields."""
    parts = {(kind, fields[kind]["name"]) for kind in PARTS if kind in fields}
    if fields.get("warm_start"):
        parts.add(WARM)
    for loss in fields["losses"]:
        parts.add(("loss", loss["name"]))
        if "ridge" in loss:
            parts.add(RIDGE)
    return parts


def _allowed_parts(filters: Filters, ridge: bool, all: bool) -> set[Part]:
    """The parts that a case may have. A filter is a list of names, or names between commas."""
    allowed = {RIDGE} if ridge or all else set()
    for kind, known in PARTS.items():
        given = filters.get(kind)
        if not given:
            every = {(kind, name) for name in known}
            allowed |= every if all else every - ON_REQUEST
            continue
        listed = given if isinstance(given, str) else ",".join(given)
        for name in listed.split(","):
            if name not in known:
                raise unknown(kind, name, known)
            allowed.add((kind, name))
    return allowed


def _kinds_left_out(tolerance: Number) -> tuple[str, ...]:
    """The kinds of case in which a correct program that asks for this tolerance could miss it."""
    if tolerance >= _SINGLE_PRECISION_FROM:
        return NEED_BINARY64
    if tolerance < TOLERANCE:
        return _NEED_THE_DEFAULT_TOLERANCE
    return ()


def _stored_case(vector: StoredVector) -> Case:
    game = partial(load_scenario, vector["scenario"])
    return Case(vector["id"], game, stored_plays=vector["plays"], aimed_at=vector["after"])


def _table_case(name: str) -> Case:
    return Case(name, partial(games()[name].drawn, records()[name].draw))


def _case_by_id(name: str) -> Case:
    """A vector, or a game of the table. A style's name may come before its id."""
    for style in OTHER_STYLES:
        if name.startswith(f"{style.name}-"):
            return _in_style(_case_by_id(name.removeprefix(f"{style.name}-")), style)
    if name in games() and name in records():
        return _table_case(name)
    return _stored_case(vectors([name])[0])


def _parts_of_spec(spec: GameSpec) -> set[Part]:
    """The parts of a game that is drawn from `spec`."""
    parts = {("algorithm", spec.algorithm), ("domain", spec.domain)}
    parts.update(("loss", name) for name in spec.losses)
    optional = {
        ("expert", spec.expert): spec.algorithm in PAPERS_ALGORITHMS,
        RIDGE: spec.ridge,
        WARM: spec.warm_start,
    }
    return parts | {part for part, is_there in optional.items() if is_there}


def _fresh_cases(allowed: set[Part], seed: int, count: int, warm_start: bool) -> Iterator[Case]:
    """So many games with only allowed parts, drawn from the seed."""
    specs = [spec for spec in combinations() if _parts_of_spec(spec) <= allowed]
    if not specs:
        return
    for n in range(1, count + 1):
        name = f"{FRESH}-{seed}-{n}"
        source = RandomSource(name)
        spec = replace(source.choice(specs), rounds=source.integer(12, 36), warm_start=warm_start)
        yield Case(name, partial(draw_stable, spec, name))


def in_other_styles(cases: Sequence[Case]) -> Iterator[Case]:
    """Some short vectors again, in each of the other styles.

    A candidate may lack some parts. So the vectors are put in groups by their parts, and each style
    is tried on one vector of each group. Within a group, the vectors take turns.
    """
    groups: dict[frozenset[Part], list[Case]] = {}
    for case in cases:
        if len(case.stored_plays) > _MOST_ROUNDS_IN_OTHER_STYLES:
            continue
        algorithm = ("algorithm", case.scenario.setup.algorithm.name)
        if case.parts & ON_REQUEST:
            key = case.parts & ON_REQUEST
        elif is_ordinary(case.id):
            key = {part for part in case.parts if part[0] == "expert"}
        elif case.kind == "degenerate":  # These have zeros and whole numbers to spell.
            key = set()
        else:
            continue
        groups.setdefault(frozenset({algorithm, *key}), []).append(case)
    for first_turn, group in enumerate(groups.values()):
        for n, style in enumerate(OTHER_STYLES):
            # A stride of 5 changes the domain as well as the loss.
            yield _in_style(group[(first_turn + 5 * n) % len(group)], style)


def _in_style(case: Case, style: Style) -> Case:
    return replace(case, id=f"{style.name}-{case.id}", style=style)


def own_case(scenario: Scenario) -> Case:
    """A user's scenario, in the finite decimals that the protocol can carry."""
    setup = scenario.setup
    if not scenario.losses:
        raise InputError("the scenario has no losses, so there is nothing to check")
    fields = scenario_fields(scenario, _finite_decimal)
    fields |= {"G": _finite_decimal(setup.G, +1), "D": _finite_decimal(setup.D, +1)}
    if isinstance(setup.domain, Simplex):
        fields["start"][-1] += 1 - sum(fields["start"])
    with at(f"with its fractions cut to {_SENT_DIGITS} digits for the protocol"):
        return Case(OWN, load_scenario(fields))


def _finite_decimal(q: Number, direction: int = 0) -> Number:
    """q if it is a finite decimal. Otherwise it is cut short: up for +1, or else toward 0."""
    if "/" not in exact_text(q):
        return q
    toward_zero = -1 if q > 0 else +1
    return rational(to_digits(q, _SENT_DIGITS, direction or toward_zero))


def own_tolerance(scenario: Scenario, asked: Number) -> Number:
    """The tolerance of a user's scenario. If that is a vector's, it gets the vector's tolerance."""
    for vector in vectors():
        is_as_long = len(vector["plays"]) == len(scenario.losses)
        is_wider = tolerance_for(vector["id"], asked) > asked
        if is_wider and is_as_long and scenario_fields(scenario) == vector["scenario"]:
            return tolerance_for(vector["id"], asked)
    return asked
