"""Rounding from an enclosure must give the bits that exact arithmetic gives."""

from random import Random

import pytest

from eflh_ref import ONS, Ball, Box, ExpConcave, Learner, Simplex
from eflh_ref.setting import shortcuts

from ..learner.test_learner import plays
from ..regret.test_path_budget import drawn

D = 6


@pytest.mark.parametrize("precision", [64, 128])
@pytest.mark.parametrize("kind", ["squared", "log_wealth"])
@pytest.mark.parametrize(
    ("K", "start"),
    [
        (Simplex(D), [1] + [0] * (D - 1)),
        (Simplex(D), None),
        (Box([1] * D, [1] + [2] * (D - 1)), [1, 1, 2, 2, "1.001", "1.5"]),
        (Ball([2] * D, 1), [3] + [2] * (D - 1)),
    ],
    ids=repr,
)
def test_the_same_bits_with_and_without(monkeypatch, K, start, kind, precision):
    random = Random(0)
    decided = []
    on_the_grid = shortcuts._on_the_grid
    losses = [drawn(kind, random, D, (-1) ** (t // 7)) for t in range(16)]
    game = {"G": 200, "horizon": 16, "start": start, "precision": precision, "expert": ONS("1e-4")}

    def counted(*arguments):
        point = on_the_grid(*arguments)
        decided.append(point)
        return point

    monkeypatch.setattr(shortcuts, "_on_the_grid", counted)
    quick = plays(Learner(ExpConcave("1/2", "1e-4"), K, **game), losses)
    assert any(decided)
    monkeypatch.setattr(shortcuts, "_FROM_DIMENSION", D + 1)
    assert plays(Learner(ExpConcave("1/2", "1e-4"), K, **game), losses) == quick
