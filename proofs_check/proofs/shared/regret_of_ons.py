"""The regret of the Online Newton Step, in any dimension."""

from ...statements import experts as stated
from ...statements.experts import C
from ..prelude import *
from .births import period_is_positive
from .regret_of_ogd import ALIVE, adds_up, round_regret
from .weighted_means import loss_range, point_inside


@lemma(
    "an exp-concave loss lies above a parabola",
    [exp(-a * x) <= 1 - a * y, c > 0, 2 * c <= a, -2 * c * y <= 1],
    y + c / 2 * y * y <= x,
)
def above_a_parabola(proof: Proof) -> None:
    """Lower the exponent from a to 2c by Bernoulli's inequality, and then take logarithms.

    Here a is the exp-concavity, c is β, x is the rise of the loss, and y that of its tangent.
    """
    base = 1 - a * y
    part = 2 * c / a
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
        ln_well_above(x=-2 * c * y),
    )
    proof.qed(doubled)


_beta = beta()
beta_is_small = direct(
    "β is small",
    [],
    both(_beta > 0, 2 * _beta <= ons_alpha, 8 * _beta * GD <= 1),
    setting(),
    units(),
    beta.unfold(),
)

_NEWTON_ALIVE = (NEWTON, *ALIVE)
_gradient = own_gradient(j, t)
_matrix = matrix(j, t)
_older = matrix(j, t - 1)
_offset = point(j, t) - u
_next_offset = point(j, t + 1) - u
_along = _gradient @ _offset
_leverage = _gradient @ solve(_matrix, _gradient)  # gᵀA⁻¹g
_rounds = age(j, t)
first_scale = 1 / (_beta * D) ** 2  # the first matrix is this times the identity

matrix_grows = direct(
    "the matrix grows by one gradient",
    [alive(j, t)],
    eq(_matrix, updated(_older, _gradient)) & (eq(_older, first_matrix) | alive(j, t - 1)),
    period_is_positive(),
    matrix.unfold(j, t),
    matrix.unfold(j, t - 1),
)


@lemma(
    "one round's regret, by exp-concavity",
    _NEWTON_ALIVE,
    (round_regret <= _along - _beta / 2 * _along * _along) & (round_regret <= GD),
)
def curved(proof: Proof) -> None:
    """Use the parabola between the expert's point and u. β is small enough for that."""
    toward = _gradient @ (u - point(j, t))
    known = proof.have(
        both(
            exp(-ons_alpha * (fixed_loss(u, t) - fixed_loss(point(j, t), t)))
            <= 1 - ons_alpha * toward,
            -toward <= GD,
            round_regret <= GD,
        ),
        period_is_positive(),
        point_inside(),
        own_loss.unfold(j, t),
        exp_concave(X=point(j, t), Y=u, a=ons_alpha),
        loss_range(X=point(j, t), Y=u),
    )
    mild = proof.have(-2 * _beta * toward <= 1, known, beta_is_small())
    proof.qed(
        known,
        mild,
        beta_is_small(),
        own_loss.unfold(j, t),
        proof.identity(toward, -_along),
        above_a_parabola(
            a=ons_alpha, c=_beta, x=fixed_loss(u, t) - fixed_loss(point(j, t), t), y=toward
        ),
    )


_projected = nearest_in_norm(S, A, Y)


@lemma(
    "projection in a matrix's norm moves no farther from any point of the set",
    [member(u, S)],
    form(A, _projected - u, _projected - u) <= form(A, Y - u, Y - u),
)
def no_farther_in_norm(proof: Proof) -> None:
    """Expand the square around the projected point, where the angle is obtuse."""
    out = Y - _projected
    parts = (
        form(A, _projected - u, _projected - u)
        + form(A, out, out)
        - 2 * form(A, out, u - _projected)
    )
    proof.qed(proof.identity(form(A, Y - u, Y - u), parts), projection_in_norm(), definite(X=out))


# The squared distance to u in the matrix's norm, before and after the step.
_before = form(_older, _offset, _offset)
_after = form(_matrix, _next_offset, _next_offset)


@lemma(
    "one Newton step",
    _NEWTON_ALIVE,
    2 * _beta * round_regret + _beta * _beta * _after <= _beta * _beta * _before + _leverage,
)
def one_newton_step(proof: Proof) -> None:
    """Expand the squared distance after the step. The parabola cancels the matrix's growth."""
    aim = newton_target(j, t) - u
    direction = solve(_matrix, _gradient)
    step = 1 / _beta
    expanded = proof.identity(
        form(_matrix, aim, aim),
        form(_matrix, _offset, _offset)
        - 2 * step * form(_matrix, direction, _offset)
        + step * step * form(_matrix, direction, direction),
    )
    parts = proof.have(
        both(
            eq(form(_matrix, _offset, _offset), _before + _along**2),
            eq(form(_matrix, direction, _offset), _along),
            eq(form(_matrix, direction, direction), _leverage),
            _after <= form(_matrix, aim, aim),
        ),
        matrix_grows(),
        rank_one(A=_older, g=_gradient, X=_offset),
        definite(A=_matrix, g=_gradient, X=_offset),
        definite(A=_matrix, g=_gradient, X=direction),
        newton_step(),
        no_farther_in_norm(S=domain, A=_matrix, Y=newton_target(j, t)),
    )
    nearer = proof.have(
        _after <= _before + _along**2 - 2 * step * _along + step * step * _leverage,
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
        cleared(c=_beta, x=_before, y=_after, a=_along, z=_leverage, v=round_regret),
    )


@lemma(
    "gᵀA⁻¹g is at most the growth of ln det A",
    [alive(j, t)],
    _leverage <= ln(det(_matrix)) - ln(det(_older)),
)
def step_raises_determinant(proof: Proof) -> None:
    """By the matrix determinant lemma, gᵀA⁻¹g is the determinant's relative growth."""
    ratio = proof.have(
        both(det(_matrix) > 0, det(_older) > 0, eq(det(_older), det(_matrix) * (1 - _leverage))),
        matrix_grows(),
        definite(A=_matrix),
        definite(A=_older),
        determinant_lemma(A=_older, g=_gradient),
    )
    proof.qed(ratio, ln_growth(x=det(_older), y=det(_matrix)))


first_is_positive = direct(
    "the first matrix's scale",
    [],
    (first_scale > 0) & eq(_beta * _beta * first_scale * (D * D), 1),
    setting(),
    beta_is_small(),
)


def newton_potential(t: Term, offset: Term) -> Term:
    """The potential of expert j after round t, against a point at that `offset` from it."""
    return _beta / 2 * form(matrix(j, t), offset, offset)


def _one_plus_log_growth(t: Term) -> Term:
    """1 plus the growth of ln det A, from expert j's birth to the end of round t."""
    return 1 + ln(det(matrix(j, t))) - ln(det(first_matrix))


def newton_allowance(t: Term) -> Term:
    """A bound on the regret of expert j plus its potential, after round t."""
    return _one_plus_log_growth(t) / (2 * _beta)


_regret = own_regret(j, u, t)
_potential_before = newton_potential(t - 1, _offset)
_potential_after = newton_potential(t, _next_offset)


@lemma(
    "one round of ons",
    _NEWTON_ALIVE,
    round_regret + _potential_after - newton_allowance(t)
    <= _potential_before - newton_allowance(t - 1),
)
def newton_round(proof: Proof) -> None:
    """In one Newton step, bound gᵀA⁻¹g by the growth of ln det A, and divide by 2β."""
    now, then = _one_plus_log_growth(t), _one_plus_log_growth(t - 1)
    doubled = proof.have(
        2 * _beta * round_regret + _beta * _beta * _after <= _beta * _beta * _before + now - then,
        one_newton_step(),
        step_raises_determinant(),
    )
    proof.qed(doubled, beta_is_small())


@lemma(
    "the first potential of ons is within its allowance",
    [*ALIVE, eq(t, birth(j))],
    _potential_before <= newton_allowance(t - 1),
)
def newton_at_birth(proof: Proof) -> None:
    """The start is within D of u, and the first matrix is the identity over (βD)²."""
    first = _one_plus_log_growth(t - 1)
    known = proof.have(
        both(square(_offset) <= D * D, eq(_before, first_scale * square(_offset)), eq(first, 1)),
        point_inside(),
        diameter(X=point(j, t), Y=u),
        matrix_grows(),
        first_is_positive(),
        scalar_matrix(c=first_scale, X=_offset),
    )
    proof.qed(known, first_is_positive(), beta_is_small())


@lemma(
    "the invariant of ons",
    _NEWTON_ALIVE,
    (_regret + _potential_after <= newton_allowance(t)) & (_potential_after >= 0),
    induction=t - birth(j),
)
def newton_invariant(proof: Proof) -> None:
    """Add up the rounds. The potentials and the allowances both telescope."""
    nonnegative = proof.have(
        _potential_after >= 0, beta_is_small(), definite(A=_matrix, X=_next_offset)
    )
    proof.qed(nonnegative, newton_at_birth(), newton_round(), adds_up(), proof.earlier(t=t - 1))


@lemma(
    "the matrix's trace and its norm grow by at most G² a round",
    [alive(j, t)],
    (trace(_matrix) <= first_scale * d + _rounds * (G * G))
    & (form(_matrix, X, X) <= first_scale * square(X) + _rounds * (G * G * square(X))),
    induction=t - birth(j),
)
def matrix_is_small(proof: Proof) -> None:
    """Induct on the round. A gradient g adds ‖g‖² to the trace, and (g·X)² to X's squared norm."""
    short = proof.have(
        square(_gradient) <= G * G,
        period_is_positive(),
        point_inside(),
        convex(X=point(j, t), Y=point(j, t)),
    )
    one_round = proof.have(
        (trace(_matrix) <= trace(_older) + G * G)
        & (form(_matrix, X, X) <= form(_older, X, X) + G * G * square(X)),
        short,
        cauchy_schwarz(X=_gradient, Y=X),
        norm(),
        matrix_grows(),
        rank_one(A=_older, g=_gradient),
    )
    first = proof.have(
        eq(trace(first_matrix), first_scale * d)
        & eq(form(first_matrix, X, X), first_scale * square(X)),
        first_is_positive(),
        scalar_matrix(c=first_scale),
    )
    proof.qed(one_round, first, matrix_grows(), proof.earlier(t=t - 1))


_growth = 1 + _rounds * (_beta * GD) ** 2 / d


@lemma(
    "the determinant grows slowly",
    [alive(j, t)],
    ln(det(_matrix)) - ln(det(first_matrix)) <= d * ln(_growth),
)
def determinant_is_small(proof: Proof) -> None:
    """The product of the eigenvalues is at most the d-th power of their mean."""
    mean = trace(_matrix) / d
    relative = direct(
        "the mean eigenvalue",
        [x > 0, y >= 1, c > 0, z >= 0, x <= c * y + z * a, eq(c * b, a), b >= 0],
        both(x / y > 0, 1 + z * b / y > 0, x / y <= c * (1 + z * b / y)),
    )
    scales = proof.have(
        eq(first_scale * (_beta * GD) ** 2, G * G) & ((_beta * GD) ** 2 >= 0),
        units(),
        first_is_positive(),
    )
    sized = proof.have(
        both(mean > 0, _growth > 0, mean <= first_scale * _growth, first_scale > 0, d >= 1),
        setting(),
        scales,
        definite(A=_matrix),
        matrix_is_small(),
        relative(x=trace(_matrix), y=d, c=first_scale, z=_rounds, a=G * G, b=(_beta * GD) ** 2),
    )
    logs = proof.have(
        ln(mean) <= ln(first_scale) + ln(_growth),
        sized,
        ln_increasing(x=mean, y=first_scale * _growth),
        ln_product(x=first_scale, y=_growth),
    )
    ends = proof.have(
        (ln(det(_matrix)) <= d * ln(mean)) & eq(ln(det(first_matrix)), d * ln(first_scale)),
        sized,
        definite(A=_matrix),
        mean_of_eigenvalues(A=_matrix),
        real_power(x=mean, a=d),
        ln_increasing(x=det(_matrix), y=power(mean, d)),
        scalar_matrix(c=first_scale),
        real_power(x=first_scale, a=d),
    )
    proof.qed(sized, logs, ends)


@proves(stated.ons)
def _ons(proof: Proof) -> None:
    """Drop the last potential from the invariant, and bound the determinant."""
    allowed = proof.have(_regret <= newton_allowance(t), newton_invariant())
    proof.qed(allowed, beta_is_small(), determinant_is_small())


@lemma(
    "the allowance of ons is logarithmic",
    [alive(j, t), _rounds <= n, n >= 2],
    newton_allowance(t) <= stated.newton_constant * (1 + ln(n)),
)
def newton_allowance_is_small(proof: Proof) -> None:
    """As β·G·D ≤ 1/8, the mean eigenvalue grows by a factor of at most n."""
    slow = direct(
        "the growth is below the rounds",
        [x > 0, 8 * x <= 1, y >= 1, z >= 1, z <= a, a >= 2],
        (1 + z * x**2 / y > 0) & (1 + z * x**2 / y <= a),
    )
    sized = proof.have(
        (_growth > 0) & (_growth <= n),
        setting(),
        beta_is_small(),
        slow(x=_beta * GD, y=d, z=_rounds, a=n),
    )
    logs = proof.have(ln(_growth) <= ln(n), sized, ln_increasing(x=_growth, y=n))
    divided = direct(
        "the determinant's share",
        [c > 0, y >= 1, a <= b, x <= 1 + y * a],
        x / (2 * c) <= y / (2 * c) * (1 + b),
    )
    proof.qed(
        setting(),
        logs,
        beta_is_small(),
        determinant_is_small(),
        divided(c=_beta, y=d, a=ln(_growth), b=ln(n), x=_one_plus_log_growth(t)),
    )


@lemma(
    "ons has logarithmic regret",
    _NEWTON_ALIVE,
    _regret <= stated.newton_constant * (1 + ln(_rounds)),
)
def newton_is_logarithmic(proof: Proof) -> None:
    """From age 2 on, the allowance is logarithmic. Age 1 has the trivial bound."""
    goal = _regret <= stated.newton_constant * (1 + ln(_rounds))
    later = proof.have(
        implies(_rounds >= 2, goal),
        newton_invariant(),
        newton_allowance_is_small(n=_rounds),
    )
    # At age 1 the allowance can exceed the constant, but one round costs at most G·D.
    alone = proof.have(
        implies(_rounds < 2, (_regret <= GD) & eq(ln(_rounds), 0)), adds_up(), curved(), ln_one()
    )
    proof.qed(setting(), beta_is_small(), later, alone)


built_in_constant = direct(
    "a built-in expert's constant is not negative",
    [stated.BUILT_IN],
    C >= 0,
    setting(),
    beta_is_small(),
)


@proves(stated.built_in_expert)
def _built_in_expert(proof: Proof) -> None:
    """Take the two experts in turn."""
    proof.qed(built_in_constant(), newton_is_logarithmic(), stated.ogd_strongly_convex())
