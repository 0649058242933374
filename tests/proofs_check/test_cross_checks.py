"""Statements and facts, evaluated at sampled values.

This catches a wrong encoding. It proves nothing.
"""

from fractions import Fraction as F
from functools import cache
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eflh_ref import Basic, ExpConcave, Full
from eflh_ref.arithmetic.enclosures import Enclosing, upper
from eflh_ref.bounds.bounds import bounds_of
from eflh_ref.paper.lifespans import period
from proofs_check import facts, model
from proofs_check.checker.logic import name_of, statements_in
from proofs_check.checker.terms import free_variables
from proofs_check.claims import CLAIMS
from proofs_check.evidence.evaluate import Evaluator
from proofs_check.evidence.interpretations import interpret_run, interpret_schedule
from proofs_check.evidence.negative_controls import NEGATIVE_CONTROLS
from proofs_check.facts import FACTS
from proofs_check.notation import s, t
from proofs_check.statements import (
    experts,
    grid,
    inequalities,
    kink,
    lower_bounds,
    partitions,
    regret,
    schedules,
    surrogate,
    tightness,
)
from proofs_check.statements.shipped import SHIPPED

from .. import evidence
from ..helpers import level_rules
from . import sample_runs

T = 20
CLAIMED = list(dict.fromkeys(statement for claim in CLAIMS for statement in claim.statements))
RECURSIONS = statements_in(vars(inequalities))
# Random values almost never meet the hypotheses of these. test_tightness.py evaluates the last two.
RARELY_MET = (facts.apart, tightness.theorem_3_tight, tightness.theorem_8_tight)
ABOUT_NUMBERS = [
    s for module in (inequalities, lower_bounds, kink) for s in statements_in(vars(module))
]


def holds(evaluator, statement, **values):
    """Whether the hypotheses were met. If so, the conclusion must not be seen to fail."""
    met, conclusion = evaluator.judge(statement, **values)
    assert conclusion is not False, (statement.name, values)
    if met:
        evidence.samples[statement] += 1
    return bool(met)


def evaluator_of(game):
    """A run, with values for the symbols that statements are given hypotheses about."""
    scenario = sample_runs.scenario_of(game, T, T)
    setup = scenario.setup
    points = sample_runs.some_points(scenario)
    costs = cache(lambda s: [0, *bounds_of(setup).computed_from(s, T)])
    newton = setup.playing_expert.name == "ons"
    givens = {
        experts.C: experts.newton_constant if newton else experts.strongly_convex_constant,
        grid.R: regret.exp_concave_bound(model.T),
        grid.H: surrogate.surrogate_smoothness if setup.algorithm.name == "surrogate" else 1,
        partitions.cut: lambda n: 4 * n,
        partitions.M: 5,
        partitions.block_length: 4,
        partitions.cost: lambda s, t: t - s + 1,
    }
    evaluator = Evaluator(interpret_run(scenario, points, rounded=True) | givens, rounded=True)
    evaluator.points = points
    evaluator.costs = costs
    return evaluator


@pytest.fixture(scope="module")
def evaluators():
    """An evaluator for each of the sample runs."""
    return list(map(evaluator_of, sample_runs.GAMES))


def sample(evaluator, statement, random):
    """Values that often meet the hypotheses: an expert is drawn near the round, and so on."""
    births = evaluator.meanings[model.births]
    t = random.randint(1, T)
    j = max(1, births(t) - int(random.expovariate(0.2)))
    likely = {"t": t, "j": j, "s": random.randint(1, t), "n": random.choice([births(t), 1, 2])}
    likely |= {"u": random.choice(evaluator.points), "S": evaluator.meanings[model.domain.head]}
    likely |= {"theta": evaluator.at(random.choice([model.eps, schedules.gamma()]))}
    likely |= {"A": ((2, 1), (1, random.randint(1, 5)))}

    def number():
        return F(random.randint(-2, 8), 4)

    def point():
        return random.choice([random.choice(evaluator.points), (number(), number())])

    others = {"Int": lambda: random.randint(1, 3), "Point": point}
    return {
        name_of(v): likely.get(name_of(v)) or others.get(v.sort, number)()
        for v in free_variables(statement.formula)
    }


@pytest.mark.parametrize(
    "statement",
    [s for s in (*FACTS, *CLAIMED) if s not in (*ABOUT_NUMBERS, *SHIPPED, *RARELY_MET)],
    ids=lambda statement: statement.name,
)
def test_on_real_runs(evaluators, statement):
    random = Random(statement.name)
    tries = [(one, sample(one, statement, random)) for one in evaluators for _ in range(12)]
    assert sum(holds(one, statement, **values) for one, values in tries) > 0


def test_a_false_statement_fails_the_cross_check():
    with pytest.raises(AssertionError, match="Lemma 6"):
        holds(Evaluator({}), NEGATIVE_CONTROLS[inequalities.lemma_6].false, x=2**128)


@pytest.mark.parametrize("which", [0, 2, 4, 5])
def test_the_table_of_eflh_bound_meets_the_computed_bounds_hypothesis(which):
    evaluator = evaluator_of(sample_runs.GAMES[which])
    births = evaluator.meanings[model.births]

    def paid_for(s, t, share=1):
        evaluator.meanings[partitions.cost] = lambda s, t: share * evaluator.costs(s)[t - s + 1]
        for j in range(births(t), 0, -1):
            evaluator.meanings[partitions.last_expert] = j
            if evaluator.judge(partitions.cost_table, s=s, t=t) == (True, True):
                return True
        return False

    assert all(paid_for(s, t) for s in (1, 2, 9) for t in range(s, T + 1, 3))
    assert not paid_for(1, T, F(99, 100))


# Huge values.

huge = st.builds(
    lambda e, n: max(1, 2**e + n), st.integers(0, 260) | st.integers(254, 258), st.integers(-40, 40)
)
tiny = st.integers(1, 30).map(lambda e: F(1, 10**e))
unit = (
    st.fractions(0, 1, max_denominator=99).filter(lambda q: 0 < q < 1)
    | tiny
    | tiny.map(lambda q: 1 - q)
)
epsilons = st.sampled_from(["1/50", "1/10", "1/4", "1/2", "0.999999999999"])


def at_any_size(algorithm, T):
    """The counting definitions are replaced by the shipped `alive`, since they recur on t."""
    alive = cache(algorithm.schedule(T).alive)
    shortcuts = {
        schedules.highest_level: lambda n: max(k for k in range(10) if period(k) <= max(n, 1)),
        schedules.alive_of_level: lambda t, k, i: sum(life.level == k for life in alive(t)),
    }
    return Evaluator(interpret_schedule(algorithm, T) | shortcuts, bits=1024)


def born(evaluator, definition, **values):
    """The round in which the expert that `definition` picks for [s, t] is born."""
    return evaluator.at(model.birth(definition(s, t)), **values)


@settings(max_examples=150)
@given(huge, huge)
def test_algorithm_1s_schedule_at_huge_rounds(s, length):
    t = s + length - 1
    evaluator = at_any_size(Basic(), t + 1)
    assert holds(evaluator, schedules.lemma_4, s=s, t=t)
    assert holds(evaluator, schedules.lemma_5, t=t, k=10)
    assert (
        born(evaluator, schedules.basic_covering_expert, s=s, t=t)
        == Basic().schedule(t + 1).covering_expert(s, t).born
    )


@settings(max_examples=50)
@given(
    huge, huge, st.builds(Full, epsilons, level_rules) | st.builds(ExpConcave, epsilons, st.just(1))
)
def test_the_other_schedules_at_huge_rounds(s, length, algorithm):
    t = s + length + 1
    evaluator = at_any_size(algorithm, t)
    assert holds(evaluator, schedules.lemma_15, s=s, t=t)
    assert holds(evaluator, schedules.full_size, t=t, k=max(algorithm.lengths(t)))
    assert (
        born(evaluator, schedules.full_covering_expert, s=s, t=t)
        == algorithm.schedule(t).covering_expert(s, t).born
    )


@settings(max_examples=80)
@given(huge, unit, unit, unit)
def test_the_recursions_at_huge_values(x, e, p, q):
    evaluator = Evaluator({}, bits=1024)
    with Enclosing() as reals:
        least = upper(reals.max(reals.power(x, 1 - e), reals.sqrt(x)) / 2)
    y = least + p * (x - least)
    for statement in RECURSIONS:
        assert holds(evaluator, statement, x=x, e=e, y=max(y, 1), z=max(y + q * (x - y), 1))


@given(huge, unit, unit, unit, st.integers(0, 3))
def test_proposition_10_at_huge_values(y, a, b, share, k):
    evaluator = Evaluator({}, bits=1024)
    a = a / 2
    b = a + b * (1 - a)
    assert holds(evaluator, lower_bounds.proposition_10, y=y, a=a, b=b)
    c = share * (b / 2) ** 2
    assert holds(evaluator, lower_bounds.shorter_pieces_fail, y=y, a=a, b=b, c=c, x=c)
    r = 1 + share
    b = 1 - (1 - a) / r
    assert holds(evaluator, lower_bounds.overhead, a=a, b=b, r=r, k=k, T=256 * y)
    assert holds(evaluator, lower_bounds.bounded_solution_recurs, y=y + share, p=share)


@given(st.integers(1, 300), st.integers(1, 300), st.integers(1, 4))
def test_proposition_9_on_the_least_solution(n, m, root):
    def piece(n):
        return max(1, min(n // 2, int(n ** (1 / root) - 1e-9)))

    @cache
    def R(n):
        return 1 if n == 1 else R(n - piece(n)) + upper(evaluator.reals.sqrt(F(piece(n))))

    evaluator = Evaluator(
        {
            lower_bounds.C1: 1,
            lower_bounds.C2: 1,
            lower_bounds.root: root,
            lower_bounds.R: R,
            lower_bounds.piece: piece,
        }
    )
    evaluator.at(lower_bounds.R(n // 2 + 1))  # in two strides, to keep the recursion shallow
    holds(evaluator, lower_bounds.recursion, n=n)
    assert holds(evaluator, lower_bounds.proposition_9, n=n)
    assert holds(evaluator, lower_bounds.no_smaller_power, n=n, b=F(1, 4), c=F(2, 5))
    assert holds(evaluator, lower_bounds.vanishing_is_possible, n=n, m=min(m, n))
