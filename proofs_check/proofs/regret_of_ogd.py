"""Proofs of the regret of the three gradient-descent experts, in any dimension."""

from ..checker.logic import Proof, Step, Use
from ..checker.terms import Term, both, eq, implies, ln, sqrt
from ..facts import norm, projection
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
    bend,
    birth,
    convex,
    descended,
    descent,
    diameter,
    domain,
    fixed_loss,
    fixed_sum,
    inside,
    lam,
    own_gradient,
    own_loss,
    own_regret,
    own_sum,
    point,
    setting,
    step,
    tuning,
    units,
)
from ..notation import S, Y, a, b, c, j, member, nearest, r, square, t, u, v, x, y, z
from ..statements import experts as stated
from .algebra import ln_growth, ln_one, positive_product, scaled
from .births import span_positive
from .registry import direct, lemma, proves
from .weighted_means import point_inside

_h = step(j, t)
_g, _offset = own_gradient(j, t), point(j, t) - u
_before, _after = square(_offset), square(point(j, t + 1) - u)
_loses = own_loss(j, t) - fixed_loss(u, t)
_LIVES = [alive(j, t), inside(u)]
_foot = nearest(S, Y)


@lemma(
    "projection moves no farther from any point of the set",
    [member(u, S)],
    square(_foot - u) <= square(Y - u),
)
def no_farther(proof: Proof) -> None:
    parts = square(_foot - u) + square(Y - _foot) - 2 * ((Y - _foot) @ (u - _foot))
    proof.qed(proof.identity(square(Y - u), parts), projection(), norm(X=Y - _foot))


@lemma(
    "one step of gradient descent",
    [DESCENDS, *_LIVES, _h > 0],
    2 * _h * (_loses + bend / 2 * _before) <= _before - _after + _h * _h * G * G,
)
def one_step(proof: Proof) -> None:
    expanded = proof.identity(
        square(descended(j, t) - u), _before - 2 * _h * (_g @ _offset) + _h * _h * square(_g)
    )
    nearer = proof.have(
        _after <= square(descended(j, t) - u), descent(), no_farther(S=domain, Y=descended(j, t))
    )
    convexity = proof.have(
        (_loses + bend / 2 * _before <= _g @ _offset) & (square(_g) <= G * G),
        proof.identity(_g @ (u - point(j, t)), -(_g @ _offset)),
        proof.identity(square(u - point(j, t)), _before),
        span_positive(),
        point_inside(),
        own_loss.unfold(j, t),
        convex(X=point(j, t), Y=u),
    )
    proof.qed(
        expanded,
        nearer,
        convexity,
        scaled(c=2 * _h, x=_loses + bend / 2 * _before, y=_g @ _offset),
        scaled(c=_h * _h, x=square(_g), y=G * G),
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

# In these lemmas a stands for G and b for D. A step size z is b/(a·r), with r a root.

step_size = direct(
    "the step, without its division",
    [a > 0, b > 0, x > 0, eq(z, b / (a * sqrt(x)))],
    both(z > 0, sqrt(x) > 0, eq(z * a * sqrt(x), b)),
)
in_units = direct(
    "one step, in units of G·D",
    [a > 0, z > 0, r > 0, eq(z * a * r, b), 2 * z * x <= y + z * z * a * a],
    x / (a * b) <= r * (y / (b * b)) / 2 + 1 / (2 * r),
)


def _unit(loss: Term) -> Term:
    return loss / (G * D)


def _near(squared: Term) -> Term:
    return squared / (D * D)


def _convex_round(proof: Proof, length: Term) -> tuple[Step, Step]:
    """One round in units of G·D, where the squared distances lie between 0 and 1."""
    root = sqrt(length)
    sized = proof.have(
        both(_h > 0, root > 0, eq(_h * G * root, D)),
        setting(),
        step.unfold(j, t),
        tuning.unfold(j),
        span_positive(),
        step_size(a=G, b=D, x=length, z=_h),
    )
    descends = proof.have(2 * _h * _loses <= _before - _after + _h * _h * G * G, sized, one_step())
    scaled_down = proof.have(
        (root > 0) & (_unit(_loses) <= root * _near(_before - _after) / 2 + 1 / (2 * root)),
        setting(),
        sized,
        descends,
        in_units(a=G, b=D, z=_h, r=root, x=_loses, y=_before - _after),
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
        point_inside(),
        diameter(X=point(j, t), Y=u),
        share(c=D * D, x=_before),
        split(c=D * D, x=_before - _after, y=_after, z=_before),
        split(c=G * D, x=_earlier_regret, y=_loses, z=_regret),
        share(c=G * D, x=_earlier_regret),
        positive_product(x=G, y=D),
        positive_product(x=D, y=D),
    )
    return scaled_down, parts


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
        norm(X=point(j, t + 1) - u),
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
    [OGD, *_LIVES],
    (_root > 0) & (_unit(_regret) + _root * _near(_after) / 2 <= _fixed_bound),
    induction=t - birth(j),
)
def fixed_invariant(proof: Proof) -> None:
    one_round, parts = _convex_round(proof, tuning(j))
    proof.qed(
        one_round,
        parts,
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
    [ANYTIME, *_LIVES],
    (_now > 0) & (_unit(_regret) + _now * _near(_after) / 2 <= 3 * _now / 2),
    induction=t - birth(j),
)
def anytime_invariant(proof: Proof) -> None:
    one_round, parts = _convex_round(proof, age(j, t))
    roots = direct(
        "consecutive roots",
        [x >= 0, eq(y, x + 1)],
        both(sqrt(x) <= sqrt(y), 1 / (2 * sqrt(y)) <= sqrt(y) - sqrt(x), (x > 0) | eq(sqrt(x), 0)),
    )
    proof.qed(
        one_round,
        parts,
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
    [STRONGLY_CONVEX, *_LIVES],
    _regret + lam * age(j, t) * _after / 2 <= _constant * (1 + ln(age(j, t))),
    induction=t - birth(j),
)
def strongly_convex_invariant(proof: Proof) -> None:
    rounds, fewer = age(j, t), age(j, t - 1)
    cleared = direct(
        "one strongly convex step",
        [c > 0, r >= 1, eq(z, 1 / (c * r)), 2 * z * (x + c / 2 * a) <= a - b + z * z * v * v],
        x + c * r * b / 2 <= c * (r - 1) * a / 2 + v * v / (2 * c) * (1 / r),
    )
    positive = proof.have((_h > 0) & (_constant >= 0), setting(), step.unfold(j, t))
    round_ = proof.have(
        _loses + lam * rounds * _after / 2 <= lam * fewer * _before / 2 + _constant * (1 / rounds),
        setting(),
        positive,
        one_step(),
        step.unfold(j, t),
        cleared(c=lam, r=rounds, z=_h, x=_loses, a=_before, b=_after, v=G),
    )
    logs = proof.have(
        implies(
            fewer >= 1, _constant * (1 / rounds) <= _constant * ln(rounds) - _constant * ln(fewer)
        ),
        positive,
        ln_growth(x=fewer, y=rounds),
        scaled(c=_constant, x=1 / rounds, y=ln(rounds) - ln(fewer)),
    )
    first = proof.have(
        implies(eq(fewer, 0), _loses + lam * rounds * _after / 2 <= _constant * (1 + ln(rounds))),
        round_,
        ln_one(),
    )
    later = proof.have(
        implies(
            fewer >= 1,
            own_regret(j, u, t - 1) + lam * fewer * _before / 2 <= _constant * (1 + ln(fewer)),
        ),
        proof.earlier(t=t - 1),
    )
    gathered = proof.identity(
        _constant * (1 + ln(rounds)) - _constant * (1 + ln(fewer)),
        _constant * ln(rounds) - _constant * ln(fewer),
    )
    now = own_regret(j, u, t - 1) + _loses + lam * rounds * _after / 2
    carried = proof.have(
        implies(fewer >= 1, now <= _constant * (1 + ln(rounds))), round_, logs, later, gathered
    )
    proof.qed(first, carried, adds_up())


@proves(stated.ogd_strongly_convex)
def _ogd_strongly_convex(proof: Proof) -> None:
    left = proof.have(lam * age(j, t) * _after >= 0, setting(), norm(X=point(j, t + 1) - u))
    proof.qed(left, strongly_convex_invariant())
