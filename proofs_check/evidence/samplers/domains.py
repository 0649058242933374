"""A projection is the nearest point, and the shortcuts to it change no bit."""

from random import Random

from gmpy2 import mpq

from eflh_ref.arithmetic.rationals import Matrix, Vector
from eflh_ref.arithmetic.rounding import Rounded, Unrounded
from eflh_ref.setting.domains import Ball, Box
from eflh_ref.setting.game import Game
from eflh_ref.setting.shortcuts import QuickGame

from ...link.classes import refuse_unless_plain_data
from .draws import BuiltInDomain, Properties, domains, inner, matrix, targets, toward, vector

_ARITHMETIC = Unrounded(128)
_SHORTCUTS = {"descend_in_norm", "project_in_norm"}
_SLACK = mpq(1, 2**96)  # A ball's projection is irrational, and so is rounded.


def _lies_in(domain: BuiltInDomain, x: Vector) -> bool:
    """Whether x is in the domain, by its definition."""
    if isinstance(domain, Box):
        bounds = zip(domain.lower, x, domain.upper, strict=True)
        return all(low <= entry <= high for low, entry, high in bounds)
    if isinstance(domain, Ball):
        offset = toward(x, domain.center, -1)
        return bool(inner(offset, offset) <= domain.radius**2)
    return len(x) == domain.dimension and min(x) >= 0 and sum(x) == 1


def _is_nearest(domain: BuiltInDomain, x: Vector, pull: Vector) -> bool:
    """Whether x is in the domain, and pull·(u − x) ≤ 0 for every u in it.

    With y − x for `pull`, this is the fact that the proofs use of the point nearest to y.
    """
    allowed = inner(pull, x) + _SLACK * (1 + max(map(abs, pull)))
    if isinstance(domain, Box):
        ends = zip(pull, domain.lower, domain.upper)
        is_obtuse = sum(max(c * low, c * high) for c, low, high in ends) <= allowed
    elif isinstance(domain, Ball):
        room = allowed - inner(pull, domain.center)
        is_obtuse = room >= 0 and domain.radius**2 * inner(pull, pull) <= room**2
    else:
        is_obtuse = max(pull) <= allowed
    return is_obtuse and _lies_in(domain, x)


def projections(random: Random, d: int) -> Properties:
    """The Euclidean projection, and with it `contains` and the diameter."""
    for domain in domains(random, d):
        name, D = domain.name, domain.diameter(_ARITHMETIC) + _SLACK
        for y in targets(random, domain):
            x = domain.project(y, _ARITHMETIC)
            is_nearest = _is_nearest(domain, x, toward(y, x, -1))
            yield f"a {name} projects to the nearest point", is_nearest
            for z in (x, y, toward(x, toward(y, x, -1), _SLACK**2)):
                is_told_rightly = domain.contains(z) == _lies_in(domain, z)
                yield f"a {name} contains just its points", is_told_rightly
            mirrored = toward(domain.middle, toward(domain.middle, y, -1))
            opposite = domain.project(mirrored, _ARITHMETIC)
            chord = toward(x, opposite, -1)
            yield f"a {name}'s points are within its diameter", inner(chord, chord) <= D * D


def _times(A: Matrix, x: Vector) -> Vector:
    """A·x."""
    return tuple(inner(row, x) for row in A)


def projections_in_norm(random: Random, d: int) -> Properties:
    """The projection in a matrix's norm, in which bounds are held and then freed again."""
    for domain in domains(random, d):
        for y in targets(random, domain):
            A = matrix(random, d)
            x = domain.project_in_norm(y, A, _ARITHMETIC)
            is_nearest = _is_nearest(domain, x, _times(A, toward(y, x, -1)))
            yield f"a {domain.name} projects to the nearest point in a norm", is_nearest


def shortcuts(random: Random, d: int) -> Properties:
    """The game that a learner plays, against the `Game` that the link translates."""
    names = (name for name in dir(Game) if not name.startswith("__"))
    overridden = {name for name in names if getattr(QuickGame, name) is not getattr(Game, name)}
    yield "the quick game overrides only its shortcuts", overridden == _SHORTCUTS
    refuse_unless_plain_data(QuickGame)
    for domain in domains(random, d):
        points = targets(random, domain)
        start = domain.project(points[3], _ARITHMETIC)
        fields = (domain, mpq(5), mpq(9), 100, start, Rounded(64, start, mpq(5), mpq(9)))
        quick, plain = QuickGame(*fields), Game(*fields)
        for y in points[: 3 if isinstance(domain, Ball) else None]:  # A ball has only the step's.
            A = matrix(random, d)
            x, g = plain.project(y), vector(random, d, random.choice([0, 1, 1]))
            steps = [game.descend_in_norm(x, mpq(7, 3), g, A) for game in (quick, plain)]
            yield "the quick step is Game's", steps[0] == steps[1]
            yield "the quick game projects as Game does", quick.project(y) == x
            nearest = [game.project_in_norm(y, A) for game in (quick, plain)]
            yield f"the quick projection on a {domain.name} is Game's", nearest[0] == nearest[1]
