"""Each built-in loss's record of float forms, held against its exact definition.

These tests find the losses by themselves, so a new one meets them as soon as it is listed.
"""

import inspect
import os
import shutil
import subprocess
import sys
from itertools import combinations_with_replacement
from types import SimpleNamespace

import numpy as np
import pytest

from eflh_ref import Ball, Basic, Box, FloatLearner, Learner, Regret, to_numpy
from eflh_ref.arithmetic.exact import from_float
from eflh_ref.arithmetic.rounding import Unrounded
from eflh_ref.learner.safe_constants import SafeConstants
from eflh_ref.scenario.format import LOSSES, build
from eflh_ref.setting import float_forms
from eflh_ref.setting.losses import Directional, Labelled, Logistic, Squared

from ..helpers import ROOT

EXACT = Unrounded()
DOMAINS = [Box([0.5], [2]), Ball([1, 1], 0.5)]


def drawn(kind, d, rounds):
    """Losses of this kind, read as a scenario's are. Any further number, such as λ, is 0.3."""
    source = np.random.default_rng(0)
    _, *others = inspect.signature(kind).parameters
    losses = []
    for t in range(rounds):
        fields = {name.rstrip("_"): 0.3 for name in others}
        fields["ridge"] = 0.25 if t % 3 == 2 else 0
        if "y" in fields:
            fields["y"] = source.choice([-1, 1]) if kind.has_classes else source.uniform(0, 2)
        fields |= {"name": kind.name, kind.row_name: source.uniform(0.2, 1.2, d)}
        losses.append(build(fields, LOSSES, "loss"))
    return losses


def check_the_record(kind):
    for domain in DOMAINS:
        for loss in drawn(kind, domain.dimension, 6):
            G, alpha, lambda_ = SafeConstants(domain).of(loss)
            best = loss.constants(domain, EXACT)
            assert best.G <= G
            assert best.alpha is None or alpha <= best.alpha
            assert lambda_ <= best.lambda_
            if isinstance(loss, Directional) and loss.bare_parts() is None:
                check_the_conjugate(loss)


def check_the_conjugate(loss):
    """φ*(σ) >= σ·v − φ(v) for all v, with equality if σ = φ′(v). Certified bounds rest on it."""
    form = float_forms.float_form(loss)
    sign, shift = form.argument(loss.y if isinstance(loss, Labelled) else 0)
    arguments = np.linspace(-3 if loss.is_defined_everywhere else 0.1, 3, 10)
    points = list(map(from_float, arguments))
    values = [loss.phi(sign * (v + shift), EXACT) for v in points]
    _, slopes = form.phi(arguments)
    any_slopes = np.append(slopes, [-50, 0, 50])
    for n, found in enumerate(zip(*np.broadcast_arrays(*form.conjugate(any_slopes)))):
        slope, conjugate, size = (from_float(float(number)) for number in found)
        gap = conjugate - max(slope * v - value for v, value in zip(points, values))
        assert abs(conjugate) <= size
        assert gap >= -size / 2**46
        assert gap < 1e-12 or n >= len(slopes)


def check_a_game(kind):
    for domain in DOMAINS:
        losses = drawn(kind, domain.dimension, 5)
        exact, floats = (new(Basic(), domain, G=20, horizon=5) for new in (Learner, FloatLearner))
        plays = []
        for loss in losses:
            plays.append(exact.predict())
            exact.update(loss)
            floats.update(loss)
            assert floats.predict() == pytest.approx(to_numpy(exact.predict()), abs=1e-12)
        regret = Regret(domain, losses, plays)
        intervals = combinations_with_replacement(range(1, 6), 2)
        worst = max(regret.interval(s, t).lower for s, t in intervals)
        assert worst <= regret.worst().regret.upper < worst + 1e-6
        # As losses of one's own they are minimised by another search, which uses no record.
        own = [SimpleNamespace(value=loss.value, gradient=loss.gradient) for loss in losses]
        found, other = regret.interval(2, 3), Regret(domain, own, plays).interval(2, 3)
        assert max(found.lower, other.lower) <= min(found.upper, other.upper)
        assert found.upper - found.lower < 1e-6
        within_budget = regret.path_budget("0.01")
        assert within_budget.upper - within_budget.lower < 1e-3


@pytest.mark.parametrize("check", [check_the_record, check_a_game])
@pytest.mark.parametrize("name", LOSSES)
def test_floats_agree_with_the_exact_definition(name, check):
    check(LOSSES[name])


@pytest.mark.parametrize(
    ("method", "wrong", "check"),
    [
        ("conjugate", lambda _, slopes: (slopes, slopes**2 / 5, slopes**2), check_the_record),
        ("bounds", lambda _, low, high: (2 * max(high, -low), 9.0, 2.0), check_the_record),
        ("phi", lambda _, v: (v * v, v), check_a_game),
    ],
)
def test_a_wrong_record_is_noticed(method, wrong, check, monkeypatch):
    monkeypatch.setattr(float_forms.FloatSquared, method, wrong)
    with pytest.raises(AssertionError):
        check(Squared)


def test_a_loss_with_no_record_is_never_taken_for_another(monkeypatch):
    monkeypatch.delitem(float_forms.FLOAT_FORMS, Logistic)
    monkeypatch.delitem(float_forms._SHARED, Logistic)
    line, losses = Box([-1], [1]), [Logistic([1], 1), Logistic([1], -1)]
    with pytest.raises(NotImplementedError, match="no record of the loss Logistic"):
        FloatLearner(Basic(), line, G=1, horizon=2).update(losses[0])
    for question in (Regret.interval, Regret.worst):
        with pytest.raises(NotImplementedError, match="no record of the loss Logistic"):
            question(Regret(line, losses, [[0], [0]]))


# The recipe "Adding a loss" of docs/CONTRIBUTING.md, followed for a smooth loss and a kinked one.

DEFINITIONS = '''
class Exponential(Labelled):
    """The loss exp(−y·a·x)."""

    name = "exponential"
    has_classes = True

    def phi(self, u, arithmetic):
        return arithmetic.exp(-self.y * u)

    def slope(self, u, arithmetic):
        return -self.y * self.phi(u, arithmetic)

    def minimiser(self):
        return math.inf if self.y > 0 else -math.inf

    def phi_constants(self, low, high, arithmetic):
        worst, best = (low, high) if self.y > 0 else (high, low)
        largest = self.phi(worst, arithmetic)
        return Constants(largest, 1 / largest, self.phi(best, arithmetic))


class Hinge(Labelled):
    """The loss max(0, 1 − y·a·x)."""

    name = "hinge"
    has_classes = True
    has_kink = True

    def phi(self, u, arithmetic):
        return arithmetic.max(1 - self.y * u, ZERO)

    def slope(self, u, arithmetic):
        return -self.y if self.y * u < 1 else ZERO

    def bare_parts(self):
        half_absolute = Absolute(scaled(HALF, self.a), self.y / 2)
        return Parts(ZERO, scaled(-self.y / 2, self.a), HALF, half_absolute)

    def phi_constants(self, low, high, arithmetic):
        return Constants(ONE, ZERO, ZERO)


BUILT_IN_LOSSES += (Exponential, Hinge)
'''

RECORDS = """
from .losses import Exponential, Hinge


class FloatExponential(FloatPhi):
    argument = staticmethod(margin)

    def phi(self, v):
        return np.exp(-v), -np.exp(-v)

    def bounds(self, low, high):
        if low < -100:
            return None
        return math.exp(-low), _exp_or_less(low), _exp_or_less(-high)

    def curvature(self, v, slopes):
        return -slopes

    def conjugate(self, slopes):
        p = np.maximum(-slopes, _SMALLEST_SLOPE)
        return -p, p * (logarithm(p) - 1), p * (abs(logarithm(p)) + 1)


class FloatHinge(FloatPhi):
    argument = staticmethod(margin)

    def phi(self, v):
        return np.maximum(1 - v, 0), -1.0 * (v < 1)

    def bounds(self, low, high):
        return 1.0, 0.0, 0.0


FLOAT_FORMS |= {Exponential: FloatExponential, Hinge: FloatHinge}
"""

CHECKS = """
from tests.setting.test_float_forms import LOSSES, check_a_game, check_the_record

for name in ("exponential", "hinge"):
    check_the_record(LOSSES[name])
    check_a_game(LOSSES[name])
"""


def test_a_new_loss_takes_two_files(tmp_path):
    shutil.copytree(ROOT / "eflh_ref", tmp_path / "eflh_ref")
    for name, addition in (("losses.py", DEFINITIONS), ("float_forms.py", RECORDS)):
        with open(tmp_path / "eflh_ref" / "setting" / name, "a", encoding="utf-8") as file:
            file.write(addition)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (tmp_path, ROOT)))}
    subprocess.run([sys.executable, "-c", CHECKS], cwd=tmp_path, env=environment, check=True)
