"""The ladder, for linear losses on a box. docs/your-learner.md explains it."""

import numpy as np


class Ladder:
    """A few copies of OGD that never restart, each with a constant step of its own."""

    def __init__(self, fields):
        G, D, T = fields["G"], fields["D"], fields["horizon"]
        lengths = [T / 4]
        while lengths[-1] / 4 > 6 * np.log(T):
            lengths.append(lengths[-1] / 16)
        self.l = np.array(lengths)
        self.Lambda = 1 + np.log(len(lengths) * T)
        self.steps = D / (G * np.sqrt(self.l))
        self.eta = np.minimum(1 / 2, np.sqrt(self.Lambda / self.l)) / (G * D)
        self.box, self.T = fields["domain"], T
        self.points = np.tile(fields["start"], (len(lengths), 1))  # a row for each expert
        self.p = np.ones(len(lengths))

    def predict(self):
        return np.average(self.points, axis=0, weights=self.eta * self.p)

    def update(self, loss):
        g = np.array(loss["g"])
        leads = (self.predict() - self.points) @ g  # the play's loss, less each expert's
        self.p = (1 - 1 / self.T) * self.p * (1 + self.eta * leads) + 1 / self.T
        moved = self.points - np.outer(self.steps, g)
        self.points = np.clip(moved, self.box["lower"], self.box["upper"])
