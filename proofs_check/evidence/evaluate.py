"""The value of a formula, once an interpretation has given every symbol a meaning."""

import operator
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import Any, TypeAlias

from flint import fmpq_mat
from gmpy2 import mpq

from eflh_ref.arithmetic import vectors
from eflh_ref.arithmetic.enclosures import Enclosing, Undecided, floor, lower
from eflh_ref.arithmetic.rationals import ONE, ZERO, Matrix, Number
from eflh_ref.arithmetic.rounding import Unrounded, to_flint

from .. import notation
from ..checker import terms
from ..checker.logic import Definition, Statement, name_of
from ..checker.terms import Symbol, Term, Variable, both, free_variables

# What each symbol stands for: a value, a function of values, or a formula in other symbols.
# A point is a tuple, a set is a `Domain`, and a function is a `Loss`.
Interpretation: TypeAlias = Mapping[Any, Any]
BITS = 256  # The precision of enclosures and of rounded runs.
NEAR = mpq(1, 2**128)  # On a rounded run, numbers that are this close count as equal.

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


class Uninterpreted(KeyError):
    """The interpretation does not say what a symbol stands for."""


def assignments(term: Term, ranges: Mapping[str, Sequence[Any]]) -> Iterator[dict[str, Any]]:
    """Every way to give the term's variables values from `ranges`, which lists them by name."""
    names = [name_of(variable) for variable in free_variables(term)]
    for values in product(*(ranges[name] for name in names)):
        yield dict(zip(names, values))


def _determinant(A: Matrix) -> Number:
    """The determinant of a matrix of rationals."""
    determinant = fmpq_mat([[to_flint(entry) for entry in row] for row in A]).det()
    return mpq(int(determinant.p), int(determinant.q))


def _textbook(reals: Enclosing, arithmetic: Any, d: int) -> dict[Any, Any]:
    """The usual meanings of the symbols in `terms.py` and `notation.py`, in dimension d."""
    return {
        terms.sqrt: reals.sqrt,
        terms.ln: reals.log,
        terms.exp: reals.exp,
        terms.power: reals.power,
        terms.div: operator.floordiv,
        terms.plus: vectors.plus,
        terms.minus: vectors.minus,
        terms.times: vectors.scaled,
        terms.dot: vectors.dot,
        terms.form: lambda A, x, y: vectors.dot(x, vectors.apply(A, y)),
        notation.floor: floor,
        notation.origin: (ZERO,) * d,
        notation.axis: lambda i: vectors.diagonal(ONE, d)[i - 1],
        notation.member: lambda x, S: S.contains(x),
        notation.nearest: lambda S, y: S.project(y, arithmetic),
        notation.nearest_in_norm: lambda S, A, y: S.project_in_norm(y, A, arithmetic),
        notation.value: lambda f, x: f.value(x, arithmetic),
        notation.gradient: lambda f, x: f.gradient(x, arithmetic),
        notation.scalar: lambda c: vectors.diagonal(c, d),
        notation.updated: lambda A, g: vectors.matrix_sum(A, vectors.outer(g, g)),
        notation.solve: arithmetic.solve,
        notation.det: _determinant,
        notation.trace: lambda A: sum(row[i] for i, row in enumerate(A)),
    }


class Evaluator:
    """Evaluates terms under one interpretation, in rigorous enclosures with this many `bits`.

    A formula is True, False, or None where enclosures cannot tell, as when its two sides are equal
    irrational numbers.

    For a run that was `rounded`, numbers within NEAR of each other count as equal. That decides
    every formula, but is not rigorous, so no verdict rests on it.
    """

    def __init__(
        self, interpretation: Interpretation, rounded: bool = False, bits: int = BITS
    ) -> None:
        self.reals = Enclosing(bits)
        self.rounded = rounded
        arithmetic = Unrounded(bits) if rounded else self.reals
        dimension = interpretation.get(notation.d, 1)
        meanings = {**_textbook(self.reals, arithmetic, dimension), **interpretation}
        # A constant such as T is a term, and is filed under its symbol.
        self.meanings = {getattr(key, "head", key): meaning for key, meaning in meanings.items()}
        self.memory: dict[tuple[Any, ...], Any] = {}  # The values of definitions found so far.

    def judge(self, statement: Statement, **values: Any) -> tuple[bool | None, bool | None]:
        """Whether the hypotheses are met and, if they are, whether the conclusion holds."""
        met = self.at(both(*statement.hypotheses), **values)
        if not met:
            return met, None
        return met, self.at(statement.conclusion, **values)

    def at(self, term: Term, **values: Any) -> Any:
        """The value of the term, where each keyword gives the variable of that name its value."""
        with self.reals:
            return self._truth(term, values) if term.sort == "Bool" else self._value(term, values)

    def _truth(self, term: Term, values: Mapping[str, Any]) -> bool | None:
        """A formula's truth. An undecided part matters only if the others do not settle it."""
        if term.head == "=>":
            return self._truth(~term.args[0] | term.args[1], values)
        if term.head == "not":
            inner = self._truth(term.args[0], values)
            return None if inner is None else not inner
        if term.head in ("and", "or"):
            decisive = term.head == "or"  # One true part settles "or", and one false part "and".
            unsure = False
            for arg in term.args:
                part = self._truth(arg, values)
                if part is decisive:
                    return decisive
                unsure |= part is None
            return None if unsure else not decisive
        try:
            if term.head not in ("=", "<", "<="):
                return bool(self._value(term, values))
            left, right = (self._spelt_out(arg) for arg in term.args)
            if left == right:  # The two sides are one term, which enclosures could not tell.
                return term.head != "<"
            return self._compare(term.head, self._value(left, values), self._value(right, values))
        except Undecided:
            return None

    def _spelt_out(self, term: Term) -> Term:
        """The formula that the interpretation gives for this symbol, or else the term itself."""
        meaning = self.meanings.get(term.head)
        return meaning if isinstance(meaning, Term) else term

    def _compare(self, relation: object, a: Any, b: Any) -> bool:
        """Whether a = b, a < b or a <= b. Enclosures that overlap raise `Undecided`."""
        if isinstance(a, tuple):
            return all(self._compare("=", *pair) for pair in zip(a, b, strict=True))
        if self.rounded and abs(a - b) <= NEAR:
            return relation != "<"
        if relation == "<":
            return bool(a < b)
        if relation == "<=":
            return bool(a <= b)
        return bool(a <= b and b <= a)

    def _value(self, term: Term, values: Mapping[str, Any]) -> Any:
        """The number, point or other object that a term stands for."""
        head = term.head
        if isinstance(head, Fraction):
            return mpq(head)
        if isinstance(head, Variable):
            return _exact(values[head.name])
        if head == "ite":
            condition = self._truth(term.args[0], values)
            if condition is None:
                raise Undecided("a case is too close to call")
            return self._value(term.args[1 if condition else 2], values)
        args = [self._value(arg, values) for arg in term.args]
        if isinstance(head, str):
            return _ARITHMETIC[head](*args)
        if head not in self.meanings:
            return self._defined(head, args)
        meaning = self.meanings[head]
        if isinstance(meaning, Term):
            return self._value(meaning, {})
        if not callable(meaning):
            return _exact(meaning)
        sorts = [arg.sort for arg in term.args]
        result = meaning(*(int(arg) if sort == "Int" else arg for arg, sort in zip(args, sorts)))
        return lower(result) if self.rounded and term.sort == "Real" else _exact(result)

    def _defined(self, symbol: Symbol, args: list[Any]) -> Any:
        """The value of a definition at these arguments."""
        if not isinstance(symbol, Definition):
            raise Uninterpreted(symbol.name)
        needed = [args]
        if symbol.base is not None:
            # A recursion is evaluated upward from the last value known, to keep the stack flat.
            while needed[-1][-1] > 0 and (symbol, *needed[-1]) not in self.memory:
                needed.append([*args[:-1], needed[-1][-1] - 1])
        for one in reversed(needed):
            if (symbol, *one) not in self.memory:
                named = dict(zip(map(name_of, symbol.parameters), one))
                self.memory[symbol, *one] = self._value(symbol.value, named)
        return self.memory[symbol, *args]


def _exact(value: Any) -> Any:
    """The value, with Python's integers and fractions turned into gmpy2's rationals."""
    if isinstance(value, tuple) and not hasattr(value, "_fields"):
        return tuple(map(_exact, value))
    return mpq(value) if type(value) in (int, Fraction) else value
