"""A game against an adversary: how its targets become losses, and the loop over the rounds."""

from collections.abc import Callable, Iterator
from functools import cache
from random import Random
from typing import Any, NamedTuple, Protocol

from ..arithmetic.exact import from_float
from ..arithmetic.rationals import ONE, Number, Vector
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import dot, minus, norm_squared, plus, scaled
from ..errors import unknown
from ..learner.setup import Setup
from ..setting.game import Domain, Loss
from ..setting.losses import Absolute, Linear, Quadratic, Squared
from .targets import Adversary, View

LOSSES = ("linear", "absolute", "quadratic", "squared")
# An irrational root is rounded down by far more than a float's error. So a learner that is sent
# floats still finds each target inside the domain, and each gradient within G.
_ROUNDING_DOWN = Unrounded(bits=32)


class Diameter:
    """A segment across the domain, from the position −1 at `low` to 1 at `high`."""

    def __init__(self, low: Vector, high: Vector) -> None:
        self._center = scaled(ONE / 2, plus(low, high))
        self._half = minus(high, self._center)
        self._radius_squared = norm_squared(self._half)

    def point(self, position: Number) -> Vector:
        """The point at that position."""
        return plus(self._center, scaled(position, self._half))

    def position(self, x: Vector) -> Number:
        """The position of the point of the diameter that is nearest to x."""
        return dot(self._half, minus(x, self._center)) / self._radius_squared

    def direction(self, squared_norm: Number) -> Vector:
        """The vector that points from `low` to `high`, and has that squared norm."""
        return scaled(_ROUNDING_DOWN.sqrt(squared_norm / self._radius_squared), self._half)

    def loss_toward(self, target: Number, kind: str, G: Number, D: Number) -> Loss:
        """The steepest loss of that kind whose gradients stay within G, for the target's point z.

        A linear loss is least at the end on the target's side, and the others are least at z.
        """
        z = self.point(target)
        if kind == "linear":
            return Linear(scaled(-target, self.direction(G * G)))
        if kind == "absolute":
            a = self.direction(G * G)
            return Absolute(a, dot(a, z))
        if kind == "quadratic":
            return Quadratic(z, G / D)
        if kind == "squared":
            a = self.direction(G / (2 * D))
            return Squared(a, dot(a, z))
        raise unknown("loss", kind, LOSSES)


def random_diameter(domain: Domain, random: Random) -> Diameter:
    """A diagonal of a box, an edge of a simplex, or a diameter of a ball."""
    d = domain.dimension
    # The coordinates differ, so that a simplex has one lowest vertex and another highest.
    g = tuple(ONE * size * random.choice((-1, 1)) for size in random.sample(range(1, d + 1), d))
    return Diameter(domain.lowest(g, _ROUNDING_DOWN), domain.lowest(scaled(-1, g), _ROUNDING_DOWN))


class Player(Protocol):
    """A learner whose plays are rational."""

    def predict(self) -> Vector:
        """The play of this round."""

    def update(self, loss: Loss) -> None:
        """Learn from this round's loss."""


class InRationals:
    """A learner that plays floats, as a `Player`. Each is taken as the rational that it equals."""

    def __init__(self, learner: Any) -> None:
        self._learner = learner

    def predict(self) -> Vector:
        return tuple(map(from_float, self._learner.predict().tolist()))

    def update(self, loss: Loss) -> None:
        self._learner.update(loss)


class Move(NamedTuple):
    """What both sides did in one round."""

    x: Vector
    target: Number
    loss: Loss


def moves(
    player: Player,
    adversary: Adversary,
    setup: Setup,
    diameter: Diameter,
    loss_toward: Callable[[Number], Loss],
) -> Iterator[Move]:
    """Play a whole game. Each round is yielded before the player sees its loss."""
    schedule = setup.algorithm.schedule(setup.horizon)
    random = Random(adversary.seed)
    loss_toward = cache(loss_toward)
    target = ONE
    for t in range(1, setup.horizon + 1):
        x = player.predict()
        target = adversary.target(View(t, diameter.position(x), target, schedule, random))
        loss = loss_toward(target)
        yield Move(x, target, loss)
        player.update(loss)
