"""The quick bounds err only to the safe side, and so change no derived constant."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eflh_ref import Ball, InputError, Linear, Squared
from eflh_ref.arithmetic.enclosures import Enclosing, lower, upper
from eflh_ref.arithmetic.parsing import vector
from eflh_ref.arithmetic.rationals import HALF
from eflh_ref.learner.loss_constants import LossConstants
from eflh_ref.learner.safe_constants import SafeConstants

from ..helpers import domains, points
from ..setting.test_losses import KINDS


@st.composite
def games(draw):
    """A domain, and a few losses of one kind whose rows may be very large or very small."""
    domain = draw(domains(3))
    kind = draw(st.sampled_from(KINDS))
    ridge = draw(st.sampled_from([0, 0, HALF]))
    scale = F(10) ** draw(st.sampled_from([0, 0, 0, -200, -25, -3, 2]))
    rows = draw(st.lists(points(domain.dimension), min_size=2, max_size=4))
    return domain, [kind(vector([scale * entry for entry in a]), 1, ridge=ridge) for a in rows]


def is_safe(bounds, loss, domain):
    """False if the loss's exact constants are certainly on the wrong side of the bounds."""
    G, alpha, lambda_ = bounds
    with Enclosing(1000) as reals:
        exact = loss.constants(domain, reals)
        return (
            lower(exact.G) <= G
            and (exact.alpha is None or alpha <= upper(exact.alpha))
            and lambda_ <= upper(exact.lambda_)
        )


@settings(max_examples=300)
@given(games())
def test_the_bounds_are_safe(game):
    domain, losses = game
    for loss in losses:
        bounds = SafeConstants(domain).of(loss)
        assert bounds is None or is_safe(bounds, loss, domain)


def test_bounds_with_no_margin_are_not_safe():
    loss, ball = Linear(["1/3"]), Ball([0], 1)
    assert not is_safe((1 / 3, 0, 0), loss, ball)
    assert is_safe(SafeConstants(ball).of(loss), loss, ball)


def derived(losses, domain, field):
    try:
        return LossConstants(losses, domain).derived(field)
    except InputError as error:
        return str(error)


@settings(max_examples=150)
@given(games(), st.sampled_from(["G", "alpha", "lambda_"]))
def test_derived_constants_are_those_of_exact_work_on_every_loss(game, field):
    domain, losses = game
    quick = derived(losses, domain, field)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(SafeConstants, "of", lambda self, loss: None)
        assert quick == derived(losses, domain, field)


def test_losses_that_floats_cannot_tell_apart():
    y = 1 + F(1, 10**25)
    losses = [Squared([1], 1), Squared([1], y), Squared([1], 1)]
    assert derived(losses, Ball([0], 1), "G") == 2 * (1 + y)
