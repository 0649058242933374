"""False twins: each proved statement, spoilt. Its own proof must be rejected for the twin."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any

from eflh_ref import Basic, Full
from eflh_ref.arithmetic.rationals import ONE

from ..checker.logic import Statement
from ..checker.terms import Term, eq, power, sqrt
from ..model import birth, births, decayed, mass
from ..notation import HALF, a, j, s, t, x, y
from ..statements import inequalities, limits, partitions, regret, schedules
from ..statements.inequalities import e, power_3_4, steepest, strength
from .counterexamples import BASIC, EXP_CONCAVE, FULL, uphill
from .evaluate import World
from .worlds import run_world, schedule_world


@dataclass(frozen=True)
class Twin:
    """`false` is `of` with one `change`. It fails at `values` in `world`, so it is truly false."""

    of: Statement
    change: str
    false: Statement
    values: Mapping[str, Any]
    world: Callable[[], World] = field(default=dict)


def _run(algorithm: dict[str, str]) -> World:
    constants: dict[Any, Any] = {
        regret.C: 4,
        partitions.cost: lambda s, t: t - s + 1,
        partitions.cut: lambda n: 4 * n,
        **dict.fromkeys((partitions.P, partitions.c, partitions.E), 0),
    }
    return run_world(uphill(algorithm), [(ONE,)]) | constants


_basic, _full, _exp_concave = (partial(_run, one) for one in (BASIC, FULL, EXP_CONCAVE))
_ROUND_1 = {"s": 1, "t": 1, "u": 1}


def _concludes(of: Statement, change: str, conclusion: Term, *case: Any) -> Twin:
    return Twin(of, change, replace(of, conclusion=conclusion), *case)


def _smaller(of: Statement, divisor: int, *case: Any) -> Twin:
    left, right = of.conclusion.args
    return _concludes(of, f"the bound divided by {divisor}", left <= right / divisor, *case)


def _assumes(of: Statement, change: str, old: Term, new: Term, *case: Any) -> Twin:
    hypotheses = [new if h == old else h for h in of.hypotheses]
    return Twin(of, change, replace(of, hypotheses=hypotheses), *case)


_total = mass(t, births(t))
algorithm_1 = _concludes(
    regret.algorithm_1, "the weights sum to 1", eq(_total, 1), {"t": 1}, _basic
)
algorithm_2 = _concludes(regret.algorithm_2, "the weights sum to 1", eq(_total, 1), {"t": 1}, _full)
algorithm_3 = _concludes(
    regret.algorithm_3, "the weights sum to 1/2", eq(_total, HALF), {"t": 1}, _exp_concave
)
definition_1 = _assumes(
    inequalities.strong_convexity_gives_exp_concavity,
    "2λ/G² in place of λ/G²",
    a * steepest**2 <= strength,
    a * steepest**2 <= 2 * strength,
    {"lambda": 1, "G": 1, "gap": 2, "tilt": 1, "fm": 0, "f0": 3 * HALF, "f1": -HALF, "a": 2},
)
definition_2 = _concludes(
    regret.mixture_step,
    "no weight above 1/10",
    decayed(j, t) <= Fraction(1, 10),
    {"j": 1, "t": 1},
    _exp_concave,
)
theorem_3 = _smaller(regret.theorem_3, 72, _ROUND_1, _basic)
lemma_4 = _concludes(
    schedules.lemma_4,
    "an age of √(t − s), not half of it",
    birth(schedules.basic_witness(s, t)) <= t - sqrt(t - s),
    {"s": 4, "t": 34},
    partial(schedule_world, Basic(), 34),
)
lemma_5 = _concludes(
    schedules.lemma_5,
    "one expert fewer",
    schedules.basic_size(t) <= 4 * schedules.top(t),
    {"t": 7, "k": 2},
    partial(schedule_world, Basic(), 7),
)
lemma_6 = _concludes(
    inequalities.lemma_6,
    "1 in place of 6",
    inequalities.basic_split(sqrt(x) / 2, constant=1) <= power_3_4(x),
    {"x": 1},
)
lemma_7 = _assumes(regret.lemma_7, "s = t allowed", s < t, s <= t, _ROUND_1, _basic)
theorem_8 = _smaller(regret.theorem_8, 96, _ROUND_1, _full)
proposition_9 = _concludes(
    limits.proposition_9,
    "four times the lower bound",
    4 * limits.proposition_9.conclusion.args[0] <= limits.proposition_9.conclusion.args[1],
    {"n": 1},
    lambda: {limits.C1: 1, limits.C2: 1, limits.root: 2, limits.R: lambda n: n},
)
proposition_10 = _concludes(
    limits.proposition_10,
    "a quarter of the piece",
    limits.item_1(power(y, limits.gamma) / 4),
    {"y": 16, "a": 0, "b": HALF},
)
theorem_11 = Twin(
    partitions.theorem_11,
    "without Proposition 13",
    replace(partitions.theorem_11, given=[regret.logarithmic_expert]),
    {},
    _exp_concave,
)
lemma_12 = _smaller(regret.lemma_12, 1000, _ROUND_1, _exp_concave)
lemma_14 = _concludes(
    inequalities.lemma_14,
    "2 in place of 8",
    2 * power(x - power(x, 1 - e) / 2, (1 + e) / 2) + power(x / 2, (1 - e) / 2)
    <= 2 * power(x, (1 + e) / 2),
    {"x": 1, "e": 0},
)
lemma_15 = _assumes(
    schedules.lemma_15,
    "t − s = 1 allowed",
    t - s >= 2,
    t - s >= 1,
    {"s": 2, "t": 3},
    partial(schedule_world, Full("1/4"), 4),
)
lemma_16 = _smaller(regret.lemma_16, 10, {"s": 1, "t": 3, "u": 1}, _full)
computed_bound = _smaller(partitions.computed_bound, 2, _ROUND_1, _basic)
