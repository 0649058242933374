"""The `surrogate` learner, in the checker's language.

It is a run of `model.py` on a box, which we call the inner game. That game's losses are surrogate
losses, made from the gradients of the true ones. What `model.py` assumes of a loss is proved of the
surrogate losses, and is not assumed. `prose/theorem-11-surrogate.md` has the formulas typeset.
"""

from .checker.logic import Statement, define, series, statements_in
from .checker.terms import Symbol, Term, both, choose, eq, implies
from .model import (
    BOX,
    EXP_CONCAVE,
    NEWTON,
    STRONGLY_CONVEX,
    D,
    G,
    alpha,
    comparator,
    inside,
    is_convex,
    is_exp_concave,
    lam,
    loss,
    ons_alpha,
    play,
)
from .notation import X, Y, gradient, least, member, nearest, square, t, u, value

SURROGATE = Symbol("is_surrogate", "Bool")()

# The true game has its own domain, losses, gradient bound and exp-concavity.
true_domain = Symbol("true_domain", "Set")()
true_loss = Symbol("true_loss", "Function")
true_G = Symbol("true_G")()
true_alpha = Symbol("true_alpha")()
gamma = define("gamma", [], least(1 / (true_G * D), true_alpha) / 2)


def truly_inside(point: Term) -> Term:
    """The point lies in the true domain."""
    return member(point, true_domain)


true_setting = Statement(
    "the box holds the true domain, in which the comparators lie",
    [SURROGATE, t >= 1],
    implies(truly_inside(X), inside(X)) & truly_inside(comparator(t)),
)
true_losses = Statement(
    "a true loss is strongly convex or exp-concave, with bounded gradients",
    [SURROGATE, t >= 1, truly_inside(X), truly_inside(Y)],
    is_convex(true_loss(t), true_G) & implies(NEWTON, is_exp_concave(true_loss(t), true_alpha)),
)
_for_strongly_convex = both(STRONGLY_CONVEX, eq(G, true_G + lam * D), eq(alpha, lam / (G * G)))
_for_exp_concave = both(
    NEWTON, eq(G, 3 * true_G / 2), eq(alpha, 4 * gamma() / 9), eq(ons_alpha, alpha)
)
inner_constants = Statement(
    "the inner game's constants",
    [SURROGATE],
    both(EXP_CONCAVE, BOX, true_G > 0, true_alpha > 0) & (_for_strongly_convex | _for_exp_concave),
)

true_play = Symbol("true_play", "Point")
projected = Statement(
    "the true play is nearest to the inner one",
    [SURROGATE, t >= 1],
    eq(true_play(t), nearest(true_domain, play(t))),
)

# The corrected gradient leaves out any part that would send the inner play farther from the domain.
true_gradient = gradient(true_loss(t), true_play(t))
normal = play(t) - true_play(t)
normal_part = define(
    "normal_part",
    [t],
    choose(true_gradient @ normal < 0, true_gradient @ normal / square(normal), 0),
)
corrected = define("corrected", [t], true_gradient - normal_part(t) * normal)


def from_centre(point: Term) -> Term:
    """The way to the point from the minimum of the strongly convex surrogate loss."""
    return point - (true_play(t) - 1 / lam * corrected(t))


def affine_part(point: Term) -> Term:
    """The affine function that the exp-concave surrogate loss squares."""
    return corrected(t) @ (point - play(t)) + 1 / gamma()


strongly_convex_surrogate = Statement(
    "the surrogate of a strongly convex loss",
    [SURROGATE, STRONGLY_CONVEX, t >= 1],
    eq(value(loss(t), X), lam / 2 * square(from_centre(X)))
    & eq(gradient(loss(t), X), lam * from_centre(X)),
)
exp_concave_surrogate = Statement(
    "the surrogate of an exp-concave loss",
    [SURROGATE, NEWTON, t >= 1],
    eq(value(loss(t), X), gamma() / 2 * affine_part(X) ** 2)
    & eq(gradient(loss(t), X), gamma() * affine_part(X) * corrected(t)),
)


def true_round_regret(u: Term) -> Term:
    """The true loss of the true play in round t, less that of the point u."""
    return value(true_loss(t), true_play(t)) - value(true_loss(t), u)


true_regret = series("true_regret", [u, t], true_round_regret(u))
true_dynamic_regret = series("true_dynamic_regret", [t], true_round_regret(comparator(t)))

SURROGATE_MODEL = statements_in(globals())
