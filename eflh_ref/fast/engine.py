"""Algorithms 1 to 3 in NumPy: fast, in floating point, and apart from the reference.

The experts are the rows of one array, and each level owns four of its rows. An expert lives for
four of its level's periods, so a row falls free exactly when the level next needs one. Weights are
kept as logarithms, and that of a free row is −∞.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import gmpy2
import numpy as np

from ..arithmetic.exact import from_float, to_numpy
from ..arithmetic.rationals import brief
from ..errors import InputError
from ..learner.choices import ONS, Basic, ExpConcave, Levelled
from ..learner.learner import ExpertState
from ..learner.setup import Setup
from ..paper.lifespans import period
from .domains import Array, float_domain
from .experts import GradientDescent, NewtonStep, State
from .losses import BatchLoss
from .ranges import ADVICE, as_float

_ROWS_PER_LEVEL = 4


class Engine:
    """Plays the setup's algorithm, which is `Basic`, `Full` or `ExpConcave`, in floats of `dtype`.

    It does not check its losses. A round replaces arrays and changes none, and does so only once
    it has succeeded. So a failed round leaves no trace, and a shallow copy is independent.
    """

    def __init__(self, setup: Setup, dtype: Any = np.float64) -> None:
        algorithm, T = setup.algorithm, setup.horizon
        self._is_algorithm_1 = isinstance(algorithm, Basic)
        self._is_algorithm_3 = isinstance(algorithm, ExpConcave)
        if isinstance(algorithm, Levelled):
            periods = algorithm.lengths(T)
        else:
            periods = {k: period(k) for k in range(T.bit_length().bit_length())}
        self._levels = list(periods)
        self._periods = list(periods.values())

        # Algorithm 1 tunes an expert to its lifespan, and the others to its period.
        lengths = [4 * h if self._is_algorithm_1 else h for h in self._periods]
        binary64 = gmpy2.context()  # The lengths may be too large for floats.
        inverse_roots = np.repeat([float(binary64.rec_sqrt(l)) for l in lengths], _ROWS_PER_LEVEL)
        if not inverse_roots.all():
            raise InputError(
                f"horizon = {brief(T, 3)} is too large for floating point; "
                "give one below 1e600, or use the exact engine"
            )
        rates = np.minimum(0.5, math.sqrt(math.log(T)) * inverse_roots)  # Each is η·G·D.
        # The first weight is η, but a factor that all weights share changes no play.
        self._first_log_w = np.log(rates).tolist()
        if isinstance(algorithm, ExpConcave):
            self._alpha = as_float(algorithm.alpha, "alpha")
        else:
            self._eta = (rates * as_float(1 / (setup.G * setup.D), "1/(G·D)")).astype(dtype)

        try:
            domain = float_domain(setup.domain, dtype)
            start = to_numpy(setup.start, dtype)
        except InputError as error:
            raise InputError(f"in the domain, {error}; {ADVICE}") from None
        self._experts: GradientDescent | NewtonStep
        if isinstance(setup.expert, ONS):
            self._experts = NewtonStep(setup, domain, start)
        else:
            self._experts = GradientDescent(setup, domain, start, inverse_roots)

        rows = len(rates)
        self._ones = np.ones(rows, dtype)
        self._born = np.zeros(rows, np.int64)  # It is 0 for a free row.
        state = tuple(np.repeat(part[None], rows, axis=0) for part in self._experts.newborn)
        self._begin_round(1, state, np.full(rows, -np.inf, dtype))

    def predict(self) -> Array:
        """The play of the current round. The array is the engine's own, so do not change it."""
        return self._play

    def points_to_evaluate(self) -> tuple[Array, list[int]]:
        """The points that `update` gives its loss, and the rows among them that matter.

        The other rows are free, or their experts die with this round.
        """
        is_needed = self._born > 0
        is_needed[self._rows_due(self.t + 1)] = False
        return self._state[0], is_needed.nonzero()[0].tolist()

    def update(self, loss: BatchLoss) -> Any:
        """Finish the round: reweigh the experts, and let each take its step.

        Returns the loss of the play.
        """
        play_loss = loss.value(self._mean)
        expert_losses, slopes = loss.values_and_slopes(self._state[0])
        leads = play_loss - expert_losses
        if self._is_algorithm_3:
            log_w = self._log_w + self._alpha * leads
        else:
            log_w = self._log_w + np.log1p(self._eta * leads)
        state = self._experts.after(self._state, loss, slopes, self.t, self._born)
        self._begin_round(self.t + 1, state, log_w)
        return play_loss

    def _rows_due(self, t: int) -> list[int]:
        """For each level whose period ends before round t, the row of its oldest expert."""
        clock = t if self._is_algorithm_1 else t - 1
        return [
            _ROWS_PER_LEVEL * n + clock // h % _ROWS_PER_LEVEL
            for n, h in enumerate(self._periods)
            if clock % h == 0
        ]

    def _begin_round(self, t: int, state: State, log_w: Array) -> None:
        """Prune, add the newborn, and take the weighted mean. It takes over the given arrays."""
        born = self._born.copy()
        due = self._rows_due(t)
        for row in due:
            log_w[row] = -np.inf
            born[row] = 0
        rescales = self._is_algorithm_3 and t > 1
        # Algorithm 1, and Algorithm 3 after round 1, add an expert only at the largest level due.
        births = due[-1:] if self._is_algorithm_1 or rescales else due
        if rescales:  # The survivors' weights are to sum to 1, less the newborn's 1/t.
            log_total = math.log1p(-1 / t) if births else 0
            log_w -= np.logaddexp.reduce(log_w) - log_total
        for row in births:
            born[row] = t
            log_w[row] = -math.log(t) if self._is_algorithm_3 else self._first_log_w[row]
            for part, first in zip(state, self._experts.newborn):
                part[row] = first

        # The potential argument keeps every weight below the number of births, and a young expert
        # keeps their sum away from 0, so exp needs no shift.
        w = np.exp(log_w)
        mean = w.dot(state[0]) / w.dot(self._ones)
        if np.count_nonzero(np.isfinite(mean)) < len(mean):  # BLAS may not report an overflow.
            raise FloatingPointError
        self._play = self._play_for(mean)
        self.t = t
        self._state, self._born, self._log_w, self._w, self._mean = state, born, log_w, w, mean

    def _play_for(self, mean: Array) -> Array:
        """The play, given the experts' weighted mean."""
        return mean

    def experts(self) -> "LiveExperts":
        """The experts of the current round."""
        return LiveExperts(self._levels, self._periods, self._born, self._w, self._state[0])


class LiveExperts(Sequence[ExpertState]):
    """One round's experts, from an engine's arrays. They become rationals only when read."""

    def __init__(
        self, levels: list[int], periods: list[int], born: Array, w: Array, X: Array
    ) -> None:
        self._levels = levels
        self._periods = periods
        self._born = born
        self._w = w
        self._X = X

    def in_floats(self) -> list[tuple[int, int, int, float, Array]]:
        """The fields of each `ExpertState`, in floats, ordered by birth and then by level."""
        rows = np.flatnonzero(self._born)
        shares = self._w[rows] / self._w[rows].sum()
        found = []
        for row, share in zip(rows.tolist(), shares.tolist()):
            n = row // _ROWS_PER_LEVEL
            lifespan = 4 * self._periods[n]
            x = self._X[row].copy()
            found.append((int(self._born[row]), self._levels[n], lifespan, share, x))
        return sorted(found, key=lambda fields: fields[:2])

    @cached_property
    def _states(self) -> list[ExpertState]:
        return [
            ExpertState(
                born, level, lifespan, from_float(share), tuple(map(from_float, x.tolist()))
            )
            for born, level, lifespan, share, x in self.in_floats()
        ]

    def __len__(self) -> int:
        return int(np.count_nonzero(self._born))

    def __getitem__(self, place: Any) -> Any:
        return self._states[place]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self._states == list(other)

    def __repr__(self) -> str:
        return repr(self._states)
