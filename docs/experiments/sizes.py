"""Jobs at the sizes of public data sets, here and in another checkout, in one run.

python -m docs.experiments.sizes OTHER_CHECKOUT [JOB …]
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parents[2]
THIRD = {"name": "exp-concave", "epsilon": "1/2", "alpha": 1}


def portfolio(rounds: int, d: int, algorithm: dict = THIRD) -> dict:
    """Daily ratios with a market factor, as pandas prints them."""
    random = np.random.default_rng(0)
    ratios = np.exp(random.normal(0, 0.015, (rounds, d)) + random.normal(0, 0.01, (rounds, 1)))
    losses = [{"name": "log_wealth", "r": r} for r in ratios.tolist()]
    return {"algorithm": algorithm, "domain": {"name": "simplex", "dimension": d}, "losses": losses}


def regression(rounds: int, d: int = 12) -> dict:
    """Standardised features, and a solution that changes once."""
    random = np.random.default_rng(0)
    A, solutions = random.normal(size=(rounds, d)), random.normal(0, 0.15, (2, d))
    y = np.vecdot(A, solutions[np.arange(rounds) * 2 // rounds]) + random.normal(0, 0.7, rounds)
    rows = zip(A.round(4).tolist(), y.round(4).tolist())
    losses = [{"name": "squared", "a": a, "y": b} for a, b in rows]
    ball = {"name": "ball", "center": [0] * d, "radius": 1}
    return {"algorithm": {"name": "basic"}, "domain": ball, "losses": losses}


def jobs() -> dict[str, tuple[dict, str]]:
    plain = {"name": "basic"}
    return {
        "exact ONS, 100 rounds of 30 assets": (portfolio(100, 30) | {"horizon": 506}, "run"),
        "NumPy ONS, 5,651 rounds of 36 assets": (portfolio(5651, 36), "run --engine numpy"),
        "run --engine numpy, 4,898 rows of 12": (regression(4898), "run --engine numpy"),
        "regret on log_wealth, 2,000 rounds": (portfolio(2000, 3, plain), "regret --plays"),
        "regret on log_wealth, 16,000 rounds": (portfolio(16000, 3, plain), "regret --plays"),
        "regret --worst, 2,000 squared rows of 12": (regression(2000), "regret --worst"),
    }


def seconds(checkout: Path, words: str, scenario: Path) -> float:
    log = [scenario.with_name("plays.csv")] * words.endswith("--plays")
    command = [sys.executable, "-m", "eflh_ref", *words.split(), *log, scenario]
    began, options = time.perf_counter(), {"env": os.environ | {"PYTHONPATH": str(checkout)}}
    subprocess.run(command, cwd=checkout, stdout=subprocess.DEVNULL, check=True, **options)
    return time.perf_counter() - began


if __name__ == "__main__":
    print("| whole command | the other, s | this, s | ratio |\n|---|---|---|---|")
    for name, (fields, words) in jobs().items():
        if not sys.argv[2:] or any(word in name for word in sys.argv[2:]):
            with tempfile.TemporaryDirectory() as folder:
                (path := Path(folder, "game.json")).write_text(json.dumps({"format": 1, **fields}))
                Path(folder, "plays.csv").write_text("0.2,0.3,0.5\n" * len(fields["losses"]))
                other, this = (seconds(one, words, path) for one in (Path(sys.argv[1]), HERE))
            print(f"| {name} | {other:.1f} | {this:.1f} | {other / this:.1f} |", flush=True)
