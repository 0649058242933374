"""Parts of a user's own that the releases accepted, and that must keep working."""

import pickle
from fractions import Fraction

from eflh_ref import Basic, Box, Learner, Regret, Squared


class Annotated(Squared):
    """A subclass with attributes of its own, under names that are natural for data."""

    def __init__(self, a, y):
        super().__init__(a, y)
        self.row = 7
        self.label = "Monday"


class UnitInterval:
    """The domain [0, 1], whose middle is written as a float."""

    dimension = 1
    middle = (0.5,)

    def diameter(self, arithmetic):
        return 1

    def contains(self, x):
        return 0 <= x[0] <= 1

    def project(self, y, arithmetic):
        return (min(max(y[0], 0), 1),)

    def lowest(self, g, arithmetic):
        return (0 if g[0] > 0 else 1,)


def test_a_subclass_of_a_loss_may_have_a_row_and_a_label():
    loss = Annotated([1], 1)
    learner = Learner(Basic(), Box([-1], [1]), G=4, horizon=16)
    learner.update(loss)
    # The first expert steps by D/(G·√l) = 1/4 against the gradient −2.
    assert learner.experts()[0].x == (Fraction(1, 2),)
    assert pickle.loads(pickle.dumps(loss)) == loss
    assert repr(loss) == "Annotated(a=[1], y=1, row=7, label='Monday')"


def test_the_middle_of_a_domain_may_be_a_float():
    regret = Regret(UnitInterval(), [Annotated([1], "1/4")] * 2, [[1], [1]]).interval()
    exact = 2 * Fraction(3, 4) ** 2  # The best point, 1/4, loses nothing.
    assert regret.lower <= exact <= regret.upper < regret.lower + Fraction(1, 10**6)
