"""The rules of proof. A statement is established only by `Checker.check`."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from .logic import Definition, Proof, Statement, Step, Unfolding, Use, binding, instance
from .solvers import ask_z3, is_identity, logics_for, smtlib
from .terms import Term, both, free_variables, implies, substitute

Made = TypeVar("Made")


class Rejected(Exception):
    """A proof does not establish its statement."""


@dataclass
class Theorem:
    """An established statement, with all that it rests on."""

    assumes: set[Statement] = field(default_factory=set)  # from the allow-list
    lemmas: set[Statement] = field(default_factory=set)
    questions: list[tuple[list[Term], str]] = field(default_factory=list)  # unsat, in that logic

    @property
    def scripts(self) -> list[str]:
        """Its own steps, as z3 saw them."""
        return [smtlib(*question) for question in self.questions]


class Checker:
    def __init__(self, allowed: Collection[Statement], proofs: Mapping[Statement, Proof]) -> None:
        self.allowed, self.proofs = frozenset(allowed), proofs
        self.theorems: dict[Statement, Theorem] = {}
        self._failures: dict[Statement, str] = {}
        self._open: set[Statement] = set()

    def check(self, statement: Statement) -> Theorem:
        """Check the statement's proof, and the proofs of all that it uses."""
        if statement in self._failures:
            raise Rejected(self._failures[statement])
        if statement in self._open:
            raise Rejected(f"'{statement.name}' is used in its own proof")
        if statement not in self.theorems:
            self._open.add(statement)
            try:
                if statement not in self.proofs:
                    raise Rejected(f"'{statement.name}' has no proof and is not on the allow-list")
                self.theorems[statement] = self.follow(self.proofs[statement], statement)
            except Rejected as failure:
                self._failures[statement] = str(failure)
                raise
            finally:
                self._open.remove(statement)
        return self.theorems[statement]

    def follow(self, proof: Proof, statement: Statement) -> Theorem:
        """Run a proof's steps against a statement."""
        if not isinstance(proof, Proof) or not proof.steps or proof.steps[-1].goal is not None:
            raise Rejected(f"the proof of '{statement.name}' does not reach its conclusion")
        if proof.measure is not None and proof.measure.sort != "Int":
            raise Rejected(f"the induction in '{statement.name}' is not on an integer")
        theorem = Theorem()
        known: dict[Step, Term] = {}
        for position, step in enumerate(proof.steps, 1):
            where = f"'{statement.name}', step {position}"
            try:
                goal = _made_here(step, Step).goal
                goal = _made_here(statement.conclusion if goal is None else goal, Term)
                premises = list(statement.hypotheses)
                for use in step.uses:
                    if not isinstance(use, Step):
                        premises.append(self._premise(use, proof, statement, theorem))
                    elif use in known:
                        premises.append(known[use])
                    else:
                        raise Rejected(f"{where}: it uses a step that is not an earlier one here")
                if step.identity:
                    if not is_identity(goal):
                        raise Rejected(f"{where}: the two sides differ")
                elif step.goal is None and proof.measure is not None:
                    for case, name in ((proof.measure <= 0, "base"), (proof.measure > 0, "step")):
                        theorem.questions.append(
                            _entail([*premises, case], goal, f"{where} ({name})")
                        )
                else:
                    theorem.questions.append(_entail(premises, goal, where))
            except TypeError as error:
                raise Rejected(f"{where}: {error}") from None
            known[step] = goal
        return theorem

    def _premise(self, use: object, proof: Proof, statement: Statement, theorem: Theorem) -> Term:
        if isinstance(use, Unfolding):
            return _made_here(use.definition, Definition).equation(use.args)
        use = _made_here(use, Use)
        values = dict(use.values)
        if use.statement is None:
            if proof.measure is None:
                raise Rejected(f"'{statement.name}' uses itself, but is not an induction")
            smaller = substitute(proof.measure, binding(statement, values))
            return implies((smaller >= 0) & (smaller < proof.measure), instance(statement, values))
        needs = self._needs(use.statement, statement, theorem)
        conditions, more = [], set()
        for proved in tuple(use.grants):
            more |= self._needs(proved, statement, theorem)
            needed, extra = _what_it_proves(proved, needs)
            needs.remove(needed)
            conditions += extra
        for needed in needs | more:
            if needed in self.allowed:
                theorem.assumes.add(needed)
            elif needed not in statement.given:
                raise Rejected(f"'{statement.name}' lacks a hypothesis: {needed.name}")
        formula = instance(use.statement, values)
        return implies(both(*conditions), formula) if conditions else formula

    def _needs(self, source: Statement, statement: Statement, theorem: Theorem) -> set[Statement]:
        """The facts, rules and givens under which `source` holds."""
        if _made_here(source, Statement) in self.allowed or source in statement.given:
            return {source, *source.given}
        lemma = self.check(source)
        theorem.lemmas |= {source, *lemma.lemmas}
        return {*lemma.assumes, *source.given}


def _made_here(value: object, kind: type[Made]) -> Made:
    if not issubclass(type(value), kind) or not isinstance(value, kind):
        raise TypeError(f"a {type(value).__name__} is not a {kind.__name__}")
    return value


def _what_it_proves(proved: Statement, needs: set[Statement]) -> tuple[Statement, list[Term]]:
    """One of `needs`, and the conditions on which it follows. They must have no variable."""
    for needed in needs:
        extra = [h for h in proved.hypotheses if h not in needed.hypotheses]
        if proved.conclusion == needed.conclusion and not free_variables(*extra):
            return needed, extra
    raise Rejected(f"'{proved.name}' proves nothing that is needed here")


def _entail(premises: Sequence[Term], goal: Term, where: str) -> tuple[list[Term], str]:
    """The question that shows the goal to follow, from premises that z3 does not find absurd."""
    if goal.head == "=>":
        premises, goal = [*premises, goal.args[0]], goal.args[1]
    answers, question = [], [*premises, ~goal]
    for logic in logics_for(question):
        answer = ask_z3(smtlib(question, logic))
        if answer == "unsat":
            if ask_z3(smtlib(premises, logic), glance=True) == "unsat":
                raise Rejected(f"{where}: its hypotheses contradict each other")
            return question, logic
        answers.append(answer)
    raise Rejected(f"{where}: it was not shown to follow (z3: {', '.join(answers)})")
