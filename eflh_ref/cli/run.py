"""`eflh run`: play a scenario."""

import json
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from ..arithmetic.exact import Point
from ..arithmetic.formatting import brief, fraction_text
from ..arithmetic.rationals import ZERO
from ..errors import InputError
from ..scenario.certify import Certificate, certify
from ..scenario.format import load_scenario
from ..scenario.run import Round, run
from . import options
from .shell import progress, remark, say

_SHOWN_COORDINATES = 8


def register(commands: Any) -> None:
    """Add `eflh run` to the parser's commands."""
    parser = options.command(
        commands,
        "run",
        _run,
        "run docs/examples/nile.json",
        "run docs/examples/macrodata.json --json",
        "run docs/examples/nile.json --certify",
    )
    options.add_scenario(parser)
    options.add_engine(parser)
    parser.add_argument(
        "--certify", action="store_true", help="prove each play's distance from the real-number one"
    )
    options.add_json(parser)


def _run(args: Namespace) -> None:
    """Play a scenario, and print each round."""
    if args.certify and args.engine != "exact":
        raise InputError("--certify applies to the exact engine only")
    scenario = load_scenario(args.scenario, watch=progress)
    rounds: Iterator[tuple[Round, Certificate | None]]
    if args.certify:
        rounds = certify(scenario)
    else:
        rounds = ((record, None) for record in run(scenario, args.engine))
    if not args.json:
        error_heading = "error <=   " if args.certify else ""
        say(f"{'t':>7}  experts  {'loss':>16}  {error_heading}x")
    line_for = _json_line if args.json else _table_line
    certificate = None
    for record, certificate in progress(rounds, len(scenario.losses), "round"):
        say(line_for(record, certificate))
    if certificate is not None and certificate.why_not:
        remark(f"eflh: note: nothing is claimed past this point: {certificate.why_not}")


def _json_line(record: Round, certificate: Certificate | None) -> str:
    """One round of a trace, for a program."""
    fields = {
        "t": record.t,
        "x": _texts(record.x),
        "loss": fraction_text(record.loss),
        "experts": [
            expert._asdict() | {"share": fraction_text(expert.share), "x": _texts(expert.x)}
            for expert in record.experts
        ],
    }
    if certificate is not None:
        error, why_not = certificate
        fields["error"] = None if error is None else fraction_text(error)
        if why_not:
            fields["uncertified"] = why_not
    return json.dumps(fields)


def _texts(x: Point) -> list[str]:
    return [fraction_text(entry) for entry in x]


def _table_line(record: Round, certificate: Certificate | None) -> str:
    """One round of a trace, for people."""
    cells = [f"{record.t:>7}", f"{len(record.experts):>7}", f"{brief(record.loss, 10):>16}"]
    if certificate is not None:
        error = (
            "unknown" if certificate.why_not else brief(certificate.error or ZERO, 3, direction=+1)
        )
        cells.append(f"{error:<9}")
    x = " ".join(brief(entry, 10) for entry in record.x[:_SHOWN_COORDINATES])
    if len(record.x) > _SHOWN_COORDINATES:
        x += " ..."
    return "  ".join([*cells, x])
