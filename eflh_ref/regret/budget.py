"""The least total loss of comparators whose path is at most P long in ℓ₁, as an enclosure.

Any such path gives the upper end. For the lower end put a price z_t on each move. No path gains
more from the prices than P·max|z|, and with them each round can be minimised on its own.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np
from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosure
from ..arithmetic.exact import to_float
from ..arithmetic.rationals import ONE, ZERO, Number, Vector
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import minus, plus, scaled
from ..errors import InputError
from ..progress import Progress
from ..setting.domains import Domain
from ..setting.losses import Absolute, Loss
from .best import certified
from .path_search import PathSearch, Proposal
from .polynomials import Polynomial, can_search, split, zero

_AIM = 1e-5  # the width, over the regret, at which the search stops


def path_length(points: Sequence[Vector]) -> Number:
    return sum((abs(a - b) for p, q in pairwise(points) for a, b in zip(p, q)), ZERO)


def least_within(
    losses: Sequence[Loss], domain: Domain, P: Number, played: Number, watch: Progress
) -> Enclosure | None:
    """None for a loss or a domain of the user's own, and for numbers beyond floating point."""
    parts = [(F or zero(domain.dimension), f) for F, f in map(split, losses)]
    if not can_search(domain, (f for _, f in parts)):
        return None
    found: list[Proposal] = []
    with suppress(InputError, ArithmeticError, np.linalg.LinAlgError):
        search = PathSearch(parts, domain, P)
        level = to_float(played - sum(F.value(search.frame.origin) for F, _ in parts))
        with np.errstate(all="raise", under="ignore"):
            for proposal in watch(search.proposals(), None, "stage"):
                found.append(proposal)
                if proposal.gap <= _AIM * abs(level - proposal.loss):
                    break
    return _certified(parts, domain, P, search, min(found, key=lambda p: p.gap)) if found else None


def _certified(
    parts: Sequence[tuple[Polynomial, Any]],
    domain: Domain,
    P: Number,
    search: PathSearch,
    proposal: Proposal,
) -> Enclosure:
    (origin, unit, _), exact = search.frame, Unrounded()
    rows = (plus(origin, scaled(unit, tuple(map(mpq, z)))) for z in proposal.points.tolist())
    points = [domain.project(x, exact) for x in rows]
    length, first = path_length(points), points[0]
    shrink = ONE if length <= P else P / length
    free = (ZERO,) * domain.dimension
    prices = [free, *(scaled(1 / unit, tuple(map(mpq, z))) for z in proposal.prices.tolist()), free]
    low, high = -P * max(abs(z) for row in prices for z in row), ZERO
    for (F, f), x, (before, after), slope in zip(parts, points, pairwise(prices), proposal.slopes):
        rest, kinks = [f] if f else [], {0: mpq(float(slope))} if type(f) is Absolute else {}
        tilted = F._replace(b=plus(F.b, minus(before, after)))
        low += certified(tilted, rest, domain, x, kinks).value.lower
        high += certified(F, rest, domain, plus(first, scaled(shrink, minus(x, first)))).value.upper
    return Enclosure(low, high)
