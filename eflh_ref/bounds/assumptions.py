"""What the bounds assume of a game: the arguments of `Bounds`, checked against one another."""

from typing import Any, NamedTuple

from gmpy2 import mpq

from ..arithmetic.parsing import integer, not_negative, positive
from ..arithmetic.rationals import ONE, Number
from ..arithmetic.rounding import DEFAULT_BITS, Unrounded
from ..errors import InputError, quote
from ..learner.choices import ALGORITHMS, BuiltInExpert
from ..learner.setup import checked_diameter
from ..limits import MAX_DIMENSION
from ..setting.domains import Box
from ..setting.game import Domain
from .computed import BITS

BOUNDED_ALGORITHMS = tuple(kind for kind in ALGORITHMS if not kind.is_baseline)


class Assumptions(NamedTuple):
    """An algorithm and the constants of its game. A field is None where nothing is known.

    It takes a caller's values, and `checked` makes rationals of them.
    """

    algorithm: Any
    G: Number
    D: Number
    dimension: Any
    domain: Domain | None
    smoothness: Number | None
    expert: Any
    expert_constant: Number | None  # as the caller gave it

    def checked(self) -> "Assumptions":
        """Fill in what the caller of `Bounds` left out, and refuse what has no proved bound."""
        algorithm, G, D, dimension, domain, smoothness, expert, expert_constant = self
        if not isinstance(algorithm, BOUNDED_ALGORITHMS):
            raise InputError("there are bounds for basic, full, exp-concave and surrogate only")
        if expert_constant is not None:
            expert_constant = positive(expert_constant, "the expert's constant")
        else:
            expert = algorithm.checked_expert(expert)
        if smoothness is not None:
            smoothness = not_negative(smoothness, "the smoothness")
        D, dimension = _checked_size(D, dimension, domain)
        assumed = Assumptions(
            algorithm, positive(G, "G"), D, dimension, domain, smoothness, expert, expert_constant
        )
        _check_expert(assumed)
        return assumed

    def of_inner_game(self) -> "Assumptions":
        """Those of the game inside the surrogate learner, whose regret is at least the true one.

        Any other algorithm has no inner game, and keeps its own.
        """
        if not self.algorithm.is_reduction:
            return self
        domain = self.domain or cube(self.dimension, self.D)
        inner, algorithm, expert = self.algorithm.reduced(domain, self.G)
        return Assumptions(
            algorithm, inner.G, inner.D, self.dimension, inner.box, inner.H, expert, None
        )

    def proved_constant(self) -> Number | None:
        """The C for which the expert's regret in m rounds is proved to be at most C·(1 + ln m)."""
        if not isinstance(self.expert, BuiltInExpert):
            return None
        return self.expert.constant(self.G, self.D, self.dimension)


def cube(dimension: int, D: Number) -> Box:
    """A cube of diameter D. If that needs an irrational side, the side is rounded down."""
    side = D * Unrounded(BITS).sqrt(mpq(1, dimension))
    return Box([0] * dimension, [side] * dimension)


def _checked_size(D: object, dimension: object, domain: Domain | None) -> tuple[Number, int]:
    """D and the dimension. A domain gives its own dimension, and the default and least D."""
    if domain is None:
        diameter = ONE if D is None else positive(D, "D")
        return diameter, integer(dimension, "dimension", 1, MAX_DIMENSION)
    if not hasattr(domain, "diameter") or not hasattr(domain, "dimension"):
        raise InputError(f"domain must be a Box, Ball, Simplex or the like, not {quote(domain)}")
    return checked_diameter(D, domain, DEFAULT_BITS), domain.dimension


def _check_expert(assumed: Assumptions) -> None:
    """Refuse an expert with which the algorithm has no proved bound."""
    has_given_constant = assumed.expert_constant is not None
    if assumed.algorithm.is_reduction:
        if has_given_constant:
            raise InputError("the expert of surrogate follows from its alpha or lambda")
    elif assumed.algorithm.needs_curvature:
        if not has_given_constant and assumed.proved_constant() is None:
            raise InputError("the bound of exp-concave needs an expert with logarithmic regret")
    elif has_given_constant or not getattr(assumed.expert, "has_fixed_step", False):
        raise InputError("the bounds of basic and full are for the expert ogd")
