from fractions import Fraction as F

import pytest
from mpmath import mp, mpf

from eflh_ref import certify, load_scenario
from eflh_ref.oracle.suite import vectors

from .. import independent
from ..helpers import BASIC, EXP_CONCAVE, FULL, fields, linear, squared


@pytest.mark.parametrize("algorithm", [BASIC, FULL, EXP_CONCAVE])
def test_a_thousand_rounds_are_certified_to_25_digits(algorithm):
    losses = [squared(F((-1) ** (t // 150) * (5 + t % 4), 10)) for t in range(1000)]
    errors = [
        c.error for _, c in certify(load_scenario(fields(algorithm=algorithm, losses=losses)))
    ]
    assert len(errors) == 1000
    assert 0 < max(errors) < F(1, 10**25)


@pytest.mark.parametrize(
    "name", ["basic-mixed", "full-ogd-simplex-logistic", "exp-concave-ogd-ball-squared"]
)
@mp.workdps(60)
def test_the_error_bounds_the_true_error_closely(name):
    scenario = vectors([name])[0]["scenario"] | {"precision": 64}
    for (record, proof), x in zip(certify(load_scenario(scenario)), independent.plays(scenario)):
        error = max(abs(mpf(str(a)) - b) for a, b in zip(record.x, x))
        assert error - 1e-50 <= mpf(str(proof.error)) <= 1.02 * error + 1e-21


def test_nothing_is_claimed_past_a_kink():
    # The steps of 1/√2 go there and back, so expert 2 is on the kink of round 4.
    losses = [linear(0), linear(1), linear(-1), {"name": "absolute", "a": [1], "y": 0}, linear(1)]
    proofs = [proof for _, proof in certify(load_scenario(fields(losses=losses)))]
    assert [proof.error is None for proof in proofs] == [False] * 4 + [True]
    assert "round 4" in proofs[-1].why_not
    assert "kink" in proofs[-1].why_not


def test_nothing_is_claimed_past_an_active_ons_projection():
    *_, (_, proof) = certify(load_scenario(vectors(["exp-concave-a-norm-box"])[0]["scenario"]))
    assert proof.error is None
    assert "ONS projection" in proof.why_not
