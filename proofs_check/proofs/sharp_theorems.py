"""Theorems 3 and 8 with small constants. The witness's piece is paid for round by round."""

from fractions import Fraction

from ..checker.logic import Proof, Step, Use
from ..checker.terms import Term, both, eq, implies, ln, power, sqrt
from ..facts import ln_increasing, ln_product, zero_power
from ..model import (
    BASIC,
    FULL,
    GD,
    OGD,
    T,
    age,
    alive,
    birth,
    eps,
    inside,
    rate,
    regret,
    setting,
    tuning,
)
from ..notation import HALF, a, b, c, least, p, power_3_4, r, s, t, u, v, x, y, z
from ..statements import regret as stated
from ..statements import schedules as covers
from ..statements.regret import INTERVAL, basic_bound, full_bound, length
from .algebra import (
    ln_growth,
    ln_one,
    power_between,
    rises_at_least,
    rises_at_most,
    scaled,
    split_base,
    summed,
    weakened,
)
from .births import span_positive
from .lemma_16_copies import covering_expert_is_light
from .lemmas_6_and_14 import cube_tangent, piece_is_square
from .lemmas_7_and_16 import EXTRA, basic_is_light, one_piece, piece_cost
from .registry import direct, lemma, proves

_L = ln(T)
_v = sqrt(_L)


@lemma("ln 2 is at least 2/3", [], ln(2) >= Fraction(2, 3))
def ln_two_is_large(proof: Proof) -> None:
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


# Below, x is l, c counts the piece's rounds, z is ln T, and y bounds the pseudo-weight's logarithm.
@lemma(
    "the cost of a piece whose rate is not clipped",
    [z > 0, 4 * z <= x, a >= 0, b >= 0, y <= a * z + b * sqrt(z), x <= r * c],
    piece_cost(x, least(HALF, sqrt(z / x)), c, y)
    <= c / sqrt(x) * (r * (HALF + a * sqrt(z) + b) + HALF + sqrt(z)),
)
def unclipped(proof: Proof) -> None:
    fee = HALF + a * v + b
    spread = direct(
        "a fee, spread over the rounds", [p > 0, z >= 0, p * p <= r * c], p * z <= c / p * (r * z)
    )

    @lemma(
        "that cost, in roots",
        [v > 0, p > 0, a >= 0, b >= 0, y <= a * v * v + b * v, p * p <= r * c, eq(z, v / p)],
        p / 2 + c / (2 * p) + (y / z + z * c) <= c / p * (r * fee + HALF + v),
    )
    def in_roots(proof: Proof) -> None:
        heavy = proof.have(y / z <= p * (a * v + b))
        rounds = proof.have(eq(c / (2 * p) + z * c, c / p * (HALF + v)))
        proof.qed(heavy, rounds, scaled(c=a, x=0, y=v), spread(z=fee))

    rate_ = direct(
        "a rate that is not clipped",
        [z > 0, 4 * z <= x],
        both(sqrt(z) > 0, sqrt(x) > 0, eq(least(HALF, sqrt(z / x)), sqrt(z) / sqrt(x))),
    )
    squares = proof.have((y <= a * sqrt(z) * sqrt(z) + b * sqrt(z)) & (sqrt(x) * sqrt(x) <= r * c))
    proof.qed(squares, rate_(), in_roots(v=sqrt(z), p=sqrt(x), z=least(HALF, sqrt(z / x))))


pays = direct(
    "the saving pays for each round",
    [c >= 0, p > 0, r > 0, b >= 0, a * c <= z * p, y * p <= b * a * r],
    c / r * y <= b * z,
)


def _induct(
    proof: Proof, j: Term, rest: Term, bound: Term, easy: Step, paid: Step, covered: Use
) -> None:
    """`easy` covers a short interval by the trivial bound, and `paid` a long one's last piece."""
    i = birth(j)
    proof.qed(
        setting(),
        easy,
        paid,
        covered,
        stated.trivial(),
        weakened(c=GD, x=regret(u, s, t), a=length, b=bound),
        proof.earlier(t=i - 1),
        summed(c=GD, x=regret(u, s, i - 1), y=regret(u, i, t), a=rest, b=bound - rest, z=bound),
    )


_j = covers.basic_covering_expert(s, t)
_quarter = sqrt(sqrt(length))
_BASIC_LONG = _quarter > 4 * _v


@lemma(
    "a long interval, in Theorem 3",
    [*INTERVAL, _BASIC_LONG],
    both(t - s >= 3, _L >= 8, length > 256 * _L * _L),
)
def basic_long(proof: Proof) -> None:
    fourth = direct(
        "a fourth power", [x >= 0, z >= 0, sqrt(sqrt(x)) > 4 * sqrt(z)], x > 256 * z * z
    )
    grown = proof.have(length > 256 * _L * _L, setting(), ln_is_large(x=T), fourth(x=length, z=_L))
    proof.qed(setting(), grown, ln_is_large(x=T))


_basic_saving = power_3_4(length) - power_3_4(birth(_j) - s)


@lemma(
    "the witness's piece, in Theorem 3",
    [BASIC, OGD, inside(u), *INTERVAL, _BASIC_LONG],
    regret(u, birth(_j), t) <= GD * (4 * _v * _basic_saving),
)
def basic_paid(proof: Proof) -> None:
    l, rounds = tuning(_j), age(_j, t)
    placed = proof.have(
        both(alive(_j, t), s <= birth(_j), l > 0, l <= 2 * rounds, 2 * length <= l * l),
        basic_long(),
        covers.lemma_4(),
        span_positive(j=_j),
        tuning.unfold(_j),
    )
    wide = direct(
        "the witness is long",
        [z >= 8, x > 0, y > 256 * z * z, 2 * y <= x * x],
        both(
            4 * z <= x,
            sqrt(x) > 0,
            sqrt(sqrt(y)) > 0,
            118 * sqrt(sqrt(y)) <= 100 * sqrt(x),
            5 * sqrt(z) >= 14,
        ),
    )
    sizes = proof.have(
        both(
            _L > 0,
            4 * _L <= l,
            sqrt(l) > 0,
            _quarter > 0,
            118 * _quarter <= 100 * sqrt(l),
            5 * _v >= 14,
        ),
        placed,
        basic_long(),
        wide(z=_L, x=l, y=length),
    )
    each = 2 * (HALF + 1 * _v + 0) + HALF + _v
    cost_ = piece_cost(l, rate(_j), rounds, _L)
    costs = proof.have(
        cost_ <= rounds / sqrt(l) * each,
        placed,
        sizes,
        rate.unfold(_j),
        unclipped(x=l, z=_L, y=_L, c=rounds, a=1, b=0, r=2),
    )
    rises = direct(
        "fourth roots",
        [x >= 0, x <= y],
        both(
            sqrt(sqrt(x)) >= 0,
            sqrt(sqrt(x)) <= sqrt(sqrt(y)),
            eq(sqrt(sqrt(y)) ** 4 - sqrt(sqrt(x)) ** 4, y - x),
        ),
    )
    saves = proof.have(
        Fraction(3, 4) * rounds <= _basic_saving * _quarter,
        placed,
        rises(x=birth(_j) - s, y=length),
        cube_tangent(a=sqrt(sqrt(birth(_j) - s)), b=_quarter),
    )
    enough = direct(
        "4 is enough",
        [p > 0, 118 * p <= 100 * r, 5 * v >= 14],
        (3 * v + Fraction(3, 2)) * p <= 3 * v * r,
    )
    paid = proof.have(
        cost_ <= 4 * _v * _basic_saving,
        placed,
        sizes,
        costs,
        saves,
        enough(p=_quarter, r=sqrt(l), v=_v),
        pays(c=rounds, p=_quarter, r=sqrt(l), a=Fraction(3, 4), z=_basic_saving, y=each, b=4 * _v),
    )
    proof.qed(
        setting(),
        placed,
        paid,
        basic_is_light(j=_j),
        one_piece(j=_j, y=_L),
        weakened(c=GD, x=regret(u, birth(_j), t), a=cost_, b=4 * _v * _basic_saving),
    )


@proves(stated.theorem_3_sharp, induction=length)
def _theorem_3_sharp(proof: Proof) -> None:
    short = direct(
        "a short interval, in Theorem 3", [x >= 0, sqrt(sqrt(x)) <= c], x <= c * power_3_4(x)
    )
    bound, rest = basic_bound(4), 4 * _v * power_3_4(birth(_j) - s)
    easy = proof.have(_BASIC_LONG | (length <= bound), short(x=length, c=4 * _v))
    paid = proof.have(
        implies(_BASIC_LONG, (s < t) & (regret(u, birth(_j), t) <= GD * (bound - rest))),
        basic_long(),
        basic_paid(),
    )
    _induct(proof, _j, rest, bound, easy, paid, covers.lemma_4())


_k, _half = covers.full_covering_expert(s, t), (1 + eps) / 2
_slope = power(length, 1 - _half)
_FULL_LONG = (length >= 1) & (_slope > 12 * _v)


@lemma(
    "a long interval, in Theorem 8",
    [*INTERVAL, _FULL_LONG],
    both(
        t - s >= 3,
        _L >= 6,
        _slope > 0,
        _slope * _slope > 144 * _L,
        _slope * _slope <= power(t - s, 1 - eps) + 1,
    ),
)
def full_long(proof: Proof) -> None:
    squared = direct("a square", [z >= 0, x > 12 * sqrt(z)], x * x > 144 * z)
    grown = proof.have(
        both(
            _slope > 0,
            _slope * _slope > 144 * _L,
            eq(_slope * _slope, power(length, 1 - eps)),
            _slope * _slope <= length,
        ),
        setting(),
        ln_is_large(x=T),
        piece_is_square(x=length, e=eps),
        power_between(x=length, a=1 - eps),
        squared(x=_slope, z=_L),
    )
    large = proof.have((t - s >= 3) & (_L >= 6), setting(), grown, ln_is_large(x=T))
    rise_, factor_ = power(length, 1 - eps) - power(t - s, 1 - eps), power(length, 1 - (1 - eps))
    small = direct("a small factor", [y >= 1, x * y <= 1], x <= 1)
    proof.qed(
        setting(),
        grown,
        large,
        rises_at_most(x=t - s, y=length, a=1 - eps),
        power_between(x=length, a=1 - (1 - eps)),
        small(x=rise_, y=factor_),
    )


_full_saving = power(length, _half) - power(birth(_k) - s, _half)


@lemma(
    "the witness's piece, in Theorem 8",
    [FULL, OGD, inside(u), *INTERVAL, _FULL_LONG],
    regret(u, birth(_k), t) <= GD * (12 * _v * _full_saving),
)
def full_paid(proof: Proof) -> None:
    l, rounds, light = tuning(_k), age(_k, t), 2 * _L + EXTRA * _v
    placed = proof.have(
        both(alive(_k, t), s <= birth(_k), l <= 1 * rounds, _slope * _slope <= 2 * l + 1),
        full_long(),
        covers.lemma_15(),
        tuning.unfold(_k),
    )
    wide = direct(
        "the witness is long, for any ε",
        [z >= 6, p > 0, p * p > 144 * z, p * p <= 2 * x + 1],
        both(4 * z <= x, sqrt(x) > 0, 100 * p <= 142 * sqrt(x), 5 * sqrt(z) >= 12),
    )
    sizes = proof.have(
        both(
            _L > 0,
            4 * _L <= l,
            sqrt(l) > 0,
            _slope > 0,
            100 * _slope <= 142 * sqrt(l),
            5 * _v >= 12,
        ),
        placed,
        full_long(),
        wide(z=_L, x=l, p=_slope),
    )
    each = 1 * (HALF + 2 * _v + EXTRA) + HALF + _v
    cost_ = piece_cost(l, rate(_k), rounds, light)
    costs = proof.have(
        cost_ <= rounds / sqrt(l) * each,
        placed,
        sizes,
        rate.unfold(_k),
        unclipped(x=l, z=_L, y=light, c=rounds, a=2, b=EXTRA, r=1),
    )
    saves = proof.have(
        HALF * rounds <= _full_saving * _slope,
        setting(),
        placed,
        rises_at_least(x=birth(_k) - s, y=length, z=length, a=_half),
        scaled(c=eps, x=0, y=rounds),
    )
    enough = direct(
        "12 is enough",
        [p > 0, 100 * p <= 142 * r, 5 * v >= 12],
        (3 * v + Fraction(8, 3)) * p <= 6 * v * r,
    )
    paid = proof.have(
        cost_ <= 12 * _v * _full_saving,
        placed,
        sizes,
        costs,
        saves,
        enough(p=_slope, r=sqrt(l), v=_v),
        pays(c=rounds, p=_slope, r=sqrt(l), a=HALF, z=_full_saving, y=each, b=12 * _v),
    )
    proof.qed(
        setting(),
        placed,
        paid,
        full_long(),
        covering_expert_is_light(),
        one_piece(j=_k, y=light),
        weakened(c=GD, x=regret(u, birth(_k), t), a=cost_, b=12 * _v * _full_saving),
    )


@proves(stated.theorem_8_sharp, induction=length)
def _theorem_8_sharp(proof: Proof) -> None:
    bound, rest = full_bound(12), 12 * _v * power(birth(_k) - s, _half)
    easy = proof.have(
        _FULL_LONG | (length <= bound),
        setting(),
        zero_power(x=length, a=_half),
        split_base(x=length, a=_half),
        scaled(c=power(length, _half), x=_slope, y=12 * _v),
    )
    paid = proof.have(
        implies(_FULL_LONG, (t - s >= 3) & (regret(u, birth(_k), t) <= GD * (bound - rest))),
        full_long(),
        full_paid(),
    )
    _induct(proof, _k, rest, bound, easy, paid, covers.lemma_15())
