"""The value of a formula at given numbers, in exact or ball arithmetic."""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from gmpy2 import mpq

from eflh_ref.arithmetic.enclosures import Enclosing, Undecided

from ..checker.logic import DEFINITIONS, Definition, Statement
from ..checker.terms import Symbol, Term, Variable, both, div, exp, ln, power, sqrt

# What each symbol stands for: a number, or a function of numbers.
World: TypeAlias = Mapping[Any, Any]
BITS = 1024

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "<": operator.lt,
    "<=": operator.le,
    "=": lambda a, b: _equal(a, b),
}


def _equal(a: Any, b: Any) -> bool:
    return bool(a <= b and b <= a)


class Evaluator:
    """A formula is True, False, or None where balls cannot tell, as at an irrational tie."""

    def __init__(self, world: World) -> None:
        self.reals = reals = Enclosing(BITS)
        self.meanings: dict[Symbol, Any] = {
            **{sqrt: reals.sqrt, ln: reals.log, exp: reals.exp, power: reals.power},
            div: lambda n, h: n // h,
            **{_symbol(key): meaning for key, meaning in world.items()},
        }
        self.memory: dict[tuple[Any, ...], Any] = {}

    def judge(self, statement: Statement, **values: Any) -> tuple[bool | None, bool | None]:
        """Whether the hypotheses are met and, if they are, whether the conclusion holds."""
        met = self.at(both(*statement.hypotheses), **values)
        return met, self.at(statement.conclusion, **values) if met else None

    def at(self, term: Term, **values: Any) -> Any:
        with self.reals:
            return self._truth(term, values) if term.sort == "Bool" else self._value(term, values)

    def _truth(self, term: Term, values: Mapping[str, Any]) -> bool | None:
        if term.head == "=>":
            return self._truth(~term.args[0] | term.args[1], values)
        if term.head == "not":
            inner = self._truth(term.args[0], values)
            return None if inner is None else not inner
        if term.head in ("and", "or"):
            decisive, unsure = term.head == "or", False
            for arg in term.args:
                part = self._truth(arg, values)
                if part is decisive:
                    return decisive
                unsure |= part is None
            return None if unsure else not decisive
        try:
            return bool(self._value(term, values))
        except Undecided:
            return None

    def _value(self, term: Term, values: Mapping[str, Any]) -> Any:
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
            return _OPERATORS[head](*args)
        if head not in self.meanings:
            return self._defined(DEFINITIONS[head], args)
        meaning = self.meanings[head]
        if head not in (sqrt, ln, exp, power):  # all other symbols take integers
            args = [int(arg) for arg in args]
        return _exact(meaning(*args) if callable(meaning) else meaning)

    def _defined(self, definition: Definition, args: list[Any]) -> Any:
        names = [parameter.head.name for parameter in definition.parameters]  # type: ignore[union-attr]
        *fixed, last = map(int, args)
        first = last
        if definition.recursive:  # upward from the last value known, to keep the stack flat
            while first > 0 and (definition, *fixed, first) not in self.memory:
                first -= 1
        for n in range(first, last + 1):
            if (key := (definition, *fixed, n)) not in self.memory:
                self.memory[key] = self._value(definition.body, dict(zip(names, [*fixed, n])))
        return self.memory[definition, *fixed, last]


def _symbol(key: Any) -> Any:
    return key.head if isinstance(key, Term) else getattr(key, "symbol", key)


def _exact(value: Any) -> Any:
    return (
        mpq(value) if isinstance(value, int | Fraction) and not isinstance(value, bool) else value
    )
