"""False twins: each proved statement, spoilt. Its own proof must be rejected for the twin."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from eflh_ref import Basic, Full

from ..checker.logic import Statement
from ..checker.terms import Term, eq, power, sqrt
from ..model import T, birth, births, decayed, mass, span
from ..notation import HALF, a, j, power_3_4, s, t, x, y
from ..statements import (
    dynamic,
    experts,
    inequalities,
    kink,
    lower_bounds,
    partitions,
    regret,
    schedules,
    tightness,
)
from ..statements.inequalities import e, steepest, strength
from .evaluate import Interpretation
from .examples import basic, full, newton, one_piece, seven_rounds, single_rounds, surrogate
from .interpretations import interpret_schedule


@dataclass(frozen=True)
class Twin:
    """`false` is `of` with one `change`. It fails at `values` in `world`, so it is truly false."""

    of: Statement
    change: str
    false: Statement
    values: Mapping[str, Any]
    world: Callable[[], Interpretation] = field(default=dict)


_ROUND_1 = {"s": 1, "t": 1, "j": 1, "u": (1,), "n": 4}


def _concludes(of: Statement, change: str, conclusion: Term, *case: Any) -> Twin:
    return Twin(of, change, replace(of, conclusion=conclusion), *case)


def _smaller(of: Statement, divisor: int, *case: Any) -> Twin:
    left, right = of.conclusion.args
    return _concludes(of, f"the bound divided by {divisor}", left <= right / divisor, *case)


def _assumes(of: Statement, change: str, old: Term, new: Term, *case: Any) -> Twin:
    hypotheses = [new if h == old else h for h in of.hypotheses]
    return Twin(of, change, replace(of, hypotheses=hypotheses), *case)


def _without_R(of: Statement, *case: Any) -> Twin:
    left, right = of.conclusion.args
    return _concludes(of, "the first piece's regret left out", left <= right - dynamic.R, *case)


_total, _floor = mass(t, births(t)), lower_bounds.proposition_9.conclusion
_attained = tightness.theorem_3_tight.conclusion
_TWINS = [
    _concludes(regret.algorithm_1, "the weights sum to 1", eq(_total, 1), _ROUND_1, basic),
    _concludes(regret.algorithm_2, "the weights sum to 1", eq(_total, 1), _ROUND_1, full),
    _concludes(regret.algorithm_3, "the weights sum to 1/2", eq(_total, HALF), _ROUND_1, newton),
    _assumes(
        inequalities.strong_convexity_gives_exp_concavity,
        "2λ/G² in place of λ/G²",
        a * steepest**2 <= strength,
        a * steepest**2 <= 2 * strength,
        {"lambda": 1, "G": 1, "gap": 2, "tilt": 1, "fm": 0, "f0": 3 * HALF, "f1": -HALF, "a": 2},
    ),
    _concludes(
        regret.mixture_step, "no weight above 1/10", 10 * decayed(j, t) <= 1, _ROUND_1, newton
    ),
    _smaller(regret.theorem_3, 72, _ROUND_1, basic),
    _smaller(regret.theorem_3_sharp, 8, _ROUND_1, basic),
    _concludes(
        tightness.theorem_3_tight,
        "32 times the lower bound",
        32 * _attained.args[0] <= _attained.args[1],
        {"k": 2, "u": (1,)},
        seven_rounds,
    ),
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
        schedules.basic_size(t) <= 4 * schedules.top(t),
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
        regret.lemma_7, "a witness of any age", span(j) <= t - birth(j), t >= 1, _ROUND_1, basic
    ),
    _smaller(regret.theorem_8, 96, _ROUND_1, full),
    _smaller(regret.theorem_8_sharp, 24, _ROUND_1, full),
    _concludes(
        lower_bounds.proposition_9,
        "four times the lower bound",
        4 * _floor.args[0] <= _floor.args[1],
        {"n": 1},
        single_rounds,
    ),
    _concludes(
        lower_bounds.proposition_10,
        "a quarter of the piece",
        lower_bounds.item_1(power(y, lower_bounds.gamma) / 4),
        {"y": 16, "a": 0, "b": HALF},
    ),
    _without_R(dynamic.grid_lemma, _ROUND_1, newton),
    _without_R(dynamic.theorem_11, _ROUND_1, newton),
    _smaller(dynamic.theorem_11_rate, 1000, {}, newton),
    _without_R(dynamic.surrogate_theorem, _ROUND_1, surrogate),
    _smaller(dynamic.surrogate_rate, 1000, {}, surrogate),
    _smaller(dynamic.surrogate_interval, 2, _ROUND_1, surrogate),
    _smaller(experts.ons, 10, _ROUND_1, newton),
    _smaller(regret.lemma_12, 1000, _ROUND_1, newton),
    _smaller(regret.lemma_12_built_in, 1000, _ROUND_1, newton),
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
    _smaller(regret.lemma_16, 10, _ROUND_1 | {"t": 3}, full),
    _smaller(partitions.computed_bound, 2, _ROUND_1, basic),
    _smaller(partitions.computed_built_in_bound, 4, _ROUND_1, newton),
]
TWINS = {twin.of: twin for twin in _TWINS}
