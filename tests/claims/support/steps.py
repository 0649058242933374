"""What each single round of Algorithms 1, 2 and 3 must satisfy. The three share these rules."""

from eflh_ref import OGD, ONS, Basic, OGDStronglyConvex
from eflh_ref.arithmetic.vectors import apply, diagonal, dot, matrix_sum, minus, outer, scaled

from .properties import in_round, table_row, true_in_round
from .reals import Q, ln, minimum, shortened, sqrt


@table_row("in domain")
def in_domain(run):
    """The play and every expert's point lie exactly in the domain."""
    for t, record in enumerate(run.trace, 1):
        points = [record.x, *(expert.x for expert in record.experts)]
        yield true_in_round(t, all(map(run.setup.domain.contains, points)))


@table_row("schedule")
def schedule(run):
    """The live experts are those of the schedule's `alive`, and have the paper's lifespans.

    The learner never calls `alive`. A lifespan is l in Algorithm 1, and 4·l_k in the others.
    """
    alive = run.setup.algorithm.schedule(run.T).alive
    lengths_lived = 1 if isinstance(run.setup.algorithm, Basic) else 4
    for t, experts in run.experts.items():
        expected = [(life.born, life.level) for life in alive(t)]
        are_expected = [expert.name for expert in experts] == expected
        live_as_long = all(j.state.lifespan == lengths_lived * j.l for j in experts)
        yield true_in_round(t, are_expected and live_as_long)


@table_row("mean")
def mean(run):
    """The shares are positive and sum to 1, and the play is the experts' mean, all exactly."""
    for t, record in enumerate(run.trace, 1):
        shares = [expert.share for expert in record.experts]
        coordinates = zip(*[expert.x for expert in record.experts])
        x = tuple(dot(shares, coordinate) for coordinate in coordinates)
        yield true_in_round(t, min(shares) > 0 and sum(shares) == 1 and record.x == x)


@table_row("expert step")
def expert_step(run):
    """A newborn is at its start. Each later point x′ is the projection of a gradient step from x.

    That is, x′ minimises size·g·x′ + (x′ − x)ᵀA(x′ − x)/2 on the domain, where A = I for OGD. So
    no direction from x′ into the domain may lower that function.
    """
    setup, arithmetic = run.setup, run.arithmetic
    d, is_newton = setup.domain.dimension, isinstance(setup.expert, ONS)
    first_matrix = diagonal(1 / (newton_beta(run) * setup.D) ** 2 if is_newton else Q(1), d)
    previous, matrices = {}, {}
    for t, experts in run.experts.items():
        for expert in experts:
            x, before = expert.state.x, previous.get(expert.name)
            previous[expert.name] = expert
            if before is None:
                matrices[expert.name] = first_matrix
                yield _at_its_start(run, x, t)
                continue
            loss = run.losses[before.t - 1]
            g = arithmetic.gradient(loss.gradient(before.state.x, arithmetic))
            if is_newton:
                matrices[expert.name] = matrix_sum(matrices[expert.name], outer(g, g))
            A, size = matrices[expert.name], _step_size(run, before)
            slope = minus(apply(A, minus(x, before.state.x)), scaled(-size, g))
            descent = dot(slope, minus(x, setup.domain.lowest(slope, arithmetic)))
            trace = sum(A[i][i] for i in range(d))
            largest_descent = (trace * setup.D + size * setup.G) * setup.D
            yield in_round(t, measured=abs(descent) / largest_descent, bound=0)


def _at_its_start(run, x, t):
    """The start is the game's, exactly. A warm one is the last play, up to rounding."""
    if t == 1 or not run.setup.warm_start:
        return true_in_round(t, x == run.setup.start)
    last_play = run.plays[t - 2]
    return in_round(t, measured=max(map(abs, minus(x, last_play))) / run.D, bound=0)


def _step_size(run, expert):
    """What the expert multiplies its gradient by, in this round."""
    setup, kind = run.setup, run.setup.expert
    if isinstance(kind, ONS):
        return 1 / newton_beta(run)
    if isinstance(kind, OGDStronglyConvex):
        return 1 / (kind.lambda_ * expert.age)
    rounds = expert.l if isinstance(kind, OGD) else expert.age
    return setup.D / (setup.G * run.arithmetic.sqrt(Q(rounds)))


def newton_beta(run):
    """The β of the Online Newton Step: min(1/(4·G·D), α)/2."""
    return min(1 / (4 * run.GD), run.setup.expert.alpha) / 2


def eta(run, expert):
    """An expert's rate in Algorithms 1 and 2: min(1/2, √(ln T / l))/(G·D)."""
    return minimum(Q(1, 2), sqrt(ln(run.T) / expert.l)) / run.GD


@table_row("weights")
def multiplicative_weights(run):
    """In Algorithms 1 and 2, a weight starts at η and is multiplied by 1 + η·(the expert's lead).

    An expert's lead is the play's loss less its own.
    """
    w = {}
    for t, experts in run.experts.items():
        for expert in experts:
            w.setdefault(expert.name, eta(run, expert))
        W = sum(w[expert.name] for expert in experts)
        for expert in experts:
            yield in_round(t, measured=abs(expert.state.share - w[expert.name] / W), bound=0)
            w[expert.name] = shortened(w[expert.name] * (1 + eta(run, expert) * expert.lead))
