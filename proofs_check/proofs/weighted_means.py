"""What convexity gives on a run: the play is inside, Jensen's inequality, and the range G·D."""

from ..checker.logic import Proof, recursion, series
from ..checker.terms import Term, both, choose, eq, exp, implies, number
from ..facts import apart, norm, projection, projection_in_norm
from ..model import (
    DESCENDS,
    EXP_CONCAVE,
    GD,
    NEWTON,
    TWO_POINTS,
    D,
    G,
    alive,
    alpha,
    basic_births,
    bend,
    births,
    convex,
    decayed,
    descended,
    descent,
    diameter,
    domain,
    exp_concave,
    first_point,
    inside,
    level,
    loss,
    mass,
    matrix,
    newton_step,
    newton_target,
    other_expert,
    own_loss,
    play,
    play_loss,
    point,
    rise,
    setting,
    slope,
    units,
    w,
    weighted,
    weighted_mean,
)
from ..notation import X, Y, c, g, gradient, j, n, nearest, square, t, value, x, y, z
from ..statements.regret import someone
from .algebra import positive_product, scaled, short_product
from .births import birth_rate, indexed, latest_is_recent, numbered, span_positive
from .periods import lengths_from_two
from .registry import direct, lemma

# The last of the first n experts to be alive without a positive weight, or 0.
culprit = recursion(
    "culprit", [t, n], 0, lambda earlier: choose(alive(n, t) & (w(n, t) <= 0), n, earlier), "Int"
)


@lemma(
    "what the culprit is",
    [n >= 0],
    (eq(culprit(t, n), 0) | (alive(culprit(t, n), t) & (w(culprit(t, n), t) <= 0))),
    induction=n,
)
def culprit_is_guilty(proof: Proof) -> None:
    proof.qed(culprit.unfold(t, n), proof.earlier(n=n - 1))


def suspect(t: Term) -> Term:
    return culprit(t, births(t))


def weights_are_positive(t: Term) -> Term:
    return eq(suspect(t), 0)


someone_lives = direct(
    "someone is alive in every round, and in the next",
    [t >= 1],
    alive(someone(t), t) & alive(someone(t), t + 1),
    setting(),
    someone.unfold(t),
    basic_births(i=t, k=level(t)),
    indexed(i=t, k=level(t)),
    span_positive(j=someone(t)),
    lengths_from_two(k=1),
    latest_is_recent(k=1, n=t),
)

counted = direct(
    "the living are among those born",
    [t >= 1],
    (births(t) >= 0) & implies(alive(j, t), j <= births(t)),
    numbered(),
    birth_rate(),
)


lands_inside = direct(
    "a built-in expert's step ends in the domain",
    [DESCENDS | NEWTON, alive(j, t)],
    inside(point(j, t + 1)),
    descent(),
    newton_step(),
    projection(S=domain, Y=descended(j, t)),
    projection_in_norm(S=domain, A=matrix(j, t), Y=newton_target(j, t)),
)
point_inside = direct(
    "an expert's point lies in the domain",
    [alive(j, t)],
    inside(point(j, t)) & implies(DESCENDS | NEWTON, inside(point(j, t + 1))),
    setting(),
    other_expert(),
    first_point(),
    lands_inside(t=t - 1),
    lands_inside(),
)


@lemma(
    "a loss varies by at most G·D",
    TWO_POINTS,
    both(
        slope(loss(t)) <= GD,
        -slope(loss(t)) <= GD,
        -rise(loss(t)) <= GD,
        slope(loss(t)) <= rise(loss(t)),
    ),
)
def narrow(proof: Proof) -> None:
    short = proof.have(
        (slope(loss(t)) <= GD) & (-slope(loss(t)) <= GD),
        setting(),
        units(),
        convex(),
        diameter(X=Y, Y=X),
        short_product(X=gradient(loss(t), X), Y=Y - X, a=G, b=D),
    )
    proof.qed(short, setting(), convex(), norm(X=Y - X), scaled(c=bend, x=0, y=square(Y - X)))


_lead = play_loss(t) - own_loss(j, t)
lipschitz = direct(
    "the play's loss is within G·D of an expert's",
    [t >= 1, inside(play(t)), alive(j, t)],
    (_lead <= GD) & (-_lead <= GD),
    point_inside(),
    play_loss.unfold(t),
    own_loss.unfold(j, t),
    narrow(X=play(t), Y=point(j, t)),
    narrow(X=point(j, t), Y=play(t)),
)

# Σ w·g·(x − X), over the points x of the first n experts.
tilt = series("tilt", [g, X, t, n], choose(alive(n, t), w(n, t) * (g @ (point(n, t) - X)), 0))


@lemma(
    "the tilt is linear",
    [n >= 0],
    eq(tilt(g, X, t, n), g @ weighted(t, n) - mass(t, n) * (g @ X)),
    induction=n,
)
def tilt_is_linear(proof: Proof) -> None:
    earlier, weight = weighted(t, n - 1), w(n, t)
    spread = proof.identity(
        g @ (earlier + weight * point(n, t)),
        g @ earlier + weight * (g @ (point(n, t) - X)) + weight * (g @ X),
    )
    proof.qed(
        spread,
        tilt.unfold(g, X, t, n),
        weighted.unfold(t, n),
        mass.unfold(t, n),
        norm(X=g),
        proof.earlier(n=n - 1),
    )


@lemma(
    "positive weights have a positive sum",
    [n >= 0, eq(culprit(t, n), 0)],
    (mass(t, n) >= 0) & implies(alive(j, t) & (j <= n), mass(t, n) > 0),
    induction=n,
)
def mass_is_positive(proof: Proof) -> None:
    proof.qed(culprit.unfold(t, n), mass.unfold(t, n), proof.earlier(n=n - 1))


_POSITIVE = [t >= 1, weights_are_positive(t)]
_all, _W = births(t), mass(t, births(t))


@lemma(
    "the experts balance at the play",
    _POSITIVE,
    (_W > 0) & eq(tilt(g, X, t, _all), _W * (g @ (play(t) - X))),
)
def balanced(proof: Proof) -> None:
    heavy = proof.have(
        _W > 0, someone_lives(), counted(j=someone(t)), mass_is_positive(j=someone(t), n=_all)
    )
    total = weighted(t, _all)
    linear = proof.identity(g @ (1 / _W * total - X), 1 / _W * (g @ total) - g @ X)
    mean = proof.have(eq(g @ (play(t) - X), 1 / _W * (g @ total) - g @ X), linear, weighted_mean())
    cleared = direct("a mean, multiplied out", [c > 0, eq(z, 1 / c * x - y)], eq(c * z, x - c * y))
    proof.qed(
        heavy,
        mean,
        counted(),
        tilt_is_linear(n=_all),
        cleared(c=_W, x=g @ total, y=g @ X, z=g @ (play(t) - X)),
    )


_foot = nearest(domain, Y)


@lemma(
    "all experts lie behind a wall of the domain",
    [n >= 0, eq(culprit(t, n), 0)],
    tilt(Y - _foot, _foot, t, n) <= 0,
    induction=n,
)
def behind_the_wall(proof: Proof) -> None:
    proof.qed(
        culprit.unfold(t, n),
        tilt.unfold(Y - _foot, _foot, t, n),
        point_inside(j=n),
        projection(S=domain, u=point(n, t)),
        scaled(c=w(n, t), x=(Y - _foot) @ (point(n, t) - _foot), y=0),
        proof.earlier(n=n - 1),
    )


@lemma("the play lies in the domain", _POSITIVE, inside(play(t)))
def convex_hull(proof: Proof) -> None:
    foot = nearest(domain, play(t))
    gap = play(t) - foot
    none = proof.have(
        square(gap) <= 0,
        counted(),
        balanced(g=gap, X=foot),
        behind_the_wall(Y=play(t), n=_all),
        positive_product(x=_W, y=square(gap)),
    )
    proof.qed(none, apart(X=play(t), Y=foot), projection(S=domain, Y=play(t)))


_g = gradient(loss(t), play(t))
_toward = _g @ (point(n, t) - play(t))
_FIRST_N = [t >= 1, inside(play(t)), n >= 0, eq(culprit(t, n), 0)]
edge = series("edge", [t, n], choose(alive(n, t), w(n, t) * (play_loss(t) - own_loss(n, t)), 0))
mixed = series("mixed", [t, n], choose(alive(n, t), decayed(n, t), 0))


@lemma(
    "each loss lies above the play's tangent",
    _FIRST_N,
    edge(t, n) <= -tilt(_g, play(t), t, n),
    induction=n,
)
def above_the_tangent(proof: Proof) -> None:
    lead = play_loss(t) - own_loss(n, t)
    one = proof.have(
        implies(alive(n, t) & (w(n, t) > 0), w(n, t) * lead <= -(w(n, t) * _toward)),
        point_inside(j=n),
        play_loss.unfold(t),
        own_loss.unfold(n, t),
        narrow(X=play(t), Y=point(n, t)),
        scaled(c=w(n, t), x=lead, y=-_toward),
    )
    proof.qed(
        one,
        culprit.unfold(t, n),
        edge.unfold(t, n),
        tilt.unfold(_g, play(t), t, n),
        proof.earlier(n=n - 1),
    )


@lemma(
    "each exp(−α·loss) lies below the play's tangent",
    [EXP_CONCAVE, *_FIRST_N],
    mixed(t, n) <= mass(t, n) - alpha * tilt(_g, play(t), t, n),
    induction=n,
)
def below_the_tangent(proof: Proof) -> None:
    factor = exp(alpha * (play_loss(t) - own_loss(n, t)))
    rises = value(loss(t), point(n, t)) - value(loss(t), play(t))
    same = proof.have(
        eq(alpha * (play_loss(t) - own_loss(n, t)), -alpha * rises),
        play_loss.unfold(t),
        own_loss.unfold(n, t),
    )
    concave = proof.have(
        implies(alive(n, t), factor <= 1 - alpha * _toward),
        same,
        point_inside(j=n),
        exp_concave(X=play(t), Y=point(n, t), a=alpha),
    )
    one = proof.have(
        implies(
            alive(n, t) & (w(n, t) > 0), decayed(n, t) <= w(n, t) - alpha * (w(n, t) * _toward)
        ),
        concave,
        decayed.unfold(n, t),
        scaled(c=w(n, t), x=factor, y=1 - alpha * _toward),
    )
    proof.qed(
        one,
        culprit.unfold(t, n),
        mixed.unfold(t, n),
        mass.unfold(t, n),
        tilt.unfold(_g, play(t), t, n),
        proof.earlier(n=n - 1),
    )


@lemma(
    "the tilt at the play is 0",
    _POSITIVE,
    inside(play(t)) & eq(tilt(_g, play(t), t, _all), 0) & (_all >= 0),
)
def no_tilt(proof: Proof) -> None:
    still = proof.identity(_g @ (play(t) - play(t)), number(0))
    proof.qed(still, convex_hull(), counted(), balanced(g=_g, X=play(t)))


jensen = direct(
    "Jensen's inequality", _POSITIVE, edge(t, _all) <= 0, no_tilt(), above_the_tangent(n=_all)
)
jensen_concave = direct(
    "Jensen's inequality for exp(−α·loss)",
    [EXP_CONCAVE, *_POSITIVE],
    mixed(t, _all) <= _W,
    no_tilt(),
    below_the_tangent(n=_all),
)
