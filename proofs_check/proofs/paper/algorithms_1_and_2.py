"""The weights of Algorithms 1 and 2 stay positive, and bound the regret against any one expert.

An expert's pseudo-weight is its weight over its rate η, and the potential is the sum of the
pseudo-weights. By Jensen's inequality the potential never rises, so no pseudo-weight exceeds the
number of experts. But a pseudo-weight grows exponentially in the regret against its expert.
"""

from ...statements import regret as stated
from ...statements.regret import potential, pseudo_weight, some_live_expert
from ..prelude import *
from ..shared.births import births_in_a_round, length_is_positive, period_is_positive
from ..shared.weighted_means import *


@lemma(
    "the rate is positive and at most 1/2",
    [j >= 1],
    both(rate(j) > 0, rate(j) <= HALF, eta(j) > 0, eq(eta(j) * GD, rate(j)), tuning_length(j) >= 1),
)
def rate_is_small(proof: Proof) -> None:
    """The rate is min(1/2, √(ln T / l)), where ln T and the tuning length l are positive."""
    long = proof.have(tuning_length(j) >= 1, length_is_positive())
    ratio = proof.have(ln(T) / tuning_length(j) > 0, long, setting(), ln_large(x=T))
    small = proof.have((rate(j) > 0) & (rate(j) <= HALF), ratio, rate.unfold(j))
    proof.qed(long, small, setting(), eta.unfold(j))


_round_regret = play_loss(t) - own_loss(j, t)


@lemma(
    "a weight's factor is at least 1/2, and its logarithm is nearly linear",
    [alive(j, t), inside(play(t))],
    (weight_factor(j, t) >= HALF)
    & (eta(j) * _round_regret - rate(j) * rate(j) <= ln(weight_factor(j, t))),
)
def factor_bounds(proof: Proof) -> None:
    """The factor is 1 + z, where z is η times the difference of two losses.

    So |z| is at most the rate, which is at most 1/2, and ln(1 + z) ≥ z − z².
    """
    small = direct(
        "η times a difference of losses is at most the rate",
        [z > 0, eq(z * c, r), r <= HALF, x <= c, -x <= c],
        (z * x >= -HALF) & ((z * x) * (z * x) <= r * r),
    )
    proof.qed(
        period_is_positive(),
        rate_is_small(),
        losses_are_close(),
        weight_factor.unfold(j, t),
        small(z=eta(j), c=GD, r=rate(j), x=_round_regret),
        ln_below(x=eta(j) * _round_regret),
    )


@lemma("the weights are positive", [MULTIPLICATIVE, alive(j, t)], w(j, t) > 0, induction=t - 1)
def weight_is_positive(proof: Proof) -> None:
    """Induct on t.

    If all weights were positive in round t − 1, then that play lay in the domain, and so the weight
    was multiplied by at least 1/2. A newborn's weight is η.
    """
    proof.qed(
        period_is_positive(),
        first_weight(),
        rate_is_small(),
        alive_were_born(t=t - 1),
        last_not_positive_is_right(t=t - 1, n=births(t - 1)),
        proof.earlier(j=not_positive_expert(t - 1), t=t - 1),
        play_inside(t=t - 1),
        factor_bounds(t=t - 1),
        proof.earlier(t=t - 1),
        reweigh(t=t - 1),
    )


well_defined = direct(
    "Algorithms 1 and 2 play in the domain",
    [MULTIPLICATIVE, t >= 1],
    both(alive(some_live_expert(t), t), weights_are_positive(t), inside(play(t))),
    some_expert_lives(),
    alive_were_born(),
    last_not_positive_is_right(n=births(t)),
    weight_is_positive(j=not_positive_expert(t)),
    play_inside(),
)


@proves(stated.algorithm_1)
def _algorithm_1(proof: Proof) -> None:
    """The two lemmas above hold for Algorithm 1."""
    proof.qed(well_defined(), weight_is_positive())


@proves(stated.algorithm_2)
def _algorithm_2(proof: Proof) -> None:
    """The two lemmas above hold for Algorithm 2."""
    proof.qed(well_defined(), weight_is_positive())


@lemma(
    "the pseudo-weight is w/η",
    [MULTIPLICATIVE, j >= 1, t >= 0],
    both(
        pseudo_weight(j, t) > 0,
        (birth(j) <= t) | eq(pseudo_weight(j, t), 1),
        ~alive(j, t + 1) | eq(w(j, t + 1), eta(j) * pseudo_weight(j, t)),
    ),
    induction=t,
)
def pseudo_weight_is_w_over_eta(proof: Proof) -> None:
    """Induct on t.

    The weight begins at η and the pseudo-weight at 1, and each round multiplies both by the same
    positive factor.
    """
    proof.qed(
        pseudo_weight.unfold(j, t),
        proof.earlier(t=t - 1),
        period_is_positive(),
        first_weight(),
        reweigh(),
        well_defined(),
        factor_bounds(),
    )


@lemma(
    "the potential changes by the weighted regret against the experts",
    [MULTIPLICATIVE, t >= 1, n >= 0],
    eq(potential(t, n), potential(t - 1, n) + weighted_regret(t, n)),
    induction=n,
)
def potential_step(proof: Proof) -> None:
    """A live expert's pseudo-weight changes by its weight times the play's loss less its own.

    Add this up, by induction on n.
    """
    round_regret = play_loss(t) - own_loss(n, t)
    one_expert = proof.have(
        implies(
            alive(n, t), eq(pseudo_weight(n, t), pseudo_weight(n, t - 1) + w(n, t) * round_regret)
        ),
        pseudo_weight.unfold(n, t),
        weight_factor.unfold(n, t),
        pseudo_weight_is_w_over_eta(j=n, t=t - 1),
    )
    proof.qed(
        potential.unfold(t, n),
        potential.unfold(t - 1, n),
        weighted_regret.unfold(t, n),
        one_expert,
        pseudo_weight.unfold(n, t),
        proof.earlier(n=n - 1),
    )


@lemma(
    "the weighted regret against the experts is not positive",
    [MULTIPLICATIVE, t >= 1, n >= births(t)],
    weighted_regret(t, n) <= 0,
    induction=n - births(t),
)
def weighted_regret_is_not_positive(proof: Proof) -> None:
    """This is Jensen's inequality. Experts that are not yet born add nothing to the sum."""
    proof.qed(
        well_defined(),
        jensen(),
        alive_were_born(j=n),
        weighted_regret.unfold(t, n),
        proof.earlier(n=n - 1),
    )


@lemma("the first potential", [n >= 0], eq(potential(0, n), n), induction=n)
def potential_start(proof: Proof) -> None:
    """Before round 1, each of the n pseudo-weights is 1."""
    proof.qed(potential.unfold(0, n), pseudo_weight.unfold(n, 0), proof.earlier(n=n - 1))


@proves(stated.potential_bound, induction=t)
def _potential_bound(proof: Proof) -> None:
    """Induct on t. The potential begins at n, and by Jensen's inequality no round raises it."""
    proof.qed(
        births_in_a_round(),
        births_in_a_round(t=1),
        potential_start(),
        potential_step(),
        weighted_regret_is_not_positive(),
        proof.earlier(t=t - 1),
    )


@lemma(
    "the potential grows with the experts counted",
    [MULTIPLICATIVE, t >= 0, m >= 0, m <= n],
    (potential(t, m) >= 0) & (potential(t, m) <= potential(t, n)),
    induction=n,
)
def potential_increasing(proof: Proof) -> None:
    """Induct on n. Every pseudo-weight is positive."""
    earlier = proof.earlier(m=least(m, n - 1), n=n - 1)
    proof.qed(potential.unfold(t, n), pseudo_weight_is_w_over_eta(j=n), earlier)


pseudo_weight_at_most_births = direct(
    "a pseudo-weight is at most the number of births",
    [MULTIPLICATIVE, alive(j, t)],
    (pseudo_weight(j, t) > 0) & (pseudo_weight(j, t) <= births(t)),
    period_is_positive(),
    alive_were_born(),
    pseudo_weight_is_w_over_eta(),
    potential.unfold(t, j),
    potential_increasing(m=j - 1, n=j),
    potential_increasing(m=j, n=births(t)),
    stated.potential_bound(n=births(t)),
)

regret_to_expert_step = direct(
    "the regret against an expert grows by one round's difference of losses",
    [alive(j, t)],
    eq(regret_to_expert(j, t), regret_to_expert(j, t - 1) + _round_regret)
    & (eq(regret_to_expert(j, t - 1), 0) | alive(j, t - 1)),
    period_is_positive(),
    play_sum.unfold(t),
    own_sum.unfold(j, t),
)


@lemma(
    "a large regret against an expert gives it a large pseudo-weight",
    [MULTIPLICATIVE, alive(j, t)],
    eta(j) * regret_to_expert(j, t) - age(j, t) * rate(j) * rate(j) <= ln(pseudo_weight(j, t)),
    induction=t - birth(j),
)
def pseudo_weight_lower_bound(proof: Proof) -> None:
    """Induct on the expert's age, adding up the lower bound on the logarithm of each round's
    factor.
    """
    logs = proof.have(
        ln(pseudo_weight(j, t - 1)) + eta(j) * _round_regret - rate(j) * rate(j)
        <= ln(pseudo_weight(j, t)),
        period_is_positive(),
        well_defined(),
        factor_bounds(),
        pseudo_weight.unfold(j, t),
        pseudo_weight_is_w_over_eta(t=t - 1),
        ln_product(x=pseudo_weight(j, t - 1), y=weight_factor(j, t)),
    )
    proof.qed(
        logs,
        regret_to_expert_step(),
        proof.earlier(t=t - 1),
        period_is_positive(),
        pseudo_weight_is_w_over_eta(t=t - 1),
        ln_one(),
    )


@lemma(
    "a small pseudo-weight bounds the regret against its expert",
    [MULTIPLICATIVE, alive(j, t), ln(pseudo_weight(j, t)) <= y],
    regret_to_expert(j, t) <= GD * (y / rate(j) + rate(j) * age(j, t)),
)
def regret_from_pseudo_weight(proof: Proof) -> None:
    """Solve the lower bound on the pseudo-weight's logarithm for the regret against the expert."""
    solved = direct(
        "solved for the regret against the expert",
        [c > 0, r > 0, eq(z * c, r), z * x - a * r * r <= y],
        x <= c * (y / r + r * a),
    )
    proof.qed(
        rate_is_small(),
        pseudo_weight_lower_bound(),
        solved(c=GD, r=rate(j), z=eta(j), x=regret_to_expert(j, t), a=age(j, t)),
    )


@proves(stated.multiplicative_weights_regret)
def _multiplicative_weights_regret(proof: Proof) -> None:
    """No pseudo-weight exceeds the number of births, and a small one bounds the regret."""
    proof.qed(
        pseudo_weight_at_most_births(),
        ln_increasing(x=pseudo_weight(j, t), y=births(t)),
        regret_from_pseudo_weight(y=ln(births(t))),
    )
