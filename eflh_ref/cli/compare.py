"""`eflh compare`: hold a log of plays against the reference."""

import json
from argparse import Namespace
from typing import Any

from ..oracle.compare import checked_tolerance
from ..oracle.logged import compare_log
from ..scenario.format import load_scenario
from . import options
from .shell import progress, show


def register(commands: Any) -> None:
    parser = options.command(commands, "compare", _compare, "compare scenario.json plays.csv")
    options.add_scenario(parser)
    parser.add_argument("plays", metavar="PLAYS", help="JSON lines, a JSON array, .npy or a table")
    options.add_tolerance(parser)
    options.add_layout(parser)
    options.add_json(parser)


def _compare(args: Namespace) -> int:
    """Compare a log of plays with the reference's."""
    tolerance = checked_tolerance(args.tolerance, args.float32)
    scenario = load_scenario(args.scenario, watch=progress)
    replies = options.plays_in(args.plays, scenario, args)
    fields, lines = compare_log(scenario, replies, tolerance, progress)
    for line in lines:  # the failure comes first, and its explanation may take a while
        if not args.json:
            show(line)
    if args.json:
        show(json.dumps(fields))
    return 1 if fields["divergence"] else 0
