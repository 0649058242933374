"""The least total loss of comparators u_1, …, u_T whose path is at most P long in ℓ₁.

Any such path gives the upper end of the enclosure. The lower end comes from Lagrangian duality.
Choose a vector of prices p_t for each move. Every such path has Σ p_t·(u_(t+1) − u_t) <= P·max|p|,
so its loss is at least

    Σ_t loss_t(u_t) + Σ_t p_t·(u_(t+1) − u_t) − P·max|p|.

Here u_t occurs only in loss_t(u_t) + (p_(t−1) − p_t)·u_t, so each round can be minimised alone. A
search in floats proposes the path and the prices. Both ends are valid whatever it proposes.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

from ..arithmetic.exact import Enclosure, to_float
from ..arithmetic.rationals import ZERO, Number, Vector
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import minus, plus, scaled
from ..progress import Progress
from ..setting.game import Domain, Loss
from .certificate import certified
from .float_losses import FloatRounds
from .normalized import FLOAT_FAILURES, quiet_floats, to_rationals
from .path_search import PathSearch
from .polynomials import can_search, split, zero

_TARGET_WIDTH = 1e-5  # relative to the regret


def path_length(points: Sequence[Vector]) -> Number:
    """The ℓ₁ length of the path through the points."""
    return sum((abs(a - b) for p, q in pairwise(points) for a, b in zip(p, q)), ZERO)


def least_within_budget(
    losses: Sequence[Loss], domain: Domain, P: Number, played: Number, watch: Progress
) -> Enclosure | None:
    """Enclose the least total loss of comparators in `domain` whose ℓ₁ path is at most P long.

    `played` is the plays' total loss. The search stops once the enclosure is narrow beside the
    regret. The answer is None for a loss or a domain of the user's own, or if the search fails.
    """
    if not can_search(domain, losses):
        return None
    proposals = []
    with suppress(*FLOAT_FAILURES), quiet_floats():  # a late failure keeps the earlier proposals
        # The search runs on a rescaled game: lengths are divided by `unit`, and the losses, less
        # their constant parts, by `scale`. Its path and prices are scaled back below.
        rounds = FloatRounds(losses, domain)
        played_in_floats = to_float((played - sum(rounds.constants)) / rounds.scale)
        search = PathSearch(rounds, to_float(P / rounds.domain.unit))
        for proposal in watch(search.proposals(), None, "stage"):  # their number is not known
            proposals.append(proposal)
            if proposal.width <= _TARGET_WIDTH * abs(played_in_floats - proposal.loss):
                break
    if not proposals:
        return None
    best = min(proposals, key=lambda proposal: proposal.width)
    path = [domain.project(rounds.domain.original(z), Unrounded()) for z in best.points]
    prices = [scaled(rounds.scale / rounds.domain.unit, to_rationals(p)) for p in best.prices]
    return _enclosure(losses, domain, P, path, prices, to_rationals(best.slopes))


def _enclosure(
    losses: Sequence[Loss],
    domain: Domain,
    P: Number,
    path: Sequence[Vector],
    prices: Sequence[Vector],
    slopes: Vector,
) -> Enclosure:
    """Enclose the least loss within the budget P, in exact arithmetic, from what was proposed.

    That is a `path` in the domain, the `prices` of its moves, and a slope for each round's kink.
    """
    no_price = (ZERO,) * domain.dimension  # there is no move before round 1, or after round T
    prices_around = pairwise([no_price, *prices, no_price])
    low = -P * max(abs(price) for row in prices for price in row)
    high = ZERO
    rounds = zip(losses, path, _shrunk(path, P), prices_around, slopes)
    for loss, x, within_budget, (before, after), slope in rounds:
        polynomial, remainder = split(loss)
        polynomial = polynomial or zero(domain.dimension)
        remainders = [] if remainder is None else [remainder]
        with_prices = polynomial._replace(b=plus(polynomial.b, minus(before, after)))
        low += certified(with_prices, remainders, domain, x, {0: slope}).value.lower
        high += certified(polynomial, remainders, domain, within_budget).value.upper
    return Enclosure(low, high)


def _shrunk(path: Sequence[Vector], P: Number) -> Sequence[Vector]:
    """The path, drawn toward its first point until it is at most P long. It stays in the domain."""
    length = path_length(path)
    if length <= P:
        return path
    return [plus(path[0], scaled(P / length, minus(x, path[0]))) for x in path]
