"""Values that meet each claimed statement's hypotheses, so that none is vacuously true."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from typing import Any

from eflh_ref import Box, Quadratic, Scenario
from eflh_ref.arithmetic.rationals import ONE

from .. import model
from ..checker.logic import Statement, name_of
from ..checker.terms import free_variables
from ..model import T
from ..notation import HALF
from ..statements import experts, grid, kink, lower_bounds, partitions, regret
from .counterexamples import BASIC, EXP_CONCAVE, FULL, four_rounds
from .evaluate import Evaluator, Interpretation, Uninterpreted, assignments
from .interpretations import interpret_run


def _run(algorithm: dict[str, Any], expert: dict[str, Any] | None = None) -> Interpretation:
    """A run of four rounds against the comparator 1, with values for the statements' constants."""
    is_strongly_convex = "lambda" in algorithm
    constant = experts.strongly_convex_constant if is_strongly_convex else experts.newton_constant
    return interpret_run(four_rounds(algorithm, expert=expert), [(ONE,)]) | {
        experts.C: constant,
        grid.R: regret.exp_concave_bound(T),
        grid.H: 2,
        partitions.cost: lambda s, t: t - s + 1,
        partitions.cut: lambda n: 4 * n,
        partitions.M: 1,
        partitions.block_length: 4,
    }


basic_run = cache(partial(_run, BASIC))
anytime_run = cache(partial(_run, BASIC, {"name": "ogd-anytime"}))
full_run = cache(partial(_run, FULL))
newton_run = cache(partial(_run, EXP_CONCAVE))
surrogate_run = cache(partial(_run, {"name": "surrogate", "epsilon": "1/4", "lambda": 2}))


@cache
def seven_rounds() -> Interpretation:
    """Algorithm 1 on one linear loss, up to the shortest horizon at which Theorem 3 is tight."""
    scenario = four_rounds(BASIC)
    setup = replace(scenario.setup, horizon=7)
    return interpret_run(Scenario(setup, (scenario.losses[0],) * 7), [(ONE,)])


def half_a_square() -> Interpretation:
    """The loss x²/2 on [0, 1], which has λ = G = 1, and is α-exp-concave only up to α = 1."""
    constants = {model.expert: 3, model.lam: 1, model.G: 1, model.alpha: 1}
    return {**constants, model.domain: Box([0], [1]), model.loss: lambda t: Quadratic([0], 1)}


def one_piece(rounds: int, anchor: Fraction) -> Interpretation:
    """The drifting kink's game as a single piece, which is played at the fixed point `anchor`."""
    return {T: rounds, partitions.M: 1, partitions.cut: lambda n: n * rounds, kink.anchor: anchor}


def _one_long_piece() -> Interpretation:
    """A single piece of 10⁹ rounds, played at 0. It is too long to add up round by round."""
    rounds = 10**9

    def loss_at_zero(x: Fraction, t: int) -> Fraction:
        sum_of_rounds = Fraction(t * (t + 1), 2)
        sum_of_squares = Fraction(t * (t + 1) * (2 * t + 1), 6)
        return sum_of_rounds / rounds + sum_of_squares / (2 * rounds**2)

    return {**one_piece(rounds, Fraction(0)), kink.kink_sum: loss_at_zero}


def single_rounds() -> Interpretation:
    """A solution of Proposition 9's recursion, in which every piece is one round and costs 1."""
    return {
        lower_bounds.C1: 1,
        lower_bounds.C2: 1,
        lower_bounds.root: 2,
        lower_bounds.R: lambda n: n,
        lower_bounds.piece: 1,
    }


# `example_of` tries each of these, under the words that a proof's page describes it with.
_INTERPRETATIONS: dict[str, Callable[[], Interpretation]] = {
    "": dict,  # A statement about numbers alone needs no interpretation.
    "a run of Algorithm 1": basic_run,
    "seven rounds of Algorithm 1 on the loss x over [1, 2]": seven_rounds,
    "a run of Algorithm 2": full_run,
    "a run of Algorithm 3 with ons": newton_run,
    "a run of the surrogate": surrogate_run,
    "a run with ogd-anytime": anytime_run,
    "pieces of one round": single_rounds,
    "one piece of 10⁹ rounds": _one_long_piece,
}
# With each, it tries the common values together with each set of further ones.
_COMMON_VALUES: dict[str, Any] = {
    "s": 1,
    "t": 4,
    "j": 1,
    "k": 2,
    "m": 1,
    "n": 4,
    "u": (1,),
    "X": (2,),
    "Y": (1,),
    "theta": Fraction(1, 5),  # This is γ in the runs, whose ε is 1/4.
    "e": HALF,
    "p": HALF,
}
_FURTHER_VALUES: list[dict[str, Any]] = [
    {"x": 4, "y": 2, "z": 3, "a": 0, "b": HALF, "c": 1, "r": 2, "T": 100},
    {"x": Fraction(1, 8), "y": 16, "z": HALF, "a": 0, "b": HALF, "c": Fraction(1, 8)},
    {"a": 1, "c": 1},
]
# The values at which a "for all" hypothesis is tried.
_SAMPLES: dict[str, Any] = {
    **dict.fromkeys(["s", "t", "j", "m", "n"], range(1, 5)),
    **dict.fromkeys(["u", "X", "Y"], ((1,), (3 * HALF,), (2,))),
}


def meets(statement: Statement, interpretation: Interpretation, values: Mapping[str, Any]) -> bool:
    """Whether the statement's hypotheses hold when its variables have these `values`.

    A `given` is itself a "for all", so it is only tried on a few rounds and points.
    """
    evaluator = Evaluator(interpretation)
    met, _ = evaluator.judge(statement, **values)
    return met is True and all(
        evaluator.at(given.formula, **sample)
        for given in statement.given
        for sample in assignments(given.formula, _SAMPLES)
    )


def example_of(statement: Statement) -> str | None:
    """Describe values that meet the statement's hypotheses.

    The result is None if no such values are found, or if the conclusion is false at them.
    """
    names = [name_of(variable) for variable in free_variables(statement.formula)]
    all_values = [_COMMON_VALUES | further for further in _FURTHER_VALUES]
    candidates = [values for values in all_values if set(names) <= set(values)]
    for words, interpret in _INTERPRETATIONS.items():
        for values in candidates:
            try:
                if not meets(statement, interpret(), values):
                    continue
                holds = Evaluator(interpret()).at(statement.conclusion, **values)
            except Uninterpreted:
                break
            if holds is False:
                return None
            equations = [_equation(name, values[name]) for name in names]
            return ", ".join([words, *equations] if words else equations)
    return None


def _equation(name: str, value: Any) -> str:
    """The text "name = value". A point in one dimension is written as a number."""
    return f"{name} = {value[0] if isinstance(value, tuple) else value}"
