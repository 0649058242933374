"""Lemma 7. Let Lemma 4's covering expert be born in round i. Then Algorithm 1's regret on [i, t] is
at most

    3·G·D·√(t − i) + 3·G·D·√(ln T·(t − i)).

The statement stands, but the printed proof has gaps, which docs/proofs/lemma-7.md mends.

The first term is the expert's own regret, and the second is how far the play falls behind it. The
proof's inequalities serve Lemma 16 too, so they are tried on both Algorithms 1 and 2.
"""

from collections import defaultdict
from dataclasses import replace

import pytest
import sympy
from hypothesis import given

from eflh_ref import OGD, Basic, Full
from eflh_ref.adversaries.targets import Steady

from .support.games import Game, Problem
from .support.properties import Comparison, assert_holds, in_round, rejects, table_row
from .support.reals import Q, ln, shortened, sqrt
from .support.signs import always_at_most, always_equal, p
from .support.steps import eta
from .support.strategies import ANY_OGD, games_of_algorithm_1, games_of_algorithm_2, short_search
from .support.verdicts import verdict
from .support.wrong_learners import NeverMoving


def test_verdict():
    """Run the machine check, which docs/proofs/lemma-7.md explains."""
    assert verdict("lemma-7") == {"as printed": "proved"}


def test_calculation_the_constant_3():
    """The proof ends with √(ln T / l)·n + √(l / ln T)·ln T, for n = t − i between l/4 and l."""
    n, ln_T = sympy.symbols("n ln_T", positive=True)
    r = 1 + p / (1 + p)  # any number between 1 and 2, as p is any positive one
    l = r**2 * n
    behind = sympy.sqrt(ln_T / l) * n + sympy.sqrt(l / ln_T) * ln_T
    assert always_equal(behind, (1 / r + r) * sympy.sqrt(ln_T * n))
    assert always_at_most(1 / r + r, 3)


# A `table_row` yields comparisons, for `assert_holds` to check and the closing table to count.
@table_row("Lemma 7")
def lemma_7(run):
    """The bound holds on the piece [i, t] that Lemma 4 finds in each interval [s, t]."""
    G, D, T = run.G, run.D, run.T
    schedule = Basic().schedule(T)
    pieces = {(schedule.covering_expert(s, t).born, t) for s, t in run.intervals() if s < t}
    for i, t in sorted(pieces):
        bound = 3 * G * D * sqrt(t - i) + 3 * G * D * sqrt(ln(T) * (t - i))
        yield Comparison(i, t, measured=run.regret(i, t), bound=bound)


@table_row("own regret")
def regret_of_an_expert(run):
    """OGD's regret in its first m rounds, with the step tuned to l or else to its age."""
    G, D = run.G, run.D
    for j in run.experts_at_ends():
        m, l = j.age, j.l
        if isinstance(run.setup.expert, OGD):
            bound = G * D * (sqrt(l) / 2 + m / (2 * sqrt(l)))
        else:
            bound = 3 * G * D * sqrt(m) / 2
        yield Comparison(j.state.born, j.t, measured=run.own_regret(j), bound=bound)


@table_row("total weight")
def total_weight(run):
    """The pseudo-weights w/η of all the experts ever born sum to at most their number.

    Each starts at 1, and is multiplied by 1 + η·lead, where the lead is ℓ_t(x_t) − ℓ_t(x_j).
    """
    pseudo_weights = defaultdict(lambda: Q(1))
    for t, experts in run.experts.items():
        for j in experts:
            pseudo_weights[j.name] = shortened(pseudo_weights[j.name] * (1 + eta(run, j) * j.lead))
        yield in_round(t, measured=sum(pseudo_weights.values()) / len(pseudo_weights), bound=1)


@table_row("behind an expert")
def behind_an_expert(run):
    """In m rounds the play falls behind an expert by at most ln(births)/η + η·(G·D)²·m."""
    born = set()
    for t, experts in run.experts.items():
        born |= {j.name for j in experts}
        for j in experts:
            bound = ln(len(born)) / eta(run, j) + eta(run, j) * (run.G * run.D) ** 2 * j.age
            yield Comparison(j.state.born, t, measured=j.total_lead, bound=bound)


@short_search
@given(games_of_algorithm_1())
def test_property_on_short_games(game):
    assert_holds(lemma_7, game.play())


LONG_ENOUGH = Game(Basic(), 640, Steady(), Problem("linear", radius=Q(4)))


@pytest.mark.parametrize("warm_start", [False, True])
def test_property_on_a_game_in_which_it_is_not_vacuous(warm_start):
    run = replace(LONG_ENOUGH, warm_start=warm_start).play(stride=16)
    assert assert_holds(lemma_7, run).not_vacuous > 0


@short_search
@given(games_of_algorithm_1(ANY_OGD) | games_of_algorithm_2(ANY_OGD))
def test_property_the_inequalities_of_the_proof(game):
    run = game.play()
    assert_holds(regret_of_an_expert, run)
    assert_holds(total_weight, run)
    assert_holds(behind_an_expert, run)


def test_negative_control_a_learner_that_never_moves():
    assert rejects(lemma_7, LONG_ENOUGH.play_long(NeverMoving))


@pytest.mark.parametrize(
    ("inequality", "mistake"),
    [
        (regret_of_an_expert, "unitless-step"),
        (total_weight, "flipped-sign"),
        (behind_an_expert, "unitless-rate"),
    ],
)
def test_negative_control_each_inequality_rejects_a_wrong_learner(inequality, mistake):
    game = Game(Full("1/2"), 390, Steady(), Problem("linear", radius=Q(4)))
    assert rejects(inequality, game.play(mistake, stride=130))
