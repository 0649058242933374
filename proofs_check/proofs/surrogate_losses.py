"""The surrogate's stand-ins are convex, exp-concave and smooth, and their gradients are short."""

from ..checker.logic import Proof
from ..checker.terms import both, choose, eq, exp, implies, ln
from ..facts import cauchy_schwarz, exp_inverse, ln_increasing, ln_well_below, norm, projection
from ..model import (
    NEWTON,
    STRONGLY_CONVEX,
    TWO_POINTS,
    D,
    G,
    alpha,
    convex,
    diameter,
    exp_concave,
    inside,
    is_exp_concave,
    lam,
    loss,
    play,
    rise,
    setting,
    tangent_rise,
)
from ..notation import HALF, X, Y, a, b, c, gradient, least, p, r, square, t, u, v, x, y, z
from ..statements import regret as regrets
from ..statements.grid import H, smooth
from ..statements.surrogate import surrogate_smoothness
from ..surrogate_model import (
    SURROGATE,
    bowl,
    corrected,
    from_centre,
    gamma,
    height,
    inner_constants,
    normal,
    projected,
    true_alpha,
    true_domain,
    true_G,
    true_gradient,
    true_losses,
    true_play,
    true_setting,
    truly_inside,
    turn,
    valley,
)
from .algebra import inner_product_bound, scaled, square_is_nonnegative
from .registry import direct, lemma

_x, _y, _g, _n = true_play(t), play(t), true_gradient, normal
_c, _gamma = corrected(t), gamma()
ROUND = (SURROGATE, t >= 1)

placed = direct(
    "both plays lie in the box",
    ROUND,
    both(truly_inside(_x), inside(_x), inside(_y), true_G > 0, D > 0, lam > 0),
    setting(),
    inner_constants(),
    regrets.algorithm_3(),
    projected(),
    projection(S=true_domain, Y=_y),
    true_setting(X=_x),
)


@lemma(
    "the corrected gradient is no longer, and promises no less",
    [*ROUND, truly_inside(u)],
    (square(_c) <= true_G * true_G) & (_g @ (_x - u) <= _c @ (_y - u)),
)
def correction(proof: Proof) -> None:
    turned, out = turn(t), _n @ (u - _x)
    spelt = _g - turned * _n
    known = proof.have(
        (out <= 0) & (square(_g) <= true_G * true_G),
        placed(),
        projected(),
        projection(S=true_domain, Y=_y),
        true_losses(X=_x, Y=_x),
    )
    part = direct(
        "the part along the normal",
        [a >= 0, x * x <= b * a, eq(c, choose(x < 0, x / a, 0))],
        both(c <= 0, c * a <= x, c * c * a - 2 * c * x <= 0),
    )
    sized = proof.have(
        both(
            turned <= 0,
            turned * square(_n) <= _g @ _n,
            turned * turned * square(_n) - 2 * turned * (_g @ _n) <= 0,
        ),
        turn.unfold(t),
        norm(X=_n),
        cauchy_schwarz(X=_g, Y=_n),
        part(a=square(_n), b=square(_g), x=_g @ _n, c=turned),
    )
    proof.qed(
        proof.identity(
            square(spelt), square(_g) + (turned * turned * square(_n) - 2 * turned * (_g @ _n))
        ),
        proof.identity(
            spelt @ (_y - u), _g @ (_x - u) + (_g @ _n - turned * square(_n)) + turned * out
        ),
        known,
        sized,
        corrected.unfold(t),
        scaled(c=-turned, x=out, y=0),
    )


@lemma(
    "the corrected gradient varies little on the box",
    [*ROUND, inside(X), inside(Y)],
    both(_c @ (X - Y) <= true_G * D, -(_c @ (X - Y)) <= true_G * D, square(_c) <= true_G * true_G),
)
def varies_little(proof: Proof) -> None:
    proof.qed(
        placed(), correction(u=_x), diameter(), inner_product_bound(X=_c, Y=X - Y, a=true_G, b=D)
    )


gamma_is_small = direct(
    "γ is small",
    [SURROGATE],
    both(_gamma > 0, 2 * _gamma <= true_alpha, 2 * _gamma * (true_G * D) <= 1),
    setting(),
    inner_constants(),
    gamma.unfold(),
)


# Both stand-ins are ‖q‖²/(2α), for an affine q of length at most 1. Here a and b are ‖q‖² at two
# points, and c is their inner product.
@lemma(
    "exp(−‖q‖²/2) is concave in the unit ball",
    [
        a >= 0,
        a <= 1,
        b <= 1,
        2 * c <= a + b,
        (a - c) ** 2 <= a * (a - 2 * c + b),
        eq(x, (a - b) / 2),
        eq(z, a - c),
    ],
    exp(x) <= 1 + z,
)
def bell(proof: Proof) -> None:
    room_ = least(1, 1 + z)
    fits = proof.have((z > -1) & (room_ > 0) & (a <= room_))
    bounded = direct(
        "the remainder is small", [r > 0, a <= r, y >= 0, z**2 <= a * y], z * z / (2 * r) <= y / 2
    )
    below = proof.have(x <= ln(1 + z), fits, ln_well_below(x=z), bounded(r=room_, y=a - 2 * c + b))
    proof.qed(fits, below, exp_inverse(), ln_increasing(x=exp(x), y=1 + z))


_h, _TWO = loss(t), [SURROGATE, *TWO_POINTS]
_way, _from, _to = square(Y - X), from_centre(X), from_centre(Y)


@lemma(
    "a bowl's shape",
    [STRONGLY_CONVEX, *_TWO],
    both(
        eq(rise(_h), lam / 2 * (square(_to) - square(_from))),
        eq(tangent_rise(_h), lam * (_from @ _to - square(_from))),
        eq(rise(_h), tangent_rise(_h) + lam / 2 * _way),
        eq(square(gradient(_h, X)), lam * lam * square(_from)),
        lam * lam * square(_from) <= G * G,
    ),
)
def bowl_shape(proof: Proof) -> None:
    out = X - _x
    cleared = direct(
        "a bowl's gradient is short",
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
        lam * lam * square(_from) <= G * G,
        proof.identity(
            square(_from),
            square(out) + 2 * (1 / lam) * (_c @ out) + 1 / lam * (1 / lam) * square(_c),
        ),
        placed(),
        inner_constants(),
        diameter(Y=_x),
        varies_little(Y=_x),
        cleared(
            c=lam, z=square(_from), x=square(out), y=_c @ out, v=square(_c), a=true_G, b=D, r=G
        ),
    )
    proof.qed(
        proof.identity((lam * _from) @ (Y - X), lam * (_from @ _to - square(_from))),
        proof.identity(
            lam / 2 * square(_to) - lam / 2 * square(_from),
            (lam * _from) @ (Y - X) + lam / 2 * _way,
        ),
        proof.identity(square(lam * _from), lam * lam * square(_from)),
        short,
        bowl(),
        bowl(X=Y),
    )


@lemma("a bowl is exp-concave", [STRONGLY_CONVEX, *_TWO], is_exp_concave(_h, alpha))
def bowl_is_exp_concave(proof: Proof) -> None:
    unit, near, far, cross = alpha * lam, square(_from), square(_to), _from @ _to
    small = direct(
        "a bowl's α is small",
        [c > 0, r > 0, eq(a, c / (r * r)), x >= 0, c * c * x <= r * r],
        both(a * c > 0, a * c * x >= 0, a * c * x <= 1),
    )
    ends = proof.have(
        both(unit > 0, unit * near >= 0, unit * near <= 1, unit * far <= 1),
        setting(),
        inner_constants(),
        bowl_shape(),
        bowl_shape(X=Y),
        norm(X=_from),
        norm(X=_to),
        small(c=lam, r=G, a=alpha, x=near),
        small(c=lam, r=G, a=alpha, x=far),
    )
    angle = proof.have(
        (2 * cross <= near + far) & ((near - cross) ** 2 <= near * (near - 2 * cross + far)),
        proof.identity(square(_from - _to), near - 2 * cross + far),
        norm(X=_from - _to),
        cauchy_schwarz(X=_from, Y=_to),
    )
    stretched = direct(
        "an angle, rescaled",
        [r > 0, 2 * c <= a + b, (a - c) ** 2 <= a * (a - 2 * c + b)],
        (2 * (r * c) <= r * a + r * b)
        & ((r * a - r * c) ** 2 <= r * a * (r * a - 2 * (r * c) + r * b)),
    )
    exponents_ = proof.have(
        eq(-alpha * rise(_h), (unit * near - unit * far) / 2)
        & eq(-(alpha * tangent_rise(_h)), unit * near - unit * cross),
        bowl_shape(),
    )
    proof.qed(
        ends,
        angle,
        exponents_,
        stretched(r=unit, a=near, b=far, c=cross),
        bell(
            a=unit * near,
            b=unit * far,
            c=unit * cross,
            x=-alpha * rise(_h),
            z=-(alpha * tangent_rise(_h)),
        ),
    )


_here, _there, _climb = _gamma * height(X), _gamma * height(Y), _c @ (Y - X)


@lemma(
    "a valley's shape",
    [NEWTON, *_TWO],
    both(
        eq(rise(_h), tangent_rise(_h) + _gamma / 2 * _climb**2),
        eq(tangent_rise(_h), _here * _climb),
        eq(_there, _here + _gamma * _climb),
        eq(square(gradient(_h, X)), _here * _here * square(_c)),
        _here >= HALF,
        _here <= 3 * HALF,
    ),
)
def valley_shape(proof: Proof) -> None:
    mild = direct(
        "a valley's floor is far away",
        [c > 0, 2 * c * a <= 1, x <= a, -x <= a],
        (c * (x + 1 / c) >= HALF) & (c * (x + 1 / c) <= 3 * HALF),
    )
    steep = proof.have(
        (_here >= HALF) & (_here <= 3 * HALF),
        placed(),
        gamma_is_small(),
        varies_little(Y=_y),
        mild(c=_gamma, a=true_G * D, x=_c @ (X - _y)),
    )
    spelt = _here * _c
    proof.qed(
        proof.identity(
            _gamma / 2 * height(Y) ** 2 - _gamma / 2 * height(X) ** 2,
            spelt @ (Y - X) + _gamma / 2 * _climb**2,
        ),
        proof.identity(spelt @ (Y - X), _here * _climb),
        proof.identity(_there, _here + _gamma * _climb),
        proof.identity(square(spelt), _here * _here * square(_c)),
        steep,
        valley(),
        valley(X=Y),
    )


@lemma("a valley is exp-concave", [NEWTON, *_TWO], is_exp_concave(_h, alpha))
def valley_is_exp_concave(proof: Proof) -> None:
    @lemma(
        "the bell, on a line",
        [
            p >= HALF,
            p <= 3 * HALF,
            r >= HALF,
            r <= 3 * HALF,
            eq(r, p + c * v),
            eq(a, 4 * c / 9),
            eq(y, p * v),
            eq(x, y + c / 2 * v**2),
        ],
        exp(-a * x) <= 1 - a * y,
    )
    def on_a_line(proof: Proof) -> None:
        near, far, cross = 4 * p * p / 9, 4 * r * r / 9, 4 * p * r / 9
        ends = proof.have(both(near >= 0, near <= 1, far <= 1, 2 * cross <= near + far))
        exponents_ = proof.have(eq(-a * x, (near - far) / 2) & eq(-(a * y), near - cross))
        angle = proof.identity((near - cross) ** 2, near * (near - 2 * cross + far))
        proof.qed(ends, exponents_, angle, bell(a=near, b=far, c=cross, x=-a * x, z=-(a * y)))

    proof.qed(
        inner_constants(),
        valley_shape(),
        valley_shape(X=Y),
        on_a_line(p=_here, r=_there, c=_gamma, v=_climb, a=alpha, x=rise(_h), y=tangent_rise(_h)),
    )


@lemma(
    "a stand-in is convex, with short gradients", [SURROGATE, *convex.hypotheses], convex.conclusion
)
def stand_in_is_convex(proof: Proof) -> None:
    short = direct(
        "a valley's gradient is short",
        [p >= 0, p <= 3 * HALF, x >= 0, x <= a * a, eq(r, 3 * a / 2)],
        p * p * x <= r * r,
    )
    in_a_valley = proof.have(
        implies(NEWTON, convex.conclusion),
        inner_constants(),
        gamma_is_small(),
        valley_shape(),
        varies_little(),
        norm(X=_c),
        square_is_nonnegative(c=_gamma / 2, x=_climb),
        short(p=_here, x=square(_c), a=true_G, r=G),
    )
    in_a_bowl = proof.have(implies(STRONGLY_CONVEX, convex.conclusion), bowl_shape())
    proof.qed(inner_constants(), in_a_valley, in_a_bowl)


stand_in_is_exp_concave = direct(
    "a stand-in is exp-concave",
    [SURROGATE, *exp_concave.hypotheses],
    exp_concave.conclusion,
    inner_constants(),
    bowl_is_exp_concave(),
    valley_is_exp_concave(),
)


@lemma(
    "a stand-in is smooth",
    [SURROGATE, eq(H, surrogate_smoothness), *smooth.hypotheses],
    smooth.conclusion,
)
def stand_in_is_smooth(proof: Proof) -> None:
    flat = direct(
        "a valley's curvature",
        [c > 0, y >= 0, x**2 <= z * y, z <= a * a, eq(b, c * a * a)],
        (b >= 0) & (c / 2 * x**2 <= b / 2 * y),
    )
    in_a_valley = proof.have(
        implies(NEWTON, smooth.conclusion),
        gamma_is_small(),
        valley_shape(),
        varies_little(),
        norm(X=Y - X),
        cauchy_schwarz(X=_c, Y=Y - X),
        flat(c=_gamma, x=_climb, y=_way, z=square(_c), a=true_G, b=H),
    )
    in_a_bowl = proof.have(implies(STRONGLY_CONVEX, smooth.conclusion), setting(), bowl_shape())
    proof.qed(inner_constants(), in_a_valley, in_a_bowl)
