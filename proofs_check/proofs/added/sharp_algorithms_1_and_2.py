"""Theorems 3 and 8 with small constants, and Theorem 8 with its true exponent.

The trivial bound serves for a short interval. A long one ends with its covering expert's piece, the
rounds from that expert's birth on. Leaving the piece out lowers the bound by an amount that is
called the saving. Round for round, the saving is at least the piece's cost.
"""

from fractions import Fraction

from ...statements import regret as stated
from ...statements import schedules as covers
from ...statements.regret import INTERVAL, length, pseudo_weight
from ...statements.schedules import gamma
from ..paper.lemma_16_copies import covering_pseudo_weight_bound
from ..paper.lemmas_6_and_14 import piece_is_square
from ..paper.lemmas_7_and_16 import EXTRA, basic_pseudo_weight_bound, one_piece, piece_cost
from ..prelude import *
from ..shared.periods import gamma_is_below_epsilon

_ln_T = ln(T)
_root_ln_T = sqrt(_ln_T)


@lemma(
    "logarithms of large numbers",
    [x >= 2],
    both(
        3 * ln(x) >= 2, (x < 64) | (ln(x) >= 4), (x < 512) | (ln(x) >= 6), (x < 4096) | (ln(x) >= 8)
    ),
)
def ln_is_large(proof: Proof) -> None:
    """The numbers 64, 512 and 4096 are powers of 2, and ln 2 is at least 2/3."""
    doublings = [ln_product(x=2**e, y=2) for e in range(1, 12)]
    proof.qed(ln_two(), *doublings, *(ln_increasing(y=y) for y in (2, 64, 512, 4096)))


@lemma(
    "the cost of a piece whose rate is not clipped",
    [z > 0, 4 * z <= x, a >= 0, b >= 0, y <= a * z + b * sqrt(z), x <= r * c],
    piece_cost(x, least(HALF, sqrt(z / x)), c, y)
    <= c / sqrt(x) * (r * (HALF + a * sqrt(z) + b) + HALF + sqrt(z)),
)
def unclipped_piece_cost(proof: Proof) -> None:
    """Write the piece's cost as its number of rounds, times a cost for each round.

    Here x is the tuning length, c counts the rounds, z is ln T, and y bounds the pseudo-weight's
    logarithm. A part of the cost is √x times a constant. As x ≤ r·c, it can be spread over the
    rounds.
    """
    fixed_cost = HALF + a * v + b
    spread = direct(
        "a fixed cost, spread over the rounds",
        [p > 0, z >= 0, p * p <= r * c],
        p * z <= c / p * (r * z),
    )

    @lemma(
        "that cost, in roots",
        [v > 0, p > 0, a >= 0, b >= 0, y <= a * v * v + b * v, p * p <= r * c, eq(z, v / p)],
        p / 2 + c / (2 * p) + (y / z + z * c) <= c / p * (r * fixed_cost + HALF + v),
    )
    def in_roots(proof: Proof) -> None:
        """This is the same bound, with p for √x, v for √(ln T), and z for the rate."""
        weight_term = proof.have(y / z <= p * (a * v + b))
        rounds = proof.have(eq(c / (2 * p) + z * c, c / p * (HALF + v)))
        proof.qed(weight_term, rounds, spread(z=fixed_cost))

    squares = proof.have((y <= a * sqrt(z) * sqrt(z) + b * sqrt(z)) & (sqrt(x) * sqrt(x) <= r * c))
    proof.qed(squares, in_roots(v=sqrt(z), p=sqrt(x), z=least(HALF, sqrt(z / x))))


def _round_cost(a: Term | int, b: Term | Fraction | int, r: Term | int) -> Term:
    """The cost of a round in the lemma above, times the root of the tuning length."""
    return (_root_ln_T * a + b + HALF) * r + _root_ln_T + HALF


# From here on the bound is c·|I|^θ. Its slope at |I| is c·θ over the inverse slope.


def _inverse_slope(exponent: Term) -> Term:
    """|I|^(1−θ), with this exponent for θ."""
    return power(length, 1 - exponent)


def _is_long(constant: Term, exponent: Term) -> Term:
    """The formula that the bound is below the trivial one, which is |I|."""
    return (length >= 1) & (_inverse_slope(exponent) > constant)


def _is_saved(j: Term, constant: Term, exponent: Term) -> Term:
    """The formula that expert j is born in I, and that its piece costs at most its saving."""
    saving = constant * (power(length, exponent) - power(birth(j) - s, exponent))
    return both(s <= birth(j), birth(j) <= t, regret(u, birth(j), t) <= GD * saving)


_CONCAVE = both(c >= 0, theta > 0, theta <= 1)
_l, _rounds = tuning_length(j), age(j, t)


@lemma(
    "a piece costs at most its saving, if each of its rounds does",
    [
        both(MULTIPLICATIVE, OGD, inside(u), alive(j, t), s <= birth(j), _CONCAVE),
        both(a >= 0, b >= 0, ln(pseudo_weight(j, t)) <= a * _ln_T + b * _root_ln_T),
        both(4 * _ln_T <= _l, _l <= r * _rounds),
        _round_cost(a, b, r) * _inverse_slope(theta) <= c * theta * sqrt(_l),
    ],
    _is_saved(j, c, theta),
)
def within_the_saving(proof: Proof) -> None:
    """The bound is concave, so each round of the piece saves at least its slope at |I|."""
    log_weight, each = a * _ln_T + b * _root_ln_T, _round_cost(a, b, r)
    cost = piece_cost(_l, rate(j), _rounds, log_weight)
    fall, inverse = power(length, theta) - power(birth(j) - s, theta), _inverse_slope(theta)
    signs = proof.have((_ln_T > 0) & (sqrt(_l) > 0), setting(), ln_large(x=T))
    costs = proof.have(
        cost <= _rounds / sqrt(_l) * each,
        signs,
        rate.unfold(j),
        unclipped_piece_cost(x=_l, z=_ln_T, y=log_weight, c=_rounds),
    )
    saves = proof.have(
        (inverse > 0) & (theta * _rounds <= fall * inverse),
        real_power(x=length, a=1 - theta),
        rises_at_least(x=birth(j) - s, y=length, z=length, a=theta),
    )
    compared = direct(
        "the saving is at least the cost of each round",
        [x >= 0, p > 0, r > 0, c >= 0, a * x <= z * p, y * p <= c * a * r],
        x / r * y <= c * z,
    )
    by_round = compared(x=_rounds, r=sqrt(_l), y=each, p=inverse, a=theta, z=fall)
    proof.qed(
        setting(),
        proof.have(cost <= c * fall, signs, costs, saves, by_round),
        one_piece(y=log_weight),
        weakened(c=GD, x=regret(u, birth(j), t), a=cost, b=c * fall),
    )


def _meets_the_bound(last: Term) -> Term:
    """The formula that the regret from round s to round `last` is within the bound."""
    return regret(u, s, last) <= GD * (c * power(last - s + 1, theta))


@lemma(
    "the step of both inductions",
    [
        both(inside(u), *INTERVAL, _CONCAVE),
        implies(_is_long(c, theta), _is_saved(j, c, theta)),
        implies((s < birth(j)) & (birth(j) <= t), _meets_the_bound(birth(j) - 1)),
    ],
    _meets_the_bound(t),
)
def short_or_saved(proof: Proof) -> None:
    """A short interval has the trivial bound. In a long one, add the bounds of its two parts."""
    whole, long = power(length, theta), _is_long(c, theta)
    short = proof.have(
        long | (length <= c * whole),
        zero_power(x=length, a=theta),
        complementary_powers(x=length, a=theta),
    )
    trivial = stated.trivial(), weakened(c=GD, x=regret(u, s, t), a=length, b=c * whole)
    if_short = proof.have(long | _meets_the_bound(t), setting(), short, *trivial)
    proof.qed(if_short, zero_power(x=birth(j) - s, a=theta))


# Theorem 3.
_basic_expert = covers.basic_covering_expert(s, t)
_basic = (4 * _root_ln_T, THREE_QUARTERS)  # These are c and θ.
_fourth_root = _inverse_slope(THREE_QUARTERS)


@lemma(
    "a long interval, in Theorem 3",
    [*INTERVAL, _is_long(*_basic)],
    both(t - s >= 3, _ln_T >= 8, eq(_fourth_root**4, length)),
)
def basic_long_interval(proof: Proof) -> None:
    """A long interval has more than 256·(ln T)² rounds. T is no less, which forces ln T ≥ 8."""
    grown = proof.have(
        (length > 256 * _ln_T * _ln_T) & eq(_fourth_root**4, length),
        proof.have(_ln_T > 0, setting(), ln_large(x=T)),
        by_square_roots(x=length),
    )
    proof.qed(setting(), grown, ln_is_large(x=T))


@lemma(
    "the covering expert's piece, in Theorem 3",
    [BASIC, OGD, inside(u), *INTERVAL, _is_long(*_basic)],
    _is_saved(_basic_expert, *_basic),
)
def basic_last_piece(proof: Proof) -> None:
    """By Lemma 4, the tuning length l is at least √(2·|I|), so the rate is not clipped.

    A round of the piece then costs at most (3·√(ln T) + 3/2)/√l. It lowers the bound by at least
    3·√(ln T)/|I|^(1/4), which is no less.
    """
    j, (constant, exponent) = _basic_expert, _basic
    l = tuning_length(j)
    placed = proof.have(
        both(alive(j, t), s <= birth(j), l > 0, l <= 2 * age(j, t), 2 * length <= l * l),
        basic_long_interval(),
        covers.lemma_4(),
        tuning_length.unfold(j),
    )
    cheap = direct(
        "Theorem 3's covering expert is cheap",
        [_ln_T >= 8, x > 0, p > constant, eq(p**4, y), 2 * y <= x * x],
        both(
            constant >= 0, 4 * _ln_T <= x, _round_cost(1, 0, 2) * p <= constant * exponent * sqrt(x)
        ),
    )
    proof.qed(
        placed,
        basic_long_interval(),
        cheap(x=l, y=length, p=_fourth_root),
        basic_pseudo_weight_bound(j=j),
        within_the_saving(j=j, a=1, b=0, r=2, c=constant, theta=exponent),
    )


@proves(stated.theorem_3_sharp, induction=t - s)
def _theorem_3_sharp(proof: Proof) -> None:
    """Induct on the length. The statement spells its power with square roots."""
    j, (constant, exponent) = _basic_expert, _basic
    proof.qed(
        proof.have(constant >= 0, setting(), ln_large(x=T)),
        basic_last_piece(),
        proof.earlier(t=birth(j) - 1),
        short_or_saved(j=j, c=constant, theta=exponent),
        by_square_roots(x=length),
        by_square_roots(x=birth(j) - 1 - s + 1),
    )


# Theorem 8.
_full_expert = covers.full_covering_expert(s, t)
_full = (12 * _root_ln_T, (1 + gamma()) / 2)
_root = _inverse_slope((1 + gamma()) / 2)  # This is the root of |I|^(1−γ).


@lemma(
    "a long interval, in Theorem 8",
    [*INTERVAL, _is_long(*_full)],
    both(t - s >= 3, _ln_T >= 6, _root * _root <= power(t - s, 1 - gamma()) + 1),
)
def full_long_interval(proof: Proof) -> None:
    """A long interval has |I|^(1−γ) > 144·ln T. T is no less, which forces ln T ≥ 6.

    The last part holds because one round fewer lowers |I|^(1−γ) by at most 1.
    """
    share = 1 - gamma()
    large = proof.have(
        both(t - s >= 3, _ln_T >= 6, eq(_root * _root, power(length, share))),
        setting(),
        gamma_is_below_epsilon(),
        ln_is_large(x=T),
        piece_is_square(x=length, e=gamma()),
        power_between(x=length, a=share),
    )
    proof.qed(
        gamma_is_below_epsilon(),
        large,
        rises_at_most(x=t - s, y=length, a=share),
        power_between(x=length, a=1 - share),
    )


@lemma(
    "the covering expert's piece, in Theorem 8",
    [FULL, OGD, inside(u), *INTERVAL, _is_long(*_full)],
    _is_saved(_full_expert, *_full),
)
def full_last_piece(proof: Proof) -> None:
    """By Lemma 15, the tuning length l is at least (|I|^(1−γ) − 1)/2, so the rate is not clipped.

    A round of the piece then costs at most (3·√(ln T) + 8/3)/√l. It lowers the bound by at least
    6·√(ln T)/|I|^((1−γ)/2), which is no less.
    """
    j, (constant, exponent) = _full_expert, _full
    l = tuning_length(j)
    placed = proof.have(
        both(alive(j, t), s <= birth(j), l <= age(j, t), _root * _root <= 2 * l + 1),
        full_long_interval(),
        gamma_is_below_epsilon(),
        covers.lemma_15_general(theta=gamma()),
        tuning_length.unfold(j),
    )
    cheap = direct(
        "Theorem 8's covering expert is cheap",
        [_ln_T >= 6, p > constant, p * p <= 2 * x + 1, a >= HALF],
        both(constant >= 0, 4 * _ln_T <= x, _round_cost(2, EXTRA, 1) * p <= constant * a * sqrt(x)),
    )
    proof.qed(
        placed,
        full_long_interval(),
        gamma_is_below_epsilon(),
        cheap(x=l, p=_root, a=exponent),
        covering_pseudo_weight_bound(),
        within_the_saving(j=j, a=2, b=EXTRA, r=1, c=constant, theta=exponent),
    )


@proves(stated.theorem_8_sharp, induction=t - s)
def _theorem_8_sharp(proof: Proof) -> None:
    """Induct on the length."""
    j, (constant, exponent) = _full_expert, _full
    proof.qed(
        proof.have(constant >= 0, setting(), ln_large(x=T)),
        gamma_is_below_epsilon(),
        full_last_piece(),
        proof.earlier(t=birth(j) - 1),
        short_or_saved(j=j, c=constant, theta=exponent),
    )
