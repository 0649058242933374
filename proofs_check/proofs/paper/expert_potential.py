"""What Theorem 11 needs to know of the two built-in experts, in one form for both.

An expert's regret proof keeps a potential, which measures its distance from the comparator. Its
regret plus its potential stays within an allowance of C·(1 + ln T). The potential's square root is
a norm, so the potential changes slowly when the comparator moves, as long as it is small.
"""

from collections.abc import Callable
from functools import partial

from ...statements.dynamic import potential_scale, sigma_0, sigma_1
from ...statements.experts import BUILT_IN, C
from ..prelude import *
from ..shared import regret_of_ons as ons
from ..shared.regret_of_ogd import (
    ALIVE,
    descent_allowance,
    descent_potential,
    round_regret,
    strongly_convex_round,
)
from ..shared.regret_of_ons import newton_allowance, newton_potential
from .lemma_12 import age_within_horizon

# The squared norm in which expert j measures distance after round t.
squared_norm = define(
    "squared_norm", [j, t, X], choose(NEWTON, newton_potential(t, X), descent_potential(t, X))
)
allowance = define("allowance", [j, t], choose(NEWTON, newton_allowance(t), descent_allowance(t)))


def potential(t: Term, u: Term) -> Term:
    """The potential of expert j after round t, against the point u."""
    return squared_norm(j, t, point(j, t + 1) - u)


_unfold_before = (squared_norm.unfold(j, t - 1, point(j, t) - u), allowance.unfold(j, t - 1))
_unfold_after = (squared_norm.unfold(j, t, point(j, t + 1) - u), allowance.unfold(j, t))

expert_round = direct(
    "a round's regret is paid by the potential's fall and the allowance's rise",
    [BUILT_IN, *ALIVE],
    round_regret + potential(t, u) - allowance(j, t) <= potential(t - 1, u) - allowance(j, t - 1),
    ons.newton_round(),
    strongly_convex_round(),
    *_unfold_before,
    *_unfold_after,
)
expert_at_birth = direct(
    "the first potential is within the allowance",
    [*ALIVE, eq(t, birth(j))],
    potential(t - 1, u) <= allowance(j, t - 1),
    ons.newton_at_birth(),
    *_unfold_before,
)


@lemma(
    "the allowance is logarithmic",
    [BUILT_IN, alive(j, t), t <= T],
    allowance(j, t) <= C * (1 + ln(T)),
)
def allowance_is_small(proof: Proof) -> None:
    """Each expert's allowance is logarithmic in its age, and the age is at most T."""
    bound = C * (1 + ln(T))
    young = proof.have(
        (age(j, t) <= T) & (C * (1 + ln(age(j, t))) <= bound),
        ons.built_in_constant(),
        age_within_horizon(c=C),
    )
    newton = proof.have(
        implies(NEWTON, newton_allowance(t) <= bound),
        setting(),
        young,
        ons.newton_allowance_is_small(n=T),
    )
    descent = proof.have(implies(STRONGLY_CONVEX, descent_allowance(t) <= bound), young)
    proof.qed(newton, descent, allowance.unfold(j, t))


# The squared norm is at most σ(age) times the Euclidean one.


scale_is_nonnegative = direct(
    "σ₀ and σ₁ are not negative",
    [],
    (sigma_0() >= 0) & (sigma_1() >= 0),
    setting(),
    ons.beta_is_small(),
    sigma_0.unfold(),
    sigma_1.unfold(),
)


@lemma(
    "an expert's squared norm is at most σ(age) times the Euclidean one",
    [alive(j, t)],
    (squared_norm(j, t, X) >= 0)
    & (squared_norm(j, t, X) <= potential_scale(age(j, t)) * square(X)),
)
def norm_is_small(proof: Proof) -> None:
    """For `ons`, scale the bound on its matrix by β/2. For OGD, the two sides are equal."""

    def within_scale(value: Term) -> Term:
        return (value >= 0) & (value <= potential_scale(age(j, t)) * square(X))

    # In both lemmas, y is the squared length, r the age, p is σ₀ and v is σ₁.
    shared = {"y": square(X), "r": age(j, t), "p": sigma_0(), "v": sigma_1()}
    in_the_matrix = direct(
        "the matrix's norm, scaled",
        [c > 0, x >= 0, x <= a * y + r * (b * y), eq(p, c / 2 * a), eq(v, c / 2 * b)],
        (c / 2 * x >= 0) & (c / 2 * x <= (p + v * r) * y),
    )
    euclidean = direct(
        "the Euclidean norm, scaled",
        [c > 0, r >= 1, y >= 0, eq(p, 0), eq(v, c / 2)],
        (c * r / 2 * y >= 0) & (c * r / 2 * y <= (p + v * r) * y),
    )
    constants = proof.have(
        implies(
            NEWTON,
            eq(sigma_0(), beta() / 2 * ons.first_scale) & eq(sigma_1(), beta() / 2 * (G * G)),
        ),
        setting(),
        ons.beta_is_small(),
        sigma_0.unfold(),
        sigma_1.unfold(),
    )
    newton = proof.have(
        implies(NEWTON, within_scale(newton_potential(t, X))),
        constants,
        ons.beta_is_small(),
        definite(A=matrix(j, t)),
        ons.matrix_is_small(),
        in_the_matrix(c=beta(), x=form(matrix(j, t), X, X), a=ons.first_scale, b=G * G, **shared),
    )
    descent = proof.have(
        implies(~NEWTON, within_scale(descent_potential(t, X))),
        setting(),
        norm(),
        sigma_0.unfold(),
        sigma_1.unfold(),
        euclidean(c=lam, **shared),
    )
    proof.qed(newton, descent, squared_norm.unfold(j, t, X))


# The comparator moves from X to Y.
_from_X = point(j, t + 1) - X
_from_Y = point(j, t + 1) - Y
_move = Y - X


@lemma(
    "the triangle inequality in an expert's norm, squared",
    [alive(j, t)],
    z * (1 - z) * potential(t, Y) <= z * potential(t, X) + (1 - z) * squared_norm(j, t, _move),
)
def triangle(proof: Proof) -> None:
    """The right side less the left is a squared norm, for every number z.

    This form of the triangle inequality has no square root, which suits the solver.
    """
    mixed = z * _from_X + (1 - z) * _move

    def gap(squared: Callable[[Term], Term]) -> Term:
        """The right side less the left, for any squared norm. It is the square of `mixed`."""
        return z * squared(_from_X) + (1 - z) * squared(_move) - z * (1 - z) * squared(_from_Y)

    vectors, own_norm = (_from_X, _move, _from_Y, mixed), partial(squared_norm, j, t)
    same_gap = direct(
        "equal terms, combined",
        [eq(a, x), eq(b, y), eq(c, v)],
        eq(z * a + (1 - z) * b - z * (1 - z) * c, z * x + (1 - z) * y - z * (1 - z) * v),
    )
    cases = []
    for kind, formula in ((NEWTON, newton_potential), (~NEWTON, descent_potential)):
        unfolded = proof.have(
            implies(kind, both(*(eq(own_norm(V), formula(t, V)) for V in vectors))),
            *(squared_norm.unfold(j, t, V) for V in vectors),
        )
        replaced = same_gap(
            a=own_norm(_from_X),
            b=own_norm(_move),
            c=own_norm(_from_Y),
            x=formula(t, _from_X),
            y=formula(t, _move),
            v=formula(t, _from_Y),
        )
        expanded = proof.identity(gap(partial(formula, t)), formula(t, mixed))
        is_a_square = implies(kind, eq(gap(own_norm), own_norm(mixed)))
        cases.append(proof.have(is_a_square, unfolded, replaced, expanded))
    proof.qed(*cases, norm_is_small(X=mixed))


# The potential is capped at r, and c is the price of a unit of path, up to the age y.
CAP_AND_PRICE = (r > 0, c >= 0, 4 * r * potential_scale(y) <= c * c)
_price_of_move = c * sqrt(square(_move))


@lemma(
    "the capped potential is Lipschitz in the comparator",
    [*CAP_AND_PRICE, alive(j, t), age(j, t) <= y],
    least(r, potential(t, Y)) <= potential(t, X) + _price_of_move,
)
def capped_potential_is_lipschitz(proof: Proof) -> None:
    """Below the cap r, the potential's root is at most √r, and moves no faster than the comparator.

    So the potential itself rises by at most 2·√r times the move's length in the expert's norm.
    """
    scale = potential_scale(age(j, t))
    moved = squared_norm(j, t, _move)
    share = _price_of_move / (2 * r)
    younger = proof.have(scale <= potential_scale(y), scale_is_nonnegative())
    sized = proof.have(
        both(share >= 0, moved <= share * share * r, eq(2 * share * r, _price_of_move)),
        younger,
        norm(X=_move),
        norm_is_small(X=_move),
    )
    # The squared triangle inequality holds for every z. This z makes it give the claim.
    old, new = potential(t, X), potential(t, Y)
    rise = (least(r, new) - old) / (2 * r)
    capped = direct(
        "a capped square",
        [
            r > 0,
            a >= 0,
            p >= 0,
            v <= p * p * r,
            eq(2 * p * r, x),
            eq(z, (least(r, b) - a) / (2 * r)),
            z * (1 - z) * b <= z * a + (1 - z) * v,
        ],
        least(r, b) <= a + x,
    )
    proof.qed(
        sized,
        norm_is_small(X=_from_X),
        triangle(z=rise),
        capped(a=old, b=new, p=share, v=moved, x=_price_of_move, z=rise),
    )
