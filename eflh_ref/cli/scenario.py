"""`eflh scenario`: from a table of data to a game."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

from ..arithmetic.parsing import positive
from ..arithmetic.rationals import ONE
from ..errors import InputError, at, unknown
from ..learner.choices import ONS
from ..limits import MAX_ONS_DIMENSION
from ..regret.advice import out_of_reach
from ..scenario.format import (
    ALGORITHMS,
    DERIVED,
    DOMAINS,
    FORMAT,
    LOSSES,
    Scenario,
    load_scenario,
    parse_scenario,
    scenario_text,
)
from ..setting.losses import Labelled
from ..tables.data import WIDEST, Data, Request, read_data
from ..tables.formats import as_text
from ..tables.prices import check_ratios, ratios_of_prices
from ..tables.rows import WidthLimit
from ..tables.table import Notes, counted, listed
from ..text_files import label, read_bytes
from . import options
from .shell import progress

_OPTIONS = {
    "loss": ", ".join(LOSSES),
    "algorithm": ", ".join(ALGORITHMS),
    "epsilon": "for an algorithm that has one (default: 1/2)",
    "expert": "the kind of expert (default: the algorithm's own)",
    "target": "the column to predict, by name or by number from 1 (default: the last)",
    "features": "the columns to use, with commas between (default: all other numbers)",
    "exclude": "the columns to leave out, with commas between",
    "domain": "ball, box or simplex (default: simplex for portfolios, otherwise ball)",
    "radius": "the ball's radius, or half the box's side, around 0 (default: 1)",
    "quantile": "the quantile of the pinball loss (default: 1/2)",
    "ridge": "add (RIDGE/2)·‖x‖² to every loss",
}
_SWITCHES = {
    "prices": "turn rows of prices into ratios, and play on a simplex",
    "warm-start": "begin each new expert at the last play, and not at the start",
    "intercept": "add a last feature that is always 1",
    "drop-missing": 'drop the rows that have a missing value: an empty cell, NA, null or "."',
}


def register(commands: Any) -> None:
    """Add this command, and its arguments, to the command line."""
    parser = options.command(
        commands,
        "scenario",
        _scenario,
        "scenario docs/examples/macrodata.csv --loss squared --algorithm basic > game.json",
        "scenario prices.csv --prices --loss log_wealth --algorithm exp-concave --epsilon 1/2",
        "scenario docs/examples/nile.json",
    )
    parser.add_argument(
        "table", metavar="TABLE", help="a table of data, or a scenario; - is standard input"
    )
    for name, meaning in _OPTIONS.items():
        parser.add_argument(f"--{name}", metavar=name.upper(), help=meaning)
    for name, meaning in _SWITCHES.items():
        parser.add_argument(f"--{name}", action="store_true", help=meaning)
    marks = "a further mark for a missing value, such as ND or -999; it may be repeated"
    parser.add_argument("--missing", action="append", default=[], metavar="MARK", help=marks)
    options.add_layout(parser)


def _scenario(args: Namespace) -> None:
    """Make a scenario from a table of data, or take one, and print it with every default.

    Standard error says what was read, and what was chosen for you.
    """
    with at(label(args.table)), as_text(read_bytes(args.table), "the table as CSV") as text:
        if text.lstrip().startswith("{") or args.table.lower().endswith(".json"):
            _refuse_options_for_tables(args)
            scenario = parse_scenario(text, progress)
            notes = Notes()
        else:
            scenario, notes = _from_table(text, args)
    if args.warm_start:
        scenario = replace(scenario, setup=replace(scenario.setup, warm_start=True))
    if advice := out_of_reach(scenario):
        notes.warn(advice)
    options.print_notes(notes)
    print(scenario_text(scenario), end="")


def _refuse_options_for_tables(args: Namespace) -> None:
    for flag in (*_OPTIONS, *_SWITCHES, "missing", "order"):
        if flag != "warm-start" and getattr(args, flag.replace("-", "_")):
            raise InputError(f"it is a scenario, and --{flag} applies to a table only")


def _from_table(text: str, args: Namespace) -> tuple[Scenario, Notes]:
    """The game in which each row of the table is a round, and the notes on how it was made."""
    defaults = Notes()
    loss = _common_fields_of_losses(args, defaults)
    algorithm = _algorithm(args, defaults)
    kind = LOSSES[loss["name"]]
    request = Request(
        limit=_limit(args),
        has_target=issubclass(kind, Labelled),
        has_classes=kind.has_classes,
        are_assets=args.prices or loss["name"] == "log_wealth",
        are_prices=args.prices,
        target=args.target,
        features=args.features.split(",") if args.features else (),
        exclude=args.exclude.split(",") if args.exclude else (),
        missing=args.missing,
        drop_missing=args.drop_missing,
    )
    data = read_data(text, request, options.layout(args))
    if args.prices:
        data = ratios_of_prices(data)
    elif loss["name"] == "log_wealth" and args.domain in (None, "simplex"):
        check_ratios(data)
    if len(data.values) < 2:
        raise InputError(f"a game needs at least 2 rounds, but the table gives {len(data.values)}")

    vectors = [row[: len(data.features)] for row in data.values]
    names = data.names
    if args.intercept or not data.features:
        vectors = [(*vector, ONE) for vector in vectors]
        names = [*names, "intercept"] if names and "intercept" not in names else None
    if request.has_target:
        losses = [loss | {"a": a, "y": row[-1]} for a, row in zip(vectors, data.values)]
    else:
        losses = [loss | {kind.row_name: vector} for vector in vectors]
    fields = {
        "format": FORMAT,
        "algorithm": algorithm,
        "domain": _domain(args, loss["name"], len(vectors[0]), defaults),
        "losses": losses,
    }
    if args.expert:
        fields["expert"] = {"name": args.expert}
    if names:
        fields["names"] = names

    notes = _summary(data, "assets" if request.are_assets else "features")
    return load_scenario(fields, watch=progress), Notes(notes + data.table.notes + defaults)


def _summary(data: Data, noun: str) -> Notes:
    """The notes on the rounds, on the features, which are called `noun`, and on the target."""
    notes = Notes()
    columns = f"the {noun} are {listed(data.features)}"
    if not data.features:
        columns = "there are no features, so the play predicts the target itself"
    notes.add(f"read {counted(len(data.values), 'round')}; {columns}")
    if data.target:
        notes.add(f"the target is {listed([data.target])}; --target names another")
    return notes


def _limit(args: Namespace) -> WidthLimit:
    """The most features that the chosen expert takes."""
    kind = ALGORITHMS[args.algorithm]
    has_ons_by_default = kind.needs_curvature and not kind.is_reduction
    if args.expert == ONS.name or (has_ons_by_default and not args.expert):
        return WidthLimit(MAX_ONS_DIMENSION, f"ons is limited to dimension {MAX_ONS_DIMENSION}")
    return WIDEST


def _named(what: str, name: str | None, kinds: dict[str, Any]) -> Any:
    """The class that the required option --`what` names."""
    if name is None:
        raise InputError(f"a table needs --{what}: one of {', '.join(kinds)}")
    if name not in kinds:
        raise unknown(what, name, kinds)
    return kinds[name]


def _common_fields_of_losses(args: Namespace, defaults: Notes) -> dict[str, Any]:
    """The fields that every round's loss has in common."""
    name = args.loss or ("log_wealth" if args.prices else None)
    kind = _named("loss", name, LOSSES)
    applies = {
        "target": issubclass(kind, Labelled),
        "quantile": options.takes(kind, "quantile"),
        "prices": not kind.has_classes,
    }
    for flag in applies:
        if getattr(args, flag) and not applies[flag]:
            raise InputError(f"--{flag} does not apply to the loss {name}")
    fields = {"name": name}
    if applies["quantile"]:
        fields["quantile"] = args.quantile or "1/2"
        if not args.quantile:
            defaults.add("the quantile is 1/2; --quantile sets it")
    if options.takes(kind, "lambda_"):
        fields["lambda"] = "1"
    if args.ridge:
        fields["ridge"] = args.ridge
    return fields


def _algorithm(args: Namespace, defaults: Notes) -> dict[str, Any]:
    """The scenario's field `algorithm`."""
    fields = {"name": args.algorithm}
    kind = _named("algorithm", args.algorithm, ALGORITHMS)
    if options.takes(kind, "epsilon"):
        fields["epsilon"] = args.epsilon or "1/2"
        if not args.epsilon:
            defaults.add("epsilon is 1/2; --epsilon sets it")
    elif args.epsilon:
        raise InputError(f"--epsilon does not apply to {args.algorithm}")
    if kind.is_reduction:
        is_strongly_convex = args.ridge or args.loss == "quadratic"
        fields["lambda" if is_strongly_convex else "alpha"] = DERIVED
    return fields


def _domain(args: Namespace, loss: str, d: int, defaults: Notes) -> dict[str, Any]:
    """The scenario's field `domain`, in dimension d."""
    name = args.domain or ("simplex" if args.prices or loss == "log_wealth" else "ball")
    _named("domain", name, DOMAINS)
    if name == "simplex":
        if args.radius:
            raise InputError("--radius does not apply to a simplex")
        return {"name": name, "dimension": d}
    if args.prices:
        raise InputError(f"--prices plays on a simplex, not a {name}")
    if not args.radius:
        defaults.add(f"the domain is the {name} of radius 1 around 0; --radius sets it")
    radius = positive(args.radius or 1, "--radius")
    if name == "ball":
        return {"name": name, "center": [0] * d, "radius": radius}
    return {"name": name, "lower": [-radius] * d, "upper": [radius] * d}
