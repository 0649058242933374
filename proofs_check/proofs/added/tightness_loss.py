"""For the proofs of tightness: what follows from one linear loss and the worst start.

No point is better than the comparator u. So no round has a negative regret, and a pseudo-weight,
which is a weight over its rate η, can grow only as fast as the regret does.
"""

from ...statements.regret import pseudo_weight
from ...statements.tightness import WORST_START, first_gradient, fixed_start, one_linear_loss
from ..paper.algorithms_1_and_2 import (
    factor_bounds,
    pseudo_weight_is_w_over_eta,
    rate_is_small,
    weight_is_positive,
    well_defined,
)
from ..prelude import *
from ..shared.births import period_is_positive
from ..shared.weighted_means import loss_range, point_inside, weighted_offset

# These are the theorems' hypotheses on the game, and their `given`.
GAME = [MULTIPLICATIVE, OGD | ANYTIME, inside(u), WORST_START]
LINEAR = [fixed_start, one_linear_loss]


def excess(point: Term) -> Term:
    """How much more than the comparator u a point loses in one round."""
    return first_gradient @ (point - u)


@lemma(
    "u is the best point, and the start is the worst",
    [*GAME, t >= 1, inside(X)],
    both(
        eq(value(loss(t), X) - value(loss(t), u), excess(X)), excess(X) >= 0, eq(excess(start), GD)
    ),
    given=LINEAR,
)
def best_and_worst(proof: Proof) -> None:
    """The start loses G·D more than u, and a loss varies by at most G·D. So no point beats u."""
    slope_to_u = first_gradient @ (u - start)
    at_the_point = proof.identity(excess(X), first_gradient @ (X - start) - slope_to_u)
    at_the_start = proof.identity(excess(start), -slope_to_u)
    proof.qed(
        at_the_point,
        at_the_start,
        setting(),
        one_linear_loss(),
        one_linear_loss(X=u),
        one_linear_loss(t=1, X=u),
        loss_range(t=1, X=start, Y=X),
    )


regret_of_one_round = direct(
    "the regret of one round is the play's excess",
    [*GAME, t >= 1],
    eq(regret(u, t, t), excess(play(t))) & (excess(play(t)) >= 0),
    well_defined(),
    best_and_worst(X=play(t)),
    play_loss.unfold(t),
    play_sum.unfold(t),
    fixed_sum.unfold(u, t),
    given=LINEAR,
)


@lemma(
    "a pseudo-weight grows no faster than the regret",
    [*GAME, alive(j, t + 1)],
    ln(pseudo_weight(j, t)) <= eta(j) * regret(u, birth(j), t),
    induction=t + 1 - birth(j),
    given=LINEAR,
)
def pseudo_weight_growth(proof: Proof) -> None:
    """Induct on the expert's age.

    No expert loses less than u, so a round multiplies the pseudo-weight by at most 1 + η·(the
    round's regret), which is at most exp(η·(that regret)).
    """
    to_expert = play_loss(t) - own_loss(j, t)
    born = proof.have(birth(j) >= 1, period_is_positive())
    at_most_regret = proof.have(
        implies(alive(j, t), to_expert <= regret(u, t, t)),
        born,
        point_inside(),
        best_and_worst(X=point(j, t)),
        own_loss.unfold(j, t),
        play_sum.unfold(t),
        fixed_sum.unfold(u, t),
    )
    one_factor = proof.have(
        implies(
            alive(j, t),
            (weight_factor(j, t) > 0) & (ln(weight_factor(j, t)) <= eta(j) * regret(u, t, t)),
        ),
        born,
        at_most_regret,
        well_defined(),
        factor_bounds(),
        weight_factor.unfold(j, t),
        ln_above(x=weight_factor(j, t)),
        rate_is_small(),
    )
    later = proof.have(
        implies(
            alive(j, t),
            ln(pseudo_weight(j, t)) <= ln(pseudo_weight(j, t - 1)) + eta(j) * regret(u, t, t),
        ),
        born,
        one_factor,
        pseudo_weight.unfold(j, t),
        pseudo_weight_is_w_over_eta(t=t - 1),
        ln_product(x=pseudo_weight(j, t - 1), y=weight_factor(j, t)),
    )
    at_birth = proof.have(
        implies(
            eq(birth(j), t + 1), eq(ln(pseudo_weight(j, t)), 0) & eq(regret(u, birth(j), t), 0)
        ),
        born,
        pseudo_weight_is_w_over_eta(),
        ln_one(),
    )
    proof.qed(later, at_birth, proof.earlier(t=t - 1))


@lemma(
    "one expert's weighted excess is at most the sum",
    [*GAME, t >= 1, n >= 0],
    (weighted_offset(first_gradient, u, t, n) >= 0)
    & implies(
        alive(j, t) & (j <= n),
        w(j, t) * excess(point(j, t)) <= weighted_offset(first_gradient, u, t, n),
    ),
    induction=n,
    given=LINEAR,
)
def within_the_sum(proof: Proof) -> None:
    """Induct on n. No expert loses less than u, so no term of the weighted sum is negative."""
    not_negative = proof.have(
        implies(alive(n, t), w(n, t) * excess(point(n, t)) >= 0),
        weight_is_positive(j=n),
        point_inside(j=n),
        best_and_worst(X=point(n, t)),
    )
    proof.qed(not_negative, weighted_offset.unfold(first_gradient, u, t, n), proof.earlier(n=n - 1))
