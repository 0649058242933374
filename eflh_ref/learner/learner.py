"""The learner that callers hold: an algorithm, behind the checks on its input."""

from copy import copy
from dataclasses import dataclass
from typing import NamedTuple

from ..arithmetic.exact import Exact, NumberLike, Point, VectorLike
from ..arithmetic.rationals import Number, Vector, brief, rational, short_repr, vector
from ..arithmetic.rounding import DEFAULT_BITS, Arithmetic
from ..arithmetic.vectors import norm_squared
from ..errors import InputError, at
from ..paper.algorithms import Committee
from ..paper.experts import ExpertFactory
from ..setting.domains import Domain
from ..setting.losses import Loss
from .choices import Algorithm
from .setup import Setup


class ExpertState(NamedTuple):
    """A live expert in the current round."""

    born: int
    level: int
    lifespan: int
    share: Exact
    x: Point

    def __repr__(self) -> str:
        return short_repr(self)


def expert_states(committee: Committee) -> list[ExpertState]:
    return [
        ExpertState(m.life.born, m.life.level, m.life.lifespan, share, m.expert.x)
        for m, share in zip(committee.members, committee.shares)
    ]


class Learner:
    """Plays `algorithm` in `domain` for up to `horizon` rounds, in exact rationals.

    G bounds every gradient. D defaults to the diameter, rounded up, and `start` to the middle.
    `precision` is in bits; None rounds only what is irrational, and suits a dozen rounds.
    """

    def __init__(
        self,
        algorithm: Algorithm,
        domain: Domain,
        *,
        G: NumberLike,
        horizon: NumberLike,
        D: NumberLike | None = None,
        start: VectorLike | None = None,
        expert: ExpertFactory | None = None,
        precision: NumberLike | None = DEFAULT_BITS,
    ) -> None:
        self._setup = Setup(algorithm, domain, G, horizon, D, start, expert, precision)
        self._committee = self._setup.committee()

    def __copy__(self) -> "Learner":
        twin = object.__new__(type(self))
        # A round replaces the committee's parts and changes none, so the two may share them.
        vars(twin).update(vars(self), _committee=copy(self._committee))
        return twin

    def __repr__(self) -> str:
        setup = self._setup
        game = {"algorithm": setup.algorithm, "domain": setup.domain, "horizon": setup.horizon}
        return short_repr(self, **game, t=self.t, x=self.predict())

    @property
    def t(self) -> int:
        """The round that `predict` plays, from 1."""
        return self._committee.t

    def predict(self) -> Point:
        """The play x_t. It lies exactly in the domain."""
        return self._committee.predict()

    def experts(self) -> list[ExpertState]:
        """S_t, ordered by birth and then by level."""
        return expert_states(self._committee)

    def update(self, loss: Loss) -> None:
        """Finish the round. If this raises, the learner is unchanged."""
        with at(f"round {self.t}"):
            vouched = self._setup.admit(loss, self.t)
            self._committee.update(loss if vouched else _Watched(loss, self._setup.G))


@dataclass(frozen=True)
class _Watched:
    """A loss that does not know its constants, checked at the points where it is used."""

    loss: Loss
    G: Number

    def value(self, x: Vector, arithmetic: Arithmetic) -> Number:
        return rational(self.loss.value(x, arithmetic), "the loss's value")

    def gradient(self, x: Vector, arithmetic: Arithmetic) -> Vector:
        g = vector(self.loss.gradient(x, arithmetic), "the gradient")
        if len(g) != len(x):
            raise InputError(f"the gradient has dimension {len(g)}, but the domain has {len(x)}")
        if norm_squared(g) > self.G**2:
            length = brief(arithmetic.sqrt(norm_squared(g)), direction=+1)
            raise InputError(f"G = {brief(self.G)} is below a gradient of length {length}")
        return g
