"""Formulas as text for people."""

from fractions import Fraction

from ..checker.logic import DEFINITIONS, Definition, Statement
from ..checker.terms import Symbol, Term, subterms

_INFIX = {
    "=>": (" ⇒ ", 1),
    "or": (" or ", 2),
    "and": (" and ", 3),
    "=": (" = ", 4),
    "<": (" < ", 4),
    "<=": (" ≤ ", 4),
    "+": (" + ", 5),
    "-": (" − ", 5),
    "*": ("·", 6),
    "/": ("/", 6),
}


def show(term: Term, outer: int = 0) -> str:
    head, args = term.head, term.args
    if isinstance(head, Fraction):
        return f"({head})" if outer > 5 and (head < 0 or head.denominator > 1) else str(head)
    if not isinstance(head, str):
        return head.name + (f"({', '.join(map(show, args))})" if args else "")
    if head == "not":
        return f"not {show(args[0], 9)}"
    if head == "ite":
        return "({1} if {0} else {2})".format(*map(show, args))
    if head == "+" and isinstance(args[1].head, Fraction) and args[1].head < 0:
        return show(Term("-", (args[0], Term(-args[1].head, (), "Real")), "Real"), outer)
    sign, rank = _INFIX[head]
    later = rank + (head in ("-", "/", "*", "=>"))
    text = sign.join([show(args[0], rank + (head == "=>")), *(show(a, later) for a in args[1:])])
    return f"({text})" if rank < outer else text


def show_statement(statement: Statement) -> str:
    conditions = ", ".join(show(h, 3) for h in statement.hypotheses)
    return (f"if {conditions}, then " if conditions else "") + show(statement.conclusion)


def definitions_in(terms: list[Term]) -> list[Definition]:
    """The definitions that a reader needs for these terms, outermost first."""
    found: list[Definition] = []
    pending = list(terms)
    for term in pending:
        for part in subterms(term):
            definition = DEFINITIONS.get(part.head) if isinstance(part.head, Symbol) else None
            if definition and definition not in found:
                found.append(definition)
                pending.append(definition.body)
    return found
