"""Wrong learners that read the paper well, and go wrong only far from the ordinary game."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import gmpy2
from gmpy2 import mpq

from ...arithmetic.rationals import ONE, ZERO, Matrix, Number, Vector
from ...arithmetic.rounding import Arithmetic
from ...arithmetic.vectors import apply, diagonal, dot, matrix_sum, minus, norm_squared, scaled
from ...paper.algorithm_3 import Algorithm3
from ...paper.experts import Expert, descend
from ...paper.lifespans import Life, levels_up_to
from ...paper.state import OnlineAlgorithm
from ...setting.domains import Ball, Simplex, bounding_box
from ...setting.game import Game
from ...setting.losses import Logistic, Loss, Pinball, Quadratic, Squared
from ...setting.projections import onto_polytope
from ...variants.surrogate import SurrogateReduction
from .mistake import (
    BASIC,
    EXP_CONCAVE,
    LEVELLED,
    MULTIPLICATIVE,
    Mistake,
    each_expert,
    each_life,
    relevelled,
)
from .parts import WrongNewton, gradient_rule, loss_rule, value_rule, weighing_rule

_PAD = mpq(1, 10**12)


def _in_bits(q: Number, bits: int) -> Number:
    return mpq(gmpy2.mpfr(mpq(q), bits))


def _never_freeing(game: Game, y: Vector, A: Matrix) -> Vector:
    if isinstance(game.domain, Ball):
        return game.project_in_norm(y, A)
    x, box = game.project(y), bounding_box(game.domain, game.arithmetic)
    keeps_sum = isinstance(game.domain, Simplex)
    walls = zip(x, box.lower, (2 * ONE,) * len(x) if keeps_sum else box.upper)
    lower, upper = zip(*((c, c) if c in ends else ends for c, *ends in walls))
    return game.project(onto_polytope(y, A, x, lower, upper, keeps_sum, game.arithmetic))


def _cut_short(steps: int, steepest: Callable[[Matrix], Number]) -> type[OnlineAlgorithm]:
    def project(game: Game, y: Vector, A: Matrix) -> Vector:
        x, size = game.project(y), 1 / steepest(A)
        for _ in range(0 if x == y else steps):
            x = game.project(descend(x, size, apply(A, minus(x, y))))
        return x

    return each_expert(lambda e: WrongNewton(e, project))


class _FixedRoom(OnlineAlgorithm):
    def play(self) -> None:
        self.S = self.S[:64]
        super().play()


class _PaddedSum(OnlineAlgorithm):
    def play(self) -> None:
        super().play()
        W = self.game.arithmetic.total([j.w for j in self.S])
        self.x = scaled(W / (W + _PAD), self.x)


@dataclass
class _Idle:
    inner: Expert
    x: Vector

    def after(self, loss: Loss) -> "_Idle":
        moved = self.inner.after(loss)
        return self if norm_squared(minus(moved.x, self.x)) < _PAD**2 else _Idle(moved, moved.x)


def _expanded(f: Quadratic | Squared, x: Vector, arithmetic: Arithmetic) -> Number:
    size, u, v = (
        (f.lambda_ / 2, x, f.z) if isinstance(f, Quadratic) else (1, (dot(f.a, x),), (f.y,))
    )
    terms = (norm_squared(u), -2 * dot(u, v), norm_squared(v))
    return size * sum(_in_bits(term, 53) for term in terms)


def _clamped(f: Logistic, x: Vector, arithmetic: Arithmetic) -> Number:
    return f.phi(max(-700 * ONE, min(dot(f.a, x), 700 * ONE)), arithmetic)


def _without_its_tail(f: Logistic, x: Vector, arithmetic: Arithmetic) -> Number:
    value = f.value(x, arithmetic)
    return value if value > 1 else _in_bits(1 + value, 53) - 1


def _unless_it_underflows(running: Algorithm3, play_loss: Number, own_loss: Number) -> Number:
    return play_loss if running.alpha * own_loss > 745 else own_loss


def _with_clamped_exponent(running: Algorithm3, play_loss: Number, own_loss: Number) -> Number:
    return min(own_loss, play_loss + 100 / running.alpha)


class _Floored(OnlineAlgorithm):
    def play(self) -> None:
        least = self.game.arithmetic.weight(mpq(1, 10**30))
        for j in self.S:
            j.w = max(j.w, least)
        super().play()


class _Uncorrected(SurrogateReduction):
    def outward_part_removed(self, g: Vector) -> Vector:
        return g


class _Unreduced(SurrogateReduction):
    def surrogate_loss(self, loss: Loss) -> Loss:
        return loss


CORNERS = [
    Mistake(
        "bound-never-freed",
        "ONS's projection keeps every bound that the Euclidean one meets",
        experts=("ons",),
        rule=each_expert(lambda e: WrongNewton(e, _never_freeing)),
    ),
    Mistake(
        "projection-cut-short",
        "ONS's projection stops after 60 gradient steps of 1/trace, too few in many dimensions",
        experts=("ons",),
        rule=_cut_short(60, lambda A: sum(row[i] for i, row in enumerate(A))),
    ),
    Mistake(
        "projection-for-a-round-matrix",
        "ONS's projection stops after 20 long gradient steps, too few once A is skewed",
        experts=("ons",),
        rule=_cut_short(20, lambda A: max(sum(map(abs, row)) for row in A)),
    ),
    Mistake("room-for-64-experts", "no expert is born while 64 are alive", rule=_FixedRoom),
    Mistake(
        "room-for-32-levels",
        "the levels past the 32nd are left out",
        LEVELLED,
        schedule=relevelled(lambda levels, _: dict(list(levels.items())[:32])),
    ),
    Mistake(
        "room-for-32-coordinates",
        "the coordinates past the 32nd get no gradient",
        rule=gradient_rule(lambda _, g: g[:32] + (ZERO,) * (len(g) - 32)),
    ),
    Mistake(
        "horizon-in-32-bits",
        "the horizon is cut to 2³¹ − 1",
        game=lambda right: replace(right, T=min(right.T, 2**31 - 1)),
        schedule=lambda right, p: p.algorithm.schedule(min(p.horizon, 2**31 - 1)),
    ),
    Mistake(
        "lifespan-in-32-bits",
        "a lifespan past 2³¹ wraps round, and its expert dies at once if that is negative",
        LEVELLED,
        schedule=each_life(
            lambda life: life._replace(lifespan=1) if life.lifespan & 2**31 else life
        ),
    ),
    Mistake(
        "single-precision-levels",
        "l_k is decided from ε in single precision",
        LEVELLED,
        schedule=relevelled(
            lambda _, p: levels_up_to(
                p.horizon, _in_bits(p.algorithm.epsilon, 24), p.algorithm.levels == "distinct"
            )
        ),
    ),
    Mistake(
        "padded-sum", "10⁻¹² is added to the sum of the weights", MULTIPLICATIVE, rule=_PaddedSum
    ),
    Mistake(
        "padded-gradient-bound",
        "10⁻¹² is added to G",
        game=lambda right: replace(right, G=right.G + _PAD),
    ),
    Mistake(
        "padded-matrix",
        "10⁻¹² is added to the diagonal of ONS's matrix",
        experts=("ons",),
        rule=each_expert(lambda e: replace(e, A=matrix_sum(e.A, diagonal(_PAD, len(e.x))))),
    ),
    Mistake(
        "small-steps-ignored",
        "a step shorter than 10⁻¹² is not taken",
        rule=each_expert(lambda e: _Idle(e, e.x)),
    ),
    Mistake(
        "expanded-square",
        "(u − v)² is found as u² − 2·u·v + v² in binary64, which cancels far from 0",
        rule=value_rule((Quadratic, Squared), _expanded),
    ),
    Mistake(
        "clamped-margin",
        "the logistic loss's margin is clamped to ±700, against overflow",
        rule=value_rule((Logistic,), _clamped),
    ),
    Mistake(
        "lost-tail",
        "the logistic loss adds 1 to exp(−margin) in binary64, and so loses a small loss",
        rule=value_rule((Logistic,), _without_its_tail),
    ),
    Mistake(
        "underflowing-weights",
        "the weights stay as they are when exp(−α·loss) underflows",
        EXP_CONCAVE,
        rule=weighing_rule(_unless_it_underflows),
    ),
    Mistake(
        "clamped-exponent",
        "no weight falls by more than exp(−100) in a round",
        EXP_CONCAVE,
        rule=weighing_rule(_with_clamped_exponent),
    ),
    Mistake("floored-weights", "no weight falls below 10⁻³⁰", rule=_Floored),
    Mistake(
        "no-level-4",
        "no expert lives longer than 512 rounds",
        BASIC,
        schedule=each_life(lambda life: Life(life.born, 3, 512, 512) if life.level > 3 else life),
    ),
    Mistake(
        "uncorrected-gradient",
        "the surrogate keeps the part of the gradient that leads out of the domain",
        ("surrogate",),
        rule=_Uncorrected,
    ),
    Mistake(
        "no-stand-in",
        "the surrogate's experts see the loss itself",
        ("surrogate",),
        rule=_Unreduced,
    ),
    Mistake(
        "ignored-ridge",
        "a loss's ridge is left out",
        rule=loss_rule(lambda _, f: f.but(ridge=ZERO)),
    ),
    Mistake(
        "mirrored-quantile",
        "the pinball loss takes 1 − quantile for its quantile",
        rule=loss_rule(
            lambda _, f: f.but(quantile=1 - f.quantile) if isinstance(f, Pinball) else f
        ),
    ),
]
