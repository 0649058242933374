"""Proofs of the regret on a witness's own interval: Lemmas 7 and 16."""

from fractions import Fraction

from ..checker.logic import Proof, Statement, Step, binding
from ..checker.terms import Term, both, eq, implies, ln, sqrt, substitute
from ..facts import ln_increasing
from ..model import (
    BASIC,
    GD,
    MULTIPLICATIVE,
    OGD,
    T,
    age,
    alive,
    birth,
    fixed_sum,
    inside,
    play,
    play_loss,
    play_sum,
    rate,
    regret,
    setting,
    tuning,
)
from ..notation import HALF, a, c, j, least, p, r, s, t, u, v, x, y, z
from ..statements import regret as stated
from ..statements import schedules as covers
from ..statements.experts import ogd, ogd_bound
from ..statements.regret import covering_bound, pseudo, weights_bound
from .algebra import ln_large, root_product, scaled, weakened
from .algorithms_1_and_2 import light_is_close, within_births
from .births import few_births, span_positive
from .lemma_16_copies import covering_expert_is_light
from .registry import direct, lemma, proves
from .weighted_means import narrow

in_domain = direct(
    "every play lies in the domain",
    [t >= 1],
    inside(play(t)),
    setting(),
    stated.algorithm_1(),
    stated.algorithm_2(),
    stated.algorithm_3(),
)


@proves(stated.trivial, induction=t - s + 1)
def _trivial(proof: Proof) -> None:
    proof.qed(
        in_domain(),
        narrow(X=play(t), Y=u),
        play_loss.unfold(t),
        play_sum.unfold(t),
        fixed_sum.unfold(u, t),
        proof.earlier(t=t - 1),
    )


def piece_cost(l: Term, e: Term, rounds: Term, log_weight: Term) -> Term:
    return ogd_bound(l, rounds) + weights_bound(e, rounds, log_weight)


_followed = piece_cost(tuning(j), rate(j), age(j, t), y)
one_piece = direct(
    "the regret from an expert's birth on",
    [MULTIPLICATIVE, OGD, inside(u), alive(j, t), ln(pseudo(j, t)) <= y],
    regret(u, birth(j), t) <= GD * _followed,
    ogd(),
    light_is_close(),
)

# Below, x is l, a is t − i, z is ln T and y bounds the pseudo-weight's logarithm.
_target = 3 * sqrt(a) + 3 * sqrt(z * a)
_e = least(HALF, sqrt(z / x))

short_piece = direct("a short piece needs no argument", [a >= 1, a <= 2, z >= 0], a + 1 <= _target)

# With p = √l, r = √(t − i) and v = √(ln T), and the rate not clipped.
_ROOTS = [v > 0, 2 * v <= p, r >= 1, eq(c, r * r + 1)]
_unclipped = p / 2 + c / (2 * p) + (y / (v / p) + v / p * c) <= 3 * r + 3 * v * r


def _in_roots(name: str, regime: list[Term], logs: int, extra: Fraction) -> Statement:
    """For a pseudo-weight with the logarithm logs·ln T + extra·√(ln T)."""

    @lemma(name, [*_ROOTS, *regime, y <= logs * v * v + extra * v], _unclipped)
    def bound(proof: Proof) -> None:
        heavy = proof.have(y / (v / p) <= logs * v * p + extra * p)
        last_round = proof.have((v / p <= HALF) & eq(v / p * c, v * (r * r / p) + v / p))
        meta = proof.have(logs * p + r * r / p <= 3 * r)
        own = proof.have(p / 2 + c / (2 * p) + extra * p + HALF <= 3 * r)
        proof.qed(heavy, last_round, meta, own, scaled(c=v, x=logs * p + r * r / p, y=3 * r))

    return bound


def _either_bound(name: str, regime: list[Term], hard: Term, in_roots: Statement) -> Statement:
    """The piece's bound serves in the hard case, and the trivial bound in all others."""
    hypotheses = [a >= 1, x > 0, z > 0, *regime]

    @lemma(name, hypotheses, (a + 1 <= _target) | (piece_cost(x, _e, a + 1, y) <= _target))
    def bound(proof: Proof) -> None:
        easy = proof.have(hard | (a + 1 <= 3 * sqrt(a) + 3 * sqrt(z) * sqrt(a)))
        roots = {"p": sqrt(x), "r": sqrt(a), "v": sqrt(z), "c": a + 1}
        wanted = [substitute(h, binding(in_roots, roots)) for h in in_roots.hypotheses]
        met = proof.have(implies(hard, both(*wanted)))
        free = proof.have(implies(hard, eq(_e, sqrt(z) / sqrt(x))))
        proof.qed(easy, met, free, root_product(x=z, y=a), in_roots(**roots))

    return bound


EXTRA = Fraction(5, 3)
basic_piece = _either_bound(
    "Lemma 7's constants",
    [a + 1 <= x, x <= 4 * a, y <= z],
    x >= 4 * z,
    _in_roots("Lemma 7's constants, in roots", [r <= p, p <= 2 * r], 1, Fraction(0)),
)
full_piece = _either_bound(
    "Lemma 16's constants",
    [x <= a, a <= 2 * x, z >= 1, y <= 2 * z + EXTRA * sqrt(z)],
    (x >= 4 * z) & (a >= 25),
    _in_roots("Lemma 16's constants, in roots", [p <= r, r * r <= 2 * p * p, r >= 5], 2, EXTRA),
)


def _conclude(
    proof: Proof, j: Term, aged: Step, light: Step, log_weight: Term, constants: Statement
) -> None:
    """Both lemmas end alike, once the expert j is known to be light."""
    since, followed = t - birth(j), piece_cost(tuning(j), rate(j), age(j, t), log_weight)
    target = covering_bound(since)
    fits = proof.have(
        (age(j, t) <= target) | ((since >= 3) & (followed <= target)),
        setting(),
        aged,
        ln_large(x=T),
        rate.unfold(j),
        constants(x=tuning(j), a=since, z=ln(T), y=log_weight),
        short_piece(a=since, z=ln(T)),
    )
    lost = regret(u, birth(j), t)
    proof.qed(
        setting(),
        aged,
        light,
        fits,
        one_piece(j=j, y=log_weight),
        stated.trivial(s=birth(j)),
        weakened(c=GD, x=lost, a=age(j, t), b=target),
        weakened(c=GD, x=lost, a=followed, b=target),
    )


basic_is_light = direct(
    "a pseudo-weight of Algorithm 1 is at most T",
    [BASIC, alive(j, t), t <= T],
    ln(pseudo(j, t)) <= ln(T),
    span_positive(),
    within_births(),
    few_births(),
    ln_increasing(x=pseudo(j, t), y=T),
)


@proves(stated.lemma_7)
def _lemma_7(proof: Proof) -> None:
    since = t - birth(j)
    aged = proof.have(
        both(birth(j) >= 1, since >= 1, since < tuning(j), tuning(j) <= 4 * since),
        span_positive(),
        tuning.unfold(j),
    )
    light = proof.have(ln(pseudo(j, t)) <= ln(T), basic_is_light())
    _conclude(proof, j, aged, light, ln(T), basic_piece)


@proves(stated.lemma_16)
def _lemma_16(proof: Proof) -> None:
    j, log_weight = covers.full_covering_expert(s, t), 2 * ln(T) + EXTRA * sqrt(ln(T))
    since = t - birth(j)
    aged = proof.have(
        both(
            alive(j, t),
            s <= birth(j),
            since >= 1,
            (since < 3) | ((tuning(j) <= since) & (since < 2 * tuning(j))),
        ),
        covers.lemma_15(),
        tuning.unfold(j),
    )
    light = proof.have(
        implies(t - s >= 3, ln(pseudo(j, t)) <= log_weight), covering_expert_is_light()
    )
    _conclude(proof, j, aged, light, log_weight, full_piece)
