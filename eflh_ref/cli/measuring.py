"""`eflh regret` and `eflh bound`."""

import json
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ..arithmetic.enclosures import Enclosure
from ..arithmetic.rationals import Number, brief, exact_text, fraction_text, positive
from ..errors import InputError
from ..files.scenario import Scenario, load_scenario
from ..files.trace import run
from ..learner.choices import ExpConcave, OGDStronglyConvex
from ..regret.measured import Regret
from ..regret.promised import Bounds, bounds_of
from . import options
from .shell import columns, progress

_ALGORITHM_3 = {
    "alpha": "the losses' exp-concavity (default: 1)",
    "dimension": "of the domain, for ons experts (default: 1)",
    "lambda": "use ogd-strongly-convex experts with this λ, not ons",
    "expert-constant": "or any expert whose regret in m rounds is at most X·(1 + ln m)",
}


def register(commands: Any) -> None:
    parser = options.command(
        commands,
        "regret",
        _regret,
        "regret docs/examples/nile.json --interval 29 100",
        "regret docs/examples/nile.json --worst",
        "regret docs/examples/nile.json --dynamic --plays mine.csv",
    )
    options.add_scenario(parser)
    group = parser.add_mutually_exclusive_group()
    options.add_interval(group)
    group.add_argument("--worst", action="store_true", help="the worst of all intervals")
    group.add_argument("--by-length", action="store_true", help="the worst of each length")
    group.add_argument("--dynamic", action="store_true", help="against a moving comparator")
    parser.add_argument(
        "--comparators", metavar="FILE", help="for --dynamic (default: each round's best point)"
    )
    parser.add_argument("--plays", metavar="FILE", help="measure these, not the reference's")
    options.add_layout(parser)
    options.add_json(parser)

    parser = options.command(
        commands,
        "bound",
        _bound,
        "bound --algorithm basic --horizon 1000 --interval 1 1000",
        "bound --algorithm exp-concave --epsilon 1/4 --horizon 1000 --lambda 1 --path-length 2",
    )
    options.add_algorithm(parser)
    options.add_interval(parser)
    parser.add_argument("--path-length", metavar="P", help="bound dynamic regret too; P is in ℓ2")
    parser.add_argument("--G", default="1", metavar="X", help="for exp-concave (default: 1)")
    parser.add_argument("--D", default="1", metavar="X", help="and for P's units (default: 1)")
    for name, meaning in _ALGORITHM_3.items():
        parser.add_argument(f"--{name}", metavar="X", help=f"exp-concave: {meaning}")
    options.add_json(parser)


def _ends(enclosure: Enclosure) -> dict[str, str]:
    return {"lower": fraction_text(enclosure.lower), "upper": fraction_text(enclosure.upper)}


def _shown(enclosure: Enclosure) -> str:
    low, high = brief(enclosure.lower, 10), brief(enclosure.upper, 10)
    if low == high:
        return low
    return f"between {brief(enclosure.lower, 10, -1)} and {brief(enclosure.upper, 10, +1)}"


def _regret(args: Namespace) -> None:
    """Measure the regret of a run, or of any plays, as a certified enclosure."""
    if args.comparators and (args.interval or args.worst or args.by_length):
        raise InputError("--comparators applies to --dynamic only")
    scenario = load_scenario(args.scenario)
    T = len(scenario.losses)
    interval = options.interval(args, max(T, 1))
    played: Any = options.plays_in(args.plays, scenario, args) if args.plays else run(scenario)
    plays = [record.x for record in progress(played, T, "round")]
    regret = Regret(scenario.setup.domain, scenario.losses, plays)
    if args.by_length:
        return _by_length(regret, T, args.json)
    if args.dynamic or args.comparators:
        return _dynamic(regret, scenario, args)
    if args.worst:
        s, t, found = regret.worst(lambda steps: progress(steps, T, "length"))
    else:
        (s, t), found = interval, regret.interval(*interval)
    if args.json:
        return print(json.dumps({"interval": [s, t], "regret": _ends(found)}))
    print(f"{'the worst ' if args.worst else ''}regret, on [{s}, {t}]: {_shown(found)}")
    for line in _beside_bounds(scenario, found, t - s + 1, paper=(s, t), computed=(s, t)):
        print(line)


def _beside_bounds(
    scenario: Scenario, found: Enclosure, length: int, **asked: Any
) -> Iterator[str]:
    """The bounds that this algorithm and expert have, in units of loss."""
    GD = scenario.setup.G * scenario.setup.D
    yield f"  trivial bound: {brief(GD * length, 6, +1)}"
    for name, arguments in asked.items():
        with suppress(InputError):
            bound = getattr(bounds_of(scenario.setup), name)(*arguments)
            verdict = "VIOLATED" if GD * bound < found.lower else "too close to call"
            verdict = "holds" if found.upper <= GD * bound else verdict
            vacuous = ", but is vacuous" if bound >= length else ""
            yield f"  {name} bound: {brief(GD * bound, 6, +1)} ({verdict}{vacuous})"


def _by_length(regret: Regret, T: int, as_json: bool) -> None:
    worst = list(enumerate(progress(regret.by_length(), T, "length"), 1))
    if as_json:
        rows = [{"length": n, "interval": [w.s, w.t], "regret": _ends(w.regret)} for n, w in worst]
        print(json.dumps({"by_length": rows}))
    else:
        lines = [(n, f"[{w.s}, {w.t}]", _shown(w.regret)) for n, w in worst]
        print(columns([("length", "interval", "regret"), *lines]))


def _dynamic(regret: Regret, scenario: Scenario, args: Namespace) -> None:
    given = args.comparators and options.plays_in(args.comparators, scenario, args)
    found, l1, l2 = regret.dynamic([reply.x for reply in given] if given else None)
    T = len(scenario.losses)
    if args.json:
        path = {"l1": fraction_text(l1), "l2": _ends(l2)}
        return print(json.dumps({"interval": [1, T], "regret": _ends(found), "path_length": path}))
    print(f"dynamic regret, on [1, {T}]: {_shown(found)}")
    print(f"  path length: {brief(l1, 10)} in ℓ1, {_shown(l2)} in ℓ2")
    if all(scenario.setup.domain.contains(reply.x) for reply in given or ()):
        for line in _beside_bounds(scenario, found, T, dynamic=(1, T, l2.upper)):
            print(line)


def _bound(args: Namespace) -> None:
    """Print the trivial, the paper's and the computed regret bound, in units of G·D."""
    algorithm, T = options.algorithm_and_horizon(args)
    given = {name: getattr(args, name.replace("-", "_")) for name in _ALGORITHM_3}
    constants = {name: value for name, value in given.items() if value is not None}
    if constants and not isinstance(algorithm, ExpConcave):
        raise InputError(f"--{next(iter(constants))} applies to exp-concave only")
    bounds = Bounds(
        algorithm,
        T,
        G=args.G,
        D=args.D,
        expert=OGDStronglyConvex(given["lambda"]) if "lambda" in constants else None,
        dimension=constants.get("dimension", 1),
        expert_constant=given["expert-constant"],
    )
    s, t = options.interval(args, T)
    notes: list[str] = []
    values = {"trivial": bounds.trivial(s, t), "paper": bounds.paper(s, t), "computed": None}
    try:
        values["computed"] = bounds.computed(s, t)
    except InputError as past_its_limit:
        notes.append(str(past_its_limit))
    if args.path_length is not None:
        values["dynamic"] = bounds.dynamic(s, t, args.path_length)
    useful = {"paper": bounds.paper_useful_from(), "computed": bounds.computed_useful_from(s)}
    if isinstance(algorithm, ExpConcave):
        notes.append(_assumptions(algorithm, bounds, args, constants))
    elif (useful["paper"] or T + 1) > T and (horizon := bounds.useful_horizon()):
        notes.append(f"the paper's bound says nothing in a game of under {_count(horizon)} rounds")
    if args.json:
        print(json.dumps(_bound_json(values, useful, notes) | {"interval": [s, t]}))
    else:
        print(f"regret on [{_count(s)}, {_count(t)}] in units of G·D, rounded up:")
        rows = [_bound_row(name, values, useful, s) for name in values]
        print("\n".join([columns(rows, str.ljust), *(f"note: {note}" for note in notes)]))


def _assumptions(
    algorithm: ExpConcave, bounds: Bounds, args: Namespace, constants: dict[str, str]
) -> str:
    G, D = exact_text(positive(args.G, "G")), exact_text(positive(args.D, "D"))
    source = (
        f"the standard one of ons in dimension {constants.get('dimension', 1)}, not proved here"
    )
    source = "proved for ogd-strongly-convex" if "lambda" in constants else source
    source = "as given" if "expert-constant" in constants else source
    return (
        f"alpha = {exact_text(algorithm.alpha)}, G = {G}, D = {D}; "
        f"the expert's constant, {brief(bounds.expert_constant, 6, +1)}, is {source}"
    )


def _bound_json(
    values: dict[str, Number], useful: dict[str, int | None], notes: list[str]
) -> dict[str, Any]:
    known = {name: value for name, value in values.items() if value is not None}
    return {
        **dict.fromkeys(values),
        **{name: fraction_text(value) for name, value in known.items()},
        "vacuous": {n: bool(v >= values["trivial"]) for n, v in known.items() if n != "trivial"},
        "useful_from": useful,
        "notes": notes,
    }


def _count(n: int) -> str:
    return f"{n:,}" if n < 10**15 else brief(n, 6)


def _bound_row(
    name: str, values: dict[str, Number], useful: dict[str, int | None], s: int
) -> list[str]:
    if (value := values[name]) is None:
        return [f"  {name}", "-", ""]
    remarks = ["vacuous"] if name != "trivial" and value >= values["trivial"] else []
    if (length := useful.get(name)) and name == "paper":
        remarks.append(f"beats the trivial bound from length {_count(length)}")
    elif length:
        remarks.append(f"first beats the trivial bound on [{_count(s)}, {_count(s + length - 1)}]")
    return [f"  {name}", brief(value, 6, +1), "; ".join(remarks)]
