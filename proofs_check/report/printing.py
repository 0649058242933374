"""Formulas for people. Terms become unevaluated expressions, which sympy's printers typeset."""

import re
from collections.abc import Mapping
from fractions import Fraction
from itertools import groupby
from typing import Any

import sympy
from sympy.printing.precedence import PRECEDENCE

from ..checker import terms
from ..checker.logic import Definition, name_of
from ..checker.terms import Symbol, Term, Variable, free_variables, number, substitute, variables
from .glossary import GLOSSARY, LETTERS, Name

_PLAIN = {
    r"\\(left|right|,|;)|\\begin\{\w+\}|\\end\{\w+\}": "",
    r"\\(?:text|mathrm|mathcal|mathbf)\{([^{}]*)\}": r"\1",
    r"\\tilde\{(\w)\}": "\\1\u0303",
    r"\\sqrt\{([^{}]*)\}": r"√(\1)",
    r"\\[lr]vert ?": "|",
    r"\\[lr]Vert ?": "‖",
}
_COMMANDS = "alpha beta gamma epsilon eta kappa lambda mu rho tau ell Pi sum nabla"
_COMMANDS += " top langle rangle lfloor rfloor le lt ge gt in iff implies"
_SIGNS = dict(zip(_COMMANDS.split(), "αβγεηκλμρτℓΠΣ∇ᵀ⟨⟩⌊⌋≤<≥>∈⇔⇒", strict=True))
_JOINS = {"and": r" \text{ and } ", "or": r" \text{ or } ", "=>": r" \implies "}
_RELATIONS = {"=": "#0 = #1", "<": r"#0 \lt #1", "<=": r"#0 \le #1"}
(_TAU,) = variables("tau", "Int")


def plain(latex: str) -> str:
    """Simple LaTeX, for a terminal."""
    for pattern, replacement in _PLAIN.items():
        latex = re.sub(pattern, replacement, latex)
    latex = re.sub(r"\\([A-Za-z]+)", lambda m: _SIGNS.get(m[1], m[1]), latex)
    while (bare := re.sub(r"([_^]?)\{([^{}]*)\}", _unbraced, latex)) != latex:
        latex = bare
    return re.sub(r"(?<=[⟨⌊∇]) | (?= )|\^(?=ᵀ)", "", latex)


def _unbraced(match: re.Match[str]) -> str:
    is_whole = re.fullmatch(r"\w*|#\d|[(\[].*[)\]]", match[2]) or not match[1]
    return match[1] + (match[2] if is_whole else f"({match[2]})")


def _notation(latex: str, *args: Any, text: str | None = None, rank: str = "Func") -> Any:
    """An expression that prints as a template, in which #0 is its first argument."""

    def fill(template: str, self: Any, printer: Any) -> str:
        return re.sub(r"#(\d)", lambda m: str(printer._print(self.args[int(m[1])])), template)

    def as_text(self: Any, printer: Any) -> str:
        return plain(fill(text or latex, self, printer))

    methods = {"_latex": lambda self, printer: fill(latex, self, printer), "_sympystr": as_text}
    facts = {"precedence": PRECEDENCE[rank], "is_commutative": True}
    return type(latex, (sympy.Expr,), methods | facts)(*args)


def _bracketed(e: Any, unless: int) -> Any:
    if sympy.printing.precedence.precedence(e) >= unless and not (e.is_Rational and e.q > 1):
        return e
    return _notation("#0", e, text="(#0)")


def _quotient(top: Any, bottom: Any) -> Any:
    parts = _bracketed(top, PRECEDENCE["Mul"]), _bracketed(bottom, PRECEDENCE["Pow"])
    return _notation(r"\frac{#0}{#1}", *parts, text="#0/#1", rank="Mul")


def _folded(term: Term) -> Term:
    """With sums and multiples of literals worked out."""
    term = substitute(Term(term.head, tuple(map(_folded, term.args)), term.sort), {})
    values = [arg.head for arg in term.args if isinstance(arg.head, Fraction)]
    if len(values) == 2 and term.head in ("+", "-", "*"):
        a, b = values
        return number({"+": a + b, "-": a - b, "*": a * b}[str(term.head)])
    return term


def _fits(name: Name, pattern: Term, term: Term, found: dict[str, Term]) -> bool:
    def is_open(part: Term) -> bool:
        return isinstance(part.head, Variable) and f"#{name_of(part)}" in name.latex

    if is_open(pattern):
        return found.setdefault(name_of(pattern), term) == term
    offset = pattern.args[1].head if pattern.head == "+" else None
    if isinstance(offset, Fraction) and is_open(pattern.args[0]):
        return _fits(name, pattern.args[0], _folded(term - offset), found)
    return (pattern.head, len(pattern.args)) == (term.head, len(term.args)) and all(
        _fits(name, *pair, found) for pair in zip(pattern.args, term.args)
    )


def _operands(term: Term, operators: tuple[object, ...]) -> list[Term]:
    if term.head in operators:
        return [part for arg in term.args for part in _operands(arg, operators)]
    return [term]


class Printer:
    """It notes each name that it uses in `met`, so that a page can define them."""

    def __init__(self, as_latex: bool, letters: Mapping[str, str] | None = None) -> None:
        self.as_latex, self.letters = as_latex, {**LETTERS, **(letters or {})}
        self.met: list[Name | Definition] = []
        self._taken: set[str] = set()

    def __call__(self, term: Term) -> str:
        self._taken = set(map(name_of, free_variables(term)))
        return self._written(self._convert(_folded(term)))

    def has_name(self, term: Term) -> bool:
        return any(_fits(name, name.term, term, {}) for name in GLOSSARY)

    def name(self, name: Name) -> str:
        latex = name.latex.replace("#", "")
        for ours, theirs in self.letters.items() if "#" in name.latex else ():
            latex = re.sub(rf"(?<![\\\w]){ours}\b", theirs, latex) if len(theirs) == 1 else latex
        return latex if self.as_latex else plain(latex)

    def equation(self, definition: Definition) -> str:
        """A series is written as a sum."""
        body, base, left = definition.body, definition.base, definition(*definition.parameters)
        summed = base is not None and base.head == 0 and body.head == "+"
        if not summed or name_of(body.args[0]) != "previous":
            right = self._convert(_folded(definition.value))
        else:
            last = definition.parameters[-1]
            term = self._convert(_folded(substitute(body.args[1], {last: _TAU})))
            term = _notation(r"\left(#0\right)", term) if term.is_Add else term
            right = _notation(r"\sum_{\tau=1}^{#0} #1", self._convert(last), term)
        return self._written(_notation("#0 = #1", self._convert(left), right))

    def _written(self, expression: Any) -> str:
        if self.as_latex:
            return str(sympy.latex(expression, order="none", ln_notation=True, mul_symbol=r"\,"))
        text = str(sympy.sstr(expression, order="none"))
        for old, new in {"**": "^", "sqrt": "√", "log(": "ln(", " - ": " − "}.items():
            text = text.replace(old, new)
        return re.sub(r"(?<!\^)\*", "·", text)

    def _convert(self, term: Term) -> Any:
        return (
            named if (named := next(self._named(term), None)) is not None else self._plainly(term)
        )

    def _named(self, term: Term) -> Any:
        for name in GLOSSARY:
            found: dict[str, Term] = {}
            is_clash = name.term.args and name.latex in self._taken  # i, beside a variable i
            if not is_clash and _fits(name, name.term, term, found):
                self.met.append(name)
                latex = name.latex
                for place, variable in enumerate(found):
                    latex = latex.replace(f"#{variable}", f"#{place}")
                yield _notation(latex, *map(self._convert, found.values()))

    def _plainly(self, term: Term) -> Any:
        head = term.head
        if isinstance(head, Fraction):
            return sympy.Rational(head.numerator, head.denominator)
        if isinstance(head, Variable):
            letter = self.letters.get(head.name, head.name)
            if len(letter) > 2 and letter not in (*_SIGNS, "f_m"):
                return _notation(rf"\mathrm{{{letter}}}")
            return sympy.Symbol(letter if self.as_latex else _SIGNS.get(letter, letter))
        if head in ("*", terms.times):
            return self._product(term)
        if head in _JOINS:
            return self._joined(term)
        args = [self._convert(arg) for arg in term.args]
        if head in ("+", "-", terms.plus, terms.minus):
            return _sum(args[0], args[1], subtract=head in ("-", terms.minus))
        if head in (terms.sqrt, terms.power):
            return _power(args[0], args[1] if args[1:] else sympy.S.Half)
        if head in (terms.ln, terms.exp):
            return sympy.log(*args, evaluate=False) if head is terms.ln else _exp(*args)
        if head in ("/", terms.div):
            quotient = _quotient(*args)
            return quotient if head == "/" else _notation(r"\left\lfloor #0\right\rfloor", quotient)
        if head == "ite":
            cases = r"\begin{cases} #1 & \text{if } #0 \\ #2 & \text{otherwise} \end{cases}"
            return _notation(cases, *args, text="(#1 if #0, else #2)")
        if head in ("<", "<=") and args[0].is_Number:
            return _notation(r"#1 \gt #0" if head == "<" else r"#1 \ge #0", *args)
        if not isinstance(head, Symbol):
            return _notation(_RELATIONS.get(head, r"\text{not }\left(#0\right)"), *args)
        if not isinstance(head, Definition):
            raise LookupError(f"the glossary lacks {head.name}")
        self.met.append(head)
        places = ", ".join(f"#{n}" for n in range(len(args)))
        words = head.name.replace("_", "-")
        return _notation(rf"\text{{{words}}}" + rf"\left({places}\right)" * bool(args), *args)

    def _product(self, term: Term) -> Any:
        factors = []
        for factor, repeats in groupby(_operands(term, ("*", terms.times))):
            base, count = self._convert(factor), len(list(repeats))
            factors.append(base if count == 1 else _power(base, sympy.Integer(count)))
        factors = [factor for factor in factors if factor is not sympy.S.One] or [sympy.S.One]
        return sympy.Mul(*sorted(factors, key=lambda f: not f.is_Number), evaluate=False)

    def _joined(self, term: Term) -> Any:
        joined = None
        for part in term.args:
            e = self._convert(part)
            if getattr(e, "precedence", None) == PRECEDENCE["And"]:
                e = e if part.head == term.head != "=>" else _notation(r"\left(#0\right)", e)
            join = f"#0{_JOINS[str(term.head)]}#1"
            joined = e if joined is None else _notation(join, joined, e, rank="And")
        return joined


def _exp(x: Any) -> Any:
    return _notation(r"\exp\left(#0\right)", x)


def _sum(a: Any, b: Any, subtract: bool) -> Any:
    if subtract:
        b = -b if b.is_Number else sympy.Mul(-1, *(b.args if b.is_Mul else [b]), evaluate=False)
    before = [] if a is sympy.S.Zero else a.args if a.is_Add else [a]
    return sympy.Add(*before, *(b.args if b.is_Add else [b]), evaluate=False)


def _power(base: Any, exponent: Any) -> Any:
    """Roots of roots, and their powers, get one exponent."""
    if base.is_Pow and base.exp.is_Rational and base.exp < 1 and exponent.is_Rational:
        base, exponent = base.base, base.exp * exponent
    return sympy.Pow(base, exponent, evaluate=False)
