"""Games between a learner and an adversary, and the strategies by which hypothesis draws them."""

from dataclasses import dataclass
from functools import cache, cached_property
from random import Random
from typing import Any

from hypothesis import Phase, settings
from hypothesis import strategies as st

from eflh_ref import (
    OGD,
    ONS,
    Absolute,
    Ball,
    Basic,
    Box,
    ExpConcave,
    FloatLearner,
    Full,
    Linear,
    OGDAnytime,
    OGDStronglyConvex,
    Quadratic,
    Squared,
)
from eflh_ref.arithmetic.vectors import dot, minus, plus, scaled
from eflh_ref.learner.learner import expert_states
from eflh_ref.learner.setup import Setup
from eflh_ref.oracle.mistakes.catalogue import MISREADINGS
from eflh_ref.scenario.run import Round

from ...helpers import level_rules
from .adversaries import Adversary, View, adversaries
from .reals import Q
from .runs import ExactRun, LongRun


@dataclass(frozen=True)
class Problem:
    """A domain with a family of losses. The domain is an interval, or in two dimensions a ball.

    With z for the target and a for the direction of the diameter, the kinds of `loss` are:

        linear      ∓a·x                          absolute    |a·(x − z)|
        quadratic   ‖x − z‖²                      squared     (a·(x − z))²
        kink        radius·|a·(x − z)| + ‖x‖²/2, which is 1-strongly convex but not differentiable
    """

    loss: str = "linear"
    dimension: int = 1
    radius: Q = Q(1)  # noqa: RUF009 - a rational is immutable

    @cached_property
    def direction(self):
        """The unit vector along which the target moves."""
        if self.dimension == 1:
            return (Q(1),)
        # The kink moves along an axis, so that its path is as long in ℓ₁ as in the Euclidean norm.
        return (Q(0), Q(1)) if self.loss == "kink" else (Q(3, 5), Q(4, 5))

    @cached_property
    def center(self):
        """It is off the origin, to expose a learner that drifts there. The kink needs it at 0."""
        return (Q(0 if self.loss == "kink" else 2),) * self.dimension

    @property
    def domain(self):
        """The set K."""
        if self.dimension == 1:
            return Box(self.point(-1), self.point(1))
        return Ball(self.center, self.radius)

    @property
    def start(self):
        """Where every expert begins. On a ball, the kink's start is off the target's diameter."""
        if self.loss == "kink" and self.dimension == 2:
            return (-self.radius, Q(0))
        return self.point(-1)

    @property
    def G(self):
        """The largest gradient norm. No smaller constant would do."""
        if self.loss in ("linear", "absolute"):
            return Q(1)
        return self.radius * (2 if self.loss == "kink" else 4)

    @property
    def lambda_(self):
        """The strong convexity of the curved losses. For "squared" it needs one dimension."""
        return Q(1) if self.loss == "kink" else Q(2)

    @property
    def alpha(self):
        """The exp-concavity of the curved losses."""
        return self.lambda_ / self.G**2

    def point(self, position):
        """The point at that position along the diameter, from −1 to 1."""
        return plus(self.center, scaled(position * self.radius, self.direction))

    def position(self, x):
        """The position of x along the diameter."""
        return dot(self.direction, minus(x, self.center)) / self.radius

    def loss_toward(self, target):
        """The loss that is least at the position `target`."""
        z = self.point(target)
        if self.loss == "linear":
            return Linear(scaled(-target, self.direction))
        if self.loss == "quadratic":
            return Quadratic(z, 2)
        if self.loss == "kink":
            a = scaled(self.radius, self.direction)
            return Absolute(a, dot(a, z), ridge=1)
        kind = Squared if self.loss == "squared" else Absolute
        return kind(self.direction, dot(self.direction, z))


@dataclass(frozen=True)
class Game:
    """An algorithm against an adversary for T rounds. `expert` defaults to the algorithm's own."""

    algorithm: Any
    T: int
    adversary: Adversary
    problem: Problem = Problem()
    expert: Any = None

    @cached_property
    def setup(self):
        """All that is fixed before round 1."""
        problem = self.problem
        return Setup(
            self.algorithm,
            problem.domain,
            problem.G,
            self.T,
            start=problem.start,
            expert=self.expert,
        )

    def play(self, mistake=None, stride=1):
        """The run in exact arithmetic. `mistake` names a wrong learner of docs/mistakes.md."""
        if mistake is None:
            learner = self.setup.start_playing()
        else:
            assert MISREADINGS[mistake].applies(self.setup)
            learner = MISREADINGS[mistake].start_playing(self.setup)
        losses, trace = [], []
        for x, _, loss in self._rounds(learner):
            losses.append(loss)
            trace.append(Round(len(losses), x, None, expert_states(learner)))
        return ExactRun(self.setup, losses, trace, stride)

    def play_long(self, learner=None):
        """The run on the NumPy engine, or by another `learner` with `predict` and `update`.

        The plays are floats. Each is taken as the rational that it equals, so the regret is exact.
        """
        setup = self.setup
        if learner is None:
            learner = FloatLearner(
                self.algorithm,
                setup.domain,
                G=setup.G,
                horizon=self.T,
                start=setup.start,
                expert=self.expert,
            )
        plays, targets, losses = zip(*self._rounds(learner))
        return LongRun(setup, losses, plays, self.problem, targets)

    def _rounds(self, learner):
        """Yield each round's play, target and loss, before the learner sees the loss."""
        schedule = self.algorithm.schedule(self.T)
        random = Random(self.adversary.seed)
        loss_toward = cache(self.problem.loss_toward)
        target = Q(1)
        for t in range(1, self.T + 1):
            x = tuple(map(Q, learner.predict()))
            view = View(t, self.problem.position(x), target, schedule, random)
            target = self.adversary.target(view)
            yield x, target, loss_toward(target)
            learner.update(loss_toward(target))


def kink_on_a_ball(T, adversary, radius=1, expert=OGDStronglyConvex):
    """Algorithm 3 with ε = 1/8 on a disc. Each loss has a kink at the adversary's target."""
    problem = Problem("kink", dimension=2, radius=Q(radius))
    algorithm = ExpConcave("1/8", problem.alpha, levels="distinct")
    curvature = problem.alpha if expert is ONS else problem.lambda_
    return Game(algorithm, T, adversary, problem, expert(curvature))


# Short games are played exactly, and every interval is checked.
short_search = settings(max_examples=20)


def long_search(games):
    """The settings for so many long games. A failure is not shrunk, which would take hours."""
    return settings(max_examples=games, phases=[Phase.explicit, Phase.generate])


_epsilons = st.sampled_from(["1/2", "1/4", "9/10"])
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
    losses = ["linear", "absolute", "quadratic", "squared"]
    return st.builds(
        Game, algorithms, _horizons(longest), adversaries(40), problems(losses), experts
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
    return Game(algorithm, draw(_horizons(longest)), draw(adversaries(40)), problem, expert)
