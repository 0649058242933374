"""`eflh scenario`: from a table to a game."""

import sys
from argparse import Namespace
from functools import partial
from itertools import pairwise
from typing import Any

from ..arithmetic.rationals import ONE, brief, positive
from ..errors import InputError, at, unknown
from ..learner.choices import Levelled
from ..scenario.format import (
    ALGORITHMS,
    DERIVED,
    DOMAINS,
    FORMAT,
    LOSSES,
    Scenario,
    fields_text,
    load_scenario,
    scenario_fields,
)
from ..setting.losses import Labelled
from ..tables.cells import read_table
from ..tables.data import Data, Wanted, data_of
from ..text_files import as_text, label, parse_json, read_bytes
from . import options
from .shell import progress

_VECTORS = {"linear": "g", "quadratic": "z", "log_wealth": "r"}
_FOR_TABLES = {
    "loss": ", ".join(LOSSES),
    "algorithm": ", ".join(ALGORITHMS),
    "epsilon": "for an algorithm that has one (default: 1/2)",
    "expert": "(default: the algorithm's own)",
    "target": "the column of labels, by name or number (default: the last)",
    "features": "columns, with commas between (default: all other numbers)",
    "domain": "ball, box or simplex (default: simplex for portfolios, otherwise ball)",
    "radius": "of the ball, or half the box's side, around 0 (default: 1)",
    "quantile": "for pinball (default: 1/2)",
    "ridge": "add (X/2)·‖x‖² to every loss",
}
_SWITCHES = {
    "prices": "turn rows of prices into ratios, on a simplex",
    "intercept": "add a last feature that is always 1",
}


def register(commands: Any) -> None:
    parser = options.command(
        commands,
        "scenario",
        _scenario,
        "scenario docs/examples/macrodata.csv --loss squared --algorithm basic > game.json",
        "scenario prices.csv --prices --loss log_wealth --algorithm exp-concave --epsilon 1/2",
        "scenario docs/examples/nile.json",
    )
    parser.add_argument("table", metavar="TABLE", help="or a scenario; - is standard input")
    for name, meaning in _FOR_TABLES.items():
        parser.add_argument(f"--{name}", metavar=name.upper(), help=meaning)
    for name, meaning in _SWITCHES.items():
        parser.add_argument(f"--{name}", action="store_true", help=meaning)
    options.add_layout(parser)


def _scenario(args: Namespace) -> None:
    """Make a scenario from a table of data, or take one, and print it with every default."""
    notes: list[str] = []
    with at(label(args.table)):
        text = as_text(read_bytes(args.table), "the table as CSV")
        if text.lstrip().startswith("{") or args.table.lower().endswith(".json"):
            if given := [name for name in (*_FOR_TABLES, *_SWITCHES) if getattr(args, name)]:
                raise InputError(f"it is a scenario, and --{given[0]} applies to a table only")
            scenario = load_scenario(parse_json(text), watch=progress)
        else:
            scenario = _from_table(text, args, notes)
    for note in notes:
        print(f"eflh: note: {note}", file=sys.stderr)
    print(fields_text(scenario_fields(scenario)), end="")


def _from_table(text: str, args: Namespace, notes: list[str]) -> Scenario:
    loss = _loss(args, notes)
    algorithm, labelled = _algorithm(args, notes), issubclass(LOSSES[loss["name"]], Labelled)
    features = args.features.split(",") if args.features else ()
    wanted = Wanted(labelled, args.target, features, args.prices)
    data = read_table(text, partial(data_of, wanted), *options.marks(args), grouped=True)
    notes[:0] = data.notes
    rows = _ratios(data) if args.prices else data.values
    if len(rows) < 2:
        raise InputError(f"a game needs at least 2 rounds, but the table gives {len(rows)}")
    if loss["name"] == "logistic":
        rows = _signed(data, notes)
    vectors = [row[:-1] if labelled else row for row in rows]
    if not vectors[0] and not args.intercept:
        notes.append("there are no features, so the play predicts the target itself")
    vectors = [[*a, ONE] if args.intercept or not a else a for a in vectors]
    parts = [
        {"a": a, "y": row[-1]} if labelled else {_VECTORS[loss["name"]]: a}
        for a, row in zip(vectors, rows)
    ]
    fields = {
        "format": FORMAT,
        "algorithm": algorithm,
        **({"expert": {"name": args.expert}} if args.expert else {}),
        "domain": _domain(args, loss["name"], len(vectors[0]), notes),
        "losses": [loss | part for part in parts],
    }
    return load_scenario(fields, watch=progress)


def _named(what: str, name: str | None, kinds: dict[str, Any]) -> Any:
    if name is None:
        raise InputError(f"a table needs --{what}: one of {', '.join(kinds)}")
    if name not in kinds:
        raise unknown(what, name, kinds)
    return kinds[name]


def _loss(args: Namespace, notes: list[str]) -> dict[str, Any]:
    """What every round's loss has in common."""
    name = args.loss or ("log_wealth" if args.prices else None)
    kind = _named("loss", name, LOSSES)
    applies = {
        "target": issubclass(kind, Labelled),
        "quantile": name == "pinball",
        "prices": name != "logistic",
    }
    for flag, does in applies.items():
        if getattr(args, flag) and not does:
            raise InputError(f"--{flag} does not apply to the loss {name}")
    if name == "pinball" and not args.quantile:
        notes.append("the quantile is 1/2; --quantile sets it")
    own = {"pinball": {"quantile": args.quantile or "1/2"}, "quadratic": {"lambda": "1"}}
    return {"name": name, **own.get(str(name), {}), **({"ridge": args.ridge} if args.ridge else {})}


def _algorithm(args: Namespace, notes: list[str]) -> dict[str, Any]:
    fields = {"name": args.algorithm}
    if issubclass(_named("algorithm", args.algorithm, ALGORITHMS), Levelled):
        notes += ["epsilon is 1/2; --epsilon sets it"] * (not args.epsilon)
        fields["epsilon"] = args.epsilon or "1/2"
    elif args.epsilon:
        raise InputError(f"--epsilon does not apply to {args.algorithm}")
    if args.algorithm == "surrogate":
        fields["lambda" if args.ridge or args.loss == "quadratic" else "alpha"] = DERIVED
    return fields


def _domain(args: Namespace, loss: str, d: int, notes: list[str]) -> dict[str, Any]:
    name = args.domain or ("simplex" if args.prices or loss == "log_wealth" else "ball")
    _named("domain", name, DOMAINS)
    if name == "simplex":
        if args.radius:
            raise InputError("--radius does not apply to a simplex")
        return {"name": name, "dimension": d}
    if args.prices:
        raise InputError(f"--prices plays on a simplex, not a {name}")
    notes += [f"the domain is the {name} of radius 1 around 0; --radius sets it"] * (
        not args.radius
    )
    radius = positive(args.radius or 1, "--radius")
    if name == "ball":
        return {"name": name, "center": [0] * d, "radius": radius}
    return {"name": name, "lower": [-radius] * d, "upper": [radius] * d}


def _ratios(data: Data) -> list[list[Any]]:
    for n, row in enumerate(data.values):
        for c, price in enumerate(row):
            if price <= 0:
                raise InputError(
                    f"{data.place(n, c)}: a price must be positive, not {brief(price)}"
                )
    return [[now / then for then, now in zip(*rows)] for rows in pairwise(data.values)]


def _signed(data: Data, notes: list[str]) -> list[list[Any]]:
    """With the labels −1 and 1."""
    other = next((row[-1] for row in data.values if row[-1] in (0, -1)), -1)
    for n, row in enumerate(data.values):
        if row[-1] not in (other, 1):
            cause = f"the labels of logistic are 0 and 1, or -1 and 1, but this is {brief(row[-1])}"
            raise InputError(f"{data.place(n, -1)}: {cause}")
    notes += ["the label 0 is read as -1"] * (other == 0)
    return [[*row[:-1], row[-1] or -ONE] for row in data.values]
