"""Strong convexity gives exp-concavity: at midpoints, and in the tangent form that proofs use."""

from ...statements import inequalities as stated
from ...statements.inequalities import f0, f1, fm, gap, lambda_
from ...statements.regret import tangent_form
from ..prelude import *


@lemma("a sum in the exponent", [eq(z, x + y)], (exp(x) > 0) & eq(exp(z), exp(x) * exp(y)))
def exp_sum(proof: Proof) -> None:
    """Both sides are positive, and have the logarithm x + y."""
    proof.qed(
        exp_inverse(),
        exp_inverse(x=y),
        exp_inverse(x=z),
        ln_product(x=exp(x), y=exp(y)),
        positive_product(x=exp(x), y=exp(y)),
        ln_increasing(x=exp(z), y=exp(x) * exp(y)),
    )


@lemma(
    "the mean of two exponentials",
    [(x + y) / 2 + (x - y) ** 2 / 8 <= z],
    exp(x) + exp(y) <= 2 * exp(z),
)
def exp_mean(proof: Proof) -> None:
    """Factor out the exponential of the mean of x and y. What is left is 2·cosh((x − y)/2)."""
    mean, half_difference = (x + y) / 2, (x - y) / 2
    exponent = mean + half_difference * half_difference / 2
    parts = proof.have(
        exp(x) + exp(y) <= 2 * exp(exponent),
        exp_sum(x=mean, y=half_difference, z=x),
        exp_sum(x=mean, y=-half_difference, z=y),
        exp_sum(x=mean, y=half_difference * half_difference / 2, z=exponent),
        cosh_bound(x=half_difference),
    )
    proof.qed(
        parts, exp_inverse(x=exponent), exp_inverse(x=z), ln_increasing(x=exp(exponent), y=exp(z))
    )


@proves(stated.strong_convexity_gives_exp_concavity)
def _exp_concavity(proof: Proof) -> None:
    """Compare the losses f0 and f1 of two points with the loss fm of their midpoint.

    f0 and f1 differ by at most G times the distance, and strong convexity puts fm below their mean
    by a multiple of its square. That is as much as the bound on cosh asks for.
    """
    spread = direct(
        "the losses' spread is within the curvature",
        [x <= c * r, -x <= c * r, a > 0, a * c**2 <= b],
        a * x * x <= b * r * r,
    )
    curved = proof.have(
        a * (f0 - f1) * (f0 - f1) <= 4 * (f0 + f1 - 2 * fm),
        spread(x=f0 - f1, c=stated.G, r=gap, b=lambda_),
    )
    proof.qed(
        curved,
        scaled(c=a, x=a * (f0 - f1) * (f0 - f1), y=4 * (f0 + f1 - 2 * fm)),
        exp_mean(x=-a * f0, y=-a * f1, z=-a * fm),
    )


@lemma(
    "a rise beyond the tangent's gives exp-concavity",
    [a >= 0, -a <= x, x <= a - a * a, -z >= x + a * a / 2],
    exp(z) <= 1 - x,
)
def curvature_suffices(proof: Proof) -> None:
    """Here x is α times the tangent's rise, and −z is α times the loss's.

    Take logarithms. On this range of x, ln(1 − x) is at least −x − a²/2.
    """
    fits = proof.have((x < 1) & (-x * -x / (2 * least(1, 1 + -x)) <= a * a / 2))
    proof.qed(fits, ln_well_below(x=-x), exp_inverse(x=z), ln_increasing(x=exp(z), y=1 + -x))


@proves(tangent_form)
def _tangent_form(proof: Proof) -> None:
    """Use the lemma above, with α·G times the distance for a.

    Strong convexity from Y back to X keeps the tangent at X from rising by the full G·distance.
    """
    f, distance = loss(t), sqrt(square(Y - X))
    tilt, curve = tangent_rise(f), lam * distance * distance
    known = proof.have(
        both(-(G * distance) <= tilt, tilt <= G * distance - curve, tilt + curve / 2 <= rise(f)),
        setting(),
        convex(),
        convex(X=Y, Y=X),
        proof.identity(square(X - Y), square(Y - X)),
        distance_is_a_root(X=Y - X),
        inner_product_bound(X=gradient(f, X), Y=Y - X, a=G, b=distance),
        inner_product_bound(X=gradient(f, Y), Y=X - Y, a=G, b=distance),
    )
    reach = alpha * G * distance
    sized = proof.have(
        (reach >= 0) & (reach * reach <= alpha * curve), setting(), distance_is_a_root(X=Y - X)
    )
    rescaled = proof.have(
        both(-reach <= alpha * tilt, alpha * tilt <= reach - alpha * curve)
        & (alpha * rise(f) >= alpha * tilt + alpha * curve / 2),
        setting(),
        known,
    )
    proof.qed(sized, rescaled, curvature_suffices(a=reach, x=alpha * tilt, z=-alpha * rise(f)))
