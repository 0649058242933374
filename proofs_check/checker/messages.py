"""The words for a step that z3 did not confirm."""

from collections.abc import Mapping, Sequence

from .interrupts import interrupts_deferred
from .solvers import smtlib, z3_solver
from .terms import Term, subterms


def plain(term: Term) -> str:
    """A term on one line, with each symbol under its own name, and every operation in brackets."""
    name = str(getattr(term.head, "name", term.head))
    args = [plain(arg) for arg in term.args]
    if isinstance(term.head, str) and len(args) > 1 and name != "ite":
        return f"({f' {name} '.join(args)})"
    return f"{'choose' if name == 'ite' else name}({', '.join(args)})" if args else name


def why_not(goal: Term, question: Sequence[Term], answers: Mapping[str, str]) -> str:
    """Say which goal failed, and at which values if z3 found any. It gave `answers`, by logic."""
    words = f"it was not shown to follow (z3: {', '.join(answers.values())})"
    words += f"\n  goal: {plain(goal)}"
    logic = next((logic for logic, answer in answers.items() if answer == "sat"), None)
    if logic is None:
        return f"{words}\n  z3 gave up. The step may be true, and need splitting."
    with interrupts_deferred():
        values = _values(goal, question, logic)
    where = f" at {', '.join(values)}" if values else ""
    return (
        f"{words}\n  Its reasons hold and it fails{where}."
        "\n  If the symbols can truly have such values, it is false. If not, it lacks a reason."
    )


def _values(goal: Term, question: Sequence[Term], logic: str) -> list[str]:
    """The values that z3 gave to the goal's numeric unknowns, each as an equation."""
    names: dict[object, str] = {}
    solver = z3_solver(smtlib(question, logic, names))
    solver.check()
    model = solver.model()
    found = {unknown.name(): model[unknown] for unknown in model.decls()}
    numbers = dict.fromkeys(part for part in subterms(goal) if part.sort in ("Int", "Real"))
    return [f"{plain(one)} = {found[names[one]]}" for one in numbers if names.get(one) in found]
