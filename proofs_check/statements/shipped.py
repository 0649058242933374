"""The functions of `eflh_ref.paper.guarantees`, run on symbols, are the formulas of the statements.

So a bound that `eflh_ref` reports is computed by a formula that is proved.
"""

from eflh_ref.paper import guarantees

from ..checker.logic import Statement, statements_in
from ..checker.terms import Term, both, choose, eq
from ..model import GD, NEWTON, D, G, K, T, age, alpha, beta, eps, lam
from ..notation import SYMBOLIC, d, j, m, n, t, theta, x, y, z
from . import dynamic, experts, grid, regret, schedules


def _same(what: str, *pairs: tuple[Term, Term]) -> Statement:
    """The statement that, in each pair, the code's formula equals the checked one."""
    return Statement(f"`eflh_ref` computes {what}", [], both(*(eq(*pair) for pair in pairs)))


_rounds = age(j, t)
_length = regret.length
_gamma = schedules.gamma()

theorem_3 = _same(
    "Theorem 3's bound", (guarantees.basic_bound(T, _length, SYMBOLIC), regret.basic_bound(36))
)
theorem_8 = _same(
    "Theorem 8's bound",
    (guarantees.full_bound(T, _length, eps, SYMBOLIC), regret.full_bound(48, eps)),
)
theorem_3_sharp = _same(
    "Theorem 3's sharp bound",
    (guarantees.sharp_basic_bound(T, _length, SYMBOLIC), regret.basic_bound(4)),
)
theorem_8_sharp = _same(
    "Theorem 8's sharp bound",
    (guarantees.sharp_full_bound(T, _length, eps, SYMBOLIC), regret.full_bound(12, _gamma)),
)
true_exponent = _same("the exponent γ", (guarantees.true_exponent(eps), _gamma))
lemma_7 = _same(
    "Lemma 7's bounds",
    (guarantees.covering_bound(T, x, SYMBOLIC), regret.covering_bound(x)),
    (guarantees.ogd_bound(x, y, SYMBOLIC), experts.ogd_bound(x, y)),
    (guarantees.anytime_bound(_rounds, SYMBOLIC), experts.anytime_bound),
    (guarantees.weights_bound(x, y, z), regret.weights_bound(x, y, z)),
)
ons = _same("the constant of ons", (guarantees.newton_constant(d, beta()), experts.newton_constant))
lemma_12 = _same(
    "Lemma 12's bounds",
    (
        guarantees.exp_concave_bound(T, _length, theta, alpha, experts.C, K, GD, SYMBOLIC),
        regret.exp_concave_bound(_length, theta),
    ),
    (guarantees.logarithmic_bound(experts.C, _rounds, SYMBOLIC), experts.logarithmic_bound),
    (
        guarantees.mixture_bound(alpha, t, regret.born_together(j), SYMBOLIC),
        regret.mixture_bound(j),
    ),
    (guarantees.strongly_convex_constant(G, lam), experts.strongly_convex_constant),
)

_potential_scale = choose(
    NEWTON,
    guarantees.newton_potential_scale(beta(), G, D, x),
    guarantees.strongly_convex_potential_scale(lam, x),
)
_block_bound = guarantees.block_bound(
    n, regret.exp_concave_bound(m, theta), dynamic.potential_scale(m - 1), y, SYMBOLIC
)
theorem_11 = _same(
    "Theorem 11's bound",
    (_potential_scale, dynamic.potential_scale(x)),
    (_block_bound, dynamic.block_bound(y)),
)
grid_lemma = _same(
    "the shifted grid's bound",
    (guarantees.grid_bound(T, n, grid.R, x, grid.H, grid.sides_squared(d)), grid.grid_bound(x)),
)

SHIPPED = statements_in(globals())
