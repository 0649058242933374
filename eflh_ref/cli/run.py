"""`eflh run`: play a scenario."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from ..arithmetic.rationals import ZERO, brief, fraction_text
from ..errors import InputError
from ..scenario.certify import Certificate, certify
from ..scenario.format import load_scenario
from ..scenario.run import Round, round_json, run
from . import options
from .shell import progress, say

_SHOWN_COORDINATES = 8


def register(commands: Any) -> None:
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
        say(f"{'t':>7}  experts  {'loss':>16}  {'error <=   ' if args.certify else ''}x")
    why_not = None
    for record, certificate in progress(rounds, len(scenario.losses), "round"):
        say((_json_line if args.json else _line)(record, certificate))
        why_not = certificate and certificate.why_not
    if why_not:
        print(f"eflh: note: nothing is claimed past this point: {why_not}", file=sys.stderr)


def _json_line(record: Round, certificate: Certificate | None) -> str:
    fields = round_json(record)
    if certificate is not None:
        error, why_not = certificate
        fields["error"] = None if error is None else fraction_text(error)
        fields |= {"uncertified": why_not} if why_not else {}
    return json.dumps(fields)


def _line(record: Round, certificate: Certificate | None) -> str:
    x = " ".join(brief(entry, 10) for entry in record.x[:_SHOWN_COORDINATES])
    x += " ..." if len(record.x) > _SHOWN_COORDINATES else ""
    if certificate is not None:
        error = "unknown" if certificate.why_not else brief(certificate.error or ZERO, 3, +1)
        x = f"{error:<9}  {x}"
    return f"{record.t:>7}  {len(record.experts):>7}  {brief(record.loss, 10):>16}  {x}"
