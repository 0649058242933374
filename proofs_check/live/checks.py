"""What must hold on a run: the regret bounds, the inequalities inside the proofs, and each step."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

from eflh_ref import OGD, ONS, Enclosure, ExpConcave, OGDAnytime, OGDStronglyConvex
from eflh_ref.arithmetic.rationals import ONE, ZERO, Matrix, Number, Vector
from eflh_ref.arithmetic.vectors import apply, diagonal, dot, matrix_sum, minus, outer, scaled
from eflh_ref.bounds.bounds import bounds_of
from eflh_ref.bounds.covering import covering_expert
from eflh_ref.paper import guarantees
from eflh_ref.paper.algorithm_1 import clipped_rate
from eflh_ref.paper.experts import newton_beta

from .observed import Moment, Observed


class Comparison(NamedTuple):
    """`measured` <= `bound` on the rounds s to t. A regret is in units of G·D."""

    s: int
    t: int
    measured: Enclosure
    bound: Number


Comparisons = Iterator[Comparison]


def _exact(s: int, t: int, measured: Number, bound: Number = ZERO) -> Comparison:
    return Comparison(s, t, Enclosure(measured, measured), bound)


def _has_bounds(run: Observed, *algorithms: str) -> bool:
    third = isinstance(run.setup.algorithm, ExpConcave)
    fits = isinstance(run.setup.expert, ONS | OGDStronglyConvex if third else OGD)
    return fits and run.setup.algorithm.name in algorithms


# The regret of the play.


def _paper_bound(algorithm: str) -> Callable[[Observed], Comparisons]:
    def check(run: Observed) -> Comparisons:
        if _has_bounds(run, algorithm):
            paper = cache(bounds_of(run.setup).paper)
            for s in run.starts:
                for t in run.ends(s):
                    yield Comparison(s, t, run.regret(s, t), paper(1, t - s + 1))

    return check


def computed_bound(run: Observed) -> Comparisons:
    if _has_bounds(run, "basic", "full", "exp-concave"):
        bounds = bounds_of(run.setup)
        for s in run.starts:
            costs = bounds.computed_from(s, run.T)
            yield from (Comparison(s, t, run.regret(s, t), costs[t - s]) for t in run.ends(s))


def _witness_lemma(algorithm: str) -> Callable[[Observed], Comparisons]:
    def check(run: Observed) -> Comparisons:
        setup, fine = run.setup, run.fine
        if _has_bounds(run, algorithm):
            intervals = ((s, t) for s in run.starts for t in run.ends(s) if s < t)
            lives = (
                (covering_expert(setup.algorithm, setup.horizon, s, t), t) for s, t in intervals
            )
            for i, t in sorted({(life.born, t) for life, t in lives if life}):
                bound = guarantees.witness_bound(setup.horizon, t - i, fine)  # type: ignore[arg-type]
                yield Comparison(i, t, run.regret(i, t), bound)

    return check


# The inequalities inside the proofs.


def _moments(run: Observed) -> Iterator[Moment]:
    return (moment for moments in run.rounds for moment in moments)


def own_regret(run: Observed) -> Comparisons:
    setup, expert = run.setup, run.setup.expert
    fine: Any = run.fine

    @cache
    def bound(l: int, age: int) -> Number:
        if isinstance(expert, OGD):
            return guarantees.ogd_bound(l, age, fine)
        if isinstance(expert, OGDAnytime):
            return guarantees.anytime_bound(age, fine)
        C = expert.constant(setup.G, setup.D, setup.domain.dimension)
        return guarantees.logarithmic_bound(C, age * ONE, fine) / run.GD

    for m in _moments(run):
        if (run.T - m.t) % run.stride == 0:
            behind = m.behind / run.GD
            own = run.regret(m.expert.born, m.t) - Enclosure(behind, behind)
            yield Comparison(m.expert.born, m.t, own, bound(run.tuning(m.expert), m.age))


def _beta(run: Observed) -> Number:
    return newton_beta(run.setup.G, run.setup.D, run.setup.expert.alpha)


def _rate(run: Observed, moment: Moment) -> Number:
    return clipped_rate(run.setup.horizon * ONE, run.tuning(moment.expert), run.fine)


def _factor(run: Observed, moment: Moment) -> Number:
    if isinstance(algorithm := run.setup.algorithm, ExpConcave):
        return run.fine.exp(algorithm.alpha * moment.lead)
    return 1 + _rate(run, moment) * moment.lead / run.GD


def potential(run: Observed) -> Comparisons:
    """Σ w/η over all experts ever born is at most their number. Algorithm 3's Σ w never grows."""
    fine = run.fine
    pseudo: dict[tuple[int, int], Any] = {}
    for t, moments in enumerate(run.rounds, 1):
        if isinstance(run.setup.algorithm, ExpConcave):
            yield _exact(t, t, sum(m.expert.share * _factor(run, m) for m in moments), ONE)
            continue
        for m in moments:
            pseudo[m.key] = fine.times(pseudo.setdefault(m.key, fine.weight(ONE)), _factor(run, m))
        yield _exact(1, t, fine.total(list(pseudo.values())) / len(pseudo), ONE)


def behind_an_expert(run: Observed) -> Comparisons:
    algorithm, born = run.setup.algorithm, set()
    fine: Any = run.fine
    for t, moments in enumerate(run.rounds, 1):
        born |= {m.key for m in moments}
        for m in moments:
            if isinstance(algorithm, ExpConcave):
                rivals = len(run.rounds[0]) if m.expert.born == 1 else 1
                bound = guarantees.mixture_bound(algorithm.alpha * run.GD, t, rivals, fine)
            else:
                bound = guarantees.weights_bound(_rate(run, m), m.age, fine.log(len(born)))
            yield _exact(m.expert.born, t, m.behind / run.GD, bound)


# One-step identities. Each measures a discrepancy, which must be 0.


def schedule(run: Observed) -> Comparisons:
    """The experts are those of `alive`, which the learner itself never calls."""
    alive = run.setup.algorithm.schedule(run.setup.horizon).alive
    for t, record in enumerate(run.trace, 1):
        agree = [e[:2] for e in record.experts] == [life[:2] for life in alive(t)]
        yield _exact(t, t, ZERO if agree else ONE)


def in_domain(run: Observed) -> Comparisons:
    for t, record in enumerate(run.trace, 1):
        points = [record.x, *(expert.x for expert in record.experts)]
        yield _exact(t, t, ZERO if all(map(run.setup.domain.contains, points)) else ONE)


def mean(run: Observed) -> Comparisons:
    """The shares are positive and sum to 1, and the play is their mean, all exactly."""
    for t, record in enumerate(run.trace, 1):
        shares, points = zip(*[(expert.share, expert.x) for expert in record.experts])
        x = tuple(dot(shares, coordinate) for coordinate in zip(*points))
        yield _exact(t, t, ZERO if x == record.x and sum(shares) == 1 and min(shares) > 0 else ONE)


def weights(run: Observed) -> Comparisons:
    """Each share is what the losses so far make it."""
    fine, third = run.fine, isinstance(run.setup.algorithm, ExpConcave)
    w: dict[tuple[int, int], Any] = {}
    for t, moments in enumerate(run.rounds, 1):
        w = {m.key: w[m.key] for m in moments if m.key in w}
        # Beside survivors that weigh W, the weight W/(t − 1) is the share 1/t.
        newcomer = fine.total(list(w.values())) / (t - 1) if w else ONE
        for m in moments:
            w.setdefault(m.key, fine.weight(newcomer if third else _rate(run, m)))
        due = fine.shares([w[m.key] for m in moments])
        yield _exact(t, t, max(abs(m.expert.share - share) for m, share in zip(moments, due)))
        w = {m.key: fine.times(w[m.key], _factor(run, m)) for m in moments}


def expert_step(run: Observed) -> Comparisons:
    """A newborn is at the start, and each later point meets a projection's optimality condition."""
    setup, d = run.setup, run.setup.domain.dimension
    newton = isinstance(setup.expert, ONS)
    first = diagonal(1 / (_beta(run) * setup.D) ** 2 if newton else ONE, d)
    before: dict[tuple[int, int], tuple[Moment, Matrix]] = {}
    for m in _moments(run):
        if m.key not in before:
            before[m.key] = m, first
            yield _exact(m.t, m.t, ZERO if m.expert.x == setup.start else ONE)
            continue
        last, A = before[m.key]
        g = run.fine.gradient(run.losses[last.t - 1].gradient(last.expert.x, run.fine))
        A = matrix_sum(A, outer(g, g)) if newton else A
        before[m.key], size = (m, A), _step_size(run, last)
        slope = minus(apply(A, minus(m.expert.x, last.expert.x)), scaled(-size, g))
        unit = (sum(A[i][i] for i in range(d)) * setup.D + size * setup.G) * setup.D
        yield _exact(last.t, m.t, abs(_room_to_descend(run, m.expert.x, slope)) / unit)


def _step_size(run: Observed, moment: Moment) -> Number:
    setup, expert = run.setup, run.setup.expert
    if isinstance(expert, ONS):
        return 1 / _beta(run)
    if isinstance(expert, OGDStronglyConvex):
        return 1 / (expert.lambda_ * moment.age)
    rounds = run.tuning(moment.expert) if isinstance(expert, OGD) else moment.age
    return setup.D / (setup.G * run.fine.sqrt(rounds * ONE))


def _room_to_descend(run: Observed, x: Vector, slope: Vector) -> Number:
    return dot(slope, minus(x, run.setup.domain.lowest(slope, run.fine)))


Check = Callable[[Observed], Comparisons]
ON_THE_PLAY: dict[str, Check] = {
    "Theorem 3": _paper_bound("basic"),
    "Theorem 8": _paper_bound("full"),
    "Lemma 12": _paper_bound("exp-concave"),
    "Lemma 7": _witness_lemma("basic"),
    "Lemma 16": _witness_lemma("full"),
    "computed bound": computed_bound,
}
INSIDE_THE_PROOFS: dict[str, Check] = {
    "own regret": own_regret,
    "behind an expert": behind_an_expert,
    "potential": potential,
}
ONE_STEP: dict[str, Check] = {
    "schedule": schedule,
    "in domain": in_domain,
    "mean": mean,
    "weights": weights,
    "expert step": expert_step,
}
CHECKS = ON_THE_PLAY | INSIDE_THE_PROOFS | ONE_STEP
