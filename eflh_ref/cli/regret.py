"""`eflh regret`."""

import json
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from operator import methodcaller
from typing import Any

from ..arithmetic.enclosures import Enclosure
from ..arithmetic.rationals import (
    Number,
    Vector,
    brief,
    fraction_text,
    rational,
)
from ..bounds.bounds import Bounds, bounds_of
from ..errors import InputError
from ..regret.measured import Regret, check_worst_limit, checked_budget
from ..scenario.format import Scenario, load_scenario
from ..scenario.run import run
from ..tables.digits import first_outside
from . import options
from .shell import columns, progress


def register(commands: Any) -> None:
    parser = options.command(
        commands,
        "regret",
        _regret,
        "regret docs/examples/nile.json --interval 29 100",
        "regret docs/examples/nile.json --worst",
        "regret docs/examples/nile.json --dynamic --plays mine.csv",
        "regret docs/examples/nile.json --path-budget 300 --engine numpy",
    )
    options.add_scenario(parser)
    group = parser.add_mutually_exclusive_group()
    options.add_interval(group)
    group.add_argument("--worst", action="store_true", help="the worst of all intervals")
    group.add_argument("--by-length", action="store_true", help="the worst of each length")
    group.add_argument("--dynamic", action="store_true", help="against a moving comparator")
    group.add_argument(
        "--path-budget", metavar="P", help="against the best comparators with an ℓ1 path up to P"
    )
    parser.add_argument(
        "--comparators", metavar="FILE", help="for --dynamic (default: each round's best point)"
    )
    parser.add_argument("--plays", metavar="FILE", help="measure these, not the reference's")
    options.add_engine(parser)
    options.add_layout(parser)
    options.add_json(parser)


def _ends(enclosure: Enclosure) -> dict[str, str]:
    return {"lower": fraction_text(enclosure.lower), "upper": fraction_text(enclosure.upper)}


def _shown(enclosure: Enclosure) -> str:
    low, high = brief(enclosure.lower, 10), brief(enclosure.upper, 10)
    if low == high:
        return low
    return f"between {brief(enclosure.lower, 10, -1)} and {brief(enclosure.upper, 10, +1)}"


@dataclass
class _Report:
    """One answer, for a program and for people. `bounds` gives each of the game's, in G·D."""

    fields: dict[str, Any]
    lines: list[str]
    found: Enclosure | None = None
    length: int = 0
    bounds: dict[str, Callable[[Bounds], Number]] = field(default_factory=dict)


def _regret(args: Namespace) -> None:
    """Measure the regret of a run, or of any plays, as a certified enclosure."""
    if args.comparators and (args.interval or args.worst or args.by_length or args.path_budget):
        raise InputError("--comparators applies to --dynamic only")
    if args.plays and args.engine != "exact":
        raise InputError("--engine does not apply beside --plays")
    scenario = load_scenario(args.scenario, watch=progress)
    domain, losses = scenario.setup.domain, scenario.losses
    s, t = options.interval(args, max(T := len(losses), 1))
    if args.worst or args.by_length:
        check_worst_limit(losses, domain, by_length=args.by_length)
    if args.path_budget is not None:
        checked_budget(args.path_budget, T, domain)
    logs = {
        what: [reply.x for reply in options.plays_in(path, scenario, args)]
        for what, path in (("play", args.plays), ("comparator", args.comparators))
        if path
    }
    plays = logs.get("play") or [one.x for one in progress(run(scenario, args.engine), T, "round")]
    regret = Regret(domain, losses, plays, watch=progress)
    if args.by_length:
        report = _by_length(regret, T)
    elif args.path_budget is not None:
        report = _within_budget(regret, scenario, args.path_budget)
    elif args.dynamic or args.comparators:
        report = _dynamic(regret, scenario, logs.get("comparator"))
    else:
        report = _static(regret, *(regret.worst() if args.worst else (s, t, None)))
    outside = {what: first_outside(domain, points) for what, points in logs.items()}
    if args.json:
        strays = {f"first_{what}_outside": outside.get(what) for what in ("play", *outside)}
        return print(json.dumps(report.fields | strays))
    notes = [
        f"  the {what} of round {first} is outside the domain, so no bound is judged"
        for what, first in outside.items()
        if first
    ]
    print("\n".join([*report.lines, *(notes or _beside_bounds(scenario, report))]))


def _static(regret: Regret, s: int, t: int, worst: Enclosure | None) -> _Report:
    found, point, loss = (
        worst or regret.interval(s, t),
        regret.best_point(s, t),
        regret.best_loss(s, t),
    )
    best = {"best_point": list(map(fraction_text, point)), "best_loss": _ends(loss)}
    dust = max(map(abs, point)) / 10**12  # what the search leaves of a coordinate that is 0
    lines = [
        f"{'the worst ' if worst else ''}regret, on [{s}, {t}]: {_shown(found)}",
        f"  best point: {' '.join(brief(c * (abs(c) > dust), 6) for c in point)}",
        f"  its total loss: {_shown(loss)}",
    ]
    bounds: Any = {name: methodcaller(name, s, t) for name in ("paper", "sharp", "computed")}
    fields = {"interval": [s, t], "regret": _ends(found), **best}
    return _Report(fields, lines, found, t - s + 1, bounds)


def _by_length(regret: Regret, T: int) -> _Report:
    worst = list(enumerate(progress(regret.by_length(), T, "length"), 1))
    rows = [{"length": n, "interval": [w.s, w.t], "regret": _ends(w.regret)} for n, w in worst]
    lines = [(n, f"[{w.s}, {w.t}]", _shown(w.regret)) for n, w in worst]
    return _Report({"by_length": rows}, [columns([("length", "interval", "regret"), *lines])])


def _dynamic(regret: Regret, scenario: Scenario, comparators: list[Vector] | None) -> _Report:
    (found, l1, l2), T = regret.dynamic(comparators), len(scenario.losses)
    path = {"l1": fraction_text(l1), "l2": _ends(l2)}
    lines = [
        f"dynamic regret, on [1, {T}]: {_shown(found)}",
        f"  path length: {brief(l1, 10)} in ℓ1, {_shown(l2)} in ℓ2",
    ]
    fields = {"interval": [1, T], "regret": _ends(found), "path_length": path}
    return _Report(fields, lines, found, T, _dynamic_bounds(scenario, l1, l2.upper))


def _within_budget(regret: Regret, scenario: Scenario, budget: str) -> _Report:
    found, P, T = regret.path_budget(budget), rational(budget), len(scenario.losses)
    fields = {"interval": [1, T], "regret": _ends(found), "path_budget": fraction_text(P)}
    line = f"regret against an ℓ1 path of at most {brief(P)}, on [1, {T}]: {_shown(found)}"
    return _Report(fields, [line], found, T, _dynamic_bounds(scenario, P, P))


def _dynamic_bounds(scenario: Scenario, l1: Number, l2: Number) -> dict[str, Any]:
    T = len(scenario.losses)
    whole = {"Theorem 11": methodcaller("theorem_11", l1)} if T == scenario.setup.horizon else {}
    return {"dynamic": methodcaller("dynamic", 1, T, l2), **whole}


def _beside_bounds(scenario: Scenario, report: _Report) -> Iterator[str]:
    """The bounds that this algorithm and expert have, in units of loss."""
    if (found := report.found) is None:
        return
    GD = scenario.setup.G * scenario.setup.D
    yield f"  trivial bound: {brief(GD * report.length, 6, +1)}"
    with suppress(InputError):
        bounds = bounds_of(scenario.setup, scenario.losses, progress)
        for name, ask in report.bounds.items():
            with suppress(InputError):
                bound = ask(bounds)
                verdict = "VIOLATED" if GD * bound < found.lower else "too close to call"
                verdict = "holds" if found.upper <= GD * bound else verdict
                vacuous = ", but is vacuous" if bound >= report.length else ""
                yield f"  {name} bound: {brief(GD * bound, 6, +1)} ({verdict}{vacuous})"
