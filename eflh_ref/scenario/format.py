"""Reading and writing scenarios, in format 1 of docs/scenarios.md.

A part of a scenario is an algorithm, an expert, a domain or a loss. It is written as an object with
its class's `name`, and with its constructor's arguments as the other fields.
"""

import inspect
import json
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias

from ..arithmetic.formatting import brief, exact_text
from ..arithmetic.parsing import rational
from ..arithmetic.rationals import ONE, Number
from ..arithmetic.reprs import short_repr
from ..arithmetic.rounding import DEFAULT_BITS
from ..errors import InputError, at, quote, unknown
from ..learner import choices
from ..learner.loss_constants import LossConstants
from ..learner.setup import Setup
from ..limits import MAX_DIMENSION
from ..progress import Progress, no_progress
from ..setting import domains, losses
from ..setting.game import Domain, Loss
from ..text_files import Numeral, decode, label, parse_json, read_bytes, to_json

FORMAT = 1
DERIVED = "derived"  # As an alpha or a lambda, this asks for the best that the losses allow.


def _by_name(*kinds: Any) -> dict[str, Any]:
    return {kind.name: kind for kind in kinds}


ALGORITHMS = _by_name(*choices.ALGORITHMS)
EXPERTS = _by_name(*choices.EXPERTS)
DOMAINS = _by_name(*domains.BUILT_IN_DOMAINS)
LOSSES = _by_name(*losses.BUILT_IN_LOSSES)
_OPTIONAL = ("expert", "G", "D", "horizon", "start", "precision", "warm_start")
# A field, and so many numbers after it that its vector is past the limit.
_LONG_VECTOR = re.compile(rf'"(\w++)"\s*+:\s*+\[(?:[\s"0-9eE.+/-]*+,){{{MAX_DIMENSION}}}+')

# It gives the value of "G", "alpha" or "lambda_" that a scenario leaves to its losses.
Derive: TypeAlias = Callable[[str], Number]
# It raises an InputError if a command cannot take so many such losses on the domain.
CheckSize: TypeAlias = Callable[[Sequence[Loss], Domain], None]


@dataclass(frozen=True, init=False)
class Scenario:
    """A whole game, already checked, as `load_scenario` returns it.

    `setup` has all that is fixed before round 1, with every default filled in. `losses` has one
    loss for each round. `names` has one name for each coordinate of a play, or is None. The names
    are only labels for people: they change no result.
    """

    setup: Setup
    losses: tuple[Loss, ...]
    names: tuple[str, ...] | None = None

    def __init__(
        self,
        setup: Setup | None = None,
        losses: tuple[Loss, ...] = (),
        names: tuple[str, ...] | None = None,
        *,
        problem: Setup | None = None,
    ) -> None:
        vars(self).update(setup=problem or setup, losses=losses, names=names)

    @property
    def problem(self) -> Setup:
        """An earlier name of `setup`. It is kept, here and as an argument, for users' programs."""
        return self.setup

    def __repr__(self) -> str:
        parts = {"algorithm": self.setup.algorithm, "domain": self.setup.domain}
        return short_repr(self, **parts, rounds=len(self.losses))


def load_scenario(
    source: str | os.PathLike[str] | Mapping[str, Any], *, watch: Progress = no_progress
) -> Scenario:
    """Read and check a scenario: a file ("-" is standard input), or its fields as a dict.

    `watch` reports the progress through the losses.
    """
    if isinstance(source, Mapping):
        return _scenario(source, watch)
    if not isinstance(source, str | bytes | os.PathLike):
        raise InputError(f"a scenario is given by a path or a dict, not by {quote(source)}")
    return read_scenario(source, watch)


def read_scenario(
    path: str | os.PathLike[str], watch: Progress, check_size: CheckSize | None = None
) -> Scenario:
    """The scenario in a file. `check_size` is first asked as if all losses were the first."""
    with at(label(path)):
        return parse_scenario(decode(read_bytes(path)), watch, check_size)


def parse_scenario(text: str, watch: Progress, check_size: CheckSize | None = None) -> Scenario:
    """The scenario in a file's text. The other arguments are those of `read_scenario`."""
    if "{" not in text and "\n" in text.strip():
        raise InputError("it has no JSON object; if it is a table, `eflh scenario` makes one of it")
    # Parsed numbers take dozens of times the memory of their text, so this comes first.
    too_long = _LONG_VECTOR.search(text)
    if too_long:
        line = text.count("\n", 0, too_long.start()) + 1
        raise InputError(
            f"line {line}: {too_long[1]} must have 1 to {MAX_DIMENSION:,} entries, but has more"
        )
    return _scenario(parse_json(text), watch, check_size)


def _scenario(fields: Any, watch: Progress, check_size: CheckSize | None = None) -> Scenario:
    """The scenario with these fields. The losses take longest to check, so they come last."""
    check_fields(fields, ("format", "algorithm", "domain", "losses"), (*_OPTIONAL, "names"))
    entries = fields["losses"]
    if not isinstance(entries, list | tuple):
        raise InputError(f"losses must be a list, not {quote(entries)}")
    _check_format(fields["format"])
    domain = _domain(fields)
    rounds = len(entries)
    provisional = _setup(fields, domain, rounds, derive=_not_yet_derived)
    names = _checked_names(fields["names"], domain.dimension) if "names" in fields else None
    if check_size and entries:
        check_size([_loss(1, entries[0])] * rounds, domain)

    stream = tuple(_loss(t, entry) for t, entry in enumerate(watch(entries, rounds, "loss"), 1))
    if check_size:
        check_size(stream, domain)
    constants = LossConstants(stream, domain, provisional.precision, watch=watch)
    setup = _setup(fields, domain, rounds, constants.derived)
    constants.check(setup.demands)
    return Scenario(setup, stream, names)


def parse_start(message: Mapping[str, Any]) -> Setup:
    """The setup in the protocol's `start` message, which is a scenario without its losses."""
    check_fields(message, ("op", "algorithm", "domain", "G", "horizon"), ("format", *_OPTIONAL))
    _check_format(message.get("format", FORMAT))
    return _setup(message, _domain(message), rounds=0, derive=_not_yet_derived)


def _check_format(version: object) -> None:
    number = rational(version, "format")
    if number != FORMAT:
        raise InputError(f"format {brief(number)} is not known; this version reads format {FORMAT}")


def _domain(fields: Mapping[str, Any]) -> Any:
    with at("domain"):
        return build(fields["domain"], DOMAINS, "domain")


def _loss(t: int, fields: Any) -> Any:
    try:
        return build(fields, LOSSES, "loss")
    except InputError as error:
        raise InputError(f"round {t}: {error}") from None


def _not_yet_derived(field: str) -> Number:
    """Until the losses are read, 1 stands for each constant that is left to them."""
    return ONE


def _setup(fields: Mapping[str, Any], domain: Domain, rounds: int, derive: Derive) -> Setup:
    """The setup that the fields describe, for a game with so many losses."""
    for name in ("D", "start"):
        if name in fields and fields[name] is None:
            raise InputError(f"{name} must not be null; leave it out to get the default")
    parts = {}
    for what, kinds in (("algorithm", ALGORITHMS), ("expert", EXPERTS)):
        if what in fields:
            with at(what):
                parts[what] = build(fields[what], kinds, what, derive if rounds else None)
    if rounds and derive is _not_yet_derived and parts["algorithm"].is_reduction:
        parts.pop("expert", None)  # Only the true constants can tell whether it is the right one.
    if "horizon" not in fields and rounds < 2:
        raise InputError(f"horizon must be at least 2, but defaults to the {rounds} losses")
    setup = Setup(
        domain=domain,
        G=fields["G"] if "G" in fields else derive("G"),
        horizon=fields.get("horizon", rounds),
        D=fields.get("D"),
        start=fields.get("start"),
        precision=fields.get("precision", DEFAULT_BITS),
        warm_start=fields.get("warm_start", False),
        **parts,
    )
    T = setup.horizon
    if rounds > T:
        raise InputError(f"round {T + 1}: there are more losses than the horizon, {T}")
    return setup


def _checked_names(names: object, dimension: int) -> tuple[str, ...]:
    """The field `names`, if it has a different string for each coordinate."""
    if not isinstance(names, list | tuple):
        raise InputError(f"names must be a list of strings, not {quote(names)}")
    if len(names) != dimension:
        raise InputError(
            f"names has {len(names)} entries, but the domain has dimension {dimension}"
        )
    seen = set()
    for i, name in enumerate(names):
        if isinstance(name, Numeral) or not isinstance(name, str):
            found = "a number" if isinstance(name, Numeral) else quote(name)
            raise InputError(f"names[{i}] must be a string, not {found}")
        if name in seen:
            raise InputError(f"names must be distinct, but {quote(name)} is given twice")
        seen.add(name)
    return tuple(map(str, names))


def check_fields(fields: Any, required: Sequence[str], optional: Iterable[str] = ()) -> None:
    """Refuse anything but an object with every `required` field, and no unknown one."""
    if not isinstance(fields, Mapping):
        raise InputError(f"expected an object, not {quote(fields)}")
    known = [*required, *optional]
    for name in fields:
        if name not in known:
            raise unknown("field", name, known)
    for name in required:
        if name not in fields:
            raise InputError(f"the field {name!r} is missing")


@cache
def _arguments(kind: Any) -> dict[str, str]:
    """Each field of this kind of part, with its constructor's argument: "lambda" is `lambda_`."""
    return {name.rstrip("_"): name for name in inspect.signature(kind).parameters}


@cache
def _required(kind: Any) -> tuple[str, ...]:
    """The fields that this kind of part must have."""
    parameters = inspect.signature(kind).parameters.values()
    return ("name", *(p.name.rstrip("_") for p in parameters if p.default is p.empty))


def build(fields: Any, kinds: Mapping[str, Any], what: str, derive: Derive | None = None) -> Any:
    """The part that `fields` describes, which is one of `kinds`. An error calls it `what`.

    `derive` supplies an alpha or a lambda that is "derived", or that is required and left out.
    """
    if not isinstance(fields, Mapping):
        raise InputError(f'the {what} must be an object with a "name", not {quote(fields)}')
    if "name" not in fields:  # It may be misspelt.
        check_fields(fields, ["name"], {f for kind in kinds.values() for f in _arguments(kind)})
    name = fields["name"]
    if not isinstance(name, str) or name not in kinds:
        raise unknown(what, name, kinds)
    kind = kinds[name]
    arguments = _arguments(kind)
    if derive:
        fields = _with_derived_constants(fields, kind, derive)
    check_fields(fields, _required(kind), arguments)
    return kind(**{arguments[field]: value for field, value in fields.items() if field != "name"})


def _with_derived_constants(fields: Mapping[str, Any], kind: Any, derive: Derive) -> dict[str, Any]:
    """The fields, with a value from `derive` for each alpha or lambda that is to be derived."""
    filled = dict(fields)
    for field, argument in _arguments(kind).items():
        if field in ("alpha", "lambda"):
            value = fields.get(field, DERIVED if field in _required(kind) else None)
            if isinstance(value, str) and value == DERIVED:
                filled[field] = derive(argument)
    return filled


def describe(part: Any, write: Callable[[Number], Any] = exact_text) -> dict[str, Any]:
    """The fields from which `build` makes this part. `write` gives each rational its form."""
    kind: Any = type(part)
    fields = {"name": part.name}
    for field, argument in _arguments(kind).items():
        value = getattr(part, argument)
        # A ridge of 0 is left out, so that a candidate which knows no ridge never meets one.
        if value is None or (field == "ridge" and not value):
            continue
        if isinstance(value, tuple):
            fields[field] = list(map(write, value))
        else:
            fields[field] = value if isinstance(value, (str, int)) else write(value)
    return fields


def setup_fields(setup: Setup, write: Callable[[Number], Any] = exact_text) -> dict[str, Any]:
    """A scenario's fields but for its losses and names. `write` is as for `describe`."""
    fields = {
        "format": FORMAT,
        "algorithm": describe(setup.algorithm, write),
        "expert": setup.expert and describe(setup.expert, write),
        "domain": describe(setup.domain, write),
        "G": write(setup.G),
        "D": write(setup.D),
        "horizon": setup.horizon,
        "start": list(map(write, setup.start)),
        "precision": setup.precision,
    }
    if setup.algorithm.is_reduction:  # It chooses its own expert.
        del fields["expert"]
    if setup.warm_start:  # A candidate that knows no warm start must never meet the field.
        fields["warm_start"] = True
    return fields


def scenario_fields(
    scenario: Scenario, write: Callable[[Number], Any] = exact_text
) -> dict[str, Any]:
    """The fields that define the game. They leave out `names`, which no candidate is sent."""
    stream = [describe(loss, write) for loss in scenario.losses]
    return setup_fields(scenario.setup, write) | {"losses": stream}


def scenario_text(scenario: Scenario) -> str:
    """The whole scenario as a file, with its names and with every default filled in."""
    fields = scenario_fields(scenario)
    if scenario.names is not None:
        fields["names"] = scenario.names
    return fields_text(fields)


def fields_text(fields: Mapping[str, Any]) -> str:
    """A scenario's fields as a file, with a line for each field and for each loss."""
    head = "".join(f' "{k}": {to_json(v)},\n' for k, v in fields.items() if k != "losses")
    rows = ",\n".join(f"  {json.dumps(loss)}" for loss in fields["losses"])
    return f'{{\n{head} "losses": [\n{rows}\n ]\n}}\n'
