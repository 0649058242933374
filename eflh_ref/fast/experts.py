"""The built-in experts in floating point, all of a learner's at once.

Their state is a tuple of arrays, each with one row for each expert. The first array holds their
points. A step returns new arrays, and leaves the old ones unchanged.
"""

from typing import Any, TypeAlias

import numpy as np

from ..learner.choices import OGD, OGDAnytime
from ..learner.setup import Setup
from ..paper.experts import newton_beta
from .domains import Array, FloatDomain, FloatSimplex
from .losses import BatchLoss
from .ranges import as_float

State: TypeAlias = tuple[Array, ...]


class GradientDescent:
    """Projected gradient descent, x ← Π(x − size·g), with the step size of the setup's expert.

    `inverse_roots` has 1/√l for each row, where l is the length that its expert is tuned to.
    """

    def __init__(
        self, setup: Setup, domain: FloatDomain, start: Array, inverse_roots: Array
    ) -> None:
        self.newborn: State = (start,)
        self._domain = domain
        self._kind = type(setup.expert)
        if self._kind is OGD or self._kind is OGDAnytime:
            self._unit = as_float(setup.D / setup.G, "the step size D/G")
        else:
            self._unit = as_float(1 / setup.expert.lambda_, "the step size 1/lambda")
        self._fixed_sizes = (self._unit * inverse_roots).astype(start.dtype)

    def after(self, state: State, loss: BatchLoss, slopes: Any, t: int, born: Array) -> State:
        """The state after round t. `born` has each row's round of birth, or 0 if it is free."""
        (X,) = state
        if self._kind is OGD:
            sizes = self._fixed_sizes
        else:
            ages = (t + 1 - born).astype(X.dtype)
            sizes = self._unit / (np.sqrt(ages) if self._kind is OGDAnytime else ages)
        return (self._domain.project(X - loss.gradients(X, slopes, sizes)),)


class NewtonStep:
    """The Online Newton Step: A ← A + g·gᵀ, and then x ← Π(x − A⁻¹g/β) in the norm of A.

    Its state is the points, the matrices A, and their inverses.
    """

    def __init__(self, setup: Setup, domain: FloatDomain, start: Array) -> None:
        beta = newton_beta(setup.G, setup.D, setup.expert.alpha)
        scale = as_float(1 / (beta * setup.D) ** 2, "ONS's first matrix 1/(β·D)²")
        identity = np.eye(len(start), dtype=start.dtype)
        self.newborn: State = (start, identity * scale, identity / scale)
        self._domain = domain
        self._beta = as_float(beta, "ONS's β")

    def after(self, state: State, loss: BatchLoss, slopes: Any, t: int, born: Array) -> State:
        """The state after round t. `born` has each row's round of birth, or 0 if it is free."""
        X, old_A, old_inverse = state
        gradients = loss.gradients(X, slopes, np.ones(len(X), X.dtype))
        A = _outer_products(gradients, gradients)
        A += old_A
        # Sherman and Morrison's formula updates A⁻¹ in d² steps, where solving would take d³.
        old_steps = (old_inverse @ gradients[:, :, None])[:, :, 0]
        steps = old_steps / (1 + np.vecdot(gradients, old_steps))[:, None]  # Each is A⁻¹g.
        inverse = _outer_products(-old_steps, steps)
        inverse += old_inverse

        Y = X - steps / self._beta
        if isinstance(self._domain, FloatSimplex):
            # Project on the plane where the coordinates sum to 1. Often that is enough.
            normals = inverse.sum(axis=2)
            Y -= normals * ((Y.sum(axis=1) - 1) / normals.sum(axis=1))[:, None]
            is_outside = (Y < 0).any(axis=1)
        else:
            is_outside = (self._domain.project(Y) != Y).any(axis=1)
        rows = np.flatnonzero(is_outside & (born > 0))
        if len(rows) and X.shape[1] > 1:  # In one dimension, every norm has the same projection.
            moves = self._domain.newton_steps(X[rows], gradients[rows] / self._beta, A[rows])
            Y[rows] = X[rows] + moves
        return self._domain.project(Y), A, inverse


def _outer_products(U: Array, V: Array) -> Array:
    """The matrix u·vᵀ for each row u of U, with the same row v of V."""
    products: Array = np.einsum("ni,nj->nij", U, V)
    return products
