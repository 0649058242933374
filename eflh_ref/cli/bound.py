"""`eflh bound`: the regret bounds of a game that flags or a scenario describe."""

import json
from argparse import Namespace
from dataclasses import dataclass, field
from typing import Any

from ..arithmetic.formatting import brief, exact_text, fraction_text
from ..arithmetic.parsing import integer, positive
from ..arithmetic.rationals import Number
from ..bounds.assumptions import BOUNDED_ALGORITHMS, cube
from ..bounds.bounds import Bounds, bounds_of
from ..errors import InputError, unknown
from ..learner.choices import Algorithm, OGDStronglyConvex
from ..limits import MAX_DIMENSION
from ..scenario.format import DOMAINS, load_scenario
from ..setting.domains import Ball, Simplex
from ..setting.game import Domain
from . import options
from .shell import columns, progress

# The flags that describe a game, with their help, by the algorithms that they apply to.
_FOR_ANY = {
    "G": "a bound on every gradient's norm (default: 1)",
    "D": "the diameter of the domain (default: 1, or √2 for a simplex)",
}
_FOR_BOTH = {
    "alpha": "the losses' exp-concavity (default: 1)",
    "lambda": "the losses' strong convexity; the experts are then ogd-strongly-convex, not ons",
    "dimension": "the dimension of the domain (default: 1)",
    "domain": "box, which is a cube of diameter D (default); ball; or simplex",
}
_FOR_EXP_CONCAVE = {
    "smoothness": "the losses' smoothness H; on a box or a simplex it can lower the dynamic bound",
    "expert-constant": "for another expert, whose regret in m rounds is at most X·(1 + ln m)",
}
_GAME_FLAGS = (
    "algorithm",
    "horizon",
    "epsilon",
    "levels",
    *_FOR_ANY,
    *_FOR_BOTH,
    *_FOR_EXP_CONCAVE,
)
_DYNAMIC_SOURCES = {
    "Theorem 11": "Theorem 11's",
    "shifted grid": "Theorem 11's, by the shifted-grid lemma",
    "computed blocks": "a sum of computed bounds on blocks",
    "trivial": "the trivial one",
}


def register(commands: Any) -> None:
    """Add this command to the parser's `commands`."""
    parser = options.command(
        commands,
        "bound",
        _bound,
        "bound --algorithm basic --horizon 1000 --interval 1 1000",
        "bound --algorithm exp-concave --epsilon 1/4 --horizon 1e9 --lambda 1 --path-length 2",
        "bound docs/examples/macrodata.json --path-length 2",
    )
    parser.add_argument(
        "scenario", nargs="?", metavar="SCENARIO", help="a scenario file, in place of the flags"
    )
    options.add_algorithm(parser, required=False, names=[kind.name for kind in BOUNDED_ALGORITHMS])
    options.add_interval(parser)
    parser.add_argument(
        "--path-length",
        metavar="P",
        help="also bound the regret against comparators whose Euclidean path is at most P long",
    )
    options.add_json(parser)
    for group, flags in [
        (parser, _FOR_ANY),
        (parser.add_argument_group("for exp-concave and surrogate"), _FOR_BOTH),
        (parser.add_argument_group("for exp-concave only"), _FOR_EXP_CONCAVE),
    ]:
        for flag, meaning in flags.items():
            group.add_argument(f"--{flag}", metavar="X", help=meaning)


@dataclass
class _Table:
    """The bounds on [s, t] by name, and the length from which each beats the trivial one."""

    s: int
    t: int
    values: dict[str, Number | None] = field(default_factory=dict)
    useful_from: dict[str, int | None] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        """The answer for a program. A bound that the game does not have is null."""
        known = {name: value for name, value in self.values.items() if value is not None}
        return {
            **dict.fromkeys(self.values),
            **{name: fraction_text(value) for name, value in known.items()},
            "vacuous": {name: self._is_vacuous(name) for name in known if name != "trivial"},
            "useful_from": self.useful_from,
            "notes": self.notes,
            "interval": [self.s, self.t],
        }

    def as_text(self) -> str:
        """The answer for people."""
        title = f"regret on [{_count(self.s)}, {_count(self.t)}] in units of G·D, rounded up:"
        rows = columns([self._row(name) for name in self.values], str.ljust)
        return "\n".join([title, rows, *(f"note: {note}" for note in self.notes)])

    def _is_vacuous(self, name: str) -> bool:
        value: Number = self.values[name]
        return name != "trivial" and bool(value >= self.values["trivial"])

    def _row(self, name: str) -> list[str]:
        """A bound's name, its value, and how it compares with the trivial one."""
        value = self.values[name]
        if value is None:
            return [f"  {name}", "-", ""]
        remarks = []
        if self._is_vacuous(name):
            remarks.append("vacuous")
        length = self.useful_from.get(name)
        if length and name == "computed":
            last = self.s + length - 1
            remarks.append(f"first beats the trivial bound on [{_count(self.s)}, {_count(last)}]")
        elif length:
            remarks.append(f"beats the trivial bound from length {_count(length)}")
        return [f"  {name}", brief(value, 6, direction=+1), "; ".join(remarks)]


def _bound(args: Namespace) -> None:
    """Print the trivial, the paper's, the sharp and the computed regret bound, in units of G·D."""
    values = {flag: getattr(args, flag.replace("-", "_")) for flag in _GAME_FLAGS}
    given = {flag: value for flag, value in values.items() if value is not None}
    if args.scenario:
        if given:
            raise InputError(f"--{next(iter(given))} does not apply beside a scenario")
        scenario = load_scenario(args.scenario, watch=progress)
        algorithm, T = scenario.setup.algorithm, scenario.setup.horizon
        bounds = bounds_of(scenario.setup, scenario.losses, progress)
        notes: list[str] = []
    else:
        missing = [f"--{flag}" for flag in ("algorithm", "horizon") if flag not in given]
        if missing:
            raise InputError(f"give a scenario, or {' and '.join(missing)}")
        algorithm, T = options.algorithm_and_horizon(args)
        bounds, notes = _from_flags(algorithm, T, given)
    s, t = options.interval(args, T)
    # This comes first, so that a bad path length is refused before any long work.
    dynamic = {} if args.path_length is None else bounds.dynamic_bounds(s, t, args.path_length)
    table = _Table(s, t, notes=notes)
    _add_static_bounds(table, bounds, algorithm, T)
    if dynamic:
        table.values["dynamic"] = min(dynamic.values())
        if algorithm.needs_curvature:
            table.notes.append(_source_of_least(dynamic))
    print(json.dumps(table.as_json()) if args.json else table.as_text())


def _add_static_bounds(table: _Table, bounds: Bounds, algorithm: Algorithm, T: int) -> None:
    """Fill in the bounds on the regret against a fixed point."""
    s, t = table.s, table.t
    table.values["trivial"] = bounds.trivial(s, t)
    table.values["paper"] = bounds.paper(s, t)
    table.useful_from["paper"] = useful_from = bounds.paper_useful_from()
    table.values["sharp"] = bounds.sharp(s, t)
    table.useful_from["sharp"] = bounds.sharp_useful_from()
    if not algorithm.needs_curvature:
        is_always_vacuous = useful_from is None or useful_from > T
        if is_always_vacuous and (horizon := bounds.useful_horizon()):
            table.notes.append(
                f"the paper's bound says nothing in a game of under {_count(horizon)} rounds"
            )
    try:
        table.values["computed"] = bounds.computed(s, t)
    except InputError as past_its_limit:
        table.values["computed"] = None
        table.notes.insert(0, str(past_its_limit))
    table.useful_from["computed"] = bounds.computed_useful_from(s)


def _source_of_least(dynamic: dict[str, Number]) -> str:
    """A note that says which of these dynamic bounds is the least."""
    least = min(dynamic, key=lambda name: dynamic[name])
    note = f"the dynamic bound is {_DYNAMIC_SOURCES[least]}"
    theorems = {name: dynamic[name] for name in ("Theorem 11", "shifted grid") if name in dynamic}
    if theorems and least not in theorems:
        note += f"; Theorem 11 gives {brief(min(theorems.values()), 6, +1)}, which is no smaller"
    return note


def _from_flags(algorithm: Algorithm, T: int, given: dict[str, Any]) -> tuple[Bounds, list[str]]:
    """The bounds that the `given` flags describe, and notes on what was assumed."""
    for flag in given:
        if flag in _FOR_BOTH and not algorithm.needs_curvature:
            raise InputError(f"--{flag} applies to exp-concave and surrogate only")
        if flag in _FOR_EXP_CONCAVE and (algorithm.is_reduction or not algorithm.needs_curvature):
            raise InputError(f"--{flag} applies to exp-concave only")
    d = integer(given.get("dimension", 1), "dimension", 1, MAX_DIMENSION)
    shape = given.get("domain", "box")
    D = given.get("D", None if shape == "simplex" else 1)
    shape_matters = algorithm.is_reduction or "smoothness" in given
    bounds = Bounds(
        algorithm,
        T,
        G=given.get("G", 1),
        D=D,
        expert=OGDStronglyConvex(given["lambda"]) if "lambda" in given else None,
        dimension=d,
        expert_constant=given.get("expert-constant"),
        domain=_domain(shape, d, D) if shape_matters or "domain" in given else None,
        smoothness=given.get("smoothness"),
        watch=progress,
    )
    if not algorithm.needs_curvature:
        return bounds, []

    (demand,) = algorithm.demands()
    curvature = f"{demand.name} = {exact_text(demand.value)}"
    if "expert-constant" in given:
        source = "as given"
    elif "lambda" in given:
        source = "proved for ogd-strongly-convex"
    else:
        source = f"proved for ons in dimension {d}"
    diameter = "√2" if D is None else exact_text(bounds.D)
    notes = [
        f"{curvature}, G = {exact_text(bounds.G)}, D = {diameter}; "
        f"the expert's constant, {brief(bounds.expert_constant, 6, direction=+1)}, is {source}"
    ]
    if shape_matters:
        kind = {"box": "cube of diameter D", "ball": "ball of diameter D"}.get(shape, shape)
        notes.append(f"the domain is a {kind} in dimension {d}; a scenario can give any other")
    return bounds, notes


def _domain(shape: str, dimension: int, D: object) -> Domain:
    """The domain that `--domain` names. A cube or a ball gets the diameter D."""
    if shape == "box":
        return cube(dimension, positive(D, "D"))
    if shape == "ball":
        return Ball([0] * dimension, positive(D, "D") / 2)
    if shape == "simplex":
        return Simplex(dimension)
    raise unknown("domain", shape, DOMAINS)


def _count(n: int) -> str:
    """A number of rounds, for people."""
    return f"{n:,}" if n < 10**15 else brief(n, 6)
