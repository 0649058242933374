"""Small games, apart from the vectors, on which a plausible program fails."""

import pytest

from docs.examples.candidate import EFLH
from eflh_ref import assert_conforms, load_scenario, run
from eflh_ref.oracle.tolerances import TOLERANCE
from eflh_ref.oracle.vectors.generator import catches

from ..helpers import fields, linear

RETURNS = [
    [0.59, 1.13, 1.45, 0.7],
    [0.63, 1.4, 0.67, 0.93],
    [0.8, 1.44, 0.93, 1.5],
    [1.31, 1.14, 0.92, 1.32],
]
GAMES = {
    "bound-never-freed": fields(
        algorithm={"name": "exp-concave", "epsilon": 0.5, "alpha": 0.1},
        domain={"name": "simplex", "dimension": 4},
        G=7,
        start=[1, 0, 0, 0],
        losses=[{"name": "log_wealth", "r": r} for r in RETURNS],
    ),
    "horizon-in-32-bits": fields(
        algorithm={"name": "full", "epsilon": 0.25},
        horizon=10**10,
        losses=[linear(g) for g in (0.04, -0.21, -0.02, -0.94)],
    ),
    "clamped-margin": fields(
        losses=[{"name": "logistic", "a": [2000], "y": (-1) ** t} for t in range(5)]
    ),
    "room-for-64-experts": fields(
        algorithm={"name": "full", "epsilon": 0.1},
        horizon=1000,
        losses=[linear((t * 7 % 11 - 5) / 5) for t in range(16)],
    ),
}


@pytest.mark.parametrize("mistake", GAMES)
def test_the_example_passes_where_the_mistake_shows(mistake):
    scenario = load_scenario(GAMES[mistake])
    assert catches(scenario, list(run(scenario)), mistake, TOLERANCE)
    assert assert_conforms(EFLH, scenario=GAMES[mistake])["not_covered"] == ["any other game"]
