"""A search in floats for the best path within a budget. It only proposes, and proves nothing.

It minimises Σ loss_t(z_t) over points z_t of the domain whose moves δ = z_(t+1) − z_t have
Σ|δ| <= budget, summed over all rounds and coordinates. It is an interior-point method: each
constraint becomes a barrier, −τ times the logarithm of its slack, and Newton's method follows the
minimiser as τ falls toward 0. There are three kinds of barrier.

- The domain's keeps each z_t inside.
- The budget's gives each δ an allowance s > |δ|, with Σ s = budget, and is −τ·Σ ln(s² − δ²). If μ
  is the multiplier of Σ s = budget and ν = τ/μ, the best allowances are s = ν + √(ν² + δ²). This
  barrier's derivative in δ is μ·δ/s: the move's *price*, which `path_budget` certifies with.
- An absolute loss |u| becomes the least of s − τ·ln(s² − u²), which is at s = τ + √(τ² + u²).

A round is coupled only to its neighbours, and through μ. So a Newton step costs O(T).
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..fast.domains import Array, FloatBall, FloatDomain, FloatSimplex
from .float_losses import FloatRounds
from .normalized import check_finite

_STAGES = 17  # values of τ
_TAU_FACTOR = 0.2  # from one stage to the next
_MAX_NEWTON_STEPS = 60  # in one stage
_LEAST_BUDGET = 1e-6  # shorter moves would be lost in rounding
_LEAST_STEP = 1e-9  # as a part of the Newton step
_NEARLY_ZERO = 1e-100  # as τ, it gives the losses without smoothing


class PathProposal(NamedTuple):
    """A path and its prices, in the coordinates and the scale of `FloatRounds`."""

    width: float  # an estimate, of the enclosure that it leads to
    loss: float  # the path's total, without the rounds' constants
    points: Array  # a row for each round
    prices: Array  # a row for each move
    slopes: Array  # φ′ of each round's term


class _Losses(NamedTuple):
    """The smoothed losses along a path: their total, and each round's gradient, φ′ and φ″."""

    total: Any
    gradients: Array
    slopes: Array
    curvatures: Array


class _NewtonStep(NamedTuple):
    """A change to the whole path, with the prices and slopes that are predicted after it."""

    change: Array
    decrement: float  # the squared Newton decrement, which is near 0 at the minimiser
    prices: Array
    slopes: Array


class PathSearch:
    """The search for one game and one budget. A path Z has a row for each round."""

    def __init__(self, rounds: FloatRounds, budget: float) -> None:
        self._domain = rounds.domain.floats
        self._budget = max(budget, _LEAST_BUDGET)
        self._A = rounds.A
        self._b = rounds.b
        self._terms = rounds.term_of_each_round
        self._basis = _directions_of_movement(self._domain, rounds.b.shape[1])
        self._can_move = self._basis.any(axis=1)

    def proposals(self) -> Iterator[PathProposal]:
        """One proposal for each τ, starting from the path that stays in the middle."""
        Z = self._domain.project(np.zeros_like(self._b))
        gradients = self._losses(Z, _NEARLY_ZERO).gradients
        tau = float(np.abs(gradients @ self._basis).mean()) + _NEARLY_ZERO
        for _ in range(_STAGES):
            for _ in range(_MAX_NEWTON_STEPS):
                step = self._newton_step(Z, tau)
                length = self._step_length(Z, step, tau)
                Z = Z + length * step.change
                if step.decrement < 0.01 or not length:
                    break
            yield self._proposal(Z, step)
            tau *= _TAU_FACTOR

    def _arguments(self, Z: Array) -> Any:
        """The argument u of each round's term."""
        return np.vecdot(self._terms.rows, Z) + self._terms.offsets

    def _losses(self, Z: Array, tau: float) -> _Losses:
        """The losses along the path, with their kinks smoothed by τ."""
        arguments = self._arguments(Z)
        values, slopes, curvatures = self._terms.at(arguments)
        kinks = self._terms.has_kink
        values[kinks], slopes[kinks], curvatures[kinks] = _smoothed(arguments[kinks], tau)
        total = self._A @ np.vecdot(Z, Z) + (self._b * Z).sum() + values.sum()
        gradients = 2 * self._A[:, None] * Z + self._b + slopes[:, None] * self._terms.rows
        return _Losses(total, gradients, slopes, curvatures)

    def _slacks(self, Z: Array) -> Array:
        """For each round, numbers that are all positive just when z_t is inside the domain."""
        if isinstance(self._domain, FloatBall):
            return np.asarray(self._domain.radius**2 - np.vecdot(Z, Z))[:, None]
        if isinstance(self._domain, FloatSimplex):
            return Z
        return np.where(self._can_move, (self._domain.upper - Z) * (Z - self._domain.lower), 1)

    def _domain_barrier(self, Z: Array) -> tuple[Array, Array]:
        """Each round's gradient and Hessian of −Σ ln(slack). A box or a ball is centred at 0."""
        identity = np.eye(Z.shape[1])
        if isinstance(self._domain, FloatSimplex):
            gradients = -1 / Z
            return gradients, gradients[:, None] ** 2 * identity
        slacks = self._slacks(Z)
        gradients = 2 * Z / slacks
        hessians = (2 / slacks)[:, None] * identity
        if isinstance(self._domain, FloatBall):
            return gradients, hessians + _outer_products(gradients)
        return gradients, hessians + gradients[:, None] ** 2 * identity

    def _allowances(self, moves: Array, tau: float) -> tuple[float, Array]:
        """The budget's multiplier μ, and the allowances s = ν + √(ν² + δ²) that add up to it."""
        # Σ s is convex and increasing in ν, so Newton's method comes down to the root from above.
        nu = self._budget / (2 * moves.size)
        for _ in range(100):
            root = np.hypot(nu, moves)
            fall = ((nu + root).sum() - self._budget) / (1 + nu / root).sum()
            if not 1e-12 * nu < fall < nu:
                break
            nu -= fall
        return tau / nu, nu + root

    def _objective(self, Z: Array, tau: float) -> float:
        """The losses plus the barriers, up to a constant. It is infinite outside them."""
        moves = np.diff(Z, axis=0)
        slacks = self._slacks(Z)
        if slacks.min() <= 0 or np.abs(moves).sum() >= self._budget:
            return np.inf
        mu, s = self._allowances(moves, tau)
        logarithms = np.log(slacks).sum() + np.log(s / mu).sum()  # since s² − δ² = 2·τ·s/μ
        return float(self._losses(Z, tau).total - tau * logarithms)

    def _newton_step(self, Z: Array, tau: float) -> _NewtonStep:
        """The step to the minimiser of the objective's quadratic model at Z."""
        # The losses and the domain's barrier give each round a gradient and a Hessian of its own.
        losses = self._losses(Z, tau)
        barrier_gradients, barrier_hessians = self._domain_barrier(Z)
        hessians = 2 * self._A[:, None, None] * np.eye(Z.shape[1])
        hessians += losses.curvatures[:, None, None] * _outer_products(self._terms.rows)
        hessians += tau * barrier_hessians

        # The budget's barrier couples neighbouring rounds.
        moves = np.diff(Z, axis=0)
        mu, s = self._allowances(moves, tau)
        root = np.hypot(tau, mu * moves)
        prices = mu * moves / s
        price_per_move = mu * tau / (s * root)  # ∂price/∂δ, at a fixed μ
        price_per_mu = mu * moves / root  # ∂price/∂μ, which is also ∂s/∂δ
        saving_per_mu = (tau * s / (mu * root)).sum()  # −∂(Σ s)/∂μ
        gradients = losses.gradients + tau * barrier_gradients + _price_gradients(prices)

        # Solve for the step at a fixed μ, and for the path's response to a rise in μ.
        B = self._basis
        right_sides = np.stack([-gradients @ B, _price_gradients(price_per_mu) @ B], axis=2)
        couplings = B.T @ (price_per_move[:, :, None] * B)
        solved = B @ solve_block_tridiagonal(B.T @ hessians @ B, couplings, right_sides)
        at_fixed_mu, response = solved[:, :, 0], solved[:, :, 1]

        # Then raise μ by as much as keeps Σ s at the budget. This is the Sherman–Morrison formula.
        overspent = (price_per_mu * np.diff(at_fixed_mu, axis=0)).sum()
        saving_per_mu += (price_per_mu * np.diff(response, axis=0)).sum()
        mu_change = overspent / saving_per_mu
        change = at_fixed_mu - mu_change * response

        prices += price_per_move * np.diff(change, axis=0) + mu_change * price_per_mu
        slopes = losses.slopes + losses.curvatures * np.vecdot(self._terms.rows, change)
        return _NewtonStep(change, -(gradients * change).sum() / tau, prices, slopes)

    def _step_length(self, Z: Array, step: _NewtonStep, tau: float) -> float:
        """Halve the step until it gains a tenth of what its slope promises. 0 if it never does."""
        before = self._objective(Z, tau)
        length = 1.0
        while length > _LEAST_STEP:
            wanted = before - length * step.decrement * tau / 10
            if self._objective(Z + length * step.change, tau) <= wanted:
                return length
            length /= 2
        return 0.0

    def _proposal(self, Z: Array, step: _NewtonStep) -> PathProposal:
        """The path and its prices, with the width that `path_budget` would find for them."""
        losses = self._losses(Z, _NEARLY_ZERO)
        prices = np.where(self._can_move, step.prices, 0)
        # Near a kink the slope swings too fast to be read off Z, so take the predicted one.
        slopes = np.where(self._terms.has_kink, np.clip(step.slopes, -1, 1), losses.slopes)
        gradients = losses.gradients + (slopes - losses.slopes)[:, None] * self._terms.rows
        gradients += _price_gradients(prices)

        height_above_planes = (losses.slopes - slopes) @ self._arguments(Z)
        unspent = np.abs(prices).max() * self._budget - (prices * np.diff(Z, axis=0)).sum()
        fall_of_planes = (np.vecdot(gradients, Z) - self._domain.least(gradients)).sum()
        width = height_above_planes + unspent + fall_of_planes
        check_finite(width)  # If it is finite, so are the points, the prices and the slopes.
        return PathProposal(width, losses.total, Z, prices, slopes)


def solve_block_tridiagonal(H: Array, C: Array, right_sides: Array) -> Array:
    """Solve H_t·x_t + C_(t−1)·(x_t − x_(t−1)) + C_t·(x_t − x_(t+1)) = r_t for all t.

    There is one coupling C fewer than there are blocks H, and r_t may have several columns.
    Eliminating x_t adds C − C·(H + C)⁻¹·C to the next block. That would cancel badly where C is
    far larger than H, as it is where the path stands still. So it is computed as C·(H + C)⁻¹·H.
    """
    k = H.shape[1]
    augmented = np.concatenate([H, right_sides], axis=2)  # [H_t | r_t]
    eliminated = []  # (H_t + C_t)⁻¹·[H_t | r_t]
    for t, coupling in enumerate(C):
        eliminated.append(np.linalg.solve(augmented[t, :, :k] + coupling, augmented[t]))
        augmented[t + 1] += coupling @ eliminated[-1]
    x = np.linalg.solve(augmented[-1, :, :k], augmented[-1, :, k:])
    backward = [x]
    for block in reversed(eliminated):  # x_t = x_(t+1) + (H_t + C_t)⁻¹·(r_t − H_t·x_(t+1))
        x = x + block[:, k:] - block[:, :k] @ x
        backward.append(x)
    return np.array(backward[::-1])


def _directions_of_movement(domain: FloatDomain, dimension: int) -> Array:
    """A matrix whose columns span the directions in which a point of the domain can move."""
    axes = np.eye(dimension)
    if isinstance(domain, FloatBall):
        return axes
    if isinstance(domain, FloatSimplex):
        return axes[:, :-1] - axes[:, -1:]
    return axes[:, domain.lower < domain.upper]


def _smoothed(u: Array, tau: float) -> tuple[Any, Any, Any]:
    """The value, the slope and the curvature of |u|, smoothed by its barrier."""
    root = np.hypot(tau, u)
    s = tau + root
    return s - tau * np.log(s), u / s, tau / (s * root)


def _price_gradients(prices: Array) -> Array:
    """The gradient of Σ price_t·(z_(t+1) − z_t) in each z_t, which is price_(t−1) − price_t."""
    no_price = np.zeros_like(prices[:1])
    return -np.diff(np.concatenate([no_price, prices, no_price]), axis=0)


def _outer_products(rows: Array) -> Any:
    """The matrix a·aᵀ for each row a."""
    return rows[:, :, None] * rows[:, None, :]
