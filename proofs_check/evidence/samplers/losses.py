"""Each built-in loss meets the model's assumptions, with the constants that it reports."""

import inspect
from random import Random
from typing import Any

from gmpy2 import mpq

from eflh_ref.arithmetic.rationals import Vector
from eflh_ref.arithmetic.rounding import Unrounded
from eflh_ref.errors import InputError
from eflh_ref.setting.losses import BUILT_IN_LOSSES

from ... import model
from ...notation import d as dimension
from ...notation import t
from ...statements import grid
from ..evaluate import BITS, Evaluator
from .draws import BuiltInDomain, Properties, domains, inner, targets, toward, vector

_ARITHMETIC = Unrounded(BITS)
_STEP = mpq(1, 2**40)


def losses(random: Random, d: int) -> Properties:
    """Rows that are positive, that are steep, and that put a kink exactly at a point."""
    for kind in BUILT_IN_LOSSES:
        properties: list[tuple[str, bool]] = []
        for domain in domains(random, d):
            points = [domain.project(y, _ARITHMETIC) for y in targets(random, domain)[2:]]
            label, signed = random.choice([-1, 1]), vector(random, d)
            at_the_kink = tuple(label * entry / inner(signed, points[0]) for entry in signed)
            rows = [tuple(2 + entry for entry in signed), vector(random, d, 40), at_the_kink]
            others = list(inspect.signature(kind).parameters)[1:]
            for row in rows:
                values = {"y": label, "ridge": random.choice([0, 0, mpq(2, 3)])}
                make: Any = kind
                loss = make(row, **{name: values.get(name, mpq(3, 10)) for name in others})
                properties += _assumptions(loss, domain, points[0], random.sample(points[1:], 2))
        yield f"{kind.name} is defined on some domain", bool(properties)
        yield from properties


def _assumptions(loss: Any, domain: BuiltInDomain, X: Vector, others: list[Vector]) -> Properties:
    """The model's formulas for this loss: between far points, and on both sides of X."""
    try:
        G, alpha, lambda_ = loss.constants(domain, _ARITHMETIC)
    except InputError:  # The loss has no value on some of the domain.
        return
    H = loss.smoothness(domain, _ARITHMETIC)
    formulas = {"convex, with its G and λ": model.is_convex(model.loss(t), model.G)}
    if alpha:
        formulas["exp-concave, with its α"] = model.is_exp_concave(model.loss(t), model.alpha)
    if H is not None:
        formulas["smooth, with its H"] = grid.smooth.conclusion
    constants = {model.G: G, model.alpha: alpha, model.lam: lambda_ or 0, grid.H: H}
    strongly_convex = {model.expert: 3, dimension: len(X), model.loss: lambda _: loss}
    evaluator = Evaluator(constants | strongly_convex, rounded=True)
    # From X to a point beside it and back, only the true slope meets both inequalities.
    Y, Z = others
    beside = toward(X, toward(Y, X, -1), _STEP)
    for first, second in ((X, beside), (beside, X), (X, Z), (Y, Z)):
        for words, formula in formulas.items():
            holds = evaluator.at(formula, t=1, X=first, Y=second)
            yield f"{loss.name} on a {domain.name} is {words}", holds
