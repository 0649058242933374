"""Questions about a schedule: which experts cover an interval, and how many are alive."""

from ..learner.choices import Algorithm, Levelled
from ..paper.lifespans import Life, period


def witness(algorithm: Algorithm, T: int, s: int, t: int) -> Life | None:
    """The expert that Lemma 4 or Lemma 15 follows at the end of [s, t], if there is one."""
    schedule = algorithm.schedule(T)
    if isinstance(algorithm, Levelled):
        if t - s < 2:
            return None
        l = max(l for l in algorithm.lengths(T).values() if 2 * l <= max(t - s + 1, 4))
        latest = t - (l if t - s >= 3 else 1)
        return next(life for life in schedule.born(latest - (latest - 1) % l) if life.l >= l)
    if t - s < 3:
        return schedule.born(max(s, t - 1))[0]
    k = 0
    while 4 * period(k + 1) <= t - s + 1:
        k += 1
    h = period(k)
    return schedule.born(t - 2 * h - (t - h) % (2 * h))[0]


def chain(algorithm: Algorithm, T: int, s: int, t: int) -> list[tuple[Life, int]]:
    """The proofs' tiling of [s, t], from its end: each witness, with its piece's last round."""
    pieces = []
    while t >= s and (life := witness(algorithm, T, s, t)):
        pieces.append((life, t))
        t = life.born - 1
    return pieces


def peak_experts(algorithm: Algorithm, T: int, window: int = 16) -> int:
    """The most experts alive in any of the last `window` rounds of a game of T rounds."""
    schedule = algorithm.schedule(T)
    return max(len(schedule.alive(t)) for t in range(max(1, T - window + 1), T + 1))
