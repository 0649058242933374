"""The adversaries do what they say, and their losses fit the game on every domain."""

from functools import partial
from random import Random

import pytest
from gmpy2 import mpq

from eflh_ref import Ball, Basic, Box, Simplex
from eflh_ref.adversaries.games import LOSSES, Diameter, moves, random_diameter
from eflh_ref.adversaries.targets import (
    AtDeaths,
    BetweenLevels,
    Contrary,
    CrossingOnce,
    Drifting,
    Steady,
    Switching,
    Threshold,
)
from eflh_ref.arithmetic.rounding import Unrounded
from eflh_ref.arithmetic.vectors import minus, norm_squared
from eflh_ref.learner.setup import Setup


class Scripted:
    """Plays these points of [−1, 1], whatever the losses."""

    def __init__(self, plays):
        self.plays = iter(plays)

    def predict(self):
        return (mpq(next(self.plays)),)

    def update(self, loss):
        pass


def targets(adversary, plays):
    setup = Setup(Basic(), Box([-1], [1]), G=1, horizon=len(plays))
    diameter = Diameter(setup.domain.lower, setup.domain.upper)
    loss_toward = partial(diameter.loss_toward, kind="linear", G=setup.G, D=setup.D)
    return [move.target for move in moves(Scripted(plays), adversary, setup, diameter, loss_toward)]


def signs(adversary, plays=(0,) * 16):
    return "".join("+" if target > 0 else "-" for target in targets(adversary, plays))


def test_those_that_switch_by_the_clock():
    assert signs(Steady()) == "+" * 16
    assert signs(Switching(3)) == "++---+++---+++--"
    assert signs(CrossingOnce(3)) == "+++-------------"
    # The oldest experts, born in rounds 1, 2, 4 and 6, are gone in rounds 5, 10, 12 and 14.
    assert signs(AtDeaths()) == "++++-----++--+++"
    assert signs(BetweenLevels(6)) == "+--++--++--++--+"


def test_those_that_drift():
    def doubled(adversary):
        return [2 * target for target in targets(adversary, [0] * 8)]

    assert doubled(Drifting(4)) == [1, 0, -1, -2, -1, 0, 1, 2]
    assert doubled(CrossingOnce(after=2, crossing=4)) == [2, 2, 1, 0, -1, -2, -2, -2]


def test_those_that_react_to_the_play():
    plays = [0, 0.5, 0.75, 0, -0.5, -0.75, 0.75]
    assert signs(Contrary(mpq(1, 2)), plays) == "++---+-"
    assert signs(Threshold(mpq(1, 4)), plays) == "+--+++-"


@pytest.mark.parametrize("kind", LOSSES)
@pytest.mark.parametrize(
    "domain", [Box([1, -2, 0], [2, 5, 0]), Ball([3, 0, "1/3"], "1/7"), Simplex(5)], ids=repr
)
def test_each_loss_spans_the_domain_and_is_as_steep_as_G_allows(domain, kind):
    setup, nearly = Setup(Basic(), domain, G="7/3", horizon=2), 1 - mpq(1, 10**8)
    for seed in range(5):
        diameter = random_diameter(domain, Random(seed))
        low, high = diameter.point(-1), diameter.point(1)
        assert domain.contains(low) and domain.contains(high)
        assert norm_squared(minus(high, low)) > nearly * setup.D**2

        loss = diameter.loss_toward(mpq(1), kind, setup.G, setup.D)
        assert setup.admit(loss, t=1)
        assert norm_squared(loss.gradient(low, Unrounded())) > nearly * setup.G**2
        assert loss.value(high, Unrounded()) < loss.value(low, Unrounded())
