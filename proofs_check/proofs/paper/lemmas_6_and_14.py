"""The recursions behind the regret bounds: Lemmas 6 and 14, and that of Lemma 12.

Of an interval of x rounds, one expert covers the last y, which are called its piece. The piece has
a cost, such as √y. It also has a saving, by which the bound for x − y rounds is below the bound for
x. Each recursion says that the saving is at least the cost.
"""

from ...statements import inequalities as stated
from ...statements.inequalities import e
from ..prelude import *


@lemma(
    "x^(3/4) lies below its tangent",
    [a >= 0, a <= b],
    3 * (b**4 - a**4) <= 4 * b * (b**3 - a**3),
)
def three_quarters_tangent(proof: Proof) -> None:
    """Here a and b are fourth roots.

    The two sides differ by (b − a)² times a sum of terms that are not negative.
    """
    square = (b - a) ** 2 * (b * b + 2 * a * b + 3 * a * a)
    proof.qed(proof.identity(4 * b * (b**3 - a**3) - 3 * (b**4 - a**4), square))


root_below_tangent = direct(
    "the root lies below its tangent",
    [y > 0, y <= z],
    (sqrt(y) > 0) & (2 * sqrt(y) * (sqrt(z) - sqrt(y)) <= z - y),
)


saving_outweighs_cost = direct(
    "the saving outweighs the cost",
    [r > 0, 2 * r * (v - r) <= x, c >= 0, 3 * x <= 4 * p * c, p <= 2 * r],
    v - r <= 6 * c,
)


@proves(stated.lemma_6)
def _lemma_6(proof: Proof) -> None:
    """Taking a piece of √x/2 rounds off x lowers 6·x^(3/4) by at least (9/4)·x^(1/4), by its
    tangent. The piece's own cost √(√x/2) is below x^(1/4).
    """
    piece = sqrt(x) / 2
    low, high = sqrt(sqrt(x - piece)), sqrt(sqrt(x))
    fits = proof.have(both(piece >= 0, piece <= x, high > 0, eq(high * high, 2 * piece)))
    ordered = proof.have(both(low >= 0, low <= high, eq(high**4 - low**4, piece)), fits)
    piece_cost = proof.have(sqrt(piece) <= high, fits)
    proof.qed(fits, ordered, piece_cost, three_quarters_tangent(a=low, b=high))


@proves(stated.basic_monotone)
def _basic_monotone(proof: Proof) -> None:
    """Lengthening the last piece from y to z rounds does not raise the total.

    It adds at most (z − y)/(2√y) to the piece's cost, and saves at least 4.5·(z − y)/x^(1/4) on the
    rounds before it.
    """
    low, high = sqrt(sqrt(x - z)), sqrt(sqrt(x - y))
    ordered = proof.have(both(low >= 0, low <= high, eq(high**4 - low**4, z - y)))
    short = proof.have(both(sqrt(y) > 0, high <= 2 * sqrt(y)))
    saving = high**3 - low**3
    saves = proof.have(
        both(saving >= 0, 3 * (z - y) <= 4 * high * saving),
        ordered,
        three_quarters_tangent(a=low, b=high),
    )
    proof.qed(
        short,
        saves,
        root_below_tangent(),
        saving_outweighs_cost(r=sqrt(y), v=sqrt(z), x=z - y, c=saving, p=high),
    )


_exponent = (1 + e) / 2  # Theorem 8's bound grows as x to this power.
# This is x^((1−ε)/2). The slope of Theorem 8's bound at x is a constant over it.
_inverse_slope = power(x, 1 - _exponent)
_piece = power(x, 1 - e) / 2  # The covering expert's piece is at least this long.

piece_is_square = direct(
    "the piece is half the square of x^((1−ε)/2)",
    [x >= 1, e >= 0, e <= 1],
    both(
        _inverse_slope > 0,
        eq(_inverse_slope * _inverse_slope, power(x, 1 - e)),
        _piece > 0,
        _piece <= x,
    ),
    real_power(a=1 - _exponent),
    power_sum(a=1 - _exponent, b=1 - _exponent, c=1 - e),
    power_between(a=1 - e),
)


@lemma(
    "halving x lowers x^((1−ε)/2) by at most √2",
    [x >= 1, e >= 0, e <= 1],
    (sqrt(_piece) <= power(x / 2, (1 - e) / 2)) & (power(x / 2, (1 - e) / 2) <= _inverse_slope),
)
def halving_the_base(proof: Proof) -> None:
    """Halving x divides the power by 2^((1−ε)/2), which lies between 1 and √2."""
    small = (1 - e) / 2
    rest, two = power(x / 2, small), power(2, small)
    parts = proof.have(
        both(eq(_inverse_slope, rest * two), rest > 0, two >= 1, two * two <= 2),
        power_product(x=x / 2, y=2, z=x, a=small),
        real_power(x=x / 2, a=small),
        power_between(x=2, a=small),
        power_between(x=2, a=1 - e),
        power_sum(x=2, a=small, b=small, c=1 - e),
    )
    proof.qed(parts, piece_is_square())


@proves(stated.lemma_14)
def _lemma_14(proof: Proof) -> None:
    """Let p = x^((1−ε)/2).

    Taking a piece of p²/2 rounds off x lowers 8·x^((1+ε)/2) by at least 2p, by its tangent. The
    piece's own cost is at most p.
    """
    proof.qed(
        piece_is_square(), halving_the_base(), rises_at_least(x=x - _piece, y=x, z=x, a=_exponent)
    )


@proves(stated.full_monotone)
def _full_monotone(proof: Proof) -> None:
    """Lengthening the last piece from y to z rounds does not raise the total.

    It adds at most (z − y)/(2√y) to the piece's cost, and saves at least 4·(z − y)/x^((1−ε)/2) on
    the rounds before it.
    """
    saving = power(x - y, _exponent) - power(x - z, _exponent)
    short = proof.have(
        (y > 0) & (_inverse_slope > 0) & (_inverse_slope <= 2 * sqrt(y)), piece_is_square()
    )
    saves = proof.have(
        _exponent * (z - y) <= saving * _inverse_slope,
        short,
        rises_at_least(x=x - z, y=x - y, z=x, a=_exponent),
    )
    proof.qed(short, saves, root_below_tangent())


@proves(stated.logarithmic_recursion)
def _logarithmic_recursion(proof: Proof) -> None:
    """By its tangent at x, the power x^ε falls by at least ε·y/x^(1−ε), which is at least ε/2."""
    rise = power(x, e) - power(x - y, e)
    slope = proof.have(power(x, 1 - e) > 0, real_power(a=1 - e))
    enough = proof.have(
        e * y <= rise * power(x, 1 - e), slope, rises_at_least(x=x - y, y=x, z=x, a=e)
    )
    proof.qed(slope, enough)


@proves(stated.printed_recursion)
def _printed_recursion(proof: Proof) -> None:
    """This is the recursion above, at x = y^(1+ε). It applies because x^(1−ε) = y^(1−ε²) ≤ y."""
    whole = power(y, 1 + e)
    covers = proof.have(
        both(y <= whole, power(whole, 1 - e) <= y),
        exponent_increasing(x=y, a=1, b=1 + e),
        powers_0_and_1(x=y),
        power_power(x=y, a=1 + e, b=1 - e, c=1 - e * e),
        exponent_increasing(x=y, a=1 - e * e, b=1),
    )
    proof.qed(
        covers,
        stated.logarithmic_recursion(x=whole),
        power_power(x=y, a=1 + e, b=e, c=(1 + e) * e),
    )
