"""Negative controls: false versions of the proved statements.

Each is shown to fail at exact values, and the true statement's proof must be rejected for it.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from eflh_ref import Basic, Full

from ..checker.logic import Statement
from ..checker.terms import Term, eq, power, sqrt
from ..model import (
    T,
    alpha,
    birth,
    births,
    is_exp_concave,
    loss,
    period_of,
    total_weight,
    updated_weight,
)
from ..notation import HALF, j, m, power_3_4, s, t, theta, x, y
from ..statements import (
    dynamic,
    experts,
    grid,
    inequalities,
    kink,
    lower_bounds,
    partitions,
    regret,
    schedules,
    surrogate,
    tightness,
)
from ..statements.inequalities import e
from .evaluate import Interpretation
from .examples import (
    basic_run,
    full_run,
    half_a_square,
    newton_run,
    one_piece,
    seven_rounds,
    single_rounds,
    surrogate_run,
)
from .interpretations import interpret_schedule


@dataclass(frozen=True)
class NegativeControl:
    """`false` is the statement `of` with one `change`, and fails at these `values`."""

    of: Statement
    change: str
    false: Statement
    values: Mapping[str, Any]
    interpretation: Callable[[], Interpretation] = dict


# In these helpers, `where` is the control's values and, if it needs one, its interpretation.


def _concludes(of: Statement, change: str, conclusion: Term, *where: Any) -> NegativeControl:
    """The statement with another conclusion."""
    return NegativeControl(of, change, replace(of, conclusion=conclusion), *where)


def _assumes(of: Statement, change: str, old: Term, new: Term, *where: Any) -> NegativeControl:
    """The statement with the hypothesis `new` in place of `old`."""
    hypotheses = [new if hypothesis == old else hypothesis for hypothesis in of.hypotheses]
    return NegativeControl(of, change, replace(of, hypotheses=hypotheses), *where)


def _smaller(of: Statement, divisor: int, *where: Any) -> NegativeControl:
    """The statement with its upper bound divided by `divisor`."""
    quantity, bound = of.conclusion.args
    return _concludes(of, f"the bound divided by {divisor}", quantity <= bound / divisor, *where)


def _larger(of: Statement, factor: int, *where: Any) -> NegativeControl:
    """The statement with its lower bound multiplied by `factor`."""
    bound, quantity = of.conclusion.args
    return _concludes(of, f"{factor} times the lower bound", factor * bound <= quantity, *where)


def _one_piece_fewer(of: Statement, R: Term, *where: Any) -> NegativeControl:
    """A bound on dynamic regret, without the cost R of its first piece."""
    quantity, bound = of.conclusion.args
    return _concludes(of, "the first piece's regret left out", quantity <= bound - R, *where)


_GAMMA = {"theta": Fraction(1, 5)}  # The runs have ε = 1/4.
_ROUND_1 = {"s": 1, "t": 1, "j": 1, "u": (1,), "n": 4} | _GAMMA
_ONE_BLOCK = {"s": 1, "t": 4, "m": 4, "n": 1} | _GAMMA
_total = total_weight(t, births(t))
_block_cost = regret.exp_concave_bound(m, theta)

_CONTROLS = [
    _concludes(regret.algorithm_1, "the weights sum to 1", eq(_total, 1), _ROUND_1, basic_run),
    _concludes(regret.algorithm_2, "the weights sum to 1", eq(_total, 1), _ROUND_1, full_run),
    _concludes(
        regret.algorithm_3, "the weights sum to 1/2", eq(_total, HALF), _ROUND_1, newton_run
    ),
    _concludes(
        regret.tangent_form,
        "twice the exp-concavity",
        is_exp_concave(loss(t), 2 * alpha),
        {"t": 1, "X": (1,), "Y": (HALF,)},
        half_a_square,
    ),
    _concludes(
        regret.mixture_step,
        "no weight above 1/10",
        10 * updated_weight(j, t) <= 1,
        _ROUND_1,
        newton_run,
    ),
    _smaller(regret.theorem_3, 72, _ROUND_1, basic_run),
    _smaller(regret.theorem_3_sharp, 8, _ROUND_1, basic_run),
    _larger(tightness.theorem_3_tight, 32, {"k": 2, "u": (1,)}, seven_rounds),
    _concludes(
        schedules.lemma_4,
        "an age of √(t − s), not half of it",
        birth(schedules.basic_covering_expert(s, t)) <= t - sqrt(t - s),
        {"s": 4, "t": 34},
        partial(interpret_schedule, Basic(), 34),
    ),
    _concludes(
        schedules.lemma_5,
        "one expert fewer",
        schedules.basic_size(t) <= 4 * schedules.highest_level(t),
        {"t": 7, "k": 2},
        partial(interpret_schedule, Basic(), 7),
    ),
    _concludes(
        inequalities.lemma_6,
        "1 in place of 6",
        inequalities.basic_split(sqrt(x) / 2, constant=1) <= power_3_4(x),
        {"x": 1},
    ),
    _assumes(
        regret.lemma_7,
        "an expert of any age",
        period_of(j) <= t - birth(j),
        t >= 1,
        _ROUND_1,
        basic_run,
    ),
    _smaller(regret.theorem_8, 96, _ROUND_1, full_run),
    _smaller(regret.theorem_8_sharp, 24, _ROUND_1, full_run),
    _larger(tightness.theorem_8_tight, 96, {"u": (1,)}, full_run),
    _larger(lower_bounds.proposition_9, 4, {"n": 1}, single_rounds),
    _concludes(
        lower_bounds.proposition_10,
        "a quarter of the piece",
        lower_bounds.item_1(power(y, lower_bounds.gamma) / 4),
        {"y": 16, "a": 0, "b": HALF},
    ),
    _smaller(dynamic.theorem_11, 1000, {}, newton_run),
    _smaller(dynamic.theorem_11_sharp, 1000, {}, newton_run),
    _smaller(dynamic.theorem_11_general, 1000, _GAMMA, newton_run),
    _one_piece_fewer(dynamic.theorem_11_blocks, _block_cost, _ONE_BLOCK, newton_run),
    _one_piece_fewer(grid.grid_lemma, grid.R, _ROUND_1, newton_run),
    _one_piece_fewer(grid.grid_theorem, grid.R, _ROUND_1, newton_run),
    _smaller(surrogate.surrogate_rate, 2000, {}, surrogate_run),
    _smaller(surrogate.surrogate_sharp, 4000, {}, surrogate_run),
    _one_piece_fewer(surrogate.surrogate_blocks, _block_cost, _ONE_BLOCK, surrogate_run),
    _one_piece_fewer(surrogate.surrogate_grid, grid.R, _ROUND_1, surrogate_run),
    _smaller(surrogate.surrogate_interval, 2, _ROUND_1, surrogate_run),
    _smaller(experts.ons, 10, _ROUND_1, newton_run),
    _smaller(regret.lemma_12, 1000, _ROUND_1, newton_run),
    _smaller(regret.lemma_12_sharp, 1000, _ROUND_1, newton_run),
    _smaller(regret.lemma_12_built_in, 1000, _ROUND_1, newton_run),
    _assumes(
        kink.proposition_13_fails,
        "at any T",
        kink.LONG_ENOUGH,
        T >= 2,
        {"a": 1, "c": 1},
        partial(one_piece, 4, HALF),
    ),
    _concludes(
        inequalities.lemma_14,
        "2 in place of 8",
        2 * power(x - power(x, 1 - e) / 2, (1 + e) / 2) + power(x / 2, (1 - e) / 2)
        <= 2 * power(x, (1 + e) / 2),
        {"x": 1, "e": 0},
    ),
    _assumes(
        schedules.lemma_15,
        "t − s = 1 allowed",
        t - s >= 2,
        t - s >= 1,
        {"s": 2, "t": 3},
        partial(interpret_schedule, Full("1/4"), 4),
    ),
    _assumes(
        schedules.lemma_15_general,
        "an exponent below γ",
        schedules.ANY_EXPONENT,
        theta > 0,
        {"s": 1, "t": 2685, "theta": Fraction(8, 25)},
        partial(interpret_schedule, Full("1/2"), 2685),
    ),
    _smaller(regret.lemma_16, 10, _ROUND_1 | {"t": 3}, full_run),
    _smaller(partitions.computed_bound, 2, _ROUND_1, basic_run),
    _smaller(partitions.computed_built_in_bound, 4, _ROUND_1, newton_run),
]
NEGATIVE_CONTROLS = {control.of: control for control in _CONTROLS}
