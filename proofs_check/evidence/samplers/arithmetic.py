"""The vectors mean what the link takes them to, and rounding errs by no more than the precision."""

from random import Random

from gmpy2 import mpq

from eflh_ref.arithmetic import vectors as code
from eflh_ref.arithmetic.enclosures import Enclosing, decide, floor, lower
from eflh_ref.arithmetic.rationals import Number
from eflh_ref.arithmetic.rounding import Rounded, Unrounded
from eflh_ref.paper.lifespans import level_length

from .draws import Properties, inner, matrix, toward, vector

_PRECISIONS = (53, 128, 256)
_SCALES = (mpq(1, 10**30), mpq(1, 3), mpq(1), mpq(10**30))


def vectors(random: Random, d: int) -> Properties:
    """Each operation, against its formula in coordinates."""
    a, b, A, c = vector(random, d), vector(random, d), matrix(random, d), mpq(-7, 3)
    yield "dot is the inner product", code.dot(a, b) == inner(a, b)
    yield "norm_squared is a·a", code.norm_squared(a) == inner(a, a)
    yield "plus adds", code.plus(a, b) == toward(a, b)
    yield "minus subtracts", code.minus(a, b) == toward(a, b, -1)
    yield "scaled multiplies", code.scaled(c, a) == toward((0,) * d, a, c)
    diagonal, updated = code.diagonal(c, d), code.matrix_sum(A, code.outer(a, b))
    yield "diagonal is c·I", [inner(row, a) for row in diagonal] == [c * entry for entry in a]
    for row, old, entry in zip(updated, A, a, strict=True):
        yield "matrix_sum and outer give A + a·bᵀ", row == toward(old, b, entry)
    for count in (1, 2, 7, 300):
        weights, points = vector(random, count), [vector(random, d) for _ in range(count)]
        mean = inner(weights, tuple(inner(point, a) for point in points))
        yield "weighted_sum is Σ w·x", inner(code.weighted_sum(weights, points), a) == mean
    solution = Unrounded().solve(A, b)
    yield "solve gives A⁻¹b", tuple(inner(row, solution) for row in A) == b


def _is_near(value: Number, exact: Number, bits: int) -> bool:
    """Whether the value is right to all but the last few of its bits."""
    return bool(abs(value - exact) <= abs(exact) / mpq(2) ** (bits - 3))


def functions(random: Random, d: int) -> Properties:
    """√, ln and exp, against Arb's enclosures, on tiny and huge numbers and next to 1."""
    bits = _PRECISIONS[d % 3]
    arithmetic = Rounded(bits, (mpq(0),), mpq(1), mpq(1))
    positives = [scale * (2 + entry) for scale in _SCALES for entry in vector(random, 2)]
    with Enclosing(4 * bits) as reals:
        for x in [*positives, mpq(d * d, 49), 1 + _SCALES[0], 1 - _SCALES[0]]:
            root = arithmetic.sqrt(x)
            yield "sqrt rounds down", 0 < root and root**2 <= x and _is_near(root**2, x, bits)
            yield "log is ln", _is_near(arithmetic.log(x), lower(reals.log(x)), bits)
            pair = (x, random.choice(positives))
            yield "min is the smaller", arithmetic.min(*pair) == min(pair)
        for x in (entry for size in (_SCALES[0], 1, 30, 3000) for entry in vector(random, 2, size)):
            yield "exp is e^x", _is_near(arithmetic.exp(x), lower(reals.exp(x)), bits)
    n = 10 ** (20 * d)
    below = decide(lambda reals: floor(reals.sqrt(mpq(n * n - 1))), most_bits=2**20)
    yield "a floor is decided next to an integer", below == n - 1
    # With ε = 1/2, the size of level k is 2^(3^k/2^k)/2, which integer powers can compare.
    k = min(d, 12)
    l = level_length(mpq(1, 2), k)
    yield "a level's length is its floor, plus 1", (2 * l - 2) ** 2**k < 2**3**k < (2 * l) ** 2**k


def rounding(random: Random, d: int) -> Properties:
    """Points and gradients, from an off-centre start, and many weights of which some are tiny."""
    for bits, D, G in zip((*_PRECISIONS, 64), _SCALES, reversed(_SCALES)):
        start, error = vector(random, d, 100 * D), mpq(2) ** -bits
        rounded = Rounded(bits, start, G, D)
        x, g = toward(start, vector(random, d, D)), vector(random, d, G)
        moves = toward(rounded.point(x), x, -1)
        yield "a point moves by at most D/2^bits", max(map(abs, moves)) <= D * error
        yield "the start stays where it is", rounded.point(start) == start
        for new, old in zip(rounded.round_gradient(g), g, strict=True):
            is_close = abs(new - old) <= G * error
            yield "a gradient shrinks by at most G/2^bits", is_close and abs(new) <= abs(old)
        unrounded = Unrounded(bits)
        yield "Unrounded keeps both", (unrounded.point(x), unrounded.round_gradient(g)) == (x, g)
        for arithmetic in (rounded, unrounded):
            yield from _weights(random, arithmetic, count=d * (1 + 9 * (arithmetic is rounded)))


def _weights(random: Random, arithmetic: Unrounded, count: int) -> Properties:
    """So many weights, all of one scale but for a few that are smaller still."""
    bits, scale = arithmetic.bits, mpq(2) ** random.choice([-3000, -200, 0, 200])
    firsts = [scale * (2 + entry) for entry in vector(random, count)]
    factors = [random.choice([1, mpq(2, 3), mpq(1, 2**40), mpq(1, 2**2000)]) for _ in firsts]
    weights = [arithmetic.times(arithmetic.weight(w), f) for w, f in zip(firsts, factors)]
    exact = [w * factor for w, factor in zip(firsts, factors)]
    for weight, product in zip(weights, exact):
        yield "times multiplies a weight", _is_near(arithmetic.total([weight]), product, bits)
    total, shares = sum(exact), arithmetic.shares(weights)
    yield "total adds the weights", _is_near(arithmetic.total(weights), total, bits)
    yield "the shares are positive, and sum to 1", min(shares) > 0 and sum(shares) == 1
    for share, weight in zip(shares, exact, strict=True):
        yield "a share is w/W", abs(share - weight / total) <= mpq(8 * count, 2**bits)
