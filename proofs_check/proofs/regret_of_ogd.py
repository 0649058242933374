"""Proofs of the regret of the three gradient-descent experts, in any dimension."""

from ..checker.logic import Proof, Step, Use
from ..checker.terms import Term, both, choose, eq, ln, sqrt, variables
from ..facts import diameter, projection, subgradient
from ..model import (
    ANYTIME,
    DESCENDS,
    GD,
    OGD,
    STRONGLY_CONVEX,
    D,
    G,
    age,
    alive,
    anytime_step,
    birth,
    comparator,
    d,
    distance,
    fixed_loss,
    fixed_step,
    fixed_sum,
    gradient,
    lam,
    own_loss,
    own_regret,
    own_sum,
    point,
    setting,
    slope,
    steepness,
    step,
    stepped_distance,
    strongly_convex_step,
    tuning,
    units,
)
from ..notation import a, b, c, j, n, r, t, u, x, y, z
from ..statements import regret as stated
from .algebra import ln_growth, ln_one, positive_product, scaled
from .periods import span_positive
from .registry import direct, lemma, proves

_h = step(j, t)
_before, _after = distance(j, u, t, d), distance(j, u, t + 1, d)
_loses = own_loss(j, t) - fixed_loss(u, t)
_bend = choose(STRONGLY_CONVEX, lam, 0)


@lemma(
    "the squared distance after a step, summed over the coordinates",
    [n >= 0],
    eq(
        stepped_distance(j, u, t, n),
        distance(j, u, t, n) - 2 * _h * slope(j, u, t, n) + _h * _h * steepness(j, t, n),
    ),
    induction=n,
)
def expanded(proof: Proof) -> None:
    g, offset = gradient(j, t, n), point(j, t, n) - comparator(u, n)
    square = proof.identity(
        (point(j, t, n) - _h * g - comparator(u, n)) ** 2,
        offset**2 - 2 * _h * (g * offset) + _h * _h * g**2,
    )
    proof.qed(
        *(f.unfold(j, u, t, n) for f in (stepped_distance, distance, slope)),
        steepness.unfold(j, t, n),
        square,
        proof.earlier(n=n - 1),
    )


@lemma(
    "one step of gradient descent",
    [DESCENDS, alive(j, t), _h > 0],
    2 * _h * (_loses + _bend / 2 * _before) <= _before - _after + _h * _h * G * G,
)
def one_step(proof: Proof) -> None:
    proof.qed(
        setting(),
        expanded(n=d),
        projection(),
        subgradient(),
        scaled(c=2 * _h, x=_loses + _bend / 2 * _before, y=slope(j, u, t, d)),
        scaled(c=_h * _h, x=steepness(j, t, d), y=G * G),
    )


_regret, _earlier_regret = own_regret(j, u, t), own_regret(j, u, t - 1)
adds_up = direct(
    "an expert's regret grows by one round's",
    [alive(j, t)],
    eq(_regret, _earlier_regret + _loses) & (eq(_earlier_regret, 0) | alive(j, t - 1)),
    span_positive(),
    own_sum.unfold(j, t),
    fixed_sum.unfold(u, t),
)

# In these lemmas g stands for G and w for D. A step size z is w/(g·r), with r a root.
g, w = variables("g w", "Real")
_scales = {"g": G, "w": D}

step_size = direct(
    "the step, without its division",
    [g > 0, w > 0, x > 0, eq(z, w / g * sqrt(1 / x))],
    both(z > 0, sqrt(x) > 0, eq(z * g * sqrt(x), w)),
)
in_units = direct(
    "one step, in units of G·D",
    [g > 0, z > 0, r > 0, eq(z * g * r, w), 2 * z * x <= y + z * z * g * g],
    x / (g * w) <= r * (y / (w * w)) / 2 + 1 / (2 * r),
)


def _unit(loss: Term) -> Term:
    return loss / (G * D)


def _near(squared: Term) -> Term:
    return squared / (D * D)


def _convex_round(proof: Proof, rule: Use, length: Term) -> list[Step]:
    """One round in units of G·D, where the squared distances lie between 0 and 1."""
    root = sqrt(length)
    sized = proof.have(
        both(_h > 0, root > 0, eq(_h * G * root, D)),
        setting(),
        rule,
        tuning.unfold(j),
        span_positive(),
        step_size(**_scales, x=length, z=_h),
    )
    descent = proof.have(2 * _h * _loses <= _before - _after + _h * _h * G * G, sized, one_step())
    scaled_down = proof.have(
        (root > 0) & (_unit(_loses) <= root * _near(_before - _after) / 2 + 1 / (2 * root)),
        setting(),
        sized,
        descent,
        in_units(**_scales, z=_h, r=root, x=_loses, y=_before - _after),
    )
    parts = proof.have(
        both(
            eq(_near(_before - _after), _near(_before) - _near(_after)),
            eq(_unit(_regret), _unit(_earlier_regret) + _unit(_loses)),
            eq(_unit(_earlier_regret), 0) | alive(j, t - 1),
            _near(_before) <= 1,
        ),
        setting(),
        adds_up(),
        diameter(),
        share(c=D * D, x=_before),
        split(c=D * D, x=_before - _after, y=_after, z=_before),
        split(c=G * D, x=_earlier_regret, y=_loses, z=_regret),
        share(c=G * D, x=_earlier_regret),
        positive_product(x=G, y=D),
        positive_product(x=D, y=D),
    )
    return [scaled_down, parts]


split = direct("a quotient splits", [c > 0, eq(z, x + y)], eq(z / c, x / c + y / c))
share = direct(
    "a quotient's range",
    [c > 0],
    both(
        (x > c) | (x / c <= 1), (x < 0) | (x / c >= 0), (x > 0) | (x / c <= 0), eq(c * (x / c), x)
    ),
)


def _finish(proof: Proof, invariant: Use, root: Term, bound: Term) -> None:
    """Drop the distance from an invariant, and return to units of loss."""
    left = proof.have(
        _near(_after) >= 0,
        setting(),
        diameter(t=t + 1),
        positive_product(x=D, y=D),
        share(c=D * D, x=_after),
    )
    relative = proof.have(
        _unit(_regret) <= bound, invariant, left, scaled(c=root, x=0, y=_near(_after))
    )
    proof.qed(
        setting(),
        units(),
        relative,
        share(c=G * D, x=_regret),
        scaled(c=GD, x=_unit(_regret), y=bound),
    )


_root = sqrt(tuning(j))
_fixed_bound = _root / 2 + age(j, t) / (2 * _root)


@lemma(
    "ogd's invariant",
    [OGD, alive(j, t)],
    (_root > 0) & (_unit(_regret) + _root * _near(_after) / 2 <= _fixed_bound),
    induction=t - birth(j),
)
def fixed_invariant(proof: Proof) -> None:
    round_ = _convex_round(proof, fixed_step(), tuning(j))
    proof.qed(
        *round_,
        proof.earlier(t=t - 1),
        scaled(c=_root, x=_near(_before), y=1),
        split(c=2 * _root, x=age(j, t - 1), y=1, z=age(j, t)),
    )


@proves(stated.ogd)
def _ogd(proof: Proof) -> None:
    _finish(proof, fixed_invariant(), _root, _fixed_bound)


_now, _then = sqrt(age(j, t)), sqrt(age(j, t - 1))


@lemma(
    "ogd-anytime's invariant",
    [ANYTIME, alive(j, t)],
    (_now > 0) & (_unit(_regret) + _now * _near(_after) / 2 <= 3 * _now / 2),
    induction=t - birth(j),
)
def anytime_invariant(proof: Proof) -> None:
    round_ = _convex_round(proof, anytime_step(), age(j, t))
    roots = direct(
        "consecutive roots",
        [x >= 0, eq(y, x + 1)],
        both(sqrt(x) <= sqrt(y), 1 / (2 * sqrt(y)) <= sqrt(y) - sqrt(x), (x > 0) | eq(sqrt(x), 0)),
    )
    proof.qed(
        *round_,
        proof.earlier(t=t - 1),
        roots(x=age(j, t - 1), y=age(j, t)),
        scaled(c=_now - _then, x=_near(_before), y=1),
    )


@proves(stated.ogd_anytime)
def _ogd_anytime(proof: Proof) -> None:
    _finish(proof, anytime_invariant(), _now, 3 * _now / 2)


_constant = G * G / (2 * lam)


@lemma(
    "ogd-strongly-convex's invariant",
    [STRONGLY_CONVEX, alive(j, t)],
    _regret + lam * age(j, t) * _after / 2 <= _constant * (1 + ln(age(j, t))),
    induction=t - birth(j),
)
def strongly_convex_invariant(proof: Proof) -> None:
    rounds, fewer = age(j, t), age(j, t - 1)
    cleared = direct(
        "one strongly convex step",
        [c > 0, r >= 1, eq(z, 1 / (c * r)), 2 * z * (x + c / 2 * a) <= a - b + z * z * g * g],
        x + c * r * b / 2 <= c * (r - 1) * a / 2 + g * g / (2 * c) * (1 / r),
    )
    positive = proof.have((_h > 0) & (_constant >= 0), setting(), strongly_convex_step())
    round_ = proof.have(
        _loses + lam * rounds * _after / 2 <= lam * fewer * _before / 2 + _constant * (1 / rounds),
        setting(),
        positive,
        one_step(),
        strongly_convex_step(),
        cleared(c=lam, r=rounds, z=_h, x=_loses, a=_before, b=_after, g=G),
    )
    proof.qed(
        positive,
        round_,
        adds_up(),
        proof.earlier(t=t - 1),
        ln_one(),
        ln_growth(x=fewer, y=rounds),
        scaled(c=_constant, x=1 / rounds, y=ln(rounds) - ln(fewer)),
    )


@proves(stated.ogd_strongly_convex)
def _ogd_strongly_convex(proof: Proof) -> None:
    left = proof.have(lam * age(j, t) * _after >= 0, setting(), diameter(t=t + 1))
    proof.qed(left, strongly_convex_invariant())
