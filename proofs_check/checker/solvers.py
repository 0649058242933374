"""Questions for z3, written as SMT-LIB, and polynomial identities for sympy.

A question asks whether some formulas can all hold. There are two translations into SMT-LIB. Both
only ever forget information, so the answer `unsat` to either proves that they cannot. Points, sets,
functions and matrices are passed as reals on which no arithmetic is done.
"""

import operator
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import z3

from .interrupts import interrupts_deferred
from .terms import (
    Symbol,
    Term,
    Variable,
    both,
    dot,
    eq,
    form,
    implies,
    minus,
    plus,
    sqrt,
    subterms,
    times,
)

# This counts the solver's work and not seconds, so a slow machine gives the same answers.
RESOURCE_LIMIT = 300_000

# In this translation, integers stay integers, and every symbol is an unknown function.
MIXED = "QF_UFNIRA"
# In this one, every number is real, and each application of a symbol, such as ln(x), is an unknown
# of its own. It adds that √x is the non-negative root of any x >= 0.
REAL = "QF_NRA"

# z3's last context is kept until the next one is made. Otherwise its memory goes back to the system
# each time, and getting it again takes longer than most steps do.
_LATEST_CONTEXT: list[Any] = []


def logics_for(formulas: Sequence[Term]) -> tuple[str, str]:
    """The two translations, with the one that is likelier to succeed on these formulas first."""
    parts = (part for formula in formulas for part in subterms(formula))
    has_integers = any(part.sort == "Int" and isinstance(part.head, Variable) for part in parts)
    return (MIXED, REAL) if has_integers else (REAL, MIXED)


def _literal(value: Fraction, sort: str) -> str:
    """A rational number in SMT-LIB, which has no negative or fractional literals."""
    text = str(abs(value.numerator))
    if sort == "Real":
        text += ".0"
    if value.denominator != 1:
        text = f"(/ {text} {value.denominator}.0)"
    return f"(- {text})" if value < 0 else text


def _meaning_of_roots(formulas: Sequence[Term]) -> list[Term]:
    """For each √x in the formulas: if x >= 0, then √x >= 0 and √x·√x = x."""
    parts = (part for formula in formulas for part in subterms(formula))
    roots = dict.fromkeys(part for part in parts if part.head is sqrt)
    return [implies(r.args[0] >= 0, both(r >= 0, eq(r * r, r.args[0]))) for r in roots]


def smtlib(formulas: Sequence[Term], logic: str, names: dict[object, str] | None = None) -> str:
    """An SMT-LIB script that asks whether the formulas can all hold, in the translation `logic`.

    If an empty dictionary `names` is given, it receives the script's name for each unknown.
    """
    names = {} if names is None else names
    lines = [f"(set-logic {logic})"]

    def sort_of(term: Term) -> str:
        """The SMT-LIB sort that this translation gives a term."""
        if term.sort == "Bool" or (term.sort == "Int" and logic == MIXED):
            return term.sort
        return "Real"

    def declared(key: object, hint: str, arity: int, sort: str) -> str:
        """The script's name for an unknown, which is declared when it is first met."""
        if key not in names:
            letters = re.sub("[^A-Za-z0-9]", "_", hint)
            names[key] = f"v{letters}.{len(names)}"  # The number keeps namesakes apart.
            argument_sorts = " ".join(["Real"] * arity)
            lines.append(f"(declare-fun {names[key]} ({argument_sorts}) {sort})")
        return names[key]

    def write(term: Term, sort: str) -> str:
        """The term as text of the SMT-LIB `sort` that its place asks for."""
        head, args = term.head, term.args
        if isinstance(head, Fraction):
            return _literal(head, sort)
        if sort_of(term) != sort:
            return f"(to_real {write(term, 'Int')})"
        if isinstance(head, Variable) or (isinstance(head, Symbol) and (logic == REAL or not args)):
            return declared(term, head.name, 0, sort)
        if isinstance(head, Symbol):
            name = declared((head, len(args)), head.name, len(args), sort)
            arguments = " ".join(write(arg, "Real") for arg in args)
            return f"({name} {arguments})"
        # The head is an operator, whose numeric arguments must all be written in one sort.
        numeric = sort
        if sort == "Bool":
            numeric = "Real" if "Real" in map(sort_of, args) else "Int"
        arguments = " ".join(write(arg, "Bool" if arg.sort == "Bool" else numeric) for arg in args)
        return f"({head} {arguments})"

    everything = [*_meaning_of_roots(formulas), *formulas] if logic == REAL else formulas
    assertions = [f"(assert {write(formula, 'Bool')})" for formula in everything]
    return "\n".join([*lines, *assertions, "(check-sat)", ""])


def ask_z3(script: str, glance: bool = False) -> str:
    """z3's answer to a script: sat, unsat or unknown. A `glance` gets 1/30 of the usual work."""
    with interrupts_deferred():
        return str(z3_solver(script, glance).check())


def z3_solver(script: str, glance: bool = False) -> Any:
    """A solver that has read the script, and has yet to answer."""
    context = z3.Context()  # A new context keeps one answer from steering the next.
    _LATEST_CONTEXT[:] = [context]
    if script.startswith(f"(set-logic {REAL})"):
        solver = z3.Tactic("qfnra-nlsat", context).solver()
    else:
        solver = z3.SimpleSolver(context)
    solver.set("rlimit", RESOURCE_LIMIT // 30 + 1 if glance else RESOURCE_LIMIT)
    solver.set("ctrl_c", False)  # Otherwise z3 takes the signal, and answers unknown.
    solver.from_string(script)
    return solver


def is_identity(formula: Term) -> bool:
    """Whether the two sides of an equation expand to the same polynomial.

    A point expands to a combination of points, and a product of two points is bilinear.
    """
    import sympy  # It is slow to import, and few steps need it.

    atoms: dict[object, Any] = {}
    ring = {"+": operator.add, "-": operator.sub, "*": operator.mul}

    def atom(key: object) -> Any:
        """The unknown that stands for a term that cannot be expanded."""
        return atoms.setdefault(key, sympy.Dummy())

    def combination(x: Term) -> list[tuple[Any, Term]]:
        """A point as a linear combination: a list of coefficients, each with its point."""
        sorts = [arg.sort for arg in x.args]
        if x.head in (plus, minus) and sorts == ["Point", "Point"]:
            sign = 1 if x.head is plus else -1
            return combination(x.args[0]) + [(sign * c, p) for c, p in combination(x.args[1])]
        if x.head is times and sorts in (["Int", "Point"], ["Real", "Point"]):
            return [(convert(x.args[0]) * c, p) for c, p in combination(x.args[1])]
        return [(1, x)]

    def convert(term: Term) -> Any:
        """The term as a polynomial in atoms."""
        head, args = term.head, term.args
        if isinstance(head, Fraction):
            return sympy.Rational(head.numerator, head.denominator)
        if isinstance(head, str) and head in ring:
            return ring[head](*map(convert, args))
        if head == "/" and isinstance(args[1].head, Fraction) and args[1].head != 0:
            return convert(args[0]) / convert(args[1])
        if term.sort == "Point":
            return sum(c * atom(p) for c, p in combination(term))
        kinds = (head, *(arg.sort for arg in args))
        if kinds in ((dot, "Point", "Point"), (form, "Matrix", "Point", "Point")):
            matrix = args[:-2]  # This is empty for the plain inner product.
            left, right = map(combination, args[-2:])
            # Both products are symmetric, so the two points of an atom have no order.
            return sum(a * b * atom((matrix, frozenset((p, q)))) for a, p in left for b, q in right)
        return atom(term)

    if formula.head != "=":
        return False
    return bool(sympy.expand(convert(formula.args[0]) - convert(formula.args[1])) == 0)
