"""The facts of calculus that the proofs assume. Sympy shows each by a value and a derivative."""

from dataclasses import replace
from fractions import Fraction

import pytest
import sympy

from proofs_check import facts
from proofs_check.checker import terms
from proofs_check.checker.logic import name_of

from ..claims.support.signs import always_at_most, always_equal, p

q = sympy.Symbol("q", positive=True)
UNIT = p / (1 + p)  # any number between 0 and 1
MEANINGS = {
    **{"+": sympy.Add, "*": sympy.Mul, "-": lambda a, b: a - b, "/": lambda a, b: a / b},
    **{terms.ln: sympy.log, terms.exp: sympy.exp, terms.power: sympy.Pow},
    **{"<=": lambda a, b: bool(sympy.simplify(a <= b)), "ite": lambda c, a, b: a if c else b},
}


def in_sympy(term, **values):
    """A term of the checker as a sympy expression, with `values` for its variables."""
    if isinstance(term.head, Fraction):
        return sympy.Rational(term.head)
    if not term.args:
        return values[name_of(term)]
    return MEANINGS[term.head](*(in_sympy(arg, **values) for arg in term.args))


def holds_along(fact, x):
    """Whether the inequality, or its logarithm, holds along `x`, whose sides meet at p = 0."""
    small, large = (in_sympy(side, x=x, a=q / (1 + q)) for side in fact.conclusion.args)
    return always_at_most(small, large) or always_at_most(sympy.log(small), sympy.log(large))


@pytest.mark.parametrize(
    ("fact", "ranges"),
    [
        (facts.ln_above, [1 + p, 1 / (1 + p)]),
        (facts.ln_well_above, [UNIT, -UNIT]),
        (facts.ln_well_below, [p, -UNIT]),
        (facts.bernoulli, [1 + p, 1 / (1 + p)]),
    ],
    ids=lambda one: getattr(one, "name", ""),
)
def test_a_fact_of_calculus(fact, ranges):
    """`ranges` are the values of x on either side of the point of equality."""
    assert all(holds_along(fact, x) for x in ranges)
    small, large = fact.conclusion.args
    assert not holds_along(replace(fact, conclusion=large <= small), ranges[0])


def test_the_logarithm_of_a_product_and_its_growth():
    assert always_equal(*(in_sympy(side, x=p, y=q) for side in facts.ln_product.conclusion.args))
    assert always_at_most(sympy.log(q), sympy.log(q + p))
