"""`eflh check`: test another implementation against the reference."""

import json
import shlex
import signal
import sys
from argparse import REMAINDER, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from ..arithmetic.rationals import Number, positive
from ..errors import InputError
from ..oracle.candidates import TIMEOUT, Command
from ..oracle.compare import checked_tolerance
from ..oracle.conformance import play_all
from ..oracle.diagnosis import diagnose
from ..oracle.report import Report
from ..oracle.suite import FRESH_CASES, PARTS, Case, own_case, select
from ..scenario.format import load_scenario
from . import options
from .shell import progress, show

_DAY = 86_400
_SWITCHES = {
    "ridge": "add losses with a ridge (surrogate and pinball come when a filter names them)",
    "long": "add games of up to 33,000 rounds",
    "released": "only the kinds of case that the first release had",
}


def register(commands: Any) -> None:
    parser = options.command(
        commands,
        "check",
        _check,
        "check -- python docs/examples/candidate.py",
        "check --algorithm basic --domain box,ball -- node docs/examples/candidate.js",
        "check --scenario eflh-failure-basic-two-rounds.json -- ./my_eflh",
    )
    for kind, names in PARTS.items():
        parser.add_argument(
            f"--{kind}", action="append", metavar="NAMES", help=f"only these: {', '.join(names)}"
        )
    for flag, meaning in _SWITCHES.items():
        parser.add_argument(f"--{flag}", action="store_true", help=meaning)
    parser.add_argument("--id", action="append", default=[], help="only this vector; repeatable")
    parser.add_argument("--seed", default=0, metavar="N", help="of the fresh cases (default: 0)")
    parser.add_argument(
        "--cases", default=FRESH_CASES, metavar="N", help=f"fresh cases (default: {FRESH_CASES})"
    )
    parser.add_argument("--scenario", metavar="FILE", help="play this scenario alone")
    options.add_tolerance(parser)
    parser.add_argument(
        "--timeout", default=TIMEOUT, metavar="SECONDS", help=f"for a reply (default: {TIMEOUT})"
    )
    parser.add_argument(
        "--save", type=Path, default=Path(), metavar="DIR", help="for a failing case (default: .)"
    )
    options.add_json(parser)
    parser.add_argument("words", nargs=REMAINDER, metavar="-- COMMAND", help="run with no shell")


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """So that the candidate is stopped when we are."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    before = [signal.signal(n, lambda number, _: sys.exit(128 + number)) for n in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, before):
            signal.signal(number, handler)


def _cases(args: Namespace, tolerance: Number) -> list[Case]:
    filters = {kind: getattr(args, kind) for kind in PARTS}
    switches = {flag: getattr(args, flag) for flag in _SWITCHES}
    if args.scenario is None:
        return select(filters, args.seed, args.cases, args.id, tolerance=tolerance, **switches)
    if args.id or any(filters.values()) or any(switches.values()):
        raise InputError("--scenario plays one file, so --id and the filters do not apply")
    return [own_case(load_scenario(args.scenario))]


def _check(args: Namespace) -> int:
    """Check an implementation against the reference, and say where it first departs.

    COMMAND reads one JSON object a line, and answers each with one line:
    {"op": "start", ...}           ->  {"ok": true} or {"skip": "why"}
    {"op": "predict"}              ->  {"x": [...]}, optionally with "experts"
    {"op": "update", "loss": ...}  ->  {"ok": true}
    docs/oracle.md has the details.
    """
    words = args.words[1:] if args.words[:1] == ["--"] else args.words
    if not words:
        raise InputError("give the candidate's command after --, as in: eflh check -- ./my_eflh")
    tolerance = checked_tolerance(args.tolerance, args.float32)
    timeout, cases = float(min(positive(args.timeout, "timeout"), _DAY)), _cases(args, tolerance)
    kept = ["--float32"] if args.float32 else []
    kept += ["--tolerance", args.tolerance] if args.tolerance else []
    kept += ["--timeout", args.timeout] if args.timeout != TIMEOUT else []

    def replay(what: Path | Sequence[str]) -> str:
        pairs = (
            [("--scenario", str(what))] if isinstance(what, Path) else [("--id", n) for n in what]
        )
        return shlex.join(["eflh", "check", *chain(*pairs), *kept, "--", *words])

    with _unwinding_on_signals(), Command(words, timeout) as candidate:
        results = play_all(candidate, progress(cases, len(cases), "case"), tolerance)
        report = Report(results, tolerance, replay)
        if not args.json:
            show(report.findings(), end="")
        diagnosis = diagnose(candidate, results, tolerance, lambda: args.save)
    report = replace(report, diagnosis=diagnosis)
    show(json.dumps(report.as_json()) if args.json else report.conclusion())
    return 0 if report.ok else 1
