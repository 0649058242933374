"""Formulas about numbers and points. They overload arithmetic, so shipped code runs on them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Rational
from typing import Any, Literal, get_args

# A Set is closed, convex and not empty. A Matrix is symmetric and positive definite. A Function
# comes with the gradient, or subgradient, that it reports.
Sort = Literal["Int", "Real", "Bool", "Point", "Set", "Function", "Matrix"]
NUMERIC = ("Int", "Real")


class Sealed:
    """A subclass could behave in any way at all, so none is made outside the checker."""

    def __init_subclass__(cls) -> None:
        if cls.__module__.rpartition(".")[0] != __package__:
            raise TypeError("the checker's classes cannot be extended")


@dataclass(frozen=True, eq=False)
class Symbol(Sealed):
    """A function or constant. It means only what facts and the model say of it."""

    name: str
    sort: Sort = "Real"

    def __call__(self, *args: Any) -> "Term":
        return Term(self, tuple(map(as_term, args)), self.sort)


@dataclass(frozen=True)
class Variable(Sealed):
    name: str


@dataclass(frozen=True)
class Term(Sealed):
    """`head` is a literal, a variable, a symbol, or an operator by its SMT-LIB name."""

    head: Fraction | Variable | Symbol | str
    args: tuple["Term", ...]
    sort: Sort
    digest: int = field(init=False, repr=False)

    def __post_init__(self) -> None:
        built = type(self.args) is tuple and all(isinstance(arg, Term) for arg in self.args)
        if not built or self.sort not in _SORTS or not fits(_sort_of(self), self.sort):
            raise TypeError(f"a term with the head {self.head} is not a well-formed {self.sort}")
        object.__setattr__(self, "digest", hash((self.head, self.args, self.sort)))

    def __hash__(self) -> int:
        return self.digest

    def __bool__(self) -> bool:
        raise TypeError("code that branches on a symbol cannot be run in a proof")

    def __add__(self, other: Any) -> "Term":
        return _on_points(plus, self, other) if self.sort == "Point" else _sum(self, number(other))

    def __radd__(self, other: Any) -> "Term":
        return _sum(self, number(other))

    def __sub__(self, other: Any) -> "Term":
        if self.sort == "Point":
            return _on_points(minus, self, other)
        return _arithmetic("-", self, other) if isinstance(other, Term) else self + (-other)

    def __rsub__(self, other: Any) -> "Term":
        return _arithmetic("-", other, self)

    def __neg__(self) -> "Term":
        return _arithmetic("-", 0, self)

    def __mul__(self, other: Any) -> "Term":
        if isinstance(other, Term) and other.sort == "Point":
            return times(number(self), other)
        return _arithmetic("*", self, other)

    def __rmul__(self, other: Any) -> "Term":
        return number(other) * self

    def __matmul__(self, other: "Term") -> "Term":
        return _on_points(dot, self, other)

    def __truediv__(self, other: Any) -> "Term":
        return Term("/", (number(self), number(other)), "Real")

    def __rtruediv__(self, other: Any) -> "Term":
        return number(other) / self

    def __pow__(self, n: int) -> "Term":
        if n < 1:
            raise TypeError("** takes a positive integer; use power()")
        return self if n == 1 else self ** (n - 1) * self

    def __rpow__(self, base: Any) -> "Term":
        return power(base, self)

    def __le__(self, other: Any) -> "Term":
        return Term("<=", (number(self), number(other)), "Bool")

    def __lt__(self, other: Any) -> "Term":
        return Term("<", (number(self), number(other)), "Bool")

    def __ge__(self, other: Any) -> "Term":
        return number(other) <= self

    def __gt__(self, other: Any) -> "Term":
        return number(other) < self

    def __and__(self, other: "Term") -> "Term":
        return _logic("and", self, other)

    def __or__(self, other: "Term") -> "Term":
        return _logic("or", self, other)

    def __invert__(self) -> "Term":
        return _logic("not", self)


_SORTS = get_args(Sort)


def fits(sort: str | None, place: str) -> bool:
    """An integer may stand for a real, and nothing else for another sort."""
    return sort == place or (sort, place) == NUMERIC


def _common(sorts: list[Sort]) -> str | None:
    return "Real" if set(sorts) == set(NUMERIC) else sorts[0] if len(set(sorts)) == 1 else None


def _sort_of(term: Term) -> str | None:
    """None if the parts do not go together."""
    head, sorts = term.head, [arg.sort for arg in term.args]
    if isinstance(head, Symbol):
        return head.sort if "Bool" not in sorts and term.sort == head.sort else None
    if isinstance(head, Variable) and not sorts:
        return term.sort
    if type(head) is Fraction and not sorts:
        return "Int" if head.denominator == 1 else "Real"
    if type(head) is not str:
        return None
    common, pair = _common(sorts), len(sorts) == 2
    if head in ("+", "-", "*", "/") and pair and common in NUMERIC:
        return "Real" if head == "/" else common
    if head in ("<", "<=", "=") and pair:
        return (
            "Bool" if common in NUMERIC or (head == "=" and common and common != "Bool") else None
        )
    if head == "ite" and len(sorts) == 3 and sorts[0] == "Bool":
        return _common(sorts[1:])
    arities = {"and": len(sorts) >= 2, "or": len(sorts) >= 2, "=>": pair, "not": len(sorts) == 1}
    return "Bool" if arities.get(head) and common == "Bool" else None


def as_term(value: Any) -> Term:
    return value if isinstance(value, Term) else number(value)


def number(value: Any) -> Term:
    if isinstance(value, Term) and value.sort in NUMERIC:
        return value
    if isinstance(value, Rational) and not isinstance(value, bool):
        q = Fraction(int(value.numerator), int(value.denominator))
        return Term(q, (), "Int" if q.denominator == 1 else "Real")
    raise TypeError(f"{type(value).__name__} is not an exact number")


def _arithmetic(op: str, a: Any, b: Any) -> Term:
    args = (number(a), number(b))
    return Term(op, args, "Int" if args[0].sort == args[1].sort == "Int" else "Real")


def _sum(a: Term, b: Term) -> Term:
    """a + b, with literals gathered so that (t − 1) + 1 is t."""
    if isinstance(b.head, Fraction):
        if a.head == "+" and isinstance(inner := a.args[1].head, Fraction):
            return _sum(a.args[0], number(inner + b.head))
        if b.head == 0:
            return number(a)
    return _arithmetic("+", a, b)


def _on_points(operation: Symbol, a: Term, b: Term) -> Term:
    if not a.sort == as_term(b).sort == "Point":
        raise TypeError(f"{operation.name} takes two points")
    return operation(a, b)


def _logic(op: str, *args: Term) -> Term:
    return Term(op, args, "Bool")


def eq(a: Any, b: Any) -> Term:
    return Term("=", (as_term(a), as_term(b)), "Bool")


def both(*parts: Term) -> Term:
    return _logic("and", *parts) if len(parts) > 1 else parts[0] if parts else eq(0, 0)


def implies(condition: Term, result: Term) -> Term:
    return _logic("=>", condition, result)


def iff(a: Term, b: Term) -> Term:
    return implies(a, b) & implies(b, a)


def choose(condition: Term, then: Any, otherwise: Any) -> Term:
    first, second = as_term(then), as_term(otherwise)
    return Term(
        "ite", (condition, first, second), first.sort if second.sort == "Int" else second.sort
    )


def variables(names: str, sort: Sort) -> list[Term]:
    return [Term(Variable(name), (), sort) for name in names.split()]


def subterms(term: Term) -> Iterator[Term]:
    yield term
    for arg in term.args:
        yield from subterms(arg)


def free_variables(*terms: Term) -> list[Term]:
    found = (part for term in terms for part in subterms(term) if isinstance(part.head, Variable))
    return list(dict.fromkeys(found))


def substitute(term: Term, values: Mapping[Term, Term]) -> Term:
    if not term.args:
        return values.get(term, term)
    args = tuple(substitute(arg, values) for arg in term.args)
    return _sum(*args) if term.head == "+" else Term(term.head, args, term.sort)


sqrt, ln, exp, power = Symbol("sqrt"), Symbol("ln"), Symbol("exp"), Symbol("power")
div = Symbol("div", "Int")

# `is_identity` knows that these are linear. form(A, x, y) is xᵀAy.
plus, minus, times = Symbol("plus", "Point"), Symbol("minus", "Point"), Symbol("times", "Point")
dot, form = Symbol("dot"), Symbol("form")
