"""Questions about a schedule: which experts cover an interval, and how many are alive."""

from ..learner.choices import Algorithm, Levelled
from ..paper.lifespans import Life, period


def covering_expert(algorithm: Algorithm, T: int, s: int, t: int) -> Life | None:
    """The expert that Lemma 4 or 15 follows at the end of [s, t], in a game of T rounds.

    It is born in the interval, and alive in round t. Lemma 15 needs three rounds or more, so for
    Algorithms 2 and 3 a shorter interval gives None.
    """
    schedule = algorithm.schedule(T)
    length = t - s + 1
    if isinstance(algorithm, Levelled):
        if length < 3:
            return None
        # Take the longest level that fits twice, and its latest birth that is l rounds back.
        l = max(l for l in algorithm.lengths(T).values() if 2 * l <= max(length, 4))
        latest = t - 1 if length == 3 else t - l
        born = latest - (latest - 1) % l
        return next(life for life in schedule.born(born) if life.l >= l)
    if length < 4:
        return schedule.born(max(s, t - 1))[0]
    # Take the longest period h that fits four times, and its latest odd multiple up to t − 2h.
    k = 0
    while 4 * period(k + 1) <= length:
        k += 1
    h = period(k)
    born = t - 2 * h - (t - h) % (2 * h)
    return schedule.born(born)[0]


def chain(algorithm: Algorithm, T: int, s: int, t: int) -> list[tuple[Life, int]]:
    """The covering experts that the proofs follow through [s, t], from its end backward.

    Each comes with the last round in which it is followed.
    """
    pieces = []
    while t >= s and (life := covering_expert(algorithm, T, s, t)):
        pieces.append((life, t))
        t = life.born - 1
    return pieces


def peak_experts(algorithm: Algorithm, T: int, window: int = 16) -> int:
    """The most experts alive in any of the last `window` rounds of a game of T rounds."""
    schedule = algorithm.schedule(T)
    return max(len(schedule.alive(t)) for t in range(max(1, T - window + 1), T + 1))
