"""Wrong learners that are quick enough for long games. docs/mistakes.md lists the exact ones."""

import numpy as np

from eflh_ref.arithmetic.vectors import scaled

from .reals import REALS, Q


class WorstPoint:
    """Plays the point of the game's domain that lies furthest uphill on the last loss."""

    def __init__(self, game):
        self.domain = game.setup.domain
        self.x = game.setup.start

    def predict(self):
        """The play of this round."""
        return self.x

    def update(self, loss):
        """Move to the worst point of this loss."""
        uphill = loss.gradient(self.domain.middle, REALS)
        self.x = self.domain.lowest(scaled(-1, uphill), REALS)


class NeverRestarting:
    """One of Algorithm 3's experts, left alone for the whole game: OGD with the step 1/(λ·t).

    Its regret against a fixed point is logarithmic, but it is slow to follow a late change.
    """

    def __init__(self, game):
        problem = game.problem
        self.center = np.array(problem.center, dtype=float)
        self.radius = float(problem.radius)
        self.lambda_ = float(problem.lambda_)
        self.x = np.array(problem.start, dtype=float)
        self.t = 1

    def predict(self):
        """The play of this round."""
        return self.x

    def update(self, loss):
        """Take a gradient step, and project it on the domain, which is a ball or an interval."""
        gradient = np.array(loss.gradient(tuple(map(Q, self.x)), REALS), dtype=float)
        offset = self.x - gradient / (self.lambda_ * self.t) - self.center
        distance = np.linalg.norm(offset)
        if distance > self.radius:
            offset *= self.radius / distance
        self.x = self.center + offset
        self.t += 1
