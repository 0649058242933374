"""`eflh plot`."""

import io
from argparse import Namespace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..arithmetic.rationals import integer
from ..errors import InputError, unknown
from ..learner.choices import checked_horizon
from ..scenario.format import load_scenario
from ..text_files import label, write_atomically
from . import options

# No dates or version stamps, so that one picture is always the same bytes.
_METADATA = {"png": {"Software": None}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def register(commands: Any) -> None:
    examples = {
        _lifetimes: "plot lifetimes --algorithm basic --horizon 160 --interval 20 150",
        _plays: "plot plays docs/examples/nile.json --first-round 1871 -o nile.svg",
        _regret: "plot regret docs/examples/switching.json",
        _experts: "plot experts --up-to 1e100",
    }
    plot = options.command(commands, "plot", _plot, *examples.values())
    pictures = plot.add_subparsers(title="pictures", metavar="PICTURE", required=True)
    parsers = {}
    for draw, example in examples.items():
        name = example.split()[1]
        parser = parsers[name] = options.command(pictures, name, draw, example)
        parser.set_defaults(handler=_plot, draw=draw)
        parser.add_argument(
            "-o",
            "--output",
            type=Path,
            default=Path(f"{name}.png"),
            metavar="FILE",
            help=f".png, .svg or .pdf (default: {name}.png)",
        )
    options.add_algorithm(parsers["lifetimes"])
    options.add_interval(parsers["lifetimes"])
    options.add_scenario(parsers["plays"])
    parsers["plays"].add_argument("--first-round", default=1, metavar="N", help="round 1's label")
    options.add_scenario(parsers["regret"])
    parsers["experts"].add_argument(
        "--up-to", default=10**100, type=options.power, metavar="T", help="(default: 1e100)"
    )


def _plot(args: Namespace) -> None:
    """Draw a picture. It needs matplotlib."""
    if (kind := args.output.suffix.lower().lstrip(".")) not in _METADATA:
        raise unknown("picture format", kind, _METADATA)
    if not find_spec("matplotlib"):
        raise InputError("plots need matplotlib: pip install matplotlib")
    from matplotlib import rc_context

    from . import pictures as plots

    with rc_context(plots.STYLE):  # type: ignore[arg-type]
        picture = io.BytesIO()
        args.draw(args, plots).savefig(picture, format=kind, metadata=_METADATA[kind])
    write_atomically(args.output, picture.getvalue())
    print(f"wrote {label(args.output)}")


def _lifetimes(args: Namespace, plots: Any) -> Any:
    """Experts' lifetimes, with the chain of witnesses that covers an interval."""
    algorithm, T = options.algorithm_and_horizon(args)
    return plots.lifetimes(algorithm, T, *options.interval(args, T))


def _plays(args: Namespace, plots: Any) -> Any:
    """A run's plays, with the experts' shares beneath."""
    first = integer(args.first_round, "--first-round", -(10**9), 10**9)
    return plots.plays(load_scenario(args.scenario), first)


def _regret(args: Namespace, plots: Any) -> Any:
    """The worst regret by interval length, beside the baselines and the bounds."""
    return plots.regret(load_scenario(args.scenario))


def _experts(args: Namespace, plots: Any) -> Any:
    """Live experts against the horizon, beside log₂ T."""
    return plots.experts(checked_horizon(args.up_to))
