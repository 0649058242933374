"""The `surrogate` learner: a run of `model.py` on a box, whose losses are made from the true ones.

What that model assumes of its losses is proved for these stand-ins, and not assumed.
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
true_domain, true_loss = Symbol("true_domain", "Set")(), Symbol("true_loss", "Function")
true_G, true_alpha = Symbol("true_G")(), Symbol("true_alpha")()
gamma = define("gamma", [], least(1 / (true_G * D), true_alpha) / 2)


def truly_inside(point: Term) -> Term:
    return member(point, true_domain)


true_setting = Statement(
    "the box holds the true domain, in which the comparators lie",
    [SURROGATE, t >= 1],
    implies(truly_inside(X), inside(X)) & truly_inside(comparator(t)),
)
true_losses = Statement(
    "a true loss is strongly convex or exp-concave, with short gradients",
    [SURROGATE, t >= 1, truly_inside(X), truly_inside(Y)],
    is_convex(true_loss(t), true_G) & implies(NEWTON, is_exp_concave(true_loss(t), true_alpha)),
)
inner_constants = Statement(
    "the inner game's constants",
    [SURROGATE],
    both(EXP_CONCAVE, BOX, true_G > 0, true_alpha > 0)
    & (
        both(STRONGLY_CONVEX, eq(G, true_G + lam * D), eq(alpha, lam / (G * G)))
        | both(NEWTON, eq(G, 3 * true_G / 2), eq(alpha, 4 * gamma() / 9), eq(ons_alpha, alpha))
    ),
)

true_play = Symbol("true_play", "Point")
projected = Statement(
    "the true play is nearest to the inner one",
    [SURROGATE, t >= 1],
    eq(true_play(t), nearest(true_domain, play(t))),
)
true_gradient, normal = gradient(true_loss(t), true_play(t)), play(t) - true_play(t)
turn = define(
    "turn", [t], choose(true_gradient @ normal < 0, true_gradient @ normal / square(normal), 0)
)
corrected = define("corrected", [t], true_gradient - turn(t) * normal)


def from_centre(point: Term) -> Term:
    return point - (true_play(t) - 1 / lam * corrected(t))


def height(point: Term) -> Term:
    return corrected(t) @ (point - play(t)) + 1 / gamma()


bowl = Statement(
    "the stand-in for a strongly convex loss",
    [SURROGATE, STRONGLY_CONVEX, t >= 1],
    eq(value(loss(t), X), lam / 2 * square(from_centre(X)))
    & eq(gradient(loss(t), X), lam * from_centre(X)),
)
valley = Statement(
    "the stand-in for an exp-concave loss",
    [SURROGATE, NEWTON, t >= 1],
    eq(value(loss(t), X), gamma() / 2 * height(X) ** 2)
    & eq(gradient(loss(t), X), gamma() * height(X) * corrected(t)),
)


def true_excess(u: Term) -> Term:
    return value(true_loss(t), true_play(t)) - value(true_loss(t), u)


true_regret = series("true_regret", [u, t], true_excess(u))
true_dynamic_regret = series("true_dynamic_regret", [t], true_excess(comparator(t)))

SURROGATE_MODEL = statements_in(globals())
