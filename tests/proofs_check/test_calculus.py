"""The facts of calculus, each by a value and a derivative's sign. And that sympy can say no."""

from dataclasses import replace
from fractions import Fraction

import pytest
import sympy

from proofs_check import facts
from proofs_check.checker import terms
from proofs_check.checker.logic import name_of
from proofs_check.evidence.calculations import replay
from proofs_check.evidence.signs import at_most, at_most_between, p, same

q = sympy.Symbol("q", positive=True)
UNIT = p / (1 + p)
MEANINGS = {
    **{"+": sympy.Add, "*": sympy.Mul, "-": lambda a, b: a - b, "/": lambda a, b: a / b},
    **{terms.ln: sympy.log, terms.exp: sympy.exp, terms.power: sympy.Pow},
    **{"<=": lambda a, b: bool(sympy.simplify(a <= b)), "ite": lambda c, a, b: a if c else b},
}


def in_sympy(term, **values):
    if isinstance(term.head, Fraction):
        return sympy.Rational(term.head)
    if not term.args:
        return values[name_of(term)]
    return MEANINGS[term.head](*(in_sympy(arg, **values) for arg in term.args))


def holds_on(fact, x, of=lambda side: side):
    """From p = 0, where the two sides meet."""
    small, large = (in_sympy(side, x=x, a=q / (1 + q)) for side in fact.conclusion.args)
    return at_most(of(small), of(large))


def holds(fact, *ways):
    return all(holds_on(fact, x) or holds_on(fact, x, sympy.log) for x in ways)


@pytest.mark.parametrize(
    ("fact", "ways"),
    [
        (facts.ln_above, [1 + p, 1 / (1 + p)]),
        (facts.ln_well_above, [UNIT, -UNIT]),
        (facts.ln_well_below, [p, -UNIT]),
        (facts.bernoulli, [1 + p, 1 / (1 + p)]),
        (facts.cosh_bound, [p, -p]),
    ],
    ids=lambda one: getattr(one, "name", ""),
)
def test_a_fact_of_calculus(fact, ways):
    assert holds(fact, *ways)
    small, large = fact.conclusion.args
    assert not holds(replace(fact, conclusion=large <= small), ways[0])


def test_the_logarithm_of_a_product_and_its_growth():
    assert same(*(in_sympy(side, x=p, y=q) for side in facts.ln_product.conclusion.args))
    assert at_most(sympy.log(q), sympy.log(q + p))


def test_a_wrong_line_is_not_confirmed():
    assert not at_most(sympy.log(1 + p), p - p**2 / 4)  # past p = 1
    assert not at_most_between(sympy.exp(-p), 1 - p / 2, 2)
    assert not same((p - 1) ** 2, p**2 - 1)
    shown, text = replay("a sum", lambda: {"the first line": True, "the last line": False})()
    assert (shown, text.endswith(": the last line")) == (False, True)
