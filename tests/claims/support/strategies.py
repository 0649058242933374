"""The strategies by which hypothesis draws adversaries and games."""

from hypothesis import Phase, settings
from hypothesis import strategies as st

from eflh_ref import OGD, ONS, Basic, ExpConcave, Full, OGDAnytime, OGDStronglyConvex
from eflh_ref.adversaries.games import LOSSES
from eflh_ref.adversaries.targets import (
    AtDeaths,
    BetweenLevels,
    Contrary,
    CrossingOnce,
    Drifting,
    RandomSigns,
    Steady,
    Switching,
    Threshold,
)

from ...helpers import level_rules
from .games import Game, Problem
from .reals import Q

# Short games are played exactly, and every interval is checked.
short_search = settings(max_examples=20)


def long_search(games):
    """The settings for so many long games. A failure is not shrunk, which would take hours."""
    return settings(max_examples=games, phases=[Phase.explicit, Phase.generate])


def adversaries(slowest):
    """Any adversary, with any parameters. `slowest` is the most rounds between two switches."""
    paces = st.integers(1, slowest)
    return st.one_of(
        st.builds(Switching, paces),
        st.builds(Drifting, paces),
        st.builds(CrossingOnce, paces, paces),
        st.builds(Threshold, st.integers(-7, 7).map(lambda n: Q(n, 8))),
        st.builds(Contrary, st.integers(0, 7).map(lambda n: Q(n, 8))),
        st.builds(RandomSigns, st.integers(0, 1000)),
        st.builds(BetweenLevels, st.integers(0, 40)),
        st.just(AtDeaths()),
        st.just(Steady()),
    )


def slow_adversaries(T):
    """Those whose target crosses the domain at most twice in T rounds, and does move.

    A longer path would make a bound on the dynamic regret vacuous.
    """
    up_to_half = st.integers(1, T // 2)
    return st.one_of(
        st.builds(Drifting, st.integers(T // 2, 4 * T)),
        st.builds(CrossingOnce, up_to_half, up_to_half),
        st.builds(Switching, st.integers(T // 3 + 1, T - 1)),
    )


_epsilons = st.sampled_from(["1/2", "1/4", "9/10"])
# Whether the start is warm. Hypothesis tries the first value first, so even one draw has it.
starts = st.sampled_from([True, False])
radii = st.sampled_from([Q(1), Q(1, 20), Q(30)])


@st.composite
def problems(draw, losses):
    """A problem with one of these kinds of loss, in one or two dimensions."""
    loss = draw(st.sampled_from(losses))
    # In two dimensions the absolute loss has many best points, which is slow to certify.
    dimension = 1 if loss == "absolute" else draw(st.integers(1, 2))
    return Problem(loss, dimension, draw(radii))


def _horizons(longest):
    """Hypothesis favours small numbers, so count down from the longest game."""
    return st.integers(0, longest - 2).map(lambda n: longest - n)


def _convex_games(algorithms, experts, longest):
    """Short games with any adversary, and any kind of loss that Algorithms 1 and 2 take."""
    return st.builds(
        Game, algorithms, _horizons(longest), adversaries(40), problems(LOSSES), experts, starts
    )


OGD_ONLY = st.just(OGD())
ANY_OGD = st.sampled_from([OGD(), OGDAnytime()])


def games_of_algorithm_1(experts=OGD_ONLY, longest=40):
    """Short games of Algorithm 1, on any convex loss."""
    return _convex_games(st.just(Basic()), experts, longest)


def games_of_algorithm_2(experts=OGD_ONLY, longest=40):
    """Short games of Algorithm 2, on any convex loss."""
    return _convex_games(st.builds(Full, _epsilons, level_rules), experts, longest)


@st.composite
def games_of_algorithm_3(draw, experts=(OGDStronglyConvex, ONS), longest=40):
    """Short games of Algorithm 3, on curved losses, with one of these kinds of expert."""
    kind = draw(st.sampled_from(experts))
    problem = draw(problems(["quadratic", "squared"]))
    if kind is ONS:
        expert = ONS(problem.alpha)
    else:
        expert = OGDStronglyConvex(problem.lambda_)
        if problem.dimension == 2:  # where the squared loss is not strongly convex
            problem = Problem("quadratic", 2, problem.radius)
    algorithm = ExpConcave(draw(_epsilons), problem.alpha, draw(level_rules))
    T = draw(_horizons(longest))
    return Game(algorithm, T, draw(adversaries(40)), problem, expert, draw(starts))
