"""The entry point, which hands each command to its module."""

import gc

from .. import __version__
from . import bound, check, compare, plot, regret, run, scenario, schedule, serve, vectors
from .shell import Parser, guarded

_EXAMPLES = """examples:
  eflh run docs/examples/nile.json
  eflh check -- python my_eflh.py
  eflh run --help

exit status: 0 fine, 1 a check failed, 2 bad input, 3 an audit is too close to call"""


def _dispatch(argv: list[str] | None) -> int:
    """Parse the arguments, and run the command that they name."""
    parser = Parser(
        prog="eflh",
        description="An exact reference of Efficient Follow-the-Leading-History.",
        epilog=_EXAMPLES,
    )
    parser.add_argument("--version", action="version", version=f"eflh {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (scenario, run, schedule, regret, bound, check, compare, vectors, serve, plot):
        module.register(commands)
    args = parser.parse_args(argv)
    status = args.handler(args)
    return 0 if status is None else int(status)


def main(argv: list[str] | None = None) -> int:
    """Run `eflh` on these arguments, or on the command line's, and return its exit status."""
    thresholds = gc.get_threshold()
    # A large scenario is millions of objects, and Python would search them for cycles too often.
    gc.set_threshold(100_000)
    try:
        return guarded("eflh", lambda: _dispatch(argv))
    finally:
        gc.set_threshold(*thresholds)
