"""Theorem 8. On every interval I, Algorithm 2 with OGD experts has a regret of at most

    48·G·D·√(ln T)·|I|^((1+ε)/2),

with O(log log T / ε) experts: at most 4·log_(1+ε) log₂(2T). The printed bound has a stray factor c,
which the paper's own proof does not.

The constant 48 makes the bound vacuous in games of under some 40,000 rounds, even for ε = 1/20.
So it can reject a learner only under `pytest -m long`. The quick property that can fail is in
test_theorem_8_sharp.py, whose bound is smaller.
"""

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import Bounds, Full
from eflh_ref.adversaries.targets import Steady

from .support.games import Game
from .support.properties import Comparison, assert_holds, rejects, table_row
from .support.reals import Q, huge_numbers, ln, power, sqrt
from .support.signs import always_at_most, always_equal, p
from .support.strategies import games_of_algorithm_2, short_search
from .support.verdicts import verdict
from .support.wrong_learners import NeverMoving
from .test_lemma_12_exp_concave_regret import are_few


def test_verdict():
    """Run the machine check, which docs/proofs/theorem-8.md explains."""
    assert verdict("theorem-8") == {"as printed": "proved"}


def test_calculation_the_split_is_dearest_for_the_shortest_piece():
    """The paper shows that f(y) = 8·(x − y)^((1+ε)/2) + √y falls from y = x^(1−ε)/2 on."""
    x, y, rest, q = sympy.symbols("x y rest q", positive=True)  # rest is x − y
    epsilon = q / (1 + q)  # any number between 0 and 1
    root_y = sympy.sqrt(y)
    f = 8 * (x - y) ** ((1 + epsilon) / 2) + root_y
    c, b = 4 * (1 + epsilon), (1 - epsilon) / 2

    assert always_equal(f.diff(y).subs(x, y + rest), 1 / (2 * root_y) - c / rest**b)
    # x in place of x − y, and then √(2y) in place of x^b, only raise the derivative.
    # Here p is any positive number.
    assert always_at_most(c / (rest + p) ** b, c / rest**b)
    assert always_at_most(x**b, sympy.sqrt(2 * (x ** (1 - epsilon) / 2 + p)))
    assert always_at_most(1 / (2 * root_y), c / sympy.sqrt(2 * y))


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Theorem 8, printed", out_of_reach="none: needs -m long")
def theorem_8(run):
    """The regret on each interval is within the bound."""
    G, D, T, epsilon = run.G, run.D, run.T, run.setup.algorithm.epsilon
    for s, t in run.intervals():
        bound = 48 * G * D * sqrt(ln(T)) * power(t - s + 1, (1 + epsilon) / 2)
        yield Comparison(s, t, measured=run.regret(s, t), bound=bound)


@short_search
@given(games_of_algorithm_2())
def test_property_on_every_interval_of_short_games(game):
    assert_holds(theorem_8, game.play())


@given(huge_numbers, st.sampled_from([Q(1, 10), Q(1, 4), Q(1, 2), Q(9, 10)]))
def test_property_the_number_of_experts(t, epsilon):
    assert are_few(Full(epsilon).schedule(t + 1), t, epsilon)


LONG_ENOUGH = Game(Full("1/20"), 10**5, Steady())


@pytest.mark.long
def test_property_on_every_interval_on_which_it_is_not_vacuous():
    run = LONG_ENOUGH.play_long()
    assert assert_holds(theorem_8, run).not_vacuous > 0
    # Off the grid too: the bound is vacuous below this length, and only grows from there.
    length = Bounds(LONG_ENOUGH.algorithm, run.T).paper_useful_from()
    assert run.largest_regret() <= run.G * run.D * (length - 1)


def test_negative_control_a_schedule_made_for_a_smaller_epsilon():
    t = 10**9
    assert not are_few(Full("1/4").schedule(t + 1), t, epsilon=Q(1, 2))


@pytest.mark.long
def test_negative_control_a_learner_that_never_moves():
    assert rejects(theorem_8, LONG_ENOUGH.play_long(NeverMoving))
