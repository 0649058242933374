"""`eflh schedule`: the experts that are alive in one round."""

import json
from argparse import Namespace
from typing import Any

from ..arithmetic.parsing import integer
from . import options
from .shell import columns


def register(commands: Any) -> None:
    """Add this command and its arguments to `eflh`."""
    parser = options.command(
        commands,
        "schedule",
        _schedule,
        "schedule --algorithm basic --horizon 1000 --round 32",
        "schedule --algorithm full --epsilon 1/4 --horizon 1e100 --round 1e100",
    )
    options.add_algorithm(parser)
    parser.add_argument(
        "--round", required=True, type=options.power, metavar="t", help="from 1 to the horizon"
    )
    options.add_json(parser)


def _schedule(args: Namespace) -> None:
    """List the experts that are alive in one round."""
    algorithm, T = options.algorithm_and_horizon(args)
    t = integer(args.round, "round", 1, T)
    names = ("born", "level", "lifespan")
    rows = [(life.born, life.level, life.lifespan) for life in algorithm.schedule(T).alive(t)]
    if args.json:
        print(json.dumps({"experts": [dict(zip(names, row)) for row in rows]}))
    else:
        print(columns([names, *rows]))
        print(f"{len(rows)} alive")
