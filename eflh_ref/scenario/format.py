"""Scenario files, format 1: a problem and its losses."""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..arithmetic.rationals import Number, brief, exact_text, rational, short_repr
from ..arithmetic.rounding import DEFAULT_BITS
from ..errors import InputError, at, quote, unknown
from ..learner import choices
from ..learner.loss_constants import LossConstants
from ..learner.setup import Setup, checked_precision
from ..progress import Progress, no_progress
from ..setting import domains, losses
from ..setting.losses import Loss
from ..text_files import Numeral, decode, label, parse_json, read_bytes, to_json

FORMAT = 1
DERIVED = "derived"  # as the value of an alpha or a lambda


def _by_name(*kinds: Any) -> dict[str, Any]:
    return {kind.name: kind for kind in kinds}


ALGORITHMS = _by_name(
    choices.Basic,
    choices.Full,
    choices.ExpConcave,
    choices.Surrogate,
    choices.Plain,
    choices.FLH,
    choices.SAOL,
)
EXPERTS = _by_name(choices.OGD, choices.OGDAnytime, choices.OGDStronglyConvex, choices.ONS)
DOMAINS = _by_name(domains.Box, domains.Ball, domains.Simplex)
LOSSES = _by_name(
    losses.Linear,
    losses.Quadratic,
    losses.Squared,
    losses.Absolute,
    losses.Logistic,
    losses.LogWealth,
    losses.Pinball,
)
_OPTIONAL = ("expert", "G", "D", "horizon", "start", "precision")


@dataclass(frozen=True)
class Scenario:
    """A whole game, already checked, as `load_scenario` returns it.

    `losses` has one loss for each round. `names` has one name for each coordinate of a play, or is
    None. The names are only labels for people: they change no result.
    """

    problem: Setup  # This is the public name of `setup`.
    losses: tuple[Loss, ...]
    names: tuple[str, ...] | None = None

    @property
    def setup(self) -> Setup:
        """Everything that is fixed before round 1, with every default filled in."""
        return self.problem

    def __repr__(self) -> str:
        parts = {"algorithm": self.setup.algorithm, "domain": self.setup.domain}
        return short_repr(self, **parts, rounds=len(self.losses))


def load_scenario(
    source: str | os.PathLike[str] | Mapping[str, Any], *, watch: Progress = no_progress
) -> Scenario:
    """Read a scenario from a file ("-" is standard input), or from its fields as a dict."""
    if isinstance(source, Mapping):
        return _scenario(source, watch)
    with at(label(source)):
        return _scenario(parse_json(decode(read_bytes(source))), watch)


def _scenario(fields: Any, watch: Progress) -> Scenario:
    check_fields(fields, ("format", "algorithm", "domain", "losses"), (*_OPTIONAL, "names"))
    if not isinstance(fields["losses"], list | tuple):
        raise InputError(f"losses must be a list, not {quote(fields['losses'])}")
    _check_format(fields["format"])
    stream = []
    for t, entry in enumerate(watch(fields["losses"], len(fields["losses"]), "loss"), 1):
        with at(f"round {t}"):
            stream.append(build(entry, LOSSES, "loss"))
    setup = parse_setup(fields, stream, watch)
    names = _checked_names(fields["names"], setup.domain.dimension) if "names" in fields else None
    return Scenario(setup, tuple(stream), names)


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


def checked_scenario(setup: Setup, stream: Iterable[Loss]) -> Scenario:
    scenario = Scenario(setup, tuple(stream))
    _admit_all(setup, LossConstants(scenario.losses, setup.domain, setup.precision))
    return scenario


def _admit_all(setup: Setup, survey: LossConstants) -> None:
    survey.check(setup.demands)
    if len(survey) > (T := setup.horizon):
        raise InputError(f"round {T + 1}: there are more losses than the horizon, {T}")


def _check_format(version: object) -> None:
    if (number := rational(version, "format")) != FORMAT:
        raise InputError(f"format {brief(number)} is not known; this version reads format {FORMAT}")


def parse_setup(
    fields: Mapping[str, Any], stream: list[Loss], watch: Progress = no_progress
) -> Setup:
    """The fields other than the losses, which supply the defaults and must fit the rest."""
    with at("domain"):
        domain = build(fields["domain"], DOMAINS, "domain")
    for name in ("D", "start"):
        if name in fields and fields[name] is None:
            raise InputError(f"{name} must not be null; leave it out to get the default")
    precision = checked_precision(fields.get("precision", DEFAULT_BITS))
    survey, parts = LossConstants(stream, domain, precision, watch=watch), {}
    for what, kinds in (("algorithm", ALGORITHMS), ("expert", EXPERTS)):
        if what in fields:
            with at(what):
                parts[what] = build(fields[what], kinds, what, survey.derived if stream else None)
    if "horizon" not in fields and len(stream) < 2:
        raise InputError(f"horizon must be at least 2, but defaults to the {len(stream)} losses")
    setup = Setup(
        domain=domain,
        G=fields["G"] if "G" in fields else survey.derived("G"),
        horizon=fields.get("horizon", len(stream)),
        D=fields.get("D"),
        start=fields.get("start"),
        precision=precision,
        **parts,
    )
    _admit_all(setup, survey)
    return setup


def parse_start(message: Mapping[str, Any]) -> Setup:
    """The protocol's `start` message."""
    check_fields(message, ("op", "algorithm", "domain", "G", "horizon"), ("format", *_OPTIONAL))
    _check_format(message.get("format", FORMAT))
    return parse_setup(message, [])


def check_fields(fields: Any, required: Iterable[str], optional: Iterable[str] = ()) -> None:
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
def _parameters(kind: Any) -> dict[str, inspect.Parameter]:
    """A part's fields are its constructor's arguments; `lambda_` is spelt "lambda"."""
    return {name.rstrip("_"): p for name, p in inspect.signature(kind).parameters.items()}


def build(
    fields: Any, kinds: Mapping[str, Any], what: str, derive: Callable[[str], Number] | None = None
) -> Any:
    """The part that {"name": …, …} describes. `derive` supplies a missing alpha or lambda."""
    if not isinstance(fields, Mapping):
        raise InputError(f'the {what} must be an object with a "name", not {quote(fields)}')
    if "name" not in fields:
        check_fields(fields, ["name"], {f for kind in kinds.values() for f in _parameters(kind)})
    if not isinstance(fields["name"], str) or fields["name"] not in kinds:
        raise unknown(what, fields["name"], kinds)
    kind = kinds[fields["name"]]
    parameters = _parameters(kind)
    required = [name for name, p in parameters.items() if p.default is p.empty]
    for name in ("alpha", "lambda") if derive else ():
        wanted = fields.get(name, DERIVED if name in required else None)
        if derive and name in parameters and isinstance(wanted, str) and wanted == DERIVED:
            fields = {**fields, name: derive(parameters[name].name)}
    check_fields(fields, ["name", *required], [name for name in parameters if name not in required])
    return kind(**{p.name: fields[name] for name, p in parameters.items() if name in fields})


def describe(part: Any, write: Callable[[Number], Any] = exact_text) -> dict[str, Any]:
    """The inverse of `build`. `write` gives each rational its form."""
    kind: Any = type(part)
    values = {name: getattr(part, p.name) for name, p in _parameters(kind).items()}
    # What is absent stays unsaid, so that a candidate which knows no ridge never meets one.
    given = {name: v for name, v in values.items() if v is not None and (name != "ridge" or v)}
    return {"name": part.name} | {name: _written(value, write) for name, value in given.items()}


def _written(value: Any, write: Callable[[Number], Any]) -> Any:
    if isinstance(value, tuple):
        return [write(entry) for entry in value]
    return value if isinstance(value, str | int) else write(value)


def setup_fields(setup: Setup, write: Callable[[Number], Any] = exact_text) -> dict[str, Any]:
    implied = isinstance(setup.algorithm, choices.Surrogate)
    return {
        "format": FORMAT,
        "algorithm": describe(setup.algorithm, write),
        **({} if implied else {"expert": describe(setup.expert, write)}),
        "domain": describe(setup.domain, write),
        "G": write(setup.G),
        "D": write(setup.D),
        "horizon": setup.horizon,
        "start": _written(setup.start, write),
        "precision": setup.precision,
    }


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
    rows = ",\n".join(f"  {to_json(loss)}" for loss in fields["losses"])
    return f'{{\n{head} "losses": [\n{rows}\n ]\n}}\n'
