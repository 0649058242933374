"""`eflh regret`: measure the regret of a scenario's run, or of a log, beside its bounds."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ..arithmetic.exact import Enclosure
from ..arithmetic.formatting import brief, fraction_text
from ..arithmetic.parsing import not_negative
from ..arithmetic.rationals import ONE, Number, Vector
from ..bounds.bounds import Bounds, bounds_of
from ..errors import InputError
from ..protocol.digits import first_outside
from ..regret.advice import diagnosis, out_of_reach, start_loss
from ..regret.measured import Regret, check_budget_limit, check_worst_limit
from ..scenario.format import Scenario, read_scenario
from ..scenario.run import run
from ..setting.game import Domain, Loss
from ..text_files import printable
from . import options
from .shell import columns, progress

# A search in floats leaves this much of a coordinate that is really 0, relative to the largest.
_NEAR_ZERO = ONE / 10**12


def register(commands: Any) -> None:
    """Add this command to the parser's `commands`."""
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
    group.add_argument("--worst", action="store_true", help="on the worst of all intervals")
    group.add_argument(
        "--by-length", action="store_true", help="on the worst interval of each length"
    )
    group.add_argument("--dynamic", action="store_true", help="against comparators that move")
    group.add_argument(
        "--path-budget", metavar="P", help="against the best comparators with an ℓ1 path up to P"
    )
    parser.add_argument(
        "--comparators",
        metavar="FILE",
        help="a table with the comparators for --dynamic (default: each round's best point)",
    )
    parser.add_argument(
        "--plays", metavar="FILE", help="a log of plays to measure, in place of the reference's"
    )
    options.add_engine(parser)
    options.add_layout(parser)
    options.add_json(parser)


@dataclass
class _Report:
    """One answer: its `fields` for a program, and its `lines` and `notes` for people.

    If `regret` is given, it was measured on `length` rounds, and is held against `bounds`. Each of
    those picks one of the game's bounds, and raises InputError if the game has no such bound.
    """

    fields: dict[str, Any]
    lines: list[str]
    regret: Enclosure | None = None
    length: int = 0
    bounds: dict[str, Callable[[Bounds], Number]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def _regret(args: Namespace) -> None:
    """Measure the regret of a run, or of any plays, as a certified enclosure."""
    if args.comparators and (args.interval or args.worst or args.by_length or args.path_budget):
        raise InputError("--comparators applies to --dynamic only")
    if args.plays and args.engine != "exact":
        raise InputError("--engine does not apply beside --plays")
    if args.order is not None and not (args.plays or args.comparators):
        raise InputError("--order applies to --plays and --comparators only")
    P = None if args.path_budget is None else not_negative(args.path_budget, "the path budget")
    scenario = read_scenario(args.scenario, progress, partial(_check_size, args))
    domain, losses = scenario.setup.domain, scenario.losses
    T = len(losses)

    # All input is checked before the first round is played.
    s, t = options.interval(args, max(T, 1))
    logs = {}
    for what, path in (("play", args.plays), ("comparator", args.comparators)):
        if path:
            logs[what] = [reply.x for reply in options.plays_in(path, scenario, args)]

    if args.plays:
        plays = logs["play"]
    else:
        plays = [record.x for record in progress(run(scenario, args.engine), T, "round")]
    regret = Regret(domain, losses, plays, watch=progress)
    if args.by_length:
        report = _by_length(regret, T)
    elif P is not None:
        report = _within_budget(regret, scenario, P)
    elif args.dynamic or args.comparators:
        report = _dynamic(regret, scenario, logs.get("comparator"))
    elif args.worst:
        s, t, worst = regret.worst()
        report = _static(regret, scenario, s, t, "the worst regret", worst)
    else:
        report = _static(regret, scenario, s, t, "regret", regret.interval(s, t))
    # A remedy is tried on our learner, so it says nothing of a log.
    if advice := out_of_reach(scenario) if args.plays else diagnosis(scenario, plays, regret):
        report.notes.append(advice)

    outside = {what: first_outside(domain, points) for what, points in logs.items()}
    if args.json:
        _print_json(report, outside)
    else:
        _print_text(report, outside, scenario)


def _check_size(args: Namespace, losses: Sequence[Loss], domain: Domain) -> None:
    """Refuse a game that is past the limit for what `args` asks of it."""
    if args.worst or args.by_length:
        check_worst_limit(losses, domain, by_length=args.by_length)
    if args.path_budget is not None:
        check_budget_limit(len(losses), domain)


def _static(
    regret: Regret, scenario: Scenario, s: int, t: int, title: str, found: Enclosure
) -> _Report:
    """The report on the regret `found` on [s, t], against the best fixed point."""
    point = regret.best_point(s, t)
    best_loss = regret.best_loss(s, t)
    total_loss = regret.total_loss(s, t)
    idle_loss = start_loss(scenario, s, t)
    fields = {
        "interval": [s, t],
        "regret": _ends(found),
        "best_point": list(map(fraction_text, point)),
        "best_loss": _ends(best_loss),
        "total_loss": _ends(total_loss),
        "start_loss": _ends(idle_loss),
    }
    lines = [
        f"{title}, on [{s}, {t}]: {_shown(found)}",
        f"  best point: {_shown_point(point, scenario.names)}",
        f"  its total loss: {_shown(best_loss)}",
        f"  the learner's total loss: {_shown(total_loss)}",
        f"  the total loss of never leaving the start: {_shown(idle_loss)}",
    ]
    report = _Report(fields, lines, found, t - s + 1)
    report.bounds["paper"] = lambda bounds: bounds.paper(s, t)
    report.bounds["sharp"] = lambda bounds: bounds.sharp(s, t)
    report.bounds["computed"] = lambda bounds: bounds.computed(s, t)
    return report


def _by_length(regret: Regret, T: int) -> _Report:
    """The report on the worst interval of each length."""
    records = []
    rows: list[Sequence[object]] = [("length", "interval", "regret")]
    for length, (s, t, found) in enumerate(progress(regret.by_length(), T, "length"), 1):
        records.append({"length": length, "interval": [s, t], "regret": _ends(found)})
        rows.append((length, f"[{s}, {t}]", _shown(found)))
    return _Report({"by_length": records}, [columns(rows)])


def _dynamic(regret: Regret, scenario: Scenario, comparators: list[Vector] | None) -> _Report:
    """The report on the regret against these comparators, or against each round's best point."""
    found, l1, l2 = regret.dynamic(comparators)
    report = _against_a_path(regret, scenario, "dynamic regret", found, l1, l2.upper)
    report.fields["path_length"] = {"l1": fraction_text(l1), "l2": _ends(l2)}
    report.lines.insert(1, f"  path length: {brief(l1, 10)} in ℓ1, {_shown(l2)} in ℓ2")
    return report


def _within_budget(regret: Regret, scenario: Scenario, P: Number) -> _Report:
    """The report on the regret against the best comparators whose ℓ₁ path is at most P."""
    title = f"regret against an ℓ1 path of at most {brief(P)}"
    report = _against_a_path(regret, scenario, title, regret.path_budget(P), l1=P, l2=P)
    report.fields["path_budget"] = fraction_text(P)
    return report


def _against_a_path(
    regret: Regret, scenario: Scenario, title: str, found: Enclosure, l1: Number, l2: Number
) -> _Report:
    """The report on a dynamic regret, whose comparators' path is at most so long in ℓ₁ and ℓ₂."""
    T = len(scenario.losses)
    total_loss = regret.total_loss()
    fields = {"interval": [1, T], "regret": _ends(found), "total_loss": _ends(total_loss)}
    lines = [
        f"{title}, on [1, {T}]: {_shown(found)}",
        f"  the learner's total loss: {_shown(total_loss)}",
    ]
    report = _Report(fields, lines, found, T)
    report.bounds["dynamic"] = lambda bounds: bounds.dynamic(1, T, l2)
    if T == scenario.setup.horizon:
        report.bounds["Theorem 11"] = lambda bounds: bounds.theorem_11(l1)
    return report


def _print_json(report: _Report, outside: dict[str, int | None]) -> None:
    """Print for a program. `outside` has each log's first round outside the domain, if any."""
    fields = report.fields | {"first_play_outside": None}
    for what, first in outside.items():
        fields[f"first_{what}_outside"] = first
    print(json.dumps(fields))
    for note in report.notes:
        print(f"note: {note}", file=sys.stderr)


def _print_text(report: _Report, outside: dict[str, int | None], scenario: Scenario) -> None:
    """Print for people. The bounds say nothing of points outside the domain."""
    lines = list(report.lines)
    for what, first in outside.items():
        if first:
            lines.append(
                f"  the {what} of round {first} is outside the domain, so no bound is judged"
            )
    if not any(outside.values()):
        lines.extend(_judged_bounds(report, scenario))
    lines.extend(f"note: {note}" for note in report.notes)
    print("\n".join(lines))


def _judged_bounds(report: _Report, scenario: Scenario) -> Iterator[str]:
    """A line for each bound that the game has: its value in units of loss, and its verdict."""
    if report.regret is None:
        return
    GD = scenario.setup.G * scenario.setup.D
    trivial = GD * report.length
    yield f"  trivial bound: {brief(trivial, 6, direction=+1)}"
    # The losses' smoothness is slow to find, and only the dynamic bounds use it.
    losses = scenario.losses if "dynamic" in report.bounds else ()
    try:
        bounds = bounds_of(scenario.setup, losses, progress)
    except InputError:  # this algorithm, or this expert, has no bounds
        return
    for name, pick in report.bounds.items():
        try:
            bound = GD * pick(bounds)
        except InputError:
            continue
        if report.regret.upper <= bound:
            verdict = "holds"
        elif report.regret.lower > bound:
            verdict = "VIOLATED"
        else:
            verdict = "too close to call"
        if bound >= trivial:
            verdict += ", but is vacuous"
        yield f"  {name} bound: {brief(bound, 6, direction=+1)} ({verdict})"


def _shown_point(x: Vector, names: Sequence[str] | None) -> str:
    """A best point for people, with the names of its coordinates if it has them."""
    negligible = _NEAR_ZERO * max(map(abs, x))
    entries = [brief(entry, 6) if abs(entry) > negligible else "0" for entry in x]
    if names is None:
        return " ".join(entries)
    return ", ".join(f"{printable(name)} = {entry}" for name, entry in zip(names, entries))


def _shown(enclosure: Enclosure) -> str:
    """An enclosure for people: one number, if its ends agree to ten digits."""
    nearest = brief(enclosure.lower, 10)
    if nearest == brief(enclosure.upper, 10):
        return nearest
    low = brief(enclosure.lower, 10, direction=-1)
    high = brief(enclosure.upper, 10, direction=+1)
    return f"between {low} and {high}"


def _ends(enclosure: Enclosure) -> dict[str, str]:
    """An enclosure for a program."""
    return {"lower": fraction_text(enclosure.lower), "upper": fraction_text(enclosure.upper)}
