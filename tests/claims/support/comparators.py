"""Moving comparators, for the claims about dynamic regret."""

from functools import cache
from itertools import pairwise
from typing import NamedTuple

from .reals import Q

SCALES = [Q(n, 16) for n in range(17)]


class Comparators(NamedTuple):
    """One point for each round, with the length of their path in the ℓ₁ and the Euclidean norm."""

    points: list
    path_l1: Q
    path_l2: Q


def following_the_target(run, scales=SCALES):
    """For each scale, the comparators that follow the adversary's target that much of the way.

    At the scale 1 they are the target, and so each round's best point. At 0 they stay where the
    target ends. Those between trade a higher loss for a shorter path.
    """
    problem, targets = run.problem, run.targets
    distance = problem.radius * sum(abs(after - before) for before, after in pairwise(targets))
    l1_per_distance = sum(map(abs, problem.direction))
    for scale in scales:
        point = cache(lambda target, c=scale: problem.point(c * target + (1 - c) * targets[-1]))
        path = scale * distance
        yield Comparators(list(map(point, targets)), l1_per_distance * path, path)
