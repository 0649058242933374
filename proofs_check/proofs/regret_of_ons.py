"""The regret of the Online Newton Step, in any dimension."""

from ..checker.logic import Proof
from ..checker.terms import both, eq, exp, form, implies, ln, power
from ..facts import (
    bernoulli,
    definite,
    determinant_lemma,
    exp_inverse,
    ln_increasing,
    ln_product,
    ln_well_above,
    mean_of_eigenvalues,
    projection_in_norm,
    rank_one,
    real_power,
    scalar_matrix,
)
from ..model import (
    GD,
    NEWTON,
    D,
    G,
    age,
    alive,
    beta,
    birth,
    convex,
    diameter,
    domain,
    exp_concave,
    first_matrix,
    fixed_loss,
    inside,
    matrix,
    newton_step,
    newton_target,
    ons_alpha,
    own_gradient,
    own_loss,
    own_regret,
    point,
    setting,
    units,
)
from ..notation import (
    A,
    S,
    Y,
    a,
    b,
    c,
    d,
    det,
    j,
    member,
    nearest_in_norm,
    solve,
    square,
    t,
    trace,
    u,
    updated,
    v,
    x,
    y,
    z,
)
from ..statements import experts as stated
from ..statements.experts import C
from .algebra import ln_growth, ln_one, positive_product, scaled
from .births import span_positive
from .registry import direct, lemma, proves
from .regret_of_ogd import adds_up
from .weighted_means import narrow, point_inside


@lemma(
    "an exp-concave loss lies above a parabola",
    [exp(-a * x) <= 1 - a * y, c > 0, 2 * c <= a, -2 * c * y <= 1],
    y + c / 2 * y * y <= x,
)
def above_a_parabola(proof: Proof) -> None:
    base, part = 1 - a * y, 2 * c / a
    shares = proof.have(
        both(
            part > 0, part <= 1, eq(part * (base - 1), -2 * c * y), eq(part * (-a * x), -2 * c * x)
        )
    )
    logs = proof.have(
        (base > 0) & (-a * x <= ln(base)),
        exp_inverse(x=-a * x),
        ln_increasing(x=exp(-a * x), y=base),
    )
    softer = proof.have(
        (1 - 2 * c * y > 0) & (part * ln(base) <= ln(1 + -2 * c * y)),
        shares,
        logs,
        bernoulli(x=base, a=part),
        real_power(x=base, a=part),
        ln_increasing(x=power(base, part), y=1 + -2 * c * y),
    )
    doubled = proof.have(
        2 * c * (y + c / 2 * y * y) <= 2 * c * x,
        shares,
        logs,
        softer,
        scaled(c=part, x=-a * x, y=ln(base)),
        ln_well_above(x=-2 * c * y),
    )
    proof.qed(doubled)


_b = beta()
beta_is_small = direct(
    "β is small",
    [],
    both(_b > 0, 2 * _b <= ons_alpha, 8 * _b * GD <= 1),
    setting(),
    units(),
    beta.unfold(),
)

_LIVES = [NEWTON, alive(j, t), inside(u)]
_g, _A, _older = own_gradient(j, t), matrix(j, t), matrix(j, t - 1)
_offset, _next = point(j, t) - u, point(j, t + 1) - u
_along, _size = _g @ _offset, _g @ solve(_A, _g)
_loses, _rounds = own_loss(j, t) - fixed_loss(u, t), age(j, t)
_first = 1 / (_b * D) ** 2

grows = direct(
    "the matrix grows by one gradient",
    [alive(j, t)],
    eq(_A, updated(_older, _g)) & (eq(_older, first_matrix) | alive(j, t - 1)),
    span_positive(),
    matrix.unfold(j, t),
    matrix.unfold(j, t - 1),
)


@lemma(
    "one round's regret, by exp-concavity",
    _LIVES,
    (_loses <= _along - _b / 2 * _along * _along) & (_loses <= GD),
)
def curved(proof: Proof) -> None:
    toward = _g @ (u - point(j, t))
    known = proof.have(
        both(
            exp(-ons_alpha * (fixed_loss(u, t) - fixed_loss(point(j, t), t)))
            <= 1 - ons_alpha * toward,
            -toward <= GD,
            _loses <= GD,
        ),
        span_positive(),
        point_inside(),
        own_loss.unfold(j, t),
        exp_concave(X=point(j, t), Y=u, a=ons_alpha),
        narrow(X=point(j, t), Y=u),
    )
    mild = proof.have(-2 * _b * toward <= 1, known, beta_is_small(), scaled(c=_b, x=-toward, y=GD))
    proof.qed(
        known,
        mild,
        beta_is_small(),
        own_loss.unfold(j, t),
        proof.identity(toward, -_along),
        above_a_parabola(
            a=ons_alpha, c=_b, x=fixed_loss(u, t) - fixed_loss(point(j, t), t), y=toward
        ),
    )


_foot = nearest_in_norm(S, A, Y)


@lemma(
    "projection in a matrix's norm moves no farther from any point of the set",
    [member(u, S)],
    form(A, _foot - u, _foot - u) <= form(A, Y - u, Y - u),
)
def no_farther_in_norm(proof: Proof) -> None:
    out = Y - _foot
    parts = form(A, _foot - u, _foot - u) + form(A, out, out) - 2 * form(A, out, u - _foot)
    proof.qed(proof.identity(form(A, Y - u, Y - u), parts), projection_in_norm(), definite(X=out))


_before, _after = form(_older, _offset, _offset), form(_A, _next, _next)


@lemma("one Newton step", _LIVES, 2 * _b * _loses + _b * _b * _after <= _b * _b * _before + _size)
def one_newton_step(proof: Proof) -> None:
    aim, way, stride_ = newton_target(j, t) - u, solve(_A, _g), 1 / _b
    expanded = proof.identity(
        form(_A, aim, aim),
        form(_A, _offset, _offset)
        - 2 * stride_ * form(_A, way, _offset)
        + stride_ * stride_ * form(_A, way, way),
    )
    parts = proof.have(
        both(
            eq(form(_A, _offset, _offset), _before + _along**2),
            eq(form(_A, way, _offset), _along),
            eq(form(_A, way, way), _size),
            _after <= form(_A, aim, aim),
        ),
        grows(),
        rank_one(A=_older, g=_g, X=_offset),
        definite(A=_A, g=_g, X=_offset),
        definite(A=_A, g=_g, X=way),
        newton_step(),
        no_farther_in_norm(S=domain, A=_A, Y=newton_target(j, t)),
    )
    nearer = proof.have(
        _after <= _before + _along**2 - 2 * stride_ * _along + stride_ * stride_ * _size,
        expanded,
        parts,
    )
    cleared = direct(
        "a Newton step, multiplied out",
        [c > 0, y <= x + a * a - 2 * (1 / c) * a + 1 / c * (1 / c) * z, v <= a - c / 2 * a * a],
        2 * c * v + c * c * y <= c * c * x + z,
    )
    proof.qed(
        nearer,
        beta_is_small(),
        curved(),
        cleared(c=_b, x=_before, y=_after, a=_along, z=_size, v=_loses),
    )


@lemma("the determinant pays for the step", [alive(j, t)], _size <= ln(det(_A)) - ln(det(_older)))
def determinant_pays(proof: Proof) -> None:
    ratio = proof.have(
        both(det(_A) > 0, det(_older) > 0, eq(det(_older), det(_A) * (1 - _size))),
        grows(),
        definite(A=_A),
        definite(A=_older),
        determinant_lemma(A=_older, g=_g),
    )
    proof.qed(
        ratio,
        proof.have(eq(_size, (det(_A) - det(_older)) / det(_A)), ratio),
        ln_growth(x=det(_older), y=det(_A)),
    )


first_is_positive = direct(
    "the first matrix's scale",
    [],
    (_first > 0) & eq(_b * _b * _first * (D * D), 1),
    setting(),
    beta_is_small(),
)
_regret = own_regret(j, u, t)


@lemma(
    "the invariant of ons",
    _LIVES,
    2 * _b * _regret + _b * _b * _after <= 1 + ln(det(_A)) - ln(det(first_matrix)),
    induction=t - birth(j),
)
def newton_invariant(proof: Proof) -> None:
    near = proof.have(square(_offset) <= D * D, point_inside(), diameter(X=point(j, t), Y=u))
    small = direct(
        "a start within reach", [c > 0, eq(a * a * c * b, 1), x <= b, eq(y, c * x)], a * a * y <= 1
    )
    newborn = proof.have(
        implies(eq(_older, first_matrix), _b * _b * _before <= 1),
        near,
        first_is_positive(),
        scalar_matrix(c=_first, X=_offset),
        small(a=_b, c=_first, b=D * D, x=square(_offset), y=_before),
    )
    proof.qed(
        newborn, grows(), adds_up(), one_newton_step(), determinant_pays(), proof.earlier(t=t - 1)
    )


@lemma(
    "the trace grows by at most G² a round",
    [alive(j, t)],
    trace(_A) <= _first * d + _rounds * (G * G),
    t - birth(j),
)
def trace_is_small(proof: Proof) -> None:
    one = proof.have(
        trace(_A) <= trace(_older) + G * G,
        grows(),
        span_positive(),
        point_inside(),
        convex(X=point(j, t), Y=point(j, t)),
        rank_one(A=_older, g=_g),
    )
    first = proof.have(
        eq(trace(first_matrix), _first * d), first_is_positive(), scalar_matrix(c=_first)
    )
    proof.qed(one, first, grows(), proof.earlier(t=t - 1))


_growth = 1 + _rounds * (_b * GD) ** 2 / d


@lemma(
    "the determinant grows slowly",
    [alive(j, t)],
    ln(det(_A)) - ln(det(first_matrix)) <= d * ln(_growth),
)
def determinant_is_small(proof: Proof) -> None:
    mean = trace(_A) / d
    relative = direct(
        "the mean eigenvalue",
        [x > 0, y >= 1, c > 0, z >= 0, x <= c * y + z * a, eq(c * b, a), b >= 0],
        both(x / y > 0, 1 + z * b / y > 0, x / y <= c * (1 + z * b / y)),
    )
    scales = proof.have(
        eq(_first * (_b * GD) ** 2, G * G) & ((_b * GD) ** 2 >= 0), units(), first_is_positive()
    )
    sized = proof.have(
        both(mean > 0, _growth > 0, mean <= _first * _growth, _first > 0, d >= 1),
        setting(),
        scales,
        first_is_positive(),
        definite(A=_A),
        trace_is_small(),
        relative(x=trace(_A), y=d, c=_first, z=_rounds, a=G * G, b=(_b * GD) ** 2),
    )
    logs = proof.have(
        ln(mean) <= ln(_first) + ln(_growth),
        sized,
        ln_increasing(x=mean, y=_first * _growth),
        ln_product(x=_first, y=_growth),
    )
    ends = proof.have(
        (ln(det(_A)) <= d * ln(mean)) & eq(ln(det(first_matrix)), d * ln(_first)),
        sized,
        definite(A=_A),
        mean_of_eigenvalues(A=_A),
        real_power(x=mean, a=d),
        ln_increasing(x=det(_A), y=power(mean, d)),
        scalar_matrix(c=_first),
        real_power(x=_first, a=d),
    )
    proof.qed(sized, logs, ends, scaled(c=d, x=ln(mean), y=ln(_first) + ln(_growth)))


@proves(stated.ons)
def _ons(proof: Proof) -> None:
    left = proof.have(_b * _b * _after >= 0, definite(A=_A, X=_next))
    doubled = proof.have(
        2 * _b * _regret <= 1 + d * ln(_growth), left, newton_invariant(), determinant_is_small()
    )
    proof.qed(doubled, beta_is_small())


@lemma("ons has logarithmic regret", _LIVES, _regret <= stated.newton_constant * (1 + ln(_rounds)))
def newton_is_logarithmic(proof: Proof) -> None:
    slow_ = direct(
        "the growth is below the rounds",
        [x > 0, 8 * x <= 1, y >= 1, z >= 2],
        (1 + z * x**2 / y > 0) & (1 + z * x**2 / y <= z),
    )
    logs = proof.have(
        implies(_rounds >= 2, ln(_growth) <= ln(_rounds)),
        setting(),
        beta_is_small(),
        positive_product(x=_b, y=GD),
        slow_(x=_b * GD, y=d, z=_rounds),
        ln_increasing(x=_growth, y=_rounds),
    )
    later = direct(
        "later rounds",
        [c > 0, y >= 1, a <= b, x <= (1 + y * a) / (2 * c)],
        x <= y / (2 * c) * (1 + b),
    )
    first = direct(
        "the first round",
        [c > 0, y >= 1, eq(b, 0), x <= a, 8 * c * a <= 1],
        x <= y / (2 * c) * (1 + b),
    )
    alone = proof.have(
        implies(_rounds < 2, (_regret <= GD) & eq(ln(_rounds), 0)), adds_up(), curved(), ln_one()
    )
    proof.qed(
        setting(),
        beta_is_small(),
        logs,
        alone,
        stated.ons(),
        later(c=_b, y=d, a=ln(_growth), b=ln(_rounds), x=_regret),
        first(c=_b, y=d, a=GD, b=ln(_rounds), x=_regret),
    )


@proves(stated.built_in_expert)
def _built_in_expert(proof: Proof) -> None:
    signs = proof.have(C >= 0, setting(), beta_is_small())
    proof.qed(signs, newton_is_logarithmic(), stated.ogd_strongly_convex())
