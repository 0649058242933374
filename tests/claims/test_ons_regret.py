"""The Online Newton Step has logarithmic regret. The paper cites this, and we prove it.

Take α-exp-concave losses in d dimensions, and β = min(1/(4·G·D), α)/2. In its first m rounds, ONS
has a regret of at most

    (1 + d·ln(1 + m·β²·G²·D²/d))/(2β),

and also of at most C·(1 + ln m) for C = d/(2β), which is the form that Lemma 12 uses.
"""

from hypothesis import given

from eflh_ref import ONS, ExpConcave
from eflh_ref.adversaries.targets import Switching

from .support.games import Game, Problem
from .support.properties import Comparison, assert_holds, rejects, table_row
from .support.reals import ln, minimum
from .support.strategies import games_of_algorithm_3, short_search
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/ons-regret.md explains."""
    assert verdict("ons-regret") == {"as printed": "proved"}


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("own regret")
def regret_of_an_expert(run):
    """Each expert's regret since its birth is within both bounds."""
    G, D, d = run.G, run.D, run.setup.domain.dimension
    beta = min(1 / (4 * G * D), run.setup.expert.alpha) / 2
    for expert in run.experts_at_ends():
        m = expert.age
        first = (1 + d * ln(1 + m * (beta * G * D) ** 2 / d)) / (2 * beta)
        second = d / (2 * beta) * (1 + ln(m))
        bound = minimum(first, second)
        yield Comparison(expert.state.born, expert.t, measured=run.own_regret(expert), bound=bound)


@short_search
@given(games_of_algorithm_3(experts=[ONS]))
def test_property_on_short_games(game):
    assert_holds(regret_of_an_expert, game.play())


def test_negative_control_a_first_matrix_that_is_too_small():
    problem = Problem("quadratic")
    game = Game(ExpConcave("1/2", problem.alpha), 100, Switching(1), problem)
    assert rejects(regret_of_an_expert, game.play("ons-from-identity", stride=25))
