"""The proof of Theorem 11, tested as a sceptic would test it.

The theorem's own bound is far from tight on a short game. Its lemmas about one expert are not, so
they are evaluated here on real runs, with kinks, on a ball. tests/claims plays the long games.
"""

from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

from eflh_ref import load_scenario
from eflh_ref.arithmetic.enclosures import upper
from eflh_ref.arithmetic.rationals import ONE
from proofs_check import model
from proofs_check.checker.kernel import Rejected
from proofs_check.checker.terms import sqrt
from proofs_check.claims import CHECKER, outcome_of
from proofs_check.evidence.evaluate import BITS, Evaluator, assignments
from proofs_check.evidence.interpretations import interpret_run
from proofs_check.notation import j, m, n, r, s, t, y
from proofs_check.proofs.paper import expert_potential, theorem_11_blocks
from proofs_check.statements import dynamic, experts, regret
from proofs_check.statements.partitions import path

T = 12
EXPERTS = {
    "ogd-strongly-convex": ({"lambda": 1}, experts.strongly_convex_constant),
    "ons": ({"alpha": "1/9"}, experts.newton_constant),
}
# The comparator rests at the start, edges away from it, and then crosses the ball and comes back.
FIRST_COORDINATES = [0, 0, ONE / 10, ONE / 5, ONE, ONE, -ONE, -ONE, ONE, ONE / 2, 0, -ONE]
COMPARATORS = [(ONE * x, 0 * ONE) for x in FIRST_COORDINATES]
POINTS = [(0, 0), (1, 0), (Fraction(1, 10), 0), (Fraction(-3, 5), Fraction(4, 5))]
CAPS = [Fraction(1, 100), 1, 100]


@cache
def run_with(expert):
    """Algorithm 3 on the unit disc. Each loss has a kink at that round's comparator."""
    parameters, constant = EXPERTS[expert]
    losses = [{"name": "absolute", "a": [1, 0], "y": str(x), "ridge": 1} for x, _ in COMPARATORS]
    scenario = load_scenario(
        {
            "format": 1,
            "algorithm": {"name": "exp-concave", "epsilon": "1/2", "alpha": "1/9"},
            "expert": {"name": expert, **parameters},
            "domain": {"name": "ball", "center": [0, 0], "radius": 1},
            "precision": BITS,
            "losses": losses,
        }
    )
    interpretation = interpret_run(scenario, COMPARATORS, rounded=True)
    return Evaluator(interpretation | {experts.C: constant}, rounded=True)


def results(statement, run, share_of_the_price=1):
    """The truth of the conclusion, at all sampled values that meet the hypotheses.

    The price c of a unit of path is the least that the proof allows, times `share_of_the_price`.
    """
    least_price = 2 * sqrt(r * dynamic.potential_scale(y))
    prices = {cap: upper(run.at(least_price, r=cap, y=T)) for cap in CAPS}
    ranges = {"j": range(1, 7), "t": range(1, T + 1), "r": CAPS, "y": [T], "c": [0]}
    ranges |= {"u": POINTS, "X": POINTS, "Y": POINTS[:3]}
    found = set()
    for values in assignments(statement.formula, ranges):
        if "c" in values:
            values["c"] = share_of_the_price * prices[values["r"]]
        met, holds = run.judge(statement, **values)
        if met:
            found.add(holds)
    return found


def without(statement, hypothesis):
    """The statement with one hypothesis left out."""
    assert hypothesis in statement.hypotheses
    return replace(statement, hypotheses=[h for h in statement.hypotheses if h != hypothesis])


@pytest.mark.parametrize("expert", EXPERTS)
@pytest.mark.parametrize(
    "lemma",
    [
        expert_potential.expert_round,
        expert_potential.expert_at_birth,
        expert_potential.allowance_is_small,
        expert_potential.norm_is_small,
        expert_potential.capped_potential_is_lipschitz,
        theorem_11_blocks.expert_while_followed,
        theorem_11_blocks.plays_while_followed,
    ],
    ids=lambda lemma: lemma.name,
)
def test_the_lemmas_about_one_expert_hold_on_real_runs(lemma, expert):
    assert results(lemma, run_with(expert)) == {True}


@pytest.mark.parametrize("expert", EXPERTS)
def test_those_runs_follow_an_expert_to_the_end_and_also_stop_early(expert):
    last_round = theorem_11_blocks.last_followed(j, r, t)
    stops = [run_with(expert).at(last_round, j=1, r=cap, t=8) for cap in CAPS]
    assert stops[0] < 8 == stops[-1]


@pytest.mark.parametrize("expert", EXPERTS)
def test_a_quarter_of_the_price_is_too_little_on_those_runs(expert):
    *_, price_is_enough = expert_potential.CAP_AND_PRICE
    any_price = without(expert_potential.capped_potential_is_lipschitz, price_is_enough)
    assert False in results(any_price, run_with(expert), share_of_the_price=Fraction(1, 4))


@pytest.mark.parametrize(
    ("theorem", "hypothesis"),
    [
        (dynamic.theorem_11, model.EXP_CONCAVE),
        (dynamic.theorem_11, experts.BUILT_IN),
        (dynamic.theorem_11_sharp, experts.BUILT_IN),
        (dynamic.theorem_11_blocks, experts.BUILT_IN),
        (dynamic.theorem_11_blocks, t <= model.T),
        (dynamic.theorem_11_blocks, regret.length <= n * m),
    ],
)
def test_the_proof_is_rejected_without_a_hypothesis(theorem, hypothesis):
    weaker = without(theorem, hypothesis)
    with pytest.raises(Rejected):
        CHECKER.follow(CHECKER.proofs[theorem], weaker)


@pytest.mark.parametrize("share", [0, Fraction(1, 2)])
def test_the_proof_is_rejected_for_a_share_of_the_path(share):
    bound = dynamic.block_bound(share * (path(t) - path(s)))
    cheaper = replace(dynamic.theorem_11_blocks, conclusion=model.dynamic_regret(s, t) <= bound)
    with pytest.raises(Rejected):
        CHECKER.follow(CHECKER.proofs[dynamic.theorem_11_blocks], cheaper)


@pytest.mark.parametrize("claim", ["theorem-11", "theorem-11-sharp"])
def test_nothing_is_assumed_of_smoothness_or_of_the_domains_shape(claim):
    outcome = outcome_of(claim)
    assert outcome.printed == "proved"
    assert outcome.givens == []
    assert not outcome.assumes & {model.shape, model.sides}
