"""Arguments that several commands share."""

import inspect
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ..arithmetic.parsing import checked_interval
from ..errors import InputError, unknown
from ..learner.choices import Algorithm, checked_horizon
from ..limits import MAX_HORIZON_DIGITS
from ..protocol.replies import Reply
from ..scenario.format import ALGORITHMS, Scenario, build
from ..scenario.run import ENGINES
from ..tables.layout import DECIMALS
from ..tables.logs import read_log
from ..tables.rows import DELIMITERS
from ..tables.table import Notes, Settings
from ..text_files import label
from .shell import remark


def command(
    commands: Any, name: str, handler: Callable[..., Any], *examples: str
) -> ArgumentParser:
    """Add the subcommand `name`. Its help is its handler's docstring, and then the `examples`."""
    text = "\n".join(line.strip() for line in (handler.__doc__ or "").splitlines())
    parser: ArgumentParser = commands.add_parser(
        name,
        help=text.partition("\n")[0],
        description=text,
        epilog="examples:\n" + "\n".join(f"  eflh {example}" for example in examples),
    )
    parser.set_defaults(handler=handler)
    return parser


def add_json(parser: ArgumentParser) -> None:
    """Add --json, which asks for output that a program can read."""
    parser.add_argument("--json", action="store_true", help="print for a program")


def add_scenario(parser: ArgumentParser) -> None:
    """Add the argument that names a scenario file."""
    parser.add_argument("scenario", metavar="SCENARIO", help="a scenario file; - is standard input")


def add_interval(parser: Any) -> None:
    """Add --interval to a parser, or to a group of its options."""
    parser.add_argument(
        "--interval",
        nargs=2,
        type=power,
        metavar=("S", "T"),
        help="the first and last round (default: all rounds)",
    )


def interval(args: Namespace, T: int) -> tuple[int, int]:
    """The first and last round that --interval names, in a game of T rounds."""
    s, t = args.interval or (1, T)
    return checked_interval(s, t, T)


def add_algorithm(
    parser: ArgumentParser, required: bool = True, names: Iterable[str] = ALGORITHMS
) -> None:
    """Add the options that name an algorithm and a horizon. The help offers the `names`."""
    parser.add_argument("--algorithm", required=required, metavar="A", help=", ".join(names))
    parser.add_argument(
        "--epsilon", metavar="E", help="for full, exp-concave and surrogate: in (0, 1)"
    )
    parser.add_argument("--levels", metavar="L", help="all (default), or distinct lengths only")
    parser.add_argument(
        "--horizon", required=required, type=power, metavar="T", help="such as 1000, 1e100 or 2^64"
    )


def power(text: str) -> str | int:
    """The value of a power such as 2^64. Any other text is left as it is."""
    match = re.fullmatch(r"([0-9]{1,9})(?:\^|\*\*)([0-9]{1,9})", text)
    if match and int(match[2]) <= 4 * MAX_HORIZON_DIGITS:
        return int(int(match[1]) ** int(match[2]))
    return text


def takes(kind: Any, argument: str) -> bool:
    """Whether this kind of algorithm or loss has the argument, such as "epsilon"."""
    return argument in inspect.signature(kind).parameters


def algorithm_and_horizon(args: Namespace) -> tuple[Algorithm, int]:
    """The algorithm and the horizon that the options of `add_algorithm` name."""
    if args.algorithm not in ALGORITHMS:
        raise unknown("algorithm", args.algorithm, ALGORITHMS)
    kind = ALGORITHMS[args.algorithm]
    fields: dict[str, Any] = {"name": args.algorithm}
    # Not every command has --alpha and --lambda. A schedule depends on neither, so 1 will do.
    strong_convexity = getattr(args, "lambda", None)
    if takes(kind, "lambda_") and strong_convexity is not None:
        fields["lambda"] = strong_convexity
    elif takes(kind, "alpha"):
        fields["alpha"] = 1
    for name in ("epsilon", "levels", "alpha"):
        if (value := getattr(args, name, None)) is not None:
            if not takes(kind, name):
                raise InputError(f"--{name} does not apply to {args.algorithm}")
            fields[name] = value
    if takes(kind, "epsilon") and "epsilon" not in fields:
        raise InputError(f"{args.algorithm} needs --epsilon")
    return build(fields, ALGORITHMS, "algorithm"), checked_horizon(args.horizon)


def add_engine(parser: ArgumentParser) -> None:
    """Add --engine, which chooses between the reference and the NumPy engine."""
    parser.add_argument(
        "--engine",
        choices=ENGINES,
        default="exact",
        help="the reference (default), or the NumPy engine, in floating point",
    )


def add_tolerance(parser: ArgumentParser) -> None:
    """Add --tolerance and --float32, which say how far a play may be from the reference's."""
    group = parser.add_mutually_exclusive_group()
    group.add_argument(
        "--tolerance",
        metavar="X",
        help="the largest gap that passes, as a share of the diameter D (default: 1e-9)",
    )
    group.add_argument("--float32", action="store_true", help="a tolerance of 1e-4")


def add_layout(parser: ArgumentParser) -> None:
    """Add --delimiter, --decimal and --order, which settle how a table is read."""
    parser.add_argument(
        "--delimiter", metavar="MARK", help=f"what separates columns: {', '.join(DELIMITERS)}"
    )
    parser.add_argument(
        "--decimal", metavar="MARK", help=f"the decimal mark: {', '.join(DECIMALS)}"
    )
    parser.add_argument(
        "--order",
        metavar="COLUMNS",
        help="the columns to sort the rows by, with commas between, or 'file' to keep their order",
    )


def layout(args: Namespace) -> Settings:
    """What the options of `add_layout` have settled."""
    delimiter = _mark("delimiter", args.delimiter, DELIMITERS)
    decimal = _mark("decimal", args.decimal, DECIMALS)
    return Settings(delimiter, decimal, args.order)


def _mark(what: str, given: str | None, marks: Mapping[str, str]) -> str | None:
    """The character that a user gave, as itself or by its name in `marks`."""
    if given is None or given in marks.values():
        return given
    if given not in marks:
        raise unknown(what, given, marks)
    return marks[given]


def plays_in(path: str, scenario: Scenario, args: Namespace) -> list[Reply]:
    """The plays in the log at `path`, from round 1 on. Notes on it go to standard error."""
    if path == args.scenario == "-":
        raise InputError("only one file can come from standard input")
    if not scenario.losses:
        raise InputError("the scenario has no losses, so there are no plays to read")
    log = read_log(path, scenario, layout(args))
    print_notes(log.notes, f"{label(path)}: ")
    return log.replies


def print_notes(notes: Notes, place: str = "") -> None:
    """Print notes and warnings on standard error. `place` names the file, if there are several."""
    for kind, text in notes:
        remark(f"eflh: {kind}: {place}{text}")
