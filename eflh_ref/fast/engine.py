"""Algorithms 1 to 3 in NumPy: fast, in floating point, and apart from the reference.

Each level owns four rows of one array. A lifespan is four periods, so a row falls free exactly when
the level next needs one. Weights are kept as logarithms, and a free row's is −∞.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpq

from ..arithmetic.exact import to_float, to_numpy
from ..errors import InputError
from ..learner.choices import (
    OGD,
    ONS,
    Basic,
    ExpConcave,
    Full,
    Levelled,
    OGDAnytime,
    OGDStronglyConvex,
)
from ..learner.learner import ExpertState
from ..learner.setup import Setup
from ..paper.experts import newton_beta
from .domains import Array, FloatSimplex, float_domain
from .losses import FloatLoss


class Engine:
    """`predict` and `update`, as on the reference. It does not check its losses."""

    def __init__(self, setup: Setup, dtype: Any = np.float64) -> None:
        algorithm, self.expert, T = setup.algorithm, setup.expert, setup.horizon
        if not isinstance(algorithm, Basic | Full | ExpConcave):
            raise InputError(f"the NumPy engine has no baselines, such as {algorithm.name}")
        self.basic, self.exponential = (
            isinstance(algorithm, Basic),
            isinstance(algorithm, ExpConcave),
        )
        if isinstance(algorithm, Levelled):
            periods = algorithm.lengths(T)
        else:
            periods = {k: 2 ** (2**k - 1) for k in range(T.bit_length().bit_length())}
        self.levels, self.periods = list(periods), list(periods.values())
        self.domain, self.start = (
            float_domain(setup.domain, dtype),
            to_numpy(setup.start, dtype),
        )
        self.D_over_G = to_float(setup.D / setup.G)

        roots = [float(gmpy2.rec_sqrt(4 * h if self.basic else h)) for h in self.periods]
        rates = np.minimum(0.5, math.sqrt(math.log(T)) * np.repeat(roots, 4))
        self.first_log_w = np.log(rates).tolist()  # of η·G·D, since a common factor cancels
        self.eta = (rates * to_float(1 / (setup.G * setup.D))).astype(dtype)
        self.alpha = to_float(getattr(algorithm, "alpha", 0))
        self.fixed_steps = (self.D_over_G * np.repeat(roots, 4)).astype(dtype)

        rows = 4 * len(periods)
        self.X = np.tile(self.start, (rows, 1))
        self.log_w, self.ones = np.full(rows, -np.inf, dtype), np.ones(rows, dtype)
        self.born = np.ones(rows, np.int64)
        self.A: Array | None = None
        if isinstance(self.expert, ONS):
            beta = newton_beta(setup.G, setup.D, self.expert.alpha)
            self.beta = to_float(beta)
            scale, identity = (
                to_float(1 / (beta * setup.D) ** 2),
                np.eye(len(self.start), dtype=dtype),
            )
            self.first_A, self.first_inverse = identity * scale, identity / scale
            self.A = np.tile(self.first_A, (rows, 1, 1))
            self.inverse = np.tile(self.first_inverse, (rows, 1, 1))
        self.t = 0
        self._next_round()

    def predict(self) -> Array:
        return self.x

    def update(self, loss: FloatLoss) -> None:
        own_losses, slopes = loss.values_and_slopes(self.X)
        lead = loss.values_and_slopes(self.x)[0] - own_losses
        self.log_w += self.alpha * lead if self.exponential else np.log1p(self.eta * lead)
        if self.A is None:
            self.X = self.domain.project(self.X - loss.gradients(self.X, slopes, self._steps()))
        else:
            self._newton_steps(self.A, loss.gradients(self.X, slopes, self.ones))
        self._next_round()

    def _steps(self) -> Any:
        if isinstance(self.expert, OGD):
            return self.fixed_steps
        ages = (self.t + 1 - self.born).astype(self.X.dtype)
        if isinstance(self.expert, OGDAnytime):
            return self.D_over_G / np.sqrt(ages)
        if isinstance(self.expert, OGDStronglyConvex):
            return to_float(1 / self.expert.lambda_) / ages
        raise InputError("the NumPy engine runs only the built-in experts")

    def _newton_steps(self, A: Array, G: Array) -> None:
        A += G[:, :, None] * G[:, None, :]
        # Sherman and Morrison's formula keeps A⁻¹ in d² steps, where solving would take d³.
        before = (self.inverse @ G[:, :, None])[:, :, 0]
        after = before / (1 + np.vecdot(G, before))[:, None]
        self.inverse -= before[:, :, None] * after[:, None, :]
        Y = self.X - after / self.beta
        if isinstance(self.domain, FloatSimplex):  # if no bound is met, only the sum is at stake
            level = self.inverse.sum(axis=2)
            Y -= level * ((Y.sum(axis=1) - 1) / level.sum(axis=1))[:, None]
            outside = (Y < 0).any(axis=1)
        else:
            outside = (self.domain.project(Y) != Y).any(axis=1)
        if Y.shape[1] > 1 and len(rows := np.flatnonzero(outside & (self.log_w > -np.inf))):
            X = self.X[rows]
            Y[rows] = X + self.domain.newton_steps(X, G[rows] / self.beta, A[rows])
        self.X = self.domain.project(Y)

    def _next_round(self) -> None:
        self.t = t = self.t + 1
        clock, log_w = t if self.basic else t - 1, self.log_w
        due = [4 * n + clock // h % 4 for n, h in enumerate(self.periods) if not clock % h]
        for row in due:
            log_w[row] = -np.inf
        births = due[-1:] if self.basic or (self.exponential and t > 1) else due
        if self.exponential and t > 1:
            log_w -= np.logaddexp.reduce(log_w) - (math.log1p(-1 / t) if births else 0)
        for row in births:
            self.X[row], self.born[row] = self.start, t
            log_w[row] = -math.log(t) if self.exponential else self.first_log_w[row]
            if self.A is not None:
                self.A[row], self.inverse[row] = self.first_A, self.first_inverse
        # The potential argument keeps every weight below the number of births, and a young expert
        # keeps their sum away from 0, so exp needs no shift.
        self.w = np.exp(log_w)
        self.x: Array = self.w.dot(self.X) / self.w.dot(self.ones)

    def experts(self) -> Sequence[ExpertState]:
        return _Experts(self)


class _Experts(Sequence[ExpertState]):
    """One round's experts. They become rationals only if someone looks at them."""

    def __init__(self, engine: Engine) -> None:
        self._rows = rows = np.flatnonzero(engine.log_w > -np.inf)
        self._levels, self._periods = engine.levels, engine.periods
        self._born, self._w, self._X = engine.born[rows], engine.w[rows], engine.X[rows]

    @cached_property
    def _states(self) -> list[ExpertState]:
        parts = (self._rows // 4, self._born, self._w / self._w.sum(), self._X)
        return sorted(
            ExpertState(born, self._levels[n], 4 * self._periods[n], mpq(share), tuple(map(mpq, x)))
            for n, born, share, x in zip(*(part.tolist() for part in parts))
        )

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, place: Any) -> Any:
        return self._states[place]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self._states == list(other)

    def __repr__(self) -> str:
        return repr(self._states)
