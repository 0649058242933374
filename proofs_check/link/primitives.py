"""What is not translated, but given a meaning: operators, arithmetic, vectors, domains and losses.

Here nothing is rounded. `evidence/samplers/` holds the real functions to these meanings.
"""

import ast
import operator
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from gmpy2 import mpq

from eflh_ref.arithmetic import enclosures, vectors

from .. import notation
from ..checker.terms import Term, div, eq, exp, fits, ln, number, power, sqrt, times
from .classes import refuse_unless_plain_data
from .values import Listing, Lookup, Record, truth

_ORDERS = {ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge}


def constant(value: Any) -> Term | None:
    """None, a truth value, or an exact number. Only Python's own integers have the sort Int."""
    if isinstance(value, bool):
        return truth(value)
    if value is None:
        return None
    if type(value) not in (int, mpq):
        raise TypeError(f"{type(value).__name__} is not an exact number")
    return number(value) if isinstance(value, int) else replace(number(value), sort="Real")


def compared(a: Any, relation: ast.cmpop, b: Any) -> Term:
    """The formula that Python's comparison holds. It is TRUE or FALSE if that is plain to see."""
    match relation:
        case ast.Eq() if isinstance(a, Lookup):
            return a.found & compared(a.value, relation, b)
        case ast.Is() if b is None:
            return ~a.found if isinstance(a, Lookup) else truth(a is None)
        case ast.Is() if "its set" in a.fields and "its set" in b.fields:
            return truth(a is b)
        case ast.IsNot() if b is None:
            return a.found if isinstance(a, Lookup) else truth(a is not None)
        case ast.Eq():
            return eq(number(a), number(b))
        case ast.NotEq():
            return ~compared(a, ast.Eq(), b)
    order = _ORDERS[type(relation)]
    if isinstance(a.head, Fraction) and isinstance(b.head, Fraction):
        return truth(order(a.head, b.head))
    formula: Term = order(a, b)
    return formula


def _raised(a: Term, b: Term) -> Term:
    """a ** b. A square is a product, which needs no positive base."""
    return a * a if b == number(2) else power(a, b)


def _remainder(a: Term, b: Term) -> Term:
    """a % b, for integers."""
    if not a.sort == b.sort == "Int":
        raise TypeError("% is known for integers only")
    return a - b * div(a, b)


def _quotient(a: Term, b: Term) -> Term:
    """a / b, unless Python would round it to a float."""
    if a.sort == b.sort == "Int":
        raise TypeError("dividing one integer by another gives a float")
    return a / b


OPERATORS: dict[type, Callable[[Term, Term], Term]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: _quotient,
    ast.Pow: _raised,
    ast.Mod: _remainder,
}


def _unrounded(sort: str, value: Term) -> Term:
    """The value as it is, if it is of the sort that this kind of rounding is for."""
    if not isinstance(value, Term) or not fits(value.sort, sort):
        raise TypeError(f"this rounding is for a {sort}")
    return value


def _total(weights: Listing) -> Term:
    """The sum of a list of numbers."""
    return weights.sum("total", weights.item)


def _shares(weights: Listing) -> Listing:
    """Each weight divided by the sum of them all."""
    return replace(weights, item=1 / _total(weights) * weights.item)


def _weighted_sum(weights: Listing, points: Listing) -> Term:
    """The sum of each point times its weight."""
    if weights.has != points.has:
        raise TypeError("the weights and the points are not listed alike")
    return points.sum("mean", weights.item * points.item, notation.origin)


class _Outer(NamedTuple):
    """The matrix g·hᵀ, which is no term, since a term's matrix is positive definite."""

    g: Term
    h: Term


def _matrix_sum(A: Term, B: _Outer) -> Term:
    """A + g·gᵀ, which is the only sum of matrices that the checker knows."""
    if B.g != B.h:
        raise TypeError("only g·gᵀ can be added to a matrix")
    return notation.updated(A, B.g)


def _diagonal(c: Term, size: Term) -> Term:
    """c times the identity matrix."""
    if size != notation.d:
        raise TypeError("a matrix must have the dimension of the points")
    return notation.scalar(c)


def _length(value: Any) -> Term:
    """The number of a list's items, or of a point's coordinates."""
    is_point = isinstance(value, Term) and value.sort == "Point"
    return notation.d if is_point else Listing.count(value)


def _replaced(record: Record, **changes: Any) -> Record:
    """A copy of an object, in which some fields have other values."""
    refuse_unless_plain_data(record.kind)  # Python makes the copy with the class's constructor.
    return replace(record, fields=record.fields | changes, one_per_item=False)


# The names of the fields below have a space, so no code can read them.
ARITHMETIC = Record(
    object,
    {"its rounding": None},
    {
        "sqrt": sqrt,
        "log": ln,
        "exp": exp,
        "power": power,
        "min": notation.least,
        "point": partial(_unrounded, "Point"),
        "round_gradient": partial(_unrounded, "Point"),
        "weight": partial(_unrounded, "Real"),
        "times": lambda w, factor: number(w) * number(factor),
        "total": _total,
        "shares": _shares,
        "solve": notation.solve,
    },
)

# The meaning of each function, by the function.
FUNCTIONS: dict[Any, Callable[..., Any]] = {
    vectors.minus: lambda a, b: a - b,
    vectors.scaled: times,
    vectors.dot: lambda a, b: a @ b,
    vectors.norm_squared: notation.square,
    vectors.weighted_sum: _weighted_sum,
    vectors.outer: _Outer,
    vectors.matrix_sum: _matrix_sum,
    vectors.diagonal: _diagonal,
    enclosures.floor: notation.floor,
    min: notation.least,
    len: _length,
    replace: _replaced,
}


def _in_the_arithmetic(meaning: Callable[..., Term], *args: Any) -> Term:
    """The result of a domain's or a loss's method, whose last argument is the game's arithmetic."""
    if args[-1] is not ARITHMETIC:
        raise TypeError("a domain or a loss must be given the game's arithmetic")
    return meaning(*args[:-1])


def any_domain(S: Term) -> Record:
    """A domain that is the set S."""
    methods: dict[str, Callable[..., Any]] = {
        "contains": lambda x: notation.member(x, S),
        "project": partial(_in_the_arithmetic, lambda y: notation.nearest(S, y)),
        "project_in_norm": partial(
            _in_the_arithmetic, lambda y, A: notation.nearest_in_norm(S, A, y)
        ),
    }
    return Record(object, {"its set": S}, methods)


def any_loss(f: Term) -> Record:
    """A loss that is the function f."""
    methods = {
        "value": partial(_in_the_arithmetic, lambda x: notation.value(f, x)),
        "gradient": partial(_in_the_arithmetic, lambda x: notation.gradient(f, x)),
    }
    return Record(object, {"its function": f}, methods)
