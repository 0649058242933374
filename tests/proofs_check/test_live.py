"""Measured regret against the bounds, and every inequality of the proofs, on live runs."""

from dataclasses import replace
from fractions import Fraction as F

import pytest
from hypothesis import given, settings, target
from hypothesis import strategies as st

from eflh_ref import (
    OGD,
    ONS,
    Basic,
    Enclosure,
    ExpConcave,
    Full,
    OGDAnytime,
    OGDStronglyConvex,
    Scenario,
    run,
)
from eflh_ref.arithmetic.rationals import rational
from eflh_ref.oracle.mistakes.catalogue import MISREADINGS
from eflh_ref.oracle.suite import select
from proofs_check.live import adversaries, trials
from proofs_check.live.adversaries import ADVERSARIES, Arena
from proofs_check.live.checks import CHECKS, INSIDE_THE_PROOFS, ON_THE_PLAY, ONE_STEP, Comparison
from proofs_check.live.observed import Observed
from proofs_check.live.tally import Tally, judge

from .. import evidence
from ..helpers import level_rules

long = pytest.mark.long


def assert_all_hold(observed, checks=CHECKS):
    tallies = judge(observed, checks)
    for name, tally in tallies.items():
        evidence.tallies[name].absorb(tally)
    assert {name: tally for name, tally in tallies.items() if not tally.holds} == {}
    return tallies


def observe(arena, algorithm, expert, T, adversary, knob=1, stride=1):
    setup = arena.setup(algorithm, T, expert)
    return Observed(*arena.play(setup, setup.start_playing(), adversary, knob), stride)


@st.composite
def games(draw, name, longest):
    curved = ["quadratic", "squared"]
    loss = draw(
        st.sampled_from(curved if name == "exp-concave" else ["linear", "absolute", *curved])
    )
    # In two dimensions the absolute loss has many best points, which is slow to certify.
    d = 1 if loss == "absolute" else draw(st.integers(1, 2))
    arena = Arena(loss, d, rational(draw(st.sampled_from([1, "1/20", 30]))))
    epsilon, levels = draw(st.sampled_from(["1/2", "1/4", "9/10"])), draw(level_rules)
    if name == "exp-concave":
        algorithm = ExpConcave(epsilon, arena.alpha, levels)
        strong = [OGDStronglyConvex(2)] if d == 1 or loss == "quadratic" else []
        expert = draw(st.sampled_from([*strong, ONS(arena.alpha)]))
    else:
        algorithm = Basic() if name == "basic" else Full(epsilon, levels)
        expert = draw(st.sampled_from([OGD(), OGD(), OGD(), OGDAnytime()]))
    T, adversary = longest - draw(st.integers(0, longest - 2)), draw(st.sampled_from(ADVERSARIES))
    return arena, algorithm, expert, T, adversary, draw(st.integers(1, 40))


@pytest.mark.parametrize(("examples", "longest"), [(20, 40), pytest.param(120, 130, marks=long)])
@pytest.mark.parametrize("name", ["basic", "full", "exp-concave"])
def test_every_check_on_all_intervals_against_adversaries(name, examples, longest):
    @settings(max_examples=examples)
    @given(games(name, longest))
    def search(game):
        tallies = assert_all_hold(observe(*game))
        for check in (*ON_THE_PLAY, *INSIDE_THE_PROOFS):
            target(float(tallies[check].highest), label=check)

    search()


@pytest.mark.parametrize("adversary", ADVERSARIES)
def test_each_adversary_where_the_computed_bound_is_not_vacuous(adversary):
    tallies = assert_all_hold(observe(Arena(), Full("9/10"), OGD(), 80, adversary, 23), ON_THE_PLAY)
    assert tallies["computed bound"].useful > 0


@pytest.mark.parametrize(
    ("game", "check"), list(zip(trials.LONG_GAMES, ["Lemma 7", "Lemma 16", "Lemma 12"]))
)
def test_games_in_which_the_lemmas_are_not_vacuous(game, check):
    arena, algorithm, T, expert = game
    observed = observe(arena, algorithm, expert, T, adversaries.steady, stride=T // 12)
    assert assert_all_hold(observed, ON_THE_PLAY)[check].useful > 0


@pytest.mark.parametrize("every", [9, pytest.param(1, marks=long)])
def test_every_domain_and_loss(every):
    for case in select({}, fresh=0)[:141:every]:
        assert_all_hold(Observed(case.scenario, run(case.scenario), stride=4))


def test_the_adversaries_do_what_they_say():
    def pulls(adversary, knob=3):
        return "".join(
            "+" if f.g[0] < 0 else "-"
            for f in observe(Arena(), Basic(), OGD(), 16, adversary, knob).losses
        )

    assert pulls(adversaries.switches) == "++---+++---+++--"
    # The oldest experts, born in rounds 1, 2, 4 and 6, are gone in rounds 5, 10, 12 and 14.
    assert pulls(adversaries.at_deaths) == "++++-----++--+++"
    assert pulls(adversaries.between_levels, 6) == "+--++--++--++--+"
    assert pulls(adversaries.contrary).startswith("+++")
    assert "-" in pulls(adversaries.contrary, 8)


@pytest.mark.parametrize("name", MISREADINGS)
def test_every_wrong_learner_is_rejected(name):
    assert trials.rejections(name)


def test_every_check_rejects_a_learner_but_for_the_two_theorems():
    idle = [
        check for check in CHECKS if all(check not in trials.rejections(n) for n in MISREADINGS)
    ]
    assert idle == ["Theorem 3", "Theorem 8"]


@pytest.mark.parametrize(
    ("algorithm", "check"), [(Basic(), "Theorem 3"), (Full("1/2"), "Theorem 8")]
)
def test_the_theorems_checks_reject_a_wrong_constant(algorithm, check):
    observed = observe(Arena(), algorithm, OGD(), 20, adversaries.steady)
    spoilt = (c._replace(bound=c.bound / 100) for c in CHECKS[check](observed))
    assert Tally().count(spoilt, observed.slack).violated


def test_the_slack_follows_the_precision_and_is_needed():
    observed = observe(Arena("squared", 2), Full("1/2"), OGD(), 20, adversaries.drift, 3)
    assert observed.slack < F(1, 10**30)
    coarse = Scenario(replace(observed.setup, precision=64), observed.losses)
    assert Observed(coarse, run(coarse)).slack == observed.slack * 2**64
    # A 64-bit run does not pass for a 128-bit one.
    assert (
        Tally().count(ONE_STEP["weights"](Observed(coarse, run(coarse))), observed.slack).violated
    )
    assert not Tally().count(ONE_STEP["weights"](observed), 0).holds


def test_an_enclosure_that_straddles_the_bound_is_no_pass():
    tally = Tally().count([Comparison(1, 1, Enclosure(0, 2), 1)], 0)
    assert (tally.holds, tally.violated) == (False, None)
