"""The proof that Theorem 3 is tight.

Every expert is born at the worst point. Fix a threshold, and look at an odd round, whose newborn
has the rate 1/2. If no pseudo-weight is above the threshold, the newborn has a large share of the
weight, and the round is costly. If one is above it, then the rounds in which it grew were costly.
"""

from fractions import Fraction

from ..checker.logic import Proof, define, recursion, series
from ..checker.terms import Term, both, choose, div, eq, implies, ln, number, power, sqrt
from ..facts import division, ln_above, ln_increasing, ln_product, real_power
from ..model import (
    ANYTIME,
    BASIC,
    GD,
    OGD,
    T,
    alive,
    basic_births,
    basic_period,
    birth,
    eta,
    first_point,
    first_weight,
    fixed_sum,
    gain,
    inside,
    level,
    level_divides,
    loss,
    mass,
    own_loss,
    period,
    play,
    play_loss,
    play_sum,
    point,
    rate,
    regret,
    setting,
    span,
    start,
    tuning,
    w,
)
from ..notation import (
    HALF,
    X,
    a,
    b,
    c,
    h,
    i,
    j,
    k,
    m,
    n,
    p,
    q,
    r,
    t,
    u,
    v,
    value,
    x,
    y,
    z,
)
from ..statements import schedules
from ..statements import tightness as stated
from ..statements.regret import pseudo
from ..statements.schedules import of_level, of_levels, top
from ..statements.tightness import WORST_START, first_gradient, one_linear_loss
from .algebra import (
    ln_large,
    ln_one,
    ln_two,
    positive_product,
    power_ends,
    power_sum,
    root,
    root_positive,
    scaled,
)
from .algorithms_1_and_2 import (
    gain_is_tame,
    positive,
    pseudo_is_scaled,
    rate_is_small,
    well_defined,
)
from .births import basic_numbers, one_a_round
from .periods import first_periods, odd_multiple, period_increasing, period_step, top_level
from .registry import direct, lemma, proves
from .weighted_means import balanced, narrow, point_inside, tilt

_GAME = [BASIC, OGD | ANYTIME, inside(u), WORST_START]
_LINEAR = [one_linear_loss]
_HORIZON = [BASIC, k >= 2, eq(T + 1, period(k))]


# No round has a negative regret.


def excess(point: Term) -> Term:
    """How much more than u a point loses in one round."""
    return first_gradient @ (point - u)


@lemma(
    "u is the best point, and the start is the worst",
    [*_GAME, t >= 1, inside(X)],
    both(
        eq(value(loss(t), X) - value(loss(t), u), excess(X)), excess(X) >= 0, eq(excess(start), GD)
    ),
    given=_LINEAR,
)
def best_and_worst(proof: Proof) -> None:
    slope_to_u = first_gradient @ (u - start)
    at_the_point = proof.identity(excess(X), first_gradient @ (X - start) - slope_to_u)
    at_the_start = proof.identity(excess(start), -slope_to_u)
    proof.qed(
        at_the_point,
        at_the_start,
        setting(),
        one_linear_loss(),
        one_linear_loss(X=u),
        one_linear_loss(t=1, X=u),
        narrow(t=1, X=start, Y=X),
    )


one_round = direct(
    "the regret of one round is the play's excess",
    [*_GAME, t >= 1],
    eq(regret(u, t, t), excess(play(t))) & (excess(play(t)) >= 0),
    well_defined(),
    best_and_worst(X=play(t)),
    play_loss.unfold(t),
    play_sum.unfold(t),
    fixed_sum.unfold(u, t),
    given=_LINEAR,
)


# A heavy expert shows that its rounds were costly.


@lemma(
    "a pseudo-weight grows no faster than the regret",
    [*_GAME, alive(j, t + 1)],
    ln(pseudo(j, t)) <= eta(j) * regret(u, birth(j), t),
    induction=t + 1 - birth(j),
    given=_LINEAR,
)
def growth(proof: Proof) -> None:
    lead = play_loss(t) - own_loss(j, t)
    born = proof.have(birth(j) >= 1, basic_numbers())
    smaller_lead = proof.have(
        implies(alive(j, t), lead <= regret(u, t, t)),
        born,
        point_inside(),
        best_and_worst(X=point(j, t)),
        own_loss.unfold(j, t),
        play_sum.unfold(t),
        fixed_sum.unfold(u, t),
    )
    one_gain = proof.have(
        implies(alive(j, t), (gain(j, t) > 0) & (ln(gain(j, t)) <= eta(j) * regret(u, t, t))),
        born,
        smaller_lead,
        well_defined(),
        gain_is_tame(),
        gain.unfold(j, t),
        ln_above(x=gain(j, t)),
        rate_is_small(),
        scaled(c=eta(j), x=lead, y=regret(u, t, t)),
    )
    later = proof.have(
        implies(alive(j, t), ln(pseudo(j, t)) <= ln(pseudo(j, t - 1)) + eta(j) * regret(u, t, t)),
        born,
        one_gain,
        pseudo.unfold(j, t),
        pseudo_is_scaled(t=t - 1),
        ln_product(x=pseudo(j, t - 1), y=gain(j, t)),
    )
    at_birth = proof.have(
        implies(eq(birth(j), t + 1), eq(ln(pseudo(j, t)), 0) & eq(regret(u, birth(j), t), 0)),
        born,
        pseudo_is_scaled(),
        ln_one(),
    )
    proof.qed(later, at_birth, proof.earlier(t=t - 1))


# The number of live experts. Lemma 5 counts them level by level, and the weights are summed expert
# by expert, so the two sums must be exchanged.

live_count = series("live_count", [t, n], choose(alive(n, t), 1, 0))
upper_levels = series("upper_levels", [t, i, m], of_level(t, m, i))


def _counts_at(level_number: Term) -> Term:
    """1 if expert i is alive in round t and has this level, and otherwise 0."""
    return choose(alive(i, t) & eq(level(i), level_number), 1, 0)


one_more_of_a_level = direct(
    "an expert counts for its own level",
    [BASIC, i >= 1, i <= t],
    eq(of_level(t, m, i), of_level(t, m, i - 1) + _counts_at(m)),
    of_level.unfold(t, m, i),
    basic_births(k=m),
    basic_numbers(j=i),
)


@lemma(
    "an expert counts once among the levels",
    [BASIC, i >= 1, i <= t, m >= 0],
    eq(
        of_level(t, 0, i) + upper_levels(t, i, m),
        of_level(t, 0, i - 1)
        + upper_levels(t, i - 1, m)
        + choose(alive(i, t) & (level(i) <= m), 1, 0),
    ),
    induction=m,
)
def counts_once(proof: Proof) -> None:
    proof.qed(
        upper_levels.unfold(t, i, m),
        upper_levels.unfold(t, i - 1, m),
        one_more_of_a_level(),
        level_divides(),
        proof.earlier(m=m - 1),
    )


@lemma(
    "the count of the levels, before the first round and after the last",
    [m >= 0],
    eq(upper_levels(t, 0, m), 0) & eq(upper_levels(t, t, m), of_levels(t, m)),
    induction=m,
)
def at_the_ends(proof: Proof) -> None:
    proof.qed(
        upper_levels.unfold(t, 0, m),
        upper_levels.unfold(t, t, m),
        of_level.unfold(t, m, 0),
        of_levels.unfold(t, m),
        proof.earlier(m=m - 1),
    )


below_the_new_level = direct(
    "a period that is at most T belongs to a level below k",
    [*_HORIZON, m >= 0, period(m) <= T],
    m < k,
    period_increasing(),
)


@lemma(
    "every expert's level is below k, and its lifespan is at most the highest level's",
    [*_HORIZON, i >= 1, i <= T],
    both(level(i) >= 0, level(i) < k, span(i) >= 1, span(i) <= period(k - 1)),
)
def low_level(proof: Proof) -> None:
    divisor = direct("a divisor is no larger", [h >= 1, n >= 1, eq(n, h * q)], h <= n)
    own_period = period(level(i))
    short = proof.have(
        both(level(i) >= 0, own_period >= 1, own_period <= i),
        level_divides(),
        period_step(k=level(i)),
        divisor(h=own_period, n=i, q=div(i, own_period)),
    )
    proof.qed(
        short,
        below_the_new_level(m=level(i)),
        basic_numbers(j=i),
        period_increasing(k=level(i), m=k - 1),
    )


@lemma(
    "counting by expert is counting by level",
    [*_HORIZON, i >= 0, i <= t, t <= T],
    eq(live_count(t, i), of_level(t, 0, i) + upper_levels(t, i, k)),
    induction=i,
)
def exchanged(proof: Proof) -> None:
    proof.qed(
        live_count.unfold(t, i),
        of_level.unfold(t, 0, 0),
        at_the_ends(m=k),
        counts_once(m=k),
        low_level(),
        proof.earlier(i=i - 1),
    )


few_are_alive = direct(
    "at most 4k − 3 experts are alive",
    [*_HORIZON, t >= 1, t <= T],
    live_count(t, t) <= 4 * k - 3,
    exchanged(i=t),
    at_the_ends(m=k),
    schedules.lemma_5(),
    top_level(n=t),
    below_the_new_level(m=top(t)),
)


# If no expert is heavy, an odd round is costly.

threshold = define("threshold", [], power(T, Fraction(1, 12)))


def _is_heavy(j: Term, t: Term) -> Term:
    """Expert j is alive in round t, and begins it with a pseudo-weight above the threshold."""
    return alive(j, t) & (pseudo(j, t - 1) > threshold())


# The last of the first n experts that is heavy in round t, or 0 if none is.
last_heavy = recursion(
    "last_heavy", [t, n], 0, lambda last: choose(_is_heavy(n, t), n, last), "Int"
)

threshold_is_a_power = direct(
    "the threshold's logarithm",
    [],
    (threshold() > 0) & eq(ln(threshold()), ln(T) / 12),
    setting(),
    threshold.unfold(),
    real_power(x=T, a=Fraction(1, 12)),
)


@lemma(
    "either some expert is heavy, or the total weight is small",
    [BASIC, t >= 1, n >= 0],
    _is_heavy(last_heavy(t, n), t) | (2 * GD * mass(t, n) <= threshold() * live_count(t, n)),
    induction=n,
)
def heavy_or_light(proof: Proof) -> None:
    rescaled = direct(
        "a weight, from its pseudo-weight",
        [eq(z * c, r), r <= HALF, p > 0, p <= y, eq(x, z * p)],
        2 * c * x <= y,
    )
    light = proof.have(
        implies(alive(n, t) & ~_is_heavy(n, t), 2 * GD * w(n, t) <= threshold()),
        rate_is_small(j=n),
        pseudo_is_scaled(j=n, t=t - 1),
        rescaled(z=eta(n), c=GD, r=rate(n), p=pseudo(n, t - 1), y=threshold(), x=w(n, t)),
    )

    def slack(n: Term) -> Term:
        return threshold() * live_count(t, n) - 2 * GD * mass(t, n)

    sums = mass.unfold(t, n), live_count.unfold(t, n)
    empty = proof.have(implies(eq(n, 0), eq(slack(n), 0)), *sums)
    one_more = proof.have(
        implies((n >= 1) & ~_is_heavy(n, t), slack(n - 1) <= slack(n)), light, *sums
    )
    proof.qed(empty, one_more, last_heavy.unfold(t, n), proof.earlier(n=n - 1))


@lemma(
    "one expert's weighted excess is at most the sum",
    [*_GAME, t >= 1, n >= 0],
    (tilt(first_gradient, u, t, n) >= 0)
    & implies(
        alive(j, t) & (j <= n), w(j, t) * excess(point(j, t)) <= tilt(first_gradient, u, t, n)
    ),
    induction=n,
    given=_LINEAR,
)
def within_the_sum(proof: Proof) -> None:
    not_negative = proof.have(
        implies(alive(n, t), w(n, t) * excess(point(n, t)) >= 0),
        positive(j=n),
        point_inside(j=n),
        best_and_worst(X=point(n, t)),
        scaled(c=w(n, t), x=0, y=excess(point(n, t))),
    )
    proof.qed(not_negative, tilt.unfold(first_gradient, u, t, n), proof.earlier(n=n - 1))


at_least_seven = direct(
    "the horizon is at least 7",
    _HORIZON,
    (T >= 7) & (ln(T) >= 1),
    first_periods(),
    period_increasing(k=2, m=k),
    ln_large(x=T),
)

_ODD = [t >= 1, t <= T, eq(t, 2 * q + 1)]


@lemma(
    "in an odd round, the total weight times the regret is at least 1/2",
    [*_GAME, *_HORIZON, *_ODD],
    mass(t, t) * regret(u, t, t) >= HALF,
    given=_LINEAR,
)
def newborn_is_costly(proof: Proof) -> None:
    """The round's newborn has the weight 1/(2·G·D), and loses G·D more than u."""
    newborn = proof.have(
        both(eq(birth(t), t), alive(t, t), eq(tuning(t), 4)),
        basic_numbers(j=t),
        first_periods(),
        odd_multiple(k=0, i=t),
        tuning.unfold(t),
    )
    large_root = direct("a root of at least 1/2", [x >= 1, eq(y, 4)], sqrt(x / y) >= HALF)
    clipped = proof.have(
        eq(rate(t), HALF),
        newborn,
        at_least_seven(),
        large_root(x=ln(T), y=tuning(t)),
        rate.unfold(t),
    )
    its_share = proof.have(
        eq(w(t, t) * excess(point(t, t)), HALF),
        newborn,
        clipped,
        setting(),
        first_weight(j=t),
        first_point(j=t),
        rate_is_small(j=t),
        best_and_worst(X=start),
    )
    mean = proof.have(
        eq(tilt(first_gradient, u, t, t), mass(t, t) * excess(play(t))),
        one_a_round(),
        well_defined(),
        balanced(g=first_gradient, X=u),
    )
    proof.qed(newborn, its_share, mean, within_the_sum(j=t, n=t), one_round())


# The constants. Each round is shown to cost G·D times this, on average.

per_round = define("per_round", [], sqrt(ln(T)) / (32 * sqrt(sqrt(T))))
_CLOSED_FORM = [BASIC, *stated.BEFORE_A_NEW_LEVEL]

fourth_root = direct(
    "the fourth root",
    [x > 0],
    (sqrt(sqrt(x)) > 0) & eq(sqrt(sqrt(x)) ** 4, x),
)


@lemma(
    "the cost of a round, without its division",
    [],
    both(
        per_round() > 0,
        sqrt(ln(T)) > 0,
        sqrt(sqrt(T)) > 0,
        eq(32 * per_round() * sqrt(sqrt(T)), sqrt(ln(T))),
    ),
)
def per_round_cleared(proof: Proof) -> None:
    cleared = direct(
        "a quotient of roots",
        [x > 0, y > 0, eq(z, sqrt(x) / (32 * y))],
        both(z > 0, sqrt(x) > 0, eq(32 * z * y, sqrt(x))),
    )
    proof.qed(
        setting(),
        ln_large(x=T),
        fourth_root(x=T),
        per_round.unfold(),
        cleared(x=ln(T), y=sqrt(sqrt(T)), z=per_round()),
    )


@lemma(
    "(4k − 3)² ≤ 14·(2^k − 2)",
    [k >= 2],
    (4 * k - 3) ** 2 <= 14 * (power(2, k) - 2),
    induction=k - 2,
)
def square_below_power(proof: Proof) -> None:
    doubles = direct(
        "a power of 2 doubles",
        [eq(y, x + 1)],
        eq(power(2, y), 2 * power(2, x)),
        power_ends(x=2),
        power_sum(x=2, a=x, b=1, c=y),
    )
    first_two = proof.have(
        eq(power(2, 2), 4) & eq(power(2, 3), 8),
        power_ends(x=2),
        doubles(x=1, y=2),
        doubles(x=2, y=3),
    )
    slower = direct(
        "the square grows more slowly",
        [x >= 4],
        (4 * x - 3) ** 2 <= 2 * (4 * (x - 1) - 3) ** 2 + 28,
    )
    proof.qed(first_two, doubles(x=k - 1, y=k), slower(x=k), proof.earlier(k=k - 1))


@lemma("the live experts are few beside √(ln T)", _HORIZON, 3 * (4 * k - 3) <= 16 * sqrt(ln(T)))
def few_beside_the_logarithm(proof: Proof) -> None:
    exponent = power(2, k) - 1
    following = proof.have(
        eq(ln(T + 1), exponent * ln(2)), basic_period(), real_power(x=2, a=exponent)
    )
    logarithm = proof.have(
        (exponent - 1) * ln(2) <= ln(T),
        following,
        setting(),
        ln_increasing(x=T + 1, y=2 * T),
        ln_product(x=2, y=T),
    )
    in_roots = direct(
        "a square below a logarithm",
        [x * x <= 14 * y, c >= HALF, y * c <= z],
        3 * x <= 16 * sqrt(z),
    )
    proof.qed(
        logarithm,
        ln_two(),
        square_below_power(),
        in_roots(x=4 * k - 3, y=power(2, k) - 2, c=ln(2), z=ln(T)),
    )


@lemma("the threshold is small enough", _HORIZON, 2 * per_round() * threshold() * (4 * k - 3) <= 1)
def threshold_is_small(proof: Proof) -> None:
    """T^(1/4) is the threshold cubed, and the threshold squared is at least (ln T)/3."""
    squared, fourth = threshold() * threshold(), sqrt(sqrt(T))
    cubed = squared * threshold()
    of_the_square = proof.have(
        (squared > 0) & eq(ln(squared), ln(T) / 6),
        threshold_is_a_power(),
        positive_product(x=threshold(), y=threshold()),
        ln_product(x=threshold(), y=threshold()),
    )
    ln_of_a_root = direct(
        "the logarithm of a root",
        [x > 0],
        (sqrt(x) > 0) & eq(ln(sqrt(x)), ln(x) / 2),
        root(),
        root_positive(),
        ln_product(x=sqrt(x), y=sqrt(x)),
    )
    is_the_cube = proof.have(
        eq(fourth, cubed),
        of_the_square,
        setting(),
        threshold_is_a_power(),
        positive_product(x=squared, y=threshold()),
        ln_product(x=squared, y=threshold()),
        ln_of_a_root(x=T),
        ln_of_a_root(x=sqrt(T)),
        ln_increasing(x=fourth, y=cubed),
    )
    beats_the_logarithm = proof.have(
        ln(T) <= 3 * squared,
        of_the_square,
        ln_two(),
        ln_product(x=squared / 2, y=2),
        ln_above(x=squared / 2),
    )
    combined = direct(
        "the constants of the light case",
        [p > 0, z > 0, v > 0, eq(32 * z * (p * p * p), v), v * v <= 3 * (p * p), 3 * x <= 16 * v],
        2 * z * p * x <= 1,
    )
    proof.qed(
        is_the_cube,
        beats_the_logarithm,
        threshold_is_a_power(),
        at_least_seven(),
        root(x=ln(T)),
        per_round_cleared(),
        few_beside_the_logarithm(),
        combined(p=threshold(), z=per_round(), v=sqrt(ln(T)), x=4 * k - 3),
    )


@lemma(
    "an odd round with no heavy expert pays for two rounds",
    [*_GAME, *_HORIZON, *_ODD, ~_is_heavy(last_heavy(t, t), t)],
    2 * (GD * per_round()) <= regret(u, t, t),
    given=_LINEAR,
)
def light_case(proof: Proof) -> None:
    most_weight = threshold() * (4 * k - 3)
    small = proof.have(
        2 * GD * mass(t, t) <= most_weight,
        heavy_or_light(n=t),
        few_are_alive(),
        threshold_is_a_power(),
        scaled(c=threshold(), x=live_count(t, t), y=4 * k - 3),
    )
    solved = direct(
        "solved for the round's regret",
        [c > 0, z > 0, x >= 0, y * x >= HALF, 2 * c * y <= b, 2 * z * b <= 1],
        2 * (c * z) <= x,
    )
    proof.qed(
        small,
        setting(),
        one_round(),
        newborn_is_costly(),
        per_round_cleared(),
        threshold_is_small(),
        solved(c=GD, z=per_round(), x=regret(u, t, t), y=mass(t, t), b=most_weight),
    )


@lemma(
    "the threshold is large enough",
    [*_HORIZON, j >= 1, j <= T],
    rate(j) * per_round() * (tuning(j) + 1) <= ln(threshold()),
)
def threshold_is_large(proof: Proof) -> None:
    """The lifespan l is at most 4·√T, so the rate times l + 1 is at most 5/2·√(ln T)·T^(1/4)."""
    lifespan, fourth = tuning(j), sqrt(sqrt(T))
    highest = period(k - 1)
    short = proof.have(
        both(lifespan >= 4, lifespan <= 4 * highest, highest * highest <= T),
        low_level(i=j),
        tuning.unfold(j),
        period_step(k=k - 1),
    )
    in_roots = direct(
        "a lifespan, in roots",
        [x >= 4, x <= 4 * y, y * y <= z],
        both(sqrt(x) >= 2, sqrt(x) <= 2 * sqrt(sqrt(z)), eq(sqrt(x) * sqrt(x), x)),
    )
    root_of_a_quotient = direct(
        "a bound by the root of a quotient",
        [x > 0, y > 0, r <= sqrt(x / y)],
        r * sqrt(y) <= sqrt(x),
    )
    unclipped = proof.have(
        rate(j) * sqrt(lifespan) <= sqrt(ln(T)),
        short,
        at_least_seven(),
        rate.unfold(j),
        root_of_a_quotient(x=ln(T), y=lifespan, r=rate(j)),
    )
    combined = direct(
        "the constants of the heavy case",
        [
            r > 0,
            z > 0,
            a >= 2,
            a <= 2 * b,
            r * a <= v,
            eq(32 * z * b, v),
            eq(a * a, x),
            eq(v * v, y),
        ],
        r * z * (x + 1) <= y / 12,
    )
    proof.qed(
        short,
        unclipped,
        at_least_seven(),
        rate_is_small(),
        per_round_cleared(),
        threshold_is_a_power(),
        root(x=ln(T)),
        in_roots(x=lifespan, y=highest, z=T),
        combined(
            r=rate(j), z=per_round(), a=sqrt(lifespan), b=fourth, v=sqrt(ln(T)), x=lifespan, y=ln(T)
        ),
    )


@lemma(
    "a heavy expert's past pays for its whole life, and one round more",
    [*_GAME, *_HORIZON, t <= T, _is_heavy(j, t)],
    GD * per_round() * (t + 2 - birth(j)) <= regret(u, birth(j), t - 1),
    given=_LINEAR,
)
def heavy_case(proof: Proof) -> None:
    past = regret(u, birth(j), t - 1)
    grown = proof.have(
        ln(threshold()) <= eta(j) * past,
        threshold_is_a_power(),
        ln_increasing(x=threshold(), y=pseudo(j, t - 1)),
        growth(t=t - 1),
    )
    young = proof.have(
        (j <= T) & (t + 2 - birth(j) <= tuning(j) + 1), basic_numbers(), tuning.unfold(j)
    )
    solved = direct(
        "solved for the regret",
        [a > 0, c > 0, z > 0, eq(a * c, r), r * z * b <= y, y <= a * x, p <= b],
        c * z * p <= x,
    )
    proof.qed(
        grown,
        young,
        setting(),
        rate_is_small(),
        per_round_cleared(),
        threshold_is_large(),
        solved(
            a=eta(j),
            c=GD,
            z=per_round(),
            r=rate(j),
            b=tuning(j) + 1,
            y=ln(threshold()),
            x=past,
            p=t + 2 - birth(j),
        ),
    )


# The induction.


def _paid(rounds: Term) -> Term:
    """The lower bound for this many rounds."""
    return GD * per_round() * rounds


def _prefix(t: Term) -> Term:
    """The regret on [1, t]."""
    return regret(u, number(1), t)


@lemma(
    "the first t rounds are costly on average",
    [*_GAME, *_HORIZON, t >= 0, t <= T],
    _paid(t) <= _prefix(t),
    induction=t,
    given=_LINEAR,
)
def every_prefix(proof: Proof) -> None:
    """Either case pays for the rounds up to the latest odd one, and for one round more."""
    half = div(t - 1, 2)
    odd = 2 * half + 1
    heavy = last_heavy(odd, odd)
    born = birth(heavy)
    latest_odd = proof.have(
        implies(t >= 1, both(odd >= 1, odd <= t, t <= odd + 1)), division(n=t - 1, h=2)
    )
    light = proof.have(
        implies((t >= 1) & ~_is_heavy(heavy, odd), _paid(odd + 1) <= _prefix(odd)),
        latest_odd,
        light_case(t=odd, q=half),
        proof.earlier(t=odd - 1),
    )
    parts = proof.have(
        implies(
            (t >= 1) & _is_heavy(heavy, odd),
            both(
                _paid(born - 1) <= _prefix(born - 1),
                _paid(odd + 2 - born) <= regret(u, born, odd - 1),
                regret(u, odd, odd) >= 0,
            ),
        ),
        latest_odd,
        basic_numbers(j=heavy),
        proof.earlier(t=born - 1),
        heavy_case(t=odd, j=heavy),
        one_round(t=odd),
    )
    either = proof.have(implies(t >= 1, _paid(odd + 1) <= _prefix(odd)), light, parts)
    enough = proof.have(
        implies(t >= 1, _paid(t) <= _paid(odd + 1)),
        latest_odd,
        setting(),
        per_round_cleared(),
        positive_product(x=GD, y=per_round()),
        scaled(c=GD * per_round(), x=t, y=odd + 1),
    )
    no_less = proof.have(implies(t >= 1, _prefix(odd) <= _prefix(t)), latest_odd, one_round())
    proof.qed(either, enough, no_less)


@proves(stated.theorem_3_tight)
def _theorem_3_tight(proof: Proof) -> None:
    fourth = sqrt(sqrt(T))
    horizon = proof.have(eq(T + 1, period(k)), basic_period())
    times_T = direct(
        "the cost of all rounds",
        [eq(32 * z * b, v), eq(b**4, x)],
        eq(c * z * x, c * (v * b**3 / 32)),
    )
    proof.qed(
        horizon,
        setting(),
        every_prefix(t=T),
        per_round_cleared(),
        fourth_root(x=T),
        times_T(z=per_round(), b=fourth, v=sqrt(ln(T)), x=T, c=GD),
    )
