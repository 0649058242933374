"""cvc5, checking z3's steps again from the same SMT-LIB text."""

from collections import Counter
from collections.abc import Iterable

RESOURCE_LIMIT = 200_000  # solver work, not seconds


def ask_cvc5(script: str) -> str:
    """sat, unsat or unknown."""
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("rlimit-per", str(RESOURCE_LIMIT))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "step")
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer = command.invoke(solver, parser.getSymbolManager()).strip()
        if answer.startswith("(error"):
            raise ValueError(f"cvc5 could not read a step: {answer}")
    return answer if answer in ("sat", "unsat") else "unknown"


def second_opinions(scripts: Iterable[str]) -> Counter[str]:
    return Counter(map(ask_cvc5, scripts))


def summary(answers: Counter[str]) -> str:
    return (
        f"cvc5 confirms {answers['unsat']} of z3's {answers.total()} steps, gives up on "
        f"{answers['unknown']}, and disagrees on {answers['sat']}."
    )
