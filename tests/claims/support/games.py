"""Games between a learner and one of the adversaries of `eflh_ref.adversaries`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any
from unittest.mock import patch

from eflh_ref import ONS, Absolute, Ball, Box, ExpConcave, OGDStronglyConvex
from eflh_ref.adversaries.games import Diameter, InRationals, moves
from eflh_ref.adversaries.targets import Adversary
from eflh_ref.arithmetic.vectors import dot, minus, plus, scaled
from eflh_ref.fast.learner import float_learner_for
from eflh_ref.learner.learner import expert_states
from eflh_ref.learner.setup import Setup
from eflh_ref.oracle.mistakes.catalogue import MISREADINGS
from eflh_ref.scenario.run import Round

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

    @cached_property
    def diameter(self):
        """The segment on which the target moves."""
        half = scaled(self.radius, self.direction)
        return Diameter(minus(self.center, half), plus(self.center, half))

    @property
    def domain(self):
        """The set K."""
        if self.dimension == 1:
            return Box(self.diameter.point(-1), self.diameter.point(1))
        return Ball(self.center, self.radius)

    @property
    def start(self):
        """The first play. On a ball, the kink's start is off the target's diameter."""
        if self.loss == "kink" and self.dimension == 2:
            return (-self.radius, Q(0))
        return self.diameter.point(-1)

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

    def loss_toward(self, target):
        """The loss that is least at the position `target`."""
        if self.loss != "kink":
            return self.diameter.loss_toward(target, self.loss, self.G, D=2 * self.radius)
        a = scaled(self.radius, self.direction)
        return Absolute(a, dot(a, self.diameter.point(target)), ridge=1)


@dataclass(frozen=True)
class Game:
    """An algorithm against an adversary for T rounds. `expert` defaults to the algorithm's own."""

    algorithm: Any
    T: int
    adversary: Adversary
    problem: Problem = Problem()
    expert: Any = None
    warm_start: bool = False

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
            warm_start=self.warm_start,
        )

    def play(self, mistake=None, stride=1):
        """The run in exact arithmetic. `mistake` names a wrong learner of docs/mistakes.md."""
        if mistake is None:
            learner = self.setup.start_playing()
        else:
            assert MISREADINGS[mistake].applies(self.setup)
            learner = MISREADINGS[mistake].start_playing(self.setup)
        losses, trace = [], []
        for x, _, loss in self._moves(learner):
            losses.append(loss)
            trace.append(Round(len(losses), x, None, expert_states(learner)))
        return ExactRun(self.setup, losses, trace, stride, mistake)

    def play_with_lifespans(self, fraction, stride=1):
        """The exact run, after an edit to the algorithm's `born` that scales every lifespan."""
        algorithm = type(self.setup.start_playing())
        right = algorithm.born

        def born(running, t):
            lives = right(running, t)
            return [life._replace(lifespan=int(fraction * life.lifespan)) for life in lives]

        with patch.object(algorithm, "born", born):
            run = self.play(stride=stride)
        run.mistake = f"lifespans × {fraction}"
        return run

    def play_long(self, wrong_learner=None):
        """The run on the NumPy engine, or by one of the classes of `wrong_learners`."""
        if wrong_learner is None:
            learner, mistake = float_learner_for(self.setup), None
        else:
            learner, mistake = wrong_learner(self), wrong_learner.name
        plays, targets, losses = zip(*self._moves(InRationals(learner)))
        return LongRun(self.setup, losses, plays, self.problem, targets, mistake)

    def _moves(self, learner):
        problem = self.problem
        return moves(learner, self.adversary, self.setup, problem.diameter, problem.loss_toward)


def kink_on_a_ball(T, adversary, radius=1, expert=OGDStronglyConvex, warm_start=False):
    """Algorithm 3 with ε = 1/8 on a disc. Each loss has a kink at the adversary's target."""
    problem = Problem("kink", dimension=2, radius=Q(radius))
    algorithm = ExpConcave("1/8", problem.alpha, levels="distinct")
    curvature = problem.alpha if expert is ONS else problem.lambda_
    return Game(algorithm, T, adversary, problem, expert(curvature), warm_start)
