"""`eflh compare`: hold a log of plays against the reference."""

import json
from argparse import Namespace
from typing import Any

from ..oracle.logged import LogComparison
from ..oracle.suite import own_tolerance
from ..oracle.tolerances import checked_tolerance
from ..scenario.format import load_scenario
from . import options
from .shell import progress, show


def register(commands: Any) -> None:
    """Add `eflh compare` and its options to the subcommands."""
    parser = options.command(commands, "compare", _compare, "compare scenario.json plays.csv")
    options.add_scenario(parser)
    parser.add_argument("plays", metavar="PLAYS", help="JSON lines, a JSON array, .npy or a table")
    options.add_tolerance(parser)
    options.add_layout(parser)
    options.add_json(parser)


def _compare(args: Namespace) -> int:
    """Compare a log of plays with the reference's."""
    asked = checked_tolerance(args.tolerance, args.float32)
    scenario = load_scenario(args.scenario, watch=progress)
    replies = options.plays_in(args.plays, scenario, args)
    comparison = LogComparison(scenario, replies, own_tolerance(scenario, asked), progress)
    if args.json:
        show(json.dumps(comparison.as_json()))
    else:
        for line in comparison.lines():
            show(line)
    return 1 if comparison.divergence else 0
