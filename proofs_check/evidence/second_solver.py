"""cvc5, checking z3's steps again from the same formulas."""

from collections import Counter
from collections.abc import Iterable, Sequence

from ..checker.solvers import logics_for, smtlib
from ..checker.terms import Term

RESOURCE_LIMIT = 200_000  # solver work, not seconds
_OPTIONS = ("", "nl-ext-tplanes", "nl-cov")


def ask_cvc5(script: str, option: str = "") -> str:
    """sat, unsat or unknown."""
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
    """Both translations forget information, so only sat on z3's own, the first, is a dispute."""
    first = ask_cvc5(scripts[0])
    others = (
        ask_cvc5(script, option)
        for option in _OPTIONS
        for script in scripts
        if option or script != scripts[0]
    )
    return first if first != "unknown" else "unsat" if "unsat" in others else "unknown"


def second_opinions(questions: Iterable[tuple[list[Term], str]]) -> Counter[str]:
    return Counter(
        confirm([smtlib(formulas, one) for one in dict.fromkeys([logic, *logics_for(formulas)])])
        for formulas, logic in questions
    )


def summary(answers: Counter[str]) -> str:
    return (
        f"cvc5 confirms {answers['unsat']} of z3's {answers.total()} steps, gives up on "
        f"{answers['unknown']}, and disagrees on {answers['sat']}."
    )
