"""The cost of a round, as a ratio to a plain NumPy loop in the same run, and a learner's memory."""

import gc
import sys
import time
from types import FunctionType, ModuleType

import numpy as np

from eflh_ref import Ball, Basic, ExpConcave, Full, Learner, Squared
from eflh_ref.fast.engine import Engine
from eflh_ref.fast.losses import FloatLoss
from eflh_ref.learner.setup import Setup

T, G, TURN = 10_000, 4, 500
ALGORITHMS = {
    "Algorithm 1": Basic(),
    "Algorithm 2, ε = 1/4": Full("1/4"),
    "Algorithm 3 with ONS, ε = 1/4": ExpConcave("1/4", "1/8"),
}


def data(d: int, rounds: int = T) -> tuple[np.ndarray, np.ndarray]:
    """Noisy regression with |a| <= 1 and |y| <= 1, whose solution changes sign ten times."""
    random = np.random.default_rng(0)
    A = (random.uniform(-1, 1, (rounds, d)) / np.sqrt(d)).round(6)
    signs = np.where(np.arange(rounds) * 10 // rounds % 2, -1, 1)
    y = 0.6 * signs * A.sum(axis=1) / np.sqrt(d) + random.uniform(-0.3, 0.3, rounds)
    return A, y.round(6)


def baseline(x: np.ndarray, A: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Projected OGD on squared losses over the unit ball."""
    step = 2 / (G * np.sqrt(T))
    for a, label in zip(A, y):
        x = x - step * 2 * (a @ x - label) * a
        if (norm := np.linalg.norm(x)) > 1:
            x = x / norm
    return x


def play(learner: Learner | Engine, losses: list) -> None:
    for loss in losses:
        learner.predict()
        learner.update(loss)


def exact(algorithm, A: np.ndarray, y: np.ndarray) -> tuple[Learner, list]:
    return Learner(algorithm, Ball([0], 1), G=G, horizon=T), list(map(Squared, A, y))


def fast(algorithm, A: np.ndarray, y: np.ndarray) -> tuple[Engine, list]:
    setup = Setup(algorithm, Ball([0] * A.shape[1], 1), G=G, horizon=T)
    return Engine(setup), [FloatLoss("squared", *pair) for pair in zip(A, y.tolist())]


def race(make, algorithm, d: int) -> tuple[float, float]:
    """Seconds a round, ours and the baseline's. They take turns, so a busy spell slows both."""
    A, y = data(d)
    (learner, losses), x = make(algorithm, A, y), np.zeros(d)
    ours = plain = 0.0
    for first in range(0, T, TURN):
        turn = slice(first, first + TURN)
        began = time.process_time()
        play(learner, losses[turn])
        middle = time.process_time()
        x = baseline(x, A[turn], y[turn])
        ours, plain = ours + middle - began, plain + time.process_time() - middle
    return ours / T, plain / T


def held_bytes(rounds: int) -> int:
    """The size of every object that a learner of Algorithm 1 can reach after so many rounds."""
    learner = Learner(Basic(), Ball([0], 1), G=G, horizon=10**6)
    play(learner, list(map(Squared, *data(1, rounds))))
    seen, unvisited = {}, [learner]
    while unvisited:
        if id(item := unvisited.pop()) not in seen and not isinstance(item, type | ModuleType):
            seen[id(item)] = item
            is_code = isinstance(item, FunctionType)  # its globals are not the learner's
            unvisited += item.__closure__ or () if is_code else gc.get_referents(item)
    return sum(map(sys.getsizeof, seen.values()))


if __name__ == "__main__":
    print("| learner | algorithm | µs a round | baseline, µs | ratio |\n|---|---|---|---|---|")
    for name, make, d in [("exact, 128 bits, d = 1", exact, 1), ("NumPy, d = 100", fast, 100)]:
        for label, algorithm in ALGORITHMS.items():
            races = [race(make, algorithm, d) for _ in range(5 if algorithm == Basic() else 1)]
            ours, plain = sorted(races, key=lambda pair: pair[0] / pair[1])[len(races) // 2]
            print(
                f"| {name} | {label} | {ours * 1e6:.0f} | {plain * 1e6:.1f} | {ours / plain:.1f} |"
            )
    print("\n| rounds played | bytes held |\n|---|---|")
    for rounds in (T // 10, T, 10 * T):
        print(f"| {rounds:,} | {held_bytes(rounds):,} |")
