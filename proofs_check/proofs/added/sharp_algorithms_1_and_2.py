"""Theorems 3 and 8 with small constants, and Theorem 8 with its true exponent.

The trivial bound serves for a short interval. A long one ends with its covering expert's piece, the
rounds from that expert's birth on. Leaving the piece out lowers the bound by an amount that is
called the saving. Round for round, the saving is at least the piece's cost.
"""

from fractions import Fraction
from typing import Any

from ...statements import regret as stated
from ...statements import schedules as covers
from ...statements.regret import INTERVAL, basic_bound, full_bound, length, pseudo_weight
from ...statements.schedules import gamma
from ..paper.lemma_16_copies import covering_pseudo_weight_bound
from ..paper.lemmas_6_and_14 import piece_is_square, three_quarters_tangent
from ..paper.lemmas_7_and_16 import (
    EXTRA,
    basic_pseudo_weight_bound,
    no_regret_on_no_rounds,
    one_piece,
    piece_cost,
)
from ..prelude import *
from ..shared.births import period_is_positive
from ..shared.periods import gamma_is_below_epsilon

_ln_T = ln(T)
_root_ln_T = sqrt(_ln_T)


@lemma("ln 2 is at least 2/3", [], ln(2) >= Fraction(2, 3))
def ln_two_is_large(proof: Proof) -> None:
    """Go from 1 to 2 in ten steps, and add up ln b − ln a ≥ (b − a)/b."""
    steps = (ln_growth(x=Fraction(e, 10), y=Fraction(e + 1, 10)) for e in range(10, 20))
    proof.qed(ln_one(), *steps)


@lemma(
    "logarithms of large numbers",
    [x >= 2],
    both(
        ln(x) >= Fraction(2, 3),
        (x < 64) | (ln(x) >= 4),
        (x < 512) | (ln(x) >= 6),
        (x < 4096) | (ln(x) >= 8),
    ),
)
def ln_is_large(proof: Proof) -> None:
    """The numbers 64, 512 and 4096 are powers of 2, and ln 2 is at least 2/3."""
    powers = proof.have(
        both(ln(64) >= 4, ln(512) >= 6, ln(4096) >= 8),
        ln_two_is_large(),
        ln_product(x=2, y=2),
        ln_product(x=4, y=2),
        ln_product(x=8, y=8),
        ln_product(x=64, y=8),
        ln_product(x=512, y=8),
    )
    proof.qed(
        powers,
        ln_two_is_large(),
        ln_increasing(y=2),
        ln_increasing(y=64),
        ln_increasing(y=512),
        ln_increasing(y=4096),
    )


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
        proof.qed(weight_term, rounds, scaled(c=a, x=0, y=v), spread(z=fixed_cost))

    not_clipped = direct(
        "a rate that is not clipped",
        [z > 0, 4 * z <= x],
        both(sqrt(z) > 0, sqrt(x) > 0, eq(least(HALF, sqrt(z / x)), sqrt(z) / sqrt(x))),
    )
    squares = proof.have((y <= a * sqrt(z) * sqrt(z) + b * sqrt(z)) & (sqrt(x) * sqrt(x) <= r * c))
    proof.qed(squares, not_clipped(), in_roots(v=sqrt(z), p=sqrt(x), z=least(HALF, sqrt(z / x))))


def _round_cost(a: Any, b: Any, r: Any) -> Term:
    """The cost of a round in the lemma above, times the root of the tuning length."""
    return (_root_ln_T * a + b + HALF) * r + _root_ln_T + HALF


# Here z is the saving, which is at least c/p a round.
@lemma(
    "a piece costs at most its saving, if each of its rounds does",
    [
        both(MULTIPLICATIVE, OGD, inside(u), alive(j, t)),
        both(a >= 0, b >= 0, ln(pseudo_weight(j, t)) <= a * _ln_T + b * _root_ln_T),
        both(4 * _ln_T <= tuning_length(j), tuning_length(j) <= r * age(j, t)),
        both(p > 0, _round_cost(a, b, r) * p <= c * sqrt(tuning_length(j)), c * age(j, t) <= z * p),
    ],
    regret(u, birth(j), t) <= GD * z,
)
def within_the_saving(proof: Proof) -> None:
    """Bound the piece's cost by its rounds times the cost of each, and compare round for round."""
    l, rounds, log_weight = tuning_length(j), age(j, t), a * _ln_T + b * _root_ln_T
    cost, each = piece_cost(l, rate(j), rounds, log_weight), _round_cost(a, b, r)
    signs = proof.have((_ln_T > 0) & (sqrt(l) > 0), setting(), ln_large(x=T), root_positive(x=l))
    costs = proof.have(
        cost <= rounds / sqrt(l) * each,
        signs,
        rate.unfold(j),
        unclipped_piece_cost(x=l, z=_ln_T, y=log_weight, c=rounds),
    )
    compared = direct(
        "the saving is at least the cost of each round",
        [x >= 0, p > 0, r > 0, c * x <= z * p, y * p <= c * r],
        x / r * y <= z,
    )
    fits = proof.have(cost <= z, signs, costs, compared(x=rounds, r=sqrt(l), y=each))
    proof.qed(
        setting(),
        fits,
        one_piece(y=log_weight),
        weakened(c=GD, x=regret(u, birth(j), t), a=cost, b=z),
    )


def _induct(
    proof: Proof, j: Term, rest: Term, bound: Term, easy: Step, last_piece: Step, *uses: Use
) -> None:
    """Write the induction which shows that the regret on [s, t] is at most G·D·`bound`.

    j is the covering expert, and `rest` is the bound for the rounds before its birth. The step
    `easy` settles a short interval by the trivial bound, and `last_piece` bounds a long one's last
    piece by `bound` − `rest`. `uses` gives the expert, and settles the case that it is born in
    round s.
    """
    i = birth(j)
    proof.qed(
        setting(),
        easy,
        last_piece,
        *uses,
        ln_is_large(x=T),
        root(x=_ln_T),
        stated.trivial(),
        weakened(c=GD, x=regret(u, s, t), a=length, b=bound),
        proof.earlier(t=i - 1),
        summed(c=GD, x=regret(u, s, i - 1), y=regret(u, i, t), a=rest, b=bound - rest, z=bound),
    )


_basic_expert = covers.basic_covering_expert(s, t)
_fourth_root = sqrt(sqrt(length))
# An interval is long if the theorem's bound is below the trivial one.
_BASIC_LONG = _fourth_root > 4 * _root_ln_T


@lemma(
    "a long interval, in Theorem 3",
    [*INTERVAL, _BASIC_LONG],
    both(t - s >= 3, _ln_T >= 8, length > 256 * _ln_T * _ln_T),
)
def basic_long_interval(proof: Proof) -> None:
    """A long interval has more than 256·(ln T)² rounds. T is no less, which forces ln T ≥ 8."""
    fourth = direct(
        "a fourth power", [x >= 0, z >= 0, sqrt(sqrt(x)) > 4 * sqrt(z)], x > 256 * z * z
    )
    grown = proof.have(
        length > 256 * _ln_T * _ln_T, setting(), ln_is_large(x=T), fourth(x=length, z=_ln_T)
    )
    proof.qed(setting(), grown, ln_is_large(x=T))


fourth_roots = direct(
    "fourth roots",
    [x >= 0, x <= y],
    both(
        sqrt(sqrt(x)) >= 0,
        sqrt(sqrt(x)) <= sqrt(sqrt(y)),
        eq(sqrt(sqrt(y)) ** 4 - sqrt(sqrt(x)) ** 4, y - x),
    ),
)
_basic_saving = power_3_4(length) - power_3_4(birth(_basic_expert) - s)


@lemma(
    "the covering expert's piece, in Theorem 3",
    [BASIC, OGD, inside(u), *INTERVAL, _BASIC_LONG],
    regret(u, birth(_basic_expert), t) <= GD * (4 * _root_ln_T * _basic_saving),
)
def basic_last_piece(proof: Proof) -> None:
    """Compare the piece's cost with what the bound saves on its rounds.

    By Lemma 4, the tuning length l is at least √(2·|I|), so the rate is not clipped. A round of the
    piece then costs at most (3·√(ln T) + 3/2)/√l. It lowers the bound by at least 3·√(ln
    T)/|I|^(1/4), which is no less.
    """
    l, rounds = tuning_length(_basic_expert), age(_basic_expert, t)
    placed = proof.have(
        both(
            alive(_basic_expert, t),
            s <= birth(_basic_expert),
            l > 0,
            l <= 2 * rounds,
            2 * length <= l * l,
        ),
        basic_long_interval(),
        covers.lemma_4(),
        period_is_positive(j=_basic_expert),
        tuning_length.unfold(_basic_expert),
    )
    enough = direct(
        "the covering expert's tuning length is large",
        [z >= 8, x > 0, y > 256 * z * z, 2 * y <= x * x],
        both(
            4 * z <= x, sqrt(sqrt(y)) > 0, 118 * sqrt(sqrt(y)) <= 100 * sqrt(x), 5 * sqrt(z) >= 14
        ),
    )
    sizes = proof.have(
        both(
            4 * _ln_T <= l,
            _fourth_root > 0,
            118 * _fourth_root <= 100 * sqrt(l),
            5 * _root_ln_T >= 14,
        ),
        placed,
        basic_long_interval(),
        enough(z=_ln_T, x=l, y=length),
    )
    cheap = proof.have(_round_cost(1, 0, 2) * _fourth_root <= 3 * _root_ln_T * sqrt(l), sizes)
    rest = birth(_basic_expert) - s
    saves = proof.have(
        Fraction(3, 4) * rounds <= _basic_saving * _fourth_root,
        placed,
        fourth_roots(x=rest, y=length),
        three_quarters_tangent(a=sqrt(sqrt(rest)), b=_fourth_root),
    )
    saving = 4 * _root_ln_T * _basic_saving
    proof.qed(
        placed,
        sizes,
        cheap,
        saves,
        scaled(c=4 * _root_ln_T, x=Fraction(3, 4) * rounds, y=_basic_saving * _fourth_root),
        basic_pseudo_weight_bound(j=_basic_expert),
        within_the_saving(
            j=_basic_expert, a=1, b=0, r=2, p=_fourth_root, c=3 * _root_ln_T, z=saving
        ),
    )


@proves(stated.theorem_3_sharp, induction=t - s)
def _theorem_3_sharp(proof: Proof) -> None:
    """Induct on the length.

    A short interval has the trivial bound. In a long one, the covering expert's piece costs no more
    than the bound saves on its rounds.
    """
    short = direct(
        "a short interval, in Theorem 3", [x >= 0, sqrt(sqrt(x)) <= c], x <= c * power_3_4(x)
    )
    bound, rest = basic_bound(4), 4 * _root_ln_T * power_3_4(birth(_basic_expert) - s)
    easy = proof.have(_BASIC_LONG | (length <= bound), short(x=length, c=4 * _root_ln_T))
    last_piece = proof.have(
        implies(_BASIC_LONG, (s < t) & (regret(u, birth(_basic_expert), t) <= GD * (bound - rest))),
        basic_long_interval(),
        basic_last_piece(),
    )
    sign = direct("x^(3/4) is not negative", [x >= 0], power_3_4(x) >= 0)
    i = birth(_basic_expert)
    born_first = no_regret_on_no_rounds(i=i, c=4 * _root_ln_T, p=power_3_4(i - s))
    _induct(
        proof,
        _basic_expert,
        rest,
        bound,
        easy,
        last_piece,
        covers.lemma_4(),
        born_first,
        sign(x=i - s),
    )


_full_expert = covers.full_covering_expert(s, t)
_exponent = (1 + gamma()) / 2
# This is |I|^((1−γ)/2). The slope of the bound at |I| is a constant over it.
_inverse_slope = power(length, 1 - _exponent)
# As above, an interval is long if the theorem's bound is below the trivial one.
_FULL_LONG = (length >= 1) & (_inverse_slope > 12 * _root_ln_T)


@lemma(
    "a long interval, in Theorem 8",
    [*INTERVAL, _FULL_LONG],
    both(
        t - s >= 3,
        _ln_T >= 6,
        _inverse_slope > 0,
        _inverse_slope * _inverse_slope > 144 * _ln_T,
        _inverse_slope * _inverse_slope <= power(t - s, 1 - gamma()) + 1,
    ),
)
def full_long_interval(proof: Proof) -> None:
    """A long interval has |I|^(1−γ) > 144·ln T.

    T is no less, which forces ln T ≥ 6. The last part holds because one round fewer lowers
    |I|^(1−γ) by at most 1.
    """
    squared = direct("a square", [z >= 0, x > 12 * sqrt(z)], x * x > 144 * z)
    grown = proof.have(
        both(
            _inverse_slope > 0,
            _inverse_slope * _inverse_slope > 144 * _ln_T,
            eq(_inverse_slope * _inverse_slope, power(length, 1 - gamma())),
            _inverse_slope * _inverse_slope <= length,
        ),
        setting(),
        gamma_is_below_epsilon(),
        ln_is_large(x=T),
        piece_is_square(x=length, e=gamma()),
        power_between(x=length, a=1 - gamma()),
        squared(x=_inverse_slope, z=_ln_T),
    )
    large = proof.have((t - s >= 3) & (_ln_T >= 6), setting(), grown, ln_is_large(x=T))
    rise, factor = (
        power(length, 1 - gamma()) - power(t - s, 1 - gamma()),
        power(length, 1 - (1 - gamma())),
    )
    small = direct("a small factor", [y >= 1, x * y <= 1], x <= 1)
    proof.qed(
        gamma_is_below_epsilon(),
        grown,
        large,
        rises_at_most(x=t - s, y=length, a=1 - gamma()),
        power_between(x=length, a=1 - (1 - gamma())),
        small(x=rise, y=factor),
    )


_full_saving = power(length, _exponent) - power(birth(_full_expert) - s, _exponent)


@lemma(
    "the covering expert's piece, in Theorem 8",
    [FULL, OGD, inside(u), *INTERVAL, _FULL_LONG],
    regret(u, birth(_full_expert), t) <= GD * (12 * _root_ln_T * _full_saving),
)
def full_last_piece(proof: Proof) -> None:
    """Compare the piece's cost with what the bound saves on its rounds.

    By Lemma 15, the tuning length l is at least (|I|^(1−γ) − 1)/2, so the rate is not clipped. A
    round of the piece then costs at most (3·√(ln T) + 8/3)/√l. It lowers the bound by at least
    6·√(ln T)/|I|^((1−γ)/2), which is no less.
    """
    l = tuning_length(_full_expert)
    rounds = age(_full_expert, t)
    placed = proof.have(
        both(
            alive(_full_expert, t),
            s <= birth(_full_expert),
            l <= 1 * rounds,
            _inverse_slope * _inverse_slope <= 2 * l + 1,
        ),
        full_long_interval(),
        gamma_is_below_epsilon(),
        covers.lemma_15_general(theta=gamma()),
        tuning_length.unfold(_full_expert),
    )
    large_length = direct(
        "the covering expert's tuning length is large, for any ε",
        [z >= 6, p > 0, p * p > 144 * z, p * p <= 2 * x + 1],
        both(4 * z <= x, sqrt(x) > 0, 100 * p <= 142 * sqrt(x), 5 * sqrt(z) >= 12),
    )
    sizes = proof.have(
        both(
            4 * _ln_T <= l,
            _inverse_slope > 0,
            100 * _inverse_slope <= 142 * sqrt(l),
            5 * _root_ln_T >= 12,
        ),
        placed,
        full_long_interval(),
        large_length(z=_ln_T, x=l, p=_inverse_slope),
    )
    cheap = proof.have(_round_cost(2, EXTRA, 1) * _inverse_slope <= 6 * _root_ln_T * sqrt(l), sizes)
    saves = proof.have(
        HALF * rounds <= _full_saving * _inverse_slope,
        gamma_is_below_epsilon(),
        placed,
        rises_at_least(x=birth(_full_expert) - s, y=length, z=length, a=_exponent),
        scaled(c=gamma(), x=0, y=rounds),
    )
    saving = 12 * _root_ln_T * _full_saving
    proof.qed(
        placed,
        sizes,
        cheap,
        saves,
        scaled(c=12 * _root_ln_T, x=HALF * rounds, y=_full_saving * _inverse_slope),
        full_long_interval(),
        covering_pseudo_weight_bound(),
        within_the_saving(
            j=_full_expert, a=2, b=EXTRA, r=1, p=_inverse_slope, c=6 * _root_ln_T, z=saving
        ),
    )


@proves(stated.theorem_8_sharp, induction=t - s)
def _theorem_8_sharp(proof: Proof) -> None:
    """Induct on the length.

    A short interval has the trivial bound. In a long one, the covering expert's piece costs no more
    than the bound saves on its rounds.
    """
    bound, rest = (
        full_bound(12, gamma()),
        12 * _root_ln_T * power(birth(_full_expert) - s, _exponent),
    )
    easy = proof.have(
        _FULL_LONG | (length <= bound),
        gamma_is_below_epsilon(),
        zero_power(x=length, a=_exponent),
        complementary_powers(x=length, a=_exponent),
        scaled(c=power(length, _exponent), x=_inverse_slope, y=12 * _root_ln_T),
    )
    last_piece = proof.have(
        implies(
            _FULL_LONG, (t - s >= 3) & (regret(u, birth(_full_expert), t) <= GD * (bound - rest))
        ),
        full_long_interval(),
        full_last_piece(),
    )
    i = birth(_full_expert)
    born_first = no_regret_on_no_rounds(i=i, c=12 * _root_ln_T, p=power(i - s, _exponent))
    sign = power_nonnegative(x=i - s, a=_exponent), gamma_is_below_epsilon()
    _induct(
        proof, _full_expert, rest, bound, easy, last_piece, covers.lemma_15(), born_first, *sign
    )
