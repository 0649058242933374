"""A run of the real-number algorithms, in the checker's language.

Nothing here is proved. Each rule is an assumption of the paper's setting, or defines a symbol. The
model is written apart from `eflh_ref`, and `link/` proves that the algorithms' source obeys it.

Experts are numbered j = 1, 2, … in order of birth. A game is taken to go on past round T, as it can
by repeating a loss.
"""

from .checker.logic import Statement, define, recursion, series, statements_in
from .checker.terms import Symbol, Term, both, choose, eq, exp, iff, ln, power, sqrt
from .notation import (
    HALF,
    X,
    Y,
    a,
    coordinate,
    d,
    divides,
    gradient,
    i,
    j,
    k,
    least,
    m,
    member,
    n,
    nearest,
    nearest_in_norm,
    origin,
    scalar,
    solve,
    square,
    t,
    u,
    updated,
    value,
)

# The setting.
T = Symbol("T", "Int")()
K = Symbol("levels", "Int")()  # The number of levels in Algorithms 2 and 3.
G, D, GD = Symbol("G")(), Symbol("D")(), Symbol("GD")()  # z3 is weak on products, so G·D is named.
eps = Symbol("epsilon")()
alpha = Symbol("alpha")()
lam = Symbol("lambda")()
ons_alpha = Symbol("ons_alpha")()  # The exp-concavity that the expert `ons` is told.
DISTINCT = Symbol("distinct_levels", "Bool")()  # The option `levels="distinct"` is set.
domain = Symbol("domain", "Set")()
# The built-in experts that are born in round i begin at start_at(i), which may be any point of the
# domain. So the model covers a fixed start, a warm start, and any other rule.
start_at = Symbol("start_at", "Point")
start = start_at(1)
loss = Symbol("loss", "Function")  # loss(t) is the loss of round t.
comparator = Symbol("comparator", "Point")  # comparator(t) is dynamic regret's point of round t.

# Which of Algorithms 1, 2 and 3 is run.
algorithm = Symbol("algorithm", "Int")()
BASIC = eq(algorithm, 1)
FULL = eq(algorithm, 2)
EXP_CONCAVE = eq(algorithm, 3)
MULTIPLICATIVE = algorithm <= 2  # Algorithms 1 and 2 share their update of the weights.
LEVELLED = algorithm >= 2  # Algorithms 2 and 3 share their levels, of the lengths l_k.

# Which kind of expert it runs. A number other than these four stands for any other expert.
expert = Symbol("expert", "Int")()
OGD, ANYTIME, STRONGLY_CONVEX, NEWTON = (eq(expert, number) for number in (1, 2, 3, 4))
DESCENDS = OGD | ANYTIME | STRONGLY_CONVEX  # These three are forms of gradient descent.


def inside(point: Term) -> Term:
    """The formula that the point lies in the domain."""
    return member(point, domain)


setting = Statement(
    "the setting",
    [],
    both(algorithm >= 1, algorithm <= 3, T >= 2, d >= 1, K >= 0, G > 0, D > 0, GD > 0, eps > 0)
    & both(eps < 1, alpha > 0, ons_alpha > 0, lam > 0, inside(start)),
)
units = Statement("GD is G times D", [], eq(GD, G * D))
diameter = Statement(
    "the domain's diameter is at most D", [inside(X), inside(Y)], square(X - Y) <= D * D
)
comparators = Statement("the comparators lie in the domain", [t >= 1], inside(comparator(t)))


def rise(f: Term) -> Term:
    """f(Y) − f(X)."""
    return value(f, Y) - value(f, X)


def tangent_rise(f: Term) -> Term:
    """The rise from X to Y of f's tangent at X, which is ⟨∇f(X), Y − X⟩."""
    return gradient(f, X) @ (Y - X)


# The losses need be strongly convex only for the expert `ogd-strongly-convex`.
strong_convexity = choose(STRONGLY_CONVEX, lam, 0)


def is_convex(f: Term, G: Term) -> Term:
    """The formula that f is convex from X to Y, and that its gradient's norm at X is at most G.

    This is Assumption 1, with Definition 1 if the expert needs it. The loss may be negative.
    """
    return (tangent_rise(f) + strong_convexity / 2 * square(Y - X) <= rise(f)) & (
        square(gradient(f, X)) <= G * G
    )


def is_exp_concave(f: Term, alpha: Term) -> Term:
    """The formula that exp(−α·f) at Y lies below its tangent at X. This is Definition 2."""
    return exp(-alpha * rise(f)) <= 1 - alpha * tangent_rise(f)


TWO_POINTS = (t >= 1, inside(X), inside(Y))
convex = Statement(
    "a loss is convex, and its gradients have a norm of at most G",
    TWO_POINTS,
    is_convex(loss(t), G),
)
# These losses are proved to be α-exp-concave, so that is assumed only of the others.
CURVED_ENOUGH = STRONGLY_CONVEX & (alpha * G * G <= lam)
exp_concave = Statement(
    "a loss is exp-concave for ons, and for Algorithm 3 unless strong convexity gives that",
    [*TWO_POINTS, both(EXP_CONCAVE, ~CURVED_ENOUGH, eq(a, alpha)) | (NEWTON & eq(a, ons_alpha))],
    is_exp_concave(loss(t), a),
)

# Only the shifted-grid lemma needs the domain's shape. Coordinate i of a box runs from low(i) over
# the length side(i), and a simplex lies in the unit cube.
BOX = Symbol("is_box", "Bool")()
SIMPLEX = Symbol("is_simplex", "Bool")()
low = Symbol("low")
side = Symbol("side")
least_side = Symbol("least_side")()
ON_A_GRID = BOX | SIMPLEX


def within(entry: Term, i: Term) -> Term:
    """The formula that the number `entry` is in the range of the box's coordinate i."""
    return (low(i) <= entry) & (entry <= low(i) + side(i))


# Among the first i coordinates of X, these are how many lie outside the box, and their sum.
coordinates_outside = series(
    "coordinates_outside", [X, i], choose(within(coordinate(X, i), i), 0, 1)
)
running_sum = series("running_sum", [X, i], coordinate(X, i))
shape = Statement(
    "a box, or a simplex",
    [ON_A_GRID],
    iff(inside(X), eq(coordinates_outside(X, d), 0) & (~SIMPLEX | eq(running_sum(X, d), 1))),
)
sides = Statement(
    "the sides",
    [ON_A_GRID, i >= 1, i <= d],
    both(
        least_side > 0,
        eq(side(i), 0) | (side(i) >= least_side),
        ~SIMPLEX | both(~BOX, eq(low(i), 0), eq(side(i), 1)),
    ),
)

# The schedules. An expert of level k lives for four times period(k), which is 2^(2^k − 1) in
# Algorithm 1, and l_k in Algorithms 2 and 3.
period = Symbol("period", "Int")
level = Symbol("level", "Int")  # level(i) is the level of Algorithm 1's expert of round i.
is_born = Symbol("is_born", "Bool")  # is_born(i, k) says that round i has a birth of level k.


def level_size(k: Term | int) -> Term:
    """The real number 2^((1+ε)^k)/2. The length l_k is the next integer above it."""
    return power(2, power(1 + eps, k)) / 2


basic_period = Statement(
    "Algorithm 1's periods", [BASIC, k >= 0], eq(period(k), power(2, power(2, k) - 1))
)
level_divides = Statement(
    "the period of a round's level divides the round",
    [BASIC, i >= 1],
    (level(i) >= 0) & divides(period(level(i)), i),
)
level_is_largest = Statement(
    "no higher level's period divides the round",
    [BASIC, i >= 1, k >= 0, divides(period(k), i)],
    k <= level(i),
)
basic_births = Statement(
    "Algorithm 1's births", [BASIC, i >= 1], iff(is_born(i, k), eq(k, level(i)))
)
lengths = Statement(
    "the lengths l_k",
    [LEVELLED, k >= 1],
    (period(k) - 1 <= level_size(k)) & (level_size(k) < period(k)),
)
levels = Statement("the levels", [LEVELLED, k >= 1], iff(k <= K, level_size(k) <= T))


def is_due(i: Term, k: Term) -> Term:
    """The formula that line 8 of Algorithm 2 calls for an expert of level k in round i."""
    return both(k >= 1, k <= K, divides(period(k), i - 1))


def displaces(i: Term, m: Term, k: Term) -> Term:
    """The formula that, in round i, the higher level m is born in place of level k.

    The option `levels="distinct"` keeps only the highest level of each length. After round 1,
    Algorithm 3 keeps only the highest level that is due.
    """
    same_length = DISTINCT & eq(period(m), period(k))
    also_due = EXP_CONCAVE & (i > 1) & divides(period(m), i - 1)
    return (m > k) & (same_length | also_due)


# The highest of the levels 1 to m that displaces level k in round i, or k if none does.
displacer = recursion(
    "displacer", [i, k, m], k, lambda lower: choose(displaces(i, m, k), m, lower), "Int"
)


def replacement(i: Term, k: Term) -> Term:
    """The highest level that displaces level k in round i, or k itself if none does."""
    return displacer(i, k, K)


levelled_births = Statement(
    "a level is born when it is due, unless a higher one displaces it",
    [LEVELLED, i >= 1],
    iff(is_born(i, k), is_due(i, k) & eq(replacement(i, k), k)),
)

# Experts are numbered 1, 2, … in order of birth, and within a round in order of level.
births = Symbol("births", "Int")  # births(t) experts are born in the rounds 1 to t.
index = Symbol("index", "Int")  # index(i, k) is the number of level k's expert of round i.
birth = Symbol("birth", "Int")  # birth(j) is the round in which expert j is born.
level_of = Symbol("level_of", "Int")  # level_of(j) is the level of expert j.

# How many of the levels 1 to k are born in round i.
born_levels = series("born_levels", [i, k], choose(is_born(i, k), 1, 0))


def newborns(i: Term, k: Term) -> Term:
    """How many experts are born in round i, up to level k. Algorithm 1 has one in each round."""
    return choose(BASIC, 1, born_levels(i, k))


counted_births = Statement(
    "the births are counted round by round",
    [t >= 1],
    eq(births(0), 0) & eq(births(t), births(t - 1) + newborns(t, K)),
)
numbering = Statement(
    "experts are numbered by round, and then by level",
    [i >= 1, is_born(i, k)],
    eq(index(i, k), births(i - 1) + newborns(i, k)),
)
birth_and_level = Statement(
    "an expert's number tells its round of birth and its level",
    [i >= 1, is_born(i, k)],
    eq(birth(index(i, k)), i) & eq(level_of(index(i, k)), k),
)


def period_of(j: Term) -> Term:
    """The period of expert j's level, which is a quarter of its lifespan."""
    return period(level_of(j))


def alive(j: Term, t: Term) -> Term:
    """The formula that expert j is alive in round t, which the paper writes j ∈ S_t."""
    return both(j >= 1, birth(j) <= t, t < birth(j) + 4 * period_of(j))


def age(j: Term, t: Term) -> Term:
    """The number of rounds from expert j's birth to round t, counting both."""
    return t - birth(j) + 1


# The number of rounds that expert j's step size and rate are chosen for.
tuning_length = define("l", [j], choose(BASIC, 4 * period_of(j), period_of(j)))

# The experts. Expert j is at point(j, t) in round t.
point = Symbol("point", "Point")


def own_gradient(j: Term, t: Term) -> Term:
    """The gradient of round t's loss, at expert j's own point."""
    return gradient(loss(t), point(j, t))


# The step size is D/(G·√l) for `ogd`, D/(G·√age) for `ogd-anytime`, and 1/(λ·age) for
# `ogd-strongly-convex`.
_rounds = choose(OGD, tuning_length(j), age(j, t))
step = define(
    "step", [j, t], choose(STRONGLY_CONVEX, 1 / (lam * age(j, t)), D / (G * sqrt(_rounds)))
)
# The Online Newton Step's constant β, and its matrix after round t: I/(β·D)², plus g·gᵀ for each
# gradient g that the expert has seen.
beta = define("beta", [], least(1 / (4 * G * D), ons_alpha) / 2)
first_matrix = scalar(1 / (beta() * D) ** 2)
matrix = recursion(
    "matrix",
    [j, t],
    first_matrix,
    lambda A: choose(t < birth(j), first_matrix, updated(A, own_gradient(j, t))),
    "Matrix",
)


def descent_target(j: Term, t: Term) -> Term:
    """Where a gradient step takes expert j in round t, before it is projected on the domain."""
    return point(j, t) - step(j, t) * own_gradient(j, t)


def newton_target(j: Term, t: Term) -> Term:
    """Where a Newton step takes expert j in round t, before it is projected on the domain."""
    return point(j, t) - 1 / beta() * solve(matrix(j, t), own_gradient(j, t))


first_point = Statement(
    "a built-in expert begins at the start of its round, which lies in the domain",
    [DESCENDS | NEWTON, j >= 1],
    eq(point(j, birth(j)), start_at(birth(j))) & inside(start_at(birth(j))),
)
descent = Statement(
    "the projected gradient step",
    [DESCENDS, alive(j, t)],
    eq(point(j, t + 1), nearest(domain, descent_target(j, t))),
)
newton_step = Statement(
    "the projected Newton step",
    [NEWTON, alive(j, t)],
    eq(point(j, t + 1), nearest_in_norm(domain, matrix(j, t), newton_target(j, t))),
)
other_expert = Statement(
    "any other expert stays in the domain", [~(DESCENDS | NEWTON), alive(j, t)], inside(point(j, t))
)

# The play. The sums run over those of the first n experts that are alive.
w = Symbol("w")  # w(j, t) is expert j's weight in round t.
play = Symbol("play", "Point")


def live_weight(n: Term, t: Term) -> Term:
    """Expert n's weight in round t, or 0 if it is not alive."""
    return choose(alive(n, t), w(n, t), 0)


total_weight = series("total_weight", [t, n], live_weight(n, t))
weighted_sum = recursion(
    "weighted_sum",
    [t, n],
    origin,
    lambda X: choose(alive(n, t), X + w(n, t) * point(n, t), X),
    "Point",
)
weighted_mean = Statement(
    "the play is the weighted mean",
    [t >= 1],
    eq(play(t), 1 / total_weight(t, births(t)) * weighted_sum(t, births(t))),
)

# The losses of the play and of expert j in round t, and their sums over the rounds 1 to t.
play_loss = define("play_loss", [t], value(loss(t), play(t)))
own_loss = define("own_loss", [j, t], value(loss(t), point(j, t)))
play_sum = series("play_sum", [t], play_loss(t))
own_sum = series("own_sum", [j, t], own_loss(j, t))


def fixed_loss(u: Term, t: Term) -> Term:
    """The loss of the point u in round t."""
    return value(loss(t), u)


# The total loss up to round t of a fixed point u, and of the moving comparators.
fixed_sum = series("fixed_sum", [u, t], fixed_loss(u, t))
moving_sum = series("moving_sum", [t], fixed_loss(comparator(t), t))


def regret(u: Term, s: Term, t: Term) -> Term:
    """The plays' total loss on the rounds s to t, less that of the point u."""
    return play_sum(t) - play_sum(s - 1) - (fixed_sum(u, t) - fixed_sum(u, s - 1))


def dynamic_regret(s: Term | int, t: Term) -> Term:
    """The plays' total loss on the rounds s to t, less that of the moving comparators."""
    return play_sum(t) - play_sum(s - 1) - (moving_sum(t) - moving_sum(s - 1))


def regret_to_expert(j: Term, t: Term) -> Term:
    """The plays' total loss less expert j's, from its birth to round t."""
    return play_sum(t) - play_sum(birth(j) - 1) - (own_sum(j, t) - own_sum(j, birth(j) - 1))


def own_regret(j: Term, u: Term, t: Term) -> Term:
    """Expert j's total loss less that of the point u, from its birth to round t."""
    before = birth(j) - 1
    return own_sum(j, t) - own_sum(j, before) - (fixed_sum(u, t) - fixed_sum(u, before))


# The weights of Algorithms 1 and 2. Expert j's learning rate η is its clipped rate over G·D.
rate = define("clipped_rate", [j], least(HALF, sqrt(ln(T) / tuning_length(j))))
eta = define("eta", [j], rate(j) / GD)
# Round t multiplies expert j's weight by this.
weight_factor = define("weight_factor", [j, t], 1 + eta(j) * (play_loss(t) - own_loss(j, t)))

first_weight = Statement(
    "the first weight is η", [MULTIPLICATIVE, j >= 1], eq(w(j, birth(j)), eta(j))
)
reweigh = Statement(
    "the multiplicative update",
    [MULTIPLICATIVE, alive(j, t), alive(j, t + 1)],
    eq(w(j, t + 1), w(j, t) * weight_factor(j, t)),
)

# The weights of Algorithm 3. Round t first updates each weight. The factor exp(α·play's loss) is
# common to all, and cancels.
updated_weight = define(
    "updated_weight", [j, t], w(j, t) * exp(alpha * (play_loss(t) - own_loss(j, t)))
)
# The sum of the updated weights of those of the first n experts that live on into round t + 1.
surviving_weight = series(
    "surviving_weight", [t, n], choose(alive(n, t) & alive(n, t + 1), updated_weight(n, t), 0)
)
# In round t those survivors are rescaled to this sum, which leaves 1/t for a newborn.
survivors_share = define("survivors_share", [t], choose(births(t) > births(t - 1), 1 - 1 / t, 1))
rescaling = define("rescaling", [t], survivors_share(t + 1) / surviving_weight(t, births(t)))

newcomer = Statement(
    "equal weights in round 1, and 1/t for a later newborn",
    [EXP_CONCAVE, j >= 1],
    eq(w(j, birth(j)), choose(eq(birth(j), 1), 1 / births(1), 1 / birth(j))),
)
rescale = Statement(
    "the survivors are rescaled",
    [EXP_CONCAVE, alive(j, t), alive(j, t + 1)],
    eq(w(j, t + 1), updated_weight(j, t) * rescaling(t)),
)

MODEL = statements_in(globals())
