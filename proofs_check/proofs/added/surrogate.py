"""The surrogate learner's true regret is at most its inner one, so the inner bounds hold for it."""

from ...statements import dynamic, grid
from ...statements import surrogate as stated
from ...surrogate_model import *
from ..prelude import *
from ..shared.regret_of_ons import above_a_parabola
from .surrogate_losses import *

_played = true_play(t)
_proposed = play(t)  # by Algorithm 3, in the box
_gamma = gamma()
# A round's regret against u: linearised in the true game and in the inner one, and then in full.
_true_linear = true_gradient @ (_played - u)
_inner_linear = corrected(t) @ (_proposed - u)
_inner_regret = value(loss(t), _proposed) - value(loss(t), u)
_AGAINST = [*ROUND, truly_inside(u)]


@lemma(
    "the strongly convex surrogate's regret is at least the true one",
    [STRONGLY_CONVEX, *_AGAINST],
    true_round_regret(u) <= _inner_regret,
)
def strongly_convex_dominates(proof: Proof) -> None:
    """Expand the surrogate's squares, and compare with the true loss's strong convexity."""
    true = proof.have(
        true_round_regret(u) <= _true_linear - lam / 2 * square(u - _played),
        proof.identity(true_gradient @ (u - _played), -_true_linear),
        plays_inside(),
        true_losses(X=_played, Y=u),
    )
    expanded = (
        lam * (1 / lam) * _inner_linear + lam / 2 * square(normal) - lam / 2 * square(u - _played)
    )
    inner = proof.have(
        eq(_inner_regret, expanded),
        proof.identity(
            lam / 2 * square(from_centre(_proposed)) - lam / 2 * square(from_centre(u)), expanded
        ),
        strongly_convex_surrogate(X=_proposed),
        strongly_convex_surrogate(X=u),
    )
    cancels = proof.have(
        eq(lam * (1 / lam) * _inner_linear, _inner_linear) & (lam / 2 * square(normal) >= 0),
        setting(),
        norm(X=normal),
    )
    proof.qed(true, inner, cancels, correction())


@lemma(
    "the exp-concave surrogate's regret is at least the true one",
    [NEWTON, *_AGAINST],
    true_round_regret(u) <= _inner_regret,
)
def exp_concave_dominates(proof: Proof) -> None:
    """Both regrets are compared with the parabola b − γ·b²/2, which rises over the range of b.

    For the true loss, b is the true linear regret. For the surrogate it is the inner one, which is
    no less.
    """
    toward = true_gradient @ (u - _played)
    rises = value(true_loss(t), u) - value(true_loss(t), _played)
    near = proof.have(
        both(_inner_linear <= true_G * D, _true_linear <= _inner_linear, inside(u)),
        plays_inside(),
        true_setting(X=u),
        correction(),
        varies_little(X=_proposed, Y=u),
    )
    opposite = proof.identity(toward, -_true_linear)
    mild = proof.have(
        (2 * _gamma * _inner_linear <= 1) & (-2 * _gamma * toward <= 1),
        near,
        opposite,
        gamma_is_small(),
    )
    true = proof.have(
        toward + _gamma / 2 * toward * toward <= rises,
        mild,
        plays_inside(),
        gamma_is_small(),
        true_losses(X=_played, Y=u),
        above_a_parabola(a=true_alpha, c=_gamma, x=rises, y=toward),
    )
    expanded = _gamma * (1 / _gamma) * _inner_linear - _gamma / 2 * _inner_linear * _inner_linear
    inner = proof.have(
        eq(_inner_regret, expanded),
        proof.identity(
            _gamma / 2 * affine_part(_proposed) ** 2 - _gamma / 2 * affine_part(u) ** 2, expanded
        ),
        exp_concave_surrogate(X=_proposed),
        exp_concave_surrogate(X=u),
    )
    rising = direct(
        "a parabola rises up to its top",
        [c > 0, -x <= y, 2 * c * y <= 1],
        -(x + c / 2 * x * x) <= c * (1 / c) * y - c / 2 * y * y,
    )
    proof.qed(
        near,
        opposite,
        mild,
        true,
        inner,
        gamma_is_small(),
        rising(c=_gamma, x=toward, y=_inner_linear),
    )


dominates = direct(
    "a surrogate loss's regret is at least the true one",
    _AGAINST,
    true_round_regret(u) <= play_loss(t) - fixed_loss(u, t),
    inner_constants(),
    play_loss.unfold(t),
    strongly_convex_dominates(),
    exp_concave_dominates(),
)


@proves(stated.surrogate_interval, induction=t - s + 1)
def _surrogate_interval(proof: Proof) -> None:
    """Add up the rounds, against one point."""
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
    """Add up the rounds, against each round's comparator."""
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
_INNER_GAME = (surrogate_is_convex, surrogate_is_exp_concave, in_the_box)


@proves(stated.surrogate_grid)
def _surrogate_grid(proof: Proof) -> None:
    """Bound the inner game by the shifted grid. Its losses are proved to be smooth."""
    inner = grid.grid_theorem().granted(surrogate_is_smooth, *_INNER_GAME)
    proof.qed(setting(), inner_constants(), reduction(t=T), inner)


@proves(stated.surrogate_rate)
def _surrogate_rate(proof: Proof) -> None:
    """Bound the inner game by Theorem 11."""
    inner = dynamic.theorem_11().granted(*_INNER_GAME)
    proof.qed(setting(), inner_constants(), reduction(t=T), inner)


@proves(stated.surrogate_sharp)
def _surrogate_sharp(proof: Proof) -> None:
    """Bound the inner game by Theorem 11's sharp form."""
    inner = dynamic.theorem_11_sharp().granted(*_INNER_GAME)
    proof.qed(setting(), inner_constants(), reduction(t=T), inner)


@proves(stated.surrogate_blocks)
def _surrogate_blocks(proof: Proof) -> None:
    """Bound the inner game by Theorem 11's bound on blocks."""
    inner = dynamic.theorem_11_blocks(s=1).granted(*_INNER_GAME)
    proof.qed(inner_constants(), reduction(), inner)
