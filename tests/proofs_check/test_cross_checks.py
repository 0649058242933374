"""Statements, facts and the model's rules, evaluated at sampled values.

This catches a wrong encoding, and ties the model to the shipped code. It proves nothing.
"""

from collections import Counter
from dataclasses import replace
from fractions import Fraction as F
from functools import cache
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eflh_ref import Basic, ExpConcave, Full, load_scenario
from eflh_ref.arithmetic.enclosures import Enclosing, upper
from eflh_ref.arithmetic.rationals import vector
from eflh_ref.oracle.mistakes.catalogue import MISTAKES
from eflh_ref.paper.guarantees import strongly_convex_constant
from eflh_ref.paper.schedules import period
from eflh_ref.regret.promised import bounds_of
from eflh_ref.regret.witnesses import witness
from proofs_check import model
from proofs_check.checker.terms import free_variables
from proofs_check.claims import CITED, CLAIMS
from proofs_check.evidence import twins
from proofs_check.evidence.evaluate import Evaluator
from proofs_check.evidence.worlds import run_world, schedule_world
from proofs_check.facts import FACTS
from proofs_check.notation import s, t
from proofs_check.statements import inequalities, limits, partitions, regret, schedules

from .. import evidence
from ..helpers import level_rules

T = 36
CLAIMED = [
    statement
    for claim in CLAIMS
    for part in (claim.printed, claim.repaired)
    for statement in getattr(part, "statements", ())
]
ABOUT_NUMBERS = [
    statement
    for module in (inequalities, limits)
    for statement in vars(module).values()
    if any(statement is claimed for claimed in CLAIMED)
]
ABOUT_RUNS = list(
    dict.fromkeys(s for s in (*model.MODEL, *FACTS, *CLAIMED) if s not in ABOUT_NUMBERS)
)


def holds(evaluator, statement, **values):
    """Whether the hypotheses were met. A tie that 1024 bits cannot settle counts as agreement."""
    met, conclusion = evaluator.judge(statement, **values)
    assert conclusion is not False, (statement.name, values)
    evidence.samples.update([statement] * bool(met))
    return bool(met)


def scenario(algorithm, expert):
    losses = [
        {"name": "quadratic", "z": [F((-1) ** (n // 11) * (n % 7), 3), F(n % 5, 4)], "lambda": 1}
        for n in range(T)
    ]
    domain = {"name": "box", "lower": [-1, 0], "upper": ["0.2", "0.5"]}
    parts = {"algorithm": algorithm, "expert": expert, "domain": domain, "losses": losses}
    return load_scenario({"format": 1, "G": 4, "horizon": T, **parts})


OGD, CURVED = {"name": "ogd"}, {"name": "ogd-strongly-convex", "lambda": 1}
THIRD = {"name": "exp-concave", "epsilon": "1/4", "alpha": "1/16"}
SCENARIOS = [
    scenario({"name": "basic"}, OGD),
    scenario({"name": "basic"}, {"name": "ogd-anytime"}),
    scenario({"name": "full", "epsilon": "1/4"}, OGD),
    scenario({"name": "full", "epsilon": "1/3", "levels": "distinct"}, OGD),
    scenario(THIRD, CURVED),
    scenario(THIRD | {"levels": "distinct"}, CURVED),
]
COMPARATORS = [vector(x) for x in ([-1, 0], ["0.2", "0.5"], ["-0.4", "0.3"])]


def evaluator_of(scenario):
    """A run, with values for the symbols that statements are given hypotheses about."""
    blocks = {
        regret.C: strongly_convex_constant(scenario.setup.G, 1),
        partitions.cut: lambda n: 6 * n,
        partitions.anchor: lambda n: n,
        **dict.fromkeys((partitions.M, partitions.block_length, partitions.c), 6),
        partitions.P: 0,
        partitions.E: 6 * 4 * 2,
    }
    costs = cache(lambda s: [0, *bounds_of(scenario.setup).computed_from(s, T)])
    table = {partitions.cost: lambda s, t: costs(s)[t - s + 1]}
    return Evaluator(run_world(scenario, COMPARATORS) | blocks | table)


@pytest.fixture(scope="module")
def evaluators():
    return list(map(evaluator_of, SCENARIOS))


def sample(evaluator, statement, random):
    """Values that often meet the hypotheses: an expert is drawn near the round, and so on."""
    births, t = evaluator.meanings[model.births], random.randint(1, T)
    j = max(1, births(t) - int(random.expovariate(0.2)))
    likely = {
        "t": t,
        "j": j,
        "n": random.choice([j + 1, births(t), 1, 2]),
        "s": random.randint(1, t),
    }
    likely |= {"i": random.choice([1, t, t]), "k": random.randint(0, 4), "m": random.randint(1, 6)}
    return {
        v.head.name: likely.get(v.head.name, random.randint(1, 3))
        if v.sort == "Int"
        else F(random.randint(-2, 8), 4)
        for v in free_variables(statement.formula)
    }


def times_met(evaluators, statement, tries=40):
    random, met = Random(statement.name), 0
    for evaluator in evaluators:
        for _ in range(tries):
            values = sample(evaluator, statement, random)
            if values.get("n", 0) <= evaluator.at(model.births(T + 1)):
                met += holds(evaluator, statement, **values)
    return met


@pytest.mark.parametrize("statement", ABOUT_RUNS, ids=lambda statement: statement.name)
def test_on_real_runs(evaluators, statement):
    assert times_met(evaluators, statement) > 0


def test_the_given_hypotheses_can_be_met(evaluators):
    for statement in (regret.logarithmic_expert, partitions.blocks, *CITED):
        for evaluator in evaluators[-2:]:
            assert sum(holds(evaluator, statement, j=n, t=n + 2, u=n, n=n) for n in range(1, 7))


def test_a_false_statement_fails_the_cross_check():
    with pytest.raises(AssertionError, match="Lemma 6"):
        holds(Evaluator({}), twins.lemma_6.false, x=2**256)


@pytest.mark.parametrize(
    ("mistake", "rule"),
    [
        ("flipped-sign", model.reweigh),
        ("unit-first-weight", model.first_weight),
        ("unitless-step", model.fixed_step),
    ],
)
def test_the_model_does_not_fit_a_wrong_learner(monkeypatch, mistake, rule):
    setup = SCENARIOS[0].setup
    wrong = MISTAKES[mistake]

    def committee(_, reals):
        return replace(wrong, game=lambda _: setup.game(reals)).committee(setup)

    monkeypatch.setattr(type(setup), "committee", committee)
    monkeypatch.setattr(evidence, "samples", Counter())
    with pytest.raises(AssertionError):
        times_met([evaluator_of(SCENARIOS[0])], rule)


@pytest.mark.parametrize("which", [0, 2, 4])
def test_the_table_of_eflh_bound_is_a_tiling(evaluators, which, monkeypatch):
    evaluator, births = evaluators[which], evaluators[which].meanings[model.births]

    def paid_for(s, t):
        for j in range(births(t), 0, -1):
            evaluator.meanings[partitions.last] = lambda s, t, j=j: j
            if evaluator.judge(partitions.tiling, s=s, t=t) == (True, True):
                return True
        return False

    assert all(paid_for(s, t) for s in (1, 2, 9) for t in range(s, T + 1, 5))
    assert evaluator.at(partitions.cost(1, T)) < T
    cost = evaluator.meanings[partitions.cost]
    monkeypatch.setitem(evaluator.meanings, partitions.cost, lambda s, t: cost(s, t) * F(99, 100))
    assert not paid_for(1, T)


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
        schedules.top: lambda n: max(k for k in range(10) if period(k) <= max(n, 1)),
        schedules.of_level: lambda t, k, i: sum(life.level == k for life in alive(t)),
    }
    return Evaluator(schedule_world(algorithm, T) | shortcuts)


def born(evaluator, definition, **values):
    return evaluator.at(model.birth(definition(s, t)), **values)


@settings(max_examples=150)
@given(huge, huge)
def test_algorithm_1s_schedule_at_huge_rounds(s, length):
    evaluator = at_any_size(Basic(), (t := s + length - 1) + 1)
    assert holds(evaluator, schedules.lemma_4, s=s, t=t)
    assert holds(evaluator, schedules.lemma_5, t=t, k=10)
    assert born(evaluator, schedules.basic_witness, s=s, t=t) == witness(Basic(), t + 1, s, t).born


@settings(max_examples=50)
@given(
    huge, huge, st.builds(Full, epsilons, level_rules) | st.builds(ExpConcave, epsilons, st.just(1))
)
def test_the_other_schedules_at_huge_rounds(s, length, algorithm):
    evaluator = at_any_size(algorithm, t := s + length + 1)
    assert holds(evaluator, schedules.lemma_15, s=s, t=t)
    assert holds(evaluator, schedules.full_size, t=t, k=max(algorithm.lengths(t)))
    assert born(evaluator, schedules.full_witness, s=s, t=t) == witness(algorithm, t, s, t).born


@settings(max_examples=80)
@given(huge, unit, unit, unit)
def test_the_recursions_at_huge_values(x, e, p, q):
    evaluator = Evaluator({})
    with Enclosing() as reals:
        least = upper(reals.max(reals.power(x, 1 - e), reals.sqrt(x)) / 2)
    y = least + p * (x - least)
    for statement in ABOUT_NUMBERS[:6]:
        assert holds(evaluator, statement, x=x, e=e, y=max(y, 1), z=max(y + q * (x - y), 1))


@given(unit, unit, unit, st.fractions(0, 9, max_denominator=9), huge)
def test_strong_convexity_gives_exp_concavity(a, tilt, G, gap, offset):
    bend, tilt = 7 * gap**2 / 8, tilt * G * gap / 2
    values = {"lambda": 7, "G": G, "gap": gap, "tilt": tilt, "a": min(7 * a / G**2, 99)}
    values |= {"fm": offset % 9, "f0": offset % 9 + tilt + bend, "f1": offset % 9 - tilt + bend}
    assert holds(Evaluator({}), inequalities.strong_convexity_gives_exp_concavity, **values)


@given(huge, unit, unit, unit, st.integers(0, 3))
def test_proposition_10_at_huge_values(y, a, b, share, k):
    evaluator, a = Evaluator({}), a / 2
    b = a + b * (1 - a)
    assert holds(evaluator, limits.proposition_10, y=y, a=a, b=b)
    c = share * (b / 2) ** 2
    assert holds(evaluator, limits.shorter_pieces_fail, y=y, a=a, b=b, c=c, x=c)
    b, r = 1 - (1 - a) / (1 + share), 1 + share
    assert holds(evaluator, limits.overhead, a=a, b=b, r=r, k=k, T=256 * y)
    assert holds(evaluator, limits.bounded_solution_recurs, y=y + share, p=share)


@given(st.integers(1, 300), st.integers(1, 300), st.integers(1, 4))
def test_proposition_9_on_the_least_solution(n, m, root):
    def piece(n):
        return max(1, min(n // 2, int(n ** (1 / root) - 1e-9)))

    def R(n):
        return 1 if n == 1 else R(n - piece(n)) + upper(evaluator.reals.sqrt(F(piece(n))))

    R = cache(R)
    evaluator = Evaluator(
        {limits.C1: 1, limits.C2: 1, limits.root: root, limits.R: R, limits.piece: piece}
    )
    evaluator.at(limits.R(n // 2 + 1))  # in two strides, to keep the recursion shallow
    holds(evaluator, limits.recursion, n=n)
    assert holds(evaluator, limits.proposition_9, n=n)
    assert holds(evaluator, limits.no_smaller_power, n=n, b=F(1, 4), c=F(2, 5))
    assert holds(evaluator, limits.vanishing_is_possible, n=n, m=min(m, n))
