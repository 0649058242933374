"""The surrogate's true regret is at most its regret on the stand-ins, so Theorem 11 bounds it."""

from ..checker.logic import Proof
from ..checker.terms import both, eq
from ..facts import norm
from ..model import (
    NEWTON,
    STRONGLY_CONVEX,
    D,
    T,
    comparator,
    comparators,
    dynamic_regret,
    fixed_loss,
    fixed_sum,
    inside,
    lam,
    loss,
    moving_sum,
    play,
    play_loss,
    play_sum,
    setting,
)
from ..notation import c, s, square, t, u, value, x, y
from ..statements import dynamic, grid
from ..statements import surrogate as stated
from ..surrogate_model import (
    SURROGATE,
    bowl,
    corrected,
    from_centre,
    gamma,
    height,
    inner_constants,
    normal,
    true_alpha,
    true_dynamic_regret,
    true_excess,
    true_G,
    true_gradient,
    true_loss,
    true_losses,
    true_play,
    true_regret,
    true_setting,
    truly_inside,
    valley,
)
from .algebra import scaled
from .registry import direct, lemma, proves
from .regret_of_ons import above_a_parabola
from .surrogate_losses import (
    ROUND,
    correction,
    gamma_is_small,
    placed,
    stand_in_is_convex,
    stand_in_is_exp_concave,
    stand_in_is_smooth,
    varies_little,
)

_x, _y, _c, _gamma = true_play(t), play(t), corrected(t), gamma()
_promised, _offered = true_gradient @ (_x - u), _c @ (_y - u)
_inner = value(loss(t), _y) - value(loss(t), u)
_AGAINST = [*ROUND, truly_inside(u)]


@lemma(
    "a bowl's regret is at least the true one",
    [STRONGLY_CONVEX, *_AGAINST],
    true_excess(u) <= _inner,
)
def bowl_dominates(proof: Proof) -> None:
    true = proof.have(
        true_excess(u) <= _promised - lam / 2 * square(u - _x),
        proof.identity(true_gradient @ (u - _x), -_promised),
        placed(),
        true_losses(X=_x, Y=u),
    )
    spelt = lam * (1 / lam) * _offered + lam / 2 * square(normal) - lam / 2 * square(u - _x)
    inner = proof.have(
        eq(_inner, spelt),
        proof.identity(lam / 2 * square(from_centre(_y)) - lam / 2 * square(from_centre(u)), spelt),
        bowl(X=_y),
        bowl(X=u),
    )
    cancels = proof.have(
        eq(lam * (1 / lam) * _offered, _offered) & (lam / 2 * square(normal) >= 0),
        setting(),
        norm(X=normal),
    )
    proof.qed(true, inner, cancels, correction())


@lemma("a valley's regret is at least the true one", [NEWTON, *_AGAINST], true_excess(u) <= _inner)
def valley_dominates(proof: Proof) -> None:
    toward = true_gradient @ (u - _x)
    rises = value(true_loss(t), u) - value(true_loss(t), _x)
    near = proof.have(
        both(_offered <= true_G * D, _promised <= _offered, inside(u)),
        placed(),
        true_setting(X=u),
        correction(),
        varies_little(X=_y, Y=u),
    )
    opposite = proof.identity(toward, -_promised)
    mild = proof.have(
        (2 * _gamma * _offered <= 1) & (-2 * _gamma * toward <= 1),
        near,
        opposite,
        gamma_is_small(),
        scaled(c=_gamma, x=_offered, y=true_G * D),
        scaled(c=_gamma, x=-toward, y=true_G * D),
    )
    true = proof.have(
        toward + _gamma / 2 * toward * toward <= rises,
        mild,
        placed(),
        gamma_is_small(),
        true_losses(X=_x, Y=u),
        above_a_parabola(a=true_alpha, c=_gamma, x=rises, y=toward),
    )
    spelt = _gamma * (1 / _gamma) * _offered - _gamma / 2 * _offered * _offered
    inner = proof.have(
        eq(_inner, spelt),
        proof.identity(_gamma / 2 * height(_y) ** 2 - _gamma / 2 * height(u) ** 2, spelt),
        valley(X=_y),
        valley(X=u),
    )
    rising = direct(
        "a parabola rises up to its top",
        [c > 0, -x <= y, 2 * c * y <= 1],
        -(x + c / 2 * x * x) <= c * (1 / c) * y - c / 2 * y * y,
    )
    proof.qed(
        near, opposite, mild, true, inner, gamma_is_small(), rising(c=_gamma, x=toward, y=_offered)
    )


dominates = direct(
    "a stand-in's regret is at least the true one",
    _AGAINST,
    true_excess(u) <= play_loss(t) - fixed_loss(u, t),
    inner_constants(),
    play_loss.unfold(t),
    bowl_dominates(),
    valley_dominates(),
)


@proves(stated.surrogate_interval, induction=t - s + 1)
def _surrogate_interval(proof: Proof) -> None:
    proof.qed(
        dominates(),
        true_regret.unfold(u, t),
        play_sum.unfold(t),
        fixed_sum.unfold(u, t),
        proof.earlier(t=t - 1),
    )


@lemma(
    "the true dynamic regret is at most the inner one",
    [SURROGATE, t >= 0],
    true_dynamic_regret(t) <= dynamic_regret(1, t),
    t,
)
def reduction(proof: Proof) -> None:
    proof.qed(
        true_setting(),
        dominates(u=comparator(t)),
        true_dynamic_regret.unfold(t),
        play_sum.unfold(t),
        moving_sum.unfold(t),
        proof.earlier(t=t - 1),
    )


in_the_box = direct(
    "the comparators lie in the box",
    [SURROGATE, *comparators.hypotheses],
    comparators.conclusion,
    true_setting(X=comparator(t)),
)


# The inner game's assumptions about its losses and comparators are proved, and not assumed.
_INNER_GAME = (stand_in_is_convex, stand_in_is_exp_concave, in_the_box)


@proves(stated.surrogate_grid)
def _surrogate_grid(proof: Proof) -> None:
    inner = grid.grid_theorem().granted(stand_in_is_smooth, *_INNER_GAME)
    proof.qed(setting(), inner_constants(), reduction(t=T), inner)


@proves(stated.surrogate_rate)
def _surrogate_rate(proof: Proof) -> None:
    inner = dynamic.theorem_11().granted(*_INNER_GAME)
    proof.qed(setting(), inner_constants(), reduction(t=T), inner)


@proves(stated.surrogate_blocks)
def _surrogate_blocks(proof: Proof) -> None:
    inner = dynamic.theorem_11_blocks(s=1).granted(*_INNER_GAME)
    proof.qed(inner_constants(), reduction(), inner)
