"""`eflh check`: test another implementation against the reference."""

import json
import shlex
import signal
import sys
from argparse import REMAINDER, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ..arithmetic.formatting import brief
from ..arithmetic.parsing import positive
from ..arithmetic.rationals import Number
from ..errors import InputError
from ..oracle.candidates import TIMEOUT, Command
from ..oracle.conformance import play_all
from ..oracle.diagnosis import Diagnosis, diagnose
from ..oracle.report import Report
from ..oracle.suite import FRESH_CASES, PARTS, Case, can_be_named, own_case, own_tolerance, select
from ..oracle.tolerances import checked_tolerance
from ..scenario.format import load_scenario
from . import options
from .shell import progress, show

_LONGEST_TIMEOUT = 86_400  # seconds
_SWITCHES = {
    "all": "add every optional part and condition, other orders of calls, other spellings of JSON",
    "ridge": "add losses with a ridge (surrogate and pinball come when a filter names them)",
    "long": "add games of up to 37,000 rounds",
    "released": "only the ordinary games, with no extreme values",
    "warm_start": "only games in which a newborn expert begins at the last play",
}


def register(commands: Any) -> None:
    """Add `eflh check` and its options to the subcommands."""
    parser = options.command(
        commands,
        "check",
        _check,
        "check -- python docs/examples/candidate.py",
        "check --all -- ./my_eflh",
        "check --algorithm basic --domain box,ball -- node docs/examples/candidate.js",
        "check --scenario eflh-failure-basic-two-rounds.json -- ./my_eflh",
    )
    for kind, names in PARTS.items():
        parser.add_argument(
            f"--{kind}", action="append", metavar="NAMES", help=f"only these: {', '.join(names)}"
        )
    for flag, meaning in _SWITCHES.items():
        parser.add_argument(f"--{flag.replace('_', '-')}", action="store_true", help=meaning)
    parser.add_argument("-x", "--exitfirst", action="store_true", help="stop at the first failure")
    parser.add_argument("--id", action="append", default=[], help="only this case; repeatable")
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
    asked = checked_tolerance(args.tolerance, args.float32)
    timeout = float(min(positive(args.timeout, "timeout"), _LONGEST_TIMEOUT))
    cases = _cases(args, asked)
    tolerance = asked if args.scenario is None else own_tolerance(cases[0].scenario, asked)
    replay = partial(_replay_command, args, words, asked)
    could_test_more = not (args.all or args.id or args.scenario)

    with _unwinding_on_signals(), Command(words, timeout) as candidate:
        results = play_all(
            candidate, progress(cases, len(cases), "case"), tolerance, args.exitfirst
        )
        report = Report(results, tolerance, replay, could_test_more, exitfirst=args.exitfirst)
        if not args.json:
            show(report.findings(), end="")
        diagnosis = diagnose(candidate, results, lambda: args.save)
    report = replace(report, diagnosis=diagnosis)
    show(json.dumps(report.as_json()) if args.json else report.conclusion())
    return 0 if report.ok else 1


def _cases(args: Namespace, tolerance: Number) -> list[Case]:
    """The cases that the options choose."""
    filters = {kind: getattr(args, kind) for kind in PARTS}
    switches = {flag: getattr(args, flag) for flag in _SWITCHES}
    if args.scenario is None:
        return select(filters, args.seed, args.cases, args.id, tolerance=tolerance, **switches)
    for name, is_given in {"id": args.id, **filters, **switches}.items():
        if is_given:
            flag = name.replace("_", "-")
            raise InputError(f"--scenario plays one file as it is, so --{flag} does not apply")
    return [own_case(load_scenario(args.scenario))]


def _replay_command(
    args: Namespace, words: Sequence[str], asked: Number, diagnosis: Diagnosis
) -> str | None:
    """The command that shows the failure again, if there is one. `words` run the candidate."""
    if diagnosis.saved:
        chosen = ["--scenario", str(diagnosis.saved)]
    elif diagnosis.shown_by and all(map(can_be_named, diagnosis.shown_by)):
        chosen = [word for name in diagnosis.shown_by for word in ("--id", name)]
    else:
        return None
    if diagnosis.saved and diagnosis.result.tolerance != asked:  # The case has a wider one.
        chosen += ["--tolerance", brief(diagnosis.result.tolerance)]
    elif args.float32:
        chosen.append("--float32")
    elif args.tolerance:
        chosen += ["--tolerance", args.tolerance]
    if args.timeout != TIMEOUT:
        chosen += ["--timeout", args.timeout]
    return shlex.join(["eflh", "check", *chosen, "--", *words])


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """Turn a signal to stop into an exception, so that the candidate is stopped when we are."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    handlers_before = {number: signal.getsignal(number) for number in numbers}
    for number in numbers:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number, handler in handlers_before.items():
            signal.signal(number, handler)
