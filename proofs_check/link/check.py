"""Translate each part of the code, and have the checker confirm its obligations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

from ..checker.kernel import Checker, Rejected
from ..checker.logic import Statement
from ..checker.solvers import MIXED, ask_z3, smtlib
from ..checker.terms import implies, subterms
from ..facts import FACTS
from ..model import EXP_CONCAVE, OGD
from ..surrogate_model import SURROGATE
from .obligations import Obligation
from .parts import PARTS, Part, life_of, two_orders
from .proofs import folds_in, proofs_of
from .translator import Translator
from .values import TRUE


@dataclass
class Result:
    """What became of one part. It is linked unless there is a `failure`, at a `line` of code."""

    part: Part
    proved: list[Statement] = field(default_factory=list)  # Those whose sides are not one term.
    failure: str = ""
    line: str = ""


def check_part(part: Part, checker: Checker, known: Sequence[Statement] = ()) -> Result:
    """Translate the part, and check its obligations up to the first that fails.

    Their proofs are added to the checker's. The obligations that are `known` need no new proof.
    """
    result, translator = Result(part), Translator()
    try:
        part.run(translator)
    except Exception as why:
        # Code that the translator does not know can make it fail in any way.
        result.line = translator.line
        result.failure = f"{part.name}: this has no translation: {why}"
        return result
    for obligation in translator.obligations:
        if obligation.goal == TRUE:
            continue
        try:
            statement = _statement(obligation, part, checker, [*known, *result.proved])
            checker.check(two_orders)  # The parts list a round's births in either order.
            checker.check(statement)
        except (Rejected, ValueError) as why:
            # A ValueError says that `proofs.py` has no proof for an obligation of this shape.
            result.line, *others = dict.fromkeys(_lines_of(obligation, translator))
            result.failure = f"{part.name}: {obligation.name} is not shown to be the model's"
            result.failure += f"\n  It also comes from {', '.join(others)}." if others else ""
            result.failure += f"\n  {why}"
            break
        result.proved.append(statement)
    return result


@cache
def check_link(checker: Checker) -> list[Result]:
    """The result for every part of the code."""
    results: list[Result] = []
    for part in PARTS:
        known = [statement for result in results for statement in result.proved]
        results.append(check_part(part, checker, known))
    return results


def failures_of(results: Sequence[Result]) -> list[str]:
    """The first failure at each line of code. Several parts may run one line."""
    first: dict[str, str] = {}
    for result in results:
        if result.failure:
            first.setdefault(result.line, f"{result.line}: {result.failure}")
    return list(first.values())


def broken_links(statement: Statement, checker: Checker) -> list[Result]:
    """The parts that failed, among those that a proved statement is about.

    It is about a part if its proof uses a rule of that part, and its hypotheses allow that code.
    """
    assumes = checker.check(statement).assumes
    if assumes.issubset(FACTS):  # It is not about any run.
        return []
    hypotheses = [*statement.hypotheses, implies(SURROGATE, EXP_CONCAVE)]
    return [
        result
        for result in check_link(checker)
        if result.failure
        and assumes.intersection(result.part.rules)
        and ask_z3(smtlib([*hypotheses, result.part.about], MIXED), glance=True) != "unsat"
    ]


def rejects_the_wrong_expert(checker: Checker) -> bool:
    """The negative control: whether the code of `ogd_anytime` is rejected as the model's `ogd`."""
    scratch = Checker(checker.allowed, dict(checker.proofs))
    scratch.theorems.update(checker.theorems)
    at_its_birth, _ = life_of(OGD, "ogd_anytime")
    return "size() is not shown" in check_part(at_its_birth, scratch).failure


def _statement(
    obligation: Obligation, part: Part, checker: Checker, known: Sequence[Statement]
) -> Statement:
    """The obligation as a statement with a proof, or a known one that needs no more hypotheses."""
    hypotheses = (*part.hypotheses, *obligation.conditions)
    for statement in known:
        if statement.conclusion == obligation.goal and set(statement.hypotheses) <= set(hypotheses):
            return statement
    statement = Statement(f"{part.name}: {obligation.name}", hypotheses, obligation.goal)
    checker.proofs.update(proofs_of(statement, obligation.name, part.now))
    return statement


def _lines_of(obligation: Obligation, translator: Translator) -> Iterator[str]:
    """The lines of code that computed the goal's terms, and then those of its conditions."""
    goal = obligation.goal
    for term in (goal, *(fold.head.body for fold in folds_in(goal)), *obligation.conditions):
        for part in subterms(term):
            if part.args:  # A bare number or symbol is met on too many lines.
                yield from reversed(translator.lines.get(part, []))
    yield obligation.line
