"""The surrogate losses are convex, exp-concave and smooth, and their gradients are bounded."""

from ...statements import regret as regrets
from ...statements.grid import H, smooth
from ...statements.surrogate import surrogate_smoothness
from ...surrogate_model import *
from ..paper.definition_1 import curvature_suffices
from ..prelude import *

_played = true_play(t)
_proposed = play(t)  # by Algorithm 3, in the box
_corrected = corrected(t)
_gamma = gamma()
ROUND = (SURROGATE, t >= 1)

plays_inside = direct(
    "both plays lie in the box",
    ROUND,
    both(truly_inside(_played), inside(_played), inside(_proposed), true_G > 0, D > 0, lam > 0),
    setting(),
    inner_constants(),
    regrets.algorithm_3(),
    projected(),
    projection(S=true_domain, Y=_proposed),
    true_setting(X=_played),
)


@lemma(
    "the corrected gradient is no longer, and its linear regret is no less",
    [*ROUND, truly_inside(u)],
    (square(_corrected) <= true_G * true_G)
    & (true_gradient @ (_played - u) <= _corrected @ (_proposed - u)),
)
def correction(proof: Proof) -> None:
    """Removing a part along the normal shortens the gradient. The normal points away from u."""
    removed = normal_part(t)
    out = normal @ (u - _played)
    expanded = true_gradient - removed * normal
    known = proof.have(
        (out <= 0) & (square(true_gradient) <= true_G * true_G),
        projected(),
        projection(S=true_domain, Y=_proposed),
        true_losses(X=_played, Y=_played),
    )
    sized = proof.have(
        both(
            removed <= 0,
            removed * square(normal) <= true_gradient @ normal,
            removed * removed * square(normal) - 2 * removed * (true_gradient @ normal) <= 0,
        ),
        normal_part.unfold(t),
        norm(X=normal),
        cauchy_schwarz(X=true_gradient, Y=normal),
    )
    proof.qed(
        proof.identity(
            square(expanded),
            square(true_gradient)
            + (removed * removed * square(normal) - 2 * removed * (true_gradient @ normal)),
        ),
        proof.identity(
            expanded @ (_proposed - u),
            true_gradient @ (_played - u)
            + (true_gradient @ normal - removed * square(normal))
            + removed * out,
        ),
        known,
        sized,
        corrected.unfold(t),
    )


@lemma(
    "the corrected gradient varies little on the box",
    [*ROUND, inside(X), inside(Y)],
    both(
        _corrected @ (X - Y) <= true_G * D,
        -(_corrected @ (X - Y)) <= true_G * D,
        square(_corrected) <= true_G * true_G,
    ),
)
def varies_little(proof: Proof) -> None:
    """Use the Cauchy–Schwarz inequality, with the box's diameter."""
    proof.qed(
        plays_inside(),
        correction(u=_played),
        diameter(),
        inner_product_bound(X=_corrected, Y=X - Y, a=true_G, b=D),
    )


gamma_is_small = direct(
    "γ is small",
    [SURROGATE],
    both(_gamma > 0, 2 * _gamma <= true_alpha, 2 * _gamma * (true_G * D) <= 1),
    setting(),
    inner_constants(),
    gamma.unfold(),
)


# The strongly convex surrogate loss, between two points X and Y of the box.
_loss = loss(t)
_AT_TWO_POINTS = (SURROGATE, *TWO_POINTS)
_squared_distance = square(Y - X)
_offset_X = from_centre(X)
_offset_Y = from_centre(Y)


@lemma(
    "the strongly convex surrogate, expanded",
    [STRONGLY_CONVEX, *_AT_TWO_POINTS],
    both(
        eq(rise(_loss), tangent_rise(_loss) + lam / 2 * _squared_distance),
        eq(square(gradient(_loss, X)), lam * lam * square(_offset_X)),
        lam * lam * square(_offset_X) <= G * G,
    ),
)
def strongly_convex_expanded(proof: Proof) -> None:
    """Expand the squares. The gradient is λ times a way in the box, plus the corrected one."""
    out = X - _played
    cleared = direct(
        "the strongly convex surrogate's gradient is bounded",
        [
            c > 0,
            eq(z, x + 2 * (1 / c) * y + 1 / c * (1 / c) * v),
            x <= b * b,
            y <= a * b,
            v <= a * a,
            eq(r, a + c * b),
        ],
        c * c * z <= r * r,
    )
    short = proof.have(
        lam * lam * square(_offset_X) <= G * G,
        proof.identity(
            square(_offset_X),
            square(out)
            + 2 * (1 / lam) * (_corrected @ out)
            + 1 / lam * (1 / lam) * square(_corrected),
        ),
        plays_inside(),
        inner_constants(),
        diameter(Y=_played),
        varies_little(Y=_played),
        cleared(
            c=lam,
            z=square(_offset_X),
            x=square(out),
            y=_corrected @ out,
            v=square(_corrected),
            a=true_G,
            b=D,
            r=G,
        ),
    )
    proof.qed(
        proof.identity(
            lam / 2 * square(_offset_Y) - lam / 2 * square(_offset_X),
            (lam * _offset_X) @ (Y - X) + lam / 2 * _squared_distance,
        ),
        proof.identity(square(lam * _offset_X), lam * lam * square(_offset_X)),
        short,
        strongly_convex_surrogate(),
        strongly_convex_surrogate(X=Y),
    )


# The exp-concave surrogate loss. Its gradient is the corrected one, times a factor.
_factor_X = _gamma * affine_part(X)
_factor_Y = _gamma * affine_part(Y)
_linear_rise = _corrected @ (Y - X)


@lemma(
    "the exp-concave surrogate, expanded",
    [NEWTON, *_AT_TWO_POINTS],
    both(
        eq(rise(_loss), tangent_rise(_loss) + _gamma / 2 * _linear_rise**2),
        eq(tangent_rise(_loss), _factor_X * _linear_rise),
        eq(_factor_Y, _factor_X + _gamma * _linear_rise),
        eq(square(gradient(_loss, X)), _factor_X * _factor_X * square(_corrected)),
        _factor_X >= HALF,
        _factor_X <= 3 * HALF,
    ),
)
def exp_concave_expanded(proof: Proof) -> None:
    """Expand the squares. As γ·G·D ≤ 1/2 in the true game, the gradient's factor is near 1."""
    steep = proof.have(
        (_factor_X >= HALF) & (_factor_X <= 3 * HALF),
        plays_inside(),
        gamma_is_small(),
        varies_little(Y=_proposed),
    )
    expanded = _factor_X * _corrected
    proof.qed(
        proof.identity(
            _gamma / 2 * affine_part(Y) ** 2 - _gamma / 2 * affine_part(X) ** 2,
            expanded @ (Y - X) + _gamma / 2 * _linear_rise**2,
        ),
        proof.identity(expanded @ (Y - X), _factor_X * _linear_rise),
        proof.identity(_factor_Y, _factor_X + _gamma * _linear_rise),
        proof.identity(square(expanded), _factor_X * _factor_X * square(_corrected)),
        steep,
        exp_concave_surrogate(),
        exp_concave_surrogate(X=Y),
    )


@lemma(
    "the exp-concave surrogate is exp-concave",
    [NEWTON, *_AT_TWO_POINTS],
    is_exp_concave(_loss, alpha),
)
def square_is_exp_concave(proof: Proof) -> None:
    """α times the loss is q²/2, where q is 2/3 of the gradient's factor, and so at most 1."""
    # Here p and r are the factors at X and Y, c is γ, and z is the distance that q moves.
    in_range = direct(
        "q²/2 is curved enough while q is between 0 and 1",
        [
            both(p >= 0, p <= 3 * HALF, r >= 0, r <= 3 * HALF, eq(r, p + c * v)),
            both(eq(a, 4 * c / 9), eq(z, 2 * absolute(r - p) / 3)),
            both(eq(x, p * v), eq(y, x + c / 2 * v**2)),
        ],
        both(z >= 0, -z <= a * x, a * x <= z - z * z, a * y >= a * x + z * z / 2),
    )
    moved = 2 * absolute(_factor_Y - _factor_X) / 3
    tilt, gain = tangent_rise(_loss), rise(_loss)
    proof.qed(
        inner_constants(),
        exp_concave_expanded(),
        exp_concave_expanded(X=Y),
        in_range(
            p=_factor_X, r=_factor_Y, c=_gamma, v=_linear_rise, a=alpha, z=moved, x=tilt, y=gain
        ),
        curvature_suffices(a=moved, x=alpha * tilt, z=-alpha * gain),
    )


@lemma(
    "a surrogate loss is convex, with bounded gradients",
    [SURROGATE, *convex.hypotheses],
    convex.conclusion,
)
def surrogate_is_convex(proof: Proof) -> None:
    """Read it off the expansion of each kind of surrogate loss."""
    short = direct(
        "the exp-concave surrogate's gradient is bounded",
        [p >= 0, p <= 3 * HALF, x >= 0, x <= a * a, eq(r, 3 * a / 2)],
        p * p * x <= r * r,
    )
    with_ons = proof.have(
        implies(NEWTON, convex.conclusion),
        inner_constants(),
        gamma_is_small(),
        exp_concave_expanded(),
        varies_little(),
        norm(X=_corrected),
        short(p=_factor_X, x=square(_corrected), a=true_G, r=G),
    )
    with_ogd = proof.have(implies(STRONGLY_CONVEX, convex.conclusion), strongly_convex_expanded())
    proof.qed(inner_constants(), with_ons, with_ogd)


@lemma(
    "a surrogate loss is exp-concave", [SURROGATE, *exp_concave.hypotheses], exp_concave.conclusion
)
def surrogate_is_exp_concave(proof: Proof) -> None:
    """The strongly convex surrogate has α = λ/G², so the model asks nothing more of it."""
    curved = proof.have(NEWTON | CURVED_ENOUGH, setting(), inner_constants())
    proof.qed(curved, inner_constants(), square_is_exp_concave())


@lemma(
    "a surrogate loss is smooth",
    [SURROGATE, eq(H, surrogate_smoothness), *smooth.hypotheses],
    smooth.conclusion,
)
def surrogate_is_smooth(proof: Proof) -> None:
    """In each expansion, the term beyond the tangent is at most H/2 times the squared distance."""
    flat = direct(
        "the exp-concave surrogate's curvature",
        [c > 0, y >= 0, x**2 <= z * y, z <= a * a, eq(b, c * a * a)],
        (b >= 0) & (c / 2 * x**2 <= b / 2 * y),
    )
    with_ons = proof.have(
        implies(NEWTON, smooth.conclusion),
        gamma_is_small(),
        exp_concave_expanded(),
        varies_little(),
        norm(X=Y - X),
        cauchy_schwarz(X=_corrected, Y=Y - X),
        flat(c=_gamma, x=_linear_rise, y=_squared_distance, z=square(_corrected), a=true_G, b=H),
    )
    with_ogd = proof.have(
        implies(STRONGLY_CONVEX, smooth.conclusion), setting(), strongly_convex_expanded()
    )
    proof.qed(inner_constants(), with_ons, with_ogd)
