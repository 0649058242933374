"""Theorem 3. On every interval I, Algorithm 1 with OGD experts has a regret of at most

    36·G·D·√(ln T)·|I|^(3/4),

with O(log log T) experts. This is for the repaired Algorithm 1, and Lemma 5 counts its experts.

The constant 36 makes the bound vacuous in any game of under 696,343,092 rounds, so no run can
reject a learner by it, and this file has no negative control. The property that can fail is
in test_theorem_3_sharp.py, which has 4 for 36 and so implies this one.
"""

import sympy
from hypothesis import given

from .support.properties import Comparison, assert_holds, table_row
from .support.reals import Q, ln, power, sqrt
from .support.signs import always_at_most, always_equal, p
from .support.strategies import games_of_algorithm_1, short_search
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/theorem-3.md explains."""
    assert verdict("theorem-3") == {"as printed": "proved"}


def test_calculation_the_split_is_dearest_for_the_shortest_piece():
    """The paper shows that f(y) = 6·(x − y)^(3/4) + √y falls from y = √x/2 on."""
    x, y, rest = sympy.symbols("x y rest", positive=True)  # rest is x − y
    quarter, root_y = sympy.Rational(1, 4), sympy.sqrt(y)
    f = 6 * (x - y) ** (3 * quarter) + root_y

    assert always_equal(f.diff(y).subs(x, y + rest), 1 / (2 * root_y) - 9 / (2 * rest**quarter))
    # x in place of x − y, and then √(2y) in place of x^(1/4), only raise the derivative.
    # Here p is any positive number.
    assert always_at_most(9 / (2 * (rest + p) ** quarter), 9 / (2 * rest**quarter))
    assert always_at_most(x**quarter, sympy.sqrt(2 * (sympy.sqrt(x) / 2 + p)))
    assert always_at_most(1 / (2 * root_y) - 9 / (2 * sympy.sqrt(2 * y)), 0)


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Theorem 3, printed", out_of_reach="none: no game in reach")
def theorem_3(run):
    """The regret on each interval is within the bound."""
    G, D, T = run.G, run.D, run.T
    for s, t in run.intervals():
        bound = 36 * G * D * sqrt(ln(T)) * power(t - s + 1, Q(3, 4))
        yield Comparison(s, t, measured=run.regret(s, t), bound=bound)


@short_search
@given(games_of_algorithm_1())
def test_property_on_every_interval_of_short_games(game):
    assert_holds(theorem_3, game.play())
