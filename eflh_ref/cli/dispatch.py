"""The entry point, which hands each command to its module."""

from .. import __version__
from . import bound, check, compare, plot, regret, run, scenario, schedule, serve, vectors
from .shell import Parser, guarded

_EXAMPLES = """examples:
  eflh run docs/examples/nile.json
  eflh check -- python my_eflh.py
  eflh run --help

exit status: 0 fine, 1 a check failed, 2 bad input"""


def _dispatch(argv: list[str] | None) -> int:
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
    return args.handler(args) or 0


def main(argv: list[str] | None = None) -> int:
    return guarded("eflh", lambda: _dispatch(argv))
