"""Proofs of the recursions: Lemmas 6 and 14, and that of Lemma 12."""

from ..checker.logic import Proof
from ..checker.terms import both, eq, power, sqrt
from ..facts import real_power
from ..notation import a, b, c, p, r, v, x, y, z
from ..statements import inequalities as stated
from ..statements.inequalities import e
from .algebra import (
    exponent_increasing,
    power_between,
    power_ends,
    power_power,
    power_product,
    power_sum,
    rises_at_least,
)
from .registry import direct, lemma, proves


@lemma(
    "x^(3/4) lies below its tangent",
    [a >= 0, a <= b],
    3 * (b**4 - a**4) <= 4 * b * (b**3 - a**3),
)
def cube_tangent(proof: Proof) -> None:
    square = (b - a) ** 2 * (b * b + 2 * a * b + 3 * a * a)
    proof.qed(proof.identity(4 * b * (b**3 - a**3) - 3 * (b**4 - a**4), square))


_gap = {"r": sqrt(y), "v": sqrt(z), "x": z - y}


@lemma(
    "the root lies below its tangent",
    [y > 0, y <= z],
    (sqrt(y) > 0) & (2 * sqrt(y) * (sqrt(z) - sqrt(y)) <= z - y),
)
def root_gap(proof: Proof) -> None:
    proof.qed()


outweighs = direct(
    "the saving outweighs the cost",
    [r > 0, 2 * r * (v - r) <= x, c >= 0, 3 * x <= 4 * p * c, p <= 2 * r],
    v - r <= 6 * c,
)


@proves(stated.lemma_6)
def _lemma_6(proof: Proof) -> None:
    # Giving up √x/2 rounds saves at least (9/4)·x^(1/4), and their own cost is below x^(1/4).
    piece = sqrt(x) / 2
    low, high = sqrt(sqrt(x - piece)), sqrt(sqrt(x))
    fits = proof.have(both(piece >= 0, piece <= x, high > 0, eq(high * high, 2 * piece)))
    ordered = proof.have(both(low >= 0, low <= high, eq(high**4 - low**4, piece)), fits)
    cheap = proof.have(sqrt(piece) <= high, fits)
    pays = direct(
        "the saving pays for the piece",
        [b > 0, eq(b * b, 2 * y), 3 * y <= 4 * b * c],
        b <= 6 * c,
    )
    proof.qed(
        fits,
        ordered,
        cheap,
        cube_tangent(a=low, b=high),
        pays(b=high, y=piece, c=high**3 - low**3),
    )


@proves(stated.basic_monotone)
def _basic_monotone(proof: Proof) -> None:
    # Moving y up to z adds at most (z − y)/(2√y), and saves at least 4.5·(z − y)/x^(1/4).
    low, high = sqrt(sqrt(x - z)), sqrt(sqrt(x - y))
    ordered = proof.have(both(low >= 0, low <= high, eq(high**4 - low**4, z - y)))
    short = proof.have(both(sqrt(y) > 0, high <= 2 * sqrt(y)))
    saving = high**3 - low**3
    saves = proof.have(
        both(saving >= 0, 3 * (z - y) <= 4 * high * saving), ordered, cube_tangent(a=low, b=high)
    )
    proof.qed(short, saves, root_gap(), outweighs(**_gap, c=saving, p=high))


_half = (1 + e) / 2
_slope = power(x, 1 - _half)  # x^((1−ε)/2)
_piece = power(x, 1 - e) / 2

piece_is_square = direct(
    "the piece is half the square of x^((1−ε)/2)",
    [x >= 1, e >= 0, e <= 1],
    both(_slope > 0, eq(_slope * _slope, power(x, 1 - e)), _piece > 0, _piece <= x),
    real_power(a=1 - _half),
    power_sum(a=1 - _half, b=1 - _half, c=1 - e),
    power_between(a=1 - e),
)


@lemma(
    "halving x lowers x^((1−ε)/2) by at most √2",
    [x >= 1, e >= 0, e <= 1],
    (sqrt(_piece) <= power(x / 2, (1 - e) / 2)) & (power(x / 2, (1 - e) / 2) <= _slope),
)
def halved(proof: Proof) -> None:
    small = (1 - e) / 2
    rest, two = power(x / 2, small), power(2, small)
    parts = proof.have(
        both(eq(_slope, rest * two), rest > 0, two >= 1, two * two <= 2),
        power_product(x=x / 2, y=2, z=x, a=small),
        real_power(x=x / 2, a=small),
        power_between(x=2, a=small),
        power_between(x=2, a=1 - e),
        power_sum(x=2, a=small, b=small, c=1 - e),
    )
    proof.qed(parts, piece_is_square())


@proves(stated.lemma_14)
def _lemma_14(proof: Proof) -> None:
    rise = power(x, _half) - power(x - _piece, _half)
    enough = direct(
        "the rise is enough",
        [p > 0, eq(p * p, 2 * y), 2 * a >= 1, a * y <= c * p],
        p <= 8 * c,
    )
    proof.qed(
        piece_is_square(),
        halved(),
        rises_at_least(x=x - _piece, y=x, z=x, a=_half),
        enough(p=_slope, y=_piece, a=_half, c=rise),
    )


@proves(stated.full_monotone)
def _full_monotone(proof: Proof) -> None:
    saving = power(x - y, _half) - power(x - z, _half)
    short = proof.have((y > 0) & (_slope > 0) & (_slope <= 2 * sqrt(y)), piece_is_square())
    saves = proof.have(
        _half * (z - y) <= saving * _slope, short, rises_at_least(x=x - z, y=x - y, z=x, a=_half)
    )
    wins = direct(
        "the saving outweighs the cost, for any ε",
        [r > 0, 2 * r * (v - r) <= x, x >= 0, 2 * a >= 1, a * x <= c * p, p > 0, p <= 2 * r],
        v - r <= 8 * c,
    )
    proof.qed(short, saves, root_gap(), wins(**_gap, a=_half, c=saving, p=_slope))


@proves(stated.logarithmic_recursion)
def _logarithmic_recursion(proof: Proof) -> None:
    rise = power(x, e) - power(x - y, e)
    slope = proof.have(power(x, 1 - e) > 0, real_power(a=1 - e))
    enough = proof.have(
        e * y <= rise * power(x, 1 - e), slope, rises_at_least(x=x - y, y=x, z=x, a=e)
    )
    proof.qed(slope, enough)


@proves(stated.printed_recursion)
def _printed_recursion(proof: Proof) -> None:
    whole = power(y, 1 + e)
    covers = proof.have(
        both(y <= whole, power(whole, 1 - e) <= y),
        power_between(x=y, a=1),
        exponent_increasing(x=y, a=1, b=1 + e),
        power_ends(x=y),
        power_power(x=y, a=1 + e, b=1 - e, c=1 - e * e),
        exponent_increasing(x=y, a=1 - e * e, b=1),
    )
    proof.qed(
        covers,
        stated.logarithmic_recursion(x=whole),
        power_power(x=y, a=1 + e, b=e, c=(1 + e) * e),
    )
