"""Typeset the checker's terms as LaTeX, in the notation of `symbols.py`."""

import re
from collections.abc import Mapping
from enum import IntEnum
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ..checker import terms
from ..checker.logic import Definition, name_of
from ..checker.terms import Symbol, Term, Variable, free_variables, number, substitute, variables
from .symbols import LETTERS, NAMES, Name
from .terminal import GREEK

(_TAU,) = variables("tau", "Int")
_CONNECTIVES = {"and": r" \text{ and } ", "or": r" \text{ or } ", "=>": r" \implies "}
_RELATIONS = {"=": "=", "<": "<", "<=": r"\le"}
_REVERSED = {"<": ">", "<=": r"\ge"}


class Binding(IntEnum):
    """How tightly a formula holds together. A looser one needs brackets inside a tighter one."""

    CONNECTIVE = 1
    RELATION = 2
    SUM = 3
    PRODUCT = 4
    FUNCTION = 5  # a fraction, a power or a logarithm, which cannot take an exponent as it is
    ATOM = 6


class Formula(NamedTuple):
    """Some LaTeX, and how tightly it binds."""

    latex: str
    binding: Binding

    def at_least(self, binding: Binding) -> str:
        """The LaTeX, in brackets if it binds less tightly than its place requires."""
        return self.latex if self.binding >= binding else _in_brackets(self.latex)


class Printer:
    """Turns terms into LaTeX, and lists in `met` the names that a page must then define.

    `letters` maps the names of variables to the letters that they are shown as.
    """

    def __init__(self, letters: Mapping[str, str] | None = None) -> None:
        self.letters = {**LETTERS, **(letters or {})}
        self.met: list[Name | Definition] = []
        self._variables: set[str] = set()  # the names of those in the term that is being typeset

    def latex(self, term: Term) -> str:
        """The LaTeX of a term."""
        self._variables = {name_of(variable) for variable in free_variables(term)}
        return self._formula(_simplified(term)).latex

    def name(self, name: Name) -> str:
        """The LaTeX of a name, at its own variables."""

        def letter(place: re.Match[str]) -> str:
            return self._letter(place[1])

        return re.sub(r"#([A-Za-z])", letter, name.latex)

    def expansion(self, name: Name) -> str:
        """The equation that says what a name is short for."""
        term = name.term
        if isinstance(term.head, Definition) and term.args == term.head.parameters:
            return self.equation(term.head)
        sign = r"\iff" if term.sort == "Bool" else "="
        return f"{self.name(name)} {sign} {self._formula(term, unless=name).latex}"

    def equation(self, definition: Definition) -> str:
        """The equation that defines a symbol. A recursion that adds up terms is shown as a sum."""
        left = self.latex(definition(*definition.parameters))
        body, base = definition.body, definition.base
        begins_at_zero = base is not None and base.head == 0
        if not (begins_at_zero and body.head == "+" and name_of(body.args[0]) == "previous"):
            return f"{left} = {self.latex(definition.value)}"
        last = definition.parameters[-1]
        summand = self._formula(_simplified(substitute(body.args[1], {last: _TAU})))
        sigma = rf"\sum_{{\tau=1}}^{{{self.latex(last)}}}"
        return f"{left} = {sigma} {summand.at_least(Binding.PRODUCT)}"

    def _letter(self, variable: str) -> str:
        """The LaTeX of the variable that has this name."""
        letter = self.letters.get(variable, variable)
        if letter in GREEK:
            return rf"\{letter}"
        return rf"\mathrm{{{letter}}}" if letter.isalpha() and len(letter) > 1 else letter

    def _formula(self, term: Term, unless: Name | None = None) -> Formula:
        """Typeset a term by the first name but `unless` that fits it, and otherwise by its head."""
        for name in NAMES:
            if name is unless:
                continue
            # The birth round i, for one, cannot be so called beside a variable i.
            if name.term.args and name.latex in self._variables:
                continue
            places: dict[str, Term] = {}
            if _fits(name, name.term, term, places):
                return self._named(name, places)
        return self._by_head(term)

    def _by_head(self, term: Term) -> Formula:
        """Typeset a term as the number, variable, function or operator that stands at its head."""
        head = term.head
        if isinstance(head, Fraction):
            return _number(head)
        if isinstance(head, Variable):
            return Formula(self._letter(head.name), Binding.ATOM)
        if head in ("*", terms.times):
            return self._product(term)
        if head in ("+", "-", terms.plus, terms.minus):
            return self._sum(term)
        if _is_fourth_root(term):
            return self._raised(term, 1)
        if head == "ite":
            return self._cases(term)
        if isinstance(head, Symbol):
            return self._application(head, [self._formula(arg) for arg in term.args])
        return self._operation(head, term)

    def _named(self, name: Name, places: Mapping[str, Term]) -> Formula:
        """Fill a name's LaTeX with the terms that stand in the places of its variables."""
        self.met.append(name)
        latex = re.sub(r"#([A-Za-z])", lambda v: self._formula(places[v[1]]).latex, name.latex)
        return Formula(latex, Binding.FUNCTION if "^" in name.latex else Binding.ATOM)

    def _sum(self, term: Term) -> Formula:
        """Typeset a sum or a difference, of numbers or of points."""
        first, second = term.args
        subtracts = term.head in ("-", terms.minus)
        if isinstance(second.head, Fraction) and second.head < 0:
            subtracts = not subtracts
            second = number(-second.head)
        left, right = self._formula(first).latex, self._formula(second)
        if not subtracts:
            return Formula(f"{left} + {right.latex}", Binding.SUM)
        minuend = "-" if first.head == 0 else f"{left} - "
        return Formula(minuend + right.at_least(Binding.PRODUCT), Binding.SUM)

    def _product(self, term: Term) -> Formula:
        """Typeset a product, with numbers first and repeated factors as powers."""
        factors = [factor for factor in _factors(term) if factor.head != 1] or [number(1)]
        factors.sort(key=lambda factor: not isinstance(factor.head, Fraction))
        latex = ""
        for factor, repeats in groupby(factors):
            part = self._raised(factor, len(list(repeats))).at_least(Binding.PRODUCT)
            if latex:
                latex += r" \cdot " if part[0].isdigit() else r"\,"
            latex += part
        return Formula(latex, Binding.PRODUCT)

    def _raised(self, base: Term, exponent: int) -> Formula:
        """Typeset a whole power. That of a fourth root gets one exponent, as in x^{3/4}."""
        if _is_fourth_root(base):
            return _power(self._formula(base.args[0].args[0]), f"{exponent}/4")
        if exponent == 1:
            return self._formula(base)
        return _power(self._formula(base), str(exponent))

    def _application(self, symbol: Symbol, args: list[Formula]) -> Formula:
        """Typeset a function at its arguments. One without a notation goes by its own name."""
        if symbol is terms.sqrt:
            return Formula(rf"\sqrt{{{args[0].latex}}}", Binding.FUNCTION)
        if symbol is terms.power:
            exponent = re.sub(r"^\\frac{(\d+)}{(\d+)}$", r"\1/\2", args[1].latex)
            return _power(args[0], exponent)
        if symbol is terms.div:
            return Formula(rf"\left\lfloor {_fraction(*args)} \right\rfloor", Binding.ATOM)
        arguments = _in_brackets(", ".join(arg.latex for arg in args))
        if symbol in (terms.ln, terms.exp):
            return Formula(rf"\{symbol.name}{arguments}", Binding.FUNCTION)
        if isinstance(symbol, Definition):
            self.met.append(symbol)
        words = rf"\text{{{symbol.name.replace('_', '-')}}}"
        return Formula(words + arguments if args else words, Binding.ATOM)

    def _cases(self, term: Term) -> Formula:
        """Typeset a choice between cases, of which the first that applies is meant."""
        rows: list[str] = []
        while not rows or (term.head == "ite" and not has_name(term)):
            condition, then, term = term.args
            value = self._formula(then).latex
            rows.append(rf"{value} & \text{{if }} {self._formula(condition).latex}")
        rows.append(rf"{self._formula(term).latex} & \text{{otherwise}}")
        body = r" \\ ".join(rows)
        return Formula(rf"\begin{{cases}} {body} \end{{cases}}", Binding.FUNCTION)

    def _operation(self, operator: str, term: Term) -> Formula:
        """Typeset a quotient, a comparison or a logical connective."""
        args = [self._formula(arg) for arg in term.args]
        if operator == "/":
            return Formula(_fraction(*args), Binding.FUNCTION)
        if operator == "not":
            return Formula(r"\text{not }" + _in_brackets(args[0].latex), Binding.RELATION)
        if operator in _RELATIONS:
            left, right = (arg.latex for arg in args)
            if operator in _REVERSED and isinstance(term.args[0].head, Fraction):
                return Formula(f"{right} {_REVERSED[operator]} {left}", Binding.RELATION)
            return Formula(f"{left} {_RELATIONS[operator]} {right}", Binding.RELATION)
        parts = []
        for part, formula in zip(term.args, args):
            is_chained = part.head == operator and operator != "=>"
            parts.append(formula.latex if is_chained else formula.at_least(Binding.RELATION))
        return Formula(_CONNECTIVES[operator].join(parts), Binding.CONNECTIVE)


def has_name(term: Term) -> bool:
    """Whether `symbols.py` has a notation for the term as a whole."""
    return any(_fits(name, name.term, term, {}) for name in NAMES)


def _is_fourth_root(term: Term) -> bool:
    """Whether the term is the square root of a square root."""
    return term.head is terms.sqrt and term.args[0].head is terms.sqrt


def _number(value: Fraction) -> Formula:
    """Typeset a rational number."""
    size = abs(value)
    if size.denominator == 1:
        formula = Formula(str(size), Binding.ATOM)
    else:
        formula = Formula(rf"\frac{{{size.numerator}}}{{{size.denominator}}}", Binding.FUNCTION)
    return Formula(f"-{formula.latex}", Binding.SUM) if value < 0 else formula


def _in_brackets(latex: str) -> str:
    """The LaTeX in round brackets, which grow if it is taller than a line."""
    is_tall = any(command in latex for command in (r"\frac", r"\begin", r"\sqrt"))
    return rf"\left({latex}\right)" if is_tall else f"({latex})"


def _fraction(top: Formula, bottom: Formula) -> str:
    """The LaTeX of a quotient."""
    return rf"\frac{{{top.latex}}}{{{bottom.latex}}}"


def _power(base: Formula, exponent: str) -> Formula:
    """Typeset a power, given the LaTeX of its exponent."""
    return Formula(f"{base.at_least(Binding.ATOM)}^{{{exponent}}}", Binding.FUNCTION)


def _factors(term: Term) -> list[Term]:
    """The factors of a product, however it is bracketed."""
    if term.head in ("*", terms.times):
        return [factor for arg in term.args for factor in _factors(arg)]
    return [term]


def _simplified(term: Term) -> Term:
    """The term with its sums, differences and products of plain numbers worked out."""
    args = tuple(_simplified(arg) for arg in term.args)
    term = substitute(Term(term.head, args, term.sort), {})  # this makes (t − 1) + 1 into t
    values = [arg.head for arg in term.args if isinstance(arg.head, Fraction)]
    if len(values) == 2 and term.head in ("+", "-", "*"):
        a, b = values
        return number({"+": a + b, "-": a - b, "*": a * b}[str(term.head)])
    return term


def _fits(name: Name, pattern: Term, term: Term, places: dict[str, Term]) -> bool:
    """Whether a term matches `pattern`, a part of the name's own term.

    A variable that the name's LaTeX marks with # matches anything, and `places` records what.
    """

    def is_place(part: Term) -> bool:
        return isinstance(part.head, Variable) and f"#{name_of(part)}" in name.latex

    if is_place(pattern):
        return places.setdefault(name_of(pattern), term) == term
    if pattern.head == "+" and is_place(pattern.args[0]):
        offset = pattern.args[1].head
        if isinstance(offset, Fraction):  # the pattern s − 1 matches i, with i + 1 for s
            return _fits(name, pattern.args[0], _simplified(term - offset), places)
    if (pattern.head, len(pattern.args)) != (term.head, len(term.args)):
        return False
    return all(_fits(name, *pair, places) for pair in zip(pattern.args, term.args))
