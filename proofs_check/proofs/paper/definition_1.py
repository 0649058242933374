"""Strong convexity gives exp-concavity."""

from ...statements.regret import tangent_form
from ..prelude import *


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
