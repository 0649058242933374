"""The vectors whose fields have values that the format allows, but that a program may not expect.

Each id begins with `fields`. They use no part that is sent only on request.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from ...arithmetic.rationals import ZERO
from ...arithmetic.vectors import scaled
from .drawing import ANY_MISTAKE, GameSpec, RandomSource, VectorSpec, written_out

_SQUARE = {"name": "box", "lower": [-1, -1], "upper": [1, 1]}
_TARGETS = [[2, "0.5"], ["1.5", -1], [-1, "-0.5"], [-2, 1], ["0.5", "0.25"], [1, -2], [0, 1]]
_QUADRATICS = [{"name": "quadratic", "z": z, "lambda": "0.5"} for z in _TARGETS]


def specs() -> Iterator[VectorSpec]:
    """The specification of each of these vectors, in the order of the file."""
    yield from _returns()
    yield from _constants()
    yield from _constant_losses()
    yield from _thin_domains()


def _returns() -> Iterator[VectorSpec]:
    """`log_wealth` asks only that r·x > 0 on the domain, so r may have entries of any sign."""

    def with_a_negative_entry(loss: Any, source: RandomSource) -> Any:
        return loss.but(r=(loss.r[0] + 3, -mpq(source.integer(1, 3), 10)))

    def sometimes_with_a_zero(loss: Any, source: RandomSource) -> Any:
        return loss.but(r=source.choice([loss.r, (ZERO, loss.r[1]), (loss.r[0], ZERO)]))

    def negated(loss: Any, _: RandomSource) -> Any:
        return loss.but(r=scaled(-1, loss.r))

    base = GameSpec("basic", "ogd", "box", ("log_wealth",), rounds=6, dimension=2, horizon=6)
    for algorithm, expert, domain in [
        ("basic", "ogd", "box"),
        ("full", "ogd-anytime", "ball"),
        ("exp-concave", "ons", "box"),
    ]:
        game = replace(base, algorithm=algorithm, expert=expert, domain=domain)
        game = replace(game, adjust_loss=with_a_negative_entry)
        yield VectorSpec(f"fields-negative-return-{algorithm}", "clamped-returns", game)
    with_zeros = replace(base, adjust_loss=sometimes_with_a_zero)
    yield VectorSpec("fields-zero-return", "padded-returns", with_zeros)
    all_negative = replace(base, adjust_loss=negated, shift=-4)
    yield VectorSpec("fields-negative-orthant", ANY_MISTAKE, all_negative)


def _constants() -> Iterator[VectorSpec]:
    """G, D, α, λ and ε are what the scenario says, however loose or long they are."""
    game = written_out("exp-concave", _SQUARE, _QUADRATICS, G=2, D=3)
    game["algorithm"]["alpha"] = "0.01"
    game["expert"] = {"name": "ons", "alpha": "0.03"}
    yield VectorSpec("fields-larger-expert-alpha", "smaller-alpha", game)

    loose = written_out("basic", _SQUARE, _QUADRATICS, G=40, D=25)
    yield VectorSpec("fields-loose-bounds", "derived-diameter", loose)

    # The steps land up to 100 from the simplex, far outside any fixed bracket of a bisection.
    simplex = {"name": "simplex", "dimension": 2}
    expert = {"name": "ogd-strongly-convex", "lambda": "0.01"}
    far_steps = written_out("basic", simplex, _QUADRATICS, expert=expert, G=2, D="1.5")
    yield VectorSpec("fields-small-lambda", ANY_MISTAKE, far_steps)

    # G and D are left to their defaults, which have over a hundred digits.
    many_digits = written_out("basic", _SQUARE, _QUADRATICS)
    yield VectorSpec("fields-many-digits", ANY_MISTAKE, many_digits)

    near_1 = GameSpec("full", "ogd", "box", ("linear",), rounds=10, dimension=1, epsilon="0.999")
    yield VectorSpec("fields-epsilon-near-1", "length-without-the-1", near_1)


def _constant_losses() -> Iterator[VectorSpec]:
    """A loss that is constant on the domain is valid, and its round counts like any other."""
    constant = [
        {"name": "linear", "g": [0, 0]},
        {"name": "absolute", "a": [0, 0], "y": 0},
        {"name": "logistic", "a": [0, 0], "y": -1},
    ]
    losses = [loss for pair in zip(_QUADRATICS, constant) for loss in pair] + _QUADRATICS[3:5]
    others = {"expert": {"name": "ogd-anytime"}, "G": 4, "D": 3}
    game = written_out("basic", _SQUARE, losses, **others)
    yield VectorSpec("fields-zero-rows", "age-skips-zero-gradients", game)

    # On the simplex, g·x is constant if g's entries are equal, so any α fits even a linear loss.
    simplex = {"name": "simplex", "dimension": 2}
    losses = [*_QUADRATICS[:2], {"name": "linear", "g": [1, 1]}, *_QUADRATICS[2:5]]
    game = written_out("exp-concave", simplex, losses, G=2, D="1.5")
    game["algorithm"]["alpha"] = "0.1"
    yield VectorSpec("fields-constant-linear-loss", ANY_MISTAKE, game)


def _thin_domains() -> Iterator[VectorSpec]:
    """Domains in which a point can move along one line only, or nearly so."""
    losses = ("squared", "logistic")
    interval = GameSpec("exp-concave", "ons", "ball", losses, rounds=10, dimension=1, horizon=10)
    yield VectorSpec("fields-ons-interval-ball", "no-projection", interval)

    segment = GameSpec("basic", "ogd-strongly-convex", "simplex", ("quadratic",), 8, dimension=2)
    segment = replace(segment, starts_at_bounds=True)
    yield VectorSpec("fields-two-point-simplex", "round-for-age", segment)

    sliver = {"name": "box", "lower": ["0.5", -1], "upper": ["0.500001", 1]}
    expert = {"name": "ons", "alpha": "0.1"}
    game = written_out("full", sliver, _QUADRATICS, expert=expert, G=2, D="2.1")
    yield VectorSpec("fields-thin-box", "euclidean-ons", game)
