"""The rules of proof. A statement is established only by `Checker.check`.

Each step of a proof must follow from the statement's hypotheses and from the reasons that it names.
A reason is one of these:

- an earlier step of the same proof;
- the equation of a definition;
- a statement on the allow-list, a `given` of the statement, or a lemma whose own proof is checked;
- in an induction, the statement itself, where the measure is smaller and not negative.

A step follows if z3 finds that its premises and the negation of its goal cannot all hold.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from .logic import Definition, Proof, Statement, Step, Unfolding, Use, binding, instance
from .messages import why_not
from .solvers import ask_z3, is_identity, logics_for, smtlib
from .terms import Term, both, free_variables, implies, substitute

Made = TypeVar("Made")


class Rejected(Exception):
    """A proof does not establish its statement."""


@dataclass
class Theorem:
    """What an established statement rests on.

    `assumes` holds the statements of the allow-list that it needs, through all of its `lemmas`.
    `questions` has the formulas that z3 refuted for its own steps, each with the logic used.
    """

    assumes: set[Statement] = field(default_factory=set)
    lemmas: set[Statement] = field(default_factory=set)
    questions: list[tuple[list[Term], str]] = field(default_factory=list)

    @property
    def scripts(self) -> list[str]:
        """Its own steps in SMT-LIB, as z3 saw them."""
        return [smtlib(*question) for question in self.questions]


class Checker:
    """Checks the `proofs` of statements, and assumes nothing but the `allowed` statements."""

    def __init__(self, allowed: Collection[Statement], proofs: dict[Statement, Proof]) -> None:
        self.allowed = frozenset(allowed)
        self.proofs = proofs
        self.theorems: dict[Statement, Theorem] = {}
        self._failures: dict[Statement, str] = {}
        self._in_progress: set[Statement] = set()

    def check(self, statement: Statement) -> Theorem:
        """Check the statement's proof, and the proofs of all that it uses, or raise `Rejected`."""
        if statement in self._failures:
            raise Rejected(self._failures[statement])
        if statement in self._in_progress:
            raise Rejected(f"'{statement.name}' is used in its own proof")
        if statement not in self.theorems:
            self._in_progress.add(statement)
            try:
                if statement not in self.proofs:
                    raise Rejected(f"'{statement.name}' has no proof and is not on the allow-list")
                self.theorems[statement] = self.follow(self.proofs[statement], statement)
            except Rejected as failure:
                self._failures[statement] = str(failure)
                raise
            finally:
                self._in_progress.remove(statement)
        return self.theorems[statement]

    def follow(self, proof: Proof, statement: Statement) -> Theorem:
        """Check that this proof establishes this statement, or raise `Rejected`.

        The result is not remembered, so a proof can also be tried on a negative control.
        """
        if not isinstance(proof, Proof) or not proof.steps or proof.steps[-1].goal is not None:
            raise Rejected(f"the proof of '{statement.name}' does not reach its conclusion")
        if proof.measure is not None and proof.measure.sort != "Int":
            raise Rejected(f"the induction in '{statement.name}' is not on an integer")
        theorem = Theorem()
        known: dict[Step, Term] = {}
        for position, step in enumerate(proof.steps, 1):
            where = f"'{statement.name}', step {position}"
            try:
                where += f" at {_genuine(step, Step).place}"
                goal = _genuine(statement.conclusion if step.goal is None else step.goal, Term)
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
                    # An induction ends in two cases, so that a failure can say which one it was.
                    base = _entail([*premises, proof.measure <= 0], goal, f"{where} (base)")
                    later = _entail([*premises, proof.measure > 0], goal, f"{where} (step)")
                    theorem.questions += [base, later]
                else:
                    theorem.questions.append(_entail(premises, goal, where))
            except TypeError as error:
                raise Rejected(f"{where}: {error}") from None
            known[step] = goal
        return theorem

    def _premise(self, use: object, proof: Proof, statement: Statement, theorem: Theorem) -> Term:
        """The formula that a reason gives a step of the proof of `statement`."""
        if isinstance(use, Unfolding):
            return _genuine(use.definition, Definition).equation(use.args)
        use = _genuine(use, Use)
        if use.statement is None:
            return _induction_hypothesis(statement, proof.measure, dict(use.values))
        conditions = self._meet_needs(use.statement, tuple(use.grants), statement, theorem)
        formula = instance(use.statement, dict(use.values))
        return implies(both(*conditions), formula) if conditions else formula

    def _meet_needs(
        self, used: Statement, grants: Sequence[Statement], statement: Statement, theorem: Theorem
    ) -> list[Term]:
        """Make sure that the proof of `statement` may rely on `used`, and note that in `theorem`.

        All that `used` needs must be granted, on the allow-list, or a `given` of `statement`. The
        result lists the conditions under which the grants hold.
        """
        needs = self._needs(used, statement, theorem)
        # A granted statement meets one of those needs, and brings its own needs and conditions.
        needs_of_grants: set[Statement] = set()
        conditions: list[Term] = []
        for proved in grants:
            needs_of_grants |= self._needs(proved, statement, theorem)
            met, extra_hypotheses = _what_it_proves(proved, needs)
            needs.remove(met)
            conditions += extra_hypotheses
        for needed in needs | needs_of_grants:
            if needed in self.allowed:
                theorem.assumes.add(needed)
            elif needed not in statement.given:
                raise Rejected(f"'{statement.name}' lacks a hypothesis: {needed.name}")
        return conditions

    def _needs(self, source: Statement, statement: Statement, theorem: Theorem) -> set[Statement]:
        """The facts, rules and givens under which `source` holds. A lemma is checked here."""
        if _genuine(source, Statement) in self.allowed or source in statement.given:
            return {source, *source.given}
        lemma = self.check(source)
        theorem.lemmas |= {source, *lemma.lemmas}
        return {*lemma.assumes, *source.given}


def _genuine(value: object, kind: type[Made]) -> Made:
    """The value, if it is truly of the checker's class `kind`, and not an object that mimics it."""
    if not issubclass(type(value), kind) or not isinstance(value, kind):
        raise TypeError(f"a {type(value).__name__} is not a {kind.__name__}")
    return value


def _induction_hypothesis(
    statement: Statement, measure: Term | None, values: Mapping[str, Any]
) -> Term:
    """The statement itself at these values, if its measure is smaller there, and not negative."""
    if measure is None:
        raise Rejected(f"'{statement.name}' uses itself, but is not an induction")
    smaller = substitute(measure, binding(statement, values))
    return implies((smaller >= 0) & (smaller < measure), instance(statement, values))


def _what_it_proves(proved: Statement, needs: set[Statement]) -> tuple[Statement, list[Term]]:
    """The one of `needs` that has the conclusion of `proved`, and the hypotheses that it lacks.

    Those may not have a variable. So wherever they hold, the needed statement holds for all values.
    """
    for needed in needs:
        extra = [h for h in proved.hypotheses if h not in needed.hypotheses]
        if proved.conclusion == needed.conclusion and not free_variables(*extra):
            return needed, extra
    raise Rejected(f"'{proved.name}' proves nothing that is needed here")


def _entail(premises: Sequence[Term], goal: Term, where: str) -> tuple[list[Term], str]:
    """Have z3 show that the goal follows, and return the formulas and the logic that it was given.

    Premises that z3 sees at a glance to be contradictory would prove anything, and are refused.
    """
    if goal.head == "=>":  # To show "if A, then B", assume A and show B.
        condition, goal = goal.args
        premises = [*premises, condition]
    question = [*premises, ~goal]
    answers = {}
    for logic in logics_for(question):
        answers[logic] = ask_z3(smtlib(question, logic))
        if answers[logic] == "unsat":
            if ask_z3(smtlib(premises, logic), glance=True) == "unsat":
                raise Rejected(f"{where}: its hypotheses contradict each other")
            return question, logic
    raise Rejected(f"{where}: {why_not(goal, question, answers)}")
