"""Wrong learners that read the paper well, but compute it badly.

They cut an iteration short, run out of room, or mishandle very large or very small numbers. None
of them shows in an ordinary game.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import gmpy2
from gmpy2 import mpq

from ...arithmetic.rationals import ONE, ZERO, Matrix, Number, Vector
from ...arithmetic.rounding import Arithmetic
from ...arithmetic.vectors import apply, diagonal, dot, matrix_sum, minus, norm_squared, scaled
from ...paper.algorithm_3 import Algorithm3
from ...paper.experts import Expert, NewtonStep, descend
from ...paper.lifespans import Life, levels_up_to
from ...paper.state import OnlineAlgorithm
from ...setting.domains import Ball, Simplex, bounding_box
from ...setting.game import Game, Loss
from ...setting.losses import Logistic, Quadratic, Squared
from ...setting.projections import onto_polytope
from .mistake import ALGORITHM_1, ALGORITHM_3, ALGORITHMS_1_AND_2, ALGORITHMS_2_AND_3, Mistake
from .rules import (
    Rule,
    WrongNewtonStep,
    changed_experts,
    changed_gradients,
    changed_levels,
    changed_lives,
    changed_values,
    changed_weighing,
)

_PADDING = mpq(1, 10**12)  # a small constant that a program adds "for safety"
_LARGEST_INT32 = 2**31 - 1
_BINARY32_BITS = 24
_BINARY64_BITS = 53
_EXP_UNDERFLOWS_FROM = 745  # In binary64, exp(−x) is 0 for any larger x.


def _rounded(q: Number, bits: int) -> Number:
    """The float with this many significant bits that is nearest to q."""
    return mpq(gmpy2.mpfr(mpq(q), bits))


def _never_freeing(game: Game, y: Vector, A: Matrix) -> Vector:
    """ONS's projection, with each coordinate held at any bound that the nearest point meets."""
    if isinstance(game.domain, Ball):
        return game.project_in_norm(y, A)
    nearest = game.project(y)
    box = bounding_box(game.domain, game.arithmetic)
    is_simplex = isinstance(game.domain, Simplex)
    lower = list(box.lower)
    upper = [2 * ONE] * len(y) if is_simplex else list(box.upper)  # A simplex never meets 2.
    for i, entry in enumerate(nearest):
        if entry in (lower[i], upper[i]):
            lower[i] = upper[i] = entry
    x = onto_polytope(y, A, nearest, tuple(lower), tuple(upper), is_simplex, game.arithmetic)
    return game.project(x)


def _projection_by_gradient_steps(steps: int, curvature: Callable[[Matrix], Number]) -> Rule:
    """ONS projects by a fixed number of gradient steps, each of size 1/curvature(A)."""

    def project(game: Game, y: Vector, A: Matrix) -> Vector:
        x = game.project(y)
        if x == y:
            return x
        size = 1 / curvature(A)
        for _ in range(steps):
            x = game.project(descend(x, size, apply(A, minus(x, y))))
        return x

    return changed_experts(lambda expert: WrongNewtonStep(expert, project))


def _trace(A: Matrix) -> Number:
    return sum(row[i] for i, row in enumerate(A))


def _largest_row_sum(A: Matrix) -> Number:
    return max(sum(map(abs, row)) for row in A)


class _RoomFor64(OnlineAlgorithm):
    """Only the 64 oldest experts are kept."""

    def play(self) -> None:
        self.S = self.S[:64]
        super().play()


def _only_32_coordinates(loss: Loss, x: Vector, g: Vector) -> Vector:
    return tuple(entry if i < 32 else ZERO for i, entry in enumerate(g))


def _wrapped_lifespan(life: Life) -> Life:
    is_negative_in_32_bits = life.lifespan & 2**31
    return life._replace(lifespan=1) if is_negative_in_32_bits else life


def _levels_from_single_precision(_: dict[int, int], setup: Any) -> dict[int, int]:
    epsilon = _rounded(setup.algorithm.epsilon, _BINARY32_BITS)
    return levels_up_to(setup.horizon, epsilon, setup.algorithm.levels == "distinct")


class _PaddedSum(OnlineAlgorithm):
    """The play is divided by a little more than the sum of the weights."""

    def play(self) -> None:
        super().play()
        W = self.game.arithmetic.total([j.w for j in self.S])
        self.x = scaled(W / (W + _PADDING), self.x)


def _with_padded_matrix(expert: NewtonStep) -> NewtonStep:
    return replace(expert, A=matrix_sum(expert.A, diagonal(_PADDING, len(expert.x))))


@dataclass
class _IgnoresSmallSteps:
    """An expert that takes a very short step for no step at all."""

    expert: Expert

    @property
    def x(self) -> Vector:
        return self.expert.x

    def after(self, loss: Loss) -> "_IgnoresSmallSteps":
        moved = self.expert.after(loss)
        if norm_squared(minus(moved.x, self.x)) < _PADDING**2:
            return self
        return _IgnoresSmallSteps(moved)


def _expanded_square(loss: Quadratic | Squared, x: Vector, arithmetic: Arithmetic) -> Number:
    """The loss, with ‖u − v‖² summed from three terms that are each rounded to binary64."""
    if isinstance(loss, Quadratic):
        factor = loss.lambda_ / 2
        u, v = x, loss.z
    else:
        factor = ONE
        u, v = (dot(loss.a, x),), (loss.y,)
    terms = (norm_squared(u), -2 * dot(u, v), norm_squared(v))
    return factor * sum(_rounded(term, _BINARY64_BITS) for term in terms)


def _with_clamped_margin(loss: Logistic, x: Vector, arithmetic: Arithmetic) -> Number:
    clamped = max(-700 * ONE, min(dot(loss.a, x), 700 * ONE))
    return loss.phi(clamped, arithmetic)


def _without_its_tail(loss: Logistic, x: Vector, arithmetic: Arithmetic) -> Number:
    """The logistic loss, of which a small value keeps only the bits that survive adding 1."""
    value = loss.value(x, arithmetic)
    return value if value > 1 else _rounded(1 + value, _BINARY64_BITS) - 1


def _unless_it_underflows(running: Algorithm3, play_loss: Number, own_loss: Number) -> Number:
    return play_loss if running.alpha * own_loss > _EXP_UNDERFLOWS_FROM else own_loss


def _with_clamped_exponent(running: Algorithm3, play_loss: Number, own_loss: Number) -> Number:
    return min(own_loss, play_loss + 100 / running.alpha)


class _WeightsBoundedBelow(OnlineAlgorithm):
    """Every weight is raised to at least 10⁻³⁰."""

    def play(self) -> None:
        least = self.game.arithmetic.weight(mpq(1, 10**30))
        for j in self.S:
            j.w = max(j.w, least)
        super().play()


MISTAKES = [
    Mistake(
        "bound-never-freed",
        "ONS's projection keeps every bound that the Euclidean one meets",
        experts=("ons",),
        rule=changed_experts(lambda expert: WrongNewtonStep(expert, _never_freeing)),
    ),
    Mistake(
        "projection-cut-short",
        "ONS's projection stops after 60 gradient steps of 1/trace, too few in many dimensions",
        experts=("ons",),
        rule=_projection_by_gradient_steps(60, _trace),
    ),
    Mistake(
        "projection-for-a-round-matrix",
        "ONS's projection stops after 20 long gradient steps, too few once A is skewed",
        experts=("ons",),
        rule=_projection_by_gradient_steps(20, _largest_row_sum),
    ),
    Mistake("room-for-64-experts", "no expert is born while 64 are alive", rule=_RoomFor64),
    Mistake(
        "room-for-32-levels",
        "the levels past the 32nd are left out",
        ALGORITHMS_2_AND_3,
        schedule=changed_levels(lambda levels, _: dict(list(levels.items())[:32])),
    ),
    Mistake(
        "room-for-32-coordinates",
        "the coordinates past the 32nd get no gradient",
        rule=changed_gradients(_only_32_coordinates),
    ),
    Mistake(
        "horizon-in-32-bits",
        "the horizon is cut to 2³¹ − 1",
        game=lambda correct: replace(correct, T=min(correct.T, _LARGEST_INT32)),
        schedule=lambda _, setup: setup.algorithm.schedule(min(setup.horizon, _LARGEST_INT32)),
    ),
    Mistake(
        "lifespan-in-32-bits",
        "a lifespan past 2³¹ wraps round, and its expert dies at once if that is negative",
        ALGORITHMS_2_AND_3,
        schedule=changed_lives(_wrapped_lifespan),
    ),
    Mistake(
        "single-precision-levels",
        "l_k is decided from ε in single precision",
        ALGORITHMS_2_AND_3,
        schedule=changed_levels(_levels_from_single_precision),
    ),
    Mistake(
        "padded-sum",
        "10⁻¹² is added to the sum of the weights",
        ALGORITHMS_1_AND_2,
        rule=_PaddedSum,
    ),
    Mistake(
        "padded-gradient-bound",
        "10⁻¹² is added to G",
        game=lambda correct: replace(correct, G=correct.G + _PADDING),
    ),
    Mistake(
        "padded-matrix",
        "10⁻¹² is added to the diagonal of ONS's matrix",
        experts=("ons",),
        rule=changed_experts(_with_padded_matrix),
    ),
    Mistake(
        "small-steps-ignored",
        "a step shorter than 10⁻¹² is not taken",
        rule=changed_experts(_IgnoresSmallSteps),
    ),
    Mistake(
        "expanded-square",
        "(u − v)² is found as u² − 2·u·v + v² in binary64, which cancels far from 0",
        rule=changed_values((Quadratic, Squared), _expanded_square),
    ),
    Mistake(
        "clamped-margin",
        "the logistic loss's margin is clamped to ±700, against overflow",
        rule=changed_values(Logistic, _with_clamped_margin),
    ),
    Mistake(
        "lost-tail",
        "the logistic loss adds 1 to exp(−margin) in binary64, and so loses a small loss",
        rule=changed_values(Logistic, _without_its_tail),
    ),
    Mistake(
        "underflowing-weights",
        "the weights stay as they are when exp(−α·loss) underflows",
        ALGORITHM_3,
        rule=changed_weighing(_unless_it_underflows),
    ),
    Mistake(
        "clamped-exponent",
        "no weight falls by more than exp(−100) in a round",
        ALGORITHM_3,
        rule=changed_weighing(_with_clamped_exponent),
    ),
    Mistake("floored-weights", "no weight falls below 10⁻³⁰", rule=_WeightsBoundedBelow),
    Mistake(
        "no-level-4",
        "no expert lives longer than 512 rounds",
        ALGORITHM_1,
        schedule=changed_lives(
            lambda life: Life(life.born, 3, 512, 512) if life.level > 3 else life
        ),
    ),
]
