"""The built-in experts in floating point, all of a learner's at once.

Their state is a tuple, each of whose parts has one row for each expert. The first part is X, the
array of their points. `after` returns a new state, and leaves the old one unchanged. `restart`
gives a row of such a new state to a newborn expert.
"""

from typing import Any, TypeAlias

import numpy as np

from ..learner.choices import OGD, ONS, OGDAnytime, OGDStronglyConvex
from ..learner.setup import Setup
from ..paper.experts import newton_beta
from .domains import Array, FloatDomain, FloatSimplex
from .losses import BatchLoss
from .matrices import repeated
from .ranges import as_float

State: TypeAlias = tuple[Any, ...]


class FixedStep:
    """Projected gradient descent, x ← Π(x − size·g), with the step size D/(G·√l).

    `inverse_roots` has 1/√l for each row, where l is the length that its expert is tuned to.
    """

    def __init__(self, setup: Setup, domain: FloatDomain, inverse_roots: Array, dtype: Any) -> None:
        self._domain = domain
        unit = as_float(setup.D / setup.G, "the step size D/G")
        self._sizes = (unit * inverse_roots).astype(dtype)

    def first_state(self, X: Array) -> State:
        """The state of newborn experts at the points X."""
        return (X,)

    def after(self, state: State, loss: BatchLoss, work: Any, born: list[int]) -> State:
        """The state after a round. `born` has each row's round of birth, or 0 if it is free."""
        (X,) = state
        return (self._domain.project(X - loss.gradients(X, work, self._sizes)),)

    def restart(self, state: State, row: int, start: Array) -> None:
        """Put a newborn expert in this row, at the point `start`."""
        state[0][row] = start


class AnytimeStep:
    """Projected gradient descent with the step size D/(G·√age). Its state is points and ages."""

    def __init__(self, setup: Setup, domain: FloatDomain, *_: object) -> None:
        self._domain = domain
        self._unit = as_float(setup.D / setup.G, "the step size D/G")

    def _sizes(self, ages: Array) -> Any:
        return self._unit / np.sqrt(ages)

    def first_state(self, X: Array) -> State:
        """The state of newborn experts at the points X."""
        return X, np.ones(len(X), X.dtype)

    def after(self, state: State, loss: BatchLoss, work: Any, born: list[int]) -> State:
        """The state after a round. `born` has each row's round of birth, or 0 if it is free."""
        X, ages = state
        sizes = self._sizes(ages)
        return self._domain.project(X - loss.gradients(X, work, sizes)), ages + 1.0

    def restart(self, state: State, row: int, start: Array) -> None:
        """Put a newborn expert in this row, at the point `start`."""
        X, ages = state
        X[row] = start
        ages[row] = 1.0


class StronglyConvexStep(AnytimeStep):
    """The same, with the step size 1/(λ·age)."""

    def __init__(self, setup: Setup, domain: FloatDomain, *_: object) -> None:
        self._domain = domain
        self._unit = as_float(1 / setup.expert.lambda_, "the step size 1/lambda")

    def _sizes(self, ages: Array) -> Any:
        return self._unit / ages


class NewtonStep:
    """The Online Newton Step: A ← A + g·gᵀ, and then x ← Π(x − A⁻¹g/β) in the norm of A.

    Its state is the points, the matrices A, and their inverses.
    """

    def __init__(self, setup: Setup, domain: FloatDomain, *_: object) -> None:
        self._domain = domain
        beta = newton_beta(setup.G, setup.D, setup.expert.alpha)
        self._scale = as_float(1 / (beta * setup.D) ** 2, "ONS's first matrix 1/(β·D)²")
        as_float((beta * setup.D) ** 2, "the inverse (β·D)² of ONS's first matrix")
        self._beta = as_float(beta, "ONS's β")

    def first_state(self, X: Array) -> State:
        """The state of newborn experts at the points X."""
        rows, d = X.shape
        identity = np.eye(d, dtype=X.dtype)
        return X, repeated(identity * self._scale, rows), repeated(identity / self._scale, rows)

    def after(self, state: State, loss: BatchLoss, work: Any, born: list[int]) -> State:
        """The state after a round. `born` has each row's round of birth, or 0 if it is free."""
        X, old_A, old_inverse = state
        gradients = loss.gradients(X, work, np.ones(len(X), X.dtype))
        A = old_A.plus_outer(gradients, gradients)
        # Sherman and Morrison's formula updates A⁻¹ in d² steps, where solving would take d³.
        old_steps = old_inverse.times(gradients)
        steps = old_steps / (1 + np.vecdot(gradients, old_steps))[:, None]  # Each is A⁻¹g.
        inverse = old_inverse.plus_outer(-old_steps, steps)

        Y = X - steps / self._beta
        is_simplex = isinstance(self._domain, FloatSimplex)
        if is_simplex:
            # Project on the plane where the coordinates sum to 1. Often that is enough.
            normals = inverse.times(np.ones_like(X))
            Y -= normals * ((Y.sum(axis=1) - 1) / normals.sum(axis=1))[:, None]
        nearest = self._domain.project(Y)
        is_outside = Y < 0 if is_simplex else nearest != Y
        # In one dimension, every norm has the same projection.
        if X.shape[1] == 1 or not np.count_nonzero(is_outside):
            return nearest, A, inverse
        rows = np.flatnonzero(np.logical_and(is_outside.any(axis=1), born))
        if len(rows):
            pulls = gradients[rows] / self._beta
            matrices = A.of(rows)
            if not np.isfinite(matrices).all():  # Its step would be 0.
                raise FloatingPointError
            Y[rows] = X[rows] + self._domain.newton_steps(X[rows], pulls, matrices)
        return self._domain.project(Y), A, inverse

    def restart(self, state: State, row: int, start: Array) -> None:
        """Put a newborn expert in this row, at the point `start`."""
        X, A, inverse = state
        X[row] = start
        A.restart(row)
        inverse.restart(row)


# Each kind of expert that has a form in floats. All are made with the arguments of `FixedStep`.
FLOAT_EXPERTS: dict[type, Any] = {
    OGD: FixedStep,
    OGDAnytime: AnytimeStep,
    OGDStronglyConvex: StronglyConvexStep,
    ONS: NewtonStep,
}
