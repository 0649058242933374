"""`eflh regret`: measure the regret of a scenario's run, or of a log, beside its bounds."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

from ..arithmetic.exact import Enclosure
from ..arithmetic.formatting import brief, fraction_text
from ..arithmetic.parsing import not_negative
from ..arithmetic.rationals import ONE, Number, Vector
from ..bounds.bounds import Bounds, bounds_of
from ..errors import InputError
from ..protocol.digits import first_outside
from ..regret.advice import diagnosis, out_of_reach, start_loss
from ..regret.audit import Audit, verdict_on
from ..regret.measured import Regret, check_budget_limit, check_worst_limit, nearest_points
from ..scenario.format import Scenario, read_scenario
from ..scenario.run import run
from ..setting.game import Domain, Loss
from ..text_files import printable
from . import options
from .shell import columns, progress

# A search in floats leaves this much of a coordinate that is really 0, relative to the largest.
_NEAR_ZERO = ONE / 10**12
_STATUSES = {"violated": 1, "too close to call": 3, "holds": 0}  # The first that occurs is given.
_WORDS = {"violated": "VIOLATED", "too close to call": "too close to call", "holds": "holds"}


def register(commands: Any) -> None:
    """Add this command to the parser's `commands`."""
    parser = options.command(
        commands,
        "regret",
        _regret,
        "regret docs/examples/nile.json --interval 29 100",
        "regret docs/examples/nile.json --worst",
        "regret docs/examples/nile.json --audit --plays mine.csv",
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
    group.add_argument(
        "--audit",
        action="store_true",
        help="judge the bounds on every interval; exit with 1 if violated, 3 if too close to call",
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
    `remeasure` finds that regret for other plays.
    """

    fields: dict[str, Any]
    lines: list[str]
    regret: Enclosure | None = None
    length: int = 0
    remeasure: Callable[[Regret], Enclosure] = Regret.interval
    bounds: dict[str, Callable[[Bounds], Number]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    status: int = 0


def _regret(args: Namespace) -> int:
    """Measure the regret of a run, or of any plays, as a certified enclosure."""
    on_all_intervals = args.worst or args.by_length or args.audit
    if args.comparators and (args.interval or args.path_budget or on_all_intervals):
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
    audited_bounds = bounds_of(scenario.setup, watch=progress) if args.audit else None
    logs = {}
    for what, path in (("play", args.plays), ("comparator", args.comparators)):
        if path:
            logs[what] = [reply.x for reply in options.plays_in(path, scenario, args)]

    if args.plays:
        plays = logs["play"]
    else:
        plays = [record.x for record in progress(run(scenario, args.engine), T, "round")]
    regret = Regret(domain, losses, plays, watch=progress)
    if audited_bounds is not None:
        report = _audit(regret, audited_bounds, T)
    elif args.by_length:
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
        return report.status
    if any(outside.values()):  # The bounds say nothing of such points.
        report.lines.extend(
            f"  the {what} of round {first} is outside the domain, so no bound is judged"
            for what, first in outside.items()
            if first
        )
    else:
        report.lines.extend(_judged_bounds(report, scenario, plays))
        report.lines.extend(f"  {line}" for line in _scope(args, scenario))
    print("\n".join([*report.lines, *(f"note: {note}" for note in report.notes)]))
    return report.status


def _check_size(args: Namespace, losses: Sequence[Loss], domain: Domain) -> None:
    """Refuse a game that is past the limit for what `args` asks of it."""
    if args.worst or args.by_length or args.audit:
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
    report = _Report(fields, lines, found, t - s + 1, lambda other: other.interval(s, t))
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


def _audit(regret: Regret, bounds: Bounds, T: int) -> _Report:
    """The report on each of the game's bounds, where the regret comes nearest to it."""
    audits: dict[str, Audit] = {
        name: regret.audit(getattr(bounds, name)) for name in ("paper", "sharp", "computed")
    }
    records = {}
    lines = [f"the highest ratio of regret to bound, among all intervals of [1, {T}]:"]
    for name, audit in audits.items():
        records[name] = {
            "interval": [audit.s, audit.t],
            "regret": _ends(audit.regret),
            "bound": fraction_text(audit.bound),
            "ratio": _ends(audit.ratio),
            "verdict": audit.verdict,
            "vacuous": not audit.below_trivial,
        }
        verdict = _WORDS[audit.verdict] + ("" if audit.below_trivial else ", but is vacuous")
        lines += [
            f"  {name} bound: {brief(audit.ratio.upper, 6, direction=+1)} times it ({verdict})",
            f"    on [{audit.s}, {audit.t}], the regret is {_shown(audit.regret)} "
            f"and the bound is {brief(audit.bound, 6, direction=+1)}",
        ]
    verdicts = {audit.verdict for audit in audits.values()}
    status = next(status for verdict, status in _STATUSES.items() if verdict in verdicts)
    return _Report({"audit": records}, lines, status=status)


def _dynamic(regret: Regret, scenario: Scenario, comparators: list[Vector] | None) -> _Report:
    """The report on the regret against these comparators, or against each round's best point."""
    found, l1, l2 = regret.dynamic(comparators)
    report = _against_a_path(regret, scenario, "dynamic regret", found, l1, l2.upper)
    report.fields["path_length"] = {"l1": fraction_text(l1), "l2": _ends(l2)}
    report.lines.insert(1, f"  path length: {brief(l1, 10)} in ℓ1, {_shown(l2)} in ℓ2")
    domain = scenario.setup.domain
    report.remeasure = lambda other: (
        other.dynamic(comparators and nearest_points(domain, comparators)).regret
    )
    return report


def _within_budget(regret: Regret, scenario: Scenario, P: Number) -> _Report:
    """The report on the regret against the best comparators whose ℓ₁ path is at most P."""
    title = f"regret against an ℓ1 path of at most {brief(P)}"
    report = _against_a_path(regret, scenario, title, regret.path_budget(P), l1=P, l2=P)
    report.fields["path_budget"] = fraction_text(P)
    report.remeasure = lambda other: other.path_budget(P)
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


def _scope(args: Namespace, scenario: Scenario) -> Iterator[str]:
    """The lines that say whose bounds were judged, and on which intervals they were not."""
    try:
        bounds_of(scenario.setup)
    except InputError:  # This algorithm, or this expert, has no bounds.
        return
    if args.plays and not args.by_length:
        name = scenario.setup.algorithm.name
        yield f"these are the bounds of the scenario's algorithm, {name}; yours may have others"
    if args.worst:
        yield "only this interval was judged, and another may violate its bound; use --audit"
    if args.by_length:
        yield "no bound was judged; use --audit"


def _judged_bounds(report: _Report, scenario: Scenario, plays: list[Vector]) -> Iterator[str]:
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
    except InputError:  # This algorithm, or this expert, has no bounds.
        return

    @cache
    def regret_inside() -> Enclosure:
        """The regret once any point that rounding left outside the domain is moved onto it."""
        domain = scenario.setup.domain
        return report.remeasure(Regret(domain, scenario.losses, nearest_points(domain, plays)))

    for name, pick in report.bounds.items():
        try:
            bound = GD * pick(bounds)
        except InputError:
            continue
        verdict = _WORDS[verdict_on(report.regret, bound)]
        if verdict != "holds" and (inside := _WORDS[verdict_on(regret_inside(), bound)]) != verdict:
            verdict = f"{inside} at the nearest points of the domain"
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
