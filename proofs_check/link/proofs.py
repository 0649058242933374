"""The proofs of the link's obligations. The checker confirms them, so nothing here is trusted.

The obligations are made from the code, so `proofs_of` writes their proofs then, by their names.
"""

# ruff: noqa: F403, F405
from typing import Any

from .. import surrogate_model as outer
from ..proofs.prelude import *
from ..proofs.shared.births import (
    birth_has_a_number,
    births_in_a_round,
    born_only_when_due,
    count_grows,
    highest_displacer,
    numbered_in_order,
    numbers_of_a_round,
    period_is_positive,
    replacement_is_born,
)
from ..proofs.shared.periods import (
    is_multiple,
    lengths_increase,
    next_period,
    period_multiple,
    period_ratio,
)
from .parts import LENGTHS, two_orders

# Who is born.


@lemma(
    "every period up to a round's level divides the round",
    [BASIC, i >= 1, k >= 0, k <= level(i)],
    divides(period(k), i),
)
def lower_periods_divide(proof: Proof) -> None:
    """The period of the round's level divides the round, and is a multiple of each lower one."""
    quotient = 2 * period_ratio(k, level(i)) * div(i, period(level(i)))
    product = proof.have(
        implies(k < level(i), eq(i, period(k) * quotient)),
        level_divides(),
        period_multiple(m=level(i)),
    )
    proof.qed(product, level_divides(), next_period(), is_multiple(h=period(k), n=i, q=quotient))


length_is_a_floor = direct(
    "l_k is a floor, plus 1",
    [LEVELLED, k >= 1],
    eq(floor(level_size(k)) + 1, period(k)),
    whole_part(x=level_size(k)),
    lengths(),
)
length_fits = direct(
    "l_k is at most T for just the levels that exist, unless the last one's size is T",
    [LEVELLED, k >= 1, ~eq(level_size(K), T)],
    iff(period(k) <= T, k <= K),
    lengths(),
    lengths(k=K),
    levels(),
    levels(k=K),
    lengths_increase(m=K),
)

_LATER = EXP_CONCAVE & (i > 1)
born_level_is_listed = direct(
    "a level that is born is listed and due, and in Algorithm 3 is the last that is due",
    [LEVELLED, i >= 1, is_born(i, k)],
    both(LENGTHS.has, is_due(i, k), implies(_LATER & is_due(i, n), n <= k)),
    born_only_when_due(),
    highest_displacer(m=K, n=k + 1),
    highest_displacer(m=K),
)
listed_level_is_born = direct(
    "a level that is listed and due is born, unless Algorithm 3 has a higher birth",
    [LEVELLED, i >= 1, LENGTHS.has, is_due(i, k)],
    is_born(i, k) | both(_LATER, replacement(i, k) > k, is_born(i, replacement(i, k))),
    replacement_is_born(),
    highest_displacer(m=K),
    lengths_increase(m=k + 1),
    lengths_increase(k=k + 1, m=replacement(i, k)),
)

newborn_numbers = direct(
    "the newborns of a round have the numbers that follow the earlier births",
    [t >= 1],
    both(
        births(t - 1) >= 0,
        eq(births(0), 0),
        births(t - 1) <= births(t),
        iff((births(t - 1) < j) & (j <= births(t)), (j >= 1) & eq(birth(j), t)),
        implies(j >= 1, iff(birth(j) <= t, j <= births(t))),
        implies(j >= 1, (birth(j) >= 1) & (period_of(j) >= 1)),
    ),
    births_in_a_round(),
    numbered_in_order(),
    numbered_in_order(t=t - 1),
    period_is_positive(),
)


@lemma(
    "a higher level of a round has a higher number",
    [t >= 1, is_born(t, k), is_born(t, m), k < m],
    index(t, k) < index(t, m),
)
def higher_number(proof: Proof) -> None:
    """The count of the round's births grows at level m. Algorithm 1 has no two births."""
    proof.qed(
        setting(),
        basic_births(i=t),
        basic_births(i=t, k=m),
        born_only_when_due(i=t),
        numbering(i=t),
        numbering(i=t, k=m),
        born_levels.unfold(t, m),
        count_grows(i=t, m=m - 1),
    )


@proves(two_orders)
def _two_orders(proof: Proof) -> None:
    """The numbers of a round rise with the level. An expert's round and level give its number."""
    has_its_number = proof.have(
        implies((j >= 1) & eq(birth(j), t), eq(index(t, level_of(j)), j)),
        numbered_in_order(),
        newborn_numbers(),
        numbers_of_a_round(i=t, m=K),
        counted_births(),
        setting(),
    )
    proof.qed(
        has_its_number,
        setting(),
        basic_births(i=t),
        born_only_when_due(i=t),
        birth_has_a_number(i=t),
        newborn_numbers(j=index(t, k)),
        newborn_numbers(),
        numbered_in_order(),
        higher_number(),
    )


# Points and steps.


@lemma("a point of a set is its own nearest point", [member(X, S)], eq(nearest(S, X), X))
def nearest_to_itself(proof: Proof) -> None:
    """Take the point itself in the obtuse angle. So its distance from the nearest point is 0."""
    proof.qed(projection(Y=X, u=X), apart(Y=nearest(S, X)))


@lemma("a multiple of the origin is the origin", [], eq(c * origin, origin))
def scaled_origin(proof: Proof) -> None:
    """The two are at distance 0."""
    gap = c * origin - origin
    expanded = proof.identity(square(gap), (c - 1) * (gap @ origin))
    proof.qed(expanded, norm(X=gap), apart(X=c * origin, Y=origin))


@lemma("a multiple of a sum of points", [], eq(c * (X + a * Y), c * X + c * a * Y))
def scaled_sum(proof: Proof) -> None:
    """The two sides expand alike."""
    proof.qed(proof.identity(c * (X + a * Y), c * X + c * a * Y))


two_step_sizes = direct(
    "the step size, in two forms", [x > 0, y > 0], eq(z / y * sqrt(1 / x), z / (y * sqrt(x)))
)

# The gradient that the surrogate's code corrects, where the inner play is outside the true domain.
_outward = least(outer.true_gradient @ outer.normal, number(0))
_IN_THE_DOMAIN = outer.truly_inside(play(t))


@lemma(
    "the corrected gradient, as the code computes it",
    [outer.SURROGATE, t >= 1],
    eq(
        outer.corrected(t),
        choose(
            _IN_THE_DOMAIN,
            outer.true_gradient,
            outer.true_gradient - _outward / square(outer.normal) * outer.normal,
        ),
    ),
)
def corrected_gradient(proof: Proof) -> None:
    """If the inner play is in the true domain, the normal is 0, and nothing is removed."""
    g, normal = outer.true_gradient, outer.normal
    projected = outer.projected(), nearest_to_itself(S=outer.true_domain, X=play(t))
    no_normal = proof.identity(g @ (play(t) - play(t)), number(0))
    inside = proof.have(implies(_IN_THE_DOMAIN, eq(g @ normal, 0)), *projected, no_normal)
    outside = proof.have(
        implies(~_IN_THE_DOMAIN, square(normal) > 0),
        outer.projected(),
        projection(S=outer.true_domain, Y=play(t)),
        apart(X=play(t), Y=outer.true_play(t)),
    )
    part = proof.have(
        eq(outer.normal_part(t), choose(_IN_THE_DOMAIN, 0, _outward / square(normal))),
        inside,
        outside,
        outer.normal_part.unfold(t),
    )
    proof.qed(part, proof.identity(g - 0 * normal, g), outer.corrected.unfold(t))


@lemma(
    "the exp-concave surrogate's slope, as the code computes it",
    [outer.SURROGATE],
    eq(outer.gamma() * x + 1, outer.gamma() * (x + 1 / outer.gamma())),
)
def surrogate_slope(proof: Proof) -> None:
    """γ is positive, so it cancels."""
    positive = proof.have(
        outer.gamma() > 0, outer.gamma.unfold(), outer.inner_constants(), setting()
    )
    proof.qed(positive)


# The obligations.

FOLDS = ("count", "last", "total", "mean")


def proofs_of(statement: Statement, name: str, now: Term) -> dict[Statement, Proof]:
    """A proof of the obligation `name` on the way to round `now`, and of the lemmas on its sums."""
    proofs = {statement: Proof()}
    folds = _Folds(proofs, statement, now)
    reasons = _of_an_expert if name.startswith("expert") else _of_an_algorithm
    proofs[statement].qed(setting(), *reasons(name, folds))
    return proofs


class _Folds:
    """Inductions that show a count or a sum of the code, in `statement`, to be the model's."""

    def __init__(self, proofs: dict[Statement, Proof], statement: Statement, now: Term) -> None:
        self.proofs, self.statement, self.now = proofs, statement, now

    def find(self, name: str) -> list[Any]:
        """The folds of this name in the statement, and in the folds that it mentions."""
        return [fold for fold in folds_in(self.statement.conclusion) if fold.head.name == name]

    def lemma(self, fold: Any, claim: Term, *reasons: Reason) -> Statement:
        """Prove a claim about the fold's first n items, by induction on n."""
        hypotheses = [one for one in self.statement.hypotheses if one == (t >= 1)]
        statement = Statement(f"the code's {fold.head.name}", [*hypotheses, n >= 0], claim)
        proof = self.proofs[statement] = Proof(n)
        unfolded = fold.head.unfold(*_up_to(fold, n).args)
        proof.qed(unfolded, proof.earlier(n=n - 1), *reasons)
        return statement

    def equal(self, name: str, model: Term, *reasons: Reason) -> list[Reason]:
        """Each fold of this name is `model`, which is a term in n."""
        return [
            self.lemma(fold, eq(_up_to(fold, n), model), *reasons)(n=fold.args[-1])
            for fold in self.find(name)
        ]


def folds_in(term: Term) -> list[Any]:
    """The terms inside this one that fold a list of the code, with those inside their bodies."""
    heads = ((part, part.head) for part in subterms(term))
    folds = {part: head for part, head in heads if isinstance(head, Definition)}
    found = [part for part, head in folds.items() if head.name in FOLDS]
    return [*found, *(inner for part in found for inner in folds_in(folds[part].body))]


def _up_to(fold: Term, n: Term) -> Term:
    """The fold, over the indices up to n."""
    return Term(fold.head, (*fold.args[:-1], n), fold.sort)


def _of_an_algorithm(name: str, folds: _Folds) -> list[Reason]:
    """The reasons for an obligation of an algorithm."""
    now = folds.now
    if name.startswith(("period", "the loop")) and BASIC in folds.statement.hypotheses:
        last = level(now)
        return [
            *(basic_period(k=one) for one in (k + 1, last, last + 1)),
            level_divides(i=now),
            lower_periods_divide(i=now, k=k + 1),
            level_is_largest(i=now, k=last + 1),
        ]
    if name.startswith(("lengths", "the loop")):
        floors = [length_is_a_floor(k=one) for one in (k, k + 1, K + 1)]
        return [*floors, length_fits(), length_fits(k=K + 1)]
    if name.startswith("born"):
        return _of_born(folds)
    if name.startswith("the surrogate's"):
        return [
            corrected_gradient(),
            outer.strongly_convex_surrogate(),
            outer.exp_concave_surrogate(),
            surrogate_slope(x=outer.corrected(t) @ (X - play(t))),
        ]
    numbers = [newborn_numbers(t=now), newborn_numbers(t=now, j=n), newborn_numbers()]
    if name in ("self.S[].w", "self.S[].eta"):
        return [*numbers, *_of_a_weight(folds)]
    if name.startswith(("self.S", "a newborn")):
        return [*numbers, tuning_length.unfold(j)]
    return [*numbers, *_of_the_play(folds)]


def _of_born(folds: _Folds) -> list[Reason]:
    """The levels that the code lists are those that are born."""
    now = folds.now
    reasons: list[Reason] = [
        born_level_is_listed(i=now),
        listed_level_is_born(i=now),
        born_level_is_listed(i=now, k=replacement(now, k)),
    ]
    for fold in folds.find("last"):
        last = _up_to(fold, n)

        def listed(level: Term, guard: Term = fold.head.body.args[0]) -> Term:
            return both(level >= 1, level <= n, substitute(guard, {k: level}))

        is_last = (eq(last, 0) | listed(last)) & implies(listed(m), m <= last)
        found = folds.lemma(fold, is_last)
        reasons += [found(n=K, m=k), found(n=K, m=replacement(now, k))]
        reasons.append(born_level_is_listed(i=now, n=fold))
    return reasons


def _of_a_weight(folds: _Folds) -> list[Reason]:
    """An expert's weight and rate are the model's, whether it is newborn or lives on."""
    now, earlier = folds.now, births(folds.now - 1)
    losses: list[Reason] = [play_loss.unfold(t), own_loss.unfold(j, t)]
    if EXP_CONCAVE not in folds.statement.hypotheses:
        rates: list[Reason] = [eta.unfold(j), rate.unfold(j), tuning_length.unfold(j), units()]
        return [first_weight(), reweigh(), weight_factor.unfold(j, t), *losses, *rates]
    count = folds.equal("count", most(0, n - earlier), newborn_numbers(t=now))
    total = folds.equal(
        "total",
        surviving_weight(t, n),
        surviving_weight.unfold(t, n),
        updated_weight.unfold(n, t),
        play_loss.unfold(t),
        own_loss.unfold(n, t),
    )
    if not total:
        return [*count, newcomer()]
    rescaled = [rescaling.unfold(t), survivors_share.unfold(now), updated_weight.unfold(j, t)]
    return [*count, *total, rescale(), *rescaled, *losses]


def _of_the_play(folds: _Folds) -> list[Reason]:
    """The shares and their weighted mean are the model's."""
    now = folds.now
    reasons = folds.equal("total", total_weight(now, n), total_weight.unfold(now, n))
    for fold in folds.find("mean"):
        (total, *_) = folds.find("total")
        mean = folds.lemma(
            fold,
            eq(_up_to(fold, n), 1 / total * weighted_sum(now, n)),
            scaled_sum(c=1 / total, X=weighted_sum(now, n - 1), a=w(n, now), Y=point(n, now)),
            scaled_origin(c=1 / total),
            weighted_sum.unfold(now, n),
        )
        reasons += [mean(n=births(now)), weighted_mean(t=now), outer.projected(t=now)]
    return reasons


def _of_an_expert(name: str, folds: _Folds) -> list[Reason]:
    """The reasons for an obligation of a built-in expert."""
    if name == "expert.size()":
        return [
            step.unfold(j, birth(j) + n - 1),
            tuning_length.unfold(j),
            period_is_positive(),
            two_step_sizes(x=tuning_length(j), y=G, z=D),
            two_step_sizes(x=n, y=G, z=D),
        ]
    inside = nearest_in_norm(domain, matrix(j, t), newton_target(j, t))
    return [
        period_is_positive(),
        first_point(),
        descent(),
        newton_step(),
        beta.unfold(),
        matrix.unfold(j, folds.now - 1),
        projection_in_norm(S=domain, A=matrix(j, t), Y=newton_target(j, t)),
        nearest_to_itself(S=domain, X=inside),
    ]
