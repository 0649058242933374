"""The command `python -m proofs_check`, which checks the claims and prints the verdicts."""

import argparse
import json
import sys
from dataclasses import asdict
from importlib.util import find_spec
from pathlib import Path

from eflh_ref.cli.shell import Parser, guarded, show
from eflh_ref.errors import InputError, unknown
from eflh_ref.text_files import write_atomically

from . import coq
from .claims import CHECKER, CLAIMS, LINK, outcome_of
from .evidence import second_solver
from .evidence.sampling import take_samples
from .link.check import check_link, failures_of
from .report import table as report
from .report.pages import details, notation
from .report.steps import anchor

_EPILOG = """examples:
  python -m proofs_check                      a verdict on every claim
  python -m proofs_check lemma-4              one claim, proved in words
  python -m proofs_check lemma-4 --lemmas     and every checked step
  python -m proofs_check --coq                the main theorems again, in Coq

exit status:
  0  every verdict is the recorded one, which may be "refuted"
  1  a verdict changed, the code is not its model, or a sample, cvc5 or Coq failed
  2  bad input, or --coq without Coq"""


def _arguments(argv: list[str] | None) -> argparse.Namespace:
    """Read the command line, and refuse what cannot be done before any proof is checked."""
    parser = Parser(
        prog="python -m proofs_check",
        description="Check the claims of Lu and Hazan's EFLH paper with the solver z3, and print\n"
        "a verdict on each. docs/claims.md says what the verdicts mean and trust.",
        epilog=_EPILOG,
    )
    parser.add_argument(
        "ids", nargs="*", metavar="ID", help="a claim to show in full, such as theorem-3"
    )
    parser.add_argument("--json", action="store_true", help="print the verdicts as JSON")
    parser.add_argument(
        "--lemmas",
        action="store_true",
        help="also print the machine-checked steps of each ID, and of every lemma that it uses",
    )
    parser.add_argument(
        "--notation", action="store_true", help="print the symbols that the proofs share, and stop"
    )
    parser.add_argument(
        "--cvc5", action="store_true", help="have a second solver, cvc5, confirm each step of z3"
    )
    parser.add_argument(
        "--smtlib", type=Path, metavar="DIR", help="write each step of z3 to DIR, as SMT-LIB files"
    )
    parser.add_argument(
        "--coq", action="store_true", help="have Coq confirm the main theorems, and do nothing else"
    )
    parser.add_argument(
        "--coqchk", action="store_true", help="as --coq, and have coqchk read the proofs again"
    )
    args = parser.parse_args(argv)
    args.coq |= args.coqchk
    if args.coq and any([args.ids, args.lemmas, args.notation, args.cvc5, args.smtlib]):
        raise InputError("--coq checks all of Coq's theorems, and goes only with --json")
    known = [claim.id for claim in CLAIMS]
    for claim_id in args.ids:
        if claim_id not in known:
            raise unknown("claim", claim_id, known)
    if args.cvc5 and not find_spec("cvc5"):
        raise InputError("--cvc5 needs the cvc5 package: pip install cvc5")
    return args


def _export(folder: Path) -> None:
    """Write one SMT-LIB file for each step that z3 has decided."""
    for number, (statement, theorem) in enumerate(CHECKER.theorems.items(), 1):
        name = anchor(statement)
        for step, script in enumerate(theorem.scripts, 1):
            write_atomically(folder / f"{number:03}-{name}-{step}.smt2", script.encode())


def _check_in_coq(args: argparse.Namespace) -> int:
    """Run the check in Coq, print its report, and return the exit status."""
    result = coq.check(args.coqchk)
    document = {"coq": {"passed": result.passed, **asdict(result)}}
    show(json.dumps(document) if args.json else "\n".join(result.lines()))
    return 0 if result.passed else 1


def _check(args: argparse.Namespace) -> int:
    """Run every check that was asked for, print the results, and return the exit status."""
    if args.coq:
        return _check_in_coq(args)
    if args.notation:
        show(notation())
        return 0
    ids = args.ids or [claim.id for claim in CLAIMS]
    outcomes = [outcome_of(claim_id) for claim_id in ids]
    # A step is a formula that z3 has shown to be impossible: some premises, and their goal denied.
    steps = [step for theorem in CHECKER.theorems.values() for step in theorem.questions]
    cvc5_answers = second_solver.second_opinions(steps if args.cvc5 else [])
    if args.smtlib:
        _export(args.smtlib)
    # Whichever claims are asked for, all of the code is held to the model.
    unlinked, samples = failures_of(check_link(CHECKER)), take_samples()

    if args.json:
        document: dict[str, object] = {"claims": [report.as_json(one) for one in outcomes]}
        # "tie" has its released fields. A place is one property at one sample.
        document["tie"] = {
            "sampled": True,
            "runs": samples.runs,
            "places": samples.held,
            "mismatches": [*unlinked, *samples.failures],
        }
        if args.cvc5:
            document["cvc5"] = cvc5_answers
        lines = [json.dumps(document)]
    else:
        if args.ids:
            lines = [details(outcome, args.lemmas) + "\n" for outcome in outcomes]
        else:
            lines = report.table(outcomes)
            lines.append(f"z3 decided {len(steps)} steps. {report.footer(outcomes)}")
        if LINK.id not in ids:
            lines += [f"THE CODE IS NOT SHOWN TO BE THE MODEL: {why}" for why in unlinked]
        lines.append(samples.line())
        if args.cvc5:
            lines.append(second_solver.summary(cvc5_answers))
    # Unlike `print`, `show` survives a closed pipe, so the status below is always returned.
    show("\n".join(lines))

    as_recorded = all(outcome.as_recorded for outcome in outcomes)
    # A step on which cvc5 gives up is not confirmed, and so it is a failure.
    confirmed = cvc5_answers["unsat"] == cvc5_answers.total()
    return 0 if as_recorded and confirmed and not unlinked and not samples.failures else 1


def main(argv: list[str] | None = None) -> int:
    """Run the command with these arguments, or the process's own, and return its exit status."""
    return guarded("proofs_check", lambda: _check(_arguments(argv)))


if __name__ == "__main__":
    sys.exit(main())
