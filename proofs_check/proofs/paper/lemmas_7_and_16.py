"""Lemmas 7 and 16: the regret on a covering expert's piece, the rounds from its birth to round t.

That regret is the expert's own, plus the play's regret against the expert. For a short piece, the
trivial bound of G·D a round is used in its place.
"""

from fractions import Fraction

from ...statements import regret as stated
from ...statements import schedules as covers
from ...statements.experts import ogd, ogd_bound
from ...statements.regret import covering_bound, pseudo_weight, weights_bound
from ..prelude import *
from ..shared.births import period_is_positive, total_births
from ..shared.weighted_means import loss_range
from .algorithms_1_and_2 import pseudo_weight_at_most_births, regret_from_pseudo_weight
from .lemma_16_copies import covering_pseudo_weight_bound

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
    """Induct on the interval's length. The play is in the domain, so a round costs at most G·D."""
    proof.qed(
        in_domain(),
        loss_range(X=play(t), Y=u),
        play_loss.unfold(t),
        play_sum.unfold(t),
        fixed_sum.unfold(u, t),
        proof.earlier(t=t - 1),
    )


def piece_cost(l: Term, rho: Term, rounds: Term, log_weight: Term) -> Term:
    """A bound, in units of G·D, on the regret of the first `rounds` rounds of an expert's life.

    The expert has the tuning length `l` and the clipped rate `rho`. The logarithm of its
    pseudo-weight is at most `log_weight`.
    """
    return ogd_bound(l, rounds) + weights_bound(rho, rounds, log_weight)


_cost = piece_cost(tuning_length(j), rate(j), age(j, t), y)
one_piece = direct(
    "the regret from an expert's birth on",
    [MULTIPLICATIVE, OGD, inside(u), alive(j, t), ln(pseudo_weight(j, t)) <= y],
    regret(u, birth(j), t) <= GD * _cost,
    ogd(),
    regret_from_pseudo_weight(),
)

# In the lemmas on constants below, x is the tuning length, a is t − i for the birth round i, z is
# ln T, and y bounds the pseudo-weight's logarithm.
_target = 3 * sqrt(a) + 3 * sqrt(z * a)
_rate = least(HALF, sqrt(z / x))

short_piece = direct(
    "the trivial bound is enough for a short piece", [a >= 1, a <= 2, z >= 0], a + 1 <= _target
)

# The same goal is easier for z3 without roots. There p is √x, r is √a, v is √z, and c is the number
# of rounds. The rate is not clipped, so it is v/p.
_ROOTS = [v > 0, 2 * v <= p, r >= 1, eq(c, r * r + 1)]
_unclipped = p / 2 + c / (2 * p) + (y / (v / p) + v / p * c) <= 3 * r + 3 * v * r


def _in_roots(name: str, regime: list[Term], logs: int, extra: Fraction) -> Statement:
    """State and prove that a piece's cost is within 3·√a + 3·√(z·a), with the roots as variables.

    `regime` compares the tuning length with the expert's age. The pseudo-weight's logarithm is at
    most `logs`·ln T + `extra`·√(ln T).
    """

    @lemma(name, [*_ROOTS, *regime, y <= logs * v * v + extra * v], _unclipped)
    def bound(proof: Proof) -> None:
        """The terms with the factor √(ln T) fit within 3·v·r, and the others within 3·r."""
        weight_term = proof.have(y / (v / p) <= logs * v * p + extra * p)
        last_round = proof.have((v / p <= HALF) & eq(v / p * c, v * (r * r / p) + v / p))
        with_logarithm = proof.have(logs * p + r * r / p <= 3 * r)
        without_logarithm = proof.have(p / 2 + c / (2 * p) + extra * p + HALF <= 3 * r)
        proof.qed(
            weight_term,
            last_round,
            with_logarithm,
            without_logarithm,
            scaled(c=v, x=logs * p + r * r / p, y=3 * r),
        )

    return bound


def _either_bound(name: str, regime: list[Term], hard: Term, in_roots: Statement) -> Statement:
    """State and prove that the trivial bound or the piece's cost is within 3·√a + 3·√(z·a).

    `regime` holds the hypotheses on the expert. Where the condition `hard` holds, the lemma
    `in_roots` bounds the piece's cost. Elsewhere the piece is so short that the trivial bound does.
    """
    hypotheses = [a >= 1, x > 0, z > 0, *regime]

    @lemma(name, hypotheses, (a + 1 <= _target) | (piece_cost(x, _rate, a + 1, y) <= _target))
    def bound(proof: Proof) -> None:
        """In the hard case the rate is not clipped, and the roots meet the lemma's hypotheses."""
        easy = proof.have(hard | (a + 1 <= 3 * sqrt(a) + 3 * sqrt(z) * sqrt(a)))
        roots = {"p": sqrt(x), "r": sqrt(a), "v": sqrt(z), "c": a + 1}
        wanted = [substitute(h, binding(in_roots, roots)) for h in in_roots.hypotheses]
        met = proof.have(implies(hard, both(*wanted)))
        not_clipped = proof.have(implies(hard, eq(_rate, sqrt(z) / sqrt(x))))
        proof.qed(easy, met, not_clipped, root_product(x=z, y=a), in_roots(**roots))

    return bound


# In Algorithm 2, the covering expert's pseudo-weight has a logarithm of at most 2·ln T + EXTRA·√(ln
# T).
EXTRA = Fraction(5, 3)
lemma_7_constants = _either_bound(
    "Lemma 7's constants",
    [a + 1 <= x, x <= 4 * a, y <= z],
    x >= 4 * z,
    _in_roots("Lemma 7's constants, in roots", [r <= p, p <= 2 * r], 1, Fraction(0)),
)
lemma_16_constants = _either_bound(
    "Lemma 16's constants",
    [x <= a, a <= 2 * x, z >= 1, y <= 2 * z + EXTRA * sqrt(z)],
    (x >= 4 * z) & (a >= 25),
    _in_roots("Lemma 16's constants, in roots", [p <= r, r * r <= 2 * p * p, r >= 5], 2, EXTRA),
)


def _conclude(
    proof: Proof, j: Term, aged: Step, small_weight: Step, log_weight: Term, constants: Statement
) -> None:
    """Write the last steps of Lemma 7 or 16, for the covering expert j.

    The step `aged` compares its age with its tuning length, and `small_weight` shows that its
    pseudo-weight's logarithm is at most `log_weight`. The lemma `constants` then shows that the
    trivial bound or the piece's cost is small enough.
    """
    since, cost = t - birth(j), piece_cost(tuning_length(j), rate(j), age(j, t), log_weight)
    target = covering_bound(since)
    fits = proof.have(
        (age(j, t) <= target) | ((since >= 3) & (cost <= target)),
        aged,
        ln_large(x=T),
        rate.unfold(j),
        constants(x=tuning_length(j), a=since, z=ln(T), y=log_weight),
        short_piece(a=since, z=ln(T)),
    )
    piece_regret = regret(u, birth(j), t)
    proof.qed(
        setting(),
        aged,
        small_weight,
        fits,
        one_piece(j=j, y=log_weight),
        stated.trivial(s=birth(j)),
        weakened(c=GD, x=piece_regret, a=age(j, t), b=target),
    )


basic_pseudo_weight_bound = direct(
    "a pseudo-weight of Algorithm 1 is at most T",
    [BASIC, alive(j, t), t <= T],
    ln(pseudo_weight(j, t)) <= ln(T),
    period_is_positive(),
    pseudo_weight_at_most_births(),
    total_births(),
    ln_increasing(x=pseudo_weight(j, t), y=T),
)


@proves(stated.lemma_7)
def _lemma_7(proof: Proof) -> None:
    """The expert has lived at least a quarter of its tuning length, and its pseudo-weight is at
    most T.
    """
    since = t - birth(j)
    aged = proof.have(
        both(birth(j) >= 1, since >= 1, since < tuning_length(j), tuning_length(j) <= 4 * since),
        period_is_positive(),
        tuning_length.unfold(j),
    )
    small_weight = proof.have(ln(pseudo_weight(j, t)) <= ln(T), basic_pseudo_weight_bound())
    _conclude(proof, j, aged, small_weight, ln(T), lemma_7_constants)


@proves(stated.lemma_16)
def _lemma_16(proof: Proof) -> None:
    """By Lemma 15, the expert has lived one to two tuning lengths, unless the piece is very short.

    Its pseudo-weight is bounded in `lemma_16_copies.py`.
    """
    j, log_weight = covers.full_covering_expert(s, t), 2 * ln(T) + EXTRA * sqrt(ln(T))
    since = t - birth(j)
    aged = proof.have(
        both(
            alive(j, t),
            s <= birth(j),
            since >= 1,
            (since < 3) | ((tuning_length(j) <= since) & (since < 2 * tuning_length(j))),
        ),
        covers.lemma_15(),
        tuning_length.unfold(j),
    )
    small_weight = proof.have(
        implies(t - s >= 3, ln(pseudo_weight(j, t)) <= log_weight), covering_pseudo_weight_bound()
    )
    _conclude(proof, j, aged, small_weight, log_weight, lemma_16_constants)
