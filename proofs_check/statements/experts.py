"""The regret of each built-in expert, from its birth to round t."""

# ruff: noqa: F403, F405
from ..checker.logic import Statement
from ..checker.terms import Symbol, Term, eq, ln, sqrt
from ..model import *
from ..notation import d, j, t, u

_rounds = age(j, t)
_regret = own_regret(j, u, t)
_LIVES = (alive(j, t), inside(u))


def ogd_bound(l: Term, rounds: Term) -> Term:
    """The regret of `ogd`, tuned to the length l, in its first `rounds`. It is in units of G·D."""
    return sqrt(l) / 2 + rounds / (2 * sqrt(l))


anytime_bound = 3 * sqrt(_rounds) / 2
strongly_convex_constant = G * G / (2 * lam)
newton_constant = d / (2 * beta())

ogd = Statement(
    "the regret of ogd", [OGD, *_LIVES], _regret <= GD * ogd_bound(tuning_length(j), _rounds)
)
ogd_anytime = Statement(
    "the regret of ogd-anytime", [ANYTIME, *_LIVES], _regret <= GD * anytime_bound
)
ogd_strongly_convex = Statement(
    "the regret of ogd-strongly-convex",
    [STRONGLY_CONVEX, *_LIVES],
    _regret <= strongly_convex_constant * (1 + ln(_rounds)),
)
ons = Statement(
    "the regret of ons",
    [NEWTON, *_LIVES],
    _regret <= (1 + d * ln(1 + _rounds * (beta() * GD) ** 2 / d)) / (2 * beta()),
)

# Lemma 12 assumes a logarithmic regret of its expert. For the two built-in ones, that is proved.
C = Symbol("C")()
logarithmic_bound = C * (1 + ln(_rounds))
logarithmic_expert = Statement(
    "the expert's regret in m rounds is at most C·(1 + ln m)",
    _LIVES,
    (C >= 0) & (_regret <= logarithmic_bound),
)

# The experts are `ons` or `ogd-strongly-convex`, and C is their constant.
BUILT_IN = (NEWTON & eq(C, newton_constant)) | (STRONGLY_CONVEX & eq(C, strongly_convex_constant))
built_in_expert = Statement(
    "the built-in experts have logarithmic regret",
    [BUILT_IN, *_LIVES],
    logarithmic_expert.conclusion,
)
