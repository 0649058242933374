"""Statements, definitions and proofs, as data. `kernel.py` decides whether a proof is right."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

from .places import place_in_a_proof
from .terms import (
    Sealed,
    Sort,
    Symbol,
    Term,
    Variable,
    as_term,
    both,
    choose,
    eq,
    fits,
    free_variables,
    implies,
    substitute,
)


@dataclass(frozen=True, eq=False)
class Statement(Sealed):
    """The claim that, for all values of its variables, the hypotheses imply the conclusion.

    `given` holds further hypotheses that are themselves "for all" statements, such as "every loss
    is smooth". `name` is only for people to read.
    """

    name: str
    hypotheses: Sequence[Term]
    conclusion: Term
    given: Sequence["Statement"] = ()

    def __post_init__(self) -> None:
        for name in ("hypotheses", "given"):  # Tuples cannot be changed afterward.
            object.__setattr__(self, name, tuple(getattr(self, name)))

    @property
    def formula(self) -> Term:
        """The hypotheses imply the conclusion, as one formula. It leaves out what is `given`."""
        return implies(both(*self.hypotheses), self.conclusion)

    def __call__(self, **values: Any) -> "Use":
        """This statement at particular values, as a reason for a step.

        Each keyword names a variable. A variable that is not named stands for itself.
        """
        return Use(self, values)


@dataclass(frozen=True, eq=False)
class Use(Sealed):
    """A reason for a step: a statement, with `values` for its variables by name."""

    statement: Statement | None  # None stands for the induction hypothesis.
    values: dict[str, Any]
    grants: Sequence[Statement] = ()

    def granted(self, *proved: Statement) -> "Use":
        """The same use, with some of what the statement rests on proved instead of assumed.

        Each of `proved` must have the conclusion of one of the statement's givens, or of a rule of
        the model that its proof uses. That given or rule is then no longer needed.
        """
        return replace(self, grants=proved)


@dataclass(frozen=True, eq=False)
class Unfolding(Sealed):
    """A reason for a step: a definition's equation, at these arguments."""

    definition: "Definition"
    args: Sequence[Any]


@dataclass(frozen=True, eq=False)
class Step(Sealed):
    """One step of a proof: `goal` follows from the statement's hypotheses and from `uses`.

    If `identity` is set, the goal is instead an equation that holds by expanding both sides.
    """

    goal: Term | None  # None stands for the statement's conclusion.
    uses: Sequence["Reason"]
    identity: bool = False
    place: str = field(default_factory=place_in_a_proof)  # Its file and line, for messages.


Reason: TypeAlias = Use | Unfolding | Step


@dataclass(eq=False)
class Proof(Sealed):
    """A list of steps, of which the last reaches the statement's conclusion.

    With a `measure`, it is a strong induction on that integer.
    """

    measure: Term | None = None
    steps: list[Step] = field(default_factory=list)

    def have(self, goal: Term, *uses: Reason) -> Step:
        """Add a step that shows `goal` from these reasons. Later steps may use the result."""
        self.steps.append(Step(goal, uses))
        return self.steps[-1]

    def identity(self, left: Term, right: Term) -> Step:
        """Add a step that shows left = right by expanding both sides."""
        self.steps.append(Step(eq(left, right), (), identity=True))
        return self.steps[-1]

    def earlier(self, **values: Any) -> Use:
        """The induction hypothesis: the statement that is being proved, at these values.

        The checker grants it only where the measure is smaller and not negative.
        """
        return Use(None, values)

    def qed(self, *uses: Reason) -> None:
        """Add the last step, which shows the statement's conclusion from these reasons."""
        self.steps.append(Step(None, uses))


def name_of(variable: Term) -> str:
    """The name of a variable."""
    return str(getattr(variable.head, "name", ""))


def _bound(pairs: Iterable[tuple[Term, Any]]) -> dict[Term, Term]:
    """Pairs of a variable and its value as a substitution, once each value's sort is checked."""
    bound = {variable: as_term(value) for variable, value in pairs}
    for variable, value in bound.items():
        if not fits(value.sort, variable.sort):
            kind = "an integer" if variable.sort == "Int" else f"a {variable.sort}"
            raise TypeError(f"{name_of(variable)} must be {kind}")
    return bound


def binding(statement: Statement, values: Mapping[str, Any]) -> dict[Term, Term]:
    """The substitution for the statement's variables that `values` gives by name."""
    pairs = []
    free = free_variables(statement.formula)
    for name, value in values.items():
        named = [v for v in free if name_of(v) == name]
        if len(named) != 1:
            raise TypeError(f"'{statement.name}' has no single variable {name}")
        pairs.append((named[0], value))
    return _bound(pairs)


def instance(statement: Statement, values: Mapping[str, Any]) -> Term:
    """The statement's formula, with the variables that `values` names replaced."""
    return substitute(statement.formula, binding(statement, values))


def _previous(sort: Sort) -> Term:
    """The variable that stands for f(…, n − 1) in the body of a recursion f(…, n)."""
    return Term(Variable("previous"), (), sort)


@dataclass(frozen=True, eq=False, kw_only=True)
class Definition(Symbol):
    """A symbol that carries its own meaning, which is `body` at its `parameters`.

    With a `base`, it is a recursion on its last parameter n: it is `base` for n <= 0, and otherwise
    `body`, which may mention the value at n − 1.

    The body is made before the symbol, so it cannot mention it, and no older symbol can gain a
    meaning. So the defining equation always has a solution, and adds no assumption.
    """

    parameters: tuple[Term, ...]
    body: Term
    base: Term | None = None

    def __post_init__(self) -> None:
        parameters = self.parameters
        previous = _previous(self.sort)
        # The parameters must be variables, and all different.
        plain = tuple(free_variables(*parameters)) == parameters and previous not in parameters
        # Each part is listed with the variables that it may mention.
        parts = [(self.body, {*parameters})]
        if self.base is not None:
            if not parameters or parameters[-1].sort != "Int":
                raise TypeError(f"{self.name} must recur on an integer")
            parts = [(self.base, {*parameters}), (self.body, {*parameters, previous})]
        for part, known in parts:
            if not plain or not isinstance(part, Term) or not set(free_variables(part)) <= known:
                raise TypeError(f"{self.name} must depend on its parameters alone")
            if not fits(part.sort, self.sort):
                raise TypeError(f"{self.name} is not of the sort {self.sort}")

    @cached_property
    def value(self) -> Term:
        """What the symbol equals, in terms of its parameters."""
        if self.base is None:
            return self.body
        *fixed, n = self.parameters
        step = substitute(self.body, {_previous(self.sort): self(*fixed, n - 1)})
        return choose(n <= 0, self.base, step)

    def equation(self, args: Sequence[Any]) -> Term:
        """The formula that says what the symbol equals at these arguments."""
        if len(args) != len(self.parameters):
            raise TypeError(f"{self.name} takes {len(self.parameters)} arguments")
        general = eq(self(*self.parameters), self.value)
        return substitute(general, _bound(zip(self.parameters, args)))

    def unfold(self, *args: Any) -> Unfolding:
        """The defining equation at these arguments, as a reason for a step."""
        return Unfolding(self, args)


def define(name: str, parameters: Sequence[Term], body: Term) -> Definition:
    """A new symbol f with f(parameters) = body."""
    return Definition(name, as_term(body).sort, parameters=tuple(parameters), body=as_term(body))


def recursion(
    name: str, parameters: Sequence[Term], base: Any, step: Callable[[Term], Term], sort: Sort
) -> Definition:
    """A new symbol f with f(…, n) = `base` for n <= 0, and otherwise step(f(…, n − 1))."""
    body = step(_previous(sort))
    return Definition(name, sort, parameters=tuple(parameters), body=body, base=as_term(base))


def series(name: str, parameters: Sequence[Term], term: Term, zero: Any = 0) -> Definition:
    """A new symbol f with f(…, n) = the sum of `term`, as its last parameter runs from 1 to n.

    `zero` is the empty sum.
    """
    return recursion(name, parameters, zero, lambda before: before + term, term.sort)


def statements_in(names: Mapping[str, Any]) -> tuple[Statement, ...]:
    """The statements among a module's `names`, in order."""
    return tuple(value for value in names.values() if isinstance(value, Statement))
