"""`python -m proofs_check`."""

import argparse
import json
import re
import sys
from importlib.util import find_spec
from pathlib import Path

from eflh_ref.cli.shell import Parser, guarded
from eflh_ref.errors import InputError, unknown
from eflh_ref.text_files import write_atomically

from .claims import CHECKER, CLAIMS, outcome_of
from .evidence import second_solver
from .evidence.model_to_code import tie_to_the_code
from .report import table as report
from .report.pages import details


def _arguments(argv: list[str] | None) -> argparse.Namespace:
    parser = Parser(
        prog="python -m proofs_check",
        description="Check the paper's claims, and print a verdict on each.",
        epilog="examples:\n  python -m proofs_check\n  python -m proofs_check lemma-15\n\n"
        "exit status: 0 if every check comes out as recorded, 1 if not, 2 for bad input",
    )
    parser.add_argument("ids", nargs="*", metavar="ID", help="claims to show in detail")
    parser.add_argument("--json", action="store_true", help="print for a program")
    parser.add_argument("--lemmas", action="store_true", help="print every lemma's proof too")
    parser.add_argument("--cvc5", action="store_true", help="check each z3 step again with cvc5")
    parser.add_argument("--smtlib", type=Path, metavar="DIR", help="write each z3 step to DIR")
    return parser.parse_args(argv)


def _export(folder: Path) -> None:
    for number, (statement, theorem) in enumerate(CHECKER.theorems.items(), 1):
        name = re.sub(r"[^a-z0-9]+", "-", statement.name.lower()).strip("-")
        for step, script in enumerate(theorem.scripts, 1):
            write_atomically(folder / f"{number:03}-{name}-{step}.smt2", script.encode())


def _check(argv: list[str] | None) -> int:
    args, known = _arguments(argv), [claim.id for claim in CLAIMS]
    for claim_id in args.ids:
        if claim_id not in known:
            raise unknown("claim", claim_id, known)
    if args.cvc5 and not find_spec("cvc5"):
        raise InputError("--cvc5 needs the cvc5 package: pip install cvc5")
    outcomes = [outcome_of(claim_id) for claim_id in args.ids or known]
    questions = [one for theorem in CHECKER.theorems.values() for one in theorem.questions]
    answers, tie = second_solver.second_opinions(questions if args.cvc5 else []), tie_to_the_code()
    if args.smtlib:
        _export(args.smtlib)
    if args.json:
        fit = {
            "sampled": True,
            "runs": tie.runs,
            "places": tie.met.total(),
            "mismatches": tie.mismatches,
        }
        extra = {"cvc5": answers} if args.cvc5 else {}
        print(json.dumps({"claims": list(map(report.as_json, outcomes)), "tie": fit, **extra}))
    else:
        if args.ids:
            print("\n\n".join(details(outcome, args.lemmas) for outcome in outcomes))
        else:
            print("\n".join(report.table(outcomes)))
            print(
                f"{len(questions)} steps decided by z3. Details: python -m proofs_check theorem-3"
            )
        print(tie.line())
        if args.cvc5:
            print(second_solver.summary(answers))
    as_recorded = all(outcome.as_recorded for outcome in outcomes)
    return 0 if as_recorded and not tie.mismatches and not answers["sat"] else 1


def main(argv: list[str] | None = None) -> int:
    return guarded("proofs_check", lambda: _check(argv))


if __name__ == "__main__":
    sys.exit(main())
