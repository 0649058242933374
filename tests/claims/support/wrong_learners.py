"""Wrong learners that are quick enough for long games. docs/mistakes.md lists the exact ones."""

import numpy as np

from eflh_ref import OGDStronglyConvex

from .reals import REALS, Q


class NeverMoving:
    """Plays the start in every round, as an algorithm does if its experts' steps are lost."""

    name = "never-moves"

    def __init__(self, game):
        self.x = np.array(game.setup.start, dtype=float)

    def predict(self):
        """The play of this round."""
        return self.x

    def update(self, loss):
        """Learn nothing."""


class NeverRestarting:
    """One `ogd` or `ogd-strongly-convex` expert, left alone for the whole game: plain OGD.

    Its regret against a fixed point is small. With the step 1/(λ·t) it is slow to follow a change.
    """

    name = "no-restarts"

    def __init__(self, game):
        setup, problem = game.setup, game.problem
        self.center = np.array(problem.center, dtype=float)
        self.radius = float(problem.radius)
        if isinstance(setup.expert, OGDStronglyConvex):
            self.steps = iter(1 / (float(problem.lambda_) * np.arange(1, game.T + 1)))
        else:
            self.steps = iter(np.full(game.T, float(setup.D / setup.G) / np.sqrt(game.T)))
        self.x = np.array(problem.start, dtype=float)

    def predict(self):
        """The play of this round."""
        return self.x

    def update(self, loss):
        """Take a gradient step, and project it on the domain, which is a ball or an interval."""
        gradient = np.array(loss.gradient(tuple(map(Q, self.x)), REALS), dtype=float)
        offset = self.x - next(self.steps) * gradient - self.center
        distance = np.linalg.norm(offset)
        if distance > self.radius:
            offset *= self.radius / distance
        self.x = self.center + offset
