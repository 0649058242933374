"""Proofs of the regret of the three gradient-descent experts, in any dimension."""

from ...statements import experts as stated
from ..prelude import *
from .births import length_is_positive, period_is_positive
from .weighted_means import point_inside

ALIVE = (alive(j, t), inside(u))
round_regret = own_loss(j, t) - fixed_loss(u, t)  # of expert j in round t, against u

_step = step(j, t)
_gradient = own_gradient(j, t)
_offset = point(j, t) - u
# The squared distance to u, before and after the step.
_before = square(_offset)
_after = square(point(j, t + 1) - u)
_projected = nearest(S, Y)


@lemma(
    "projection moves no farther from any point of the set",
    [member(u, S)],
    square(_projected - u) <= square(Y - u),
)
def no_farther(proof: Proof) -> None:
    """Expand the square around the projected point, where the angle is obtuse."""
    parts = (
        square(_projected - u) + square(Y - _projected) - 2 * ((Y - _projected) @ (u - _projected))
    )
    proof.qed(proof.identity(square(Y - u), parts), projection(), norm(X=Y - _projected))


@lemma(
    "one step of gradient descent",
    [DESCENDS, *ALIVE, _step > 0],
    round_regret + strong_convexity / 2 * _before
    <= (_before - _after) / (2 * _step) + _step * G * G / 2,
)
def one_step(proof: Proof) -> None:
    """Expand the squared distance after the step, and bound the regret by convexity."""
    expanded = proof.identity(
        square(descent_target(j, t) - u),
        _before - 2 * _step * (_gradient @ _offset) + _step * _step * square(_gradient),
    )
    nearer = proof.have(
        _after <= square(descent_target(j, t) - u),
        descent(),
        no_farther(S=domain, Y=descent_target(j, t)),
    )
    convexity = proof.have(
        (round_regret + strong_convexity / 2 * _before <= _gradient @ _offset)
        & (square(_gradient) <= G * G),
        proof.identity(_gradient @ (u - point(j, t)), -(_gradient @ _offset)),
        proof.identity(square(u - point(j, t)), _before),
        period_is_positive(),
        point_inside(),
        own_loss.unfold(j, t),
        convex(X=point(j, t), Y=u),
    )
    divided = proof.have(
        implies(
            square(_gradient) <= G * G,
            _gradient @ _offset <= (_before - _after) / (2 * _step) + _step * G * G / 2,
        ),
        expanded,
        nearer,
    )
    proof.qed(convexity, divided)


_regret = own_regret(j, u, t)
_earlier_regret = own_regret(j, u, t - 1)
adds_up = direct(
    "an expert's regret grows by one round's",
    [alive(j, t)],
    eq(_regret, _earlier_regret + round_regret) & (eq(_earlier_regret, 0) | alive(j, t - 1)),
    period_is_positive(),
    own_sum.unfold(j, t),
    fixed_sum.unfold(u, t),
)

# `ogd` and `ogd-anytime` have one proof, in units of G·D.
_CONVEX_ALIVE = (OGD | ANYTIME, *ALIVE)
# The squared distance to u after round t, in units of D².
relative_distance = define("relative_distance", [j, u, t], _after / (D * D))
_then, _now = relative_distance(j, u, t - 1), relative_distance(j, u, t)


def _root(t: Term) -> Term:
    """The step size of round t is D/G over this."""
    return sqrt(choose(OGD, tuning_length(j), age(j, t)))


def _bound(t: Term) -> Term:
    """The expert's bound on its regret up to round t."""
    return choose(OGD, stated.ogd_bound(tuning_length(j), age(j, t)), 3 * sqrt(age(j, t)) / 2)


_round_cost = _root(t) * (_then - _now) / 2 + 1 / (2 * _root(t))


@lemma(
    "one round of ogd or ogd-anytime",
    _CONVEX_ALIVE,
    both(round_regret <= GD * _round_cost, _then <= 1, _now >= 0),
)
def convex_round(proof: Proof) -> None:
    """Put the step size into the inequality of one gradient step."""
    sized = proof.have(
        (_root(t) > 0) & eq(_step, D / (G * _root(t))), length_is_positive(), step.unfold(j, t)
    )
    positive = proof.have(_step > 0, setting(), sized)
    # Here z is the step size, r is the root, and a and b are the squared distances.
    in_units = direct(
        "one step, in units of G·D",
        [
            both(G > 0, D > 0, eq(GD, G * D), r > 0, eq(z, D / (G * r))),
            both(eq(p, a / (D * D)), eq(v, b / (D * D)), a <= D * D, b >= 0),
            x <= (a - b) / (2 * z) + z * G * G / 2,
        ],
        both(x <= GD * (r * (p - v) / 2 + 1 / (2 * r)), p <= 1, v >= 0),
    )
    descends = round_regret <= (_before - _after) / (2 * _step) + _step * G * G / 2
    proof.qed(
        setting(),
        units(),
        sized,
        proof.have(descends, positive, one_step()),
        proof.have(eq(_then, _before / (D * D)), relative_distance.unfold(j, u, t - 1)),
        relative_distance.unfold(j, u, t),
        point_inside(),
        diameter(X=point(j, t), Y=u),
        norm(X=point(j, t + 1) - u),
        in_units(z=_step, r=_root(t), x=round_regret, a=_before, b=_after, p=_then, v=_now),
    )


def _left(t: Term) -> Term:
    """The bound after round t, less what the distance to u may yet cost."""
    return _bound(t) - _root(t) * relative_distance(j, u, t) / 2


@lemma(
    "the invariant of ogd and ogd-anytime",
    _CONVEX_ALIVE,
    (_regret <= GD * _left(t)) & (_left(t) <= _bound(t)),
    induction=t - birth(j),
)
def convex_invariant(proof: Proof) -> None:
    """Induct on the round. The distances telescope, except that a rise of the root is paid for."""
    old, new = _root(t - 1), _root(t)
    is_paid = _bound(t - 1) + (new - old) / 2 + 1 / (2 * new) <= _bound(t)
    grows = both(old >= 0, old <= new, old / 2 <= _bound(t - 1), is_paid)
    roots = direct(
        "consecutive roots",
        [x >= 0, eq(y, x + 1)],
        both(sqrt(x) >= 0, sqrt(x) <= sqrt(y), 1 / (2 * sqrt(y)) <= sqrt(y) - sqrt(x)),
    )
    telescopes = direct(
        "the distances telescope",
        [p >= 0, p <= r, p / 2 <= y, y + (r - p) / 2 + c <= z, a <= 1, b >= 0],
        both(
            y - p * a / 2 >= 0,
            y - p * a / 2 + (r * (a - b) / 2 + c) <= z - r * b / 2,
            z - r * b / 2 <= z,
        ),
    )
    proof.qed(
        setting(),
        proof.have(implies(OGD, grows), length_is_positive()),
        proof.have(implies(~OGD, grows), roots(x=age(j, t - 1), y=age(j, t))),
        convex_round(),
        adds_up(),
        proof.earlier(t=t - 1),
        telescopes(p=old, r=new, y=_bound(t - 1), z=_bound(t), a=_then, b=_now, c=1 / (2 * new)),
        summed(c=GD, x=_earlier_regret, y=round_regret, a=_left(t - 1), b=_round_cost, z=_left(t)),
    )


def _drop_the_distance(proof: Proof) -> None:
    """Drop the last distance from the invariant."""
    proof.qed(setting(), convex_invariant())


proves(stated.ogd)(_drop_the_distance)
proves(stated.ogd_anytime)(_drop_the_distance)

# The strongly convex expert. Theorem 11 uses its one-round inequality too.
_constant = stated.strongly_convex_constant


def descent_potential(t: Term, offset: Term) -> Term:
    """The potential of expert j after round t, against a point at that `offset` from it."""
    return lam * age(j, t) / 2 * square(offset)


def descent_allowance(t: Term) -> Term:
    """A bound on the regret of expert j plus its potential, after round t."""
    return choose(t >= birth(j), _constant * (1 + ln(age(j, t))), 0)


_potential_before = descent_potential(t - 1, _offset)
_potential_after = descent_potential(t, point(j, t + 1) - u)


@lemma(
    "one round of ogd-strongly-convex",
    [STRONGLY_CONVEX, *ALIVE],
    round_regret + _potential_after - descent_allowance(t)
    <= _potential_before - descent_allowance(t - 1),
)
def strongly_convex_round(proof: Proof) -> None:
    """Put the step size 1/(λ·age) into the inequality of one gradient step.

    Strong convexity then turns the distances into the two potentials. What is left is C/age, which
    is at most the rise of C·(1 + ln age).
    """
    rounds, fewer = age(j, t), age(j, t - 1)
    # Here c is λ, r is the age, z the step size and v is G. a and b are the squared distances.
    cleared = direct(
        "one strongly convex step",
        [
            both(c > 0, r >= 1, eq(p, r - 1), eq(z, 1 / (c * r))),
            x + c / 2 * a <= (a - b) / (2 * z) + z * v * v / 2,
        ],
        x + c * r / 2 * b <= c * p / 2 * a + v * v / (2 * c) * (1 / r),
    )
    positive = proof.have((_step > 0) & (_constant >= 0), setting(), step.unfold(j, t))
    harmonic_term = _constant * (1 / rounds)
    descends = proof.have(
        round_regret + _potential_after <= _potential_before + harmonic_term,
        setting(),
        positive,
        one_step(),
        step.unfold(j, t),
        cleared(c=lam, r=rounds, p=fewer, z=_step, x=round_regret, a=_before, b=_after, v=G),
    )
    is_allowed = harmonic_term <= descent_allowance(t) - descent_allowance(t - 1)
    first = proof.have(implies(eq(t, birth(j)), is_allowed), ln_one())
    later = proof.have(implies(t > birth(j), is_allowed), positive, ln_growth(x=fewer, y=rounds))
    proof.qed(descends, first, later)


@lemma(
    "ogd-strongly-convex's invariant",
    [STRONGLY_CONVEX, *ALIVE],
    _regret + _potential_after <= descent_allowance(t),
    induction=t - birth(j),
)
def strongly_convex_invariant(proof: Proof) -> None:
    """Add up the rounds. A newborn's potential is 0."""
    newborn = proof.have(implies(eq(t, birth(j)), eq(_potential_before, 0)))
    proof.qed(newborn, strongly_convex_round(), adds_up(), proof.earlier(t=t - 1))


@proves(stated.ogd_strongly_convex)
def _ogd_strongly_convex(proof: Proof) -> None:
    """Drop the last potential from the invariant."""
    nonnegative = proof.have(_potential_after >= 0, setting(), norm(X=point(j, t + 1) - u))
    proof.qed(nonnegative, strongly_convex_invariant())
