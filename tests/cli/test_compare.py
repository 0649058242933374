from fractions import Fraction as F
from pathlib import Path

import pytest

from ..helpers import STEPS, fields, trace


def test_compare_names_the_round_the_values_and_the_mistake(eflh):
    Path("plays").write_text("0\n-0.25\n-0.569036\n")  # the mean of −1, −1/√2 and 0
    outcome = eflh("compare", "-", "plays", "--tolerance", "1e-6", "--json", stdin=STEPS)
    found = outcome.json["divergence"]
    assert (outcome.status, found["round"], F(found["got"])) == (1, 3, F("-0.569036"))
    assert float(F(found["expected"])) == pytest.approx((-17 - 15 / 2**0.5) / 48)
    assert "uniform-average" in outcome.json["plays_like"]


def test_compare_warns_of_a_kink(eflh):
    Path("plays").write_text("0\n0.5\n")
    scenario = fields(losses=[{"name": "absolute", "a": [1], "y": 0}] * 2)
    assert "nears a kink" in eflh("compare", "-", "plays", stdin=scenario).out


def test_compare_takes_the_order_of_the_rows_from_a_column(eflh):
    plays = [f"{day},{float(record.x[0])!r}\n" for day, record in zip((10, 20, 35), trace())]
    Path("log.csv").write_text("day,x1\n" + plays[1] + plays[2] + plays[0])
    assert eflh("compare", "-", "log.csv", "--order", "day", stdin=fields()).status == 0
    assert eflh("compare", "-", "log.csv", "--order", "file", stdin=fields()).status == 1
