"""Formulas about numbers and points, as trees that are checked for sense when they are built.

Python's operators build terms: `x + 1 <= y` is a formula, `&`, `|` and `~` are "and", "or" and
"not", and `X @ Y` is an inner product. So `eflh_ref`'s own formulas can be run on terms. The
exception is `==`, which compares two trees. An equation is written `eq(a, b)`.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Rational
from typing import Any, Literal, get_args

# A term's sort is the kind of thing that it stands for.
# A Set is closed, convex and not empty. A Matrix is symmetric and positive definite. A Function
# comes with the gradient, or subgradient, that it reports.
Sort = Literal["Int", "Real", "Bool", "Point", "Set", "Function", "Matrix"]
NUMERIC = ("Int", "Real")


class Sealed:
    """The base of the checker's classes, which may not be extended outside this package.

    A subclass could behave in any way at all, and so could fool the checker.
    """

    def __init_subclass__(cls) -> None:
        if cls.__module__.rpartition(".")[0] != __package__:
            raise TypeError("the checker's classes cannot be extended")


@dataclass(frozen=True, eq=False)
class Symbol(Sealed):
    """A function or a constant, with the sort of its value.

    It means only what the facts and the model say of it. Two symbols of one name are different.
    """

    name: str
    sort: Sort = "Real"

    def __call__(self, *args: Any) -> "Term":
        """The term that applies this symbol to the arguments. A constant takes none."""
        return Term(self, tuple(map(as_term, args)), self.sort)


@dataclass(frozen=True)
class Variable(Sealed):
    """The head of a term that a statement's "for all" ranges over."""

    name: str


@dataclass(frozen=True)
class Term(Sealed):
    """An expression or, if its sort is "Bool", a formula.

    `head` is a rational number, a variable, a symbol, or an operator by its SMT-LIB name. `args`
    are the terms that it is applied to. Parts that do not go together raise TypeError.
    """

    head: Fraction | Variable | Symbol | str
    args: tuple["Term", ...]
    sort: Sort
    digest: int = field(init=False, repr=False)  # The hash is stored, because trees are deep.

    def __post_init__(self) -> None:
        has_terms = type(self.args) is tuple and all(isinstance(arg, Term) for arg in self.args)
        if not has_terms or self.sort not in _SORTS or not fits(_sort_of(self), self.sort):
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
        if isinstance(other, Term):
            return _arithmetic("-", self, other)
        return _sum(self, number(-other))  # As a sum, its literals are gathered.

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
    """Whether a term of this `sort` may stand in a `place` of that sort.

    An integer may stand for a real. Otherwise the two must be the same.
    """
    return sort == place or (sort == "Int" and place == "Real")


def _common(sorts: list[Sort]) -> str | None:
    """The sort that all of these fit, or None if there is none."""
    if set(sorts) == {"Int", "Real"}:
        return "Real"
    return sorts[0] if len(set(sorts)) == 1 else None


def _sort_of(term: Term) -> str | None:
    """The sort that follows from a term's head and arguments, or None if they do not fit."""
    head = term.head
    sorts = [arg.sort for arg in term.args]
    if isinstance(head, Symbol):
        return head.sort if "Bool" not in sorts and term.sort == head.sort else None
    if isinstance(head, Variable) and not sorts:
        return term.sort
    if type(head) is Fraction and not sorts:
        return "Int" if head.denominator == 1 else "Real"
    if type(head) is not str:
        return None
    common = _common(sorts)
    pair = len(sorts) == 2
    if head in ("+", "-", "*", "/") and pair and common in NUMERIC:
        return "Real" if head == "/" else common
    if head in ("<", "<=") and pair and common in NUMERIC:
        return "Bool"
    if head == "=" and pair and common not in (None, "Bool"):
        return "Bool"
    if head == "ite" and len(sorts) == 3 and sorts[0] == "Bool":  # This is "if, then, else".
        return _common(sorts[1:])
    if common != "Bool":
        return None
    if head in ("and", "or") and len(sorts) >= 2:
        return "Bool"
    if (head == "=>" and pair) or (head == "not" and len(sorts) == 1):
        return "Bool"
    return None


def as_term(value: Any) -> Term:
    """A term as it is, or an exact Python number as a term."""
    return value if isinstance(value, Term) else number(value)


def number(value: Any) -> Term:
    """A numeric term, made from one or from an exact Python number. A float raises TypeError."""
    if isinstance(value, Term) and value.sort in NUMERIC:
        return value
    if isinstance(value, Rational) and not isinstance(value, bool):
        q = Fraction(int(value.numerator), int(value.denominator))
        return Term(q, (), "Int" if q.denominator == 1 else "Real")
    raise TypeError(f"{type(value).__name__} is not an exact number")


def _arithmetic(op: str, a: Any, b: Any) -> Term:
    """The sum, difference or product of two numbers, which is an integer if both are."""
    args = (number(a), number(b))
    return Term(op, args, "Int" if args[0].sort == args[1].sort == "Int" else "Real")


def _sum(a: Term, b: Term) -> Term:
    """a + b, with literals gathered so that (t − 1) + 1 is t."""
    if isinstance(b.head, Fraction):
        if a.head == "+" and isinstance(a.args[1].head, Fraction):
            return _sum(a.args[0], number(a.args[1].head + b.head))
        if b.head == 0:
            return number(a)
    return _arithmetic("+", a, b)


def _on_points(operation: Symbol, a: Term, b: Term) -> Term:
    """An operation that takes two points."""
    if not a.sort == as_term(b).sort == "Point":
        raise TypeError(f"{operation.name} takes two points")
    return operation(a, b)


def _logic(op: str, *args: Term) -> Term:
    """The formula that joins these formulas by the connective `op`."""
    return Term(op, args, "Bool")


def eq(a: Any, b: Any) -> Term:
    """The formula a = b, for two numbers, points, sets, functions or matrices."""
    return Term("=", (as_term(a), as_term(b)), "Bool")


def both(*parts: Term) -> Term:
    """The formula that all of the parts hold. With no parts it is true."""
    if not parts:
        return eq(0, 0)
    return parts[0] if len(parts) == 1 else _logic("and", *parts)


def implies(condition: Term, result: Term) -> Term:
    """The formula "if `condition`, then `result`"."""
    return _logic("=>", condition, result)


def iff(a: Term, b: Term) -> Term:
    """The formula "a if and only if b"."""
    return implies(a, b) & implies(b, a)


def choose(condition: Term, then: Any, otherwise: Any) -> Term:
    """The term that is `then` where the condition holds, and `otherwise` where it does not."""
    first, second = as_term(then), as_term(otherwise)
    sort = first.sort if second.sort == "Int" else second.sort
    return Term("ite", (condition, first, second), sort)


def variables(names: str, sort: Sort) -> list[Term]:
    """Variables of one sort, from their names with spaces between them."""
    return [Term(Variable(name), (), sort) for name in names.split()]


def subterms(term: Term) -> Iterator[Term]:
    """The term, and every term inside it."""
    yield term
    for arg in term.args:
        yield from subterms(arg)


def free_variables(*terms: Term) -> list[Term]:
    """The variables in these terms, each once, in order of first appearance."""
    found = (part for term in terms for part in subterms(term) if isinstance(part.head, Variable))
    return list(dict.fromkeys(found))


def substitute(term: Term, values: Mapping[Term, Term]) -> Term:
    """The term with each variable in `values` replaced by its value, all at once."""
    if not term.args:
        return values.get(term, term)
    args = tuple(substitute(arg, values) for arg in term.args)
    return _sum(*args) if term.head == "+" else Term(term.head, args, term.sort)


# The solvers are told that √x is the non-negative root. The others mean only what `facts.py` says.
sqrt = Symbol("sqrt")
ln = Symbol("ln")
exp = Symbol("exp")
power = Symbol("power")  # power(x, a) is x^a.
div = Symbol("div", "Int")  # div(n, h) is ⌊n/h⌋.

# These are the operations on points. `is_identity` knows that they are linear.
plus = Symbol("plus", "Point")
minus = Symbol("minus", "Point")
times = Symbol("times", "Point")  # times(c, X) is the point X scaled by the number c.
dot = Symbol("dot")
form = Symbol("form")  # form(A, X, Y) is XᵀAY.
