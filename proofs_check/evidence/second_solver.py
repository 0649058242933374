"""A second opinion: cvc5 checks each of z3's steps again, from the same formulas."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import product

from ..checker.solvers import logics_for, smtlib
from ..checker.terms import Term

RESOURCE_LIMIT = 200_000  # This counts the solver's work, and not seconds.
_OPTIONS = ("", "nl-ext-tplanes", "nl-cov")  # The default, then two other non-linear methods.


def ask_cvc5(script: str, option: str = "") -> str:
    """cvc5's answer to an SMT-LIB script, with one `option` switched on: sat, unsat or unknown."""
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("rlimit-per", str(RESOURCE_LIMIT))
    if option:
        solver.setOption(option, "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "step")
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer = command.invoke(solver, parser.getSymbolManager()).strip()
        if answer.startswith("(error"):
            raise ValueError(f"cvc5 could not read a step: {answer}")
    return answer if answer in ("sat", "unsat") else "unknown"


def confirm(scripts: Sequence[str]) -> str:
    """cvc5's verdict on one step, given its translations with the one that z3 decided first.

    Every translation forgets information. So unsat on any of them confirms the step, but only sat
    on the first contradicts z3.
    """
    first = ask_cvc5(scripts[0])
    if first != "unknown":
        return first
    other_attempts = list(product(_OPTIONS, scripts))[1:]
    if any(ask_cvc5(script, option) == "unsat" for option, script in other_attempts):
        return "unsat"
    return "unknown"


def second_opinions(questions: Iterable[tuple[list[Term], str]]) -> Counter[str]:
    """Count cvc5's verdicts on the questions, each given with the logic that z3 decided it in."""
    answers: Counter[str] = Counter()
    for formulas, logic in questions:
        other_logics = [other for other in logics_for(formulas) if other != logic]
        scripts = [smtlib(formulas, one) for one in (logic, *other_logics)]
        answers[confirm(scripts)] += 1
    return answers


def summary(answers: Counter[str]) -> str:
    """The counts of `second_opinions`, in a sentence."""
    return (
        f"cvc5 confirms {answers['unsat']} of z3's {answers.total()} steps, gives up on "
        f"{answers['unknown']}, and disagrees on {answers['sat']}."
    )
