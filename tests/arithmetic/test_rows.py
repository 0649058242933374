"""A loss means the same whether its data came as floats or as rationals."""

import copy
import pickle
from fractions import Fraction as F

import gmpy2
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from eflh_ref import (
    Ball,
    Basic,
    FloatLearner,
    InputError,
    Logistic,
    Pinball,
    Squared,
    to_float,
    to_fraction,
    to_numpy,
)
from eflh_ref.arithmetic.parsing import vector
from eflh_ref.arithmetic.rows import Label, Row


def unpickled(array):
    """Its dtype is equal to NumPy's own, but is another object."""
    return pickle.loads(pickle.dumps(array))


QUICK_ROWS = [
    [0.1, -3.0],
    [0.1, -3],
    np.array([0.1, -3]),
    np.array([0.1, -3], np.float32),
    np.array([0.1, -3], ">f8"),
    np.array([0.1, -3], object),
    np.array([0.1, 9, -3])[::2],
    np.ma.array([0.1, -3]),
    unpickled(np.array([0.1, -3])),
    unpickled(np.array([0.1, -3], np.float32)),
    pd.Series([0.1, -3], index=[1, 0]),
    pd.Series([0.1, -3], dtype="float32"),
    pd.DataFrame({"u": [0.1], "v": [-3]}).convert_dtypes().iloc[0],
]
OTHER_ROWS = [["0.1", "-3"], (F(1, 10), -3), np.float16([0.1, -3]), np.array(["0.1", "-3"])]


@pytest.mark.parametrize("values", QUICK_ROWS + OTHER_ROWS, ids=lambda row: type(row).__name__)
def test_every_way_to_write_a_row(values):
    assert Row(values, "a").exact == vector(values) == (F(1, 10), -3)
    assert Row(values, "a").floats.tolist() == to_numpy(values).tolist() == [0.1, -3]


@pytest.mark.parametrize("values", QUICK_ROWS, ids=lambda row: type(row).__name__)
def test_a_row_of_floats_is_not_read_through_rationals(values):
    assert "exact" not in vars(Row(values, "a"))


def test_a_float32_means_its_shortest_decimal():
    source = np.random.default_rng(0)
    any_size = source.normal(size=3000) * 10.0 ** source.integers(-20, 12, 3000)
    values = np.float32([*any_size, *any_size.round(2), *2.0 ** np.arange(-60, 40)])
    shortest = [float(np.format_float_positional(value)) for value in values]
    assert Row(values, "a").floats.tolist() == shortest


def test_numpys_print_options_change_no_number():
    with np.printoptions(legacy="1.13", precision=2):
        assert Squared(unpickled(np.array([1 / 3])), 0).a == (F("0.3333333333333333"),)
        loss = Squared(np.float32([1 / 3]), np.float32(1 / 3))
        assert loss.a[0] == loss.y == F("0.33333334")


def test_the_converters_take_the_plays_of_either_learner():
    x = FloatLearner(Basic(), Ball([0.1], 1), G=1, horizon=9).predict()
    assert (to_float(x[0]), to_fraction(x[0])) == (0.1, F(1, 10))
    assert to_numpy([x, vector(x)]).tolist() == to_numpy(pd.DataFrame([x, x])).tolist()
    assert to_numpy([x, x]).tolist() == [[0.1], [0.1]]
    assert not np.shares_memory(to_numpy(x), x)
    for wrong, words in ((3, "a point or a list of points"), ([x, [1, 2]], "differ in dimension")):
        with pytest.raises(InputError, match=words):
            to_numpy(wrong)


def test_an_array_is_a_number_or_a_row_by_its_dimensions():
    assert Squared([1], np.array(0.1)).y == F(1, 10)
    with pytest.raises(InputError, match="a must be a list of numbers, not an array of 2 dim"):
        Squared(np.ones((1, 1)), 0)


@pytest.mark.parametrize("n", [7, 2**53 + 1, 2**63 - 1])
def test_a_whole_number_keeps_all_its_digits(n):
    assert Row(np.array([n]), "a").exact == (n,)
    assert Row([n, 0.5], "a").exact == (n, 0.5)
    assert Row([n**30, 0.5], "a").exact == (n**30, 0.5)
    assert Label(n, "y").exact == Label(np.int64(n), "y").exact == n


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=4))
def test_the_two_forms_agree(floats):
    decimals = tuple(F(repr(x)) for x in floats)
    assert Row(np.array(floats), "a").exact == decimals
    assert Row(decimals, "a").floats.tolist() == floats
    assert Label(floats[0], "y").exact == decimals[0]
    assert Label(decimals[0], "y").nearest_float == floats[0]


@pytest.mark.lowest
@given(st.integers(-(2**200), 2**200), st.integers(1, 2**200), st.integers(-1300, 800))
def test_the_nearest_float_does_not_depend_on_gmpy2s_context(top, bottom, power):
    q = F(top, bottom) * F(2) ** power
    with gmpy2.context(precision=5, round=gmpy2.RoundUp):
        assert to_float(gmpy2.mpq(q)) == float(q)


@pytest.mark.parametrize(
    "values",
    [
        np.array([1, np.nan]),
        np.array([np.inf], np.float32),
        np.array([True]),
        np.array([1j]),
        np.zeros((1, 1)),
        np.zeros(0),
        np.zeros(100_001),
        np.ma.array([1.0, 2.0], mask=[0, 1]),
        [1.0, True],
        ["1,2"],
        ["1", "2 3"],
        ["1", ""],
    ],
    ids=range(12),
)
def test_what_is_not_a_row(values):
    with pytest.raises(InputError, match="features"):
        Row(values, "features")


@pytest.mark.parametrize(
    "value", [float("nan"), np.float64("inf"), True, np.ones(1), np.timedelta64(1, "D")], ids=repr
)
def test_what_is_not_a_label(value):
    with pytest.raises(InputError, match="y must be"):
        Label(value, "y")


def test_a_label_that_only_rounds_to_1_is_not_a_class():
    with pytest.raises(InputError, match="y must be 1 or -1"):
        Logistic([1], 1 + F(1, 10**30))


def test_a_loss_from_floats_is_the_loss_from_rationals():
    def from_floats():
        return Pinball(np.array([0.1, 2.0]), 0.3, 0.9, ridge=0.5)

    exact = Pinball(["1/10", 2], "3/10", "9/10", ridge="1/2")
    assert from_floats() == exact != exact.but(y=F(1, 3))
    assert (from_floats().a, from_floats().y) == ((F(1, 10), 2), F(3, 10))
    assert repr(from_floats()) == "Pinball(a=[0.1, 2], y=0.3, quantile=0.9, ridge=0.5)"
    assert pickle.loads(pickle.dumps(from_floats())) == copy.deepcopy(from_floats()) == exact


def test_setting_an_attribute_changes_both_forms_and_no_copy():
    original = Squared(np.ones(1), 1.0)
    changed = copy.copy(original)
    changed.a, changed.y = vector([2]), F(3)
    assert (changed.stored_row.floats.tolist(), changed.stored_label.nearest_float) == ([2], 3)
    assert original == Squared([1], 1)
