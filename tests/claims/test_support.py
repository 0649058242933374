"""Every claim has a file of the right form, and the shared code does what it says."""

import ast
from dataclasses import replace
from pathlib import Path

import pytest
import sympy

from eflh_ref import Basic, Enclosure, ExpConcave, Full, Scenario, run
from proofs_check.claims import CLAIMS

from .. import evidence
from .support.adversaries import (
    AtDeaths,
    BetweenLevels,
    Contrary,
    Drifting,
    Switching,
    SwitchingOnce,
    Threshold,
)
from .support.comparators import following_the_target
from .support.games import Game, Problem
from .support.properties import Comparison, assert_holds, judge, not_vacuous, table_row
from .support.reals import Q
from .support.runs import ExactRun
from .support.signs import at_most, at_most_up_to, p, same
from .support.steps import multiplicative_weights

PARTS = ["test_verdict", "test_calculation", "test_property", "test_negative_control"]


def faults_in_the_file_of(claim_id):
    """The ways in which the claim's file departs from the form that `tests.claims` describes."""
    paths = Path(__file__).parent.glob(f"test_{claim_id.replace('-', '_')}*.py")
    texts = [path.read_text("utf-8") for path in paths]
    texts = [text for text in texts if f'verdict("{claim_id}")' in text]
    if len(texts) != 1:
        return [f"{len(texts)} files ask for its verdict"]
    return faults_in(texts[0])


def faults_in(text):
    module = ast.parse(text)
    functions = [node for node in module.body if isinstance(node, ast.FunctionDef)]
    tests = {part: [test for test in functions if test.name.startswith(part)] for part in PARTS}
    lines = [test.lineno for part in PARTS for test in tests[part]]
    drawn = [test for test in tests["test_property"] if "@given(" in ast.unparse(test)]
    requirements = {
        "it has no docstring": ast.get_docstring(module),
        "it has no verdict": tests["test_verdict"],
        "hypothesis tries no property": drawn,
        "it has no negative control": tests["test_negative_control"],
        "its parts are out of order": lines == sorted(lines),
    }
    return [fault for fault, is_met in requirements.items() if not is_met]


def test_every_row_of_the_verdicts_has_a_file_of_the_right_form():
    faults = {claim.id: faults_in_the_file_of(claim.id) for claim in CLAIMS}
    assert {claim: found for claim, found in faults.items() if found} == {}


def test_a_missing_file_or_part_is_noticed():
    assert faults_in_the_file_of("lemma-1") == ["0 files ask for its verdict"]
    assert faults_in("def test_property(): ...\ndef test_verdict(): ...") == [
        "it has no docstring",
        "hypothesis tries no property",
        "it has no negative control",
        "its parts are out of order",
    ]


def test_the_adversaries_do_what_they_say():
    def targets(adversary):
        losses = Game(Basic(), 16, adversary).play().losses
        return "".join("+" if loss.g[0] < 0 else "-" for loss in losses)

    assert targets(Switching(3)) == "++---+++---+++--"
    assert targets(SwitchingOnce(3)) == "+++-------------"
    # The oldest experts, born in rounds 1, 2, 4 and 6, are gone in rounds 5, 10, 12 and 14.
    assert targets(AtDeaths()) == "++++-----++--+++"
    assert targets(BetweenLevels(6)) == "+--++--++--++--+"
    assert targets(Contrary(Q(3, 8))).startswith("+++")
    assert "-" in targets(Contrary(Q(0)))
    assert targets(Threshold(Q(-1))).startswith("+-")
    drift = Game(Basic(), 8, Drifting(4)).play_long().targets
    assert [2 * target for target in drift] == [1, 0, -1, -2, -1, 0, 1, 2]


def test_the_quick_measures_of_a_long_run_agree_with_the_library():
    problem = Problem("kink", dimension=2, radius=Q(3))
    kinked = Game(ExpConcave("1/2", problem.alpha), 30, Drifting(11), problem).play_long()
    for u in following_the_target(kinked, scales=[0, Q(1, 3), 1]):
        expected = kinked.measured.dynamic(u.points)
        assert expected.regret.lower == kinked.dynamic_regret(u.points) * kinked.GD
        assert (expected.path_l1, expected.path_l2.upper) == (u.path_l1, u.path_l2)

    linear = Game(Basic(), 60, Switching(17)).play_long()
    ends = linear.setup.domain.lower, linear.setup.domain.upper
    largest = max(map(linear.largest_regret_against, ends))
    assert linear.measured.worst().regret.lower == largest * linear.GD


def test_the_slack_follows_the_precision_and_is_needed():
    fine = Game(Full("1/2"), 20, Drifting(6), Problem("squared", dimension=2)).play()
    assert fine.slack < Q(1, 10**30)
    assert not judge(multiplicative_weights(fine), slack=0).holds

    scenario = Scenario(replace(fine.setup, precision=64), fine.losses)
    coarse = ExactRun(scenario.setup, scenario.losses, run(scenario))
    assert coarse.slack == fine.slack * 2**64
    # A 64-bit run does not pass for a 128-bit one.
    assert judge(multiplicative_weights(coarse), fine.slack).violated


def test_an_enclosure_that_straddles_the_bound_is_no_pass_and_no_violation():
    result = judge([Comparison(1, 1, Enclosure(0, 2), 1)], slack=0)
    assert (result.holds, result.violated) == (False, None)


def test_too_few_bounds_below_the_trivial_one_fail_the_test(monkeypatch):
    monkeypatch.setitem(evidence.rows, "an example", evidence.Row(not_vacuous=1000))

    @table_row("an example")
    def example(_):
        return [Comparison(1, 10, measured=0, bound=bound) for bound in (8, 9, 10, 11)]

    def check():
        assert_holds(example, Game(Basic(), 2, Switching(1)).play())

    not_vacuous(example, at_least=2)(check)()
    with pytest.raises(AssertionError, match="only 2 bounds"):
        not_vacuous(example, at_least=3)(check)()


def test_sympy_does_not_confirm_a_wrong_line():
    assert not at_most(sympy.log(1 + p), p - p**2 / 4)  # it fails past p = 1
    assert not at_most_up_to(2, sympy.exp(-p), 1 - p / 2)
    assert not same((p - 1) ** 2, p**2 - 1)
