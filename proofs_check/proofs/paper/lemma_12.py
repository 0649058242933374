"""Lemma 12: the induction of Theorem 3, with a logarithmic cost for each piece."""

from ...statements import inequalities
from ...statements import regret as stated
from ...statements import schedules as covers
from ...statements.experts import C, built_in_expert, logarithmic_expert
from ...statements.regret import born_together, length
from ...statements.schedules import ANY_EXPONENT
from ..prelude import *
from ..shared.births import births_in_a_round, numbered_in_order, period_is_positive
from ..shared.periods import exponent_in_range, gamma_is_below_epsilon, lengths_are_at_least_2
from ..shared.weighted_means import some_expert_lives

# Following one expert from its birth costs `each_piece`, and `once` more if that was in round 1.
each_piece = C * (1 + ln(T)) + ln(T) / alpha
once = ln(K) / alpha
interval_bound = define("interval_bound", [x, theta], stated.exp_concave_bound(x, theta))


def if_born_first(j: Term) -> Term:
    """The extra cost of following an expert of round 1, which began with a share of the weight."""
    return choose(eq(birth(j), 1), once, 0)


@lemma(
    "the plays fall behind an expert by O(log T)",
    [EXP_CONCAVE, alive(j, t), t <= T],
    regret_to_expert(j, t) <= ln(T) / alpha + if_born_first(j),
)
def lag_is_small(proof: Proof) -> None:
    """In the bound of exponential weights, t ≤ T, and round 1 has at most one expert a level."""
    logs = proof.have(
        both(ln(t) <= ln(T), ln(born_together(j)) <= choose(eq(birth(j), 1), ln(K), 0)),
        numbered_in_order(t=1),
        births_in_a_round(t=1),
        ln_one(),
        ln_increasing(x=t, y=T),
        ln_increasing(x=births(1), y=K),
    )
    proof.qed(setting(), logs, stated.exponential_weights_regret())


age_within_horizon = direct(
    "an expert's logarithmic bound is at most the horizon's",
    [c >= 0, alive(j, t), t <= T],
    (age(j, t) <= T) & (c * (1 + ln(age(j, t))) <= c * (1 + ln(T))),
    period_is_positive(),
    ln_increasing(x=age(j, t), y=T),
)
from_birth = direct(
    "the regret from an expert's birth on, in Algorithm 3",
    [EXP_CONCAVE, inside(u), alive(j, t), t <= T],
    regret(u, birth(j), t) <= each_piece + if_born_first(j),
    logarithmic_expert(),
    age_within_horizon(c=C),
    lag_is_small(),
    given=[logarithmic_expert],
)


@lemma(
    "the parts of Lemma 12's bound are not negative",
    [EXP_CONCAVE, C >= 0],
    (each_piece >= 0) & (once >= 0),
)
def parts_nonnegative(proof: Proof) -> None:
    """T and the number of levels are at least 1, so their logarithms are not negative."""
    signs = proof.have(
        both(ln(T) >= 0, ln(K) >= 0, alpha > 0),
        setting(),
        lengths_are_at_least_2(k=1),
        ln_nonnegative(x=T),
        ln_nonnegative(x=K),
    )
    proof.qed(signs)


bound_grows = direct(
    "Lemma 12's bound covers two rounds, and grows with the length",
    [EXP_CONCAVE, ANY_EXPONENT, C >= 0, x >= 0, x <= y],
    both(
        GD > 0,
        once >= 0,
        interval_bound(x, theta) >= once + 2 * GD,
        interval_bound(x, theta) <= interval_bound(y, theta),
    ),
    setting(),
    exponent_in_range(),
    parts_nonnegative(),
    base_increasing_from_zero(a=theta),
    interval_bound.unfold(x, theta),
    interval_bound.unfold(y, theta),
)

covering_expert = covers.full_covering_expert(s, t)
_born = birth(covering_expert)


@lemma(
    "Lemma 12's bound pays for the covering expert's piece",
    [EXP_CONCAVE, ANY_EXPONENT, C >= 0, s >= 1, t - s >= 2, t <= T],
    both(
        alive(covering_expert, t),
        s <= _born,
        interval_bound(_born - s, theta) + each_piece <= interval_bound(length, theta),
    ),
)
def piece_is_paid(proof: Proof) -> None:
    """The covering expert's rounds lower (length)^θ by θ/2, which is worth `each_piece`."""
    whole = power(length, theta)
    rest = power(_born - s, theta)
    recurs = proof.have(
        (rest >= 0) & (rest + theta / 2 <= whole),
        exponent_in_range(),
        covers.lemma_15_general(),
        power_nonnegative(x=_born - s, a=theta),
        inequalities.logarithmic_recursion(x=t - s, y=t - _born, e=theta),
        base_increasing_from_zero(x=t - s, y=length, a=theta),
    )
    one_more_piece = direct(
        "one more piece", [c > 0, z >= 0, x + c / 2 <= y], 2 * x / c * z + z <= 2 * y / c * z
    )
    paid = proof.have(
        interval_bound(_born - s, theta) + each_piece <= interval_bound(length, theta),
        exponent_in_range(),
        recurs,
        parts_nonnegative(),
        one_more_piece(c=theta, z=each_piece, x=rest, y=whole),
        interval_bound.unfold(_born - s, theta),
        interval_bound.unfold(length, theta),
    )
    proof.qed(paid, covers.lemma_15_general())


@proves(stated.lemma_12_general, induction=t - s)
def _lemma_12_general(proof: Proof) -> None:
    """Induct on the length. Remove the rounds from the covering expert's birth on."""
    long = t - s >= 2
    goal = regret(u, s, t) <= interval_bound(length, theta)
    constant = proof.have(
        C >= 0,
        setting(),
        some_expert_lives(t=1),
        logarithmic_expert(j=stated.some_live_expert(1), t=1, u=start),
    )
    short = proof.have(
        implies(~long, goal), constant, stated.trivial(), bound_grows(x=length, y=length)
    )
    paid = proof.have(implies(long, piece_is_paid.conclusion), constant, piece_is_paid())
    last_piece = proof.have(
        implies(long, regret(u, _born, t) <= each_piece + if_born_first(covering_expert)),
        paid,
        from_birth(j=covering_expert),
    )
    # Nothing comes before an expert of round 1, so the bound's own `once` is free to pay for it.
    before = proof.have(
        implies(
            long,
            regret(u, s, _born - 1) + if_born_first(covering_expert)
            <= interval_bound(_born - s, theta),
        ),
        constant,
        paid,
        bound_grows(x=_born - s, y=_born - s),
        interval_bound.unfold(_born - s, theta),
        proof.earlier(t=_born - 1),
    )
    proof.qed(
        proof.have(goal, short, paid, last_piece, before), interval_bound.unfold(length, theta)
    )


@proves(stated.lemma_12)
def _lemma_12(proof: Proof) -> None:
    """The paper's exponent is θ = ε."""
    proof.qed(gamma_is_below_epsilon(), stated.lemma_12_general(theta=eps))


@lemma("the levels are few", [EXP_CONCAVE, ANY_EXPONENT], ln(K) * theta <= 4 * ln(T))
def few_levels(proof: Proof) -> None:
    """The number of levels is O(log log T / ε), and ln x ≤ x − 1 does the rest."""
    logs = proof.have(
        (log2(2 * T) > 0) & (log2(2 * T) - 1 <= 2 * ln(T)),
        setting(),
        ln_two(),
        ln_large(x=T),
        ln_product(x=2, y=T),
    )
    proof.qed(
        logs,
        covers.full_size(t=1, k=0),
        lengths_are_at_least_2(k=1),
        ln_above(x=log2(2 * T)),
        ln_above(x=K),
        exponent_in_range(),
    )


@proves(stated.lemma_12_built_in)
def _lemma_12_built_in(proof: Proof) -> None:
    """The built-in experts are proved to meet Lemma 12's hypothesis."""
    proof.qed(stated.lemma_12_general().granted(built_in_expert))


@proves(stated.lemma_12_rate)
def _lemma_12_rate(proof: Proof) -> None:
    """Bound each of the three terms by a multiple of n^θ·ln T / θ."""
    grown = power(n, theta)
    unit = grown * ln(T) / theta
    # In these lemmas x is n^θ, y is θ, z is ln T, and p is the unit x·z/y.
    sizes = [x >= 1, y > 0, y < 1, z >= HALF, eq(p, x * z / y)]
    values = {"x": grown, "y": theta, "z": ln(T), "p": unit}
    pieces_part = direct(
        "the pieces' part",
        [*sizes, c >= 0, a > 0],
        2 * x / y * (c * (1 + z) + z / a) <= 6 * c * p + 2 * (p / a),
    )
    constant_parts = direct(
        "the constant parts",
        [*sizes, c > 0, a > 0, v * y <= 4 * z],
        (v / a <= 4 * (p / a)) & (2 * c <= 4 * c * p),
    )
    gathered = direct(
        "the parts, gathered",
        [a > 0],
        eq((6 * c + 6 / a + 4 * b) * p, 6 * c * p + 6 * (p / a) + 4 * b * p),
    )
    proof.qed(
        setting(),
        exponent_in_range(),
        ln_large(x=T),
        power_between(x=n, a=theta),
        few_levels(),
        pieces_part(c=C, a=alpha, **values),
        constant_parts(c=GD, a=alpha, v=ln(K), **values),
        gathered(c=C, a=alpha, b=GD, p=unit),
    )
