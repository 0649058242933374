"""What convexity gives in one round of any of the algorithms, if the weights are positive.

The play lies in the domain, a loss varies by at most G·D, and Jensen's inequality holds. A sum over
experts runs over the live ones among the first n, so that a proof can induct on n.
"""

from ...statements.regret import some_live_expert, tangent_form
from ..prelude import *
from .births import (
    birth_has_a_number,
    births_in_a_round,
    latest_is_recent,
    numbered_in_order,
    period_is_positive,
)
from .periods import lengths_are_at_least_2

# The last of the first n experts that is alive in round t without a positive weight, or 0 if there
# is none. Formulas have no quantifiers, so "all weights are positive" is said by this being 0.
last_not_positive = recursion(
    "last_not_positive",
    [t, n],
    0,
    lambda earlier: choose(alive(n, t) & (w(n, t) <= 0), n, earlier),
    "Int",
)


@lemma(
    "the search for a weight that is not positive finds one, or gives 0",
    [n >= 0],
    (
        eq(last_not_positive(t, n), 0)
        | (alive(last_not_positive(t, n), t) & (w(last_not_positive(t, n), t) <= 0))
    ),
    induction=n,
)
def last_not_positive_is_right(proof: Proof) -> None:
    """Induct on n, along the recursion that searches the first n experts."""
    proof.qed(last_not_positive.unfold(t, n), proof.earlier(n=n - 1))


def not_positive_expert(t: Term) -> Term:
    """An expert that is alive in round t without a positive weight, or 0 if there is none."""
    return last_not_positive(t, births(t))


def weights_are_positive(t: Term) -> Term:
    """The formula that every expert that is alive in round t has a positive weight."""
    return eq(not_positive_expert(t), 0)


some_expert_lives = direct(
    "some expert is alive in every round, and in the next",
    [t >= 1],
    alive(some_live_expert(t), t) & alive(some_live_expert(t), t + 1),
    setting(),
    some_live_expert.unfold(t),
    basic_births(i=t, k=level(t)),
    birth_has_a_number(i=t, k=level(t)),
    period_is_positive(j=some_live_expert(t)),
    lengths_are_at_least_2(k=1),
    latest_is_recent(k=1, n=t),
)

alive_were_born = direct(
    "a live expert's number is at most the number of births",
    [t >= 1],
    (births(t) >= 0) & implies(alive(j, t), j <= births(t)),
    numbered_in_order(),
    births_in_a_round(),
)


lands_inside = direct(
    "a built-in expert's step ends in the domain",
    [DESCENDS | NEWTON, alive(j, t)],
    inside(point(j, t + 1)),
    descent(),
    newton_step(),
    projection(S=domain, Y=descent_target(j, t)),
    projection_in_norm(S=domain, A=matrix(j, t), Y=newton_target(j, t)),
)
point_inside = direct(
    "an expert's point lies in the domain",
    [alive(j, t)],
    inside(point(j, t)) & implies(DESCENDS | NEWTON, inside(point(j, t + 1))),
    other_expert(),
    first_point(),
    lands_inside(t=t - 1),
    lands_inside(),
)


@lemma(
    "a loss varies by at most G·D",
    TWO_POINTS,
    both(
        tangent_rise(loss(t)) <= GD,
        -tangent_rise(loss(t)) <= GD,
        -rise(loss(t)) <= GD,
        tangent_rise(loss(t)) <= rise(loss(t)),
    ),
)
def loss_range(proof: Proof) -> None:
    """A gradient's norm is at most G, and the distance from X to Y is at most D.

    So a tangent changes by at most G·D, and a convex loss lies above its tangent.
    """
    tangent_range = proof.have(
        (tangent_rise(loss(t)) <= GD) & (-tangent_rise(loss(t)) <= GD),
        setting(),
        units(),
        convex(),
        diameter(X=Y, Y=X),
        inner_product_bound(X=gradient(loss(t), X), Y=Y - X, a=G, b=D),
    )
    proof.qed(tangent_range, setting(), convex(), norm(X=Y - X))


_round_regret = play_loss(t) - own_loss(j, t)
losses_are_close = direct(
    "the play's loss is within G·D of an expert's",
    [t >= 1, inside(play(t)), alive(j, t)],
    (_round_regret <= GD) & (-_round_regret <= GD),
    point_inside(),
    play_loss.unfold(t),
    own_loss.unfold(j, t),
    loss_range(X=play(t), Y=point(j, t)),
    loss_range(X=point(j, t), Y=play(t)),
)

# weighted_offset(g, X, t, n) is Σ w·⟨g, x − X⟩, over the weights w and points x of the live experts
# among the first n.
weighted_offset = series(
    "weighted_offset", [g, X, t, n], choose(alive(n, t), w(n, t) * (g @ (point(n, t) - X)), 0)
)


@lemma(
    "Σ w·⟨g, x − X⟩ is ⟨g, Σ w·x⟩ − ⟨g, X⟩·Σ w",
    [n >= 0],
    eq(weighted_offset(g, X, t, n), g @ weighted_sum(t, n) - total_weight(t, n) * (g @ X)),
    induction=n,
)
def offset_is_linear(proof: Proof) -> None:
    """Induct on the number n of experts in the sum. The inner product is linear."""
    earlier_sum, weight = weighted_sum(t, n - 1), w(n, t)
    expanded = proof.identity(
        g @ (earlier_sum + weight * point(n, t)),
        g @ earlier_sum + weight * (g @ (point(n, t) - X)) + weight * (g @ X),
    )
    proof.qed(
        expanded,
        weighted_offset.unfold(g, X, t, n),
        weighted_sum.unfold(t, n),
        total_weight.unfold(t, n),
        norm(X=g),
        proof.earlier(n=n - 1),
    )


@lemma(
    "positive weights have a positive sum",
    [n >= 0, eq(last_not_positive(t, n), 0)],
    (total_weight(t, n) >= 0) & implies(alive(j, t) & (j <= n), total_weight(t, n) > 0),
    induction=n,
)
def total_is_positive(proof: Proof) -> None:
    """Induct on n. No term of the sum is negative, and expert j's is positive."""
    proof.qed(last_not_positive.unfold(t, n), total_weight.unfold(t, n), proof.earlier(n=n - 1))


_POSITIVE = [t >= 1, weights_are_positive(t)]
_all = births(t)  # A sum over this many experts has all that are alive in round t.
_W = total_weight(t, births(t))


@lemma(
    "Σ w·⟨g, x − X⟩ is the total weight times ⟨g, play − X⟩",
    _POSITIVE,
    (_W > 0) & eq(weighted_offset(g, X, t, _all), _W * (g @ (play(t) - X))),
)
def offset_of_the_play(proof: Proof) -> None:
    """The play is the weighted mean of the experts' points, and the inner product is linear."""
    positive_total = proof.have(
        _W > 0,
        some_expert_lives(),
        alive_were_born(j=some_live_expert(t)),
        total_is_positive(j=some_live_expert(t), n=_all),
    )
    total = weighted_sum(t, _all)
    linear = proof.identity(g @ (1 / _W * total - X), 1 / _W * (g @ total) - g @ X)
    mean = proof.have(eq(g @ (play(t) - X), 1 / _W * (g @ total) - g @ X), linear, weighted_mean())
    cleared = direct("a mean, multiplied out", [c > 0, eq(z, 1 / c * x - y)], eq(c * z, x - c * y))
    proof.qed(
        positive_total,
        mean,
        alive_were_born(),
        offset_is_linear(n=_all),
        cleared(c=_W, x=g @ total, y=g @ X, z=g @ (play(t) - X)),
    )


_nearest = nearest(domain, Y)


@lemma(
    "the experts lie in a half-space that holds the domain",
    [n >= 0, eq(last_not_positive(t, n), 0)],
    weighted_offset(Y - _nearest, _nearest, t, n) <= 0,
    induction=n,
)
def experts_in_half_space(proof: Proof) -> None:
    """Let p be the point of the domain that is nearest to Y.

    Every expert's point x lies in the domain, and so has ⟨Y − p, x − p⟩ ≤ 0. Add these up with
    their weights, by induction on n.
    """
    proof.qed(
        last_not_positive.unfold(t, n),
        weighted_offset.unfold(Y - _nearest, _nearest, t, n),
        point_inside(j=n),
        projection(S=domain, u=point(n, t)),
        proof.earlier(n=n - 1),
    )


@lemma("the play lies in the domain", _POSITIVE, inside(play(t)))
def play_inside(proof: Proof) -> None:
    """Let p be the point of the domain that is nearest to the play.

    Every expert's point x has ⟨play − p, x − p⟩ ≤ 0. The play is their mean, so it has that too,
    and therefore equals p.
    """
    projected = nearest(domain, play(t))
    gap = play(t) - projected
    no_distance = proof.have(
        square(gap) <= 0,
        alive_were_born(),
        offset_of_the_play(g=gap, X=projected),
        experts_in_half_space(Y=play(t), n=_all),
    )
    proof.qed(no_distance, apart(X=play(t), Y=projected), projection(S=domain, Y=play(t)))


# The gradient at the play, and the rise of its tangent from the play to expert n's point.
_g = gradient(loss(t), play(t))
_tangent_rise = _g @ (point(n, t) - play(t))
# The play lies in the domain, and the live experts among the first n have positive weights.
_FIRST_N = [t >= 1, inside(play(t)), n >= 0, eq(last_not_positive(t, n), 0)]
# weighted_regret(t, n) is Σ w·(the play's loss − the expert's loss) in round t.
weighted_regret = series(
    "weighted_regret", [t, n], choose(alive(n, t), w(n, t) * (play_loss(t) - own_loss(n, t)), 0)
)
# updated_total(t, n) is the sum of Algorithm 3's weights after round t's update, before any expert
# is removed.
updated_total = series("updated_total", [t, n], choose(alive(n, t), updated_weight(n, t), 0))


@lemma(
    "each loss lies above the play's tangent",
    _FIRST_N,
    weighted_regret(t, n) <= -weighted_offset(_g, play(t), t, n),
    induction=n,
)
def above_the_tangent(proof: Proof) -> None:
    """By convexity, an expert's loss is at least the value of the tangent at the play.

    Add this up with the weights, by induction on n.
    """
    round_regret = play_loss(t) - own_loss(n, t)
    one_expert = proof.have(
        implies(alive(n, t) & (w(n, t) > 0), w(n, t) * round_regret <= -(w(n, t) * _tangent_rise)),
        point_inside(j=n),
        play_loss.unfold(t),
        own_loss.unfold(n, t),
        loss_range(X=play(t), Y=point(n, t)),
    )
    proof.qed(
        one_expert,
        last_not_positive.unfold(t, n),
        weighted_regret.unfold(t, n),
        weighted_offset.unfold(_g, play(t), t, n),
        proof.earlier(n=n - 1),
    )


@lemma(
    "each exp(−α·loss) lies below the play's tangent",
    [EXP_CONCAVE, *_FIRST_N],
    updated_total(t, n) <= total_weight(t, n) - alpha * weighted_offset(_g, play(t), t, n),
    induction=n,
)
def below_the_tangent(proof: Proof) -> None:
    """The function exp(−α·loss) is concave, so at an expert's point it is at most its tangent at
    the play. Add this up with the weights, by induction on n.
    """
    factor = exp(alpha * (play_loss(t) - own_loss(n, t)))
    loss_difference = value(loss(t), point(n, t)) - value(loss(t), play(t))
    same_exponent = proof.have(
        eq(alpha * (play_loss(t) - own_loss(n, t)), -alpha * loss_difference),
        play_loss.unfold(t),
        own_loss.unfold(n, t),
    )
    concave = proof.have(
        implies(alive(n, t), factor <= 1 - alpha * _tangent_rise),
        same_exponent,
        point_inside(j=n),
        exp_concave(X=play(t), Y=point(n, t), a=alpha),
        tangent_form(X=play(t), Y=point(n, t)),
    )
    one_expert = proof.have(
        implies(
            alive(n, t) & (w(n, t) > 0),
            updated_weight(n, t) <= w(n, t) - alpha * (w(n, t) * _tangent_rise),
        ),
        concave,
        updated_weight.unfold(n, t),
    )
    proof.qed(
        one_expert,
        last_not_positive.unfold(t, n),
        updated_total.unfold(t, n),
        total_weight.unfold(t, n),
        weighted_offset.unfold(_g, play(t), t, n),
        proof.earlier(n=n - 1),
    )


@lemma(
    "Σ w·⟨g, x − play⟩ is 0",
    _POSITIVE,
    inside(play(t)) & eq(weighted_offset(_g, play(t), t, _all), 0) & (_all >= 0),
)
def no_offset_at_the_play(proof: Proof) -> None:
    """The play is the weighted mean of the experts' points, so their offsets from it cancel."""
    zero = proof.identity(_g @ (play(t) - play(t)), number(0))
    proof.qed(zero, play_inside(), alive_were_born(), offset_of_the_play(g=_g, X=play(t)))


jensen = direct(
    "Jensen's inequality",
    _POSITIVE,
    weighted_regret(t, _all) <= 0,
    no_offset_at_the_play(),
    above_the_tangent(n=_all),
)
jensen_concave = direct(
    "Jensen's inequality for exp(−α·loss)",
    [EXP_CONCAVE, *_POSITIVE],
    updated_total(t, _all) <= _W,
    no_offset_at_the_play(),
    below_the_tangent(n=_all),
)
