"""Proofs about Algorithms 1 and 2's weights: they stay positive, and the potential argument."""

from ..checker.logic import Proof, Statement
from ..checker.terms import both, eq, implies, ln
from ..facts import ln_increasing, ln_product
from ..model import (
    GD,
    MULTIPLICATIVE,
    T,
    age,
    alive,
    behind,
    birth,
    births,
    eta,
    first_weight,
    gain,
    inside,
    own_loss,
    own_sum,
    play,
    play_loss,
    play_sum,
    rate,
    reweigh,
    setting,
    tuning,
    w,
)
from ..notation import HALF, a, c, j, n, r, t, x, y, z
from ..statements import regret as stated
from ..statements.regret import potential, pseudo, someone
from .algebra import ln_below, ln_large, ln_one, positive_product, root_positive
from .births import birth_rate, span_positive
from .registry import direct, lemma, proves
from .weighted_means import (
    convex_hull,
    counted,
    culprit_is_guilty,
    edge,
    jensen,
    lipschitz,
    someone_lives,
    suspect,
    weights_are_positive,
)


@lemma(
    "the rate is positive and at most 1/2",
    [j >= 1],
    both(rate(j) > 0, rate(j) <= HALF, eta(j) > 0, eq(eta(j) * GD, rate(j)), tuning(j) >= 1),
)
def rate_is_small(proof: Proof) -> None:
    long = proof.have(tuning(j) >= 1, tuning.unfold(j), span_positive())
    ratio = proof.have(ln(T) / tuning(j) > 0, long, setting(), ln_large(x=T))
    small = proof.have(
        (rate(j) > 0) & (rate(j) <= HALF), ratio, rate.unfold(j), root_positive(x=ln(T) / tuning(j))
    )
    proof.qed(long, small, setting(), eta.unfold(j))


_lead = play_loss(t) - own_loss(j, t)


@lemma(
    "a round's gain",
    [alive(j, t), inside(play(t))],
    (gain(j, t) >= HALF) & (eta(j) * _lead - rate(j) * rate(j) <= ln(gain(j, t))),
)
def gain_is_tame(proof: Proof) -> None:
    small = direct(
        "a small step",
        [z > 0, eq(z * c, r), r <= HALF, x <= c, -x <= c],
        (z * x >= -HALF) & ((z * x) * (z * x) <= r * r),
    )
    proof.qed(
        span_positive(),
        rate_is_small(),
        lipschitz(),
        gain.unfold(j, t),
        small(z=eta(j), c=GD, r=rate(j), x=_lead),
        ln_below(x=eta(j) * _lead),
    )


@lemma("the weights are positive", [MULTIPLICATIVE, alive(j, t)], w(j, t) > 0, induction=t - 1)
def positive(proof: Proof) -> None:
    proof.qed(
        span_positive(),
        first_weight(),
        rate_is_small(),
        counted(t=t - 1),
        culprit_is_guilty(t=t - 1, n=births(t - 1)),
        proof.earlier(j=suspect(t - 1), t=t - 1),
        convex_hull(t=t - 1),
        gain_is_tame(t=t - 1),
        proof.earlier(t=t - 1),
        reweigh(t=t - 1),
        positive_product(x=w(j, t - 1), y=gain(j, t - 1)),
    )


well_defined = direct(
    "Algorithms 1 and 2 play in the domain",
    [MULTIPLICATIVE, t >= 1],
    both(alive(someone(t), t), weights_are_positive(t), inside(play(t))),
    someone_lives(),
    counted(),
    culprit_is_guilty(n=births(t)),
    positive(j=suspect(t)),
    convex_hull(),
)


def _corollary(statement: Statement) -> None:
    proves(statement)(lambda proof: proof.qed(well_defined(), positive()))


_corollary(stated.algorithm_1)
_corollary(stated.algorithm_2)


@lemma(
    "the pseudo-weight is w/η",
    [MULTIPLICATIVE, j >= 1, t >= 0],
    both(
        pseudo(j, t) > 0,
        (birth(j) <= t) | eq(pseudo(j, t), 1),
        ~alive(j, t + 1) | eq(w(j, t + 1), eta(j) * pseudo(j, t)),
    ),
    induction=t,
)
def pseudo_is_scaled(proof: Proof) -> None:
    proof.qed(
        pseudo.unfold(j, t),
        proof.earlier(t=t - 1),
        span_positive(),
        first_weight(),
        reweigh(),
        well_defined(),
        gain_is_tame(),
        positive_product(x=pseudo(j, t - 1), y=gain(j, t)),
    )


@lemma(
    "the potential moves by the edge",
    [MULTIPLICATIVE, t >= 1, n >= 0],
    eq(potential(t, n), potential(t - 1, n) + edge(t, n)),
    induction=n,
)
def potential_step(proof: Proof) -> None:
    lead = play_loss(t) - own_loss(n, t)
    one = proof.have(
        implies(alive(n, t), eq(pseudo(n, t), pseudo(n, t - 1) + w(n, t) * lead)),
        pseudo.unfold(n, t),
        gain.unfold(n, t),
        pseudo_is_scaled(j=n, t=t - 1),
    )
    proof.qed(
        potential.unfold(t, n),
        potential.unfold(t - 1, n),
        edge.unfold(t, n),
        one,
        pseudo.unfold(n, t),
        proof.earlier(n=n - 1),
    )


@lemma(
    "the edge is not positive",
    [MULTIPLICATIVE, t >= 1, n >= births(t)],
    edge(t, n) <= 0,
    induction=n - births(t),
)
def no_edge(proof: Proof) -> None:
    proof.qed(well_defined(), jensen(), counted(j=n), edge.unfold(t, n), proof.earlier(n=n - 1))


@lemma("the first potential", [n >= 0], eq(potential(0, n), n), induction=n)
def potential_start(proof: Proof) -> None:
    proof.qed(potential.unfold(0, n), pseudo.unfold(n, 0), proof.earlier(n=n - 1))


@proves(stated.potential_bound, induction=t)
def _potential_bound(proof: Proof) -> None:
    proof.qed(
        birth_rate(),
        birth_rate(t=1),
        potential_start(),
        potential_step(),
        no_edge(),
        proof.earlier(t=t - 1),
    )


@lemma(
    "one pseudo-weight is at most the potential",
    [MULTIPLICATIVE, t >= 0, n >= 0],
    (potential(t, n) >= 0) & ((j < 1) | (j > n) | (pseudo(j, t) <= potential(t, n))),
    induction=n,
)
def within_potential(proof: Proof) -> None:
    proof.qed(potential.unfold(t, n), pseudo_is_scaled(j=n), proof.earlier(n=n - 1))


within_births = direct(
    "a pseudo-weight is at most the number of births",
    [MULTIPLICATIVE, alive(j, t)],
    (pseudo(j, t) > 0) & (pseudo(j, t) <= births(t)),
    span_positive(),
    counted(),
    pseudo_is_scaled(),
    within_potential(n=births(t)),
    stated.potential_bound(n=births(t)),
)

falls_behind = direct(
    "the play falls behind by one round's lead",
    [alive(j, t)],
    eq(behind(j, t), behind(j, t - 1) + _lead) & (eq(behind(j, t - 1), 0) | alive(j, t - 1)),
    span_positive(),
    play_sum.unfold(t),
    own_sum.unfold(j, t),
)


@lemma(
    "an expert that leads has a large pseudo-weight",
    [MULTIPLICATIVE, alive(j, t)],
    eta(j) * behind(j, t) - age(j, t) * rate(j) * rate(j) <= ln(pseudo(j, t)),
    induction=t - birth(j),
)
def leader_is_heavy(proof: Proof) -> None:
    logs = proof.have(
        ln(pseudo(j, t - 1)) + eta(j) * _lead - rate(j) * rate(j) <= ln(pseudo(j, t)),
        span_positive(),
        well_defined(),
        gain_is_tame(),
        pseudo.unfold(j, t),
        pseudo_is_scaled(t=t - 1),
        ln_product(x=pseudo(j, t - 1), y=gain(j, t)),
    )
    proof.qed(
        logs,
        falls_behind(),
        proof.earlier(t=t - 1),
        span_positive(),
        pseudo_is_scaled(t=t - 1),
        ln_one(),
    )


@lemma(
    "a light expert cannot be far ahead",
    [MULTIPLICATIVE, alive(j, t), ln(pseudo(j, t)) <= y],
    behind(j, t) <= GD * (y / rate(j) + rate(j) * age(j, t)),
)
def light_is_close(proof: Proof) -> None:
    solved = direct(
        "solved for the lead",
        [c > 0, r > 0, eq(z * c, r), z * x - a * r * r <= y],
        x <= c * (y / r + r * a),
    )
    proof.qed(
        setting(),
        rate_is_small(),
        leader_is_heavy(),
        solved(c=GD, r=rate(j), z=eta(j), x=behind(j, t), a=age(j, t)),
    )


@proves(stated.behind_an_expert)
def _behind_an_expert(proof: Proof) -> None:
    proof.qed(
        within_births(), ln_increasing(x=pseudo(j, t), y=births(t)), light_is_close(y=ln(births(t)))
    )
