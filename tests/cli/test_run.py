import os
import subprocess
from fractions import Fraction as F
from pathlib import Path

import pytest

from ..helpers import EFLH, EXAMPLES, NILE, STEPS, fields, linear, squared


def test_run_json(eflh):
    first, second, _ = eflh("run", "-", "--json", stdin=STEPS).lines
    expert = {"born": 1, "level": 0, "lifespan": 4, "share": "1/1", "x": ["0/1"]}
    assert first == {"t": 1, "x": ["0/1"], "loss": "0/1", "experts": [expert]}
    assert (second["x"], second["loss"]) == (["-1/4"], "-1/4")


def test_run_certify_says_where_it_stops(eflh):
    kink = {"name": "absolute", "a": [1], "y": 0}
    scenario = fields(losses=[linear(0), linear(1), linear(-1), kink, linear(1)])
    outcome = eflh("run", "-", "--json", "--certify", stdin=scenario)
    assert F(outcome.lines[3]["error"]) < F(1, 10**36)
    assert outcome.lines[4]["error"] is None
    assert "kink" in outcome.err
    assert "unknown" in eflh("run", "-", "--certify", stdin=scenario).out


@pytest.mark.parametrize("name", ["nile.json", "macrodata.json"])
def test_both_engines_run_the_examples_alike(eflh, name):
    Path("log").write_text(eflh("run", EXAMPLES / name, "--engine", "numpy", "--json").out)
    report = eflh("compare", EXAMPLES / name, "log", "--json").json
    assert report["divergence"] is None
    assert 0 < F(report["largest_gap"]) < 1e-13


def test_two_runs_give_the_same_bytes(eflh):
    words, env = ["run", str(NILE), "--json"], os.environ | {"PYTHONHASHSEED": "7"}
    assert subprocess.check_output([*EFLH, *words], env=env, text=True) == eflh(*words).out


def test_the_engine_refuses_numbers_beyond_floats(eflh):
    scenario = fields(losses=[squared("1e200")] * 2)
    assert eflh("run", "-", "--engine", "numpy", stdin=scenario).refused("floating point")
    assert eflh("run", "-", stdin=scenario).status == 0
