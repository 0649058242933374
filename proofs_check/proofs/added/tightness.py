"""The one proof that Theorems 3 and 8 are tight. `prose/theorem-3-tight.md` has it in words.

Every expert is born at the worst point. Call an expert heavy if its pseudo-weight, which is its
weight over its rate η, is above a threshold. If no expert is heavy in an odd round, then the
newborn has a large share, and the round has a large regret. If one is heavy, then the rounds in
which its weight grew had a large regret.
"""

from ...statements import tightness as stated
from ...statements.regret import pseudo_weight
from ...statements.schedules import gamma, latest_expert
from ...statements.tightness import first_gradient
from ..paper.algorithms_1_and_2 import pseudo_weight_is_w_over_eta, rate_is_small, well_defined
from ..prelude import *
from ..shared import periods
from ..shared.births import basic_numbers, latest_is_recent, period_is_positive
from ..shared.weighted_means import alive_were_born, offset_of_the_play, weighted_offset
from . import tightness_loss as linear
from .tightness_constants import *
from .tightness_experts import HORIZON, few_are_alive, live_count, most_alive
from .tightness_loss import GAME, LINEAR, excess, regret_of_one_round


def _is_heavy(j: Term, t: Term) -> Term:
    """Expert j is alive in round t, and begins it with a pseudo-weight above the threshold."""
    return alive(j, t) & (pseudo_weight(j, t - 1) > threshold())


# The last of the first n experts that is heavy in round t, or 0 if none is.
last_heavy = recursion(
    "last_heavy", [t, n], 0, lambda last: choose(_is_heavy(n, t), n, last), "Int"
)


@lemma(
    "either some expert is heavy, or the total weight is small",
    [MULTIPLICATIVE, t >= 1, n >= 0],
    _is_heavy(last_heavy(t, n), t)
    | (2 * GD * total_weight(t, n) <= threshold() * live_count(t, n)),
    induction=n,
)
def heavy_or_light(proof: Proof) -> None:
    """Induct on n. Call an expert heavy if its pseudo-weight is above the threshold.

    One that is not has a weight of at most threshold/(2·G·D), because its rate is at most 1/2.
    """
    small_weight = proof.have(
        implies(alive(n, t) & ~_is_heavy(n, t), 2 * GD * w(n, t) <= threshold()),
        rate_is_small(j=n),
        pseudo_weight_is_w_over_eta(j=n, t=t - 1),
    )
    proof.qed(
        small_weight,
        total_weight.unfold(t, n),
        live_count.unfold(t, n),
        last_heavy.unfold(t, n),
        proof.earlier(n=n - 1),
    )


# The expert of the shortest lifespan that is born in the odd one of the rounds t − 1 and t.
_half = div(t - 1, 2)
short_expert = define("short_expert", [t], choose(BASIC, 2 * _half + 1, latest_expert(1, t)))
_short = short_expert(t)


@lemma(
    "in every two rounds an expert with the rate 1/2 is born",
    [*HORIZON, t >= 1],
    both(
        _short >= 1,
        birth(_short) >= 1,
        birth(_short) <= t,
        t <= birth(_short) + 1,
        eq(rate(_short), HALF),
    ),
)
def short_is_recent(proof: Proof) -> None:
    """It is clipped, since its length is 4 in Algorithm 1, where T ≥ 7, and 2 in Algorithm 2."""
    recent = both(_short >= 1, birth(_short) >= 1, birth(_short) <= t, t <= birth(_short) + 1)
    basic = proof.have(
        implies(BASIC, both(recent, eq(period_of(_short), 1), T >= 7)),
        short_expert.unfold(t),
        division(n=t - 1, h=2),
        basic_numbers(j=_short),
        periods.first_periods(),
        periods.level_of_odd_multiple(k=0, i=_short, q=_half),
        periods.period_increasing(k=2, m=k),
    )
    short = proof.have(
        both(recent, tuning_length(_short) > 0, tuning_length(_short) <= 4 * ln(T)),
        setting(),
        basic,
        short_expert.unfold(t),
        latest_is_recent(k=1, n=t),
        periods.lengths_are_at_least_2(k=1),
        tuning_length.unfold(_short),
        ln_large(x=T),
    )
    proof.qed(short, rate.unfold(_short))


# Expert j is born in round t, with the rate 1/2.
_NEWBORN = [j >= 1, t >= 1, eq(birth(j), t), eq(rate(j), HALF)]
_all = births(t)


@lemma(
    "in such a round, the total weight times the regret is at least 1/2",
    [*GAME, *_NEWBORN],
    total_weight(t, _all) * regret(u, t, t) >= HALF,
    given=LINEAR,
)
def newborn_is_costly(proof: Proof) -> None:
    """The round's newborn has the weight 1/(2·G·D), and loses G·D more than u.

    The loss is linear, so the play's regret is the weighted mean of the experts', of which none is
    negative.
    """
    its_share = proof.have(
        eq(w(j, t) * excess(point(j, t)), HALF),
        first_weight(),
        first_point(),
        stated.fixed_start(),
        rate_is_small(),
        linear.best_and_worst(X=start),
    )
    mean = proof.have(
        eq(weighted_offset(first_gradient, u, t, _all), total_weight(t, _all) * excess(play(t))),
        well_defined(),
        offset_of_the_play(g=first_gradient, X=u),
    )
    lives = period_is_positive(), alive_were_born()
    proof.qed(*lives, its_share, mean, linear.within_the_sum(n=_all), regret_of_one_round())


@lemma(
    "such a round with no heavy expert has the regret of two average rounds",
    [*GAME, *HORIZON, *_NEWBORN, t <= T, ~_is_heavy(last_heavy(t, _all), t)],
    2 * (GD * per_round()) <= regret(u, t, t),
    given=LINEAR,
)
def light_case(proof: Proof) -> None:
    """Few experts are alive, and no pseudo-weight is above the threshold.

    So the total weight is small, and by `newborn_is_costly` the round's regret is large.
    """
    most_weight = threshold() * most_alive
    small = proof.have(
        2 * GD * total_weight(t, _all) <= most_weight,
        alive_were_born(),
        heavy_or_light(n=_all),
        few_are_alive(),
        threshold_is_a_power(),
    )
    solved = direct(
        "solved for the round's regret",
        [c > 0, z > 0, x >= 0, y * x >= HALF, 2 * c * y <= b, 2 * z * b <= 1],
        2 * (c * z) <= x,
    )
    proof.qed(
        small,
        regret_of_one_round(),
        newborn_is_costly(),
        per_round_cleared(),
        threshold_is_small(),
        solved(c=GD, z=per_round(), x=regret(u, t, t), y=total_weight(t, _all), b=most_weight),
    )


@lemma(
    "the regret since a heavy expert's birth is enough for every round up to t + 1",
    [*GAME, *HORIZON, t <= T, _is_heavy(j, t)],
    GD * per_round() * (t + 2 - birth(j)) <= regret(u, birth(j), t - 1),
    given=LINEAR,
)
def heavy_case(proof: Proof) -> None:
    """Expert j is heavy: its pseudo-weight is above the threshold.

    That pseudo-weight is at most exp(η·r), where r is the regret since its birth. Solve for r.
    """
    past = regret(u, birth(j), t - 1)
    grown = proof.have(
        ln(threshold()) <= eta(j) * past,
        threshold_is_a_power(),
        ln_increasing(x=threshold(), y=pseudo_weight(j, t - 1)),
        linear.pseudo_weight_growth(t=t - 1),
    )
    solved = direct(
        "solved for the regret",
        [a > 0, c > 0, z > 0, eq(a * c, r), r * z * b <= y, y <= a * x, p <= b],
        c * z * p <= x,
    )
    proof.qed(
        grown,
        rate_is_small(),
        per_round_cleared(),
        threshold_is_large(),
        solved(
            a=eta(j),
            c=GD,
            z=per_round(),
            r=rate(j),
            b=4 * period_of(j) + 1,
            y=ln(threshold()),
            x=past,
            p=t + 2 - birth(j),
        ),
    )


def _lower_bound(rounds: Term) -> Term:
    """The lower bound for this many rounds."""
    return GD * per_round() * rounds


def _prefix(t: Term) -> Term:
    """The regret on [1, t]."""
    return regret(u, number(1), t)


@lemma(
    "the first t rounds are costly on average",
    [*GAME, *HORIZON, t >= 0, t <= T],
    _lower_bound(t) <= _prefix(t),
    induction=t,
    given=LINEAR,
)
def every_prefix(proof: Proof) -> None:
    """Induct on t, and look at the latest odd round.

    If no pseudo-weight is above the threshold there, that round has enough regret for two. If one
    is, its expert is called heavy, and the rounds since that expert's birth have enough regret for
    themselves and one more. The induction covers the earlier rounds.
    """
    odd = birth(_short)
    heavy = last_heavy(odd, births(odd))
    born = birth(heavy)
    latest_odd = proof.have(implies(t >= 1, short_is_recent.conclusion), short_is_recent())
    none_heavy = proof.have(
        implies((t >= 1) & ~_is_heavy(heavy, odd), _lower_bound(odd + 1) <= _prefix(odd)),
        latest_odd,
        light_case(t=odd, j=_short),
        proof.earlier(t=odd - 1),
    )
    one_heavy = proof.have(
        implies((t >= 1) & _is_heavy(heavy, odd), _lower_bound(odd + 1) <= _prefix(odd)),
        latest_odd,
        period_is_positive(j=heavy),
        proof.earlier(t=born - 1),
        heavy_case(t=odd, j=heavy),
        regret_of_one_round(t=odd),
    )
    enough = proof.have(
        implies(t >= 1, _lower_bound(t) <= _lower_bound(odd + 1)),
        latest_odd,
        setting(),
        per_round_cleared(),
    )
    no_less = proof.have(
        implies(t >= 1, _prefix(odd) <= _prefix(t)), latest_odd, regret_of_one_round()
    )
    proof.qed(none_heavy, one_heavy, enough, no_less)


@proves(stated.theorem_3_tight)
def _theorem_3_tight(proof: Proof) -> None:
    """Take t = T in the lemma above. T times the regret of an average round is the stated bound."""
    proof.qed(
        proof.have(eq(T + 1, period(k)), basic_period()),
        setting(),
        every_prefix(t=T),
        per_round_cleared(),
        longest_root.unfold(),
        by_square_roots(x=T),
    )


@proves(stated.theorem_8_tight)
def _theorem_8_tight(proof: Proof) -> None:
    """Do the same, where T is T^((1−γ)/2) times T^((1+γ)/2)."""
    low, high = (1 - gamma()) / 2, (1 + gamma()) / 2
    proof.qed(
        setting(),
        every_prefix(t=T, k=K + 1),
        per_round_cleared(),
        longest_root.unfold(),
        power_sum(x=T, a=low, b=high, c=1),
        powers_0_and_1(x=T),
    )
