"""Algorithm 3's weights stay positive, sum to 1, and bound the regret against any one expert.

In each round a weight is first updated, by the factor exp(α·(the play's loss − the expert's)). The
survivors, which are the experts that live on into the next round, are then rescaled.
"""

from ...statements import regret as stated
from ...statements.regret import born_together, some_live_expert
from ..prelude import *
from ..shared.births import births_in_a_round, numbered_in_order, period_is_positive
from ..shared.weighted_means import *
from .algorithms_1_and_2 import regret_to_expert_step

_exponent = alpha * (play_loss(t) - own_loss(j, t))

updated_weight_is_positive = direct(
    "the updated weight is positive, and its logarithm is a sum",
    [w(j, t) > 0],
    (updated_weight(j, t) > 0) & eq(ln(updated_weight(j, t)), ln(w(j, t)) + _exponent),
    updated_weight.unfold(j, t),
    exp_inverse(x=_exponent),
    ln_product(x=w(j, t), y=exp(_exponent)),
)


@lemma(
    "a sum of positive weights is at least any part of it",
    [n >= 0, eq(last_not_positive(t, n), 0)],
    both(
        surviving_weight(t, n) >= 0,
        surviving_weight(t, n) <= updated_total(t, n),
        ~alive(j, t)
        | (j > n)
        | ((updated_weight(j, t) > 0) & (updated_weight(j, t) <= updated_total(t, n))),
        ~alive(j, t)
        | (j > n)
        | ~alive(j, t + 1)
        | (updated_weight(j, t) <= surviving_weight(t, n)),
    ),
    induction=n,
)
def partial_sums(proof: Proof) -> None:
    """Induct on n.

    The survivors' updated weights are some of all the updated weights, and each one is positive.
    """
    proof.qed(
        last_not_positive.unfold(t, n),
        surviving_weight.unfold(t, n),
        updated_total.unfold(t, n),
        updated_weight_is_positive(j=n),
        proof.earlier(n=n - 1),
    )


survivors_keep_most = direct(
    "the survivors keep most of the weight",
    [t >= 1],
    (survivors_share(t + 1) > 0) & (survivors_share(t + 1) * (t + 1) >= t),
    survivors_share.unfold(t + 1),
)


@lemma(
    "the rescaling is defined",
    [t >= 1, weights_are_positive(t)],
    both(
        surviving_weight(t, births(t)) > 0,
        rescaling(t) > 0,
        eq(rescaling(t) * surviving_weight(t, births(t)), survivors_share(t + 1)),
    ),
)
def rescaling_is_defined(proof: Proof) -> None:
    """Some expert survives the round, so the sum that the rescaling divides by is positive."""
    survives = proof.have(
        surviving_weight(t, births(t)) > 0,
        some_expert_lives(),
        alive_were_born(j=some_live_expert(t)),
        partial_sums(j=some_live_expert(t), n=births(t)),
    )
    proof.qed(survives, survivors_keep_most(), rescaling.unfold(t))


@lemma(
    "Algorithm 3's weights are positive", [EXP_CONCAVE, alive(j, t)], w(j, t) > 0, induction=t - 1
)
def weight_is_positive(proof: Proof) -> None:
    """Induct on t. A first weight is positive, and so are the factors that change it."""
    first = proof.have(w(j, birth(j)) > 0, newcomer(), numbered_in_order(t=1))
    proof.qed(
        first,
        period_is_positive(),
        alive_were_born(t=t - 1),
        rescale(t=t - 1),
        proof.earlier(t=t - 1),
        last_not_positive_is_right(t=t - 1, n=births(t - 1)),
        proof.earlier(j=not_positive_expert(t - 1), t=t - 1),
        rescaling_is_defined(t=t - 1),
        updated_weight_is_positive(t=t - 1),
    )


all_positive = direct(
    "all of Algorithm 3's weights are positive",
    [EXP_CONCAVE, t >= 1],
    weights_are_positive(t),
    alive_were_born(),
    last_not_positive_is_right(n=births(t)),
    weight_is_positive(j=not_positive_expert(t)),
)


@lemma(
    "the weights of round 1",
    [EXP_CONCAVE, n >= 0, n <= births(1)],
    eq(total_weight(1, n), n * (1 / births(1))),
    induction=n,
)
def first_total(proof: Proof) -> None:
    """Induct on n. The experts of round 1 all have the same weight."""
    proof.qed(
        total_weight.unfold(1, n),
        numbered_in_order(j=n, t=1),
        period_is_positive(j=n),
        newcomer(j=n),
        proof.earlier(n=n - 1),
    )


@lemma(
    "the survivors' weights",
    [EXP_CONCAVE, t >= 1, n >= 0, n <= births(t)],
    eq(total_weight(t + 1, n), rescaling(t) * surviving_weight(t, n)),
    induction=n,
)
def survivors_total(proof: Proof) -> None:
    """Induct on n. Every survivor's updated weight is multiplied by the same factor."""
    proof.qed(
        total_weight.unfold(t + 1, n),
        surviving_weight.unfold(t, n),
        numbered_in_order(j=n),
        rescale(j=n),
        proof.earlier(n=n - 1),
    )


@lemma("the weights sum to 1", [EXP_CONCAVE, t >= 1], eq(total_weight(t, births(t)), 1))
def weights_sum_to_one(proof: Proof) -> None:
    """In round 1 the weights are equal shares.

    Later, the survivors are rescaled to 1 − 1/t if an expert is born, which gets 1/t, and otherwise
    to 1.
    """
    first_round = proof.have(
        eq(total_weight(1, births(1)), 1),
        some_expert_lives(t=1),
        alive_were_born(j=some_live_expert(1), t=1),
        first_total(n=births(1)),
    )
    survivors = proof.have(
        implies(t >= 2, eq(total_weight(t, births(t - 1)), survivors_share(t))),
        births_in_a_round(),
        all_positive(t=t - 1),
        rescaling_is_defined(t=t - 1),
        survivors_total(t=t - 1, n=births(t - 1)),
    )
    newest = births(t)
    proof.qed(
        first_round,
        survivors,
        births_in_a_round(),
        survivors_share.unfold(t),
        total_weight.unfold(t, newest),
        newcomer(j=newest),
        numbered_in_order(j=newest),
        numbered_in_order(j=newest, t=t - 1),
        period_is_positive(j=newest),
    )


@proves(stated.algorithm_3)
def _algorithm_3(proof: Proof) -> None:
    """The weights are positive and sum to 1, so the experts' mean point is in the domain."""
    proof.qed(
        some_expert_lives(),
        all_positive(),
        weight_is_positive(),
        play_inside(),
        weights_sum_to_one(),
        rescaling_is_defined(),
    )


updated_weights_at_most_one = direct(
    "the updated weights sum to at most 1",
    [EXP_CONCAVE, alive(j, t)],
    both(updated_weight(j, t) > 0, updated_weight(j, t) <= 1, surviving_weight(t, births(t)) <= 1),
    period_is_positive(),
    alive_were_born(),
    all_positive(),
    partial_sums(n=births(t)),
    jensen_concave(),
    weights_sum_to_one(),
)


@proves(stated.mixture_step)
def _mixture_step(proof: Proof) -> None:
    """By Jensen's inequality for exp(−α·loss), the updated weights sum to at most 1."""
    proof.qed(updated_weights_at_most_one())


@lemma(
    "rescaling costs a survivor at most the factor t/(t + 1)",
    [EXP_CONCAVE, alive(j, t), alive(j, t + 1)],
    ln(updated_weight(j, t)) + ln(t) <= ln(w(j, t + 1)) + ln(t + 1),
)
def rescaling_costs_little(proof: Proof) -> None:
    """The survivors' updated weights sum to at most 1, and are rescaled to at least t/(t + 1)."""
    rescaled = direct(
        "a rescaling by at least a/(a + 1)",
        [x > 0, c > 0, z <= 1, eq(c * z, r), a > 0, r * (a + 1) >= a, eq(y, x * c)],
        both(y > 0, x * a > 0, x * a <= y * (a + 1)),
    )
    before, after = updated_weight(j, t), w(j, t + 1)
    products = proof.have(
        both(t >= 1, before > 0, after > 0, before * t > 0, before * t <= after * (t + 1)),
        period_is_positive(),
        updated_weights_at_most_one(),
        all_positive(),
        rescaling_is_defined(),
        survivors_keep_most(),
        rescale(),
        rescaled(
            x=before,
            y=after,
            c=rescaling(t),
            z=surviving_weight(t, births(t)),
            r=survivors_share(t + 1),
            a=t,
        ),
    )
    proof.qed(
        products,
        ln_product(x=before, y=t),
        ln_product(x=after, y=t + 1),
        ln_increasing(x=before * t, y=after * (t + 1)),
    )


@lemma(
    "a large regret against an expert gives it a large weight",
    [EXP_CONCAVE, alive(j, t)],
    alpha * regret_to_expert(j, t) - ln(t) - ln(born_together(j)) <= ln(updated_weight(j, t)),
    induction=t - birth(j),
)
def weight_lower_bound(proof: Proof) -> None:
    """Induct on the expert's age.

    Each round adds α times its regret against the expert to the weight's logarithm. The first
    weight and the rescalings telescope to a factor of 1/t, which round 1's experts must share.
    """
    first = proof.have(
        eq(ln(w(j, birth(j))), -ln(birth(j)) - ln(born_together(j))),
        newcomer(),
        numbered_in_order(t=1),
        ln_one(),
        ln_quotient(x=1, y=birth(j)),
        ln_quotient(x=1, y=births(1)),
    )
    proof.qed(
        first,
        weight_is_positive(),
        updated_weight_is_positive(),
        regret_to_expert_step(),
        rescaling_costs_little(t=t - 1),
        proof.earlier(t=t - 1),
    )


@proves(stated.exponential_weights_regret)
def _exponential_weights_regret(proof: Proof) -> None:
    """The updated weight is at most 1. Solve its lower bound for the regret against the expert."""
    cleared = proof.have(
        alpha * regret_to_expert(j, t) <= ln(t) + ln(born_together(j)),
        weight_lower_bound(),
        updated_weights_at_most_one(),
        ln_one(),
        ln_increasing(x=updated_weight(j, t), y=1),
    )
    proof.qed(setting(), cleared)
