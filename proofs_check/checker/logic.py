"""Statements, definitions and proofs, as data. Nothing here decides anything."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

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
    """For all values of its variables, the hypotheses imply the conclusion.

    `given` holds hypotheses that are themselves "for all", such as a recursion that R satisfies.
    """

    name: str
    hypotheses: Sequence[Term]
    conclusion: Term
    given: Sequence["Statement"] = ()

    def __post_init__(self) -> None:
        for name in ("hypotheses", "given"):  # so that no one changes them afterward
            object.__setattr__(self, name, tuple(getattr(self, name)))

    @property
    def formula(self) -> Term:
        return implies(both(*self.hypotheses), self.conclusion)

    def __call__(self, **values: Any) -> "Use":
        """This statement at particular values. A variable that is not named stands for itself."""
        return Use(self, values)


@dataclass(frozen=True, eq=False)
class Use(Sealed):
    statement: Statement | None  # None is the induction hypothesis
    values: dict[str, Any]
    grants: Sequence[Statement] = ()

    def granted(self, *proved: Statement) -> "Use":
        """With those of its givens, or of the rules beneath it, that these statements prove."""
        return replace(self, grants=proved)


@dataclass(frozen=True, eq=False)
class Unfolding(Sealed):
    definition: "Definition"
    args: Sequence[Any]


@dataclass(frozen=True, eq=False)
class Step(Sealed):
    """`goal` follows from the statement's hypotheses and what the step uses."""

    goal: Term | None  # None is the statement's conclusion
    uses: Sequence["Reason"]
    identity: bool = False


Reason: TypeAlias = Use | Unfolding | Step


@dataclass(eq=False)
class Proof(Sealed):
    """A chain of steps. With a `measure`, it is an induction on that integer."""

    measure: Term | None = None
    steps: list[Step] = field(default_factory=list)

    def have(self, goal: Term, *uses: Reason) -> Step:
        self.steps.append(Step(goal, uses))
        return self.steps[-1]

    def identity(self, left: Term, right: Term) -> Step:
        self.steps.append(Step(eq(left, right), (), identity=True))
        return self.steps[-1]

    def earlier(self, **values: Any) -> Use:
        """The statement itself, at values where the measure is smaller and not negative."""
        return Use(None, values)

    def qed(self, *uses: Reason) -> None:
        self.steps.append(Step(None, uses))


def name_of(variable: Term) -> str:
    return str(getattr(variable.head, "name", ""))


def _bound(pairs: Iterable[tuple[Term, Any]]) -> dict[Term, Term]:
    bound = {variable: as_term(value) for variable, value in pairs}
    for variable, value in bound.items():
        if not fits(value.sort, variable.sort):
            kind = "an integer" if variable.sort == "Int" else f"a {variable.sort}"
            raise TypeError(f"{name_of(variable)} must be {kind}")
    return bound


def binding(statement: Statement, values: Mapping[str, Any]) -> dict[Term, Term]:
    """The substitution that `values` names."""
    pairs, free = [], free_variables(statement.formula)
    for name, value in values.items():
        named = [v for v in free if name_of(v) == name]
        if len(named) != 1:
            raise TypeError(f"'{statement.name}' has no single variable {name}")
        pairs.append((named[0], value))
    return _bound(pairs)


def instance(statement: Statement, values: Mapping[str, Any]) -> Term:
    return substitute(statement.formula, binding(statement, values))


def _previous(sort: Sort) -> Term:
    return Term(Variable("previous"), (), sort)


@dataclass(frozen=True, eq=False, kw_only=True)
class Definition(Symbol):
    """A symbol that holds its meaning: `body` or, with a `base`, a recursion on its last argument.

    The body is made before the symbol, so it cannot mention it, and no older symbol can gain a
    meaning. So the equation always has a solution, and adds no assumption.
    """

    parameters: tuple[Term, ...]
    body: Term
    base: Term | None = None

    def __post_init__(self) -> None:
        parameters, previous = self.parameters, _previous(self.sort)
        plain = tuple(free_variables(*parameters)) == parameters and previous not in parameters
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
        """What it equals, at its parameters."""
        if self.base is None:
            return self.body
        *fixed, n = self.parameters
        step = substitute(self.body, {_previous(self.sort): self(*fixed, n - 1)})
        return choose(n <= 0, self.base, step)

    def equation(self, args: Sequence[Any]) -> Term:
        if len(args) != len(self.parameters):
            raise TypeError(f"{self.name} takes {len(self.parameters)} arguments")
        return substitute(
            eq(self(*self.parameters), self.value), _bound(zip(self.parameters, args))
        )

    def unfold(self, *args: Any) -> Unfolding:
        return Unfolding(self, args)


def define(name: str, parameters: Sequence[Term], body: Term) -> Definition:
    return Definition(name, as_term(body).sort, parameters=tuple(parameters), body=as_term(body))


def recursion(
    name: str, parameters: Sequence[Term], base: Any, step: Callable[[Term], Term], sort: Sort
) -> Definition:
    """f(…, n) is `base` for n <= 0, and otherwise step(f(…, n − 1))."""
    body = step(_previous(sort))
    return Definition(name, sort, parameters=tuple(parameters), body=body, base=as_term(base))


def series(name: str, parameters: Sequence[Term], term: Term, zero: Any = 0) -> Definition:
    """The sum of `term` as the last parameter runs from 1 up to its value."""
    return recursion(name, parameters, zero, lambda before: before + term, term.sort)


def statements_in(names: Mapping[str, Any]) -> tuple[Statement, ...]:
    """Those of a module, in order."""
    return tuple(value for value in names.values() if isinstance(value, Statement))
