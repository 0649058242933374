"""What is no table is refused by name, with how to save one."""

import re

import numpy as np
import pytest

from .helpers import features, table, targets

NUMPY = "as NumPy prints them; save them with numpy.savetxt"
R = "as R prints them; save them with write.csv"
JULIA = "as Julia prints them; save them with writedlm"
GAME = table(
    *("a,b,y", "0.5,0.2,0.3", "0.3,-0.6,0.7", "-0.2,0.5,-0.4"),
    *("0.9,0.1,0.6", "0.4,0.4,0.1", "-0.7,0.3,-0.8"),
)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["1 1:0.5 2:0.25", "-1 1:0.1 2:0.75"], "LIBSVM"),
        (["+1 3:1 11:1", "-1 5:1"], "LIBSVM"),
        (["1 1:10 2:25", "-1 1:11 2:7"], "LIBSVM"),
        (["1 | a:0.5 b:2", "-1 | a:1 b:3"], "Vowpal Wabbit"),
        (["1 'first|f 1:2 3:4", "-1 'second|f 1:1"], "Vowpal Wabbit"),
        (["[[1. 2.]", " [3. 4.]]"], NUMPY),
        (["[1] 0.1 0.2", "[1] 0.3 0.4"], R),
        (["     [,1] [,2]", "[1,]    1    3", "[2,]    2    4"], R),
        (["[1.0 2.0; 3.0 4.0]"], JULIA),
        (["2×3 Matrix{Float64}:", " 1.0  2.0  3.0", " 4.0  5.0  6.0"], JULIA),
    ],
)
def test_data_in_another_format(scenario, lines, expected):
    assert scenario(table(*lines)).refused(expected)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["[0. 0.]", *["[ 0.12413463 -0.15861508]"] * 5], NUMPY),
        (["t,x", *(f"{t},[0.1 ... 0.2]" for t in range(1, 7))], NUMPY),
        (["[1] 0.1241346 -0.1586151"] * 6, R),
        (["6×2 Matrix{Float64}:", " 0.0  0.0", " ⋮", " 0.1  0.2"], JULIA),
    ],
)
def test_plays_that_were_printed(scenario, regret, lines, expected):
    assert regret(scenario(GAME), log=table(*lines)).refused(expected)


def test_plays_that_were_saved(scenario, regret):
    plays = [(0, 0), (0.0565, 0.0226), (0.1241, -0.1586), (0.1243, -0.1954), (0.2686, -0.0833)]
    plays.append((0.2215, -0.0614))
    rows = np.loadtxt(GAME.splitlines(), delimiter=",", skiprows=1)
    residuals = (rows[:, :2] * plays).sum(axis=1) - rows[:, 2]
    outcome = regret(scenario(GAME), log=table(*(f"{a:.18e},{b:.18e}" for a, b in plays)))
    total = re.search("the learner's total loss: (.*)", outcome.out)[1]
    assert float(total) == pytest.approx(residuals @ residuals)


def test_a_number_beside_a_time_is_no_libsvm(scenario):
    assert targets(scenario(table("1 10:30", "2 10:45"))) == [1, 2]


def test_the_declarations_of_an_arff_file_are_not_its_names(scenario):
    declared = ["@attribute a numeric", "@attribute b numeric", "@attribute class {UP,DOWN}"]
    text = table("@relation demo", *declared, "@data", "0.1,0.2,UP", "0.3,0.1,DOWN")
    outcome = scenario(text, "--loss=logistic")
    assert (features(outcome), targets(outcome)) == ([[0.1, 0.2], [0.3, 0.1]], [1, -1])
    assert "names" not in outcome.json
