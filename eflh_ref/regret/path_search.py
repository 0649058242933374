"""A floating-point search for the best comparators of a given path length. It only proposes.

It is a barrier method. Each |r| becomes the least of s − τ·ln(s² − r²), which is smooth, and τ
falls step by step. A round touches only its neighbours, so a Newton step is linear in T.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arithmetic.exact import to_float, to_numpy
from ..arithmetic.vectors import scaled
from ..fast.domains import Array, FloatBall, FloatSimplex
from ..setting.domains import Domain
from .frame import frame_of
from .polynomials import Polynomial
from .search import derivatives, terms_in

_SHRINK, _STAGES, _NEWTON_STEPS = 0.2, 17, 60
_LEAST_BUDGET = 1e-6  # of the domain's size: shorter moves would drown in rounding


class Proposal(NamedTuple):
    """In the domain's frame. `gap` estimates the width of the enclosure that it leads to."""

    gap: float
    loss: float  # less that of the frame's origin in the polynomial parts
    points: Array
    prices: Array  # of each move's coordinates: the dual point
    slopes: Array  # of each round's directional part


class PathSearch:
    """Round t's loss is A·‖z‖² + b·z + φ(row·z + offset), and z moves along the columns of B."""

    def __init__(
        self, parts: Sequence[tuple[Polynomial, Any]], domain: Domain, budget: Any
    ) -> None:
        self.frame = origin, unit, self.K = frame_of(domain)
        d = domain.dimension
        self.budget = max(to_float(budget / unit), _LEAST_BUDGET)
        self.A = to_numpy([F.A * unit**2 for F, _ in parts])
        self.b = to_numpy([scaled(unit, F.gradient(origin)) for F, _ in parts])
        names = np.array([f.name if f else "" for _, f in parts], str)
        terms = terms_in(self.frame, [f for _, f in parts if f])
        self.rows, self.offsets = np.zeros_like(self.b), np.zeros_like(self.A)
        self.rows[names != ""], self.offsets[names != ""] = terms.rows, terms.offsets
        self.kinds = {name: names == name for name in set(names.tolist()) - {""}}
        self.B = np.eye(d)
        if isinstance(self.K, FloatSimplex):
            self.B = self.B[:, :-1] - self.B[:, -1:]
        elif not isinstance(self.K, FloatBall):
            self.B = self.B[:, self.K.lower < self.K.upper]
        self.moves = self.B.any(axis=1)

    def losses(self, Z: Array, tau: float) -> tuple[Any, Array, Array, Array]:
        """The smoothed total, each round's gradient, and each φ′ and φ″."""
        u = np.vecdot(self.rows, Z) + self.offsets
        total, first, second = (self.A @ np.vecdot(Z, Z) + (self.b * Z).sum(), 0 * u, 0 * u)
        for name, where in self.kinds.items():
            r = u[where]
            if name == "absolute":
                s = tau + (R := np.hypot(tau, r))
                value, first[where], second[where] = s - tau * np.log(s), r / s, tau / (s * R)
            else:
                first[where], second[where] = derivatives(name, r, r)
                logistic = name == "logistic"
                value = (
                    r * r if name == "squared" else np.logaddexp(0, -r) if logistic else -np.log(r)
                )
            total += value.sum()
        return total, 2 * self.A[:, None] * Z + self.b + first[:, None] * self.rows, first, second

    def room(self, Z: Array) -> Array:
        """What the domain's barrier takes the logarithm of."""
        if isinstance(self.K, FloatBall):
            return np.asarray(self.K.radius**2 - np.vecdot(Z, Z))[:, None]
        if isinstance(self.K, FloatSimplex):
            return Z
        return np.where(self.moves, (self.K.upper - Z) * (Z - self.K.lower), 1)

    def allowances(self, delta: Array, tau: float) -> tuple[float, Array]:
        """The price μ of the budget, and each move's share s > |δ| of it."""
        nu = self.budget / (2 * delta.size)  # τ/μ. Newton's method comes down to it.
        for _ in range(100):
            R = np.hypot(nu, delta)
            fall = ((nu + R).sum() - self.budget) / (1 + nu / R).sum()
            if not 1e-12 * nu < fall < nu:
                break
            nu -= fall
        return tau / nu, nu + R

    def barrier(self, Z: Array, tau: float) -> float:
        delta, room = np.diff(Z, axis=0), self.room(Z)
        if room.min() <= 0 or np.abs(delta).sum() >= self.budget:
            return np.inf
        mu, s = self.allowances(delta, tau)
        return float(self.losses(Z, tau)[0] - tau * (np.log(room).sum() + np.log(s / mu).sum()))

    def newton(self, Z: Array, tau: float) -> tuple[float, Array, Array, Array]:
        """The squared decrement, the step, and the prices and slopes that the step leads to."""
        _, g, first, second = self.losses(Z, tau)
        eye, room = np.eye(Z.shape[1]), self.room(Z)
        H = 2 * self.A[:, None, None] * eye + second[:, None, None] * _squares(self.rows)
        push = -1 / Z if isinstance(self.K, FloatSimplex) else 2 * Z / room
        H += tau * (_squares(push) if isinstance(self.K, FloatBall) else push[:, None] ** 2 * eye)
        if not isinstance(self.K, FloatSimplex):
            H += (2 * tau / room)[:, None] * eye
        delta = np.diff(Z, axis=0)
        mu, s = self.allowances(delta, tau)
        R = np.hypot(tau, mu * delta)
        prices, stiffness, v = mu * delta / s, mu * tau / (s * R), mu * delta / R
        # The budget adds v·vᵀ/c to the Hessian, which Sherman and Morrison's formula takes in.
        c, g, B = (tau * s / (mu * R)).sum(), g + tau * push + tilts(prices), self.B
        right = np.stack([-g @ B, tilts(v) @ B], axis=2)
        solved = B @ _along_the_chain(B.T @ H @ B, B.T @ (stiffness[:, :, None] * B), right)
        plain, answer = ((v * np.diff(solved[:, :, n], axis=0)).sum() for n in (0, 1))
        dearer = plain / (c + answer)
        step = solved[:, :, 0] - dearer * solved[:, :, 1]
        prices += stiffness * np.diff(step, axis=0) + dearer * v
        return -(g * step).sum() / tau, step, prices, first + second * np.vecdot(self.rows, step)

    def proposals(self) -> Iterator[Proposal]:
        """One for each τ."""
        Z = self.K.project(np.zeros_like(self.b))
        tau = float(np.abs(self.losses(Z, 1e-100)[1] @ self.B).mean()) + 1e-100
        for _ in range(_STAGES):
            for _ in range(_NEWTON_STEPS):
                decrement, step, prices, slopes = self.newton(Z, tau)
                length, now = 1.0, self.barrier(Z, tau)
                while length > 1e-9 and not (
                    self.barrier(Z + length * step, tau) <= now - length * decrement * tau / 10
                ):
                    length /= 2
                Z = Z + length * step if length > 1e-9 else Z
                if decrement < 0.01 or length <= 1e-9:
                    break
            yield self._proposal(Z, prices * self.moves, slopes)
            tau *= _SHRINK

    def _proposal(self, Z: Array, prices: Array, ahead: Array) -> Proposal:
        loss, g, first, _ = self.losses(Z, 1e-100)
        kinks = self.kinds.get("absolute", np.zeros(len(Z), bool))
        slopes = np.where(kinks, np.clip(ahead, -1, 1), first)
        g = g + (slopes - first)[:, None] * self.rows + tilts(prices)
        gap = (first - slopes) @ (np.vecdot(self.rows, Z) + self.offsets)
        gap += np.abs(prices).max() * self.budget - (prices * np.diff(Z, axis=0)).sum()
        return Proposal(gap + (np.vecdot(g, Z) - self.K.least(g)).sum(), loss, Z, prices, slopes)


def tilts(prices: Array) -> Array:
    """Σ price_t·(z_(t+1) − z_t), as a gradient in each z_t."""
    edge = np.zeros_like(prices[:1])
    return -np.diff(np.concatenate([edge, prices, edge]), axis=0)


def _squares(rows: Array) -> Any:
    return rows[:, :, None] * rows[:, None, :]


def _along_the_chain(H: Array, springs: Array, right: Array) -> Array:
    """Solve with the blocks H, joined in a row by springs. Stiff springs cancel nowhere."""
    k, both = H.shape[1], np.concatenate([H, right], axis=2)
    shares = []
    for t, spring in enumerate(springs):
        shares.append(np.linalg.solve(both[t, :, :k] + spring, both[t]))
        both[t + 1] += spring @ shares[-1]
    steps = [np.linalg.solve(both[-1, :, :k], both[-1, :, k:])]
    for share in reversed(shares):
        steps.append(steps[-1] + share[:, k:] - share[:, :k] @ steps[-1])
    return np.array(steps[::-1])
