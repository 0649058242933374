"""Wrong learners that are quick enough for long games. docs/mistakes.md lists the exact ones."""

from eflh_ref import Learner, Plain
from eflh_ref.arithmetic.vectors import scaled

from .reals import REALS


class WorstPoint:
    """Plays the point of the domain that lies furthest uphill on the last loss."""

    def __init__(self, game):
        self.setup = game.setup
        self.x = game.setup.start

    def predict(self):
        return self.x

    def update(self, loss):
        domain = self.setup.domain
        uphill = loss.gradient(domain.middle, REALS)
        self.x = domain.lowest(scaled(-1, uphill), REALS)


def never_restarting(game):
    """The game's expert alone: one run of OGD or ONS from the first round to the last."""
    setup = game.setup
    return Learner(
        Plain(),
        setup.domain,
        G=setup.G,
        horizon=game.T,
        start=setup.start,
        expert=setup.expert,
        precision=64,
    )
