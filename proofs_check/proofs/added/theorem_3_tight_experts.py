"""For the proof that Theorem 3 is tight: before level k begins, at most 4k − 3 experts are alive.

Lemma 5 counts them level by level, and the weights are summed expert by expert. So the two sums
must be exchanged.
"""

from ...statements import schedules
from ...statements.schedules import alive_of_level, alive_of_levels, highest_level
from ..prelude import *
from ..shared.births import basic_numbers
from ..shared.periods import first_periods, highest_level_fits, next_period, period_increasing

# T is the last round before the first expert of level k is born.
HORIZON = [BASIC, k >= 2, eq(T + 1, period(k))]


at_least_seven = direct(
    "the horizon is at least 7",
    HORIZON,
    (T >= 7) & (ln(T) >= 1),
    first_periods(),
    period_increasing(k=2, m=k),
    ln_large(x=T),
)


# live_count(t, n) is how many of the first n experts are alive in round t.
live_count = series("live_count", [t, n], choose(alive(n, t), 1, 0))


# upper_levels(t, i, m) is how many experts of the levels 1 to m, born by round i, are alive then.
upper_levels = series("upper_levels", [t, i, m], alive_of_level(t, m, i))


def _counts_at(level_number: Term) -> Term:
    """1 if expert i is alive in round t and has this level, and otherwise 0."""
    return choose(alive(i, t) & eq(level(i), level_number), 1, 0)


one_more_of_a_level = direct(
    "an expert counts for its own level",
    [BASIC, i >= 1, i <= t],
    eq(alive_of_level(t, m, i), alive_of_level(t, m, i - 1) + _counts_at(m)),
    alive_of_level.unfold(t, m, i),
    basic_births(k=m),
    basic_numbers(j=i),
)


@lemma(
    "an expert counts once among the levels",
    [BASIC, i >= 1, i <= t, m >= 0],
    eq(
        alive_of_level(t, 0, i) + upper_levels(t, i, m),
        alive_of_level(t, 0, i - 1)
        + upper_levels(t, i - 1, m)
        + choose(alive(i, t) & (level(i) <= m), 1, 0),
    ),
    induction=m,
)
def counts_once(proof: Proof) -> None:
    """Induct on m. The expert of round i adds 1 to the count of its own level, if it is alive."""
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
    eq(upper_levels(t, 0, m), 0) & eq(upper_levels(t, t, m), alive_of_levels(t, m)),
    induction=m,
)
def at_the_ends(proof: Proof) -> None:
    """Induct on m. Before round 1 no expert is born, and by round t the count is Lemma 5's."""
    proof.qed(
        upper_levels.unfold(t, 0, m),
        upper_levels.unfold(t, t, m),
        alive_of_level.unfold(t, m, 0),
        alive_of_levels.unfold(t, m),
        proof.earlier(m=m - 1),
    )


below_the_new_level = direct(
    "a period that is at most T belongs to a level below k",
    [*HORIZON, m >= 0, period(m) <= T],
    m < k,
    period_increasing(),
)


@lemma(
    "every expert's level is below k, and its lifespan is at most the highest level's",
    [*HORIZON, i >= 1, i <= T],
    both(level(i) >= 0, level(i) < k, period_of(i) >= 1, period_of(i) <= period(k - 1)),
)
def levels_are_low(proof: Proof) -> None:
    """The period of round i's level divides i, so it is at most T, and below level k's."""
    divisor = direct("a divisor is no larger", [h >= 1, n >= 1, eq(n, h * q)], h <= n)
    own_period = period(level(i))
    short = proof.have(
        both(level(i) >= 0, own_period >= 1, own_period <= i),
        level_divides(),
        next_period(k=level(i)),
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
    [*HORIZON, i >= 0, i <= t, t <= T],
    eq(live_count(t, i), alive_of_level(t, 0, i) + upper_levels(t, i, k)),
    induction=i,
)
def counting_by_level(proof: Proof) -> None:
    """Induct on the round i. Its expert adds the same 0 or 1 to both counts."""
    proof.qed(
        live_count.unfold(t, i),
        alive_of_level.unfold(t, 0, 0),
        at_the_ends(m=k),
        counts_once(m=k),
        levels_are_low(),
        proof.earlier(i=i - 1),
    )


few_are_alive = direct(
    "at most 4k − 3 experts are alive",
    [*HORIZON, t >= 1, t <= T],
    live_count(t, t) <= 4 * k - 3,
    counting_by_level(i=t),
    at_the_ends(m=k),
    schedules.lemma_5(),
    highest_level_fits(n=t),
    below_the_new_level(m=highest_level(t)),
)
