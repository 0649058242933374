"""Proofs of the regret of the three gradient-descent experts, in any dimension."""

from ...statements import experts as stated
from ..prelude import *
from .births import period_is_positive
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
    2 * _step * (round_regret + strong_convexity / 2 * _before)
    <= _before - _after + _step * _step * G * G,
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
    proof.qed(
        expanded,
        nearer,
        convexity,
        scaled(c=2 * _step, x=round_regret + strong_convexity / 2 * _before, y=_gradient @ _offset),
        scaled(c=_step * _step, x=square(_gradient), y=G * G),
    )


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


def _per_GD(loss: Term) -> Term:
    """A loss in units of G·D."""
    return loss / (G * D)


def _per_D_squared(squared: Term) -> Term:
    """A squared distance in units of D²."""
    return squared / (D * D)


def _convex_round(proof: Proof, length: Term) -> tuple[Step, Step]:
    """One round in units of G·D, where the squared distances lie between 0 and 1."""
    root = sqrt(length)
    sized = proof.have(
        both(_step > 0, root > 0, eq(_step * G * root, D)),
        setting(),
        step.unfold(j, t),
        tuning_length.unfold(j),
        period_is_positive(),
        step_size(a=G, b=D, x=length, z=_step),
    )
    descends = proof.have(
        2 * _step * round_regret <= _before - _after + _step * _step * G * G, sized, one_step()
    )
    scaled_down = proof.have(
        (root > 0)
        & (_per_GD(round_regret) <= root * _per_D_squared(_before - _after) / 2 + 1 / (2 * root)),
        setting(),
        sized,
        descends,
        in_units(a=G, b=D, z=_step, r=root, x=round_regret, y=_before - _after),
    )
    parts = proof.have(
        both(
            eq(_per_D_squared(_before - _after), _per_D_squared(_before) - _per_D_squared(_after)),
            eq(_per_GD(_regret), _per_GD(_earlier_regret) + _per_GD(round_regret)),
            eq(_per_GD(_earlier_regret), 0) | alive(j, t - 1),
            _per_D_squared(_before) <= 1,
        ),
        setting(),
        adds_up(),
        point_inside(),
        diameter(X=point(j, t), Y=u),
        quotient_range(c=D * D, x=_before),
        quotient_splits(c=D * D, x=_before - _after, y=_after, z=_before),
        quotient_splits(c=G * D, x=_earlier_regret, y=round_regret, z=_regret),
        quotient_range(c=G * D, x=_earlier_regret),
        positive_product(x=G, y=D),
        positive_product(x=D, y=D),
    )
    return scaled_down, parts


quotient_splits = direct("a quotient splits", [c > 0, eq(z, x + y)], eq(z / c, x / c + y / c))
quotient_range = direct(
    "a quotient's range",
    [c > 0],
    both(
        (x > c) | (x / c <= 1), (x < 0) | (x / c >= 0), (x > 0) | (x / c <= 0), eq(c * (x / c), x)
    ),
)


def _finish(proof: Proof, invariant: Use, root: Term, bound: Term) -> None:
    """Drop the distance from an invariant, and return to units of loss."""
    left = proof.have(
        _per_D_squared(_after) >= 0,
        setting(),
        norm(X=point(j, t + 1) - u),
        positive_product(x=D, y=D),
        quotient_range(c=D * D, x=_after),
    )
    relative = proof.have(
        _per_GD(_regret) <= bound, invariant, left, scaled(c=root, x=0, y=_per_D_squared(_after))
    )
    proof.qed(
        setting(),
        units(),
        relative,
        quotient_range(c=G * D, x=_regret),
        scaled(c=GD, x=_per_GD(_regret), y=bound),
    )


_root_length = sqrt(tuning_length(j))
_fixed_bound = _root_length / 2 + age(j, t) / (2 * _root_length)


@lemma(
    "ogd's invariant",
    [OGD, *ALIVE],
    (_root_length > 0)
    & (_per_GD(_regret) + _root_length * _per_D_squared(_after) / 2 <= _fixed_bound),
    induction=t - birth(j),
)
def fixed_invariant(proof: Proof) -> None:
    """Induct on the round. With a fixed step size, the distances telescope."""
    one_round, parts = _convex_round(proof, tuning_length(j))
    proof.qed(
        one_round,
        parts,
        proof.earlier(t=t - 1),
        scaled(c=_root_length, x=_per_D_squared(_before), y=1),
        quotient_splits(c=2 * _root_length, x=age(j, t - 1), y=1, z=age(j, t)),
    )


@proves(stated.ogd)
def _ogd(proof: Proof) -> None:
    """Drop the last distance from the invariant."""
    _finish(proof, fixed_invariant(), _root_length, _fixed_bound)


_root_age = sqrt(age(j, t))
_earlier_root_age = sqrt(age(j, t - 1))


@lemma(
    "ogd-anytime's invariant",
    [ANYTIME, *ALIVE],
    (_root_age > 0)
    & (_per_GD(_regret) + _root_age * _per_D_squared(_after) / 2 <= 3 * _root_age / 2),
    induction=t - birth(j),
)
def anytime_invariant(proof: Proof) -> None:
    """Induct on the round. The step shrinks, which costs the rise of √age times a distance."""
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
        scaled(c=_root_age - _earlier_root_age, x=_per_D_squared(_before), y=1),
    )


@proves(stated.ogd_anytime)
def _ogd_anytime(proof: Proof) -> None:
    """Drop the last distance from the invariant."""
    _finish(proof, anytime_invariant(), _root_age, 3 * _root_age / 2)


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
    """Divide the inequality of one gradient step by twice the step size, 1/(λ·age).

    Strong convexity then turns the distances into the two potentials. What is left is C/age, which
    is at most the rise of C·(1 + ln age).
    """
    rounds, fewer = age(j, t), age(j, t - 1)

    # Here c is λ, r is the age, z the step size and v is G. a and b are the squared distances.
    @lemma(
        "one strongly convex step",
        [
            c > 0,
            r >= 1,
            eq(p, r - 1),
            eq(z, 1 / (c * r)),
            2 * z * (x + c / 2 * a) <= a - b + z * z * v * v,
        ],
        x + c * r / 2 * b <= c * p / 2 * a + v * v / (2 * c) * (1 / r),
    )
    def cleared(part: Proof) -> None:
        """Multiply the last hypothesis by c·r/2, which clears the step size z = 1/(c·r)."""
        factor = c * r / 2
        left = 2 * z * (x + c / 2 * a)
        right = a - b + z * z * v * v
        inverse = part.have((factor > 0) & eq(c * r * z, 1))
        cancels = direct("a factor of 1", [eq(x, 1)], eq(x * y, y))
        part.qed(
            inverse,
            scaled(c=factor, x=left, y=right),
            cancels(x=c * r * z, y=x + c / 2 * a),
            cancels(x=c * r * z, y=z * v * v / 2),
            part.have(eq(z * v * v / 2, v * v / (2 * c) * (1 / r))),
            part.have(eq(c * p / 2 * a, factor * a - c / 2 * a)),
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
    grows = direct("a logarithm's step", [c >= 0, x <= a - b], c * x <= c * (1 + a) - c * (1 + b))
    first = proof.have(implies(eq(t, birth(j)), is_allowed), ln_one())
    later = proof.have(
        implies(t > birth(j), is_allowed),
        positive,
        ln_growth(x=fewer, y=rounds),
        grows(c=_constant, x=1 / rounds, a=ln(rounds), b=ln(fewer)),
    )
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
