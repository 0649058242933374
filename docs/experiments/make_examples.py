"""Rebuild the examples. This alone needs statsmodels, which ships the two data sets."""

import random
from pathlib import Path

import numpy as np
from statsmodels.datasets import macrodata, nile

from eflh_ref.scenario.format import fields_text

FOLDER = Path(__file__).parents[1] / "examples"


def save(name: str, **fields: object) -> None:
    """Write a scenario with these fields to docs/examples."""
    (FOLDER / name).write_text(fields_text({"format": 1, **fields}))


save(
    "nile.json",
    algorithm={"name": "basic"},
    domain={"name": "box", "lower": [400], "upper": [1400]},
    losses=[{"name": "squared", "a": [1], "y": int(y)} for y in nile.load_pandas().data.volume],
)

# Each quarter's growth of real consumption, from a constant and the growth of real income.
levels = macrodata.load_pandas().data
growth = 100 * np.log(levels[["realcons", "realdpi"]]).diff().dropna()
quarters = [f"{row.year:.0f}Q{row.quarter:.0f}" for row in levels[1:].itertuples()]
table = growth.set_axis(quarters).set_axis(["consumption", "income"], axis=1)
table = table[["income", "consumption"]]  # The target comes last.
table.round(3).to_csv(FOLDER / "macrodata.csv", index_label="quarter")
save(
    "macrodata.json",
    algorithm={"name": "exp-concave", "epsilon": "1/4", "alpha": "1/100"},
    expert={"name": "ons", "alpha": "1/100"},
    domain={"name": "box", "lower": [0, 0], "upper": [1, 1]},
    losses=[
        {"name": "squared", "a": [1, round(income, 3)], "y": round(consumption, 3)}
        for consumption, income in growth.values.tolist()
    ],
)

# Synthetic: a noisy target that jumps at ever shorter intervals.
noise = random.Random(0).random
jumps = (400, 650, 800, 900, 960)
targets = [0.7 * (-1) ** sum(t > jump for jump in jumps) for t in range(1, 1001)]
save(
    "switching.json",
    algorithm={"name": "basic"},
    domain={"name": "box", "lower": [-1], "upper": [1]},
    losses=[
        {"name": "quadratic", "z": [round(z + 0.4 * (noise() - 0.5), 2)], "lambda": 1}
        for z in targets
    ],
)
