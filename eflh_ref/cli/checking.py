"""`eflh check`, `eflh compare` and `eflh vectors`."""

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
from ..files.scenario import fields_text, load_scenario
from ..files.text import label, write_atomically
from ..oracle.candidates import TIMEOUT, Command
from ..oracle.compare import checked_tolerance
from ..oracle.conformance import play_all
from ..oracle.diagnosis import diagnose
from ..oracle.generator import generate
from ..oracle.logged import compare_log
from ..oracle.report import Report
from ..oracle.suite import FRESH_CASES, PARTS, Case, own_case, packaged, select, vectors
from . import options
from .shell import columns, discard_output, is_closed_pipe, progress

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

    parser = options.command(commands, "compare", _compare, "compare scenario.json plays.csv")
    options.add_scenario(parser)
    parser.add_argument("plays", metavar="PLAYS", help="JSON lines, a JSON array, .npy or a table")
    options.add_tolerance(parser)
    options.add_layout(parser)
    options.add_json(parser)

    parser = options.command(
        commands,
        "vectors",
        _vectors,
        "vectors my-tests/",
        "vectors --id basic-round-32 > case.json",
    )
    group = parser.add_mutually_exclusive_group()
    group.add_argument("folder", nargs="?", type=Path, metavar="DIR", help="write both files here")
    group.add_argument("--list", action="store_true", help="print each id, and what it is after")
    group.add_argument("--id", help="print one vector's scenario")
    group.add_argument("--schema", action="store_true", help="print the JSON Schema")
    parser.add_argument("--regenerate", action="store_true", help="compute the vectors afresh")
    parser.add_argument("--json", action="store_true", help="print the vectors (the default)")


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
            _show(report.findings(), end="")
        diagnosis = diagnose(candidate, results, tolerance, lambda: args.save)
    report = replace(report, diagnosis=diagnosis)
    _show(json.dumps(report.as_json()) if args.json else report.conclusion())
    return 0 if report.ok else 1


def _show(text: str, end: str = "\n") -> None:
    try:
        print(text, end=end, flush=True)
    except OSError as error:  # a closed pipe must not turn a failure into a pass
        if not is_closed_pipe(error):
            raise
        discard_output()


def _compare(args: Namespace) -> int:
    """Compare a log of plays with the reference's."""
    tolerance = checked_tolerance(args.tolerance, args.float32)
    scenario = load_scenario(args.scenario, watch=progress)
    replies = options.plays_in(args.plays, scenario, args)
    fields, lines = compare_log(scenario, replies, tolerance, progress)
    for line in lines:  # the failure comes first, and its explanation may take a while
        if not args.json:
            _show(line)
    if args.json:
        _show(json.dumps(fields))
    return 1 if fields["divergence"] else 0


def _vectors(args: Namespace) -> None:
    """Export the test vectors: to standard output, or with their schema to DIR."""
    if args.list:
        print(columns([(v["id"], v["after"]) for v in vectors()], str.ljust))
    elif args.id is not None:
        print(fields_text(vectors([args.id])[0]["scenario"]), end="")
    elif args.schema:
        sys.stdout.buffer.write(packaged("vectors.schema.json"))
    else:
        fresh = args.regenerate and generate(lambda plans: progress(plans, len(plans), "case"))
        data = fresh or packaged("vectors.json")
        if args.folder is None:
            sys.stdout.buffer.write(data)
            return
        write_atomically(args.folder / "vectors.json", data)
        write_atomically(args.folder / "vectors.schema.json", packaged("vectors.schema.json"))
        print(f"wrote vectors.json and vectors.schema.json in {label(args.folder)}")
