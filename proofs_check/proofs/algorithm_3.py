"""Proofs about Algorithm 3's weights."""

from ..checker.logic import Proof
from ..checker.terms import both, eq, exp, implies, ln
from ..facts import exp_inverse, ln_increasing, ln_product
from ..model import (
    EXP_CONCAVE,
    alive,
    alpha,
    behind,
    birth,
    births,
    decayed,
    kept,
    mass,
    newcomer,
    own_loss,
    play_loss,
    rescale,
    room,
    scale,
    setting,
    w,
)
from ..notation import a, c, j, n, r, t, x, y, z
from ..statements import regret as stated
from ..statements.regret import rivals, someone
from .algebra import ln_one, ln_quotient, positive_product
from .algorithms_1_and_2 import falls_behind
from .births import birth_rate, numbered, span_positive
from .registry import direct, lemma, proves
from .weighted_means import (
    convex_hull,
    counted,
    culprit,
    culprit_is_guilty,
    jensen_concave,
    mixed,
    someone_lives,
    suspect,
    weights_are_positive,
)

_exponent = alpha * (play_loss(t) - own_loss(j, t))

decay_keeps_sign = direct(
    "the decayed weight",
    [w(j, t) > 0],
    (decayed(j, t) > 0) & eq(ln(decayed(j, t)), ln(w(j, t)) + _exponent),
    decayed.unfold(j, t),
    exp_inverse(x=_exponent),
    positive_product(x=w(j, t), y=exp(_exponent)),
    ln_product(x=w(j, t), y=exp(_exponent)),
)


@lemma(
    "sums of positive weights",
    [n >= 0, eq(culprit(t, n), 0)],
    both(
        kept(t, n) >= 0,
        kept(t, n) <= mixed(t, n),
        ~alive(j, t) | (j > n) | ((decayed(j, t) > 0) & (decayed(j, t) <= mixed(t, n))),
        ~alive(j, t) | (j > n) | ~alive(j, t + 1) | (decayed(j, t) <= kept(t, n)),
    ),
    induction=n,
)
def sums(proof: Proof) -> None:
    proof.qed(
        culprit.unfold(t, n),
        kept.unfold(t, n),
        mixed.unfold(t, n),
        decay_keeps_sign(j=n),
        proof.earlier(n=n - 1),
    )


room_is_large = direct(
    "the survivors keep most of the weight",
    [t >= 1],
    (room(t + 1) > 0) & (room(t + 1) * (t + 1) >= t),
    room.unfold(t + 1),
)


@lemma(
    "the rescaling is defined",
    [t >= 1, weights_are_positive(t)],
    both(kept(t, births(t)) > 0, scale(t) > 0, eq(scale(t) * kept(t, births(t)), room(t + 1))),
)
def scale_is_positive(proof: Proof) -> None:
    survives = proof.have(
        kept(t, births(t)) > 0,
        someone_lives(),
        counted(j=someone(t)),
        sums(j=someone(t), n=births(t)),
    )
    proof.qed(survives, room_is_large(), scale.unfold(t))


@lemma("Algorithm 3's weights are positive", [EXP_CONCAVE, alive(j, t)], w(j, t) > 0, t - 1)
def positive(proof: Proof) -> None:
    first = proof.have(w(j, birth(j)) > 0, newcomer(), numbered(t=1))
    proof.qed(
        first,
        span_positive(),
        counted(t=t - 1),
        rescale(t=t - 1),
        proof.earlier(t=t - 1),
        culprit_is_guilty(t=t - 1, n=births(t - 1)),
        proof.earlier(j=suspect(t - 1), t=t - 1),
        scale_is_positive(t=t - 1),
        decay_keeps_sign(t=t - 1),
        positive_product(x=decayed(j, t - 1), y=scale(t - 1)),
    )


all_positive = direct(
    "all of Algorithm 3's weights are positive",
    [EXP_CONCAVE, t >= 1],
    weights_are_positive(t),
    counted(),
    culprit_is_guilty(n=births(t)),
    positive(j=suspect(t)),
)


@lemma(
    "the weights of round 1",
    [EXP_CONCAVE, n >= 0, n <= births(1)],
    eq(mass(1, n), n * (1 / births(1))),
    induction=n,
)
def first_mass(proof: Proof) -> None:
    proof.qed(
        mass.unfold(1, n),
        numbered(j=n, t=1),
        span_positive(j=n),
        newcomer(j=n),
        proof.earlier(n=n - 1),
    )


@lemma(
    "the survivors' weights",
    [EXP_CONCAVE, t >= 1, n >= 0, n <= births(t)],
    eq(mass(t + 1, n), scale(t) * kept(t, n)),
    induction=n,
)
def later_mass(proof: Proof) -> None:
    proof.qed(
        mass.unfold(t + 1, n),
        kept.unfold(t, n),
        numbered(j=n),
        rescale(j=n),
        proof.earlier(n=n - 1),
    )


@lemma("the weights sum to 1", [EXP_CONCAVE, t >= 1], eq(mass(t, births(t)), 1))
def unit_mass(proof: Proof) -> None:
    first = proof.have(
        eq(mass(1, births(1)), 1),
        someone_lives(t=1),
        counted(j=someone(1), t=1),
        first_mass(n=births(1)),
    )
    old = proof.have(
        implies(t >= 2, eq(mass(t, births(t - 1)), room(t))),
        birth_rate(),
        all_positive(t=t - 1),
        scale_is_positive(t=t - 1),
        later_mass(t=t - 1, n=births(t - 1)),
    )
    newest = births(t)
    proof.qed(
        first,
        old,
        birth_rate(),
        room.unfold(t),
        mass.unfold(t, newest),
        newcomer(j=newest),
        numbered(j=newest),
        numbered(j=newest, t=t - 1),
        span_positive(j=newest),
    )


@proves(stated.algorithm_3)
def _algorithm_3(proof: Proof) -> None:
    proof.qed(
        someone_lives(), all_positive(), positive(), convex_hull(), unit_mass(), scale_is_positive()
    )


shrinks = direct(
    "the decayed weights sum to at most 1",
    [EXP_CONCAVE, alive(j, t)],
    both(decayed(j, t) > 0, decayed(j, t) <= 1, kept(t, births(t)) <= 1),
    span_positive(),
    counted(),
    all_positive(),
    sums(n=births(t)),
    jensen_concave(),
    unit_mass(),
)


@proves(stated.mixture_step)
def _mixture_step(proof: Proof) -> None:
    proof.qed(shrinks())


@lemma(
    "rescaling costs a survivor at most the factor t/(t + 1)",
    [EXP_CONCAVE, alive(j, t), alive(j, t + 1)],
    ln(decayed(j, t)) + ln(t) <= ln(w(j, t + 1)) + ln(t + 1),
)
def survivor(proof: Proof) -> None:
    mild = direct(
        "a mild rescaling",
        [x > 0, c > 0, z <= 1, eq(c * z, r), a > 0, r * (a + 1) >= a, eq(y, x * c)],
        both(y > 0, x * a > 0, x * a <= y * (a + 1)),
    )
    before, after = decayed(j, t), w(j, t + 1)
    products = proof.have(
        both(t >= 1, before > 0, after > 0, before * t > 0, before * t <= after * (t + 1)),
        span_positive(),
        shrinks(),
        all_positive(),
        scale_is_positive(),
        room_is_large(),
        rescale(),
        mild(x=before, y=after, c=scale(t), z=kept(t, births(t)), r=room(t + 1), a=t),
    )
    proof.qed(
        products,
        ln_product(x=before, y=t),
        ln_product(x=after, y=t + 1),
        ln_increasing(x=before * t, y=after * (t + 1)),
    )


@lemma(
    "an expert that leads keeps a large weight",
    [EXP_CONCAVE, alive(j, t)],
    alpha * behind(j, t) - ln(t) - ln(rivals(j)) <= ln(decayed(j, t)),
    induction=t - birth(j),
)
def leader_is_heavy(proof: Proof) -> None:
    first = proof.have(
        eq(ln(w(j, birth(j))), -ln(birth(j)) - ln(rivals(j))),
        newcomer(),
        numbered(t=1),
        ln_one(),
        ln_quotient(x=1, y=birth(j)),
        ln_quotient(x=1, y=births(1)),
    )
    proof.qed(
        first,
        positive(),
        decay_keeps_sign(),
        falls_behind(),
        survivor(t=t - 1),
        proof.earlier(t=t - 1),
    )


@proves(stated.behind_the_mixture)
def _behind_the_mixture(proof: Proof) -> None:
    cleared = proof.have(
        alpha * behind(j, t) <= ln(t) + ln(rivals(j)),
        leader_is_heavy(),
        shrinks(),
        ln_one(),
        ln_increasing(x=decayed(j, t), y=1),
    )
    proof.qed(setting(), cleared)
