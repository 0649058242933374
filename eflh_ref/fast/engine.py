"""Algorithms 1 to 3 in NumPy: fast, in floating point, and apart from the reference.

The experts are the rows of one array, and each level owns four of its rows. An expert lives for
four of its level's periods, so a row falls free exactly when the level next needs one. Weights are
kept as logarithms, and that of a free row is −∞.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, count
from typing import Any

import gmpy2
import numpy as np

from ..arithmetic.exact import from_float, to_numpy
from ..arithmetic.formatting import brief
from ..errors import InputError
from ..learner.learner import ExpertState
from ..learner.setup import Setup
from .domains import Array, float_domain
from .experts import FLOAT_EXPERTS, State
from .losses import BatchLoss
from .ranges import ADVICE, as_float

_ROWS_PER_LEVEL = 4


class Engine:
    """Plays the setup's algorithm, which is `Basic`, `Full` or `ExpConcave`, in floats of `dtype`.

    It does not check its losses. A round replaces arrays and changes none, and does so only once
    it has succeeded. So a failed round leaves no trace, and a shallow copy is independent.
    """

    def __init__(self, setup: Setup, dtype: Any = np.float64) -> None:
        algorithm: Any = setup.algorithm
        T = setup.horizon
        schedule = algorithm.schedule(T)
        first_lives = schedule.first_lives(T)
        self._is_algorithm_3 = algorithm.needs_curvature
        self._one_birth_a_round = schedule.one_birth_a_round
        self._levels = [life.level for life in first_lives]
        self._periods = [life.lifespan // _ROWS_PER_LEVEL for life in first_lives]
        # Algorithm 1's births are at the multiples of a period, and the others' one round later.
        self._delay = first_lives[0].born % self._periods[0]

        lengths = [life.l for life in first_lives]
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
        if self._is_algorithm_3:
            self._alpha = np.full(len(rates), as_float(algorithm.alpha, "alpha"), dtype)
        else:
            self._eta = (rates * as_float(1 / (setup.G * setup.D), "1/(G·D)")).astype(dtype)

        try:
            domain = float_domain(setup.domain, dtype)
            start = to_numpy(setup.start, dtype)
        except InputError as error:
            raise InputError(f"in the domain, {error}; {ADVICE}") from None
        self._experts = FLOAT_EXPERTS[type(setup.expert)](setup, domain, inverse_roots, dtype)
        self._start, self._warm_start = start, setup.warm_start

        rows = len(rates)
        self._ones = np.ones(rows, dtype)
        self._origin = np.zeros_like(start)
        self._born = [0] * rows  # Each row's round of birth, or 0 if it is free.
        self._mean: Array = start
        state = self._experts.first_state(np.tile(start, (rows, 1)))
        self._begin_round(1, state, np.full(rows, -np.inf, dtype))

    def predict(self) -> Array:
        """The play of the current round. The array is the engine's own, so do not change it."""
        return self._play

    def points_to_evaluate(self) -> tuple[Array, Iterable[int]]:
        """The points that `update` gives its loss, and the rows among them that matter.

        The other rows are free, or their experts die with this round.
        """
        born = self._born.copy()
        for row in self._rows_due(self.t + 1):
            born[row] = 0
        return self._state[0], compress(count(), born)

    def update(self, loss: BatchLoss) -> Any:
        """Finish the round: reweigh the experts, and let each take its step.

        Returns the loss of the play.
        """
        play_loss = loss.value(self._mean)
        expert_losses, work = loss.values(self._state[0])
        leads = play_loss - expert_losses
        if self._is_algorithm_3:
            if not math.isfinite(leads.dot(self._ones)):  # −∞ would pass for a weight of 0.
                raise FloatingPointError
            log_w = self._log_w + self._alpha * leads
        else:
            log_w = self._log_w + np.log1p(self._eta * leads)
        state = self._experts.after(self._state, loss, work, self._born)
        self._begin_round(self.t + 1, state, log_w)
        return play_loss

    def _rows_due(self, t: int) -> list[int]:
        """For each level whose period ends before round t, the row of its oldest expert."""
        clock = t - self._delay
        rows = []
        for n, period in enumerate(self._periods):
            if clock % period == 0:
                rows.append(_ROWS_PER_LEVEL * n + clock // period % _ROWS_PER_LEVEL)
        return rows

    def _begin_round(self, t: int, state: State, log_w: Array) -> None:
        """Prune, add the newborn, and take the weighted mean. It takes over the given arrays."""
        born = self._born.copy()
        due = self._rows_due(t)
        for row in due:
            log_w[row] = -np.inf
            born[row] = 0
        births = due[-1:] if self._one_birth_a_round and t > 1 else due
        if self._is_algorithm_3 and t > 1:
            # The survivors' weights are to sum to 1, less the newborn's 1/t.
            log_total = math.log1p(-1 / t) if births else 0
            log_w -= np.logaddexp.reduce(log_w) - log_total
        start = self._mean if self._warm_start else self._start
        for row in births:
            born[row] = t
            log_w[row] = -math.log(t) if self._is_algorithm_3 else self._first_log_w[row]
            self._experts.restart(state, row, start)

        # The potential argument keeps every weight below the number of births, and a young expert
        # keeps their sum away from 0, so exp needs no shift.
        w = np.exp(log_w)
        mean = w.dot(state[0]) / w.dot(self._ones)
        if mean.dot(self._origin) != 0:  # This finds any overflow, since 0·∞ is NaN.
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


@dataclass(eq=False, repr=False)
class LiveExperts(Sequence[ExpertState]):
    """One round's experts, from an engine's arrays. They become rationals only when read."""

    _levels: list[int]
    _periods: list[int]
    _born: list[int]
    _w: Array
    _X: Array

    def in_floats(self) -> list[tuple[int, int, int, float, Array]]:
        """The fields of each `ExpertState`, in floats, ordered by birth and then by level."""
        rows = np.flatnonzero(self._born)
        shares = self._w[rows] / self._w[rows].sum()
        found = []
        for row, share in zip(rows.tolist(), shares.tolist()):
            n = row // _ROWS_PER_LEVEL
            lifespan = 4 * self._periods[n]
            x = self._X[row].copy()
            found.append((self._born[row], self._levels[n], lifespan, share, x))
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
        return len(self._born) - self._born.count(0)

    def __getitem__(self, place: Any) -> Any:
        return self._states[place]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self._states == list(other)

    def __repr__(self) -> str:
        return repr(self._states)
