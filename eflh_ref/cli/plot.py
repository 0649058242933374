"""`eflh plot`: the arguments of the four pictures, which `pictures` draws."""

import io
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any

from ..arithmetic.parsing import integer
from ..errors import InputError, unknown
from ..learner.choices import ALGORITHMS, checked_horizon
from ..protocol.digits import first_outside
from ..regret.measured import check_worst_limit
from ..scenario.format import load_scenario, read_scenario
from ..text_files import label, write_atomically
from . import options
from .shell import progress, remark

# Dates and version stamps are left out, so that one picture is always the same bytes.
_METADATA = {"png": {"Software": None}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_EXAMPLES = {
    "lifetimes": "plot lifetimes --algorithm basic --horizon 160 --interval 20 150",
    "plays": "plot plays docs/examples/nile.json --first-round 1871 -o nile.svg",
    "regret": "plot regret docs/examples/switching.json",
    "experts": "plot experts --up-to 1e100",
}


def register(commands: Any) -> None:
    """Add this command, with a subcommand for each picture, to the parser's `commands`."""
    plot = options.command(commands, "plot", _plot, *_EXAMPLES.values())
    subcommands = plot.add_subparsers(title="pictures", metavar="PICTURE", required=True)

    lifetimes = _add_picture(subcommands, "lifetimes", _lifetimes)
    options.add_algorithm(
        lifetimes, names=[kind.name for kind in ALGORITHMS if not kind.is_baseline]
    )
    options.add_interval(lifetimes)

    plays = _add_picture(subcommands, "plays", _plays)
    options.add_scenario(plays)
    plays.add_argument(
        "--first-round", default=1, metavar="N", help="the label of round 1, such as its year"
    )

    regret = _add_picture(subcommands, "regret", _regret)
    options.add_scenario(regret)
    regret.add_argument(
        "--plays",
        action="append",
        default=[],
        metavar="FILE",
        help="a log of plays to draw beside the reference's; it may be repeated",
    )
    options.add_layout(regret)

    experts = _add_picture(subcommands, "experts", _experts)
    experts.add_argument(
        "--up-to",
        default=10**100,
        type=options.power,
        metavar="T",
        help="the largest horizon (default: 1e100)",
    )


def _add_picture(subcommands: Any, name: str, draw: Callable[..., Any]) -> ArgumentParser:
    """Add the subcommand that saves the figure which `draw` returns."""
    parser = options.command(subcommands, name, draw, _EXAMPLES[name])
    parser.set_defaults(handler=_plot, draw=draw)
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path(f"{name}.png"),
        metavar="FILE",
        help=f"a .png, .svg or .pdf file (default: {name}.png)",
    )
    return parser


def _plot(args: Namespace) -> None:
    """Draw a picture. It needs matplotlib."""
    kind = args.output.suffix.lower().lstrip(".")
    if kind not in _METADATA:
        raise unknown("picture format", kind, _METADATA)
    if not find_spec("matplotlib"):
        raise InputError("plots need matplotlib: pip install matplotlib")
    # matplotlib is optional, and slow to import, so no other command loads it.
    from matplotlib import rc_context

    from . import pictures

    content = io.BytesIO()
    with rc_context(pictures.STYLE):  # type: ignore[arg-type]
        figure = args.draw(args, pictures)
        figure.savefig(content, format=kind, metadata=_METADATA[kind])
    write_atomically(args.output, content.getvalue())
    print(f"wrote {label(args.output)}")


def _lifetimes(args: Namespace, pictures: ModuleType) -> Any:
    """The experts' lifetimes, with the chain of experts that covers an interval."""
    algorithm, T = options.algorithm_and_horizon(args)
    s, t = options.interval(args, T)
    return pictures.lifetimes(algorithm, T, s, t)


def _plays(args: Namespace, pictures: ModuleType) -> Any:
    """A run's plays, with the experts' shares beneath."""
    first_round = integer(args.first_round, "--first-round", -(10**9), 10**9)
    return pictures.plays(load_scenario(args.scenario), first_round)


def _regret(args: Namespace, pictures: ModuleType) -> Any:
    """The worst regret by interval length, beside the baselines and the bounds."""
    if args.order is not None and not args.plays:
        raise InputError("--order applies to --plays only")
    scenario = read_scenario(args.scenario, progress, partial(check_worst_limit, by_length=True))
    logs = {}
    for path in args.plays:
        plays = [reply.x for reply in options.plays_in(path, scenario, args)]
        if t := first_outside(scenario.setup.domain, plays):
            remark(f"eflh: warning: {label(path)}: the play of round {t} is outside the domain")
        logs[label(path)] = plays
    return pictures.regret(scenario, logs)


def _experts(args: Namespace, pictures: ModuleType) -> Any:
    """The number of live experts against the horizon, beside log₂ T."""
    return pictures.experts(checked_horizon(args.up_to))
