"""Interval arithmetic: each real number is known only to lie in an enclosure, a small interval.

The Arb library does the work. It calls an enclosure a ball, and keeps its midpoint and its radius.
A rational stays a rational until it meets something irrational, so equal rationals compare as
equal. A comparison of enclosures that overlap raises `Undecided`.
"""

import operator
from collections.abc import Callable, Iterable, Sequence
from threading import RLock
from typing import Any, TypeVar

from flint import arb, arb_mat, ctx
from gmpy2 import mpq

from .rationals import ONE, ZERO, Matrix, Number, Vector, magnitude, size
from .rounding import DEFAULT_BITS, Arithmetic, Unrounded, Weight, rational_root, to_flint

Result = TypeVar("Result")
_EXPONENT_LIMIT = 2**21  # of an end point that is written out as a rational
_LONGEST_EXACT_BITS = 2**16  # A longer power is enclosed, and a smaller end point is rounded out.
_ARB = RLock()  # Arb has one precision for the whole process, so threads take turns


class Undecided(ArithmeticError):
    """The enclosures are too wide to choose a branch. More precision may help."""


class Unsupported(Undecided):
    """A step that has no enclosure here, at any precision."""


class MetFloat(TypeError):
    """An enclosure was to be combined with a float, or to become one."""


def _arb(x: Number) -> Any:
    """Any number, as Arb's own type."""
    if isinstance(x, Real):
        return x.ball
    if not hasattr(x, "denominator"):
        raise MetFloat(f"an enclosure cannot be combined with a {type(x).__name__}")
    return arb(x) if type(x) is int else arb(to_flint(x))


def _operation(op: Callable[[Any, Any], Any]) -> Callable[[Number, Number], "Real"]:
    """The method of `Real` for an arithmetic operator."""
    return lambda a, b: Real(op(_arb(a), _arb(b)))


def _comparison(op: Any, opposite: Any) -> Callable[[Number, Number], bool]:
    """The method of `Real` for a comparison. Arb says True only if it holds for certain."""

    def compare(a: Number, b: Number) -> bool:
        x, y = _arb(a), _arb(b)
        if op(x, y):
            return True
        if opposite(x, y):
            return False
        raise Undecided("a comparison is too close to call, as at a kink of a loss")

    return compare


class Real:
    """A real number, known by its enclosure. It adds, multiplies and compares with rationals."""

    __slots__ = ("ball",)

    def __init__(self, ball: Any) -> None:
        self.ball = ball

    __add__ = __radd__ = _operation(operator.add)
    __sub__ = _operation(operator.sub)
    __rsub__ = _operation(lambda a, b: b - a)
    __truediv__ = _operation(operator.truediv)
    __rtruediv__ = _operation(lambda a, b: b / a)
    __pow__ = _operation(operator.pow)
    __lt__ = _comparison(operator.lt, operator.ge)
    __le__ = _comparison(operator.le, operator.gt)
    __gt__ = _comparison(operator.gt, operator.le)
    __ge__ = _comparison(operator.ge, operator.lt)

    def __mul__(self, other: Number) -> Number:
        if not isinstance(other, Real) and other == 0:
            return ZERO
        return Real(self.ball * _arb(other))

    __rmul__ = __mul__

    def __neg__(self) -> "Real":
        return Real(-self.ball)

    def __abs__(self) -> "Real":
        return Real(abs(self.ball))

    def __float__(self) -> float:
        raise MetFloat("an enclosure cannot become a float")

    def __repr__(self) -> str:
        return str(self.ball.str(12))


def upper(x: Number) -> Number:
    """A rational that is at least x."""
    if not isinstance(x, Real):
        return mpq(x)
    if not x.ball.is_finite():
        raise Undecided("an enclosure has become infinitely wide")
    mantissa, exponent = map(int, x.ball.upper().man_exp())
    if exponent + mantissa.bit_length() < -_LONGEST_EXACT_BITS:
        return mpq(2) ** -_LONGEST_EXACT_BITS if mantissa > 0 else ZERO
    if exponent > _EXPONENT_LIMIT:
        raise Undecided("an enclosure is too large to write down")
    return mantissa * mpq(2) ** exponent


def lower(x: Number) -> Number:
    """A rational that is at most x."""
    return -upper(-x)


def rounded_up(x: Number, bits: int = DEFAULT_BITS) -> Number:
    """x itself if it is rational, and otherwise x rounded up to `bits` significant bits.

    Unlike `upper`, the answer does not depend on the last bits of Arb's enclosure.
    """
    end = upper(x)
    if not isinstance(x, Real) or not end:
        return end
    unit = mpq(2) ** (magnitude(end) - bits)
    units = -(-end // unit)  # the ceiling of end/unit
    return units * unit


class Enclosing(Arithmetic):
    """The `Arithmetic` of enclosures, at a precision of `bits`.

    Compute inside `with Enclosing() as reals`, which sets Arb's precision and holds a lock on it.
    Never yield from inside, since the caller would then run with both.
    """

    def __init__(self, bits: int = DEFAULT_BITS + 64) -> None:
        self.bits = bits
        self._outer_bits: list[int] = []

    def __enter__(self) -> "Enclosing":
        _ARB.acquire()
        self._outer_bits.append(ctx.prec)
        ctx.prec = self.bits
        return self

    def __exit__(self, *_: object) -> None:
        ctx.prec = self._outer_bits.pop()
        _ARB.release()

    def sqrt(self, x: Number) -> Number:
        if not isinstance(x, Real) and (root := rational_root(x)) is not None:
            return root
        return Real(_arb(x).nonnegative_part().sqrt())

    def log(self, x: Number) -> Number:
        return ZERO if x == 1 else Real(_arb(x).log())

    def exp(self, x: Number) -> Number:
        return ONE if x == 0 else Real(_arb(x).exp())

    def power(self, x: Number, a: Number) -> Number:
        """x^a for x >= 0."""
        if not isinstance(x, Real) and not isinstance(a, Real):
            if a.denominator == 1 and size(x) * abs(a) <= _LONGEST_EXACT_BITS:
                return mpq(x) ** int(a)
            if x in (0, 1):
                return mpq(x)
        return Real(_arb(x) ** _arb(a))

    def min(self, a: Number, b: Number) -> Number:
        try:
            return a if a < b else b
        except Undecided:
            return Real(_arb(a).min(_arb(b)))

    def max(self, a: Number, b: Number) -> Number:
        return -self.min(-a, -b)

    def descending(self, values: Iterable[Number]) -> list[Number]:
        # An insertion sort by min and max takes no branch, so enclosures may overlap.
        ordered: list[Number] = []
        for value in values:
            for i, other in enumerate(ordered):
                ordered[i], value = self.max(other, value), self.min(other, value)
            ordered.append(value)
        return ordered

    def solve(self, A: Matrix, b: Vector) -> Vector:
        if not any(isinstance(entry, Real) for row in (*A, b) for entry in row):
            return Unrounded().solve(A, b)
        matrix = arb_mat([[_arb(entry) for entry in row] for row in A])
        solution = matrix.solve(arb_mat([[_arb(entry)] for entry in b]), nonstop=True)
        return tuple(Real(entry) for entry in solution.entries())

    def weight(self, x: Number) -> Weight:
        # A short rational stays exact. A long one is enclosed, so that it stops growing.
        return x if isinstance(x, Real) or size(x) <= self.bits else Real(_arb(x))

    def point(self, x: Vector) -> Vector:
        return tuple(map(self.weight, x))

    def round_gradient(self, g: Vector) -> Vector:
        return tuple(entry if isinstance(entry, Real) else Real(_arb(entry)) for entry in g)

    def times(self, w: Weight, factor: Number) -> Weight:
        return self.weight(w * factor)

    def total(self, weights: Sequence[Weight]) -> Number:
        return sum(weights)

    def shares(self, weights: Sequence[Weight]) -> Vector:
        W = sum(weights)
        return tuple(w / W for w in weights)


def decide(question: Callable[[Enclosing], Result], most_bits: int, bits: int = 192) -> Result:
    """Run `question` on enclosures of `bits`, then with more until every comparison is decided.

    Raises `Undecided` if `most_bits` are not enough.
    """
    while True:
        try:
            with Enclosing(bits) as reals:
                return question(reals)
        except Undecided:
            if bits >= most_bits:
                raise
            bits = min(4 * bits, most_bits)


def floor(x: Number) -> int:
    """⌊x⌋. Raises `Undecided` if the ends of its enclosure have different floors."""
    below = int(lower(x) // 1)
    if below != upper(x) // 1:
        raise Undecided("a floor is too close to call")
    return below
