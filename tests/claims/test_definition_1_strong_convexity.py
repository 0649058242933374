"""Definition 1. A loss f is λ-strongly convex if f(y) ≥ f(x) + ∇f(x)·(y − x) + (λ/2)·‖y − x‖².

The paper uses two consequences, for a loss whose gradients have a norm of at most G:

- f is α-exp-concave for α = λ/G².
- OGD with the step 1/(λ·age) has a regret of at most (G²/2λ)·(1 + ln m) in its first m rounds.
"""

from hypothesis import assume, given
from hypothesis import strategies as st

from eflh_ref import ExpConcave, OGDStronglyConvex
from eflh_ref.adversaries.targets import Steady

from .support.games import Game, Problem
from .support.properties import Comparison, assert_holds, rejects, table_row
from .support.reals import Q, between_0_and_1, exp, ln
from .support.strategies import games_of_algorithm_3, short_search
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/definition-1.md explains."""
    assert verdict("definition-1") == {"as printed": "proved"}


def is_exp_concave(f, alpha, x, y):
    """Whether exp(−α·f) is concave at the midpoint of x and y."""
    return exp(-alpha * f(x)) + exp(-alpha * f(y)) <= 2 * exp(-alpha * f((x + y) / 2))


@given(between_0_and_1, between_0_and_1, between_0_and_1, st.integers(1, 9), st.integers(0, 3))
def test_property_a_strongly_convex_loss_is_exp_concave(x, y, kink, lambda_, steepness):
    def f(x):
        return lambda_ * x**2 / 2 + steepness * abs(x - kink)

    assume(x != y)
    G = lambda_ + steepness  # on [0, 1]
    assert is_exp_concave(f, Q(lambda_, G**2), x, y)


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("own regret")
def regret_of_an_expert(run):
    """Each expert's regret in its first m rounds is at most (G²/2λ)·(1 + ln m)."""
    G, lambda_ = run.G, run.setup.expert.lambda_
    for expert in run.experts_at_ends():
        bound = G**2 / (2 * lambda_) * (1 + ln(expert.age))
        yield Comparison(expert.state.born, expert.t, measured=run.own_regret(expert), bound=bound)


@short_search
@given(games_of_algorithm_3(experts=[OGDStronglyConvex]))
def test_property_ogd_has_logarithmic_regret(game):
    assert_holds(regret_of_an_expert, game.play())


def test_negative_control_twice_that_alpha_is_too_large():
    assert not is_exp_concave(lambda x: x**2 / 2, alpha=2, x=Q(3, 4), y=Q(1))  # λ = G = 1


def test_negative_control_a_step_that_follows_the_round_and_not_the_age():
    problem = Problem("quadratic")
    game = Game(ExpConcave("1/2", problem.alpha), 40, Steady(), problem, OGDStronglyConvex(2))
    assert rejects(regret_of_an_expert, game.play("round-for-age"))
