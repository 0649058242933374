"""Real values that meet each claimed statement's hypotheses, so that none is true of nothing."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from typing import Any

from eflh_ref import Scenario
from eflh_ref.arithmetic.rationals import ONE

from ..checker.logic import Statement, name_of
from ..checker.terms import free_variables
from ..model import T
from ..notation import HALF
from ..statements import dynamic, experts, kink, lower_bounds, partitions, regret
from .counterexamples import BASIC, EXP_CONCAVE, FULL, uphill
from .evaluate import Evaluator, Interpretation, Uninterpreted
from .interpretations import interpret_run
from .model_to_code import assignments

_CURVED = {"name": "ogd-strongly-convex", "lambda": 2}


def _run(algorithm: dict[str, Any], expert: dict[str, Any] | None = None) -> Interpretation:
    curved = expert is _CURVED or "lambda" in algorithm
    return interpret_run(uphill(algorithm, expert=expert), [(ONE,)]) | {
        experts.C: experts.strongly_convex_constant if curved else experts.newton_constant,
        dynamic.R: regret.exp_concave_bound(T),
        dynamic.H: 2,
        partitions.cost: lambda s, t: t - s + 1,
        partitions.cut: lambda n: 4 * n,
        partitions.M: 1,
        partitions.block_length: 4,
    }


@cache
def seven_rounds() -> Interpretation:
    """Algorithm 1 on one linear loss, up to the shortest horizon at which Theorem 3 is tight."""
    scenario = uphill(BASIC)
    setup = replace(scenario.setup, horizon=7)
    return interpret_run(Scenario(setup, (scenario.losses[0],) * 7), [(ONE,)])


def one_piece(rounds: int, anchor: Fraction) -> Interpretation:
    return {T: rounds, partitions.M: 1, partitions.cut: lambda n: n * rounds, kink.anchor: anchor}


def _long_kink(T: int = 10**9) -> Interpretation:
    def at_zero(x: Fraction, t: int) -> Fraction:  # the sums of t and of t², in closed form
        return Fraction(t * (t + 1), 2 * T) + Fraction(t * (t + 1) * (2 * t + 1), 12 * T * T)

    return {**one_piece(T, Fraction(0)), kink.kink_sum: at_zero}


def single_rounds() -> Interpretation:
    return {
        lower_bounds.C1: 1,
        lower_bounds.C2: 1,
        lower_bounds.root: 2,
        lower_bounds.R: lambda n: n,
        lower_bounds.piece: 1,
    }


basic, full, newton = (cache(partial(_run, one)) for one in (BASIC, FULL, EXP_CONCAVE))
surrogate = cache(partial(_run, {"name": "surrogate", "epsilon": "1/4", "lambda": 2}))
_WORLDS: dict[str, Callable[[], Interpretation]] = {
    "": dict,
    "a run of Algorithm 1": basic,
    "seven rounds of Algorithm 1 on the loss x over [1, 2]": seven_rounds,
    "a run of Algorithm 2": full,
    "a run of Algorithm 3 with ons": newton,
    "a run of the surrogate": surrogate,
    "a run with ogd-anytime": cache(partial(_run, BASIC, {"name": "ogd-anytime"})),
    "pieces of one round": single_rounds,
    "one piece of 10⁹ rounds": _long_kink,
}
_WHOLE: dict[str, Any] = {
    "s": 1,
    "t": 4,
    "j": 1,
    "k": 2,
    "m": 1,
    "n": 4,
    "u": (1,),
    "e": HALF,
    "p": HALF,
}
_VALUES: list[dict[str, Any]] = [
    {"x": 4, "y": 2, "z": 3, "a": 0, "b": HALF, "c": 1, "r": 2, "T": 100},
    {"x": Fraction(1, 8), "y": 16, "z": HALF, "a": 0, "b": HALF, "c": Fraction(1, 8)},
    {"lambda": 1, "G": 1, "gap": 2, "tilt": 0, "fm": 0, "f0": 1, "f1": 1, "a": 1, "c": 1},
]
_POINTS = [(1,), (3 * HALF,), (2,)]
_SAMPLED: dict[str, Any] = {name: range(1, 5) for name in "stjmn"} | dict.fromkeys("uXY", _POINTS)


def meets(statement: Statement, world: Interpretation, values: Mapping[str, Any]) -> bool:
    """The hypotheses hold. A `given` is a "for all", so it is tried on a few rounds and points."""
    on = Evaluator(world)
    return on.judge(statement, **values)[0] is True and all(
        on.at(given.formula, **sample)
        for given in statement.given
        for sample in assignments(given.formula, _SAMPLED)
    )


def example_of(statement: Statement) -> str | None:
    """In words, or None if there is none. Its conclusion is evaluated too."""
    names = [name_of(v) for v in free_variables(statement.formula)]
    for words, world in _WORLDS.items():
        for values in (_WHOLE | some for some in _VALUES if set(names) <= {*_WHOLE, *some}):
            try:
                if meets(statement, world(), values):
                    if Evaluator(world()).at(statement.conclusion, **values) is False:
                        return None
                    shown = (f"{n} = {values[n][0] if n == 'u' else values[n]}" for n in names)
                    return ", ".join(filter(None, [words, *shown]))
            except Uninterpreted:
                break
    return None
