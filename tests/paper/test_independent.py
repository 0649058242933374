"""The reference against a second implementation, for every algorithm, expert, domain and loss."""

import pytest
from mpmath import mp, mpf

from eflh_ref import load_scenario, run
from eflh_ref.oracle.mistakes.catalogue import MISTAKES
from eflh_ref.oracle.suite import vectors
from eflh_ref.scenario.run import rounds_of

from .. import independent

QUICK = {
    v["id"]: v["scenario"] for v in vectors() if len(v["plays"]) <= 70 and len(v["plays"][0]) <= 10
}
SLOW = {v["id"]: v["scenario"] for v in vectors() if v["id"] not in QUICK}


@mp.workdps(60)
def gap(fields, rounds):
    pairs = zip(rounds, independent.plays(fields), strict=True)
    gaps = (abs(mpf(str(a)) - b) for record, x in pairs for a, b in zip(record.x, x, strict=True))
    return max(gaps) / mpf(fields["D"])


@pytest.mark.parametrize("name", [*QUICK, *(pytest.param(n, marks=pytest.mark.long) for n in SLOW)])
def test_plays_agree_to_25_digits(name):
    fields = (QUICK | SLOW)[name]
    assert gap(fields, run(load_scenario(fields))) < mpf(10) ** -25


def test_the_comparison_can_fail():
    fields = QUICK["basic-linear-update"]
    scenario = load_scenario(fields)
    wrong = MISTAKES["exponential-update"].start_playing(scenario.setup)
    assert gap(fields, rounds_of(wrong, scenario.losses)) > mpf(10) ** -6
    assert gap(fields, run(load_scenario(fields | {"precision": 64}))) > mpf(10) ** -25
