"""A run of the real-number algorithms, in the checker's language.

Nothing here is proved: it says what the algorithms are. The formulas come from `eflh_ref`'s own
functions, and the tests evaluate every line on real runs.

Experts are numbered j = 1, 2, … in order of birth. Comparators u = 1, 2, … are any points of the
domain, so what holds for every u holds for the best one. A game is taken to go on past round T, as
it can by repeating a loss.
"""

from collections.abc import Sequence

from eflh_ref.paper import algorithms, experts, schedules

from .checker.logic import Statement, define, recursion, series
from .checker.terms import Symbol, Term, both, choose, eq, iff, implies
from .notation import SYMBOLIC, divides, i, j, k, n, t, u

MODEL: list[Statement] = []


def _rule(name: str, hypotheses: Sequence[Term], conclusion: Term) -> Statement:
    MODEL.append(Statement(name, hypotheses, conclusion))
    return MODEL[-1]


# The setting.
algorithm, expert = Symbol("algorithm", "Int")(), Symbol("expert", "Int")()
T, d, K = Symbol("T", "Int")(), Symbol("d", "Int")(), Symbol("levels", "Int")()
G, D, GD = Symbol("G")(), Symbol("D")(), Symbol("GD")()
eps, alpha, lam = Symbol("epsilon")(), Symbol("alpha")(), Symbol("lambda")()
DISTINCT = Symbol("distinct_levels", "Bool")()
BASIC, FULL, EXP_CONCAVE = eq(algorithm, 1), eq(algorithm, 2), eq(algorithm, 3)
MULTIPLICATIVE, LEVELLED = algorithm <= 2, algorithm >= 2
OGD, ANYTIME, STRONGLY_CONVEX = eq(expert, 1), eq(expert, 2), eq(expert, 3)
DESCENDS = OGD | ANYTIME | STRONGLY_CONVEX  # any other value is any other expert

setting = _rule(
    "the setting",
    [],
    both(algorithm >= 1, algorithm <= 3, T >= 2, d >= 1, K >= 0, G > 0, D > 0, GD > 0, eps > 0)
    & both(eps < 1, alpha > 0, lam > 0),
)
units = _rule("GD is G times D", [], eq(GD, G * D))

# The schedules. period(k) is 2^(2^k − 1) in Algorithm 1, and l_k in Algorithms 2 and 3.
period, level = Symbol("period", "Int"), Symbol("level", "Int")
is_born, heir = Symbol("is_born", "Bool"), Symbol("heir", "Int")


def level_size(k: Term | int) -> Term:
    size: Term = schedules.level_size(eps, k, SYMBOLIC)
    return size


basic_period = _rule("Algorithm 1's periods", [BASIC, k >= 0], eq(period(k), schedules.period(k)))
level_divides = _rule(
    "a round's level divides it", [BASIC, i >= 1], (level(i) >= 0) & divides(period(level(i)), i)
)
level_is_largest = _rule(
    "no larger level does", [BASIC, i >= 1, k >= 0, divides(period(k), i)], k <= level(i)
)
basic_births = _rule("Algorithm 1's births", [BASIC, i >= 1], iff(is_born(i, k), eq(k, level(i))))
lengths = _rule(
    "the lengths l_k",
    [LEVELLED, k >= 1],
    (period(k) - 1 <= level_size(k)) & (level_size(k) < period(k)),
)
levels = _rule("the levels", [LEVELLED, k >= 1], iff(k <= K, level_size(k) <= T))
born_on_time = _rule(
    "a birth needs l_k to divide i − 1",
    [LEVELLED, i >= 1, is_born(i, k)],
    both(k >= 1, k <= K, divides(period(k), i - 1)),
)
# The heir is k itself, or the level that displaces it: one of equal length under "distinct", and
# the largest in Algorithm 3.
heir_is_born = _rule(
    "when l_k divides i − 1, level k or its heir is born",
    [LEVELLED, i >= 1, k >= 1, k <= K, divides(period(k), i - 1)],
    both(
        is_born(i, heir(i, k)),
        period(heir(i, k)) >= period(k),
        implies(FULL, eq(period(heir(i, k)), period(k))),
        implies(FULL & ~DISTINCT, eq(heir(i, k), k)),
    ),
)

# The experts' numbers. births(t) counts those born by round t.
birth, level_of = Symbol("birth", "Int"), Symbol("level_of", "Int")
births, index = Symbol("births", "Int"), Symbol("index", "Int")

numbered = _rule(
    "experts are numbered in order of birth",
    [j >= 1, t >= 0],
    both(birth(j) >= 1, is_born(birth(j), level_of(j)), iff(birth(j) <= t, j <= births(t))),
)
indexed = _rule(
    "every birth has a number",
    [i >= 1, is_born(i, k)],
    both(index(i, k) >= 1, eq(birth(index(i, k)), i), eq(level_of(index(i, k)), k)),
)
consecutive = _rule(
    "the births of one round are numbered by level",
    [i >= 1, is_born(i, k - 1), is_born(i, k)],
    eq(index(i, k - 1), index(i, k) - 1),
)
birth_rate = _rule(
    "births in a round: at most one for each level or distinct length, or one in all",
    [t >= 1],
    both(
        eq(births(0), 0),
        births(t - 1) >= 0,
        births(t - 1) <= births(t),
        births(t) <= births(t - 1) + choose(FULL | (EXP_CONCAVE & eq(t, 1)), K, 1),
        implies(DISTINCT, births(t) <= births(t - 1) + T),
    ),
)


def span(j: Term) -> Term:
    """A quarter of the lifespan."""
    return period(level_of(j))


def alive(j: Term, t: Term) -> Term:
    return both(j >= 1, birth(j) <= t, t < birth(j) + 4 * span(j))


def age(j: Term, t: Term) -> Term:
    """1 in the round of birth."""
    return t - birth(j) + 1


tuning = define("l", [j], choose(BASIC, 4 * span(j), span(j)))

# Losses: of the play, of expert j's point, and of comparator u. Then their sums up to round t.
play_loss, own_loss, fixed_loss = Symbol("play_loss"), Symbol("own_loss"), Symbol("fixed_loss")
play_sum = series("play_sum", [t], play_loss(t))
own_sum = series("own_sum", [j, t], own_loss(j, t))
fixed_sum = series("fixed_sum", [u, t], fixed_loss(u, t))
moving_sum = series("moving_sum", [t], fixed_loss(t, t))  # comparator t in round t
path = Symbol("path")  # the Euclidean length of that sequence, up to round t
in_domain = Symbol("play_is_in_domain", "Bool")


def regret(u: Term, s: Term, t: Term) -> Term:
    return play_sum(t) - play_sum(s - 1) - (fixed_sum(u, t) - fixed_sum(u, s - 1))


def dynamic_regret(s: Term, t: Term) -> Term:
    return play_sum(t) - play_sum(s - 1) - (moving_sum(t) - moving_sum(s - 1))


def behind(j: Term, t: Term) -> Term:
    """The play's loss less expert j's, from its birth to round t."""
    return play_sum(t) - play_sum(birth(j) - 1) - (own_sum(j, t) - own_sum(j, birth(j) - 1))


def own_regret(j: Term, u: Term, t: Term) -> Term:
    before = birth(j) - 1
    return own_sum(j, t) - own_sum(j, before) - (fixed_sum(u, t) - fixed_sum(u, before))


# Gradient descent, coordinate by coordinate. Each sum runs over coordinates 1 to n.
point, gradient, comparator = Symbol("point"), Symbol("gradient"), Symbol("comparator")
step = Symbol("step")
(_stepped,) = experts.descend((point(j, t, n),), step(j, t), (gradient(j, t, n),))
distance = series("distance_sq", [j, u, t, n], (point(j, t, n) - comparator(u, n)) ** 2)
stepped_distance = series("stepped_distance_sq", [j, u, t, n], (_stepped - comparator(u, n)) ** 2)
slope = series("slope", [j, u, t, n], gradient(j, t, n) * (point(j, t, n) - comparator(u, n)))
steepness = series("gradient_sq", [j, t, n], gradient(j, t, n) ** 2)

fixed_step = _rule(
    "ogd's step", [OGD, alive(j, t)], eq(step(j, t), experts.convex_step(G, D, tuning(j), SYMBOLIC))
)
anytime_step = _rule(
    "ogd-anytime's step",
    [ANYTIME, alive(j, t)],
    eq(step(j, t), experts.convex_step(G, D, age(j, t), SYMBOLIC)),
)
strongly_convex_step = _rule(
    "ogd-strongly-convex's step",
    [STRONGLY_CONVEX, alive(j, t)],
    eq(step(j, t), experts.strongly_convex_step(lam, age(j, t))),
)

alike = _rule(
    "two ogd experts with one birth and one length are alike",
    [OGD, alive(j, t), n >= 1, eq(birth(n), birth(j)), eq(span(n), span(j))],
    eq(own_loss(n, t), own_loss(j, t)),
)

# Weights. `culprit` is the last of the first n experts to be alive without a positive weight, or 0.
w = Symbol("w")
culprit = recursion(
    "culprit", [t, n], 0, lambda earlier: choose(alive(n, t) & (w(n, t) <= 0), n, earlier), "Int"
)


def weights_are_positive(t: Term) -> Term:
    return eq(culprit(t, births(t)), 0)


def _if_alive(term: Term) -> Term:
    return choose(alive(n, t), term, 0)


mass = series("mass", [t, n], _if_alive(w(n, t)))

# Algorithms 1 and 2.
rate = define("clipped_rate", [j], algorithms.clipped_rate(T, tuning(j), SYMBOLIC))
eta = define("eta", [j], rate(j) / GD)
gain = define("gain", [j, t], algorithms.gain(eta(j), play_loss(t), own_loss(j, t)))
edge = series("edge", [t, n], _if_alive(w(n, t) * (play_loss(t) - own_loss(n, t))))

first_weight = _rule("the first weight is η", [MULTIPLICATIVE, j >= 1], eq(w(j, birth(j)), eta(j)))
reweigh = _rule(
    "the multiplicative update",
    [MULTIPLICATIVE, alive(j, t), alive(j, t + 1)],
    eq(w(j, t + 1), w(j, t) * gain(j, t)),
)

# Algorithm 3.
_decay = algorithms.decay(alpha, play_loss(t), own_loss(j, t), SYMBOLIC)
decayed = define("decayed", [j, t], w(j, t) * _decay)
mixed = series("mixed", [t, n], _if_alive(decayed(n, t)))
kept = series("kept", [t, n], choose(alive(n, t) & alive(n, t + 1), decayed(n, t), 0))
room = define("room", [t], choose(births(t) > births(t - 1), 1 - algorithms.newcomer_share(t), 1))
scale = define("scale", [t], room(t + 1) / kept(t, births(t)))

newcomer = _rule(
    "equal weights in round 1, and 1/t for a newcomer",
    [EXP_CONCAVE, j >= 1],
    eq(w(j, birth(j)), choose(eq(birth(j), 1), 1 / births(1), algorithms.newcomer_share(birth(j)))),
)
rescale = _rule(
    "the survivors are rescaled",
    [EXP_CONCAVE, alive(j, t), alive(j, t + 1)],
    eq(w(j, t + 1), decayed(j, t) * scale(t)),
)
