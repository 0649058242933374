"""Questions for z3, written as SMT-LIB, and polynomial identities for sympy.

Both translations only ever forget information, so `unsat` for either is a proof. Points, sets,
functions and matrices pass as reals on which no arithmetic is done.
"""

import operator
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import z3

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

# A count of solver work, not of seconds, so a slow machine gives the same answers.
RESOURCE_LIMIT = 300_000

MIXED = "QF_UFNIRA"  # integers stay integers, and every symbol is an unknown function
REAL = "QF_NRA"  # all is real, each application is a new unknown, and √x has the square x


def logics_for(formulas: Sequence[Term]) -> tuple[str, str]:
    """Both translations, the likelier one first."""
    parts = (part for formula in formulas for part in subterms(formula))
    counts = any(part.sort == "Int" and isinstance(part.head, Variable) for part in parts)
    return (MIXED, REAL) if counts else (REAL, MIXED)


def smtlib(formulas: Sequence[Term], logic: str) -> str:
    """A script that asks whether the formulas can all hold."""
    names: dict[object, str] = {}
    lines = [f"(set-logic {logic})"]

    def sort_of(term: Term) -> str:
        return term.sort if term.sort == "Bool" or (term.sort, logic) == ("Int", MIXED) else "Real"

    def declared(key: object, hint: str, arity: int, sort: str) -> str:
        if key not in names:
            names[key] = f"v{re.sub('[^A-Za-z0-9]', '_', hint)}.{len(names)}"
            lines.append(f"(declare-fun {names[key]} ({' '.join(['Real'] * arity)}) {sort})")
        return names[key]

    def write(term: Term, sort: str) -> str:
        head, args = term.head, term.args
        if isinstance(head, Fraction):
            point = ".0" if sort == "Real" else ""
            text = f"{abs(head.numerator)}{point}"
            text = text if head.denominator == 1 else f"(/ {text} {head.denominator}.0)"
            return f"(- {text})" if head < 0 else text
        if sort_of(term) != sort:
            return f"(to_real {write(term, 'Int')})"
        if isinstance(head, Variable) or (isinstance(head, Symbol) and (logic == REAL or not args)):
            return declared(term, head.name, 0, sort)
        if isinstance(head, Symbol):
            name = declared((head, len(args)), head.name, len(args), sort)
            return f"({name} {' '.join(write(arg, 'Real') for arg in args)})"
        inner = sort if sort != "Bool" else "Real" if "Real" in map(sort_of, args) else "Int"
        return f"({head} {' '.join(write(a, 'Bool' if a.sort == 'Bool' else inner) for a in args)})"

    roots = dict.fromkeys(r for f in formulas for r in subterms(f) if r.head is sqrt)
    radicals = [implies(r.args[0] >= 0, both(r >= 0, eq(r * r, r.args[0]))) for r in roots]
    everything = [*radicals, *formulas] if logic == REAL else formulas
    assertions = [f"(assert {write(formula, 'Bool')})" for formula in everything]
    return "\n".join([*lines, *assertions, "(check-sat)", ""])


def ask_z3(script: str, glance: bool = False) -> str:
    """sat, unsat or unknown. A new context each time keeps one answer from steering the next."""
    context = z3.Context()
    if script.startswith(f"(set-logic {REAL})"):
        solver = z3.Tactic("qfnra-nlsat", context).solver()
    else:
        solver = z3.SimpleSolver(context)
    solver.set("rlimit", RESOURCE_LIMIT // 30 + 1 if glance else RESOURCE_LIMIT)
    solver.from_string(script)
    return str(solver.check())


def is_identity(formula: Term) -> bool:
    """Whether the two sides of an equation expand to the same polynomial.

    A point expands to a combination of points, and a product of two points is bilinear.
    """
    import sympy  # slow to import, and few steps need it

    atoms: dict[object, Any] = {}
    ring = {"+": operator.add, "-": operator.sub, "*": operator.mul}

    def atom(key: object) -> Any:
        return atoms.setdefault(key, sympy.Dummy())

    def combination(x: Term) -> list[tuple[Any, Term]]:
        sorts = [arg.sort for arg in x.args]
        if x.head in (plus, minus) and sorts == ["Point", "Point"]:
            sign = 1 if x.head is plus else -1
            return combination(x.args[0]) + [(sign * c, p) for c, p in combination(x.args[1])]
        if x.head is times and sorts in (["Int", "Point"], ["Real", "Point"]):
            return [(convert(x.args[0]) * c, p) for c, p in combination(x.args[1])]
        return [(1, x)]

    def convert(term: Term) -> Any:
        head, args = term.head, term.args
        if isinstance(head, Fraction):
            return sympy.Rational(head.numerator, head.denominator)
        if isinstance(head, str) and head in ring:
            return ring[head](*map(convert, args))
        if head == "/" and isinstance(args[1].head, Fraction) and args[1].head:
            return convert(args[0]) / convert(args[1])
        if term.sort == "Point":
            return sum(c * atom(p) for c, p in combination(term))
        kinds = (head, *(arg.sort for arg in args))
        if kinds in ((dot, "Point", "Point"), (form, "Matrix", "Point", "Point")):
            left, right = map(combination, args[-2:])
            return sum(
                a * b * atom((args[:-2], frozenset((p, q)))) for a, p in left for b, q in right
            )
        return atom(term)

    if formula.head != "=":
        return False
    return bool(sympy.expand(convert(formula.args[0]) - convert(formula.args[1])) == 0)
