"""A loss of one's own is written once: both learners play it, and `Regret` measures it.

Each built-in loss is written here as a user would write it, in rationals, in floats and in NumPy.
"""

import math
import random
from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest

from eflh_ref import Ball, Basic, Box, FloatLearner, Learner, Regret, Simplex, to_numpy
from eflh_ref.scenario.format import LOSSES, build

Q, LAMBDA = "0.3", "1.4"  # The quantile of every pinball loss, and the λ of every quadratic.


def in_scalars(name, a, y, number, functions):
    """The loss with its data as `number`s. `functions(arithmetic)` has `log` and `exp`."""
    a, y, q, lambda_ = [number(entry) for entry in a], number(y), number(Q), number(LAMBDA)
    phi, slope = {
        "linear": (lambda u, _: u, lambda u, _: 1),
        "squared": (lambda u, _: (u - y) ** 2, lambda u, _: 2 * (u - y)),
        "absolute": (lambda u, _: abs(u - y), lambda u, _: 1 if u > y else -1),
        "pinball": (lambda u, _: max(q * (y - u), (1 - q) * (u - y)), lambda u, _: (u > y) - q),
        "logistic": (lambda u, m: m.log(1 + m.exp(-y * u)), lambda u, m: -y / (1 + m.exp(y * u))),
        "log_wealth": (lambda u, m: -m.log(u), lambda u, _: -1 / u),
        "quadratic": (None, None),
    }[name]

    def value(x, arithmetic):
        if name == "quadratic":
            return lambda_ / 2 * sum((x_i - a_i) ** 2 for x_i, a_i in zip(x, a))
        return phi(sum(x_i * a_i for x_i, a_i in zip(x, a)), functions(arithmetic))

    def gradient(x, arithmetic):
        if name == "quadratic":
            return [lambda_ * (x_i - a_i) for x_i, a_i in zip(x, a)]
        factor = slope(sum(x_i * a_i for x_i, a_i in zip(x, a)), functions(arithmetic))
        return [factor * a_i for a_i in a]

    return SimpleNamespace(value=value, gradient=gradient)


def in_numpy(name, a, y, dtype):
    a, y, q, lambda_ = np.array(a, dtype), float(y), float(Q), float(LAMBDA)
    value, gradient = {
        "linear": (lambda x: a @ x, lambda x: a),
        "squared": (lambda x: np.square(x @ a - y), lambda x: 2 * (x @ a - y) * a),
        "absolute": (lambda x: np.abs(x.dot(a) - y), lambda x: np.sign(x.dot(a) - y) * a),
        "pinball": (
            lambda x: np.where(a @ x < y, q, q - 1) * (y - a @ x),
            lambda x: np.where(a @ x < y, -q * a, (1 - q) * a),
        ),
        "logistic": (
            lambda x: np.logaddexp(0, -y * a @ x),
            lambda x: -y * a / (1 + np.exp(y * a @ x)),
        ),
        "log_wealth": (lambda x: -np.log(np.dot(a, x)), lambda x: -a / np.dot(a, x)),
        "quadratic": (
            lambda x: lambda_ / 2 * np.linalg.norm(x - a) ** 2,
            lambda x: lambda_ * (x - a),
        ),
    }[name]
    return SimpleNamespace(value=lambda x, _: value(x), gradient=lambda x, _: gradient(x))


STYLES = {
    "rationals": lambda *loss: in_scalars(*loss, F, lambda arithmetic: arithmetic),
    "floats": lambda *loss: in_scalars(*loss, float, lambda arithmetic: math),
    "floats and arithmetic": lambda *loss: in_scalars(*loss, float, lambda arithmetic: arithmetic),
    "numpy": lambda *loss: in_numpy(*loss, np.float64),
    "float32": lambda *loss: in_numpy(*loss, np.float32),
}
DOMAINS = [Box([1], [2]), Ball([1, 1], "1/2"), Simplex(2), Box([1, 0, 0], [2, 1, 1]), Simplex(3)]


def built_in(name, a, y):
    others = {
        "linear": {},
        "log_wealth": {},
        "quadratic": {"lambda": LAMBDA},
        "pinball": {"y": y, "quantile": Q},
    }.get(name, {"y": y})
    return build({"name": name, LOSSES[name].row_name: a, **others}, LOSSES, "loss")


def plays_of(kind, domain, losses):
    learner = kind(Basic(), domain, G=99, horizon=9)
    plays = []
    for loss in losses:
        plays.append(learner.predict())
        learner.update(loss)
    return [*plays[1:], learner.predict()]


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.long) for n in range(1, len(DOMAINS)))]
)
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("name", LOSSES)
def test_a_built_in_loss_as_a_user_would_write_it(name, style, seed):
    source = random.Random(f"{name} {style} {seed}")
    domain = DOMAINS[(seed + len(name) + len(style)) % len(DOMAINS)]
    least = 100 if name == "log_wealth" else -999
    theirs, ours = [], []
    for _ in range(2):
        a = [f"{source.randint(least, 999)}e-3" for _ in range(domain.dimension)]
        near_a_kink = float(to_numpy(a) @ to_numpy(domain.middle)) + source.uniform(-0.1, 0.1)
        y = source.choice(["1", "-1"]) if name == "logistic" else f"{near_a_kink:.6f}"
        theirs.append(STYLES[style](name, a, y))
        if style == "float32":  # The user's own NumPy code computes with the binary values.
            a = list(map(F, np.array(a, np.float32).tolist()))
        ours.append(built_in(name, a, y))

    close = 1e-4 if style == "float32" else 1e-10
    plays = plays_of(Learner, domain, ours)
    for kind in (Learner, FloatLearner):
        assert to_numpy(plays_of(kind, domain, theirs)) == pytest.approx(to_numpy(plays), abs=close)

    own, reference = Regret(domain, theirs, plays), Regret(domain, ours, plays)
    may_stall = ours[0].has_kink and domain.dimension > 1  # in the valley between two kinks
    for method, widest in (("total_loss", 10 * close), ("interval", 0.1 if may_stall else 0.01)):
        found, truth = getattr(own, method)(), getattr(reference, method)()
        assert found.lower <= truth.upper
        assert truth.lower <= found.upper
        assert found.upper - found.lower < widest


@pytest.mark.parametrize("domain", DOMAINS[:3], ids=repr)
def test_a_best_point_at_a_kink_is_enclosed_narrowly(domain):
    a = ["0.7", "-0.2"][: domain.dimension]
    y = f"{float(to_numpy(a) @ to_numpy(domain.middle)) + 0.05:.6f}"
    found = Regret(domain, [STYLES["numpy"]("pinball", a, y)], [domain.middle]).best_loss()
    assert -1e-9 < found.lower <= 0 <= found.upper < 1e-9
